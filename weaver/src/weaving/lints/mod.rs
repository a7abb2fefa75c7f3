//! Warnings about advice.

mod cycles;
mod handlers;
mod pointcuts;

use super::matching::Matches;
use super::routes::Routes;
use crate::diagnostic::Diagnostic;
use crate::ir::Unit;

pub fn check(unit: &Unit, matches: &Matches<'_>, routes: &Routes<'_>) -> Vec<Diagnostic> {
    let mut warnings = cycles::check(unit, matches);
    pointcuts::check(unit, matches, &mut warnings);
    handlers::check(unit, matches, routes, &mut warnings);
    warnings
}
