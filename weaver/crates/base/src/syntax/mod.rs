//! What every front end's lexer and parser are built from.
//!
//! A language supplies a [`Lexicon`] and a nom parser over its tokens. A parser that fails need not
//! build a message: each failed expectation is noted in a log that keeps only the furthest, and
//! [`Sequence`] reports that one and resumes at the next item.

mod combinators;
mod input;
pub mod lexer;
mod recovery;
pub mod rust;

pub use combinators::*;
pub use input::{Input, Parsed, Stuck};
pub use lexer::{Kind, Lexicon};
pub use recovery::Sequence;

use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::{Sources, Span};

/// A name as it is written.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// Parses each file by itself. The result is of use only if no error was added to `diagnostics`.
pub fn parse_files<T>(
    sources: &Sources,
    lexicon: &Lexicon,
    parser: impl Fn(Input<'_>) -> Parsed<'_, T>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Vec<T>> {
    let files = sources.files().iter().enumerate();
    let trees: Vec<_> = files
        .map(|(index, file)| parse_file(index, file.code(), lexicon, &parser, diagnostics))
        .collect();
    trees.into_iter().collect()
}

pub fn parse_file<T>(
    index: usize,
    text: &str,
    lexicon: &Lexicon,
    parser: impl Fn(Input<'_>) -> Parsed<'_, T>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<T> {
    let (tokens, mut errors) = lexer::tokenize(index, text, lexicon);
    let log = input::Log::default();
    let input = Input::new(&tokens, lexicon, &log);
    let tree = parser(input).and_then(|(rest, tree)| end_of_file(rest).map(|_| tree));
    if let Err(nom::Err::Error(_)) = tree {
        recovery::report(input);
    }
    errors.extend(log.errors.take());
    errors.sort_by_key(Diagnostic::span);
    let tree = tree.ok().filter(|_| errors.is_empty());
    diagnostics.extend(errors.into_iter().take(limits::SYNTAX_ERRORS));
    tree
}
