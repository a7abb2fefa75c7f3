//! Aspect Pascal, from Jones's "The Essence of AspectJ". `docs/pascal.md` describes the language.

// Only the other parts of weave read these items, and their names say what they are.
#![allow(missing_docs)]

mod check;
mod foreign;
#[cfg(feature = "interpreter")]
mod interpret;
mod lexer;
mod lower;
mod parser;
mod syntax;
mod tree;
mod weave;

pub use lexer::LEXICON;
pub use tree::Program;
pub use weave::weave;

use weave_base::diagnostic::Diagnostic;
use weave_base::source::Sources;
use weave_base::syntax::parse_files;
use weave_core::{Lower, ir};

/// Parses and checks. The result is of use only if no error was added to `diagnostics`.
pub fn check(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<Program> {
    let files = parse_files(sources, &LEXICON, parser::file, diagnostics)?;
    Some(check::check(files.into_iter().flatten(), diagnostics))
}

impl Lower for Program {
    fn lower(&self, prints_result: bool, _: &mut Vec<Diagnostic>) -> Result<ir::Unit, Diagnostic> {
        Ok(lower::lower(self, prints_result))
    }
}
