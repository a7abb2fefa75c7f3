//! The core IR: typed, monomorphic expression trees, which every front end lowers to.
//!
//! A [`Program`] is indexed by its stage. An [`Unwoven`] one has join point shadows, and comes with
//! the [`Aspects`] that apply to them. The weaver gives back a program of another stage, in which
//! there are no shadows, and only that can reach the emitter.

mod aspects;
mod boundary;
mod build;
mod calls;
pub mod check;
mod classes;
mod data;
mod expr;
mod numbers;
mod pairs;

pub use aspects::*;
pub use boundary::*;
pub use calls::*;
pub use classes::*;
pub use data::*;
pub use expr::*;
pub use numbers::*;
pub use pairs::*;
pub use weave_base::{JoinPointKind, Time, ids};
pub use weave_plan::{AdviceId, Connective};

use index_vec::IndexVec;
use std::collections::BTreeMap;
use std::sync::Arc;
use weave_base::source::Span;

ids!(DynamicId, FunctionId, GlobalId, JoinId, LocalId, TableId);

/// What a front end hands to the weaver.
pub struct Unit {
    pub program: Program<Unwoven>,
    /// The methods that each class declares, by name. Each takes its receiver first.
    pub methods: IndexVec<ClassId, BTreeMap<String, FunctionId>>,
    pub aspects: Aspects,
    pub accesses: Vec<Access>,
}

pub struct Program<S> {
    pub classes: Classes,
    pub datatypes: Datatypes,
    pub globals: IndexVec<GlobalId, Global>,
    /// The globals that are never stored, and have these values from the start.
    pub constants: BTreeMap<GlobalId, i64>,
    /// Variables that are rebound for the extent of an expression, and never assigned.
    pub dynamics: IndexVec<DynamicId, Global>,
    pub tables: IndexVec<TableId, Table>,
    pub layers: LayerTables,
    pub functions: IndexVec<FunctionId, Function<S>>,
    pub main: FunctionId,
    pub boundary: Boundary,
    /// The depth of calls that it may count on.
    pub promised_depth: usize,
}

/// A variable of the running program. It starts at the default of its type.
#[derive(Clone)]
pub struct Global {
    pub name: String,
    pub ty: Type,
}

/// A list of registered objects, each with the kind of handler that it stands for.
pub struct Table {
    pub name: String,
    /// A name for the type of its entries.
    pub entry: String,
    pub kinds: Vec<EntryKind>,
}

/// What a program needs in order to follow its layers at run time. It is empty if none are.
#[derive(Default)]
pub struct LayerTables {
    pub names: IndexVec<LayerId, String>,
    /// Whether a sequence is kept as a set, since its order follows from that. It needs no table.
    pub are_sets: bool,
    /// The sequences that it names as constants.
    pub known: Vec<Vec<LayerId>>,
    /// For each method that it searches for, the layers that have a partial method for it.
    pub refinements: Vec<Vec<LayerId>>,
}

pub struct EntryKind {
    pub name: String,
    pub receiver: ClassId,
}

#[derive(Clone)]
pub struct Function<S> {
    pub header: Header,
    pub locals: Locals,
    pub parameters: Vec<LocalId>,
    /// Its type is the function's result.
    pub body: Expr<S>,
}

/// How a function presents itself to a reader of the generated code.
#[derive(Clone)]
pub struct Header {
    /// The preferred name. The emitter makes a legal and unique identifier of it.
    pub name: String,
    /// What sets it apart from other copies of one function, to follow its name.
    pub distinction: Option<String>,
    /// Whether the source has no name for it, so that a reader will not look for it.
    pub is_anonymous: bool,
    /// The class that it is a method of.
    pub owner: Option<ClassId>,
    /// The module that it stands in.
    pub module: Option<String>,
    /// What the function is, if its name cannot say so. The emitter ends it with " at PLACE.".
    pub about: Option<String>,
    pub inlining: Inlining,
    /// If it searches a table of layers, the last argument that starts a search. Any other goes on
    /// with one, which can happen only once for each layer.
    pub search_start: Option<i64>,
    /// Whether a call in its tail position must take no stack.
    pub has_proper_tail_calls: bool,
    pub span: Span,
}

/// What `rustc` is told about inlining a function.
#[derive(Clone, Copy, PartialEq)]
pub enum Inlining {
    /// Left to `rustc`.
    Unhinted,
    Hinted,
    Always,
    Never,
}

/// The variables of one function. Each is declared once, so none hides another.
#[derive(Clone, Default)]
pub struct Locals(pub IndexVec<LocalId, Local>);

#[derive(Clone)]
pub struct Local {
    pub name: String,
    pub ty: Type,
    /// Whether it can change after its declaration.
    pub is_assigned: bool,
    /// Whether the source has no name for it.
    pub is_temporary: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Unit,
    Int,
    Bool,
    Text,
    /// An object of this class or a subclass.
    Object(ClassId),
    /// An object of this class or a subclass, or `null`.
    Nullable(ClassId),
    /// A computation that can be run any number of times, while the frame that made it lasts.
    Thunk(Box<Type>),
    /// Entries of a table as they once stood. The last is the first to run.
    Chain(TableId),
    /// A sequence of layers.
    Layers,
    /// A layer, or none.
    Layer,
    Number(Number),
    Byte,
    Bytes,
    /// Of two or more fields.
    Tuple(Arc<[Type]>),
    Record(Arc<Record>),
    List(Arc<Type>),
    Option(Arc<Type>),
    /// An immutable sequence.
    Vector(Arc<Type>),
    /// A sequence of cells.
    Array(Arc<Type>),
    Ref(Arc<Type>),
    Data(DataId),
    /// What [`ExprKind::Try`] catches.
    Failure,
    /// The type of an expression that never gives a value.
    Never,
}

