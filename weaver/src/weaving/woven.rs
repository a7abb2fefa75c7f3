//! The forms of the IR that only the weaver makes.

use super::{Expr, SiteId};
use crate::ir::check::{Checker, Verdict};
use crate::ir::{AdviceId, DynamicId, Stage, Type};

pub enum Woven {
    /// An expression that came of weaving, with what to tell a reader about it.
    Remark(Remark, Expr),

    /// Evaluates the new values, and then the body, for whose whole extent the variables have them.
    Rebind(Vec<(DynamicId, Expr)>, Expr),
}

#[derive(Clone, Copy)]
pub enum Remark {
    Site(SiteId),
    Advice(AdviceId),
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

            Woven::Rebind(values, body) => {
                values.iter().map(|(_, value)| value).chain([body]).collect()
            }
        }
    }

    fn check(&self, ty: &Type, checker: &mut Checker<'_, Self>) -> Verdict {
        let program = checker.program;
        match self {
            Woven::Remark(_, expr) => checker.expect(expr, ty),
            Woven::Rebind(values, body) => {
                values.iter().try_for_each(|(variable, value)| {
                    checker.expect(value, &program.dynamics[*variable].ty)
                })?;
                checker.expect(body, ty)
            }
        }
    }
}
