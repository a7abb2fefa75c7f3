//! Patterns.

use super::{Checker, Value};
use crate::Dialect;
use crate::syntax::{self, Name, PatternKind as Written, numbered};
use crate::tree::*;
use crate::types::*;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;

/// The variables of the patterns of one clause.
pub type Bound = Vec<(Name, VariableId)>;

impl Checker {
    pub fn pattern(
        &mut self,
        written: &syntax::Pattern,
        subject: Ty,
        bound: &mut Bound,
    ) -> Pattern {
        let span = written.span;
        let kind = match &written.kind {
            Written::Wildcard => PatternKind::Wildcard,
            Written::Literal(literal) => {
                if let Literal::Real(_) = literal {
                    let error =
                        Diagnostic::error("type-mismatch", "a real cannot be a pattern", span);
                    self.diagnostics
                        .push(error.help("reals have no equality: compare with `Real.==`"));
                }
                let ty = self.literal_type(literal, span);
                self.expect(ty, subject, span);
                PatternKind::Literal(literal.clone())
            }
            Written::Name(name) if self.is_matched_on(name) => {
                self.construction(name, None, subject, span, bound)
            }
            Written::Name(name) => {
                self.binding(name, subject, Pattern { kind: PatternKind::Wildcard, span }, bound)
            }
            Written::Record(fields, is_open) => self.fields(
                fields.iter().map(|(label, field)| (label.clone(), field)).collect(),
                *is_open,
                subject,
                span,
                bound,
            ),
            Written::List(elements) => {
                let element = self.fresh(span);
                let list = self.named(LIST, &[element], span);
                self.expect(list, subject, span);
                let elements: Vec<Pattern> =
                    elements.iter().map(|written| self.pattern(written, element, bound)).collect();
                elements.into_iter().rfold(PatternKind::Constructor(NIL, None), |tail, head| {
                    let pair = PatternKind::Record(numbered([head, Pattern { kind: tail, span }]));
                    PatternKind::Constructor(CONS, Some(Pattern { kind: pair, span }.into()))
                })
            }
            Written::Juxtaposed(atoms) => match (&atoms[0].kind, &atoms[1..]) {
                (Written::Name(name), [argument]) => {
                    self.construction(name, Some(&[argument]), subject, span, bound)
                }
                _ => {
                    let error =
                        Diagnostic::error("syntax", "these patterns stand side by side", span);
                    self.diagnostics
                        .push(error.help("a constructor takes one argument, which may be a tuple"));
                    self.salvage(atoms.iter(), bound)
                }
            },
            Written::Infix(name, left, right) => {
                self.construction(name, Some(&[left, right]), subject, span, bound)
            }
            Written::Typed(inner, written) => {
                let ty = self.ty(written);
                self.expect(ty, subject, written.span);
                return self.pattern(inner, ty, bound);
            }
            Written::As(variable, inner) => match self.pattern(variable, subject, bound).kind {
                PatternKind::Bind(variable, _) => {
                    PatternKind::Bind(variable, self.pattern(inner, subject, bound).into())
                }
                _ => {
                    self.diagnostics.push(Diagnostic::error(
                        "syntax",
                        "only a variable can stand before `as`",
                        variable.span,
                    ));
                    self.salvage([&**inner].into_iter(), bound)
                }
            },
        };
        Pattern { kind, span }
    }

    fn binding(&mut self, name: &Name, ty: Ty, inner: Pattern, bound: &mut Bound) -> PatternKind {
        self.check_rebinding(name, false);
        let variable = self.variable(&name.text, ty, name.span);
        bound.push((name.clone(), variable));
        PatternKind::Bind(variable, inner.into())
    }

    fn fields(
        &mut self,
        written: Vec<(Label, &syntax::Pattern)>,
        is_open: bool,
        subject: Ty,
        span: Span,
        bound: &mut Bound,
    ) -> PatternKind {
        let types: Vec<(Label, Ty)> =
            written.iter().map(|(label, field)| (label.clone(), self.fresh(field.span))).collect();
        let closed = self.record(types.clone(), span);
        let ty = if is_open {
            self.constrained(VariableKind::Fields(types.iter().cloned().collect()), span)
        } else {
            closed
        };
        self.expect(ty, subject, span);
        PatternKind::Record(
            written
                .into_iter()
                .zip(types)
                .map(|((label, field), (_, ty))| (label, self.pattern(field, ty, bound)))
                .collect(),
        )
    }

    /// `arguments` is one pattern, or the two beside an infix constructor.
    fn construction(
        &mut self,
        name: &Name,
        arguments: Option<&[&syntax::Pattern]>,
        subject: Ty,
        span: Span,
        bound: &mut Bound,
    ) -> PatternKind {
        let written = arguments.into_iter().flatten().copied();
        let Some((ExprKind::Constructor(constructor), ty)) =
            self.required_constructor(name).map(|value| self.used(name, value, name.span))
        else {
            let unknown = self.unknown(span);
            self.expect(unknown, subject, span);
            return self.salvage(written, bound);
        };
        if constructor == MAKE_REF && self.dialect == Dialect::TinyAspect {
            let error = Diagnostic::error("unsupported", "TinyAspect has no `ref` patterns", span);
            self.diagnostics.push(error.help("read the cell with `!`"));
        }
        self.ref_patterns.extend((constructor == MAKE_REF).then_some((span, subject)));
        let parts = self.tables.types.arguments_of(ty, ARROW).map(|parts| (parts[0], parts[1]));
        let argument = match (arguments, parts) {
            (None, None) => {
                self.expect(ty, subject, span);
                None
            }
            (Some(arguments), Some((argument, result))) => {
                self.expect(result, subject, span);
                Some(match arguments {
                    [only] => self.pattern(only, argument, bound),
                    _ => Pattern {
                        kind: self.fields(numbered(written), false, argument, span, bound),
                        span,
                    },
                })
            }
            (_, parts) => {
                let takes = if parts.is_some() { "needs an" } else { "takes no" };
                self.diagnostics.push(Diagnostic::error(
                    "argument-count",
                    format!("the constructor `{}` {takes} argument", name.text),
                    span,
                ));
                return self.salvage(written, bound);
            }
        };
        PatternKind::Constructor(constructor, argument.map(Box::new))
    }

    fn required_constructor(&mut self, name: &Name) -> Option<Value> {
        let value = self.constructor(name).ok_or_else(|| {
            match self.resolve(name, super::VALUES, "constructor") {
                Ok(_) => Diagnostic::error(
                    "wrong-kind",
                    format!("`{}` is not a constructor", name.text),
                    name.span,
                ),
                Err(unknown) => unknown,
            }
        });
        self.found(value)
    }

    /// Binds the variables of patterns that stand in a wrong place, so that their uses draw no
    /// error.
    fn salvage<'p>(
        &mut self,
        patterns: impl Iterator<Item = &'p syntax::Pattern>,
        bound: &mut Bound,
    ) -> PatternKind {
        for pattern in patterns
            .filter(|pattern| pattern.name().is_none_or(|name| self.constructor(name).is_none()))
            .collect::<Vec<_>>()
        {
            let ty = self.unknown(pattern.span);
            self.pattern(pattern, ty, bound);
        }
        PatternKind::Wildcard
    }

    /// Brings the variables into the innermost scope.
    pub fn declare(&mut self, bound: &Bound, generics: &[Ty]) {
        self.distinct("the variable", bound.iter().map(|(name, _)| name));
        for (name, variable) in bound {
            let ty = self.tables.variables[*variable].ty;
            self.define(name, Value::variable(*variable, ty, generics));
        }
    }
}
