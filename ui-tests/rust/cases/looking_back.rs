use crate::support::{Noisy, block_on, note, pause};
use std::cell::Cell;

// `stacked.rs` has `after` advice on each parameter called `kept`.

fn counted(first: Noisy, second: Noisy, kept: u8) -> Option<(Noisy, Noisy)> {
    (kept > 0).then_some(())?;
    Some((first, second))
}

fn held_back(first: Noisy, kept: Noisy, last: Noisy, leaves: bool) -> Option<Noisy> {
    if leaves {
        return None;
    }
    note((kept.0, last.0));
    Some(first)
}

async fn unshared(before: Cell<u8>, kept: Cell<u8>, after: Cell<u8>) -> Option<u8> {
    pause().await;
    before.get().checked_add(kept.get())?.checked_add(after.get())
}

struct Window<'a>(&'a mut [u8]);

impl<'a> Window<'a> {
    fn from(self, kept: usize) -> &'a mut [u8] {
        &mut self.0[kept..]
    }
}

fn sendable<T: Send>(task: T) -> T {
    task
}

pub fn run() {
    for kept in 0..2 {
        counted(Noisy("a"), Noisy("b"), kept);
        held_back(Noisy("c"), Noisy("d"), Noisy("e"), kept == 0);
    }
    note(block_on(sendable(unshared(1.into(), 2.into(), 3.into()))));
    note(Window(&mut [1, 2, 3]).from(1));
}
