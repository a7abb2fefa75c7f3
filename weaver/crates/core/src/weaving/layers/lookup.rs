//! Which partial method a call reaches, given what is known of the layers.
//!
//! Two sequences of layers matter inside a method: the *active* one, which its ordinary calls start
//! from, and the one that its own *lookup* began with, which `proceed` and `super` go on with. Each
//! is either known at weave time or a value at run time. A method is copied for each [`Context`]
//! that it is called in, but only the layers that can change what it does are part of that context.
//! So most methods have one copy, and [`budget`](super::budget) bounds the rest.

use crate::graph;
use crate::ir::*;
use crate::weaving::dispatch::Receivers;
use crate::weaving::matching::Matches;
use index_vec::{IndexVec, index_vec};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use weave_base::diagnostic::wording;
use weave_plan::Reason;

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
#[derive(Clone)]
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

/// The partial methods of a program, and which layers each function depends on.
pub struct MethodTable<'a> {
    unit: &'a Unit,
    receivers: &'a Receivers<'a>,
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

impl<'a> MethodTable<'a> {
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
        let mut table = MethodTable {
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
                        table.refinements.push(Refinement {
                            class,
                            method: &signature.name,
                            partials: BTreeMap::new(),
                        })
                    };
                    let refinement =
                        *table.refinement_of.entry((class, &signature.name)).or_insert_with(new);
                    table.refinements[refinement].partials.insert(layer, advice);
                    table.partials.insert(
                        *body,
                        Partial { advice, layer, refinement, proceeds: proceeding.contains(body) },
                    );
                }
            }
        }
        if !table.refinements.is_empty() {
            table.find_sensitivity();
        }
        table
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

    /// The copy of `main` or of an export that is called from outside, and why that takes its layers
    /// at run time, if it does.
    pub fn root(&self, function: FunctionId, no_static: bool) -> (Instance, Option<Reason>) {
        let program = &self.unit.program;
        let matters = |exported: &&ExportedLayer| {
            function != program.main
                && exported.steps.iter().any(|&(_, layer)| self.is_sensitive_to(function, layer))
        };
        let chosen: Vec<&ExportedLayer> = program.boundary.layers.iter().filter(matters).collect();
        let names: Vec<String> = chosen.iter().map(|layer| format!("`{}`", layer.name)).collect();
        let blame = chosen.first().map(|first| {
            let names = wording::list(&names, "and");
            let text = format!("the host chooses the layers, through the export of {names}");
            Reason::at(text, first.span)
                .remedy("activate the layers inside the program, and do not export them")
        });
        let blame = blame.or_else(|| no_static.then(Reason::no_static));
        let context = if blame.is_some() { Context::DYNAMIC } else { Context::NONE };
        (self.instance(function, &context), blame)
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
        let program = &self.unit.program;
        // The graph of the calls whose kind of lookup passes `test`. That of a function is fresh.
        let calls = |test: fn(Lookup) -> bool| {
            CallGraph::new(program, |caller, expr| match expr.form() {
                Some(Unwoven::Send(send)) if test(send.lookup) => {
                    self.cursors(send, caller).into_iter().flat_map(|at| self.targets(at)).collect()
                }
                _ => Vec::from_iter(expr.callee().filter(|_| test(Lookup::Virtual))),
            })
        };
        let mut active = vec![BTreeSet::new(); program.functions.len()];
        let mut lookup = active.clone();
        for (id, function) in program.functions.iter_enumerated() {
            function.body.walk_stage(|form, _| {
                let Unwoven::Send(send) = form else { return };
                let layers = if send.lookup.is_fresh() { &mut active } else { &mut lookup };
                let passed = self.cursors(send, id).into_iter().flat_map(|at| self.path(at).0);
                for (refinement, _) in passed.filter(|(_, past)| past.is_none()) {
                    layers[id.index()].extend(self.refinements[refinement].partials.keys());
                }
            });
        }
        let lookup = gather(&calls(|lookup| !lookup.is_fresh()), lookup);
        for (layers, callees) in active.iter_mut().zip(calls(Lookup::is_fresh).iter()) {
            layers.extend(callees.iter().flat_map(|callee| &lookup[callee.index()]));
        }
        self.sensitivity = gather(&calls(|_| true), active)
            .into_iter()
            .zip(lookup)
            .map(|(active, lookup)| Sensitivity { active, lookup })
            .collect();
    }
}

/// Adds to each function's layers those of all that it reaches.
fn gather(calls: &CallGraph, mut layers: Vec<BTreeSet<LayerId>>) -> Vec<BTreeSet<LayerId>> {
    for component in graph::components(calls) {
        let reached: HashSet<&FunctionId> =
            component.iter().flat_map(|&id| calls.callees(id)).chain(&component).collect();
        let all: BTreeSet<LayerId> =
            reached.into_iter().flat_map(|id| &layers[id.index()]).copied().collect();
        component.iter().for_each(|id| layers[id.index()] = all.clone());
    }
    layers
}
