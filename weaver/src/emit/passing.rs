//! Which parameters are passed by reference.
//!
//! A function borrows what is not `Copy`, and clones only what it keeps. The exception is a
//! parameter that it changes. Even a tail call may change a borrowed one, to a part of something
//! borrowed, so a loop down a list touches no reference count.

use super::types::is_shared_data;
use crate::ir::{DataOp, Expr, ExprKind, Function, LocalId, Op, Type};
use crate::weaving::Woven;
use std::collections::HashSet;

pub fn borrowed_parameters(function: &Function<Woven>) -> Vec<bool> {
    let locals = function.parameters.iter().map(|&parameter| &function.locals[parameter]);
    let mut is_borrowed: Vec<bool> = locals
        .map(|local| {
            matches!(local.ty, Type::Object(_)) || is_shared_data(&local.ty) && !local.is_assigned
        })
        .collect();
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
                is_borrowed
                    .iter_mut()
                    .zip(arguments)
                    .for_each(|(is_borrowed, argument)| *is_borrowed &= is_lent(argument, &lent));
            }
            _ => {}
        });
        if is_borrowed == before {
            return is_borrowed;
        }
    }
}

/// Whether this is a part of what the caller has lent.
fn is_lent(expr: &Expr<Woven>, lent: &HashSet<LocalId>) -> bool {
    match &expr.kind {
        ExprKind::Local(local) => lent.contains(local),
        ExprKind::Apply(Op::Data(DataOp::Field(_)), operands) => is_lent(&operands[0], lent),
        _ => false,
    }
}
