//! Patterns.

use super::fixity::resolve;
use super::{Parser, after, identifier, label, listed};
use crate::syntax::*;
use nom::Parser as _;
use nom::multi::many1;
use weave_base::diagnostic::Diagnostic;
use weave_base::limits;
use weave_base::syntax::*;

impl Parser {
    pub fn pattern<'a>(&self, input: Input<'a>) -> Parsed<'a, Pattern> {
        nested(|input| {
            let (rest, (first, links)) =
                self.infixed(input, false, |input| self.juxtaposed(input))?;
            let join = |left: Pattern, name, right: Pattern| Pattern {
                span: left.span.to(right.span),
                kind: PatternKind::Infix(name, left.into(), right.into()),
            };
            self.qualified(rest, resolve(rest, first, links, join))
        })
        .parse(input)
    }

    /// A pattern with the `: type` and `as pattern` that follow it.
    fn qualified<'a>(&self, input: Input<'a>, pattern: Pattern) -> Parsed<'a, Pattern> {
        let (rest, ty) = self.annotation(input)?;
        if ty.is_some() {
            let mut pattern = Some(pattern.typed(ty));
            return nested(|input| self.qualified(input, pattern.take().expect("this runs once")))
                .parse(rest);
        }
        if !rest.sees(0, "as") {
            return Ok((rest, pattern));
        }
        self.only_in_aspectml(rest, "`as` patterns");
        if pattern.name().is_none() {
            return rest.give_up(Diagnostic::error(
                "syntax",
                "only a variable can stand before `as`",
                pattern.span,
            ));
        }
        let (rest, inner) = self.pattern(rest.advance())?;
        Ok((
            rest,
            Pattern {
                span: pattern.span.to(inner.span),
                kind: PatternKind::As(pattern.into(), inner.into()),
            },
        ))
    }

    fn juxtaposed<'a>(&self, input: Input<'a>) -> Parsed<'a, Pattern> {
        let (rest, mut atoms) = self.parameters(input)?;
        Ok((
            rest,
            if atoms.len() == 1 {
                atoms.remove(0)
            } else {
                Pattern { kind: PatternKind::Juxtaposed(atoms), span: rest.span_from(input) }
            },
        ))
    }

    /// One or more atomic patterns.
    pub fn parameters<'a>(&self, input: Input<'a>) -> Parsed<'a, Vec<Pattern>> {
        let (rest, atoms) = many1(|input| self.atomic_pattern(input)).parse(input)?;
        within_nesting(rest, atoms)
    }

    pub fn atomic_pattern<'a>(&self, input: Input<'a>) -> Parsed<'a, Pattern> {
        let pattern = |input| self.pattern(input);
        let (rest, kind) = match input.peek(0).kind {
            _ if let Some((rest, literal)) = self.literal(input) => {
                (rest, PatternKind::Literal(literal))
            }
            Kind::Fixed("_") => (input.advance(), PatternKind::Wildcard),
            Kind::Fixed("(") => match listed("(", pattern, ")").parse(input)? {
                (rest, mut inner) if inner.len() == 1 => return Ok((rest, inner.remove(0))),
                (rest, fields) => (rest, PatternKind::Record(numbered(fields), false)),
            },
            Kind::Fixed("[") => {
                let (rest, elements) = listed("[", pattern, "]").parse(input)?;
                within_nesting(rest, elements)
                    .map(|(rest, elements)| (rest, PatternKind::List(elements)))?
            }
            Kind::Fixed("{") => {
                self.only_in_aspectml(input, "records");
                let field = |input: Input<'a>| match input.sees(0, "...") && input.sees(1, "}") {
                    true => Ok((input.advance(), None)),
                    false => self.field_pattern(input).map(|(rest, field)| (rest, Some(field))),
                };
                let (rest, fields) = listed("{", field, "}").parse(input)?;
                let is_open = fields.last().is_some_and(Option::is_none);
                (rest, PatternKind::Record(fields.into_iter().flatten().collect(), is_open))
            }
            _ => expecting("a pattern", |input| self.value_name(input))
                .map(PatternKind::Name)
                .parse(input)?,
        };
        Ok((rest, Pattern { kind, span: rest.span_from(input) }))
    }

    /// `label = pattern`, or a variable that is its own label.
    fn field_pattern<'a>(&self, input: Input<'a>) -> Parsed<'a, (Label, Pattern)> {
        match (label, after("=", |input| self.pattern(input))).parse(input)? {
            (rest, (label, Some(pattern))) => Ok((rest, (label, pattern))),
            (_, (label, None)) => {
                let (rest, name) = identifier(input)?;
                self.qualified(rest, Pattern::named(name))
                    .map(|(rest, pattern)| (rest, (label, pattern)))
            }
        }
    }
}

/// Each of these patterns stands for one more level of nesting.
fn within_nesting(rest: Input<'_>, patterns: Vec<Pattern>) -> Parsed<'_, Vec<Pattern>> {
    match patterns.get(limits::NESTING) {
        Some(extra) => rest.give_up(Diagnostic::error(
            "limit",
            format!("this has more than {} patterns in a row", limits::NESTING),
            extra.span,
        )),
        None => Ok((rest, patterns)),
    }
}
