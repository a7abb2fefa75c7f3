//! The reference interpreter of the object core. It looks each method up by name, at each call.

mod value;

pub use value::{Object, Value};

use super::class_table::{ClassTable, FunctionId, MethodId};
use super::contextfj::interpret::{Cursor, Sequence};
use super::ptolemy;
use super::syntax::{Literal, Operator};
use super::tree::*;
use index_vec::{IndexVec, index_vec};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use weave_base::machine::{Interpret, Machine};
use weave_base::source::Span;
use weave_base::trace::{Ending, Role, Step, Ticket};
use weave_core::ir::{ClassId, JoinPointKind};
use weave_runtime::{Error, ErrorKind, Outcome};

impl Interpret for Program {
    fn interpret(&self, machine: &mut Machine<'_>, prints_result: bool) -> Outcome<()> {
        let mut interpreter = Interpreter {
            program: self,
            table: &self.table,
            machine,
            events: Default::default(),
            layers: Rc::default(),
        };
        match interpreter.body(&self.main, None, Vec::new())? {
            Value::Void => Ok(()),
            _ if !prints_result => Ok(()),
            result => writeln!(machine.io, "{}", result.show(&self.table)),
        }
    }
}

pub struct Interpreter<'a, 'm, 'io> {
    pub program: &'a Program,
    pub table: &'a ClassTable,
    pub machine: &'m mut Machine<'io>,
    pub events: ptolemy::interpret::State<'a>,
    /// The active layers.
    pub layers: Sequence,
}

/// The variables of one activation. A copy shares those that are declared so far, and no others.
#[derive(Clone)]
pub struct Environment<'a> {
    /// The receiver, and where the search for the method stopped.
    call: Option<(Rc<Object<'a>>, Cursor)>,
    variables: IndexVec<VariableId, Option<Rc<RefCell<Value<'a>>>>>,
}

/// Why an expression has no value.
pub enum Abrupt<'a> {
    Return(Value<'a>),
    Error(Error),
}

pub type Evaluated<'a, T = Value<'a>> = Result<T, Abrupt<'a>>;

impl From<Error> for Abrupt<'_> {
    fn from(error: Error) -> Self {
        Abrupt::Error(error)
    }
}

impl<'a> Environment<'a> {
    pub fn cell(&self, variable: VariableId) -> &RefCell<Value<'a>> {
        self.variables[variable].as_ref().expect("a variable is declared before it is used")
    }

    fn declare(&mut self, variable: VariableId, value: Value<'a>) {
        self.variables[variable] = Some(Rc::new(RefCell::new(value)));
    }

    fn call(&self) -> &(Rc<Object<'a>>, Cursor) {
        self.call.as_ref().expect("only methods mention `this`")
    }

    fn this(&self) -> Value<'a> {
        Value::Object(self.call().0.clone())
    }
}

impl<'a> Interpreter<'a, '_, '_> {
    fn body(
        &mut self,
        body: &'a Body,
        call: Option<(Rc<Object<'a>>, Cursor)>,
        arguments: Vec<Value<'a>>,
    ) -> Outcome<Value<'a>> {
        let mut environment =
            Environment { call, variables: index_vec![None; body.variables.len()] };
        for (parameter, argument) in body.variables.indices().zip(arguments) {
            environment.declare(parameter, argument);
        }
        match self.evaluate(&body.expr, &mut environment) {
            Ok(value) | Err(Abrupt::Return(value)) => Ok(value),
            Err(Abrupt::Error(error)) => Err(error),
        }
    }

