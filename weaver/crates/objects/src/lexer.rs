//! The words, comments and strings of the object core, which are Java's.

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_while_m_n, take_while1};
use nom::character::complete::{char, digit1, none_of, one_of};
use nom::combinator::{map_opt, opt, recognize};
use nom::multi::{many0, many0_count};
use nom::sequence::preceded;
use nom::{IResult, Parser};
use weave_base::syntax::lexer::{Lexed, Lexeme, block_comment, line_comment, name};
use weave_base::syntax::{Kind, Lexicon};

pub const RESERVED: &[&str] = &[
    "String",
    "boolean",
    "cast",
    "class",
    "else",
    "extends",
    "false",
    "final",
    "if",
    "int",
    "new",
    "null",
    "private",
    "protected",
    "public",
    "return",
    "super",
    "this",
    "true",
    "void",
    "while",
];

pub const LEXICON: Lexicon = Lexicon {
    reserved: &[RESERVED],
    unreserved: &[],
    contextual: &["after", "aspect", "before", "export", "extern", "for", "instanceof"],
    // The last three are in no rule. They let the parser name what Java has them for.
    symbols: &[
        "<=", ">=", "==", "!=", "&&", "||", "+=", "-=", "*=", "/=", "%=", "<", ">", "=", "!", "+",
        "-", "*", "/", "%", "(", ")", "{", "}", ",", ";", ".", "?", ":", "[", "]", "@",
    ],
    ignores_case: false,
    block: ("{", "}"),
    layout: None,
    special,
    foreign: super::foreign::explain,
};

fn special(text: &str) -> Lexed<'_> {
    alt((line_comment, block_comment("/*", "*/"), string, single_quoted, name_with_dollar))
        .parse(text)
}

fn single_quoted(text: &str) -> Lexed<'_> {
    let lexeme = |_| Lexeme::Mistake {
        message: "a string cannot be in single quotes".into(),
        help: Some("write it in double quotes: there are no characters"),
    };
    (char('\''), is_not("'\n"), char('\'')).map(lexeme).parse(text)
}

fn name_with_dollar(text: &str) -> Lexed<'_> {
    let piece = || alt((name, digit1));
    (opt(name), char('$'), many0_count(alt((piece(), tag("$")))))
        .map(|_| Lexeme::Token(Kind::Name))
        .parse(text)
}

/// Escapes stand for UTF-16 code units, two of which may make one character.
fn string(text: &str) -> Lexed<'_> {
    let plain = is_not("\"\\\n").map(|text: &str| Ok(text.encode_utf16().collect()));
    let unknown = recognize((char('\\'), none_of("\n"))).map(Err);
    let pieces = many0(alt((plain, escape.map(|unit| Ok(vec![unit])), unknown)));
    let lexeme = |(pieces, closed): (Vec<Result<Vec<u16>, &str>>, Option<char>)| {
        let units: Result<Vec<_>, _> = pieces.into_iter().collect();
        match (closed, units.map(|units| String::from_utf16(&units.concat()))) {
            (None, _) => Lexeme::unclosed_string(
                "a string ends on its line, and a quote inside it is written `\\\"`",
            ),
            (_, Ok(Ok(text))) => Lexeme::Token(Kind::Text(text)),
            (_, Ok(Err(_))) => Lexeme::mistake("this string has half of a surrogate pair"),
            (_, Err(escape)) => Lexeme::Mistake {
                message: format!("this string has the unknown escape `{escape}`"),
                help: Some("a backslash is written `\\\\`"),
            },
        }
    };
    preceded(char('"'), (pieces, opt(char('"')))).map(lexeme).parse(text)
}

fn escape(text: &str) -> IResult<&str, u16, ()> {
    const LETTERS: &str = "btnfrs\"'\\";
    const MEANINGS: &[u8] = b"\x08\t\n\x0c\r \"'\\";
    let digits = |least, most, radix| take_while_m_n(least, most, move |c: char| c.is_digit(radix));
    let letter = map_opt(one_of(LETTERS), |c| Some(MEANINGS[LETTERS.find(c)?].into()));
    let hex = preceded(take_while1(|c| c == 'u'), digits(4, 4, 16));
    let octal = alt((recognize((one_of("0123"), digits(0, 2, 8))), digits(1, 2, 8)));
    let number = |radix| move |digits: &str| u16::from_str_radix(digits, radix).ok();
    preceded(char('\\'), alt((letter, map_opt(hex, number(16)), map_opt(octal, number(8)))))
        .parse(text)
}
