//! The reference interpreter of the ML core. It ignores types, and tries clauses one by one.

mod calls;
mod numbers;
mod primitives;
mod routines;
mod show;
mod value;

pub use show::ending;
pub use value::*;

use super::tree::aspects::Form;
use super::tree::*;
use std::collections::BTreeMap;
use weave_base::machine::Machine;
use weave_base::source::Span;
use weave_runtime::{Error, ErrorKind, Outcome, System};

/// A dialect's advice at run time: its state, and its rules for what the core has none for.
pub trait Advising<'p>: Sized {
    /// Whether every tail call takes no stack, and not only that of a function to itself.
    const HAS_PROPER_TAIL_CALLS: bool = false;

    /// Applies a function that advice can be on: a label, or a closure that has a pair.
    fn apply(
        on: &mut Interpreter<'p, '_, '_, Self>,
        function: &Value<'p>,
        argument: Value<'p>,
        span: Span,
    ) -> Run<'p>;

    /// Whether advice can come between the running function and a call of itself by this name.
    fn intercepts(_: &Interpreter<'p, '_, '_, Self>, _: &'p Function, _: &Scope<'p>) -> bool;

    /// Traces a call of `head` that starts the running function again.
    fn trace_tail_call(
        _: &mut Interpreter<'p, '_, '_, Self>,
        _head: &Expr,
        _argument: &Value<'p>,
        _: &Scope<'p>,
    ) {
    }

    /// Evaluates an aspect form, which is in tail position of `running`.
    fn eval(
        _: &mut Interpreter<'p, '_, '_, Self>,
        _: &'p Form,
        _: Span,
        _: &Scope<'p>,
        _running: Option<&'p Function>,
    ) -> Run<'p> {
        unreachable!("this dialect has no aspect forms in expressions")
    }

    /// The value of a variable that stands for a path into a module.
    fn follow_path(_: &Interpreter<'p, '_, '_, Self>, _: VariableId, _: &Scope<'p>) -> Value<'p> {
        unreachable!("this dialect has no modules at run time")
    }
}

pub struct Interpreter<'p, 'm, 'io, A> {
    pub tables: &'p Tables,
    pub machine: &'m mut Machine<'io>,
    /// The variables of each frame, and the frame around it.
    frames: Vec<(BTreeMap<VariableId, Value<'p>>, Option<Frame>)>,
    /// How many local exceptions and control-flow pairs have been made.
    identities: u32,
    /// How many calls are under way.
    depth: usize,
    /// It is made when the program first asks for it.
    system: Option<System>,
    pub advice: A,
}

/// Where variables are looked up.
#[derive(Clone)]
pub struct Scope<'p> {
    locals: Value<'p>,
    pub frame: Frame,
}

