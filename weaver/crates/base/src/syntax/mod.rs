//! What every front end's lexer and parser are built from.
//!
//! A language supplies a [`Lexicon`] and a nom parser over its tokens. A parser that fails need not
//! build a message: each failed expectation is noted in a log that keeps only the furthest, and
//! [`Sequence`] reports that one, leaves a [gap](Gaps) in the tree, and resumes at the next item.

mod combinators;
mod gaps;
mod input;
mod layout;
pub mod lexer;
mod recovery;
pub mod rust;

pub use combinators::*;
pub use gaps::{Gaps, Items, Visibility};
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

/// Parses each file by itself, and has `check` look at the trees, gaps and all. It is given the
/// syntax errors to add to. The result is of use only if no error was added to `diagnostics`.
pub fn parse_and_check<T, P>(
    sources: &Sources,
    lexicon: &Lexicon,
    parser: impl Fn(Input<'_>) -> Parsed<'_, T>,
    check: impl FnOnce(Vec<T>, &mut Gaps, &mut Vec<Diagnostic>) -> Option<P>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<P> {
    let (mut found, mut gaps, mut trees) = (Vec::new(), Gaps::default(), Vec::new());
    gaps.ignore_case = lexicon.ignores_case;
    for (index, file) in sources.files().iter().enumerate() {
        let (tree, errors, own) = parse(index, file.code(), lexicon, &parser);
        found.extend(errors);
        gaps.extend(own);
        trees.push(tree);
    }
    let is_whole = found.is_empty();
    let trees = trees.into_iter().collect::<Option<_>>();
    let checked = trees.and_then(|trees| check(trees, &mut gaps, &mut found));
    // A warning is about what a program lacks or does in vain, and a part of one cannot tell.
    found.retain(|own| (is_whole || own.is_error()) && !gaps.excuse(own, sources));
    diagnostics.extend(found);
    checked.filter(|_| is_whole)
}

/// Gives a tree only if the text has no mistake.
pub fn parse_file<T>(
    index: usize,
    text: &str,
    lexicon: &Lexicon,
    parser: impl Fn(Input<'_>) -> Parsed<'_, T>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<T> {
    let (tree, errors, _) = parse(index, text, lexicon, parser);
    let tree = tree.filter(|_| errors.is_empty());
    diagnostics.extend(errors);
    tree
}

/// There is no tree for a file that passes a limit.
fn parse<T>(
    index: usize,
    text: &str,
    lexicon: &Lexicon,
    parser: impl Fn(Input<'_>) -> Parsed<'_, T>,
) -> (Option<T>, Vec<Diagnostic>, Gaps) {
    let read = |tokens: &[lexer::Token<'_>]| {
        let log = input::Log::default();
        let input = Input::new(tokens, lexicon, &log);
        let tree = parser(input).and_then(|(rest, tree)| end_of_file(rest).map(|_| tree));
        if let Err(nom::Err::Error(_)) = tree {
            recovery::report(input);
        }
        (tree.ok(), log.errors.take(), log.gaps.take())
    };
    let (tokens, mut errors) = lexer::tokenize(index, text, lexicon);
    let (tree, found, gaps) = read(&tokens);
    errors.extend(found);
    errors.sort_by_key(Diagnostic::span);
    errors.truncate(limits::SYNTAX_ERRORS);
    // The messages are about the file as it is, and the tree is of the file as it is meant.
    let closed = if errors.is_empty() { None } else { layout::closed(&tokens, lexicon) };
    match closed.as_deref().map(read) {
        Some((tree @ Some(_), _, gaps)) => (tree, errors, gaps),
        _ => (tree, errors, gaps),
    }
}
