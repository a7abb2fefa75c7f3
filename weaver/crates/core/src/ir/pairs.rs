//! First-class advice: pointcuts and advice that are values, and that the program installs itself.

use super::{DataId, Expr, LocalId, SignatureId, Type, Unwoven, ids};
use weave_base::source::Span;

ids!(PairId);

/// The declaration of a function whose entry and exit can be advised.
pub struct Pair {
    pub signature: SignatureId,
    /// Whether each evaluation of the declaration makes a pair of its own.
    pub is_local: bool,
    /// The types that advice can see or change, if it can.
    pub argument: Option<Type>,
    pub result: Option<Type>,
    pub rights: Rights,
    /// Each signature that it is seen through, with the rights that this leaves if it shows the
    /// pair.
    pub views: Vec<(Span, Option<Rights>)>,
}

/// What advice may do with the argument and the result of a function.
#[derive(Clone, Copy)]
pub struct Rights {
    pub argument: Permission,
    pub result: Permission,
}

#[derive(Clone, Copy, Default)]
pub struct Permission {
    pub reads: bool,
    pub writes: bool,
}

#[derive(Clone, Copy)]
pub struct PairTypes {
    /// Has a constructor for each [`PairId`]. The weaver gives a local one its fields.
    pub pair: DataId,
    /// Has a constructor for each piece of advice, whose fields are its function's first
    /// arguments.
    pub body: DataId,
    /// Has a constructor for each type that is read from a frame, after one with no field.
    pub argument: DataId,
}

/// What the function of installed advice takes after its captures, in this order, and gives.
#[derive(Clone, Copy, PartialEq)]
pub struct Convention {
    pub takes_pair: bool,
    /// The argument, or in `after` advice the result.
    pub takes_value: bool,
    pub takes_stack: bool,
    /// Whether its result replaces that value.
    pub is_volatile: bool,
}

/// The whole body of a function that has a pair.
pub struct Entry {
    pub pair: PairId,
    /// The pair as a value. It has no effects.
    pub identity: Expr<Unwoven>,
    pub parameter: LocalId,
    pub body: Expr<Unwoven>,
}

impl PairTypes {
    pub fn advice(self) -> Type {
        Type::tuple(vec![Type::List(Type::Data(self.pair).into()), Type::Data(self.body)])
    }

    pub fn frame(self) -> Type {
        Type::tuple(vec![Type::Data(self.pair), Type::Data(self.argument)])
    }

    pub fn stack(self) -> Type {
        Type::List(self.frame().into())
    }
}
