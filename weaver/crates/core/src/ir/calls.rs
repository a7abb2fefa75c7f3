//! The call graph.

use super::{Constant, Expr, ExprKind, FunctionId, Op, Program, Stage};
use std::collections::BTreeSet;

/// For each function, the callee of each of its calls. [`crate::graph`] finds the cycles in it.
pub struct CallGraph(Vec<Vec<FunctionId>>);

impl CallGraph {
    /// The graph in which each expression of a function calls what `callees` says.
    pub fn new<S: Stage, I: IntoIterator<Item = FunctionId>>(
        program: &Program<S>,
        mut callees: impl FnMut(FunctionId, &Expr<S>) -> I,
    ) -> Self {
        Self::gather(program, |caller, body, found| {
            body.walk(&mut |expr| found.extend(callees(caller, expr)))
        })
    }

    /// The graph of [`Op::Call`].
    pub fn direct<S: Stage>(program: &Program<S>) -> Self {
        Self::new(program, |_, expr| expr.callee())
    }

    /// The graph of [`Op::Call`] without the calls in thunks, which run only when those are invoked.
    pub fn outside_thunks<S: Stage>(program: &Program<S>) -> Self {
        Self::gather(program, |_, body, found| {
            body.walk_outside_thunks(&mut |expr| found.extend(expr.callee()))
        })
    }

    /// The same without the calls that go on with a search of layers. Its cycles are those that
    /// can take stack without bound.
    pub fn unbounded<S: Stage>(program: &Program<S>) -> Self {
        let goes_on = |call: &Expr<S>, callee: FunctionId| {
            let Some(start) = program.functions[callee].header.search_start else { return false };
            let position = call.children().pop().map(|last| &last.kind);
            matches!(position, Some(&ExprKind::Constant(Constant::Int(at))) if at != start)
        };
        Self::gather(program, |_, body, found| {
            body.walk_outside_thunks(&mut |expr| {
                found.extend(expr.callee().filter(|&callee| !goes_on(expr, callee)))
            })
        })
    }

    fn gather<S>(
        program: &Program<S>,
        mut search: impl FnMut(FunctionId, &Expr<S>, &mut Vec<FunctionId>),
    ) -> Self {
        let mut graph = vec![Vec::new(); program.functions.len()];
        for (caller, function) in program.functions.iter_enumerated() {
            search(caller, &function.body, &mut graph[caller.index()]);
        }
        CallGraph(graph)
    }

    pub fn callees(&self, caller: FunctionId) -> &[FunctionId] {
        &self.0[caller.index()]
    }

    /// The graph that leads from each function to its callers.
    pub fn reversed(&self) -> Self {
        let mut callers = vec![Vec::new(); self.0.len()];
        for (caller, callees) in self.0.iter().enumerate() {
            callees.iter().for_each(|callee| callers[callee.index()].push(caller.into()));
        }
        CallGraph(callers)
    }

    /// The roots, and every function that they lead to.
    pub fn reached_from(&self, roots: &[FunctionId]) -> BTreeSet<FunctionId> {
        let mut reached = BTreeSet::new();
        let mut pending = roots.to_vec();
        while let Some(function) = pending.pop() {
            if reached.insert(function) {
                pending.extend(self.callees(function));
            }
        }
        reached
    }
}

impl std::ops::Deref for CallGraph {
    type Target = [Vec<FunctionId>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<S: Stage> Expr<S> {
    /// The function that this expression calls, if it is a direct call.
    pub fn callee(&self) -> Option<FunctionId> {
        if let ExprKind::Apply(Op::Call(callee), _) = self.kind { Some(callee) } else { None }
    }

    /// The callee of each direct call in this expression.
    pub fn callees(&self) -> Vec<FunctionId> {
        let mut callees = Vec::new();
        self.walk(&mut |expr| callees.extend(expr.callee()));
        callees
    }
}
