//! The name and the comment of each copy of a method.

use super::Layers;
use super::lookup::{Context, Sequence};
use crate::ir::{FunctionId, Header, LayerId};
use weave_base::diagnostic::wording::{self, snake_case};

/// A copy for more layers than this lists them only in its comment.
const LAYERS_IN_A_NAME: usize = 3;

impl Layers<'_> {
    /// A partial method is named after its layer too, and each copy says what it is for.
    pub(super) fn describe(&self, source: FunctionId, context: &Context, header: &mut Header) {
        let Context { active, lookup } = context;
        let name = |layer: LayerId| &self.unit.aspects.layers[layer].name;
        let list = |layers: &[LayerId]| {
            wording::list(
                &layers.iter().map(|&layer| name(layer).clone()).collect::<Vec<_>>(),
                "then",
            )
        };
        let partial = self.table.partial(source);

        let mut conditions = Vec::new();
        for (sequence, role) in [(active, "running"), (lookup, "found")] {
            if let Sequence::Known(layers) = sequence
                && !layers.is_empty()
            {
                conditions.push(format!("{role} under {}", list(layers)));
            }
        }
        let subject = match partial {
            Some(partial) => format!("The partial method of `{}`", name(partial.layer)),
            None => format!("`{}`", header.name),
        };
        if partial.is_some() || !conditions.is_empty() {
            let conditions: String =
                conditions.iter().map(|condition| format!(", {condition}")).collect();
            header.about = Some(format!("{subject}{conditions}; declared"));
        }
        header
            .name
            .extend(partial.map(|partial| format!("_in_{}", snake_case(name(partial.layer)))));
        // The plain name is left for the copy that runs under no layer.
        match active {
            Sequence::Known(layers) if layers.len() > LAYERS_IN_A_NAME => {
                header.name += "_under_layers"
            }
            Sequence::Known(layers) if !layers.is_empty() => {
                let names: Vec<String> =
                    layers.iter().map(|&layer| snake_case(name(layer))).collect();
                header.name += &format!("_under_{}", names.join("_"));
            }
            Sequence::Known(_) => {}
            Sequence::Dynamic if source == self.unit.program.main => {}
            Sequence::Dynamic => header.name += "_under_any",
        }
    }
}
