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
//! A `return` unwinds as the error `ReturnWithoutActivation`, which is what it is if no activation
//! stops it. Nothing can be observed on the way, so activations need no record.

use super::routes::{Route, table_type};
use crate::ir::{self, *};
use crate::source::Span;
use crate::weaving::{Expr, Frame, Remark, Resolution, Site, Weaver, Woven};

/// One step of a chain, as of the function's entry.
enum Step {
    Direct { advice: AdviceId, captures: Vec<GlobalId>, flag: Option<Atom> },
    Table(Atom, Vec<AdviceId>),
}

/// What advice can be given, the argument or result aside.
struct Context {
    identity: Atom,
    callers: Option<Atom>,
    span: Span,
}

impl Weaver<'_> {
    pub(in crate::weaving) fn make_pair(&mut self, pair: PairId, ty: &Type, span: Span) -> Expr {
        let constructor = self.datatypes.fields(ty, pair.index()).unwrap_or_default();
        let cell = |ty: Type| {
            let contents = if ty.parts()[0] == Type::Unit {
                Expr::nothing(span)
            } else {
                Expr::data(DataOp::EmptyArray, [], ty.parts()[0].clone(), span)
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

    pub(in crate::weaving) fn entry(
        &mut self,
        entry: &Entry,
        span: Span,
        frame: &mut Frame,
    ) -> Expr {
        let site = self.plan_entry(entry.pair, span, frame);
        let mut body = self.expr(&entry.body, frame);
        let is_advised = site.resolution != Resolution::Unadvised;
        let can_be_left = self.pairs.targets.returns.contains(&entry.pair);
        let site = self.plan.sites.push(site);
        if !is_advised && !can_be_left && self.pairs.stack.is_none() {
            return body;
        }

        let mut opening = Vec::new();
        let identity = self.expr(&entry.identity, frame);
        let identity = frame.locals.pin("pair", identity, &mut opening);
        let [before, after] = [Time::Before, Time::After]
            .map(|time| self.steps(entry.pair, time, &identity, span, frame, &mut opening));
        let stack = self.pairs.stack.map(|stack| {
            (
                stack,
                Expr::apply(Op::Dynamic(stack), [], self.flows.dynamics[stack].ty.clone(), span),
            )
        });
        let stack = stack
            .map(|(stack, callers)| (stack, frame.locals.pin("callers", callers, &mut opening)));
        let context =
            Context { identity, callers: stack.as_ref().map(|(_, callers)| callers.clone()), span };

        if !after.is_empty() {
            let result = frame.locals.add("result", body.ty.clone());
            let mut steps = vec![body.bound_to(result)];
            steps.extend(after.iter().map(|step| self.run_step(step, result, &context, frame)));
            body = frame.locals.read(result, span).after(steps);
        }
        if let Some((stack, callers)) = stack {
            let top = Expr::tuple(
                vec![context.identity.at(span), self.frame_argument(entry, span, frame)],
                span,
            );
            let ty = body.ty.clone();
            let callers = callers.at(span);
            let pushed = Expr::data(
                DataOp::Construct(FILLED),
                [top, callers],
                self.flows.dynamics[stack].ty.clone(),
                span,
            );
            body = Expr::stage(Woven::Rebind(vec![(stack, pushed)], body), ty, span);
        }
        body = body.after(
            before
                .iter()
                .map(|step| self.run_step(step, entry.parameter, &context, frame))
                .collect(),
        );
        if can_be_left {
            body = self.activation(body, &context, frame);
        }
        body = body.after(opening);
        if is_advised { body.remarked(Remark::Site(site)) } else { body }
    }

    fn plan_entry(&self, pair: PairId, span: Span, frame: &Frame) -> Site {
        let signature = self.unit.aspects.pairs[pair].signature;
        match &self.pairs.routes[pair] {
            Route::Tables(tables, reasons) => Site {
                resolution: Resolution::Residual,
                ..Site::known(
                    self.unit,
                    signature,
                    span,
                    tables.values().flatten().copied().collect(),
                    reasons.clone(),
                )
            },
            Route::Direct(_) => {
                let (links, doubts): (Vec<_>, Vec<_>) =
                    self.pairs.links(pair, frame.period, self.epochs).into_iter().unzip();
                Site::known(
                    self.unit,
                    signature,
                    span,
                    links.iter().map(|link| link.advice).collect(),
                    doubts.into_iter().flatten().collect(),
                )
            }
        }
    }

    /// Adds to `opening` what reads the flags and tables.
    fn steps(
        &mut self,
        pair: PairId,
        time: Time,
        identity: &Atom,
        span: Span,
        frame: &mut Frame,
        opening: &mut Vec<Expr>,
    ) -> Vec<Step> {
        let Route::Tables(tables, _) = &self.pairs.routes[pair] else {
            let links = self
                .pairs
                .links(pair, frame.period, self.epochs)
                .into_iter()
                .filter(|(link, _)| self.unit.aspects.advice[link.advice].time == time);
            let steps = links.map(|(link, doubt)| {
                let flag = doubt.map(|_| {
                    Expr::apply(Op::Load(self.pairs.flags[&link.deployment]), [], Type::Bool, span)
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
                    captures: self.pairs.captures[&link.deployment].clone(),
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
        let ty = table_type(self.pair_types());
        if let Some(&global) = self.pairs.tables.get(&(pair, time)) {
            return (
                Pattern::Constructor(pair.index(), Vec::new()),
                Expr::apply(Op::Load(global), [], ty, span),
            );
        }
        let table = locals.add("table", ty);
        let fields = self.pairs.routes[pair]
            .times()
            .into_iter()
            .map(|own| (own == time).then_some(table))
            .collect();
        (Pattern::Constructor(pair.index(), fields), locals.read(table, span))
    }

    pub(super) fn pair_types(&self) -> PairTypes {
        self.unit.aspects.pair_types.expect("a program with pairs has their types")
    }

    fn run_step(
        &mut self,
        step: &Step,
        value: LocalId,
        context: &Context,
        frame: &mut Frame,
    ) -> Expr {
        let span = context.span;
        match step {
            Step::Direct { advice, captures, flag } => {
                let captures = captures
                    .iter()
                    .map(|&global| {
                        Expr::apply(
                            Op::Load(global),
                            [],
                            self.state.globals[global].ty.clone(),
                            span,
                        )
                    })
                    .collect();
                let call = self.run_advice(*advice, captures, value, context, frame);
                flag.iter()
                    .fold(call, |call, flag| Expr::when(flag.at(span), call))
                    .remarked(Remark::Advice(*advice))
            }
            Step::Table(table, candidates) => {
                let entry = frame.locals.add("advice", Type::Data(self.pair_types().body));
                let arms = candidates.iter().map(|&advice| {
                    let (pattern, captures) = self.captures_of(advice, span, &mut frame.locals);
                    (
                        pattern,
                        self.run_advice(advice, captures, value, context, frame)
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
        let function = &self.unit.program.functions[self.unit.aspects.advice[advice].body];
        let count =
            self.datatypes.data[self.pair_types().body].constructors[&advice.index()].fields.len();
        let fields: Vec<LocalId> = function.parameters[..count]
            .iter()
            .map(|&local| locals.0.push(function.locals[local].clone()))
            .collect();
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
        Context { identity, callers, span }: &Context,
        frame: &mut Frame,
    ) -> Expr {
        let advice: &ir::Advice = &self.unit.aspects.advice[advice];
        let Convention { takes_pair, takes_value, takes_stack, is_volatile } = advice.convention();
        arguments.extend(takes_pair.then(|| identity.at(*span)));
        arguments.extend(takes_value.then(|| frame.locals.read(value, *span)));
        arguments.extend(callers.iter().filter(|_| takes_stack).map(|callers| callers.at(*span)));
        let call = Expr::apply(
            Op::Call(self.plain_instance(advice.body)),
            arguments,
            self.unit.program.functions[advice.body].body.ty.clone(),
            *span,
        );
        if is_volatile { frame.locals.assign(value, call) } else { call }
    }

    /// A frame keeps the argument only if some `scase` reads one of its type.
    fn frame_argument(&self, entry: &Entry, span: Span, frame: &Frame) -> Expr {
        let data = self.pair_types().argument;
        let index = self.unit.aspects.pairs[entry.pair]
            .argument
            .as_ref()
            .and_then(|ty| self.datatypes.data[data].holding(ty));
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
    ) -> Expr {
        let ty = body.ty.clone();
        let span = *span;
        let failure = frame.locals.add("failure", Type::Failure);
        let own = identity.at(span).some();
        let (target, value) = self.return_state(&ty);
        let is_unwinding =
            Expr::data(DataOp::IsUnwinding, [frame.locals.read(failure, span)], Type::Bool, span);
        let arrives = Expr::short_circuit(
            Connective::And,
            is_unwinding,
            Expr::apply(Op::Load(target), [], own.ty.clone(), span).equals(own),
        );
        let onward =
            Expr::leave(Op::Data(DataOp::Rethrow), [frame.locals.read(failure, span)], &ty, span);
        let handler =
            Expr::choose(arrives, Expr::apply(Op::Load(value), [], ty.clone(), span), onward);
        Expr { kind: ExprKind::Try(body.into(), failure, handler.into()), ty, span }
    }

    pub(in crate::weaving) fn return_to(
        &mut self,
        value: Expr,
        pair: Expr,
        span: Span,
        frame: &mut Frame,
    ) -> Expr {
        let (target, returned) = self.return_state(&value.ty);
        let mut steps = Vec::new();
        let value = frame.locals.pin("value", value, &mut steps);
        steps.extend([pair.some().stored_in(target), value.at(span).stored_in(returned)]);
        Expr::data(DataOp::Unwind, [], Type::Never, span).after(steps)
    }

    fn return_state(&mut self, ty: &Type) -> (GlobalId, GlobalId) {
        let pair = Type::Option(Type::Data(self.pair_types().pair).into());
        let globals = &mut self.state.globals;
        let target = *self
            .pairs
            .return_target
            .get_or_insert_with(|| globals.push(Global { name: "return_target".into(), ty: pair }));
        (
            target,
            *self.pairs.returned.entry(ty.clone()).or_insert_with(|| {
                globals.push(Global { name: "returned".into(), ty: ty.clone() })
            }),
        )
    }
}
