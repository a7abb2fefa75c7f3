//! How each pair reaches its advice: directly, or through tables.
//!
//! If every installation that can reach a pair runs at most once, and installs advice that is known
//! exactly, then the order of the chain is known. Such an installation keeps what its advice has
//! captured in the program's state, and sets a flag if some call has to test it.

use super::reach::{Installation, Targets};
use crate::ir::*;
use crate::weaving::Reason;
use crate::weaving::epochs::{Epochs, Period};
use index_vec::IndexVec;
use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};

pub struct PairRoutes<'a> {
    pub routes: IndexVec<PairId, Route>,
    pub targets: &'a Targets,
    pub installations: HashMap<DeploymentId, &'a Installation>,
    /// The advice that some installation can install.
    pub installed: BTreeSet<AdviceId>,
    pub flags: BTreeMap<DeploymentId, GlobalId>,
    pub captures: BTreeMap<DeploymentId, Vec<GlobalId>>,
    /// Those of the pairs of the top level. A local pair holds its own.
    pub tables: BTreeMap<(PairId, Time), GlobalId>,
    /// The stack, if some advice reads it.
    pub stack: Option<DynamicId>,
    /// The functions that add advice to the tables of a list of pairs.
    pub installers: HashMap<(End, Time), FunctionId>,
    /// Where a `return` under way keeps its pair, and its value of each type.
    pub return_target: Option<GlobalId>,
    pub returned: HashMap<Type, GlobalId>,
}

pub enum Route {
    /// In running order.
    Direct(Vec<Link>),
    Tables(BTreeMap<Time, BTreeSet<AdviceId>>, Vec<Reason>),
}

#[derive(Clone, Copy)]
pub struct Link {
    pub deployment: DeploymentId,
    pub advice: AdviceId,
}

impl Route {
    pub fn times(&self) -> Vec<Time> {
        match self {
            Route::Direct(_) => Vec::new(),
            Route::Tables(tables, _) => tables.keys().copied().collect(),
        }
    }

    fn advice(&self) -> Vec<AdviceId> {
        match self {
            Route::Direct(links) => links.iter().map(|link| link.advice).collect(),
            Route::Tables(tables, _) => tables.values().flatten().copied().collect(),
        }
    }
}

pub fn table_type(types: PairTypes) -> Type {
    Type::Ref(Type::Array(Type::Data(types.body).into()).into())
}

impl<'a> PairRoutes<'a> {
    pub fn new(unit: &Unit, targets: &'a Targets, epochs: &Epochs, no_static: bool) -> Self {
        let live = || {
            targets
                .installations
                .iter()
                .filter(|installation| epochs.period(installation.function).is_some())
        };
        PairRoutes {
            routes: unit
                .aspects
                .pairs
                .indices()
                .map(|pair| decide(pair, unit, targets, epochs, no_static))
                .collect(),
            targets,
            installations: live()
                .map(|installation| (installation.deployment, installation))
                .collect(),
            installed: live().flat_map(|installation| &installation.advice).copied().collect(),
            flags: BTreeMap::new(),
            captures: BTreeMap::new(),
            tables: BTreeMap::new(),
            stack: None,
            installers: HashMap::new(),
            return_target: None,
            returned: HashMap::new(),
        }
    }

