//! The grammar of Standard ML's modules.

use crate::parser::*;
use crate::syntax::modules::*;
use crate::syntax::{Declaration, TypeHead};
use nom::Parser as _;
use nom::combinator::cut;
use nom::multi::{many0, many1};
use nom::sequence::{delimited, preceded, separated_pair, terminated};
use std::sync::Arc;
use weave_base::diagnostic::Diagnostic;
use weave_base::syntax::*;

impl Parser {
    /// A declaration, or an expression that stands for `val it = ...`.
    pub fn top_declaration<'a>(&self, input: Input<'a>) -> Parsed<'a, Declaration> {
        if let Some(parsed) = self.boundary(input) {
            return parsed;
        }
        if starts_declaration(input) {
            return self.member_declaration(input);
        }
        let ends = |input: Input<'a>| {
            if input.peek(0).kind == Kind::End {
                Ok((input, input.peek(0).span))
            } else {
                token(";")(input)
            }
        };
        let (rest, (value, type_variables)) =
            self.noting_type_variables(input, terminated(|input| self.expression(input), ends))?;
        Ok((rest, Declaration::it(value, type_variables)))
    }

    fn member_declaration<'a>(&self, input: Input<'a>) -> Parsed<'a, Declaration> {
        let rest = input.advance();
        let (rest, module) = match input.peek(0).kind {
            Kind::Fixed("structure") => self
                .conjoined((identifier, |input| self.defined_structure(input)))
                .map(ModuleDeclaration::Structures)
                .parse(rest)?,
            Kind::Fixed("signature") => {
                let binding = separated_pair(
                    identifier,
                    token("="),
                    (|input| self.signature(input)).map(Arc::new),
                );
                self.conjoined(binding).map(ModuleDeclaration::Signatures).parse(rest)?
            }
            Kind::Fixed("functor") => self
                .conjoined((identifier, (|input| self.functor(input)).map(Arc::new)))
                .map(ModuleDeclaration::Functors)
                .parse(rest)?,
            _ => return self.declaration(input, &|input| self.member_declaration(input)),
        };
        Ok((rest, Declaration::Module(module)))
    }

    /// `[: signature] = structure`.
    fn defined_structure<'a>(&self, input: Input<'a>) -> Parsed<'a, Structure> {
        let ascription = nom::combinator::opt(|input| self.ascription(input));
        separated_pair(ascription, token("="), |input| self.structure(input))
            .map(|(ascription, structure)| ascription.into_iter().fold(structure, ascribed))
            .parse(input)
    }

    fn ascription<'a>(&self, input: Input<'a>) -> Parsed<'a, Ascription> {
        let sign = nom::branch::alt((token(":").map(|_| false), token(":>").map(|_| true)));
        (sign, cut(|input| self.signature(input)))
            .map(|(is_opaque, signature)| Ascription { signature, is_opaque })
            .parse(input)
    }

    fn functor<'a>(&self, input: Input<'a>) -> Parsed<'a, Functor> {
        let parameter = |input: Input<'a>| match input.peek(0).kind {
            Kind::Name => {
                separated_pair(identifier.map(Some), token(":"), |input| self.signature(input))
                    .parse(input)
            }
            _ => spanned(|input| self.sml_specs(input))
                .map(|(specs, span)| (None, Signature { kind: SignatureKind::Specs(specs), span }))
                .parse(input),
        };
        (parenthesized(parameter), |input| self.defined_structure(input))
            .map(|((parameter, signature), body)| Functor { parameter, signature, body })
            .parse(input)
    }

    fn structure<'a>(&self, input: Input<'a>) -> Parsed<'a, Structure> {
        let members = |closer| declarations(|input| self.member_declaration(input), closer);
        let structure =
            |input| self.structure(input).map(|(rest, structure)| (rest, Box::new(structure)));
        let first = |input: Input<'a>| match input.peek(0).kind {
            Kind::Fixed("struct") => self.with_own_fixities(
                input.advance(),
                terminated(members("end"), token("end")).map(StructureKind::Struct),
            ),
            Kind::Fixed("let") => {
                let parts =
                    (members("in"), delimited(token("in"), nested(structure), token("end")));
                self.with_own_fixities(
                    input.advance(),
                    parts.map(|(members, body)| StructureKind::Let(members, body)),
                )
            }
            _ if input.sees(1, "(") => {
                let argument =
                    |input: Input<'a>| match starts_declaration(input) || input.sees(0, ")") {
                        true => self.with_own_fixities(
                            input,
                            spanned(members(")")).map(|(members, span)| {
                                Structure { kind: StructureKind::Struct(members), span }.into()
                            }),
                        ),
                        false => structure(input),
                    };
                (expecting("a functor", identifier), parenthesized(argument))
                    .map(|(functor, argument)| StructureKind::Apply(functor, argument))
                    .parse(input)
            }
            _ => expecting("a structure", path).map(StructureKind::Path).parse(input),
        };
        chain(
            spanned(first).map(|(kind, span)| Structure { kind, span }),
            |input| self.ascription(input),
            ascribed,
        )
        .parse(input)
    }

    fn signature<'a>(&self, input: Input<'a>) -> Parsed<'a, Signature> {
        let first = |input: Input<'a>| match input.sees(0, "sig") {
            true => terminated(nested(|input| self.sml_specs(input)), token("end"))
                .map(SignatureKind::Specs)
                .parse(input.advance()),
            false => expecting("a signature", identifier).map(SignatureKind::Name).parse(input),
        };
        let constraint = |input: Input<'a>| {
            let continues = input.sees(0, "where") || input.sees(0, "and") && input.sees(1, "type");
            if !continues {
                return Err(nom::Err::Error(Stuck));
            }
            let head = (|input| self.type_parameters(input), path)
                .map(|(parameters, name)| TypeHead { parameters, name });
            cut(preceded(token("type"), separated_pair(head, token("="), |input| self.ty(input))))
                .parse(input.advance())
        };
        let constrain = |signature: Signature, (head, ty)| Signature {
            span: signature.span,
            kind: SignatureKind::Where(signature.into(), head, ty),
        };
        chain(first.map(|kind| Signature { kind, span: input.peek(0).span }), constraint, constrain)
            .parse(input)
    }

    fn sml_specs<'a>(&self, input: Input<'a>) -> Parsed<'a, Vec<Spec>> {
        let group = |input| {
            let (rest, specs) = expecting("a spec", |input| self.spec_group(input)).parse(input)?;
            Ok((skip_semicolons(rest), specs))
        };
        many0(group)
            .map(|groups: Vec<Vec<Spec>>| groups.into_iter().flatten().collect())
            .parse(skip_semicolons(input))
    }

    fn spec_group<'a>(&self, input: Input<'a>) -> Parsed<'a, Vec<Spec>> {
        let rest = input.advance();
        let ty = |input| self.ty(input);
        match input.peek(0).kind {
            Kind::Fixed("val") => {
                let name = |input: Input<'a>| {
                    let input = if input.sees(0, "op") { input.advance() } else { input };
                    let plain = || identifier(input).inspect(|(_, name)| self.claim(&name.text));
                    self.pair_name(input).map_or_else(plain, Ok)
                };
                let spec =
                    separated_pair(name, token(":"), |input| self.noting_type_variables(input, ty));
                self.conjoined(spec.map(|(name, (ty, variables))| Spec::Value(name, ty, variables)))
                    .parse(rest)
            }
            Kind::Fixed(word @ ("type" | "eqtype")) => {
                let meaning = |input| {
                    if word == "type" { after("=", ty).parse(input) } else { Ok((input, None)) }
                };
                let spec = (|input| self.type_head(input), meaning);
                self.conjoined(spec.map(|(head, meaning)| Spec::Type {
                    head,
                    meaning,
                    has_equality: word == "eqtype",
                }))
                .parse(rest)
            }
            Kind::Fixed("datatype") => match cut(|input| self.datatypes(input)).parse(rest)? {
                (rest, Declaration::Replication(new, old)) => {
                    Ok((rest, vec![Spec::Replication(new, old)]))
                }
                (rest, Declaration::Datatypes(datatypes, types)) => {
                    if let Some((head, _)) = types.first() {
                        let error = Diagnostic::error(
                            "syntax",
                            "a signature has no `withtype`",
                            head.name.span,
                        );
                        input.complain(
                            error.help("write the type out, and give it a `type` spec afterwards"),
                        );
                    }
                    Ok((rest, vec![Spec::Datatypes(datatypes)]))
                }
                _ => unreachable!("`datatype` starts nothing else"),
            },
            Kind::Fixed("exception") => self
                .conjoined(
                    (|input| self.constructor(input))
                        .map(|(name, argument)| Spec::Exception(name, argument)),
                )
                .parse(rest),
            Kind::Fixed("structure") => {
                let spec = separated_pair(identifier, token(":"), |input| self.signature(input));
                self.conjoined(spec.map(|(name, signature)| Spec::Structure(name, signature)))
                    .parse(rest)
            }
            Kind::Fixed("include") => {
                cut(many1((|input| self.signature(input)).map(Spec::Include))).parse(rest)
            }
            Kind::Fixed("sharing") => {
                let share =
                    if rest.sees(0, "type") { Spec::SharedTypes } else { Spec::SharedStructures };
                cut((nom::combinator::opt(token("type")), path, token("="), several("=", path)))
                    .map(|(_, first, _, others)| vec![share([vec![first], others].concat())])
                    .parse(rest)
            }
            _ => input.expected("a spec"),
        }
    }
}

fn ascribed(structure: Structure, ascription: Ascription) -> Structure {
    Structure { span: structure.span, kind: StructureKind::Ascribed(structure.into(), ascription) }
}
