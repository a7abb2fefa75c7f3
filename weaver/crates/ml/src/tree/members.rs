//! The types of modules whose members can be pointcuts, and which stay until the program runs.

use super::VariableId;
use crate::types::Ty;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;
use weave_base::source::Span;

/// Each path `M.N.x` is a variable of its own, which stands for these members of that structure.
pub type Paths = HashMap<VariableId, (VariableId, Vec<String>)>;

#[derive(Clone)]
pub enum Member {
    Value(Ty),
    Pointcut(Ty),
    Module(Arc<Signature>),
}

pub enum Signature {
    Structure(Structure),
    Functor(Arc<Signature>, Arc<Signature>),
    /// The signature of a module with a mistake in it.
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
    /// Whether one of its declarations has a syntax error, and so may be any member.
    pub has_gap: bool,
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
