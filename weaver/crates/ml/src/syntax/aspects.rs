//! The aspect forms that can stand inside an expression, a type or a `fun`, as they are written.

use super::{Expr, Name, Pattern, Type};
use weave_base::source::Span;
use weave_core::ir::{End, Permission, Time};

pub enum Form {
    Advice {
        time: Time,
        is_volatile: bool,
        frame: Box<Frame>,
        stack: Pattern,
        body: Expr,
    },
    /// `advice >> then` or `advice << then`, with the place of the sign.
    Install(End, Span, Expr, Expr),
    Return(Expr, Expr),
    StackCase(Expr, Vec<(Top, Pattern, Expr)>),
    Narrow(Expr, Type),
}

/// `<| pairs as pair(value) |>`.
pub struct Frame {
    pub pairs: Expr,
    pub pair: Pattern,
    pub value: Pattern,
}

/// What an arm of `scase` asks of the top of the stack.
pub enum Top {
    Nothing,
    Anything,
    Frame(Box<Frame>),
}

/// The `[a,b]` of a `fun`.
#[derive(Clone, Copy)]
pub struct Rights {
    pub argument: Permission,
    pub result: Permission,
    pub span: Span,
}

/// `{{arg: r t, res: w t, lab: r}}`.
#[derive(Default)]
pub struct PairType {
    pub argument: Option<(Permission, Type)>,
    pub result: Option<(Permission, Type)>,
    pub has_label: bool,
}

/// A member of a signature that lists pointcuts beside values and structures.
pub struct Spec {
    pub name: Name,
    pub kind: SpecKind,
    pub ty: Type,
}

#[derive(Clone, Copy, PartialEq)]
pub enum SpecKind {
    Value,
    Pointcut,
    Structure,
    /// A value or a structure, by what its type turns out to be.
    Unmarked,
}
