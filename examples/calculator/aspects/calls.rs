#[around(call("**"))]
fn only_proceed<R>(proceed: impl FnOnce() -> R) -> R {
    proceed()
}
