//! The end of a block: what becomes of its value, and the form that this gives its last expression.

use super::body::{Body, Expr, Reached, written};
use super::marks::{starts_with, without_last};
use super::value::{Precedence, Value};
use crate::ir::{DataOp, ExprKind, Op, Type};
use crate::weaving::Woven;
use proc_macro2::TokenStream;
use quote::quote;

/// What becomes of the value of a block.
#[derive(Clone, Copy, PartialEq)]
pub enum Destination {
    Nowhere,
    Value,
    /// It is the function's result, in `Ok` if the function can fail.
    Result,
    /// The same, where that takes a `return`.
    Return,
    /// The same, at the end of the function's loop, so that a tail call takes no `continue`.
    Iteration,
}

impl Destination {
    /// Whether nothing of the enclosing block follows.
    pub fn is_tail(self) -> bool {
        !matches!(self, Destination::Nowhere | Destination::Value)
    }

    /// Whether the block ends in statements, and has no final expression.
    fn takes_statements(self) -> bool {
        !matches!(self, Destination::Value | Destination::Result)
    }
}

impl Body<'_> {
    pub fn conclude_unmarked(
        &mut self,
        expr: &Expr,
        destination: Destination,
    ) -> Reached<TokenStream> {
        let is_statement = expr.ty == Type::Unit
            && destination != Destination::Nowhere
            && !self.variables.positions.repeats(expr);
        match &expr.kind {
            ExprKind::Apply(Op::Convert, operands) if operands[0].ty == Type::Never => {
                self.conclude(&operands[0], destination)
            }
            ExprKind::Block(steps)
                if steps.last().is_some_and(|last| {
                    if is_statement { is_outcome(last) } else { written(last).is_none() }
                }) =>
            {
                self.all_for_effect(&steps[..steps.len() - 1])?;
                self.conclude(&steps[steps.len() - 1], destination)
            }
            _ if is_statement => {
                let earlier = self.statements.len();
                self.conclude_unmarked(expr, Destination::Nowhere)?;
                // The outcome of a last call is that of the function.
                let last = self.statements[earlier..]
                    .last()
                    .filter(|_| destination.is_tail() && self.can_fail);
                let call = last.filter(|last| {
                    !starts_with(&last.tokens, "let")
                        && matches!(expr.kind, ExprKind::Apply(Op::Call(_), _))
                });
                match call.and_then(|call| without_last(&without_last(&call.tokens, ';')?, '?')) {
                    Some(outcome) => {
                        self.statements.pop();
                        self.give(outcome, destination)
                    }
                    None => self.deliver(Value::unit(), destination),
                }
            }
            ExprKind::If(condition, then, otherwise) => {
                let condition = self.operand(condition)?;
                self.conclude_choice(condition, then, otherwise, destination)
            }
            ExprKind::Join(join, first, second) => self.join(*join, first, second, destination),
            ExprKind::Try(body, ..) if !self.emitter.analysis.of_expr(body).can_fail => {
                self.conclude(body, destination)
            }
            ExprKind::Try(body, failure, handler) => {
                self.attempt(body, *failure, handler, destination)
            }
            ExprKind::Match(..) => {
                let selection = self.selection(expr)?;
                self.conclude_selection(&selection, destination)
            }
            ExprKind::Stage(form)
                if let Woven::Remark(remark, inner) = &**form
                    && !matches!(inner.kind, ExprKind::Apply(..))
                    && destination.is_tail() =>
            {
                self.remark(*remark);
                self.conclude(inner, destination)
            }
            ExprKind::Stage(form) if let Woven::Rebind(values, body) = &**form => {
                self.rebinding(values, destination.is_tail(), |this| {
                    this.conclude(body, destination)
                })
            }
            ExprKind::Stage(form)
                if let Woven::Open { subject, constructor, fields, body } = &**form =>
            {
                self.open(subject, *constructor, fields)?;
                self.conclude(body, destination)
            }
            ExprKind::Return(value) if destination.is_tail() => self.conclude(value, destination),
            ExprKind::Apply(Op::Repeat, arguments) if destination == Destination::Iteration => {
                self.next_iteration(arguments).map(|()| quote!())
            }
            ExprKind::Apply(
                Op::Data(op @ (DataOp::Raise | DataOp::Rethrow | DataOp::Unwind)),
                operands,
            ) if destination == Destination::Result => self.failure(*op, operands, expr.span),
            _ => {
                let value = self.value(expr)?;
                if destination != Destination::Nowhere {
                    return self.deliver(value, destination);
                }
                self.discard(value, expr);
                Ok(quote!())
            }
        }
    }

    /// Ends a block with a value.
    pub fn deliver(&mut self, value: Value, destination: Destination) -> Reached<TokenStream> {
        let tokens = match destination {
            Destination::Nowhere => {
                let tokens = value.tokens;
                self.push(quote!(let _ = #tokens;));
                return Ok(quote!());
            }
            _ if destination.is_tail() && self.can_fail => succeeded(&value),
            _ if value.ty == Type::Unit => quote!(),
            _ => value.owned(),
        };
        self.give(tokens, destination)
    }

    fn give(&mut self, result: TokenStream, destination: Destination) -> Reached<TokenStream> {
        if destination.takes_statements() {
            self.leave(quote!(return #result;)).map(|_| result)
        } else {
            Ok(result)
        }
    }

    /// Makes a statement of branching code that has no value to give.
    pub fn branched(
        &mut self,
        tokens: TokenStream,
        reached: Reached<()>,
        destination: Destination,
    ) -> Reached<TokenStream> {
        if reached.is_ok() && !destination.takes_statements() {
            return Ok(tokens);
        }
        self.push(tokens);
        reached.map(|()| quote!())
    }
}

/// `Ok(value)`, where `Ok(call()?)` is just `call()`.
fn succeeded(value: &Value) -> TokenStream {
    let tokens = value.owned();
    without_last(&tokens, '?')
        .filter(|_| value.precedence == Precedence::Postfix)
        .unwrap_or(quote!(Ok(#tokens)))
}

/// Whether a step of no value can be written as the function's `Outcome`: a call, or a failure.
fn is_outcome(step: &Expr) -> bool {
    matches!(step.kind, ExprKind::Apply(Op::Call(_) | Op::Convert, _))
}
