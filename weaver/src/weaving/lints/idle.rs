//! Advice that is deployed as the program runs, and that no site reaches.

use crate::diagnostic::Diagnostic;
use crate::ir::{Deployment, Unit};
use crate::weaving::Plan;
use std::collections::HashSet;

pub fn check(unit: &Unit, plan: &Plan, warnings: &mut Vec<Diagnostic>) {
    // Advice may have many copies. It is enough that one of them runs.
    let mut settled: HashSet<_> = plan
        .sites
        .iter()
        .flat_map(|site| &site.chain)
        .map(|&advice| plan.advice[advice].span)
        .collect();
    for advice in &unit.aspects.advice {
        if matches!(advice.deployment, Deployment::Declared(_)) && settled.insert(advice.span) {
            let warning =
                Diagnostic::warning("never-runs", "this advice can never run", advice.span);
            warnings.push(warning.note("no call goes through its label once it is declared; the calls inside a sealed structure have labels of their own"));
        }
    }
}
