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
//! That is always, or follows from [`registration`]. Functions are then woven on demand, starting
//! from `main`, so what can never run is left out.

mod dispatch;
mod events;
mod flow;
mod guard;
mod lints;
mod matching;
mod operations;
mod plan;
mod registration;
mod routes;
mod state;
mod woven;

pub use plan::*;
pub use woven::*;

use crate::diagnostic::Diagnostic;
use crate::ir::{self, ExprKind, FunctionId, Locals, Op, SignatureId, Type, Unit, Unwoven};
use flow::Flows;
use index_vec::IndexVec;
use matching::Matches;
use operations::Operation;
use routes::{Link, Routes};
use state::State;
use std::collections::{HashMap, VecDeque};

type Expr = ir::Expr<Woven>;
type Function = ir::Function<Woven>;

/// A program without shadows, and the decisions that made it.
pub struct Weaving {
    pub program: ir::Program<Woven>,
    pub plan: Plan,
}

pub fn weave(unit: &Unit, no_static: bool, diagnostics: &mut Vec<Diagnostic>) -> Weaving {
    let matches = Matches::new(unit);
    let routes = Routes::new(unit, &matches, no_static);
    let mut weaver = Weaver {
        unit,
        matches: &matches,
        routes: &routes,
        flows: Flows::new(unit, &matches, &routes),
        state: State::new(unit, &routes),
        plan: Plan::new(&unit.aspects),
        functions: IndexVec::new(),
        instances: HashMap::new(),
        sources: HashMap::new(),
        pending: VecDeque::new(),
        accessors: HashMap::new(),
        announcers: HashMap::new(),
        dispatchers: HashMap::new(),
    };
    let main = weaver.instance(unit.program.main);
    while let Some(woven) = weaver.pending.pop_front() {
        weaver.functions[woven] = Some(weaver.function(weaver.sources[&woven]));
    }
    weaver.plan_dead_code();
    diagnostics.extend(lints::check(unit, &matches, &routes));

    let program = ir::Program {
        classes: unit.program.classes.clone(),
        globals: weaver.state.globals,
        dynamics: weaver.flows.dynamics,
        tables: weaver.state.declarations,
        functions: weaver
            .functions
            .into_iter()
            .map(|f| f.expect("no function is pending"))
            .collect(),
        main,
    };
    Weaving { program, plan: weaver.plan }
}

struct Weaver<'a> {
    unit: &'a Unit,
    matches: &'a Matches<'a>,
    routes: &'a Routes<'a>,
    flows: Flows<'a>,
    state: State,
    plan: Plan,
    /// The woven program. A function is `None` while it is pending.
    functions: IndexVec<FunctionId, Option<Function>>,
    /// From the source's functions to the woven ones, and back.
    instances: HashMap<FunctionId, FunctionId>,
    sources: HashMap<FunctionId, FunctionId>,
    pending: VecDeque<FunctionId>,
    // The functions that the weaver has made, so that shadows can share them.
    accessors: HashMap<SignatureId, FunctionId>,
    announcers: HashMap<(SignatureId, Option<Vec<Link>>), events::Announcer>,
    dispatchers: HashMap<(Type, Type, dispatch::Arms), FunctionId>,
}

/// The function being woven.
struct Frame {
    locals: Locals,
}

impl Weaver<'_> {
    /// The woven counterpart of a function of the source.
    fn instance(&mut self, source: FunctionId) -> FunctionId {
        *self.instances.entry(source).or_insert_with(|| {
            let woven = self.functions.push(None);
            self.sources.insert(woven, source);
            self.pending.push_back(woven);
            woven
        })
    }

    fn add(&mut self, function: Function) -> FunctionId {
        self.functions.push(Some(function))
    }

    fn function(&mut self, source: FunctionId) -> Function {
        let source = &self.unit.program.functions[source];
        let mut frame = Frame { locals: source.locals.clone() };
        let body = self.expr(&source.body, &mut frame);
        let (header, parameters) = (source.header.clone(), source.parameters.clone());
        Function { header, locals: frame.locals, parameters, body }
    }

    fn expr(&mut self, expr: &ir::Expr<Unwoven>, frame: &mut Frame) -> Expr {
        let (ty, span) = (&expr.ty, expr.span);
        let form = match expr.map(|child| self.expr(child, frame)) {
            Ok(mut copy) => {
                if let ExprKind::Apply(Op::Call(callee), _) = &mut copy.kind {
                    *callee = self.instance(*callee);
                }
                return copy;
            }
            Err(form) => form,
        };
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
                let (context, body) = (self.exprs(context, frame), self.expr(body, frame));
                self.event(*signature, context, body, span, frame)
            }
            Unwoven::Send(send) => {
                let operands = self.exprs(&send.operands, frame);
                self.send(
                    &send.method,
                    &dispatch::starting_classes(self.unit, send),
                    operands,
                    ty,
                    span,
                )
            }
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

    /// Shadows that can never run are not woven, but a reader still asks about them.
    fn plan_dead_code(&mut self) {
        for (id, function) in self.unit.program.functions.iter_enumerated() {
            if !self.instances.contains_key(&id) {
                function.body.walk_stage(|form, span| match *form {
                    Unwoven::Operation { signature, .. } => {
                        _ = self.plan_operation(signature, span)
                    }
                    Unwoven::Region { signature, .. } => {
                        _ = self.plan.sites.push(self.routes.site(signature, span))
                    }
                    _ => {}
                });
            }
        }
    }
}

/// `FileSaved` as `file_saved`, for the functions and variables that are named after a type.
fn snake_case(name: &str) -> String {
    let (mut snake, mut follows_lowercase) = (String::new(), false);
    for c in name.chars() {
        if c.is_uppercase() && follows_lowercase {
            snake.push('_');
        }
        snake.extend(c.to_lowercase());
        follows_lowercase = c.is_lowercase();
    }
    snake
}
