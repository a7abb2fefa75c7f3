#![no_std]
#![deny(warnings)]
#![allow(dead_code)]

weave_macros::aspects!("aspects.rs");

#[weave_macros::woven("aspects.rs", path = "crate")]
fn shown(value: u8) -> u8 {
    value
}

fn main() {
    assert_eq!(shown(7), 7);
}
