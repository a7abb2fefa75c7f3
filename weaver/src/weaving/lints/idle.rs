//! Advice that is deployed as the program runs, and that no site reaches.

use crate::diagnostic::Diagnostic;
use crate::ir::{AdviceId, Deployment, Unit};
use crate::weaving::Plan;
use std::collections::{BTreeSet, HashSet};

pub fn check(
    unit: &Unit,
    plan: &Plan,
    installed: &BTreeSet<AdviceId>,
    warnings: &mut Vec<Diagnostic>,
) {
    // Advice may have many copies. It is enough that one of them runs.
    let mut settled: HashSet<_> = plan
        .sites
        .iter()
        .flat_map(|site| &site.chain)
        .map(|&advice| plan.advice[advice].span)
        .collect();
    let installed: HashSet<_> = installed.iter().map(|&advice| plan.advice[advice].span).collect();
    for advice in unit.aspects.advice.iter().filter(|advice| settled.insert(advice.span)) {
        let idle = |why| {
            Diagnostic::warning("never-runs", "this advice can never run", advice.span).note(why)
        };
        warnings.push(match advice.deployment {
            Deployment::Declared(_) => idle(
                "no call goes through its label once it is declared; the calls inside a sealed \
                 structure have labels of their own",
            ),
            Deployment::Installed(_) if installed.contains(&advice.span) => {
                idle("none of the functions in its list is called once it is installed")
            }
            Deployment::Installed(_) => Diagnostic::never_installed(advice.span),
            _ => continue,
        });
    }
}
