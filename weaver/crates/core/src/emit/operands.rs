//! The order of evaluation.
//!
//! Operands stay nested in one another, as a person would write them, unless that would change the
//! order of evaluation, offend the borrow checker or grow too deep to read.

use super::body::{Body, Expr, Reached};
use super::value::{Behaviour, Holding, Precedence, Value};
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
        self.operands_where(exprs, lends_program, |_| false)
    }

    /// Evaluates operands in order, with a variable for each that `needs_name`.
    pub fn operands_where<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        lends_program: bool,
        needs_name: fn(&Expr) -> bool,
    ) -> Reached<Vec<Value>> {
        // With a host the `Program` is unsized. Passing it is then a coercion, which no read may
        // follow.
        let clashing =
            if self.emitter.has_externs() { Behaviour::Reads } else { Behaviour::BorrowsProgram };
        let mut values = Vec::new();
        for expr in exprs {
            let (statements, value) = self.apart(|body| {
                let mut value = body.value(expr)?;
                let clashes = lends_program && value.behaviour >= clashing;
                if clashes
                    || needs_name(expr)
                    || value.precedence == Precedence::Block
                    || value.depth > DEEPEST_OPERAND
                {
                    body.bind(&mut value);
                }
                Ok(value)
            });
            // These statements run before the expression, so the operands to their left must too.
            if statements.iter().any(|statement| !statement.is_comment) {
                let unsettled = values
                    .iter_mut()
                    .filter(|value: &&mut Value| value.behaviour != Behaviour::Stable);
                unsettled.for_each(|value| self.bind(value));
            }
            self.statements.extend(statements);
            values.push(value?);
        }
        Ok(values)
    }

    /// Evaluates `value` now, into a new variable.
    pub fn bind(&mut self, value: &mut Value) {
        let name = self.scope.fresh("value");
        let ty = self.emitter.ty(&value.ty);
        let tokens = value.owned();
        self.push(quote!(let #name: #ty = #tokens;));
        *value = Value::new(quote!(#name), &value.ty, Holding::Owned, Behaviour::Stable);
    }
}
