//! Warnings about advice.

mod cycles;
mod handlers;
mod idle;
mod pointcuts;

use super::Plan;
use super::events::routes::Routes;
use super::matching::Matches;
use crate::diagnostic::Diagnostic;
use crate::ir::{AdviceId, LayerId, Unit};
use std::collections::{BTreeSet, HashSet};

pub fn check(
    unit: &Unit,
    matches: &Matches<'_>,
    routes: &Routes<'_>,
    activated: &HashSet<LayerId>,
    plan: &Plan,
    installed: &BTreeSet<AdviceId>,
) -> Vec<Diagnostic> {
    let mut warnings = cycles::check(unit, matches);
    pointcuts::check(unit, matches, &mut warnings);
    handlers::check(unit, matches, routes, &mut warnings);
    idle::check(unit, plan, installed, &mut warnings);
    for (_, layer) in
        unit.aspects.layers.iter_enumerated().filter(|(id, _)| !activated.contains(id))
    {
        let warning = Diagnostic::warning(
            "never-activated",
            format!("the layer `{}` is never activated", layer.name),
            layer.span,
        );
        warnings.push(
            warning.help(format!(
                "its methods apply only inside `ensure {0}` or `with {0}`",
                layer.name
            )),
        );
    }
    warnings
}
