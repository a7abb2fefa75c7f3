//! What the aspects come to in one crate, in a form that can be kept until its files change.
//!
//! Some warnings are about all the crates at once. With these, a build need survey only the crates
//! that have been edited to learn that there is none.

use super::aspects::{Aspect, Home};
use super::package::Package;
use super::pattern::Fit;
use super::world::Crate;
use std::collections::BTreeSet;
use weave_base::diagnostic::Diagnostic;
use weave_plan::AdviceId;

/// What the aspects come to in one crate.
#[derive(Clone, Default)]
pub struct Reach {
    /// The advice that applies there, by its position.
    pub advice: BTreeSet<usize>,
    /// The patterns that a function fits, by their position among those of all the advice.
    pub patterns: BTreeSet<usize>,
    /// Whether advice applies there, or a `cflow` begins.
    pub is_woven: bool,
    /// Whether one of its files cannot be parsed.
    pub has_unreadable: bool,
}

impl Package {
    /// That of a crate which has been woven or surveyed.
    pub fn reach(&self, own: &Crate) -> Reach {
        let all = self.functions.iter().zip(&self.plan.sites);
        let functions =
            Vec::from_iter(all.filter(|(found, _)| found.facts.place.of.root == own.root));
        let patterns = self.aspects.advice.iter().flat_map(|advice| advice.pointcut.wanted());
        let fitted = patterns.enumerate().filter(|(_, (pattern, _))| {
            functions.iter().any(|(found, _)| pattern.fit(&found.facts.identity) != Fit::No)
        });
        Reach {
            advice: functions
                .iter()
                .flat_map(|(_, site)| &site.chain)
                .map(|id| id.index())
                .collect(),
            patterns: fitted.map(|(index, _)| index).collect(),
            is_woven: functions.iter().any(|(found, _)| found.is_woven),
            has_unreadable: self.unreadable.iter().any(|(_, root, _)| *root == own.root),
        }
    }

    /// Whether [`Package::warnings`] would have nothing to say of these crates.
    pub fn is_quiet(&self, crates: &[Reach]) -> bool {
        let is_applied = |id: AdviceId| crates.iter().any(|own| own.advice.contains(&id.index()));
        let patterns = self.aspects.advice.iter().flat_map(|advice| advice.pointcut.wanted());
        self.aspects.warnings().is_empty()
            && crates.iter().all(|own| !own.has_unreadable)
            && (0..patterns.count())
                .all(|index| crates.iter().any(|own| own.patterns.contains(&index)))
            && (self.aspects.advice.iter_enumerated()).all(|(id, advice)| {
                is_applied(id) || self.aspects.has_a_twin_that(advice, is_applied)
            })
    }

    /// The most warnings that [`Package::unshared`] can give.
    pub fn files_with_statics(&self) -> usize {
        self.aspects
            .all
            .iter()
            .filter(|own| own.home == Home::EachCrate && own.state.is_some())
            .count()
    }

    /// A warning for each file with a static that would be compiled twice into a program.
    /// `programs` has the crates of each, by name.
    pub fn unshared(&self, programs: &[Vec<(&str, &Reach)>]) -> Vec<Diagnostic> {
        let warn = |(index, aspect): (usize, &Aspect)| {
            let state = aspect.state.filter(|_| aspect.home == Home::EachCrate)?;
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
        self.aspects.all.iter().enumerate().filter_map(warn).collect()
    }
}
