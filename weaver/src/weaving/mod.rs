//! The weaving pass: it decides every shadow, records the decision in a [`Plan`], and rewrites the
//! shadow into ordinary code.
//!
//! ```text
//! after at(x) and if(@value > 9) do alarm := 1;        fn set_x(value) {
//! x := 10                                        ==>       x = value;
//!                                                          if after_x_if(value) { after_x() }
//!                                                      }
//!                                                      set_x(10)
//! ```
//!
//! Two questions decide a shadow. Which advice does it *match*? That is [`matching`], which leaves
//! a [`guard`] for what only the running program knows. And which of that advice is *deployed*?
//! Some always is; for the rest that follows from the registrations for [`events`], from the active [`layers`], or
//! from the [`epochs`] in which code can run.
//! Functions are then woven on demand, starting from `main` and the [`exports`], so what can never
//! run is left out.

mod absence;
mod epochs;
mod events;
mod exports;
mod guard;
mod labels;
mod layers;
mod lints;
mod matching;
mod operations;
mod pairs;
mod plan;
mod woven;

pub use guard::{Guard, Question};
pub use matching::{FlowId, fits};
pub use plan::*;
pub use woven::*;

use crate::diagnostic::Diagnostic;
use crate::diagnostic::wording::snake_case;
use crate::ir::{
    self, AdviceId, Atom, Boundary, Datatypes, Deployment, ExprKind, FunctionId, LayerId,
    LayerTables, Locals, Op, SignatureId, Type, Unit, Unwoven,
};
use crate::source::Span;
use epochs::{Epochs, Period};
use events::announcing::Announcer;
use events::flow::Flows;
use events::registration::Timeline;
use events::routes::{Link, Routes};
use events::state::State;
use index_vec::IndexVec;
use labels::Labels;
use layers::dispatch::{Receivers, Sequences};
use layers::lookup::{Context, Instance, Layers, RefinementId, Sequence};
use layers::{budget, dispatch, sequences};
use matching::Matches;
use operations::Operation;
use pairs::{PairRoutes, Targets};
use std::collections::{BTreeSet, HashMap, HashSet, VecDeque};

type Expr = ir::Expr<Woven>;
type Function = ir::Function<Woven>;

/// A program without shadows, and the decisions that made it.
pub struct Weaving {
    pub program: ir::Program<Woven>,
    pub plan: Plan,
}

pub fn weave(unit: &Unit, no_static: bool, diagnostics: &mut Vec<Diagnostic>) -> Weaving {
    run(unit, no_static, &BTreeSet::new(), |weaver, main, boundary| {
        let Weaver { matches, routes, activated, plan, pairs, .. } = &weaver;
        diagnostics.extend(lints::check(unit, matches, routes, activated, plan, &pairs.installed));
        weaver.finish(main, boundary)
    })
}

/// The program as it would be if this advice never applied.
pub fn weave_without(unit: &Unit, no_static: bool, left_out: &BTreeSet<AdviceId>) -> Weaving {
    run(unit, no_static, left_out, |weaver, main, boundary| weaver.finish(main, boundary))
}

/// For each of these sites of the plan, why the advice does not apply there. The analyses are not
/// kept, so this weaves again, which numbers the sites as before.
pub fn absences(unit: &Unit, no_static: bool, asked: &[(SiteId, AdviceId)]) -> Vec<Vec<Reason>> {
    run(unit, no_static, &BTreeSet::new(), |weaver, _, _| {
        asked
            .iter()
            .map(|&(site, advice)| weaver.absence(&weaver.plan.sites[site], advice))
            .collect()
    })
}

