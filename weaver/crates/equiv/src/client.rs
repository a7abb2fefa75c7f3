//! A client of a module: a small typed program, which `print` writes as TinyAspect.

use std::rc::Rc;
use weave_ml::tinyaspect::{Surface, Type};

#[derive(Clone, Default)]
pub struct Client {
    pub steps: Vec<Step>,
    /// What `readInt` gets.
    pub input: Vec<i64>,
}

/// It is printed as its stem, and its rank among the names that are left.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name {
    pub stem: &'static str,
    pub id: usize,
}

#[derive(Clone)]
pub struct Path {
    /// The module that is being compared, if there is none.
    pub root: Option<Name>,
    pub members: Vec<String>,
}

#[derive(Clone)]
pub enum Pointcut {
    Call(Path),
    Named(Path),
}

/// The last three are declarations, and stand only at the top level or in a module.
#[derive(Clone)]
pub enum Step {
    Bind(Name, Term),
    /// Prints a line: the subject as it is written, the verb, and the value.
    Show {
        subject: Term,
        verb: &'static str,
        value: Term,
        ty: Type,
    },
    Assign(Term, Term),
    Repeat(i64, Vec<Step>),
    /// Runs only when it is reached for this time, counted from 1. So a call back into the module
    /// cannot recurse without end.
    OnTurn(i64, Vec<Step>),
    Advise(Pointcut, Function),
    Pointcut(Name, Pointcut),
    Structure(Name, Module),
}

#[derive(Clone)]
pub enum Term {
    Unit,
    Int(i64),
    Bool(bool),
    String(Rc<[u8]>),
    Tuple(Vec<Term>),
    List(Vec<Term>),
    Option(Option<Box<Term>>),
    Ref(Box<Term>),
    Function(Box<Function>),
    Path(Path),
    /// A name of the language's own: `proceed` or `readInt`.
    Word(&'static str),
    Apply(Box<Term>, Box<Term>),
    Equal(Box<Term>, Box<Term>),
    /// Counted from 0.
    Field(usize, Box<Term>),
    Deref(Box<Term>),
    /// That element of a list, or with no index what an option holds. Failing that, the last term.
    Element(Option<usize>, Box<Term>, Box<Term>),
    /// How many times this has been evaluated.
    Turn,
    /// The first term on that turn, and the second on every other.
    OnTurn(i64, Box<Term>, Box<Term>),
    /// Something that the client had already, with the type of a literal that could replace it.
    Reused(Box<Term>, Type),
}

#[derive(Clone)]
pub struct Function {
    pub parameter: (Name, Type),
    pub steps: Vec<Step>,
    pub result: Term,
}

#[derive(Clone)]
pub enum Module {
    /// A structure, or with parameters a functor. Its members are only other names for what it has
    /// declared, since they may hide any name of the library.
    Made {
        parameters: Vec<(Name, Surface)>,
        steps: Vec<Step>,
        members: Vec<Member>,
    },
    Applied {
        functor: Path,
        argument: Name,
        result: Surface,
    },
}

#[derive(Clone)]
pub struct Member {
    pub keyword: &'static str,
    pub name: String,
    pub meaning: Name,
}

impl Path {
    pub fn member(&self, name: &str) -> Path {
        Path {
            root: self.root,
            members: self.members.iter().cloned().chain([name.into()]).collect(),
        }
    }
}

impl From<Name> for Path {
    fn from(name: Name) -> Path {
        Path { root: Some(name), members: Vec::new() }
    }
}

impl From<Name> for Term {
    fn from(name: Name) -> Term {
        Term::Path(name.into())
    }
}

impl Pointcut {
    pub fn path(&self) -> &Path {
        let (Pointcut::Call(path) | Pointcut::Named(path)) = self;
        path
    }
}

impl Term {
    pub fn applied_to(self, argument: Term) -> Term {
        Term::Apply(self.into(), argument.into())
    }

    /// The least value of a type.
    pub fn plain(ty: &Type) -> Term {
        match ty {
            Type::Unit => Term::Unit,
            Type::Int => Term::Int(0),
            Type::Bool => Term::Bool(false),
            Type::String => Term::String([].into()),
            Type::Tuple(fields) => Term::Tuple(fields.iter().map(Term::plain).collect()),
            Type::List(_) => Term::List(Vec::new()),
            Type::Option(_) => Term::Option(None),
            Type::Ref(inner) => Term::Ref(Term::plain(inner).into()),
            Type::Function(parameter, result) => Term::Function(Box::new(Function {
                parameter: (Name { stem: "x", id: 0 }, Type::clone(parameter)),
                steps: Vec::new(),
                result: Term::plain(result),
            })),
        }
    }
}

impl Step {
    /// Shows the argument that a function of the client's, or its advice, has been given.
    pub fn entry(subject: Term, (parameter, ty): &(Name, Type)) -> Step {
        Step::Show { subject, verb: "is called with", value: (*parameter).into(), ty: ty.clone() }
    }

    pub fn result(function: Term, result: Name, ty: &Type) -> Step {
        Step::Show { subject: function, verb: "gives", value: result.into(), ty: ty.clone() }
    }

    pub fn state(value: &Term, ty: &Type) -> Step {
        Step::Show { subject: value.clone(), verb: "is", value: value.clone(), ty: ty.clone() }
    }
}
