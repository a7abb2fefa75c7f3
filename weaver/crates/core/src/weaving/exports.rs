//! Naming the exports that keep a site from being static.

use super::Program;
use crate::ir::{CallGraph, Export, FunctionId};
use std::collections::{BTreeSet, HashMap};
use weave_base::source::Span;
use weave_plan::{Plan, Reason, Resolution};

/// Where a site is residual because of a deployment, adds each export that leads to that.
/// `deployers` has the functions that hold each deployment, by its place.
pub fn blame(program: &Program, deployers: &HashMap<Span, Vec<FunctionId>>, plan: &mut Plan) {
    let exports = &program.boundary.exports;
    if exports.is_empty() || deployers.is_empty() {
        return;
    }
    let callers = CallGraph::direct(program).reversed();
    let culprits = |deployers: &[FunctionId]| -> Vec<Reason> {
        let reached = callers.reached_from(deployers);
        let reaches = |export: &&Export| export.function().is_some_and(|id| reached.contains(&id));
        let reason = |Export { name, span, .. }: &Export| {
            let text = format!("the host can run that at any time, through the export of `{name}`");
            Reason::at(text, *span)
        };
        exports.iter().filter(reaches).map(reason).collect()
    };
    let mut known = HashMap::new();
    for site in plan.sites.iter_mut().filter(|site| site.resolution == Resolution::Residual) {
        let mut seen = BTreeSet::new();
        for reason in std::mem::take(&mut site.reasons) {
            let deployment = reason.cause.and_then(|cause| deployers.get_key_value(&cause));
            site.reasons.push(reason);
            if let Some((cause, deployers)) = deployment {
                let exports = known.entry(cause).or_insert_with(|| culprits(deployers));
                site.reasons
                    .extend(exports.iter().filter(|&why| seen.insert(why.clone())).cloned());
            }
        }
    }
}
