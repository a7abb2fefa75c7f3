//! ContextFJ, from Igarashi, Hirschfeld and Masuhara's "A Type System for Dynamic Layer
//! Composition". `docs/contextfj.md` describes the language.

pub(super) mod check;
#[cfg(feature = "interpreter")]
pub(super) mod interpret;
pub(super) mod lower;
pub(super) mod parser;
pub(super) mod syntax;
pub(super) mod tree;

use super::{Dialect, Program, lexer};
use weave_base::diagnostic::Diagnostic;
use weave_base::index::Index;
use weave_base::source::Sources;
use weave_base::syntax::Lexicon;

const RESERVED: &[&str] = &["ensure", "layer", "proceed", "requires", "with", "without"];

/// The core's words and signs, and the keywords of this language.
pub const LEXICON: Lexicon = Lexicon { reserved: &[lexer::RESERVED, RESERVED], ..lexer::LEXICON };

/// Parses and checks. The result is of use only if no error was added to `diagnostics`.
pub fn check(
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
    index: Option<&mut Index>,
) -> Option<Program> {
    let dialect =
        Dialect { lexicon: &LEXICON, has_default_constructors: false, advises_calls: true };
    super::check(&dialect, sources, diagnostics, index)
}
