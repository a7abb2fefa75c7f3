//! The code for `>>` and `<<`.

use crate::ir::*;
use crate::source::Span;
use crate::weaving::{Expr, Frame, Function, Weaver};

impl Weaver<'_> {
    pub(in crate::weaving) fn make_advice(
        &self,
        advice: AdviceId,
        pairs: Expr,
        captures: Vec<Expr>,
        span: Span,
    ) -> Expr {
        Expr::tuple(
            vec![
                pairs,
                Expr::data(
                    DataOp::Construct(advice.index()),
                    captures,
                    Type::Data(self.pair_types().body),
                    span,
                ),
            ],
            span,
        )
    }

    pub(in crate::weaving) fn install(
        &mut self,
        deployment: DeploymentId,
        value: Expr,
        span: Span,
        frame: &mut Frame,
    ) -> Expr {
        let Some(&installation) = self.pairs.installations.get(&deployment) else {
            return value.discarded();
        };
        let mut steps = Vec::new();
        let all = &self.unit.aspects.advice;
        let value = frame.locals.pin("advice", value, &mut steps);
        let body = || value.at(span).field(1);

        let Some((pairs, &advice)) = installation.named.as_ref().zip(installation.advice.first())
        else {
            let add = |this: &mut Self, time| {
                Expr::apply(
                    Op::Call(this.installer(installation.end, time)),
                    [value.at(span).field(0), body()],
                    Type::Unit,
                    span,
                )
            };
            let (before, after): (Vec<AdviceId>, Vec<_>) =
                installation.advice.iter().partition(|&&advice| all[advice].time == Time::Before);
            steps.push(match (before.is_empty(), after.is_empty()) {
                (true, _) => add(self, Time::After),
                (_, true) => add(self, Time::Before),
                _ => {
                    let ignoring = |advice: AdviceId| {
                        vec![
                            None;
                            self.datatypes.data[self.pair_types().body].constructors
                                [&advice.index()]
                                .fields
                                .len()
                        ]
                    };
                    let patterns: Vec<_> = before
                        .into_iter()
                        .map(|advice| {
                            (Pattern::Constructor(advice.index(), ignoring(advice)), Time::Before)
                        })
                        .collect();
                    body().matched(
                        patterns
                            .into_iter()
                            .chain([(Pattern::Otherwise, Time::After)])
                            .map(|(pattern, time)| (pattern, add(self, time)))
                            .collect(),
                    )
                }
            });
            return Expr::block(steps, span);
        };

        for &pair in
            pairs.iter().filter(|&&pair| self.pairs.tables.contains_key(&(pair, all[advice].time)))
        {
            let (_, table) = self.table_of(pair, all[advice].time, span, &mut frame.locals);
            steps.push(Expr::data(
                DataOp::Insert(installation.end),
                [table, body()],
                Type::Unit,
                span,
            ));
        }
        if let Some(globals) =
            self.pairs.captures.get(&deployment).filter(|globals| !globals.is_empty())
        {
            let (pattern, captures) = self.captures_of(advice, span, &mut frame.locals);
            let stores = captures
                .into_iter()
                .zip(globals)
                .map(|(capture, &global)| capture.stored_in(global))
                .collect();
            steps.push(body().matched(vec![(pattern, Expr::block(stores, span))]));
        }
        steps.extend(
            self.pairs
                .flags
                .get(&deployment)
                .map(|&flag| Expr::constant(Constant::Bool(true), span).stored_in(flag)),
        );
        Expr::block(steps, span)
    }

    /// The function that adds advice to the table of each pair in a list, once if it is listed
    /// twice.
    fn installer(&mut self, end: End, time: Time) -> FunctionId {
        if let Some(&installer) = self.pairs.installers.get(&(end, time)) {
            return installer;
        }
        let types = self.pair_types();
        let span = Span::default();
        let mut locals = Locals::default();
        let list = Type::List(Type::Data(types.pair).into());
        let pair = Type::Data(types.pair);
        let [pairs, advice, first, rest] = [
            ("pairs", list.clone()),
            ("advice", Type::Data(types.body)),
            ("pair", pair.clone()),
            ("rest", list),
        ]
        .map(|(name, ty)| locals.add(name, ty));

        let tabled =
            self.pairs.routes.iter_enumerated().filter(|(_, route)| route.times().contains(&time));
        let insert = |(pair, _)| {
            let (pattern, table) = self.table_of(pair, time, span, &mut locals);
            (
                pattern,
                Expr::data(
                    DataOp::Insert(end),
                    [table, locals.read(advice, span)],
                    Type::Unit,
                    span,
                ),
            )
        };
        let arms = tabled.map(insert).chain([(Pattern::Otherwise, Expr::nothing(span))]).collect();
        let read = |local| locals.read(local, span);
        let later =
            Expr::data(DataOp::Find, [read(rest), read(first)], Type::Option(pair.into()), span);
        let unless_repeated = later.matched(vec![
            (Pattern::Constructor(EMPTY, Vec::new()), read(first).matched(arms)),
            (Pattern::Otherwise, Expr::nothing(span)),
        ]);
        let next = Expr::leave(Op::Repeat, [read(rest), read(advice)], &Type::Unit, span)
            .after(vec![unless_repeated]);
        let body = read(pairs).matched(vec![
            (Pattern::Constructor(FILLED, vec![Some(first), Some(rest)]), next),
            (Pattern::Otherwise, Expr::nothing(span)),
        ]);

        let header = Header::new(
            format!("install_{}_{}", time.name(), if end == End::First { "first" } else { "last" }),
            span,
        );
        let installer =
            self.add(Function { header, locals, parameters: vec![pairs, advice], body });
        self.pairs.installers.insert((end, time), installer);
        installer
    }
}
