//! `before` and `after` advice around a primitive operation, as Aspect Pascal has it. It is always
//! deployed, so only its pointcut decides where it runs.

mod cycles;

use super::guard::{self, Guard, Question};
use super::matching::Candidate;
use super::mechanism::{Form, Frame, Mechanism};
use super::output::Output;
use super::{Expr, Function, Remark};
use crate::ir::*;
use std::collections::HashMap;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_plan::{Reason, SiteId};

#[derive(Default)]
pub struct Operations {
    accessors: HashMap<SignatureId, FunctionId>,
}

impl Mechanism for Operations {
    fn rewrite(&mut self, form: Form<'_>, frame: &mut Frame, out: &mut Output<'_>) -> Expr {
        let Form { kind: &Unwoven::Operation { signature, op, .. }, children, ty, span } = form
        else {
            unreachable!("the form is an operation")
        };
        let candidates = out.matches.candidates(signature);
        let tests = candidates.iter().flat_map(|each| each.guard.reasons(each.advice)).collect();
        let site = out.plan_known(signature, span, out.matches.advice(signature).collect(), tests);
        if candidates.is_empty() {
            return Expr::apply(op, children, ty.clone(), span);
        }
        // An operation that can fail reports the place of its shadow, so it is woven in line.
        let woven = if op.can_fail() {
            let plain = Operation { op, operands: children, ty: ty.clone(), span };
            advise(signature, plain, &mut frame.locals, out)
        } else {
            let accessor =
                self.accessor(signature, op, children.iter().map(|child| &child.ty), out);
            Expr::apply(Op::Call(accessor), children, ty.clone(), span)
        };
        woven.remarked(Remark::Site(site))
    }

    fn export(&mut self, boundary: &mut Boundary, out: &mut Output<'_>) {
        boundary.exports.extend(out.unit.accesses.iter().map(|access| self.access(access, out)));
    }

    fn warnings(&self, out: &Output<'_>) -> Vec<Diagnostic> {
        cycles::check(out.unit, out.matches)
    }

    fn not_deployed(&self, _: SiteId, _: AdviceId, _: &Output<'_>) -> Vec<Reason> {
        Vec::new()
    }
}

impl Operations {
    /// The host's way to read or assign a variable, with its advice.
    fn access(&mut self, &Access { op, signature: id }: &Access, out: &mut Output<'_>) -> Export {
        let Signature { name, span, result, .. } = &out.unit.aspects.signatures[id];
        let (role, parameters) = match op {
            Op::Store(global) => {
                (Role::Assignment, vec![("value".to_owned(), out.globals[global].ty.clone())])
            }
            _ => (Role::Read, Vec::new()),
        };
        let op = match out.matches.candidates(id) {
            [] => op,
            _ => Op::Call(self.accessor(id, op, parameters.iter().map(|(_, ty)| ty), out)),
        };
        let prototype = Prototype { parameters, result: result.clone() };
        Export { role, name: name.clone(), span: *span, op, prototype }
    }

    /// The one function that does an operation with its advice, for all the shadows of a signature.
    fn accessor<'t>(
        &mut self,
        id: SignatureId,
        op: Op,
        operands: impl Iterator<Item = &'t Type>,
        out: &mut Output<'_>,
    ) -> FunctionId {
        if let Some(&accessor) = self.accessors.get(&id) {
            return accessor;
        }
        let signature = &out.unit.aspects.signatures[id];
        let mut locals = Locals::default();
        let span = signature.span;
        let parameters: Vec<_> = operands.map(|ty| locals.add("value", ty.clone())).collect();
        let operands = parameters.iter().map(|&parameter| locals.read(parameter, span)).collect();
        let body = advise(
            id,
            Operation { op, operands, ty: signature.result.clone(), span },
            &mut locals,
            out,
        );

        let verb = if signature.kind == JoinPointKind::Read { "get" } else { "set" };
        let (within, suffix) =
            if signature.is_in_advice { (" in advice", "_in_advice") } else { ("", "") };
        let about = format!(
            "Each {}{within}, with its advice. The first is",
            signature.kind.describe(&signature.name)
        );
        let header = Header::new(format!("{verb}_{}{suffix}", signature.name), span).about(about);
        let accessor = out.add(Function { header, locals, parameters, body });
        self.accessors.insert(id, accessor);
        accessor
    }
}

