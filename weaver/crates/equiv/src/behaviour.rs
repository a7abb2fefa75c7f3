//! What can be seen of one run.

use weave_runtime::{Error, ErrorKind, Outcome};

/// A client prints all that it observes, so its output and its end are all there is.
pub struct Behaviour {
    pub output: Vec<u8>,
    pub error: Option<Error>,
}

impl Behaviour {
    pub fn new(output: Vec<u8>, outcome: Outcome<()>) -> Self {
        Behaviour { output, error: outcome.err() }
    }

    /// Whether it ended before its fuel or its stack did.
    pub fn is_decided(&self) -> bool {
        self.error.as_ref().is_none_or(|error| error.kind() != ErrorKind::StackOverflow)
    }

    /// The place of an error is no part of it.
    fn ending(&self) -> Option<(ErrorKind, Option<&str>)> {
        self.error.as_ref().map(|error| (error.kind(), error.exception()))
    }
}

pub fn differ([a, b]: &[Behaviour; 2]) -> bool {
    a.is_decided() && b.is_decided() && (a.output != b.output || a.ending() != b.ending())
}

/// Whether the outputs part ways, however the runs would have ended.
pub fn diverge([a, b]: &[Behaviour; 2]) -> bool {
    a.output.iter().zip(&b.output).any(|(a, b)| a != b)
}

pub fn is_one_sided([a, b]: &[Behaviour; 2]) -> bool {
    a.is_decided() != b.is_decided()
}
