//! Reporting the furthest failure, and resuming after it.

use super::input::{Expected, Input, Log, Parsed, Stuck};
use super::lexer::Token;
use super::{Grammar, Items, Kind, Visibility};
use crate::diagnostic::{Diagnostic, wording};
use crate::limits;
use crate::source::Span;

/// A list of statements or declarations, in which a mistake spoils only its own item.
pub struct Sequence {
    /// Succeeds where the list ends. What it consumes is left for the caller.
    pub end: for<'a> fn(Input<'a>) -> Parsed<'a, ()>,
    /// Consumes what stands between two items.
    pub separator: for<'a> fn(Input<'a>) -> Parsed<'a, ()>,
    /// Whether a closed block ends an item, as `;` does.
    pub block_ends_item: bool,
    pub visibility: Visibility,
}

impl Sequence {
    /// `invalid` makes the node for tokens that cannot be read.
    pub fn of<'a, T>(
        &'static self,
        mut item: impl Grammar<'a, T>,
        invalid: fn(&[Token<'_>]) -> T,
    ) -> impl Grammar<'a, Vec<T>> {
        move |mut input: Input<'a>| {
            let is_outermost = input.is_at_start();
            let mut items = Items::new(input, self.visibility, invalid);
            while (self.end)(input).is_err() {
                let start = input;
                let parsed = item.parse(start).and_then(|(rest, item)| {
                    let rest = match (self.separator)(rest) {
                        Ok((rest, ())) => rest,
                        Err(_) => (self.end)(rest).map(|_| rest)?,
                    };
                    Ok((rest, item))
                });
                let resumed = match parsed {
                    Ok((rest, item)) => {
                        items.add(start, rest, item);
                        input = rest;
                        continue;
                    }
                    Err(nom::Err::Error(_)) => self.resume(start),
                    Err(_) => None,
                };
                input = match resumed {
                    Some(rest) => rest,
                    None if is_outermost && !start.has_passed_a_limit() => {
                        resume_by_layout(start, items.margin())
                    }
                    None => return Err(nom::Err::Failure(Stuck)),
                };
                items.skip(start, input);
            }
            Ok((input, items.finish()))
        }
    }

    /// Reports the mistake in the item at `start`, and finds the next item if the blocks can tell.
    fn resume<'a>(&self, start: Input<'a>) -> Option<Input<'a>> {
        report(start);
        if !matches!(unclosed_block(start), Ok(None)) || start.has_said_enough() {
            return None;
        }
        let (open, close) = start.lexicon.block;
        let mistake = start.log.furthest.get();
        let mut input = start;
        let mut depth = 0_usize;
        while input.peek(0).kind != Kind::End {
            let closes = input.sees(0, close);
            let is_past = input.at >= mistake;
            // Where only a `;` is missing, the next item is right here.
            let starts_item = input.at == mistake && mistake > start.at && lacks_separator(input);
            if (closes || starts_item) && depth == 0 && is_past {
                return Some(input);
            }
            depth = (depth + usize::from(input.sees(0, open))).saturating_sub(usize::from(closes));
            // A string that is left open has swallowed the `;` of its line.
            let has_semicolon = matches!(input.peek(0).kind, Kind::Fixed(_) | Kind::Invalid)
                && input.peek(0).text.trim_end().ends_with(';');
            let ends_item = has_semicolon || closes && self.block_ends_item;
            input = input.advance();
            if ends_item && depth == 0 && is_past && !input.sees(0, "else") {
                return Some(if input.sees(0, ";") { input.advance() } else { input });
            }
        }
        None
    }
}

/// Where a block is left open or never opened: the first item after the mistake that stands at the
/// margin and has only whole blocks after it, or else the end of the file.
fn resume_by_layout(start: Input<'_>, margin: usize) -> Input<'_> {
    let (open, close) = start.lexicon.block;
    let mistake = start.log.furthest.get();
    let mut found = start.end_of_file();
    let mut depth = 0_usize;
    let earliest = if start.has_said_enough() { found.at } else { mistake.max(start.at + 1) };
    for input in found.backwards().take_while(|input| input.at >= earliest) {
        let deeper = depth + usize::from(input.sees(0, close));
        let Some(own) = deeper.checked_sub(usize::from(input.sees(0, open))) else { break };
        depth = own;
        let follows_item = [";", close].map(Kind::Fixed).contains(&input.previous().kind);
        let next = input.peek(0);
        if depth == 0 && next.starts_line && next.column <= margin && follows_item {
            found = input;
        }
    }
    found
}

impl Input<'_> {
    /// Where the latest item went wrong, unless nothing is to be read after that.
    pub fn mistake(self) -> Option<Span> {
        let Log { given_up_at, furthest, is_attempting, .. } = self.log;
        let goes_on = !self.has_passed_a_limit() && !is_attempting.get();
        goes_on.then(|| given_up_at.get().unwrap_or(self.tokens[furthest.get()].span))
    }

    /// Reports why an item could not be read, unless its parser has.
    pub fn report_mistake(self) {
        if self.log.given_up_at.take().is_none() {
            report(self);
        }
    }

    pub fn has_said_enough(self) -> bool {
        self.log.errors.borrow().len() >= limits::SYNTAX_ERRORS
    }

    pub fn end_of_file(self) -> Self {
        Input { at: self.tokens.len() - 1, ..self }
    }

    pub(super) fn has_passed_a_limit(self) -> bool {
        self.log.errors.borrow().last().is_some_and(|error| error.code() == "limit")
    }
}

