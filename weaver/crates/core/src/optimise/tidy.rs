//! Removing the variables that a person would not have written: those that nothing reads, those of
//! no value, and temporaries that the next step could hold in their place.
//!
//! ```text
//! let unused = (a, b);
//! let value = f(x);          ==>     g(f(x), point.y)
//! let y = point.y;
//! g(value, y)
//! ```

use super::{Expr, Program};
use crate::ir::*;
use index_vec::{IndexVec, index_vec};
use std::collections::{HashMap, HashSet};

struct Tidier<'a> {
    locals: &'a Locals,
    /// How often each variable is read.
    reads: IndexVec<LocalId, usize>,
    has_proper_tail_calls: bool,
}

pub fn variables(program: &mut Program) {
    let mut loaded = HashSet::new();
    for function in &program.functions {
        function.body.walk(&mut |expr| {
            if let ExprKind::Apply(Op::Load(global), _) = expr.kind {
                loaded.insert(global);
            }
        });
    }
    for function in &mut program.functions {
        let (locals, mut fields) = (&function.locals, HashMap::<LocalId, Expr>::new());
        function.body.walk_mut(&mut |expr| match &mut expr.kind {
            ExprKind::Apply(Op::Store(global), value)
                if value[0].ty.is_shared_data() && !loaded.contains(global) =>
            {
                *expr = value.remove(0).discarded()
            }
            ExprKind::Let(local, value) if reads_as_well(value, &locals[*local], locals) => {
                fields.insert(*local, Expr::clone(value));
            }
            ExprKind::Local(local) if let Some(field) = fields.get(local) => *expr = field.clone(),
            ExprKind::If(..) => join_branches(expr),
            // No value is left for `_`. The emitter counts on each arm's being a row.
            ExprKind::Match(subject, arms) if let Some(data) = subject.ty.data() => {
                arms.truncate(program.datatypes.data[data].constructors.len().max(1))
            }
            ExprKind::Local(_) if expr.ty == Type::Unit => *expr = Expr::nothing(expr.span),
            _ => {}
        });
        let mut tidier = Tidier {
            locals,
            has_proper_tail_calls: function.header.has_proper_tail_calls,
            reads: index_vec![0; locals.0.len()],
        };
        function
            .body
            .walk(&mut |expr| expr.local().into_iter().for_each(|read| tidier.reads[read] += 1));
        tidier.expr(&mut function.body);
    }
}

/// Makes `if a || b { 1 } ...` of `if a { 1 } else if b { 1 } ...`, as clauses give it.
fn join_branches(choice: &mut Expr) {
    if let ExprKind::If(first, then, otherwise) = &mut choice.kind
        && let ExprKind::If(second, again, rest) = &mut otherwise.kind
        && matches!((&then.kind, &again.kind), (ExprKind::Constant(a), ExprKind::Constant(b)) if a == b)
    {
        let [second, rest] =
            [second, rest].map(|part| std::mem::replace(&mut **part, Expr::nothing(choice.span)));
        first.update(|first| Expr::short_circuit(Connective::Or, first, second));
        **otherwise = rest;
    }
}

/// Whether `value` costs nothing, never changes, and says as much as the variable that holds it.
fn reads_as_well(value: &Expr, variable: &Local, locals: &Locals) -> bool {
    let is_fixed = |whole: &Expr| whole.local().is_some_and(|it| !locals[it].is_assigned);
    !variable.is_assigned
        && match value.data_op() {
            Some((DataOp::Field(_), [whole])) => {
                is_fixed(whole) && (variable.is_temporary || matches!(whole.ty, Type::Record(_)))
            }
            Some((DataOp::Construct(_), [])) => variable.is_temporary && value.ty.data().is_some(),
            _ => false,
        }
}

