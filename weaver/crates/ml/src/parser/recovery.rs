//! Lists of declarations, in which a mistake spoils only its own.
//!
//! After a mistake the parser looks for the next declaration of the same list. It counts the words
//! that `end` closes if the file has an `end` for each, and otherwise goes by the layout.

use super::{Parser, skip_semicolons, starts_declaration};
use crate::syntax::{Declaration, Sort};
use nom::Parser as _;
use weave_base::source::Span;
use weave_base::syntax::lexer::Token;
use weave_base::syntax::*;

impl Parser {
    /// The declarations of a file.
    pub fn file<'a, T: From<Declaration>>(
        &self,
        mut input: Input<'a>,
        mut item: impl Grammar<'a, T>,
    ) -> Parsed<'a, Vec<T>> {
        let mut items = Items::new(input, Visibility::Afterwards, invalid);
        let mut previous = input;
        loop {
            let start = skip_semicolons(input);
            if start.peek(0).kind == Kind::End {
                return Ok((start, items.finish()));
            }
            let parsed = match self.misplaced_boundary(previous, start) {
                Some(error) if start.attempt(|input| item.parse(input), |_| true)?.is_none() => {
                    start.give_up(error)
                }
                _ => expecting("a declaration", |input| item.parse(input)).parse(start),
            };
            previous = start;
            if let Ok((rest, item)) = parsed {
                items.add(start, rest, item);
                input = rest;
                continue;
            }
            let mistake = start.mistake().ok_or(nom::Err::Failure(Stuck))?;
            start.report_mistake();
            input = resume(start, mistake, items.margin(), None).unwrap_or(start.end_of_file());
            // In `val x = f if`, the declaration has ended only because `if` is no argument.
            let is_tail = !(start.peek(0).starts_line
                || starts_declaration(start)
                || start.previous().text == ";");
            let start = if is_tail { items.reopen().unwrap_or(start) } else { start };
            items.skip(start, input);
        }
    }
}

/// Declarations, up to a `closer` that is left for the caller.
pub fn declarations<'a, T: From<Declaration>>(
    mut item: impl Grammar<'a, T>,
    closer: &'static str,
) -> impl Grammar<'a, Vec<T>> {
    nested(move |mut input: Input<'a>| {
        let mut items = Items::new(input, Visibility::Afterwards, invalid);
        loop {
            let start = skip_semicolons(input);
            let failure = if starts_declaration(start) {
                match item.parse(start) {
                    Ok((rest, item)) => {
                        items.add(start, rest, item);
                        input = rest;
                        continue;
                    }
                    Err(failure) => failure,
                }
            } else {
                _ = start.expected::<()>("a declaration");
                match token(closer)(start) {
                    Ok(_) => return Ok((start, items.finish())),
                    Err(failure) => failure,
                }
            };
            let next = |mistake| resume(start, mistake, items.margin(), Some(closer));
            // Brackets are not counted, so there is no telling where a list in brackets ends.
            input = start.mistake().filter(|_| closer != ")").and_then(next).ok_or(failure)?;
            start.report_mistake();
            items.skip(start, input);
        }
    })
}

/// The next declaration after the one at `start`, or the `closer` of their list.
fn resume<'a>(
    start: Input<'a>,
    mistake: Span,
    margin: usize,
    closer: Option<&str>,
) -> Option<Input<'a>> {
    let balance: isize = start.end_of_file().backwards().map(|at| nesting(at.tokens_ahead())).sum();
    let (mut depth, mut open_lets) = (0, 0);
    for input in start.onwards().take_while(|_| !start.has_said_enough()) {
        let next = input.peek(0);
        let is_past = next.span >= mistake && next.span > start.peek(0).span;
        let is_declaration = next.starts_line && starts_declaration(input);
        let is_closer = closer.is_some_and(|closer| input.sees(0, closer));
        if balance == 0 {
            if depth == 0 && is_past && (is_declaration || is_closer && open_lets == 0) {
                return Some(input);
            }
            open_lets += usize::from(input.sees(0, "let") && input.sees(2, "="));
            open_lets = open_lets.saturating_sub(usize::from(input.sees(0, "in")));
            depth += nesting(input.tokens_ahead());
            if depth < 0 && closer.is_some() {
                return None;
            }
            depth = depth.max(0);
        } else if is_past && next.starts_line && next.column <= margin {
            match closer {
                None if is_declaration && has_no_spare_end(input) => return Some(input),
                None => {}
                // Where declarations stand no further in than their closer, the layout tells nothing.
                Some(_) if margin == 0 => return None,
                Some(_) if is_declaration && next.column == margin => return Some(input),
                Some(_) if next.column < margin => return None,
                Some(_) => {}
            }
        }
    }
    None
}

