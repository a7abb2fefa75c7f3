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
mod matches;
mod primitives;
mod scopes;
mod types;

pub use calls::{Argument, Known, Operands};
pub use matches::{Failure, Subject};
pub use scopes::{Code, Home, Scopes};

use super::aspectml::lower::Lowered;
use super::tinyaspect::lower::Labels;
use super::tree::{self, ConstructorId, Declaration, Tables, VariableId};
use super::types::TypeName;
use crate::diagnostic::Diagnostic;
use crate::ir::{
    self, Aspects, DataId, Datatypes, FunctionId, Global, GlobalId, Header, LocalId, Locals,
    Record, Type, Unwoven,
};
use crate::limits;
use crate::source::Span;
use closures::Arrow;
use index_vec::IndexVec;

use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

pub type Expr = ir::Expr<Unwoven>;

pub struct Lowering<'p> {
    pub tables: &'p Tables,
    pub scopes: Scopes<'p>,
    pub frame: Frame,
    pub aspects: Aspects,
    pub labels: Labels,
    pub first_class: Lowered,

    pub datatypes: Datatypes,
    data: HashMap<(TypeName, Vec<Type>), DataId>,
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
    /// How many expressions have been lowered.
    size: usize,
}

/// The function being lowered.
#[derive(Default)]
pub struct Frame {
    pub locals: Locals,
    pub variables: HashMap<VariableId, LocalId>,
    /// Those that will take the name of the first variable that is bound to them.
    unnamed: HashSet<LocalId>,
    /// For the generic variables in scope, outermost first.
    pub type_arguments: Rc<[Type]>,
    /// Itself, if a tail call of it can be a loop.
    repeats: Option<FunctionId>,
    joins: usize,
}

impl Frame {
    pub fn unnamed(&mut self, wish: &str, ty: Type) -> LocalId {
        let local = self.locals.add(wish, ty);
        self.unnamed.insert(local);
        local
    }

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
            first_class: Lowered::default(),
            datatypes: Datatypes::default(),
            data: HashMap::new(),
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

    /// The copy of some code for these type arguments, which is queued if it is new. With none, it
    /// is the copy that the present function belongs to.
    pub fn instance(&mut self, variable: VariableId, arguments: &[super::types::Ty]) -> Rc<Known> {
        let Home::Code(code, group) = self.scopes.home(variable) else {
            unreachable!("only code has instances")
        };
        let outer = self.scopes.groups[group].outer_generics;
        let own = self.scopes.groups[group].own_generics;
        let mut type_arguments =
            self.frame.type_arguments[..outer + own - arguments.len()].to_vec();
        type_arguments.extend(arguments.iter().map(|&argument| self.ty(argument)));
        let key = (variable, Rc::<[Type]>::from(type_arguments));
        if let Some(known) = self.instances.get(&key) {
            return known.clone();
        }

        let function = match code {
            Code::Function(function) => Some(function),
            Code::Value(..) => None,
        };
        let tree::Variable { name, ty, span, .. } = &self.tables.variables[variable];
        let (parameters, result) =
            self.peel(*ty, function.map_or(0, tree::Function::arity), &key.1);
        let is_spread = |index: usize, ty: &Type| {
            let mut clauses = function
                .iter()
                .filter(|function| !self.keeps_arguments_whole(function))
                .flat_map(|function| &function.clauses);
            matches!(ty, Type::Tuple(_) | Type::Unit)
                && clauses.any(|clause| {
                    matches!(clause.patterns[index].kind, tree::PatternKind::Record(_))
                })
        };
        let parameters = parameters
            .iter()
            .enumerate()
            .map(|(index, ty)| (ty.clone(), is_spread(index, ty)))
            .collect();
        let known = Rc::new(Known {
            id: self.functions.push(None),
            name: name.clone(),
            span: *span,
            captures: self.scopes.captures(group),
            parameters,
            result,
        });
        self.pending.push_back((variable, key.1.clone(), known.clone()));
        let known = match function.and_then(|function| function.pair) {
            Some(pair) if known.parameters.len() > 1 => {
                self.first_application(variable, pair, &known, key.1.clone())
            }
            _ => known,
        };
        self.instances.insert(key, known.clone());
        known
    }

