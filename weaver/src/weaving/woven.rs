//! The forms of the IR that only the weaver makes.

use super::{Expr, SiteId};
use crate::ir::check::{Checker, Verdict, require, same};
use crate::ir::{AdviceId, ClassId, DynamicId, LayerId, LocalId, Stage, Type};

pub enum Woven {
    /// An expression that came of weaving, with what to tell a reader about it.
    Remark(Remark, Expr),
    /// Takes the first arm that fits. One always does.
    Match(Expr, Vec<(Pattern, Expr)>),
    /// Evaluates the new values, and then the body, for whose whole extent the variables have them.
    Rebind(Vec<(DynamicId, Expr)>, Expr),
}

#[derive(Clone, Copy)]
pub enum Remark {
    Site(SiteId),
    Advice(AdviceId),
}

pub enum Pattern {
    /// An object of exactly one of these classes.
    Classes(Vec<ClassId>),
    /// A chain whose next entry is of this kind.
    Entry {
        kind: usize,
        receiver: LocalId,
        rest: LocalId,
    },
    Layer(LayerId),
    Otherwise,
}

impl Expr {
    pub(super) fn remarked(self, remark: Remark) -> Self {
        let (ty, span) = (self.ty.clone(), self.span);
        Expr::stage(Woven::Remark(remark, self), ty, span)
    }
}

impl Stage for Woven {
    fn children(&self) -> Vec<&Expr> {
        match self {
            Woven::Remark(_, expr) => vec![expr],
            Woven::Match(subject, arms) => {
                std::iter::once(subject).chain(arms.iter().map(|(_, arm)| arm)).collect()
            }
            Woven::Rebind(values, body) => {
                values.iter().map(|(_, value)| value).chain([body]).collect()
            }
        }
    }

    fn check(&self, ty: &Type, checker: &mut Checker<'_, Self>) -> Verdict {
        let program = checker.program;
        match self {
            Woven::Remark(_, expr) => checker.expect(expr, ty),
            Woven::Match(subject, arms) => {
                checker.expr(subject)?;
                require(
                    matches!(arms.last(), Some((Pattern::Otherwise, _))),
                    "a match ends with `Otherwise`",
                )?;
                arms.iter().try_for_each(|(pattern, arm)| match (pattern, &subject.ty) {
                    (Pattern::Otherwise, _)
                    | (Pattern::Classes(_), Type::Object(_))
                    | (Pattern::Layer(_), Type::Layer) => checker.expect(arm, ty),
                    (&Pattern::Entry { kind, receiver, rest }, &Type::Chain(table)) => checker
                        .declaring(&[receiver, rest], |checker| {
                            same(
                                &checker.local(receiver)?.ty,
                                &Type::Object(program.tables[table].kinds[kind].receiver),
                            )?;
                            same(&checker.local(rest)?.ty, &subject.ty)?;
                            checker.expect(arm, ty)
                        }),
                    _ => require(false, "a pattern suits its subject"),
                })
            }
            Woven::Rebind(values, body) => {
                values.iter().try_for_each(|(variable, value)| {
                    checker.expect(value, &program.dynamics[*variable].ty)
                })?;
                checker.expect(body, ty)
            }
        }
    }
}