    /// Adds just the state that the routes need.
    pub fn allocate(
        &mut self,
        unit: &Unit,
        epochs: &Epochs,
        globals: &mut IndexVec<GlobalId, Global>,
        dynamics: &mut IndexVec<DynamicId, Global>,
        datatypes: &mut Datatypes,
    ) {
        let Some(types) = unit.aspects.pair_types else { return };
        for (id, pair) in unit.aspects.pairs.iter_enumerated() {
            let times = self.routes[id].times();
            let name = unit.aspects.signatures[pair.signature].name.replace('.', "_");
            if pair.is_local {
                // With no table to tell its pairs apart, it needs a cell for that alone.
                let fields = if times.is_empty() {
                    vec![Type::Ref(Type::Unit.into())]
                } else {
                    vec![table_type(types); times.len()]
                };
                datatypes.data[types.pair]
                    .constructors
                    .entry(id.index())
                    .and_modify(|constructor| constructor.fields = fields);
            } else {
                self.tables.extend(times.into_iter().map(|time| {
                    (
                        (id, time),
                        globals.push(Global {
                            name: format!("{}_{name}", time.name()),
                            ty: table_type(types),
                        }),
                    )
                }));
            }
        }
        for (id, function) in unit.program.functions.iter_enumerated() {
            function.body.walk_stage(|form, _| {
                let Unwoven::Entry(entry) = form else { return };
                for (Link { deployment, advice }, doubt) in
                    self.links(entry.pair, epochs.period(id), epochs)
                {
                    let name = &unit.aspects.advice[advice].name;
                    let body = &unit.program.functions[unit.aspects.advice[advice].body];
                    if doubt.is_some() {
                        self.flags.entry(deployment).or_insert_with(|| {
                            globals.push(Global { name: format!("has_{name}"), ty: Type::Bool })
                        });
                    }
                    let captured = body
                        .parameters
                        .iter()
                        .take(datatypes.data[types.body].constructors[&advice.index()].fields.len())
                        .map(|&local| &body.locals[local]);
                    self.captures.entry(deployment).or_insert_with(|| {
                        captured
                            .map(|local| {
                                globals.push(Global {
                                    name: format!("{name}_{}", local.name),
                                    ty: local.ty.clone(),
                                })
                            })
                            .collect()
                    });
                }
            });
        }
        let reads_stack = self
            .routes
            .iter()
            .flat_map(Route::advice)
            .any(|advice| unit.aspects.advice[advice].convention().takes_stack);
        self.stack =
            reads_stack.then(|| dynamics.push(Global { name: "stack".into(), ty: types.stack() }));
    }

    /// The direct advice that a call in this period can meet, each with why it may not.
    pub fn links(
        &self,
        pair: PairId,
        period: Option<Period>,
        epochs: &Epochs,
    ) -> Vec<(Link, Option<Reason>)> {
        let (Route::Direct(links), Some(Period { first, last })) = (&self.routes[pair], period)
        else {
            return Vec::new();
        };
        let doubt = |link: &Link| {
            let text = match epochs.onsets[&link.deployment] {
                onset if onset.epoch > first => {
                    "a flag is tested, as the function can also run before this installation"
                }
                onset if !onset.is_certain => {
                    "a flag is tested, as this installation may not happen"
                }
                _ => return None,
            };
            Some(Reason::at(text, self.installations[&link.deployment].span).guarding(link.advice))
        };
        links
            .iter()
            .filter(|link| epochs.onsets[&link.deployment].epoch <= last)
            .map(|link| (*link, doubt(link)))
            .collect()
    }
}

fn decide(pair: PairId, unit: &Unit, targets: &Targets, epochs: &Epochs, no_static: bool) -> Route {
    let reaching = targets
        .on
        .get(&pair)
        .into_iter()
        .flatten()
        .map(|&(index, advice)| (&targets.installations[index], advice));
    let mut reaching: Vec<_> = reaching
        .filter(|(installation, _)| epochs.period(installation.function).is_some())
        .collect();
    let obstacle = |(installation, _): &(&Installation, AdviceId)| {
        let (text, remedy) = match &installation.named {
            _ if unit.aspects.pairs[pair].is_local => (
                "each evaluation of a local `fun[..]` has its own advice, which is installed here",
                "declare the function at the top level",
            ),
            _ if !epochs.onsets.contains_key(&installation.deployment) => (
                "this installation can run more than once",
                "install the advice once: at the top level, or in a function that is called once",
            ),
            None => (
                "the advice that is installed here, or its list of pairs, is computed",
                "install one `advice` whose list is written out, as in `[$f, $g]`",
            ),
            Some(_) => return None,
        };
        Some(Reason::at(text, installation.span).remedy(remedy))
    };
    let mut reasons: Vec<Reason> = reaching.iter().filter_map(obstacle).collect();
    reasons
        .extend((no_static && reasons.is_empty() && !reaching.is_empty()).then(Reason::no_static));
    if !reasons.is_empty() {
        let mut tables = BTreeMap::<Time, BTreeSet<AdviceId>>::new();
        for &(_, advice) in reaching.iter() {
            _ = tables.entry(unit.aspects.advice[advice].time).or_default().insert(advice)
        }
        return Route::Tables(tables, reasons);
    }
    reaching.sort_by_key(|(installation, _)| epochs.onsets[&installation.deployment].epoch);
    let mut links = VecDeque::new();
    for (&Installation { deployment, end, .. }, advice) in reaching {
        links.insert(if end == End::First { 0 } else { links.len() }, Link { deployment, advice });
    }
    let mut links = Vec::from(links);
    links.sort_by_key(|link| unit.aspects.advice[link.advice].time);
    Route::Direct(links)
}
