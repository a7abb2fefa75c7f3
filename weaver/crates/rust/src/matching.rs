//! Deciding which advice runs at a function, and with what.

use super::aspects::{Advice, Aspects, FlowId, Parameter, Role, plain};
use super::facts::{Facts, Input};
use super::pattern::Fit;
use super::pointcut::{Pointcut, PointcutKind};
use super::proceed::Form;
use super::retreat::{Concession, REFUSAL};
use super::spelling::Written;
use weave_base::Time;
use weave_base::diagnostic::wording::nearest;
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
    /// In running order: `around`, outermost first; `before`; `after`.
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

#[derive(Clone, Copy)]
pub enum Argument {
    Site,
    Proceed,
    /// By its position in the function's signature.
    Value(usize),
    /// Of a parameter, or else of the result.
    Borrow {
        parameter: Option<usize>,
        is_mutable: bool,
        is_reborrow: bool,
    },
}

/// Why advice does not apply at a function that its pointcut matches.
struct Mismatch {
    reason: Reason,
    /// Whether the advice was likely meant to apply, so that reports list it unasked.
    is_near_miss: bool,
}

struct Matcher<'a> {
    aspects: &'a Aspects,
    function: &'a Facts,
}

impl Chain {
    pub fn of(function: &Facts, aspects: &Aspects, is_wanted: impl Fn(AdviceId) -> bool) -> Chain {
        let matcher = Matcher { aspects, function };
        let mut chain = Chain::default();
        for (id, advice) in aspects.advice.iter_enumerated().filter(|(id, _)| is_wanted(*id)) {
            let flows = aspects
                .flows
                .iter_enumerated()
                .filter(|(_, flow)| advice.whole.contains(flow.span));
            for (flow, entry) in flows.filter_map(|(id, flow)| Some((id, flow.entry.as_ref()?))) {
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
        let rank =
            |time| [Time::Around, Time::Before, Time::After].iter().position(|own| *own == time);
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

impl Argument {
    /// The parameter of the function that it takes.
    pub fn parameter(&self) -> Option<usize> {
        match *self {
            Argument::Value(index) => Some(index),
            Argument::Borrow { parameter, .. } => parameter,
            Argument::Site | Argument::Proceed => None,
        }
    }

    /// Whether the variable that it borrows must be `mut`.
    pub fn needs_mut(&self) -> bool {
        matches!(self, Argument::Borrow { is_mutable: true, is_reborrow: false, .. })
    }
}

/// Why this advice is not in the function's chain, and whether its pointcut does lead there.
pub fn absence(function: &Facts, aspects: &Aspects, advice: &Advice) -> (Option<Reason>, bool) {
    let matcher = Matcher { aspects, function };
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
            PointcutKind::Flow(Some(entry)) if !self.guard(entry).can_be(false) => {
                Guard::Known(true)
            }
            PointcutKind::Flow(_) => Guard::Ask(Question::InFlow(self.aspects.flow_at(span), span)),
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
            PointcutKind::Not(_) | PointcutKind::Flow(_) => "the pointcut rules it out".into(),
        };
        Reason::at(text, pointcut.span)
    }

    fn arguments(&self, advice: &Advice) -> Result<Vec<Argument>, Mismatch> {
        if let Some(obstacle) = self.function.obstacle {
            return Err(Mismatch { reason: Reason::new(obstacle), is_near_miss: true });
        }
        let arguments =
            advice.parameters.iter().map(|parameter| self.argument(parameter, advice.time));
        let arguments: Vec<Argument> = arguments.collect::<Result<_, _>>()?;
        self.hindrance(advice, &arguments).map_or(Ok(arguments), |text| {
            Err(Mismatch { reason: Reason::new(text), is_near_miss: true })
        })
    }

    /// What keeps advice from a function that has all it names.
    fn hindrance(&self, advice: &Advice, arguments: &[Argument]) -> Option<String> {
        let function = self.function;
        let repeats = advice.proceed().filter(|proceed| proceed.is_repeatable);
        let is_handed_on = |index| {
            arguments
                .iter()
                .any(|argument| matches!(argument, Argument::Value(own) if *own == index))
        };
        let mut mutable =
            function.parameters.iter().enumerate().filter(|(index, Input { ty, .. })| {
                ty.has_mutable_reference() && !is_handed_on(*index)
            });
        let text = match advice.time {
            Time::Around if function.is_async && !advice.is_async => {
                "only `async` `around` advice matches an `async fn`"
            }
            Time::Around if advice.is_async && !function.is_async => {
                "`async` advice matches only an `async fn`"
            }
            Time::Around if function.tracks_caller => {
                "a closure around a `#[track_caller]` body would lose its caller"
            }
            Time::Around if !advice.result.admits(&function.result) => {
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
            Time::After if function.result.is(&["!"]) => "it never returns",
            Time::After if function.tracks_caller && !function.has_plain_exits => {
                "its body has a `?` or a macro that may return, and a closure around a `#[track_caller]` body would lose its caller"
            }
            _ => return function.refusal(advice, arguments),
        };
        Some(text.into())
    }

    fn argument(&self, wanted: &Parameter, time: Time) -> Result<Argument, Mismatch> {
        let mismatch = |text: String, is_near_miss| Mismatch {
            reason: Reason::at(text, wanted.span),
            is_near_miss,
        };
        let parameters = &self.function.parameters;
        let (parameter, ty, subject) = match &wanted.role {
            Role::Site => return Ok(Argument::Site),
            Role::Proceed(_) => return Ok(Argument::Proceed),
            Role::Result => (None, &self.function.result, "result".into()),
            Role::Argument(name) => {
                let names = || parameters.iter().map(|own| own.name.as_deref());
                let exact = names().position(|own| own == Some(name));
                let name = plain(name);
                let index = exact.or_else(|| names().position(|own| own.map(plain) == Some(name)));
                let index =
                    index.ok_or_else(|| match nearest(name, names().flatten().map(plain)) {
                        Some(near) => {
                            mismatch(format!("it has a parameter `{near}`, but no `{name}`"), true)
                        }
                        None => mismatch(format!("it has no parameter `{name}`"), false),
                    })?;
                (Some(index), &parameters[index].ty, format!("`{name}`"))
            }
        };
        let argument = match (time, parameter) {
            (Time::Around, Some(index)) => wanted.ty.admits(ty).then_some(Argument::Value(index)),
            _ => borrow(&wanted.ty, ty, parameter),
        };
        argument.ok_or_else(|| {
            mismatch(
                format!("its {subject} is `{ty}`, which is not what the advice asks for"),
                true,
            )
        })
    }
}

/// Whether the calls of a repeatable `proceed` would each need a variable in place of `self`.
fn cannot_share_self(method: &Facts) -> bool {
    let receiver = &method.parameters[0].ty;
    !matches!(receiver.referent(), Some((false, _)))
        && (method.is_async || receiver.is_pinned_reference())
}

/// `&T` takes a `T`, or what a reference to one refers to.
fn borrow(wanted: &Written, ty: &Written, parameter: Option<usize>) -> Option<Argument> {
    let (is_mutable, wanted) = wanted.referent()?;
    let lends = |(can_write, referent): (bool, Written)| {
        (can_write || !is_mutable) && wanted.admits(&referent)
    };
    let is_reborrow = !wanted.admits(ty);
    (!is_reborrow || ty.referent().is_some_and(lends)).then_some(Argument::Borrow {
        parameter,
        is_mutable,
        is_reborrow,
    })
}
