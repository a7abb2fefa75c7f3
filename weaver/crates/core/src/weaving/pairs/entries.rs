//! The entry of a function that has a pair, and `return`.
//!
//! ```text
//! fn f(mut x) {
//!     let has_a = program.has_a;               the advice as it stands at entry
//!     try {                                    only if a `return` can arrive
//!         x = before_advice(x);
//!         with stack = (f, x) :: stack {       only if some advice reads a stack
//!             let result = body;
//!             if has_a { after_advice(result) }
//!             result
//! }   }   }
//! ```
//!
//! Some advice gives its [`answers`](super::answers). Any other `return` unwinds as an exception does, and is the error `ReturnWithoutActivation` if no
//! activation stops it. Nothing can be observed on the way, so activations need no record.

use super::Pairs;
use super::routes::Route;
use super::state::table_type;
use crate::ir::{self, *};
use crate::weaving::mechanism::Frame;
use crate::weaving::output::Output;
use crate::weaving::{Expr, Remark, Woven};
use weave_base::source::Span;
use weave_plan::SiteId;

/// One step of a chain, as of the function's entry.
enum Step {
    Direct { advice: AdviceId, captures: Vec<GlobalId>, flag: Option<Atom> },
    Table(Atom, Vec<AdviceId>),
}

/// What advice can be given, the argument or result aside.
struct Context {
    identity: Atom,
    callers: Option<Atom>,
    /// The function's result, and whether a `return` can unwind to it.
    result: Type,
    can_be_left: bool,
    span: Span,
}

pub fn make_pair(pair: PairId, ty: &Type, span: Span, datatypes: &Datatypes) -> Expr {
    let constructor = datatypes.fields(ty, pair.index()).unwrap_or_default();
    let cell = |ty: Type| {
        let contents = if ty.parts()[0] == Type::Unit {
            Expr::nothing(span)
        } else {
            Expr::data(DataOp::Empty, [], ty.parts()[0].clone(), span)
        };
        Expr::data(DataOp::NewRef, [contents], ty, span)
    };
    Expr::data(
        DataOp::Construct(pair.index()),
        constructor.into_iter().map(cell).collect::<Vec<_>>(),
        ty.clone(),
        span,
    )
}

