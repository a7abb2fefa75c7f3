//! Which partial method a call reaches, given what is known of the layers.
//!
//! Two sequences of layers matter inside a method: the *active* one, which its ordinary calls start
//! from, and the one that its own *lookup* began with, which `proceed` and `super` go on with. Each
//! is either known at weave time or a value at run time. A method is copied for each [`Context`]
//! that it is called in, but only the layers that can change what it does are part of that context.
//! So most methods have one copy, and [`budget`](super::budget) bounds the rest.

use super::dispatch::Receivers;
use crate::graph;
use crate::ir::*;
use crate::weaving::matching::Matches;
use index_vec::{IndexVec, index_vec};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

ids!(RefinementId);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Sequence {
    /// Oldest first.
    Known(Vec<LayerId>),
    Dynamic,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Context {
    pub active: Sequence,
    pub lookup: Sequence,
}

/// One copy of a function.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Instance {
    pub function: FunctionId,
    pub context: Context,
}

/// The partial methods of one name in one class.
pub struct Refinement<'a> {
    pub class: ClassId,
    pub method: &'a str,
    pub partials: BTreeMap<LayerId, AdviceId>,
}

/// Where a search for a method stands: in this class, and past this layer's definition if any.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub class: ClassId,
    pub method: &'a str,
    pub past: Option<LayerId>,
}

/// How far a search gets at weave time.
pub enum Found {
    Method(FunctionId),
    /// The program must search on from here.
    Search(RefinementId, Option<LayerId>),
}

/// The layers that can change what a function does.
#[derive(Clone, Default)]
struct Sensitivity {
    active: BTreeSet<LayerId>,
    /// For searches that start at the top of a class. Its own `proceed` starts lower.
    lookup: BTreeSet<LayerId>,
}

pub struct Layers<'a> {
    unit: &'a Unit,
    pub receivers: &'a Receivers<'a>,
    pub refinements: IndexVec<RefinementId, Refinement<'a>>,
    refinement_of: HashMap<(ClassId, &'a str), RefinementId>,
    partials: HashMap<FunctionId, Partial>,
    sensitivity: IndexVec<FunctionId, Sensitivity>,
    /// The functions that take their sequences at run time, in place of being copied.
    pub over_budget: HashSet<FunctionId>,
}

#[derive(Clone, Copy)]
pub struct Partial {
    pub advice: AdviceId,
    pub layer: LayerId,
    refinement: RefinementId,
    pub proceeds: bool,
}

impl Sequence {
    pub const EMPTY: Sequence = Sequence::Known(Vec::new());

    pub fn changed(&self, change: Change, layer: LayerId) -> Sequence {
        match self {
            Sequence::Known(layers) if change != Change::Ensure || !layers.contains(&layer) => {
                let others = layers.iter().copied().filter(|&other| other != layer);
                Sequence::Known(
                    others.chain((change != Change::Without).then_some(layer)).collect(),
                )
            }
            _ => self.clone(),
        }
    }
}

impl Context {
    pub const NONE: Context = Context { active: Sequence::EMPTY, lookup: Sequence::EMPTY };
    pub const DYNAMIC: Context = Context { active: Sequence::Dynamic, lookup: Sequence::Dynamic };

    /// The context in which a search of this kind runs, and which it hands to the method it finds.
    pub fn for_lookup(&self, lookup: Lookup) -> Context {
        let searched = if lookup.is_fresh() { &self.active } else { &self.lookup };
        Context { active: self.active.clone(), lookup: searched.clone() }
    }
}

