use crate::support::{Noisy, block_on, note};
use std::convert::Infallible;
use std::panic::{catch_unwind, resume_unwind};

fn fail(value: Noisy, _other: Noisy) -> ! {
    resume_unwind(Box::new(value.0))
}

async fn fail_soon() -> ! {
    fail(Noisy("c"), Noisy("d"))
}

fn impossible(value: Infallible) -> u8 {
    match value {}
}

fn uninhabited() -> Infallible {
    resume_unwind(Box::new("e"))
}

pub fn run() {
    let cause = |case: fn()| catch_unwind(case).map_err(|cause| cause.downcast::<&str>().ok());
    note(cause(|| fail(Noisy("a"), Noisy("b"))));
    note(cause(|| block_on(fail_soon())));
    note(cause(|| note(Some(()).map(|()| uninhabited()).map(impossible))));
}
