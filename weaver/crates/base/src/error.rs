//! Why a request to the library has failed.

use crate::diagnostic::Diagnostic;
use crate::source::Sources;
use std::fmt;

/// Why there is no woven program, or no Rust for it.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The program is wrong. At least one of the diagnostics is an error.
    Rejected(Vec<Diagnostic>),
    /// No file was added to the sources.
    NoFiles,
    /// An interface or a report was asked for, of something that the program does not have.
    NotFound(String),
    /// The system would not give the weaver a thread to run on.
    System(weave_runtime::Error),
    /// A fault in weave itself.
    Bug(String),
}

impl Error {
    /// A rejection whose `Display` gives the place of the first error.
    #[doc(hidden)]
    pub fn rejected(mut diagnostics: Vec<Diagnostic>, sources: &Sources) -> Self {
        if let Some(first) = diagnostics.iter_mut().find(|diagnostic| diagnostic.is_error()) {
            first.place = Some(first.location(sources).to_string().into());
        }
        Error::Rejected(diagnostics)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Rejected(diagnostics) => {
                let first = diagnostics.iter().find(|diagnostic| diagnostic.is_error());
                f.write_str("the program is rejected")?;
                if let Some(place) = first.and_then(|first| first.place.as_ref()) {
                    write!(f, " at {place}")?;
                }
                first.map_or(Ok(()), |first| write!(f, ": {}", first.message()))
            }
            Error::NoFiles => f.write_str("a program needs at least one file"),
            Error::NotFound(why) => f.write_str(why),
            Error::System(error) => error.fmt(f),
            Error::Bug(what) => {
                write!(f, "{what}\nthis is a bug in weave; please report it with the program")
            }
        }
    }
}

impl std::error::Error for Error {}
