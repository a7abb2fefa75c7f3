//! Removing the rebindings that nothing can see. So a function has a frame on AspectML's stack only
//! if it can lead to advice that reads the stack.

use super::{Expr, Program};
use crate::ir::{CallGraph, ExprKind, Op};
use crate::weaving::Woven;

pub fn drop_unseen_rebindings(program: &mut Program) {
    if program.dynamics.is_empty() {
        return;
    }
    let readers = program.functions.iter_enumerated().filter(|(_, function)| reads(&function.body));
    let readers = Vec::from_iter(readers.map(|(id, _)| id));
    let readers = CallGraph::direct(program).reversed().reached_from(&readers);
    for function in &mut program.functions {
        function.body.walk_mut(&mut |expr| {
            if let ExprKind::Stage(form) = &mut expr.kind
                && let Woven::Rebind(_, body) = &mut **form
                && !reads(body)
                && !body.callees().iter().any(|callee| readers.contains(callee))
            {
                *expr = std::mem::replace(body, Expr::nothing(expr.span));
            }
        });
    }
}

/// Whether it may read a dynamic variable, other than to rebind one.
fn reads(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Apply(Op::Dynamic(_) | Op::Invoke, _) => true,
        ExprKind::Stage(form) if let Woven::Rebind(_, body) = &**form => reads(body),
        _ => expr.children().into_iter().any(reads),
    }
}
