//! The words of Rust, which generated names must avoid and reports colour.

use super::lexer::{Lexed, Lexeme, block_comment, line_comment, name};
use super::{Kind, Lexicon};
use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_until, take_while};
use nom::character::complete::{anychar, char, none_of, one_of};
use nom::combinator::{opt, recognize};
use nom::multi::many0_count;
use nom::{IResult, Parser};

/// The strict and reserved keywords of every edition.
pub const KEYWORDS: &[&str] = &[
    "_", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue",
    "crate", "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if",
    "impl", "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub",
    "ref", "return", "self", "Self", "static", "struct", "super", "trait", "true", "try", "type",
    "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// Enough of Rust to colour it.
pub const LEXICON: Lexicon = Lexicon {
    reserved: &[KEYWORDS],
    unreserved: &[],
    contextual: &[],
    symbols: &[],
    ignores_case: false,
    block: ("{", "}"),
    layout: None,
    special,
    foreign: |_| None,
};

fn special(text: &str) -> Lexed<'_> {
    let escape = || recognize((char('\\'), anychar));
    let string = recognize((char('"'), many0_count(alt((is_not("\"\\"), escape()))), char('"')));
    let character = recognize((char('\''), opt(char('\\')), none_of("\n"), char('\'')));
    let literal =
        alt((string, character, raw_string)).map(|_| Lexeme::Token(Kind::Text(String::new())));
    let raw_name = (tag("r#"), name).map(|_| Lexeme::Token(Kind::Name));
    alt((line_comment, block_comment("/*", "*/"), literal, raw_name)).parse(text)
}

fn raw_string(text: &str) -> IResult<&str, &str, ()> {
    let (rest, (_, _, hashes, _)) =
        (opt(one_of("bc")), char('r'), take_while(|c| c == '#'), char('"')).parse(text)?;
    let end = format!("\"{hashes}");
    recognize((take_until(&*end), tag(&*end))).parse(rest)
}
