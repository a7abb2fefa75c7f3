//! What Java has and the object languages lack, and what to write in its place.

use weave_base::diagnostic::Diagnostic;
use weave_base::syntax::{Input, Kind};

/// The words of each missing feature, its name, and the way to do without it.
const MISSING: &[(&str, &str, &str)] = &[
    (
        "interface implements",
        "interfaces",
        "declare a class whose methods the others override, and extend it",
    ),
    (
        "import package",
        "imports or packages",
        "leave this out, and give weave all the program's files",
    ),
    (
        "static",
        "static members",
        "declare a function outside any class; the main body stands last, outside any method",
    ),
    (
        "abstract",
        "abstract classes or methods",
        "leave this word out, and give each method a body to override",
    ),
    ("switch", "`switch` statements", "write `if (...) ... else if (...) ...`"),
    ("try catch finally throw throws", "exceptions", "return a value that says what went wrong"),
    (
        "around pointcut",
        "AspectJ pointcuts or advice",
        "in Ptolemy, announce an event and bind a handler, as in `when Changed do update;`",
    ),
    ("enum", "enums", "declare a class, and a subclass for each value"),
    ("for", "`for` loops over collections", "write `for (Node n = first; n != null; n = n.next)`"),
];
const ASPECTS: (&str, &str) = ("aspects in ContextFJ", "write a layer");
const INHERITING_ASPECTS: (&str, &str) =
    ("aspects that extend a class", "write `aspect A { ... }`, with a field that holds an object");
const DO_LOOPS: (&str, &str) = ("`do` loops", "write `while`, with its test at the top");
const ARRAYS: (&str, &str) =
    ("arrays", "link objects in a list: `class Node { int value; Node next; }`");
const GENERICS: (&str, &str) =
    ("generics", "declare a class for each type, or hold an `Object` and cast it");
const ANNOTATIONS: (&str, &str) = ("annotations", "leave this out");

pub fn explain(stuck: Input<'_>) -> Option<Diagnostic> {
    let lacks = |(feature, help): (&str, &str), at: Input<'_>| {
        Diagnostic::error("unsupported", format!("there are no {feature}"), at.peek(0).span)
            .help(help)
    };
    let is_boundary = |input: &Input<'_>| ["{", "}", ";"].iter().any(|sign| input.sees(0, sign));
    let earlier = stuck.backwards().skip(1).take_while(|input| !is_boundary(input));
    let item: Vec<Input<'_>> = std::iter::once(stuck).chain(earlier).collect();

    let listed = |&at: &Input<'_>| {
        let is_named = |words: &str| words.split(' ').any(|word| at.spells(0, word));
        let (feature, help) = match MISSING.iter().find(|(words, ..)| is_named(words)) {
            Some(&(_, feature, help)) => (feature, help),
            None if is_named("aspect") && at.reserves("when") => INHERITING_ASPECTS,
            None if is_named("aspect") => ASPECTS,
            None if is_named("do") && at.sees(1, "{") => DO_LOOPS,
            None => return None,
        };
        let is_a_name = at.previous().kind == Kind::Fixed(".")
            || ["=", ".", ";", ")", ","].iter().any(|sign| at.sees(1, sign));
        (!is_a_name && !crate::parser::starts_loop(at)).then(|| lacks((feature, help), at))
    };
    let sign = match stuck.peek(0).kind {
        Kind::Fixed("[") => Some(ARRAYS),
        Kind::Fixed("<") if stuck.previous().kind == Kind::Name => Some(GENERICS),
        Kind::Fixed("@") => Some(ANNOTATIONS),
        _ => None,
    };
    item.iter()
        .rev()
        .find_map(listed)
        .or_else(|| Some(lacks(sign?, stuck)))
        .or_else(|| item.iter().take(3).find_map(|&at| misplaced_increment(at)))
}

fn misplaced_increment(at: Input<'_>) -> Option<Diagnostic> {
    let sign = ["+", "-"]
        .into_iter()
        .find(|sign| at.sees(0, sign) && at.sees(1, sign) && at.touches_next())
        .filter(|_| ![";", ")", "}"].iter().any(|closer| at.sees(2, closer)))?;
    let message = format!(
        "`{sign}{sign}` has no value, and stands only between a variable and `;`, `)` or `}}`"
    );
    let error = Diagnostic::error("syntax", message, at.peek(0).span.to(at.peek(1).span));
    Some(
        error.help(format!("write `x{sign}{sign};` by itself, or `x {sign}= 1` for the new value")),
    )
}
