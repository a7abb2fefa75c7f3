//! TinyAspect with Open Modules, from Aldrich's "Open Modules: Modular Reasoning about Advice".
//! `docs/tinyaspect.md` describes the language.

pub(super) mod check;
mod elaborate;
mod interface;
pub(super) mod interpret;
pub(super) mod lower;
mod parser;
#[cfg(feature = "equiv")]
pub mod subject;
#[cfg(feature = "equiv")]
pub mod surface;
pub(super) mod syntax;
pub(super) mod tree;

use super::check::Environment;
use super::parser::Parser;
use super::tree::Tables;
use super::{Dialect, lexer};
use crate::diagnostic::Diagnostic;
use crate::front::{Checked, Machine};
use crate::ir;
use crate::source::Sources;
use crate::syntax::{Input, Parsed, parse_files};
use weave_runtime::Outcome;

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
    let files = parse_files(sources, &lexer::TINYASPECT, parse_file, diagnostics)?;
    Some(files.into_iter().flatten().collect())
}

fn parse_file(input: Input<'_>) -> Parsed<'_, Vec<syntax::Declaration>> {
    let parser = Parser::new(Dialect::TinyAspect);
    parser.file(input, |input| parser.top_tiny_declaration(input))
}

impl Checked for Program {
    fn lower(&self, _: bool, _: &mut Vec<Diagnostic>) -> Result<ir::Unit, Diagnostic> {
        lower::lower(self)
    }

    fn interpret(&self, machine: &mut Machine<'_>, _: bool) -> Outcome<()> {
        interpret::run(&self.modular, &self.tables, machine)
    }

    fn interface(&self, module: &str, sources: &Sources) -> Result<String, String> {
        interface::interface(self, module, sources)
    }
}
