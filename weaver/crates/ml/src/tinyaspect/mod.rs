//! TinyAspect with Open Modules, from Aldrich's "Open Modules: Modular Reasoning about Advice".
//! `docs/tinyaspect.md` describes the language.

mod check;
mod elaborate;
mod interface;
#[cfg(feature = "interpreter")]
mod interpret;
mod lower;
mod outline;
mod parser;
#[cfg(feature = "interpreter")]
mod subject;
#[cfg(feature = "interpreter")]
mod surface;
mod syntax;
mod tree;

pub use crate::lexer::TINYASPECT as LEXICON;
#[cfg(feature = "interpreter")]
pub use {
    subject::{Appendix, Subject},
    surface::{Surface, Type},
};

use super::check::Environment;
use super::parser::Parser;
use super::tree::Tables;
use super::{Dialect, foreign, listing};
use std::sync::Arc;
use weave_base::diagnostic::Diagnostic;
use weave_base::index::Index;
use weave_base::source::Sources;
use weave_base::syntax::{Gaps, Input, Parsed, parse_and_check};
use weave_core::{Lower, ir};

pub struct Program {
    tables: Tables,
    /// What the interpreter runs.
    modular: tree::Modular,
    /// What is lowered.
    flat: elaborate::Flat,
    declared: Environment,
}

/// Parses and checks. The result is of use only if no error was added to `diagnostics`.
pub fn check(
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
    index: Option<&mut Index>,
) -> Option<Program> {
    let check = |files: Vec<Vec<_>>, gaps: &mut Gaps, diagnostics: &mut _| {
        check_declarations(
            &Vec::from_iter(files.into_iter().flatten()),
            (sources, gaps),
            diagnostics,
            index,
        )
    };
    parse_and_check(sources, &LEXICON, parse_file, check, diagnostics)
}

fn check_declarations(
    written: &[syntax::Declaration],
    (sources, gaps): (&Sources, &Gaps),
    diagnostics: &mut Vec<Diagnostic>,
    mut index: Option<&mut Index>,
) -> Option<Program> {
    if let Some(index) = &mut index {
        index.gaps.clone_from(&gaps.spans);
        index.outline = outline::entries(written, sources);
    }
    let syntax_errors = diagnostics.len();
    let (mut checker, modular, declared) = check::check(written, diagnostics, index.is_some());
    let misread: Vec<Diagnostic> = checker.diagnostics[syntax_errors..]
        .iter()
        .filter_map(|each| misread_advice(each, sources))
        .collect();
    if !misread.is_empty() {
        // The other errors come of reading that advice as arguments of the line before.
        checker.diagnostics.splice(syntax_errors.., misread);
    }
    let mut tables = Arc::unwrap_or_clone(checker.finish(diagnostics, index)?);
    let flat = elaborate::elaborate(&modular, &tables.types, &mut tables.variables, None)
        .map_err(|refusal| diagnostics.push(refusal))
        .ok()?;
    Some(Program { tables, modular, flat, declared })
}

/// The better message for an unknown `before` or `after` that starts a line.
fn misread_advice(error: &Diagnostic, sources: &Sources) -> Option<Diagnostic> {
    let text = &sources.files().get(error.file())?.text;
    let (earlier, word) = (&text[..error.range().start], &text[error.range()]);
    let is_advice = ["before", "after"].contains(&word)
        && ["unknown-name", "unsupported"].contains(&error.code())
        && earlier.rsplit('\n').next().is_some_and(|line| line.trim().is_empty());
    is_advice.then(|| foreign::only_around(word, error.span()))
}

fn parse_file(input: Input<'_>) -> Parsed<'_, Vec<syntax::Declaration>> {
    let parser = Parser::new(Dialect::TinyAspect);
    parser.file(input, |input| parser.top_tiny_declaration(input))
}

impl Lower for Program {
    fn lower(&self, _: bool, _: &mut Vec<Diagnostic>) -> Result<ir::Unit, Diagnostic> {
        lower::lower(self)
    }
}

impl Program {
    /// The type of each thing that the program declares, as a signature would give it.
    pub fn types(&self) -> String {
        listing::types(std::slice::from_ref(&self.declared), &self.tables)
    }

    /// The aspect-aware signature of the structure at the path `module`, or why there is none.
    pub fn interface(&self, module: &str, sources: &Sources) -> Result<String, String> {
        interface::interface(self, module, sources)
    }
}
