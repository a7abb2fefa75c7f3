//! A profile: one tree of calls for all threads and processes, and the sums for each function.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::AddAssign;

#[derive(Default)]
pub struct Model {
    /// Once it is concluded, the one with the most time of its own is first.
    pub functions: Vec<(Function, Sums)>,
    /// Each comes after its parent.
    pub nodes: Vec<Node>,
    pub processes: u64,
    pub samples: u64,
    /// Whether some calls are counted without their callers.
    pub has_overflowed: bool,
    positions: HashMap<Function, usize>,
    children: HashMap<(usize, usize), usize>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Function {
    /// From the name of its crate.
    pub path: String,
    pub file: String,
    pub line: u64,
}

/// Times are in nanoseconds.
#[derive(Clone, Copy, Default)]
pub struct Sums {
    pub calls: u64,
    /// With the woven functions that it calls.
    pub total: u64,
    pub own: Time,
    /// Between the polls of an `async fn`. It is no part of the other times.
    pub waiting: u64,
}

#[derive(Clone, Copy, Default)]
pub struct Time {
    pub all: u64,
    /// The part in which the thread was asleep.
    pub blocked: u64,
}

/// A chain of calls.
#[derive(Default)]
pub struct Node {
    pub parent: usize,
    /// The heaviest first, once the model is concluded.
    pub children: Vec<usize>,
    pub function: usize,
    pub sums: Sums,
    /// Whether its function is further up the chain too.
    pub is_repeat: bool,
}

impl AddAssign for Time {
    fn add_assign(&mut self, other: Time) {
        self.all += other.all;
        self.blocked += other.blocked;
    }
}

impl Model {
    /// The node of no function.
    pub const ROOT: usize = 0;

    pub fn new() -> Model {
        Model { nodes: vec![Node::default()], ..Model::default() }
    }

    /// Adds to the child of `parent` for this function, and gives that. `waiting` may wrap around.
    pub fn add(
        &mut self,
        parent: usize,
        function: Function,
        calls: u64,
        own: Time,
        waiting: u64,
    ) -> usize {
        let function = *self.positions.entry(function).or_insert_with_key(|own| {
            self.functions.push((own.clone(), Sums::default()));
            self.functions.len() - 1
        });
        let node = self.children.get(&(parent, function)).copied().unwrap_or_else(|| {
            let (node, is_repeat) =
                (self.nodes.len(), self.chain(parent).any(|own| own.function == function));
            self.nodes.push(Node { parent, function, is_repeat, ..Node::default() });
            self.nodes[parent].children.push(node);
            self.children.insert((parent, function), node);
            node
        });
        for sums in [&mut self.nodes[node].sums, &mut self.functions[function].1] {
            sums.calls += calls;
            sums.own += own;
            sums.waiting = sums.waiting.wrapping_add(waiting);
        }
        node
    }

    /// Works out the totals, and puts everything in order.
    pub fn conclude(&mut self) {
        for node in (1..self.nodes.len()).rev() {
            let Node { parent, function, is_repeat, sums, .. } = &mut self.nodes[node];
            sums.total += sums.own.all;
            let (parent, total) = (*parent, sums.total);
            self.functions[*function].1.total += if *is_repeat { 0 } else { total };
            self.nodes[parent].sums.total += total;
        }
        for (_, sums) in &mut self.functions {
            // The clock may have been set back.
            sums.waiting = (sums.waiting as i64).max(0) as u64;
        }
        self.functions.sort_by_cached_key(|(own, sums)| {
            (Reverse((sums.own.all, sums.total, sums.calls)), own.clone())
        });
        let mut moved = vec![0; self.functions.len()];
        (0..).zip(&self.functions).for_each(|(new, (own, _))| moved[self.positions[own]] = new);
        self.nodes[1..].iter_mut().for_each(|node| node.function = moved[node.function]);
        for node in 0..self.nodes.len() {
            let mut children = std::mem::take(&mut self.nodes[node].children);
            children.sort_by_key(|&own| {
                (Reverse(self.nodes[own].sums.total), self.nodes[own].function)
            });
            self.nodes[node].children = children;
        }
    }

    /// A node and its callers, without the root.
    pub fn chain(&self, node: usize) -> impl Iterator<Item = &Node> {
        let positions = std::iter::successors(Some(node), |&own| Some(self.nodes[own].parent));
        positions.take_while(|&own| own != Model::ROOT).map(|own| &self.nodes[own])
    }

    pub fn calls(&self) -> u64 {
        self.functions.iter().map(|(_, sums)| sums.calls).sum()
    }

    /// The time of all threads in woven functions.
    pub fn time(&self) -> u64 {
        self.nodes[Model::ROOT].sums.total
    }
}
