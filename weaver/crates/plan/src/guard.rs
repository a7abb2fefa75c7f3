//! What is left of a pointcut once everything that is known at weave time has been decided.

use crate::{AdviceId, Reason};

#[derive(Clone)]
pub enum Guard<Q> {
    Known(bool),
    Ask(Q),
    Not(Box<Guard<Q>>),
    /// Short-circuits from left to right.
    Join(Connective, Vec<Guard<Q>>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Connective {
    And,
    Or,
}

/// Something that only the running program knows.
pub trait Question: Copy {
    /// Whether asking it can end the program.
    fn can_fail(self) -> bool;

    /// What a report says of the test.
    fn reason(self) -> Reason;
}

impl<Q: Question> Guard<Q> {
    /// Joins and simplifies. A test that can fail is kept even where its answer does not matter,
    /// because the failure does.
    pub fn join(connective: Connective, parts: impl IntoIterator<Item = Self>) -> Self {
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
        self.questions().into_iter().any(Q::can_fail)
    }

    pub fn questions(&self) -> Vec<Q> {
        match self {
            Guard::Known(_) => Vec::new(),
            Guard::Ask(question) => vec![*question],
            Guard::Not(inner) => inner.questions(),
            Guard::Join(_, parts) => parts.iter().flat_map(Guard::questions).collect(),
        }
    }

    pub fn reasons(&self, advice: AdviceId) -> impl Iterator<Item = Reason> {
        self.questions().into_iter().map(move |question| question.reason().guarding(advice))
    }
}

impl<Q> std::ops::Not for Guard<Q> {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Guard::Known(value) => Guard::Known(!value),
            Guard::Not(inner) => *inner,
            other => Guard::Not(other.into()),
        }
    }
}
