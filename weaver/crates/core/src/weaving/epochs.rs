//! When each function can run, counted in deployments of advice.
//!
//! A deployment that the [`Schedule`] runs at most once starts a new *epoch*. A function that is
//! called once begins in one epoch, and every other gets the range of epochs in which it can be
//! called. A closure is called no earlier than it is made, which matters since one function calls
//! all the closures of a type.

use super::schedule::{Frequency, Schedule, Triggers};
use crate::ir::*;
use index_vec::IndexVec;
use std::collections::{BTreeSet, HashMap};

#[derive(Clone, Copy, PartialEq)]
pub struct Period {
    pub first: usize,
    pub last: usize,
}

/// A deployment that runs at most once.
#[derive(Clone, Copy)]
pub struct Onset {
    /// The first epoch in which it has happened, if it happens.
    pub epoch: usize,
    pub is_certain: bool,
}

#[derive(Default)]
pub struct Epochs {
    /// When each function is entered, and each constructor is used, if ever.
    periods: HashMap<Node, Period>,
    pub onsets: HashMap<DeploymentId, Onset>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Node {
    Function(FunctionId),
    Constructor(DataId, usize),
}

/// What some code leads to, once a constructor has been used and a deployment has happened.
#[derive(Clone, Copy)]
struct Edge {
    to: Node,
    made: Option<Node>,
    deployed: Option<DeploymentId>,
}

/// Finds the edges that leave some code.
struct Edges<'a> {
    program: &'a Program<Unwoven>,
    triggers: Triggers<'a>,
}

impl Epochs {
    pub fn new(
        program: &Program<Unwoven>,
        schedule: &Schedule<'_>,
        triggers: Triggers<'_>,
    ) -> Self {
        let mut epochs = Epochs::default();
        // The epoch after each number of steps.
        let mut clock = vec![0];
        for step in &schedule.steps {
            if let Some(deployment) = step.expr.form().and_then(Unwoven::deployment)
                && !step.frequency.repeats()
            {
                let is_certain = step.frequency == Frequency::Once;
                let onset = Onset { epoch: epochs.onsets.len() + 1, is_certain };
                epochs.onsets.insert(deployment, onset);
            }
            clock.push(epochs.onsets.len());
        }
        for (&function, &steps) in &schedule.called_once {
            let period = Period { first: clock[steps], last: clock[steps] };
            epochs.periods.insert(Node::Function(function), period);
        }

        // The seeds lead out of the code whose epoch is known exactly.
        let finder = Edges { program, triggers };
        let is_once = |function| schedule.called_once.contains_key(&function);
        let mut seeds = Vec::new();
        for (index, step) in schedule.steps.iter().enumerate() {
            if is_once(step.function) && !step.expr.callee().is_some_and(is_once) {
                // The advice of an entry runs on both sides of its body.
                let is_entry = matches!(step.expr.form(), Some(Unwoven::Entry(_)));
                for steps in is_entry.then_some(step.began).into_iter().chain([index]) {
                    let edges = finder.of_step(step.expr, None);
                    seeds.extend(edges.into_iter().map(|edge| (edge, clock[steps])));
                }
            }
        }
        let from_the_host = |entry| Edge { to: Node::Function(entry), made: None, deployed: None };
        let last = epochs.onsets.len();
        seeds.extend(program.boundary.entries().map(|entry| (from_the_host(entry), last)));

        let edges_of = |function: &Function<Unwoven>| {
            let mut edges = Vec::new();
            finder.within(&function.body, None, &mut edges);
            edges
        };
        epochs.spread(&seeds, &program.functions.iter().map(edges_of).collect());
        epochs
    }

    pub fn period(&self, function: FunctionId) -> Option<Period> {
        self.periods.get(&Node::Function(function)).copied()
    }

    /// Widens periods along the edges, until nothing changes. An edge into a closure also waits for
    /// that closure to be made, so it is followed again when that is made earlier.
    fn spread(&mut self, seeds: &[(Edge, usize)], edges: &IndexVec<FunctionId, Vec<Edge>>) {
        let mut waiting = HashMap::<Node, Vec<(FunctionId, Edge)>>::new();
        for (function, edges) in edges.iter_enumerated() {
            for (made, &edge) in edges.iter().filter_map(|edge| Some((edge.made?, edge))) {
                waiting.entry(made).or_default().push((function, edge));
            }
        }
        let (mut pending, mut spread) = (BTreeSet::new(), BTreeSet::new());
        for &(edge, epoch) in seeds {
            pending.extend(self.follow(edge, Period { first: epoch, last: epoch }));
        }
        while let Some(node) = pending.pop_first() {
            if let Node::Function(function) = node {
                spread.insert(function);
                let period = self.periods[&node];
                pending
                    .extend(edges[function].iter().filter_map(|&edge| self.follow(edge, period)));
            }
            let woken = waiting.get(&node).into_iter().flatten();
            for &(function, edge) in woken.filter(|(function, _)| spread.contains(function)) {
                pending.extend(self.follow(edge, self.periods[&Node::Function(function)]));
            }
        }
    }

    /// Gives the node whose period has grown, if any.
    fn follow(&mut self, edge: Edge, Period { mut first, last }: Period) -> Option<Node> {
        if let Some(made) = edge.made {
            first = first.max(self.periods.get(&made)?.first);
        }
        first = first.max(
            edge.deployed
                .and_then(|deployment| self.onsets.get(&deployment))
                .map_or(0, |onset| onset.epoch),
        );
        let old = self.periods.get(&edge.to).copied();
        let new = old.map_or(Period { first, last }, |old| Period {
            first: old.first.min(first),
            last: old.last.max(last),
        });
        (first <= last && old != Some(new)).then(|| {
            self.periods.insert(edge.to, new);
            edge.to
        })
    }
}

impl Edges<'_> {
    /// `made` is the constructor of the closure whose arm `expr` is in.
    fn within(&self, expr: &Expr<Unwoven>, made: Option<Node>, edges: &mut Vec<Edge>) {
        if let ExprKind::Match(subject, arms) = &expr.kind {
            self.within(subject, made, edges);
            for (pattern, arm) in arms {
                let own = pattern.constructor().and_then(|index| self.closure(&subject.ty, index));
                self.within(arm, own.or(made), edges);
            }
        } else {
            expr.for_each_child(|child| self.within(child, made, edges));
            edges.extend(self.of_step(expr, made));
        }
    }

    /// The edges of an expression's outermost form.
    fn of_step(&self, expr: &Expr<Unwoven>, made: Option<Node>) -> Vec<Edge> {
        let edge = |to, deployed| Edge { to, made, deployed };
        match &expr.kind {
            ExprKind::Apply(Op::Call(callee), _) => vec![edge(Node::Function(*callee), None)],
            ExprKind::Apply(Op::Data(DataOp::Construct(index)), _) => {
                Vec::from_iter(self.closure(&expr.ty, *index).map(|closure| edge(closure, None)))
            }
            ExprKind::Stage(form) => (self.triggers)(form)
                .iter()
                .map(|trigger| edge(Node::Function(trigger.function), trigger.deployment))
                .collect(),
            _ => Vec::new(),
        }
    }

    /// This constructor of `ty`, if that is a type of closures.
    fn closure(&self, ty: &Type, index: usize) -> Option<Node> {
        let data = ty.data().filter(|&data| self.program.datatypes.data[data].holds_closures)?;
        Some(Node::Constructor(data, index))
    }
}
