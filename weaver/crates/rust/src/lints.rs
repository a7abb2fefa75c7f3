//! What weave has to say of woven crates: advice that does not apply where its author may think,
//! protection that covers nothing, and rules that are broken.

use super::facts::Facts;
use super::loading::load;
use super::modules::Module;
use super::package::Package;
use super::pattern::{Fit, Pattern};
use super::pointcut::{Pointcut, PointcutKind};
use super::protection::Declaration;
use super::resolve::Place;
use super::retreat::REFUSAL;
use super::survey::survey;
use super::world::Crate;
use std::collections::HashSet;
use std::sync::Arc;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Sources;
use weave_base::{Error, JoinPointKind, with_room_to_recurse};
use weave_plan::{AdviceId, Connective, Reason, Site};

/// A warning shows no more of the functions that advice nearly fits.
const MISSES_SHOWN: usize = 3;

/// So many dependencies are searched for a function that fits a pattern.
const DEPENDENCIES_SEARCHED: usize = 8;

const CALLEES: &str = "only the crates that have been compiled count; a callee goes by the type or the \
    trait that declares it, as `slice::iter` and `Clone::clone` do";

impl Package {
    /// Advice that matches nothing or that was given up, idle protection, and files that could not be
    /// woven. Advice with a `call` is judged only if calls have been resolved.
    pub fn warnings(&self) -> Result<Vec<Diagnostic>, Error> {
        with_room_to_recurse(|| {
            let mut warnings =
                [self.aspects.warnings(), unmatched(self, false), self.given_up()].concat();
            warnings.extend(self.unparsed());
            warnings.extend(
                self.uses.are_resolved.then(|| unmatched(self, true)).into_iter().flatten(),
            );
            let is_idle = |own: &&Declaration| {
                own.is_woven && !self.functions.iter().any(|found| own.protects(&found.facts))
            };
            warnings.extend(self.protection.0.iter().filter(is_idle).map(Declaration::idle));
            warnings.sort_by_key(Diagnostic::span);
            Ok(warnings)
        })
    }

    /// Those of [`Package::warnings`] that are about advice with a `call` which matches nothing.
    pub fn unmatched_calls(&self) -> Result<Vec<Diagnostic>, Error> {
        with_room_to_recurse(|| Ok(unmatched(self, true)))
    }

    /// An error or a warning for each join point that a rule matches. No seal hides one from a rule.
    pub fn broken_rules(&self) -> Vec<Diagnostic> {
        let mut all = Vec::new();
        for (id, site) in self.plan.sites.iter_enumerated() {
            let is_known = self.join_point(id).1.is_none_or(|own| own.is_reported);
            let rules = self.aspects.rules.iter();
            let broken = rules
                .filter(|rule| is_known && self.matching(id, |own| own.matches(&rule.pointcut)));
            all.extend(broken.map(|rule| rule.broken_at(site.span, site.describe())));
        }
        all.sort_by_key(Diagnostic::span);
        all
    }

    /// Whether a pattern fits some function or callee of the sites that are `counted`.
    pub(super) fn fits(
        &self,
        (pattern, part): (&Pattern, &Pointcut),
        counted: impl Fn(&Facts) -> bool,
    ) -> bool {
        let fits = |own: &Facts| counted(own) && pattern.fit(&own.identity) != Fit::No;
        match &part.kind {
            PointcutKind::Call(_, id) => self
                .calls
                .iter()
                .any(|own| own.call.callee.patterns.contains(id) && counted(&own.function)),
            PointcutKind::Within(_) if self.calls.iter().any(|own| fits(&own.function)) => true,
            _ => self.functions.iter().any(|own| fits(&own.facts)),
        }
    }

    /// A warning for each file that cannot be parsed.
    pub fn unparsed(&self) -> impl Iterator<Item = Diagnostic> {
        self.unreadable.iter().map(|(.., warning)| warning.clone())
    }

