//! Ptolemy's own forms, once they are checked.

use super::syntax::PointcutKind;
use crate::class_table::{ClassTable, MethodId};
use crate::tree::{Expr, VariableId};
use crate::types::Type;
use index_vec::IndexVec;
use std::collections::{BTreeMap, BTreeSet};
use weave_base::source::Span;
use weave_base::syntax::Name;
use weave_core::ir::{ClassId, Time, ids};

ids!(EventTypeId);

pub type EventTypes = IndexVec<EventTypeId, EventType>;

pub struct Events {
    pub types: EventTypes,
    /// For any one object these are in running order: subclass before superclass, and later before
    /// earlier.
    pub bindings: Vec<Binding>,
}

pub struct EventType {
    pub name: Name,
    pub result: Type,
    /// With what it inherits.
    pub context: Context,
    /// Itself, and all that it extends.
    pub supertypes: BTreeSet<EventTypeId>,
}

/// The type of each context variable, and where it is declared.
pub type Context = BTreeMap<String, (Type, Span)>;

pub struct Binding {
    pub time: Time,
    pub class: ClassId,
    pub pointcut: Pointcut,
    /// The handler as `class` sees it. Its parameters' names choose the context.
    pub handler: MethodId,
    pub span: Span,
}

impl Binding {
    /// The parameters of its handler that take context. Only that of a `when` first takes a thunk.
    pub fn context<'t>(&self, table: &'t ClassTable) -> &'t [(Name, Type)] {
        let parameters = &table.methods[self.handler].parameters;
        parameters.get(usize::from(self.time == Time::Around)..).unwrap_or_default()
    }

    pub fn name(&self, table: &ClassTable) -> String {
        format!("{}.{}", table.class_name(self.class), table.methods[self.handler].name.text)
    }
}

pub struct Pointcut {
    pub kind: PointcutKind<EventTypeId, Pointcut>,
    /// The names that it exposes.
    pub context: Context,
    pub span: Span,
}

pub enum Form {
    /// The one object of an aspect.
    Aspect(ClassId),
    /// Makes this the one object of an aspect, and gives it.
    Instate(ClassId, Box<Expr>),
    Register(Box<Expr>),
    Unregister(Box<Expr>),
    Invoke(Box<Expr>),
    /// With the variable for each name of the type's context, in the order of the names.
    Event(EventTypeId, Vec<VariableId>, Box<Expr>),
}
