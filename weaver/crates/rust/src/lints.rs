//! Advice that matches nothing, or that `rustc` refuses at a function.

use super::aspects::Advice;
use super::matching::absence;
use super::package::{Found, Package};
use super::pattern::Fit;
use super::retreat::REFUSAL;

use std::collections::HashSet;
use weave_base::diagnostic::Diagnostic;
use weave_plan::{AdviceId, Reason, Site};

/// A warning shows no more of the functions that advice nearly fits.
const MISSES_SHOWN: usize = 3;

impl Package {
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

pub fn unmatched(package: &Package) -> Vec<Diagnostic> {
    let applied: HashSet<_> = package.plan.sites.iter().flat_map(|site| &site.chain).collect();
    let mut warnings = Vec::new();
    for (id, advice) in package.aspects.advice.iter_enumerated() {
        let mut empty = advice.pointcut.wanted();
        empty.retain(|(pattern, _)| {
            package
                .functions
                .iter()
                .all(|Found { facts: function, .. }| pattern.fit(&function.identity) == Fit::No)
        });
        let names = || package.functions.iter().map(|function| function.facts.identity.name());
        if applied.contains(&id) {
            warnings.extend(empty.into_iter().map(|(pattern, span)| {
                Diagnostic::warning("unmatched-alternative", "no function fits this pattern", span)
                    .suggest(pattern.last(), names())
            }));
            continue;
        }
        let warning =
            Diagnostic::warning("unmatched-advice", "this advice matches nothing", advice.span);
        let warning = empty.into_iter().fold(warning, |warning, (pattern, span)| {
            warning.also(span, "no function fits this").suggest(pattern.last(), names())
        });
        warnings.push(with_misses(warning, advice, package));
    }
    warnings
}

fn with_misses(warning: Diagnostic, advice: &Advice, package: &Package) -> Diagnostic {
    let misses =
        package.functions.iter().zip(&package.plan.sites).filter_map(|(function, site)| {
            let (reason, is_in_pointcut) = absence(&function.facts, &package.aspects, advice);
            Some((site.span, reason.filter(|_| is_in_pointcut)?.text))
        });
    misses.take(MISSES_SHOWN).fold(warning, |warning, (span, text)| warning.also(span, text))
}