    /// A warning for each piece of advice that a retreat keeps from a site.
    pub fn given_up(&self) -> Vec<Diagnostic> {
        let sites = self.plan.sites.iter();
        let skipped =
            sites.flat_map(|site| site.skipped.iter().map(move |skipped| (site, skipped)));
        let warn = |(site, (advice, reason)): (&Site, &(AdviceId, Reason))| {
            let advice = &self.plan.advice[*advice];
            let (this, kind) = match site.kind {
                JoinPointKind::Call => ("this call of ", "call"),
                _ => ("", "function"),
            };
            let message = format!("`{}` is left out of {this}`{}`", advice.name, site.name);
            Diagnostic::warning("left-alone", message, site.span)
                .also(advice.span, format!("its pointcut matches that {kind}"))
                .note(&reason.text)
        };
        skipped.filter(|(_, (_, reason))| reason.text.contains(REFUSAL)).map(warn).collect()
    }
}

/// Judges the advice that has a `call`, or else the rest.
fn unmatched(package: &Package, has_call: bool) -> Vec<Diagnostic> {
    let applied: HashSet<_> = package.plan.sites.iter().flat_map(|site| &site.chain).collect();
    let identities = || package.functions.iter().map(|function| &function.facts.identity);
    let is_call = |part: &Pointcut| matches!(part.kind, PointcutKind::Call(..));
    let noun = |part: &Pointcut| if is_call(part) { "call" } else { "function" };
    let with_help = |warning: Diagnostic, (pattern, part): (&Pattern, &Pointcut)| match () {
        _ if is_call(part) => warning.note(CALLEES),
        _ if let Some((name, path)) = unwoven_fit(pattern, package) => warning
            .note(format!("`{path}` fits, but the dependency `{name}` is not woven"))
            .help(format!("add `--dependency {name}`")),
        _ => warning.suggest(pattern.last(), identities().map(|own| own.name())),
    };
    let (mut warnings, mut told) = (Vec::new(), HashSet::new());
    for (id, advice) in package.aspects.advice.iter_enumerated() {
        if advice.pointcut.first_call().is_some() != has_call {
            continue;
        }
        let mut empty = advice.pointcut.wanted();
        empty.retain(|own| !package.fits(*own, |_| true));
        if applied.contains(&id) {
            warnings.extend(empty.into_iter().filter(|(_, part)| told.insert(part.span)).map(
                |own| {
                    let message = format!("no {} fits this pattern", noun(own.1));
                    with_help(
                        Diagnostic::warning("unmatched-alternative", message, own.1.span),
                        own,
                    )
                },
            ));
            continue;
        }
        if package.aspects.has_a_twin_that(advice, |twin| applied.contains(&twin)) {
            continue;
        }
        let warning =
            Diagnostic::warning("unmatched-advice", "this advice matches nothing", advice.span);
        let warning = empty.into_iter().fold(warning, |warning, own| {
            with_help(warning.also(own.1.span, format!("no {} fits this", noun(own.1))), own)
        });
        let is_execution = |kind: &PointcutKind| matches!(kind, PointcutKind::Execution(_));
        let is_mixed = matches!(&advice.pointcut.kind, PointcutKind::Join(Connective::And, parts)
            if parts.iter().any(is_call) && parts.iter().any(|own| is_execution(&own.kind)));
        let warning = match is_mixed {
            true => warning
                .help("nothing is both a call and an execution; `within` says where a call stands"),
            false => warning,
        };
        warnings.push(with_misses(warning, id, package));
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

fn with_misses(warning: Diagnostic, advice: AdviceId, package: &Package) -> Diagnostic {
    let misses = package.plan.sites.iter_enumerated().filter_map(|(id, site)| {
        let (reason, is_in_pointcut) = package.matching(id, |own| own.absence(advice));
        Some((site.span, reason.filter(|_| is_in_pointcut)?.text))
    });
    misses.take(MISSES_SHOWN).fold(warning, |warning, (span, text)| warning.also(span, text))
}