/// Whether each `end` from `next` on closes something that opens there too.
fn has_no_spare_end(next: Input<'_>) -> bool {
    let mut depths = next.onwards().scan(0, |depth, at| {
        *depth += nesting(at.tokens_ahead());
        Some(*depth)
    });
    depths.all(|depth| depth >= 0)
}

/// What the first of these tokens adds to the number of words that await an `end`.
fn nesting(tokens: &[Token<'_>]) -> isize {
    isize::from(awaits_end(tokens)) - isize::from(tokens[0].kind == Kind::Fixed("end"))
}

pub fn awaits_end(tokens: &[Token<'_>]) -> bool {
    match tokens[0].kind {
        // The papers' `let x = e in e` has none.
        Kind::Fixed("let") => tokens.get(1).is_none_or(|next| next.kind != Kind::Name),
        Kind::Fixed("local" | "sig" | "struct" | "abstype") => true,
        _ => false,
    }
}

/// The node for tokens that cannot be read. It has the names that they seem to declare.
fn invalid<T: From<Declaration>>(tokens: &[Token<'_>]) -> T {
    let mut declared = Vec::new();
    // The word that began the latest declaration, and what a name would be at this point of it.
    let (mut keyword, mut awaited) = ("", None);
    // For each open block, whether what it declares is seen outside.
    let mut blocks = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        if token.starts_line && token.column <= tokens[0].column && token.text != "end" {
            blocks.clear();
        }
        match nesting(&tokens[at..]) {
            1 => blocks.push(["local", "abstype"].contains(&token.text)),
            -1 => _ = blocks.pop(),
            _ => {}
        }
        match token.kind {
            _ if blocks.contains(&false) => {}
            Kind::Fixed(word) if super::DECLARING.contains(&word) || word == "withtype" => {
                keyword = word;
                awaited = first_name(keyword);
            }
            Kind::Fixed("and") => awaited = first_name(keyword),
            Kind::Fixed("=" | "|") if ["datatype", "abstype"].contains(&keyword) => {
                awaited = Some(Sort::Constructor)
            }
            Kind::Fixed("=" | ":") => awaited = None,
            // The rights of a `fun[r,w]` stand before its name.
            Kind::Name
                if keyword == "fun"
                    && [",", "]"].contains(&tokens.get(at + 1).map_or("", |next| next.text)) => {}
            Kind::Name if !token.text.starts_with('\'') => {
                let name = Name { text: token.text.into(), span: token.span };
                declared.extend(awaited.map(|sort| (sort, name)));
                awaited = awaited.filter(|_| keyword == "val");
            }
            _ => {}
        }
    }
    Declaration::Invalid(declared).into()
}

/// What the first name after a keyword is.
fn first_name(keyword: &str) -> Option<Sort> {
    Some(match keyword {
        "val" | "fun" | "pointcut" => Sort::Value,
        "exception" => Sort::Constructor,
        "type" | "datatype" | "abstype" | "withtype" => Sort::Type,
        "structure" => Sort::Structure,
        "signature" => Sort::Signature,
        "functor" => Sort::Functor,
        "open" => Sort::Opened,
        _ => return None,
    })
}
