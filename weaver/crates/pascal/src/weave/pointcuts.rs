//! Deciding pointcuts at a join point, and writing what is left of them as conditions.

use super::print::{Code, Step};
use super::{Action, JoinPoint, Weaver, Woven};
use crate::tree::*;
use weave_plan::{Connective, Question, Reason, fits};

/// The condition of an `if(...)`.
#[derive(Clone, Copy)]
pub struct Test<'a>(&'a Expression);

type Guard<'a> = weave_plan::Guard<Test<'a>>;

impl Question for Test<'_> {
    fn can_fail(self) -> bool {
        use Operator::*;
        let is_arithmetic = |kind: &ExpressionKind| {
            matches!(
                kind,
                ExpressionKind::Negate(_)
                    | ExpressionKind::Binary(Add | Subtract | Multiply | Divide | Modulo, ..)
            )
        };
        self.0.find(&is_arithmetic).is_some()
    }

    fn reason(self) -> Reason {
        Reason::at("a condition is tested", self.0.span)
    }
}

impl<'a> Weaver<'a> {
    /// The advice that may run at a join point, or whose tests must, with its rank and its guard.
    pub(super) fn candidates(
        &self,
        point: &JoinPoint<'a>,
    ) -> impl Iterator<Item = (&'a Advice, (usize, Guard<'a>))> + use<'a> {
        let (program, action, is_in_advice) = (self.program, point.action, point.is_in_advice);
        program
            .advice
            .iter()
            .enumerate()
            .filter(move |(_, advice)| {
                !matches!(action, Action::Divide) || program.is_tried_at_divisions(advice)
            })
            .map(move |(rank, advice)| {
                (advice, (rank, guard(program, &advice.pointcut, action, is_in_advice)))
            })
            .filter(|(_, (_, guard))| !matches!(guard, Guard::Known(false)))
    }

    pub(super) fn is_advised(&self, point: &JoinPoint<'a>) -> bool {
        self.candidates(point).next().is_some()
    }

    pub(super) fn advise(&mut self, time: Time, point: &JoinPoint<'a>) -> Woven {
        for (advice, (rank, guard)) in
            self.candidates(point).filter(|(advice, _)| advice.time == time)
        {
            let live = self.live;
            self.largest = advice.span;
            self.steps.push(Step::Comment(self.names[rank].clone()));
            let condition = self.condition(&guard, point)?;
            let runs = |this: &mut Self| {
                if guard.can_be(true) { this.statement(&advice.body, Some(point)) } else { Ok(()) }
            };
            match (self.apart(runs)?.0, &guard) {
                (body, Guard::Known(_)) => self.steps.extend(body),
                (body, _) => self.steps.push(Step::If(condition, body, Vec::new())),
            }
            self.live = live;
        }
        Ok(())
    }

    fn condition(&mut self, guard: &Guard<'a>, point: &JoinPoint<'a>) -> Woven<Code> {
        match guard {
            Guard::Known(truth) => Ok(Code::boolean(*truth)),
            Guard::Ask(Test(condition)) => self.expression(condition, Some(point), false),
            Guard::Not(inner) => Ok(self.condition(inner, point)?.inverted()),
            Guard::Join(connective, parts) => {
                let first = self.condition(&parts[0], point)?;
                parts[1..].iter().try_fold(first, |earlier, part| {
                    self.connect(earlier, *connective, part, point)
                })
            }
        }
    }

    /// Pascal's `and` and `or` evaluate both sides, and a pointcut's do not. Only a test that can
    /// fail could tell.
    fn connect(
        &mut self,
        first: Code,
        connective: Connective,
        second: &Guard<'a>,
        point: &JoinPoint<'a>,
    ) -> Woven<Code> {
        let is_and = connective == Connective::And;
        if !second.questions().into_iter().any(Test::can_fail) {
            let operator = if is_and { Operator::And } else { Operator::Or };
            return Ok(first.infix(operator, &self.condition(second, point)?));
        }
        let holds = self.fresh("holds");
        let undecided = |condition: Code| if is_and { condition } else { condition.inverted() };
        let (mut steps, second) = self.apart(|this| this.condition(second, point))?;
        steps.push(Step::If(undecided(second), vec![Step::flag(&holds, is_and)], Vec::new()));
        self.steps
            .extend([Step::flag(&holds, !is_and), Step::If(undecided(first), steps, Vec::new())]);
        Ok(holds.is_set())
    }
}

fn guard<'a>(
    program: &'a Program,
    pointcut: &'a Pointcut,
    action: Action<'_>,
    is_in_advice: bool,
) -> Guard<'a> {
    let part = |part| guard(program, part, action, is_in_advice);
    match (&pointcut.kind, action) {
        (PointcutKind::Setter, Action::Set(_))
        | (PointcutKind::Getter, Action::Get(_))
        | (PointcutKind::Division, Action::Divide) => Guard::Known(true),
        (PointcutKind::At(pattern), Action::Get(name) | Action::Set(name)) => {
            Guard::Known(fits(&fold_case(pattern), &key(name)))
        }
        (
            PointcutKind::Setter
            | PointcutKind::Getter
            | PointcutKind::Division
            | PointcutKind::At(_),
            _,
        ) => Guard::Known(false),
        (PointcutKind::InAdvice, _) => Guard::Known(is_in_advice),
        (PointcutKind::If(condition), _) => Guard::Ask(Test(condition)),
        (PointcutKind::Named(name), _) => part(&program.pointcuts[&key(name)].1),
        (PointcutKind::Not(inner), _) => !part(inner),
        (PointcutKind::And(parts), _) => Guard::join(Connective::And, parts.iter().map(part)),
        (PointcutKind::Or(parts), _) => Guard::join(Connective::Or, parts.iter().map(part)),
    }
}

impl Program {
    /// Whether this advice, or a test in its pointcut, reads a detail of the join point.
    pub(super) fn asks_for(&self, advice: &Advice, detail: Detail) -> bool {
        let reads = |expression: &Expression| {
            expression
                .find(&|kind| matches!(kind, ExpressionKind::JoinPoint(own) if *own == detail))
                .is_some()
        };
        let mut found = any_expression(&advice.body, &reads);
        self.walk_expanded(&advice.pointcut, &mut |part| {
            found |= matches!(&part.kind, PointcutKind::If(condition) if reads(condition))
        });
        found
    }
}

fn any_expression(statement: &Statement, test: &impl Fn(&Expression) -> bool) -> bool {
    let inside = |statement| any_expression(statement, test);
    match statement {
        Statement::Assign(_, value) | Statement::Replace(_, value) => test(value),
        Statement::Block(statements) => statements.iter().any(inside),
        Statement::If(condition, then, otherwise) => {
            test(condition) || inside(then) || inside(otherwise)
        }
        Statement::While(condition, body) => test(condition) || inside(body),
        Statement::Read(..) => false,
        Statement::Write(arguments) => arguments.iter().any(test),
    }
}
