weave_macros::aspects!("bad-advice.rs", "bad-pointcuts.rs");

#[weave_macros::woven("bad-advice.rs")]
fn main() {}
