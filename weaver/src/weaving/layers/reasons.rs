//! What the plan says of a method call, and what a reader is told about each copy of a method.

use super::lookup::{Context, Cursor, Found, Instance, Sequence};
use crate::diagnostic::wording;
use crate::ir::{AdviceId, FunctionId, Header, LayerId, MethodCall};
use crate::limits;
use crate::source::Span;
use crate::weaving::{Frame, Reason, Resolution, Setting, Site, SiteId, Weaver, snake_case};
use std::collections::HashSet;

/// A copy for more layers than this lists them only in its comment.
const LAYERS_IN_A_NAME: usize = 3;

impl Weaver<'_> {
    /// Records the site of a call, and gives it if it is advised.
    pub(in crate::weaving) fn plan_call(
        &mut self,
        send: &MethodCall,
        cursors: &[Cursor<'_>],
        lookup: &Sequence,
        span: Span,
        frame: &Frame,
    ) -> Option<SiteId> {
        let signature = send.signature?;
        let mut causes = Vec::new();
        let chains: Vec<Vec<AdviceId>> = cursors
            .iter()
            .map(|&cursor| self.chain(cursor, lookup, frame.blame.as_ref(), &mut causes))
            .collect();
        let depends_on_class = chains.iter().any(|chain| *chain != chains[0]);
        let is_everywhere = |advice: &AdviceId| chains.iter().all(|chain| chain.contains(advice));
        let class_test = Reason::new("the class of the receiver is tested");
        let is_residual = !causes.is_empty();
        let all = merged(&chains);
        if !is_residual && depends_on_class {
            let tested = all.iter().filter(|advice| !is_everywhere(advice));
            causes = tested
                .map(|&advice| class_test.clone().guarding(advice))
                .chain([class_test.clone()])
                .collect();
        }
        let mut site = Site::known(self.unit, signature, span, all, causes);
        if is_residual {
            site.resolution = Resolution::Residual;
        }
        let layers = if let Sequence::Known(layers) = lookup { Some(layers.clone()) } else { None };
        site.setting = Setting::Search(cursors.iter().map(|cursor| cursor.class).collect(), layers);
        let is_advised = site.resolution != Resolution::Unadvised;
        Some(self.plan.sites.push(site)).filter(|_| is_advised)
    }

    /// The partial methods that run, as far as each proceeds. `causes` gains why that takes a
    /// table.
    pub(in crate::weaving) fn chain(
        &self,
        start: Cursor<'_>,
        lookup: &Sequence,
        blame: Option<&Reason>,
        causes: &mut Vec<Reason>,
    ) -> Vec<AdviceId> {
        let layers = self.layers;
        let mut cursor = start;
        let mut chain = Vec::new();
        loop {
            let function = match layers.find(cursor, lookup) {
                Some(Found::Method(function)) => function,
                Some(Found::Search(..)) => {
                    causes.extend(blame.cloned());
                    return layers
                        .candidates(cursor)
                        .into_iter()
                        .map(|(_, advice)| advice)
                        .collect();
                }
                None => return chain,
            };
            let Some(partial) = layers.partial(function) else { return chain };
            chain.push(partial.advice);
            if !partial.proceeds {
                return chain;
            }
            cursor = layers.after(partial);
            if layers.over_budget.contains(&function) && !layers.candidates(cursor).is_empty() {
                causes.push(self.over_budget(function));
            }
        }
    }

    pub(in crate::weaving) fn over_budget(&self, function: FunctionId) -> Reason {
        let header = &self.unit.program.functions[function].header;
        let limit = limits::COPIES_OF_A_METHOD;
        Reason::at(
            format!(
                "`{}` runs under more sequences of layers than the budget of {limit} copies",
                header.name
            ),
            header.span,
        )
        .remedy("call it under fewer combinations of layers, or activate them in one order")
    }

    /// A partial method is named after its layer too, and each copy says what it is for.
    pub(in crate::weaving) fn header_of(&self, instance: &Instance) -> Header {
        let mut header = self.unit.program.functions[instance.function].header.clone();
        let Context { active, lookup } = &instance.context;
        let name = |layer: LayerId| &self.unit.aspects.layers[layer].name;
        let list = |layers: &[LayerId]| {
            wording::list(
                &layers.iter().map(|&layer| name(layer).clone()).collect::<Vec<_>>(),
                "then",
            )
        };
        let partial = self.layers.partial(instance.function);
        if let Some(rank) = self.namesakes.get(&instance.function) {
            header.name += &format!("_{rank}");
        }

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
            Sequence::Dynamic if instance.function == self.unit.program.main => {}
            Sequence::Dynamic => header.name += "_under_any",
        }
        header
    }
}

/// One list that keeps the order of each chain. A subclass's chain ends as its superclass's does,
/// if it gets that far, so what is new goes just before the first advice that they share.
fn merged(chains: &[Vec<AdviceId>]) -> Vec<AdviceId> {
    let mut all = Vec::new();
    let mut seen = HashSet::new();
    for chain in chains {
        let shared = chain.iter().find(|advice| seen.contains(*advice));
        let at = shared
            .and_then(|shared| all.iter().position(|advice| advice == shared))
            .unwrap_or(all.len());
        all.splice(
            at..at,
            chain.iter().copied().filter(|&advice| seen.insert(advice)).collect::<Vec<_>>(),
        );
    }
    all
}
