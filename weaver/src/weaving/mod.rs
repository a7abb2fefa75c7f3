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
//! Pointcuts are evaluated once for each signature ([`matching`]). What cannot be known before the
//! program runs is left as a [`guard`]. Functions are woven on demand, starting from `main`, so
//! what can never run is left out.

mod guard;
mod lints;
mod matching;
mod operations;
mod plan;

pub use plan::*;

use crate::diagnostic::Diagnostic;
use crate::ir::check::{Checker, Verdict};
use crate::ir::{
    self, AdviceId, Aspects, ExprKind, FunctionId, Locals, Op, SignatureId, Type, Unit, Unwoven,
};
use index_vec::IndexVec;
use matching::Matches;
use operations::Operation;
use std::collections::{HashMap, VecDeque};

type Expr = ir::Expr<Woven>;
type Function = ir::Function<Woven>;

/// The forms that only the weaver makes.
pub enum Woven {
    /// An expression that came of weaving, with what to tell a reader about it.
    Remark(Remark, Expr),
}

#[derive(Clone, Copy)]
pub enum Remark {
    Site(SiteId),
    Advice(AdviceId),
}

/// A program without shadows, and the decisions that made it.
pub struct Weaving {
    pub program: ir::Program<Woven>,
    pub plan: Plan,
}

pub fn weave(unit: &Unit, diagnostics: &mut Vec<Diagnostic>) -> Weaving {
    let matches = Matches::new(unit);
    lints::check(unit, &matches, diagnostics);

    let mut weaver = Weaver {
        source: &unit.program,
        aspects: &unit.aspects,
        matches: &matches,
        plan: Plan::new(&unit.aspects),
        functions: IndexVec::new(),
        instances: HashMap::new(),
        pending: VecDeque::new(),
        accessors: HashMap::new(),
    };
    let main = weaver.instance(unit.program.main);
    while let Some((source, woven)) = weaver.pending.pop_front() {
        weaver.functions[woven] = Some(weaver.function(source));
    }
    weaver.plan_dead_code();

    let functions =
        weaver.functions.into_iter().map(|f| f.expect("no function is pending")).collect();
    let program = ir::Program { globals: unit.program.globals.clone(), functions, main };
    Weaving { program, plan: weaver.plan }
}

struct Weaver<'a> {
    source: &'a ir::Program<Unwoven>,
    aspects: &'a Aspects,
    matches: &'a Matches,
    plan: Plan,
    /// The woven program. A function is `None` while it is pending.
    functions: IndexVec<FunctionId, Option<Function>>,
    /// From the source's functions to the woven ones.
    instances: HashMap<FunctionId, FunctionId>,
    pending: VecDeque<(FunctionId, FunctionId)>,
    /// The function that all the shadows of a signature call, where they can share one.
    accessors: HashMap<SignatureId, FunctionId>,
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
            self.pending.push_back((source, woven));
            woven
        })
    }

    fn function(&mut self, source: FunctionId) -> Function {
        let source = &self.source.functions[source];
        let mut frame = Frame { locals: source.locals.clone() };
        let body = self.expr(&source.body, &mut frame);
        let (header, parameters) = (source.header.clone(), source.parameters.clone());
        Function { header, locals: frame.locals, parameters, body }
    }

    fn expr(&mut self, expr: &ir::Expr<Unwoven>, frame: &mut Frame) -> Expr {
        let (ty, span) = (&expr.ty, expr.span);
        match expr.map(|child| self.expr(child, frame)) {
            Ok(mut copy) => {
                if let ExprKind::Apply(Op::Call(callee), _) = &mut copy.kind {
                    *callee = self.instance(*callee);
                }
                copy
            }
            Err(Unwoven::Operation { signature, op, operands }) => {
                let operands = self.exprs(operands, frame);
                self.operation(
                    *signature,
                    Operation { op: *op, operands, ty: ty.clone(), span },
                    frame,
                )
            }
        }
    }

    fn exprs(&mut self, exprs: &[ir::Expr<Unwoven>], frame: &mut Frame) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expr(expr, frame)).collect()
    }

    /// Shadows that can never run are not woven, but a reader still asks about them.
    fn plan_dead_code(&mut self) {
        for (id, function) in self.source.functions.iter_enumerated() {
            if !self.instances.contains_key(&id) {
                function.body.walk_stage(|form, span| {
                    if let Some(signature) = form.signature() {
                        self.plan_operation(signature, span);
                    }
                });
            }
        }
    }
}

impl Expr {
    fn remarked(self, remark: Remark) -> Self {
        let (ty, span) = (self.ty.clone(), self.span);
        Expr::stage(Woven::Remark(remark, self), ty, span)
    }
}

impl ir::Stage for Woven {
    fn children(&self) -> Vec<&Expr> {
        match self {
            Woven::Remark(_, expr) => vec![expr],
        }
    }

    fn check(&self, ty: &Type, checker: &mut Checker<'_, Self>) -> Verdict {
        match self {
            Woven::Remark(_, expr) => checker.expect(expr, ty),
        }
    }
}
