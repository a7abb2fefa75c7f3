//! Running a table of handlers of any shapes, with few calls and no thunks.
//!
//! The bodies of the handlers stand in the function that runs the table. An `invoke` is a call of it
//! on the rest of the table, and in a tail another turn of its loop. A call costs more than most
//! handlers do. So the function has a twin, the two call each other, and `rustc` inlines one of them.
//!
//! ```text
//! run(handlers) = match handlers {
//!     [rest @ .., Veto] => if refuses { 0 } else { again with rest },
//!     [rest @ .., Retry] => { let first = run_on(rest); ... },
//!     [] => body()
//! }
//! ```

use super::loops::{Arm, Runner};
use crate::ir::*;
use crate::weaving::{Expr, Function, Program, Remark};
use std::collections::HashMap;

/// In nodes: the most that the handlers of a table may come to.
const LARGEST: usize = 4 * SMALL;

/// Leaves the runner as it is if its handlers are large, or one does more with its thunk.
pub fn unroll(runner: &Runner, program: &mut Program) {
    let twin = program.functions.next_idx();
    let bodies = in_place(runner, twin, program).zip(in_place(runner, runner.function, program));
    let Some((mut first, mut second)) = bodies else { return };
    first.header.inlining = Inlining::Always;
    second.header.about = Some(format!("The twin of `{}`, for the event type", first.header.name));
    second.header.name += "_on";
    program.functions[runner.function] = first;
    program.functions.push(second);
}

/// The runner with its handlers in it. They go on by calling `next`.
fn in_place(runner: &Runner, next: FunctionId, program: &Program) -> Option<Function> {
    let Function { header, locals, parameters, body } = &program.functions[runner.function];
    let (mut locals, ty, span) = (locals.clone(), &body.ty, body.span);
    locals.0[runner.entries].is_assigned = false;
    let mut arms = Vec::new();
    for arm in &runner.arms {
        let rest = locals.add("rest", locals[runner.entries].ty.clone());
        let onward = Vec::from_iter(
            [rest].iter().chain(&parameters[1..]).map(|&local| locals.read(local, span)),
        );
        let again = Expr::leave(Op::Repeat, onward.clone(), ty, span);
        let (mut body, thunk) = import(arm, &mut locals, program);
        replace_last(&mut body, thunk, &again);
        body.walk_mut(&mut |expr| {
            if invokes(expr, thunk) {
                expr.kind = ExprKind::Apply(Op::Call(next), onward.clone());
            }
        });
        if body.free_locals().contains(&thunk) {
            return None;
        }
        let body = body.remarked(Remark::Advice(arm.advice));
        let body = arm
            .guard
            .iter()
            .fold(body, |body, guard| Expr::choose(guard.clone(), body, again.clone()));
        arms.push((Pattern::Entry { kind: arm.kind, receiver: arm.receiver, rest }, body));
    }
    arms.push((Pattern::Otherwise, locals.read(runner.body, span).invoked()));
    let body = locals.read(runner.entries, span).matched(arms);
    (body.size() <= LARGEST).then(|| Function {
        header: header.clone(),
        locals,
        parameters: parameters.clone(),
        body,
    })
}

/// The body of an arm's handler in terms of `locals`, and the variable of its thunk.
fn import(arm: &Arm, locals: &mut Locals, program: &Program) -> (Expr, LocalId) {
    let handler = &program.functions[arm.call.handler];
    let HandlerParameters { receiver, thunk, context } = handler.handler_parameters();
    let (first, mut given, mut steps) = (locals.0.len(), HashMap::new(), Vec::new());
    locals.0.extend(handler.locals.0.iter().cloned());
    for (&parameter, operand) in
        context.iter().zip(&arm.call.context).chain([(&receiver, &arm.call.receiver)])
    {
        match operand.local().filter(|_| !handler.locals[parameter].is_assigned) {
            Some(local) => _ = given.insert(parameter, local),
            None => steps.push(operand.clone().bound_to(parameter + first)),
        }
    }
    let mut body = handler.body.clone();
    body.rename(|local| given.get(&local).copied().unwrap_or(local + first));
    (body.after(steps), thunk + first)
}

fn invokes(expr: &Expr, thunk: LocalId) -> bool {
    matches!(&expr.kind, ExprKind::Apply(Op::Invoke, operands) if operands[0].local() == Some(thunk))
}

/// Puts `again` where invoking the thunk is the last thing that `tail` does.
fn replace_last(tail: &mut Expr, thunk: LocalId, again: &Expr) {
    match &mut tail.kind {
        ExprKind::Apply(Op::Convert, never) if let ExprKind::Return(value) = &never[0].kind => {
            *tail = Expr::clone(value);
            replace_last(tail, thunk, again);
        }
        ExprKind::If(_, then, otherwise) => {
            [then, otherwise].into_iter().for_each(|branch| replace_last(branch, thunk, again))
        }
        ExprKind::Block(steps) => {
            steps.last_mut().into_iter().for_each(|last| replace_last(last, thunk, again))
        }
        _ => tail.update(|tail| if invokes(&tail, thunk) { again.clone() } else { tail }),
    }
}
