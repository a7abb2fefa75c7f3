//! Habits from other languages and from the papers' figures, and what to write in their place.

use crate::aspectml::is_advice;
use crate::parser::starts_declaration;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_base::syntax::{Input, Kind};

pub const MINUS_HELP: &str =
    "`-` only subtracts: the negative of 1 is `~1`, and that of `x` is `~x`";

pub fn in_aspectml(stuck: Input<'_>) -> Option<Diagnostic> {
    negative_number(stuck)
        .or_else(|| declaration_so_far(stuck).find_map(|at| bare_advice(at, stuck)))
}

pub fn in_tinyaspect(stuck: Input<'_>) -> Option<Diagnostic> {
    let starts_advice = |at: &Input<'_>| {
        (at.spells(0, "before") || at.spells(0, "after"))
            && at.peek(0).starts_line
            && at.peek(1).kind == Kind::Name
    };
    let advice = || {
        declaration_so_far(stuck)
            .find(starts_advice)
            .map(|at| only_around(at.peek(0).text, at.peek(0).span))
    };
    negative_number(stuck).or_else(advice)
}

/// For `before` or `after`, where it starts what was meant as advice.
pub fn only_around(word: &str, span: Span) -> Diagnostic {
    let body = if word == "before" {
        "(...; proceed x)"
    } else {
        "let val result = proceed x in ...; result end"
    };
    Diagnostic::error(
        "unsupported",
        format!("TinyAspect has no `{word}` advice, only `around`"),
        span,
    )
    .help(format!("write `around call(f) x = {body}`"))
}

/// The positions from here back to where the declaration starts its line.
fn declaration_so_far(stuck: Input<'_>) -> impl Iterator<Item = Input<'_>> {
    let earlier = stuck
        .backwards()
        .skip(1)
        .take_while(|&at| !(starts_declaration(at) && at.peek(0).starts_line));
    std::iter::once(stuck).chain(earlier)
}

fn negative_number(stuck: Input<'_>) -> Option<Diagnostic> {
    let minus = stuck.peek(0);
    let is_sign = stuck.spells(0, "-") && stuck.touches_next() && !stuck.sees(1, ")");
    let error = Diagnostic::error("syntax", "this `-` has nothing on its left", minus.span);
    is_sign.then(|| error.help(MINUS_HELP).fix(minus.span, "~"))
}

/// The paper sets advice among declarations, where it would be an argument of the line before.
fn bare_advice(at: Input<'_>, stuck: Input<'_>) -> Option<Diagnostic> {
    if !at.spells(0, "advice") || !is_advice(at) {
        return None;
    }
    let previous = at.previous();
    let is_misread = match previous.kind {
        _ if at.is_at_start() => starts_declaration(stuck),
        Kind::Fixed(";") => starts_declaration(stuck),
        Kind::Fixed(fixed) => [")", "]", "}", "end"].contains(&fixed),
        _ => ![">>", "<<", "return"].contains(&previous.text),
    };
    let (message, help) = match at.peek(0).starts_line {
        true => (
            "`advice` makes a value, and is no declaration",
            "write `val a = advice ...`, and install it with `val _ = a >> ()`",
        ),
        false => ("`advice` cannot be an operand as it stands", "put it in brackets"),
    };
    is_misread.then(|| Diagnostic::error("syntax", message, at.peek(0).span).help(help))
}
