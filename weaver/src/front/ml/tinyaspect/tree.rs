//! TinyAspect once it is checked, with its modules still in place.

use crate::front::ml::tree::{self, Function, VariableId};
use crate::front::ml::types::Ty;
use crate::source::Span;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

pub struct Modular {
    pub library: Vec<tree::Declaration>,
    pub declarations: Vec<Declaration>,
    pub paths: Paths,
}

/// Each path `M.N.x` is a variable of its own, which stands for these members of that structure.
pub type Paths = HashMap<VariableId, (VariableId, Vec<String>)>;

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

#[derive(Clone)]
pub enum Member {
    Value(Ty),
    Pointcut(Ty),
    Module(Arc<Signature>),
}

pub enum Signature {
    Structure(Structure),
    Functor(Arc<Signature>, Arc<Signature>),
    /// That of a module with a mistake in it.
    Unknown,
}

#[derive(Clone)]
pub struct Structure {
    /// Each with the place that declares it.
    pub members: BTreeMap<String, (Member, Span)>,
    /// The members that sealing has taken away.
    pub hidden: BTreeMap<String, (Member, Span)>,
    /// The name of the signature, if it was written and has one.
    pub name: Option<String>,
    pub span: Span,
}

impl Member {
    pub fn noun(&self) -> &'static str {
        match self {
            Member::Value(_) => "value",
            Member::Pointcut(_) => "pointcut",
            Member::Module(signature) if matches!(**signature, Signature::Functor(..)) => "functor",
            Member::Module(_) => "structure",
        }
    }
}

/// Advice has no name in the source, so it is named after its label.
pub fn advice_name(label: &str) -> String {
    format!("around_{}", label.replace('.', "_"))
}
