//! A deep stack for the passes, which recurse over trees whose height only the limits bound.

use crate::{Error, limits};
use weave_runtime::{ErrorKind, Stack};

/// Runs `work` on a thread with a deep stack. A panic there becomes [`Error::Bug`].
pub fn with_room_to_recurse<T: Send>(
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    with_stack(|_| work())
}

/// Runs `work` on a deep stack and tells it where that ends, which an interpreter must know.
pub fn with_stack<T: Send>(
    work: impl FnOnce(Stack) -> Result<T, Error> + Send,
) -> Result<T, Error> {
    weave_runtime::on_deep_stack(limits::COMPILER_STACK_MIB, |stack| Ok(work(stack)))
        .unwrap_or_else(|error| {
            Err(match error.kind() {
                ErrorKind::Bug => Error::Bug("the weaver panicked".into()),
                _ => Error::System(error),
            })
        })
}