/// Why an expression has no value.
pub(crate) enum Stop<'p> {
    Raise(Value<'p>, Span),
    /// A value, and the pair that it is returned to.
    Return(Value<'p>, Value<'p>, Span),
    /// The running function calls itself in tail position, with these arguments.
    Again(Vec<Value<'p>>),
    /// The running function ends by applying a closure to an argument, in this expression.
    Call(Value<'p>, Value<'p>, &'p Expr),
    Fatal(Error),
}

pub type Run<'p, T = Value<'p>> = Result<T, Box<Stop<'p>>>;

impl From<Error> for Box<Stop<'_>> {
    fn from(error: Error) -> Self {
        Stop::Fatal(error).into()
    }
}

pub fn raise<'p>(exception: ConstructorId, span: Span) -> Box<Stop<'p>> {
    Stop::Raise(Value::Constructed(exception, 0, None), span).into()
}

impl<'p> Scope<'p> {
    pub fn of(frame: Frame) -> Self {
        Scope { locals: Value::Unit, frame }
    }

    /// The scope that a closure was made in.
    pub fn of_closure(closure: &Value<'p>) -> Self {
        let Value::Closure(_, frame, held) = closure else { unreachable!("this is a closure") };
        Scope { locals: held[0].clone(), frame: *frame }
    }

    pub fn bind(&mut self, variable: VariableId, value: Value<'p>) {
        self.locals = Value::Binding(variable, [value, std::mem::take(&mut self.locals)].into());
    }

    pub fn closure(&self, function: &'p Function) -> Value<'p> {
        Value::Closure(function, self.frame, [self.locals.clone()].into())
    }
}

impl<'p, 'm, 'io, A: Advising<'p>> Interpreter<'p, 'm, 'io, A> {
    pub fn new(tables: &'p Tables, machine: &'m mut Machine<'io>, advice: A) -> Self {
        Interpreter {
            tables,
            machine,
            frames: Vec::new(),
            identities: 0,
            depth: 0,
            system: None,
            advice,
        }
    }

    /// How the program ends, if this is how its declarations did.
    pub fn conclude(&self, run: Run<'p, ()>) -> Outcome<()> {
        let outcome = run.map_err(|stop| match *stop {
            Stop::Raise(Value::Constructed(OVERFLOW, ..), span) => {
                self.machine.error(ErrorKind::Overflow, span)
            }
            Stop::Raise(ref value @ Value::Constructed(exception, _, ref argument), span) => {
                let message = argument.as_ref().filter(|_| exception == FAIL);
                let message = message.map(|text| {
                    String::from_utf8_lossy(primitives::bytes_of(&text[0])).into_owned()
                });
                Error::raised(self.tables.constructors[exception].name.clone(), message)
                    .placed(self.machine.place(span))
                    .with_value(|| Some(value.show(self.tables)))
            }
            Stop::Return(_, _, span) => {
                self.machine.error(ErrorKind::ReturnWithoutActivation, span)
            }
            Stop::Fatal(error) => error,
            Stop::Raise(..) | Stop::Again(_) | Stop::Call(..) => {
                unreachable!("only an exception is raised, and only a function repeats")
            }
        });
        match &self.system {
            Some(system) => weave_runtime::concluded(system.finish(outcome)),
            None => outcome,
        }
    }

    pub fn new_frame(&mut self, outer: Option<Frame>) -> Frame {
        self.frames.push((BTreeMap::new(), outer));
        Frame(self.frames.len() as u32 - 1)
    }

    pub fn define(&mut self, frame: Frame, variable: VariableId, value: Value<'p>) {
        self.frames[frame.0 as usize].0.insert(variable, value);
    }

    /// Runs a declaration that is in no expression.
    pub fn top_level(&mut self, declaration: &'p Declaration, frame: Frame) -> Run<'p, ()> {
        let mut scope = Scope::of(frame);
        let defined: Vec<_> = match declaration {
            Declaration::Functions { functions, .. } => {
                functions.iter().map(|function| (function.name, scope.closure(function))).collect()
            }
            _ => {
                self.declaration(declaration, &mut scope)?;
                declaration
                    .variables()
                    .into_iter()
                    .map(|variable| (variable, self.lookup(variable, &scope)))
                    .collect()
            }
        };
        for (variable, value) in defined {
            self.define(frame, variable, value);
        }
        Ok(())
    }

    fn declaration(&mut self, declaration: &'p Declaration, scope: &mut Scope<'p>) -> Run<'p, ()> {
        match declaration {
            Declaration::Value { pattern, value, .. } => {
                let value = self.value(value, scope)?;
                self.matches(pattern, &value, scope)
                    .then_some(())
                    .ok_or_else(|| raise(BIND, pattern.span))?;
            }
            Declaration::Functions { functions, .. } => {
                scope.locals =
                    Value::Recursion(functions, [std::mem::take(&mut scope.locals)].into())
            }
            Declaration::Identity(variable) => {
                self.identities = self.identities.wrapping_add(1);
                scope.bind(*variable, Value::Int(self.identities.into()));
            }
            Declaration::Pair(variable) => {
                self.identities = self.identities.wrapping_add(1);
                scope.bind(*variable, Value::Pair(*variable, self.identities));
            }
            Declaration::Exports(_) => {}
            Declaration::Around { .. } => unreachable!("advice is interpreted with its modules"),
        }
        Ok(())
    }

    pub fn lookup(&self, variable: VariableId, scope: &Scope<'p>) -> Value<'p> {
        let mut locals = &scope.locals;
        loop {
            locals = match locals {
                Value::Binding(bound, parts) if *bound == variable => return parts[0].clone(),
                Value::Binding(_, parts) => &parts[1],
                Value::Recursion(functions, earlier) => {
                    match functions.iter().find(|function| function.name == variable) {
                        Some(function) => {
                            return Value::Closure(function, scope.frame, [locals.clone()].into());
                        }
                        None => &earlier[0],
                    }
                }
                _ => break,
            };
        }
        let mut frames =
            std::iter::successors(Some(scope.frame), |frame| self.frames[frame.0 as usize].1);
        frames
            .find_map(|frame| self.frames[frame.0 as usize].0.get(&variable))
            .cloned()
            .unwrap_or_else(|| A::follow_path(self, variable, scope))
    }

    pub fn value(&mut self, expr: &'p Expr, scope: &Scope<'p>) -> Run<'p> {
        self.eval(expr, scope, None)
    }

    /// `running` is the function that `expr` is in tail position of.
    pub fn eval(
        &mut self,
        expr: &'p Expr,
        scope: &Scope<'p>,
        running: Option<&'p Function>,
    ) -> Run<'p> {
        // Each form has a function of its own, so that a deep recursion has only the frames that it needs.
        match &expr.kind {
            ExprKind::Apply(function, argument) => match (&function.kind, &argument.kind) {
                (ExprKind::Primitive(primitive), ExprKind::Record(_, fields))
                    if let [(0, left), (_, right)] = &fields[..] =>
                {
                    self.binary(*primitive, [left, right], function.span, scope)
                }
                _ => self.application(expr, [function, argument], scope, running),
            },
            ExprKind::If(condition, then, otherwise) => {
                let branch = if self.holds(condition, scope)? { then } else { otherwise };
                self.eval(branch, scope, running)
            }
            ExprKind::AndAlso(left, right) | ExprKind::OrElse(left, right) => {
                match self.holds(left, scope)? {
                    truth if truth == matches!(expr.kind, ExprKind::OrElse(..)) => {
                        Ok(Value::boolean(truth))
                    }
                    _ => self.eval(right, scope, running),
                }
            }
            ExprKind::Case(subject, clauses) => {
                self.case(subject, clauses, expr.span, scope, running)
            }
            ExprKind::Let(declarations, body) => self.within(declarations, body, scope, running),
            ExprKind::Sequence(steps) => self.sequence(steps, scope, running),
            ExprKind::Handle(body, clauses) => self.handle(body, clauses, scope, running),
            ExprKind::Record(labels, fields) => self.record(labels, fields, scope),
            ExprKind::Aspect(form) => A::eval(self, form, expr.span, scope, running),
            _ => self.simple(expr, scope),
        }
    }

    #[inline(never)]
    fn holds(&mut self, condition: &'p Expr, scope: &Scope<'p>) -> Run<'p, bool> {
        Ok(self.value(condition, scope)?.is_true())
    }

    /// A primitive on a pair that is written out, and so need not be made.
    #[inline(never)]
    fn binary(
        &mut self,
        primitive: Primitive,
        [left, right]: [&'p Expr; 2],
        span: Span,
        scope: &Scope<'p>,
    ) -> Run<'p> {
        let operands = [self.value(left, scope)?, self.value(right, scope)?];
        self.machine.spend(1, span)?;
        self.primitive(primitive, &operands, span)
    }

    #[inline(never)]
    fn case(
        &mut self,
        subject: &'p Expr,
        clauses: &'p [Clause],
        span: Span,
        scope: &Scope<'p>,
        running: Option<&'p Function>,
    ) -> Run<'p> {
        let subject = self.value(subject, scope)?;
        let (body, scope) =
            self.choose(clauses, &[subject], scope).ok_or_else(|| raise(MATCH, span))?;
        self.eval(body, &scope, running)
    }

    #[inline(never)]
    fn within(
        &mut self,
        declarations: &'p [Declaration],
        body: &'p Expr,
        scope: &Scope<'p>,
        running: Option<&'p Function>,
    ) -> Run<'p> {
        let mut scope = scope.clone();
        for declaration in declarations {
            self.declaration(declaration, &mut scope)?;
        }
        self.eval(body, &scope, running)
    }

    #[inline(never)]
    fn sequence(
        &mut self,
        steps: &'p [Expr],
        scope: &Scope<'p>,
        running: Option<&'p Function>,
    ) -> Run<'p> {
        let (last, earlier) = steps.split_last().expect("a sequence has steps");
        for step in earlier {
            self.value(step, scope)?;
        }
        self.eval(last, scope, running)
    }

    #[inline(never)]
    fn handle(
        &mut self,
        body: &'p Expr,
        clauses: &'p [Clause],
        scope: &Scope<'p>,
        running: Option<&'p Function>,
    ) -> Run<'p> {
        self.value(body, scope).or_else(|stop| {
            let Stop::Raise(exception, _) = &*stop else { return Err(stop) };
            let (body, scope) =
                self.choose(clauses, std::slice::from_ref(exception), scope).ok_or(stop)?;
            self.machine.backtrace.clear();
            self.eval(body, &scope, running)
        })
    }

    #[inline(never)]
    fn record(
        &mut self,
        labels: &'p [Label],
        written: &'p [(usize, Expr)],
        scope: &Scope<'p>,
    ) -> Run<'p> {
        if labels.is_empty() {
            return Ok(Value::Unit);
        }
        let mut fields = Shared::blank(labels.len());
        for (position, field) in written {
            fields.fill(*position, self.value(field, scope)?);
        }
        Ok(Value::Record(labels, fields))
    }

    /// The forms with no part in tail position.
    #[inline(never)]
    fn simple(&mut self, expr: &'p Expr, scope: &Scope<'p>) -> Run<'p> {
        Ok(match &expr.kind {
            ExprKind::Literal(literal) => {
                Value::literal(literal, self.tables.types.number(expr.ty))
            }
            ExprKind::Variable(variable, _) => match self.lookup(*variable, scope) {
                function @ (Value::Closure(..) | Value::Operation(_))
                    if self.tables.variables[*variable].span.is_in_library()
                        && !expr.span.is_in_library() =>
                {
                    Value::Mentioned(expr.span, [function].into())
                }
                Value::Label(label, None) => Value::Label(label, Some(expr.span)),
                value => value,
            },
            ExprKind::Primitive(_) | ExprKind::Select(_) => Value::Operation(expr),
            ExprKind::Constructor(constructor) => {
                Value::Constructed(*constructor, self.identity(*constructor, scope), None)
            }
            ExprKind::List(elements) => {
                let elements = elements
                    .iter()
                    .map(|element| self.value(element, scope))
                    .collect::<Run<'p, Vec<_>>>()?;
                Value::list(elements.into_iter())
            }
            ExprKind::Fn(function) => scope.closure(function),
            ExprKind::While(condition, body) => {
                while self.value(condition, scope)?.is_true() {
                    self.machine.spend(1, expr.span)?;
                    self.value(body, scope)?;
                }
                Value::Unit
            }
            ExprKind::Raise(exception) => {
                return Err(Stop::Raise(self.value(exception, scope)?, expr.span).into());
            }
            _ => unreachable!("`eval` has the other forms"),
        })
    }

    #[inline(never)]
    fn choose(
        &self,
        clauses: &'p [Clause],
        subjects: &[Value<'p>],
        outer: &Scope<'p>,
    ) -> Option<(&'p Expr, Scope<'p>)> {
        clauses.iter().find_map(|Clause { patterns, body }| {
            let mut scope = outer.clone();
            patterns
                .iter()
                .zip(subjects)
                .all(|(pattern, subject)| self.matches(pattern, subject, &mut scope))
                .then_some((body, scope))
        })
    }

    pub fn matches(&self, pattern: &Pattern, subject: &Value<'p>, scope: &mut Scope<'p>) -> bool {
        match (&pattern.kind, subject) {
            (PatternKind::Wildcard, _) => true,
            (PatternKind::Bind(variable, inner), _) => {
                scope.bind(*variable, subject.clone());
                self.matches(inner, subject, scope)
            }
            (PatternKind::Literal(literal), _) => {
                Value::literal(literal, subject.number()).equals(subject)
            }
            (PatternKind::Record(fields), _) => {
                fields.iter().all(|(label, field)| self.matches(field, subject.field(label), scope))
            }
            (PatternKind::Constructor(_, Some(contents)), Value::Ref(cell)) => {
                self.matches(contents, &cell.borrow(), scope)
            }
            (
                PatternKind::Constructor(wanted, argument),
                Value::Constructed(constructor, identity, _),
            ) => {
                wanted == constructor
                    && *identity == self.identity(*wanted, scope)
                    && argument
                        .iter()
                        .all(|argument| self.matches(argument, &subject.parts()[0], scope))
            }
            _ => unreachable!("a pattern has the type of its subject"),
        }
    }

    fn identity(&self, constructor: ConstructorId, scope: &Scope<'p>) -> u32 {
        match self.tables.constructors[constructor]
            .identity()
            .map(|variable| self.lookup(variable, scope))
        {
            Some(Value::Int(identity)) => identity as u32,
            _ => 0,
        }
    }
}
