//! What full Pascal has and Mini Pascal lacks, and what to write in its place.

use weave_base::diagnostic::Diagnostic;
use weave_base::syntax::{Input, Kind};

/// The words that start each missing feature, its name, and the way to do without it.
const MISSING: &[(&str, &str, &str)] = &[
    ("program uses unit", "heading", "leave it out: a program is only its statements"),
    (
        "var",
        "`var` declarations",
        "leave them out: every variable is a global integer, and starts at 0",
    ),
    ("const", "constants", "assign a variable once, as in `limit := 10`"),
    ("type", "types", "leave them out: every variable is an integer"),
    (
        "procedure function",
        "procedures or functions",
        "write the statements where they are needed, or run them as advice",
    ),
    ("for", "`for` loop", "write `i := 1; while i <= n do begin ...; i := i + 1 end`"),
    ("repeat until", "`repeat` loop", "write `while`, with its test at the top"),
    ("case", "`case`", "write `if ... then ... else if ...`"),
    ("goto label", "`goto`", "write `while` and `if`"),
    ("readln", "`readln`", "write `read(x)`, which skips line ends"),
    (
        "around",
        "`around` advice",
        "write `before` and `after` advice; `after` can assign `@result`",
    ),
];

pub fn explain(stuck: Input<'_>) -> Option<Diagnostic> {
    let lacks = |feature: &str, help: &str, at: Input<'_>| {
        let message = format!("Aspect Pascal has no {feature}");
        Diagnostic::error("unsupported", message, at.peek(0).span).help(help)
    };
    let listed = |at: Input<'_>| {
        let starts = |words: &str| words.split(' ').any(|word| at.spells(0, word));
        let (_, feature, help) = MISSING.iter().find(|(words, ..)| starts(words))?;
        (!at.sees(1, ":=")).then(|| lacks(feature, help, at))
    };
    let previous = stuck.backwards().nth(1)?;
    if stuck.sees(0, "else") && previous.sees(0, ";") {
        let error = Diagnostic::error("syntax", "this `else` has no `if`", stuck.peek(0).span);
        let error = error.also(previous.peek(0).span, "this ends the statement");
        return Some(error.help("no `;` stands before an `else`").fix(previous.peek(0).span, ""));
    }
    if stuck.sees(0, "[") {
        return Some(lacks("arrays", "give each element a variable of its own", stuck));
    }
    let starts_statement = ["begin", "then", "else", "do", ";"]
        .iter()
        .any(|word| previous.is_at_start() || previous.previous().kind == Kind::Fixed(word));
    let after_name = starts_statement && previous.peek(0).kind == Kind::Name;
    let continues = |signs: &[&str], word: &str| {
        let (_, feature, help) = MISSING.iter().find(|(words, ..)| words.starts_with(word))?;
        let is_seen = after_name && signs.iter().any(|sign| stuck.sees(0, sign));
        (is_seen && !stuck.sees(1, "=")).then(|| lacks(feature, help, previous))
    };
    // A `var` or a `const` goes on over several items.
    let is_under = |word| stuck.backwards().any(|earlier| earlier.spells(0, word));
    listed(previous)
        .filter(|_| after_name)
        .or_else(|| listed(stuck).filter(|_| stuck.spells(0, "until")))
        .or_else(|| continues(&[":", ","], "var").filter(|_| is_under("var")))
        .or_else(|| continues(&["="], "const").filter(|_| is_under("const")))
        .or_else(|| continues(&["(", ";"], "procedure").filter(|_| is_under("procedure")))
}
