//! One thread's tree of calls. It allocates nothing, since an allocator can be advised too.
//!
//! A call steps from the current node to the one for its function, and a table remembers each step. So
//! a call costs one lookup, and memory grows with the chains of calls and not with their number.
//!
//! Recursion is folded. A function that is in the chain already gets a *repeat*, which the next repeat
//! replaces: `a b a b a` is `a b a`. So a node has every function that is under way, and ends in the
//! one that is running.

use crate::layout::{AREA_WORDS, ARENA_END, OVERFLOW, ROOT, header, node};
use crate::mapping::Words;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use weave_runtime::Site;

/// The header's word for the number of the table's slots less 1, and that for how many are taken.
const MASK: usize = 3;
const TAKEN: usize = 4;
/// A node's word for its parent, and that for the address of its site, with 1 added if it is a repeat.
const PARENT: usize = 6;
const KEY: usize = 7;

/// A slot is two words: the key of a step, and the node that it leads to.
const FEWEST_SLOTS: usize = 1 << 8;
const MOST_SLOTS: usize = (AREA_WORDS - ARENA_END) / 2;

/// The rest of the arena is for the overflow, so that every function can still be counted.
const CHAINS_END: usize = ARENA_END / 4 * 3;

#[derive(Clone, Copy)]
pub struct Tree(&'static Words);

impl Tree {
    pub fn new(words: &'static Words) -> Tree {
        let tree = Tree(words);
        tree.set(header::USED, OVERFLOW + node::WORDS);
        tree.set(MASK, FEWEST_SLOTS - 1);
        tree.set(header::CURRENT, ROOT);
        tree
    }

    /// Only one thread writes an area, so nothing here needs a locked instruction.
    #[inline(always)]
    pub fn add(self, position: usize, amount: u64) {
        let word = &self.0[position % ARENA_END];
        word.store(word.load(Relaxed).wrapping_add(amount), Relaxed)
    }

    #[inline(always)]
    pub fn get(self, position: usize) -> usize {
        self.0[position].load(Relaxed) as usize
    }

    #[inline(always)]
    pub fn set(self, position: usize, value: usize) {
        self.0[position].store(value as u64, Relaxed)
    }

    /// Steps to the node that a call of `site` leads to. Gives the node before, and that one.
    #[inline(always)]
    pub fn step(self, site: &'static Site) -> (usize, usize) {
        let from = self.get(header::CURRENT);
        let key = step_key(from, site);
        let slot = self.first_slot(key);
        let to =
            if self.key_at(slot) == key { self.get(slot + 1) } else { self.search(from, site) };
        self.set(header::CURRENT, to);
        (from, to)
    }

    #[inline(always)]
    pub fn current(self) -> &'static AtomicU64 {
        &self.0[header::CURRENT]
    }

    #[inline(always)]
    fn first_slot(self, key: u64) -> usize {
        self.slot((key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as usize)
    }

    /// The position of a slot. The remainder changes nothing, but spares a check of the index.
    #[inline(always)]
    fn slot(self, number: usize) -> usize {
        ARENA_END + 2 * ((number & self.get(MASK)) % MOST_SLOTS)
    }

    #[inline(always)]
    fn key_at(self, slot: usize) -> u64 {
        self.0[slot].load(Relaxed)
    }

    #[cold]
    #[inline(never)]
    fn search(self, from: usize, site: &'static Site) -> usize {
        let (mask, key) = (self.get(MASK), step_key(from, site));
        let mut slot = self.first_slot(key);
        while self.key_at(slot) != 0 {
            if self.key_at(slot) == key {
                return self.get(slot + 1);
            }
            slot = self.slot((slot - ARENA_END) / 2 + 1);
        }
        // It is kept sparse while it can grow, since a step that is not in its first slot comes here.
        // Every step can be worked out again, so it starts afresh.
        if self.get(TAKEN) > mask / if mask + 1 < MOST_SLOTS { 16 } else { 2 } {
            (ARENA_END..ARENA_END + 2 * (mask + 1)).for_each(|word| self.set(word, 0));
            self.set(MASK, (4 * mask + 3).min(MOST_SLOTS - 1));
            self.set(TAKEN, 0);
            return self.search(from, site);
        }
        let to = self.destination(from, site);
        self.0[slot].store(key, Relaxed);
        self.set(slot + 1, to);
        self.add(TAKEN, 1);
        to
    }

    fn destination(self, from: usize, site: &'static Site) -> usize {
        let (own, repeat) = (address(site), address(site) + 1);
        let chain = || self.linked(from, PARENT);
        let found = match chain().any(|node| self.get(node + KEY) == own) {
            _ if self.get(from + PARENT) == OVERFLOW => None,
            false => self.child(from, own, site, CHAINS_END),
            true => {
                let last =
                    chain().find(|&node| self.get(node + KEY).is_multiple_of(2)).unwrap_or(from);
                if self.get(last + KEY) == own {
                    Some(last)
                } else {
                    self.child(last, repeat, site, CHAINS_END)
                }
            }
        };
        found.or_else(|| self.child(OVERFLOW, own, site, ARENA_END)).unwrap_or(OVERFLOW)
    }

    /// Whether `site` is under way at this node.
    pub fn is_within(self, node: usize, site: &Site) -> bool {
        self.linked(node, PARENT).any(|node| self.get(node + KEY) == address(site))
    }

    fn linked(self, first: usize, link: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(first), move |node| Some(self.get(node + link)))
            .take_while(|&node| node != 0)
    }

    /// Makes the node if it is new, and there is room before `end`.
    fn child(self, parent: usize, key: usize, site: &Site, end: usize) -> Option<usize> {
        let mut children = self.linked(self.get(parent + node::CHILD), node::SIBLING);
        if let Some(known) = children.find(|&node| self.get(node + KEY) == key) {
            return Some(known);
        }
        let mut text = [site.crate_name, site.path, site.file]
            .into_iter()
            .flat_map(|own| own.bytes().chain([0]));
        let (new, length) = (self.get(header::USED), text.clone().count());
        let function = new + node::WORDS;
        let used = Some(function + 2 + length.div_ceil(8)).filter(|&used| used <= end)?;
        self.set(function, site.line as usize);
        self.set(function + 1, length);
        for word in &self.0[function + 2..used] {
            word.store(u64::from_ne_bytes([0; 8].map(|zero| text.next().unwrap_or(zero))), Relaxed);
        }
        self.set(new + KEY, key);
        self.set(new + node::FUNCTION, function);
        self.set(new + PARENT, parent);
        self.set(new + node::SIBLING, self.get(parent + node::CHILD));
        self.set(header::USED, used);
        self.set(parent + node::CHILD, new);
        Some(new)
    }
}

/// It keeps 43 bits of the address, so two sites would have to lie 8 TiB apart to be confused.
#[inline(always)]
fn step_key(from: usize, site: &Site) -> u64 {
    (address(site) as u64) << ARENA_END.ilog2() | from as u64
}

#[inline(always)]
fn address(site: &Site) -> usize {
    std::ptr::from_ref(site).addr()
}
