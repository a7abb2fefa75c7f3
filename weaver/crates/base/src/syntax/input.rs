//! The token stream that nom parsers consume, and the log that they share.

use super::lexer::{Kind, Lexicon, Token};
use super::{Gaps, Grammar};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use std::cell::{Cell, RefCell};
use std::iter::Enumerate;
use std::slice::Iter;

pub type Parsed<'a, T> = nom::IResult<Input<'a>, T, Stuck>;

/// A parser's failure. What it expected is in the [`Log`].
#[derive(Debug)]
pub struct Stuck;

#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub(super) tokens: &'a [Token<'a>],
    pub(super) at: usize,
    pub(super) end: usize,
    pub(super) nesting: usize,
    pub(super) lexicon: &'a Lexicon,
    pub(super) log: &'a Log,
}

#[derive(Default)]
pub(super) struct Log {
    /// The furthest token at which a parser failed.
    pub furthest: Cell<usize>,
    /// What would have been accepted there.
    pub expected: RefCell<Vec<Expected>>,
    /// The token of the latest report.
    pub reported: Cell<Option<usize>>,
    /// The longest chain of operators in the expression just parsed.
    pub chained: Cell<usize>,
    /// Where a parser has stopped with a message of its own.
    pub given_up_at: Cell<Option<Span>>,
    pub errors: RefCell<Vec<Diagnostic>>,
    /// How many of the errors are in no gap yet.
    pub open_complaints: Cell<usize>,
    pub gaps: RefCell<Gaps>,
    /// Whether a parser is only being tried, so that it must fail where it could carry on.
    pub is_attempting: Cell<bool>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Expected {
    Token(&'static str),
    Phrase(&'static str),
}

impl<'a> Input<'a> {
    pub(super) fn new(tokens: &'a [Token<'a>], lexicon: &'a Lexicon, log: &'a Log) -> Self {
        Input { tokens, at: 0, end: tokens.len(), nesting: 0, lexicon, log }
    }

    /// The token `ahead` places after the next one.
    pub fn peek(self, ahead: usize) -> &'a Token<'a> {
        &self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    /// The next token and all after it.
    pub fn tokens_ahead(self) -> &'a [Token<'a>] {
        &self.tokens[self.at..]
    }

    /// Whether the token `ahead` places after the next one is this reserved word or symbol.
    pub fn sees(self, ahead: usize, fixed: &str) -> bool {
        matches!(self.peek(ahead).kind, Kind::Fixed(text) if text == fixed)
    }

    pub fn is_at_start(self) -> bool {
        self.at == 0
    }

    pub fn previous(self) -> &'a Token<'a> {
        &self.tokens[self.at.saturating_sub(1)]
    }

    /// This position and each one before it, nearest first.
    pub fn backwards(self) -> impl Iterator<Item = Self> {
        (0..=self.at).rev().map(move |at| Input { at, ..self })
    }

    /// This position and each one after it, up to the end of the file.
    pub fn onwards(self) -> impl Iterator<Item = Self> {
        (self.at..self.tokens.len()).map(move |at| Input { at, ..self })
    }

    /// Whether the token `ahead` places after the next one is a name that is spelled so.
    pub fn spells(self, ahead: usize, word: &str) -> bool {
        self.peek(ahead).kind == Kind::Name && self.lexicon.spells(self.peek(ahead).text, word)
    }

    pub fn reserves(self, word: &str) -> bool {
        self.lexicon.reserved_words().any(|reserved| reserved == word)
    }

    /// Whether nothing stands between the next token and the one after it.
    pub fn touches_next(self) -> bool {
        self.peek(0).span.range().end == self.peek(1).span.range().start
    }

    /// From the next token of `start` to the last one consumed.
    pub fn span_from(self, start: Input<'_>) -> Span {
        start.peek(0).span.to(self.previous().span)
    }

    /// Records a mistake that does not stop the parser.
    pub fn complain(self, error: Diagnostic) {
        self.log.errors.borrow_mut().push(error);
        self.log.open_complaints.update(|count| count + 1);
    }

    /// Records a mistake after which the item cannot be read.
    pub fn give_up<T>(self, error: Diagnostic) -> Parsed<'a, T> {
        self.log.given_up_at.set(Some(self.peek(0).span));
        self.complain(error);
        Err(nom::Err::Failure(Stuck))
    }

    /// What `parser` reads, if it succeeds and what follows `fits`. Otherwise the log is as it was.
    pub fn attempt<T>(
        self,
        mut parser: impl Grammar<'a, T>,
        fits: impl Fn(Input<'a>) -> bool,
    ) -> Result<Option<(Input<'a>, T)>, nom::Err<Stuck>> {
        let Log { furthest, expected, errors, given_up_at, chained, .. } = self.log;
        let saved =
            (furthest.get(), expected.borrow().clone(), errors.borrow().len(), chained.get());
        let complaints = self.log.open_complaints.get();
        let outer = self.log.is_attempting.replace(true);
        let parsed = parser.parse(self);
        self.log.is_attempting.set(outer);
        match parsed {
            Ok((rest, value)) if fits(rest) => return Ok(Some((rest, value))),
            Err(failure) if self.has_passed_a_limit() => return Err(failure),
            _ => {}
        }
        furthest.set(saved.0);
        expected.replace(saved.1);
        errors.borrow_mut().truncate(saved.2);
        chained.set(saved.3);
        self.log.open_complaints.set(complaints);
        given_up_at.take();
        Ok(None)
    }

    /// Fails for want of `phrase`.
    pub fn expected<T>(self, phrase: &'static str) -> Parsed<'a, T> {
        self.fail(Expected::Phrase(phrase))
    }

    /// The input after the next token.
    pub fn advance(self) -> Self {
        Input { at: (self.at + 1).min(self.tokens.len() - 1), ..self }
    }

    pub(super) fn fail<T>(self, wanted: Expected) -> Parsed<'a, T> {
        let mut expected = self.log.expected.borrow_mut();
        if self.at > self.log.furthest.get() {
            self.log.furthest.set(self.at);
            expected.clear();
        }
        if self.at == self.log.furthest.get() && !expected.contains(&wanted) {
            expected.push(wanted);
        }
        Err(nom::Err::Error(Stuck))
    }
}

impl<'a> nom::Input for Input<'a> {
    type Item = &'a Token<'a>;
    type Iter = Iter<'a, Token<'a>>;
    type IterIndices = Enumerate<Self::Iter>;

    fn input_len(&self) -> usize {
        self.end - self.at
    }

    fn take(&self, count: usize) -> Self {
        Input { end: self.at + count, ..*self }
    }

    fn take_from(&self, count: usize) -> Self {
        Input { at: self.at + count, ..*self }
    }

    fn take_split(&self, count: usize) -> (Self, Self) {
        (self.take_from(count), self.take(count))
    }

    fn position<P: Fn(Self::Item) -> bool>(&self, predicate: P) -> Option<usize> {
        self.iter_elements().position(predicate)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.tokens[self.at..self.end].iter()
    }

    fn iter_indices(&self) -> Self::IterIndices {
        self.iter_elements().enumerate()
    }

    fn slice_index(&self, count: usize) -> Result<usize, nom::Needed> {
        if count <= self.input_len() { Ok(count) } else { Err(nom::Needed::Unknown) }
    }
}

impl<I> nom::error::ParseError<I> for Stuck {
    fn from_error_kind(_: I, _: nom::error::ErrorKind) -> Self {
        Stuck
    }

    fn append(_: I, _: nom::error::ErrorKind, other: Self) -> Self {
        other
    }
}
