//! Each form of advice, at the calls in the functions that have its name in theirs.

use crate::support::ran;
use std::future::Future;
use weave_runtime::{Shown, Site};

#[pointcut(call("callee"))]
fn callee() {}

/// These also go inside the callee's arguments and receiver.
#[pointcut(callee || call("callee_too") || call("Option::unwrap") || call("Noisy::outlives"))]
fn any() {}

#[before(any && within("f*_enter_*"))]
fn enter(_: &Site) {
    ran("enter");
}

#[after(any && within("f*_leave_*"))]
fn leave() {
    ran("leave");
}

#[after(callee && within("f*_weigh_*"))]
fn weigh<R>(_result: &mut R) {
    ran("weigh");
}

#[around(any && within("f*_pass_*"))]
fn pass<R>(proceed: impl FnOnce() -> R) -> R {
    ran("pass");
    proceed()
}

#[around(callee && within("f*_sift_*") && cflow(execution("run")) && !cflow(advice))]
fn sift<R>(proceed: impl FnOnce() -> R) -> R {
    ran("sift");
    proceed()
}

#[before(callee && within("f*_inside_*") && cflow(callee && within("f*_inside_*")))]
fn inside() {
    ran("inside");
}

#[during(callee && within("f*_cover_*"))]
fn cover() -> String {
    ran("cover");
    String::new()
}

#[on_panic(callee && within("f*_mourn_*"))]
fn mourn() {
    ran("mourn");
}

#[before(callee && within("f*_recite_*"))]
fn recite(arguments: &[Shown]) {
    drop(format!("{:?}", arguments));
    ran("recite");
}

#[around(callee && within("f*_tally_*"))]
fn tally<R>(#[from(|_, all| all.len())] _count: usize, proceed: impl FnOnce() -> R) -> R {
    ran("tally");
    proceed()
}

#[after(callee && within("f*_recount_*"))]
fn recount(arguments: &[Shown], result: &Shown) {
    drop(format!("{:?} {:?}", arguments, result));
    ran("recount");
}

#[around(callee && within("f*_repeat_*"))]
fn repeat<R>(mut proceed: impl FnMut() -> R) -> R {
    ran("repeat");
    proceed()
}

#[before(callee && within("f*_inspect_*"))]
fn inspect<T>(_first: &T) {
    ran("inspect");
}

#[before(callee && within("f*_adjust_*"))]
fn adjust<T>(_first: &mut T) {
    ran("adjust");
}

#[around(callee && within("f*_forward_*"))]
fn forward<T, R>(first: T, proceed: impl FnOnce(T) -> R) -> R {
    ran("forward");
    proceed(first)
}

#[before(callee && within("f*_salute_*"))]
fn salute<T>(_this: &T) {
    ran("salute");
}

#[around(callee && within("f*_escort_*"))]
fn escort<T, R>(this: T, proceed: impl FnOnce(T) -> R) -> R {
    ran("escort");
    proceed(this)
}

#[around(callee && within("f*_linger_*"))]
async fn linger<R>(proceed: impl Future<Output = R>) -> R {
    ran("linger");
    proceed.await
}

#[around(callee && within("f*_defer_*"))]
async fn defer<R>(proceed: impl AsyncFnOnce() -> R) -> R {
    ran("defer");
    proceed().await
}

#[around(callee && within("f*_renew_*"))]
async fn renew<R>(mut proceed: impl AsyncFnMut() -> R) -> R {
    ran("renew");
    proceed().await
}
