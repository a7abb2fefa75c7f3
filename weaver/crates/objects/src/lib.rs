//! The object languages: Featherweight Java with state and primitives, and its extensions.
//!
//! The core is in this folder. Each extension has a folder of its own, and adds its forms to the
//! core's trees; a form exists in a language only if that language reserves its keyword.
//! `docs/objects.md` describes the core.

// Only the other parts of weave read these items, and their names say what they are.
#![allow(missing_docs)]

mod check;
mod class_table;
pub mod contextfj;
mod foreign;
#[cfg(feature = "interpreter")]
mod interpret;
mod lexer;
mod lower;
mod parser;
pub mod ptolemy;
mod syntax;
mod tree;
mod types;

pub use tree::Program;

use weave_base::diagnostic::Diagnostic;
use weave_base::source::Sources;
use weave_base::syntax::{Lexicon, parse_files};
use weave_core::{Lower, ir};

/// What sets one object language apart, beyond its own forms.
struct Dialect {
    lexicon: &'static Lexicon,
    /// Whether `new C()` is always allowed, and gives every field its default.
    has_default_constructors: bool,
    /// Whether method calls are join points.
    advises_calls: bool,
}

fn check(
    dialect: &Dialect,
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Program> {
    let files = parse_files(sources, dialect.lexicon, parser::file, diagnostics)?;
    check::check(dialect, &files, diagnostics)
}

impl Lower for Program {
    fn lower(&self, prints_result: bool, _: &mut Vec<Diagnostic>) -> Result<ir::Unit, Diagnostic> {
        Ok(lower::lower(self, prints_result))
    }
}
