//! What every reference interpreter runs on.

use super::Trace;
use crate::source::{Sources, Span};
use weave_runtime::{Error, ErrorKind, Io, Outcome, Stack};

/// The surroundings of an interpreted program.
pub struct Machine<'a> {
    pub io: Io<'a>,
    pub stack: Stack,
    pub sources: &'a Sources,
    pub trace: Option<Trace<'a>>,
    /// What is left of the steps that it may take. A call, a turn of a loop and a byte of text are
    /// one each.
    pub fuel: u64,
}

impl Machine<'_> {
    pub(super) fn place(&self, span: Span) -> String {
        if span.is_in_library() { String::new() } else { self.sources.locate(span).to_string() }
    }

    #[cold]
    pub(super) fn error(&self, kind: ErrorKind, span: Span) -> Error {
        Error::at(kind, self.place(span))
    }

    /// Fuel that runs out ends the program as its stack would, past every handler.
    pub(super) fn spend(&mut self, steps: usize, span: Span) -> Outcome<()> {
        self.fuel = self.fuel.saturating_sub(steps as u64);
        match self.fuel == 0 || self.stack.is_exhausted() {
            true => Err(self.error(ErrorKind::StackOverflow, span)),
            false => Ok(()),
        }
    }

    pub(super) fn read_int(&mut self, span: Span) -> Outcome<i64> {
        self.io.next_int()?.ok_or_else(|| self.error(ErrorKind::BadInput, span))
    }

    /// Interpreters compute exactly and then narrow, so that they check the runtime's arithmetic.
    pub(super) fn narrow(&self, exact: i128, span: Span) -> Outcome<i64> {
        i64::try_from(exact).map_err(|_| self.error(ErrorKind::Overflow, span))
    }
}
