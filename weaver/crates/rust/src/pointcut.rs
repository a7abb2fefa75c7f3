//! Pointcuts over Rust functions and calls, and their grammar.

use super::aspects::{CallId, FlowId};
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

/// The words that no pointcut can be named. `call` and `within` always have a bracket after them, and so
/// can be names too.
pub const BUILT_IN: [&str; 6] = ["execution", "attribute", "public", "async", "cflow", "advice"];

const LEXICON: Lexicon = Lexicon {
    reserved: &[],
    unreserved: &BUILT_IN,
    contextual: &[],
    symbols: &["&&", "||", "!", "(", ")", ","],
    ignores_case: false,
    block: ("(", ")"),
    layout: None,
    special,
    foreign: |_| None,
};

#[derive(Clone)]
pub struct Pointcut {
    pub kind: PointcutKind,
    pub span: Span,
}

#[derive(Clone)]
pub enum PointcutKind {
    Execution(Pattern),
    /// The pattern is numbered once the names are gone.
    Call(Pattern, CallId),
    Within(Pattern),
    Attribute(String),
    Public,
    Async,
    /// The control flow of the functions that a pointcut matches, or with none that of advice.
    /// The flow is numbered once the names are gone.
    Flow(Option<Box<Pointcut>>, FlowId),
    /// Gone once all the aspects have been read.
    Named(String),
    Not(Box<Pointcut>),
    Join(Connective, Vec<Pointcut>),
}

impl Pointcut {
    /// Reads the pointcut in brackets at `span` of a file's `text`.
    pub fn parse(text: &str, span: Span, diagnostics: &mut Vec<Diagnostic>) -> Option<Pointcut> {
        fn in_brackets(input: Input<'_>) -> Parsed<'_, Pointcut> {
            parenthesized(terminated(any, opt(token(",")))).parse(input)
        }
        parse_file(span.file(), &alone(text, span), &LEXICON, in_brackets, diagnostics)
    }

    /// Reads the pointcut that is all of `span`, with no brackets around it.
    pub fn parse_bare(text: &str, span: Span, errors: &mut Vec<Diagnostic>) -> Option<Pointcut> {
        parse_file(span.file(), &alone(text, span), &LEXICON, any, errors)
    }

    /// The parts with a pattern that it wants something to fit, which those under a `!` are not.
    pub fn wanted(&self) -> Vec<(&Pattern, &Pointcut)> {
        match &self.kind {
            PointcutKind::Execution(pattern)
            | PointcutKind::Within(pattern)
            | PointcutKind::Call(pattern, _) => vec![(pattern, self)],
            PointcutKind::Flow(Some(inner), _) => inner.wanted(),
            PointcutKind::Join(_, parts) => parts.iter().flat_map(Pointcut::wanted).collect(),
            _ => Vec::new(),
        }
    }

    /// The first part of this kind, also inside a `cflow`.
    pub fn find(&self, is_wanted: impl Fn(&PointcutKind) -> bool) -> Option<&Pointcut> {
        let mut found = None;
        self.walk(&mut |part| found = found.or(is_wanted(&part.kind).then_some(part)));
        found
    }

    pub fn first_call(&self) -> Option<&Pointcut> {
        self.find(|kind| matches!(kind, PointcutKind::Call(..)))
    }

    /// Whether it has a `call` outside any `cflow`. If not, it matches no call.
    pub fn is_about_calls(&self) -> bool {
        match &self.kind {
            PointcutKind::Call(..) => true,
            PointcutKind::Not(inner) => inner.is_about_calls(),
            PointcutKind::Join(_, parts) => parts.iter().any(Pointcut::is_about_calls),
            _ => false,
        }
    }

    /// Whether it can have this value at a call that fits none of its patterns.
    pub fn at_other_calls_can_be(&self, value: bool) -> bool {
        match &self.kind {
            PointcutKind::Execution(_) | PointcutKind::Call(..) => !value,
            PointcutKind::Not(inner) => inner.at_other_calls_can_be(!value),
            PointcutKind::Join(connective, parts) if value == (*connective == Connective::Or) => {
                parts.iter().any(|part| part.at_other_calls_can_be(value))
            }
            PointcutKind::Join(_, parts) => {
                parts.iter().all(|part| part.at_other_calls_can_be(value))
            }
            _ => true,
        }
    }

    /// The patterns that it holds against functions of the woven crates.
    pub fn patterns(&self) -> Vec<&Pattern> {
        let mut patterns = Vec::new();
        self.walk(&mut |part| {
            if let PointcutKind::Execution(pattern) | PointcutKind::Within(pattern) = &part.kind {
                patterns.push(pattern)
            }
        });
        patterns
    }

    /// Visits what is inside it before itself.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Pointcut)) {
        match &self.kind {
            PointcutKind::Flow(Some(inner), _) | PointcutKind::Not(inner) => inner.walk(visit),
            PointcutKind::Join(_, parts) => parts.iter().for_each(|part| part.walk(visit)),
            _ => {}
        }
        visit(self)
    }

    /// Changes what is inside it before itself.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Pointcut)) {
        match &mut self.kind {
            PointcutKind::Flow(Some(inner), _) | PointcutKind::Not(inner) => inner.rewrite(change),
            PointcutKind::Join(_, parts) => parts.iter_mut().for_each(|part| part.rewrite(change)),
            _ => {}
        }
        change(self)
    }
}

/// A part of a text, at its old offset.
fn alone(text: &str, span: Span) -> String {
    " ".repeat(span.range().start) + &text[span.range()]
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
        preceded(operator("call"), parenthesized(pattern))
            .map(|pattern| PointcutKind::Call(pattern, CallId::new(0))),
        preceded(operator("within"), parenthesized(pattern)).map(PointcutKind::Within),
        preceded(word("attribute"), parenthesized(string))
            .map(|text| PointcutKind::Attribute(text.replace("\\\"", "\""))),
        word("public").map(|_| PointcutKind::Public),
        word("async").map(|_| PointcutKind::Async),
        preceded(word("cflow"), parenthesized(flow))
            .map(|entry| PointcutKind::Flow(entry, FlowId::new(0))),
        preceded(token("!"), nested(primary)).map(|inner| PointcutKind::Not(inner.into())),
        named,
    ));
    alt((spanned(kind).map(|(kind, span)| Pointcut { kind, span }), parenthesized(any)))
        .parse(input)
}

/// A word that is a name unless a bracket follows it.
fn operator<'a>(text: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, Span> {
    move |input| {
        let parsed = word(text)(input)?;
        if input.sees(1, "(") { Ok(parsed) } else { input.expected("a name") }
    }
}

/// With a bracket after it, a name is rather a misspelling of `execution` or the like.
fn named(input: Input<'_>) -> Parsed<'_, PointcutKind> {
    let (rest, own) = name(input)?;
    match rest.sees(0, "(") || BUILT_IN.contains(&&*own.text) {
        true => input.expected("a name"),
        false => Ok((rest, PointcutKind::Named(own.text))),
    }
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
