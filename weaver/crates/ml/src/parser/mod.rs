//! The grammar of the ML core. Fixity declarations change how what follows is read, so the parser
//! has state. Choices are made on the next few tokens. Where that cannot do, as after `return`, the
//! outcome of a trial is remembered, so that nesting never makes parsing exponential.

mod boundary;
mod declarations;
mod expressions;
mod fixity;
mod modules;
mod patterns;
mod recovery;
mod types;

use super::Dialect;
use super::lexer::{is_sign, numeral};
use super::syntax::{Label, Literal, Name};
pub use boundary::MISPLACED;
pub use fixity::Fixities;
use nom::combinator::cut;
use nom::multi::{separated_list0, separated_list1};
use nom::sequence::delimited;
pub use recovery::{awaits_end, declarations};
use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_base::syntax::*;

/// The words that start a declaration.
const DECLARING: &[&str] = &[
    "abstype",
    "around",
    "datatype",
    "exception",
    "fun",
    "functor",
    "infix",
    "infixr",
    "local",
    "nonfix",
    "open",
    "pointcut",
    "signature",
    "structure",
    "type",
    "val",
];

pub struct Parser {
    pub dialect: Dialect,
    pub fixities: RefCell<Fixities>,
    /// For each open `val` or `fun`, the type variables written in it so far.
    type_variables: RefCell<Vec<Vec<Name>>>,
    /// The types that the program has named with signs. No other sign continues a type.
    symbolic_types: RefCell<HashSet<String>>,
    /// Whether a name before a `:` starts the next spec of a TinyAspect signature.
    pub is_in_signature: Cell<bool>,
    pub context: Context,
}

/// What decides whether an unreserved word or sign starts an aspect form.
#[derive(Default)]
pub struct Context {
    /// The signs and words that the program has used as names, and the pairs that it has declared.
    pub declared: RefCell<HashSet<String>>,
    /// The `return`s and `scase`s that have turned out to be names.
    pub are_names: RefCell<HashSet<Span>>,
    /// Whether a `to` ends the expression being read.
    pub awaits_to: Cell<bool>,
}

impl Parser {
    pub fn new(dialect: Dialect) -> Self {
        Parser {
            dialect,
            fixities: RefCell::new(Fixities::standard(dialect)),
            type_variables: RefCell::default(),
            symbolic_types: RefCell::default(),
            is_in_signature: Cell::new(false),
            context: Context::default(),
        }
    }

    /// Notes that what starts here is beyond TinyAspect.
    pub fn only_in_aspectml(&self, input: Input<'_>, what: &str) {
        if self.dialect == Dialect::TinyAspect {
            let error = Diagnostic::error(
                "unsupported",
                format!("TinyAspect has no {what}"),
                input.peek(0).span,
            );
            input.complain(error.note("AspectML has more of Standard ML"));
        }
    }

    fn literal<'a>(&self, input: Input<'a>) -> Option<(Input<'a>, Literal)> {
        let literal = match &input.peek(0).kind {
            Kind::Integer(value) => Literal::Int(*value),
            Kind::Number => numeral(input.peek(0).text).ok()?.1?,
            Kind::Bytes(bytes) => Literal::String(bytes[..].into()),
            Kind::Byte(byte) => {
                self.only_in_aspectml(input, "characters");
                Literal::Char(*byte)
            }
            _ => return None,
        };
        Some((input.advance(), literal))
    }
}

pub fn starts_declaration(input: Input<'_>) -> bool {
    DECLARING.iter().any(|word| input.sees(0, word))
}

pub fn skip_semicolons(mut input: Input<'_>) -> Input<'_> {
    while input.sees(0, ";") {
        input = input.advance();
    }
    input
}

/// `parser`, which must succeed if the next token is `fixed`, and is otherwise not tried.
pub fn after<'a, T>(
    fixed: &'static str,
    mut parser: impl Grammar<'a, T>,
) -> impl Grammar<'a, Option<T>> {
    move |input: Input<'a>| match input.sees(0, fixed) {
        true => parser.parse(input.advance()).map(|(rest, value)| (rest, Some(value))),
        false => Ok((input, None)),
    }
}

/// `item separator item ...`.
pub fn several<'a, T>(
    separator: &'static str,
    item: impl Grammar<'a, T>,
) -> impl Grammar<'a, Vec<T>> {
    separated_list1(token(separator), cut(item))
}

/// Items with commas between them, in brackets.
pub fn listed<'a, T>(
    open: &'static str,
    item: impl Grammar<'a, T>,
    close: &'static str,
) -> impl Grammar<'a, Vec<T>> {
    delimited(token(open), separated_list0(token(","), item), token(close))
}

/// Whether the token `ahead` is a name that starts with a letter.
pub fn is_word(input: Input<'_>, ahead: usize) -> bool {
    input.peek(ahead).kind == Kind::Name && input.peek(ahead).text.starts_with(char::is_alphabetic)
}

fn name_that<'a>(fits: impl Fn(&str) -> bool) -> impl Fn(Input<'a>) -> Parsed<'a, Name> {
    move |input| if fits(input.peek(0).text) { name(input) } else { input.expected("a name") }
}

/// A name that may be qualified.
pub fn path(input: Input<'_>) -> Parsed<'_, Name> {
    name_that(|text| !text.starts_with('\''))(input)
}

/// A name that can be declared.
pub fn identifier(input: Input<'_>) -> Parsed<'_, Name> {
    name_that(|text| !text.starts_with('\'') && !text.contains('.'))(input)
}

fn label(input: Input<'_>) -> Parsed<'_, Label> {
    let next = input.peek(0);
    match next.kind {
        Kind::Integer(number @ 1..) => Ok((input.advance(), Label::Number(number as usize))),
        Kind::Name
            if next.text.starts_with(|c: char| c.is_alphabetic() || is_sign(c))
                && !next.text.contains('.') =>
        {
            Ok((input.advance(), Label::Name(next.text.into())))
        }
        _ => input.expected("a label"),
    }
}
