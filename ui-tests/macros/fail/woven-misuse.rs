use weave_macros::woven;

#[woven("aspects.rs")]
fn needs_a_path() {}

#[woven("aspects.rs", path = "bank")]
fn path_is_not_from_the_root() {}

#[woven("aspects.rs", route = "crate")]
fn unknown_argument() {}

#[woven]
fn no_aspects() {}

#[woven("missing.rs")]
fn missing_file() {}

#[woven("aspects.rs", "aspects.rs")]
fn one_file_twice() {}

#[woven("aspects.rs")]
struct NoFunctions;

weave_macros::aspects!("aspects.rs", path = "crate");

fn main() {}
