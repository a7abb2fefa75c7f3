//! What the aspects come to in one crate, in a form that can be kept until its files change.
//!
//! Some warnings are about all the crates at once. With these, a build need survey only the crates
//! that have been edited to learn that there is none.

use super::aspects::{Advice, Aspect, Home};
use super::facts::Facts;
use super::package::Package;
use super::world::Crate;
use std::collections::BTreeSet;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_plan::AdviceId;

/// What the aspects come to in one crate.
#[derive(Clone, Default)]
pub struct Reach {
    /// The advice that applies there, by its position.
    pub advice: BTreeSet<usize>,
    /// The patterns that something fits, by their position among those of all the advice and then those
    /// of all the manifests.
    pub patterns: BTreeSet<usize>,
    /// Whether advice applies there, or a `cflow` begins.
    pub is_woven: bool,
    /// Whether one of its files cannot be parsed.
    pub has_unreadable: bool,
}

/// When advice can be judged: that with a `call` only once the compiler has found the calls.
#[derive(Clone, Copy, PartialEq)]
pub enum Moment {
    /// From the sources alone.
    BeforeTheBuild,
    /// From the crates that have been compiled.
    AfterTheBuild,
}

impl Moment {
    fn of(advice: &Advice) -> Moment {
        if advice.pointcut.first_call().is_some() {
            Moment::AfterTheBuild
        } else {
            Moment::BeforeTheBuild
        }
    }
}

impl Package {
    /// That of a crate which has been woven or surveyed.
    pub fn reach(&self, own: &Crate) -> Reach {
        let is_own = |function: &Facts| function.place.of.root == own.root;
        let sites =
            self.plan.sites.iter_enumerated().filter(|(id, _)| is_own(self.join_point(*id).0));
        let functions = || self.functions.iter().filter(|found| is_own(&found.facts));
        let patterns = self.aspects.advice.iter().flat_map(|advice| advice.pointcut.wanted());
        let declarations =
            self.protection.0.iter().map(|own| functions().any(|found| own.protects(&found.facts)));
        let fits = patterns.map(|own| self.fits(own, is_own)).chain(declarations);
        Reach {
            advice: sites.flat_map(|(_, site)| &site.chain).map(|id| id.index()).collect(),
            patterns: (0..).zip(fits).filter(|(_, fits)| *fits).map(|(index, _)| index).collect(),
            is_woven: functions().any(|found| found.is_woven)
                || self.calls.iter().any(|call| call.is_woven && is_own(&call.function)),
            has_unreadable: self.unreadable.iter().any(|(_, root, _)| *root == own.root),
        }
    }

    /// Whether [`Package::warnings`] would have nothing to say of these crates that is due now.
    pub fn is_quiet(&self, crates: &[Reach], now: Moment) -> bool {
        let is_applied = |id: AdviceId| crates.iter().any(|own| own.advice.contains(&id.index()));
        let (advice, is_early) = (&self.aspects.advice, now == Moment::BeforeTheBuild);
        let patterns =
            advice.iter().flat_map(|own| vec![Moment::of(own) == now; own.pointcut.wanted().len()]);
        let are_due = patterns.chain(self.protection.0.iter().map(|own| own.is_woven && is_early));
        (!is_early
            || self.aspects.warnings().is_empty() && crates.iter().all(|own| !own.has_unreadable))
            && are_due.zip(0..).all(|(is_due, index)| {
                !is_due || crates.iter().any(|own| own.patterns.contains(&index))
            })
            && advice.iter_enumerated().all(|(id, own)| {
                Moment::of(own) != now
                    || is_applied(id)
                    || self.aspects.has_a_twin_that(own, is_applied)
            })
    }

    /// The places of the advice whose sites only a build can find.
    pub fn advice_at_calls(&self) -> Vec<Span> {
        let late =
            self.aspects.advice.iter().filter(|own| Moment::of(own) == Moment::AfterTheBuild);
        late.map(|own| own.span).collect()
    }

    /// The place of the first call that has advice.
    pub fn first_advised_call(&self) -> Option<Span> {
        self.calls.iter().filter(|call| call.is_woven).map(|call| call.whole).min()
    }

    /// The most warnings that [`Package::unshared`] can give.
    pub fn files_with_statics(&self, now: Moment) -> usize {
        (0..self.aspects.all.len()).filter_map(|own| self.state_due(own, now)).count()
    }

    /// The first static of an aspect that each crate gets a copy of, if that is to be judged now.
    fn state_due(&self, aspect: usize, now: Moment) -> Option<Span> {
        let mut advice = self.aspects.advice.iter().filter(|own| own.aspect == aspect);
        let is_late = advice.any(|own| Moment::of(own) == Moment::AfterTheBuild);
        let Aspect { home, state, .. } = &self.aspects.all[aspect];
        state.filter(|_| *home == Home::EachCrate && is_late == (now == Moment::AfterTheBuild))
    }

    /// A warning for each file with a static that would be compiled twice into a program.
    /// `programs` has the crates of each, by name.
    pub fn unshared(&self, programs: &[Vec<(&str, &Reach)>], now: Moment) -> Vec<Diagnostic> {
        let warn = |index: usize| {
            let state = self.state_due(index, now)?;
            let applies = |own: &&(&str, &Reach)| {
                own.1.advice.iter().any(|&id| self.aspects.advice[id].aspect == index)
            };
            let (one, other) = programs.iter().find_map(|crates| {
                let mut advised = crates.iter().filter(applies);
                Some((advised.next()?.0, advised.next()?.0))
            })?;
            Some(
                Diagnostic::warning(
                    "unshared-static",
                    "each crate gets a copy of this static",
                    state,
                )
                .note(format!(
                    "this file's advice applies in {one} and in {other}, which are one program"
                ))
                .help(
                    "start the file with `#![shared]` to have one for the process; \
                 it can then name only `std`",
                ),
            )
        };
        (0..self.aspects.all.len()).filter_map(warn).collect()
    }
}
