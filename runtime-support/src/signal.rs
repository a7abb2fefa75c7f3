//! ML's exceptions and AspectML's `return`, which cost a few stores and a branch if they are handled.

use super::{Error, ErrorKind, Outcome, Place};

/// What the latest [`Error::SIGNAL`] stands for. An `Error` must be able to leave its thread, so it
/// could not hold an exception itself.
pub struct Signal<Exception> {
    /// It is `None` for a `return`.
    pub exception: Option<Exception>,
    place: Place,
}

impl<Exception> Signal<Exception> {
    /// The state before any signal.
    pub const NONE: Self = Signal { exception: None, place: "" };

    /// Fails with an exception, or else for a `return`.
    #[inline(always)]
    pub fn send<T>(&mut self, exception: Option<Exception>, place: Place) -> Outcome<T> {
        *self = Signal { exception, place };
        // The library has no places, so its error needs room for that of the call that entered it.
        Err(if place.is_empty() { Error::at(ErrorKind::Exception, place) } else { Error::SIGNAL })
    }

    /// Whether `failure` is a `return` under way.
    #[inline(always)]
    pub fn is_return(&self, failure: &Error) -> bool {
        failure.is_signal() && self.exception.is_none()
    }

    /// The error for a `failure` that nothing has handled. `describe` gives that of an exception.
    #[cold]
    pub fn unhandled(&self, failure: Error, describe: fn(&Exception) -> Error) -> Error {
        if failure.kind() != ErrorKind::Exception {
            return failure;
        }
        let error = self.exception.as_ref().map(describe);
        let place = failure.place().unwrap_or(self.place).to_owned();
        error.unwrap_or_else(|| Error::new(ErrorKind::ReturnWithoutActivation)).placed(place)
    }
}
