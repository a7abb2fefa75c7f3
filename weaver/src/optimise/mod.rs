//! Passes over the woven program that change what it costs, and nothing that it does.
//!
//! Each does what `rustc` cannot, or will not. Errors keep their kind and their place.

mod cells;
mod counters;
mod handlers;
mod inlining;
mod recursion;

use crate::ir::{self, ExprKind, FunctionId, LocalId, Op};
use crate::weaving::Woven;
use std::collections::{BTreeSet, HashSet};

type Expr = ir::Expr<Woven>;
type Function = ir::Function<Woven>;
type Program = ir::Program<Woven>;

pub fn optimise(program: &mut Program) {
    handlers::run_tables_in_loops(program);
    counters::merge(program);
    cells::reuse(program);
    recursion::peel_base_cases(program);
    inlining::hint(program);
}

/// Whom each function calls, from inside its thunks too.
fn call_graph(program: &Program) -> Vec<Vec<FunctionId>> {
    program.functions.iter().map(|function| function.body.callees()).collect()
}

impl Expr {
    fn callee(&self) -> Option<FunctionId> {
        if let ExprKind::Apply(Op::Call(callee), _) = self.kind { Some(callee) } else { None }
    }

    fn callees(&self) -> Vec<FunctionId> {
        let mut callees = Vec::new();
        self.walk(&mut |expr| callees.extend(expr.callee()));
        callees
    }

    fn any(&self, test: impl Fn(&Expr) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |expr| found |= test(expr));
        found
    }

    /// The variables that it reads or assigns, and does not declare.
    fn free_locals(&self) -> BTreeSet<LocalId> {
        let (mut mentioned, mut declared) = (BTreeSet::new(), HashSet::new());
        self.walk(&mut |expr| {
            declared.extend(expr.declared());
            if let ExprKind::Local(local) | ExprKind::Assign(local, _) = expr.kind {
                mentioned.insert(local);
            }
        });
        mentioned.retain(|local| !declared.contains(local));
        mentioned
    }

    /// Replaces this expression by what `make` makes of it.
    fn update(&mut self, make: impl FnOnce(Expr) -> Expr) {
        *self = make(std::mem::replace(self, Expr::nothing(self.span)));
    }
}
