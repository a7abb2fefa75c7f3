//! What the plan says of a method call.

use super::Layers;
use super::lookup::{Cursor, Found, Sequence};
use crate::ir::{Advice, AdviceId, ClassId, Deployment, FunctionId, Layer, SignatureId, Unit};
use crate::weaving::output::Output;
use std::collections::HashSet;
use weave_base::diagnostic::Diagnostic;
use weave_base::limits;
use weave_base::source::Span;
use weave_plan::{Alternative, Layering, Reason, SiteId};

/// A warning says of this many calls why they do not come to a partial method.
const CALLS_SHOWN: usize = 3;

/// What was known of the search for a method at one site.
pub struct Search {
    /// Where it can start.
    classes: Vec<ClassId>,
    lookup: Sequence,
}

impl Layers<'_> {
    pub(super) fn plan_call(
        &mut self,
        signature: SignatureId,
        cursors: &[Cursor<'_>],
        lookup: Sequence,
        span: Span,
        out: &mut Output<'_>,
    ) -> SiteId {
        let mut causes = Vec::new();
        let chains: Vec<Vec<AdviceId>> =
            cursors.iter().map(|&cursor| self.chain(cursor, &lookup, &mut causes)).collect();
        let layering = (!self.unit.aspects.layers.is_empty())
            .then(|| self.layering(cursors, &chains, &lookup));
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
        let site = match is_residual {
            true => out.plan_residual(signature, span, all, causes),
            false => out.plan_known(signature, span, all, causes),
        };
        out.plan.sites[site].layering = layering;
        let classes = cursors.iter().map(|cursor| cursor.class).collect();
        self.searches.insert(site, Search { classes, lookup });
        site
    }

    fn layering(
        &self,
        cursors: &[Cursor<'_>],
        chains: &[Vec<AdviceId>],
        lookup: &Sequence,
    ) -> Layering {
        let Unit { aspects, program, .. } = self.unit;
        let mut alternatives = Vec::<Alternative>::new();
        for (cursor, chain) in cursors.iter().zip(chains) {
            let class = program.classes.classes[cursor.class].name.clone();
            if let Some(known) = alternatives.iter_mut().find(|known| known.chain == *chain) {
                known.classes.push(class);
                continue;
            }
            let last = chain.last().and_then(|&last| self.table.partial(aspects.advice[last].body));
            let reaches_base =
                *lookup == Sequence::Dynamic || last.is_none_or(|last| last.proceeds);
            alternatives.push(Alternative {
                classes: vec![class],
                chain: chain.clone(),
                reaches_base,
            });
        }
        let layers = match lookup {
            Sequence::Known(layers) => {
                Some(layers.iter().map(|&layer| aspects.layers[layer].name.clone()).collect())
            }
            Sequence::Dynamic => None,
        };
        Layering { layers, alternatives }
    }

    /// A warning for each partial method that is in no chain, though its layer is activated.
    pub(super) fn idle_methods(&self, out: &Output<'_>) -> Vec<Diagnostic> {
        let Unit { aspects, program, methods, .. } = self.unit;
        let warn = |advice: &Advice| {
            let Deployment::Layered { class, layer } = advice.deployment else { return None };
            if !self.activated.contains(&layer) {
                return None;
            }
            let id = aspects.advice.position(|other| other.span == advice.span)?;
            let method = &program.functions[advice.body].header.name;
            let calls = out.plan.sites.iter_enumerated().filter(|(_, site)| site.name == *method);
            let mut calls = calls
                .filter_map(|(id, site)| Some((site.span, self.searches.get(&id)?)))
                .peekable();
            if calls.peek().is_none() {
                let warning = advice.never_runs(&format!("nothing that runs calls `{method}`"));
                let inherited = program
                    .classes
                    .hierarchy
                    .lineage(class)
                    .flat_map(|class| methods[class].keys());
                let inherited: Vec<&str> = inherited.map(String::as_str).collect();
                return Some(if inherited.contains(&method.as_str()) {
                    warning
                } else {
                    warning.suggest(method, inherited)
                });
            }
            let mut seen = HashSet::new();
            let calls = calls.filter(|(span, _)| seen.insert(*span)).take(CALLS_SHOWN);
            let warning = advice.never_runs(&format!("no call of `{method}` comes to it"));
            Some(calls.fold(warning, |warning, (span, search)| {
                warning.also(span, self.not_found(method, id, search).text)
            }))
        };
        out.idle_advice().filter_map(warn).collect()
    }

    /// The partial methods that run, as far as each proceeds. `causes` gains why that takes a
    /// table.
    fn chain(
        &self,
        start: Cursor<'_>,
        lookup: &Sequence,
        causes: &mut Vec<Reason>,
    ) -> Vec<AdviceId> {
        let table = &self.table;
        let mut cursor = start;
        let mut chain = Vec::new();
        loop {
            let function = match table.find(cursor, lookup) {
                Some(Found::Method(function)) => function,
                Some(Found::Search(..)) => {
                    causes.extend(self.point.blame.clone());
                    return table
                        .candidates(cursor)
                        .into_iter()
                        .map(|(_, advice)| advice)
                        .collect();
                }
                None => return chain,
            };
            let Some(partial) = table.partial(function) else { return chain };
            chain.push(partial.advice);
            if !partial.proceeds {
                return chain;
            }
            cursor = table.after(partial);
            if table.over_budget.contains(&function) && !table.candidates(cursor).is_empty() {
                causes.push(self.over_budget(function));
            }
        }
    }

    pub(super) fn over_budget(&self, function: FunctionId) -> Reason {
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

    /// Why a search for `method` does not come to this partial method.
    pub(super) fn not_found(&self, method: &str, id: AdviceId, search: &Search) -> Reason {
        let (aspects, classes) = (&self.unit.aspects, &self.unit.program.classes);
        let Deployment::Layered { class, layer } = aspects.advice[id].deployment else {
            unreachable!("the advice is a partial method")
        };
        let Layer { name, span } = &aspects.layers[layer];
        let owner = &classes.classes[class].name;
        let receivers = search
            .classes
            .iter()
            .filter(|&&receiver| classes.hierarchy.is_subclass(receiver, class));
        let mut cursors = receivers.map(|&class| Cursor { class, method, past: None }).peekable();
        let Some(&first) = cursors.peek() else {
            return Reason::at(
                format!("the receiver is never of the class `{owner}`"),
                aspects.advice[id].span,
            );
        };
        if !self.activated.contains(&layer) {
            return Reason::at(format!("the layer `{name}` is never activated"), *span);
        }
        let Some(cursor) =
            cursors.find(|&cursor| self.table.candidates(cursor).contains(&(layer, id)))
        else {
            let text = format!("the receiver's class overrides `{owner}.{method}`");
            let base =
                self.table.path(first).1.map(|base| self.unit.program.functions[base].header.span);
            return Reason { cause: base, ..Reason::new(text) };
        };
        let is_active =
            matches!(&search.lookup, Sequence::Known(layers) if layers.contains(&layer));
        let chain = || self.chain(cursor, &search.lookup, &mut Vec::new());
        match is_active.then(chain).and_then(|mut chain| chain.pop()) {
            Some(last) => Reason::at(
                format!("`{}` comes first, and never proceeds", aspects.advice[last].name),
                aspects.advice[last].span,
            ),
            None => Reason::at(format!("the layer `{name}` is not active here"), *span),
        }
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
