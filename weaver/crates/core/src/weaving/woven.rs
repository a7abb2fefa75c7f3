//! The forms of the IR that only the weaver and the optimiser make.

use super::Expr;
use crate::ir::check::{Checker, Verdict, require, same};
use crate::ir::{AdviceId, DataOp, DynamicId, End, ExprKind, LocalId, Op, Pattern, Stage, Type};
use std::collections::{BTreeSet, HashSet};
use weave_plan::SiteId;

#[derive(Clone)]
pub enum Woven {
    /// An expression that came of weaving, with what to tell a reader about it.
    Remark(Remark, Expr),
    /// Evaluates the new values, and then the body, for whose whole extent the variables have them.
    Rebind(Vec<(DynamicId, Expr)>, Expr),
    /// For each entry of a chain, evaluates the case for its kind, if any, with its receiver.
    Walk { entries: Expr, from: End, cases: Vec<(usize, LocalId, Expr)> },
    /// Takes the fields out of a variable, which is not read again.
    Open { subject: Expr, constructor: usize, fields: Vec<Option<LocalId>>, body: Expr },
}

#[derive(Clone, Copy)]
pub enum Remark {
    Site(SiteId),
    Advice(AdviceId),
}

impl Expr {
    pub fn remarked(self, remark: Remark) -> Self {
        let (ty, span) = (self.ty.clone(), self.span);
        Expr::stage(Woven::Remark(remark, self), ty, span)
    }

    pub fn local(&self) -> Option<LocalId> {
        if let ExprKind::Local(local) = self.kind { Some(local) } else { None }
    }

    /// The variable that this value is, or is a field of.
    pub fn root(&self) -> Option<LocalId> {
        match &self.kind {
            ExprKind::Apply(Op::Data(DataOp::Field(_)) | Op::Convert, parts)
            | ExprKind::Block(parts) => parts.last()?.root(),
            ExprKind::Stage(form) => form.children().last()?.root(),
            _ => self.local(),
        }
    }

    /// The variables that its outermost form declares.
    pub fn declared(&self) -> Vec<LocalId> {
        match &self.kind {
            ExprKind::Let(local, _)
            | ExprKind::Try(_, local, _)
            | ExprKind::ForEach(_, local, _) => vec![*local],
            ExprKind::Match(_, arms) => {
                arms.iter().flat_map(|(pattern, _)| pattern.locals()).collect()
            }
            ExprKind::Stage(form) => match &**form {
                Woven::Walk { cases, .. } => {
                    cases.iter().map(|&(_, receiver, _)| receiver).collect()
                }
                Woven::Open { fields, .. } => fields.iter().flatten().copied().collect(),
                Woven::Remark(..) | Woven::Rebind(..) => Vec::new(),
            },
            _ => Vec::new(),
        }
    }

