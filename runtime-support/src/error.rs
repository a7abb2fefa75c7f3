//! Why a program stopped early, and the exit status that says so.

use std::borrow::Cow;
use std::io::{self, Write};
use std::process::ExitCode;
use std::{error, fmt};

/// Generated code asserts this value, and users commit such code. So it never changes, and nothing
/// that generated code can name is ever taken away.
pub const INTERFACE: u32 = 1;

/// A position in the source, as `file:line:column`. In the library of a language it is empty.
pub type Place = &'static str;

/// The result of anything that can end the program.
pub type Outcome<T> = Result<T, Error>;

/// The error that ended a program.
// Boxed, so that an `Outcome<i64>` is returned in registers. Only a signal has no details.
#[derive(Debug)]
pub struct Error(Option<Box<Details>>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    place: Option<Cow<'static, str>>,
    /// The name of an exception.
    name: Option<Cow<'static, str>>,
    /// What that exception says.
    message: Option<String>,
    /// That exception with its argument, as ML writes it.
    value: Option<String>,
    /// What the program gave to `exit`.
    status: Option<u8>,
    /// What could not be done, and why.
    cause: Option<(&'static str, io::Error)>,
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
    /// An exception was not handled. [`Error::exception`] names it.
    Exception,
    /// A `return` found no activation of its function.
    ReturnWithoutActivation,
    /// An object was given to an instance of a program that did not make it.
    ForeignObject,
    /// The program declares an `extern` function, and there is no host to supply it.
    Extern,
    /// The reader of the output went away.
    OutputClosed,
    /// The system refused to read, to write or to provide a stack.
    System,
    /// The program called `OS.Process.exit`. [`Error::exit_status`] has its status.
    Exit,
    /// A fault in weave itself.
    Bug,
}

impl Error {
    /// What went wrong.
    #[inline]
    pub fn kind(&self) -> ErrorKind {
        self.0.as_ref().map_or(ErrorKind::Exception, |details| details.kind)
    }

    /// Where in the source the program failed, as `file:line:column`. For a `StackOverflow`,
    /// that is some place in the cycle of calls.
    pub fn place(&self) -> Option<&str> {
        self.0.as_ref()?.place.as_deref()
    }

    /// The name of the exception that was not handled, if that is what went wrong.
    pub fn exception(&self) -> Option<&str> {
        self.0.as_ref()?.name.as_deref()
    }

    /// That exception with its argument, as ML writes it, if it has one and is not `Fail`, whose
    /// string is part of the message. A large value is cut short.
    pub fn exception_value(&self) -> Option<&str> {
        self.0.as_ref()?.value.as_deref()
    }

    /// The status that the program gave to `OS.Process.exit`, if that is how it ended.
    pub fn exit_status(&self) -> Option<u8> {
        self.0.as_ref()?.status
    }

    /// The error of the reader, the writer or the system, if that is what went wrong.
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.as_ref()?.cause.as_ref().map(|(_, cause)| cause)
    }

    #[doc(hidden)]
    #[cold]
    #[inline(never)]
    pub fn at(kind: ErrorKind, place: impl Into<Cow<'static, str>>) -> Self {
        Error::new(kind).placed(place)
    }

    #[doc(hidden)]
    pub fn raised(name: impl Into<Cow<'static, str>>, message: Option<String>) -> Self {
        Details { name: Some(name.into()), message, ..Details::new(ErrorKind::Exception) }.boxed()
    }

    /// An exception or a `return` on its way to a handler. It costs no allocation, as the program
    /// keeps what there is to know, and makes an error of that if no handler comes.
    #[doc(hidden)]
    pub const SIGNAL: Error = Error(None);

    #[doc(hidden)]
    #[inline]
    pub fn is_signal(&self) -> bool {
        self.0.is_none()
    }

    /// Adds the value of an exception that nothing has handled. Only now is it worth writing out.
    #[doc(hidden)]
    #[cold]
    pub fn with_value(mut self, value: impl FnOnce() -> Option<String>) -> Self {
        if let Some(Details { name: Some(name), message: None, value: shown, .. }) =
            self.0.as_deref_mut()
        {
            *shown = value().filter(|value| value != name);
        }
        self
    }

    /// Gives a place to an error that has none, as one that arose in a library does.
    #[doc(hidden)]
    #[cold]
    pub fn placed(mut self, place: impl Into<Cow<'static, str>>) -> Self {
        if let Some(details @ Details { place: None, cause: None, .. }) = self.0.as_deref_mut() {
            details.place = Some(place.into()).filter(|place| !place.is_empty());
        }
        self
    }

    #[cold]
    pub(super) fn system(action: &'static str, cause: io::Error) -> Self {
        let closed = cause.kind() == io::ErrorKind::BrokenPipe;
        let kind = if closed { ErrorKind::OutputClosed } else { ErrorKind::System };
        Details { cause: Some((action, cause)), ..Details::new(kind) }.boxed()
    }

    pub(super) fn exit(status: u8) -> Self {
        Details { status: Some(status), ..Details::new(ErrorKind::Exit) }.boxed()
    }

    pub(super) fn new(kind: ErrorKind) -> Self {
        Details::new(kind).boxed()
    }
}

