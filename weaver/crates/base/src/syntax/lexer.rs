//! The part of lexing that all languages share: names, integers, symbols and stray characters.

use super::Input;
use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_until, take_while, take_while1};
use nom::character::complete::{digit1, one_of, satisfy};
use nom::combinator::{opt, recognize, rest};
use nom::{IResult, Parser};

/// The single quotes of a word processor, and its double ones.
const QUOTES: [&str; 2] = ["‘’‚", "“”„«»"];

/// The words and signs of one language.
pub struct Lexicon {
    pub reserved: &'static [&'static [&'static str]],
    /// Keywords that can also be names. They matter here only for suggestions.
    pub unreserved: &'static [&'static str],
    /// Words that are keywords in a few places. An editor colours them where they name nothing.
    pub contextual: &'static [&'static str],
    /// A symbol comes before any other that it starts with.
    pub symbols: &'static [&'static str],
    pub ignores_case: bool,
    /// The tokens that open and close a block.
    pub block: (&'static str, &'static str),
    /// What opens and closes the blocks that are indented, if not those two.
    pub layout: Option<(Opens, &'static str)>,
    /// Comments, strings and whatever else is the language's own. It is tried first.
    pub special: fn(&str) -> Lexed<'_>,
    /// A better message for a parser that is stuck here, if the text is a habit from a neighbouring
    /// language. It is asked only after a failure, so it reserves nothing.
    pub foreign: fn(Input<'_>) -> Option<Diagnostic>,
}

/// Whether the first of some tokens opens a block.
pub type Opens = fn(&[Token<'_>]) -> bool;

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Name,
    /// A reserved word or a symbol.
    Fixed(&'static str),
    Integer(i64),
    /// Any other number, which the parser reads from its text.
    Number,
    Text(String),
    Bytes(Vec<u8>),
    Byte(u8),
    /// Something that the lexer has reported already.
    Invalid,
    End,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
    /// Whether it is the first on its line.
    pub starts_line: bool,
    /// The bytes before it on its line.
    pub column: usize,
}

pub enum Lexeme {
    Blank,
    Token(Kind),
    Mistake { message: String, help: Option<&'static str> },
}

pub type Lexed<'a> = IResult<&'a str, Lexeme, ()>;

impl Lexeme {
    pub fn mistake(message: impl Into<String>) -> Self {
        Lexeme::Mistake { message: message.into(), help: None }
    }

    pub fn unclosed_string(help: &'static str) -> Self {
        Lexeme::Mistake { message: "this string is not closed".into(), help: Some(help) }
    }
}

impl Lexicon {
    pub fn reserved_words(&self) -> impl Iterator<Item = &'static str> + Clone {
        self.reserved.iter().copied().flatten().copied()
    }

    pub fn spells(&self, text: &str, word: &str) -> bool {
        if self.ignores_case { text.eq_ignore_ascii_case(word) } else { text == word }
    }
}

/// The tokens of a file, of which the last is [`Kind::End`], and the mistakes among them.
pub(super) fn tokenize<'a>(
    file: usize,
    text: &'a str,
    lexicon: &Lexicon,
) -> (Vec<Token<'a>>, Vec<Diagnostic>) {
    let mut tokens = Vec::<Token>::new();
    let mut errors = Vec::new();
    let (mut start, mut line_start, mut starts_line) = (0, 0, true);
    for (text, lexeme) in lexemes(text, lexicon) {
        let span = Span::new(file, start..start + text.len());
        let column = start - line_start;
        line_start =
            text.bytes().rposition(|byte| byte == b'\n').map_or(line_start, |end| start + end + 1);
        start += text.len();
        match lexeme {
            Lexeme::Blank => {
                starts_line |= text.contains('\n');
                continue;
            }
            Lexeme::Token(kind) => tokens.push(Token { kind, text, span, starts_line, column }),
            Lexeme::Mistake { message, help } => {
                if tokens.last().is_none_or(|last| last.kind != Kind::Invalid) {
                    let first_line = text.find('\n').unwrap_or(text.len());
                    let shown =
                        Span::new(file, span.range().start..span.range().start + first_line);
                    let error = Diagnostic::error("invalid-token", message, shown);
                    let error = help.into_iter().fold(error, Diagnostic::help);
                    let fix = |error: Diagnostic, plain| error.fix(span, plain);
                    errors.push(retyped(text, lexicon).into_iter().fold(error, fix));
                }
                tokens.push(Token { kind: Kind::Invalid, text, span, starts_line, column });
            }
        }
        starts_line = false;
    }
    let span = tokens.last().map_or(Span::new(file, 0..0), |last| last.span.after());
    tokens.push(Token { kind: Kind::End, text: "", span, starts_line: true, column: 0 });
    (tokens, errors)
}

/// Each token, comment and run of white space, in order.
pub fn lexemes<'a>(
    mut text: &'a str,
    lexicon: &Lexicon,
) -> impl Iterator<Item = (&'a str, Lexeme)> {
    std::iter::from_fn(move || {
        let (remaining, lexeme) = lexeme(text, lexicon).ok()?;
        let spelling = &text[..text.len() - remaining.len()];
        text = remaining;
        Some((spelling, lexeme))
    })
}

/// Fails only at the end of the text.
fn lexeme<'a>(text: &'a str, lexicon: &Lexicon) -> Lexed<'a> {
    let blank = take_while1(char::is_whitespace).map(|_| Lexeme::Blank);
    let word = name.map(|word| {
        let reserved = lexicon.reserved_words().find(|reserved| lexicon.spells(word, reserved));
        Lexeme::Token(reserved.map_or(Kind::Name, Kind::Fixed))
    });
    let symbol = |text: &'a str| {
        let symbol = lexicon
            .symbols
            .iter()
            .find(|&&symbol| symbol.bytes().eq(text.bytes().take(symbol.len())));
        let symbol = symbol.ok_or(nom::Err::Error(()))?;
        Ok((&text[symbol.len()..], Lexeme::Token(Kind::Fixed(symbol))))
    };
    alt((blank, lexicon.special, word, integer, symbol, typographic_string, stray)).parse(text)
}

