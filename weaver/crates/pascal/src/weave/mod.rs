//! Section 6's `weave :: Aspects -> Stmt -> Stmt`: a program with the advice written out in place.
//!
//! The paper doubts that Mini Pascal is rich enough for that. It is, given new variables and advice
//! that cannot trigger itself. An expression can hold no statement, so one with advice inside
//! becomes statements and then a simpler expression.
//!
//! ```text
//! after getter and at(x) do n := n + 1;          value1 := x;
//! y := x + 1                              ==>    n := n + 1;
//!                                                y := value1 + 1
//! ```
//!
//! This shares nothing with the weaving of the IR, so each checks the other.

mod pointcuts;
mod print;

use super::tree::*;
use print::{Code, Level, Step};
use std::collections::BTreeSet;
use weave_base::diagnostic::Diagnostic;
use weave_base::limits;
use weave_base::source::{Sources, Span};
use weave_base::syntax::Name;

/// The text of the woven program. No advice may be able to trigger itself.
///
/// # Errors
/// The woven program would be past a limit.
pub fn weave(program: &Program) -> Result<String, Diagnostic> {
    let mut weaver = Weaver {
        program,
        names: advice_names(&program.advice),
        steps: Vec::new(),
        live: 0,
        mentioned: BTreeSet::new(),
        size: 0,
        largest: Span::default(),
    };
    for statement in &program.statements {
        weaver.statement(statement, None)?;
    }
    // A variable that only idle advice mentions is still part of the result.
    let idle = program.variables.iter().filter(|(key, _)| !weaver.mentioned.contains(*key));
    let mut steps: Vec<Step> =
        idle.map(|(_, name)| Step::assign(&name.text, &Code::integer(0))).collect();
    steps.append(&mut weaver.steps);

    let text = print::program(&steps);
    let mut sources = Sources::new();
    sources.add("", &text);
    let mut mistakes = sources.diagnostics().to_vec();
    super::check(&sources, &mut mistakes, None);
    match mistakes.iter().find(|mistake| mistake.code() == "limit") {
        Some(limit) => {
            Err(too_large(weaver.largest)
                .note(format!("in the woven program, {}", limit.message())))
        }
        None => Ok(text),
    }
}

fn too_large(advice: Span) -> Diagnostic {
    Diagnostic::error("limit", "with its advice written out, the program is too large", advice)
        .help("`not in_advice` keeps advice out of other advice")
}

type Woven<T = ()> = Result<T, Diagnostic>;

struct Weaver<'a> {
    program: &'a Program,
    names: Vec<String>,
    /// The statements of the innermost open block.
    steps: Vec<Step>,
    /// How many new variables are in use. They are reused like a stack.
    live: usize,
    mentioned: BTreeSet<String>,
    /// How many statements and expressions have been woven.
    size: usize,
    /// The advice to blame for the size.
    largest: Span,
}

/// A join point, with code that stays valid while its advice runs.
#[derive(Clone)]
struct JoinPoint<'a> {
    action: Action<'a>,
    is_in_advice: bool,
    old: Code,
    value: Code,
    dividend: Code,
    result: Code,
}

