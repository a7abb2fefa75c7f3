//! The front ends. Each parses and checks its language, and lowers or interprets the result.
//!
//! A front end knows no other family of languages, and writes no Rust.

mod machine;
mod ml;
mod objects;
mod pascal;
mod trace;

pub use machine::Machine;
#[cfg(feature = "equiv")]
pub use ml::tinyaspect::{
    subject::{Appendix, Subject},
    surface::{Surface, Type},
};
pub use trace::Trace;

use crate::diagnostic::Diagnostic;
use crate::ir;
use crate::language::Language;
use crate::source::Sources;
use crate::syntax::Lexicon;
use weave_runtime::Outcome;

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
