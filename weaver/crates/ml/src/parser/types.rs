//! Types.

use super::{Parser, after, identifier, is_word, label, listed, path, several};
use crate::Dialect;
use crate::lexer::is_sign;
use crate::syntax::*;
use nom::Parser as _;
use nom::sequence::{preceded, separated_pair};
use weave_base::syntax::*;

impl Parser {
    pub fn ty<'a>(&self, input: Input<'a>) -> Parsed<'a, Type> {
        let (rest, (from, to)) =
            nested((|input| self.product(input), after("->", |input| self.ty(input))))
                .parse(input)?;
        let Some(to) = to else { return Ok((rest, from)) };
        Ok((
            rest,
            Type { kind: TypeKind::Arrow(from.into(), to.into()), span: rest.span_from(input) },
        ))
    }

    /// `: type`, if that follows.
    pub fn annotation<'a>(&self, input: Input<'a>) -> Parsed<'a, Option<Type>> {
        after(":", |input| self.ty(input)).parse(input)
    }

    fn product<'a>(&self, input: Input<'a>) -> Parsed<'a, Type> {
        let (mut rest, first) = self.applied(input)?;
        let mut fields = vec![first];
        while rest.spells(0, "*") {
            let (after, field) = self.applied(rest.advance())?;
            fields.push(field);
            rest = after;
        }
        if fields.len() == 1 {
            return Ok((rest, fields.remove(0)));
        }
        Ok((rest, Type { kind: TypeKind::Record(numbered(fields)), span: rest.span_from(input) }))
    }

    fn applied<'a>(&self, input: Input<'a>) -> Parsed<'a, Type> {
        let constructor = |input: Input<'a>| match self.names_type(input)
            && !self.ends_operand(input)
            && !(self.is_in_signature.get() && input.sees(1, ":"))
        {
            true => path(input),
            false => Err(nom::Err::Error(Stuck)),
        };
        let apply = |argument: Type, name: Name| Type {
            span: argument.span.to(name.span),
            kind: TypeKind::Named(Some(argument.into()), name),
        };
        chain(expecting("a type", |input| self.atomic_type(input)), constructor, apply).parse(input)
    }

    fn names_type(&self, input: Input<'_>) -> bool {
        is_word(input, 0) || self.symbolic_types.borrow().contains(input.peek(0).text)
    }

    fn atomic_type<'a>(&self, input: Input<'a>) -> Parsed<'a, Type> {
        let ty = |input| self.ty(input);
        let (rest, kind) = match input.peek(0).kind {
            Kind::Name if self.names_type(input) => {
                path.map(|name| TypeKind::Named(None, name)).parse(input)?
            }
            Kind::Fixed("(") => {
                let (rest, mut types) = parenthesized(several(",", ty)).parse(input)?;
                match types.len() {
                    // Brackets keep `((a, b)) t` from being `(a, b) t`.
                    1 if let TypeKind::Bracketed(fields) = &mut types[0].kind => {
                        (rest, TypeKind::Record(numbered(fields.drain(..))))
                    }
                    1 => return Ok((rest, types.remove(0))),
                    _ => (rest, TypeKind::Bracketed(types)),
                }
            }
            Kind::Fixed("{") if input.sees(1, "{") => {
                self.only_in_aspectml(input, "control-flow pairs");
                self.pair_type(input.advance())
                    .map(|(rest, pair)| (rest, TypeKind::Pair(pair.into())))?
            }
            Kind::Fixed("{") => {
                self.only_in_aspectml(input, "records");
                listed("{", separated_pair(label, token(":"), ty), "}")
                    .map(TypeKind::Record)
                    .parse(input)?
            }
            Kind::Fixed("sig") if self.dialect == Dialect::TinyAspect => {
                self.specs(input).map(|(rest, specs)| (rest, TypeKind::Signature(specs)))?
            }
            _ => {
                let (rest, name) = self.type_variable(input)?;
                if let Some(written) = self.type_variables.borrow_mut().last_mut() {
                    written.push(name.clone());
                }
                (rest, TypeKind::Variable(name.text))
            }
        };
        Ok((rest, Type { kind, span: rest.span_from(input) }))
    }

    fn type_variable<'a>(&self, input: Input<'a>) -> Parsed<'a, Name> {
        if !is_type_variable(input, 0) {
            return input.expected("a type variable");
        }
        self.only_in_aspectml(input, "type variables");
        name(input)
    }

    /// `'a` or `('a, 'b)`, if that follows.
    pub fn type_parameters<'a>(&self, input: Input<'a>) -> Parsed<'a, Vec<Name>> {
        let variable = |input| self.type_variable(input);
        match (is_type_variable(input, 0), input.sees(0, "(") && is_type_variable(input, 1)) {
            (true, _) => variable.map(|name| vec![name]).parse(input),
            (_, true) => listed("(", variable, ")").parse(input),
            _ => Ok((input, Vec::new())),
        }
    }

    pub fn type_head<'a>(&self, input: Input<'a>) -> Parsed<'a, TypeHead> {
        (|input| self.type_parameters(input), identifier)
            .map(|(parameters, name)| TypeHead { parameters, name })
            .parse(input)
            .inspect(|(_, TypeHead { name, .. })| {
                let is_symbolic = name.text.starts_with(is_sign) && name.text != "*";
                self.symbolic_types.borrow_mut().extend(is_symbolic.then(|| name.text.clone()));
            })
    }

    /// What follows `type`.
    pub fn abbreviation<'a>(&self, input: Input<'a>) -> Parsed<'a, (TypeHead, Type)> {
        (|input| self.type_head(input), preceded(token("="), |input| self.ty(input))).parse(input)
    }

    /// Runs `parser`, and gives the type variables that are written in what it reads.
    pub fn noting_type_variables<'a, T>(
        &self,
        input: Input<'a>,
        mut parser: impl Grammar<'a, T>,
    ) -> Parsed<'a, (T, Vec<Name>)> {
        self.type_variables.borrow_mut().push(Vec::new());
        let parsed = parser.parse(input);
        let written = self.type_variables.borrow_mut().pop().unwrap_or_default();
        parsed.map(|(rest, value)| (rest, (value, written)))
    }
}

fn is_type_variable(input: Input<'_>, ahead: usize) -> bool {
    input.peek(ahead).kind == Kind::Name && input.peek(ahead).text.starts_with('\'')
}
