//! Whether the layers that refine a method are always active in one order, as feature flags are.
//!
//! Then a sequence is just a set, which fits in a word, and a search is a run of tests. This is a
//! flow analysis of which layers can be active where each other one is activated.

use super::lookup::{MethodTable, RefinementId};
use crate::graph;
use crate::ir::*;
use index_vec::{IndexVec, index_vec};

/// A set of layers.
type Set = u64;

/// What can be so at some point of the program.
#[derive(Clone, PartialEq)]
struct State {
    active: Set,
    inactive: Set,
    /// For each layer, those that can be active while it is not.
    apart_from: IndexVec<LayerId, Set>,
}

struct Analysis<'a> {
    table: &'a MethodTable<'a>,
    entries: IndexVec<FunctionId, Option<State>>,
    pending: Vec<FunctionId>,
    /// For each layer, those that can be older than it.
    older: IndexVec<LayerId, Set>,
}

fn only(layer: LayerId) -> Set {
    1 << layer.index()
}

/// The layers of each refinement, oldest first, if each has such an order.
pub fn find(unit: &Unit, table: &MethodTable<'_>) -> Option<IndexVec<RefinementId, Vec<LayerId>>> {
    let (program, count) = (&unit.program, unit.aspects.layers.len());
    if table.refinements.is_empty() || count > Set::BITS as usize {
        return None;
    }
    // The host can activate its layers in any order.
    let hosted = program.boundary.activated().fold(0, |set, layer| set | only(layer));
    let among_hosted = |layer| if hosted & only(layer) == 0 { 0 } else { hosted };
    let mut analysis = Analysis {
        table,
        entries: index_vec![None; program.functions.len()],
        pending: Vec::new(),
        older: unit.aspects.layers.indices().map(among_hosted).collect(),
    };
    let outside = |active| State { active, inactive: !0, apart_from: index_vec![active; count] };
    analysis.enter(program.main, &outside(0));
    program.boundary.entries().for_each(|entry| analysis.enter(entry, &outside(hosted)));
    while let Some(function) = analysis.pending.pop() {
        analysis.expr(
            &program.functions[function].body,
            function,
            &analysis.entries[function].clone()?,
        );
    }
    table
        .refinements
        .iter()
        .map(|each| analysis.sorted(each.partials.keys().copied().collect()))
        .collect()
}

impl State {
    fn changed(&self, change: Change, layer: LayerId) -> State {
        let (mut state, own) = (self.clone(), only(layer));
        if change == Change::Without {
            state.apart_from.iter_mut().for_each(|set| *set &= !own);
            (state.active, state.inactive) = (self.active & !own, self.inactive | own);
            state.apart_from[layer] = state.active;
        } else {
            let others = state.apart_from.iter_mut_enumerated();
            others
                .filter(|(other, _)| self.inactive & only(*other) != 0)
                .for_each(|(_, set)| *set |= own);
            (state.active, state.inactive, state.apart_from[layer]) =
                (self.active | own, self.inactive & !own, 0);
        }
        state
    }
}

impl Analysis<'_> {
    fn enter(&mut self, function: FunctionId, state: &State) {
        let mut joined = state.clone();
        if let Some(known) = &self.entries[function] {
            (joined.active, joined.inactive) =
                (state.active | known.active, state.inactive | known.inactive);
            joined
                .apart_from
                .iter_mut()
                .zip(&known.apart_from)
                .for_each(|(set, known)| *set |= known);
        }
        if self.entries[function].as_ref() != Some(&joined) {
            self.entries[function] = Some(joined);
            self.pending.push(function);
        }
    }

    fn expr(&mut self, expr: &Expr<Unwoven>, function: FunctionId, state: &State) {
        match expr.form() {
            Some(&Unwoven::Scope { change, layer, ref body }) => {
                self.older[layer] |= match change {
                    Change::Ensure => state.apart_from[layer],
                    Change::With => state.active,
                    Change::Without => 0,
                };
                return self.expr(body, function, &state.changed(change, layer));
            }
            Some(Unwoven::Send(send)) => {
                let table = self.table;
                let targets =
                    table.cursors(send, function).into_iter().flat_map(|at| table.targets(at));
                targets.for_each(|target| self.enter(target, state));
            }
            _ => expr.callee().into_iter().for_each(|callee| self.enter(callee, state)),
        }
        expr.for_each_child(|child| self.expr(child, function, state));
    }

    fn sorted(&self, layers: Vec<LayerId>) -> Option<Vec<LayerId>> {
        let older = |&layer: &LayerId| {
            (0..layers.len())
                .filter(|&at| self.older[layer] & !only(layer) & only(layers[at]) != 0)
                .collect()
        };
        let components = graph::components(&layers.iter().map(older).collect::<Vec<Vec<usize>>>());
        (components.len() == layers.len())
            .then(|| components.iter().map(|alone| layers[alone[0]]).collect())
    }
}
