//! Ptolemy, from Rajan and Leavens's "Quantified, Typed Events for Improved Separation of
//! Concerns". `docs/ptolemy.md` describes the language.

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

const RESERVED: &[&str] =
    &["cflow", "do", "event", "evtype", "invoke", "register", "thunk", "unregister", "when"];

/// The core's words and signs, and the keywords of this language.
pub const LEXICON: Lexicon = Lexicon { reserved: &[lexer::RESERVED, RESERVED], ..lexer::LEXICON };

/// Parses and checks. The result is of use only if no error was added to `diagnostics`.
pub fn check(
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
    index: Option<&mut Index>,
) -> Option<Program> {
    let dialect =
        Dialect { lexicon: &LEXICON, has_default_constructors: true, advises_calls: false };
    super::check(&dialect, sources, diagnostics, index)
}
