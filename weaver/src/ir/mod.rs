//! The core IR: typed, monomorphic expression trees, which every front end lowers to.
//!
//! A [`Program`] is indexed by its stage. An [`Unwoven`] one has join point shadows, and comes with
//! the [`Aspects`] that apply to them. The weaver gives back a program of another stage, in which
//! there are no shadows, and only that can reach the emitter.

mod aspects;
pub mod check;
mod expr;

pub use aspects::*;
pub use expr::*;

use crate::source::Span;
use index_vec::IndexVec;

/// Defines the index types of the IR's tables.
macro_rules! ids {
    ($($name:ident),*) => {
        $(index_vec::define_index_type! { pub struct $name = u32; })*
    };
}
pub(crate) use ids;

ids!(FunctionId, GlobalId, LocalId);

/// What a front end hands to the weaver.
pub struct Unit {
    pub program: Program<Unwoven>,
    pub aspects: Aspects,
}

pub struct Program<S> {
    pub globals: IndexVec<GlobalId, Global>,
    pub functions: IndexVec<FunctionId, Function<S>>,
    pub main: FunctionId,
}

/// A variable of the running program. It starts at the default of its type.
#[derive(Clone)]
pub struct Global {
    pub name: String,
    pub ty: Type,
}

pub struct Function<S> {
    pub header: Header,
    pub locals: Locals,
    pub parameters: Vec<LocalId>,
    /// Its type is the function's result.
    pub body: Expr<S>,
}

/// How a function presents itself to a reader of the generated code.
#[derive(Clone)]
pub struct Header {
    /// A wish: the emitter makes it a legal and unique identifier.
    pub name: String,
    /// What the function is, if its name cannot say so.
    pub about: Option<String>,
    pub span: Span,
}

/// The variables of one function. Each is declared once, so none hides another.
#[derive(Clone, Default)]
pub struct Locals(pub IndexVec<LocalId, Local>);

#[derive(Clone)]
pub struct Local {
    pub name: String,
    pub ty: Type,
    /// Whether it can change after its declaration.
    pub is_assigned: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Unit,
    Int,
    Bool,
    Text,
}

impl Header {
    pub fn new(name: impl Into<String>, span: Span) -> Self {
        Header { name: name.into(), about: None, span }
    }

    pub fn about(self, about: impl Into<String>) -> Self {
        Header { about: Some(about.into()), ..self }
    }
}

impl Locals {
    /// Adds a variable that is never assigned.
    pub fn add(&mut self, name: impl Into<String>, ty: Type) -> LocalId {
        self.0.push(Local { name: name.into(), ty, is_assigned: false })
    }

    pub fn read<S>(&self, local: LocalId, span: Span) -> Expr<S> {
        Expr { kind: ExprKind::Local(local), ty: self[local].ty.clone(), span }
    }

    /// Evaluates `value` at the end of `steps`, and gives an atom that stands for it from then on.
    pub fn pin<S>(&mut self, name: &str, value: Expr<S>, steps: &mut Vec<Expr<S>>) -> Atom {
        let Expr { ty, span, .. } = &value;
        let (ty, span) = (ty.clone(), *span);
        match value.kind {
            ExprKind::Constant(constant) => Atom::Constant(constant, ty),
            ExprKind::Local(local) if !self[local].is_assigned => Atom::Local(local, ty),
            _ => {
                let local = self.add(name, ty.clone());
                steps.push(Expr::unit(ExprKind::Let(local, value.into()), span));
                Atom::Local(local, ty)
            }
        }
    }
}

impl std::ops::Index<LocalId> for Locals {
    type Output = Local;

    fn index(&self, local: LocalId) -> &Local {
        &self.0[local]
    }
}

impl<S> Function<S> {
    pub fn parameter_types(&self) -> impl Iterator<Item = &Type> {
        self.parameters.iter().map(|&parameter| &self.locals[parameter].ty)
    }
}
