//! Running a table of handlers in two loops, in place of a recursion through thunks.
//!
//! A handler that invokes its thunk exactly once is `before` advice and `after` advice in one. If
//! all the handlers of a table are, and none keeps a variable across the `invoke`, then the chain
//! needs no stack:
//!
//! ```text
//! handle(next, x) {                    for entry in newest first { handle_before(x) }
//!     seen = seen + x;        ==>      result = body();
//!     invoke(next) * 2                 for entry in oldest first { result = handle_after(result, x) }
//! }
//! ```

//!
//! Handlers that invoke their thunk last or not at all, as a veto does, run in one loop.

use super::inlining::SMALL;
use super::{Expr, Function, Program};
use crate::ir::*;
use crate::weaving::{Remark, Woven};
use std::collections::{HashMap, HashSet};

/// A handler's parameters start with its receiver and its thunk.
const THUNK: usize = 1;

/// An arm of the function that runs a table.
struct Arm<'a> {
    kind: usize,
    receiver: LocalId,
    guard: Option<&'a Expr>,
    remark: Remark,
    handler: FunctionId,
    operands: &'a [Expr],
}

/// Either may have nothing to do.
struct Halves<T> {
    before: Option<T>,
    after: Option<T>,
}

pub fn run_tables_in_loops(program: &mut Program) {
    if program.tables.is_empty() {
        return;
    }
    let mut assigned = HashSet::new();
    for function in &program.functions {
        function.body.walk(&mut |expr| {
            if let ExprKind::Apply(Op::Set(field), _) = expr.kind {
                assigned.insert(field);
            }
        });
    }
    let mut halved = HashMap::new();
    for id in program.functions.indices() {
        if !matches!(program.functions[id].parameter_types().next(), Some(Type::Chain(_))) {
            continue;
        }
        // If it stays recursive, the recursion must go through it and not through its thunk, whose
        // captures would then live in memory.
        program.functions[id].header.inlining = Inlining::Never;
        let runner = program.functions[id].clone();
        let Some(arms) = arms(&runner) else { continue };
        let new =
            arms.iter().map(|arm| arm.handler).filter(|handler| !halved.contains_key(handler));
        let new =
            new.map(|handler| Some((handler, halve(&program.functions[handler], &assigned)?)));
        let Some(new) = new.collect::<Option<Vec<_>>>() else {
            if let Some(looped) = vetoing(&runner, &arms, program) {
                program.functions[id] = looped;
            }
            continue;
        };
        for (handler, Halves { before, after }) in new {
            halved.entry(handler).or_insert_with(|| {
                let [before, after] =
                    [before, after].map(|half| half.map(|half| program.functions.push(half)));
                Halves { before, after }
            });
        }
        program.functions[id] = looping(&runner, &arms, &halved);
    }
}

/// Gives nothing if some arm does more than test its guard and call one handler.
fn arms(runner: &Function) -> Option<Vec<Arm<'_>>> {
    let mut cases = None;
    runner.body.walk(&mut |expr| {
        if let ExprKind::Match(_, arms) = &expr.kind {
            cases.get_or_insert(arms);
        }
    });
    let entries = cases?.iter().filter_map(|(pattern, arm)| match *pattern {
        Pattern::Entry { kind, receiver, .. } => Some((kind, receiver, arm)),
        _ => None,
    });
    let arms = entries.map(|(kind, receiver, arm)| {
        let (guard, mut call) = match &arm.kind {
            ExprKind::If(guard, then, _) => (Some(&**guard), &**then),
            _ => (None, arm),
        };
        if let ExprKind::Apply(Op::Convert, operands) = &call.kind
            && let ExprKind::Return(returned) = &operands[0].kind
        {
            call = returned;
        }
        let ExprKind::Stage(form) = &call.kind else { return None };
        let Woven::Remark(remark, Expr { kind: ExprKind::Apply(Op::Call(handler), operands), .. }) =
            &**form
        else {
            return None;
        };
        Some(Arm { kind, receiver, guard, remark: *remark, handler: *handler, operands })
    });
    arms.collect()
}

