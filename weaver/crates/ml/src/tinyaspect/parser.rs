//! The grammar of TinyAspect's declarations and modules.

use super::syntax::*;
use crate::parser::*;
use crate::syntax::aspects::{Spec, SpecKind};
use crate::syntax::{self, PatternKind, Type};
use nom::Parser as _;
use nom::combinator::{cut, opt};
use nom::multi::many0;
use nom::sequence::{delimited, preceded, terminated};
use weave_base::diagnostic::Diagnostic;
use weave_base::syntax::*;

impl Parser {
    pub fn top_tiny_declaration<'a>(&self, input: Input<'a>) -> Parsed<'a, Declaration> {
        match self.boundary(input) {
            Some(parsed) => parsed.map(|(rest, core)| (rest, Declaration::Core(core))),
            None => self.tiny_declaration(input),
        }
    }

    fn tiny_declaration<'a>(&self, input: Input<'a>) -> Parsed<'a, Declaration> {
        let equals = token("=");
        let rest = input.advance();
        match input.peek(0).kind {
            Kind::Fixed("pointcut") => (identifier, equals, |input| pointcut(input, false))
                .map(|(name, _, pointcut)| Declaration::Pointcut(name, pointcut))
                .parse(rest),
            Kind::Fixed("around") => (
                |input| pointcut(input, true),
                |input| self.atomic_pattern(input),
                equals,
                |input| self.expression(input),
            )
                .map(|(pointcut, parameter, _, body)| Declaration::Around {
                    span: input.peek(0).span.to(pointcut.span),
                    pointcut,
                    parameter,
                    body,
                })
                .parse(rest),
            Kind::Fixed("structure") => {
                (identifier, after(":>", |input| self.ty(input)), equals, |input| {
                    self.module(input)
                })
                    .map(|(name, signature, _, module)| {
                        Declaration::Structure(name, signature.into_iter().fold(module, sealed))
                    })
                    .parse(rest)
            }
            Kind::Fixed("signature") => (identifier, equals, |input| self.ty(input))
                .map(|(name, _, ty)| Declaration::Signature(name, ty))
                .parse(rest),
            Kind::Fixed("functor") => {
                let error = Diagnostic::error(
                    "syntax",
                    "a TinyAspect functor is a structure",
                    input.peek(0).span,
                );
                input.give_up(error.help("write `structure F = functor(X : S) => ...`"))
            }
            _ => {
                let (rest, core) =
                    self.declaration(input, &|input| self.inner_declaration(input))?;
                if let syntax::Declaration::Values(values) = &core
                    && let Some((pattern, _)) =
                        values.plain.iter().find(|(pattern, _)| !binds_one_label(pattern))
                {
                    let error = Diagnostic::error(
                        "syntax",
                        "outside `let`, a `val` binds a name, `_` or `()`",
                        pattern.span,
                    );
                    input.complain(error.note("each such `val` is one label"));
                }
                Ok((rest, Declaration::Core(core)))
            }
        }
    }

    fn module<'a>(&self, input: Input<'a>) -> Parsed<'a, Module> {
        if input.sees(0, "functor") {
            let parameter = parenthesized((identifier, token(":"), |input| self.ty(input)));
            let (rest, ((name, _, signature), _, body)) =
                (parameter, token("=>"), nested(|input| self.module(input)))
                    .parse(input.advance())?;
            return Ok((
                rest,
                Module {
                    kind: ModuleKind::Functor(name, signature, body.into()),
                    span: rest.span_from(input),
                },
            ));
        }
        let argument = |input: Input<'a>| match is_word(input, 0)
            || input.sees(0, "(")
            || input.sees(0, "struct")
        {
            true => cut(|input| self.atomic_module(input)).parse(input),
            false => Err(nom::Err::Error(Stuck)),
        };
        let apply = |functor: Module, argument: Module| Module {
            span: functor.span.to(argument.span),
            kind: ModuleKind::Apply(functor.into(), argument.into()),
        };
        let application = chain(|input| self.atomic_module(input), argument, apply);
        chain(application, preceded(token(":>"), cut(|input| self.ty(input))), sealed).parse(input)
    }

    fn atomic_module<'a>(&self, input: Input<'a>) -> Parsed<'a, Module> {
        let (rest, kind) = match input.peek(0).kind {
            Kind::Fixed("(") => {
                parenthesized(|input| self.module(input)).map(|module| module.kind).parse(input)?
            }
            Kind::Fixed("struct") => {
                terminated(declarations(|input| self.tiny_declaration(input), "end"), token("end"))
                    .map(ModuleKind::Struct)
                    .parse(input.advance())?
            }
            _ => expecting("a structure", path).map(ModuleKind::Path).parse(input)?,
        };
        Ok((rest, Module { kind, span: rest.span_from(input) }))
    }

    /// `sig ... end`.
    pub fn specs<'a>(&self, input: Input<'a>) -> Parsed<'a, Vec<Spec>> {
        let separators = many0(operator(&[(",", ()), (";", ())]));
        let spec = terminated(expecting("a spec", |input| self.spec(input)), opt(separators));
        let outer = self.is_in_signature.replace(true);
        let parsed = delimited(token("sig"), many0(spec), token("end")).parse(input);
        self.is_in_signature.set(outer);
        parsed
    }

    fn spec<'a>(&self, input: Input<'a>) -> Parsed<'a, Spec> {
        let marked = match input.peek(0).kind {
            Kind::Fixed("val") => SpecKind::Value,
            Kind::Fixed("pointcut") => SpecKind::Pointcut,
            Kind::Fixed("structure") => SpecKind::Structure,
            _ => SpecKind::Unmarked,
        };
        let (rest, name) = terminated(identifier, token(":"))
            .parse(if marked == SpecKind::Unmarked { input } else { input.advance() })?;
        let ty = |input| self.ty(input);
        match marked == SpecKind::Pointcut
            || marked == SpecKind::Unmarked && rest.spells(0, "pc") && rest.sees(1, "(")
        {
            true => cut(preceded(word("pc"), parenthesized(ty)))
                .parse(rest)
                .map(|(rest, ty)| (rest, Spec { name, kind: SpecKind::Pointcut, ty })),
            false => cut(ty).parse(rest).map(|(rest, ty)| (rest, Spec { name, kind: marked, ty })),
        }
    }
}

/// `call` is not reserved: in `around call (x) = ...` it names a pointcut.
fn pointcut(input: Input<'_>, precedes_pattern: bool) -> Parsed<'_, Pointcut> {
    let is_call = input.spells(0, "call")
        && input.sees(1, "(")
        && (!precedes_pattern || input.sees(3, ")") && !input.sees(4, "="));
    let (rest, path) = if is_call {
        parenthesized(path).parse(input.advance())?
    } else {
        expecting("a pointcut", path).parse(input)?
    };
    Ok((rest, Pointcut { path, is_call, span: rest.span_from(input) }))
}

fn sealed(module: Module, signature: Type) -> Module {
    Module { span: module.span, kind: ModuleKind::Seal(module.into(), signature) }
}

fn binds_one_label(pattern: &syntax::Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Typed(inner, _) => binds_one_label(inner),
        PatternKind::Record(fields, _) => fields.is_empty(),
        kind => matches!(kind, PatternKind::Wildcard | PatternKind::Name(_)),
    }
}
