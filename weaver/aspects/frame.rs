//! Entering and leaving functions, on the tree that this thread has been lent.

use crate::layout::{ROOT, header, node};
use crate::mapping;
use crate::tree::Tree;
use std::cell::Cell;
use std::fs::File;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use weave_runtime::Site;

/// A call, or one poll of a future, that is under way on this thread.
pub struct Frame {
    current: &'static AtomicU64,
    /// The node to go back to, or [`ON_LOAN`].
    pub caller: usize,
}

/// Marks the frame whose end gives the tree back, on a thread that is already ending.
const ON_LOAN: usize = 0;

/// What a frame writes to if nothing is recorded, or if it is the pool that calls the function.
static NOWHERE: AtomicU64 = AtomicU64::new(0);

enum Pool {
    Unopened,
    /// With the trees of the threads that have ended.
    Open(File, Vec<Tree>),
    Off,
}

/// Gives a thread's tree back when that ends.
struct Lease;

static POOL: Mutex<Pool> = Mutex::new(Pool::Unopened);

thread_local! {
    static TREE: Cell<Option<Tree>> = const { Cell::new(None) };
    /// Set while the pool is in use here, and for good if it has no tree to give.
    static IS_BUSY: Cell<bool> = const { Cell::new(false) };
    static LEASE: Lease = const { Lease };
}

impl Frame {
    /// Enters a function, and counts that as so many calls.
    #[inline(always)]
    pub fn enter(site: &'static Site, calls: u64) -> Frame {
        TREE.get().map_or_else(|| Frame::first(site, calls), |tree| Frame::on(tree, site, calls))
    }

    #[inline(always)]
    fn on(tree: Tree, site: &'static Site, calls: u64) -> Frame {
        let (caller, node) = tree.step(site);
        tree.add(node + node::CALLS, calls);
        Frame { current: tree.current(), caller }
    }

    #[cold]
    #[inline(never)]
    fn first(site: &'static Site, calls: u64) -> Frame {
        let Some((tree, caller)) = borrow() else {
            return Frame { current: &NOWHERE, caller: ROOT };
        };
        let mut frame = Frame::on(tree, site, calls);
        frame.caller = caller;
        frame
    }

    /// The tree, and the node of this frame, which must be the innermost.
    pub fn place(&self) -> Option<(Tree, usize)> {
        TREE.get().map(|tree| (tree, self.current.load(Relaxed) as usize))
    }
}

impl Drop for Frame {
    #[inline(always)]
    fn drop(&mut self) {
        match self.caller {
            ON_LOAN => give_back(),
            caller => self.current.store(caller as u64, Relaxed),
        }
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        give_back()
    }
}

/// Also gives the caller of the first frame.
fn borrow() -> Option<(Tree, usize)> {
    if IS_BUSY.replace(true) {
        return None;
    }
    let tree = take_from_the_pool()?;
    let own = std::fs::read_link("/proc/thread-self").ok();
    let thread = own.and_then(|path| path.file_name()?.to_str()?.parse().ok());
    tree.set(header::THREAD, thread.unwrap_or(0));
    let caller = LEASE.try_with(|_| ROOT).unwrap_or(ON_LOAN);
    TREE.set(Some(tree));
    IS_BUSY.set(false);
    Some((tree, caller))
}

fn take_from_the_pool() -> Option<Tree> {
    let mut pool = pool();
    let made = match &mut *pool {
        Pool::Off => return None,
        Pool::Open(file, idle) => {
            idle.pop().map_or_else(|| mapping::add_area(file).map(Tree::new), Ok)
        }
        Pool::Unopened => {
            *pool = Pool::Off;
            mapping::create()?.and_then(|file| {
                let area = mapping::add_area(&file);
                *pool = Pool::Open(file, Vec::new());
                area.map(Tree::new)
            })
        }
    };
    made.inspect_err(|cause| {
        eprintln!("warning: weave cannot record the calls of a thread: {cause}")
    })
    .ok()
}

#[cold]
#[inline(never)]
fn give_back() {
    let Some(tree) = TREE.take() else { return };
    tree.set(header::CURRENT, ROOT);
    IS_BUSY.set(true);
    if let Pool::Open(_, idle) = &mut *pool() {
        idle.push(tree);
    }
    IS_BUSY.set(false);
}

fn pool() -> MutexGuard<'static, Pool> {
    POOL.lock().unwrap_or_else(PoisonError::into_inner)
}
