//! Lowering the ML core to the IR, which is monomorphic and has no function values.
//!
//! Starting from the top level, each function is lowered once for each list of type arguments that
//! it is used at. A local function takes what it captures as extra parameters. A known function is
//! called directly, with all its curried and tupled arguments at once; only one that is used as a
//! value becomes a closure ([`closures`]).
//!
//! ```text
//! fun scale k list =                       fn scale(k, list) { map(Fn::Anonymous(k), list) }
//!   map (fn x => k * x) list        ==>    fn anonymous(k, x) { k * x }
//!                                          fn call(f, x) { match f { Anonymous(k) => anonymous(k, x) } }
//! ```

mod boundary;
mod calls;
mod closures;
mod equality;
mod expressions;
mod instances;
mod labels;
mod matches;
mod numbers;
pub mod pairs;
mod primitives;
mod scopes;
mod types;

pub use calls::{Argument, Known, Operands};
pub use matches::{Failure, Subject};
pub use scopes::{Code, Home, Scopes};

use super::tree::{ConstructorId, Declaration, Tables, VariableId};
use super::types::TypeName;
use closures::Arrow;
use index_vec::IndexVec;
use labels::Labels;
use pairs::Pairs;
use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};
use std::rc::Rc;
use std::sync::Arc;
use weave_base::diagnostic::Diagnostic;
use weave_base::limits;
use weave_base::source::Span;
use weave_core::ir::{
    self, Aspects, DataId, Datatypes, FunctionId, Global, GlobalId, Header, LocalId, Locals,
    Record, Type, Unwoven,
};

pub type Expr = ir::Expr<Unwoven>;

pub struct Lowering<'p> {
    pub tables: &'p Tables,
    pub scopes: Scopes<'p>,
    pub frame: Frame,
    pub aspects: Aspects,
    pub labels: Labels,
    pub pairs: Pairs,

    pub datatypes: Datatypes,
    data: HashMap<(TypeName, Vec<Type>), DataId>,
    /// The ML type that each name of a datatype has gone to.
    data_names: HashMap<String, TypeName>,
    data_arguments: HashMap<DataId, Vec<Type>>,
    records: HashSet<Arc<Record>>,
    arrows: BTreeMap<DataId, Arrow>,
    exception_variants: HashMap<(ConstructorId, Vec<Type>), usize>,

    globals: IndexVec<GlobalId, Global>,
    global_of: HashMap<VariableId, GlobalId>,
    constants: BTreeMap<GlobalId, i64>,
    exports: Vec<ir::Export>,
    /// A function is `None` while it is pending.
    functions: IndexVec<FunctionId, Option<ir::Function<Unwoven>>>,
    instances: HashMap<(VariableId, Rc<[Type]>), Rc<Known>>,
    pending: VecDeque<(VariableId, Rc<[Type]>, Rc<Known>)>,
    equalities: HashMap<Type, FunctionId>,
    /// The types whose equality functions are yet to be written.
    pending_equalities: Vec<Type>,
    /// Whether every tail call takes no stack, and not only that of a function to itself.
    pub has_proper_tail_calls: bool,
    /// How many expressions have been lowered.
    size: usize,
}

/// The function being lowered.
#[derive(Default)]
pub struct Frame {
    pub locals: Locals,
    pub variables: HashMap<VariableId, LocalId>,
    /// What the source calls the function, or the one that it stands in.
    name: Option<String>,
    /// For the generic variables in scope, outermost first.
    pub type_arguments: Rc<[Type]>,
    /// The function itself, if a tail call of it can be a loop.
    repeats: Option<FunctionId>,
    joins: usize,
}

impl Frame {
    pub fn read(&self, variable: VariableId, span: Span) -> Expr {
        self.locals.read(self.variables[&variable], span)
    }
}

impl<'p> Lowering<'p> {
    pub fn new(declarations: &'p [Declaration], tables: &'p Tables) -> Self {
        Lowering {
            tables,
            scopes: Scopes::new(declarations, tables),
            frame: Frame::default(),
            aspects: Aspects::default(),
            labels: Labels::default(),
            pairs: Pairs::default(),
            datatypes: Datatypes::default(),
            data: HashMap::new(),
            data_names: HashMap::new(),
            data_arguments: HashMap::new(),
            records: HashSet::new(),
            arrows: BTreeMap::new(),
            exception_variants: HashMap::new(),
            globals: IndexVec::new(),
            global_of: HashMap::new(),
            constants: BTreeMap::new(),
            exports: Vec::new(),
            functions: IndexVec::new(),
            instances: HashMap::new(),
            pending: VecDeque::new(),
            equalities: HashMap::new(),
            pending_equalities: Vec::new(),
            has_proper_tail_calls: false,
            size: 0,
        }
    }

    /// Lowers the top level, and all that it needs.
    pub fn lower(&mut self, declarations: &'p [Declaration]) -> Result<FunctionId, Diagnostic> {
        let main = self.functions.push(None);
        let span = Span::default();
        let mut steps = Vec::new();
        declarations.iter().for_each(|declaration| self.declaration(declaration, &mut steps));
        let locals = std::mem::take(&mut self.frame).locals;
        let body = Expr::block(steps, span).discarded();
        self.functions[main] = Some(ir::Function {
            header: Header::new("main", span),
            locals,
            parameters: Vec::new(),
            body,
        });

        let mut seen = HashSet::new();
        let mut copied = 0;
        let mut blamed = span;
        while let Some((variable, type_arguments, known)) = self.pending.pop_front() {
            blamed = Some(self.tables.variables[variable].span)
                .filter(|span| !span.is_in_library())
                .unwrap_or(blamed);
            let refusal = |message: String| {
                Diagnostic::error("limit", message, blamed).note(
                    "that is weave's limit: a polymorphic function is copied for each type that \
                     it is used at",
                )
            };
            if type_arguments.iter().any(|ty| is_oversized(ty, &mut { limits::TYPE_SIZE })) {
                return Err(refusal(format!(
                    "this is used at a type with more than {} parts",
                    limits::TYPE_SIZE
                )));
            }
            let earlier = self.size;
            self.functions[known.id] = Some(self.instance_body(variable, type_arguments, &known));
            copied += if seen.insert(variable) { 0 } else { self.size - earlier };
            if copied > limits::MONOMORPHISATION {
                return Err(refusal(format!(
                    "the copies of functions such as this have more than {} parts",
                    limits::MONOMORPHISATION
                )));
            }
        }
        Ok(main)
    }

    pub fn finish(mut self, main: FunctionId) -> ir::Unit {
        self.distinguish_instances();
        self.write_callers();
        self.write_equalities();
        let boundary =
            ir::Boundary { externs: self.externs(), exports: self.exports, ..Default::default() };
        let functions = self
            .functions
            .into_iter()
            .map(|function| function.expect("no function is pending"))
            .collect();
        let program = ir::Program {
            datatypes: self.datatypes,
            globals: self.globals,
            constants: self.constants,
            boundary,
            ..ir::Program::new(functions, main)
        };
        ir::Unit { program, methods: IndexVec::new(), aspects: self.aspects, accesses: Vec::new() }
    }

    fn global(&mut self, variable: VariableId, ty: &Type) -> GlobalId {
        let name = || self.tables.variables[variable].full_name().replace('.', "_");
        *self
            .global_of
            .entry(variable)
            .or_insert_with(|| self.globals.push(Global { name: name(), ty: ty.clone() }))
    }
}

fn is_oversized(ty: &Type, room: &mut usize) -> bool {
    *room = room.saturating_sub(1);
    *room == 0 || ty.parts().iter().any(|part| is_oversized(part, room))
}
