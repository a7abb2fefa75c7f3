//! Inlining, where it shows what a closure is or spares the reader a function with no name.
//! Inlining for speed is left to `rustc`.

use super::rewrite::{Rewriter, parts};
use super::{Expr, Function};
use crate::ir::{ExprKind, FunctionId, JoinId, LocalId, Op, Pattern, SMALL};
use std::collections::HashMap;
use weave_base::source::Span;

/// Inlined calls nest no deeper than this.
const DEEPEST: usize = 12;

/// In nodes: a body that is no longer than a call of it, and all that may be inlined for one call.
const TRIVIAL: usize = 8;
const MOST_FOR_A_CALL: usize = 3 * SMALL;

impl Rewriter<'_, '_> {
    pub(super) fn should_inline(&self, id: FunctionId, arguments: &[Expr]) -> bool {
        let program = self.specialiser.program;
        let (callee, size) = (&program.functions[id], self.specialiser.sizes[id]);
        if let Some(arms) = callee.closure_arms(&program.datatypes) {
            let is_known = arguments[0].closure(&program.datatypes).is_some();
            if self.open.len() < DEEPEST
                && (is_known || arms.len() == 1 && !self.open.contains(&id))
            {
                return self.has_room(TRIVIAL);
            }
        }
        // A function that must keep its frame would lose it to the caller's tail calls.
        let keeps_frame = !callee.header.has_proper_tail_calls
            && program.functions[self.pattern.function].header.has_proper_tail_calls;
        if size > SMALL || keeps_frame || self.open.len() >= DEEPEST || self.open.contains(&id) {
            return false;
        }
        let stands_apart = callee.body.any(|expr| {
            matches!(
                expr.kind,
                ExprKind::Stage(_) | ExprKind::Return(_) | ExprKind::Apply(Op::Repeat, _)
            )
        });
        let is_straight = !callee.body.any(|expr| {
            matches!(
                expr.kind,
                ExprKind::If(..) | ExprKind::Match(..) | ExprKind::While(..) | ExprKind::Try(..)
            )
        });
        let is_nameless = callee.header.is_anonymous;
        let is_advice = callee.header.about.is_some();
        let is_wanted = is_straight
            && program.datatypes.is_closure(&callee.body.ty)
            && (is_nameless || !is_advice)
            || is_straight
                && size <= TRIVIAL
                && (is_nameless || callee.header.span.is_in_library())
            || is_nameless && self.specialiser.calls[id] == 1 && !self.is_among_closures();
        is_wanted && !stands_apart && self.has_room(size)
    }

    fn has_room(&self, size: usize) -> bool {
        self.specialiser.room >= size
            && (self.open.len() == 1 || self.inlined + size <= MOST_FOR_A_CALL)
    }

    /// Whether the call is an arm among the closures of a type. Such an arm can be copied many times.
    fn is_among_closures(&self) -> bool {
        let program = self.specialiser.program;
        let is_dispatcher = |&id: &FunctionId| {
            program.functions[id]
                .closure_arms(&program.datatypes)
                .is_some_and(|arms| arms.len() > 1)
        };
        self.open.iter().any(is_dispatcher)
    }

    pub(super) fn inline(
        &mut self,
        id: FunctionId,
        arguments: Vec<Expr>,
        span: Span,
        steps: &mut Vec<Expr>,
    ) -> Expr {
        let program = self.specialiser.program;
        let callee = &program.functions[id];
        let mut arguments = self.settle_all(arguments, steps);
        let (earlier, replaced) =
            (steps.len(), arguments.iter().map(Expr::size).sum::<usize>() + TRIVIAL);
        let (mut parameters, mut body) = (callee.parameters.clone(), &callee.body);
        if let Some(arms) = callee.closure_arms(&program.datatypes)
            && let Some((index, _)) = arguments[0].closure(&program.datatypes)
            && let Some((Pattern::Constructor(_, fields), arm)) =
                arms.iter().find(|(pattern, _)| pattern.constructor() == Some(index))
        {
            for (field, capture) in fields.iter().zip(parts(arguments[0].clone())) {
                parameters.extend(field);
                arguments.extend(field.map(|_| capture));
            }
            body = arm;
        }
        let (parameters, mut body) = self.import(callee, &parameters, body);
        self.inlined = body.size() + if self.open.len() == 1 { 0 } else { self.inlined };
        // What fails in the library is reported at the call that enters it.
        body.walk_mut(&mut |expr| {
            expr.span = if expr.span.is_in_library() { span } else { expr.span }
        });
        for (parameter, argument) in parameters.into_iter().zip(arguments) {
            self.bind(parameter, argument, steps);
        }
        self.open.push(id);
        let value = self.value(body, steps);
        self.open.pop();
        if self.open.len() == 1 {
            let growth = steps[earlier..]
                .iter()
                .chain([&value])
                .map(Expr::size)
                .sum::<usize>()
                .saturating_sub(replaced);
            self.specialiser.room = self.specialiser.room.saturating_sub(growth);
        }
        value
    }

    /// Copies some variables and a part of another function, with variables and labels of this one.
    pub(super) fn import(
        &mut self,
        from: &Function,
        variables: &[LocalId],
        part: &Expr,
    ) -> (Vec<LocalId>, Expr) {
        let (mut locals, mut joins) = (HashMap::new(), HashMap::new());
        let mut rename = |local| {
            *locals.entry(local).or_insert_with(|| self.locals.0.push(from.locals[local].clone()))
        };
        let variables = variables.iter().copied().map(&mut rename).collect();
        let mut part = part.clone();
        part.rename(rename);
        part.walk_mut(&mut |expr| {
            if let ExprKind::Join(join, ..) | ExprKind::Apply(Op::Jump(join), _) = &mut expr.kind {
                let next = JoinId::new(self.joins + joins.len());
                *join = *joins.entry(*join).or_insert(next);
            }
        });
        self.joins += joins.len();
        (variables, part)
    }
}
