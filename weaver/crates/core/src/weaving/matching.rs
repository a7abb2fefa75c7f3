//! Evaluating pointcuts at weave time: which advice can apply to each signature, under what guard.

use super::guard::{Guard, Question};
use crate::ir::*;
use index_vec::IndexVec;
use std::collections::{BTreeSet, HashMap};
use weave_base::source::Span;
use weave_plan::fits;

ids!(FlowId);

pub struct Matches<'a> {
    /// In running order.
    candidates: IndexVec<SignatureId, Vec<Candidate>>,
    /// The signatures that have a shadow.
    pub present: Vec<SignatureId>,
    can_fail: IndexVec<FunctionId, bool>,
    /// Each distinct `p` of a `cflow(p)` that some shadow can match.
    pub flows: IndexVec<FlowId, &'a Pointcut>,
    /// The flow of each such `p`, by its place.
    pub flow_at: HashMap<Span, FlowId>,
}

/// Advice that cannot be ruled out, or whose pointcut has a test that must run because it can fail.
pub struct Candidate {
    pub advice: AdviceId,
    pub guard: Guard,
}

impl<'a> Matches<'a> {
    pub fn new(unit: &'a Unit, left_out: &BTreeSet<AdviceId>) -> Self {
        let Unit { program, aspects, .. } = unit;
        let mut present = Vec::new();
        for function in &program.functions {
            function.body.walk_stage(|form, _| present.extend(form.signature()));
        }
        present.sort();
        present.dedup();
        let can_fail = program.functions.iter().map(|function| can_fail(&function.body)).collect();
        let mut matches = Matches {
            candidates: IndexVec::new(),
            present,
            can_fail,
            flows: IndexVec::new(),
            flow_at: HashMap::new(),
        };
        aspects.advice.iter().for_each(|advice| matches.find_flows(&advice.pointcut, aspects));

        // Advice on one exact name is the common case, and need not be tried against every other.
        let mut by_name = HashMap::<&str, Vec<AdviceId>>::new();
        let mut general = Vec::new();
        for (id, advice) in aspects.advice.iter_enumerated() {
            match &advice.pointcut.kind {
                _ if left_out.contains(&id) => {}
                PointcutKind::Named(name) if !name.contains('*') => {
                    by_name.entry(name).or_default().push(id)
                }
                PointcutKind::Computed => {}
                _ => general.push(id),
            }
        }
        for signature in &aspects.signatures {
            let named =
                signature.answers_to.iter().filter_map(|name| by_name.get(name.as_str())).flatten();
            let tried = named
                .chain(&general)
                .map(|&id| (id, &aspects.advice[id]))
                .filter(|(_, advice)| advice.tried_at.contains(&signature.kind));
            let mut candidates: Vec<_> = tried
                .map(|(id, advice)| Candidate {
                    advice: id,
                    guard: matches.guard(&advice.pointcut, signature),
                })
                .filter(|candidate| !matches!(candidate.guard, Guard::Known(false)))
                .collect();
            // A binding has its place in the chain whatever its time.
            let time = |advice: &Advice| advice.handler().is_none().then_some(advice.time);
            candidates.sort_by_key(|candidate| {
                (time(&aspects.advice[candidate.advice]), candidate.advice)
            });
            matches.candidates.push(candidates);
        }
        matches
    }

    /// Inner flows come first, since whether a flow can begin depends on them.
    fn find_flows(&mut self, pointcut: &'a Pointcut, aspects: &Aspects) {
        pointcut.parts().iter().for_each(|part| self.find_flows(part, aspects));
        if let PointcutKind::Within(inner) = &pointcut.kind
            && self
                .present
                .iter()
                .any(|&id| self.guard(inner, &aspects.signatures[id]).can_be(true))
        {
            let known = self.flows.position(|flow| flow.is_written_as(inner));
            self.flow_at.insert(inner.span, known.unwrap_or_else(|| self.flows.push(inner)));
        }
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
            PointcutKind::Within(inner) => self.within(inner, signature),
            PointcutKind::InAdvice => Guard::Known(signature.is_in_advice),
            PointcutKind::Computed => Guard::Known(false),
            PointcutKind::Not(inner) => !guard(inner),
            PointcutKind::All(parts) => Guard::join(Connective::And, parts.iter().map(guard)),
            PointcutKind::Any(parts) => Guard::join(Connective::Or, parts.iter().map(guard)),
        }
    }

    /// `cflow(inner)`: this join point matches, or one that was under way before it does.
    pub fn within(&self, inner: &Pointcut, signature: &Signature) -> Guard {
        let Some(&flow) = self.flow_at.get(&inner.span) else { return Guard::Known(false) };
        Guard::join(
            Connective::Or,
            [self.guard(inner, signature), Guard::Ask(Question::InFlow { flow, span: inner.span })],
        )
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