impl Pairs<'_> {
    pub(super) fn entry(
        &mut self,
        entry: &Entry,
        identity: Expr,
        mut body: Expr,
        span: Span,
        frame: &mut Frame,
        out: &mut Output<'_>,
    ) -> Expr {
        let site = self.plan_entry(entry.pair, span, frame, out);
        let is_advised = out.plan.sites[site].is_advised();
        let can_be_left = self.targets.returns.contains(&entry.pair);
        if !is_advised && !can_be_left && self.stack.is_none() {
            return body;
        }

        let mut opening = Vec::new();
        let identity = frame.locals.pin("pair", identity, &mut opening);
        let [before, after] = [Time::Before, Time::After]
            .map(|time| self.steps(entry.pair, time, &identity, span, frame, &mut opening));
        let callers = self.stack.map(|stack| {
            let callers = Expr::apply(Op::Dynamic(stack), [], out.dynamics[stack].ty.clone(), span);
            frame.locals.pin("callers", callers, &mut opening)
        });
        let context = Context { identity, callers, result: body.ty.clone(), can_be_left, span };
        if !after.is_empty() {
            let result = frame.locals.add("result", body.ty.clone());
            let mut steps = vec![body.bound_to(result)];
            steps
                .extend(after.iter().map(|step| self.run_step(step, result, &context, frame, out)));
            body = frame.locals.read(result, span).after(steps);
        }
        if let Some(stack) = self.stack {
            let top = Expr::tuple(
                vec![context.identity.at(span), self.frame_argument(entry, span, frame)],
                span,
            );
            let ty = body.ty.clone();
            let callers = Expr::apply(Op::Dynamic(stack), [], out.dynamics[stack].ty.clone(), span);
            let pushed = Expr::data(
                DataOp::Construct(FILLED),
                [top, callers],
                out.dynamics[stack].ty.clone(),
                span,
            );
            body = Expr::stage(Woven::Rebind(vec![(stack, pushed)], body), ty, span);
        }
        body = body.after(
            before
                .iter()
                .map(|step| self.run_step(step, entry.parameter, &context, frame, out))
                .collect(),
        );
        if can_be_left {
            body = self.activation(body, &context, frame, out);
        }
        body = body.after(opening);
        if is_advised { body.remarked(Remark::Site(site)) } else { body }
    }

    fn plan_entry(&self, pair: PairId, span: Span, frame: &Frame, out: &mut Output<'_>) -> SiteId {
        let signature = self.unit.aspects.pairs[pair].signature;
        if let route @ Route::Tables(_, reasons) = &self.routes[pair] {
            return out.plan_residual(signature, span, route.advice(), reasons.clone());
        }
        let links = self.links(pair, self.epochs.period(frame.source));
        let chain = links.iter().map(|(link, _)| link.advice).collect();
        let doubts = links.into_iter().filter_map(|(_, doubt)| doubt).collect();
        out.plan_known(signature, span, chain, doubts)
    }

    /// Adds to `opening` what reads the flags and tables.
    fn steps(
        &self,
        pair: PairId,
        time: Time,
        identity: &Atom,
        span: Span,
        frame: &mut Frame,
        opening: &mut Vec<Expr>,
    ) -> Vec<Step> {
        let Route::Tables(tables, _) = &self.routes[pair] else {
            let links = self
                .links(pair, self.epochs.period(frame.source))
                .into_iter()
                .filter(|(link, _)| self.unit.aspects.advice[link.advice].time == time);
            let steps = links.map(|(link, doubt)| {
                let flag = doubt.map(|_| {
                    Expr::apply(Op::Load(self.flags[&link.deployment]), [], Type::Bool, span)
                });
                let flag = flag.map(|flag| {
                    frame.locals.pin(
                        &format!("has_{}", self.unit.aspects.advice[link.advice].name),
                        flag,
                        opening,
                    )
                });
                Step::Direct {
                    advice: link.advice,
                    captures: self.captures[&link.deployment].clone(),
                    flag,
                }
            });
            return steps.collect();
        };
        let Some(advice) = tables.get(&time) else { return Vec::new() };
        let contents = |table: Expr| {
            let ty = table.ty.parts()[0].clone();
            Expr::data(DataOp::Deref, [table], ty, span)
        };
        let (pattern, table) = self.table_of(pair, time, span, &mut frame.locals);
        let snapshot = if self.unit.aspects.pairs[pair].is_local {
            identity.at(span).matched(vec![(pattern, contents(table))])
        } else {
            contents(table)
        };
        vec![Step::Table(
            frame.locals.pin(time.name(), snapshot, opening),
            advice.iter().copied().collect(),
        )]
    }

    /// A pattern for the pair, and its table where that has matched.
    pub(super) fn table_of(
        &self,
        pair: PairId,
        time: Time,
        span: Span,
        locals: &mut Locals,
    ) -> (Pattern, Expr) {
        let ty = table_type(self.types());
        if let Some(&global) = self.tables.get(&(pair, time)) {
            return (
                Pattern::Constructor(pair.index(), Vec::new()),
                Expr::apply(Op::Load(global), [], ty, span),
            );
        }
        let table = locals.add("table", ty);
        let fields = self.routes[pair]
            .times()
            .into_iter()
            .map(|own| (own == time).then_some(table))
            .collect();
        (Pattern::Constructor(pair.index(), fields), locals.read(table, span))
    }

    fn run_step(
        &mut self,
        step: &Step,
        value: LocalId,
        context: &Context,
        frame: &mut Frame,
        out: &mut Output<'_>,
    ) -> Expr {
        let span = context.span;
        match step {
            Step::Direct { advice, captures, flag } => {
                let captures = captures
                    .iter()
                    .map(|&global| {
                        Expr::apply(Op::Load(global), [], out.globals[global].ty.clone(), span)
                    })
                    .collect();
                let call = self.run_advice(*advice, captures, value, context, frame, out);
                flag.iter()
                    .fold(call, |call, flag| Expr::when(flag.at(span), call))
                    .remarked(Remark::Advice(*advice))
            }
            Step::Table(table, candidates) => {
                let entry = frame.locals.add("advice", Type::Data(self.types().body));
                let arms = candidates.iter().map(|&advice| {
                    let (pattern, captures) = self.captures_of(advice, span, &mut frame.locals);
                    (
                        pattern,
                        self.run_advice(advice, captures, value, context, frame, out)
                            .remarked(Remark::Advice(advice)),
                    )
                });
                let arms = arms.collect();
                Expr::unit(
                    ExprKind::ForEach(
                        table.at(span).into(),
                        entry,
                        frame.locals.read(entry, span).matched(arms).into(),
                    ),
                    span,
                )
            }
        }
    }

    /// A pattern for the body of this advice, and what that has captured.
    pub(super) fn captures_of(
        &self,
        advice: AdviceId,
        span: Span,
        locals: &mut Locals,
    ) -> (Pattern, Vec<Expr>) {
        let fields: Vec<LocalId> =
            self.captured(advice).into_iter().map(|local| locals.0.push(local)).collect();
        (
            Pattern::Constructor(advice.index(), fields.iter().copied().map(Some).collect()),
            fields.iter().map(|&field| locals.read(field, span)).collect(),
        )
    }

    fn run_advice(
        &mut self,
        advice: AdviceId,
        mut arguments: Vec<Expr>,
        value: LocalId,
        context: &Context,
        frame: &mut Frame,
        out: &mut Output<'_>,
    ) -> Expr {
        let Context { identity, callers, span, .. } = context;
        let advice: &ir::Advice = &self.unit.aspects.advice[advice];
        let Convention { takes_pair, takes_value, takes_stack, is_volatile } = advice.convention();
        arguments.extend(takes_pair.then(|| identity.at(*span)));
        arguments.extend(takes_value.then(|| frame.locals.read(value, *span)));
        arguments.extend(callers.iter().filter(|_| takes_stack).map(|callers| callers.at(*span)));
        let (copy, answer) =
            (out.plain_copy(advice.body), self.targets.answers.types.get(&advice.body));
        let own = &self.unit.program.functions[advice.body].body.ty;
        let ty = answer.map_or(own.clone(), |answer| Type::Option(answer.clone().into()));
        let call = Expr::apply(Op::Call(copy), arguments, ty, *span);
        match answer {
            Some(answer) => {
                self.answering.insert(copy, call.ty.clone());
                let answer = frame.locals.add("answer", answer.clone());
                let leave = self.answer_with(frame.locals.read(answer, *span), context, frame, out);
                call.matched(vec![
                    (
                        Pattern::Constructor(FILLED, vec![Some(answer)]),
                        leave.converted(&Type::Unit),
                    ),
                    (Pattern::Otherwise, Expr::nothing(*span)),
                ])
            }
            None if is_volatile => frame.locals.assign(value, call),
            None => call,
        }
    }

    /// Ends the function with the answer of some advice.
    fn answer_with(
        &mut self,
        answer: Expr,
        context: &Context,
        frame: &mut Frame,
        out: &mut Output<'_>,
    ) -> Expr {
        match context {
            // The flow analysis can bring advice to a function that no run could.
            Context { result, span, .. } if *result != answer.ty => Expr::unreachable(*span),
            Context { can_be_left: false, .. } => answer.returned(),
            Context { identity, span, .. } => {
                self.return_to(answer, identity.at(*span), *span, frame, out)
            }
        }
    }

    /// A frame keeps the argument only if some `scase` reads one of its type.
    fn frame_argument(&self, entry: &Entry, span: Span, frame: &Frame) -> Expr {
        let data = self.types().argument;
        let index = self.unit.aspects.pairs[entry.pair]
            .argument
            .as_ref()
            .and_then(|ty| self.unit.program.datatypes.data[data].holding(ty));
        Expr::data(
            DataOp::Construct(index.unwrap_or(0)),
            Vec::from_iter(index.map(|_| frame.locals.read(entry.parameter, span))),
            Type::Data(data),
            span,
        )
    }

    /// `body`, which a `return` to this pair can end.
    fn activation(
        &mut self,
        body: Expr,
        Context { identity, span, .. }: &Context,
        frame: &mut Frame,
        out: &mut Output<'_>,
    ) -> Expr {
        let ty = body.ty.clone();
        let span = *span;
        let failure = frame.locals.add("failure", Type::Failure);
        let (target, value) = self.return_state(&ty, out);
        let is_unwinding =
            Expr::data(DataOp::IsUnwinding, [frame.locals.read(failure, span)], Type::Bool, span);
        let target = Expr::apply(Op::Load(target), [], out.globals[target].ty.clone(), span);
        let arrives =
            Expr::short_circuit(Connective::And, is_unwinding, target.equals(identity.at(span)));
        let onward =
            Expr::leave(Op::Data(DataOp::Rethrow), [frame.locals.read(failure, span)], &ty, span);
        let handler =
            Expr::choose(arrives, Expr::apply(Op::Load(value), [], ty.clone(), span), onward);
        Expr { kind: ExprKind::Try(body.into(), failure, handler.into()), ty, span }
    }

    pub(super) fn return_to(
        &mut self,
        value: Expr,
        pair: Expr,
        span: Span,
        frame: &mut Frame,
        out: &mut Output<'_>,
    ) -> Expr {
        let (target, returned) = self.return_state(&value.ty, out);
        let mut steps = Vec::new();
        let value = frame.locals.pin("value", value, &mut steps);
        steps.extend([pair.stored_in(target), value.at(span).stored_in(returned)]);
        Expr::data(DataOp::Unwind, [], Type::Never, span).after(steps)
    }

    fn return_state(&mut self, ty: &Type, out: &mut Output<'_>) -> (GlobalId, GlobalId) {
        let pair = Type::Data(self.types().pair);
        let globals = &mut out.globals;
        let target = *self
            .return_target
            .get_or_insert_with(|| globals.push(Global { name: "return_target".into(), ty: pair }));
        (
            target,
            *self.returned.entry(ty.clone()).or_insert_with(|| {
                globals.push(Global { name: "returned".into(), ty: ty.clone() })
            }),
        )
    }
}
