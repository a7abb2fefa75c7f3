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
mod index;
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
use weave_base::index::Index;
use weave_base::source::Sources;
use weave_base::syntax::{Gaps, Lexicon, parse_and_check};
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
    mut index: Option<&mut Index>,
) -> Option<Program> {
    // These are the causes of gaps, so no gap may excuse them.
    let mut faults = Vec::new();
    let check = |files: Vec<syntax::File>, gaps: &mut Gaps, diagnostics: &mut _| {
        if let Some(index) = &mut index {
            index.outline = index::outline(&files, sources);
            index.gaps.clone_from(&gaps.spans);
        }
        let skeleton = check::Skeleton::new(&files, sources, gaps, diagnostics, &mut faults)?;
        let mentions = index.as_mut().map(|index| &mut index.mentions);
        let program = check::check(dialect, (&files, gaps), skeleton, diagnostics, mentions);
        if let Some(index) = index {
            index.mentions.extend(index::declared(&program, sources, dialect.lexicon));
        }
        Some(program)
    };
    let program = parse_and_check(sources, dialect.lexicon, parser::file, check, diagnostics);
    diagnostics.extend(faults);
    program
}

impl Lower for Program {
    fn lower(&self, prints_result: bool, _: &mut Vec<Diagnostic>) -> Result<ir::Unit, Diagnostic> {
        Ok(lower::lower(self, prints_result))
    }
}
