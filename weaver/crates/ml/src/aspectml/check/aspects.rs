//! Checking advice, installation, `return` and `scase`, by Figure 4 of the paper.

use crate::check::Checker;
use crate::syntax::aspects::{self as syntax, Form as Written, Frame};
use crate::syntax::{self as core, PatternKind as WrittenPattern};
use crate::tree::aspects::*;
use crate::tree::*;
use crate::types::*;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_core::ir::Time;

impl Checker {
    pub fn aspect_form(&mut self, written: &Written, wanted: Ty, span: Span) -> Expr {
        let (form, ty, span) = match written {
            Written::Advice { time, is_volatile, frame, stack, body } => {
                let advice = self.advice(
                    *time,
                    *is_volatile,
                    (frame, stack, body),
                    span.prefix("advice".len()),
                );
                (Form::Advice(advice), self.named(ADVICE, &[], span), span)
            }
            Written::Install(end, sign, advice, then) => (
                Form::Install(*end, *self.of_type(advice, ADVICE), self.expr(then, wanted)),
                wanted,
                *sign,
            ),
            Written::Return(value, pair) => {
                let ty = self.any_pair(pair.span);
                let keyword = span.prefix("return".len());
                let pair = self.expr(pair, ty);
                let result = self.require(ty, Slot::WriteResult, keyword);
                (Form::Return(self.expr(value, result), pair), wanted, span)
            }
            Written::StackCase(subject, arms) => {
                let subject = *self.of_type(subject, STACK);
                let arms: Vec<_> = arms
                    .iter()
                    .map(|(top, rest, body)| self.arm(top, rest, body, wanted))
                    .collect();
                self.check_arms(&arms, span.prefix("scase".len()));
                (Form::StackCase(subject, arms), wanted, span)
            }
            Written::Narrow(pair, narrower) => {
                let narrowed = self.narrow(pair, narrower);
                self.expect(narrowed.ty, wanted, span);
                return narrowed;
            }
        };
        self.expect(ty, wanted, span);
        Expr { kind: ExprKind::Aspect(form.into()), ty, span }
    }

    /// The list of a frame, and the types of its pair and its value.
    fn frame(&mut self, Frame { pairs, value, .. }: &Frame, reading: Slot) -> (Expr, Ty, Ty) {
        let pair = self.any_pair(pairs.span);
        let list = self.named(LIST, &[pair], pairs.span);
        let pairs = self.expr(pairs, list);
        let ty = if matches!(value.kind, WrittenPattern::Wildcard) {
            self.fresh(value.span)
        } else {
            self.require(pair, reading, value.span)
        };
        (pairs, pair, ty)
    }

    fn irrefutable(&mut self, clause: &Clause) {
        for pattern in clause.patterns.iter().filter(|pattern| !pattern.is_simple()) {
            let error = Diagnostic::error(
                "refutable-frame",
                "a frame's pattern must match every value",
                pattern.span,
            );
            self.diagnostics.push(error.help("bind a variable here, and use `case` in the body"));
        }
    }