fn halve(handler: &Function, assigned: &HashSet<FieldId>) -> Option<Halves<Function>> {
    let thunk = handler.parameters[THUNK];
    let ty = &handler.body.ty;
    let span = handler.body.span;
    let mut locals = handler.locals.clone();
    let mut after = handler.body.clone();
    let mut steps = Vec::new();
    let result = locals.add("result", ty.clone());
    let invoke =
        Splitter { thunk, locals: &locals, assigned }.invocation(&mut after, &mut steps)?;
    *invoke = if *ty == Type::Unit { Expr::nothing(span) } else { locals.read(result, span) };
    let before = Expr::block(steps, span).discarded();

    let is_given = |local: &LocalId| {
        *local != thunk && (*local == result || handler.parameters.contains(local))
    };
    let is_changed = |expr: &Expr| match expr.kind {
        ExprKind::Assign(local, _) => handler.parameters.contains(&local),
        _ => false,
    };
    let stand_apart = before.free_locals().iter().chain(&after.free_locals()).all(is_given)
        && !before.any(|expr| matches!(expr.kind, ExprKind::Return(_)) || is_changed(expr));
    let half = |time: Time, body: Expr| {
        let (mut header, mut parameters) = (handler.header.clone(), handler.parameters.clone());
        header.about = Some(format!(
            "What `{}` does {} it invokes its thunk; declared",
            header.name,
            time.name()
        ));
        header.name += &format!("_{}", time.name());
        parameters.splice(THUNK..=THUNK, (body.ty != Type::Unit).then_some(result));
        let acts = body.any(|expr| match expr.kind {
            ExprKind::Block(_) | ExprKind::Return(_) | ExprKind::Apply(Op::Convert, _) => false,
            ExprKind::Local(local) => local != result,
            _ => true,
        });
        acts.then(|| Function { header, locals: locals.clone(), parameters, body })
    };
    (stand_apart && !matches!(ty, Type::Thunk(_)))
        .then(|| Halves { before: half(Time::Before, before), after: half(Time::After, after) })
}

struct Splitter<'a> {
    thunk: LocalId,
    locals: &'a Locals,
    assigned: &'a HashSet<FieldId>,
}

impl Splitter<'_> {
    /// Finds the `invoke` that is sure to come first, and moves to `steps` what comes before it.
    fn invocation<'e>(&self, expr: &'e mut Expr, steps: &mut Vec<Expr>) -> Option<&'e mut Expr> {
        let is_thunk =
            |expr: &Expr| matches!(expr.kind, ExprKind::Local(local) if local == self.thunk);
        if matches!(&expr.kind, ExprKind::Apply(Op::Invoke, operands) if is_thunk(&operands[0])) {
            return Some(expr);
        }
        let first = match &mut expr.kind {
            ExprKind::Block(all) => {
                let index = all.iter().position(|step| step.any(is_thunk))?;
                steps.extend(all.drain(..index));
                &mut all[0]
            }
            ExprKind::Apply(_, operands) => operands
                .iter_mut()
                .find(|operand| !self.is_constant(operand) || operand.any(is_thunk))?,
            ExprKind::Let(_, first)
            | ExprKind::Assign(_, first)
            | ExprKind::Return(first)
            | ExprKind::If(first, ..)
            | ExprKind::ShortCircuit(_, first, _) => first,
            _ => return None,
        };
        self.invocation(first, steps)
    }

    /// Whether it may as well be evaluated later.
    fn is_constant(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Constant(_) => true,
            ExprKind::Local(local) => !self.locals[*local].is_assigned,
            ExprKind::Apply(Op::Convert, operands) => self.is_constant(&operands[0]),
            ExprKind::Apply(Op::Get(field), operands) => {
                !self.assigned.contains(field) && self.is_constant(&operands[0])
            }
            _ => false,
        }
    }
}

/// The bodies of the handlers stand in the loop. Each goes on to the next, or returns.
fn vetoing(runner: &Function, arms: &[Arm<'_>], program: &Program) -> Option<Function> {
    let span = runner.body.span;
    let mut locals = runner.locals.clone();
    let case = |arm: &Arm<'_>| {
        let Function { parameters, locals: own, body, .. } = &program.functions[arm.handler];
        let first = locals.0.len();
        let thunk = parameters[THUNK];
        let mut body = body.clone();
        go_on_or_return(&mut body, thunk);
        let mut given = HashMap::new();
        for (&parameter, operand) in
            parameters.iter().zip(arm.operands).filter(|(parameter, _)| **parameter != thunk)
        {
            given.insert(parameter, operand.local().filter(|_| !own[parameter].is_assigned)?);
        }
        if body.size() > SMALL || body.free_locals().contains(&thunk) {
            return None;
        }
        locals.0.extend(own.0.iter().cloned());
        body.rename(|local| given.get(&local).copied().unwrap_or(local + first));
        Some((arm.kind, arm.receiver, arm.guarding(body.remarked(arm.remark))))
    };
    let cases = arms.iter().map(case).collect::<Option<_>>()?;
    let (entries, body) = (runner.parameters[0], runner.parameters[runner.parameters.len() - 1]);
    let walk = Expr::stage(
        Woven::Walk { entries: locals.read(entries, span), from: End::Last, cases },
        Type::Unit,
        span,
    );
    let header = Header { inlining: Inlining::Unhinted, ..runner.header.clone() };
    let body = locals.read(body, span).invoked().after(vec![walk]);
    Some(Function { header, locals, parameters: runner.parameters.clone(), body })
}