impl Tidier<'_> {
    /// Goes backwards, so that removing a variable frees those that it reads.
    fn expr(&mut self, expr: &mut Expr) {
        let ExprKind::Block(steps) = &mut expr.kind else {
            let mut children = Vec::new();
            expr.for_each_child_mut(|child| children.push(child));
            return children.into_iter().rev().for_each(|child| self.expr(child));
        };
        let mut kept: Vec<Expr> = Vec::new();
        while let Some(mut step) = steps.pop() {
            if let ExprKind::Let(local, value) = &mut step.kind
                && self.reads[*local] == 0
                && !self.locals[*local].is_assigned
                && !matches!(value.ty, Type::Thunk(_))
            {
                step = std::mem::replace(&mut **value, Expr::nothing(step.span)).discarded();
            }
            if !kept.is_empty() && has_no_effect(&step) {
                step.walk(&mut |part| {
                    part.local().into_iter().for_each(|read| self.reads[read] -= 1)
                });
                continue;
            }
            self.expr(&mut step);
            if let ExprKind::Let(local, value) = &mut step.kind
                && self.reads[*local] == 1
                && let Some(next) = kept.last_mut()
                && (self.locals[*local].is_temporary || next.local() == Some(*local))
                && !self.locals[*local].is_assigned
                && !matches!(value.ty, Type::Thunk(_))
                // A call that became a tail call could turn a stack overflow into a loop without end.
                && (!is_result(next, *local) || value.callees().is_empty() || !self.has_proper_tail_calls)
                && let Err(Some(read)) = self.first_read(next, *local)
            {
                std::mem::swap(read, value);
            } else {
                kept.push(step);
            }
        }
        kept.reverse();
        *steps = kept;
        if matches!(&steps[..], [only] if !matches!(only.kind, ExprKind::Let(..)) && only.span == expr.span)
        {
            *expr = steps.remove(0);
        }
    }

    /// Passes if all of `expr` may as well come before `local` gets its value. Otherwise it stops at
    /// the read of `local`, or with `None` at something that must stay after it.
    fn first_read<'e>(
        &self,
        expr: &'e mut Expr,
        local: LocalId,
    ) -> Result<(), Option<&'e mut Expr>> {
        if expr.local() == Some(local) {
            return Err(Some(expr));
        }
        let (first, is_timeless) = match &mut expr.kind {
            ExprKind::Constant(_) => return Ok(()),
            ExprKind::Local(other) => {
                return if self.locals[*other].is_assigned { Err(None) } else { Ok(()) };
            }
            ExprKind::Apply(op, operands) => (
                &mut operands[..],
                matches!(
                    op,
                    Op::Data(
                        DataOp::Tuple | DataOp::Field(_) | DataOp::Construct(_) | DataOp::List
                    )
                ),
            ),
            ExprKind::Block(steps) => (&mut steps[..], true),
            ExprKind::Let(_, first)
            | ExprKind::Assign(_, first)
            | ExprKind::If(first, ..)
            | ExprKind::ShortCircuit(_, first, _)
            | ExprKind::Match(first, _) => (std::slice::from_mut(&mut **first), false),
            _ => return Err(None),
        };
        first.iter_mut().try_for_each(|part| self.first_read(part, local))?;
        if is_timeless { Ok(()) } else { Err(None) }
    }
}

/// Whether the value of `expr` is that of `local`.
fn is_result(expr: &Expr, local: LocalId) -> bool {
    match &expr.kind {
        ExprKind::Block(steps) => steps.last().is_some_and(|last| is_result(last, local)),
        _ => expr.local() == Some(local),
    }
}

/// Whether it can neither fail nor change anything.
fn has_no_effect(expr: &Expr) -> bool {
    use DataOp::*;
    let is_idle = match expr.kind {
        ExprKind::Constant(_) | ExprKind::Local(_) | ExprKind::Block(_) => true,
        ExprKind::Apply(Op::Data(op), _) => {
            matches!(op, Tuple | Field(_) | Construct(_) | List | NewRef | Deref)
        }
        ExprKind::Apply(op, _) => matches!(op, Op::Load(_) | Op::Dynamic(_)),
        _ => false,
    };
    is_idle && expr.children().into_iter().all(has_no_effect)
}