impl Details {
    fn new(kind: ErrorKind) -> Self {
        Details {
            kind,
            place: None,
            name: None,
            message: None,
            value: None,
            status: None,
            cause: None,
        }
    }

    fn boxed(self) -> Error {
        Error(Some(Box::new(self)))
    }
}

/// The outcome of a call into a library, whose errors are reported at that call.
#[inline]
pub fn placed<T>(outcome: Outcome<T>, place: Place) -> Outcome<T> {
    outcome.map_err(|error| error.placed(place))
}

/// The outcome of a whole run, which has succeeded if it exits with success.
pub fn concluded(outcome: Outcome<()>) -> Outcome<()> {
    outcome.or_else(|error| if error.exit_status() == Some(0) { Ok(()) } else { Err(error) })
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(Details { kind, place, name, message, cause, status, .. }) = self.0.as_deref()
        else {
            return f.write_str("Exception");
        };
        match (kind, name, cause) {
            (ErrorKind::Bug, ..) => {
                f.write_str("this is a bug in weave; please report it with the program")?
            }
            (ErrorKind::Extern, ..) => f.write_str("no host supplies the `extern`")?,
            (ErrorKind::Exit, ..) => {
                write!(f, "the program exits with status {}", status.unwrap_or(0))?
            }
            (_, _, Some((action, cause))) => write!(f, "cannot {action}: {cause}")?,
            (_, Some(name), _) => f.write_str(name)?,
            _ => write!(f, "{kind:?}")?,
        }
        message.iter().try_for_each(|message| write!(f, " {message:?}"))?;
        place.iter().try_for_each(|place| write!(f, " at {place}"))
    }
}

impl error::Error for Error {}

impl Drop for Error {
    // A signal is dropped at each handler, so the test for one is inlined.
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn free(_: Box<Details>) {}

        self.0.take().into_iter().for_each(free);
    }
}

/// Reports how a program ended on standard error, and gives its exit status.
pub fn exit_status(outcome: Outcome<()>) -> ExitCode {
    exit_status_with(outcome, |_| (String::new(), Vec::new()))
}

/// Reports how a program ended, with the lines and then the notes that `more` has for its error.
pub fn exit_status_with(
    outcome: Outcome<()>,
    more: impl FnOnce(&Error) -> (String, Vec<String>),
) -> ExitCode {
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    let status = match error.kind() {
        ErrorKind::OutputClosed => return ExitCode::SUCCESS,
        ErrorKind::Exit => return ExitCode::from(error.exit_status().unwrap_or(0)),
        ErrorKind::System => 2,
        ErrorKind::Bug => 70,
        _ => 3,
    };
    let (lines, notes) = more(&error);
    let margin = " ".repeat(lines.find('|').unwrap_or(2));
    let value = error.exception_value().map(|value| format!("the exception is {value}"));
    let notes: String =
        value.iter().chain(&notes).map(|note| format!("{margin}= {note}\n")).collect();
    // With standard error closed too, the status is all that can be said.
    let _ = write!(io::stderr(), "error: {error}\n{lines}{notes}");
    ExitCode::from(status)
}
