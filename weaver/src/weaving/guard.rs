//! What is left of a pointcut once everything that is known at weave time has been decided.

use super::matching::FlowId;
use super::{Expr, Reason};
use crate::ir::{AdviceId, Connective, Constant, FunctionId};
use crate::source::Span;

#[derive(Clone)]
pub enum Guard {
    Known(bool),
    Ask(Question),
    Not(Box<Guard>),
    /// Short-circuits from left to right.
    Join(Connective, Vec<Guard>),
}

/// Something that only the running program knows.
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

impl Guard {
    pub fn not(self) -> Guard {
        match self {
            Guard::Known(value) => Guard::Known(!value),
            Guard::Not(inner) => *inner,
            other => Guard::Not(other.into()),
        }
    }

    /// Joins and simplifies. A test that can fail is kept even where its answer does not matter,
    /// because the failure does.
    pub fn join(connective: Connective, parts: impl IntoIterator<Item = Guard>) -> Guard {
        let decisive = connective == Connective::Or;
        let mut kept = Vec::new();
        for part in parts {
            if matches!(part, Guard::Known(value) if value != decisive) {
                continue;
            }
            if part.can_be(!decisive) {
                kept.push(part);
                continue;
            }
            if !part.can_fail() {
                kept.truncate(kept.iter().rposition(Guard::can_fail).map_or(0, |last| last + 1));
            }
            kept.push(part);
            break;
        }
        match kept.len() {
            0 => Guard::Known(!decisive),
            1 => kept.remove(0),
            _ => Guard::Join(connective, kept),
        }
    }

    /// Whether it can have this value, supposing that each question can go either way.
    pub fn can_be(&self, value: bool) -> bool {
        match self {
            Guard::Known(known) => *known == value,
            Guard::Ask(_) => true,
            Guard::Not(inner) => inner.can_be(!value),
            Guard::Join(connective, parts) if value == (*connective == Connective::Or) => {
                parts.iter().any(|part| part.can_be(value))
            }
            Guard::Join(_, parts) => parts.iter().all(|part| part.can_be(value)),
        }
    }

    fn can_fail(&self) -> bool {
        self.questions()
            .iter()
            .any(|question| matches!(question, Question::Test { can_fail: true, .. }))
    }

    pub fn questions(&self) -> Vec<Question> {
        match self {
            Guard::Known(_) => Vec::new(),
            Guard::Ask(question) => vec![*question],
            Guard::Not(inner) => inner.questions(),
            Guard::Join(_, parts) => parts.iter().flat_map(Guard::questions).collect(),
        }
    }

    pub fn reasons(&self, advice: AdviceId) -> impl Iterator<Item = Reason> {
        let reason = |question| match question {
            Question::Test { span, .. } => Reason::at("a condition is tested", span),
            Question::InFlow { span, .. } => {
                Reason::at("a flag is tested, for whether this `cflow` is under way", span)
            }
        };
        self.questions().into_iter().map(move |question| reason(question).guarding(advice))
    }

    /// The guard as code, given the code for each question.
    pub fn condition(&self, span: Span, ask: &mut impl FnMut(Question) -> Expr) -> Expr {
        match self {
            Guard::Known(value) => Expr::constant(Constant::Bool(*value), span),
            Guard::Ask(question) => ask(*question),
            Guard::Not(inner) => inner.condition(span, ask).not(),
            Guard::Join(connective, parts) => {
                let first = parts[0].condition(span, ask);
                let join = |left, part: &Guard| {
                    Expr::short_circuit(*connective, left, part.condition(span, ask))
                };
                parts[1..].iter().fold(first, join)
            }
        }
    }
}
