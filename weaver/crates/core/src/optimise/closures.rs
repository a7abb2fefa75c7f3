//! Which parameters a function is worth copying for, once it is known what closure they hold.
//!
//! The closure must be called, by the function or by one that it is handed on to. And it must be
//! *steady*: a loop does not replace it, and a recursion does not wrap it in another closure, as
//! continuation-passing style does. Otherwise one copy would ask for the next without end.

use super::{Expr, Program};
use crate::graph;
use crate::ir::*;
use index_vec::IndexVec;
use std::collections::HashMap;

/// A parameter, by its number in the whole program, and whether a closure has captured it.
type Source = (usize, bool);

struct Flows<'a> {
    program: &'a Program,
    /// The number of each function's first parameter.
    firsts: IndexVec<FunctionId, usize>,
    /// For each parameter, those that it is handed on to.
    edges: Vec<Vec<usize>>,
    /// The edges on which it is inside another closure.
    wrapping: Vec<(usize, usize)>,
    is_steady: Vec<bool>,
    /// For the variables of one function.
    sources: HashMap<LocalId, Vec<Source>>,
}

/// For each parameter of each function.
pub fn worth_a_copy(program: &Program) -> IndexVec<FunctionId, Vec<bool>> {
    let mut count = 0;
    let firsts = program.functions.iter().map(|function| {
        count += function.parameters.len();
        count - function.parameters.len()
    });
    let mut flows = Flows {
        program,
        firsts: firsts.collect(),
        edges: vec![Vec::new(); count],
        wrapping: Vec::new(),
        is_steady: vec![true; count],
        sources: HashMap::new(),
    };
    let mut is_called = vec![false; count];
    for (id, function) in program.functions.iter_enumerated() {
        let first = flows.firsts[id];
        // Every closure of a type meets here, so following these calls would join all with all.
        if function.closure_arms(&program.datatypes).is_some() {
            is_called[first] = true;
            continue;
        }
        let numbered = function.parameters.iter().zip(first..);
        flows.sources = numbered.map(|(&local, number)| (local, vec![(number, false)])).collect();
        flows.expr(&function.body, id);
    }

    let mut component_of = vec![0; count];
    let components = graph::components(&flows.edges);
    for (rank, component) in components.iter().enumerate() {
        let leads_to_call =
            |&at: &usize| is_called[at] || flows.edges[at].iter().any(|&to| is_called[to]);
        let called = component.iter().any(leads_to_call);
        component.iter().for_each(|&at| (is_called[at], component_of[at]) = (called, rank));
    }
    for (from, to) in flows.wrapping {
        if component_of[from] == component_of[to] {
            components[component_of[to]].iter().for_each(|&at| flows.is_steady[at] = false);
        }
    }
    let verdicts = program.functions.iter().zip(flows.firsts).map(|(function, first)| {
        let verdict = |(&local, at): (&LocalId, usize)| {
            is_called[at] && flows.is_steady[at] && !function.locals[local].is_assigned
        };
        function.parameters.iter().zip(first..).map(verdict).collect()
    });
    verdicts.collect()
}

impl Flows<'_> {
    fn holds_closure(&self, ty: &Type) -> bool {
        self.program.datatypes.is_closure(ty)
            || ty.fields().iter().any(|field| self.holds_closure(field))
    }

    /// Notes the calls in `expr`, and gives the parameters whose closures can be in its value.
    fn expr(&mut self, expr: &Expr, function: FunctionId) -> Vec<Source> {
        let mut inner: Vec<Vec<Source>> =
            expr.children().into_iter().map(|child| self.expr(child, function)).collect();
        match &expr.kind {
            ExprKind::Let(local, _) => _ = self.sources.insert(*local, inner.remove(0)),
            ExprKind::Apply(Op::Call(callee), _) => {
                for (sources, to) in inner.iter().zip(self.firsts[*callee]..) {
                    for &(from, is_wrapped) in sources {
                        self.edges[from].push(to);
                        self.wrapping.extend(is_wrapped.then_some((from, to)));
                    }
                }
            }
            ExprKind::Apply(Op::Repeat, arguments) => {
                let pairs = self.program.functions[function].parameters.iter().zip(arguments);
                for ((&parameter, argument), at) in pairs.zip(self.firsts[function]..) {
                    self.is_steady[at] &= argument.local() == Some(parameter);
                }
            }
            _ => {}
        }
        let wraps = expr.callee().is_some() || expr.closure(&self.program.datatypes).is_some();
        let mut sources: Vec<Source> = match &expr.kind {
            _ if !self.holds_closure(&expr.ty) => Vec::new(),
            ExprKind::Local(local) => self.sources.get(local).cloned().unwrap_or_default(),
            ExprKind::Block(_) => inner.pop().unwrap_or_default(),
            _ => inner
                .concat()
                .into_iter()
                .map(|(at, is_wrapped)| (at, is_wrapped || wraps))
                .collect(),
        };
        sources.sort();
        sources.dedup();
        sources
    }
}
