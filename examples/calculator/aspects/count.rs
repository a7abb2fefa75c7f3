#[around(execution("crate::**") && !execution("count") && !execution("main"))]
fn count<R>(proceed: impl FnOnce() -> R) -> R {
    crate::count();
    proceed()
}
