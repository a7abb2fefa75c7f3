//! A checked program: every name is resolved and every expression has its type.

use super::class_table::{ClassTable, FunctionId, MethodId};
use super::syntax::{Literal, Operator};
use super::types::Type;
use super::{contextfj, ptolemy};
use index_vec::IndexVec;
use weave_base::source::Span;
use weave_core::ir::{ClassId, ExternId, FieldId, LayerId, ids};

ids!(VariableId);

pub struct Program {
    pub table: ClassTable,
    pub bodies: IndexVec<MethodId, Body>,
    pub functions: IndexVec<FunctionId, Body>,
    pub main: Body,
    pub exports: Vec<(Exported, Span)>,
    pub events: ptolemy::tree::Events,
    /// Whether method calls are join points.
    pub advises_calls: bool,
}

pub enum Exported {
    Class(ClassId),
    Layer(LayerId),
    Function(FunctionId),
}

pub struct Body {
    /// The parameters come first. `this` is not among them.
    pub variables: IndexVec<VariableId, Variable>,
    pub expr: Expr,
}

pub struct Variable {
    pub name: String,
    pub span: Span,
    pub ty: Type,
    pub is_assigned: bool,
}

pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    /// Where a failure of this operation is reported.
    pub span: Span,
}

pub enum ExprKind {
    Literal(Literal),
    Variable(VariableId),
    This,
    Block(Vec<Expr>),
    Declare(VariableId, Box<Expr>),
    Assign(VariableId, Box<Expr>),
    Return(Box<Expr>),
    /// With no arguments, those fields have their defaults. First values are computed last.
    New(ClassId, Vec<Expr>),
    Get(Box<Expr>, FieldId),
    Set(Box<Expr>, FieldId, Box<Expr>),
    /// The method is the one that the checker found, which gives the name and the types.
    Call(Callee, MethodId, Vec<Expr>),
    Function(FunctionId, Vec<Expr>),
    Cast(ClassId, Box<Expr>),
    InstanceOf(ClassId, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    While(Box<Expr>, Box<Expr>),
    Not(Box<Expr>),
    Negate(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    Concatenate(Box<Expr>, Box<Expr>),
    /// Prints the operands, once all are evaluated.
    Print(Vec<Expr>),
    ReadInt,
    Extern(ExternId, Vec<Expr>),
    Ptolemy(ptolemy::tree::Form),
    Scope(contextfj::tree::Scope),
}

/// Where the search for a method starts.
pub enum Callee {
    /// At the class of this object.
    Object(Box<Expr>),
    /// At this class, for `this`.
    Super(ClassId),
    /// Just past the partial method that this stands in, for `this`.
    Proceed,
}

impl Expr {
    pub fn new(kind: ExprKind, ty: Type, span: Span) -> Self {
        Expr { kind, ty, span }
    }

    pub fn block(items: Vec<Expr>, span: Span) -> Self {
        let ty = items.last().map_or(Type::Void, |last| last.ty.clone());
        Expr::new(ExprKind::Block(items), ty, span)
    }

    /// Stands for an expression that has been reported.
    pub fn unknown(span: Span) -> Self {
        Expr::new(ExprKind::Block(Vec::new()), Type::Unknown, span)
    }
}
