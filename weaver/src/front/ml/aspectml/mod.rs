//! AspectML, from Dantas and Walker's "Protection from Bad Advice", on Standard ML.
//! `docs/aspectml.md` describes the language.

pub(super) mod check;
pub(super) mod interpret;
pub(super) mod lower;
pub(super) mod parser;
pub(super) mod syntax;
pub(super) mod tree;

use super::check::Checker;
use super::interpret::Interpreter;
use super::parser::Parser;
use super::tree::{Declaration, Tables};
use super::{Dialect, lexer, library};
use crate::diagnostic::Diagnostic;
use crate::front::{Checked, Machine};
use crate::ir;
use crate::source::Sources;
use crate::syntax::parse_files;
use weave_runtime::Outcome;

pub struct Program {
    tables: Tables,
    /// Those of the library and then the program's own, with no modules among them.
    declarations: Vec<Declaration>,
}

pub fn check(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<Program> {
    let parser = Parser::new(Dialect::AspectMl);
    let files = parse_files(
        sources,
        &lexer::STANDARD,
        |input| parser.file(input, |input| parser.top_declaration(input)),
        diagnostics,
    )?;

    let (mut checker, mut declarations) =
        Checker::with_library(&[library::CORE, library::BASIS].concat());
    checker.scopes.innermost().values.retain(|name, _| !library::HELPERS.contains(&name.as_str()));
    checker.declare_label();
    checker.scopes.open();
    declarations.extend(files.iter().flat_map(|file| checker.declarations(file)));
    Some(Program { tables: checker.finish(diagnostics)?, declarations })
}

impl Checked for Program {
    fn lower(&self, _: bool, warnings: &mut Vec<Diagnostic>) -> Result<ir::Unit, Diagnostic> {
        lower::lower(&self.declarations, &self.tables, warnings)
    }

    fn interpret(&self, machine: &mut Machine<'_>, _: bool) -> Outcome<()> {
        let mut interpreter = Interpreter::new(&self.tables, machine);
        let frame = interpreter.new_frame(None);
        let run = self
            .declarations
            .iter()
            .try_for_each(|declaration| interpreter.top_level(declaration, frame));
        interpreter.conclude(run)
    }
}
