//! Passes over the woven program that change what it costs, and nothing that it does.
//!
//! Each does what `rustc` cannot, or will not. Errors keep their kind and their place.

mod cells;
mod counters;
mod handlers;
mod inlining;
mod parts;
mod recursion;

use crate::ir::{self, ExprKind, FunctionId, Header, Inlining, LocalId, Locals, Op, Type};
use crate::weaving::Woven;
use std::collections::{BTreeSet, HashMap, HashSet};

type Expr = ir::Expr<Woven>;
type Function = ir::Function<Woven>;
type Program = ir::Program<Woven>;

pub fn optimise(program: &mut Program) {
    handlers::run_tables_in_loops(program);
    counters::merge(program);
    parts::split_long_bodies(program);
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

    /// The variables that it reads or assigns, and does not declare.
    fn free_locals(&self) -> BTreeSet<LocalId> {
        let mut mentioned = BTreeSet::new();
        let mut declared = HashSet::new();
        self.walk(&mut |expr| {
            declared.extend(expr.declared());
            if let ExprKind::Local(local) | ExprKind::Assign(local, _) = expr.kind {
                mentioned.insert(local);
            }
        });
        mentioned.retain(|local| !declared.contains(local));
        mentioned
    }

    /// Whether it can be the body of a function of its free variables.
    fn can_stand_alone(&self) -> bool {
        let free = self.free_locals();
        !self.any(|expr| match &expr.kind {
            ExprKind::Return(_) | ExprKind::Apply(Op::Repeat, _) => true,
            ExprKind::Apply(Op::Jump(target), _) => {
                !self.any(|outer| matches!(outer.kind, ExprKind::Join(join, ..) if join == *target))
            }
            ExprKind::Local(local) => {
                free.contains(local) && matches!(expr.ty, Type::Thunk(_) | Type::Failure)
            }
            _ => false,
        }) && !matches!(self.ty, Type::Thunk(_) | Type::Never)
    }

    /// Makes it such a function, which is to be `id`, and leaves a call of that in its place.
    fn outline(&mut self, header: Header, locals: &Locals, id: FunctionId) -> Function {
        let free = self.free_locals();
        let ty = self.ty.clone();
        let span = self.span;
        let operands: Vec<Expr> = free.iter().map(|&local| locals.read(local, span)).collect();
        let mut body = std::mem::replace(self, Expr::apply(Op::Call(id), operands, ty, span));
        let mut own = Locals::default();
        let mut renamed = HashMap::new();
        let mut rename =
            |local| *renamed.entry(local).or_insert_with(|| own.0.push(locals[local].clone()));
        let parameters = free.into_iter().map(&mut rename).collect();
        body.rename(rename);
        Function {
            header: Header { inlining: Inlining::Never, ..header },
            locals: own,
            parameters,
            body,
        }
    }

    /// Replaces this expression by what `make` makes of it.
    fn update(&mut self, make: impl FnOnce(Expr) -> Expr) {
        *self = make(std::mem::replace(self, Expr::nothing(self.span)));
    }
}
