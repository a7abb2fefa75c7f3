//! TinyAspect's declarations and modules as they are written.

use crate::syntax::{self, Expr, Name, Pattern, Type};
use weave_base::source::Span;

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

impl From<syntax::Declaration> for Declaration {
    fn from(core: syntax::Declaration) -> Self {
        Declaration::Core(core)
    }
}
