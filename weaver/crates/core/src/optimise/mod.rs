//! Passes over the woven program that change what it costs in time or in stack, and nothing that it does.
//!
//! Each does what `rustc` cannot, or will not. Errors keep their kind and their place.

mod cells;
mod counters;
mod inlining;
mod parts;
mod recursion;
mod tail_calls;

use crate::ir::{self, ExprKind, FunctionId, Header, Inlining, Locals, Op, Type};
use crate::weaving::Woven;
use std::collections::HashMap;

type Expr = ir::Expr<Woven>;
type Function = ir::Function<Woven>;
type Program = ir::Program<Woven>;

pub fn optimise(program: &mut Program) {
    tail_calls::make_loops(program);
    counters::merge(program);
    parts::split_long_bodies(program);
    cells::reuse(program);
    recursion::peel_base_cases(program);
    inlining::hint(program);
}

impl Expr {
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

    /// Moves it into a new function of its free variables, `id`, and leaves a call in its place.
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
}
