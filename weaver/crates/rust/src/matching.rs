//! Deciding which advice runs at a function, and with what.

use super::aspects::{Advice, Aspects, FlowId};
use super::context::{Argument, Binder, Mismatch};
use super::facts::{Facts, Input, InputForm, Surroundings};
use super::pattern::Fit;
use super::pointcut::{Pointcut, PointcutKind};
use super::proceed::Form;
use super::retreat::{Concession, REFUSAL};
use weave_base::Time;
use weave_base::source::Span;
use weave_plan::{AdviceId, Connective, Reason, fits};

pub type Guard = weave_plan::Guard<Question>;

/// What a pointcut leaves open at a function, with the place of the part that asks it.
#[derive(Clone, Copy)]
pub enum Question {
    /// Whether this `cflow` is under way.
    InFlow(FlowId, Span),
    /// Whether the module fits a pattern. A macro cannot see its module, so it is an error if this
    /// does not drop out of the guard.
    InModule(Span),
}

impl weave_plan::Question for Question {
    fn can_fail(self) -> bool {
        false
    }

    fn reason(self) -> Reason {
        match self {
            Question::InFlow(_, span) => Reason::in_flow(span),
            Question::InModule(span) => Reason::at("the function's module is not known", span),
        }
    }
}

#[derive(Default)]
pub struct Chain {
    /// The control flows that begin here.
    pub entered: Vec<(FlowId, Guard)>,
    /// In running order: `around`, outermost first; `before`; `after`; `on_panic`.
    pub links: Vec<Link>,
    /// The advice that a pointcut leads here, but that is left out or nearly fits.
    pub skipped: Vec<(AdviceId, Reason)>,
    /// A part of a pointcut that cannot be decided without the module's path.
    pub undecided: Option<Span>,
}

pub struct Link {
    pub advice: AdviceId,
    pub guard: Guard,
    pub arguments: Vec<Argument>,
}

struct Matcher<'a> {
    around: &'a Surroundings<'a>,
    function: &'a Facts,
}

impl Chain {
    pub fn of(
        function: &Facts,
        around: &Surroundings<'_>,
        is_wanted: impl Fn(AdviceId) -> bool,
    ) -> Chain {
        let (aspects, matcher) = (around.aspects, Matcher { around, function });
        let mut chain = Chain::default();
        for (id, advice) in aspects.advice.iter_enumerated().filter(|(id, _)| is_wanted(*id)) {
            for flow in advice.flows() {
                let is_new = chain.entered.iter().all(|(own, _)| *own != flow);
                let Some(entry) = aspects.flows[flow].entry.as_ref().filter(|_| is_new) else {
                    continue;
                };
                let refused =
                    function.has_conceded(Concession::Everything).then(|| format!("{REFUSAL} it"));
                match (matcher.guard(entry), function.obstacle.or(refused.as_deref())) {
                    (Guard::Known(false), _) => {}
                    (_, Some(obstacle)) => chain.skipped.push((
                        id,
                        Reason::at(format!("no `cflow` can begin here: {obstacle}"), entry.span),
                    )),
                    (guard, None) => chain.entered.push((flow, guard)),
                }
            }
            let guard = matcher.guard(&advice.pointcut);
            match guard.can_be(true).then(|| matcher.arguments(advice)) {
                Some(Ok(arguments)) => chain.links.push(Link { advice: id, guard, arguments }),
                Some(Err(Mismatch { reason, is_near_miss: true })) => {
                    chain.skipped.push((id, reason))
                }
                _ => {}
            }
        }
        let applies = |twin| chain.links.iter().any(|link| link.advice == twin);
        chain.skipped.retain(|(id, _)| !aspects.has_a_twin_that(&aspects.advice[*id], applies));
        let rank = |time| {
            [Time::Around, Time::Before, Time::After, Time::OnPanic]
                .iter()
                .position(|own| *own == time)
        };
        chain.links.sort_by_key(|link| rank(aspects.advice[link.advice].time));
        let guards = chain
            .entered
            .iter()
            .map(|(_, guard)| guard)
            .chain(chain.links.iter().map(|link| &link.guard));
        chain.undecided = guards.flat_map(Guard::questions).find_map(|question| match question {
            Question::InModule(span) => Some(span),
            Question::InFlow(..) => None,
        });
        chain
    }

