//! The checked ML core. Names are resolved, every declaration binds variables of its own, and each
//! use of a polymorphic variable has its type arguments.

pub mod aspects;
pub mod members;
mod primitives;

pub use super::syntax::{Label, Literal};
use super::types::{Ty, TypeName, Types, known};
use aspects::Form;
use index_vec::IndexVec;
pub use primitives::Primitive;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;
use weave_base::source::Span;
use weave_base::syntax::Name;
use weave_core::ir::{ExternId, ids};

ids!(ConstructorId, VariableId);

// The first constructors of the library.
known!(ConstructorId, 0, FALSE TRUE NIL CONS NONE SOME MAKE_REF MATCH BIND DIV OVERFLOW FAIL);

/// The name of the variable that stands for a `fn`.
pub const ANONYMOUS: &str = "anonymous";

/// What the declarations of a program refer to.
#[derive(Clone)]
pub struct Tables {
    pub types: Types,
    pub variables: IndexVec<VariableId, Variable>,
    pub constructors: IndexVec<ConstructorId, Constructor>,
    pub externs: IndexVec<ExternId, Extern>,
    /// The signatures that each control-flow pair is seen through, with its type in those that
    /// show it.
    pub views: HashMap<VariableId, BTreeMap<Span, Option<Ty>>>,
}

#[derive(Clone)]
pub struct Extern {
    pub name: Name,
    pub ty: Ty,
    /// Its curried arguments, taken together.
    pub argument: Ty,
    pub result: Ty,
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    /// The path of the structure that it is declared in.
    pub module: Option<Arc<str>>,
    pub ty: Ty,
    pub span: Span,
}

#[derive(Clone)]
pub struct Constructor {
    pub name: String,
    pub argument: Option<Ty>,
    pub family: Family,
}

#[derive(Clone, Copy)]
pub enum Family {
    /// With its position in that datatype.
    Datatype(TypeName, usize),
    /// One declared inside an expression is new at each evaluation, and a variable holds its
    /// identity.
    Exception(Option<VariableId>),
}

#[derive(Clone)]
pub enum Declaration {
    Value {
        generics: Vec<Ty>,
        pattern: Pattern,
        value: Expr,
    },
    /// Inside these, they are used with no type arguments.
    Functions {
        generics: Vec<Ty>,
        functions: Vec<Function>,
    },
    /// Makes the identity of a local exception.
    Identity(VariableId),
    /// Makes the control-flow pair of a function that is declared next.
    Pair(VariableId),
    /// Each with its name as it is written.
    Exports(Vec<(String, Expr)>),
    /// Around advice on a label.
    Around {
        label: VariableId,
        proceed: VariableId,
        function: Function,
    },
}

#[derive(Clone)]
pub struct Function {
    /// Even a `fn` has one, which has the function's type and place.
    pub name: VariableId,
    pub clauses: Vec<Clause>,
    /// Where it raises `Match` if no clause matches, unless that is at its name.
    pub inner_fn: Option<Span>,
    /// Its control-flow pair, if it is a `fun[..]`.
    pub pair: Option<VariableId>,
}

#[derive(Clone)]
pub struct Clause {
    pub patterns: Vec<Pattern>,
    pub body: Expr,
}

#[derive(Clone)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Ty,
    pub span: Span,
}

