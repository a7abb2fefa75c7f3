//! Giving way where `rustc` refuses a woven call.
//!
//! weave knows no type at a call. So a refusal is how it learns that advice asks for another type than an
//! argument has, or that the receiver must be evaluated in another form.

use super::context::HIDINGS;
use super::{Call, FoundCall};
use crate::aspects::{Advice, Parameter, Role};
use crate::complaint::{Complaint, Mark};
use crate::names::gate;
use crate::package::Package;
use crate::retreat::{Concession, Retreat};
use crate::spelling::spell;
use weave_base::Time;
use weave_base::source::Span;
use weave_plan::AdviceId;

/// The codes of `rustc` for what is moved, borrowed or does not live long enough. Some of those have none.
const BORROW_ERRORS: &str = "rustc E0373 E0382 E0499 E0502 E0503 E0505 E0506 E0507 E0508 E0509 E0515 E0521 E0596 E0597 E0716";

const UNKNOWN_TYPE: &str = "E0282";

impl Call {
    /// The forms that have been refused since advice was last left out.
    pub(super) fn reshapings(&self) -> Vec<&Retreat> {
        let mut stretches = self.retreats.rsplit(|own| own.concession == Concession::Everything);
        let last = stretches.next().unwrap_or_default().iter();
        last.filter(|own| own.concession == Concession::Reshaping)
            .take(self.attempts().len() - 1)
            .collect()
    }
}

impl Package {
    /// What to give up, if the error points into a woven call and is not rather its function's.
    pub(crate) fn retreat_from_a_call(&self, error: &Complaint<'_>) -> Option<Retreat> {
        let in_the_crate = error.marks.iter().filter(|own| !self.is_aspect_file(own.copy.file));
        let (ours, users): (Vec<_>, Vec<_>) = in_the_crate.partition(|own| own.touches_our_text());
        let is_in_a_wrapper = ours.iter().any(|mark| self.call_around(mark).is_none());
        if is_in_a_wrapper && is_about_borrowing(error) {
            return None;
        }
        // A type that was known before is lost by the call which the closure is given to.
        if error.code == UNKNOWN_TYPE
            && let Some(outer) = self.call_with_a_closure_around(&error.marks[0])
        {
            return Some(self.retreat_at(outer, error, None));
        }
        let mut marks = ours.into_iter().chain(users.into_iter().filter(|_| !is_in_a_wrapper));
        marks.find_map(|mark| Some(self.retreat_at(self.call_around(mark)?, error, Some(mark))))
    }

    /// What to give up at all the woven calls of the function that the error points into.
    pub(crate) fn retreats_from_calls_near(&self, error: &Complaint<'_>) -> Vec<Retreat> {
        let calls = error.marks.iter().find_map(|mark| {
            let function = self.functions.iter().find(|own| own.body.contains(mark.extent()))?;
            let is_inside = |own: &FoundCall| own.is_woven && function.body.contains(own.whole);
            let all = (0..self.calls.len()).filter(|&own| is_inside(&self.calls[own]));
            Some(Vec::from_iter(all)).filter(|all| !all.is_empty())
        });
        calls.into_iter().flatten().map(|call| self.retreat_at(call, error, None)).collect()
    }

    /// The innermost woven call that has a mark in one of its closure literals, or after that.
    fn call_with_a_closure_around(&self, mark: &Mark<'_>) -> Option<usize> {
        let extent = mark.extent();
        let is_around = |own: &FoundCall| {
            let closure =
                || own.call.shadow().arguments.iter().find(|own| own.closure_head.is_some());
            own.is_woven
                && own.whole.contains(extent)
                && closure().is_some_and(|own| own.after < extent.range().start)
        };
        let all = (0..self.calls.len()).filter(|&own| is_around(&self.calls[own]));
        all.min_by_key(|&own| self.calls[own].whole.range().len())
    }

    /// The innermost woven call that has a mark.
    fn call_around(&self, mark: &Mark<'_>) -> Option<usize> {
        let extent = mark.extent();
        // A receiver may be a woven call too, but the `&` or the bracket in front of it is not its own.
        let is_receiver = |whole: Span| whole == extent && mark.written().starts_with(['&', '(']);
        let is_around =
            |own: &FoundCall| own.is_woven && own.whole.contains(extent) && !is_receiver(own.whole);
        let all = (0..self.calls.len()).filter(|&own| is_around(&self.calls[own]));
        all.min_by_key(|&own| self.calls[own].whole.range().len())
    }

    fn retreat_at(&self, index: usize, error: &Complaint<'_>, mark: Option<&Mark<'_>>) -> Retreat {
        let FoundCall { call, fingerprint, .. } = &self.calls[index];
        let chain = &self.plan.sites[self.functions.len() + index].chain;
        let (advice, reshapings) = (&self.aspects.advice, call.reshapings());
        let is_borrowing = is_about_borrowing(error);
        let culprit = mark.and_then(|mark| self.advice_at(mark, chain));
        let culprit = culprit.filter(|&own| !is_borrowing || advice[own].time == Time::After);
        let shows =
            |own: &Parameter| matches!(own.role, Role::Arguments | Role::Computed | Role::Shown(_));
        let can_hide = |own: AdviceId| {
            (is_borrowing || error.message.contains("`Debug`"))
                && advice[own].parameters.iter().any(shows)
                && call.hidden_from(own) < HIDINGS
        };
        let mut cause = error.cause();
        let (concession, concerned) = match culprit {
            Some(own) if can_hide(own) => (Concession::Showing, Some(own)),
            Some(own) => (Concession::Everything, Some(own)),
            None if reshapings.len() + 1 < call.attempts().len() => (Concession::Reshaping, None),
            None => {
                // A receiver's later forms were less likely, and so is what was said of them.
                let first = reshapings.first().filter(|_| call.shadow().dot.is_some());
                cause = first.map_or(cause, |own| own.cause.clone());
                (
                    Concession::Everything,
                    chain.iter().copied().max_by_key(|&own| demands(&advice[own])),
                )
            }
        };
        Retreat { site: *fingerprint, concession, advice: concerned.map(AdviceId::index), cause }
    }

    /// The advice in whose call a mark is.
    fn advice_at(&self, mark: &Mark<'_>, chain: &[AdviceId]) -> Option<AdviceId> {
        let before = mark.copy.edited.new_before(mark.range.start)?;
        let distance = |id: AdviceId| {
            let (advice, span) = (&self.aspects.advice[id], proc_macro2::Span::call_site());
            let names = [
                self.names.advice(advice, |own| own, span),
                self.names.advice(advice, |own| gate(&own), span),
            ];
            names.map(|own| spell(own) + "(").iter().find_map(|name| {
                if mark.copy.text()[mark.range.start..].starts_with(name) {
                    return Some(0);
                }
                let between = &before[before.rfind(name)?..];
                (advice.time == Time::Around || !between.contains(';')).then_some(between.len())
            })
        };
        chain.iter().filter_map(|&id| Some((distance(id)?, id))).min().map(|(_, id)| id)
    }
}

fn is_about_borrowing(error: &Complaint<'_>) -> bool {
    BORROW_ERRORS.split_whitespace().any(|own| own == error.code)
}

/// Ranks advice by how likely it is to be what `rustc` refuses.
fn demands(advice: &Advice) -> (bool, bool, bool) {
    let repeats = advice.proceed().is_some_and(|own| own.is_repeatable);
    let names =
        advice.parameters.iter().any(|own| !matches!(own.role, Role::Site | Role::Proceed(_)));
    (repeats, names, advice.time == Time::Around)
}
