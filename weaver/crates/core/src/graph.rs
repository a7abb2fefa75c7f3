//! Cycles in directed graphs, which are given as each node's list of successors.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use std::collections::{HashMap, HashSet, VecDeque};
use std::hash::Hash;

/// A `usize`, or one of the index types.
pub trait Node: Copy + Eq + Hash + From<usize> + Into<usize> {}

impl<I: Copy + Eq + Hash + From<usize> + Into<usize>> Node for I {}

/// The strongly connected components. Each comes after those that it leads to, and is sorted.
pub fn components<I: Node>(graph: &[Vec<I>]) -> Vec<Vec<I>> {
    let mut edges = DiGraph::<(), ()>::new();
    let nodes: Vec<NodeIndex> = graph.iter().map(|_| edges.add_node(())).collect();
    for (from, successors) in graph.iter().enumerate() {
        edges.extend_with_edges(successors.iter().map(|&to| (nodes[from], nodes[to.into()])));
    }
    let sorted = |mut component: Vec<NodeIndex>| {
        component.sort();
        component.into_iter().map(|node| I::from(node.index())).collect()
    };
    kosaraju_scc(&edges).into_iter().map(sorted).collect()
}

pub fn is_cyclic<I: Node>(graph: &[Vec<I>], component: &[I]) -> bool {
    component.len() > 1 || graph[component[0].into()].contains(&component[0])
}

/// Nodes of a component, such that each of its cycles passes through one.
pub fn cycle_breakers<I: Node>(graph: &[Vec<I>], component: &[I]) -> Vec<I> {
    let mut unseen: HashSet<I> = component[1..].iter().copied().collect();
    let mut path = vec![(component[0], 0)];
    let mut on_path = HashSet::from([component[0]]);
    let mut breakers = Vec::new();
    while let Some((node, tried)) = path.last_mut() {
        *tried += 1;
        match graph[(*node).into()].get(*tried - 1) {
            Some(next) if on_path.contains(next) => breakers.push(*next),
            Some(next) if unseen.remove(next) => {
                on_path.insert(*next);
                path.push((*next, 0));
            }
            Some(_) => {}
            None => _ = path.pop().map(|(node, _)| on_path.remove(&node)),
        }
    }
    breakers
}

/// For each component with a cycle, a shortest one from its first node.
pub fn cycles<I: Node>(graph: &[Vec<I>]) -> Vec<Vec<I>> {
    components(graph).iter().filter_map(|component| shortest_cycle(graph, component)).collect()
}

fn shortest_cycle<I: Node>(graph: &[Vec<I>], component: &[I]) -> Option<Vec<I>> {
    let start = component[0];
    let members = component.iter().collect::<HashSet<_>>();
    let mut reached_from = HashMap::new();
    let mut queue = VecDeque::from([start]);
    while let Some(node) = queue.pop_front() {
        for &next in graph[node.into()].iter().filter(|next| members.contains(next)) {
            if next == start {
                let back =
                    std::iter::successors(Some(node), |node| reached_from.get(node).copied());
                let mut cycle: Vec<I> = back.collect();
                cycle.reverse();
                return Some(cycle);
            }
            reached_from.entry(next).or_insert_with(|| {
                queue.push_back(next);
                node
            });
        }
    }
    None
}

/// Each node of `cycle` with the one that follows it.
pub fn steps<I: Copy>(cycle: &[I]) -> impl Iterator<Item = (I, I)> {
    cycle.iter().copied().zip(cycle.iter().copied().cycle().skip(1))
}
