//! Advice that does not apply where its author may think: it matches nothing, or `rustc` refuses it.

use super::aspects::Advice;
use super::loading::load;
use super::matching::absence;
use super::modules::Module;
use super::package::Package;
use super::pattern::{Fit, Pattern};
use super::resolve::Place;
use super::retreat::REFUSAL;
use super::survey::survey;
use super::world::Crate;
use std::collections::HashSet;
use std::sync::Arc;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Sources;
use weave_base::{Error, with_room_to_recurse};
use weave_plan::{AdviceId, Reason, Site};

/// A warning shows no more of the functions that advice nearly fits.
const MISSES_SHOWN: usize = 3;

/// So many dependencies are searched for a function that fits a pattern.
const DEPENDENCIES_SEARCHED: usize = 8;

impl Package {
    /// Advice that matches nothing or that was given up, and files that could not be woven.
    pub fn warnings(&self) -> Result<Vec<Diagnostic>, Error> {
        with_room_to_recurse(|| {
            let mut warnings = [self.aspects.warnings(), unmatched(self), self.given_up()].concat();
            warnings.extend(self.unparsed());
            warnings.sort_by_key(Diagnostic::span);
            Ok(warnings)
        })
    }

    /// A warning for each file that cannot be parsed.
    pub fn unparsed(&self) -> impl Iterator<Item = Diagnostic> {
        self.unreadable.iter().map(|(.., warning)| warning.clone())
    }

    /// A warning for each piece of advice that a retreat keeps from a function.
    pub fn given_up(&self) -> Vec<Diagnostic> {
        let sites = self.plan.sites.iter();
        let skipped =
            sites.flat_map(|site| site.skipped.iter().map(move |skipped| (site, skipped)));
        let warn = |(site, (advice, reason)): (&Site, &(AdviceId, Reason))| {
            let advice = &self.plan.advice[*advice];
            let message = format!("`{}` is left out of `{}`", advice.name, site.name);
            Diagnostic::warning("left-alone", message, site.span)
                .also(advice.span, "its pointcut matches that function")
                .note(&reason.text)
        };
        skipped.filter(|(_, (_, reason))| reason.text.contains(REFUSAL)).map(warn).collect()
    }
}

fn unmatched(package: &Package) -> Vec<Diagnostic> {
    let applied: HashSet<_> = package.plan.sites.iter().flat_map(|site| &site.chain).collect();
    let identities = || package.functions.iter().map(|function| &function.facts.identity);
    let with_help = |warning: Diagnostic, pattern: &Pattern| match unwoven_fit(pattern, package) {
        Some((name, path)) => warning
            .note(format!("`{path}` fits, but the dependency `{name}` is not woven"))
            .help(format!("add `--dependency {name}`")),
        None => warning.suggest(pattern.last(), identities().map(|own| own.name())),
    };
    let (mut warnings, mut told) = (Vec::new(), HashSet::new());
    for (id, advice) in package.aspects.advice.iter_enumerated() {
        let mut empty = advice.pointcut.wanted();
        empty.retain(|(pattern, _)| identities().all(|own| pattern.fit(own) == Fit::No));
        if applied.contains(&id) {
            warnings.extend(empty.into_iter().filter(|(_, span)| told.insert(*span)).map(
                |(pattern, span)| {
                    let message = "no function fits this pattern";
                    with_help(Diagnostic::warning("unmatched-alternative", message, span), pattern)
                },
            ));
            continue;
        }
        if package.aspects.has_a_twin_that(advice, |twin| applied.contains(&twin)) {
            continue;
        }
        let warning =
            Diagnostic::warning("unmatched-advice", "this advice matches nothing", advice.span);
        let warning = empty.into_iter().fold(warning, |warning, (pattern, span)| {
            with_help(warning.also(span, "no function fits this"), pattern)
        });
        warnings.push(with_misses(warning, advice, package));
    }
    warnings
}

/// A dependency that is not woven, and the path of a function in it that fits.
fn unwoven_fit(pattern: &Pattern, package: &Package) -> Option<(String, String)> {
    let resolver = &package.resolver;
    let suspects = resolver.world.unwoven_with(&pattern.words_in_a_dependency()?);
    suspects.into_iter().take(DEPENDENCIES_SEARCHED).find_map(|(name, own): (String, Crate)| {
        let (mut pattern, mut found) = (pattern.clone(), None);
        pattern.follow_into(&Place::root_of(&own), resolver);
        let read = |module: &Module| resolver.world.read(&module.file);
        for (unit, mut tree) in
            load(&Arc::new(own), &mut Sources::new(), &mut Vec::new(), read).units
        {
            survey(&mut tree.items, &unit.of, &unit.module.path, &|_| false, |function| {
                if found.is_none() && pattern.fit(&function.identity) == Fit::Yes {
                    found = Some(function.identity.written());
                }
            });
        }
        Some((name, found?))
    })
}

fn with_misses(warning: Diagnostic, advice: &Advice, package: &Package) -> Diagnostic {
    let misses =
        package.functions.iter().zip(&package.plan.sites).filter_map(|(function, site)| {
            let (reason, is_in_pointcut) =
                absence(&function.facts, &package.surroundings(), advice);
            Some((site.span, reason.filter(|_| is_in_pointcut)?.text))
        });
    misses.take(MISSES_SHOWN).fold(warning, |warning, (span, text)| warning.also(span, text))
}
