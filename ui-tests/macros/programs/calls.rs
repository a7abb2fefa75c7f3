#[before(call("std::fs::read"))]
fn reading() {}

#[declare_warning(execution("main"))]
const RULE: &str = "a rule";
