//! TinyAspect's declarations and modules as they are written.

use crate::front::ml::syntax::{self, Expr, Name, Pattern, Type};
use crate::source::Span;

pub enum Declaration {
    /// A `val`, a `fun` or a `type`.
    Core(syntax::Declaration),
    Pointcut(Name, Pointcut),
    Around {
        pointcut: Pointcut,
        parameter: Pattern,
        body: Expr,
        span: Span,
    },
    Structure(Name, Module),
    Signature(Name, Type),
}

pub struct Pointcut {
    pub path: Name,
    pub is_call: bool,
    pub span: Span,
}

pub struct Module {
    pub kind: ModuleKind,
    pub span: Span,
}

pub enum ModuleKind {
    Path(Name),
    Struct(Vec<Declaration>),
    Apply(Box<Module>, Box<Module>),
    Seal(Box<Module>, Type),
    Functor(Name, Type, Box<Module>),
}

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
