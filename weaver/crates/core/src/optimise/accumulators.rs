//! Turning a recursion that builds a list into a loop: "tail recursion modulo cons".
//!
//! ```text
//! double(x :: xs) = 2 * x :: double(xs)     ==>     double(x :: xs, done) = double(xs, 2 * x :: done)
//! double([]) = []                                   double([], done) = done.reversed()
//! ```
//!
//! The cells are new, so reversing them is done in place. Only a recursion down a list is changed,
//! since one without end must still overflow the stack, and not fill the heap.

use super::tail_calls::for_each_tail;
use super::{Expr, Function, Program};
use crate::ir::*;
use std::collections::HashMap;

pub fn make_loops(program: &mut Program) {
    let mut looped = HashMap::new();
    for (id, function) in program.functions.iter_mut_enumerated() {
        if matches!(function.body.ty, Type::List(_)) && descends(function, id) {
            accumulate(function, id);
            looped.insert(id, function.body.ty.clone());
        }
    }
    for function in &mut program.functions {
        function.body.walk_mut(&mut |expr| {
            if let ExprKind::Apply(Op::Call(callee), operands) = &mut expr.kind {
                operands.extend(
                    looped
                        .get(callee)
                        .map(|list| Expr::data(DataOp::List, [], list.clone(), expr.span)),
                );
            }
        });
    }
}

/// The arguments of the call, if `tail` is `... :: id(arguments)`.
fn onward(tail: &Expr, id: FunctionId) -> Option<&[Expr]> {
    let (DataOp::Construct(FILLED), [_, rest]) = tail.data_op()? else { return None };
    match &rest.kind {
        ExprKind::Apply(Op::Call(callee), arguments) if *callee == id => Some(arguments),
        _ => onward(rest, id),
    }
}

/// Whether it has such tails, each of which shortens a list that no turn of the loop lengthens.
fn descends(function: &mut Function, id: FunctionId) -> bool {
    let (mut longer, mut turns, mut is_plain) = (HashMap::new(), Vec::new(), true);
    let locals = |arguments: &[Expr]| Vec::from_iter(arguments.iter().map(Expr::local));
    function.body.walk(&mut |expr| match &expr.kind {
        ExprKind::Match(subject, arms)
            if let (Some(list), Type::List(_)) = (subject.local(), &subject.ty) =>
        {
            for (pattern, _) in arms {
                if let Pattern::Constructor(FILLED, fields) = pattern {
                    longer.extend(fields[1].map(|rest| (rest, list)));
                }
            }
        }
        ExprKind::Apply(Op::Repeat, arguments) => turns.push((locals(arguments), false)),
        ExprKind::Return(_) | ExprKind::Try(..) | ExprKind::Stage(_) => is_plain = false,
        _ => {}
    });
    for_each_tail(&mut function.body, None, &mut |tail| {
        turns.extend(onward(tail, id).map(|all| (locals(all), true)))
    });
    // How many cells shorter than a parameter its argument is, if it is a part of that.
    let drop_of = |arguments: &[Option<LocalId>], at: usize| {
        std::iter::successors(arguments[at], |rest| longer.get(rest).copied())
            .position(|list| list == function.parameters[at])
    };
    let never_grows =
        |&at: &usize| turns.iter().all(|(arguments, _)| drop_of(arguments, at).is_some());
    let measures = Vec::from_iter((0..function.parameters.len()).filter(never_grows));
    let mut building = turns.iter().filter(|(_, builds)| *builds).peekable();
    is_plain
        && function.header.has_proper_tail_calls
        && building.peek().is_some()
        && building
            .all(|(arguments, _)| measures.iter().any(|&at| drop_of(arguments, at) > Some(0)))
}

fn accumulate(Function { locals, parameters, body, .. }: &mut Function, id: FunctionId) {
    let (list, span) = (body.ty.clone(), body.span);
    let done = locals.add("done", list.clone());
    parameters.push(done);
    for_each_tail(body, None, &mut |tail| match &mut tail.kind {
        ExprKind::Apply(Op::Convert, never) if never[0].ty == Type::Never => {
            if let ExprKind::Apply(Op::Repeat, arguments) = &mut never[0].kind {
                arguments.push(locals.read(done, span));
            }
        }
        _ => tail.update(|mut rest| {
            let (mut steps, mut so_far) = (Vec::new(), locals.read(done, span));
            let Some(mut arguments) = onward(&rest, id).map(<[Expr]>::to_vec) else {
                let is_empty =
                    matches!(rest.data_op(), Some((DataOp::List | DataOp::Construct(_), [])));
                let operands =
                    Vec::from_iter([so_far].into_iter().chain((!is_empty).then_some(rest)));
                return Expr::data(DataOp::Reverse, operands, list.clone(), span);
            };
            while let ExprKind::Apply(Op::Data(cons), mut parts) = rest.kind {
                rest = parts.remove(1);
                let head = locals.pin("head", parts.remove(0), &mut steps).at(span);
                so_far = Expr::data(cons, [head, so_far], list.clone(), span);
            }
            arguments.push(so_far);
            Expr::leave(Op::Repeat, arguments, &list, span).after(steps)
        }),
    });
}
