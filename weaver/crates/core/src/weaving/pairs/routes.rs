//! How each pair reaches its advice: directly, or through tables.
//!
//! If every installation that can reach a pair runs at most once, and installs advice that is known
//! exactly, then the order of the chain is known. Such an installation keeps what its advice has
//! captured in the program's state, and sets a flag if some call has to test it.

use super::Pairs;
use super::reach::{Installation, Targets};
use crate::ir::*;
use crate::weaving::epochs::{Epochs, Period};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use weave_plan::Reason;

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

    pub fn advice(&self) -> Vec<AdviceId> {
        match self {
            Route::Direct(links) => links.iter().map(|link| link.advice).collect(),
            Route::Tables(tables, _) => tables.values().flatten().copied().collect(),
        }
    }
}

impl Pairs<'_> {
    /// The direct advice that a call in this period can meet, each with why it may not.
    pub fn links(&self, pair: PairId, period: Option<Period>) -> Vec<(Link, Option<Reason>)> {
        let epochs = self.epochs;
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

pub fn decide(
    pair: PairId,
    unit: &Unit,
    targets: &Targets,
    epochs: &Epochs,
    no_static: bool,
) -> Route {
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
