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

use crate::ir::*;
use crate::weaving::{Expr, Function, Program, Remark, Woven};
use std::collections::{HashMap, HashSet};

/// A function that runs a table by recursion, and whose every arm just calls one handler.
pub struct Runner {
    pub function: FunctionId,
    /// Its parameter for the entries of the table.
    pub entries: LocalId,
    /// Its parameter for the event's body.
    pub body: LocalId,
    pub arms: Vec<Arm>,
}

/// What a runner does for one kind of entry.
pub struct Arm {
    pub kind: usize,
    /// The variable for the entry's object.
    pub receiver: LocalId,
    pub guard: Option<Expr>,
    pub advice: AdviceId,
    pub call: HandlerCall,
}

/// A call of a handler, without its thunk.
pub struct HandlerCall {
    pub handler: FunctionId,
    pub receiver: Expr,
    pub context: Vec<Expr>,
}

/// What a handler does before and after it invokes its thunk. A half that is empty is `None`.
struct Halves<T> {
    before: Option<T>,
    after: Option<T>,
}

/// Rewrites each of these runners whose handlers allow it.
pub fn replace_recursion(runners: &[Runner], program: &mut Program) {
    if runners.is_empty() {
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
    for runner in runners {
        let id = runner.function;
        let new = runner.arms.iter().map(|arm| arm.call.handler);
        let new = new
            .filter(|handler| !halved.contains_key(handler))
            .map(|handler| Some((handler, halve(&program.functions[handler], &assigned)?)));
        let Some(new) = new.collect::<Option<Vec<_>>>() else {
            match in_one_loop(runner, program) {
                Some(looped) => program.functions[id] = looped,
                None => super::recursion::unroll(runner, program),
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
        program.functions[id] = in_two_loops(runner, &program.functions[id], &halved);
    }
}

/// Splits a handler at its `invoke`. `assigned` has the fields that can change.
fn halve(handler: &Function, assigned: &HashSet<FieldId>) -> Option<Halves<Function>> {
    let HandlerParameters { receiver, thunk, context } = handler.handler_parameters();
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
        let mut header = handler.header.clone();
        header.about = Some(format!(
            "What `{}` does {} it invokes its thunk; declared",
            header.name,
            time.name()
        ));
        header.name += &format!("_{}", time.name());
        let parameters =
            [&[receiver], (body.ty != Type::Unit).then_some(result).as_slice(), context].concat();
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
fn in_one_loop(runner: &Runner, program: &Program) -> Option<Function> {
    let recursive = &program.functions[runner.function];
    let span = recursive.body.span;
    let mut locals = recursive.locals.clone();
    let case = |arm: &Arm| {
        let handler @ Function { locals: own, body, .. } = &program.functions[arm.call.handler];
        let first = locals.0.len();
        let HandlerParameters { receiver, thunk, context } = handler.handler_parameters();
        let mut body = body.clone();
        go_on_or_return(&mut body, thunk);
        let mut given = HashMap::new();
        for (&parameter, operand) in
            context.iter().zip(&arm.call.context).chain([(&receiver, &arm.call.receiver)])
        {
            given.insert(parameter, operand.local().filter(|_| !own[parameter].is_assigned)?);
        }
        if body.size() > SMALL || body.free_locals().contains(&thunk) {
            return None;
        }
        locals.0.extend(own.0.iter().cloned());
        body.rename(|local| given.get(&local).copied().unwrap_or(local + first));
        Some((arm.kind, arm.receiver, arm.guarding(body.remarked(Remark::Advice(arm.advice)))))
    };
    let cases = runner.arms.iter().map(case).collect::<Option<_>>()?;
    let &Runner { entries, body, .. } = runner;
    let walk = Expr::stage(
        Woven::Walk { entries: locals.read(entries, span), from: End::Last, cases },
        Type::Unit,
        span,
    );
    let header = Header { inlining: Inlining::Unhinted, ..recursive.header.clone() };
    let body = locals.read(body, span).invoked().after(vec![walk]);
    Some(Function { header, locals, parameters: recursive.parameters.clone(), body })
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

impl Arm {
    fn guarding(&self, step: Expr) -> Expr {
        self.guard.iter().fold(step, |step, guard| Expr::when(guard.clone(), step))
    }
}

/// One loop runs the first halves, and one the second halves in the opposite order.
fn in_two_loops(
    runner: &Runner,
    recursive: &Function,
    halved: &HashMap<FunctionId, Halves<FunctionId>>,
) -> Function {
    let ty = &recursive.body.ty;
    let span = recursive.body.span;
    let mut locals = recursive.locals.clone();
    let &Runner { entries, body, .. } = runner;
    let result = (*ty != Type::Unit).then(|| locals.add("result", ty.clone()));

    let mut walk = |time: Time| {
        let result = result.filter(|_| time == Time::After);
        let case = |arm: &Arm| {
            let Halves { before, after } = halved[&arm.call.handler];
            let half = if time == Time::Before { before } else { after }?;
            // Each variable is declared once, so each loop has a receiver of its own.
            let receiver = locals.0.push(locals[arm.receiver].clone());
            let mut this = arm.call.receiver.clone();
            this.rename(|local| if local == arm.receiver { receiver } else { local });
            let so_far = result.map(|result| locals.read(result, span));
            let operands: Vec<Expr> =
                [this].into_iter().chain(so_far).chain(arm.call.context.clone()).collect();
            let call = Expr::apply(
                Op::Call(half),
                operands,
                result.map_or(Type::Unit, |_| ty.clone()),
                span,
            )
            .remarked(Remark::Advice(arm.advice));
            let step = result.into_iter().fold(call, |call, result| locals.assign(result, call));
            Some((arm.kind, receiver, arm.guarding(step)))
        };
        let cases: Vec<_> = runner.arms.iter().filter_map(case).collect();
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
    let header = Header { inlining: Inlining::Unhinted, ..recursive.header.clone() };
    let body = Expr::block(steps.collect(), span);
    Function { header, locals, parameters: recursive.parameters.clone(), body }
}
