#[weave_macros::woven("aspects.rs", path = "crate::bank")]
fn main() {}
