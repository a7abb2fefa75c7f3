//! Collecting cycles, which counting references cannot free.
//!
//! Only an assignment can close a cycle. So an object, a `ref` or an array is *watched* from the
//! first assignment that could, and that is all that the rest of the program pays. The method is
//! trial deletion, after Martínez, Wachenchauzer and Lins, "Cyclic Reference Counting with Local
//! Mark-Scan". It counts the references among all that the watched cells lead to. A cell with more
//! references than those is held from outside, and keeps alive all that it leads to. Every other
//! watched cell is emptied, and the counts do the rest.

use std::cell::RefCell;
use std::collections::hash_map::{Entry, HashMap};
use std::hash::{BuildHasherDefault, Hasher};
use std::rc::{Rc, Weak};

/// No fewer watched cells than this are worth a look.
const FEWEST: usize = 64;

/// The search recurses to this depth, and then puts off what lies further.
const DEEPEST: usize = 48;

thread_local! {
    static WATCHED: RefCell<Watched> =
        const { RefCell::new(Watched { cells: Vec::new(), prune_at: FEWEST, search_at: FEWEST }) };
}

struct Watched {
    cells: Vec<Weak<dyn Node>>,
    /// The lengths at which freed cells are next forgotten, and the others next searched. Each grows
    /// with the work that was last done, so that both take constant time for each cell.
    prune_at: usize,
    search_at: usize,
}

/// What is behind an `Rc`, and can be on a cycle.
pub trait Node: 'static {
    /// Shows `search` each reference that can lead back here.
    fn references(&self, _search: &mut Search) {}

    /// Gives up those that can be assigned.
    fn clear(&self) {}
}

/// Has the collector watch a cell, as it is about to be assigned.
#[inline]
pub fn watch<T: Node>(cell: &Rc<T>) -> &Rc<T> {
    if Rc::weak_count(cell) == 0 {
        start_watching(Rc::<T>::downgrade(cell));
    }
    cell
}

#[inline(never)]
fn start_watching(cell: Weak<dyn Node>) {
    let is_due = WATCHED.try_with(|watched| {
        let watched = &mut *watched.borrow_mut();
        watched.cells.push(cell);
        watched.cells.len() >= watched.prune_at && watched.prune() >= watched.search_at
    });
    if is_due == Ok(true) {
        collect();
    }
}

impl Watched {
    /// Forgets the cells that have been freed, and says how many are left.
    fn prune(&mut self) -> usize {
        self.cells.retain(|cell| cell.strong_count() > 0);
        self.prune_at = FEWEST.max(2 * self.cells.len());
        self.cells.shrink_to(if self.cells.is_empty() { 0 } else { self.prune_at });
        self.cells.len()
    }
}

/// Dropping this frees the cycles that nothing on this thread can reach.
#[derive(Default)]
pub struct Collector;

impl Drop for Collector {
    fn drop(&mut self) {
        collect();
    }
}

fn collect() {
    let _ = WATCHED.try_with(|watched| {
        let watched = &mut *watched.borrow_mut();
        let mut search = Search::default();
        let cells: Vec<Rc<dyn Node>> = watched.cells.iter().filter_map(Weak::upgrade).collect();
        // The search starts from a cell of its own, which has the references just made.
        search.outside.push(0);
        cells.iter().for_each(|cell| search.node(cell));
        while let Some((from, visit)) = search.postponed.pop() {
            search.from = from;
            visit(&mut search);
        }
        let is_alive = search.alive();
        cells
            .iter()
            .filter(|cell| !is_alive[search.numbers[&address(cell)]])
            .for_each(|cell| cell.clear());
        drop(cells);
        let long = search
            .lengths
            .iter()
            .filter(|&&(cell, _)| is_alive[cell])
            .map(|(_, length)| length / 4);
        let work = is_alive.iter().filter(|&&is| is).count() + long.sum::<usize>();
        watched.search_at = FEWEST + watched.prune() + work;
    });
}

