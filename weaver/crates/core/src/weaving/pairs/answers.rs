//! Advice that answers for the function that it advises, as a cache or a guard does.
//!
//! A `return` to the pair that the advice was given ends the very call that runs the advice. So it
//! need not unwind: the advice gives `Some` of the value, and its caller returns that.

use super::reach::parameters;
use crate::ir::*;
use std::collections::{HashMap, HashSet};
use weave_base::source::Span;

#[derive(Default)]
pub struct Answers {
    /// The type of the answers of each function of advice that gives any.
    pub types: HashMap<FunctionId, Type>,
    returns: HashSet<(FunctionId, Span)>,
}

impl Answers {
    pub fn new(unit: &Unit) -> Self {
        let mut answers = Answers::default();
        for (id, advice) in unit.aspects.advice.iter_enumerated() {
            // The result of volatile advice is taken already.
            if let (Some(pair), _) = parameters(id, unit)
                && !advice.convention().is_volatile
            {
                answers.find(&unit.program.functions[advice.body].body, advice.body, pair);
            }
        }
        answers
    }

    fn find(&mut self, expr: &Expr<Unwoven>, function: FunctionId, own: LocalId) {
        if let Some(Unwoven::Return { value, pair }) = expr.form()
            && matches!(pair.kind, ExprKind::Local(local) if local == own)
            && *self.types.entry(function).or_insert_with(|| value.ty.clone()) == value.ty
        {
            self.returns.insert((function, expr.span));
        }
        match &expr.kind {
            // Only a failure can leave the body of a `Try`.
            ExprKind::Try(_, _, handler) => self.find(handler, function, own),
            _ => expr.for_each_child(|child| self.find(child, function, own)),
        }
    }

    /// Whether the `return` at this place is an answer.
    pub fn has(&self, function: FunctionId, place: Span) -> bool {
        self.returns.contains(&(function, place))
    }
}
