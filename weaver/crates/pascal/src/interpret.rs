//! The reference interpreter: Figures 3 and 4 of the paper, with `withAdvice` and `includes`.

use super::tree::*;
use std::cell::Cell;
use std::collections::HashMap;
use weave_base::machine::{Interpret, Machine};
use weave_base::source::Span;
use weave_base::syntax::Name;
use weave_base::trace::{Ending, Role, Step};
use weave_core::ir::JoinPointKind;
use weave_runtime::{ErrorKind, Outcome};

impl Interpret for Program {
    fn interpret(&self, machine: &mut Machine<'_>, prints_result: bool) -> Outcome<()> {
        let program = self;
        let tried_at_divisions =
            program.advice.iter().map(|a| program.is_tried_at_divisions(a)).collect();
        let mut interpreter = Interpreter {
            program,
            machine,
            tried_at_divisions,
            names: advice_names(&program.advice),
            store: HashMap::new(),
        };
        for statement in &program.statements {
            interpreter.execute(statement, Scope { join_point: None, is_advised: true })?;
        }
        for (key, name) in program.variables.iter().filter(|_| prints_result) {
            let value = interpreter.load(key);
            interpreter.machine.io.fresh_line()?;
            writeln!(interpreter.machine.io, "{} = {value}", name.text)?;
        }
        Ok(())
    }
}

struct Interpreter<'a, 'io> {
    program: &'a Program,
    machine: &'a mut Machine<'io>,
    /// For each piece of advice.
    tried_at_divisions: Vec<bool>,
    names: Vec<String>,
    store: HashMap<String, i64>,
}

struct JoinPoint<'a> {
    action: Action<'a>,
    is_in_advice: bool,
    old: i64,
    value: i64,
    dividend: i64,
    result: Cell<i64>,
}

impl<'a> JoinPoint<'a> {
    fn new(action: Action<'a>, old: i64, value: i64, scope: Scope<'_>) -> Self {
        let is_in_advice = scope.join_point.is_some();
        JoinPoint { action, is_in_advice, old, value, dividend: 0, result: Cell::new(0) }
    }
}

#[derive(Clone, Copy)]
enum Action<'a> {
    Get(&'a str),
    Set(&'a str),
    Divide,
}

impl Action<'_> {
    fn kind_and_name(self, program: &Program) -> (JoinPointKind, &str) {
        match self {
            Action::Get(key) => (JoinPointKind::Read, &program.variables[key].text),
            Action::Set(key) => (JoinPointKind::Assignment, &program.variables[key].text),
            Action::Divide => (JoinPointKind::Division, "div"),
        }
    }
}

#[derive(Clone, Copy)]
struct Scope<'a> {
    /// The join point that the running advice or test was called for.
    join_point: Option<&'a JoinPoint<'a>>,
    /// False inside a pointcut's `if(...)`.
    is_advised: bool,
}

impl Interpreter<'_, '_> {
    fn execute(&mut self, statement: &Statement, scope: Scope<'_>) -> Outcome<()> {
        match statement {
            Statement::Assign(name, value) => {
                let value = self.evaluate(value, scope)?;
                self.assign(name, value, scope)
            }
            Statement::Replace(_, value) => {
                let value = self.evaluate(value, scope)?;
                if let Some(point) =
                    scope.join_point.filter(|point| !matches!(point.action, Action::Set(_)))
                {
                    point.result.set(value);
                }
                Ok(())
            }
            Statement::Block(statements) => {
                statements.iter().try_for_each(|s| self.execute(s, scope))
            }
            Statement::If(condition, then, otherwise) => {
                let branch = if self.holds(condition, scope)? { then } else { otherwise };
                self.execute(branch, scope)
            }
            Statement::While(condition, body) => {
                while self.holds(condition, scope)? {
                    self.machine.spend(1, condition.span)?;
                    self.execute(body, scope)?;
                }
                Ok(())
            }
            Statement::Read(name, span) => {
                let value = self.machine.read_int(*span)?;
                self.assign(name, value, scope)
            }
            Statement::Write(arguments) => arguments.iter().try_for_each(|a| self.write(a, scope)),
        }
    }

