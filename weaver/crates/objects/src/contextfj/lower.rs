//! Lowering ContextFJ: each method name is a signature, each call is a shadow, and a partial method
//! is `around` advice that its layer deploys.

use crate::class_table::{ClassTable, Layers};
use crate::lower::{function_of, lower_type};
use std::collections::HashMap;
use weave_core::ir::*;

/// Adds the layers to `aspects`, and gives the signature of the calls of each method name.
pub fn add_layers<'a>(
    table: &'a ClassTable,
    aspects: &mut Aspects,
) -> HashMap<&'a str, SignatureId> {
    aspects.layers = table
        .layers
        .iter()
        .map(|layer| Layer { name: layer.name.text.clone(), span: layer.name.span })
        .collect();
    let mut signatures = HashMap::new();
    for (id, method) in table.methods.iter_enumerated() {
        let (name, span) = (&method.name.text, method.name.span);
        signatures.entry(name.as_str()).or_insert_with(|| {
            aspects.signatures.push(Signature {
                answers_to: vec![name.clone()],
                result: lower_type(&method.result),
                ..Signature::new(JoinPointKind::Call, name.clone(), span)
            })
        });
        aspects.advice.extend(method.layer.map(|layer| Advice {
            name: table.full_name(id),
            span,
            time: Time::Around,
            tried_at: vec![JoinPointKind::Call],
            pointcut: Pointcut {
                kind: PointcutKind::Named(name.clone()),
                exposes: Default::default(),
                span,
            },
            body: function_of(id),
            deployment: Deployment::Layered { class: method.class, layer },
        }));
    }
    signatures
}

/// `ensure` of all that the layer requires, and then `with` of the layer if no other requires it.
pub fn activation(table: &ClassTable, layer: LayerId) -> Vec<(Change, LayerId)> {
    fn require(
        table: &ClassTable,
        layer: LayerId,
        seen: &mut Layers,
        steps: &mut Vec<(Change, LayerId)>,
    ) {
        if seen.insert(layer) {
            for &required in table.layers[layer].requires.iter() {
                require(table, required, seen, steps);
            }
            let is_required = table.layers.iter().any(|other| other.requires.contains(&layer));
            steps.push((if is_required { Change::Ensure } else { Change::With }, layer));
        }
    }
    let mut steps = Vec::new();
    require(table, layer, &mut Layers::new(), &mut steps);
    steps
}
