//! When each function can run, counted in deployments of advice.
//!
//! The program is walked in the order of its execution, from `main`, entering each function that
//! runs at most once. A deployment that the walk meets outside loops starts a new *epoch*. Every
//! other function gets the range of epochs in which it can be called. A closure is called no
//! earlier than it is made, which matters since one function calls all the closures of a type.

use crate::ir::*;
use index_vec::{IndexVec, index_vec};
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

/// The functions that a form can call, each with the deployment that must come first, if any.
pub type Triggers<'a> = &'a dyn Fn(&Unwoven) -> Vec<(FunctionId, Option<DeploymentId>)>;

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

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Frequency {
    Once,
    AtMostOnce,
    Repeated,
}

struct Walk<'a> {
    program: &'a Program<Unwoven>,
    triggers: Triggers<'a>,
    /// How many places can call each function.
    callers: IndexVec<FunctionId, usize>,
    epochs: Epochs,
    /// The edges met so far, each with its epoch.
    edges: Vec<(Edge, usize)>,
}

impl Epochs {
    pub fn new(program: &Program<Unwoven>, triggers: Triggers<'_>) -> Self {
        let mut walk = Walk {
            program,
            triggers,
            callers: index_vec![0; program.functions.len()],
            epochs: Epochs::default(),
            edges: Vec::new(),
        };
        for function in &program.functions {
            function.body.walk(&mut |expr| match &expr.kind {
                ExprKind::Apply(Op::Call(callee), _) => walk.callers[*callee] += 1,
                ExprKind::Stage(form) => {
                    // Advice can proceed any number of times, so one shadow counts as several callers.
                    for (callee, _) in triggers(form) {
                        walk.callers[callee] += 2;
                    }
                }
                _ => {}
            });
        }
        walk.enter(program.main, Frequency::Once);
        let mut seeds = std::mem::take(&mut walk.edges);
        let from_the_host =
            |entry| (Edge { to: Node::Function(entry), made: None, deployed: None }, walk.now());
        seeds.extend(program.boundary.entries().map(from_the_host));
        let mut edges_of = |function: &Function<Unwoven>| {
            walk.expr(&function.body, Frequency::Repeated, None);
            walk.edges.drain(..).map(|(edge, _)| edge).collect()
        };
        let edges: IndexVec<FunctionId, Vec<Edge>> =
            program.functions.iter().map(&mut edges_of).collect();
        walk.epochs.spread(&seeds, &edges);
        walk.epochs
    }

    pub fn period(&self, function: FunctionId) -> Option<Period> {
        self.periods.get(&Node::Function(function)).copied()
    }

    /// Widens periods along the edges, until nothing changes. An edge into a closure also waits for
    /// that closure to be made, so a function is visited again when one that it calls is made earlier.
    fn spread(&mut self, seeds: &[(Edge, usize)], edges: &IndexVec<FunctionId, Vec<Edge>>) {
        let mut waiting = HashMap::<Node, Vec<FunctionId>>::new();
        for (function, edges) in edges.iter_enumerated() {
            for made in edges.iter().filter_map(|edge| edge.made) {
                waiting.entry(made).or_default().push(function);
            }
        }
        let (mut pending, mut spread) = (BTreeSet::new(), BTreeSet::new());
        for &(edge, epoch) in seeds {
            // The walk does not know what other functions have made.
            pending.extend(
                self.follow(Edge { made: None, ..edge }, Period { first: epoch, last: epoch }),
            );
        }
        while let Some(node) = pending.pop_first() {
            let functions = match node {
                Node::Function(function) => {
                    spread.insert(function);
                    vec![function]
                }
                made => waiting
                    .get(&made)
                    .into_iter()
                    .flatten()
                    .copied()
                    .filter(|function| spread.contains(function))
                    .collect(),
            };
            for function in functions {
                let period = self.periods[&Node::Function(function)];
                pending
                    .extend(edges[function].iter().filter_map(|&edge| self.follow(edge, period)));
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

impl Walk<'_> {
    fn now(&self) -> usize {
        self.epochs.onsets.len()
    }

    fn enter(&mut self, id: FunctionId, mut frequency: Frequency) {
        self.epochs
            .periods
            .insert(Node::Function(id), Period { first: self.now(), last: self.now() });
        let body = &self.program.functions[id].body;
        body.walk(&mut |expr| {
            if let ExprKind::Apply(Op::Repeat, _) = expr.kind {
                frequency = Frequency::Repeated;
            }
        });
        self.expr(body, frequency, None);
    }

    /// `made` is the constructor whose arm this is in.
    fn expr(&mut self, expr: &Expr<Unwoven>, frequency: Frequency, made: Option<Node>) {
        let perhaps = frequency.max(Frequency::AtMostOnce);
        match &expr.kind {
            ExprKind::While(..) | ExprKind::ForEach(..) => {
                expr.for_each_child(|child| self.expr(child, Frequency::Repeated, made))
            }
            ExprKind::Join(..) | ExprKind::Try(..) => {
                expr.for_each_child(|child| self.expr(child, perhaps, made))
            }
            ExprKind::If(..) | ExprKind::ShortCircuit(..) => {
                let mut own = frequency;
                expr.for_each_child(|child| {
                    self.expr(child, std::mem::replace(&mut own, perhaps), made)
                });
            }
            ExprKind::Match(subject, arms) => {
                self.expr(subject, frequency, made);
                let data = subject
                    .ty
                    .data()
                    .filter(|&data| self.program.datatypes.data[data].holds_closures);
                for (pattern, arm) in arms {
                    let own = data
                        .zip(pattern.constructor())
                        .map(|(data, index)| Node::Constructor(data, index));
                    self.expr(arm, perhaps, own.or(made));
                }
            }
            ExprKind::Stage(form) => self.form(form, frequency, made),
            _ => expr.for_each_child(|child| self.expr(child, frequency, made)),
        }
        let to = match (&expr.kind, expr.ty.data()) {
            (&ExprKind::Apply(Op::Call(callee), _), _)
                if self.callers[callee] == 1 && frequency < Frequency::Repeated =>
            {
                return self.enter(callee, frequency);
            }
            (&ExprKind::Apply(Op::Call(callee), _), _) => Node::Function(callee),
            (&ExprKind::Apply(Op::Data(DataOp::Construct(index)), _), Some(data))
                if self.program.datatypes.data[data].holds_closures =>
            {
                Node::Constructor(data, index)
            }
            _ => return,
        };
        self.edges.push((Edge { to, made, deployed: None }, self.now()));
    }

    fn form(&mut self, form: &Unwoven, frequency: Frequency, made: Option<Node>) {
        // The advice of an entry runs on both sides of its body, and may return from it early.
        let inner = match form {
            Unwoven::Entry(_) => {
                self.trigger(form, made);
                frequency.max(Frequency::AtMostOnce)
            }
            _ => frequency,
        };
        for child in form.children() {
            self.expr(child, inner, made);
        }
        self.trigger(form, made);
        if let Some(deployment) = form.deployment().filter(|_| frequency < Frequency::Repeated) {
            let onset = Onset { epoch: self.now() + 1, is_certain: frequency == Frequency::Once };
            self.epochs.onsets.insert(deployment, onset);
        }
    }

    fn trigger(&mut self, form: &Unwoven, made: Option<Node>) {
        for (function, deployed) in (self.triggers)(form) {
            self.edges.push((Edge { to: Node::Function(function), made, deployed }, self.now()));
        }
    }
}
