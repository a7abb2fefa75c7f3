//! Choosing a language's front end.

use weave_base::Language;
use weave_base::diagnostic::Diagnostic;
use weave_base::index::Index;
use weave_base::machine::Interpret;
use weave_base::source::Sources;
use weave_core::{Lower, ir};
use weave_ml::{aspectml, tinyaspect};
use weave_objects::{contextfj, ptolemy};

/// A program that its front end has accepted.
pub enum Checked {
    Pascal(weave_pascal::Program),
    TinyAspect(Box<tinyaspect::Program>),
    AspectMl(Box<aspectml::Program>),
    Objects(Box<weave_objects::Program>),
}

impl Checked {
    /// Parses and checks. The result is of use only if no error was added to `diagnostics`.
    pub fn new(
        language: Language,
        sources: &Sources,
        diagnostics: &mut Vec<Diagnostic>,
        index: Option<&mut Index>,
    ) -> Option<Checked> {
        Some(match language {
            Language::Pascal => Checked::Pascal(weave_pascal::check(sources, diagnostics, index)?),
            Language::TinyAspect => {
                Checked::TinyAspect(tinyaspect::check(sources, diagnostics, index)?.into())
            }
            Language::AspectMl => {
                Checked::AspectMl(aspectml::check(sources, diagnostics, index)?.into())
            }
            Language::Ptolemy => {
                Checked::Objects(ptolemy::check(sources, diagnostics, index)?.into())
            }
            Language::ContextFj => {
                Checked::Objects(contextfj::check(sources, diagnostics, index)?.into())
            }
            _ => unreachable!("{} has no front end", language.name()),
        })
    }

    pub fn interpreter(&self) -> &dyn Interpret {
        match self {
            Checked::Pascal(program) => program,
            Checked::TinyAspect(program) => &**program,
            Checked::AspectMl(program) => &**program,
            Checked::Objects(program) => &**program,
        }
    }
}

impl Lower for Checked {
    fn lower(
        &self,
        prints_result: bool,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<ir::Unit, Diagnostic> {
        match self {
            Checked::Pascal(program) => program.lower(prints_result, warnings),
            Checked::TinyAspect(program) => program.lower(prints_result, warnings),
            Checked::AspectMl(program) => program.lower(prints_result, warnings),
            Checked::Objects(program) => program.lower(prints_result, warnings),
        }
    }
}

/// The words and signs of a language.
#[cfg(feature = "explain")]
pub fn lexicon(language: Language) -> &'static weave_base::syntax::Lexicon {
    match language {
        Language::Pascal => &weave_pascal::LEXICON,
        Language::TinyAspect => &tinyaspect::LEXICON,
        Language::AspectMl => &aspectml::LEXICON,
        Language::Ptolemy => &ptolemy::LEXICON,
        Language::ContextFj => &contextfj::LEXICON,
        _ => unreachable!("{} has no front end", language.name()),
    }
}
