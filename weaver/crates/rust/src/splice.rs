//! Writing advice into the text of a function, so that every line stays where it was.

use super::source::{Edits, span_of};
use super::spelling::spell;
use super::survey::Function;
use super::wrap::{Wrapper, with_other_self};
use proc_macro2::{Delimiter, Group, Literal};
use quote::{ToTokens, quote};
use syn::{AttrStyle, FnArg};

pub fn splice(function: &Function<'_>, wrapper: &Wrapper<'_>, line: usize, edits: &mut Edits) {
    let typed = function
        .signature
        .inputs
        .iter()
        .filter_map(|input| if let FnArg::Typed(typed) = input { Some(typed) } else { None });
    for (typed, name) in typed.zip(wrapper.patterns()) {
        edits.replace(span_of(0, &typed.pat).range(), name.to_string());
    }
    if let Some(other) = wrapper.other_self() {
        with_other_self(function.body.to_token_stream(), &mut |own| {
            edits.replace(own.span().byte_range(), other.to_string());
            other.clone()
        });
    }

    let hole = Group::new(Delimiter::Brace, quote!(__weave_body));
    let text =
        spell(wrapper.statements(hole.into(), Literal::usize_unsuffixed(line).into_token_stream()));
    let (before, after) =
        text.rsplit_once(" __weave_body ").expect("the body is among the statements");
    let braces = function.body.brace_token.span;
    let inner_attributes = function
        .attributes
        .iter()
        .filter(|attribute| matches!(attribute.style, AttrStyle::Inner(_)));
    // An inner doc comment runs to the end of its line, so after those the first statement is the place.
    let start = match inner_attributes.count() {
        0 => braces.open().byte_range().end,
        _ => function
            .body
            .stmts
            .first()
            .map_or(braces.close().byte_range().start, |first| span_of(0, first).range().start),
    };
    edits.insert(start, format!(" {before}"));
    edits.insert(braces.close().byte_range().start, format!("{after} "));
}
