//! The aspect of `weave trace`. It prints the first calls as they begin and end, and counts the rest.

mod events;
#[allow(dead_code, reason = "only a profile has times")]
mod frame;
#[allow(dead_code, reason = "only a profile has times")]
mod layout;
mod log;
mod mapping;
#[allow(dead_code, reason = "only a profile has times")]
mod tree;

use frame::Frame;
use log::{Call, cut};
use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::pin::pin;
use weave_macros::{after, around, during, pointcut};
use weave_runtime::{Shown, Site};

#[pointcut(execution("**"))]
fn only() {}

/// Printing allocates, which an allocator cannot do.
#[pointcut(only && !execution("<* as GlobalAlloc>::*"))]
fn traced() {}

thread_local! {
    /// The calls and polls under way. One that is printed has a place for its result.
    static OPEN: RefCell<Vec<Option<String>>> = const { RefCell::new(Vec::new()) };
    /// Set while the trace itself is at work, and so may call a woven `fmt`.
    static IS_BUSY: Cell<bool> = const { Cell::new(false) };
}

/// A call, which is none if it is not printed. It prints its end when it is dropped.
struct Traced {
    call: Option<Call>,
    result: String,
    is_open: bool,
}

#[during(traced)]
fn trace(site: &'static Site, arguments: &[Shown]) -> Traced {
    let mut traced = Traced::begin(site, arguments, false);
    traced.enter();
    traced
}

#[around(traced)]
async fn trace_polls<F: Future>(
    #[from(|site, all| Traced::begin(site, all, true))] traced: Traced,
    proceed: F,
) -> F::Output {
    // The task is dropped first, so that the calls inside it end before this one.
    let mut traced = traced;
    let mut task = pin!(proceed);
    poll_fn(|context| {
        traced.enter();
        let poll = task.as_mut().poll(context);
        traced.leave();
        poll
    })
    .await
}

#[after(traced)]
fn note(result: &Shown) {
    let is_printed = with_open(|open| matches!(open.last(), Some(Some(_))));
    if let Some(text) = (is_printed == Some(true)).then(|| unless_busy(|| cut(result))).flatten() {
        with_open(|open| open.last_mut().map(|own| *own = Some(text)));
    }
}

impl Traced {
    fn begin(site: &'static Site, arguments: &[Shown], is_async: bool) -> Traced {
        let depth = with_open(|open| open.len()).unwrap_or(0);
        let call = unless_busy(|| Call::begin(site, arguments, depth, is_async));
        if let Some(None) = call {
            drop(Frame::enter(site, 1));
        }
        Traced { call: call.flatten(), result: String::new(), is_open: false }
    }

    fn enter(&mut self) {
        with_open(|open| open.push(self.call.as_ref().map(|_| String::new())));
        self.is_open = true;
    }

    fn leave(&mut self) {
        if std::mem::take(&mut self.is_open) {
            self.result = with_open(Vec::pop).flatten().flatten().unwrap_or_default();
        }
    }
}

impl Drop for Traced {
    fn drop(&mut self) {
        let was_running = self.is_open;
        self.leave();
        let Some(call) = &self.call else { return };
        let outcome = match &*self.result {
            "" if was_running && std::thread::panicking() => "panicked".into(),
            "" if was_running => "returned".into(),
            "" => "was cancelled".into(),
            result => format!("-> {result}"),
        };
        unless_busy(|| call.end(&outcome));
    }
}

/// Does nothing inside the trace's own work, or on a thread that has dropped its list.
fn with_open<T>(work: impl FnOnce(&mut Vec<Option<String>>) -> T) -> Option<T> {
    unless_busy(|| OPEN.try_with(|open| work(&mut open.borrow_mut())).ok()).flatten()
}

fn unless_busy<T>(work: impl FnOnce() -> T) -> Option<T> {
    /// A value's `fmt` may panic.
    struct Done;
    impl Drop for Done {
        fn drop(&mut self) {
            IS_BUSY.set(false)
        }
    }
    if IS_BUSY.replace(true) {
        return None;
    }
    let _done = Done;
    Some(work())
}
