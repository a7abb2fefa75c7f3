//! TinyAspect with Open Modules, from Aldrich's "Open Modules: Modular Reasoning about Advice".
//! `docs/tinyaspect.md` describes the language.

mod check;
mod elaborate;
mod interface;
#[cfg(feature = "interpreter")]
mod interpret;
mod lower;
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
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Sources;
use weave_base::syntax::{Input, Parsed, parse_files};
use weave_core::{Lower, ir};

pub struct Program {
    tables: Tables,
    /// What the interpreter runs.
    modular: tree::Modular,
    /// What is lowered.
    flat: elaborate::Flat,
    declared: Environment,
}

pub fn check(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<Program> {
    let (checker, modular, declared) = check::check(&parse(sources, diagnostics)?);
    let misread: Vec<Diagnostic> =
        checker.diagnostics.iter().filter_map(|each| misread_advice(each, sources)).collect();
    if !misread.is_empty() {
        // The other errors come of reading that advice as arguments of the line before.
        diagnostics.extend(misread);
        return None;
    }
    let mut tables = checker.finish(diagnostics)?;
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

fn parse(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<Vec<syntax::Declaration>> {
    let files = parse_files(sources, &LEXICON, parse_file, diagnostics)?;
    Some(files.into_iter().flatten().collect())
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
