//! Deciding which advice runs at a join point, and with what.

use super::aspects::{Aspects, FlowId};
use super::calls::Call;
use super::context::{Argument, Binder, Mismatch, Variable};
use super::facts::{Exposure, Facts, Input, InputForm, Surroundings};
use super::pattern::Fit;
use super::pointcut::{Pointcut, PointcutKind};
use super::proceed::Form;
use super::protection::Seal;
use super::retreat::{Concession, REFUSAL};
use weave_base::Time;
use weave_base::source::Span;
use weave_plan::{AdviceId, Connective, Reason, fits};

pub type Guard = weave_plan::Guard<Question>;

/// What a pointcut leaves open at a join point, with the place of the part that asks it.
#[derive(Clone, Copy)]
pub enum Question {
    /// Whether this `cflow` is under way.
    InFlow(FlowId, Span),
    /// Whether the module fits a pattern. A macro cannot see its module, so it is an error if this
    /// does not drop out of the guard.
    InModule(Span),
    /// Whether the function is called from outside its sealed module.
    FromOutside(Seal),
}

impl weave_plan::Question for Question {
    fn can_fail(self) -> bool {
        false
    }

    fn reason(self) -> Reason {
        match self {
            Question::InFlow(_, span) => Reason::in_flow(span),
            Question::InModule(span) => Reason::at("the function's module is not known", span),
            Question::FromOutside(seal) => {
                Reason::at("its module is sealed, so only a call from outside it counts", seal.span)
            }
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
    /// The number of the sealed module that takes control here, or 0 if none may keep it.
    pub custody: Option<u64>,
}

pub struct Link {
    pub advice: AdviceId,
    pub guard: Guard,
    pub arguments: Vec<Argument>,
}

impl Link {
    pub fn needs_site(&self) -> bool {
        self.arguments.iter().any(|own| matches!(own, Argument::Site | Argument::Computed(..)))
    }

    /// The variables that `around` advice takes, and gives to its `proceed`.
    pub fn handed_on(&self) -> Vec<Variable> {
        let handed_on =
            |own: &Argument| if let Argument::Value(own) = *own { Some(own) } else { None };
        self.arguments.iter().filter_map(handed_on).collect()
    }
}

/// Holds pointcuts against the execution of a function, or against a call that stands in it.
#[derive(Clone, Copy)]
pub struct Matcher<'a> {
    pub around: &'a Surroundings<'a>,
    pub function: &'a Facts,
    pub call: Option<&'a Call>,
}

impl Chain {
    pub fn of(matcher: Matcher<'_>, is_wanted: impl Fn(AdviceId) -> bool) -> Chain {
        let aspects = matcher.around.aspects;
        let mut chain = Chain::default();
        for (id, advice) in aspects.advice.iter_enumerated().filter(|(id, _)| is_wanted(*id)) {
            for flow in advice.flows() {
                let is_new = chain.entered.iter().all(|(own, _)| *own != flow);
                let Some(entry) = aspects.flows[flow].entry.as_ref().filter(|_| is_new) else {
                    continue;
                };
                let refused =
                    || matcher.is_given_up().then(|| Reason::new(format!("{REFUSAL} it")));
                match (matcher.test(entry), matcher.obstacle().or_else(refused)) {
                    (Guard::Known(false), _) => {}
                    (_, Some(Reason { text, cause, .. })) => {
                        let text = format!("no `cflow` can begin here: {text}");
                        chain.skipped.push((id, Reason::at(text, cause.unwrap_or(entry.span))))
                    }
                    (guard, None) => chain.entered.push((flow, guard)),
                }
            }
            let guard = matcher.test(&advice.pointcut);
            match guard.can_be(true).then(|| matcher.arguments(id)) {
                Some(Ok(arguments)) => chain.links.push(Link { advice: id, guard, arguments }),
                Some(Err(Mismatch { reason, is_near_miss: true })) => {
                    chain.skipped.push((id, reason))
                }
                _ => {}
            }
        }
        let applied = Vec::from_iter(chain.links.iter().map(|link| link.advice));
        let applies = |twin| applied.contains(&twin);
        // A call that is awaited would take both twins, and the `async` one says more.
        chain.links.retain(|link| {
            let advice = &aspects.advice[link.advice];
            advice.is_async || !aspects.has_a_twin_that(advice, applies)
        });
        chain.skipped.retain(|(id, _)| !aspects.has_a_twin_that(&aspects.advice[*id], applies));
        let rank = |time| {
            [Time::Around, Time::Before, Time::After, Time::OnPanic]
                .iter()
                .position(|own| *own == time)
        };
        chain.links.sort_by_key(|link| rank(aspects.advice[link.advice].time));
        chain.undecided = chain.questions().into_iter().find_map(|question| match question {
            Question::InModule(span) => Some(span),
            _ => None,
        });
        chain
    }

    fn questions(&self) -> Vec<Question> {
        let of_flows = self.entered.iter().map(|(_, guard)| guard);
        let guards = of_flows.chain(self.links.iter().map(|link| &link.guard));
        guards.flat_map(Guard::questions).collect()
    }