    /// The variables that it reads or assigns, and does not declare.
    pub fn free_locals(&self) -> BTreeSet<LocalId> {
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

    /// The declared variables that may borrow, each with the variable that it would borrow from, if any.
    pub fn borrowers(&self) -> Vec<(LocalId, Option<LocalId>)> {
        match &self.kind {
            ExprKind::Let(local, value) if value.ty.is_shared_data() && value.root().is_some() => {
                vec![(*local, value.root())]
            }
            ExprKind::Match(whole, _) | ExprKind::ForEach(whole, ..) => {
                self.declared().into_iter().map(|part| (part, whole.root())).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Visits this expression and everything in it, each after its parts.
    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        self.for_each_child_mut(|child| child.walk_mut(visit));
        visit(self);
    }

    /// Its operation on data and the operands, if it is one.
    pub fn data_op(&self) -> Option<(DataOp, &[Expr])> {
        match &self.kind {
            ExprKind::Apply(Op::Data(op), operands) => Some((*op, operands)),
            _ => None,
        }
    }

    /// Replaces this expression by what `make` makes of it.
    pub fn update(&mut self, make: impl FnOnce(Expr) -> Expr) {
        *self = make(std::mem::replace(self, Expr::nothing(self.span)));
    }

    pub fn is_loop(&self) -> bool {
        match &self.kind {
            ExprKind::Stage(form) => matches!(**form, Woven::Walk { .. }),
            kind => matches!(kind, ExprKind::While(..) | ExprKind::ForEach(..)),
        }
    }

    /// Visits the subexpressions, in the order of evaluation.
    pub fn for_each_child_mut<'a>(&'a mut self, mut visit: impl FnMut(&'a mut Self)) {
        match &mut self.kind {
            ExprKind::Constant(_) | ExprKind::Local(_) => {}
            ExprKind::Let(_, child)
            | ExprKind::Assign(_, child)
            | ExprKind::Return(child)
            | ExprKind::Thunk(child) => visit(child),
            ExprKind::Apply(_, children) | ExprKind::Block(children) => {
                children.iter_mut().for_each(visit)
            }
            ExprKind::If(a, b, c) => [&mut **a, b, c].into_iter().for_each(visit),
            ExprKind::Match(subject, arms) => [&mut **subject]
                .into_iter()
                .chain(arms.iter_mut().map(|(_, arm)| arm))
                .for_each(visit),
            ExprKind::Join(_, a, b)
            | ExprKind::Try(a, _, b)
            | ExprKind::ForEach(a, _, b)
            | ExprKind::While(a, b)
            | ExprKind::ShortCircuit(_, a, b) => [&mut **a, b].into_iter().for_each(visit),
            ExprKind::Stage(form) => match &mut **form {
                Woven::Remark(_, expr) => visit(expr),
                Woven::Rebind(values, body) => {
                    values.iter_mut().map(|(_, value)| value).chain([body]).for_each(visit)
                }
                Woven::Walk { entries, cases, .. } => [entries]
                    .into_iter()
                    .chain(cases.iter_mut().map(|(.., case)| case))
                    .for_each(visit),
                Woven::Open { subject, body, .. } => [subject, body].into_iter().for_each(visit),
            },
        }
    }

    /// Replaces each variable, where it is declared and where it is used.
    pub fn rename(&mut self, mut new: impl FnMut(LocalId) -> LocalId) {
        let mut pending = vec![self];
        while let Some(expr) = pending.pop() {
            let rename = |local: &mut LocalId| *local = new(*local);
            match &mut expr.kind {
                ExprKind::Local(local)
                | ExprKind::Let(local, _)
                | ExprKind::Assign(local, _)
                | ExprKind::Try(_, local, _)
                | ExprKind::ForEach(_, local, _) => [local].into_iter().for_each(rename),
                ExprKind::Match(_, arms) => {
                    arms.iter_mut().flat_map(|(pattern, _)| pattern.locals_mut()).for_each(rename)
                }
                ExprKind::Stage(form) => match &mut **form {
                    Woven::Walk { cases, .. } => {
                        cases.iter_mut().map(|(_, receiver, _)| receiver).for_each(rename)
                    }
                    Woven::Open { fields, .. } => fields.iter_mut().flatten().for_each(rename),
                    Woven::Remark(..) | Woven::Rebind(..) => {}
                },
                _ => {}
            }
            let earlier = pending.len();
            expr.for_each_child_mut(|child| pending.push(child));
            pending[earlier..].reverse();
        }
    }
}

impl Stage for Woven {
    fn children(&self) -> Vec<&Expr> {
        match self {
            Woven::Remark(_, expr) => vec![expr],
            Woven::Rebind(values, body) => {
                values.iter().map(|(_, value)| value).chain([body]).collect()
            }
            Woven::Walk { entries, cases, .. } => {
                [entries].into_iter().chain(cases.iter().map(|(.., case)| case)).collect()
            }
            Woven::Open { subject, body, .. } => vec![subject, body],
        }
    }

    fn check(&self, ty: &Type, checker: &mut Checker<'_, Self>) -> Verdict {
        let program = checker.program;
        match self {
            Woven::Remark(_, expr) => checker.expect(expr, ty),
            Woven::Rebind(values, body) => {
                values.iter().try_for_each(|(variable, value)| {
                    checker.expect(value, &program.dynamics[*variable].ty)
                })?;
                checker.expect(body, ty)
            }
            Woven::Walk { entries, cases, .. } => {
                checker.expr(entries)?;
                require(matches!(entries.ty, Type::Chain(_)), "what is walked is a chain")?;
                cases.iter().try_for_each(|(_, receiver, case)| {
                    checker.declaring(&[*receiver], |checker| checker.expect(case, &Type::Unit))
                })?;
                same(&Type::Unit, ty)
            }
            Woven::Open { subject, constructor, fields, body } => {
                let pattern = Pattern::Constructor(*constructor, fields.clone());
                require(subject.local().is_some(), "what is opened is a variable")?;
                checker.expr(subject).and_then(|()| checker.pattern(&pattern, &subject.ty))?;
                checker.declaring(&pattern.locals(), |checker| checker.expect(body, ty))
            }
        }
    }
}
