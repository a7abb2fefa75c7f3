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

use super::Dialect;
use super::check::Environment;
use super::parser::Parser;
use super::tree::Tables;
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
    let mut tables = checker.finish(diagnostics)?;
    let flat = elaborate::elaborate(&modular, &tables.types, &mut tables.variables, None)
        .map_err(|refusal| diagnostics.push(refusal))
        .ok()?;
    Some(Program { tables, modular, flat, declared })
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
    /// The aspect-aware signature of the structure at the path `module`, or why there is none.
    pub fn interface(&self, module: &str, sources: &Sources) -> Result<String, String> {
        interface::interface(self, module, sources)
    }
}