impl Type {
    /// The type of these values taken together.
    pub fn tuple(mut fields: Vec<Type>) -> Type {
        match fields.len() {
            0 => Type::Unit,
            1 => fields.remove(0),
            _ => Type::Tuple(fields.into()),
        }
    }

    pub fn data(&self) -> Option<DataId> {
        match self {
            Type::Data(data) => Some(*data),
            _ => None,
        }
    }

    pub fn number(&self) -> Option<Number> {
        match self {
            Type::Number(number) => Some(*number),
            _ => None,
        }
    }

    /// The fields of a tuple or a record.
    pub fn fields(&self) -> &[Type] {
        match self {
            Type::Tuple(fields) => fields,
            Type::Record(record) => &record.fields,
            _ => &[],
        }
    }

    /// The types that this one is written with.
    pub fn parts(&self) -> &[Type] {
        match self {
            Type::List(inner)
            | Type::Option(inner)
            | Type::Vector(inner)
            | Type::Array(inner)
            | Type::Ref(inner) => std::slice::from_ref(inner),
            _ => self.fields(),
        }
    }

    /// Whether it is algebraic data that has to be cloned. No thunk captures such a value.
    pub fn is_shared_data(&self) -> bool {
        match self {
            Type::Bytes
            | Type::Number(Number::IntInf)
            | Type::List(_)
            | Type::Vector(_)
            | Type::Array(_)
            | Type::Ref(_)
            | Type::Data(_) => true,
            _ => self.parts().iter().any(Type::is_shared_data),
        }
    }

    /// Visits this type and those that it is written with.
    pub fn walk(&self, visit: &mut impl FnMut(&Type)) {
        visit(self);
        self.parts().iter().for_each(|part| part.walk(visit));
    }

    pub fn class(&self) -> Option<ClassId> {
        match self {
            Type::Object(class) | Type::Nullable(class) => Some(*class),
            _ => None,
        }
    }
}

impl<S> Program<S> {
    /// A program of nothing but functions.
    pub fn new(functions: IndexVec<FunctionId, Function<S>>, main: FunctionId) -> Self {
        let (globals, dynamics, tables) = (IndexVec::new(), IndexVec::new(), IndexVec::new());
        Program {
            classes: Classes::default(),
            datatypes: Datatypes::default(),
            globals,
            constants: BTreeMap::new(),
            dynamics,
            tables,
            layers: LayerTables::default(),
            functions,
            main,
            boundary: Boundary::default(),
            promised_depth: weave_base::limits::DEPTH,
        }
    }
}

impl Header {
    pub fn new(name: impl Into<String>, span: Span) -> Self {
        Header {
            name: name.into(),
            distinction: None,
            is_anonymous: false,
            owner: None,
            module: None,
            about: None,
            inlining: Inlining::Unhinted,
            search_start: None,
            has_proper_tail_calls: false,
            span,
        }
    }

    pub fn full_name(&self) -> String {
        self.distinction.iter().fold(self.name.clone(), |name, more| format!("{name}_{more}"))
    }

    pub fn about(self, about: impl Into<String>) -> Self {
        Header { about: Some(about.into()), ..self }
    }
}

impl Locals {
    /// Adds a variable that is never assigned.
    pub fn add(&mut self, name: impl Into<String>, ty: Type) -> LocalId {
        self.0.push(Local { name: name.into(), ty, is_assigned: false, is_temporary: false })
    }

    pub fn add_temporary(&mut self, name: impl Into<String>, ty: Type) -> LocalId {
        let local = self.add(name, ty);
        self.0[local].is_temporary = true;
        local
    }

    /// Gives a temporary the name of a variable that stands for it.
    pub fn name(&mut self, local: LocalId, name: &str) {
        if std::mem::take(&mut self.0[local].is_temporary) {
            self.0[local].name = name.into();
        }
    }

    pub fn assign<S>(&mut self, local: LocalId, value: Expr<S>) -> Expr<S> {
        self.0[local].is_assigned = true;
        let span = value.span;
        Expr::unit(ExprKind::Assign(local, value.into()), span)
    }

    pub fn read<S>(&self, local: LocalId, span: Span) -> Expr<S> {
        Expr { kind: ExprKind::Local(local), ty: self[local].ty.clone(), span }
    }

    /// Evaluates `value` at the end of `steps`, and gives an atom that stands for it from then on.
    pub fn pin<S>(&mut self, name: &str, value: Expr<S>, steps: &mut Vec<Expr<S>>) -> Atom {
        let Expr { ty, span, .. } = &value;
        let ty = ty.clone();
        let span = *span;
        match value.kind {
            ExprKind::Constant(constant) => Atom::Constant(constant, ty),
            ExprKind::Local(local) if !self[local].is_assigned => Atom::Local(local, ty),
            _ => {
                let local = self.add_temporary(name, ty.clone());
                steps.push(Expr::unit(ExprKind::Let(local, value.into()), span));
                Atom::Local(local, ty)
            }
        }
    }
}

impl std::ops::Index<LocalId> for Locals {
    type Output = Local;

    fn index(&self, local: LocalId) -> &Local {
        &self.0[local]
    }
}

impl<S> Function<S> {
    pub fn parameter_types(&self) -> impl Iterator<Item = &Type> {
        self.parameters.iter().map(|&parameter| &self.locals[parameter].ty)
    }
}