pub fn name(text: &str) -> IResult<&str, &str, ()> {
    let first = satisfy(|c| c.is_alphabetic() || c == '_');
    let others = take_while(|c: char| c.is_alphabetic() || unicode_ident::is_xid_continue(c));
    recognize((first, others)).parse(text)
}

fn integer(text: &str) -> Lexed<'_> {
    let lexeme = |digits: &str| match digits.parse() {
        Ok(value) => Lexeme::Token(Kind::Integer(value)),
        Err(_) => Lexeme::Mistake {
            message: "this integer does not fit in 64 bits".into(),
            help: Some("the largest integer is 9223372036854775807"),
        },
    };
    digit1.map(lexeme).parse(text)
}

pub fn line_comment(text: &str) -> Lexed<'_> {
    (tag("//"), take_till(|c| c == '\n')).map(|_| Lexeme::Blank).parse(text)
}

/// A comment that does not nest.
pub fn block_comment(open: &'static str, close: &'static str) -> impl Fn(&str) -> Lexed<'_> {
    move |text| {
        let closed = (take_until(close), tag(close)).map(|_| Lexeme::Blank);
        let unclosed =
            rest.map(|_| Lexeme::mistake(format!("this comment has no closing `{close}`")));
        (tag(open), alt((closed, unclosed))).map(|(_, lexeme)| lexeme).parse(text)
    }
}

/// A string in the quotes of a word processor is one mistake, not two.
fn typographic_string(text: &str) -> Lexed<'_> {
    let quoted = |quotes: &'static str| {
        let body = take_till(move |c| c == '\n' || quotes.contains(c));
        (one_of(quotes), opt((body, one_of(quotes))))
    };
    let lexeme = |(quote, _)| Lexeme::Mistake {
        message: format!("`{quote}` is a typographic quote"),
        help: Some("retype it as a plain quote"),
    };
    alt(QUOTES.map(quoted)).map(lexeme).parse(text)
}

/// The token that `mistake` is, as a plain dash or between the language's own quotes.
fn retyped(mistake: &str, lexicon: &Lexicon) -> Option<String> {
    if mistake.chars().all(is_dash) {
        return Some("-".into());
    }
    let is_quote = |c| matches!(c, '"' | '\'') || QUOTES.iter().any(|own| own.contains(c));
    let body = mistake.strip_prefix(is_quote)?.strip_suffix(is_quote)?;
    let is_a_string = |text: &String| {
        matches!(lexeme(text, lexicon), Ok(("", Lexeme::Token(Kind::Text(_) | Kind::Bytes(_)))))
    };
    ['"', '\''].map(|quote| format!("{quote}{body}{quote}")).into_iter().find(is_a_string)
}

fn is_dash(c: char) -> bool {
    matches!(c, '‐'..='―' | '−')
}

fn stray(text: &str) -> Lexed<'_> {
    let lexeme = |c: char| {
        let help = match c {
            _ if is_dash(c) => Some("this is a typographic dash: retype it as `-`"),
            '}' => Some("a `{` starts a comment here, which the first `}` ends"),
            '\0' => Some("UTF-16 needs a byte-order mark; or save the file as UTF-8"),
            _ => None,
        };
        let message = match c {
            '!'..='~' => format!("unexpected character `{c}`"),
            _ => format!("unexpected character `{}` (U+{:04X})", c.escape_debug(), u32::from(c)),
        };
        Lexeme::Mistake { message, help }
    };
    satisfy(|_| true).map(lexeme).parse(text)
}

/// Each name in a part of a file that starts with a token.
pub fn names_in<'a>(
    sources: &'a Sources,
    part: Span,
    lexicon: &Lexicon,
) -> impl Iterator<Item = (&'a str, Span)> {
    let mut end = part.range().start;
    lexemes(&sources.files()[part.file()].code()[part.range()], lexicon).filter_map(
        move |(text, lexeme)| {
            end += text.len();
            matches!(lexeme, Lexeme::Token(Kind::Name))
                .then(|| (text, Span::new(part.file(), end - text.len()..end)))
        },
    )
}

/// Each name in the files of a program, wherever it stands.
pub fn names<'a>(
    sources: &'a Sources,
    lexicon: &'a Lexicon,
) -> impl Iterator<Item = (&'a str, Span)> {
    let files = sources.files().iter().enumerate();
    files.flat_map(|(index, file)| {
        names_in(sources, Span::new(index, 0..file.code().len()), lexicon)
    })
}
