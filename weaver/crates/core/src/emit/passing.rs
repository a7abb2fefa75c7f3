//! Which parameters are passed by reference.
//!
//! A function borrows what is not `Copy`, and clones only what it keeps. It takes over a parameter
//! that it changes, stores in an object or a cell, or opens or relinks the cells of, itself or through a call. Even a tail call may
//! change a borrowed one, to a part of something borrowed, so a loop down a list touches no count.

use super::body::Expr;
use super::types::is_copy;
use crate::ir::{DataOp, ExprKind, Function, FunctionId, LocalId, Op, Program, Type};
use crate::weaving::Woven;
use index_vec::IndexVec;
use std::collections::{HashMap, HashSet};

/// For each parameter of each function.
pub fn borrowed_parameters(program: &Program<Woven>) -> IndexVec<FunctionId, Vec<bool>> {
    let consumed = consumed(program);
    let borrowed = |(id, function): (FunctionId, &Function<Woven>)| {
        let is_borrowed = |&parameter: &LocalId| {
            let local = &function.locals[parameter];
            matches!(local.ty, Type::Object(_))
                || !is_copy(&local.ty) && !local.is_assigned && !consumed.contains(&(id, parameter))
        };
        across_tail_calls(function, function.parameters.iter().map(is_borrowed).collect())
    };
    program.functions.iter_enumerated().map(borrowed).collect()
}

/// The variables that are better owned.
fn consumed(program: &Program<Woven>) -> HashSet<(FunctionId, LocalId)> {
    let mut pending = Vec::new();
    let mut givers = HashMap::<_, Vec<_>>::new();
    for (id, function) in program.functions.iter_enumerated() {
        let mut pass = |operand: &Expr, taker| {
            givers.entry(taker).or_default().extend(operand.root().map(|giver| (id, giver)))
        };
        function.body.walk(&mut |expr| match &expr.kind {
            ExprKind::Stage(form) if let Woven::Open { subject, .. } = &**form => {
                pending.extend(subject.local().map(|local| (id, local)))
            }
            ExprKind::Apply(
                Op::New(_) | Op::Set(_) | Op::Data(DataOp::Reverse | DataOp::Append),
                operands,
            ) => pending.extend(operands.iter().filter_map(Expr::local).map(|local| (id, local))),
            ExprKind::Apply(Op::Data(op), operands) if op.assigns() => {
                pending.extend(operands.last().and_then(Expr::local).map(|local| (id, local)))
            }
            ExprKind::Apply(op @ (Op::Call(_) | Op::Repeat), operands) => {
                let callee = if let Op::Call(callee) = op { *callee } else { id };
                for (operand, &parameter) in
                    operands.iter().zip(&program.functions[callee].parameters)
                {
                    pass(operand, (callee, parameter));
                }
            }
            ExprKind::Let(local, value) => pass(value, (id, *local)),
            _ => {}
        });
    }
    let mut consumed = HashSet::new();
    while let Some(variable) = pending.pop() {
        let is_always_borrowed =
            matches!(program.functions[variable.0].locals[variable.1].ty, Type::Object(_));
        if !is_always_borrowed && consumed.insert(variable) {
            pending.extend(givers.get(&variable).into_iter().flatten());
        }
    }
    consumed
}

/// Leaves borrowed only those whose next value is borrowed too.
fn across_tail_calls(function: &Function<Woven>, mut is_borrowed: Vec<bool>) -> Vec<bool> {
    loop {
        let borrowed =
            function.parameters.iter().zip(&is_borrowed).filter(|(_, is_borrowed)| **is_borrowed);
        let mut lent: HashSet<LocalId> = borrowed.map(|(&parameter, _)| parameter).collect();
        let before = is_borrowed.clone();
        function.body.walk(&mut |expr| match &expr.kind {
            ExprKind::Let(local, value)
                if is_lent(value, &lent) && !function.locals[*local].is_assigned =>
            {
                _ = lent.insert(*local)
            }
            ExprKind::Match(subject, arms) if is_lent(subject, &lent) => {
                lent.extend(arms.iter().flat_map(|(pattern, _)| pattern.locals()))
            }
            ExprKind::Apply(Op::Repeat, arguments) => {
                for (is_borrowed, argument) in is_borrowed.iter_mut().zip(arguments) {
                    *is_borrowed &= is_lent(argument, &lent);
                }
            }
            _ => {}
        });
        if is_borrowed == before {
            return is_borrowed;
        }
    }
}

/// Whether this is a part of what the caller has lent.
fn is_lent(expr: &Expr, lent: &HashSet<LocalId>) -> bool {
    match &expr.kind {
        ExprKind::Local(local) => lent.contains(local),
        ExprKind::Apply(Op::Data(DataOp::Field(_)), operands) => is_lent(&operands[0], lent),
        _ => false,
    }
}
