//! `if`, with `else if` chained, and no `else` after a branch that leaves a loop.

use super::body::{Body, Diverged, Expr, Reached, Statement, sole_step};
use super::destinations::Destination;
use super::rows::Exit;
use super::value::Value;
use crate::ir::{Constant, ExprKind};
use proc_macro2::TokenStream;
use quote::quote;

impl Body<'_> {
    pub fn conclude_choice(
        &mut self,
        condition: Value,
        then: &Expr,
        otherwise: &Expr,
        destination: Destination,
    ) -> Reached<TokenStream> {
        let is_decided = |branch: &Expr, truth| matches!(sole_step(branch).kind, ExprKind::Constant(Constant::Bool(own)) if own == truth);
        if is_decided(then, true) && is_decided(otherwise, false) {
            return self.deliver(condition, destination);
        }
        if !matches!(destination, Destination::Return | Destination::Iteration) {
            let (tokens, reached) = self.conditional(condition, then, otherwise, destination);
            return self.branched(tokens, reached, destination);
        }
        // A branch that leaves needs no `else` beside it.
        let (condition, first, rest) = match self.variables.positions.repeats(then)
            && !self.variables.positions.repeats(otherwise)
            || Exit::of(otherwise).is_some()
        {
            true => (condition.not(), otherwise, then),
            false => (condition, then, otherwise),
        };
        if self.variables.positions.repeats(first) && destination == Destination::Iteration {
            let (tokens, reached) = self.conditional(condition, first, rest, destination);
            return self.branched(tokens, reached, destination);
        }
        let (condition, (first, _)) = (condition.tokens, self.block(first, Destination::Return));
        self.push(quote!(if #condition { #first }));
        self.conclude(rest, destination)
    }

    fn conditional(
        &mut self,
        condition: Value,
        then: &Expr,
        otherwise: &Expr,
        destination: Destination,
    ) -> (TokenStream, Reached<()>) {
        let (then, then_reached) = self.block(then, destination);
        if then.is_empty() {
            let condition = condition.not().tokens;
            let (otherwise, _) = self.block(otherwise, destination);
            return (quote!(if #condition { #otherwise }), then_reached);
        }
        let condition = condition.tokens;
        let (otherwise, reached) = match &sole_step(otherwise).kind {
            ExprKind::If(condition, then, otherwise) => {
                let (first, condition) = self.apart(|body| body.operand(condition));
                let chained = condition
                    .map(|condition| self.conditional(condition, then, otherwise, destination));
                let (chained, reached) = chained.unwrap_or((quote!(), Err(Diverged)));
                let (first, _) = Statement::join(first, Err(Diverged));
                (if first.is_empty() { chained } else { quote!({ #first #chained }) }, reached)
            }
            _ => match self.block(otherwise, destination) {
                (tokens, reached) if tokens.is_empty() => (tokens, reached),
                (tokens, reached) => (quote!({ #tokens }), reached),
            },
        };
        let keyword = (!otherwise.is_empty()).then(|| quote!(else));
        (quote!(if #condition { #then } #keyword #otherwise), then_reached.or(reached))
    }
}
