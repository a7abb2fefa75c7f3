//! Reporting the furthest failure, and resuming after it.

use super::input::{Expected, Input, Parsed};
use super::{Grammar, Kind, end_of_file, token};
use crate::diagnostic::{Diagnostic, wording};
use crate::limits;
use nom::Parser;
use nom::combinator::opt;

/// A list of statements or declarations, in which a mistake spoils only its own item.
pub struct Sequence {
    /// Succeeds where the list ends. What it consumes is left for the caller.
    pub end: for<'a> fn(Input<'a>) -> Parsed<'a, ()>,
    /// Consumes what stands between two items.
    pub separator: for<'a> fn(Input<'a>) -> Parsed<'a, ()>,
    /// Whether a closed block ends an item, as `;` does.
    pub block_ends_item: bool,
}

impl Sequence {
    pub fn of<'a, T>(&'static self, mut item: impl Grammar<'a, T>) -> impl Grammar<'a, Vec<T>> {
        move |mut input: Input<'a>| {
            let mut items = Vec::new();
            while (self.end)(input).is_err() {
                let parsed = item.parse(input).and_then(|(rest, item)| {
                    let rest = match (self.separator)(rest) {
                        Ok((rest, ())) => rest,
                        Err(_) => (self.end)(rest).map(|_| rest)?,
                    };
                    Ok((rest, item))
                });
                match parsed {
                    Ok((rest, item)) => {
                        items.push(item);
                        input = rest;
                    }
                    Err(nom::Err::Error(stuck)) => match self.resume(input) {
                        Some(rest) => input = rest,
                        None => return Err(nom::Err::Failure(stuck)),
                    },
                    Err(failure) => return Err(failure),
                }
            }
            Ok((input, items))
        }
    }

    /// Reports the mistake in the item at `start`, and finds the next item if that is worthwhile.
    fn resume<'a>(&self, start: Input<'a>) -> Option<Input<'a>> {
        report(start);
        // With a block left open or never opened, all that follows would be misread.
        if !is_balanced(start) || start.log.errors.borrow().len() >= limits::SYNTAX_ERRORS {
            return None;
        }
        let (open, close) = start.lexicon.block;
        let mistake = start.log.furthest.get();
        let (mut input, mut depth) = (start, 0_usize);
        while input.peek(0).kind != Kind::End {
            let (closes, is_past) = (input.sees(0, close), input.at >= mistake);
            if closes && depth == 0 && is_past {
                return Some(input);
            }
            depth = (depth + usize::from(input.sees(0, open))).saturating_sub(usize::from(closes));
            let ends_item = input.sees(0, ";") || closes && self.block_ends_item;
            input = input.advance();
            if ends_item && depth == 0 && is_past && !input.sees(0, "else") {
                return opt(token(";")).parse(input).ok().map(|(rest, _)| rest);
            }
        }
        (self.end)(input).and(end_of_file(input)).ok().map(|_| input)
    }
}

fn is_balanced(input: Input<'_>) -> bool {
    let (open, close) = input.lexicon.block;
    let depth = input.tokens.iter().try_fold(0_usize, |depth, token| match token.kind {
        Kind::Fixed(fixed) if fixed == open => Some(depth + 1),
        Kind::Fixed(fixed) if fixed == close => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0)
}

/// Reports the furthest failure, unless that has been done here or by the lexer.
pub(super) fn report(input: Input<'_>) {
    let at = input.log.furthest.get();
    let found = &input.tokens[at];
    if input.log.reported.replace(Some(at)) == Some(at) || found.kind == Kind::Invalid {
        return;
    }
    let expected = input.log.expected.borrow();
    let wanted: Vec<String> = expected.iter().map(describe).collect();
    let shown = match found.kind {
        Kind::End => "the end of the file".to_owned(),
        Kind::Text(_) => "a string".to_owned(),
        _ => format!("`{}`", found.text),
    };
    let message = format!("expected {}, found {shown}", wording::list(&wanted, "or"));
    let mut error = Diagnostic::error("syntax", message, found.span);

    let previous = at.checked_sub(1).map(|at| &input.tokens[at]);
    let expected_words = expected.iter().filter_map(|expected| match expected {
        Expected::Token(word) => Some(*word),
        Expected::Phrase(_) => None,
    });
    let (open, close) = input.lexicon.block;
    let reserved = || input.lexicon.reserved_words();
    let is_reserved = reserved().any(|word| found.kind == Kind::Fixed(word));
    let misspelt = previous
        .filter(|previous| previous.kind == Kind::Name)
        .and_then(|previous| Some((previous, wording::nearest(previous.text, reserved())?)));
    let is_used_as_name = input.tokens.get(at + 1).is_some_and(|next| next.text == ":=")
        || expected.contains(&Expected::Phrase("a name"));
    if is_reserved && is_used_as_name {
        error = error.note(format!("`{}` is reserved, and cannot be a name", found.text));
    } else if found.kind == Kind::Name
        && wording::nearest(found.text, expected_words.clone()).is_some()
    {
        error = error.suggest(found.text, expected_words);
    } else if let Some((previous, word)) = misspelt {
        error = error.also(previous.span, format!("did you mean `{word}`?"));
    } else if let Some(previous) = previous.filter(|_| expected.contains(&Expected::Token(";")))
        && previous.kind != Kind::Fixed(open)
        && (found.kind == Kind::Name
            || is_reserved && ![close, "else"].map(Kind::Fixed).contains(&found.kind))
    {
        error = error.also(previous.span.after(), "a `;` may be missing here");
    }
    input.complain(error);
}

fn describe(expected: &Expected) -> String {
    match expected {
        Expected::Token(fixed) => format!("`{fixed}`"),
        Expected::Phrase(phrase) => (*phrase).to_owned(),
    }
}
