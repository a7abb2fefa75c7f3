//! The grammar of Ptolemy's own forms.

use super::syntax::*;
use crate::parser::{block, class_members, expression, members, type_name, variable};
use crate::syntax::{Class, Expression};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, value};
use nom::multi::separated_list1;
use nom::sequence::{preceded, terminated};
use weave_base::Time;
use weave_base::syntax::*;

pub fn starts_event_type(input: Input<'_>) -> bool {
    input.sees(0, "evtype")
        || input.sees(1, "evtype")
        || input.sees(0, "thunk") && input.sees(2, "evtype")
}

pub fn event_type(input: Input<'_>) -> Parsed<'_, EventType> {
    let parents = opt(preceded(token("extends"), separated_list1(token(","), name)))
        .map(Option::unwrap_or_default);
    (type_name, token("evtype"), name, parents, members(terminated(variable, token(";"))))
        .map(|(result, _, name, parents, context)| EventType {
            result,
            name,
            parents,
            context: context.into_iter().collect(),
        })
        .parse(input)
}

/// `aspect` is not reserved. Only Ptolemy, which reserves `when`, has the form.
pub fn starts_aspect(input: Input<'_>) -> bool {
    input.spells(0, "aspect")
        && input.peek(1).kind == Kind::Name
        && input.sees(2, "{")
        && input.reserves("when")
}

pub fn aspect(input: Input<'_>) -> Parsed<'_, Class> {
    (word("aspect"), name, class_members)
        .map(|(_, name, members)| Class { name, parent: None, members, is_aspect: true })
        .parse(input)
}

/// `before` and `after` are not reserved: a class of either name can start a field or a method.
pub fn starts_binding(input: Input<'_>) -> bool {
    let decides = |at: &Input<'_>| ["do", ";", "{", "="].iter().any(|token| at.sees(0, token));
    input.sees(0, "when")
        || (input.spells(0, "before") || input.spells(0, "after"))
            && input.onwards().find(decides).is_some_and(|at| at.sees(0, "do"))
}

pub fn binding(input: Input<'_>) -> Parsed<'_, Binding> {
    let time = alt((
        value(Time::Around, token("when")),
        value(Time::Before, word("before")),
        value(Time::After, word("after")),
    ));
    terminated(spanned((time, pointcut, token("do"), name)), token(";"))
        .map(|((time, pointcut, _, handler), span)| Binding { time, pointcut, handler, span })
        .parse(input)
}

fn pointcut(input: Input<'_>) -> Parsed<'_, Pointcut> {
    let all = joined("&&", pointcut_term, |parts, span| Pointcut {
        kind: PointcutKind::And(parts),
        span,
    });
    joined("||", all, |parts, span| Pointcut { kind: PointcutKind::Or(parts), span }).parse(input)
}

fn pointcut_term(input: Input<'_>) -> Parsed<'_, Pointcut> {
    let kind = alt((
        name.map(PointcutKind::Event),
        preceded(token("cflow"), parenthesized(pointcut))
            .map(|inner| PointcutKind::Cflow(inner.into())),
        preceded(token("!"), nested(pointcut_term)).map(|inner| PointcutKind::Not(inner.into())),
    ));
    let term = spanned(kind).map(|(kind, span)| Pointcut { kind, span });
    expecting("a pointcut", alt((term, parenthesized(pointcut)))).parse(input)
}

pub fn form(input: Input<'_>) -> Parsed<'_, Form> {
    let operand = || parenthesized(expression).map(Box::new);
    alt((
        preceded(token("register"), operand()).map(Form::Register),
        preceded(token("unregister"), operand()).map(Form::Unregister),
        preceded(token("invoke"), operand()).map(Form::Invoke),
        preceded(token("event"), nest).map(|(types, body)| Form::Event(types, body.into())),
    ))
    .parse(input)
}

/// `P, Q { body }`. Each type is a level of nesting, as it is an event around the rest.
fn nest(input: Input<'_>) -> Parsed<'_, (Vec<Name>, Expression)> {
    let innermost = block.map(|body| (Vec::new(), body));
    (name, alt((preceded(token(","), nested(nest)), innermost)))
        .map(|(first, (others, body))| ([vec![first], others].concat(), body))
        .parse(input)
}