    /// The seal that it must be told whether the call comes from outside of.
    pub fn tested_seal(&self) -> Option<Seal> {
        self.questions().into_iter().find_map(|question| match question {
            Question::FromOutside(seal) => Some(seal),
            _ => None,
        })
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
        self.links.is_empty() && self.entered.is_empty() && self.custody.is_none()
    }
}

/// Whether a pointcut may lead advice to the function that needs its body in a closure or a block.
pub fn may_enclose(function: &Facts, around: &Surroundings<'_>) -> bool {
    let matcher = Matcher { around, function, call: None };
    around.aspects.advice.iter().any(|advice| {
        matches!(advice.time, Time::Around | Time::After)
            && matcher.guard(&advice.pointcut).can_be(true)
    })
}

impl Matcher<'_> {
    /// Why this advice is not in the chain, and whether its pointcut does lead there.
    pub fn absence(&self, id: AdviceId) -> (Option<Reason>, bool) {
        let pointcut = &self.around.aspects.advice[id].pointcut;
        match self.matches(pointcut) {
            true => (self.arguments(id).err().map(|mismatch| mismatch.reason), true),
            false if self.call.is_some() && !pointcut.is_about_calls() => {
                (Some(Reason::at("the pointcut has no `call`", pointcut.span)), false)
            }
            false => (Some(self.why_not(pointcut)), false),
        }
    }

    /// Whether a whole pointcut can match, whatever protects the join point.
    pub fn matches(&self, pointcut: &Pointcut) -> bool {
        (self.call.is_none() || pointcut.is_about_calls()) && self.guard(pointcut).can_be(true)
    }

    /// What a whole pointcut leaves to be tested.
    fn test(&self, pointcut: &Pointcut) -> Guard {
        match (self.call, self.function.exposure) {
            (Some(_), _) if !pointcut.is_about_calls() => Guard::Known(false),
            (None, Exposure::FromOutside(seal)) => {
                let is_outside = Guard::Ask(Question::FromOutside(seal));
                Guard::join(Connective::And, [is_outside, self.guard(pointcut)])
            }
            _ => self.guard(pointcut),
        }
    }

    /// Why no advice can apply.
    fn obstacle(&self) -> Option<Reason> {
        let (exposure, obstacle, what) = match self.call {
            Some(call) => (call.exposure, call.obstacle.as_deref(), "this call is made by"),
            None => (self.function.exposure, self.function.obstacle, "this function is private to"),
        };
        match exposure {
            Exposure::Never(seal) => Some(Reason::at(format!("{what} a sealed module"), seal.span)),
            _ => obstacle.map(Reason::new),
        }
    }

    fn is_given_up(&self) -> bool {
        let retreats = self.call.map_or(&self.function.retreats, |call| &call.retreats);
        retreats.iter().any(|own| own.concession == Concession::Everything && own.advice.is_none())
    }

    fn guard(&self, pointcut: &Pointcut) -> Guard {
        let span = pointcut.span;
        let fitting = |fit| match fit {
            Fit::DependsOnModule => Guard::Ask(Question::InModule(span)),
            fit => Guard::Known(fit == Fit::Yes),
        };
        match &pointcut.kind {
            PointcutKind::Execution(_) if self.call.is_some() => Guard::Known(false),
            PointcutKind::Execution(pattern) => fitting(pattern.fit(&self.function.identity)),
            PointcutKind::Call(_, id) => {
                Guard::Known(self.call.is_some_and(|call| call.callee.patterns.contains(id)))
            }
            PointcutKind::Within(pattern) => {
                let around = self.function.enclosing.iter().map(|own| pattern.fit(own));
                fitting(around.fold(pattern.fit(&self.function.identity), Fit::max))
            }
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
            // A join point is in its own control flow.
            PointcutKind::Flow(Some(entry), _)
                if self.matches(entry) && !self.guard(entry).can_be(false) =>
            {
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
            PointcutKind::Execution(_) if self.call.is_some() => "this is a call".into(),
            PointcutKind::Execution(_) | PointcutKind::Within(_) => {
                format!("`{}` does not fit the pattern", self.function.identity.written())
            }
            PointcutKind::Call(..) => match self.call {
                Some(call) => format!("`{}` does not fit the pattern", call.callee.path()),
                None => "this is an execution".into(),
            },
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

    fn arguments(&self, id: AdviceId) -> Result<Vec<Argument>, Mismatch> {
        let advice = &self.around.aspects.advice[id];
        if let Some(obstacle) = self.obstacle() {
            return Err(Mismatch::near(obstacle));
        }
        if let Some(call) = self.call {
            return call.arguments(id, advice);
        }
        let binder = Binder { around: self.around, function: self.function, advice };
        let mut arguments = binder.arguments()?;
        self.function.rights.restrict(advice, &mut arguments)?;
        match self.hindrance(&binder, &arguments) {
            Some(text) => Err(Mismatch::near(Reason::new(text))),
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
