//! Advice that matches nothing.

use super::aspects::Advice;
use super::matching::absence;
use super::package::Package;
use super::pattern::Fit;

use std::collections::HashSet;
use weave_base::diagnostic::Diagnostic;

/// A warning shows no more of the functions that advice nearly fits.
const MISSES_SHOWN: usize = 3;

pub fn unmatched(package: &Package) -> Vec<Diagnostic> {
    let applied: HashSet<_> = package.plan.sites.iter().flat_map(|site| &site.chain).collect();
    let mut warnings = Vec::new();
    for (id, advice) in package.aspects.advice.iter_enumerated() {
        let mut empty = advice.pointcut.wanted();
        empty.retain(|(pattern, _)| {
            package.functions.iter().all(|(function, _)| pattern.fit(&function.identity) == Fit::No)
        });
        let names = || package.functions.iter().map(|(function, _)| function.identity.name());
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
        package.functions.iter().zip(&package.plan.sites).filter_map(|((function, _), site)| {
            let (reason, is_in_pointcut) = absence(function, &package.aspects, advice);
            Some((site.span, reason.filter(|_| is_in_pointcut)?.text))
        });
    misses.take(MISSES_SHOWN).fold(warning, |warning, (span, text)| warning.also(span, text))
}
