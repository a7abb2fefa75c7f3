//! Why a program stopped early, and the exit status that says so.

use std::borrow::Cow;
use std::io::{self, Write};
use std::process::ExitCode;
use std::{error, fmt};

/// A position in the source, as `file:line:column`.
pub type Place = &'static str;

/// The result of anything that can end the program.
pub type Outcome<T> = Result<T, Error>;

/// The error that ended a program.
// Boxed, so that an `Outcome<i64>` is returned in registers.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    place: Option<Cow<'static, str>>,
    cause: Option<io::Error>,
}

/// What went wrong. The program's own failures have the names that its language gives them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A divisor was zero.
    DivisionByZero,
    /// A result did not fit in 64 bits.
    Overflow,
    /// Calls were nested too deeply.
    StackOverflow,
    /// The input held no further integer.
    BadInput,
    /// A member of `null` was used, or `null` was registered.
    NullPointerException,
    /// An object was not of the class that was required.
    ClassCastException,
    /// The reader of the output went away.
    OutputClosed,
    /// The system refused to read, to write or to provide a stack.
    System,
    /// A fault in weave itself.
    Bug,
}

impl Error {
    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Where in the source the program failed, as `file:line:column`.
    pub fn place(&self) -> Option<&str> {
        self.0.place.as_deref()
    }

    #[doc(hidden)]
    #[cold]
    #[inline(never)]
    pub fn at(kind: ErrorKind, place: impl Into<Cow<'static, str>>) -> Self {
        Error(Box::new(Details { kind, place: Some(place.into()), cause: None }))
    }

    #[cold]
    pub(super) fn system(action: &str, cause: io::Error) -> Self {
        let closed = cause.kind() == io::ErrorKind::BrokenPipe;
        let kind = if closed { ErrorKind::OutputClosed } else { ErrorKind::System };
        let cause = io::Error::new(cause.kind(), format!("cannot {action}: {cause}"));
        Error(Box::new(Details { kind, place: None, cause: Some(cause) }))
    }

    pub(super) fn bug() -> Self {
        Error(Box::new(Details { kind: ErrorKind::Bug, place: None, cause: None }))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.0.place, &self.0.cause) {
            (Some(place), _) => write!(f, "{:?} at {place}", self.0.kind),
            (None, Some(cause)) => cause.fmt(f),
            (None, None) => {
                f.write_str("this is a bug in weave; please report it with the program")
            }
        }
    }
}

impl error::Error for Error {}

/// Reports how a program ended on standard error, and gives its exit status.
pub fn exit_status(outcome: Outcome<()>) -> ExitCode {
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    let status = match error.kind() {
        ErrorKind::OutputClosed => return ExitCode::SUCCESS,
        ErrorKind::System => 2,
        ErrorKind::Bug => 70,
        _ => 3,
    };
    // With standard error closed too, the status is all that can be said.
    let _ = writeln!(io::stderr(), "error: {error}");
    ExitCode::from(status)
}
