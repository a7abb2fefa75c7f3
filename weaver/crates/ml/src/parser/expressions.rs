//! Expressions.

use super::fixity::{Fixity, resolve};
use super::{Parser, declarations, identifier, label, listed, path, several, starts_declaration};
use crate::syntax::aspects::Form;
use crate::syntax::*;
use nom::Parser as _;
use nom::branch::alt;
use nom::combinator::cut;
use nom::sequence::{delimited, preceded, separated_pair};
use weave_base::syntax::*;

/// An operand, and then each operator with the operand after it.
type Infixed<T> = (T, Vec<((Name, Fixity), T)>);

impl Parser {
    pub fn expression<'a>(&self, input: Input<'a>) -> Parsed<'a, Expr> {
        nested(|input| {
            let (rest, body) = self.installations(input, |input| self.disjunction(input))?;
            if !rest.sees(0, "handle") {
                return Ok((rest, body));
            }
            self.only_in_aspectml(rest, "`handle`");
            let (rest, rules) = self.rules(rest.advance())?;
            Ok((
                rest,
                Expr { kind: ExprKind::Handle(body.into(), rules), span: rest.span_from(input) },
            ))
        })
        .parse(input)
    }

    fn disjunction<'a>(&self, input: Input<'a>) -> Parsed<'a, Expr> {
        let conjunction =
            |input| connected(input, "andalso", |input| self.annotated(input), ExprKind::AndAlso);
        connected(input, "orelse", conjunction, ExprKind::OrElse)
    }

    fn annotated<'a>(&self, input: Input<'a>) -> Parsed<'a, Expr> {
        if let (rest, Some(kind)) = self.open_form(input)? {
            return Ok((rest, Expr { kind, span: rest.span_from(input) }));
        }
        let operations = |input| {
            let (rest, (first, links)) =
                self.infixed(input, true, |input| self.application(input))?;
            Ok((rest, resolve(rest, first, links, infix_application)))
        };
        let sign = |input: Input<'a>| match input.sees(0, ":") || self.sees_sign(input, "<-") {
            true => Ok((input.advance(), input.sees(0, ":"))),
            false => input.expected("an operator"),
        };
        let annotate = |expr: Expr, (is_annotation, ty): (bool, Type)| match is_annotation {
            true => expr.typed(Some(ty)),
            false => Expr {
                span: expr.span.to(ty.span),
                kind: ExprKind::Aspect(Form::Narrow(expr, ty).into()),
            },
        };
        chain(operations, (sign, cut(|input| self.ty(input))), annotate).parse(input)
    }

    /// A form that extends as far right as it can, if one starts here.
    fn open_form<'a>(&self, input: Input<'a>) -> Parsed<'a, Option<ExprKind>> {
        let expression = |input| self.expression(input).map(|(rest, expr)| (rest, Box::new(expr)));
        let rules = |input| self.rules(input);
        let (rest, kind) = match (&input.peek(0).kind, input.advance()) {
            (Kind::Fixed("fn"), rest) => rules.map(ExprKind::Fn).parse(rest)?,
            (Kind::Fixed("case"), rest) => (expression, token("of"), rules)
                .map(|(subject, _, rules)| ExprKind::Case(subject, rules))
                .parse(rest)?,
            (Kind::Fixed("if"), rest) => {
                (expression, token("then"), expression, token("else"), expression)
                    .map(|(condition, _, then, _, otherwise)| {
                        ExprKind::If(condition, then, otherwise)
                    })
                    .parse(rest)?
            }
            (Kind::Fixed("while"), rest) => (expression, token("do"), expression)
                .map(|(condition, _, body)| ExprKind::While(condition, body))
                .parse(rest)?,
            (Kind::Fixed("raise"), rest) => {
                self.only_in_aspectml(input, "`raise`");
                expression.map(ExprKind::Raise).parse(rest)?
            }
            (Kind::Fixed("let"), rest) if rest.peek(0).kind == Kind::Name => {
                let binding = separated_pair(identifier.map(Pattern::named), token("="), |input| {
                    self.expression(input)
                });
                let (rest, ((binding, type_variables), body)) = {
                    let (rest, noted) = self.noting_type_variables(rest, binding)?;
                    preceded(token("in"), |input| self.open_sequence(input))
                        .parse(rest)
                        .map(|(rest, body)| (rest, (noted, body)))?
                };
                let values = Values { type_variables, plain: vec![binding], recursive: Vec::new() };
                (rest, ExprKind::Let(vec![Declaration::Values(values)], body.into()))
            }
            _ => {
                return self
                    .aspect_form(input)
                    .map(|(rest, form)| (rest, form.map(|form| ExprKind::Aspect(form.into()))));
            }
        };
        Ok((rest, Some(kind)))
    }

    /// `a; b; ...` with no bracket to end it.
    pub fn open_sequence<'a>(&self, input: Input<'a>) -> Parsed<'a, Expr> {
        let ends = |next: Input<'_>| {
            starts_declaration(next)
                || ["in", "end", ";"].iter().any(|word| next.sees(0, word))
                || next.peek(0).kind == Kind::End
                || self.looks_like_boundary(next) && !self.is_claimed(next.peek(0).text)
        };
        let (mut rest, first) = self.expression(input)?;
        let mut steps = vec![first];
        while rest.sees(0, ";") && !ends(rest.advance()) {
            let (after, step) = self.expression(rest.advance())?;
            steps.push(step);
            rest = after;
        }
        Ok((rest, sequence(steps)))
    }

    fn rules<'a>(&self, input: Input<'a>) -> Parsed<'a, Vec<Rule>> {
        several(
            "|",
            separated_pair(
                |input| self.pattern(input),
                token("=>"),
                |input| self.expression(input),
            ),
        )
        .parse(input)
    }

    pub fn infixed<'a, T>(
        &self,
        input: Input<'a>,
        takes_equals: bool,
        operand: impl Fn(Input<'a>) -> Parsed<'a, T> + Copy,
    ) -> Parsed<'a, Infixed<T>> {
        let operator = |input: Input<'a>| {
            let next = input.peek(0);
            match self.fixity(input).filter(|_| takes_equals || next.kind == Kind::Name) {
                Some(fixity) => Ok((
                    input.advance(),
                    (Name { text: next.text.to_owned(), span: next.span }, fixity),
                )),
                None => Err(nom::Err::Error(Stuck)),
            }
        };
        let link = |(first, mut links): Infixed<T>, link| {
            links.push(link);
            (first, links)
        };
        chain(operand.map(|first| (first, Vec::new())), (operator, cut(operand)), link).parse(input)
    }

    /// The fixity of the next token, if it is infix.
    pub fn fixity(&self, input: Input<'_>) -> Option<Fixity> {
        let next = input.peek(0);
        matches!(next.kind, Kind::Name | Kind::Fixed("="))
            .then(|| self.fixities.borrow().of(next.text))
            .flatten()
    }

    /// A name that is not infix, or has `op` before it.
    pub fn value_name<'a>(&self, input: Input<'a>) -> Parsed<'a, Name> {
        if input.sees(0, "op") {
            self.only_in_aspectml(input, "`op`");
            self.claim(input.peek(1).text);
            return alt((path, token("=").map(|span| Name { text: "=".into(), span })))
                .parse(input.advance());
        }
        if self.fixity(input).is_some() {
            return input.expected("a name");
        }
        self.reject_fused_pair(input)?;
        self.pair_name(input)
            .map_or_else(|| path(input).inspect(|(_, name)| self.claim(&name.text)), Ok)
    }

    fn application<'a>(&self, input: Input<'a>) -> Parsed<'a, Expr> {
        let argument = |input: Input<'a>| match self.starts_atom(input) {
            true => cut(spanned(|input| self.atom(input))).parse(input),
            false => Err(nom::Err::Error(Stuck)),
        };
        let start = input.peek(0).span;
        let apply = |function: Expr, (argument, end): (Expr, _)| Expr {
            span: start.to(end),
            kind: ExprKind::Apply(function.into(), argument.into()),
        };
        chain(|input| self.atom(input), argument, apply).parse(input)
    }

    pub fn starts_atom(&self, input: Input<'_>) -> bool {
        match input.peek(0).kind {
            Kind::Name => self.fixity(input).is_none() && !self.ends_operand(input),
            Kind::Fixed(fixed) => ["(", "[", "{", "#", "op", "let"].contains(&fixed),
            Kind::End => false,
            // At the start of a line, the layout decides whether this spoils what is before it.
            Kind::Invalid => !input.peek(0).starts_line,
            _ => true,
        }
    }

    fn atom<'a>(&self, input: Input<'a>) -> Parsed<'a, Expr> {
        if self.context.awaits_to.get() {
            return self.awaiting_to(false, input, |input| self.atom(input));
        }
        let expression = |input| self.expression(input);
        let (rest, kind) = match input.peek(0).kind {
            _ if let Some((rest, literal)) = self.literal(input) => {
                (rest, ExprKind::Literal(literal))
            }
            Kind::Fixed("(") if input.sees(1, ")") => {
                (input.advance().advance(), ExprKind::Record(Vec::new()))
            }
            Kind::Fixed("(") => {
                let (rest, first) = expression(input.advance())?;
                let is_tuple = rest.sees(0, ",");
                let others = nom::multi::many0(preceded(
                    token(if is_tuple { "," } else { ";" }),
                    cut(expression),
                ));
                let (rest, (mut parts, _)) = (others, token(")")).parse(rest)?;
                parts.insert(0, first);
                match is_tuple {
                    true => (rest, ExprKind::Record(numbered(parts))),
                    false => return Ok((rest, sequence(parts))),
                }
            }
            Kind::Fixed("[") => listed("[", expression, "]").map(ExprKind::List).parse(input)?,
            Kind::Fixed("{") => {
                self.only_in_aspectml(input, "records");
                listed("{", separated_pair(label, token("="), expression), "}")
                    .map(ExprKind::Record)
                    .parse(input)?
            }
            Kind::Fixed("#") => {
                if input.peek(1).kind == Kind::Name {
                    self.only_in_aspectml(input, "records");
                }
                label.map(ExprKind::Select).parse(input.advance())?
            }
            Kind::Fixed("let") => {
                let body = delimited(
                    token("in"),
                    |input| self.open_sequence(input),
                    (nom::combinator::opt(token(";")), token("end")),
                );
                let parts = (declarations(|input| self.inner_declaration(input), "in"), body);
                let (rest, (declarations, body)) =
                    self.with_own_fixities(input.advance(), parts)?;
                (rest, ExprKind::Let(declarations, body.into()))
            }
            _ => expecting("an expression", |input| self.value_name(input))
                .map(ExprKind::Name)
                .parse(input)?,
        };
        Ok((rest, Expr { kind, span: rest.span_from(input) }))
    }

    pub fn with_own_fixities<'a, T>(
        &self,
        input: Input<'a>,
        mut parser: impl Grammar<'a, T>,
    ) -> Parsed<'a, T> {
        self.fixities.borrow_mut().open();
        let parsed = parser.parse(input);
        self.fixities.borrow_mut().close();
        parsed
    }
}

/// `a word b word ...`.
fn connected<'a>(
    input: Input<'a>,
    word: &'static str,
    operand: impl Fn(Input<'a>) -> Parsed<'a, Expr> + Copy,
    join: fn(Box<Expr>, Box<Expr>) -> ExprKind,
) -> Parsed<'a, Expr> {
    let link = |input: Input<'a>| match input.sees(0, word) {
        true => cut(operand).parse(input.advance()),
        false => Err(nom::Err::Error(Stuck)),
    };
    let fold = |left: Expr, right: Expr| Expr {
        span: left.span.to(right.span),
        kind: join(left.into(), right.into()),
    };
    chain(operand, link, fold).parse(input)
}

fn infix_application(left: Expr, name: Name, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    let function = Expr { span: name.span, kind: ExprKind::Name(name) };
    let operands = Expr { kind: ExprKind::Record(numbered([left, right])), span };
    Expr { kind: ExprKind::Apply(function.into(), operands.into()), span }
}

fn sequence(mut steps: Vec<Expr>) -> Expr {
    match &steps[..] {
        [first, .., last] => {
            Expr { span: first.span.to(last.span), kind: ExprKind::Sequence(steps) }
        }
        _ => steps.remove(0),
    }
}
