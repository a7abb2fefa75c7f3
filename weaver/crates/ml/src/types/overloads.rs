//! The sets of types that an overloaded operator or literal can have.

use super::*;
use weave_core::ir::Number;

#[derive(Clone, Copy, PartialEq)]
pub struct Overloads(u32);

impl Overloads {
    pub const INTEGERS: Self = Self::of(&[INT, INT32, INT_INF]);
    pub const WORDS: Self = Self::of(&[WORD, WORD8, WORD32]);
    pub const WHOLE: Self = Self(Self::INTEGERS.0 | Self::WORDS.0);
    pub const SIGNED: Self = Self(Self::INTEGERS.0 | Self::of(&[REAL]).0);
    pub const NUMBERS: Self = Self(Self::WHOLE.0 | Self::SIGNED.0);
    pub const ORDERED: Self = Self(Self::NUMBERS.0 | Self::of(&[STRING, CHAR]).0);
    pub const IN_TINYASPECT: Self = Self::of(&[INT, STRING]);

    const fn of(names: &[TypeName]) -> Self {
        match names {
            [] => Self(0),
            [first, others @ ..] => Self(1 << first._raw | Self::of(others).0),
        }
    }

    pub fn contains(self, name: TypeName) -> bool {
        name.index() < 32 && self.0 >> name.index() & 1 == 1
    }

    pub fn shared_with(self, other: Self) -> Option<Self> {
        Some(Self(self.0 & other.0)).filter(|shared| shared.0 != 0)
    }

    /// What it is if nothing says otherwise: `int`, or else `word`.
    pub fn default_type(self) -> TypeName {
        TypeName::new(self.0.trailing_zeros() as usize)
    }

    pub fn is_single(self) -> bool {
        self.0.is_power_of_two()
    }

    /// Whether it belongs to `<` or its kin, and to no arithmetic.
    pub fn is_only_ordered(self) -> bool {
        self.contains(STRING)
    }
}

impl Types {
    /// What `ty` is, if it is a number other than `int`.
    pub fn number(&self, ty: Ty) -> Option<Number> {
        let Node::Applied(Head::Named(name), _) = self.node(ty) else { return None };
        Some(match *name {
            INT32 => Number::Int32,
            INT_INF => Number::IntInf,
            WORD => Number::Word,
            WORD8 => Number::Word8,
            WORD32 => Number::Word32,
            REAL => Number::Real,
            _ => return None,
        })
    }

    pub fn overloads(&self, ty: Ty) -> Option<Overloads> {
        match self.node(ty) {
            Node::Variable(Unknown { kind: VariableKind::Overloaded(set), .. }) => Some(*set),
            _ => None,
        }
    }
}
