//! The ML core as it is written, with infix operators resolved.

pub mod aspects;
pub mod modules;

use aspects::{Form, PairType, Rights, Spec};
use modules::ModuleDeclaration;
use std::fmt;
use std::sync::Arc;
use weave_base::source::Span;
pub use weave_base::syntax::Name;

/// The label of a record's field. A tuple's are numbers, from 1.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label {
    Number(usize),
    Name(Arc<str>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Int(i64),
    /// One that does not fit in 64 bits, in decimal, as Rust writes it.
    LargeInt(Arc<str>),
    Word(u64),
    /// With its bits.
    Real(u64),
    Char(u8),
    String(Arc<[u8]>),
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    Literal(Literal),
    /// With its qualifiers, if it has any.
    Name(Name),
    Record(Vec<(Label, Expr)>),
    List(Vec<Expr>),
    Select(Label),
    Apply(Box<Expr>, Box<Expr>),
    Typed(Box<Expr>, Type),
    AndAlso(Box<Expr>, Box<Expr>),
    OrElse(Box<Expr>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    While(Box<Expr>, Box<Expr>),
    Case(Box<Expr>, Vec<Rule>),
    Fn(Vec<Rule>),
    /// The value of a `fun`. Each clause has as many patterns as the first.
    Clauses(Vec<(Vec<Pattern>, Expr)>),
    Let(Vec<Declaration>, Box<Expr>),
    Sequence(Vec<Expr>),
    Raise(Box<Expr>),
    Handle(Box<Expr>, Vec<Rule>),
    Aspect(Box<Form>),
}

pub type Rule = (Pattern, Expr);

pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

pub enum PatternKind {
    Wildcard,
    Literal(Literal),
    /// A variable or a constructor.
    Name(Name),
    /// With whether it ends in `...`.
    Record(Vec<(Label, Pattern)>, bool),
    List(Vec<Pattern>),
    /// A constructor and its argument, or else the parameters of a curried `fn`.
    Juxtaposed(Vec<Pattern>),
    Infix(Name, Box<Pattern>, Box<Pattern>),
    Typed(Box<Pattern>, Type),
    /// The first is a variable, perhaps with a type.
    As(Box<Pattern>, Box<Pattern>),
}

pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

pub enum TypeKind {
    Variable(String),
    Record(Vec<(Label, Type)>),
    /// `(a, b)`: a tuple, or the arguments of a type constructor.
    Bracketed(Vec<Type>),
    Named(Option<Box<Type>>, Name),
    Arrow(Box<Type>, Box<Type>),
    Pair(Box<PairType>),
    /// A signature stands where a type can, since the two cannot be told apart until names are known.
    Signature(Vec<Spec>),
}

pub enum Declaration {
    Values(Values),
    Types(Vec<(TypeHead, Type)>),
    /// With what follows `withtype`.
    Datatypes(Vec<Datatype>, Vec<(TypeHead, Type)>),
    /// The first declaration is of datatypes.
    Abstype(Box<Declaration>, Vec<Declaration>),
    /// `datatype new = datatype old`.
    Replication(Name, Name),
    Exceptions(Vec<(Name, Exception)>),
    Local(Vec<Declaration>, Vec<Declaration>),
    Open(Vec<Name>),
    /// Only the parser needs to know more of it.
    Fixity,
    Module(ModuleDeclaration),
    /// These two start with their word, which may yet turn out to be the program's own.
    Export(Name, Vec<Name>),
    Extern {
        word: Name,
        name: Name,
        ty: Type,
        type_variables: Vec<Name>,
    },
    /// One with a syntax error, and what it seems to declare. It never gets past the checker.
    Invalid(Vec<(Sort, Name)>),
}

/// What an invalid declaration makes of a name.
#[derive(Clone, Copy)]
pub enum Sort {
    Value,
    Constructor,
    Type,
    Structure,
    Signature,
    Functor,
    /// A structure whose members it brings into scope.
    Opened,
}

/// A `val` or a `fun`.
#[derive(Default)]
pub struct Values {
    /// The type variables that are written in it, outside any smaller `val` or `fun`.
    pub type_variables: Vec<Name>,
    pub plain: Vec<Rule>,
    pub recursive: Vec<Recursive>,
}

pub struct Recursive {
    pub name: Name,
    /// Its name in each clause after the first.
    pub repeats: Vec<Name>,
    pub value: Expr,
    pub rights: Option<Rights>,
}

pub struct TypeHead {
    pub parameters: Vec<Name>,
    pub name: Name,
}

pub struct Datatype {
    pub head: TypeHead,
    pub constructors: Vec<(Name, Option<Type>)>,
}

pub enum Exception {
    New(Option<Type>),
    Alias(Name),
}

pub fn numbered<T>(fields: impl IntoIterator<Item = T>) -> Vec<(Label, T)> {
    (1..).map(Label::Number).zip(fields).collect()
}

/// Whether a record with these labels, in order, is written as a tuple.
pub fn is_tuple(labels: &[Label]) -> bool {
    labels.len() != 1
        && labels.iter().zip(1..).all(|(label, number)| *label == Label::Number(number))
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Label::Number(number) => number.fmt(f),
            Label::Name(name) => name.fmt(f),
        }
    }
}

impl Declaration {
    /// What an expression at the top level stands for.
    pub fn it(value: Expr, type_variables: Vec<Name>) -> Declaration {
        let it = Pattern::named(Name { text: "it".into(), span: value.span });
        Declaration::Values(Values {
            type_variables,
            plain: vec![(it, value)],
            recursive: Vec::new(),
        })
    }
}

impl Expr {
    pub fn typed(self, ty: Option<Type>) -> Expr {
        match ty {
            Some(ty) => Expr { span: self.span, kind: ExprKind::Typed(self.into(), ty) },
            None => self,
        }
    }

    pub fn without_types(&self) -> &Expr {
        match &self.kind {
            ExprKind::Typed(inner, _) => inner.without_types(),
            _ => self,
        }
    }
}

impl Pattern {
    pub fn named(name: Name) -> Pattern {
        Pattern { span: name.span, kind: PatternKind::Name(name) }
    }

    pub fn typed(self, ty: Option<Type>) -> Pattern {
        match ty {
            Some(ty) => Pattern { span: self.span, kind: PatternKind::Typed(self.into(), ty) },
            None => self,
        }
    }

    /// The name that this is, types aside.
    pub fn name(&self) -> Option<&Name> {
        match &self.kind {
            PatternKind::Name(name) => Some(name),
            PatternKind::Typed(inner, _) => inner.name(),
            _ => None,
        }
    }
}
