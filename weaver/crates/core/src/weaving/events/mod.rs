//! Handlers that objects bring with them when they are registered, as Ptolemy has them.
//!
//! [`registration`] finds which objects can be registered at each event, and [`routes`] gives the
//! event direct calls or a table. [`state`] writes the code that registers, [`announcing`] the code
//! that runs a chain, and [`loops`] and [`recursion`] quicker forms of that for tables.
//! [`context`] finds the
//! arguments of a handler, and [`flow`] keeps what `cflow` needs.

mod announcing;
mod context;
mod flow;
mod lints;
mod loops;
mod recursion;
mod registration;
mod routes;
mod state;

use super::dispatch::Receivers;
use super::matching::Matches;
use super::mechanism::{Form, Frame, Mechanism};
use super::output::Output;
use super::schedule::{Schedule, Trigger};
use super::{Expr, Program};
use crate::ir::{AdviceId, Aspects, Classes, SignatureId, Unit, Unwoven};
use announcing::Announcer;
use flow::Flows;
use loops::Runner;
use registration::Timeline;
use routes::{Link, Routes};
use state::State;
use std::collections::HashMap;
use weave_base::diagnostic::Diagnostic;
use weave_plan::{Reason, SiteId};

pub struct Events<'a> {
    unit: &'a Unit,
    receivers: &'a Receivers<'a>,
    routes: Routes<'a>,
    state: State,
    flows: Flows<'a>,
    /// By event type and route. A route through the table has no links.
    announcers: HashMap<(SignatureId, Option<Vec<Link>>), Announcer>,
    /// The functions that run a table, and that may be able to do so in loops.
    runners: Vec<Runner>,
}

/// The methods that can handle an event, whatever is registered.
pub fn triggers(
    event: SignatureId,
    aspects: &Aspects,
    matches: &Matches<'_>,
    receivers: &Receivers<'_>,
) -> Vec<Trigger> {
    matches
        .advice(event)
        .filter_map(|advice| aspects.advice[advice].handler())
        .flat_map(|(class, method)| receivers.definitions(&receivers.within(class), method))
        .map(|function| Trigger { function, deployment: None })
        .collect()
}

impl<'a> Events<'a> {
    pub fn new(
        schedule: &Schedule<'_>,
        receivers: &'a Receivers<'a>,
        no_static: bool,
        out: &mut Output<'a>,
    ) -> Self {
        let (unit, matches) = (out.unit, out.matches);
        let routes = Routes::new(unit, matches, Timeline::new(schedule, receivers), no_static);
        Events {
            unit,
            receivers,
            state: State::new(unit, &routes, &mut out.globals),
            flows: Flows::new(unit, matches, &routes, &mut out.dynamics),
            routes,
            announcers: HashMap::new(),
            runners: Vec::new(),
        }
    }
}

impl Mechanism for Events<'_> {
    fn rewrite(&mut self, mut form: Form<'_>, frame: &mut Frame, out: &mut Output<'_>) -> Expr {
        let (last, span) = (form.pop(), form.span);
        match form.kind {
            Unwoven::Region { signature, .. } => {
                self.event(*signature, form.children, last, span, frame, out)
            }
            Unwoven::Register(_) => self.register(last, span, frame),
            Unwoven::Unregister(_) => self.unregister(last, span, frame),
            _ => unreachable!("the form has to do with an event"),
        }
    }

    fn warnings(&self, out: &Output<'_>) -> Vec<Diagnostic> {
        lints::check(self.unit, out.matches, &self.routes)
    }

    fn not_deployed(&self, _: SiteId, advice: AdviceId, _: &Output<'_>) -> Vec<Reason> {
        let (class, _) = self.unit.aspects.advice[advice].handler().expect("it is a binding");
        let Classes { hierarchy, classes, .. } = &self.unit.program.classes;
        let mut all = self.routes.timeline.registrations.iter().map(|each| &each.objects);
        vec![match all.find(|objects| objects.within(class, hierarchy).next().is_some()) {
            Some(objects) => Reason::at("the event comes before the registration", objects.span),
            None => Reason::at(
                format!("no `{}` is ever registered", classes[class].name),
                classes[class].span,
            ),
        }]
    }

    fn finish(&mut self, program: &mut Program) {
        program.tables = std::mem::take(&mut self.state.declarations);
        loops::replace_recursion(&self.runners, program);
    }
}
