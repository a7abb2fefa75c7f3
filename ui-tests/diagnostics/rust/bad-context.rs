use weave_runtime::Shown;

#[on_panic(public)]
fn late(amount: &u64) {}

#[around(public)]
fn borrowing<R>(arguments: &[Shown], proceed: impl FnOnce() -> R) -> R {
    proceed()
}

#[around(public)]
fn generic<R>(#[from(make)] made: R, proceed: impl FnOnce() -> R) -> R {
    proceed()
}

#[before(public)]
fn early(#[from(make)] made: u8) {}
