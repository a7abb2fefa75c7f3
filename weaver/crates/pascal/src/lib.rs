//! Aspect Pascal, from Jones's "The Essence of AspectJ". `docs/pascal.md` describes the language.

// Only the other parts of weave read these items, and their names say what they are.
#![allow(missing_docs)]

mod check;
mod foreign;
mod index;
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
use weave_base::index::Index;
use weave_base::source::Sources;
use weave_base::syntax::parse_and_check;
use weave_core::{Lower, ir};

/// Parses and checks. The result is of use only if no error was added to `diagnostics`.
pub fn check(
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
    index: Option<&mut Index>,
) -> Option<Program> {
    let check = |files: Vec<Vec<syntax::Item>>, _: &mut _, diagnostics: &mut _| {
        let items = Vec::from_iter(files.into_iter().flatten());
        let outline = index.is_some().then(|| index::outline(&items, sources));
        let program = check::check(items.into_iter(), diagnostics);
        if let Some((index, outline)) = index.zip(outline) {
            (index.mentions, index.outline) = (index::mentions(&program, sources), outline);
        }
        Some(program)
    };
    parse_and_check(sources, &LEXICON, parser::file, check, diagnostics)
}

impl Lower for Program {
    fn lower(&self, prints_result: bool, _: &mut Vec<Diagnostic>) -> Result<ir::Unit, Diagnostic> {
        Ok(lower::lower(self, prints_result))
    }
}
