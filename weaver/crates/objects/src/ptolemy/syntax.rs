//! Ptolemy's own forms, as they are parsed.

use crate::syntax::{Expression, TypeName, Variable};
use weave_base::Time;
use weave_base::source::Span;
use weave_base::syntax::Name;

pub struct EventType {
    pub result: TypeName,
    pub name: Name,
    pub parents: Vec<Name>,
    /// Nothing, if some of it has a syntax error.
    pub context: Option<Vec<Variable>>,
}

/// `when pointcut do handler`, or `before` or `after` in place of `when`.
pub struct Binding {
    pub time: Time,
    pub pointcut: Pointcut,
    pub handler: Name,
    pub span: Span,
}

pub struct Pointcut {
    pub kind: PointcutKind<Name, Pointcut>,
    pub span: Span,
}

/// The shape of a pointcut, before and after its names are resolved.
pub enum PointcutKind<Event, Part> {
    Event(Event),
    Cflow(Box<Part>),
    Not(Box<Part>),
    And(Vec<Part>),
    Or(Vec<Part>),
}

pub enum Form {
    Register(Box<Expression>),
    Unregister(Box<Expression>),
    Invoke(Box<Expression>),
    /// Several types stand for a nest of events, the first outermost.
    Event(Vec<Name>, Box<Expression>),
}
