//! What advice on ordinary Rust needs.
//!
//! `weave cargo` compiles this text as a crate of its own, which aspects know as `weave_runtime`.

use std::cell::Cell;
use std::fmt;
use std::future::{poll_fn, Future};
pub use std::pin::pin;
use std::pin::Pin;
use std::sync::{Mutex, PoisonError};
use std::task::{Context, Poll};
use std::thread::{self, LocalKey};

/// What an aspect file has, even in a `no_std` crate.
pub mod prelude {
    pub extern crate std;
    pub use self::std::borrow::ToOwned;
    pub use self::std::boxed::Box;
    pub use self::std::string::{String, ToString};
    pub use self::std::vec::Vec;
    pub use self::std::{dbg, eprint, eprintln, format, print, println, thread_local, vec};
}

/// The function that a piece of advice is running at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Site {
    /// Its own name, such as `withdraw`.
    pub name: &'static str,
    /// Its path, such as `crate::bank::Account::withdraw`.
    pub path: &'static str,
    /// Its file, as `file!()` gives it.
    pub file: &'static str,
    /// The line of its name, from 1.
    pub line: u32,
    /// The name of its crate, as Rust code writes it.
    pub crate_name: &'static str,
}

/// Shows the path.
impl fmt::Display for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.path)
    }
}

/// A `Site` cannot be written out in another crate.
pub const fn site(name: &'static str, path: &'static str, file: &'static str, line: u32) -> Site {
    Site { name, path, file, line, crate_name: "" }
}

impl Site {
    #[doc(hidden)]
    pub const fn in_crate(self, crate_name: &'static str) -> Site {
        Site { crate_name, ..self }
    }
}

/// An argument or a result of any type, which advice can print with `{:?}`.
///
/// It prints as the value does if the advised function can see that the type is `Debug`, and
/// otherwise as `_`. Nothing is formatted until then.
#[derive(Clone, Copy)]
pub struct Shown<'a> {
    /// The variable's name, or `self` or `result`.
    pub name: &'static str,
    value: Option<&'a dyn fmt::Debug>,
}

impl fmt::Debug for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        thread_local!(static IS_PRINTING: Flag = const { Flag::new(false) });
        // The value's `fmt` may itself have advice that prints its `self`, which would never end.
        let printing = set(&IS_PRINTING, true);
        match self.value.filter(|_| !printing.1) {
            Some(value) => value.fmt(f),
            None => f.write_str("_"),
        }
    }
}

/// Makes a [`Shown`]. If `T` is not `Debug`, the search for the method goes on to [`Opaque`].
#[derive(Debug)]
pub struct Visible<'a, T>(pub &'a T);

/// Makes a [`Shown`] that prints as `_`.
#[derive(Debug)]
pub struct Opaque;

impl<'a, T: fmt::Debug> Visible<'a, T> {
    /// No trait of the user's can be expected to have a method of this name.
    #[inline]
    pub fn __weave_shown(&self, name: &'static str) -> Shown<'a> {
        Shown { name, value: Some(self.0) }
    }
}

impl<T> std::ops::Deref for Visible<'_, T> {
    type Target = Opaque;

    #[inline]
    fn deref(&self) -> &Opaque {
        &Opaque
    }
}

impl Opaque {
    /// What [`Visible`] falls back on.
    #[inline]
    pub fn __weave_shown(&self, name: &'static str) -> Shown<'static> {
        Shown { name, value: None }
    }
}

/// Runs `on_panic` advice if a panic that began after it was made drops it.
#[derive(Debug)]
pub struct Watch<F: Fn()> {
    advice: F,
    was_panicking: bool,
}

impl<F: Fn()> Drop for Watch<F> {
    #[inline]
    fn drop(&mut self) {
        if thread::panicking() && !self.was_panicking {
            (self.advice)()
        }
    }
}

/// Watches for a panic until the result is dropped.
#[inline]
pub fn watch<F: Fn()>(advice: F) -> Watch<F> {
    Watch { advice, was_panicking: thread::panicking() }
}

/// Watches only while `task` is being polled, since another's panic may drop a task that waits.
pub fn watch_for<'a, F: Future>(
    advice: fn(),
    mut task: Pin<&'a mut F>,
) -> impl Future<Output = F::Output> + 'a {
    poll_fn(move |context| {
        let _watch = watch(advice);
        task.as_mut().poll(context)
    })
}

/// Whether a control flow is under way on one thread.
pub type Flag = Cell<bool>;

type Flow = &'static LocalKey<Flag>;

/// Puts a flag back as it was, on every way out.
#[derive(Debug)]
pub struct Restore(Flow, bool);

impl Drop for Restore {
    #[inline]
    fn drop(&mut self) {
        self.0.set(self.1)
    }
}

/// Sets a flag until the result is dropped.
#[inline]
pub fn set(flow: Flow, is_under_way: bool) -> Restore {
    Restore(flow, flow.replace(is_under_way))
}

/// Sets a flag only while `task` is being polled, so that it follows the task and not a thread.
pub fn set_for<'a, F: Future>(
    flow: Flow,
    is_under_way: bool,
    mut task: Pin<&'a mut F>,
) -> impl Future<Output = F::Output> + 'a {
    poll_fn(move |context| {
        let _restore = set(flow, is_under_way);
        task.as_mut().poll(context)
    })
}

/// A closure that is called in place would be `FnMut` if it could, and then could not return a borrow.
#[inline(always)]
pub fn once<R>(body: impl FnOnce() -> R) -> R {
    body()
}

/// Stands in dead code, to tell an `async` block its type.
pub fn unreached<R>() -> R {
    unreachable!()
}

/// An argument that is taken by value, for one of the calls of a `proceed` that is `FnMut`.
#[inline]
pub fn clone_to_proceed_again<T: Clone>(argument: &T) -> T {
    argument.clone()
}

/// The `proceed` of advice that takes a future. It owns a future that lies in the advised function.
#[derive(Debug)]
pub struct Task<'a, F>(pub Pin<&'a mut Option<F>>);

impl<F: Future> Future for Task<'_, F> {
    type Output = F::Output;

    #[inline]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<F::Output> {
        self.0.as_mut().as_pin_mut().expect("only `drop` takes the future").poll(context)
    }
}

impl<F> Drop for Task<'_, F> {
    #[inline]
    fn drop(&mut self) {
        self.0.set(None)
    }
}

/// Holds a `&mut` argument for the futures of a `proceed` that is `AsyncFnMut`, which take turns.
#[derive(Debug)]
pub struct Lender<T>(Mutex<Option<T>>);

/// Gives what it holds back to its lender, when it is dropped.
#[derive(Debug)]
pub struct Loan<'a, T>(&'a Lender<T>, Option<T>);

impl<T> Lender<T> {
    /// A lender that has the argument.
    pub fn new(argument: T) -> Self {
        Lender(Mutex::new(Some(argument)))
    }

    /// Takes the argument for one future.
    pub fn lend(&self) -> Loan<'_, T> {
        Loan(self, self.swap(None))
    }

    fn swap(&self, new: Option<T>) -> Option<T> {
        std::mem::replace(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner), new)
    }
}

impl<T> Loan<'_, T> {
    /// The argument.
    pub fn get(&mut self) -> &mut T {
        self.1.as_mut().expect("an earlier future of this `proceed` still has its `&mut` argument")
    }
}

impl<T> Drop for Loan<'_, T> {
    fn drop(&mut self) {
        if self.1.is_some() {
            self.0.swap(self.1.take());
        }
    }
}
