//! Lowering a whole TinyAspect program: each label gets a signature, advised or not.

use super::Program;
use crate::lower::{Home, Lowering, Scopes};
use crate::tree::{self, Declaration, Tables, VariableId};
use std::collections::HashMap;
use weave_base::diagnostic::Diagnostic;
use weave_core::ir::{self, Forward, JoinPointKind, Signature};

pub fn lower(program: &Program) -> Result<ir::Unit, Diagnostic> {
    let Program { tables, flat, .. } = program;
    let mut unadvised = HashMap::new();
    let mut lowering = Lowering::new(&flat.declarations, tables);
    for declaration in &flat.declarations {
        if let Declaration::Around { label, function, .. } = declaration {
            lowering.scopes.share(*label);
            lowering.labels.advice.insert(function.name, tables.variables[*label].full_name());
            let new = || {
                let forwards = forwards(*label, &lowering.scopes, tables);
                lowering
                    .aspects
                    .signatures
                    .push(Signature { forwards, ..signature(*label, tables) })
            };
            lowering.labels.advised.entry(*label).or_insert_with(new);
        }
    }
    let main = lowering.lower(&flat.declarations)?;

    for mention in flat.mentions.iter().filter(|mention| mention.is_call) {
        if !lowering
            .labels
            .shadows
            .contains(&(lowering.behind_aliases(mention.label), mention.span))
        {
            let signature = *unadvised.entry(mention.label).or_insert_with(|| {
                lowering
                    .aspects
                    .signatures
                    .push(Signature { answers_to: Vec::new(), ..signature(mention.label, tables) })
            });
            lowering.aspects.absent.push((signature, mention.span));
        }
    }
    Ok(lowering.finish(main))
}

fn forwards(mut label: VariableId, scopes: &Scopes<'_>, tables: &Tables) -> Vec<Forward> {
    let mut forwards = Vec::new();
    while let Home::Alias(&tree::Expr { kind: tree::ExprKind::Variable(next, _), span, .. }) =
        scopes.home(label)
    {
        let by = tables.variables[label].span;
        let behind = &tables.variables[next];
        // Sealing writes no expression, so the label and its value both have the place of the spec.
        forwards.push(Forward {
            name: behind.full_name(),
            declared: behind.span,
            by,
            is_sealed: by == span,
        });
        label = next;
    }
    forwards
}

fn signature(label: VariableId, tables: &Tables) -> Signature {
    let declared = &tables.variables[label];
    Signature {
        // Two labels can have one name, so a pointcut names this one by its number.
        answers_to: vec![label.index().to_string()],
        ..Signature::new(JoinPointKind::Call, declared.full_name(), declared.span)
    }
}
