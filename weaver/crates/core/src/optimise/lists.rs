//! A search in a list that is written out needs no list. `scase` makes such searches.
//!
//! ```text
//! match [Pair::f, Pair::g].find(p) {        if p == Pair::f || p == Pair::g {
//!     Some(found) => a,              ==>        let found = p; a
//!     _ => b                                } else { b }
//! }
//! ```

use super::{Expr, Program};
use crate::ir::*;

pub fn unroll_searches(program: &mut Program) {
    for function in &mut program.functions {
        function.body.walk_mut(&mut |expr| {
            if let Some(unrolled) = unrolled(expr) {
                *expr = unrolled;
            }
        });
    }
}

fn unrolled(expr: &mut Expr) -> Option<Expr> {
    let ExprKind::Match(search, arms) = &mut expr.kind else { return None };
    let (DataOp::Find, [list, wanted]) = search.data_op()? else { return None };
    let (DataOp::List, elements) = list.data_op()? else { return None };
    let is_simple = |value: &Expr| {
        value.is_quiet() || matches!(value.data_op(), Some((DataOp::Construct(_), [])))
    };
    let [(Pattern::Constructor(FILLED, fields), found), (_, otherwise)] = &mut arms[..] else {
        return None;
    };
    if wanted.root().is_none() || !elements.iter().all(is_simple) {
        return None;
    }
    let tests = elements.iter().map(|element| wanted.clone().equals(element.clone()));
    let is_among = tests.reduce(|a, b| Expr::short_circuit(Connective::Or, a, b))?;
    let [found, otherwise] =
        [found, otherwise].map(|arm| std::mem::replace(arm, Expr::nothing(arm.span)));
    let binding = fields[0].map(|local| wanted.clone().bound_to(local));
    Some(Expr::choose(is_among, found.after(Vec::from_iter(binding)), otherwise))
}
