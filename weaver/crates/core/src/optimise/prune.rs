//! Removing the closures that are never made, and the functions that only they would call.

use super::{Expr, Program};
use crate::ir::*;
use index_vec::IndexVec;
use std::collections::{BTreeSet, HashMap, HashSet};

/// A constructor of closures.
type Closure = (DataId, usize);

pub fn unreachable(program: &mut Program) {
    let (functions, made) = reach(program);
    for (id, data) in program.datatypes.data.iter_mut_enumerated() {
        data.constructors.retain(|&index, _| !data.holds_closures || made.contains(&(id, index)));
    }
    let ids: HashMap<FunctionId, FunctionId> =
        functions.iter().copied().zip((0..).map(FunctionId::new)).collect();
    let all = std::mem::take(&mut program.functions).into_iter_enumerated();
    program.functions =
        IndexVec::from_iter(all.filter(|(id, _)| ids.contains_key(id)).map(|(_, kept)| kept));
    let renumber = |op: &mut Op| {
        if let Op::Call(callee) = op {
            *callee = ids[callee];
        }
    };
    for function in &mut program.functions {
        let mut pending = vec![&mut function.body];
        while let Some(expr) = pending.pop() {
            if let ExprKind::Match(subject, arms) = &mut expr.kind {
                let is_made = |closure| made.contains(&closure);
                arms.retain(|(pattern, _)| {
                    closure(subject, pattern, &program.datatypes).is_none_or(is_made)
                });
                if arms.is_empty() {
                    let subject = Expr::clone(subject);
                    *expr = Expr::unreachable(expr.span).converted(&expr.ty).after(vec![subject]);
                }
            } else if let ExprKind::Apply(op, _) = &mut expr.kind {
                renumber(op);
            }
            expr.for_each_child_mut(|child| pending.push(child));
        }
    }
    program.main = ids[&program.main];
    program.boundary.exports.iter_mut().for_each(|export| renumber(&mut export.op));
}

fn closure(subject: &Expr, pattern: &Pattern, datatypes: &Datatypes) -> Option<Closure> {
    subject.ty.data().filter(|_| datatypes.is_closure(&subject.ty)).zip(pattern.constructor())
}

fn reach(program: &Program) -> (BTreeSet<FunctionId>, HashSet<Closure>) {
    let mut functions: BTreeSet<_> = program.boundary.entries().chain([program.main]).collect();
    let mut pending: Vec<&Expr> = functions.iter().map(|&id| &program.functions[id].body).collect();
    let (mut made, mut waiting) = (HashSet::new(), HashMap::<Closure, Vec<&Expr>>::new());
    while let Some(expr) = pending.pop() {
        if let ExprKind::Match(subject, arms) = &expr.kind {
            pending.push(subject);
            for (pattern, arm) in arms {
                match closure(subject, pattern, &program.datatypes).filter(|it| !made.contains(it))
                {
                    Some(closure) => waiting.entry(closure).or_default().push(arm),
                    None => pending.push(arm),
                }
            }
            continue;
        }
        if let (Some(data), Some((index, _))) = (expr.ty.data(), expr.closure(&program.datatypes)) {
            made.insert((data, index));
            pending.extend(waiting.remove(&(data, index)).into_iter().flatten());
        }
        let called = expr.callee().filter(|&callee| functions.insert(callee));
        pending.extend(called.map(|callee| &program.functions[callee].body));
        expr.for_each_child(|child| pending.push(child));
    }
    (functions, made)
}
