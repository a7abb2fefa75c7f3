#[around(execution("crate::**"))]
fn count<R>(proceed: impl FnOnce() -> R) -> R {
    crate::count();
    proceed()
}
