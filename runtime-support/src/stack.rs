//! A deep stack, and the check that turns its exhaustion into an error.
//!
//! A whole run has a thread of its own. Code that can recurse compares the address of a local
//! with a limit, which costs less than a depth counter and leaves nothing to undo on the way out.

use super::{Error, ErrorKind, Outcome, Place};
use std::thread;

const MIB: usize = 1 << 20;

/// Room beyond the limit, for calls that cannot recurse and therefore do not check.
const RESERVE_MIB: usize = 64;

/// How much of its caller's stack a call from the host may take, unless the host says otherwise.
/// That leaves a thread of 2 MiB as much again, for the caller and for calls that do not check.
pub const STACK_BUDGET: usize = MIB;

/// How far the current thread's stack may grow.
#[derive(Clone, Copy)]
pub struct Stack {
    lowest_address: usize,
}

impl Stack {
    /// A limit this many bytes below the caller.
    #[inline]
    pub fn from_here(bytes: usize) -> Self {
        Stack { lowest_address: current_address().saturating_sub(bytes) }
    }

    /// How many bytes are left.
    pub fn room(self) -> usize {
        current_address().saturating_sub(self.lowest_address)
    }

    /// Whether the limit has been passed.
    #[inline]
    pub fn is_exhausted(self) -> bool {
        current_address() < self.lowest_address
    }

    /// Fails with `StackOverflow` once the limit has been passed.
    #[inline]
    pub fn check(self, place: Place) -> Outcome<()> {
        if self.is_exhausted() {
            return Err(Error::at(ErrorKind::StackOverflow, place));
        }
        Ok(())
    }
}

#[inline(always)]
fn current_address() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr() as usize
}

/// Runs `work` with `mib` mebibytes of stack, or with as much of that as the system grants.
///
/// Pages are taken only as they are touched. A panic in `work` comes back as [`ErrorKind::Bug`].
pub fn on_deep_stack<T: Send>(
    mut mib: usize,
    work: impl FnOnce(Stack) -> Outcome<T> + Send,
) -> Outcome<T> {
    let mut work = Some(work);
    loop {
        let depth = mib.saturating_mul(MIB);
        let builder = thread::Builder::new().stack_size(depth.saturating_add(RESERVE_MIB * MIB));
        let joined = thread::scope(|scope| {
            let spawned = builder
                .spawn_scoped(scope, || work.take().map(|work| work(Stack::from_here(depth))));
            spawned.map(|thread| thread.join())
        });
        match joined {
            Ok(Ok(Some(outcome))) => return outcome,
            Ok(_) => return Err(Error::new(ErrorKind::Bug)),
            Err(_) if mib > 1 => mib /= 2,
            Err(cause) => return Err(Error::system("start a thread", cause)),
        }
    }
}
