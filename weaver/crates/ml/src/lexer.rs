//! Standard ML's tokens. A qualified name, an operator and a type variable are each one name.

use crate::Dialect;
use crate::syntax::Literal;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while_m_n, take_while1};
use nom::character::complete::{char, digit1, hex_digit1, one_of, satisfy};
use nom::combinator::{consumed, opt, peek, recognize, value};
use nom::multi::many0_count;
use nom::sequence::preceded;
use nom::{IResult, Parser};
use weave_base::syntax::lexer::{Lexed, Lexeme};
use weave_base::syntax::{Kind, Lexicon};

const WORDS: &[&str] = &[
    "abstype",
    "and",
    "andalso",
    "as",
    "case",
    "datatype",
    "do",
    "else",
    "end",
    "eqtype",
    "exception",
    "fn",
    "fun",
    "functor",
    "handle",
    "if",
    "in",
    "include",
    "infix",
    "infixr",
    "let",
    "local",
    "nonfix",
    "of",
    "op",
    "open",
    "orelse",
    "raise",
    "rec",
    "sharing",
    "sig",
    "signature",
    "struct",
    "structure",
    "then",
    "type",
    "val",
    "where",
    "while",
    "with",
    "withtype",
];

const TINYASPECT_WORDS: &[&str] = &["around", "pointcut"];

/// The runs of signs that are not names.
const SIGNS: &[&str] = &[":", ":>", "|", "=", "=>", "->", "#"];

pub const STANDARD: Lexicon = Lexicon {
    reserved: &[WORDS],
    unreserved: &[],
    contextual: &[
        "advice", "after", "before", "export", "extern", "return", "scase", "stable", "to",
        "volatile",
    ],
    symbols: &["(", ")", "[", "]", "{", "}", ",", ";", "..."],
    ignores_case: false,
    block: ("(", ")"),
    layout: Some((crate::parser::awaits_end, "end")),
    special: |text| special(text, Dialect::AspectMl),
    foreign: crate::foreign::in_aspectml,
};

pub const TINYASPECT: Lexicon = Lexicon {
    reserved: &[WORDS, TINYASPECT_WORDS],
    contextual: &["call", "export", "extern", "pc"],
    special: |text| special(text, Dialect::TinyAspect),
    foreign: crate::foreign::in_tinyaspect,
    ..STANDARD
};

type Piece<'a, T> = IResult<&'a str, T, ()>;

fn special(text: &str, dialect: Dialect) -> Lexed<'_> {
    let more_words = if dialect == Dialect::TinyAspect { TINYASPECT_WORDS } else { &[] };
    let number =
        preceded(peek(satisfy(|c| c.is_ascii_digit() || c == '~')), |text| number(text, dialect));
    let name = name.map(|name| {
        let fixed = WORDS.iter().chain(SIGNS).chain(more_words).find(|&&fixed| fixed == name);
        Lexeme::Token(fixed.map_or(Kind::Name, |fixed| Kind::Fixed(fixed)))
    });
    let wildcard = char('_').map(|_| Lexeme::Token(Kind::Fixed("_")));
    alt((comment, string, character, number, name, wildcard)).parse(text)
}

fn comment(text: &str) -> Lexed<'_> {
    let (mut rest, _) = tag("(*").parse(text)?;
    let mut depth = 1;
    while depth > 0 {
        let Some(at) = rest.as_bytes().windows(2).position(|pair| pair == b"(*" || pair == b"*)")
        else {
            return Ok(("", Lexeme::mistake("this comment has no closing `*)`")));
        };
        depth += if rest[at..].starts_with('(') { 1 } else { -1 };
        rest = &rest[at + 2..];
    }
    Ok((rest, Lexeme::Blank))
}

pub fn is_sign(c: char) -> bool {
    c.is_ascii_punctuation()
        && !matches!(c, '"' | '\'' | '(' | ')' | ',' | '.' | ';' | '[' | ']' | '_' | '{' | '}')
}

fn name(text: &str) -> Piece<'_, &str> {
    let rest = || {
        take_while(|c: char| c == '\'' || c.is_alphabetic() || unicode_ident::is_xid_continue(c))
    };
    let word = || recognize((satisfy(char::is_alphabetic), rest()));
    let member = (char('.'), word());
    let sign = (char('.'), take_while1(is_sign));
    alt((
        recognize((word(), many0_count(member), opt(sign))),
        take_while1(is_sign),
        recognize((char('\''), rest())),
    ))
    .parse(text)
}

fn number(text: &str, dialect: Dialect) -> Lexed<'_> {
    let lexeme = |literal| match (literal, dialect) {
        (Some(Literal::Int(value)), _) => Lexeme::Token(Kind::Integer(value)),
        (None, _) => Lexeme::mistake("this number does not fit in 64 bits"),
        (_, Dialect::AspectMl) => Lexeme::Token(Kind::Number),
        (Some(Literal::Real(_)), _) => Lexeme::mistake("TinyAspect has no real numbers"),
        (Some(Literal::Word(_)), _) => Lexeme::mistake("TinyAspect has no words"),
        _ => Lexeme::Mistake {
            message: "this integer does not fit in 64 bits".into(),
            help: Some("the largest integer is 9223372036854775807"),
        },
    };
    numeral.map(lexeme).parse(text)
}

