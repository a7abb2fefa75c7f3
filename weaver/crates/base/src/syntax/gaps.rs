//! Keeping the tree of a file that has syntax errors.
//!
//! An item that cannot be read leaves a *gap*: an invalid node, which fits anywhere. The rest is
//! checked as usual, so a syntax error hides no unrelated mistake. A gap may have declared any name
//! that is written in it, so no such name is reported as unknown. A tree with a gap is never lowered.

use super::Kind;
use super::input::Input;
use super::lexer::{Token, name};
use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};
use std::collections::HashMap;

/// The gaps of a program, and what they may have declared.
#[derive(Default)]
pub struct Gaps {
    pub spans: Vec<Span>,
    /// Each with the place from which it may be in scope.
    names: HashMap<String, Span>,
    pub(super) ignore_case: bool,
}

/// Where the names that an item declares can be used.
#[derive(Clone, Copy, PartialEq)]
pub enum Visibility {
    Everywhere,
    Afterwards,
}

impl Gaps {
    pub fn may_declare(&self, name: &str, used_at: Span) -> bool {
        self.names.get(&self.key(name)).is_some_and(|&from| from <= used_at)
    }

    /// Whether it may be the name of a member or a declaration, and not only of a variable.
    pub fn may_declare_everywhere(&self, name: &str) -> bool {
        self.may_declare(name, Span::default())
    }

    /// For a declaration that a checker has to pass over.
    pub fn add(&mut self, name: &str) {
        self.add_from(name, Span::default())
    }

    /// Whether `error` only misses a name that a gap may have declared.
    pub fn excuse(&self, error: &Diagnostic, sources: &Sources) -> bool {
        let path = sources.text(error.span());
        ["unknown-name", "inactive-layer"].contains(&error.code())
            && path.split(['.', '$']).chain([path]).any(|name| self.may_declare(name, error.span()))
    }

    pub(super) fn extend(&mut self, other: Gaps) {
        self.spans.extend(other.spans);
        other.names.iter().for_each(|(name, &from)| self.add_from(name, from));
    }

    fn key(&self, name: &str) -> String {
        if self.ignore_case { name.to_lowercase() } else { name.into() }
    }

    fn add_from(&mut self, name: &str, from: Span) {
        self.names.entry(self.key(name)).and_modify(|own| *own = from.min(*own)).or_insert(from);
    }

    fn note(&mut self, tokens: &[Token<'_>], visibility: Visibility) {
        let Some(span) = tokens.iter().map(|token| token.span).reduce(Span::to) else { return };
        self.spans.push(span);
        let from = if visibility == Visibility::Afterwards { span } else { Span::default() };
        for token in tokens {
            match token.kind {
                Kind::Name => self.add_from(token.text, from),
                // A comment or a string that is left open has swallowed code.
                Kind::Invalid => {
                    let words =
                        token.text.split(|c: char| !c.is_alphanumeric() && !"_'".contains(c));
                    words
                        .filter(|word| name(word).is_ok())
                        .for_each(|word| self.add_from(word, from))
                }
                _ => {}
            }
        }
    }
}

/// The statements or declarations of one list, with invalid nodes for those that cannot be read.
pub struct Items<'a, T> {
    /// Each with where it starts.
    read: Vec<(Input<'a>, T)>,
    invalid: fn(&[Token<'_>]) -> T,
    visibility: Visibility,
    first: Input<'a>,
    /// How many errors were in no gap yet when the list began. They belong to the item around it.
    complaints: usize,
}

impl<'a, T> Items<'a, T> {
    pub fn new(first: Input<'a>, visibility: Visibility, invalid: fn(&[Token<'_>]) -> T) -> Self {
        Items {
            read: Vec::new(),
            invalid,
            visibility,
            first,
            complaints: first.log.open_complaints.get(),
        }
    }

    /// The column in which the items stand.
    pub fn margin(&self) -> usize {
        self.first.peek(0).column
    }

    /// Adds what has been read from `start` up to `rest`. One that drew a complaint is invalid.
    pub fn add(&mut self, start: Input<'a>, rest: Input<'a>, item: T) {
        match start.log.open_complaints.get() > self.complaints {
            true => self.add_gap(start, rest),
            false => self.read.push((start, item)),
        }
    }

    /// Passes over the item at `start`, which has a mistake, up to `rest`. If the layout shows it to
    /// be the tail of an earlier item, then that has been misread, and is passed over too.
    pub fn skip(&mut self, mut start: Input<'a>, rest: Input<'a>) {
        let (margin, log) = (self.margin(), start.log);
        let is_at_margin = |at: Input<'_>| at.peek(0).starts_line && at.peek(0).column <= margin;
        let is_indented = |at: Input<'_>| at.peek(0).starts_line && at.peek(0).column > margin;
        let mistake = log.furthest.get().max(start.at);
        let is_stray = mistake == start.at || is_one_of(&start.tokens[mistake], &[")", "}", "end"]);
        let follows_tail = self.read.last().is_some_and(|&(last, _)| !is_at_margin(last));
        let is_tail = is_indented(start)
            || is_stray && !is_at_margin(start)
            || mistake == start.at && follows_tail;

        while is_tail && let Some(earlier) = self.reopen() {
            start = earlier;
            if is_at_margin(start) {
                break;
            }
        }
        self.add_gap(start, rest)
    }

    /// Takes back the latest item, which has turned out to go on, and gives where it starts.
    pub fn reopen(&mut self) -> Option<Input<'a>> {
        self.read.pop().map(|(start, _)| start)
    }

    pub fn finish(self) -> Vec<T> {
        self.read.into_iter().map(|(_, item)| item).collect()
    }

    fn add_gap(&mut self, start: Input<'a>, rest: Input<'a>) {
        let tokens = &start.tokens[start.at..rest.at];
        start.log.gaps.borrow_mut().note(tokens, self.visibility);
        start.log.open_complaints.set(self.complaints);
        self.read.push((start, (self.invalid)(tokens)));
    }
}

fn is_one_of(token: &Token<'_>, all: &[&str]) -> bool {
    matches!(token.kind, Kind::Fixed(own) if all.contains(&own))
}