/// The innermost block that is never closed, if no block is closed without being opened.
fn unclosed_block(input: Input<'_>) -> Result<Option<Span>, Unopened> {
    let (open, close) = input.lexicon.block;
    let mut blocks = Vec::new();
    for token in input.tokens {
        match token.kind {
            Kind::Fixed(fixed) if fixed == open => blocks.push(token.span),
            Kind::Fixed(fixed) if fixed == close => _ = blocks.pop().ok_or(Unopened)?,
            _ => {}
        }
    }
    Ok(blocks.pop())
}

struct Unopened;

/// Whether a `;` was expected at the furthest failure, and a line starts there as an item might.
fn lacks_separator(input: Input<'_>) -> bool {
    let found = &input.tokens[input.log.furthest.get()];
    let (open, close) = input.lexicon.block;
    let is_word = match found.kind {
        Kind::Fixed(fixed) => {
            input.lexicon.reserved_words().any(|word| word == fixed)
                && ![close, "else"].contains(&fixed)
        }
        _ => found.kind == Kind::Name,
    };
    let follows_item = input
        .log
        .furthest
        .get()
        .checked_sub(1)
        .is_some_and(|at| ![open, ";"].map(Kind::Fixed).contains(&input.tokens[at].kind));
    is_word
        && found.starts_line
        && follows_item
        && input.log.expected.borrow().contains(&Expected::Token(";"))
}

/// Reports the furthest failure, unless that has been done here, or the lexer has found its cause.
pub(super) fn report(input: Input<'_>) {
    let at = input.log.furthest.get();
    let found = &input.tokens[at];
    let rest_of_line = input.tokens[at + 1..]
        .iter()
        .take_while(|token| !token.starts_line && token.kind != Kind::Fixed(";"));
    let is_lexers = rest_of_line.chain([found]).any(|token| token.kind == Kind::Invalid);
    if input.log.reported.replace(Some(at)) == Some(at) || is_lexers {
        return;
    }
    if let Some(error) = (input.lexicon.foreign)(Input { at, ..input }) {
        // A feature is missing once, however often it is used.
        let is_repeat = |earlier: &Diagnostic| {
            earlier.code() == "unsupported" && earlier.message() == error.message()
        };
        if !input.log.errors.borrow().iter().any(is_repeat) {
            input.complain(error);
        }
        return;
    }
    let wanted: Vec<String> = input.log.expected.borrow().iter().map(describe).collect();
    let shown = match found.kind {
        Kind::End => "the end of the file".to_owned(),
        Kind::Text(_) | Kind::Bytes(_) => "a string".to_owned(),
        _ => format!("`{}`", found.text),
    };
    let message = format!("expected {}, found {shown}", wording::list(&wanted, "or"));
    input.complain(with_likely_cause(Diagnostic::error("syntax", message, found.span), input));
}

fn with_likely_cause(error: Diagnostic, input: Input<'_>) -> Diagnostic {
    let at = input.log.furthest.get();
    let lexicon = input.lexicon;
    let expected = input.log.expected.borrow();
    let (found, previous) = (&input.tokens[at], &input.tokens[at.saturating_sub(1)]);
    if let (Kind::End, Ok(Some(block))) = (&found.kind, unclosed_block(input)) {
        return error.also(block, "this, or a block inside it, is not closed");
    }
    let is_reserved = lexicon.reserved_words().any(|word| found.kind == Kind::Fixed(word));
    let is_used_as_name = input.tokens.get(at + 1).is_some_and(|next| next.text == ":=")
        || expected.contains(&Expected::Phrase("a name"))
            && found.kind != Kind::Fixed(lexicon.block.0);
    if is_reserved && is_used_as_name {
        return error.note(format!("`{}` is reserved, and cannot be a name", found.text));
    }
    let expected_words = expected.iter().filter_map(|expected| match expected {
        Expected::Token(word) => Some(*word),
        Expected::Phrase(_) => None,
    });
    if let Some(word) =
        wording::nearest(found.text, expected_words).filter(|_| found.kind == Kind::Name)
    {
        return error.help(format!("did you mean `{word}`?")).fix(found.span, word);
    }
    if lacks_separator(input) {
        let place = previous.span.after();
        return error.also(place, "a `;` may be missing here").fix(place, ";");
    }
    // Any short name is near some keyword, so only a longer one is taken for a misspelling.
    let keywords = lexicon.reserved_words().chain(lexicon.unreserved.iter().copied());
    let is_suspect = previous.kind == Kind::Name
        && previous.text.len() > 3
        && !keywords.clone().any(|word| lexicon.spells(previous.text, word));
    match wording::nearest(previous.text, keywords).filter(|_| is_suspect) {
        Some(word) => {
            error.also(previous.span, format!("did you mean `{word}`?")).fix(previous.span, word)
        }
        None => error,
    }
}

fn describe(expected: &Expected) -> String {
    match expected {
        Expected::Token(fixed) => format!("`{fixed}`"),
        Expected::Phrase(phrase) => (*phrase).to_owned(),
    }
}