/// Gives no literal for a word or a real that is too large.
pub fn numeral(text: &str) -> Piece<'_, Option<Literal>> {
    let exponent = || (one_of("eE"), opt(char('~')), digit1);
    let fraction = recognize((char('.'), digit1, opt(exponent())));
    let real = recognize((opt(char('~')), digit1, alt((fraction, recognize(exponent())))));
    let real = real.map(|text: &str| {
        let value: f64 = text.replace('~', "-").parse().ok()?;
        value.is_finite().then_some(Literal::Real(value.to_bits()))
    });
    let digits = |prefix| {
        alt((
            preceded(tag(prefix), hex_digit1).map(|digits| (digits, 16)),
            digit1.map(|digits| (digits, 10)),
        ))
    };
    let word = preceded(tag("0w"), digits("x"))
        .map(|(digits, radix)| u64::from_str_radix(digits, radix).ok().map(Literal::Word));
    let integer = (opt(char('~')), digits("0x")).map(|(sign, (digits, radix))| {
        let sign = sign.map_or("", |_| "-");
        let large = |_| Literal::LargeInt(format!("{sign}{}", in_decimal(digits, radix)).into());
        Some(
            i64::from_str_radix(&format!("{sign}{digits}"), radix).map_or_else(large, Literal::Int),
        )
    });
    alt((real, word, integer)).parse(text)
}

fn in_decimal(digits: &str, radix: u32) -> String {
    if radix == 10 {
        return digits.trim_start_matches('0').into();
    }
    // The lowest comes first.
    let mut decimal = Vec::<u32>::new();
    for mut carry in digits.chars().filter_map(|digit| digit.to_digit(radix)) {
        for digit in &mut decimal {
            (*digit, carry) = ((*digit * radix + carry) % 10, (*digit * radix + carry) / 10);
        }
        while carry > 0 {
            decimal.push(carry % 10);
            carry /= 10;
        }
    }
    decimal.iter().rev().map(u32::to_string).collect()
}

fn character(text: &str) -> Lexed<'_> {
    let lexeme = |string| match string {
        Lexeme::Token(Kind::Bytes(bytes)) => match bytes[..] {
            [byte] => Lexeme::Token(Kind::Byte(byte)),
            _ => Lexeme::Mistake {
                message: "a character is exactly one byte".into(),
                help: Some("a letter outside ASCII takes several, and so needs a string"),
            },
        },
        mistake => mistake,
    };
    preceded(char('#'), string).map(lexeme).parse(text)
}

fn string(text: &str) -> Lexed<'_> {
    let (mut rest, _) = char('"').parse(text)?;
    let mut bytes = Vec::new();
    let mut mistake = None;
    loop {
        let (plain, more) = rest.split_at(rest.find(['"', '\\', '\n']).unwrap_or(rest.len()));
        bytes.extend(plain.bytes());
        rest = match (more.chars().next(), consumed(escape).parse(more)) {
            (Some('"'), _) => {
                return Ok((&more[1..], mistake.unwrap_or(Lexeme::Token(Kind::Bytes(bytes)))));
            }
            (Some('\\'), Ok((after, (_, byte)))) => {
                bytes.extend(byte);
                after
            }
            (Some('\\'), Err(_)) => {
                let help = Some(
                    r#"the escapes are \a \b \t \n \v \f \r \" \\ \^A, \000 to \255, and \u0000 to \u00FF"#,
                );
                mistake = Some(Lexeme::Mistake {
                    message: "this string has an unknown escape".into(),
                    help,
                });
                &more[1..]
            }
            _ => {
                return Ok((
                    more,
                    Lexeme::unclosed_string(
                        "a string ends on its line, unless `\\` ends that line and starts the next",
                    ),
                ));
            }
        };
    }
}

/// Gives no byte for a gap.
fn escape(text: &str) -> Piece<'_, Option<u8>> {
    const LETTERS: &str = "abtnvfr";
    let letter = one_of(LETTERS).map_opt(|letter| Some(7 + LETTERS.find(letter)? as u8));
    let itself = one_of("\"\\").map(|c| c as u8);
    let control =
        preceded(char('^'), satisfy(|c| ('@'..='_').contains(&c))).map(|c| c as u8 - b'@');
    let code = |count, radix| {
        take_while_m_n(count, count, move |c: char| c.is_digit(radix))
            .map_opt(move |digits| u8::from_str_radix(digits, radix).ok())
    };
    let byte = alt((letter, itself, control, code(3, 10), preceded(char('u'), code(4, 16))));
    let gap = value(None, (take_while1(char::is_whitespace), char('\\')));
    preceded(char('\\'), alt((byte.map(Some), gap))).parse(text)
}
