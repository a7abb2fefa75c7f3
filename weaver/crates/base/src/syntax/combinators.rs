//! Parsers for single tokens, and combinators that keep trees within the stated limits.

use super::input::{Expected, Input, Parsed, Stuck};
use super::{Kind, Name};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::Span;
use nom::Parser;
use nom::combinator::opt;
use nom::multi::{separated_list0, separated_list1};
use nom::sequence::delimited;

/// A nom parser over tokens.
pub trait Grammar<'a, T>: Parser<Input<'a>, Output = T, Error = Stuck> {}

impl<'a, T, P: Parser<Input<'a>, Output = T, Error = Stuck>> Grammar<'a, T> for P {}

/// A reserved word or a symbol.
pub fn token<'a>(fixed: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, Span> {
    move |input| match input.sees(0, fixed) {
        true => Ok((input.advance(), input.peek(0).span)),
        false => input.fail(Expected::Token(fixed)),
    }
}

/// A keyword that is not reserved, and so is lexed as a name.
pub fn word<'a>(word: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, Span> {
    move |input| match input.peek(0) {
        next if next.kind == Kind::Name && input.lexicon.spells(next.text, word) => {
            Ok((input.advance(), next.span))
        }
        _ => input.fail(Expected::Token(word)),
    }
}

pub fn name(input: Input<'_>) -> Parsed<'_, Name> {
    let next = input.peek(0);
    match next.kind {
        Kind::Name => Ok((input.advance(), Name { text: next.text.to_owned(), span: next.span })),
        _ => input.fail(Expected::Phrase("a name")),
    }
}

pub fn integer(input: Input<'_>) -> Parsed<'_, i64> {
    match input.peek(0).kind {
        Kind::Integer(value) => Ok((input.advance(), value)),
        _ => input.fail(Expected::Phrase("an integer")),
    }
}

pub fn string(input: Input<'_>) -> Parsed<'_, String> {
    match &input.peek(0).kind {
        Kind::Text(text) => Ok((input.advance(), text.clone())),
        _ => input.fail(Expected::Phrase("a string")),
    }
}

pub fn end_of_file(input: Input<'_>) -> Parsed<'_, ()> {
    match input.peek(0).kind {
        Kind::End => Ok((input, ())),
        _ => input.fail(Expected::Phrase("the end of the file")),
    }
}

/// One of the operators in `table`, with its meaning and its place.
pub fn operator<'a, T: Copy>(
    table: &'static [(&'static str, T)],
) -> impl Fn(Input<'a>) -> Parsed<'a, (T, Span)> {
    move |input| match table.iter().find(|(fixed, _)| input.sees(0, fixed)) {
        Some(&(_, meaning)) => Ok((input.advance(), (meaning, input.peek(0).span))),
        None => input.fail(Expected::Phrase("an operator")),
    }
}

pub fn parenthesized<'a, T>(parser: impl Grammar<'a, T>) -> impl Grammar<'a, T> {
    delimited(token("("), nested(parser), token(")"))
}

/// `(a, b, c)`.
pub fn parenthesized_list<'a, T>(element: impl Grammar<'a, T>) -> impl Grammar<'a, Vec<T>> {
    parenthesized(separated_list0(token(","), element))
}

/// `part connective part ...`, which `join` makes into one if there are several.
pub fn joined<'a, T>(
    connective: &'static str,
    part: impl Grammar<'a, T>,
    join: fn(Vec<T>, Span) -> T,
) -> impl Grammar<'a, T> {
    spanned(separated_list1(token(connective), part)).map(move |(mut parts, span)| {
        if parts.len() == 1 { parts.remove(0) } else { join(parts, span) }
    })
}

/// Adds the span of what `parser` consumed.
pub fn spanned<'a, T>(mut parser: impl Grammar<'a, T>) -> impl Grammar<'a, (T, Span)> {
    move |input: Input<'a>| {
        let (rest, value) = parser.parse(input)?;
        Ok((rest, (value, rest.span_from(input))))
    }
}

/// Has messages say `phrase` in place of all the tokens that `parser` can start with.
pub fn expecting<'a, T>(
    phrase: &'static str,
    mut parser: impl Grammar<'a, T>,
) -> impl Grammar<'a, T> {
    move |input: Input<'a>| {
        let log = input.log;
        let earlier = if log.furthest.get() == input.at { log.expected.borrow().len() } else { 0 };
        match parser.parse(input) {
            Err(nom::Err::Error(_)) if log.furthest.get() == input.at => {
                log.expected.borrow_mut().truncate(earlier);
                input.fail(Expected::Phrase(phrase))
            }
            parsed => parsed,
        }
    }
}

/// Counts one level of nesting. Every cycle in a grammar must pass through here.
pub fn nested<'a, T>(mut parser: impl Grammar<'a, T>) -> impl Grammar<'a, T> {
    move |input: Input<'a>| {
        if input.nesting == limits::NESTING {
            return refuse(input, format!("this is nested more than {} deep", limits::NESTING));
        }
        let (mut inner, outer) = (input, input.nesting);
        inner.nesting += 1;
        let (mut rest, value) = parser.parse(inner)?;
        rest.nesting = outer;
        Ok((rest, value))
    }
}

/// `first link link ...`, folded to the left.
pub fn chain<'a, T, L>(
    mut first: impl Grammar<'a, T>,
    link: impl Grammar<'a, L>,
    fold: impl Fn(T, L) -> T,
) -> impl Grammar<'a, T> {
    let mut link = opt(link);
    move |input: Input<'a>| {
        // The log holds the height of the tree that has been built since it was last cleared.
        let height = &input.log.chained;
        let siblings = height.take();
        let (mut rest, mut value) = first.parse(input)?;
        while let (after, Some(next)) = link.parse(rest)? {
            height.set(height.get() + 1);
            if height.get() > limits::CHAINED_OPERATORS {
                let limit = limits::CHAINED_OPERATORS;
                return refuse(rest, format!("this chains more than {limit} operators"));
            }
            (rest, value) = (after, fold(value, next));
        }
        height.set(height.get().max(siblings));
        Ok((rest, value))
    }
}

/// Gives up on the file.
fn refuse<T>(input: Input<'_>, message: String) -> Parsed<'_, T> {
    let error = Diagnostic::error("limit", message, input.peek(0).span);
    input.complain(error.help("that is weave's limit: give some of the parts names of their own"));
    Err(nom::Err::Failure(Stuck))
}