    fn advice(
        &mut self,
        time: Time,
        is_volatile: bool,
        (frame, stack, body): (&Frame, &core::Pattern, &core::Expr),
        span: Span,
    ) -> Advice {
        let (reading, writing) = if time == Time::Before {
            (Slot::ReadArgument, Slot::WriteArgument)
        } else {
            (Slot::ReadResult, Slot::WriteResult)
        };
        let (pairs, pair, value) = self.frame(frame, reading);
        let result = if is_volatile { self.require(pair, writing, span) } else { self.unit(span) };
        if is_volatile {
            self.expect(result, value, span);
        }
        let types = [pair, value, self.named(STACK, &[], stack.span)];
        let errors = self.diagnostics.len();
        let mut clause = self
            .clause(&[&frame.pair, &frame.value, stack], &types, |this| this.expr(body, result));
        if let Some(last) = self.diagnostics[errors..].last_mut().filter(|last| {
            !is_volatile && last.code() == "type-mismatch" && last.span() == clause.body.span
        }) {
            *last = last.clone().help(
                "only `volatile` advice has a value, which replaces the argument or the result",
            );
        }
        self.irrefutable(&clause);

        // A stack that is named and never read must not make the program keep one.
        let takes = [0, 1, 2].map(|index| {
            clause.patterns[index]
                .variables()
                .iter()
                .any(|variable| self.mentioned.contains(variable))
        });
        let mut kept = takes.into_iter();
        clause.patterns.retain(|_| kept.next() == Some(true));
        let ty = types
            .into_iter()
            .zip(takes)
            .filter(|(_, is_taken)| *is_taken)
            .rfold(result, |result, (ty, _)| self.named(ARROW, &[ty, result], span));
        // Unless a `val` names it, it is named after the first pair of its list.
        let subject = match &pairs.kind {
            ExprKind::List(listed)
                if let Some(&ExprKind::Variable(first, _)) =
                    listed.first().map(|first| &first.kind) =>
            {
                &self.tables.variables[first].name
            }
            _ => "advice",
        };
        let name = self.variable(&format!("{}_{subject}", time.name()), ty, span);
        Advice {
            time,
            is_volatile,
            pairs,
            takes,
            function: Function { name, clauses: vec![clause], inner_fn: None, pair: None },
        }
    }

    fn arm(
        &mut self,
        top: &syntax::Top,
        rest: &core::Pattern,
        body: &core::Expr,
        wanted: Ty,
    ) -> (Top, Clause) {
        let wildcard = core::Pattern { kind: WrittenPattern::Wildcard, span: rest.span };
        let stack = self.named(STACK, &[], rest.span);
        let (top, patterns, types) = match top {
            syntax::Top::Nothing => (Top::Nothing, [&wildcard, &wildcard, rest], [stack; 3]),
            syntax::Top::Anything => (Top::Anything, [&wildcard, &wildcard, rest], [stack; 3]),
            syntax::Top::Frame(frame) => {
                let (pairs, pair, value) = self.frame(frame, Slot::ReadArgument);
                (Top::Among(pairs, value), [&frame.pair, &frame.value, rest], [pair, value, stack])
            }
        };
        let clause = self.clause(&patterns, &types, |this| this.expr(body, wanted));
        self.irrefutable(&clause);
        (top, clause)
    }

    fn check_arms(&mut self, arms: &[(Top, Clause)], span: Span) {
        let missing = match (
            arms.iter().any(|(top, _)| matches!(top, Top::Nothing)),
            arms.iter().any(|(top, _)| matches!(top, Top::Anything)),
        ) {
            (true, true) => return,
            (false, _) => "`NilStack`",
            (_, false) => "every frame",
        };
        self.diagnostics.push(
            Diagnostic::warning("missing-case", format!("no arm here matches {missing}"), span)
                .note("a stack that no arm matches raises `Match`"),
        );
    }

    /// `pair <- type` changes nothing but the type.
    fn narrow(&mut self, pair: &core::Expr, written: &core::Type) -> Expr {
        let own = self.any_pair(pair.span);
        let ty = self.ty(written);
        let pair = self.expr(pair, own);
        if self.tables.types.arguments_of(ty, PAIR).is_none() && !self.tables.types.is_unknown(ty) {
            let error = Diagnostic::error(
                "type-mismatch",
                "`<-` needs the type of a control-flow pair",
                written.span,
            );
            self.diagnostics.push(error.label(format!("this is `{}`", self.describe(ty))));
        }
        for slot in Slot::ALL {
            if let Some(kept) = self.tables.types.right(ty, slot) {
                let held = self.require(own, slot, written.span);
                self.expect(held, kept, pair.span);
            }
        }
        Expr { ty, ..pair }
    }
}
