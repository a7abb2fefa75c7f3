//! The questions that a pointcut leaves for the running program, and the code that asks them.

use super::Expr;
use super::matching::FlowId;
use crate::ir::{Constant, FunctionId};
use weave_base::source::Span;
use weave_plan::Reason;

pub type Guard = weave_plan::Guard<Question>;

#[derive(Clone, Copy)]
pub enum Question {
    Test {
        function: FunctionId,
        can_fail: bool,
        span: Span,
    },
    /// Whether a join point that began the flow is under way.
    InFlow {
        flow: FlowId,
        span: Span,
    },
}

impl weave_plan::Question for Question {
    fn can_fail(self) -> bool {
        matches!(self, Question::Test { can_fail: true, .. })
    }

    fn reason(self) -> Reason {
        match self {
            Question::Test { span, .. } => Reason::at("a condition is tested", span),
            Question::InFlow { span, .. } => Reason::in_flow(span),
        }
    }
}

/// The guard as code, given the code for each question.
pub fn condition(guard: &Guard, span: Span, ask: &mut impl FnMut(Question) -> Expr) -> Expr {
    match guard {
        Guard::Known(value) => Expr::constant(Constant::Bool(*value), span),
        Guard::Ask(question) => ask(*question),
        Guard::Not(inner) => condition(inner, span, ask).inverted(),
        Guard::Join(connective, parts) => {
            let first = condition(&parts[0], span, ask);
            let join =
                |left, part| Expr::short_circuit(*connective, left, condition(part, span, ask));
            parts[1..].iter().fold(first, join)
        }
    }
}