    fn write(&mut self, argument: &Expression, scope: Scope<'_>) -> Outcome<()> {
        let text = match (&argument.kind, scope.join_point.map(|point| point.action)) {
            (ExpressionKind::Text(text), _) => text,
            (
                ExpressionKind::JoinPoint(Detail::Name),
                Some(Action::Get(key) | Action::Set(key)),
            ) => &self.program.variables[key].text,
            (ExpressionKind::JoinPoint(Detail::Name), _) => "div",
            _ => &self.evaluate(argument, scope)?.to_string(),
        };
        write!(self.machine.io, "{text}")
    }

    fn load(&self, key: &str) -> i64 {
        self.store.get(key).copied().unwrap_or(0)
    }

    fn assign(&mut self, name: &Name, value: i64, scope: Scope<'_>) -> Outcome<()> {
        let key = key(name);
        let point = JoinPoint::new(Action::Set(&key), self.load(&key), value, scope);
        let operands = [point.old, value];
        let store = |this: &mut Self| {
            this.store.insert(key.clone(), value);
            Ok(value)
        };
        self.join_point(point, &operands, name.span, scope, store).map(drop)
    }

    /// `withAdvice`. A trace shows `operands`, and the result unless it is the last of them.
    fn join_point(
        &mut self,
        mut point: JoinPoint<'_>,
        operands: &[i64],
        span: Span,
        scope: Scope<'_>,
        act: impl FnOnce(&mut Self) -> Outcome<i64>,
    ) -> Outcome<i64> {
        if !scope.is_advised {
            return act(self);
        }
        let program = self.program;
        self.machine.begin(|| {
            let (kind, name) = point.action.kind_and_name(program);
            Step {
                role: Role::JoinPoint(kind),
                name: name.into(),
                values: operands.iter().map(i64::to_string).collect(),
                span,
            }
        });
        let outcome =
            self.advise(Time::Before, &point, span).and_then(|()| act(self)).and_then(|result| {
                if let Action::Get(_) = point.action {
                    point.value = result;
                }
                point.result.set(result);
                self.advise(Time::After, &point, span).map(|()| point.result.get())
            });
        self.machine.end(|| {
            Ending::of(&outcome, |result| match point.action {
                Action::Get(_) | Action::Set(_) if operands.last() == Some(result) => {
                    Ending::Nothing
                }
                _ => Ending::Gives(result.to_string()),
            })
        });
        outcome
    }

    fn holds(&mut self, condition: &Expression, scope: Scope<'_>) -> Outcome<bool> {
        Ok(self.evaluate(condition, scope)? != 0)
    }

    /// A condition is 1 or 0.
    fn evaluate(&mut self, expression: &Expression, scope: Scope<'_>) -> Outcome<i64> {
        match (&expression.kind, scope.join_point) {
            (ExpressionKind::Integer(value), _) => Ok(*value),
            (ExpressionKind::Boolean(value), _) => Ok(i64::from(*value)),
            (ExpressionKind::JoinPoint(Detail::Old), Some(point)) => Ok(point.old),
            (ExpressionKind::JoinPoint(Detail::Value), Some(point)) => Ok(point.value),
            (ExpressionKind::JoinPoint(Detail::Dividend), Some(point)) => Ok(point.dividend),
            (ExpressionKind::JoinPoint(Detail::Result), Some(point)) => Ok(point.result.get()),
            (ExpressionKind::Text(_) | ExpressionKind::JoinPoint(_), _) => {
                unreachable!("the checker has rejected this as an operand")
            }
            (ExpressionKind::Variable(name), _) => {
                let key = key(name);
                let old = self.load(&key);
                let point = JoinPoint::new(Action::Get(&key), old, old, scope);
                self.join_point(point, &[old], expression.span, scope, |this| Ok(this.load(&key)))
            }
            (ExpressionKind::Negate(operand), _) => {
                let operand = i128::from(self.evaluate(operand, scope)?);
                self.machine.narrow(-operand, expression.span)
            }
            (ExpressionKind::Not(operand), _) => Ok(1 - self.evaluate(operand, scope)?),
            (ExpressionKind::Binary(operator, span, left, right), _) => {
                let (left, right) = (self.evaluate(left, scope)?, self.evaluate(right, scope)?);
                if !matches!(operator, Operator::Divide | Operator::Modulo) {
                    return self.operate(*operator, left, right, *span);
                }
                let point = JoinPoint {
                    dividend: left,
                    ..JoinPoint::new(Action::Divide, right, right, scope)
                };
                self.join_point(point, &[left, right], *span, scope, |this| {
                    this.operate(*operator, left, right, *span)
                })
            }
        }
    }

