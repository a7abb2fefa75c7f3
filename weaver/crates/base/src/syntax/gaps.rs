//! Keeping the tree of a file that has syntax errors.
//!
//! An item that cannot be read leaves a *gap*: an invalid node, which fits anywhere. The rest is
//! checked as usual, so a syntax error hides no unrelated mistake. Whatever a gap spells, it may have
//! declared, so no one is told that such a name is unknown. A tree with a gap is never lowered.

use super::Kind;
use super::input::{Expected, Input};
use super::lexer::{Token, name};
use crate::diagnostic::Diagnostic;
use crate::source::Sources;
use std::collections::HashSet;

/// What the gaps of a program may have declared.
#[derive(Default)]
pub struct Gaps {
    names: HashSet<String>,
    pub(super) ignore_case: bool,
    /// Whether some declaration is stuck where its name should be, and so may have any.
    has_nameless: bool,
}

impl Gaps {
    pub fn may_declare(&self, name: &str) -> bool {
        let is_alike = |own: &String| own.to_lowercase() == name.to_lowercase();
        self.has_nameless
            || self.names.contains(name)
            || self.ignore_case && self.names.iter().any(is_alike)
    }

    /// Also for a declaration that a checker has to pass over.
    pub fn add(&mut self, name: &str) {
        self.names.insert(name.into());
    }

    pub(super) fn extend(&mut self, other: Gaps) {
        self.names.extend(other.names);
        self.has_nameless |= other.has_nameless;
    }

    /// Whether `error` only misses a name that a gap may have declared.
    pub fn excuse(&self, error: &Diagnostic, sources: &Sources) -> bool {
        let path = sources.text(error.span());
        ["unknown-name", "inactive-layer"].contains(&error.code())
            && path.split(['.', '$']).chain([path]).any(|name| self.may_declare(name))
    }

    fn note(&mut self, token: &Token<'_>) {
        match token.kind {
            Kind::Name => self.add(token.text),
            // A comment or a string that is left open has swallowed code.
            Kind::Invalid => {
                let words = token.text.split(|c: char| !c.is_alphanumeric() && !"_'".contains(c));
                words.filter(|word| name(word).is_ok()).for_each(|word| self.add(word))
            }
            _ => {}
        }
    }
}

/// The statements or declarations of one list, with invalid nodes for those that cannot be read.
pub struct Items<'a, T> {
    /// Each with where it starts.
    read: Vec<(Input<'a>, T)>,
    invalid: fn(&[Token<'_>]) -> T,
    first: Input<'a>,
    /// The complaints that were open before the list, which are for the item around it.
    complaints: usize,
}

impl<'a, T> Items<'a, T> {
    pub fn new(first: Input<'a>, invalid: fn(&[Token<'_>]) -> T) -> Self {
        Items { read: Vec::new(), invalid, first, complaints: first.log.open_complaints.get() }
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

        let wants = |wanted| log.expected.borrow().contains(&wanted);
        let heading = &start.tokens[start.at..mistake];
        log.gaps.borrow_mut().has_nameless |= !heading.is_empty()
            && !heading.iter().any(|token| is_one_of(token, &["=", ":=", ".", "(", "{"]))
            && ["a name", "a pattern"].map(Expected::Phrase).into_iter().any(wants)
            && !wants(Expected::Token("="));

        while is_tail && let Some((earlier, _)) = self.read.pop() {
            start = earlier;
            if is_at_margin(start) {
                break;
            }
        }
        self.add_gap(start, rest)
    }

    pub fn finish(self) -> Vec<T> {
        self.read.into_iter().map(|(_, item)| item).collect()
    }

    fn add_gap(&mut self, start: Input<'a>, rest: Input<'a>) {
        let tokens = &start.tokens[start.at..rest.at];
        tokens.iter().for_each(|token| start.log.gaps.borrow_mut().note(token));
        start.log.open_complaints.set(self.complaints);
        self.read.push((start, (self.invalid)(tokens)));
    }
}

fn is_one_of(token: &Token<'_>, all: &[&str]) -> bool {
    matches!(token.kind, Kind::Fixed(own) if all.contains(&own))
}
