//! Reports of what was woven where, made from the plan.

use crate::diagnostic::wording::{count, one_line};
use crate::ir::AdviceId;
use crate::source::Sources;
use crate::weaving::{Plan, Resolution, Site};
use index_vec::{IndexVec, index_vec};
use std::collections::HashSet;

/// Each advised site with its chain, then each piece of advice, then the totals.
pub fn text(plan: &Plan, sources: &Sources) -> String {
    let sites = plan.distinct_sites();
    let mut reach: IndexVec<AdviceId, usize> = index_vec![0; plan.advice.len()];
    let mut lines = Vec::new();
    for site in sites.iter().filter(|site| site.resolution != Resolution::Unadvised) {
        lines.push(format!(
            "{}: {}: {}",
            sources.locate(site.span),
            site.describe(),
            site.resolution.name()
        ));
        for &id in &site.chain {
            let advice = &plan.advice[id];

            lines.push(format!(
                "    {:6} {} ({})",
                advice.time.name(),
                advice.name,
                sources.locate(advice.span)
            ));
        }
        // Advice that is deployed twice is twice in the chain, but reaches one site.
        site.chain.iter().collect::<HashSet<_>>().into_iter().for_each(|&id| reach[id] += 1);
        lines.extend(reasons(site, sources).map(|reason| format!("    because {reason}")));
    }
    if !lines.is_empty() {
        lines.push(String::new());
    }
    lines.extend(plan.advice.iter().zip(reach).map(|(advice, reach)| {
        format!(
            "{} ({}) reaches {}",
            advice.name,
            sources.locate(advice.span),
            count(reach, "site")
        )
    }));
    let total = |resolution: Resolution| {
        format!(
            "{} {}",
            sites.iter().filter(|site| site.resolution == resolution).count(),
            resolution.name()
        )
    };
    lines.push(format!(
        "{}: {}",
        count(sites.len(), "site"),
        Resolution::ALL.map(total).join(", ")
    ));
    lines.iter().map(|line| one_line(line) + "\n").collect()
}

/// Every site, in the format of `docs/cli.md`.
#[cfg(feature = "json")]
pub fn json(plan: &Plan, sources: &Sources) -> String {
    use serde_json::{Value, json};
    let advice = |&id: &AdviceId| {
        let advice = &plan.advice[id];
        let at = sources.locate(advice.span);
        json!({"name": advice.name, "time": advice.time.name(), "file": at.file, "line": at.line, "column": at.column})
    };
    let site = |site: &Site| {
        let at = sources.locate(site.span);
        let reasons: Vec<String> = reasons(site, sources).collect();
        json!({
            "file": at.file, "line": at.line, "column": at.column,
            "kind": site.kind.name(), "name": site.name,
            "resolution": site.resolution.name(),
            "reason": (!reasons.is_empty()).then(|| reasons.join("; ")),
            "advice": site.chain.iter().map(advice).collect::<Value>(),
        })
    };
    let sites: Value = plan.distinct_sites().into_iter().map(site).collect();
    format!("{:#}\n", json!({"version": 1, "sites": sites}))
}

fn reasons(site: &Site, sources: &Sources) -> impl Iterator<Item = String> {
    site.reasons.iter().map(|reason| match reason.cause {
        Some(cause) => format!("{} ({})", reason.text, sources.locate(cause)),
        None => reason.text.clone(),
    })
}
