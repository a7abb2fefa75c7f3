//! Evaluating pointcuts at weave time: which advice can apply to each signature, under what guard,
//! and where its arguments come from.

use super::events::flow::{Input, Inputs};
use super::guard::{Guard, Question};
use crate::ir::*;
use crate::source::Span;
use index_vec::IndexVec;
use std::collections::{BTreeSet, HashMap};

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
    flow_at: HashMap<Span, FlowId>,
}

/// Advice that cannot be ruled out, or whose pointcut has a test that must run because it can fail.
pub struct Candidate {
    pub advice: AdviceId,
    pub guard: Guard,
    /// For a handler, the context that it takes.
    pub arguments: Vec<Origin>,
}

/// Where the value of an exposed name is found.
pub enum Origin {
    Input(Input),
    Choice(Guard, Box<Origin>, Box<Origin>),
}

impl Candidate {
    pub fn reads(&self, inputs: &mut Inputs) {
        self.guard.reads(inputs);
        self.arguments.iter().for_each(|origin| origin.reads(inputs));
    }
}

impl Origin {
    /// Neither side is worked out unless it can be chosen, as its name may not exist.
    fn choice(
        guard: Guard,
        then: impl FnOnce() -> Origin,
        otherwise: impl FnOnce() -> Origin,
    ) -> Origin {
        match (guard.can_be(true), guard.can_be(false)) {
            (true, true) => Origin::Choice(guard, then().into(), otherwise().into()),
            (true, false) => then(),
            (false, _) => otherwise(),
        }
    }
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
                .filter_map(|(id, advice)| matches.candidate(id, advice, signature, program))
                .collect();
            candidates
                .sort_by_key(|candidate| (aspects.advice[candidate.advice].time, candidate.advice));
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

    fn candidate(
        &self,
        id: AdviceId,
        advice: &Advice,
        signature: &Signature,
        program: &Program<Unwoven>,
    ) -> Option<Candidate> {
        let guard = Some(self.guard(&advice.pointcut, signature))
            .filter(|guard| !matches!(guard, Guard::Known(false)))?;
        // A handler's first two parameters are its receiver and its thunk.
        let body = &program.functions[advice.body];
        let context = advice.handler().map_or(&[][..], |_| &body.parameters[2..]);
        let arguments = context.iter().map(|&parameter| {
            self.origin(&advice.pointcut, &body.locals[parameter].name, signature)
        });
        Some(Candidate { advice: id, guard, arguments: arguments.collect() })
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
            PointcutKind::Computed => Guard::Known(false),
            PointcutKind::Not(inner) => guard(inner).not(),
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

    /// Where `name` comes from, given that `pointcut` matches and exposes it.
    fn origin(&self, pointcut: &Pointcut, name: &str, signature: &Signature) -> Origin {
        match &pointcut.kind {
            PointcutKind::Within(inner) => self.origin_within(inner, name, signature),
            PointcutKind::All(parts) => {
                let last = parts.iter().rfind(|part| part.exposes.contains_key(name));
                self.origin(last.expect("some part exposes the name"), name, signature)
            }
            PointcutKind::Any(parts) => {
                let mut live = parts
                    .iter()
                    .map(|part| (part, self.guard(part, signature)))
                    .filter(|(_, guard)| guard.can_be(true));
                let first = self.origin(
                    live.next().expect("some alternative can match").0,
                    name,
                    signature,
                );
                live.fold(first, |earlier, (part, guard)| {
                    Origin::choice(guard, || self.origin(part, name, signature), || earlier)
                })
            }
            _ => {
                let position = signature.context.iter().position(|variable| variable.name == name);
                Origin::Input(Input::Context(
                    position.expect("the event has the context of its supertypes"),
                ))
            }
        }
    }

    pub fn origin_within(&self, inner: &Pointcut, name: &str, signature: &Signature) -> Origin {
        let outer = || Origin::Input(Input::Flow(self.flow_at[&inner.span], Some(name.to_owned())));
        Origin::choice(self.guard(inner, signature), || self.origin(inner, name, signature), outer)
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
pub fn fits(pattern: &str, name: &str) -> bool {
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
