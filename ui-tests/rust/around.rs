//! The least advice that moves every body into a closure.

use crate::support::count_advice;

#[around(execution("cases::**"))]
fn plain<R>(proceed: impl FnOnce() -> R) -> R {
    count_advice();
    proceed()
}

#[around(execution("cases::**"))]
async fn awaited<R>(proceed: impl AsyncFnOnce() -> R) -> R {
    count_advice();
    proceed().await
}
