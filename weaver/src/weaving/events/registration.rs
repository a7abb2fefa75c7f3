//! Which objects can be registered when an event is announced.
//!
//! The program is walked in the order of its execution, from `main`, entering each function the
//! first time that it is called. A `register` that is in no loop, and in a function that only one
//! place calls (itself run at most once), runs at most once; and such registrations run in the
//! order in which the walk meets them. So the number met before an event's shadow says which of
//! them have happened by then. Any other `register` can repeat, and calls for a table.

use crate::ir::*;
use crate::source::Span;
use crate::weaving::Reason;
use crate::weaving::layers::dispatch::Receivers;
use crate::weaving::matching::Matches;
use index_vec::{IndexVec, index_vec};
use std::collections::{BTreeMap, BTreeSet, HashMap};

ids!(RegistrationId);

#[derive(Default)]
pub struct Timeline {
    /// In the order of execution.
    pub registrations: IndexVec<RegistrationId, Registration>,
    pub removals: Vec<Objects>,
    /// Each event that can be announced, by its place.
    pub events: BTreeMap<Span, Moment>,
}

/// The objects that a `register` or an `unregister` can be given.
pub struct Objects {
    pub span: Span,
    /// They are all of this class, or of its subclasses.
    pub bound: ClassId,
    pub classes: BTreeSet<ClassId>,
}

pub struct Registration {
    pub objects: Objects,
    pub frequency: Frequency,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Frequency {
    /// Exactly once, unless the program has ended.
    Once,
    AtMostOnce,
    /// With the reason.
    Repeated(&'static str),
}

/// When an event can be announced.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment {
    pub signature: SignatureId,
    /// How many registrations come before its first announcement.
    pub passed: usize,
    /// Whether all its announcements come before the remaining ones that cannot repeat.
    pub is_only_then: bool,
    /// Whether it is announced at most once, and so before those that can repeat too.
    pub is_single: bool,
}

impl Frequency {
    /// The frequency of code that runs `inner` times whenever its surroundings run.
    fn times(self, inner: Frequency) -> Frequency {
        match (self, inner) {
            (Frequency::Repeated(_), _) | (Frequency::AtMostOnce, Frequency::Once) => self,
            _ => inner,
        }
    }

    pub fn repetition(self, span: Span) -> Option<Reason> {
        match self {
            Frequency::Repeated(place) => {
                let remedy = "register each object once: in the main body outside loops, or in a \
                              method that it calls once";
                Some(Reason::at(format!("objects are registered {place}"), span).remedy(remedy))
            }
            _ => None,
        }
    }
}

impl Timeline {
    pub fn new(unit: &Unit, matches: &Matches<'_>, receivers: &Receivers<'_>) -> Timeline {
        if !unit.aspects.signatures.iter().any(|signature| signature.kind == JoinPointKind::Event) {
            return Timeline::default();
        }
        let count = unit.program.functions.len();
        let mut walk = Walk {
            unit,
            matches,
            callers: index_vec![0; count],
            receivers,
            is_entered: index_vec![false; count],
            timeline: Timeline::default(),
        };
        walk.count_callers();
        walk.enter(unit.program.main, Frequency::Once, &[]);
        unit.program.boundary.entries().for_each(|entry| walk.enter(entry, BY_THE_HOST, &[]));
        walk.timeline
    }
}

struct Walk<'a> {
    unit: &'a Unit,
    matches: &'a Matches<'a>,
    /// How many places in reachable code can call each function.
    callers: IndexVec<FunctionId, usize>,
    receivers: &'a Receivers<'a>,
    is_entered: IndexVec<FunctionId, bool>,
    timeline: Timeline,
}

