//! The grammar of ContextFJ's own forms.

use super::syntax::*;
use crate::parser::{arguments, block, class_members, expression, members};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, value};
use nom::multi::separated_list1;
use nom::sequence::preceded;
use weave_base::syntax::*;
use weave_core::ir::Change;

pub fn layer(input: Input<'_>) -> Parsed<'_, Layer> {
    let requires = opt(preceded(token("requires"), separated_list1(token(","), name)))
        .map(Option::unwrap_or_default);
    let class = preceded(token("class"), (name, class_members));
    (token("layer"), name, requires, members(class))
        .map(|(_, name, requires, classes)| Layer {
            name,
            requires,
            classes: classes.into_iter().flatten().collect(),
        })
        .parse(input)
}

pub fn form(input: Input<'_>) -> Parsed<'_, Form> {
    let change = alt((
        value(Change::Ensure, token("ensure")),
        value(Change::With, token("with")),
        value(Change::Without, token("without")),
    ));
    // With braces the form ends at the `}`. Without, it extends as far as it can.
    let body = |input| if Input::sees(input, 0, "{") { block(input) } else { expression(input) };
    alt((
        preceded(token("proceed"), arguments).map(Form::Proceed),
        (change, name, nested(body))
            .map(|(change, layer, body)| Form::Change(change, layer, body.into())),
    ))
    .parse(input)
}
