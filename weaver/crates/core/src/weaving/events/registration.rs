//! Which objects can be registered when an event is announced.
//!
//! The registrations that run at most once do so in the order of the [`Schedule`]. So the number of
//! them before an event's shadow says which have happened by then. Any other `register` can repeat,
//! and calls for a table.

use crate::ir::*;
use crate::weaving::dispatch::Receivers;
use crate::weaving::schedule::{Frequency, Schedule, Step};
use index_vec::IndexVec;
use std::collections::{BTreeMap, BTreeSet};
use weave_base::source::Span;
use weave_plan::Reason;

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

impl Timeline {
    pub fn new(schedule: &Schedule<'_>, receivers: &Receivers<'_>) -> Timeline {
        let mut timeline = Timeline::default();
        // The number of registrations after each number of steps.
        let mut passed = vec![0];
        for step @ &Step { expr, function, frequency, began, .. } in &schedule.steps {
            match expr.form() {
                Some(Unwoven::Register(object)) => {
                    let objects = Objects::new(object, step, receivers);
                    timeline.registrations.push(Registration { objects, frequency });
                }
                Some(Unwoven::Unregister(object)) => {
                    timeline.removals.push(Objects::new(object, step, receivers))
                }
                Some(&Unwoven::Region { signature, .. }) => {
                    let moment = Moment {
                        signature,
                        passed: passed[began],
                        is_only_then: schedule.called_once.contains_key(&function),
                        is_single: !frequency.repeats(),
                    };
                    timeline.events.insert(expr.span, moment);
                }
                _ => {}
            }
            passed.push(timeline.registrations.len());
        }
        timeline
    }
}

impl Objects {
    fn new(object: &Expr<Unwoven>, step: &Step<'_>, receivers: &Receivers<'_>) -> Self {
        let span = step.expr.span;
        if let Some(class) = step.operand_class {
            return Objects { span, bound: class, classes: [class].into() };
        }
        let bound = object.ty.class().expect("only objects are registered");
        Objects { span, bound, classes: receivers.within(bound).into_iter().collect() }
    }

    pub fn within(&self, class: ClassId, hierarchy: &Hierarchy) -> impl Iterator<Item = ClassId> {
        self.classes.iter().copied().filter(move |&own| hierarchy.is_subclass(own, class))
    }
}

impl Registration {
    /// Why it calls for a table, if it does.
    pub fn repetition(&self) -> Option<Reason> {
        let Frequency::Repeated(place) = self.frequency else { return None };
        let remedy = "register each object once: in the main body outside loops, or in a method \
                      that it calls once";
        Some(
            Reason::at(format!("objects are registered {place}"), self.objects.span).remedy(remedy),
        )
    }
}
