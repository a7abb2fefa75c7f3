//! Allocating less, where a function takes a cell apart and makes another like it.
//!
//! A cell that would be made again as it was is shared. Otherwise, where nothing else needs the old
//! cell, it is *opened*. If it has one owner, its fields are then moved out, and it goes back to the
//! pool, from which the new cell takes it at once. That is the reuse of Ullrich and de Moura's
//! "Counting Immutable Beans".
//!
//! ```text
//! fun double (x :: xs) =          let (x, xs) = list.uncons();
//!   2 * x :: double xs     ==>    List::cons(2 * x, double(xs))
//! ```

use super::{Expr, Program};
use crate::ir::*;
use crate::weaving::Woven;
use std::collections::HashMap;

/// A variable that an enclosing arm has matched.
#[derive(Clone)]
struct Cell {
    subject: LocalId,
    constructor: usize,
    fields: Vec<Option<LocalId>>,
}

struct Reuse<'a> {
    datatypes: &'a Datatypes,
    locals: &'a mut Locals,
    /// For each variable that may borrow, the variable that it is a part of.
    wholes: HashMap<LocalId, Option<LocalId>>,
    cells: Vec<Cell>,
}

pub fn reuse(program: &mut Program) {
    for function in &mut program.functions {
        let mut reuse = Reuse {
            datatypes: &program.datatypes,
            locals: &mut function.locals,
            wholes: HashMap::new(),
            cells: Vec::new(),
        };
        reuse.share(&mut function.body);
        function.body.walk(&mut |expr| reuse.wholes.extend(expr.borrowers()));
        reuse.in_tail(&mut function.body);
    }
}

impl Reuse<'_> {
    /// Visits each arm while its cell is known, if that has counts to change.
    fn arms(
        &mut self,
        subject: &Expr,
        arms: &mut [(Pattern, Expr)],
        visit: fn(&mut Self, &mut Expr),
    ) {
        for (pattern, arm) in arms {
            let outer = self.cells.len();
            if let (&ExprKind::Local(local), &mut Pattern::Constructor(constructor, ref fields)) =
                (&subject.kind, pattern)
                && !self.locals[local].is_assigned
                && self
                    .datatypes
                    .fields(&subject.ty, constructor)
                    .is_some_and(|fields| fields.iter().any(Type::is_shared_data))
                && !matches!(subject.ty, Type::Option(_))
            {
                self.cells.push(Cell { subject: local, constructor, fields: fields.clone() });
            }
            visit(self, arm);
            self.cells.truncate(outer);
        }
    }

    fn share(&mut self, expr: &mut Expr) {
        if let ExprKind::Match(subject, arms) = &mut expr.kind {
            self.share(subject);
            return self.arms(subject, arms, Self::share);
        }
        expr.for_each_child_mut(|child| self.share(child));
        let ExprKind::Apply(_, operands) = &expr.kind else { return };
        let is_as_it_was = |cell: &&Cell| {
            self.is_like(expr, cell)
                && operands
                    .iter()
                    .map(Expr::local)
                    .zip(&cell.fields)
                    .all(|(operand, field)| operand.is_some() && operand == *field)
        };
        if let Some(cell) = self.cells.iter().find(is_as_it_was) {
            expr.kind = ExprKind::Local(cell.subject);
        }
    }

    fn is_like(&self, expr: &Expr, cell: &Cell) -> bool {
        matches!(expr.kind, ExprKind::Apply(Op::Data(DataOp::Construct(index)), _) if index == cell.constructor)
            && expr.ty == self.locals[cell.subject].ty
    }

    /// Nothing comes after a tail, so a cell that it does not mention is needed no more.
    fn in_tail(&mut self, expr: &mut Expr) {
        match &mut last_step(expr).kind {
            ExprKind::Match(subject, arms) => self.arms(subject, arms, Self::in_tail),
            ExprKind::If(_, first, second) | ExprKind::Join(_, first, second) => {
                self.in_tail(first);
                self.in_tail(second);
            }
            _ => self.cells.clone().iter().rev().for_each(|cell| self.reuse_in(expr, cell)),
        }
    }

    fn reuse_in(&mut self, tail: &mut Expr, cell: &Cell) {
        // The cell's own fields are taken out of it. Any other part of it would still be borrowed.
        let is_within = |local: &LocalId| {
            std::iter::successors(Some(*local), |part| *self.wholes.get(part)?)
                .any(|whole| whole == cell.subject)
        };
        let needed = tail.free_locals();
        if self.wholes.contains_key(&cell.subject)
            || tail.any(|expr| matches!(expr.kind, ExprKind::Apply(Op::Jump(_), _)))
            || needed.iter().any(|local| is_within(local) && !cell.fields.contains(&Some(*local)))
            || !self.makes_like(tail, cell)
        {
            return;
        }
        let mut owner = |field: LocalId| {
            needed.contains(&field).then(|| self.locals.0.push(self.locals[field].clone()))
        };
        let fields: Vec<Option<LocalId>> =
            cell.fields.iter().map(|field| owner((*field)?)).collect();
        tail.rename(|local| {
            cell.fields
                .iter()
                .position(|&field| field == Some(local))
                .and_then(|index| fields[index])
                .unwrap_or(local)
        });
        let ty = tail.ty.clone();
        let span = tail.span;
        let subject = self.locals.read(cell.subject, span);
        tail.update(|body| {
            Expr::stage(
                Woven::Open { subject, constructor: cell.constructor, fields, body },
                ty,
                span,
            )
        });
    }

    /// Whether it is sure to make a cell like this one.
    fn makes_like(&self, expr: &Expr, cell: &Cell) -> bool {
        let is_straight = matches!(
            expr.kind,
            ExprKind::Apply(..) | ExprKind::Block(_) | ExprKind::Let(..) | ExprKind::Stage(_)
        );
        self.is_like(expr, cell)
            || is_straight && expr.children().into_iter().any(|child| self.makes_like(child, cell))
    }
}

fn last_step(expr: &mut Expr) -> &mut Expr {
    if !matches!(&expr.kind, ExprKind::Block(steps) if !steps.is_empty()) {
        return expr;
    }
    let ExprKind::Block(steps) = &mut expr.kind else { unreachable!("this is a block") };
    let last = steps.len() - 1;
    last_step(&mut steps[last])
}
