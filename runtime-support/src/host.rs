//! What stands between a program and the Rust that embeds it.

use super::{concluded, on_deep_stack, Collector, Error, ErrorKind, Outcome};
use std::hash::{Hash, Hasher};
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;
use std::{error, fmt};

/// Why a call into a program that declares `extern` functions failed.
///
/// There are only the two sides, so a `match` on this needs no wildcard. `E` need not be an `Error`,
/// so `source()` gives nothing: take the host's own error from its variant.
#[derive(Debug)]
pub enum Failure<E> {
    /// The program failed.
    Program(Error),
    /// A function of the host failed, with this.
    Host(E),
}

impl<E> From<Error> for Failure<E> {
    fn from(error: Error) -> Self {
        Failure::Program(error)
    }
}

impl<E: fmt::Display> fmt::Display for Failure<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Program(error) => error.fmt(f),
            Failure::Host(error) => error.fmt(f),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> error::Error for Failure<E> {}

/// Keeps the host's error while the program unwinds, so that the program need not know its type.
pub struct Relay<E>(Option<E>);

impl<E> Default for Relay<E> {
    fn default() -> Self {
        Relay(None)
    }
}

impl<E> Relay<E> {
    /// The host's result, as the program sees it.
    pub fn pass<T>(&mut self, result: Result<T, E>) -> Outcome<T> {
        result.map_err(|error| {
            self.0 = Some(error);
            Error::new(ErrorKind::Extern)
        })
    }

    /// The program's error, as the host sees it.
    pub fn blame(&mut self, error: Error) -> Failure<E> {
        self.0.take().map_or(Failure::Program(error), Failure::Host)
    }
}

/// Runs `work` on a deep stack, and tells it how many bytes that has. The host's panic stays its
/// own.
pub fn hosted_on_deep_stack<E: Send>(
    mib: usize,
    work: impl FnOnce(usize) -> Result<(), Failure<E>> + Send,
) -> Result<(), Failure<E>> {
    on_deep_stack(mib, |stack| Ok(panic::catch_unwind(AssertUnwindSafe(|| work(stack.room())))))?
        .unwrap_or_else(|panic| panic::resume_unwind(panic))
        .or_else(|failure| match failure {
            Failure::Program(error) => Ok(concluded(Err(error))?),
            from_host => Err(from_host),
        })
}

/// Stands for one instance of a program, for as long as any of its handles lasts. Then its cycles
/// are freed.
#[derive(Clone, Default)]
pub struct Owner(Rc<Collector>);

/// An object that the host holds.
pub struct Handle<T: ?Sized> {
    /// The object itself.
    pub object: Rc<T>,
    /// The instance that it belongs to.
    pub owner: Owner,
}

impl Owner {
    /// A handle to one of this instance's objects.
    pub fn lend<T: ?Sized>(&self, object: Rc<T>) -> Handle<T> {
        Handle { object, owner: self.clone() }
    }

    /// The object behind a handle, or `ForeignObject`.
    pub fn admit<T: ?Sized>(&self, handle: &Handle<T>) -> Outcome<Rc<T>> {
        match Rc::ptr_eq(&self.0, &handle.owner.0) {
            true => Ok(handle.object.clone()),
            false => Err(Error::new(ErrorKind::ForeignObject)),
        }
    }
}

impl<T: ?Sized> Handle<T> {
    fn address(&self) -> *const () {
        Rc::as_ptr(&self.object).cast()
    }
}

impl<T: ?Sized> Clone for Handle<T> {
    fn clone(&self) -> Self {
        self.owner.lend(self.object.clone())
    }
}

impl<T: ?Sized> PartialEq for Handle<T> {
    fn eq(&self, other: &Self) -> bool {
        self.address() == other.address()
    }
}

impl<T: ?Sized> Eq for Handle<T> {}

impl<T: ?Sized> Hash for Handle<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.address().hash(state);
    }
}

impl<T: ?Sized> fmt::Debug for Handle<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.address().fmt(f)
    }
}

/// Runs `body` while a field of `whole` has another value, which even a panic puts back.
pub fn with_field<W, F, T>(
    whole: &mut W,
    field: fn(&mut W) -> &mut F,
    value: F,
    body: impl FnOnce(&mut W) -> T,
) -> T {
    let outer = std::mem::replace(field(whole), value);
    let result = panic::catch_unwind(AssertUnwindSafe(|| body(whole)));
    *field(whole) = outer;
    result.unwrap_or_else(|panic| panic::resume_unwind(panic))
}
