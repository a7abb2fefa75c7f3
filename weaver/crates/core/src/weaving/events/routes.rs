//! How each event reaches its handlers: directly, or through a table.
//!
//! A registration that runs at most once keeps its object in a *slot* of the program's state. If
//! all that can handle an event is in slots, the order is known, and a slot that may be empty costs
//! one test. If not, the event's type gets a table, which `register` and `unregister` keep current.

use super::context::{Inputs, Origin, inputs_of};
use super::registration::{Moment, RegistrationId, Timeline};
use crate::ir::{AdviceId, ClassId, LocalId, SignatureId, Time, Unit};
use crate::weaving::guard::Guard;
use crate::weaving::matching::{Candidate, Matches};
use crate::weaving::output::Output;
use crate::weaving::schedule::Frequency;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use weave_base::source::Span;
use weave_plan::{Reason, SiteId};

pub struct Routes<'a> {
    unit: &'a Unit,
    pub timeline: Timeline,
    no_static: bool,
    /// For each signature, the bindings that match it and that some registration can deploy.
    handlers: HashMap<SignatureId, Vec<Handler<'a>>>,
    routes: BTreeMap<Moment, Route>,
}

pub struct Handler<'a> {
    pub advice: AdviceId,
    guard: &'a Guard,
    /// The context that it takes, after its receiver and any thunk.
    pub arguments: Vec<Origin>,
    pub class: ClassId,
    pub method: &'a str,
    /// The classes of the registered objects that have this binding.
    pub receivers: Vec<ClassId>,
}

#[derive(Clone)]
pub enum Route {
    /// In running order.
    Direct(Vec<Link>),
    Table(Vec<Reason>),
}

/// One binding of one registered object.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Link {
    /// An index among the signature's handlers.
    pub handler: usize,
    pub slot: Slot,
    /// Why the slot may be empty.
    pub doubts: Vec<Reason>,
}

/// Holds the object of a registration, if it is of this class and has not been unregistered.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot {
    pub registration: RegistrationId,
    pub class: ClassId,
}

impl Handler<'_> {
    /// Its guard, if that has to be tested.
    pub fn test(&self) -> Option<&Guard> {
        Some(self.guard).filter(|guard| guard.can_be(false))
    }

    /// What its guard and its arguments read.
    pub fn inputs(&self) -> Inputs {
        let arguments = self.arguments.iter().flat_map(Origin::inputs);
        arguments.chain(inputs_of(self.guard)).collect()
    }
}

