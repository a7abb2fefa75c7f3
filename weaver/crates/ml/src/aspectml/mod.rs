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
use super::{Dialect, library, listing, outline, syntax};
use std::sync::Arc;
use weave_base::diagnostic::Diagnostic;
use weave_base::index::Index;
use weave_base::source::Sources;
use weave_base::syntax::{Gaps, parse_and_check};
use weave_core::{Lower, ir};

pub struct Program {
    tables: Arc<Tables>,
    /// The library's declarations and then the program's own, with no modules among them.
    declarations: Vec<Declaration>,
    /// What each of the program's declarations declares.
    declared: Vec<Environment>,
}

/// A declaration at the top level.
struct TopLevel {
    declaration: syntax::Declaration,
    /// Whether a `;` ends it.
    is_closed: bool,
}

impl From<syntax::Declaration> for TopLevel {
    fn from(declaration: syntax::Declaration) -> Self {
        TopLevel { declaration, is_closed: false }
    }
}

/// Parses and checks. The result is of use only if no error was added to `diagnostics`.
pub fn check(
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
    index: Option<&mut Index>,
) -> Option<Program> {
    let parser = Parser::new(Dialect::AspectMl);
    parse_and_check(
        sources,
        &LEXICON,
        |input| {
            parser.file(input, |input| {
                let (rest, declaration) = parser.top_declaration(input)?;
                let is_closed = rest.sees(0, ";") || rest.previous().text == ";";
                Ok((rest, TopLevel { declaration, is_closed }))
            })
        },
        |files, gaps, diagnostics| check_files(&files, (sources, gaps), diagnostics, index),
        diagnostics,
    )
}

fn check_files(
    files: &[Vec<TopLevel>],
    (sources, gaps): (&Sources, &Gaps),
    diagnostics: &mut Vec<Diagnostic>,
    mut index: Option<&mut Index>,
) -> Option<Program> {
    if let Some(index) = &mut index {
        index.gaps.clone_from(&gaps.spans);
        index
            .outline
            .extend(files.iter().flatten().flat_map(|own| outline::entries(&own.declaration)));
    }
    let (mut checker, mut declarations) = Checker::with_library(&library::files_for(sources));
    checker.start(diagnostics, index.is_some());
    checker.scopes.innermost().hide_private_names();
    checker.declare_label();
    checker.scopes.open();
    let mut declared = Vec::new();
    for TopLevel { declaration: written, is_closed } in files.iter().flatten() {
        let (own, names) = checker.scoped(|checker| checker.declaration(written));
        declarations.extend(own);
        checker.scopes.innermost().extend(names.clone());
        declared.push(names);
        if *is_closed {
            checker.settle_overloading(false);
            checker.tables.types.close_variables();
        }
    }
    Some(Program { tables: checker.finish(diagnostics, index)?, declarations, declared })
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
