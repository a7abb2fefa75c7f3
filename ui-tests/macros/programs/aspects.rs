//! Aspects for the cases.

#[before(execution("crate::bank::*"))]
fn in_bank() {}

#[before(execution("shown"))]
fn show(value: &impl std::fmt::Debug) {
    let text: String = format!("{value:?}");
    println!("{text}");
}

#[around(execution("repeated"))]
fn twice<R>(mut proceed: impl FnMut() -> R) -> R {
    proceed();
    proceed()
}

#[after(execution("consumes"))]
fn look_back(_text: &String) {}
