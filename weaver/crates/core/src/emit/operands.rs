//! The order of evaluation.
//!
//! Operands stay nested in one another, as a person would write them, unless that would change the
//! order of evaluation, offend the borrow checker or grow too deep to read.

use super::body::{Body, Expr, Reached};
use super::declarations::is_evident;
use super::value::{Behaviour, Holding, Precedence, Value};
use crate::ir::{DataOp, ExprKind, Op, Type};
use quote::quote;

/// Calls nested deeper than this are given names.
const DEEPEST_OPERAND: usize = 3;

impl Body<'_> {
    pub fn operand(&mut self, expr: &Expr) -> Reached<Value> {
        Ok(self.operands([expr], false)?.remove(0))
    }

    /// Values that can stand side by side in one expression, beside `program` if it
    /// `lends_program`.
    pub fn operands<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        lends_program: bool,
    ) -> Reached<Vec<Value>> {
        self.named_operands(exprs, &[], lends_program, |_| false)
    }

    /// Operands that can stand before a `.` or a `{`, which neither `None` nor a struct can.
    pub fn typed_operands(&mut self, operands: &[Expr]) -> Reached<Vec<Value>> {
        self.named_operands(operands, &[], false, |operand| {
            let is_struct = |part: &Expr| {
                matches!((&part.ty, part.data_op()), (Type::Record(_), Some((DataOp::Tuple, _))))
            };
            !operand.ty.parts().is_empty() && (!is_evident(operand) || operand.any(is_struct))
        })
    }

    /// Evaluates operands in order, with a variable for each that `needs_name`. Any such variable is
    /// named for its part in `roles`, if that says.
    pub fn named_operands<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        roles: &[Option<String>],
        lends_program: bool,
        needs_name: fn(&Expr) -> bool,
    ) -> Reached<Vec<Value>> {
        // With a host the `Program` is unsized. Passing it is then a coercion, which no read may
        // follow.
        let clashing =
            if self.emitter.has_externs() { Behaviour::Reads } else { Behaviour::BorrowsProgram };
        let exprs: Vec<&Expr> = exprs.into_iter().collect();
        let mut values: Vec<Value> = Vec::new();
        for (index, &expr) in exprs.iter().enumerate() {
            let (statements, value) = self.apart(|body| {
                let outer = std::mem::replace(&mut body.variables.is_in_operand, true);
                let value = body.value(expr);
                body.variables.is_in_operand = outer;
                let mut value = value?;
                let clashes = lends_program && !body.shares_program && value.behaviour >= clashing;
                if clashes
                    || needs_name(expr)
                    || value.precedence == Precedence::Block
                    || value.depth > DEEPEST_OPERAND
                {
                    body.bind(&mut value, expr, roles.get(index));
                }
                Ok(value)
            });
            // These statements run before the expression, so the operands to their left must too.
            if statements.iter().any(|statement| !statement.is_comment) {
                for (earlier, value) in values.iter_mut().enumerate() {
                    if value.behaviour != Behaviour::Stable {
                        self.bind(value, exprs[earlier], roles.get(earlier));
                    }
                }
            }
            self.statements.extend(statements);
            values.push(value?);
        }
        Ok(values)
    }

    /// For an operation that leaves the `Program` as it is, and whose result borrows nothing, the
    /// globals among its operands need no clone.
    pub fn with_globals_lent(&self, mut values: Vec<Value>, exprs: &[Expr]) -> Vec<Value> {
        if values.iter().all(|value| value.behaviour < Behaviour::BorrowsProgram) {
            for (value, expr) in values
                .iter_mut()
                .zip(exprs)
                .filter(|(value, _)| value.behaviour == Behaviour::Reads)
            {
                if let ExprKind::Apply(Op::Load(global), _) = expr.kind {
                    let name = &self.emitter.names.globals[global];
                    (value.tokens, value.holding) = (quote!(program.#name), Holding::Place);
                }
            }
        }
        values
    }

    /// Evaluates `value`, which is that of `expr`, into a new variable.
    pub fn bind(&mut self, value: &mut Value, expr: &Expr, role: Option<&Option<String>>) {
        let noun = self.emitter.names.noun(&expr.ty);
        let others = ["other", "third", "fourth"].map(|rank| format!("{rank}_{noun}"));
        let preferred = Vec::from_iter(
            role.into_iter().flatten().chain([&noun]).chain(&others).map(String::as_str),
        );
        let name = self.variables.temporary(&preferred);
        let (ty, tokens) = (self.annotation(expr).into_iter(), value.owned());
        self.push(quote!(let #name #(: #ty)* = #tokens;));
        *value = Value::new(quote!(#name), &value.ty, Holding::Owned, Behaviour::Stable);
    }
}
