//! Where a handler's guard and arguments get their values, as an event is announced.

use crate::ir::{Atom, Pointcut, PointcutKind, Signature, Type};
use crate::weaving::Expr;
use crate::weaving::guard::{self, Guard, Question};
use crate::weaving::matching::{FlowId, Matches};
use std::collections::{BTreeMap, BTreeSet};
use weave_base::source::Span;

/// Something that an announcement reads as it begins.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Input {
    /// One of the event's own context variables, by its position.
    Context(usize),
    /// Whether a flow is under way, or else one name of its context.
    Flow(FlowId, Option<String>),
}

pub type Inputs = BTreeSet<Input>;

/// The value of each input, as of the announcement.
pub struct Snapshot(pub BTreeMap<Input, Atom>);

/// Where the value of an exposed name is found.
pub enum Origin {
    Input(Input),
    Choice(Guard, Box<Origin>, Box<Origin>),
}

impl Origin {
    /// Where `name` comes from, given that `pointcut` matches the event and exposes the name.
    pub fn of(name: &str, pointcut: &Pointcut, event: &Signature, matches: &Matches<'_>) -> Self {
        let of = |part| Origin::of(name, part, event, matches);
        match &pointcut.kind {
            PointcutKind::Within(inner) => Origin::within(name, inner, event, matches),
            PointcutKind::All(parts) => {
                let last = parts.iter().rfind(|part| part.exposes.contains_key(name));
                of(last.expect("some part exposes the name"))
            }
            PointcutKind::Any(parts) => {
                let mut live = parts
                    .iter()
                    .map(|part| (part, matches.guard(part, event)))
                    .filter(|(_, guard)| guard.can_be(true));
                let first = of(live.next().expect("some alternative can match").0);
                live.fold(first, |earlier, (part, guard)| {
                    Origin::choice(guard, || of(part), || earlier)
                })
            }
            _ => {
                let position = event.context.iter().position(|variable| variable.name == name);
                let position = position.expect("the event has the context of its supertypes");
                Origin::Input(Input::Context(position))
            }
        }
    }

    /// Where `name` comes from, given that `cflow(inner)` matches the event.
    pub fn within(name: &str, inner: &Pointcut, event: &Signature, matches: &Matches<'_>) -> Self {
        let own = || Origin::of(name, inner, event, matches);
        let outer = || Origin::Input(Input::Flow(matches.flow_at[&inner.span], Some(name.into())));
        Origin::choice(matches.guard(inner, event), own, outer)
    }

    /// Neither side is worked out unless it can be chosen, as its name may not exist.
    fn choice(guard: Guard, then: impl FnOnce() -> Self, otherwise: impl FnOnce() -> Self) -> Self {
        match (guard.can_be(true), guard.can_be(false)) {
            (true, true) => Origin::Choice(guard, then().into(), otherwise().into()),
            (true, false) => then(),
            (false, _) => otherwise(),
        }
    }

    pub fn inputs(&self) -> Inputs {
        match self {
            Origin::Input(input) => [input.clone()].into(),
            Origin::Choice(guard, then, otherwise) => inputs_of(guard)
                .into_iter()
                .chain(then.inputs())
                .chain(otherwise.inputs())
                .collect(),
        }
    }
}

impl Snapshot {
    pub fn condition(&self, guard: &Guard, span: Span) -> Expr {
        guard::condition(guard, span, &mut |question| self.0[&input_for(question)].at(span))
    }

    pub fn value(&self, origin: &Origin, ty: &Type, span: Span) -> Expr {
        match origin {
            Origin::Input(input) => self.0[input].at(span).converted(ty),
            Origin::Choice(guard, then, otherwise) => Expr::choose(
                self.condition(guard, span),
                self.value(then, ty, span),
                self.value(otherwise, ty, span),
            ),
        }
    }
}

pub fn inputs_of(guard: &Guard) -> Inputs {
    guard.questions().into_iter().map(input_for).collect()
}

fn input_for(question: Question) -> Input {
    match question {
        Question::InFlow { flow, .. } => Input::Flow(flow, None),
        Question::Test { .. } => unreachable!("no language has both events and tests"),
    }
}