/// Weaves, and hands over the weaver while its analyses last, with the woven `main` and boundary.
fn run<T>(
    unit: &Unit,
    no_static: bool,
    left_out: &BTreeSet<AdviceId>,
    then: impl FnOnce(Weaver<'_>, FunctionId, Boundary) -> T,
) -> T {
    let matches = Matches::new(unit, left_out);
    let receivers = Receivers::new(unit);
    let routes = Routes::new(unit, &matches, Timeline::new(unit, &matches, &receivers), no_static);
    let mut layers = Layers::new(unit, &matches, &receivers);
    let main = layers
        .instance(unit.program.main, &if no_static { Context::DYNAMIC } else { Context::NONE });
    budget::enforce(unit, &mut layers, &main, no_static);

    let targets = Targets::new(unit, left_out);
    let triggers = |form: &Unwoven| match form {
        Unwoven::Call(call) => labels::triggers(call, &unit.aspects, &matches),
        Unwoven::Entry(entry) => targets.triggers(entry.pair, &unit.aspects),
        _ => Vec::new(),
    };
    let is_timed = unit.aspects.advice.iter().any(|advice| {
        matches!(advice.deployment, Deployment::Declared(_) | Deployment::Installed(_))
    });
    let epochs = if is_timed { Epochs::new(&unit.program, &triggers) } else { Epochs::default() };
    let mut state = State::new(unit, &routes);
    let mut flows = Flows::new(unit, &matches, &routes);
    let mut pairs = PairRoutes::new(unit, &targets, &epochs, no_static);
    let mut datatypes = unit.program.datatypes.clone();
    pairs.allocate(unit, &epochs, &mut state.globals, &mut flows.dynamics, &mut datatypes);

    let mut weaver = Weaver {
        labels: Labels::new(unit, &matches, &epochs, &mut state.globals),
        epochs: &epochs,
        layers: &layers,
        layer_tables: LayerTables::default(),
        interned: HashMap::new(),
        activated: HashSet::new(),
        blame: no_static.then(Reason::no_static),
        searches: HashMap::new(),
        unit,
        matches: &matches,
        routes: &routes,
        flows,
        state,
        pairs,
        datatypes,
        plan: Plan::new(unit),
        namesakes: namesakes(unit),
        functions: IndexVec::new(),
        instances: HashMap::new(),
        pending: VecDeque::new(),
        accessors: HashMap::new(),
        announcers: HashMap::new(),
        dispatchers: HashMap::new(),
        deployers: HashMap::new(),
    };
    let main = weaver.instance(main);
    weaver.weave_pending();
    // The exports come last, so that adding one renames nothing.
    let boundary = weaver.boundary(no_static);
    weaver.weave_pending();
    weaver.blame_exports(&boundary.exports);
    weaver.plan_dead_code();
    then(weaver, main, boundary)
}

/// The rank of each free function that is not the first of its name. It is settled before any
/// function is woven, so that what advice calls renames nothing.
fn namesakes(unit: &Unit) -> HashMap<FunctionId, usize> {
    let mut counts = HashMap::new();
    let free = unit
        .program
        .functions
        .iter_enumerated()
        .filter(|(_, function)| function.header.owner.is_none());
    let ranks = free.map(|(id, ir::Function { header, .. })| {
        (
            id,
            *counts
                .entry((&header.module, &header.name))
                .and_modify(|count| *count += 1)
                .or_insert(1),
        )
    });
    ranks.filter(|&(_, rank)| rank > 1).collect()
}

struct Weaver<'a> {
    unit: &'a Unit,
    matches: &'a Matches<'a>,
    routes: &'a Routes<'a>,
    layers: &'a Layers<'a>,
    epochs: &'a Epochs,
    labels: Labels,
    pairs: PairRoutes<'a>,
    datatypes: Datatypes,
    flows: Flows<'a>,
    state: State,
    layer_tables: LayerTables,
    interned: HashMap<Vec<LayerId>, usize>,
    /// The layers that the woven code activates.
    activated: HashSet<LayerId>,
    /// Why the layers are dynamic in the call being woven. The copies that it asks for inherit
    /// this.
    blame: Option<Reason>,
    /// The woven functions that hold each `register` and each installation.
    deployers: HashMap<Span, Vec<FunctionId>>,
    plan: Plan,
    namesakes: HashMap<FunctionId, usize>,
    /// The woven program. A function is `None` while it is pending.
    functions: IndexVec<FunctionId, Option<Function>>,
    instances: HashMap<Instance, FunctionId>,
    pending: VecDeque<(FunctionId, Instance, Option<Reason>)>,
    // The functions that the weaver has made, so that shadows can share them.
    accessors: HashMap<SignatureId, FunctionId>,
    announcers: HashMap<(SignatureId, Option<Vec<Link>>), Announcer>,
    dispatchers: HashMap<(Type, Type, dispatch::Arms), FunctionId>,
    searches: HashMap<RefinementId, sequences::Search>,
}

/// The function being woven.
struct Frame {
    id: FunctionId,
    source: FunctionId,
    locals: Locals,
    /// What is known of the layers at the point that weaving has reached.
    context: Context,
    sequences: Sequences,
    /// Why that is not all.
    blame: Option<Reason>,
    /// When the point that weaving has reached can run, if ever.
    period: Option<Period>,
}

