//! Advice that is tested at run time, and that sets flags.

use crate::support::ran;
use std::future::Future;

#[before(execution("f*_peek_*") && cflow(execution("f*_flow_*") || execution("run")) && !cflow(advice))]
fn peek() {
    ran("peek");
}

#[around(execution("f*_gate_*") && cflow(execution("f*_flow_*") || execution("run")) && !cflow(advice))]
fn gate<R>(proceed: impl FnOnce() -> R) -> R {
    ran("gate");
    proceed()
}

#[around(execution("f*_guard_*") && cflow(execution("f*_flow_*") || execution("run")) && !cflow(advice))]
async fn guard<R>(proceed: impl Future<Output = R>) -> R {
    ran("guard");
    proceed.await
}

#[around(execution("f*_insist_*") && cflow(execution("f*_flow_*") || execution("run")) && !cflow(advice))]
async fn insist<R>(mut proceed: impl AsyncFnMut() -> R) -> R {
    ran("insist");
    proceed().await
}
