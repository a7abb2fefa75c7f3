//! The object languages as they are parsed, before names and types are resolved.

use super::{contextfj, ptolemy};
use weave_base::source::Span;
use weave_base::syntax::Name;

#[derive(Default)]
pub struct File {
    pub declarations: Vec<Declaration>,
    pub main: Vec<Expression>,
}

pub enum Declaration {
    Class(Class),
    Function(Method),
    EventType(ptolemy::syntax::EventType),
    Layer(contextfj::syntax::Layer),
    Export(Vec<Name>),
    Extern { result: TypeName, name: Name, parameters: Vec<Variable> },
}

pub struct Class {
    pub name: Name,
    pub parent: Option<Name>,
    pub members: Vec<Member>,
    /// Whether it is Ptolemy's `aspect`: a class with one object.
    pub is_aspect: bool,
}

pub enum Member {
    /// Each with its first value, if it has one.
    Fields(TypeName, Vec<(Name, Option<Expression>)>),
    Method(Method),
    Constructor(Constructor),
    Binding(ptolemy::syntax::Binding),
    /// One with a syntax error.
    Invalid,
}

pub struct Method {
    pub result: TypeName,
    pub name: Name,
    pub parameters: Vec<Variable>,
    pub body: Expression,
}

pub struct Constructor {
    pub name: Name,
    pub parameters: Vec<Variable>,
    pub body: Vec<Expression>,
}

pub struct Variable {
    pub ty: TypeName,
    pub name: Name,
}

pub struct TypeName {
    pub kind: TypeKind,
    pub span: Span,
}

pub enum TypeKind {
    Int,
    Boolean,
    String,
    Void,
    Class(Name),
    Thunk(Box<TypeName>),
}

/// An expression, or one of the items that only a body or a branch can hold.
pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

pub enum ExpressionKind {
    Literal(Literal),
    Name(Name),
    This,
    Block(Vec<Expression>),
    Declare(Variable, Box<Expression>),
    Return(Option<Box<Expression>>),
    New(Name, Vec<Expression>),
    Field(Box<Expression>, Name),
    Call(Receiver, Name, Vec<Expression>),
    /// `super(...)`, which only a constructor may hold.
    SuperConstructor(Vec<Expression>),
    Cast(Name, Box<Expression>),
    If(Box<Expression>, Box<Expression>, Option<Box<Expression>>),
    While(Box<Expression>, Box<Expression>),
    /// `condition ? then : otherwise`.
    Conditional(Box<Expression>, Box<Expression>, Box<Expression>),
    InstanceOf(Box<Expression>, Name),
    Not(Box<Expression>),
    Negate(Box<Expression>),
    /// With the place of the operator.
    Binary(Operator, Span, Box<Expression>, Box<Expression>),
    Assign(Box<Expression>, Box<Expression>),
    /// `target += value` and its kin, with the place of the operator. `target++` has no value.
    Update(Operator, Span, Box<Expression>, Option<Box<Expression>>),
    Ptolemy(ptolemy::syntax::Form),
    ContextFj(contextfj::syntax::Form),
    /// An item with a syntax error, and the variable that it seems to declare. Both have any type.
    Invalid(Option<Name>),
}

#[derive(Clone)]
pub enum Literal {
    Null,
    Int(i64),
    Boolean(bool),
    String(String),
}

pub enum Receiver {
    /// A bare call: of a method of `this`, a function or a built-in.
    Implicit,
    Super,
    Object(Box<Expression>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
}

impl Declaration {
    /// Its name, if it is one of those that share the name space of classes.
    pub fn type_name(&self) -> Option<&Name> {
        match self {
            Declaration::Class(Class { name, .. }) => Some(name),
            Declaration::EventType(event) => Some(&event.name),
            Declaration::Layer(layer) => Some(&layer.name),
            Declaration::Function(_) | Declaration::Export(_) | Declaration::Extern { .. } => None,
        }
    }
}

impl Member {
    pub fn names(&self) -> Vec<&Name> {
        match self {
            Member::Fields(_, fields) => fields.iter().map(|(name, _)| name).collect(),
            Member::Method(method) => vec![&method.name],
            Member::Constructor(_) | Member::Binding(_) | Member::Invalid => Vec::new(),
        }
    }
}