impl Weaver<'_> {
    fn finish(mut self, main: FunctionId, boundary: Boundary) -> Weaving {
        if !self.layer_tables.known.is_empty() {
            self.layer_tables.names =
                self.unit.aspects.layers.iter().map(|layer| layer.name.clone()).collect();
        }
        let program = ir::Program {
            classes: self.unit.program.classes.clone(),
            datatypes: self.datatypes,
            globals: self.state.globals,
            constants: self.unit.program.constants.clone(),
            dynamics: self.flows.dynamics,
            tables: self.state.declarations,
            layers: self.layer_tables,
            functions: self
                .functions
                .into_iter()
                .map(|f| f.expect("no function is pending"))
                .collect(),
            main,
            boundary,
        };
        Weaving { program, plan: self.plan }
    }
    /// The woven copy of a function, which is queued if it is new.
    fn instance(&mut self, instance: Instance) -> FunctionId {
        *self.instances.entry(instance).or_insert_with_key(|instance| {
            let id = self.functions.push(None);
            self.pending.push_back((id, instance.clone(), self.blame.clone()));
            id
        })
    }

    /// The same, for a function that is no method and so knows nothing of layers.
    fn plain_instance(&mut self, function: FunctionId) -> FunctionId {
        self.instance(Instance { function, context: Context::NONE })
    }

    fn add(&mut self, function: Function) -> FunctionId {
        self.functions.push(Some(function))
    }

    fn weave_pending(&mut self) {
        while let Some((id, instance, blame)) = self.pending.pop_front() {
            self.functions[id] = Some(self.function(id, instance, blame));
        }
    }

    fn function(
        &mut self,
        woven: FunctionId,
        instance: Instance,
        blame: Option<Reason>,
    ) -> Function {
        let header = self.header_of(&instance);
        let Instance { function: id, context } = instance;
        let source = &self.unit.program.functions[id];
        let (mut locals, mut parameters) = (source.locals.clone(), source.parameters.clone());
        let mut hold = |sequence: &Sequence, name| match sequence {
            Sequence::Known(_) => None,
            Sequence::Dynamic if id == self.unit.program.main => {
                Some(Atom::Constant(self.intern(&[]), Type::Layers))
            }
            Sequence::Dynamic => {
                let parameter = locals.add(name, Type::Layers);
                parameters.push(parameter);
                Some(Atom::Local(parameter, Type::Layers))
            }
        };
        let sequences = Sequences {
            active: hold(&context.active, "layers"),
            lookup: hold(&context.lookup, "lookup"),
        };
        let blame =
            if self.layers.over_budget.contains(&id) { Some(self.over_budget(id)) } else { blame };

        let mut frame = Frame {
            id: woven,
            source: id,
            locals,
            context,
            sequences,
            blame,
            period: self.epochs.period(id),
        };
        let body = self.expr(&source.body, &mut frame);
        Function { header, locals: frame.locals, parameters, body }
    }

    fn expr(&mut self, expr: &ir::Expr<Unwoven>, frame: &mut Frame) -> Expr {
        let (ty, span) = (&expr.ty, expr.span);
        let form = match expr.map(|child| self.expr(child, frame)) {
            Ok(mut copy) => {
                if let ExprKind::Apply(Op::Call(callee), _) = &mut copy.kind {
                    *callee = self.plain_instance(*callee);
                }
                return copy;
            }
            Err(form) => form,
        };
        if matches!(form, Unwoven::Register(_) | Unwoven::Install(..)) {
            self.deployers.entry(span).or_default().push(frame.id);
        }
        match form {
            Unwoven::Operation { signature, op, operands } => {
                let operands = self.exprs(operands, frame);
                self.operation(
                    *signature,
                    Operation { op: *op, operands, ty: ty.clone(), span },
                    frame,
                )
            }
            Unwoven::Region { signature, context, body } => {
                let context = self.exprs(context, frame);
                let body = self.expr(body, frame);
                self.event(*signature, context, body, span, frame)
            }
            Unwoven::Send(send) => {
                let operands = self.exprs(&send.operands, frame);
                self.send(send, operands, ty, span, frame)
            }
            Unwoven::Call(call) => {
                let argument = self.expr(&call.argument, frame);
                self.call_through_label(call, argument, ty, span, frame)
            }
            Unwoven::Deploy(deployment) => self.declare(*deployment, span, frame),
            Unwoven::Pair(pair) => self.make_pair(*pair, ty, span),
            Unwoven::Entry(entry) => self.entry(entry, span, frame),
            Unwoven::Advice { advice, pairs, captures } => {
                let pairs = self.expr(pairs, frame);
                let captures = self.exprs(captures, frame);
                self.make_advice(*advice, pairs, captures, span)
            }
            Unwoven::Install(deployment, _, advice) => {
                let advice = self.expr(advice, frame);
                self.install(*deployment, advice, span, frame)
            }
            Unwoven::Return { value, pair } => {
                let (value, pair) = (self.expr(value, frame), self.expr(pair, frame));
                self.return_to(value, pair, span, frame)
            }
            Unwoven::Scope { change, layer, body } => self.scope(*change, *layer, body, frame),
            Unwoven::Register(object) => {
                let object = self.expr(object, frame);
                self.register(object, span, frame)
            }
            Unwoven::Unregister(object) => {
                let object = self.expr(object, frame);
                self.unregister(object, span, frame)
            }
        }
    }

    fn exprs(&mut self, exprs: &[ir::Expr<Unwoven>], frame: &mut Frame) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expr(expr, frame)).collect()
    }

    /// Shadows that can never run are not woven, so no advice applies to them.
    fn plan_dead_code(&mut self) {
        let aspects = &self.unit.aspects;
        self.plan
            .sites
            .extend(aspects.absent.iter().map(|&(id, span)| Site::absent(self.unit, id, span)));
        let woven: HashSet<FunctionId> =
            self.instances.keys().map(|instance| instance.function).collect();
        for (id, function) in self.unit.program.functions.iter_enumerated() {
            if !woven.contains(&id) {
                function.body.walk_stage(|form, span| {
                    let entered = if let Unwoven::Entry(entry) = form {
                        Some(aspects.pairs[entry.pair].signature)
                    } else {
                        None
                    };
                    let signature = form.signature().or(entered);
                    self.plan.sites.extend(signature.map(|id| Site::absent(self.unit, id, span)));
                });
            }
        }
    }
}