#[derive(Clone)]
pub enum ExprKind {
    Literal(Literal),
    Variable(VariableId, Vec<Ty>),
    Primitive(Primitive),
    Constructor(ConstructorId),
    Select(Label),
    /// The labels in order, and the fields as they are written, each with its position.
    Record(Vec<Label>, Vec<(usize, Expr)>),
    List(Vec<Expr>),
    Apply(Box<Expr>, Box<Expr>),
    Fn(Function),
    AndAlso(Box<Expr>, Box<Expr>),
    OrElse(Box<Expr>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    While(Box<Expr>, Box<Expr>),
    Case(Box<Expr>, Vec<Clause>),
    Let(Vec<Declaration>, Box<Expr>),
    Sequence(Vec<Expr>),
    Raise(Box<Expr>),
    Handle(Box<Expr>, Vec<Clause>),
    Aspect(Box<Form>),
}

#[derive(Clone)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone)]
pub enum PatternKind {
    Wildcard,
    /// `variable as pattern`.
    Bind(VariableId, Box<Pattern>),
    Literal(Literal),
    Record(Vec<(Label, Pattern)>),
    Constructor(ConstructorId, Option<Box<Pattern>>),
}

impl Variable {
    /// With its structure, as in `Math.fib`.
    pub fn full_name(&self) -> String {
        self.module.iter().map(|module| format!("{module}.")).chain([self.name.clone()]).collect()
    }
}

impl Constructor {
    pub fn identity(&self) -> Option<VariableId> {
        match self.family {
            Family::Exception(identity) => identity,
            Family::Datatype(..) => None,
        }
    }
}

impl Declaration {
    /// The variables that it declares.
    pub fn variables(&self) -> Vec<VariableId> {
        match self {
            Declaration::Value { pattern, .. } => pattern.variables(),
            Declaration::Functions { functions, .. } => {
                functions.iter().map(|function| function.name).collect()
            }
            Declaration::Identity(variable) | Declaration::Pair(variable) => vec![*variable],
            Declaration::Around { .. } | Declaration::Exports(_) => Vec::new(),
        }
    }
}

impl Function {
    pub fn arity(&self) -> usize {
        self.clauses[0].patterns.len()
    }

    pub fn place_of_match(&self, tables: &Tables) -> Span {
        self.inner_fn.unwrap_or(tables.variables[self.name].span)
    }
}

impl Pattern {
    /// Visits this pattern and those in it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Pattern)) {
        visit(self);
        match &self.kind {
            PatternKind::Bind(_, inner) | PatternKind::Constructor(_, Some(inner)) => {
                inner.walk(visit)
            }
            PatternKind::Record(fields) => fields.iter().for_each(|(_, field)| field.walk(visit)),
            _ => {}
        }
    }

    pub fn variables(&self) -> Vec<VariableId> {
        let mut variables = Vec::new();
        self.walk(&mut |pattern| {
            if let PatternKind::Bind(variable, _) = pattern.kind {
                variables.push(variable);
            }
        });
        variables
    }

    /// The variable that this is, if it is nothing more.
    pub fn variable(&self) -> Option<VariableId> {
        match &self.kind {
            PatternKind::Bind(variable, inner) if matches!(inner.kind, PatternKind::Wildcard) => {
                Some(*variable)
            }
            _ => None,
        }
    }

    /// Whether it is made of variables, wildcards and records alone.
    pub fn is_simple(&self) -> bool {
        let mut is_simple = true;
        self.walk(&mut |pattern| {
            is_simple &=
                !matches!(pattern.kind, PatternKind::Literal(_) | PatternKind::Constructor(..))
        });
        is_simple
    }
}

impl Expr {
    /// `f` and `[a, b]`, of `f a b`.
    pub fn spine(&self) -> (&Expr, Vec<&Expr>) {
        let mut head = self;
        let mut arguments = Vec::new();
        while let ExprKind::Apply(function, argument) = &head.kind {
            arguments.push(&**argument);
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }

    /// Whether evaluating it can have no effect, in the sense of the value restriction.
    pub fn is_value(&self) -> bool {
        match &self.kind {
            ExprKind::Literal(_)
            | ExprKind::Variable(..)
            | ExprKind::Primitive(_)
            | ExprKind::Constructor(_)
            | ExprKind::Select(_)
            | ExprKind::Fn(_) => true,
            ExprKind::Record(_, fields) => fields.iter().all(|(_, field)| field.is_value()),
            ExprKind::List(elements) => elements.iter().all(Expr::is_value),
            ExprKind::Apply(function, argument) => {
                matches!(function.kind, ExprKind::Constructor(constructor) if constructor != MAKE_REF)
                    && argument.is_value()
            }
            _ => false,
        }
    }
}
