//! What the generated functions work with. No advice runs in it.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
pub use std::fmt::Debug;
use std::future::Future;
pub use std::pin::Pin;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll, Waker};

thread_local! {
    static NOTES: RefCell<String> = RefCell::default();
    static ADVICE: RefCell<BTreeSet<&'static str>> = RefCell::default();
    static WAY: Cell<Way> = Cell::new(Way::Through);
}

/// How a function is to end. Each is run in every way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Way {
    Through,
    Moving,
    Early,
    Panicking,
    Cancelled,
    Tripping,
}

pub fn goes(way: Way) -> bool {
    WAY.get() == way
}

pub fn note(value: impl Debug) {
    NOTES.with_borrow_mut(|notes| *notes += &format!("{:?} ", value))
}

pub fn ran(advice: &'static str) {
    ADVICE.with_borrow_mut(|names| names.insert(advice));
}

/// Prints a line for each case: what it has noted, and then the advice that has run.
pub fn run_all(cases: &[fn()]) {
    std::panic::set_hook(Box::new(|panic| note(panic.location().map(ToString::to_string))));
    for case in cases {
        for &way in &[Way::Through, Way::Moving, Way::Early, Way::Panicking, Way::Cancelled, Way::Tripping] {
            WAY.set(way);
            note(way);
            let _ = std::panic::catch_unwind(case);
        }
        println!("{}| {}", NOTES.take(), ADVICE.take().into_iter().collect::<Vec<_>>().join(" "));
    }
}

/// Notes its drop. A clone takes that duty over, so advice that clones an argument adds no note.
pub struct Noisy(&'static str, AtomicBool);

pub fn noisy(name: &'static str) -> Noisy {
    Noisy(name, AtomicBool::new(true))
}

impl Noisy {
    pub fn outlives<T>(&self, value: T) -> T {
        value
    }
}

impl Clone for Noisy {
    fn clone(&self) -> Self {
        Noisy(self.0, self.1.swap(false, Ordering::Relaxed).into())
    }
}

impl Debug for Noisy {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.0)
    }
}

impl Drop for Noisy {
    fn drop(&mut self) {
        if *self.1.get_mut() {
            note(format_args!("~{}", self.0))
        }
    }
}

#[derive(Debug)]
pub struct Permit;

impl Drop for Permit {
    fn drop(&mut self) {
        note("~permit")
    }
}

/// Is `Send`, and not `Sync`.
#[derive(Clone, Debug)]
pub struct Unshared(pub Noisy, pub Cell<u8>);

#[derive(Clone, Debug)]
pub struct Owner {
    pub first: Noisy,
    pub second: Noisy,
    pub list: Vec<u32>,
}

pub fn owner() -> Owner {
    Owner { first: noisy("first"), second: noisy("second"), list: vec![1] }
}

pub trait Rule: Fn(&str) -> usize {}

impl<F: Fn(&str) -> usize> Rule for F {}

macro_rules! unseen {
    ($($item:item)*) => { $($item)* };
}

unseen! {
    /// weave cannot see that this has a lifetime.
    pub type Taken<'a> = std::vec::Drain<'a, u32>;
}

macro_rules! leave_early {
    ($result:expr) => {
        if goes(Way::Early) {
            return $result;
        }
    };
}

macro_rules! show {
    ($value:expr) => {
        note((stringify!($value), &$value))
    };
}

/// Unwinds without the hook, which would note a column.
pub fn trip() {
    if goes(Way::Tripping) {
        std::panic::resume_unwind(Box::new(()))
    }
}

pub fn callee_too(value: u8) -> u8 {
    note("too");
    value
}

/// A smart pointer that notes its drop.
pub struct Guard<'a, T>(&'a mut T, Noisy);

pub fn guard<T>(value: &mut T) -> Guard<'_, T> {
    Guard(value, noisy("guard"))
}

impl<T> std::ops::Deref for Guard<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0
    }
}

impl<T> std::ops::DerefMut for Guard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        self.0
    }
}

pub fn check() -> Result<(), u8> {
    if goes(Way::Early) { Err(1) } else { Ok(()) }
}

/// Is pending once.
pub fn pause() -> impl Future<Output = ()> + Send {
    let mut has_paused = false;
    std::future::poll_fn(move |_| {
        if std::mem::replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending }
    })
}

/// Runs a task to its end, unless it is to be cancelled at its first pause.
pub fn drive<F: Future + Send>(task: F) -> Option<F::Output> {
    let mut task = std::pin::pin!(task);
    loop {
        match task.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(output) => return Some(output),
            Poll::Pending if goes(Way::Cancelled) => return None,
            Poll::Pending => {}
        }
    }
}