    /// The links whose advice runs at this time.
    pub fn at<'a>(
        &'a self,
        time: Time,
        aspects: &'a Aspects,
    ) -> impl DoubleEndedIterator<Item = &'a Link> {
        self.links.iter().filter(move |link| aspects.advice[link.advice].time == time)
    }

    pub fn is_empty(&self) -> bool {
        self.links.is_empty() && self.entered.is_empty()
    }
}

/// Whether a pointcut may lead advice to the function that needs its body in a closure or a block.
pub fn may_enclose(function: &Facts, around: &Surroundings<'_>) -> bool {
    let matcher = Matcher { around, function };
    around.aspects.advice.iter().any(|advice| {
        matches!(advice.time, Time::Around | Time::After)
            && matcher.guard(&advice.pointcut).can_be(true)
    })
}

/// Why this advice is not in the function's chain, and whether its pointcut does lead there.
pub fn absence(
    function: &Facts,
    around: &Surroundings<'_>,
    advice: &Advice,
) -> (Option<Reason>, bool) {
    let matcher = Matcher { around, function };
    match matcher.guard(&advice.pointcut).can_be(true) {
        true => (matcher.arguments(advice).err().map(|mismatch| mismatch.reason), true),
        false => (Some(matcher.why_not(&advice.pointcut)), false),
    }
}