    /// The join point of a curried `fun[..]`, which gives a closure of the `whole` function.
    fn first_application(
        &mut self,
        variable: VariableId,
        pair: VariableId,
        whole: &Rc<Known>,
        type_arguments: Rc<[Type]>,
    ) -> Rc<Known> {
        let outer = std::mem::replace(&mut self.frame.type_arguments, type_arguments);
        let header = self.header(variable);
        let header = Header { name: format!("{}_first", header.name), ..header };
        let first = self.helper(
            header,
            whole.captures.clone(),
            vec![whole.parameters[0].0.clone()],
            |this, parameters| {
                let closure = this.closure(
                    whole,
                    vec![this.frame.locals.read(parameters[0], whole.span)],
                    whole.span,
                );
                this.entry(variable, pair, parameters[0], closure)
            },
        );
        self.frame.type_arguments = outer;
        first
    }

    /// Whether the weaver passes or sees its arguments, which therefore stay whole.
    fn keeps_arguments_whole(&self, function: &tree::Function) -> bool {
        self.scopes.advice.contains(&function.name)
            || function.arity() == 1
                && (function.pair.is_some() || self.labels.is_advice_or_advised(function.name))
    }

    fn instance_body(
        &mut self,
        variable: VariableId,
        type_arguments: Rc<[Type]>,
        known: &Known,
    ) -> ir::Function<Unwoven> {
        let (Home::Code(code, _), header) = (self.scopes.home(variable), self.header(variable))
        else {
            unreachable!("only code has instances")
        };
        self.frame = Frame { type_arguments, repeats: Some(known.id), ..Frame::default() };
        let mut parameters = self.capture(&known.captures);
        let span = header.span;
        let body = match code {
            Code::Function(function) => {
                let subjects: Vec<Subject> = known
                    .parameters
                    .iter()
                    .map(|(ty, is_spread)| self.subject_of("argument", ty, *is_spread))
                    .collect();
                parameters.extend(subjects.iter().flat_map(Subject::locals));
                let body = self.clauses(
                    subjects,
                    &function.clauses,
                    &known.result,
                    Failure::Raise(tree::MATCH),
                    span,
                    function.pair.is_none(),
                );
                match (function.pair.filter(|_| function.arity() == 1), parameters.last()) {
                    (Some(pair), Some(&parameter)) => self.entry(variable, pair, parameter, body),
                    _ => body,
                }
            }
            Code::Value(pattern, value) if pattern.variable().is_some() => self.expr(value),
            Code::Value(pattern, value) => self.destructured(pattern, value, &[variable]),
        };
        ir::Function { header, locals: std::mem::take(&mut self.frame).locals, parameters, body }
    }

    /// Makes parameters for captured variables.
    fn capture(&mut self, captures: &[VariableId]) -> Vec<LocalId> {
        let capture = |&variable: &VariableId| {
            let ty = self.ty(self.tables.variables[variable].ty);
            let local = self.frame.locals.add(&self.tables.variables[variable].name, ty);
            self.frame.variables.insert(variable, local);
            local
        };
        captures.iter().map(capture).collect()
    }

    pub fn header(&self, variable: VariableId) -> Header {
        let tree::Variable { name, module, span, .. } = &self.tables.variables[variable];
        let header = Header {
            module: module.as_ref().map(|module| module.replace('.', "_")),
            ..Header::new(name, *span)
        };
        match self.scopes.advice.contains(&variable) {
            true => header.about("Advice, declared"),
            false => self.labels.advice_header(variable, header),
        }
    }

    /// Makes a function that takes `captures` and then these parameters whole.
    pub fn helper(
        &mut self,
        header: Header,
        captures: Rc<[VariableId]>,
        types: Vec<Type>,
        body: impl FnOnce(&mut Self, Vec<LocalId>) -> Expr,
    ) -> Rc<Known> {
        let inner = Frame { type_arguments: self.frame.type_arguments.clone(), ..Frame::default() };
        let outer = std::mem::replace(&mut self.frame, inner);
        let mut parameters = self.capture(&captures);
        let own: Vec<LocalId> =
            types.iter().map(|ty| self.frame.locals.add("argument", ty.clone())).collect();
        parameters.extend(&own);
        let body = body(self, own);
        let name = header.name.clone();
        let span = header.span;
        let result = body.ty.clone();
        let locals = std::mem::replace(&mut self.frame, outer).locals;
        let id = self.functions.push(Some(ir::Function { header, locals, parameters, body }));
        Rc::new(Known {
            id,
            name,
            span,
            captures,
            parameters: types.into_iter().map(|ty| (ty, false)).collect(),
            result,
        })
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
