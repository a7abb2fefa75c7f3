//! `let`, with a type only where the value does not tell it.

use super::body::{Body, Expr, Reached};
use super::types::is_copy;
use super::value::{Behaviour, Holding};
use crate::ir::{DataOp, ExprKind, LocalId, Number, Op, SequenceOp, Stage, Type};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

impl Body<'_> {
    /// Declares a variable. One that only renames a part of another borrows it.
    pub fn declaration(&mut self, local: LocalId, expr: &Expr) -> Reached<()> {
        let value = self.value(expr)?;
        let is_lent = value.holding != Holding::Owned && value.behaviour == Behaviour::Stable;
        let statement = match is_lent && !is_copy(&value.ty) && self.variables.borrow(local, expr) {
            true => self.variables.declare(local, None, value.borrowed()),
            false => self.variables.declare(local, self.annotation(expr), value.owned()),
        };
        self.push(statement);
        Ok(())
    }

    /// Declares a tuple's fields at once, if `steps` start by making one only to take it apart.
    /// Gives the number of steps that this stands for.
    pub fn destructuring(&mut self, steps: &[Expr]) -> Reached<usize> {
        let ExprKind::Let(tuple, expr) = &steps[0].kind else { return Ok(0) };
        let Type::Tuple(types) = &expr.ty else { return Ok(0) };
        let (mut names, mut count) = (vec![None; types.len()], 0);
        for step in &steps[1..] {
            let ExprKind::Let(local, value) = &step.kind else { break };
            let Some((DataOp::Field(index), [whole])) = value.data_op() else { break };
            let name = self.variables.name(*local);
            let clashes =
                || names[index].is_some() || names.iter().flatten().any(|other| other == name);
            if whole.local() != Some(*tuple)
                || clashes()
                || self.function.locals[*local].is_assigned
            {
                break;
            }
            (names[index], count) = (Some(name.clone()), count + 1);
        }
        if count == 0
            || count < self.variables.positions.mentions[*tuple].len()
            || expr.root().is_some()
        {
            return Ok(0);
        }
        let (value, ty) = (self.value(expr)?.owned(), self.annotation(expr).into_iter());
        let names =
            names.iter().map(|name| name.as_ref().map_or(quote!(_), ToTokens::to_token_stream));
        self.push(quote!(let (#(#names),*) #(: #ty)* = #value;));
        Ok(1 + count)
    }

    pub fn annotation(&self, expr: &Expr) -> Option<TokenStream> {
        (!is_evident(expr)).then(|| self.emitter.ty(&expr.ty))
    }
}

/// Whether `rustc` knows the whole type of its Rust. `None`, `[]` and a bare number leave it open.
pub fn is_evident(expr: &Expr) -> bool {
    use DataOp::*;
    let tells = |branch: &Expr| {
        is_evident(branch)
            || matches!(&branch.kind, ExprKind::Apply(Op::Convert, never) if never[0].ty == Type::Never)
    };
    match (&expr.ty, &expr.kind) {
        (Type::Thunk(_) | Type::Chain(_) | Type::Never, _) => false,
        (Type::Int | Type::Number(Number::Real) | Type::Nullable(_), ExprKind::Constant(_)) => {
            false
        }
        (Type::Unit | Type::Bool | Type::Bytes | Type::Data(_) | Type::Record(_), _) => true,
        (_, ExprKind::Apply(Op::Data(Construct(_) | List | NewRef | Reverse | Append), parts)) => {
            parts.iter().any(is_evident)
        }
        (_, ExprKind::Apply(Op::Data(Empty), _)) => false,
        (_, ExprKind::Apply(Op::Data(Sequence(SequenceOp::Fill)), parts)) => is_evident(&parts[1]),
        (_, ExprKind::Apply(Op::Data(Tuple) | Op::Numeric(_) | Op::Convert, parts)) => {
            parts.iter().all(is_evident)
        }
        (_, ExprKind::Block(steps)) => steps.last().is_some_and(is_evident),
        // Control may never get to the end of some branch, so each must tell it.
        (_, ExprKind::If(..) | ExprKind::Match(..)) => {
            expr.children()[1..].iter().all(|branch| tells(branch))
        }
        (_, ExprKind::Join(_, first, second) | ExprKind::Try(first, _, second)) => {
            tells(first) && tells(second)
        }
        (_, ExprKind::Stage(form)) => form.children().pop().is_some_and(is_evident),
        _ => true,
    }
}