fn address<T: ?Sized>(cell: &Rc<T>) -> usize {
    Rc::as_ptr(cell).addr()
}

type Visit = Box<dyn FnOnce(&mut Search)>;

/// The graph of all that the watched cells lead to. Cells are numbered as they are found.
#[derive(Default)]
pub struct Search {
    numbers: HashMap<usize, usize, BuildHasherDefault<AddressHasher>>,
    /// For each cell, how many of its references have not been found.
    outside: Vec<u64>,
    edges: Vec<(usize, usize)>,
    /// The arrays and vectors, with their lengths. A few elements take as long to search as a cell.
    lengths: Vec<(usize, usize)>,
    /// The cell whose references are being shown.
    from: usize,
    depth: usize,
    postponed: Vec<(usize, Visit)>,
}

impl Search {
    /// A reference to an object, a `ref` or an array.
    pub fn node<T: Node + ?Sized>(&mut self, cell: &Rc<T>) {
        let owners = Rc::strong_count(cell) as u64;
        self.reference(cell, address(cell), owners, |cell, search| cell.references(search));
    }

    /// The elements of an array or a vector, each of which `visit` shows.
    pub(super) fn elements<T>(&mut self, elements: &[T], visit: impl Fn(&T, &mut Search)) {
        self.lengths.push((self.from, elements.len()));
        elements.iter().for_each(|element| visit(element, self));
    }

    /// A reference to a cell that has so many `owners`. The first time, `visit` shows its own.
    pub(super) fn reference<P: Clone + 'static>(
        &mut self,
        pointer: &P,
        address: usize,
        owners: u64,
        visit: fn(&P, &mut Search),
    ) {
        let (to, is_new) = match self.numbers.entry(address) {
            Entry::Occupied(known) => (*known.get(), false),
            Entry::Vacant(new) => (*new.insert(self.outside.len()), true),
        };
        self.outside.extend(is_new.then_some(owners));
        self.outside[to] -= 1;
        self.edges.push((self.from, to));
        if is_new && self.depth == DEEPEST {
            let pointer = pointer.clone();
            self.postponed.push((to, Box::new(move |search| visit(&pointer, search))));
        } else if is_new {
            let from = std::mem::replace(&mut self.from, to);
            self.depth += 1;
            visit(pointer, self);
            self.depth -= 1;
            self.from = from;
        }
    }

    /// For each cell, whether a reference from outside leads to it.
    fn alive(&mut self) -> Vec<bool> {
        // The edges from each cell, as a linked list of their indices.
        let mut first = vec![usize::MAX; self.outside.len()];
        for (index, (from, _)) in self.edges.iter_mut().enumerate() {
            *from = std::mem::replace(&mut first[*from], index);
        }
        let mut is_alive: Vec<bool> = self.outside.iter().map(|&count| count > 0).collect();
        let mut pending: Vec<usize> = (0..is_alive.len()).filter(|&cell| is_alive[cell]).collect();
        while let Some(cell) = pending.pop() {
            let mut edge = first[cell];
            while let Some(&(next, to)) = self.edges.get(edge) {
                pending.extend((!std::mem::replace(&mut is_alive[to], true)).then_some(to));
                edge = next;
            }
        }
        is_alive
    }
}

/// Keeps neighbours in memory close in the table, as a large search is bound by misses of the cache.
/// No one chooses the addresses, so it need not withstand an adversary.
#[derive(Default)]
struct AddressHasher(u64);

impl Hasher for AddressHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_usize(byte.into()));
    }

    fn write_usize(&mut self, address: usize) {
        self.0 = self.0.rotate_left(8) ^ address as u64;
    }

    fn finish(&self) -> u64 {
        let scatter = |bits: u64| bits.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        // The table takes its slot from the low bits, and a tag from the high ones.
        let slot = (self.0 >> 4).wrapping_add(scatter(self.0 >> 12) >> 24);
        slot & u64::MAX >> 8 | scatter(self.0) & !(u64::MAX >> 8)
    }
}
