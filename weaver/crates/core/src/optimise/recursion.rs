//! Peeling off the base cases of a recursion that branches.
//!
//! At least half of its calls end at once. So the branch that recurses becomes a function of its
//! own, and the rest of the cycle, with its advice, is inlined into that. A base case then costs no
//! call and no check of the stack.
//!
//! ```text
//! fib(n) = if n < 2 then n             fib(n) = if n < 2 then n else fib_recursion(n)
//!   else fib(n-1) + fib(n-2)    ==>    fib_recursion(n) = fib(n-1) + fib(n-2)
//! ```

use super::{Expr, Function, Program};
use crate::graph;
use crate::ir::*;
use crate::weaving::Woven;

/// A cycle of more functions than this is not small, whatever is left of them.
const LONGEST_CYCLE: usize = 16;

pub fn peel_base_cases(program: &mut Program) {
    let calls = CallGraph::direct(program);
    for cycle in graph::components(&calls)
        .iter()
        .filter(|cycle| cycle.len() <= LONGEST_CYCLE && graph::is_cyclic(&calls, cycle))
    {
        let size: usize = cycle.iter().map(|&id| program.functions[id].body.size()).sum();
        let mut on_every_cycle = cycle.iter().filter(|&&id| is_on_every_cycle(id, cycle, &calls));
        if on_every_cycle.any(|&id| peel(id, cycle, size, program)) {
            cycle.iter().for_each(|&id| program.functions[id].header.inlining = Inlining::Always);
        }
    }
}

fn is_on_every_cycle(id: FunctionId, cycle: &[FunctionId], calls: &CallGraph) -> bool {
    let rank =
        |callee: &FunctionId| cycle.iter().position(|member| member == callee && *member != id);
    let others: Vec<Vec<usize>> = cycle
        .iter()
        .map(|&member| calls.callees(member).iter().filter_map(rank).collect())
        .collect();
    graph::cycles(&others).is_empty()
}

fn peel(id: FunctionId, cycle: &[FunctionId], size: usize, program: &mut Program) -> bool {
    let new = program.functions.next_idx();
    let Function { header, locals, body, .. } = &mut program.functions[id];
    let Some(branch) = recursing_branch(body, cycle) else { return false };
    let free = branch.free_locals();
    let assigns =
        branch.any(|expr| matches!(&expr.kind, ExprKind::Assign(local, _) if free.contains(local)));
    if most_calls(branch, cycle) < 2
        || size - branch.size() > SMALL
        || assigns
        || !branch.can_stand_alone()
    {
        return false;
    }
    let header = Header { name: format!("{}_recursion", header.name), ..header.clone() }
        .about(format!("The branch of `{}` that recurses. That is declared", header.name));
    let recursion = branch.outline(header, locals, new);
    program.functions.push(recursion);
    true
}

/// The one branch of a choice that holds all the calls into `cycle`.
fn recursing_branch<'e>(body: &'e mut Expr, cycle: &[FunctionId]) -> Option<&'e mut Expr> {
    let recurses = |expr: &Expr| expr.callee().is_some_and(|callee| cycle.contains(&callee));
    let mut expr = &*body;
    let mut path = Vec::new();
    let mut depth = None;
    loop {
        let is_choice = match &expr.kind {
            ExprKind::If(..) | ExprKind::Match(..) => true,
            ExprKind::Block(_) | ExprKind::Let(..) => false,
            ExprKind::Stage(form) if matches!(**form, Woven::Remark(..)) => false,
            _ => break,
        };
        let mut recursing =
            expr.children().into_iter().enumerate().filter(|(_, child)| child.any(recurses));
        let (Some((index, child)), None) = (recursing.next(), recursing.next()) else { break };
        path.push(index);
        (expr, depth) = (child, (is_choice && index > 0).then_some(path.len()).or(depth));
    }
    path[..depth?].iter().try_fold(body, |expr, &index| {
        let mut children = Vec::new();
        expr.for_each_child_mut(|child| children.push(child));
        children.into_iter().nth(index)
    })
}

/// On any one path.
fn most_calls(expr: &Expr, cycle: &[FunctionId]) -> usize {
    let counts: Vec<usize> =
        expr.children().into_iter().map(|child| most_calls(child, cycle)).collect();
    match expr.kind {
        ExprKind::If(..) | ExprKind::Match(..) => {
            counts[0] + counts[1..].iter().max().unwrap_or(&0)
        }
        _ => {
            counts.iter().sum::<usize>()
                + usize::from(expr.callee().is_some_and(|callee| cycle.contains(&callee)))
        }
    }
}
