//! Lowering a whole AspectML program.

use crate::lower::Lowering;
use crate::lower::pairs::signature;
use crate::tree::{Declaration, Tables};
use std::collections::HashSet;
use weave_base::diagnostic::Diagnostic;
use weave_base::limits;
use weave_base::source::Span;
use weave_core::ir::Unit;

/// Lists the pairs that nothing calls as sites, and warns of advice that nothing makes.
pub fn lower(
    declarations: &[Declaration],
    tables: &Tables,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Unit, Diagnostic> {
    let mut lowering = Lowering::new(declarations, tables);
    lowering.has_proper_tail_calls = true;
    let main = lowering.lower(declarations)?;
    for pair in lowering.scopes.pairs.iter().filter(|pair| !lowering.pairs.entered.contains(pair)) {
        let signature = lowering.aspects.signatures.push(signature(*pair, tables));
        lowering.aspects.absent.push((signature, tables.variables[*pair].span));
    }
    let mut settled: HashSet<Span> =
        lowering.aspects.advice.iter().map(|advice| advice.span).collect();
    let unused = lowering
        .scopes
        .advice
        .iter()
        .map(|&name| tables.variables[name].span)
        .filter(|&span| settled.insert(span));
    warnings.extend(unused.map(|span| {
        Diagnostic::never_installed(span).note("nothing uses the function that makes it")
    }));
    let mut unit = lowering.finish(main);
    unit.program.promised_depth = limits::ML_DEPTH;
    Ok(unit)
}
