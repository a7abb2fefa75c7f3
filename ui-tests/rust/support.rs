//! What the cases and their aspects share. It is never woven.

use std::cell::{Cell, RefCell};
use std::fmt::Debug;
use std::future::Future;
use std::task::{Context, Poll, Waker};

thread_local! {
    static NOTES: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
    static ADVISED: Cell<usize> = const { Cell::new(0) };
}

pub fn note(value: impl Debug) {
    NOTES.with_borrow_mut(|notes| notes.push(format!("{value:?}").replace('"', "")));
}

pub fn count_advice() {
    ADVISED.set(ADVISED.get() + 1);
}

/// What `case` notes, and how often advice runs in it.
pub fn observe(case: fn()) -> (Vec<String>, usize) {
    case();
    (NOTES.take(), ADVISED.take())
}

/// Notes its name when it is dropped.
#[derive(Clone, Debug)]
pub struct Noisy(pub &'static str);

impl Drop for Noisy {
    fn drop(&mut self) {
        note(self.0)
    }
}

pub fn poll<F: Future + ?Sized>(task: std::pin::Pin<&mut F>) -> Poll<F::Output> {
    task.poll(&mut Context::from_waker(Waker::noop()))
}

pub fn block_on<F: Future>(task: F) -> F::Output {
    let mut task = std::pin::pin!(task);
    loop {
        if let Poll::Ready(output) = poll(task.as_mut()) {
            return output;
        }
    }
}

/// Is pending once.
pub fn pause() -> impl Future<Output = ()> + Send {
    let mut has_paused = false;
    std::future::poll_fn(move |_| {
        if std::mem::replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending }
    })
}