    /// `role` is what a backtrace says before the function's name.
    #[inline(never)]
    fn function(
        &mut self,
        id: FunctionId,
        arguments: Vec<Value<'a>>,
        span: Span,
        role: &str,
    ) -> Outcome<Value<'a>> {
        let function = &self.table.functions[id];
        self.machine.spend(1, function.name.span)?;
        let outcome = self
            .body(&self.program.functions[id], None, arguments)
            .map(|value| value.at_type(&function.result));
        self.machine.leaving(outcome, span, || format!("{role} `{}`", function.name.text))
    }

    /// Where an ordinary call starts its search.
    pub fn cursor_for(&self, receiver: &Object<'a>) -> Cursor {
        Cursor::at(receiver.class, self.layers.clone())
    }

    /// Calls the next method from `cursor` that has the name of `like`. A backtrace has it in this
    /// role, at this place.
    pub fn call(
        &mut self,
        this: Rc<Object<'a>>,
        mut cursor: Cursor,
        like: MethodId,
        arguments: Vec<Value<'a>>,
        (role, span): (&str, Span),
    ) -> Outcome<Value<'a>> {
        let method = cursor
            .advance(&self.table.methods[like].name.text, self.table)
            .expect("the checker has found the method");
        self.machine.spend(1, self.table.methods[method].name.span)?;
        let table = self.table;
        let is_partial = self.table.methods[method].layer.is_some();
        if is_partial {
            self.machine.begin(|| {
                step(
                    Role::Around(OWN_PROCEED),
                    table.full_name(method),
                    &arguments,
                    table.methods[method].name.span,
                    table,
                )
            });
        }
        let outcome = self
            .body(&self.program.bodies[method], Some((this, cursor)), arguments)
            .map(|value| value.at_type(&table.methods[method].result));
        if is_partial {
            self.machine.end(|| Ending::of(&outcome, |value| value.ending(table)));
        }
        self.machine.leaving(outcome, span, || format!("{role} `{}`", table.full_name(method)))
    }

    pub fn evaluate(&mut self, expr: &'a Expr, environment: &mut Environment<'a>) -> Evaluated<'a> {
        let value = match &expr.kind {
            ExprKind::Variable(variable) => environment.cell(*variable).borrow().clone(),
            ExprKind::Block(items) => {
                items.iter().try_fold(Value::Void, |_, item| self.evaluate(item, environment))?
            }
            ExprKind::Return(value) => {
                return Err(Abrupt::Return(self.evaluate(value, environment)?));
            }
            ExprKind::If(condition, then, otherwise) => {
                let branch = if self.holds(condition, environment)? { then } else { otherwise };
                self.evaluate(branch, environment)?
            }
            ExprKind::Call(callee, method, arguments) => {
                self.invocation(callee, *method, arguments, expr.span, environment)?
            }
            ExprKind::Function(function, arguments) => {
                let arguments = self.evaluate_all(arguments, environment)?;
                self.function(*function, arguments, expr.span, "the call of")?
            }
            ExprKind::Binary(operator, left, right) => {
                self.binary(*operator, left, right, expr.span, environment)?
            }
            ExprKind::Ptolemy(form) => self.ptolemy(form, expr.span, environment)?,
            ExprKind::Scope(scope) => self.scope(scope, environment)?,
            _ => self.evaluate_other(expr, environment)?,
        };
        Ok(value.at_type(&expr.ty))
    }

    /// Kept apart, so that the frames of a deep recursion are small.
    #[inline(never)]
    fn evaluate_other(
        &mut self,
        expr: &'a Expr,
        environment: &mut Environment<'a>,
    ) -> Evaluated<'a> {
        let (table, span) = (self.table, expr.span);
        Ok(match &expr.kind {
            ExprKind::Literal(Literal::Null) => Value::Null,
            ExprKind::Literal(Literal::Int(value)) => Value::Int(*value),
            ExprKind::Literal(Literal::Boolean(value)) => Value::Boolean(*value),
            ExprKind::Literal(Literal::String(value)) => Value::String(value.as_str().into()),
            ExprKind::This => environment.this(),
            ExprKind::Declare(variable, value) => {
                let value = self.evaluate(value, environment)?;
                environment.declare(*variable, value);
                Value::Void
            }
            ExprKind::Assign(variable, value) => {
                let value = self.evaluate(value, environment)?;
                environment.cell(*variable).replace(value.clone());
                value
            }
            ExprKind::New(class, arguments) => {
                let fields = table
                    .fields_of(*class)
                    .into_iter()
                    .zip(self.evaluate_all(arguments, environment)?);
                let mut fields: BTreeMap<_, _> = fields.collect();
                for field in table.all_fields(*class) {
                    if let Some(function) = table.fields[field].first_value {
                        fields.insert(
                            field,
                            self.function(function, Vec::new(), span, "the first value of")?,
                        );
                    }
                }
                Value::Object(Rc::new(Object { class: *class, fields: RefCell::new(fields) }))
            }
            ExprKind::Get(object, field) => {
                let object = self.evaluate(object, environment)?;
                self.object(object, span)?.get(*field, table)
            }
            ExprKind::Set(object, field, value) => {
                let object = self.evaluate(object, environment)?;
                let value = self.evaluate(value, environment)?;
                self.object(object, span)?.fields.borrow_mut().insert(*field, value.clone());
                value
            }
            ExprKind::Cast(class, operand) => {
                let operand = self.evaluate(operand, environment)?;
                self.cast(operand, *class, span)?
            }
            ExprKind::InstanceOf(class, operand) => {
                Value::Boolean(match self.evaluate(operand, environment)? {
                    Value::Object(object) => table.hierarchy.is_subclass(object.class, *class),
                    _ => false,
                })
            }
            ExprKind::While(condition, body) => {
                while self.holds(condition, environment)? {
                    self.machine.spend(1, span)?;
                    self.evaluate(body, environment)?;
                }
                Value::Void
            }
            ExprKind::Not(operand) => Value::Boolean(!self.holds(operand, environment)?),
            ExprKind::Negate(operand) => {
                let operand = exact(&self.evaluate(operand, environment)?);
                Value::Int(self.machine.narrow(-operand, span)?)
            }
            ExprKind::Concatenate(left, right) => {
                let left = self.evaluate(left, environment)?;
                let right = self.evaluate(right, environment)?;
                let text = left.show(table) + &right.show(table);
                self.machine.spend(text.len(), span)?;
                Value::String(text.into())
            }
            ExprKind::Print(operands) => {
                for operand in self.evaluate_all(operands, environment)? {
                    write!(self.machine.io, "{}", operand.show(table))?;
                }
                Value::Void
            }
            ExprKind::Extern(..) => unreachable!("a program with an `extern` is not interpreted"),
            ExprKind::ReadInt => Value::Int(self.machine.read_int(span)?),
            _ => unreachable!("`evaluate` has dealt with this form"),
        })
    }

    fn invocation(
        &mut self,
        callee: &'a Callee,
        method: MethodId,
        arguments: &'a [Expr],
        span: Span,
        environment: &mut Environment<'a>,
    ) -> Evaluated<'a> {
        let receiver = match callee {
            Callee::Object(object) => self.evaluate(object, environment)?,
            Callee::Super(_) | Callee::Proceed => environment.this(),
        };
        let arguments = self.evaluate_all(arguments, environment)?;
        let this = self.object(receiver, span)?;
        let cursor = match callee {
            Callee::Object(_) => self.cursor_for(&this),
            Callee::Super(parent) => Cursor::at(*parent, environment.call().1.layers.clone()),
            Callee::Proceed => environment.call().1.clone(),
        };
        if !self.program.advises_calls {
            return Ok(self.call(this, cursor, method, arguments, ("the call of", span))?);
        }
        let table = self.table;
        let role = if let Callee::Proceed = callee {
            Role::Proceed(OWN_PROCEED)
        } else {
            Role::JoinPoint(JoinPointKind::Call)
        };
        self.machine
            .begin(|| step(role, table.methods[method].name.text.clone(), &arguments, span, table));
        let outcome = self.call(this, cursor, method, arguments, ("the call of", span));
        self.machine.end(|| Ending::of(&outcome, |value| value.ending(table)));
        Ok(outcome?)
    }

    fn binary(
        &mut self,
        operator: Operator,
        left: &'a Expr,
        right: &'a Expr,
        span: Span,
        environment: &mut Environment<'a>,
    ) -> Evaluated<'a> {
        let left = self.evaluate(left, environment)?;
        if let (Operator::And, Value::Boolean(false)) | (Operator::Or, Value::Boolean(true)) =
            (operator, &left)
        {
            return Ok(left);
        }
        let right = self.evaluate(right, environment)?;
        Ok(self.operate(operator, left, right, span)?)
    }

    #[inline(never)]
    fn operate(
        &self,
        operator: Operator,
        left: Value<'a>,
        right: Value<'a>,
        span: Span,
    ) -> Outcome<Value<'a>> {
        let (a, b) = match operator {
            Operator::And | Operator::Or => return Ok(right),
            Operator::Equal => return Ok(Value::Boolean(left == right)),
            Operator::NotEqual => return Ok(Value::Boolean(left != right)),
            _ => (exact(&left), exact(&right)),
        };
        let result = match operator {
            Operator::Less => return Ok(Value::Boolean(a < b)),
            Operator::LessOrEqual => return Ok(Value::Boolean(a <= b)),
            Operator::Greater => return Ok(Value::Boolean(a > b)),
            Operator::GreaterOrEqual => return Ok(Value::Boolean(a >= b)),
            Operator::Add => Some(a + b),
            Operator::Subtract => Some(a - b),
            Operator::Multiply => Some(a * b),
            Operator::Divide => a.checked_div(b),
            _ => a.checked_rem(b),
        };
        let result = result.ok_or_else(|| self.machine.error(ErrorKind::DivisionByZero, span))?;
        self.machine.narrow(result, span).map(Value::Int)
    }

    fn evaluate_all(
        &mut self,
        exprs: &'a [Expr],
        environment: &mut Environment<'a>,
    ) -> Evaluated<'a, Vec<Value<'a>>> {
        let mut values = Vec::with_capacity(exprs.len());
        for expr in exprs {
            values.push(self.evaluate(expr, environment)?);
        }
        Ok(values)
    }

    fn holds(
        &mut self,
        condition: &'a Expr,
        environment: &mut Environment<'a>,
    ) -> Evaluated<'a, bool> {
        Ok(self.evaluate(condition, environment)? == Value::Boolean(true))
    }

    pub fn object(&self, value: Value<'a>, span: Span) -> Outcome<Rc<Object<'a>>> {
        match value {
            Value::Object(object) => Ok(object),
            _ => Err(self.machine.error(ErrorKind::NullPointerException, span)),
        }
    }

    pub fn cast(&self, value: Value<'a>, class: ClassId, span: Span) -> Outcome<Value<'a>> {
        match &value {
            Value::Object(object) if !self.table.hierarchy.is_subclass(object.class, class) => {
                Err(self.machine.error(ErrorKind::ClassCastException, span))
            }
            _ => Ok(value),
        }
    }
}

/// Only a partial method itself can call its `proceed`.
const OWN_PROCEED: Ticket = (0, 0);

pub fn step(
    role: Role,
    name: String,
    values: &[Value<'_>],
    span: Span,
    table: &ClassTable,
) -> Step {
    Step { role, name, values: values.iter().map(|value| value.brief(table)).collect(), span }
}

fn exact(value: &Value<'_>) -> i128 {
    match value {
        Value::Int(value) => i128::from(*value),
        _ => unreachable!("the checker has required an `int`"),
    }
}
