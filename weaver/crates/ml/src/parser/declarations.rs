//! The declarations of the core language.

use super::fixity::Fixity;
use super::{Parser, after, declarations, identifier, is_word, path, several};
use crate::Dialect;
use crate::syntax::*;
use nom::Parser as _;
use nom::branch::alt;
use nom::multi::many1;
use nom::sequence::{preceded, separated_pair};
use weave_base::diagnostic::Diagnostic;
use weave_base::diagnostic::wording::count;
use weave_base::source::Span;
use weave_base::syntax::*;

struct Clause {
    name: Name,
    parameters: Vec<Pattern>,
    body: Expr,
}

impl Parser {
    /// One that stands in a `let`.
    pub fn inner_declaration<'a>(&self, input: Input<'a>) -> Parsed<'a, Declaration> {
        let next = input.peek(0);
        let is_allowed = match self.dialect {
            Dialect::TinyAspect => ["val", "fun"].contains(&next.text),
            Dialect::AspectMl => !["structure", "signature", "functor"].contains(&next.text),
        };
        if !is_allowed {
            let error = Diagnostic::error(
                "syntax",
                format!("`{}` cannot be declared inside an expression", next.text),
                next.span,
            );
            return input.give_up(error.help("move it to the top level, or into a structure"));
        }
        self.declaration(input, &|input| self.inner_declaration(input))
    }

    /// `member` reads the declarations inside a `local`.
    pub fn declaration<'a>(
        &self,
        input: Input<'a>,
        member: &dyn Fn(Input<'a>) -> Parsed<'a, Declaration>,
    ) -> Parsed<'a, Declaration> {
        let (Kind::Fixed(word), rest) = (&input.peek(0).kind, input.advance()) else {
            return input.expected("a declaration");
        };
        if !["val", "fun", "type"].contains(word) && super::starts_declaration(input) {
            self.only_in_aspectml(input, &format!("`{word}` declarations"));
        }
        match *word {
            "val" => self.values(rest, |input| self.value_bindings(input)),
            "fun" => {
                let functions = self.conjoined(|input| self.function(input));
                self.values(
                    rest,
                    functions.map(|recursive| Values { recursive, ..Values::default() }),
                )
            }
            "type" => {
                let (rest, (types, _)) = self.noting_type_variables(
                    rest,
                    self.conjoined(|input| self.abbreviation(input)),
                )?;
                Ok((rest, Declaration::Types(types)))
            }
            "datatype" => self
                .noting_type_variables(rest, |input| self.datatypes(input))
                .map(|(rest, (declaration, _))| (rest, declaration)),
            "exception" => self
                .conjoined(|input| self.exception(input))
                .map(Declaration::Exceptions)
                .parse(rest),
            "local" => self.local(rest, member),
            "open" => {
                many1(
                    |input: Input<'a>| {
                        if is_word(input, 0) { path(input) } else { input.expected("a structure") }
                    },
                )
                .map(|paths| {
                    paths.iter().for_each(|path| self.claim_shifts(&path.text));
                    Declaration::Open(paths)
                })
                .parse(rest)
            }
            "infix" | "infixr" | "nonfix" => self.fixity_declaration(rest, word),
            "abstype" => {
                let datatypes =
                    |input| self.noting_type_variables(input, |input| self.datatypes(input));
                (datatypes, token("with"), declarations(member, "end"), token("end"))
                    .map(|((types, _), _, members, _)| Declaration::Abstype(types.into(), members))
                    .parse(rest)
            }
            _ => input.expected("a declaration"),
        }
    }

    /// `item and item ...`.
    pub fn conjoined<'a, T>(&self, item: impl Grammar<'a, T>) -> impl Grammar<'a, Vec<T>> {
        let and = |input: Input<'a>| match input.sees(0, "and") {
            true => {
                self.only_in_aspectml(input, "`and`");
                Ok((input.advance(), ()))
            }
            false => Err(nom::Err::Error(Stuck)),
        };
        nom::multi::separated_list1(and, nom::combinator::cut(item))
    }

    pub fn values<'a>(
        &self,
        input: Input<'a>,
        bindings: impl Grammar<'a, Values>,
    ) -> Parsed<'a, Declaration> {
        let (rest, mut type_variables) = self.type_parameters(input)?;
        let (rest, (values, written)) = self.noting_type_variables(rest, bindings)?;
        type_variables.extend(written);
        Ok((rest, Declaration::Values(Values { type_variables, ..values })))
    }

    fn value_bindings<'a>(&self, input: Input<'a>) -> Parsed<'a, Values> {
        let recursion = |input: Input<'a>| {
            input.sees(0, "rec").then(|| self.only_in_aspectml(input, "`val rec`"));
            after("rec", nom::multi::many0_count(token("rec"))).parse(input)
        };
        let binding =
            separated_pair(|input| self.pattern(input), token("="), |input| self.expression(input));
        let (rest, bindings) = self.conjoined((recursion, binding)).parse(input)?;
        let mut values = Values::default();
        for (recursion, (pattern, value)) in bindings {
            if recursion.is_none() && values.recursive.is_empty() {
                values.plain.push((pattern, value));
                continue;
            }
            let span = pattern.span;
            let Some(functions) = recursive_binding(pattern, value) else {
                let message = "`val rec` binds a name to a `fn`";
                return rest.give_up(Diagnostic::error("syntax", message, span));
            };
            values.recursive.extend(functions);
        }
        Ok((rest, values))
    }

    fn function<'a>(&self, input: Input<'a>) -> Parsed<'a, Recursive> {
        let (rest, (rights, clauses)) =
            (|input| self.rights(input), several("|", |input| self.clause(input))).parse(input)?;
        let name = clauses[0].name.clone();
        let arity = clauses[0].parameters.len();
        for Clause { name: other, parameters, .. } in &clauses[1..] {
            let message = match self.dialect {
                Dialect::TinyAspect => "a TinyAspect function has one clause: use `case`".into(),
                _ if other.text != name.text => format!(
                    "this clause is for `{}`, but the first is for `{}`",
                    other.text, name.text
                ),
                _ if parameters.len() != arity => format!(
                    "this clause has {}, but the first has {arity}",
                    count(parameters.len(), "parameter")
                ),
                _ => continue,
            };
            return rest.give_up(
                Diagnostic::error("syntax", message, other.span)
                    .also(name.span, "the first clause"),
            );
        }
        rights.inspect(|_| self.claim_pair(&name.text));
        let repeats = clauses[1..].iter().map(|clause| clause.name.clone()).collect();
        let clauses = clauses.into_iter().map(|clause| (clause.parameters, clause.body)).collect();
        Ok((
            rest,
            Recursive {
                value: Expr { kind: ExprKind::Clauses(clauses), span: name.span },
                name,
                repeats,
                rights,
            },
        ))
    }

    /// `f p q`, `p ++ q` or `(p ++ q) r`, and its body.
    fn clause<'a>(&self, input: Input<'a>) -> Parsed<'a, Clause> {
        let pair = |left: Pattern, right: Pattern| Pattern {
            span: left.span.to(right.span),
            kind: PatternKind::Record(numbered([left, right]), false),
        };
        let atom = |input| self.atomic_pattern(input);
        self.claim(input.peek(0).text);
        let (rest, first) = expecting("a name", atom).parse(input)?;
        let (rest, name, parameters) = match first.kind {
            _ if self.fixity(rest).is_some() && !rest.sees(0, "=") => {
                let (rest, (name, right)) = (identifier, atom).parse(rest)?;
                (rest, name, vec![pair(first, right)])
            }
            PatternKind::Name(name) => {
                self.parameters(rest).map(|(rest, parameters)| (rest, name, parameters))?
            }
            PatternKind::Infix(name, left, right) => {
                let (rest, others) =
                    nom::combinator::opt(|input| self.parameters(input)).parse(rest)?;
                (
                    rest,
                    name,
                    std::iter::once(pair(*left, *right))
                        .chain(others.into_iter().flatten())
                        .collect(),
                )
            }
            _ => {
                return input.give_up(Diagnostic::error(
                    "syntax",
                    "a function needs a name",
                    first.span,
                ));
            }
        };
        let (rest, (result, body)) =
            (|input| self.annotation(input), preceded(token("="), |input| self.expression(input)))
                .parse(rest)?;
        Ok((rest, Clause { name, parameters, body: body.typed(result) }))
    }

    /// What follows `datatype`.
    pub fn datatypes<'a>(&self, input: Input<'a>) -> Parsed<'a, Declaration> {
        if input.sees(1, "=") && input.sees(2, "datatype") {
            return (identifier, token("="), token("datatype"), path)
                .map(|(new, _, _, old)| Declaration::Replication(new, old))
                .parse(input);
        }
        let constructors = several("|", |input| self.constructor(input));
        let datatype = separated_pair(|input| self.type_head(input), token("="), constructors);
        let datatypes =
            self.conjoined(datatype.map(|(head, constructors)| Datatype { head, constructors }));
        (datatypes, after("withtype", self.conjoined(|input| self.abbreviation(input))))
            .map(|(datatypes, types)| Declaration::Datatypes(datatypes, types.unwrap_or_default()))
            .parse(input)
    }

    pub fn constructor<'a>(&self, input: Input<'a>) -> Parsed<'a, (Name, Option<Type>)> {
        let input = if input.sees(0, "op") { input.advance() } else { input };
        self.claim(input.peek(0).text);
        (identifier, after("of", |input| self.ty(input))).parse(input)
    }

    fn exception<'a>(&self, input: Input<'a>) -> Parsed<'a, (Name, Exception)> {
        match self.constructor(input)? {
            (rest, (name, None)) if rest.sees(0, "=") => self
                .value_name(rest.advance())
                .map(|(rest, old)| (rest, (name, Exception::Alias(old)))),
            (rest, (name, argument)) => Ok((rest, (name, Exception::New(argument)))),
        }
    }

    /// Only the fixities declared in the second part outlive it.
    fn local<'a>(
        &self,
        input: Input<'a>,
        member: &dyn Fn(Input<'a>) -> Parsed<'a, Declaration>,
    ) -> Parsed<'a, Declaration> {
        let mut exported = Default::default();
        let shown = |input| {
            self.fixities.borrow_mut().open();
            let parsed = declarations(member, "end").parse(input);
            exported = self.fixities.borrow_mut().close();
            parsed
        };
        let (rest, (hidden, _, shown, _)) = self.with_own_fixities(
            input,
            (declarations(member, "in"), token("in"), shown, token("end")),
        )?;
        for (name, fixity) in exported.iter() {
            self.fixities.borrow_mut().declare(name, *fixity);
        }
        Ok((rest, Declaration::Local(hidden, shown)))
    }

    fn fixity_declaration<'a>(&self, input: Input<'a>, word: &str) -> Parsed<'a, Declaration> {
        let (input, precedence) = match input.peek(0).kind {
            Kind::Integer(digit @ 0..=9) if word != "nonfix" => (input.advance(), digit as u8),
            _ => (input, 0),
        };
        let equals = token("=").map(|span| Name { text: "=".into(), span });
        let (rest, names) = many1(alt((identifier, equals))).parse(input)?;
        let fixity =
            (word != "nonfix").then_some(Fixity { precedence, is_right: word == "infixr" });
        names.iter().for_each(|name| self.fixities.borrow_mut().declare(&name.text, fixity));
        Ok((rest, Declaration::Fixity))
    }
}

