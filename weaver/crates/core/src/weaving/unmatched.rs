//! Warnings about pointcuts, and alternatives inside them, that match nothing.

use super::matching::Matches;
use crate::ir::*;
use std::collections::BTreeMap;
use weave_base::diagnostic::{Diagnostic, wording};
use weave_base::source::Span;

pub fn warnings(unit: &Unit, matches: &Matches<'_>) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let all = matches.present.iter().map(|&id| &unit.aspects.signatures[id]).collect();
    let has_events =
        unit.aspects.signatures.iter().any(|signature| signature.kind == JoinPointKind::Event);
    let mut lints =
        Lints { matches, has_events, skips_divisions: false, all, alternatives: BTreeMap::new() };
    // Advice without a written pointcut is judged by the plan.
    for advice in unit.aspects.advice.iter().filter(|advice| {
        matches!(advice.deployment, Deployment::Always | Deployment::Registered { .. })
    }) {
        lints.skips_divisions = !advice.tried_at.contains(&JoinPointKind::Division);
        let tried: Vec<_> =
            lints.all.iter().copied().filter(|s| advice.tried_at.contains(&s.kind)).collect();
        if lints.matching(&advice.pointcut, &tried).is_empty() {
            let warning = Diagnostic::warning(
                "unmatched-advice",
                format!("this {} matches nothing", advice.noun()),
                advice.span,
            );
            warnings.push(lints.why_not(&advice.pointcut, &tried).explain(warning));
        } else {
            lints.try_alternatives(&advice.pointcut, &tried);
        }
    }
    for (span, cause) in lints.alternatives {
        let warning =
            Diagnostic::warning("unmatched-alternative", "this alternative never matches", span);
        warnings.extend(cause.map(|cause| cause.explain(warning)));
    }
    warnings
}

struct Lints<'a> {
    matches: &'a Matches<'a>,
    has_events: bool,
    /// Whether the advice in hand is never tried at a division.
    skips_divisions: bool,
    /// The signatures that have a shadow.
    all: Vec<&'a Signature>,
    /// Each alternative seen, with the cause if it has matched in none of its pointcut's uses.
    alternatives: BTreeMap<Span, Option<Cause>>,
}

/// Why a pointcut matches nothing.
struct Cause {
    span: Span,
    text: String,
    /// The name that it has, and one that would match.
    near_name: Option<(String, String)>,
}

impl<'a> Lints<'a> {
    fn matching(&self, pointcut: &Pointcut, among: &[&'a Signature]) -> Vec<&'a Signature> {
        among.iter().copied().filter(|s| self.matches.guard(pointcut, s).can_be(true)).collect()
    }

    /// Finds the alternatives that match none of the join points that the rest of the pointcut
    /// leaves open, which are `among`.
    fn try_alternatives(&mut self, pointcut: &Pointcut, among: &[&'a Signature]) {
        match &pointcut.kind {
            PointcutKind::Any(parts) => {
                for part in parts {
                    if self.matching(part, among).is_empty() {
                        let cause = self.why_not(part, among);
                        self.alternatives.entry(part.span).or_insert(Some(cause));
                    } else {
                        self.alternatives.insert(part.span, None);
                        self.try_alternatives(part, among);
                    }
                }
            }
            PointcutKind::All(parts) => {
                let open = self.matching(pointcut, among);
                parts.iter().for_each(|part| self.try_alternatives(part, &open));
            }
            // The inside concerns other join points than the open ones, so it is judged by itself.
            PointcutKind::Not(inner) | PointcutKind::Within(inner) => {
                self.try_alternatives(inner, &self.all.clone())
            }
            PointcutKind::Kind(_)
            | PointcutKind::Named(_)
            | PointcutKind::InAdvice
            | PointcutKind::Test(_)
            | PointcutKind::Computed => {}
        }
    }

    fn why_not(&self, pointcut: &Pointcut, among: &[&'a Signature]) -> Cause {
        let cause = |text: String| Cause { span: pointcut.span, text, near_name: None };
        let elsewhere = self.matching(pointcut, &self.all);
        match (&pointcut.kind, elsewhere.first()) {
            (_, Some(_))
                if self.skips_divisions
                    && elsewhere.iter().all(|other| other.kind == JoinPointKind::Division) =>
            {
                cause(
                    "this matches only divisions, where advice is tried only if it mentions \
                     `division`"
                        .into(),
                )
            }
            (_, Some(other)) if !among.is_empty() => {
                let example = other.kind.describe(&other.name);
                cause(format!(
                    "the rest of the pointcut rules out what this matches, such as the {example}"
                ))
            }
            (PointcutKind::Kind(kind), _) => cause(format!("the program has no {}", kind.name())),
            (PointcutKind::Named(name), _) if self.has_events => {
                cause(format!("no `event` announces `{name}`"))
            }
            (PointcutKind::InAdvice, _) => cause("no advice has a join point in it".into()),
            (PointcutKind::Within(inner), _) => self.why_not(inner, &self.all),
            (PointcutKind::Named(pattern), _) => {
                let names = self.all.iter().map(|signature| signature.name.as_str());
                let near_name =
                    wording::nearest(pattern, names).map(|near| (pattern.clone(), near.into()));
                let relation =
                    if pattern.contains('*') { "that fits this" } else { "of this name" };
                Cause {
                    near_name,
                    ..cause(format!("no join point reads or assigns a variable {relation}"))
                }
            }
            (PointcutKind::All(parts), _) => {
                match parts.iter().find(|part| self.matching(part, among).is_empty()) {
                    Some(part) => self.why_not(part, among),
                    None => cause("no join point matches all of these at once".into()),
                }
            }
            (PointcutKind::Any(parts), _) => {
                let first = self.why_not(&parts[0], among);
                Cause { text: format!("{}, and no other alternative matches", first.text), ..first }
            }
            (PointcutKind::Not(_), _) if !among.is_empty() => {
                cause("this rules out every join point".into())
            }
            _ => cause("the program has no join point that this is tried at".into()),
        }
    }
}

impl Cause {
    fn explain(self, warning: Diagnostic) -> Diagnostic {
        let warning = if self.span == warning.span() {
            warning.label(self.text)
        } else {
            warning.also(self.span, self.text)
        };
        self.near_name
            .into_iter()
            .fold(warning, |warning, (name, near)| warning.did_you_mean(&name, &near))
    }
}
