weave_macros::aspects!("calls.rs");

fn main() {}