impl<'a> Layers<'a> {
    pub fn new(unit: &'a Unit, matches: &Matches<'_>, receivers: &'a Receivers<'a>) -> Self {
        let functions = &unit.program.functions;
        let mut activated = unit.program.boundary.activated().collect::<HashSet<_>>();
        let mut proceeding = HashSet::new();
        for (id, function) in functions.iter_enumerated() {
            function.body.walk_stage(|form, _| match form {
                Unwoven::Scope { change: Change::Ensure | Change::With, layer, .. } => {
                    _ = activated.insert(*layer)
                }
                Unwoven::Send(MethodCall { lookup: Lookup::Proceed, .. }) => {
                    _ = proceeding.insert(id)
                }
                _ => {}
            });
        }
        let mut layers = Layers {
            unit,
            receivers,
            refinements: IndexVec::new(),
            refinement_of: HashMap::new(),
            partials: HashMap::new(),
            sensitivity: index_vec![Sensitivity::default(); functions.len()],
            over_budget: HashSet::new(),
        };
        for (id, signature) in unit.aspects.signatures.iter_enumerated() {
            for advice in matches.advice(id) {
                let Advice { deployment, body, .. } = &unit.aspects.advice[advice];
                if let Deployment::Layered { class, layer } = *deployment
                    && activated.contains(&layer)
                {
                    let new = || {
                        layers.refinements.push(Refinement {
                            class,
                            method: &signature.name,
                            partials: BTreeMap::new(),
                        })
                    };
                    let refinement =
                        *layers.refinement_of.entry((class, &signature.name)).or_insert_with(new);
                    layers.refinements[refinement].partials.insert(layer, advice);
                    layers.partials.insert(
                        *body,
                        Partial { advice, layer, refinement, proceeds: proceeding.contains(body) },
                    );
                }
            }
        }
        if !layers.refinements.is_empty() {
            layers.find_sensitivity();
        }
        layers
    }

    pub fn partial(&self, function: FunctionId) -> Option<Partial> {
        self.partials.get(&function).copied()
    }

