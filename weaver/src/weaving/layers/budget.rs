//! Bounding specialisation: twenty independent layers must not give a million copies.
//!
//! Before anything is woven, the copies that the program would need are enumerated. A function that
//! needs too many gets a single copy, which takes its layers at run time. All that it calls then
//! needs fewer, so the count starts again without it.

use super::lookup::{Context, Found, Instance, Layers};
use crate::ir::{Expr, ExprKind, FunctionId, Unit, Unwoven};
use crate::limits;
use crate::weaving::exports;
use std::collections::{HashMap, HashSet, VecDeque};

/// After this many fresh starts, every function that is over the budget is taken at its word.
const RESTARTS: usize = 16;

pub fn enforce(unit: &Unit, layers: &mut Layers<'_>, main: &Instance, no_static: bool) {
    if layers.refinements.is_empty() {
        return;
    }
    let mut restarts = 0;
    'count: loop {
        let mut seen = HashSet::new();
        let mut copies = HashMap::<FunctionId, usize>::new();
        let boundary = &unit.program.boundary;
        let entries =
            boundary.entries().map(|entry| exports::root(entry, boundary, layers, no_static).0);
        let mut pending: VecDeque<Instance> = [main.clone()].into_iter().chain(entries).collect();
        while let Some(Instance { function, context }) = pending.pop_front() {
            let mut calls = Vec::new();
            find_calls(
                &unit.program.functions[function].body,
                function,
                &context,
                layers,
                &mut calls,
            );
            for (callee, context) in calls {
                if !seen.insert(layers.instance(callee, &context)) {
                    continue;
                }
                let copies = copies.entry(callee).and_modify(|copies| *copies += 1).or_insert(1);
                if *copies > limits::COPIES_OF_A_METHOD
                    && layers.over_budget.insert(callee)
                    && restarts < RESTARTS
                {
                    restarts += 1;
                    continue 'count;
                }
                pending.push_back(layers.instance(callee, &context));
            }
        }
        return;
    }
}

fn find_calls(
    expr: &Expr<Unwoven>,
    caller: FunctionId,
    context: &Context,
    layers: &Layers<'_>,
    calls: &mut Vec<(FunctionId, Context)>,
) {
    match &expr.kind {
        ExprKind::Stage(form) if let Unwoven::Scope { change, layer, body } = &**form => {
            let inner = Context {
                active: context.active.changed(*change, *layer),
                lookup: context.lookup.clone(),
            };
            return find_calls(body, caller, &inner, layers, calls);
        }
        ExprKind::Stage(form) if let Unwoven::Send(send) = &**form => {
            let context = context.for_lookup(send.lookup);
            for cursor in layers.cursors(send, caller) {
                match layers.find(cursor, &context.lookup) {
                    Some(Found::Method(callee)) => calls.push((callee, context.clone())),
                    _ => calls.extend(
                        layers.targets(cursor).into_iter().map(|callee| (callee, Context::DYNAMIC)),
                    ),
                }
            }
        }
        _ => {}
    }
    expr.for_each_child(|child| find_calls(child, caller, context, layers, calls));
}
