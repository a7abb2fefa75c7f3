weave_macros::aspects!("typo.rs");

#[weave_macros::woven("typo.rs")]
pub fn main() {}
