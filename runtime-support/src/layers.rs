//! Sequences of layers, where they are not known at weave time.

use std::collections::HashMap;
use std::hash::Hash;

/// A sequence of layers, by its number. Those that the program starts with are numbered from 0.
#[derive(Clone, Copy)]
pub struct Sequence(pub u32);

/// A sequence of layers that are always active in one order, as a bit for each.
#[derive(Clone, Copy)]
pub struct LayerSet(pub u64);

impl LayerSet {
    /// These and `layer`.
    #[inline]
    pub fn with(self, layer: impl Into<usize>) -> Self {
        LayerSet(self.0 | 1 << layer.into())
    }

    /// These, less `layer`.
    #[inline]
    pub fn without(self, layer: impl Into<usize>) -> Self {
        LayerSet(self.0 & !(1 << layer.into()))
    }

    /// Whether `layer` is one of these.
    #[inline]
    pub fn has(self, layer: impl Into<usize>) -> bool {
        self.0 & 1 << layer.into() != 0
    }
}

/// Every sequence that has arisen, with its transitions and its row of the dispatch table.
///
/// Only the first use of a sequence or of a transition does more than index a vector.
pub struct Layers<Layer: 'static> {
    count: usize,
    /// For each refined method, the layers that have a partial method for it.
    refinements: &'static [&'static [Layer]],
    /// How many positions a search can start from: in each refinement, its top and past each
    /// layer.
    positions: usize,
    /// Oldest first.
    sequences: Vec<Box<[Layer]>>,
    numbers: HashMap<Box<[Layer]>, Sequence>,
    /// By sequence, layer and kind of change.
    transitions: Vec<u32>,
    /// By sequence and position.
    next: Vec<Option<Layer>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Change {
    Ensure,
    With,
    Without,
}

const CHANGES: usize = 3;
const NOT_YET_TAKEN: u32 = u32::MAX;

impl<Layer: Copy + Eq + Hash + Into<usize>> Layers<Layer> {
    /// For a program of `count` layers, which starts with the distinct sequences `known`.
    pub fn new(count: usize, refinements: &'static [&'static [Layer]], known: &[&[Layer]]) -> Self {
        let mut layers = Layers {
            count,
            refinements,
            positions: refinements.iter().map(|partials| 1 + partials.len()).sum(),
            sequences: Vec::new(),
            numbers: HashMap::new(),
            transitions: Vec::new(),
            next: Vec::new(),
        };
        for &sequence in known {
            layers.intern(sequence.into());
        }
        layers
    }

    /// `active`, with `layer` added as the newest unless it is there.
    #[inline]
    pub fn ensure(&mut self, active: Sequence, layer: Layer) -> Sequence {
        self.change(active, layer, Change::Ensure)
    }

    /// `active`, with `layer` as the newest.
    #[inline]
    pub fn with(&mut self, active: Sequence, layer: Layer) -> Sequence {
        self.change(active, layer, Change::With)
    }

    /// `active`, less `layer`.
    #[inline]
    pub fn without(&mut self, active: Sequence, layer: Layer) -> Sequence {
        self.change(active, layer, Change::Without)
    }

    /// The layer whose partial method comes next from `position`, if any does.
    #[inline]
    pub fn next(&self, lookup: Sequence, position: i64) -> Option<Layer> {
        // Nothing here can overflow or miss. Written so, it has no tests that could panic.
        let row = (lookup.0 as usize).wrapping_mul(self.positions);
        self.next.get(row.wrapping_add(position as usize)).copied().flatten()
    }

    #[inline]
    fn change(&mut self, from: Sequence, layer: Layer, change: Change) -> Sequence {
        let transition = (from.0 as usize * self.count + layer.into()) * CHANGES + change as usize;
        if self.transitions[transition] == NOT_YET_TAKEN {
            self.transitions[transition] = self.work_out(from, layer, change).0;
        }
        Sequence(self.transitions[transition])
    }

    #[cold]
    fn work_out(&mut self, from: Sequence, layer: Layer, change: Change) -> Sequence {
        let layers = &self.sequences[from.0 as usize];
        if change == Change::Ensure && layers.contains(&layer) {
            return from;
        }
        let others = layers.iter().copied().filter(|&other| other != layer);
        self.intern(others.chain((change != Change::Without).then_some(layer)).collect())
    }

    fn intern(&mut self, layers: Box<[Layer]>) -> Sequence {
        if let Some(&known) = self.numbers.get(&layers) {
            return known;
        }
        for partials in self.refinements {
            let top = self.next.len();
            self.next.resize(top + 1 + partials.len(), None);
            // From the oldest up, each partial method leads to the one before, and the top to the
            // last.
            for layer in layers.iter() {
                if let Some(rank) = partials.iter().position(|partial| partial == layer) {
                    self.next[top + 1 + rank] = self.next[top].replace(*layer);
                }
            }
        }
        let sequence = Sequence(self.sequences.len() as u32);
        self.transitions.resize(self.transitions.len() + self.count * CHANGES, NOT_YET_TAKEN);
        self.sequences.push(layers.clone());
        self.numbers.insert(layers, sequence);
        sequence
    }
}
