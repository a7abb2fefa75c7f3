//! The code for `>>` and `<<`.

use super::Pairs;
use super::reach::Installation;
use crate::ir::*;
use crate::weaving::mechanism::Frame;
use crate::weaving::output::Output;
use crate::weaving::{Expr, Function};
use weave_base::source::Span;

impl Pairs<'_> {
    pub(super) fn make_advice(
        &self,
        advice: AdviceId,
        pairs: Expr,
        captures: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let ty = Type::Data(self.types().body);
        let body = Expr::data(DataOp::Construct(advice.index()), captures, ty, span);
        Expr::tuple(vec![pairs, body], span)
    }

    pub(super) fn install(
        &mut self,
        deployment: DeploymentId,
        value: Expr,
        span: Span,
        frame: &mut Frame,
        out: &mut Output<'_>,
    ) -> Expr {
        let Some(&installation) = self.installations.get(&deployment) else {
            return value.discarded();
        };
        let mut steps = Vec::new();
        let value = frame.locals.pin("advice", value, &mut steps);
        match installation.named.as_ref().zip(installation.advice.first()) {
            Some((pairs, &advice)) => {
                let time = self.unit.aspects.advice[advice].time;
                for &pair in pairs.iter().filter(|&&pair| self.tables.contains_key(&(pair, time))) {
                    let (_, table) = self.table_of(pair, time, span, &mut frame.locals);
                    let operands = [table, value.at(span).field(1)];
                    steps.push(Expr::data(
                        DataOp::Insert(installation.end),
                        operands,
                        Type::Unit,
                        span,
                    ));
                }
                steps.extend(self.store_captures(deployment, advice, &value, span, frame));
                let raise = |&flag| Expr::constant(Constant::Bool(true), span).stored_in(flag);
                steps.extend(self.flags.get(&deployment).map(raise));
            }
            None => steps.push(self.install_on_computed_list(installation, &value, span, out)),
        }
        Expr::block(steps, span)
    }

    /// Keeps what the advice has captured where the direct calls of it look for that.
    fn store_captures(
        &self,
        deployment: DeploymentId,
        advice: AdviceId,
        value: &Atom,
        span: Span,
        frame: &mut Frame,
    ) -> Option<Expr> {
        let globals = self.captures.get(&deployment).filter(|globals| !globals.is_empty())?;
        let (pattern, captures) = self.captures_of(advice, span, &mut frame.locals);
        let stores = captures.into_iter().zip(globals);
        let stores = stores.map(|(capture, &global)| capture.stored_in(global)).collect();
        Some(value.at(span).field(1).matched(vec![(pattern, Expr::block(stores, span))]))
    }

    /// Walks the list at run time. If the advice can be of either time, its constructor says which.
    fn install_on_computed_list(
        &mut self,
        installation: &Installation,
        value: &Atom,
        span: Span,
        out: &mut Output<'_>,
    ) -> Expr {
        let part = |index| value.at(span).field(index);
        let is_before =
            |advice: &&AdviceId| self.unit.aspects.advice[**advice].time == Time::Before;
        let constructors = &self.unit.program.datatypes.data[self.types().body].constructors;
        let ignoring_captures = |advice: &AdviceId| {
            let fields = constructors[&advice.index()].fields.len();
            Pattern::Constructor(advice.index(), vec![None; fields])
        };
        let before: Vec<Pattern> =
            installation.advice.iter().filter(is_before).map(ignoring_captures).collect();
        let mut add = |time| {
            let installer = self.installer(installation.end, time, out);
            Expr::apply(Op::Call(installer), [part(0), part(1)], Type::Unit, span)
        };
        if before.is_empty() {
            return add(Time::After);
        }
        if before.len() == installation.advice.len() {
            return add(Time::Before);
        }
        let mut arms: Vec<_> =
            before.into_iter().map(|pattern| (pattern, add(Time::Before))).collect();
        arms.push((Pattern::Otherwise, add(Time::After)));
        part(1).matched(arms)
    }

    /// The function that adds advice to the table of each pair in a list, once if it is listed
    /// twice.
    fn installer(&mut self, end: End, time: Time, out: &mut Output<'_>) -> FunctionId {
        if let Some(&installer) = self.installers.get(&(end, time)) {
            return installer;
        }
        let types = self.types();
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
            self.routes.iter_enumerated().filter(|(_, route)| route.times().contains(&time));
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
        let installer = out.add(Function { header, locals, parameters: vec![pairs, advice], body });
        self.installers.insert((end, time), installer);
        installer
    }
}
