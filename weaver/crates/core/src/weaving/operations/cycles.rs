//! Advice that can trigger itself.

use crate::graph;
use crate::ir::{AdviceId, Aspects, Deployment, Unit};
use crate::weaving::matching::Matches;
use std::collections::{BTreeMap, HashSet};
use weave_base::diagnostic::Diagnostic;

pub fn check(unit: &Unit, matches: &Matches<'_>) -> Vec<Diagnostic> {
    let Aspects { advice, signatures, .. } = &unit.aspects;
    // For each piece of advice, the advice that it triggers and the first shadow that does so.
    let triggers = advice.iter().map(|advice| {
        // Only advice that is always deployed is judged: a handler ends its own recursion by its
        // state.
        let body = &unit.program.functions[advice.body].body;
        let mut triggered = BTreeMap::new();
        let mut seen = HashSet::new();
        body.walk_stage(|form, span| {
            if let Some(signature) = form.signature().filter(|&signature| seen.insert(signature)) {
                for next in
                    matches.advice(signature).filter(|_| advice.deployment == Deployment::Always)
                {
                    triggered.entry(next).or_insert((signature, span));
                }
            }
        });
        triggered
    });
    let triggers: index_vec::IndexVec<AdviceId, _> = triggers.collect();
    let graph: Vec<Vec<AdviceId>> =
        triggers.iter().map(|triggered| triggered.keys().copied().collect()).collect();

    let warn = |cycle: &Vec<AdviceId>| {
        let first = &advice[cycle[0]];
        let mut warning =
            Diagnostic::warning("self-triggering", "this advice can trigger itself", first.span);
        for (from, to) in graph::steps(cycle) {
            let (signature, span) = triggers[from][&to];
            let shadow = signatures[signature].kind.describe(&signatures[signature].name);
            warning = warning.also(span, format!("this {shadow} triggers `{}`", advice[to].name));
        }
        let names: Vec<&str> =
            cycle.iter().chain(&cycle[..1]).map(|&id| advice[id].name.as_str()).collect();
        warning.note(format!("the cycle is {}", names.join(" -> "))).help(
            "unless a condition stops it, it ends in `StackOverflow`; a narrower pointcut breaks \
             it",
        )
    };
    graph::cycles(&graph).iter().map(warn).collect()
}
