#[around(execution("crate::**"))]
fn only_proceed<R>(proceed: impl FnOnce() -> R) -> R {
    proceed()
}
