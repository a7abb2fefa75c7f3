//! AspectML, from Dantas and Walker's "Protection from Bad Advice", on Standard ML.
//! `docs/aspectml.md` describes the language.

mod check;
#[cfg(feature = "interpreter")]
mod interpret;
mod lower;
mod parser;

pub use crate::lexer::STANDARD as LEXICON;
pub(crate) use parser::is_advice;

use super::check::{Checker, Environment};
use super::parser::Parser;
use super::tree::{Declaration, Tables};
use super::{Dialect, library, listing};
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Sources;
use weave_base::syntax::parse_files;
use weave_core::{Lower, ir};

pub struct Program {
    tables: Tables,
    /// The library's declarations and then the program's own, with no modules among them.
    declarations: Vec<Declaration>,
    /// What each of the program's declarations declares.
    declared: Vec<Environment>,
}

pub fn check(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<Program> {
    let parser = Parser::new(Dialect::AspectMl);
    // Each declaration comes with whether a `;` ends it.
    let files = parse_files(
        sources,
        &LEXICON,
        |input| {
            parser.file(input, |input| {
                let (rest, declaration) = parser.top_declaration(input)?;
                Ok((rest, (declaration, rest.sees(0, ";") || rest.previous().text == ";")))
            })
        },
        diagnostics,
    )?;
    let (mut checker, mut declarations) = Checker::with_library(&library::files_for(sources));
    checker.scopes.innermost().hide_private_names();
    checker.declare_label();
    checker.scopes.open();
    let mut declared = Vec::new();
    for (written, is_closed) in files.iter().flatten() {
        let (own, names) = checker.scoped(|checker| checker.declaration(written));
        declarations.extend(own);
        checker.scopes.innermost().extend(names.clone());
        declared.push(names);
        if *is_closed {
            checker.settle_overloading(false);
            checker.tables.types.close_variables();
        }
    }
    Some(Program { tables: checker.finish(diagnostics)?, declarations, declared })
}

impl Program {
    /// The type of each thing that the program declares, as a signature would give it.
    pub fn types(&self) -> String {
        listing::types(&self.declared, &self.tables)
    }
}

impl Lower for Program {
    fn lower(&self, _: bool, warnings: &mut Vec<Diagnostic>) -> Result<ir::Unit, Diagnostic> {
        lower::lower(&self.declarations, &self.tables, warnings)
    }
}
