//! Aspect Pascal, from Jones's "The Essence of AspectJ". `docs/pascal.md` describes the language.

mod check;
mod interpret;
mod lexer;
mod lower;
mod parser;
mod syntax;
mod tree;

pub use lexer::LEXICON;

use super::{Checked, Machine};
use crate::diagnostic::Diagnostic;
use crate::ir;
use crate::source::Sources;
use crate::syntax::parse_files;
use tree::Program;
use weave_runtime::Outcome;

pub fn check(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<Program> {
    let files = parse_files(sources, &LEXICON, parser::file, diagnostics)?;
    Some(check::check(files.into_iter().flatten(), diagnostics))
}

impl Checked for Program {
    fn lower(&self, prints_result: bool, _: &mut Vec<Diagnostic>) -> Result<ir::Unit, Diagnostic> {
        Ok(lower::lower(self, prints_result))
    }

    fn interpret(&self, machine: &mut Machine<'_>, prints_result: bool) -> Outcome<()> {
        interpret::run(self, machine, prints_result)
    }
}
