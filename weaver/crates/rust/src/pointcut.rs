//! Pointcuts over Rust functions, and their grammar.

use super::pattern::Pattern;
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{is_not, tag};
use nom::character::complete::char;
use nom::combinator::{opt, recognize};
use nom::multi::many0_count;
use nom::sequence::{preceded, terminated};
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_base::syntax::lexer::{Lexed, Lexeme, block_comment, line_comment};
use weave_base::syntax::*;
use weave_plan::Connective;

const LEXICON: Lexicon = Lexicon {
    reserved: &[],
    unreserved: &["execution", "attribute", "public", "async", "cflow", "advice"],
    symbols: &["&&", "||", "!", "(", ")", ","],
    ignores_case: false,
    block: ("(", ")"),
    special,
};

#[derive(Clone)]
pub struct Pointcut {
    pub kind: PointcutKind,
    pub span: Span,
}

#[derive(Clone)]
pub enum PointcutKind {
    Execution(Pattern),
    Attribute(String),
    Public,
    Async,
    /// The control flow of the functions that a pointcut matches, or with none that of advice.
    Flow(Option<Box<Pointcut>>),
    Not(Box<Pointcut>),
    Join(Connective, Vec<Pointcut>),
}

impl Pointcut {
    /// Reads the pointcut in brackets at `span` of a file's `text`.
    pub fn parse(text: &str, span: Span, diagnostics: &mut Vec<Diagnostic>) -> Option<Pointcut> {
        let alone = " ".repeat(span.range().start) + &text[span.range()];
        parse_file(
            span.file(),
            &alone,
            &LEXICON,
            |input| parenthesized(terminated(any, opt(token(",")))).parse(input),
            diagnostics,
        )
    }

    /// The patterns that it wants some function to fit, which those under a `!` are not.
    pub fn wanted(&self) -> Vec<(&Pattern, Span)> {
        match &self.kind {
            PointcutKind::Execution(pattern) => vec![(pattern, self.span)],
            PointcutKind::Flow(Some(inner)) => inner.wanted(),
            PointcutKind::Join(_, parts) => parts.iter().flat_map(Pointcut::wanted).collect(),
            _ => Vec::new(),
        }
    }

    /// Visits what is inside it before itself.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Pointcut)) {
        match &self.kind {
            PointcutKind::Flow(Some(inner)) | PointcutKind::Not(inner) => inner.walk(visit),
            PointcutKind::Join(_, parts) => parts.iter().for_each(|part| part.walk(visit)),
            _ => {}
        }
        visit(self)
    }
}

fn special(text: &str) -> Lexed<'_> {
    let inside = recognize(many0_count(alt((is_not("\"\\"), tag("\\\""), tag("\\")))));
    let string = (char('"'), inside, char('"'))
        .map(|(_, text, _): (_, &str, _)| Lexeme::Token(Kind::Text(text.into())));
    alt((line_comment, block_comment("/*", "*/"), string)).parse(text)
}

fn any(input: Input<'_>) -> Parsed<'_, Pointcut> {
    let all = joined("&&", primary, |parts, span| Pointcut {
        kind: PointcutKind::Join(Connective::And, parts),
        span,
    });
    joined("||", all, |parts, span| Pointcut {
        kind: PointcutKind::Join(Connective::Or, parts),
        span,
    })
    .parse(input)
}

fn primary(input: Input<'_>) -> Parsed<'_, Pointcut> {
    let flow = alt((word("advice").map(|_| None), any.map(|inner| Some(inner.into()))));
    let kind = alt((
        preceded(word("execution"), parenthesized(pattern)).map(PointcutKind::Execution),
        preceded(word("attribute"), parenthesized(string))
            .map(|text| PointcutKind::Attribute(text.replace("\\\"", "\""))),
        word("public").map(|_| PointcutKind::Public),
        word("async").map(|_| PointcutKind::Async),
        preceded(word("cflow"), parenthesized(flow)).map(PointcutKind::Flow),
        preceded(token("!"), nested(primary)).map(|inner| PointcutKind::Not(inner.into())),
    ));
    alt((spanned(kind).map(|(kind, span)| Pointcut { kind, span }), parenthesized(any)))
        .parse(input)
}

fn pattern(input: Input<'_>) -> Parsed<'_, Pattern> {
    let (rest, (text, span)) = spanned(string).parse(input)?;
    Pattern::parse(&text).map(|pattern| (rest, pattern)).or_else(|offset| {
        let range = span.range();
        let place = Span::new(span.file(), range.start + 1 + offset..range.end);
        input.give_up(Diagnostic::error("syntax", "this is not a pattern of paths", place).help(
            "write a path such as `crate::bank::*::with*`, in which `**` is any number of whole \
             segments, or `<Type as Trait>::method`; leave out generic arguments and parameters",
        ))
    })
}