impl<'a> Routes<'a> {
    pub fn new(
        unit: &'a Unit,
        matches: &'a Matches<'a>,
        timeline: Timeline,
        no_static: bool,
    ) -> Self {
        let hierarchy = &unit.program.classes.hierarchy;
        let registered: BTreeSet<ClassId> =
            timeline.registrations.iter().flat_map(|r| &r.objects.classes).copied().collect();
        let handler = |event: SignatureId, &Candidate { advice, ref guard }: &'a Candidate| {
            let binding = &unit.aspects.advice[advice];
            let (class, method) = binding.handler()?;
            let receivers: Vec<_> = registered
                .iter()
                .copied()
                .filter(|&own| hierarchy.is_subclass(own, class))
                .collect();
            let (event, body) =
                (&unit.aspects.signatures[event], &unit.program.functions[binding.body]);
            let origin = |&local: &LocalId| {
                Origin::of(&body.locals[local].name, &binding.pointcut, event, matches)
            };
            let arguments = body.context_parameters(binding.time).iter().map(origin).collect();
            (!receivers.is_empty()).then_some(Handler {
                advice,
                guard,
                arguments,
                class,
                method,
                receivers,
            })
        };
        let handlers = matches.present.iter().map(|&id| {
            (id, matches.candidates(id).iter().filter_map(|each| handler(id, each)).collect())
        });
        let mut routes = Routes {
            unit,
            handlers: handlers.collect(),
            timeline,
            no_static,
            routes: BTreeMap::new(),
        };
        let moments: BTreeSet<Moment> = routes.timeline.events.values().copied().collect();
        routes.routes = moments.into_iter().map(|moment| (moment, routes.decide(moment))).collect();
        routes
    }

    pub fn handlers(&self, signature: SignatureId) -> &[Handler<'a>] {
        &self.handlers[&signature]
    }

    /// The route of the event at `span`, unless it can never be announced.
    pub fn at(&self, span: Span) -> Option<&Route> {
        self.timeline.events.get(&span).map(|moment| &self.routes[moment])
    }

    /// The route of every event that can be announced.
    pub fn all(&self) -> impl Iterator<Item = (SignatureId, &Route)> {
        self.routes.iter().map(|(moment, route)| (moment.signature, route))
    }

    /// The handlers on a route, in running order. A table's order is settled only within an object.
    pub fn chain(&self, signature: SignatureId, route: &Route) -> Vec<&Handler<'a>> {
        let handlers = self.handlers(signature);
        match route {
            Route::Direct(links) => links.iter().map(|link| &handlers[link.handler]).collect(),
            Route::Table(_) => handlers.iter().collect(),
        }
    }

    /// Plans the site of an event that takes this route.
    pub fn plan(&self, id: SignatureId, span: Span, route: &Route, out: &mut Output<'_>) -> SiteId {
        let handlers = self.chain(id, route);
        // What stands first in the chain is the last to run after the event's body.
        let (after, others): (Vec<_>, Vec<_>) = handlers
            .iter()
            .map(|handler| handler.advice)
            .partition(|&advice| self.unit.aspects.advice[advice].time == Time::After);
        let chain = others.into_iter().chain(after.into_iter().rev()).collect();
        match route {
            Route::Direct(links) => {
                let tests = links.iter().zip(handlers).flat_map(|(link, handler)| {
                    let doubts =
                        link.doubts.iter().map(|doubt| doubt.clone().guarding(handler.advice));
                    doubts.chain(handler.guard.reasons(handler.advice))
                });
                out.plan_known(id, span, chain, tests.collect())
            }
            Route::Table(reasons) => out.plan_residual(id, span, chain, reasons.clone()),
        }
    }

    fn decide(&self, moment: Moment) -> Route {
        let hierarchy = &self.unit.program.classes.hierarchy;
        let (mut links, mut repetitions) = (Vec::new(), Vec::new());
        for (id, registration) in self.timeline.registrations.iter_enumerated().rev() {
            let objects = &registration.objects;
            for (index, handler) in self.handlers(moment.signature).iter().enumerate() {
                let classes: Vec<ClassId> = objects.within(handler.class, hierarchy).collect();
                let is_later = id.index() >= moment.passed;
                if classes.is_empty() || is_later && moment.is_single {
                    continue;
                }
                repetitions.extend(registration.repetition());
                if is_later && moment.is_only_then {
                    continue;
                }
                let doubts = [
                    (is_later, "a slot is tested, as the event can come before the registration"),
                    (
                        registration.frequency != Frequency::Once,
                        "a slot is tested, as the registration may not happen",
                    ),
                    (
                        classes.len() < objects.classes.len(),
                        "a slot is tested, as the registered object may be of another class",
                    ),
                ];
                let doubts = doubts
                    .into_iter()
                    .filter(|(holds, _)| *holds)
                    .map(|(_, text)| Reason::at(text, objects.span));
                let removals = self
                    .timeline
                    .removals
                    .iter()
                    .filter(|removal| classes.iter().any(|c| removal.classes.contains(c)));
                let removals = removals.map(|removal| {
                    Reason::at("a slot is tested, as the object may be unregistered", removal.span)
                });
                let class = if hierarchy.is_subclass(objects.bound, handler.class) {
                    objects.bound
                } else {
                    handler.class
                };
                links.push(Link {
                    handler: index,
                    slot: Slot { registration: id, class },
                    doubts: doubts.chain(removals).collect(),
                });
            }
        }
        if !repetitions.is_empty() {
            repetitions.reverse();
            Route::Table(repetitions)
        } else if self.no_static && !links.is_empty() {
            Route::Table(vec![Reason::no_static()])
        } else {
            Route::Direct(links)
        }
    }
}
