//! What runs at most once, and in what order.
//!
//! The program is walked in the order of its execution, from `main` and then from each export, and
//! each function is entered the first time that it is called. Code runs at most once if it is in no
//! loop, and in a function that only one place calls, which itself runs at most once. All such code
//! runs in the order in which the walk meets it.

use super::dispatch::Receivers;
use crate::ir::*;
use index_vec::{IndexVec, index_vec};
use std::collections::HashMap;

#[derive(Default)]
pub struct Schedule<'a> {
    /// The calls, constructions and forms that can run, each after its subexpressions.
    pub steps: Vec<Step<'a>>,
    /// The functions that are called at most once, each with the number of steps before its body.
    pub called_once: HashMap<FunctionId, usize>,
}

pub struct Step<'a> {
    pub expr: &'a Expr<Unwoven>,
    pub function: FunctionId,
    pub frequency: Frequency,
    /// The number of steps before its subexpressions.
    pub began: usize,
    /// The exact class of its first operand, where that is evident.
    pub operand_class: Option<ClassId>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Frequency {
    /// Exactly once, unless the program has ended.
    Once,
    AtMostOnce,
    /// With where the code is, as in "in a loop".
    Repeated(&'static str),
}

/// A function that a shadow can run, as its advice or as what that advice proceeds to.
pub struct Trigger {
    pub function: FunctionId,
    /// The deployment that must have happened first, if any.
    pub deployment: Option<DeploymentId>,
}

pub type Triggers<'a> = &'a dyn Fn(&Unwoven) -> Vec<Trigger>;

const IN_LOOP: Frequency = Frequency::Repeated("in a loop");
const BY_THE_HOST: Frequency = Frequency::Repeated("in a call from the host");
const IN_HANDLER: Frequency = Frequency::Repeated("in a handler");
const IN_HANDLED_EVENT: Frequency =
    Frequency::Repeated("in the body of an event, which its handlers can invoke many times");
const IN_SHARED_METHOD: Frequency =
    Frequency::Repeated("in a method that is called from more than one place");

impl Frequency {
    pub fn repeats(self) -> bool {
        matches!(self, Frequency::Repeated(_))
    }

    /// The frequency of code that runs `inner` times whenever its surroundings run.
    fn times(self, inner: Frequency) -> Frequency {
        match (self, inner) {
            (Frequency::Repeated(_), _) | (Frequency::AtMostOnce, Frequency::Once) => self,
            _ => inner,
        }
    }
}

impl<'a> Schedule<'a> {
    pub fn new(
        program: &'a Program<Unwoven>,
        receivers: &Receivers<'_>,
        triggers: Triggers<'_>,
    ) -> Self {
        let mut walk = Walk {
            program,
            receivers,
            triggers,
            callers: count_callers(program, receivers, triggers),
            is_entered: index_vec![false; program.functions.len()],
            schedule: Schedule::default(),
        };
        walk.enter(program.main, Frequency::Once, &[]);
        program.boundary.entries().for_each(|entry| walk.enter(entry, BY_THE_HOST, &[]));
        walk.schedule
    }
}

/// How many places in reachable code can call each function. The host is one such place.
fn count_callers(
    program: &Program<Unwoven>,
    receivers: &Receivers<'_>,
    triggers: Triggers<'_>,
) -> IndexVec<FunctionId, usize> {
    let calls = CallGraph::new(program, |_, expr| match &expr.kind {
        ExprKind::Stage(form) if let Unwoven::Send(send) = &**form => {
            Vec::from_iter(receivers.definitions(&receivers.of(send), &send.method))
        }
        // A chain can run each of its parts many times, so one shadow counts as several callers.
        ExprKind::Stage(form) => triggers(form).iter().flat_map(|run| [run.function; 2]).collect(),
        _ => Vec::from_iter(expr.callee()),
    });
    let roots: Vec<FunctionId> = program.boundary.entries().chain([program.main]).collect();
    let reached = calls.reached_from(&roots);
    let mut callers = index_vec![0; program.functions.len()];
    for &callee in reached.iter().flat_map(|&caller| calls.callees(caller)).chain(&roots) {
        callers[callee] += 1;
    }
    callers
}

struct Walk<'a, 'w> {
    program: &'a Program<Unwoven>,
    receivers: &'w Receivers<'w>,
    triggers: Triggers<'w>,
    callers: IndexVec<FunctionId, usize>,
    is_entered: IndexVec<FunctionId, bool>,
    schedule: Schedule<'a>,
}

/// One function on the walk.
struct Visit {
    id: FunctionId,
    /// Whether a `return` has been passed, so that the rest may not run.
    may_have_returned: bool,
    /// The variables that always hold an object of exactly this class.
    exact: HashMap<LocalId, ClassId>,
}

impl Visit {
    /// `frequency`, allowing for the `return`s passed so far.
    fn now(&self, frequency: Frequency) -> Frequency {
        if self.may_have_returned { frequency.times(Frequency::AtMostOnce) } else { frequency }
    }
}

impl<'a> Walk<'a, '_> {
    /// `arguments` has the exact class of each, where that is evident.
    fn enter(&mut self, id: FunctionId, mut frequency: Frequency, arguments: &[Option<ClassId>]) {
        if std::mem::replace(&mut self.is_entered[id], true) {
            return;
        }
        let Function { parameters, locals, body, .. } = &self.program.functions[id];
        let mut visit = Visit { id, may_have_returned: false, exact: HashMap::new() };
        if self.callers[id] > 1 {
            frequency = frequency.times(IN_SHARED_METHOD);
        } else {
            let fixed =
                parameters.iter().zip(arguments).filter(|(id, _)| !locals[**id].is_assigned);
            visit.exact.extend(fixed.filter_map(|(&id, &class)| Some((id, class?))));
        }
        if !frequency.repeats() {
            self.schedule.called_once.insert(id, self.schedule.steps.len());
        }
        if body.any(|expr| matches!(expr.kind, ExprKind::Apply(Op::Repeat, _))) {
            frequency = frequency.times(IN_LOOP);
        }
        self.expr(body, frequency, &mut visit);
    }

    /// Gives the exact class of the expression's value, where that is evident.
    fn expr(
        &mut self,
        expr: &'a Expr<Unwoven>,
        frequency: Frequency,
        visit: &mut Visit,
    ) -> Option<ClassId> {
        let frequency = visit.now(frequency);
        let began = self.schedule.steps.len();
        let children = self.children(expr, frequency, visit);
        let operand_class = children.first().copied().flatten();
        match &expr.kind {
            ExprKind::Local(local) => return visit.exact.get(local).copied(),
            ExprKind::Block(_) => return children.last().copied().flatten(),
            ExprKind::Apply(Op::New(class), _) => return Some(*class),
            ExprKind::Apply(Op::Convert | Op::NonNull, _) => return operand_class,
            ExprKind::Let(local, _) => {
                let is_fixed = !self.program.functions[visit.id].locals[*local].is_assigned;
                visit.exact.extend(operand_class.filter(|_| is_fixed).map(|class| (*local, class)));
                return None;
            }
            ExprKind::Return(_) => {
                // Unless the host calls in later, nothing runs after a `return` from `main`.
                visit.may_have_returned =
                    visit.id != self.program.main || !self.program.boundary.exports.is_empty();
                return None;
            }
            ExprKind::Apply(Op::Call(callee), _) => {
                self.enter(*callee, visit.now(frequency), &children)
            }
            ExprKind::Stage(form) if let Unwoven::Send(send) = &**form => {
                self.send(send, visit.now(frequency), &children)
            }
            ExprKind::Stage(_) | ExprKind::Apply(Op::Data(DataOp::Construct(_)), _) => {}
            _ => return None,
        }
        self.schedule.steps.push(Step {
            expr,
            function: visit.id,
            frequency,
            began,
            operand_class,
        });
        None
    }

    /// Walks the subexpressions and any advice on them. Gives the exact class of each.
    fn children(
        &mut self,
        expr: &'a Expr<Unwoven>,
        frequency: Frequency,
        visit: &mut Visit,
    ) -> Vec<Option<ClassId>> {
        use Frequency::{AtMostOnce, Once};
        // How often the first subexpression runs, and how often each of the others.
        let (first, others) = match &expr.kind {
            ExprKind::If(..) | ExprKind::ShortCircuit(..) | ExprKind::Match(..) => {
                (Once, AtMostOnce)
            }
            ExprKind::Join(..) | ExprKind::Try(..) => (AtMostOnce, AtMostOnce),
            ExprKind::While(..) | ExprKind::ForEach(..) | ExprKind::Thunk(_) => (IN_LOOP, IN_LOOP),
            ExprKind::Stage(form) => {
                let triggers = (self.triggers)(form);
                triggers.iter().for_each(|trigger| self.enter(trigger.function, IN_HANDLER, &[]));
                match **form {
                    Unwoven::Region { .. } if !triggers.is_empty() => {
                        (IN_HANDLED_EVENT, IN_HANDLED_EVENT)
                    }
                    // A `return` can end the activation at any point.
                    Unwoven::Entry(_) => (AtMostOnce, AtMostOnce),
                    _ => (Once, Once),
                }
            }
            _ => (Once, Once),
        };
        let chances = std::iter::once(first).chain(std::iter::repeat(others));
        let children = expr.children().into_iter().zip(chances);
        children.map(|(child, chance)| self.expr(child, frequency.times(chance), visit)).collect()
    }

    fn send(&mut self, send: &MethodCall, frequency: Frequency, operands: &[Option<ClassId>]) {
        let exact = operands[0].filter(|_| send.lookup == Lookup::Virtual);
        let classes = exact.map_or_else(|| self.receivers.of(send), |class| vec![class]);
        let methods = self.receivers.definitions(&classes, &send.method);
        let chance = if methods.len() == 1 { Frequency::Once } else { Frequency::AtMostOnce };
        for method in methods {
            self.enter(method, frequency.times(chance), operands);
        }
    }
}