    /// Where the searches for a call in `caller` start: one for each class of the receiver.
    pub fn cursors<'s>(&self, send: &'s MethodCall, caller: FunctionId) -> Vec<Cursor<'s>> {
        let past = self
            .partial(caller)
            .filter(|_| send.lookup == Lookup::Proceed)
            .map(|partial| partial.layer);
        self.receivers
            .of(send)
            .into_iter()
            .map(|class| Cursor { class, method: &send.method, past })
            .collect()
    }

    /// Where the `proceed` of a partial method goes on from.
    pub fn after(&self, partial: Partial) -> Cursor<'a> {
        let Refinement { class, method, .. } = self.refinements[partial.refinement];
        Cursor { class, method, past: Some(partial.layer) }
    }

    /// The refinements that a search can pass through, in order, and the base method that ends it.
    pub fn path(
        &self,
        cursor: Cursor<'_>,
    ) -> (Vec<(RefinementId, Option<LayerId>)>, Option<FunctionId>) {
        let mut refinements = Vec::new();
        let mut past = cursor.past;
        for class in self.unit.program.classes.hierarchy.lineage(cursor.class) {
            let refinement = self.refinement_of.get(&(class, cursor.method)).copied();
            let past = past.take();
            let has_more =
                |&id: &RefinementId| past.is_none() || self.refinements[id].partials.len() > 1;
            refinements.extend(refinement.filter(has_more).map(|id| (id, past)));
            if let Some(&base) = self.unit.methods[class].get(cursor.method) {
                return (refinements, Some(base));
            }
        }
        (refinements, None)
    }

    /// The partial methods that a search can find, class by class.
    pub fn candidates(&self, cursor: Cursor<'_>) -> Vec<(LayerId, AdviceId)> {
        let partials = |(id, past): (RefinementId, _)| {
            self.refinements[id].partials.iter().filter(move |(layer, _)| Some(**layer) != past)
        };
        self.path(cursor)
            .0
            .into_iter()
            .flat_map(partials)
            .map(|(&layer, &advice)| (layer, advice))
            .collect()
    }

    /// Every method that a search can find.
    pub fn targets(&self, cursor: Cursor<'_>) -> Vec<FunctionId> {
        let partials = self
            .candidates(cursor)
            .into_iter()
            .map(|(_, advice)| self.unit.aspects.advice[advice].body);
        partials.chain(self.path(cursor).1).collect()
    }

    /// The first body that a search from `cursor` meets: the paper's `mbody`. It finds nothing only
    /// in code that cannot run.
    pub fn find(&self, cursor: Cursor<'_>, lookup: &Sequence) -> Option<Found> {
        let (refinements, base) = self.path(cursor);
        for (id, past) in refinements {
            let Sequence::Known(layers) = lookup else { return Some(Found::Search(id, past)) };
            let older = layers.iter().take_while(|&&layer| Some(layer) != past);
            if let Some(&advice) =
                older.filter_map(|layer| self.refinements[id].partials.get(layer)).last()
            {
                return Some(Found::Method(self.unit.aspects.advice[advice].body));
            }
        }
        base.map(Found::Method)
    }

    pub fn is_sensitive_to(&self, function: FunctionId, layer: LayerId) -> bool {
        self.sensitivity[function].active.contains(&layer)
    }

    /// What `function` needs to know of `context`.
    pub fn project(&self, function: FunctionId, context: &Context) -> Context {
        let Sensitivity { active, lookup } = &self.sensitivity[function];
        let siblings = |partial: &Partial| &self.refinements[partial.refinement].partials;
        let chooses = self
            .partial(function)
            .filter(|partial| partial.proceeds && siblings(partial).len() > 1);
        let active = match &context.active {
            Sequence::Known(layers) => Sequence::Known(
                layers.iter().copied().filter(|layer| active.contains(layer)).collect(),
            ),
            Sequence::Dynamic if active.is_empty() => Sequence::EMPTY,
            Sequence::Dynamic => Sequence::Dynamic,
        };
        let lookup = match &context.lookup {
            Sequence::Known(layers) => {
                // Its `proceed` chooses among the older layers that refine the same method. So in B's
                // partial method, A B C is cut to A B if all three refine it. B marks where to go on from.
                let own = chooses
                    .and_then(|partial| layers.iter().position(|&layer| layer == partial.layer));
                let is_below = |at, layer| {
                    own.is_some_and(|own| at <= own)
                        && chooses.is_some_and(|partial| siblings(&partial).contains_key(layer))
                };
                let kept = layers
                    .iter()
                    .enumerate()
                    .filter(|&(at, layer)| lookup.contains(layer) || is_below(at, layer));
                Sequence::Known(kept.map(|(_, &layer)| layer).collect())
            }
            Sequence::Dynamic if lookup.is_empty() && chooses.is_none() => Sequence::EMPTY,
            Sequence::Dynamic => Sequence::Dynamic,
        };
        Context { active, lookup }
    }

    /// The copy of `function` that serves `context`.
    pub fn instance(&self, function: FunctionId, context: &Context) -> Instance {
        let context =
            if self.over_budget.contains(&function) { &Context::DYNAMIC } else { context };
        Instance { function, context: self.project(function, context) }
    }

    fn find_sensitivity(&mut self) {
        let count = self.unit.program.functions.len();
        // Whom each function calls with a search of its own, and whom by going on with its lookup.
        let (mut fresh, mut continued) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let (mut active, mut lookup) = (vec![BTreeSet::new(); count], vec![BTreeSet::new(); count]);
        for (id, function) in self.unit.program.functions.iter_enumerated() {
            function.body.walk_stage(|form, _| {
                let Unwoven::Send(send) = form else { return };
                let (callees, layers) = if send.lookup.is_fresh() {
                    (&mut fresh, &mut active)
                } else {
                    (&mut continued, &mut lookup)
                };
                for cursor in self.cursors(send, id) {
                    callees[id.index()].extend(self.targets(cursor));
                    let from_the_top =
                        self.path(cursor).0.into_iter().filter(|(_, past)| past.is_none());
                    layers[id.index()].extend(
                        from_the_top.flat_map(|(id, _)| self.refinements[id].partials.keys()),
                    );
                }
            });
        }
        let lookup = gather(&continued, lookup);
        for (layers, callees) in active.iter_mut().zip(&fresh) {
            layers.extend(callees.iter().flat_map(|callee| &lookup[callee.index()]));
        }
        let calls: Vec<Vec<FunctionId>> =
            fresh.into_iter().zip(continued).map(|(a, b)| [a, b].concat()).collect();
        self.sensitivity = gather(&calls, active)
            .into_iter()
            .zip(lookup)
            .map(|(active, lookup)| Sensitivity { active, lookup })
            .collect();
    }
}

/// Adds to each function's layers those of all that it reaches.
fn gather(calls: &[Vec<FunctionId>], mut layers: Vec<BTreeSet<LayerId>>) -> Vec<BTreeSet<LayerId>> {
    for component in graph::components(calls) {
        let reached: HashSet<&FunctionId> =
            component.iter().flat_map(|id| &calls[id.index()]).chain(&component).collect();
        let all: BTreeSet<LayerId> =
            reached.into_iter().flat_map(|id| &layers[id.index()]).copied().collect();
        component.iter().for_each(|id| layers[id.index()] = all.clone());
    }
    layers
}
