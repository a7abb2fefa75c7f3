//! Merging the updates of a counter, in the loops of `main`.
//!
//! ```text
//! get_a() - get_b()    ==>    { reads += 1; a } - { reads += 1; b }    ==>    { reads += 2; a } - b
//! ```
//!
//! Two updates merge if they are one place in the source, and nothing between them can fail, be
//! seen or read the counter. Then `Overflow` comes at that place either way. The counter would hold
//! another value afterwards, but a failure in `main` leaves no program to look at.

use super::{Expr, Function, Program};
use crate::ir::*;
use crate::weaving::Woven;
use index_vec::IndexVec;
use weave_base::source::Span;

/// A function of more nodes than this, with all that it calls, stays a call.
const LARGEST_INLINED: usize = 80;

/// The latest update, while a later one can still join it.
type Open<'e> = Option<(GlobalId, Span, &'e mut i64)>;

pub fn merge(program: &mut Program) {
    let mut main = program.functions[program.main].clone();
    in_loops(&mut main.body, &mut main.locals, &program.functions);
    program.functions[program.main] = main;
}

fn in_loops(expr: &mut Expr, locals: &mut Locals, functions: &IndexVec<FunctionId, Function>) {
    match expr.kind {
        ExprKind::Try(..) | ExprKind::Thunk(_) => {}
        ExprKind::While(..)
            if !expr.any(|inner| matches!(inner.kind, ExprKind::Try(..) | ExprKind::Thunk(_))) =>
        {
            let (mut inlined, mut more_locals) = (expr.clone(), locals.clone());
            inline(&mut inlined, &mut more_locals, functions);
            // The calls read better, so they stay unless something is gained.
            if merge_within(&mut inlined, &mut None) {
                (*expr, *locals) = (inlined, more_locals);
            }
        }
        _ => expr.for_each_child_mut(|child| in_loops(child, locals, functions)),
    }
}

/// The counter, the place and the amount of `counter := counter + amount`.
fn update(expr: &Expr) -> Option<(GlobalId, Span, i64)> {
    let ExprKind::Apply(Op::Store(counter), stored) = &expr.kind else { return None };
    let ExprKind::Apply(Op::Arithmetic(Arithmetic::Add), operands) = &stored[0].kind else {
        return None;
    };
    match (&operands[0].kind, &operands[1].kind) {
        (ExprKind::Apply(Op::Load(read), _), ExprKind::Constant(Constant::Int(amount @ 1..)))
            if read == counter =>
        {
            Some((*counter, stored[0].span, *amount))
        }
        _ => None,
    }
}

/// Whether it does nothing but count, load and store, within the `room` that is left.
fn only_counts(expr: &Expr, functions: &IndexVec<FunctionId, Function>, room: &mut usize) -> bool {
    *room = room.saturating_sub(1);
    let mut holds = *room > 0
        && match &expr.kind {
            _ if update(expr).is_some() => return true,
            ExprKind::Apply(Op::Call(callee), _) => {
                only_counts(&functions[*callee].body, functions, room)
            }
            ExprKind::Apply(op, _) => matches!(op, Op::Load(_) | Op::Store(_)),
            ExprKind::Stage(form) => matches!(**form, Woven::Remark(..)),
            kind => matches!(
                kind,
                ExprKind::Block(_) | ExprKind::Local(_) | ExprKind::Let(..) | ExprKind::Constant(_)
            ),
        };
    expr.for_each_child(|child| holds = holds && only_counts(child, functions, room));
    holds
}

fn inline(expr: &mut Expr, locals: &mut Locals, functions: &IndexVec<FunctionId, Function>) {
    expr.for_each_child_mut(|child| inline(child, locals, functions));
    let ExprKind::Apply(Op::Call(callee), operands) = &mut expr.kind else { return };
    let callee = &functions[*callee];
    if only_counts(&callee.body, functions, &mut { LARGEST_INLINED }) {
        let first = locals.0.len();
        let mut body = callee.body.clone();
        locals.0.extend(callee.locals.0.iter().cloned());
        body.rename(|local| local + first);
        inline(&mut body, locals, functions);
        let arguments = operands
            .drain(..)
            .zip(&callee.parameters)
            .map(|(operand, &parameter)| operand.bound_to(parameter + first));
        *expr = body.after(arguments.collect());
    }
}

/// Goes through `expr` in the order of evaluation, and says whether it has merged anything.
fn merge_within<'e>(expr: &'e mut Expr, open: &mut Open<'e>) -> bool {
    if let Some((counter, place, amount)) = update(expr) {
        if let Some((earlier, at, sum)) = open
            && (*earlier, *at) == (counter, place)
            && let Some(more) = sum.checked_add(amount)
        {
            (**sum, *expr) = (more, Expr::nothing(place));
            return true;
        }
        *open = amount_of(expr).map(|amount| (counter, place, amount));
        return false;
    }
    let is_straight = match &expr.kind {
        ExprKind::Stage(form) => matches!(**form, Woven::Remark(..)),
        kind => matches!(
            kind,
            ExprKind::Apply(..)
                | ExprKind::Block(_)
                | ExprKind::Let(..)
                | ExprKind::Local(_)
                | ExprKind::Constant(_)
        ),
    };
    let op = if let ExprKind::Apply(op, _) = expr.kind { Some(op) } else { None };
    let mut has_merged = false;
    expr.for_each_child_mut(|child| {
        open.take_if(|_| !is_straight);
        has_merged |= merge_within(child, open);
    });
    open.take_if(|(counter, ..)| match op {
        Some(Op::Load(global) | Op::Store(global)) => global == *counter,
        Some(op) => !matches!(op, Op::Compare(_) | Op::Not | Op::Logic(_)),
        None => !is_straight,
    });
    has_merged
}

fn amount_of(update: &mut Expr) -> Option<&mut i64> {
    match &mut update.kind {
        ExprKind::Constant(Constant::Int(amount)) => Some(amount),
        ExprKind::Apply(_, operands) => amount_of(operands.last_mut()?),
        _ => None,
    }
}
