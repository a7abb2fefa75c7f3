//! The advice of `tests/advice/meaning.rs`. Each piece notes that it has run.

use crate::support::note;
use std::fmt::Debug;
use std::future::Future;
use weave_runtime::Site;

#[after(execution("order::*"))]
fn first_after(result: &mut u64) {
    note("after 1");
    *result += 1;
}

#[before(execution("order::pay") || execution("order::p*") || public)]
fn first_before(amount: &mut u64) {
    note(("before 1", *amount));
    *amount *= 2;
}

#[around(execution("order::*"))]
fn outer<R>(amount: u64, proceed: impl FnOnce(u64) -> R) -> R {
    note("around 1");
    proceed(amount.min(500))
}

#[around(execution("order::*"))]
fn inner(name: &str, proceed: impl FnOnce(&str) -> u64) -> u64 {
    note("around 2");
    if name.is_empty() { 0 } else { proceed(&name.to_uppercase()) }
}

#[before(execution("order::*"))]
fn second_before(name: &str) {
    note(("before 2", name))
}

#[after(execution("order::*"))]
fn second_after(amount: &impl Debug, result: &u64) {
    note(("after 2", amount, result))
}

#[before(execution("<Square as Shape>::*") || execution("choice::*::area") && attribute("inline(always)"))]
fn by_trait(site: &Site) {
    note((site.name, site.path, site.file.ends_with("meaning.rs"), site.line > 1))
}

#[before(execution("choice::*") && !public && (async || attribute("cold")))]
fn by_marks(site: &Site) {
    note(site.name)
}

#[around(execution("again::**"))]
fn retry<T, E>(mut proceed: impl FnMut() -> Result<T, E>) -> Result<T, E> {
    proceed().or_else(|_| proceed())
}

#[around(execution("again::**"))]
async fn retry_later<T, E>(mut proceed: impl AsyncFnMut() -> Result<T, E>) -> Result<T, E> {
    if let Ok(value) = proceed().await {
        return Ok(value);
    }
    proceed().await
}

#[around(execution("again::owned"))]
async fn twice<F: Future>(mut proceed: impl FnMut() -> F) -> F::Output {
    proceed().await;
    proceed().await
}

#[before(execution("flow::leaf") && cflow(execution("flow::api*")))]
fn in_api(name: &str) {
    note(name)
}

#[around(execution("flow::leaf") && cflow(execution("flow::middle") && cflow(execution("flow::api*"))))]
fn in_both<R>(name: &str, proceed: impl FnOnce(&str) -> R) -> R {
    proceed(&format!("{name}!"))
}

#[around(execution("reentry::*") && !cflow(advice))]
fn describe<R>(site: &Site, proceed: impl FnOnce() -> R) -> R {
    note((site.name, crate::meaning::reentry::label()));
    proceed()
}
