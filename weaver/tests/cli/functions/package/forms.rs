//! Each form of advice, on the functions that have its name in theirs.

use crate::support::ran;
use std::future::Future;
use weave_runtime::Shown;

#[before(execution("f*_look_*"))]
fn look() {
    ran("look");
}

#[before(execution("f*_read_*"))]
fn read<T>(_value: &T) {
    ran("read");
}

#[before(execution("f*_write_*"))]
fn write<T>(_value: &mut T) {
    ran("write");
}

#[after(execution("f*_last_*"))]
fn last() {
    ran("last");
}

#[after(execution("f*_judge_*"))]
fn judge<R>(_result: &mut R) {
    ran("judge");
}

#[after(execution("f*_recall_*"))]
fn recall<T>(_value: &T) {
    ran("recall");
}

#[after(execution("f*_amend_*"))]
fn amend<T>(_value: &mut T) {
    ran("amend");
}

#[around(execution("f*_once_*"))]
fn once<R>(proceed: impl FnOnce() -> R) -> R {
    ran("once");
    proceed()
}

#[around(execution("f*_hand_*"))]
fn hand<T, R>(value: T, proceed: impl FnOnce(T) -> R) -> R {
    ran("hand");
    proceed(value)
}

#[around(execution("f*_retry_*"))]
fn retry<R>(mut proceed: impl FnMut() -> R) -> R {
    ran("retry");
    proceed()
}

#[around(execution("f*_wait_*"))]
async fn wait<R>(proceed: impl AsyncFnOnce() -> R) -> R {
    ran("wait");
    proceed().await
}

#[around(execution("f*_relay_*"))]
async fn relay<T, R>(value: T, proceed: impl AsyncFnOnce(T) -> R) -> R {
    ran("relay");
    proceed(value).await
}

#[around(execution("f*_persist_*"))]
async fn persist<R>(mut proceed: impl AsyncFnMut() -> R) -> R {
    ran("persist");
    proceed().await
}

#[around(execution("f*_poll_*"))]
async fn poll<R>(proceed: impl Future<Output = R>) -> R {
    ran("poll");
    proceed.await
}

#[around(execution("f*_start_*"))]
async fn start<F: Future>(proceed: impl FnOnce() -> F) -> F::Output {
    ran("start");
    proceed().await
}

#[around(execution("f*_restart_*"))]
async fn restart<F: Future>(mut proceed: impl FnMut() -> F) -> F::Output {
    ran("restart");
    proceed().await
}

#[before(execution("f*_list_*"))]
fn list(arguments: &[Shown]) {
    drop(format!("{:?}", arguments));
    ran("list");
}

#[after(execution("f*_review_*"))]
fn review(arguments: &[Shown], result: &Shown) {
    drop(format!("{:?} {:?}", arguments, result));
    ran("review");
}

#[on_panic(execution("f*_alarm_*"))]
fn alarm() {
    ran("alarm");
}

#[before(execution("f*_greet_*"))]
fn greet<T>(_this: &T) {
    ran("greet");
}

#[after(execution("f*_thank_*"))]
fn thank(_this: &crate::support::Owner) {
    ran("thank");
}

#[around(execution("f*_carry_*"))]
fn carry<T, R>(this: T, proceed: impl FnOnce(T) -> R) -> R {
    ran("carry");
    proceed(this)
}

#[around(execution("f*_open_*"))]
fn open<R>(#[from(|_, all| format!("{:?}", all))] _text: String, proceed: impl FnOnce() -> R) -> R {
    ran("open");
    proceed()
}

#[around(execution("f*_unfold_*"))]
async fn unfold<F: Future>(#[from(|_, all| all.len())] _count: usize, proceed: F) -> F::Output {
    ran("unfold");
    proceed.await
}

#[during(execution("f*_hold_*"))]
fn hold() -> String {
    ran("hold");
    String::new()
}
