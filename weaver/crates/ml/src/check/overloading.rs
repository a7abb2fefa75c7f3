//! Overloaded operators and literals. Each has a variable that ranges over a few types, which its
//! context settles, or else a default.

use super::{Checker, Target, Value};
use crate::Dialect;
use crate::syntax::{Name, numbered};
use crate::tree::{ExprKind, Literal};
use crate::types::*;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_core::ir::Number;

impl Checker {
    /// A type that is one of `set`.
    pub(super) fn overloaded(&mut self, set: Overloads, span: Span) -> Ty {
        let own = set.shared_with(Overloads::IN_TINYASPECT);
        match own.filter(|_| self.dialect == Dialect::TinyAspect).unwrap_or(set) {
            set if set.is_single() => self.named(set.default_type(), &[], span),
            set => self.constrained(VariableKind::Overloaded(set), span),
        }
    }

    pub fn literal_type(&mut self, literal: &Literal, span: Span) -> Ty {
        let (set, fits_all) = match literal {
            Literal::Int(value) => (Overloads::INTEGERS, i32::try_from(*value).is_ok()),
            Literal::LargeInt(_) => (Overloads::INTEGERS, false),
            Literal::Word(value) => (Overloads::WORDS, u8::try_from(*value).is_ok()),
            Literal::Real(_) => return self.named(REAL, &[], span),
            Literal::Char(_) => return self.named(CHAR, &[], span),
            Literal::String(_) => return self.named(STRING, &[], span),
        };
        let ty = self.overloaded(set, span);
        self.large_literals.extend((!fits_all).then(|| (literal.clone(), ty, span)));
        ty
    }

    /// A use of `<` or its kin after `open String`, `open Char` or `open Int`. Programs rely on it to
    /// compare the other types too, so that draws only a warning.
    pub(super) fn opened_comparison(
        &mut self,
        name: &Name,
        value: &Value,
    ) -> Option<(ExprKind, Ty)> {
        let Target::Primitive(primitive) = value.target else { return None };
        let types = &self.tables.types;
        if primitive.overloads() != Some(Overloads::ORDERED)
            || name.text.contains('.')
            || self.is_in_library
        {
            return None;
        }
        let operand = types.parts(types.arguments_of(value.scheme.body, ARROW)?[0]).next()?;
        let own = [INT, STRING, CHAR]
            .into_iter()
            .find(|&own| types.arguments_of(operand, own).is_some())?;
        let ty = self.overloaded(Overloads::ORDERED, name.span);
        self.opened_comparisons.push((name.clone(), ty, own));
        let parts = [self.record(numbered([ty, ty]), name.span), self.named(BOOL, &[], name.span)];
        Some((ExprKind::Primitive(primitive), self.named(ARROW, &parts, name.span)))
    }

    /// Gives arithmetic and literals their defaults, as Standard ML does at a top-level `;`. A mere
    /// comparison stays open until `is_last`.
    pub fn settle_overloading(&mut self, is_last: bool) {
        for (name, ty, own) in std::mem::take(&mut self.opened_comparisons) {
            let own = self.named(own, &[], name.span);
            if self.tables.types.unify(ty, own).is_err() {
                let what = format!("this `{}` compares `{}`", name.text, self.describe(ty));
                let rule = format!("the one that is in scope is only for `{}`", self.describe(own));
                self.departs(what, &rule, name.span);
            }
        }
        self.tables.types.leniency = None;
        let types = &mut self.tables.types;
        self.unsettled.retain(|&ty| match types.overloads(ty) {
            Some(set) if is_last || !set.is_only_ordered() => {
                *types.node_mut(ty) = Node::Applied(Head::Named(set.default_type()), [].into());
                false
            }
            _ => matches!(types.node(ty), Node::Variable(_)),
        });
    }

    pub(super) fn check_ranges(&mut self) {
        for (literal, ty, span) in std::mem::take(&mut self.large_literals) {
            let number = self.tables.types.number(ty);
            let bits = match (literal, number) {
                (Literal::Word(value), _) => {
                    number.and_then(Number::word_bits).filter(|&bits| value.ilog2() >= bits)
                }
                (_, Some(Number::IntInf)) | (Literal::Int(_), None) => None,
                (_, Some(_)) => Some(32),
                (_, None) => Some(64),
            };
            // In the copy of a functor that stands for every argument, a type may stay open.
            if let Some(bits) = bits.filter(|_| self.tables.types.overloads(ty).is_none()) {
                let message = format!("this number does not fit in {bits} bits");
                let error = Diagnostic::error("out-of-range", message, span)
                    .label(format!("this is `{}`", self.describe(ty)));
                let is_integer = number.and_then(Number::word_bits).is_none();
                let help = is_integer.then_some("an `IntInf.int` can have any size");
                self.diagnostics.push(help.into_iter().fold(error, Diagnostic::help));
            }
        }
    }
}
