#![allow(dead_code)]
weave_macros::aspects!("aspects.rs");

struct Opaque;

#[weave_macros::woven("aspects.rs", path = "crate")]
fn shown(_value: Opaque) {}

#[weave_macros::woven("aspects.rs", path = "crate")]
fn repeated(_value: Opaque) {}

#[weave_macros::woven("aspects.rs", path = "crate")]
fn consumes(text: String) {
    drop(text)
}

fn main() {}
