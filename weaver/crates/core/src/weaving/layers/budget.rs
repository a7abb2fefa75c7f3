//! Bounding specialisation: twenty independent layers must not give a million copies.
//!
//! Before anything is woven, the copies that the program would need are enumerated. A function that
//! needs too many gets a single copy, which takes its layers at run time. All that it calls then
//! needs fewer, so the count starts again without it.

use super::lookup::{Context, Found, Instance, MethodTable};
use crate::ir::{Expr, ExprKind, FunctionId, Op, Unit, Unwoven};
use std::collections::{HashMap, HashSet, VecDeque};
use weave_base::limits;

/// After this many fresh starts, the count goes on past a function that is over the budget.
const RESTARTS: usize = 16;

pub fn enforce(unit: &Unit, table: &mut MethodTable<'_>, no_static: bool) {
    if table.refinements.is_empty() {
        return;
    }
    let mut restarts = 0;
    'count: loop {
        let mut seen = HashSet::new();
        let mut copies = HashMap::<FunctionId, usize>::new();
        let roots = [unit.program.main].into_iter().chain(unit.program.boundary.entries());
        let mut pending: VecDeque<_> = roots.map(|root| table.root(root, no_static).0).collect();
        while let Some(Instance { function, context }) = pending.pop_front() {
            let mut calls = Vec::new();
            find_calls(
                &unit.program.functions[function].body,
                function,
                &context,
                table,
                &mut calls,
            );
            for (callee, context) in calls {
                if !seen.insert(table.instance(callee, &context)) {
                    continue;
                }
                let copies = copies.entry(callee).and_modify(|copies| *copies += 1).or_insert(1);
                if *copies > limits::COPIES_OF_A_METHOD
                    && table.over_budget.insert(callee)
                    && restarts < RESTARTS
                {
                    restarts += 1;
                    continue 'count;
                }
                pending.push_back(table.instance(callee, &context));
            }
        }
        return;
    }
}

fn find_calls(
    expr: &Expr<Unwoven>,
    caller: FunctionId,
    context: &Context,
    table: &MethodTable<'_>,
    calls: &mut Vec<(FunctionId, Context)>,
) {
    match &expr.kind {
        ExprKind::Stage(form) if let Unwoven::Scope { change, layer, body } = &**form => {
            let inner = Context {
                active: context.active.changed(*change, *layer),
                lookup: context.lookup.clone(),
            };
            return find_calls(body, caller, &inner, table, calls);
        }
        ExprKind::Stage(form) if let Unwoven::Send(send) = &**form => {
            let context = context.for_lookup(send.lookup);
            for cursor in table.cursors(send, caller) {
                match table.find(cursor, &context.lookup) {
                    Some(Found::Method(callee)) => calls.push((callee, context.clone())),
                    _ => calls.extend(
                        table.targets(cursor).into_iter().map(|callee| (callee, Context::DYNAMIC)),
                    ),
                }
            }
        }
        ExprKind::Apply(Op::Call(callee), _) => calls.push((*callee, context.clone())),
        _ => {}
    }
    expr.for_each_child(|child| find_calls(child, caller, context, table, calls));
}
