//! The words, comments and strings of Aspect Pascal.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_till};
use nom::character::complete::char;
use nom::combinator::{opt, value};
use nom::multi::many0;
use nom::sequence::preceded;
use weave_base::syntax::lexer::{Lexed, Lexeme, block_comment, line_comment, name};
use weave_base::syntax::{Kind, Lexicon};

pub const LEXICON: Lexicon = Lexicon {
    reserved: &[&[
        "and", "begin", "div", "do", "else", "end", "false", "if", "mod", "not", "or", "then",
        "true", "while",
    ]],
    unreserved: &["after", "aspect", "before", "pointcut", "read", "skip", "write", "writeln"],
    contextual: &["at", "division", "getter", "in_advice", "setter"],
    // The last three are in no rule. They let the parser name what Pascal has them for.
    symbols: &[
        ":=", "<>", "<=", ">=", "<", ">", "=", "+", "-", "*", "/", "(", ")", ",", ";", ".", ":",
        "[", "]",
    ],
    ignores_case: true,
    block: ("begin", "end"),
    layout: None,
    special,
    foreign: super::foreign::explain,
};

fn special(text: &str) -> Lexed<'_> {
    let comment = alt((block_comment("{", "}"), block_comment("(*", "*)"), line_comment));
    alt((comment, string, join_point_value, double_quoted)).parse(text)
}

fn string(text: &str) -> Lexed<'_> {
    let pieces = many0(alt((is_not("'\n"), value("'", tag("''")))));
    let lexeme = |(pieces, closed): (Vec<&str>, _)| match closed {
        Some(_) => Lexeme::Token(Kind::Text(pieces.concat())),
        None => Lexeme::unclosed_string(
            "a string ends on its line, and a quote inside it is written `''`",
        ),
    };
    preceded(char('\''), (pieces, opt(char('\'')))).map(lexeme).parse(text)
}

fn join_point_value(text: &str) -> Lexed<'_> {
    let lexeme = |word: &str| {
        let known = ["@name", "@old", "@value", "@dividend", "@result"];
        match known.into_iter().find(|known| word.eq_ignore_ascii_case(&known[1..])) {
            Some(known) => Lexeme::Token(Kind::Fixed(known)),
            None => Lexeme::Mistake {
                message: format!("a join point has no `@{word}`"),
                help: Some("it has `@name`, `@old`, `@value`, `@dividend` and `@result`"),
            },
        }
    };
    preceded(char('@'), name).map(lexeme).parse(text)
}

fn double_quoted(text: &str) -> Lexed<'_> {
    let lexeme = |_| Lexeme::Mistake {
        message: "a string cannot be in double quotes".into(),
        help: Some("write it in single quotes"),
    };
    (char('"'), take_till(|c| c == '"' || c == '\n'), opt(char('"'))).map(lexeme).parse(text)
}