    fn operate(&self, operator: Operator, left: i64, right: i64, span: Span) -> Outcome<i64> {
        let (a, b) = (i128::from(left), i128::from(right));
        let floor = || match b {
            0 => Err(self.machine.error(ErrorKind::DivisionByZero, span)),
            _ => Ok((a * b.signum()).div_euclid(b.abs())),
        };
        let exact = match operator {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a * b,
            Operator::Divide => floor()?,
            Operator::Modulo => a - b * floor()?,
            Operator::Equal => (a == b).into(),
            Operator::NotEqual => (a != b).into(),
            Operator::Less => (a < b).into(),
            Operator::LessOrEqual => (a <= b).into(),
            Operator::Greater => (a > b).into(),
            Operator::GreaterOrEqual => (a >= b).into(),
            Operator::And => a & b,
            Operator::Or => a | b,
        };
        self.machine.narrow(exact, span)
    }

    /// Runs the advice for one side of a join point, testing each pointcut at the last moment.
    fn advise(&mut self, time: Time, point: &JoinPoint<'_>, site: Span) -> Outcome<()> {
        let program = self.program;
        for (index, advice) in program.advice.iter().enumerate() {
            let is_tried =
                !matches!(point.action, Action::Divide) || self.tried_at_divisions[index];
            if advice.time == time && is_tried && self.includes(&advice.pointcut, point)? {
                self.machine.spend(1, advice.span)?;
                self.machine.begin(|| {
                    let values =
                        vec![format!("@old = {}", point.old), format!("@value = {}", point.value)];
                    Step {
                        role: Role::Advice(time),
                        name: self.names[index].clone(),
                        values,
                        span: advice.span,
                    }
                });
                let outcome =
                    self.execute(&advice.body, Scope { join_point: Some(point), is_advised: true });
                self.machine.end(|| Ending::of(&outcome, |()| Ending::Nothing));
                let outcome = self.machine.leaving(outcome, advice.span, || {
                    format!("the advice `{}`", self.names[index])
                });
                let (kind, name) = point.action.kind_and_name(program);
                self.machine.leaving(outcome, site, || format!("the {}", kind.describe(name)))?;
            }
        }
        Ok(())
    }

    fn includes(&mut self, pointcut: &Pointcut, point: &JoinPoint<'_>) -> Outcome<bool> {
        let program = self.program;
        Ok(match (&pointcut.kind, point.action) {
            (PointcutKind::Setter, action) => matches!(action, Action::Set(_)),
            (PointcutKind::Getter, action) => matches!(action, Action::Get(_)),
            (PointcutKind::Division, action) => matches!(action, Action::Divide),
            (PointcutKind::InAdvice, _) => point.is_in_advice,
            (PointcutKind::At(_), Action::Divide) => false,
            (PointcutKind::At(pattern), Action::Get(key) | Action::Set(key)) => {
                fits(&fold_case(pattern), key)
            }
            (PointcutKind::If(condition), _) => {
                self.holds(condition, Scope { join_point: Some(point), is_advised: false })?
            }
            (PointcutKind::Named(name), _) => {
                self.includes(&program.pointcuts[&key(name)].1, point)?
            }
            (PointcutKind::Not(inner), _) => !self.includes(inner, point)?,
            (PointcutKind::And(parts), _) => !self.any_is(false, parts, point)?,
            (PointcutKind::Or(parts), _) => self.any_is(true, parts, point)?,
        })
    }

    fn any_is(&mut self, wanted: bool, parts: &[Pointcut], point: &JoinPoint<'_>) -> Outcome<bool> {
        for part in parts {
            if self.includes(part, point)? == wanted {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Whether `name` fits `pattern`, by the set of lengths that each prefix of the pattern can cover.
fn fits(pattern: &str, name: &str) -> bool {
    if !pattern.contains('*') {
        return pattern == name;
    }
    let mut covered = vec![0];
    for wanted in pattern.bytes() {
        covered = match (wanted, covered.first()) {
            (b'*', Some(&shortest)) => (shortest..=name.len()).collect(),
            _ => {
                let matching =
                    covered.iter().filter(|&&at| name.as_bytes().get(at) == Some(&wanted));
                matching.map(|at| at + 1).collect()
            }
        };
    }
    covered.contains(&name.len())
}