/// The functions of `val rec pattern = value`. In `f as g`, `f` is `fn x => g x`.
fn recursive_binding(pattern: Pattern, value: Expr) -> Option<Vec<Recursive>> {
    let name = match pattern.kind {
        PatternKind::Typed(inner, ty) => return recursive_binding(*inner, value.typed(Some(ty))),
        PatternKind::As(alias, inner) => {
            let mut functions = recursive_binding(*inner, value)?;
            let forwarder = forwarding(&functions[0].name, alias.span);
            functions.extend(recursive_binding(*alias, forwarder)?);
            return Some(functions);
        }
        PatternKind::Name(name) => name,
        // No program can spell this name, and no other wildcard has it.
        PatternKind::Wildcard => {
            Name { text: format!("_ {}", pattern.span.range().start), span: pattern.span }
        }
        _ => return None,
    };
    let is_function = matches!(value.without_types().kind, ExprKind::Fn(_));
    is_function.then(|| vec![Recursive { name, repeats: Vec::new(), value, rights: None }])
}

fn forwarding(function: &Name, span: Span) -> Expr {
    let parameter = Name { text: "_argument".into(), span };
    let named = |name: &Name| Box::new(Expr { kind: ExprKind::Name(name.clone()), span });
    let call = Expr { kind: ExprKind::Apply(named(function), named(&parameter)), span };
    Expr { kind: ExprKind::Fn(vec![(Pattern::named(parameter), call)]), span }
}
