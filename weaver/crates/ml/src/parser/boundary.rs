//! `export` and `extern`. Neither is reserved, so each is known by its place and by what follows.

use super::{Parser, identifier, several, starts_declaration};
use crate::syntax::{Declaration, Name};
use nom::Parser as _;
use weave_base::diagnostic::Diagnostic;
use weave_base::syntax::*;

pub const MISPLACED: &str =
    "as a declaration, this stands at the start of a file or after a top-level `;`";

impl Parser {
    /// Reads one of these declarations, if one starts here at the top level.
    pub fn boundary<'a>(&self, input: Input<'a>) -> Option<Parsed<'a, Declaration>> {
        let may_start = input.is_at_start() || input.previous().kind == Kind::Fixed(";");
        if !may_start || !self.looks_like_boundary(input) {
            return None;
        }
        let word = Name { text: input.peek(0).text.into(), span: input.peek(0).span };
        Some(match word.text.as_str() {
            "export" => several(",", |input| self.value_name(input))
                .parse(input.advance())
                .map(|(rest, names)| (rest, Declaration::Export(word, names))),
            _ => (token("val"), identifier, token(":"), |input| {
                self.noting_type_variables(input, |input| self.ty(input))
            })
                .parse(input.advance())
                .map(|(rest, (_, name, _, (ty, type_variables)))| {
                    (rest, Declaration::Extern { word, name, ty, type_variables })
                }),
        })
    }

    pub(super) fn looks_like_boundary(&self, input: Input<'_>) -> bool {
        let name = if input.sees(1, "op") { input.advance().advance() } else { input.advance() };
        let is_name =
            name.peek(0).kind == Kind::Name && (input.sees(1, "op") || self.fixity(name).is_none());
        let next = name.advance();
        let ends = next.sees(0, ",")
            || next.sees(0, ";")
            || next.peek(0).kind == Kind::End
            || starts_declaration(next);
        self.fixity(input).is_none()
            && (input.spells(0, "export") && is_name && ends
                || input.spells(0, "extern") && input.sees(1, "val"))
    }

    /// If the declaration at `start` is the rest of an `extern` or an `export` that the one at
    /// `previous` took for an operand, says so.
    pub(super) fn misplaced_boundary(
        &self,
        previous: Input<'_>,
        start: Input<'_>,
    ) -> Option<Diagnostic> {
        let is_rest = start.sees(0, ",") || start.sees(0, "val") && start.sees(2, ":");
        let earlier = std::iter::successors(Some(previous), |input| Some(input.advance()));
        let word = earlier
            .take_while(|input| is_rest && input.peek(0).span < start.peek(0).span)
            .filter(|&input| self.looks_like_boundary(input))
            .last()?;
        let lexer::Token { text, span, .. } = word.peek(0);
        (word.peek(1).span == start.peek(0).span || word.peek(2).span == start.peek(0).span).then(
            || {
                Diagnostic::error("syntax", format!("`{text}` needs a `;` before it"), *span)
                    .note(MISPLACED)
            },
        )
    }
}
