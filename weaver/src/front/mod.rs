//! The front ends. Each parses and checks its language, and lowers or interprets the result.
//!
//! A front end knows no other family of languages, and writes no Rust.

mod ml;
mod objects;
mod pascal;
mod trace;

pub use trace::Trace;

use crate::diagnostic::Diagnostic;
use crate::ir;
use crate::language::Language;
use crate::source::{Sources, Span};
use crate::syntax::Lexicon;
use weave_runtime::{Error, ErrorKind, Io, Outcome, Stack};

/// A program that its front end has accepted.
pub trait Checked: Send + Sync {
    /// Fails only past a limit.
    fn lower(
        &self,
        prints_result: bool,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<ir::Unit, Diagnostic>;

    /// Runs the program by its paper's rules, with no help from lowering or weaving.
    fn interpret(&self, machine: &mut Machine<'_>, prints_result: bool) -> Outcome<()>;

    /// The aspect-aware signature of a structure, or why there is none.
    fn interface(&self, _module: &str, _sources: &Sources) -> Result<String, String> {
        Err("only a TinyAspect structure has an aspect-aware signature".into())
    }
}

/// Parses and checks. The result is of use only if no error was added to `diagnostics`.
pub fn check(
    language: Language,
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Box<dyn Checked>> {
    Some(match language {
        Language::Pascal => Box::new(pascal::check(sources, diagnostics)?),
        Language::TinyAspect => Box::new(ml::tinyaspect::check(sources, diagnostics)?),
        Language::AspectMl => Box::new(ml::aspectml::check(sources, diagnostics)?),
        Language::ContextFj => {
            Box::new(objects::check(&objects::contextfj::DIALECT, sources, diagnostics)?)
        }
        Language::Ptolemy => {
            Box::new(objects::check(&objects::ptolemy::DIALECT, sources, diagnostics)?)
        }
    })
}

pub fn lexicon(language: Language) -> &'static Lexicon {
    match language {
        Language::Pascal => &pascal::LEXICON,
        Language::TinyAspect => &ml::TINYASPECT,
        Language::AspectMl => &ml::STANDARD,
        Language::ContextFj => &objects::contextfj::DIALECT.lexicon,
        Language::Ptolemy => &objects::ptolemy::DIALECT.lexicon,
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
}

impl Machine<'_> {
    fn place(&self, span: Span) -> String {
        if span.is_in_library() { String::new() } else { self.sources.locate(span).to_string() }
    }

    #[cold]
    fn error(&self, kind: ErrorKind, span: Span) -> Error {
        Error::at(kind, self.place(span))
    }

    /// Fuel that runs out ends the program as its stack would, past every handler.
    fn spend(&mut self, steps: usize, span: Span) -> Outcome<()> {
        self.fuel = self.fuel.saturating_sub(steps as u64);
        match self.fuel == 0 || self.stack.is_exhausted() {
            true => Err(self.error(ErrorKind::StackOverflow, span)),
            false => Ok(()),
        }
    }

    fn read_int(&mut self, span: Span) -> Outcome<i64> {
        self.io.next_int()?.ok_or_else(|| self.error(ErrorKind::BadInput, span))
    }

    /// Interpreters compute exactly and then narrow, so that they check the runtime's arithmetic.
    fn narrow(&self, exact: i128, span: Span) -> Outcome<i64> {
        i64::try_from(exact).map_err(|_| self.error(ErrorKind::Overflow, span))
    }
}
