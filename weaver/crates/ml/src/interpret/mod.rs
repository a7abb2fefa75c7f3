//! The reference interpreter of the ML core. It ignores types, and tries clauses one by one.

mod primitives;
mod show;
mod value;

pub use show::ending;
pub use value::*;

use super::tree::aspects::Form;
use super::tree::*;
use std::collections::HashMap;
use std::rc::Rc;
use weave_base::machine::Machine;
use weave_base::source::Span;
use weave_runtime::{Error, ErrorKind, Outcome};

/// A dialect's advice at run time: its state, and its rules for what the core has none for.
pub trait Advising<'p>: Sized {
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
    frames: Vec<(HashMap<VariableId, Value<'p>>, Option<Frame>)>,
    /// How many local exceptions and control-flow pairs have been made.
    identities: u32,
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
        Interpreter { tables, machine, frames: Vec::new(), identities: 0, advice }
    }

    /// How the program ends, if this is how its declarations did.
    pub fn conclude(&self, run: Run<'p, ()>) -> Outcome<()> {
        run.map_err(|stop| match *stop {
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
            Stop::Raise(..) | Stop::Again(_) => {
                unreachable!("only an exception is raised, and only a function repeats")
            }
        })
    }

    pub fn new_frame(&mut self, outer: Option<Frame>) -> Frame {
        self.frames.push((HashMap::new(), outer));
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
        match &expr.kind {
            ExprKind::Apply(function, argument) => {
                if let Some(arguments) =
                    running.and_then(|running| self.tail_call(expr, running, scope))
                {
                    let arguments = arguments
                        .into_iter()
                        .map(|argument| self.value(argument, scope))
                        .collect::<Run<'p, Vec<_>>>()?;
                    if self.machine.is_traced() {
                        A::trace_tail_call(self, expr.spine().0, &arguments[0], scope);
                    }
                    return Err(Stop::Again(arguments).into());
                }
                let function = self.value(function, scope)?;
                let argument = self.value(argument, scope)?;
                let result = self.apply(&function, argument, expr.span);
                result.inspect_err(|_| self.note_call(&function, expr))
            }
            ExprKind::If(condition, then, otherwise) => {
                let branch = if self.value(condition, scope)?.is_true() { then } else { otherwise };
                self.eval(branch, scope, running)
            }
            ExprKind::AndAlso(left, right) | ExprKind::OrElse(left, right) => {
                match self.value(left, scope)? {
                    left if left.is_true() == matches!(expr.kind, ExprKind::OrElse(..)) => Ok(left),
                    _ => self.eval(right, scope, running),
                }
            }
            ExprKind::Case(subject, clauses) => {
                let subject = self.value(subject, scope)?;
                let (body, scope) = self
                    .choose(clauses, &[subject], scope)
                    .ok_or_else(|| raise(MATCH, expr.span))?;
                self.eval(body, &scope, running)
            }
            ExprKind::Let(declarations, body) => {
                let mut scope = scope.clone();
                declarations
                    .iter()
                    .try_for_each(|declaration| self.declaration(declaration, &mut scope))?;
                self.eval(body, &scope, running)
            }
            ExprKind::Sequence(steps) => {
                steps[..steps.len() - 1]
                    .iter()
                    .try_for_each(|step| self.value(step, scope).map(drop))?;
                self.eval(&steps[steps.len() - 1], scope, running)
            }
            ExprKind::Handle(body, clauses) => self.value(body, scope).or_else(|stop| {
                let Stop::Raise(exception, _) = &*stop else { return Err(stop) };
                let (body, scope) =
                    self.choose(clauses, std::slice::from_ref(exception), scope).ok_or(stop)?;
                self.machine.backtrace.clear();
                self.eval(body, &scope, running)
            }),
            ExprKind::Aspect(form) => A::eval(self, form, expr.span, scope, running),
            _ => self.simple(expr, scope),
        }
    }

    /// Notes for the backtrace that a failure leaves this call.
    #[cold]
    #[inline(never)]
    fn note_call(&mut self, function: &Value<'p>, call: &Expr) {
        let head = call.spine().0;
        let variable = match (&head.kind, function) {
            (_, Value::Closure(function, ..)) => function.name,
            (ExprKind::Variable(variable, _), Value::Label(..) | Value::Mentioned(..)) => *variable,
            _ => return,
        };
        let variable = &self.tables.variables[variable];
        if !(variable.span.is_in_library() && head.span.is_in_library()) {
            self.machine.backtrace.leave(head.span, || {
                format!("the call of `{}`", variable.full_name().trim_start_matches("basis."))
            });
        }
    }

    /// The forms with no part in tail position.
    #[inline(never)]
    fn simple(&mut self, expr: &'p Expr, scope: &Scope<'p>) -> Run<'p> {
        Ok(match &expr.kind {
            ExprKind::Literal(literal) => literal_value(literal),
            ExprKind::Variable(variable, _) => match self.lookup(*variable, scope) {
                function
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
            ExprKind::Record(labels, _) if labels.is_empty() => Value::Unit,
            ExprKind::Record(labels, written) => {
                let mut fields = vec![Value::Unit; labels.len()];
                for (position, field) in written {
                    fields[*position] = self.value(field, scope)?;
                }
                Value::Record(labels, fields.into_iter().collect())
            }
            ExprKind::List(elements) => {
                let elements = elements
                    .iter()
                    .map(|element| self.value(element, scope))
                    .collect::<Run<'p, Vec<_>>>()?;
                elements
                    .into_iter()
                    .rfold(Value::Constructed(NIL, 0, None), |tail, head| Value::cons(head, tail))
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

    /// The arguments of `call`, if it starts `running` again and no advice can come between.
    fn tail_call(
        &self,
        call: &'p Expr,
        running: &'p Function,
        scope: &Scope<'p>,
    ) -> Option<Vec<&'p Expr>> {
        let (head, arguments) = call.spine();
        let is_itself = matches!(head.kind, ExprKind::Variable(name, _) if name == running.name)
            && arguments.len() == running.arity();
        (is_itself && !A::intercepts(self, running, scope)).then_some(arguments)
    }

    pub fn apply(&mut self, function: &Value<'p>, argument: Value<'p>, span: Span) -> Run<'p> {
        self.machine.spend(1, span)?;
        match function {
            Value::Closure(Function { pair: Some(pair), .. }, _, held) if held.len() == 1 => {
                A::apply(self, function, argument, span)
            }
            Value::Closure(..) => self.apply_closure(function, argument),
            Value::Constructed(MAKE_REF, ..) => Ok(Value::Ref(Rc::new(argument.into()))),
            Value::Constructed(constructor, identity, _) => {
                Ok(Value::Constructed(*constructor, *identity, Some([argument].into())))
            }
            Value::Operation(Expr { kind: ExprKind::Primitive(primitive), span, .. }) => {
                let result = self.primitive(*primitive, &argument, *span)?;
                if let Value::String(text) = &result {
                    self.machine.spend(text.len(), *span)?;
                }
                Ok(result)
            }
            Value::Operation(Expr { kind: ExprKind::Select(label), .. }) => {
                Ok(argument.field(label).clone())
            }
            Value::Mentioned(mention, held) => self.call_library(&held[0], argument, *mention),
            Value::Label(..) => A::apply(self, function, argument, span),
            _ => unreachable!("only a function is applied"),
        }
    }

    /// Runs a function's own body, with none of its advice.
    pub fn apply_closure(&mut self, closure: &Value<'p>, argument: Value<'p>) -> Run<'p> {
        let Value::Closure(function, frame, held) = closure else {
            unreachable!("this is a closure")
        };
        if held.len() < function.arity() {
            return Ok(Value::Closure(
                function,
                *frame,
                held.iter().cloned().chain([argument]).collect(),
            ));
        }
        self.call(
            function,
            &Scope::of_closure(closure),
            held[1..].iter().cloned().chain([argument]).collect(),
        )
    }

    pub fn call(
        &mut self,
        function: &'p Function,
        outer: &Scope<'p>,
        mut arguments: Vec<Value<'p>>,
    ) -> Run<'p> {
        loop {
            self.machine.spend(1, self.tables.variables[function.name].span)?;
            let chosen = self.choose(&function.clauses, &arguments, outer);
            let (body, scope) =
                chosen.ok_or_else(|| raise(MATCH, function.place_of_match(self.tables)))?;
            match self.eval(body, &scope, Some(function)) {
                Err(mut stop) => match &mut *stop {
                    Stop::Again(next) => arguments = std::mem::take(next),
                    _ => return Err(stop),
                },
                value => return value,
            }
        }
    }

    /// What goes wrong inside the library is reported where the program mentioned it.
    #[inline(never)]
    fn call_library(
        &mut self,
        function: &Value<'p>,
        argument: Value<'p>,
        mention: Span,
    ) -> Run<'p> {
        let wants_more =
            matches!(function, Value::Closure(function, _, held) if held.len() < function.arity());
        match self.apply(function, argument, mention).map_err(|stop| *stop) {
            Ok(partial) if wants_more => Ok(Value::Mentioned(mention, [partial].into())),
            Err(Stop::Raise(exception, span)) if span.is_in_library() => {
                Err(Stop::Raise(exception, mention).into())
            }
            Err(Stop::Fatal(error)) => Err(error.placed(self.machine.place(mention)).into()),
            result => result.map_err(Box::new),
        }
    }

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
            (PatternKind::Literal(literal), _) => literal_value(literal).equals(subject),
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

fn literal_value<'p>(literal: &Literal) -> Value<'p> {
    match literal {
        Literal::Int(value) => Value::Int(*value),
        Literal::Char(byte) => Value::Char(*byte),
        Literal::String(bytes) => Value::string(bytes),
    }
}
