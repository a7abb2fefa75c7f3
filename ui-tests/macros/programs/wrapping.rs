#[around(execution("Permits::*") && !cflow(advice))]
fn pass<R>(proceed: impl FnOnce() -> R) -> R {
    proceed()
}

#[after(execution("Permits::*"))]
fn done() {}
