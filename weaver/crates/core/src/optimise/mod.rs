//! Passes over the woven program that change what it costs in time or in stack, and nothing that it does.
//!
//! Each does what `rustc` cannot, or will not. Errors keep their kind and their place.

mod accumulators;
mod cells;
mod closures;
mod dynamics;
mod frames;
mod inlining;
mod lists;
mod parts;
mod prune;
mod recursion;
mod specialise;
mod tail_calls;
mod tidy;

use crate::ir::{self, ExprKind, FunctionId, Header, Inlining, Locals, Op, Type};
use crate::weaving::Woven;
use std::collections::HashMap;

type Expr = ir::Expr<Woven>;
type Function = ir::Function<Woven>;
type Program = ir::Program<Woven>;

pub fn optimise(program: &mut Program) {
    lists::unroll_searches(program);
    // The first round shows which closures are never made, and which functions are called once.
    let has_data = !program.datatypes.data.is_empty();
    for _ in 0..if has_data { 2 } else { 0 } {
        specialise::copy_functions(program);
        tidy::variables(program);
        prune::unreachable(program);
    }
    dynamics::drop_unseen_rebindings(program);
    tidy::variables(program);
    tail_calls::make_loops(program);
    accumulators::make_loops(program);
    frames::peel_first_turns(program);
    parts::split_long_bodies(program);
    cells::reuse(program);
    recursion::peel_base_cases(program);
    inlining::hint(program);
}

impl Function {
    /// Its arms, if all that it does is to call the closure in its first parameter.
    fn closure_arms(&self, datatypes: &ir::Datatypes) -> Option<&[(ir::Pattern, Expr)]> {
        let ExprKind::Match(subject, arms) = &self.body.kind else { return None };
        let is_first = subject.local().is_some_and(|local| self.parameters.first() == Some(&local));
        (is_first && datatypes.is_closure(&subject.ty)).then_some(arms)
    }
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

    /// The constructor and the captures of the closure that this makes.
    fn closure(&self, datatypes: &ir::Datatypes) -> Option<(usize, &[Expr])> {
        match self.data_op()? {
            (ir::DataOp::Construct(index), captures) if datatypes.is_closure(&self.ty) => {
                Some((index, captures))
            }
            _ => None,
        }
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