fn advise(id: SignatureId, plain: Operation, locals: &mut Locals, out: &mut Output<'_>) -> Expr {
    let aspects = &out.unit.aspects;
    let candidates = out.matches.candidates(id);
    let (before, after) = candidates
        .split_at(candidates.partition_point(|c| aspects.advice[c.advice].time == Time::Before));
    let Operation { op, operands, ty, span } = plain;

    let mut steps = Vec::new();
    let operands: Vec<Atom> =
        operands.into_iter().map(|operand| locals.pin("operand", operand, &mut steps)).collect();
    let mut context = HashMap::new();
    for variable in &aspects.signatures[id].context {
        let askers = if variable.becomes_result { before } else { candidates };
        if askers.iter().any(|candidate| asks_for(candidate, &variable.name, out.unit)) {
            let value = match &variable.source {
                Source::Constant(constant) => Expr::constant(constant.clone(), span),
                Source::Operand(index) => operands[*index].at(span),
                Source::AtEntry(op) => Expr::apply(*op, [], variable.ty.clone(), span),
                Source::Result => continue,
            };
            context.insert(variable.name.as_str(), locals.pin(&variable.name, value, &mut steps));
        }
    }
    steps.extend(before.iter().map(|candidate| run(candidate, &context, None, span, out)));

    let operands: Vec<Expr> = operands.iter().map(|operand| operand.at(span)).collect();
    let mut outcome = Expr::apply(op, operands, ty, span);
    let mut replaced = None;
    if outcome.ty == Type::Unit {
        steps.push(std::mem::replace(&mut outcome, Expr::nothing(span)));
    } else if !after.is_empty() {
        let plain = locals.pin("result", outcome, &mut steps);
        let mut result = plain.clone();
        let body = |candidate: &Candidate| {
            &out.unit.program.functions[aspects.advice[candidate.advice].body].body
        };
        if after.iter().any(|candidate| body(candidate).ty != Type::Unit) {
            let value = plain.at(span);
            let local = locals.0.push(Local {
                name: "result".into(),
                is_temporary: false,
                ty: value.ty.clone(),
                is_assigned: true,
            });
            (result, replaced) = (Atom::Local(local, value.ty.clone()), Some(local));
            steps.push(value.bound_to(local));
        }
        for variable in &aspects.signatures[id].context {
            match variable.source {
                Source::Result => _ = context.insert(&variable.name, result.clone()),
                _ if variable.becomes_result => _ = context.insert(&variable.name, plain.clone()),
                _ => {}
            }
        }
        outcome = result.at(span);
    }
    steps.extend(after.iter().map(|candidate| run(candidate, &context, replaced, span, out)));
    outcome.after(steps)
}

fn asks_for(candidate: &Candidate, name: &str, unit: &Unit) -> bool {
    let tests = candidate.guard.questions().into_iter().map(test_function);
    tests.chain([unit.aspects.advice[candidate.advice].body]).any(|function| {
        let function = &unit.program.functions[function];
        function.parameters.iter().any(|&parameter| function.locals[parameter].name == name)
    })
}

/// Runs one piece of advice, if its guard allows. What it gives goes to `result`.
fn run(
    candidate: &Candidate,
    context: &HashMap<&str, Atom>,
    result: Option<LocalId>,
    span: Span,
    out: &mut Output<'_>,
) -> Expr {
    let body = out.unit.aspects.advice[candidate.advice].body;
    let mut call = |id: FunctionId| {
        let function = &out.unit.program.functions[id];
        let names =
            function.parameters.iter().map(|&parameter| function.locals[parameter].name.as_str());
        let arguments = names.map(|name| context[name].at(span)).collect();
        Expr {
            kind: ExprKind::Apply(Op::Call(out.plain_copy(id)), arguments),
            ty: function.body.ty.clone(),
            span,
        }
    };
    let condition =
        guard::condition(&candidate.guard, span, &mut |question| call(test_function(question)));
    let mut advice = || match (call(body), result) {
        (call, Some(result)) if call.ty != Type::Unit => {
            Expr::unit(ExprKind::Assign(result, call.into()), span)
        }
        (call, _) => call.discarded(),
    };
    let step = match &candidate.guard {
        Guard::Known(true) => advice(),
        guard if guard.can_be(true) => Expr::when(condition, advice()),
        _ => condition.discarded(),
    };
    step.remarked(Remark::Advice(candidate.advice))
}

/// An operation whose operands have been woven.
struct Operation {
    op: Op,
    operands: Vec<Expr>,
    ty: Type,
    span: Span,
}

fn test_function(question: Question) -> FunctionId {
    match question {
        Question::Test { function, .. } => function,
        Question::InFlow { .. } => unreachable!("no language has `cflow` on operations"),
    }
}
