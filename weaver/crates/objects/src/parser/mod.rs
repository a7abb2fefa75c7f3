//! The grammar of the object core: its declarations here, and then its [`expressions`].
//!
//! Where two forms can start alike, a look at the next few tokens chooses between them. So nothing
//! large is ever parsed twice.

mod expressions;

pub use expressions::{arguments, block, expression, starts_loop};

use super::syntax::*;
use super::{contextfj, ptolemy};
use expressions::{body, item};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, value};
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded, terminated};
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_base::syntax::*;

const MODIFIERS: &[&str] = &["public", "private", "protected", "final"];
const TYPE_WORDS: &[&str] = &["int", "boolean", "String", "void", "thunk"];

const BODY: Sequence = Sequence {
    end: |input| value((), token("}")).parse(input),
    separator: |input| match follows_brace(input) {
        true => value((), opt(token(";"))).parse(input),
        false => value((), token(";")).parse(input),
    },
    block_ends_item: true,
    visibility: Visibility::Afterwards,
};

const TOP_LEVEL: Sequence =
    Sequence { end: end_of_file, visibility: Visibility::Everywhere, ..BODY };

/// Members end with their own `;` or `}`.
const MEMBERS: Sequence = Sequence {
    separator: |input| (BODY.separator)(input).or(Ok((input, ()))),
    visibility: Visibility::Everywhere,
    ..BODY
};

fn follows_brace(input: Input<'_>) -> bool {
    input.previous().kind == Kind::Fixed("}")
}

pub fn file(input: Input<'_>) -> Parsed<'_, File> {
    enum Part {
        Declaration(Declaration, Span),
        /// One that may stand anywhere.
        Boundary(Declaration),
        Item(Expression),
        Invalid,
    }
    fn part(input: Input<'_>) -> Parsed<'_, Part> {
        let start = skip_modifiers(input);
        let declared = |declaration| Part::Declaration(declaration, start.peek(0).span);
        if start.sees(0, "class") {
            class.map(Declaration::Class).map(declared).parse(start)
        } else if ptolemy::parser::starts_aspect(start) {
            ptolemy::parser::aspect.map(Declaration::Class).map(declared).parse(start)
        } else if start.sees(0, "layer") {
            contextfj::parser::layer.map(Declaration::Layer).map(declared).parse(start)
        } else if ptolemy::parser::starts_event_type(start) {
            ptolemy::parser::event_type.map(Declaration::EventType).map(declared).parse(start)
        } else if start.attempt((type_name, name), |rest| rest.sees(0, "("))?.is_some() {
            let (rest, result) = type_name(start)?;
            method(result, rest)
                .map(|(rest, function)| (rest, declared(Declaration::Function(function))))
        } else if let Some(parsed) = boundary(input) {
            parsed.map(|(rest, declaration)| (rest, Part::Boundary(declaration)))
        } else {
            expecting("a declaration or an expression", item).map(Part::Item).parse(input)
        }
    }
    let (rest, parts) = TOP_LEVEL.of(part, |_| Part::Invalid).parse(input)?;
    let mut file = File::default();
    let mut misplaced = None;
    for part in parts {
        match part {
            Part::Invalid => {}
            Part::Item(item) => file.main.push(item),
            Part::Boundary(declaration) => file.declarations.push(declaration),
            Part::Declaration(declaration, span) => {
                misplaced = misplaced.or(file.main.first().map(|first| (span, first.span)));
                file.declarations.push(declaration);
            }
        }
    }
    if let Some((declaration, main)) = misplaced {
        let error =
            Diagnostic::error("syntax", "declarations come before the main body", declaration);
        input.complain(error.also(main, "the main body starts here"));
    }
    Ok((rest, file))
}

/// `export` and `extern` are not reserved: a class may have either name, and start a declaration of
/// a variable.
fn boundary(input: Input<'_>) -> Option<Parsed<'_, Declaration>> {
    let is_name = |ahead| input.peek(ahead).kind == Kind::Name;
    let starts_type = TYPE_WORDS.iter().any(|word| input.sees(1, word));
    match input.peek(0).text {
        _ if !is_name(0) || input.sees(2, "=") => None,
        "export" if is_name(1) => {
            Some(separated_list1(token(","), name).map(Declaration::Export).parse(input.advance()))
        }
        "extern" if starts_type || is_name(1) => Some(
            (type_name, name, parenthesized_list(variable))
                .map(|(result, name, parameters)| Declaration::Extern { result, name, parameters })
                .parse(input.advance()),
        ),
        _ => None,
    }
}

pub fn skip_modifiers(mut input: Input<'_>) -> Input<'_> {
    while MODIFIERS.iter().any(|modifier| input.sees(0, modifier)) {
        input = input.advance();
    }
    input
}

fn class(input: Input<'_>) -> Parsed<'_, Class> {
    (token("class"), name, opt(preceded(token("extends"), name)), class_members)
        .map(|(_, name, parent, members)| Class { name, parent, members, is_aspect: false })
        .parse(input)
}

/// `{ member member ... }`, where modifiers may stand before each member. An invalid one is `None`.
pub fn members<'a, T>(mut member: impl Grammar<'a, T>) -> impl Grammar<'a, Vec<Option<T>>> {
    let member = move |input| member.parse(skip_modifiers(input));
    delimited(token("{"), MEMBERS.of(member.map(Some), |_| None), token("}"))
}

pub fn class_members(input: Input<'_>) -> Parsed<'_, Vec<Member>> {
    let (rest, all) = members(member).parse(input)?;
    Ok((rest, all.into_iter().map(|own| own.unwrap_or(Member::Invalid)).collect()))
}

fn member(input: Input<'_>) -> Parsed<'_, Member> {
    if ptolemy::parser::starts_binding(input) {
        return ptolemy::parser::binding.map(Member::Binding).parse(input);
    }
    if input.peek(0).kind == Kind::Name && input.sees(1, "(") {
        return (name, parenthesized_list(variable), body)
            .map(|(name, parameters, body)| {
                Member::Constructor(Constructor { name, parameters, body })
            })
            .parse(input);
    }
    let (input, ty) = expecting("a member", type_name).parse(input)?;
    if input.sees(1, "(") {
        return method(ty, input).map(|(rest, method)| (rest, Member::Method(method)));
    }
    let field = (name, opt(preceded(token("="), nested(expression))));
    let (rest, fields) = terminated(separated_list1(token(","), field), token(";")).parse(input)?;
    Ok((rest, Member::Fields(ty, fields)))
}

/// A method or a function, after its result.
fn method(result: TypeName, input: Input<'_>) -> Parsed<'_, Method> {
    let (rest, (name, parameters, body)) =
        (name, parenthesized_list(variable), block).parse(input)?;
    Ok((rest, Method { result, name, parameters, body }))
}

pub fn variable(input: Input<'_>) -> Parsed<'_, Variable> {
    (type_name, name).map(|(ty, name)| Variable { ty, name }).parse(skip_modifiers(input))
}

pub fn type_name(input: Input<'_>) -> Parsed<'_, TypeName> {
    let kind = alt((
        token("int").map(|_| TypeKind::Int),
        token("boolean").map(|_| TypeKind::Boolean),
        token("String").map(|_| TypeKind::String),
        token("void").map(|_| TypeKind::Void),
        name.map(TypeKind::Class),
        preceded(token("thunk"), nested(type_name)).map(|result| TypeKind::Thunk(result.into())),
    ));
    expecting("a type", spanned(kind)).map(|(kind, span)| TypeName { kind, span }).parse(input)
}
