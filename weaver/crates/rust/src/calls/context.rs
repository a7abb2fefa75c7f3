//! Finding, at one call, each thing that a piece of advice asks for.
//!
//! The variables of a call are its receiver, at position 0, and then its arguments.

use super::Call;
use super::shadows::Shadow;
use super::signature::Passing;
use crate::aspects::{Advice, Parameter, Role, plain};
use crate::context::{Argument, Mismatch, Variable};
use crate::retreat::{Concession, REFUSAL, Retreat};
use weave_base::Time;
use weave_base::diagnostic::wording::count;
use weave_plan::{AdviceId, Reason};

pub const RECEIVER: Variable = Variable { parameter: 0, index: 0 };

/// The first hides the arguments, the second a borrowed receiver, and the third the result.
pub const HIDINGS: usize = 3;

impl Call {
    pub fn arguments(&self, id: AdviceId, advice: &Advice) -> Result<Vec<Argument>, Mismatch> {
        let mut taken = 0;
        let each = advice.parameters.iter().enumerate();
        let each =
            each.map(|(position, own)| self.argument((id, advice), (position, own), &mut taken));
        let mut arguments: Vec<Argument> = each.collect::<Result<_, _>>()?;
        self.rights.restrict(advice, &mut arguments)?;
        match self.hindrance(id, advice) {
            Some(text) => Err(Mismatch::near(Reason::new(text))),
            None => Ok(arguments),
        }
    }

    pub(super) fn shadow(&self) -> &Shadow {
        self.shadow.as_ref().expect("a call with no obstacle has a text")
    }

    /// Whether it is written as `Vec::push(&mut list, 1)` is, with the receiver among the arguments.
    pub(super) fn lists_its_receiver(&self) -> bool {
        let Shadow { dot, arguments, .. } = self.shadow();
        dot.is_none() && !arguments.is_empty() && self.signature.is_some_and(|own| own.is_method)
    }

    pub(super) fn has_receiver(&self) -> bool {
        self.shadow().dot.is_some() || self.lists_its_receiver()
    }

    /// Without the receiver.
    pub(super) fn arity(&self) -> usize {
        self.shadow().arguments.len() - usize::from(self.lists_its_receiver())
    }

    /// Whether the join point lasts until the callee's future is done.
    pub(super) fn is_awaited(&self) -> bool {
        self.shadow().awaiting.is_some() && !self.signature.is_some_and(|own| own.hands_on)
    }

    /// `taken` counts the arguments that earlier parameters have got.
    fn argument(
        &self,
        (id, advice): (AdviceId, &Advice),
        (position, wanted): (usize, &Parameter),
        taken: &mut usize,
    ) -> Result<Argument, Mismatch> {
        let missing = |text: String| Err(Mismatch::near(Reason::at(text, wanted.span)));
        let variable = match &wanted.role {
            Role::Site => return Ok(Argument::Site),
            Role::Proceed(_) => return Ok(Argument::Proceed),
            Role::Arguments => return Ok(Argument::AllShown(self.shown(id))),
            Role::Computed => return Ok(Argument::Computed(position, self.shown(id))),
            Role::Result | Role::Shown(None) => None,
            Role::Argument(name) | Role::Shown(Some(name)) if plain(name) == "this" => {
                match self.has_receiver() {
                    true => Some(RECEIVER),
                    false => return missing("the call has no receiver".into()),
                }
            }
            _ if *taken == self.arity() => {
                return missing(format!(
                    "it asks for more than the call's {}",
                    count(*taken, "argument")
                ));
            }
            _ => {
                *taken += 1;
                Some(Variable { parameter: *taken, index: 0 })
            }
        };
        let is_mutable = matches!(wanted.ty.referent(), Some((true, _)));
        let receiver = (variable == Some(RECEIVER)).then(|| self.receiver());
        match variable {
            _ if matches!(wanted.role, Role::Shown(_)) => {
                Ok(Argument::Shown(variable, self.is_visible(variable, id)))
            }
            Some(own) if advice.time == Time::Around => Ok(Argument::Value(own)),
            _ if is_mutable && receiver == Some(Passing::Shared) => {
                missing("the callee takes `&self`, so `this` cannot be `&mut`".into())
            }
            _ => {
                let is_reborrow = receiver.is_some_and(|own| own != Passing::Owned);
                Ok(Argument::Borrow { variable, is_mutable, is_reborrow })
            }
        }
    }

    fn shown(&self, id: AdviceId) -> Vec<(Variable, bool)> {
        let positions = usize::from(!self.has_receiver())..=self.arity();
        let variables = positions.map(|parameter| Variable { parameter, index: 0 });
        let stays = |own: Variable| own.parameter > self.arity() - self.staying();
        variables.map(|own| (own, !stays(own) && self.is_visible(Some(own), id))).collect()
    }

    /// How many of its last arguments can stay in the call itself: a closure literal, which takes its
    /// parameters' types from the callee only there, and those after it if they are inert.
    pub(super) fn staying(&self) -> usize {
        let last = self.shadow().arguments.iter().rev().take(self.arity());
        let last = Vec::from_iter(last.take_while(|own| own.is_inert));
        last.iter().rposition(|own| own.closure_head.is_some()).map_or(0, |first| first + 1)
    }

    /// How often `rustc` has refused to let this advice see something.
    pub(super) fn hidden_from(&self, id: AdviceId) -> usize {
        let is_its = |own: &&Retreat| {
            own.concession == Concession::Showing && own.advice == Some(id.index())
        };
        self.retreats.iter().filter(is_its).count()
    }

    /// After the call, an argument may be gone, and then a receiver may be lent to the result. And a type
    /// that is inferred only later is taken for `Debug`, which it may not be.
    fn is_visible(&self, variable: Option<Variable>, id: AdviceId) -> bool {
        let is_borrowed = variable == Some(RECEIVER) && self.receiver() != Passing::Owned;
        self.hidden_from(id) < variable.map_or(HIDINGS, |_| 1 + usize::from(is_borrowed))
    }

    fn hindrance(&self, id: AdviceId, advice: &Advice) -> Option<String> {
        let text = match advice.time {
            Time::Around if advice.is_async && !self.is_awaited() => {
                "`async` advice matches only a call that is awaited at once"
            }
            Time::Before if advice.is_held && self.is_awaited() => {
                "`during` advice does not match a call that is awaited, as its guard would be held while that waits"
            }
            Time::Around if self.passes_caller_on => {
                "a closure around a call in a `#[track_caller]` function would lose its caller"
            }
            _ => {
                let mut refusals =
                    self.retreats.iter().filter(|own| own.concession == Concession::Everything);
                let refusal =
                    refusals.find(|own| own.advice.is_none_or(|own| own == id.index()))?;
                return Some(format!("{REFUSAL} it here: {}", refusal.cause));
            }
        };
        Some(text.into())
    }
}
