//! What every reference interpreter runs on.

use crate::backtrace::Backtrace;
use crate::limits;
use crate::source::{Sources, Span};
use crate::trace::Trace;
use std::ffi::OsString;
use weave_runtime::{Error, ErrorKind, Io, Outcome, Stack};

/// A checked program that its language's reference interpreter can run.
pub trait Interpret: Sync {
    /// Runs the program by its paper's rules, with no help from lowering or weaving.
    fn interpret(&self, machine: &mut Machine<'_>, prints_result: bool) -> Outcome<()>;

    /// The stack that the depth which its language promises can take.
    fn stack_mib(&self) -> usize {
        limits::INTERPRETER_STACK_MIB
    }
}

/// The surroundings of an interpreted program.
pub struct Machine<'a> {
    pub io: Io<'a>,
    pub stack: Stack,
    pub sources: &'a Sources,
    pub trace: Option<Trace<'a>>,
    /// What is left of the steps that it may take. A call, a turn of a loop and a byte of text are
    /// one each.
    pub fuel: u64,
    pub backtrace: Backtrace,
    /// The program's name and its arguments, if those are not the process's.
    pub command: Option<Vec<OsString>>,
}

/// How a run has ended.
pub struct Ended {
    pub outcome: Outcome<()>,
    /// What is left of the fuel.
    pub fuel: u64,
    pub backtrace: Backtrace,
}

impl<'a> Machine<'a> {
    /// Calls `interpret` on a deep stack and flushes the output.
    pub fn run(
        sources: &'a Sources,
        io: Io<'a>,
        trace: Option<Trace<'a>>,
        mut fuel: u64,
        stack_mib: usize,
        interpret: impl FnOnce(&mut Machine<'_>) -> Outcome<()> + Send,
    ) -> Ended {
        let mut backtrace = Backtrace::default();
        let outcome = weave_runtime::on_deep_stack(stack_mib, |stack| {
            let mut machine = Machine {
                io,
                stack,
                sources,
                trace,
                fuel,
                backtrace: Backtrace::default(),
                command: None,
            };
            let outcome = interpret(&mut machine);
            (fuel, backtrace) = (machine.fuel, machine.backtrace);
            machine.io.finish(outcome)
        });
        Ended { outcome, fuel, backtrace }
    }

    /// Hands on the outcome of a step at `span`, and notes the step if it has failed.
    #[inline]
    pub fn leaving<T, E>(
        &mut self,
        outcome: Result<T, E>,
        span: Span,
        what: impl FnOnce() -> String,
    ) -> Result<T, E> {
        outcome.inspect_err(|_| self.backtrace.leave(span, what))
    }

    pub fn place(&self, span: Span) -> String {
        if span.is_in_library() { String::new() } else { self.sources.locate(span).to_string() }
    }

    #[cold]
    pub fn error(&self, kind: ErrorKind, span: Span) -> Error {
        Error::at(kind, self.place(span))
    }

    /// Fuel that runs out ends the program as its stack would, past every handler.
    pub fn spend(&mut self, steps: usize, span: Span) -> Outcome<()> {
        self.fuel = self.fuel.saturating_sub(steps as u64);
        match self.fuel == 0 || self.stack.is_exhausted() {
            true => Err(self.error(ErrorKind::StackOverflow, span)),
            false => Ok(()),
        }
    }

    pub fn read_int(&mut self, span: Span) -> Outcome<i64> {
        self.io.next_int()?.ok_or_else(|| self.error(ErrorKind::BadInput, span))
    }

    /// Interpreters compute exactly and then narrow, so that they check the runtime's arithmetic.
    pub fn narrow(&self, exact: i128, span: Span) -> Outcome<i64> {
        i64::try_from(exact).map_err(|_| self.error(ErrorKind::Overflow, span))
    }
}
