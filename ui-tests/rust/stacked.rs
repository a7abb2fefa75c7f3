//! Every form of advice at once, none of which changes anything.

use crate::support::count_advice;
use std::future::Future;
use weave_runtime::Site;

#[around(execution("cases::**") && cflow(execution("run")) && !cflow(advice))]
fn guarded<R>(_: &Site, proceed: impl FnOnce() -> R) -> R {
    count_advice();
    proceed()
}

#[around(execution("cases::**") && !cflow(execution("cases::**") && async))]
fn named<T, R, F>(value: T, proceed: F) -> R
where
    F: FnOnce(T) -> R,
{
    proceed(value)
}

#[around(execution("cases::**") && cflow(execution("run")))]
async fn as_future<R>(proceed: impl Future<Output = R>) -> R {
    proceed.await
}

#[around(execution("cases::**") && !cflow(advice))]
async fn as_closure<T, F: Future>(value: T, proceed: impl FnOnce(T) -> F) -> F::Output {
    proceed(value).await
}

#[before(execution("cases::**"))]
fn writes<T>(_value: &mut T) {}

#[after(execution("cases::**") && cflow(execution("run")))]
fn looks_back<T, R>(site: &Site, _kept: &T, _result: &R) {
    assert!(site.path.ends_with(site.name));
}

#[after(execution("cases::**"))]
fn last() {
    count_advice()
}
