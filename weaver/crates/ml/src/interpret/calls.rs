//! Application, and the tail calls that take no stack.

use super::{Advising, Interpreter, Run, Scope, Stop, Value, raise};
use crate::tree::*;
use std::rc::Rc;
use weave_base::limits;
use weave_base::source::Span;
use weave_runtime::ErrorKind;

/// A runaway recursion ends at this depth, before it has taken all of a stack that is meant for
/// larger frames.
const DEEPEST: usize = 2 * limits::ML_DEPTH + 1000;

impl<'p, A: Advising<'p>> Interpreter<'p, '_, '_, A> {
    #[inline(never)]
    pub(super) fn application(
        &mut self,
        call: &'p Expr,
        [function, argument]: [&'p Expr; 2],
        scope: &Scope<'p>,
        running: Option<&'p Function>,
    ) -> Run<'p> {
        if running.is_some_and(|running| self.repeats(call, running, scope)) {
            return Err(self.again(call, scope).unwrap_or_else(|failure| failure));
        }
        let function = self.value(function, scope)?;
        let argument = self.value(argument, scope)?;
        if A::HAS_PROPER_TAIL_CALLS
            && running.is_some_and(|running| running.pair.is_none())
            && enters_body(&function)
        {
            return Err(Stop::Call(function, argument, call).into());
        }
        let result = match &function {
            Value::Closure(own, ..) if enters_body(&function) => {
                self.call(own, &Scope::of_closure(&function), all_arguments(&function, argument))
            }
            _ => self.apply(&function, argument, call.span),
        };
        result.inspect_err(|_| self.note_call(&function, call))
    }

    /// What makes the running function start again, with the arguments of `call`.
    #[inline(never)]
    fn again(&mut self, call: &'p Expr, scope: &Scope<'p>) -> Run<'p, Box<Stop<'p>>> {
        let (head, arguments) = call.spine();
        let arguments = arguments.into_iter().map(|argument| self.value(argument, scope));
        let arguments = arguments.collect::<Run<'p, Vec<_>>>()?;
        if self.machine.is_traced() {
            A::trace_tail_call(self, head, &arguments[0], scope);
        }
        Ok(Stop::Again(arguments).into())
    }

    /// Whether `call` starts `running` again, and no advice can come between.
    fn repeats(&self, call: &'p Expr, running: &'p Function, scope: &Scope<'p>) -> bool {
        let applied = |expr: &'p Expr, _| match &expr.kind {
            ExprKind::Apply(function, _) => Some(&**function),
            _ => None,
        };
        let head = (0..running.arity()).try_fold(call, applied);
        matches!(head, Some(&Expr { kind: ExprKind::Variable(name, _), .. }) if name == running.name)
            && !A::intercepts(self, running, scope)
    }

    #[inline(never)]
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
                match &argument {
                    Value::Unit | Value::Record(..) => {
                        self.primitive(*primitive, argument.parts(), *span)
                    }
                    _ => self.primitive(*primitive, std::slice::from_ref(&argument), *span),
                }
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
        self.call(function, &Scope::of_closure(closure), all_arguments(closure, argument))
    }

    pub fn call(
        &mut self,
        function: &'p Function,
        outer: &Scope<'p>,
        arguments: Vec<Value<'p>>,
    ) -> Run<'p> {
        self.depth += 1;
        let run = match self.body(function, outer, arguments) {
            Err(stop) if matches!(*stop, Stop::Call(..)) => self.tail_calls(Err(stop)),
            run => run,
        };
        self.depth -= 1;
        run
    }

    /// Runs a function until it ends, or makes a tail call of another.
    #[inline(always)]
    fn body(
        &mut self,
        function: &'p Function,
        outer: &Scope<'p>,
        mut arguments: Vec<Value<'p>>,
    ) -> Run<'p> {
        loop {
            let (body, scope) = self.clause_for(function, outer, arguments)?;
            match self.eval(body, &scope, Some(function)) {
                Err(mut stop) => match &mut *stop {
                    Stop::Again(next) => arguments = std::mem::take(next),
                    _ => return Err(stop),
                },
                value => return value,
            }
        }
    }

    #[inline(never)]
    fn clause_for(
        &mut self,
        function: &'p Function,
        outer: &Scope<'p>,
        arguments: Vec<Value<'p>>,
    ) -> Run<'p, (&'p Expr, Scope<'p>)> {
        let span = self.tables.variables[function.name].span;
        self.machine.spend(1, span)?;
        if self.depth > DEEPEST {
            return Err(self.machine.error(ErrorKind::StackOverflow, span).into());
        }
        let chosen = self.choose(&function.clauses, &arguments, outer);
        chosen.ok_or_else(|| raise(MATCH, function.place_of_match(self.tables)))
    }

    /// Makes one tail call after another. Only the last leaves a trace in a backtrace.
    #[inline(never)]
    fn tail_calls(&mut self, first: Run<'p>) -> Run<'p> {
        let (mut run, mut mention) = (first, None);
        loop {
            let Err(Stop::Call(callee, argument, call)) = run.map_err(|stop| *stop) else {
                unreachable!("this is a tail call")
            };
            let mut closure = &callee;
            while let Value::Mentioned(span, held) = closure {
                (closure, mention) = (&held[0], Some(*span));
            }
            let Value::Closure(function, ..) = closure else { unreachable!("this enters a body") };
            let arguments = all_arguments(closure, argument);
            run = match self.body(function, &Scope::of_closure(closure), arguments) {
                Err(next) if matches!(*next, Stop::Call(..)) => Err(next),
                Err(failure) => {
                    self.note_call(&callee, call);
                    return Err(mention
                        .into_iter()
                        .fold(failure, |stop, at| self.placed(stop, at)));
                }
                value => return value,
            };
        }
    }

    /// Gives a failure that has no place in the program that of `mention`.
    fn placed(&self, stop: Box<Stop<'p>>, mention: Span) -> Box<Stop<'p>> {
        match *stop {
            Stop::Raise(exception, span) if span.is_in_library() => {
                Stop::Raise(exception, mention).into()
            }
            Stop::Fatal(error) => error.placed(self.machine.place(mention)).into(),
            _ => stop,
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
        match self.apply(function, argument, mention) {
            Ok(partial) if wants_more => Ok(Value::Mentioned(mention, [partial].into())),
            result => result.map_err(|stop| self.placed(stop, mention)),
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
}

/// Whether one more argument starts the body of a function that no advice can be on.
fn enters_body(function: &Value<'_>) -> bool {
    match function {
        Value::Mentioned(_, held) => enters_body(&held[0]),
        Value::Closure(function, _, held) => {
            function.pair.is_none() && held.len() == function.arity()
        }
        _ => false,
    }
}

/// Those that a closure has been given, and then `last`.
#[inline(never)]
fn all_arguments<'p>(closure: &Value<'p>, last: Value<'p>) -> Vec<Value<'p>> {
    let Value::Closure(_, _, held) = closure else { unreachable!("this is a closure") };
    held[1..].iter().cloned().chain([last]).collect()
}
