//! Evaluating pointcuts at weave time: which advice can apply to each signature, and under what
//! guard.

use super::guard::{Guard, Question};
use crate::ir::*;
use index_vec::IndexVec;

pub struct Matches {
    /// In running order.
    candidates: IndexVec<SignatureId, Vec<Candidate>>,
    /// The signatures that have a shadow.
    pub present: Vec<SignatureId>,
    can_fail: IndexVec<FunctionId, bool>,
}

/// Advice that cannot be ruled out, or whose pointcut has a test that must run because it can fail.
pub struct Candidate {
    pub advice: AdviceId,
    pub guard: Guard,
}

impl Matches {
    pub fn new(unit: &Unit) -> Self {
        let Unit { program, aspects } = unit;
        let mut present = Vec::new();
        for function in &program.functions {
            function.body.walk_stage(|form, _| present.extend(form.signature()));
        }
        present.sort();
        present.dedup();
        let can_fail = program.functions.iter().map(|function| can_fail(&function.body)).collect();
        let mut matches = Matches { candidates: IndexVec::new(), present, can_fail };

        for signature in &aspects.signatures {
            let tried = aspects
                .advice
                .iter_enumerated()
                .filter(|(_, a)| a.tried_at.contains(&signature.kind));
            let mut candidates: Vec<Candidate> = tried
                .map(|(advice, Advice { pointcut, .. })| Candidate {
                    advice,
                    guard: matches.guard(pointcut, signature),
                })
                .filter(|candidate| !matches!(candidate.guard, Guard::Known(false)))
                .collect();
            candidates.sort_by_key(|candidate| aspects.advice[candidate.advice].time);
            matches.candidates.push(candidates);
        }
        matches
    }

    pub fn candidates(&self, signature: SignatureId) -> &[Candidate] {
        &self.candidates[signature]
    }

    /// The advice that can run at a signature, in running order.
    pub fn advice(&self, signature: SignatureId) -> impl Iterator<Item = AdviceId> {
        self.candidates[signature].iter().filter(|c| c.guard.can_be(true)).map(|c| c.advice)
    }

    pub fn guard(&self, pointcut: &Pointcut, signature: &Signature) -> Guard {
        let guard = |part| self.guard(part, signature);
        match &pointcut.kind {
            PointcutKind::Kind(kind) => Guard::Known(signature.kind == *kind),
            PointcutKind::Named(pattern) => {
                Guard::Known(signature.answers_to.iter().any(|name| fits(pattern, name)))
            }
            &PointcutKind::Test(function) => Guard::Ask(Question::Test {
                function,
                can_fail: self.can_fail[function],
                span: pointcut.span,
            }),
            PointcutKind::Not(inner) => guard(inner).not(),
            PointcutKind::All(parts) => Guard::join(Connective::And, parts.iter().map(guard)),
            PointcutKind::Any(parts) => Guard::join(Connective::Or, parts.iter().map(guard)),
        }
    }
}

fn can_fail(body: &Expr<Unwoven>) -> bool {
    let mut found = false;
    body.walk(&mut |expr| match expr.kind {
        ExprKind::Apply(op, _) => found |= op.can_fail() || matches!(op, Op::Call(_)),
        ExprKind::Stage(_) => found = true,
        _ => {}
    });
    found
}

/// Whether `name` fits `pattern`. Taking each literal piece at its first chance loses no match.
fn fits(pattern: &str, name: &str) -> bool {
    let Some((start, pattern)) = pattern.split_once('*') else { return pattern == name };
    let (middle, end) = pattern.rsplit_once('*').unwrap_or(("", pattern));
    let inside = name.strip_prefix(start).and_then(|name| name.strip_suffix(end));
    let skip = |rest: &str, piece| rest.find(piece).map(|at| at + str::len(piece));
    let mut pieces = middle.split('*');
    inside
        .and_then(|inside| pieces.try_fold(inside, |rest, piece| Some(&rest[skip(rest, piece)?..])))
        .is_some()
}

#[cfg(test)]
mod tests {
    use super::fits;

    #[test]
    fn a_star_is_any_run_of_characters() {
        for (pattern, name) in
            [("*", ""), ("a*", "a"), ("*a*b", "abab"), ("a**é*", "aéé"), ("a*a", "aa")]
        {
            assert!(fits(pattern, name), "{pattern} should match {name}");
        }
        for (pattern, name) in
            [("", "a"), ("a*a", "a"), ("*b*a*", "ab"), ("a*", "ba"), ("*ab*ba*", "aba")]
        {
            assert!(!fits(pattern, name), "{pattern} should not match {name}");
        }
    }
}
