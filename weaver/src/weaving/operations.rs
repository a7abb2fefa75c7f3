//! Weaving `before` and `after` advice around a primitive operation.

use super::guard::{Guard, Question};
use super::matching::Candidate;
use super::{Expr, Frame, Function, Remark, Site, SiteId, Weaver};
use crate::ir::{
    Atom, ExprKind, FunctionId, Header, JoinPointKind, Locals, Op, SignatureId, Source, Time, Type,
};
use crate::source::Span;
use std::collections::HashMap;

impl Weaver<'_> {
    fn plan_operation(&mut self, signature: SignatureId, span: Span) -> SiteId {
        let chain = self.matches.advice(signature).collect();
        let tests = self
            .matches
            .candidates(signature)
            .iter()
            .flat_map(|c| c.guard.reasons(c.advice))
            .collect();
        self.plan.sites.push(Site::known(self.unit, signature, span, chain, tests))
    }

    pub(super) fn operation(
        &mut self,
        signature: SignatureId,
        plain: Operation,
        frame: &mut Frame,
    ) -> Expr {
        let site = self.plan_operation(signature, plain.span);
        if self.matches.candidates(signature).is_empty() {
            return plain.into_expr();
        }
        // An operation that can fail reports the place of its shadow, so it is woven in line.
        let woven = if plain.op.can_fail() {
            self.advise(signature, plain, &mut frame.locals)
        } else {
            Operation {
                op: Op::Call(self.accessor(
                    signature,
                    plain.op,
                    plain.operands.iter().map(|operand| &operand.ty),
                )),
                ..plain
            }
            .into_expr()
        };
        woven.remarked(Remark::Site(site))
    }

    /// The one function that does an operation with its advice, for all the shadows of a signature.
    pub(super) fn accessor<'t>(
        &mut self,
        id: SignatureId,
        op: Op,
        operands: impl Iterator<Item = &'t Type>,
    ) -> FunctionId {
        if let Some(&accessor) = self.accessors.get(&id) {
            return accessor;
        }
        let signature = &self.unit.aspects.signatures[id];
        let mut locals = Locals::default();
        let span = signature.span;
        let parameters: Vec<_> = operands.map(|ty| locals.add("value", ty.clone())).collect();
        let operands = parameters.iter().map(|&parameter| locals.read(parameter, span)).collect();
        let body = self.advise(
            id,
            Operation { op, operands, ty: signature.result.clone(), span },
            &mut locals,
        );

        let verb = if signature.kind == JoinPointKind::Read { "get" } else { "set" };
        let about = format!(
            "Each {}, with its advice. The first is",
            signature.kind.describe(&signature.name)
        );
        let header = Header::new(format!("{verb}_{}", signature.name), span).about(about);
        let accessor = self.add(Function { header, locals, parameters, body });
        self.accessors.insert(id, accessor);
        accessor
    }

    fn advise(&mut self, id: SignatureId, plain: Operation, locals: &mut Locals) -> Expr {
        let aspects = &self.unit.aspects;
        let candidates = self.matches.candidates(id);
        let (before, after) = candidates.split_at(
            candidates.partition_point(|c| aspects.advice[c.advice].time == Time::Before),
        );
        let Operation { op, operands, ty, span } = plain;

        let mut steps = Vec::new();
        let operands: Vec<Atom> = operands
            .into_iter()
            .map(|operand| locals.pin("operand", operand, &mut steps))
            .collect();
        let mut context = HashMap::new();
        for variable in &aspects.signatures[id].context {
            let askers = if variable.becomes_result { before } else { candidates };
            if askers.iter().any(|candidate| self.asks_for(candidate, &variable.name)) {
                let value = match &variable.source {
                    Source::Constant(constant) => Expr::constant(constant.clone(), span),
                    Source::Operand(index) => operands[*index].at(span),
                    Source::AtEntry(op) => Expr::apply(*op, [], variable.ty.clone(), span),
                };
                context
                    .insert(variable.name.as_str(), locals.pin(&variable.name, value, &mut steps));
            }
        }
        steps.extend(before.iter().map(|candidate| self.run(candidate, &context, span)));

        let operands: Vec<Expr> = operands.iter().map(|operand| operand.at(span)).collect();
        let mut outcome = Expr::apply(op, operands, ty, span);
        if outcome.ty == Type::Unit {
            steps.push(std::mem::replace(&mut outcome, Expr::nothing(span)));
        } else if !after.is_empty() {
            let result = locals.pin("result", outcome, &mut steps);
            let variables =
                aspects.signatures[id].context.iter().filter(|variable| variable.becomes_result);
            context.extend(variables.map(|variable| (variable.name.as_str(), result.clone())));
            outcome = result.at(span);
        }
        steps.extend(after.iter().map(|candidate| self.run(candidate, &context, span)));
        outcome.after(steps)
    }

    fn asks_for(&self, candidate: &Candidate, name: &str) -> bool {
        let tests = candidate.guard.questions().into_iter().map(test_function);
        tests.chain([self.unit.aspects.advice[candidate.advice].body]).any(|function| {
            let function = &self.unit.program.functions[function];
            function.parameters.iter().any(|&parameter| function.locals[parameter].name == name)
        })
    }

    /// Runs one piece of advice, if its guard allows.
    fn run(&mut self, candidate: &Candidate, context: &HashMap<&str, Atom>, span: Span) -> Expr {
        let body = self.unit.aspects.advice[candidate.advice].body;
        let mut call = |id: FunctionId| {
            let function = &self.unit.program.functions[id];
            let names = function
                .parameters
                .iter()
                .map(|&parameter| function.locals[parameter].name.as_str());
            let arguments = names.map(|name| context[name].at(span)).collect();
            Expr {
                kind: ExprKind::Apply(Op::Call(self.plain_instance(id)), arguments),
                ty: function.body.ty.clone(),
                span,
            }
        };
        let condition =
            candidate.guard.condition(span, &mut |question| call(test_function(question)));
        let step = match &candidate.guard {
            Guard::Known(true) => call(body),
            guard if guard.can_be(true) => Expr::when(condition, call(body)),
            _ => condition.discarded(),
        };
        step.remarked(Remark::Advice(candidate.advice))
    }
}

/// An operation whose operands have been woven.
pub(super) struct Operation {
    pub op: Op,
    pub operands: Vec<Expr>,
    pub ty: Type,
    pub span: Span,
}

impl Operation {
    fn into_expr(self) -> Expr {
        Expr::apply(self.op, self.operands, self.ty, self.span)
    }
}

fn test_function(question: Question) -> FunctionId {
    match question {
        Question::Test { function, .. } => function,
        Question::InFlow { .. } => unreachable!("no language has `cflow` on operations"),
    }
}