#[derive(Clone, Copy)]
enum Action<'a> {
    Get(&'a Name),
    Set(&'a Name),
    Divide,
}

/// The join point of the advice that code stands in.
type Within<'w, 'a> = Option<&'w JoinPoint<'a>>;

impl<'a> JoinPoint<'a> {
    fn new(action: Action<'a>, within: Within<'_, '_>) -> Self {
        let [old, value, dividend, result] = [0; 4].map(Code::integer);
        JoinPoint { action, is_in_advice: within.is_some(), old, value, dividend, result }
    }

    fn detail(&self, detail: Detail) -> Code {
        match (detail, self.action) {
            (Detail::Name, Action::Get(name) | Action::Set(name)) => Code::text(&name.text),
            (Detail::Name, Action::Divide) => Code::text("div"),
            (Detail::Old, _) => self.old.clone(),
            (Detail::Value, _) => self.value.clone(),
            (Detail::Dividend, _) => self.dividend.clone(),
            (Detail::Result, _) => self.result.clone(),
        }
    }
}

impl<'a> Weaver<'a> {
    fn statement(&mut self, statement: &'a Statement, within: Within<'_, 'a>) -> Woven {
        self.grow()?;
        let live = self.live;
        match statement {
            Statement::Assign(name, value) => {
                let value = self.expression(value, within, true)?;
                self.assign(name, value, within)?;
            }
            Statement::Replace(_, value) => {
                let value = self.expression(value, within, true)?;
                match within.filter(|point| !matches!(point.action, Action::Set(_))) {
                    Some(point) => self.steps.push(Step::assign(&point.result.text, &value)),
                    None => _ = self.kept("ignored", value),
                }
            }
            Statement::Block(statements) => {
                statements.iter().try_for_each(|each| self.statement(each, within))?
            }
            Statement::If(condition, then, otherwise) => {
                let condition = self.expression(condition, within, true)?;
                let (then, ()) = self.apart(|this| this.statement(then, within))?;
                let (otherwise, ()) = self.apart(|this| this.statement(otherwise, within))?;
                self.steps.push(Step::If(condition, then, otherwise));
            }
            Statement::While(condition, body) => self.repetition(condition, body, within)?,
            Statement::Read(name, _) => {
                let variable = self.variable(name);
                let is_advised = self.is_advised(&JoinPoint::new(Action::Set(variable), within));
                let target =
                    if is_advised { self.fresh("value") } else { Code::variable(&variable.text) };
                self.steps.push(Step::Plain(format!("read({})", target.text)));
                if is_advised {
                    self.assign(name, target, within)?;
                }
            }
            Statement::Write(arguments) => {
                let mut pending = Vec::new();
                for argument in arguments {
                    let (steps, argument) =
                        self.apart(|this| this.expression(argument, within, true))?;
                    if !steps.is_empty() {
                        self.steps.extend(Step::write(std::mem::take(&mut pending)));
                        self.steps.extend(steps);
                    }
                    pending.push(argument);
                }
                self.steps.extend(Step::write(pending));
            }
        }
        self.live = live;
        Ok(())
    }

    fn repetition(
        &mut self,
        condition: &'a Expression,
        body: &'a Statement,
        within: Within<'_, 'a>,
    ) -> Woven {
        let going = self.fresh("going");
        let (mut turn, condition) = self.apart(|this| this.expression(condition, within, true))?;
        let (body, ()) = self.apart(|this| this.statement(body, within))?;
        if turn.is_empty() {
            self.steps.push(Step::While(condition, body));
        } else {
            turn.push(Step::If(condition, body, vec![Step::flag(&going, false)]));
            self.steps.extend([Step::flag(&going, true), Step::While(going.is_set(), turn)]);
        }
        Ok(())
    }

    fn assign(&mut self, name: &Name, mut value: Code, within: Within<'_, 'a>) -> Woven {
        let variable = self.variable(name);
        let mut point = JoinPoint::new(Action::Set(variable), within);
        if self.is_advised(&point) {
            value = self.kept("value", value);
            (point.value, point.result) = (value.clone(), value.clone());
            point.old = self.old(variable, &point);
        }
        self.advise(Time::Before, &point)?;
        self.steps.push(Step::assign(&variable.text, &value));
        self.advise(Time::After, &point)
    }

    /// Nothing in a pointcut's `if(...)` is a join point, so that is not `advisable`.
    fn expression(
        &mut self,
        expression: &'a Expression,
        within: Within<'_, 'a>,
        advisable: bool,
    ) -> Woven<Code> {
        self.grow()?;
        Ok(match &expression.kind {
            ExpressionKind::Integer(value) => Code::integer(*value),
            ExpressionKind::Boolean(value) => Code::boolean(*value),
            ExpressionKind::Text(text) => Code::text(text),
            ExpressionKind::JoinPoint(detail) => {
                within.expect("only advice has a join point").detail(*detail)
            }
            ExpressionKind::Negate(operand) => {
                self.expression(operand, within, advisable)?.negated()
            }
            ExpressionKind::Not(operand) => self.expression(operand, within, advisable)?.inverted(),
            ExpressionKind::Variable(name) => {
                let variable = self.variable(name);
                let mut point = JoinPoint::new(Action::Get(variable), within);
                if !advisable || !self.is_advised(&point) {
                    return Ok(Code::variable(&variable.text));
                }
                point.old = self.old(variable, &point);
                point.value = point.old.clone();
                self.advise(Time::Before, &point)?;
                point.value = self.kept("value", Code::variable(&variable.text));
                self.conclude(point.value.clone(), point)?
            }
            ExpressionKind::Binary(operator, _, left, right) => {
                let mut left = self.expression(left, within, advisable)?;
                // The right side must leave a variable free, in case the left has to be kept.
                let (keeping, kept) = self.apart(|this| Ok(this.kept("left", left.clone())))?;
                let live = self.live;
                let (steps, right) =
                    self.apart(|this| this.expression(right, within, advisable))?;
                if steps.is_empty() {
                    self.live = live - keeping.len();
                } else {
                    self.steps.extend(keeping.into_iter().chain(steps));
                    left = kept;
                }
                let mut point = JoinPoint::new(Action::Divide, within);
                let divides = matches!(operator, Operator::Divide | Operator::Modulo);
                if !(advisable && divides && self.is_advised(&point)) {
                    return Ok(left.infix(*operator, &right));
                }
                point.dividend = self.kept("dividend", left);
                point.value = self.kept("divisor", right);
                point.old = point.value.clone();
                self.advise(Time::Before, &point)?;
                self.conclude(point.dividend.infix(*operator, &point.value), point)?
            }
        })
    }

    /// Runs the `after` advice of a read or a division, and gives its result.
    fn conclude(&mut self, plain: Code, mut point: JoinPoint<'a>) -> Woven<Code> {
        if self.candidates(&point).any(|(advice, _)| advice.body.replaces_result()) {
            // Advice assigns it, so an expression that reads it must take a copy in time.
            point.result = Code { is_stable: false, ..self.fresh("result") };
            self.steps.push(Step::assign(&point.result.text, &plain));
        } else {
            point.result = self.kept("result", plain);
        }
        self.advise(Time::After, &point)?;
        Ok(Code { is_stable: true, ..point.result })
    }

    /// The variable's value now, if any advice may ask for that later.
    fn old(&mut self, variable: &Name, point: &JoinPoint<'a>) -> Code {
        let is_read = matches!(point.action, Action::Get(_));
        let is_wanted = self.candidates(point).any(|(advice, _)| {
            self.program.asks_for(advice, Detail::Old)
                || is_read
                    && advice.time == Time::Before
                    && self.program.asks_for(advice, Detail::Value)
        });
        if is_wanted { self.kept("old", Code::variable(&variable.text)) } else { Code::integer(0) }
    }

    fn variable(&mut self, name: &Name) -> &'a Name {
        self.mentioned.insert(key(name));
        &self.program.variables[&key(name)]
    }

    /// A new variable, whose name the source does not use.
    fn fresh(&mut self, role: &str) -> Code {
        self.live += 1;
        let mut name = format!("{role}{}", self.live);
        while self.program.variables.contains_key(&name) {
            name.push('_');
        }
        Code { is_stable: true, ..Code::variable(&name) }
    }

    /// Evaluates `value` now, and gives code that stands for it from then on.
    fn kept(&mut self, role: &str, value: Code) -> Code {
        if value.is_stable {
            return value;
        }
        let variable = self.fresh(role);
        if value.level > Level::Comparison {
            self.steps.push(Step::assign(&variable.text, &value));
            return variable;
        }
        let [then, otherwise] = [true, false].map(|truth| vec![Step::flag(&variable, truth)]);
        self.steps.push(Step::If(value, then, otherwise));
        Code { is_stable: true, ..variable.is_set() }
    }

    /// Collects apart the statements that `weave` adds.
    fn apart<T>(&mut self, weave: impl FnOnce(&mut Self) -> Woven<T>) -> Woven<(Vec<Step>, T)> {
        let outer = std::mem::take(&mut self.steps);
        let woven = weave(self)?;
        Ok((std::mem::replace(&mut self.steps, outer), woven))
    }

    fn grow(&mut self) -> Woven {
        self.size += 1;
        if self.size > limits::WOVEN_PASCAL {
            let note =
                format!("weave's limit is {} statements and expressions", limits::WOVEN_PASCAL);
            return Err(too_large(self.largest).note(note));
        }
        Ok(())
    }
}