/// One function on the walk.
struct Visit {
    id: FunctionId,
    runs_once: bool,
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

const BY_THE_HOST: Frequency = Frequency::Repeated("in a call from the host");
const IN_HANDLER: Frequency = Frequency::Repeated("in a handler");
const IN_SHARED_METHOD: Frequency =
    Frequency::Repeated("in a method that is called from more than one place");

impl Walk<'_> {
    fn count_callers(&mut self) {
        let unit = self.unit;
        let mut pending: Vec<FunctionId> =
            unit.program.boundary.entries().chain([unit.program.main]).collect();
        while let Some(function) = pending.pop() {
            let mut callees = Vec::new();
            unit.program.functions[function].body.walk(&mut |expr| match &expr.kind {
                ExprKind::Apply(Op::Call(callee), _) => callees.push(*callee),
                ExprKind::Stage(form) => match &**form {
                    Unwoven::Send(send) => {
                        callees.extend(self.definitions(&self.receivers.of(send), &send.method))
                    }
                    Unwoven::Region { signature, .. } => {
                        // An event can run a handler for many objects, so it counts as several callers.
                        callees.extend(self.handlers(*signature).repeat(2))
                    }
                    _ => {}
                },
                _ => {}
            });
            for callee in callees {
                self.callers[callee] += 1;
                pending.extend((self.callers[callee] == 1).then_some(callee));
            }
        }
    }

    /// The methods that can handle an event, whatever is registered.
    fn handlers(&self, signature: SignatureId) -> Vec<FunctionId> {
        let bindings = self
            .matches
            .advice(signature)
            .filter_map(|advice| self.unit.aspects.advice[advice].handler());
        bindings
            .flat_map(|(class, method)| self.definitions(&self.receivers.within(class), method))
            .collect()
    }

    /// The methods of this name that `classes` have.
    fn definitions(&self, classes: &[ClassId], method: &str) -> BTreeSet<FunctionId> {
        let Unit { program, methods, .. } = self.unit;
        let nearest = |&class| {
            program.classes.hierarchy.lineage(class).find_map(|class| methods[class].get(method))
        };
        classes.iter().filter_map(nearest).copied().collect()
    }

    fn enter(&mut self, id: FunctionId, frequency: Frequency, arguments: &[Option<ClassId>]) {
        if std::mem::replace(&mut self.is_entered[id], true) {
            return;
        }
        let frequency =
            if self.callers[id] > 1 { frequency.times(IN_SHARED_METHOD) } else { frequency };
        let function = &self.unit.program.functions[id];
        let runs_once = !matches!(frequency, Frequency::Repeated(_));
        let known = function.parameters.iter().zip(arguments).filter(|_| self.callers[id] == 1);
        let known = known.filter(|&(&parameter, _)| !function.locals[parameter].is_assigned);
        let exact = known.filter_map(|(&parameter, class)| Some((parameter, (*class)?))).collect();
        self.expr(
            &function.body,
            frequency,
            &mut Visit { id, runs_once, may_have_returned: false, exact },
        );
    }

