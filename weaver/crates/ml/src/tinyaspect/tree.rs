//! TinyAspect once it is checked, with its modules still in place.

pub use crate::tree::members::{Member, Paths, Signature, Structure};
use crate::tree::{self, Function, VariableId};
use std::collections::BTreeMap;
use std::sync::Arc;
use weave_base::source::Span;

pub struct Modular {
    pub library: Vec<tree::Declaration>,
    pub declarations: Vec<Declaration>,
    pub paths: Paths,
}

pub enum Declaration {
    /// A declaration of the core.
    Label(tree::Declaration),
    Pointcut(VariableId, Pointcut),
    Around {
        pointcut: Pointcut,
        proceed: VariableId,
        function: Function,
    },
    Structure(VariableId, Module),
}

#[derive(Clone, Copy)]
pub enum Pointcut {
    Call(VariableId, Span),
    Named(VariableId),
}

pub enum Module {
    Path(VariableId),
    Struct(Vec<Declaration>, BTreeMap<String, VariableId>),
    Seal(Box<Module>, Arc<Signature>),
    Functor(VariableId, Box<Module>),
    Apply(Box<Module>, Box<Module>, Span),
}
