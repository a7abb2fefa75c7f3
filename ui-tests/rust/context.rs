//! The advice of `tests/advice/context.rs`.

use crate::context::till::Till;
use crate::support::{Noisy, note};
use std::fmt::{Debug, Display};
use weave_runtime::{Shown, Site};

#[pointcut(execution("show_*"))]
fn shown() {}

#[pointcut(cflow(execution("in_shift")))]
fn on_duty() {}

#[before(shown)]
fn arguments(arguments: &[Shown]) {
    note(listed(arguments))
}

#[after(shown)]
fn result(result: &Shown) {
    note(format_args!("{}={result:?}", result.name))
}

#[before(execution("<Mirror as Debug>::fmt"))]
fn reflect(this: &Shown) {
    note(format_args!("fmt of {this:?}"))
}

#[before(execution("Till::add_*"))]
fn top_up(this: &mut Till) {
    this.cents += 100
}

#[after(execution("Till::count_*"))]
fn audit(this: &Till) {
    note(("audit", this.cents))
}

#[around(execution("Till::swap"))]
fn swap(this: Till, proceed: impl FnOnce(Till) -> u32) -> u32 {
    proceed(Till { cents: this.cents * 2 })
}

#[before(execution("named_this"))]
fn named_this(this: &u8) {
    note(("this", this))
}

#[before(execution("unpack"))]
fn inside(id: &impl Display, _count: &mut impl std::ops::AddAssign<u32>) {
    note(id.to_string());
    *_count += 1
}

#[around(execution("label_*") && on_duty)]
fn label<R>(#[from(|_, all| listed(all))] text: String, proceed: impl FnOnce() -> R) -> R {
    note(text);
    proceed()
}

#[around(execution("label_*"))]
async fn label_task<F: Future>(#[from(origin)] text: &'static str, proceed: F) -> F::Output {
    note(text);
    proceed.await
}

#[during(execution("held_*"))]
fn hold(site: &Site) -> Noisy {
    note("enter");
    Noisy(site.name)
}

#[during(execution("held_*") && on_duty)]
fn hold_on_duty() -> Noisy {
    Noisy("duty")
}

#[on_panic(execution("risk_*"))]
fn alarm(site: &Site) {
    note(("alarm", site.name))
}

#[after(execution("fail_*"))]
fn failure<T, E: Debug>(site: &Site, result: &Result<T, E>) {
    note((site.name, result.is_err()))
}

#[before(execution("fail_*"))]
fn attempts(tries: &u16) {
    note(tries)
}

fn origin(site: &Site, _: &[Shown]) -> &'static str {
    site.crate_name
}

fn listed(all: &[Shown]) -> String {
    Vec::from_iter(all.iter().map(|own| format!("{}={own:?}", own.name))).join(",")
}