/// Makes a statement of a tail. It ends where it would invoke `thunk`, and otherwise returns.
fn go_on_or_return(tail: &mut Expr, thunk: LocalId) {
    match &mut tail.kind {
        ExprKind::Apply(Op::Invoke, operands) if operands[0].local() == Some(thunk) => {
            *tail = Expr::nothing(tail.span)
        }
        ExprKind::Apply(Op::Convert, operands)
            if let ExprKind::Return(value) = &operands[0].kind =>
        {
            *tail = Expr::clone(value);
            go_on_or_return(tail, thunk);
        }
        ExprKind::If(_, then, otherwise) => {
            [then, otherwise].into_iter().for_each(|branch| go_on_or_return(branch, thunk))
        }
        ExprKind::Block(steps)
            if steps.last().is_some_and(|last| !matches!(last.kind, ExprKind::Let(..))) =>
        {
            if let Some(last) = steps.last_mut() {
                go_on_or_return(last, thunk);
            }
        }
        _ => tail.update(|value| value.returned().converted(&Type::Unit)),
    }
    tail.ty = Type::Unit;
}

impl Arm<'_> {
    fn guarding(&self, step: Expr) -> Expr {
        self.guard.into_iter().fold(step, |step, guard| Expr::when(guard.clone(), step))
    }
}

fn looping(
    runner: &Function,
    arms: &[Arm<'_>],
    halved: &HashMap<FunctionId, Halves<FunctionId>>,
) -> Function {
    let ty = &runner.body.ty;
    let span = runner.body.span;
    let mut locals = runner.locals.clone();
    let (entries, body) = (runner.parameters[0], runner.parameters[runner.parameters.len() - 1]);
    let result = (*ty != Type::Unit).then(|| locals.add("result", ty.clone()));

    let mut walk = |time: Time| {
        let result = result.filter(|_| time == Time::After);
        let case = |arm: &Arm<'_>| {
            let Halves { before, after } = halved[&arm.handler];
            let half = if time == Time::Before { before } else { after }?;
            // Each variable is declared once, so each loop has a receiver of its own.
            let receiver = locals.0.push(locals[arm.receiver].clone());
            let mut operands = arm.operands.to_vec();
            operands[0].rename(|local| if local == arm.receiver { receiver } else { local });
            operands.splice(THUNK..=THUNK, result.map(|result| locals.read(result, span)));
            let call = Expr::apply(
                Op::Call(half),
                operands,
                result.map_or(Type::Unit, |_| ty.clone()),
                span,
            )
            .remarked(arm.remark);
            let step = result.into_iter().fold(call, |call, result| locals.assign(result, call));
            Some((arm.kind, receiver, arm.guarding(step)))
        };
        let cases: Vec<_> = arms.iter().filter_map(case).collect();
        let from = if time == Time::Before { End::Last } else { End::First };
        (!cases.is_empty()).then(|| {
            Expr::stage(
                Woven::Walk { entries: locals.read(entries, span), from, cases },
                Type::Unit,
                span,
            )
        })
    };
    let (before, after) = (walk(Time::Before), walk(Time::After));
    let outcome = result.into_iter().fold(locals.read(body, span).invoked(), Expr::bound_to);
    let steps = before
        .into_iter()
        .chain([outcome])
        .chain(after)
        .chain(result.map(|result| locals.read(result, span)));
    let header = Header { inlining: Inlining::Unhinted, ..runner.header.clone() };
    let body = Expr::block(steps.collect(), span);
    Function { header, locals, parameters: runner.parameters.clone(), body }
}
