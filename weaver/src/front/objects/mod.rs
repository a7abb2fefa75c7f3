//! The object languages: Featherweight Java with state and primitives, and its extensions.
//!
//! The core is in this folder. Each extension has a folder of its own, and adds its forms to the
//! core's trees; a form exists in a language only if that language reserves its keyword.
//! `docs/objects.md` describes the core.

mod check;
mod class_table;
pub mod contextfj;
mod interpret;
mod lexer;
mod lower;
mod parser;
pub mod ptolemy;
mod syntax;
mod tree;
mod types;

use super::{Checked, Machine};
use crate::diagnostic::Diagnostic;
use crate::ir;
use crate::source::Sources;
use crate::syntax::{Lexicon, parse_files};
use tree::Program;
use weave_runtime::Outcome;

/// What sets one object language apart, beyond its own forms.
pub struct Dialect {
    pub lexicon: Lexicon,
    /// Whether `new C()` is always allowed, and gives every field its default.
    has_default_constructors: bool,
    /// Whether method calls are join points.
    advises_calls: bool,
}

pub fn check(
    dialect: &Dialect,
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Program> {
    let files = parse_files(sources, &dialect.lexicon, parser::file, diagnostics)?;
    check::check(dialect, &files, diagnostics)
}

impl Checked for Program {
    fn lower(&self, prints_result: bool, _: &mut Vec<Diagnostic>) -> Result<ir::Unit, Diagnostic> {
        Ok(lower::lower(self, prints_result))
    }

    fn interpret(&self, machine: &mut Machine<'_>, prints_result: bool) -> Outcome<()> {
        interpret::run(self, machine, prints_result)
    }
}