    /// Gives the exact class of the expression's value, where that is evident.
    fn expr(
        &mut self,
        expr: &Expr<Unwoven>,
        frequency: Frequency,
        visit: &mut Visit,
    ) -> Option<ClassId> {
        let frequency = visit.now(frequency);
        let perhaps = frequency.times(Frequency::AtMostOnce);
        match &expr.kind {
            ExprKind::Local(local) => return visit.exact.get(local).copied(),
            ExprKind::Let(local, value) => {
                let is_fixed = !self.unit.program.functions[visit.id].locals[*local].is_assigned;
                let class = self.expr(value, frequency, visit).filter(|_| is_fixed);
                visit.exact.extend(class.map(|class| (*local, class)));
            }
            ExprKind::Block(steps) => return self.exprs(steps, frequency, visit).pop().flatten(),
            ExprKind::Apply(op, operands) => {
                let operands = self.exprs(operands, frequency, visit);
                match *op {
                    Op::New(class) => return Some(class),
                    Op::Convert | Op::NonNull => return operands[0],
                    Op::Call(callee) => self.enter(callee, visit.now(frequency), &operands),
                    _ => {}
                }
            }
            ExprKind::If(condition, then, otherwise) => {
                self.expr(condition, frequency, visit);
                self.expr(then, perhaps, visit);
                self.expr(otherwise, perhaps, visit);
            }
            ExprKind::ShortCircuit(_, left, right) => {
                self.expr(left, frequency, visit);
                self.expr(right, perhaps, visit);
            }
            ExprKind::While(..) | ExprKind::Thunk(_) => {
                let looping = frequency.times(Frequency::Repeated("in a loop"));
                expr.for_each_child(|child| _ = self.expr(child, looping, visit));
            }
            ExprKind::Return(value) => {
                self.expr(value, frequency, visit);
                // Unless the host calls in later, a `return` in the main body skips nothing that
                // matters.
                let program = &self.unit.program;
                visit.may_have_returned =
                    visit.id != program.main || !program.boundary.exports.is_empty();
            }
            ExprKind::Assign(_, value) => _ = self.expr(value, frequency, visit),

            ExprKind::Stage(form) => self.form(form, expr.span, frequency, visit),
            _ => expr.for_each_child(|child| _ = self.expr(child, perhaps, visit)),
        }
        None
    }

    fn exprs(
        &mut self,
        exprs: &[Expr<Unwoven>],
        frequency: Frequency,
        visit: &mut Visit,
    ) -> Vec<Option<ClassId>> {
        exprs.iter().map(|expr| self.expr(expr, frequency, visit)).collect()
    }

    fn form(&mut self, form: &Unwoven, span: Span, frequency: Frequency, visit: &mut Visit) {
        match form {
            Unwoven::Operation { operands, .. } => _ = self.exprs(operands, frequency, visit),

            Unwoven::Scope { body, .. } => _ = self.expr(body, frequency, visit),
            Unwoven::Send(send) => {
                let operands = self.exprs(&send.operands, frequency, visit);
                let exact = operands[0].filter(|_| send.lookup == Lookup::Virtual);
                let classes = exact.map_or_else(|| self.receivers.of(send), |class| vec![class]);
                let methods = self.definitions(&classes, &send.method);
                let chance =
                    if methods.len() == 1 { Frequency::Once } else { Frequency::AtMostOnce };
                let frequency = visit.now(frequency).times(chance);
                for method in methods {
                    self.enter(method, frequency, &operands);
                }
            }
            Unwoven::Region { signature, body, .. } => {
                let passed = self.timeline.registrations.len();
                self.timeline.events.insert(
                    span,
                    Moment {
                        signature: *signature,
                        passed,
                        is_only_then: visit.runs_once,
                        is_single: !matches!(frequency, Frequency::Repeated(_)),
                    },
                );
                let handlers = self.handlers(*signature);
                handlers.iter().for_each(|&handler| self.enter(handler, IN_HANDLER, &[]));
                let invoked = Frequency::Repeated(
                    "in the body of an event, which its handlers can invoke many times",
                );
                self.expr(
                    body,
                    if handlers.is_empty() { frequency } else { frequency.times(invoked) },
                    visit,
                );
            }
            Unwoven::Register(object) => {
                let objects = self.objects(object, span, frequency, visit);
                self.timeline.registrations.push(Registration { objects, frequency });
            }
            Unwoven::Unregister(object) => {
                let objects = self.objects(object, span, frequency, visit);
                self.timeline.removals.push(objects);
            }
            _ => unreachable!("no language has both events and the advice of ML"),
        }
    }

    fn objects(
        &mut self,
        object: &Expr<Unwoven>,
        span: Span,
        frequency: Frequency,
        visit: &mut Visit,
    ) -> Objects {
        if let Some(class) = self.expr(object, frequency, visit) {
            return Objects { span, bound: class, classes: [class].into() };
        }
        let bound = object.ty.class().expect("only objects are registered");
        Objects { span, bound, classes: self.receivers.within(bound).into_iter().collect() }
    }
}