impl Matcher<'_> {
    fn guard(&self, pointcut: &Pointcut) -> Guard {
        let span = pointcut.span;
        match &pointcut.kind {
            PointcutKind::Execution(pattern) => match pattern.fit(&self.function.identity) {
                Fit::DependsOnModule => Guard::Ask(Question::InModule(span)),
                fit => Guard::Known(fit == Fit::Yes),
            },
            PointcutKind::Attribute(pattern) => {
                let squeezed = |text: &str| text.replace(' ', "");
                let mut spellings = self.function.attributes.iter().flat_map(|[path, whole]| {
                    [&**path, path.rsplit("::").next().unwrap_or(path), whole]
                });
                Guard::Known(
                    spellings.any(|spelling| fits(&squeezed(pattern), &squeezed(spelling))),
                )
            }
            PointcutKind::Public => Guard::Known(self.function.is_public),
            PointcutKind::Async => Guard::Known(self.function.is_async),
            // A function is in its own control flow.
            PointcutKind::Flow(Some(entry), _) if !self.guard(entry).can_be(false) => {
                Guard::Known(true)
            }
            PointcutKind::Flow(_, flow) => Guard::Ask(Question::InFlow(*flow, span)),
            PointcutKind::Named(_) => unreachable!("names are expanded as aspects are read"),
            PointcutKind::Not(inner) => !self.guard(inner),
            PointcutKind::Join(connective, parts) => {
                Guard::join(*connective, parts.iter().map(|part| self.guard(part)))
            }
        }
    }

    fn why_not(&self, pointcut: &Pointcut) -> Reason {
        let text = match &pointcut.kind {
            PointcutKind::Execution(_) => {
                format!("`{}` does not fit the pattern", self.function.identity.written())
            }
            PointcutKind::Attribute(_) => "it has no such attribute".into(),
            PointcutKind::Public => "it is not `pub`".into(),
            PointcutKind::Async => "it is not `async`".into(),
            PointcutKind::Join(Connective::And, parts)
                if let Some(part) = parts.iter().find(|part| !self.guard(part).can_be(true)) =>
            {
                return self.why_not(part);
            }
            PointcutKind::Join(..) => "none of the alternatives matches".into(),
            _ => "the pointcut rules it out".into(),
        };
        Reason::at(text, pointcut.span)
    }

    fn arguments(&self, advice: &Advice) -> Result<Vec<Argument>, Mismatch> {
        if let Some(obstacle) = self.function.obstacle {
            return Err(Mismatch { reason: Reason::new(obstacle), is_near_miss: true });
        }
        let binder = Binder { around: self.around, function: self.function, advice };
        let arguments = binder.arguments()?;
        match self.hindrance(&binder, &arguments) {
            Some(text) => Err(Mismatch { reason: Reason::new(text), is_near_miss: true }),
            None => Ok(arguments),
        }
    }

    /// What keeps advice from a function that has all it names.
    fn hindrance(&self, binder: &Binder<'_>, arguments: &[Argument]) -> Option<String> {
        let Binder { function, advice, .. } = *binder;
        let repeats = advice.proceed().filter(|proceed| proceed.is_repeatable);
        let is_handed_on = |index| {
            arguments
                .iter()
                .any(|argument| matches!(argument, Argument::Value(own) if own.parameter == index))
        };
        let mut mutable =
            function.parameters.iter().enumerate().filter(|(index, Input { ty, .. })| {
                ty.has_mutable_reference() && !is_handed_on(*index)
            });
        let is_the_receiver = |own: &Argument| own.variables().iter().any(|own| own.parameter == 0);
        let text = match advice.time {
            Time::Before if advice.is_held && function.is_async => {
                "`during` advice does not match an `async fn`, as its guard would be held while that waits"
            }
            Time::Around if function.is_async && !advice.is_async => {
                "only `async` `around` advice matches an `async fn`"
            }
            Time::Around if advice.is_async && !function.is_async => {
                "`async` advice matches only an `async fn`"
            }
            Time::Around if function.tracks_caller => {
                "a closure around a `#[track_caller]` body would lose its caller"
            }
            Time::Around if !binder.admits(&advice.result, &function.result) => {
                return Some(format!(
                    "it returns `{}`, and the advice `{}`",
                    function.result, advice.result
                ));
            }
            Time::Around if repeats.is_some() && function.lends_from_mutable => {
                "its result borrows from a `&mut` parameter, so `proceed` cannot be `FnMut`"
            }
            Time::Around
                if repeats.is_some_and(|proceed| proceed.form == Form::Closure)
                    && function.is_async
                    && mutable.next().is_some() =>
            {
                "its future borrows a `&mut` parameter, so `proceed` cannot be `FnMut`; `AsyncFnMut` can"
            }
            Time::Around
                if repeats.is_some()
                    && mutable.any(|(_, Input { ty, .. })| {
                        ty.referent().is_none() && !ty.is_pinned_reference()
                    }) =>
            {
                "an argument holds a `&mut`, and so cannot be cloned for a `proceed` that is `FnMut`"
            }
            Time::Around
                if repeats.is_some() && function.echoes_self && cannot_share_self(function) =>
            {
                "a macro shows the text of its `self`, so each call of `proceed` cannot have one of its own"
            }
            _ if function.echoes_self
                && arguments.iter().any(|own| own.displaces_self(function)) =>
            {
                "a macro shows the text of its `self`, so that cannot become a variable for `this`"
            }
            Time::After if function.result.is(&["!"]) => "it never returns",
            Time::After
                if lends_its_receiver(function) && arguments.iter().any(is_the_receiver) =>
            {
                "its result borrows from `&mut self`, so `this` cannot be looked at beside it"
            }
            Time::After if function.tracks_caller && !function.has_plain_exits => {
                "its body has a `?` or a macro that may return, and a closure around a `#[track_caller]` body would lose its caller"
            }
            _ => return function.refusal(advice, arguments),
        };
        Some(text.into())
    }
}

/// Whether the result is sure to hold a `&mut` receiver, as there is no other `&mut` to borrow from.
fn lends_its_receiver(function: &Facts) -> bool {
    let mut mutable = function.parameters.iter().filter(|own| own.ty.has_mutable_reference());
    function.lends_from_mutable && mutable.all(|own| own.form == InputForm::Receiver)
}

/// Whether the calls of a repeatable `proceed` would each need a variable in place of `self`.
fn cannot_share_self(method: &Facts) -> bool {
    let receiver = &method.parameters[0].ty;
    !matches!(receiver.referent(), Some((false, _)))
        && (method.is_async || receiver.is_pinned_reference())
}
