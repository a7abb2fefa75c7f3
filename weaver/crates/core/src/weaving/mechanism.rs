//! What the driver asks of each way of deploying advice.

use super::output::{Output, Variant};
use super::{Expr, Program, mismatch};
use crate::ir::{AdviceId, Boundary, FunctionId, Header, LocalId, Locals, Type, Unwoven};
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_plan::{Reason, SiteId};

/// The methods are in the order in which the driver calls them. It weaves one function at a time.
pub trait Mechanism {
    /// The copy of `main` or of an export that is to be called, if not the plain one.
    fn root(&mut self, _function: FunctionId, _out: &mut Output<'_>) -> Option<FunctionId> {
        None
    }

    /// Prepares for a function whose body is about to be woven.
    fn begin(&mut self, _frame: &mut Frame) {}

    /// Prepares for one of this mechanism's forms, whose subexpressions are about to be woven.
    fn enter(&mut self, _form: &Unwoven, _frame: &mut Frame) {}

    /// The ordinary code for one of this mechanism's forms. A shadow also gets a site in the plan.
    fn rewrite(&mut self, form: Form<'_>, frame: &mut Frame, out: &mut Output<'_>) -> Expr;

    /// The copy of a function that a plain call goes to, if not the plain one. It may need more
    /// `operands`.
    fn callee(
        &mut self,
        _function: FunctionId,
        _operands: &mut Vec<Expr>,
        _span: Span,
        _out: &mut Output<'_>,
    ) -> Option<FunctionId> {
        None
    }

    /// Adds what else the host can do.
    fn export(&mut self, _boundary: &mut Boundary, _out: &mut Output<'_>) {}

    /// What is suspicious about this mechanism's advice, once every site is planned.
    fn warnings(&self, out: &Output<'_>) -> Vec<Diagnostic>;

    /// Why this advice does not match at a site. There is no reason if it does match.
    fn mismatch(&self, site: SiteId, advice: AdviceId, out: &Output<'_>) -> Vec<Reason> {
        mismatch::of_pointcut(&out.unit.aspects.advice[advice], out.signature(site), out.matches)
    }

    /// Why advice that matches at a live site is not deployed there.
    fn not_deployed(&self, site: SiteId, advice: AdviceId, out: &Output<'_>) -> Vec<Reason>;

    /// Completes the program, in which every function is now woven.
    fn finish(&mut self, _program: &mut Program) {}
}

/// The function being woven.
pub struct Frame {
    /// In the woven program.
    pub id: FunctionId,
    /// In the unwoven program.
    pub source: FunctionId,
    pub variant: Variant,
    pub header: Header,
    pub locals: Locals,
    pub parameters: Vec<LocalId>,
}

/// A form of the unwoven program, with its subexpressions woven.
pub struct Form<'a> {
    pub kind: &'a Unwoven,
    /// In the order of evaluation.
    pub children: Vec<Expr>,
    pub ty: &'a Type,
    pub span: Span,
}

impl Form<'_> {
    /// Takes the last of the subexpressions.
    pub fn pop(&mut self) -> Expr {
        self.children.pop().expect("the form has one more subexpression")
    }
}
