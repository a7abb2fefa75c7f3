//! Dropping data that may be deeper than the stack.
//!
//! Drops nest as usual to a depth of `STRIDE`. The drop at that depth stays until all below it is
//! freed, and what lies a second stride down is handed back to it.

use std::cell::Cell;
use std::mem::ManuallyDrop;

const STRIDE: usize = 64;

type Postponed = Vec<Box<dyn FnOnce()>>;

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    // It owns nothing between drops. Without a destructor, it serves while the thread ends too.
    static POSTPONED: Cell<ManuallyDrop<Postponed>> = const { Cell::new(ManuallyDrop::new(Vec::new())) };
}

/// Drops what an object refers to.
#[inline(always)]
pub fn drop_deep<T: 'static>(references: T) {
    dispose(move || drop(references));
}

/// Runs `free`, which drops something, before the outermost such call returns.
#[inline(always)]
pub fn dispose(free: impl FnOnce() + 'static) {
    let depth = DEPTH.get();
    if depth % STRIDE == STRIDE - 1 {
        return dispose_deep(Box::new(free));
    }
    DEPTH.set(depth.wrapping_add(1));
    free();
    DEPTH.set(depth);
}

#[cold]
fn dispose_deep(free: Box<dyn FnOnce()>) {
    let take = || ManuallyDrop::into_inner(POSTPONED.take());
    let mut postponed = take();
    postponed.push(free);
    if DEPTH.get() >= STRIDE {
        return POSTPONED.set(ManuallyDrop::new(postponed));
    }
    DEPTH.set(STRIDE);
    while let Some(free) = postponed.pop() {
        POSTPONED.set(ManuallyDrop::new(postponed));
        free();
        postponed = take();
    }
    DEPTH.set(STRIDE - 1);
}
