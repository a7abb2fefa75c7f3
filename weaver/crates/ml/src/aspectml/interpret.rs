//! AspectML's advice at run time, by Figures 6 and 7 of its paper.

use super::Program;
use crate::interpret::*;
use crate::tree::aspects::{Form, Top};
use crate::tree::*;
use std::collections::VecDeque;
use weave_base::limits;
use weave_base::machine::{Interpret, Machine};
use weave_base::source::Span;
use weave_base::trace::{Role, Step};
use weave_core::ir::{End, JoinPointKind, Time};
use weave_runtime::Outcome;

struct Store<'p> {
    /// All the advice that is installed, in running order.
    installed: VecDeque<Value<'p>>,
    /// A list of frames, each of which is a pair and an argument.
    stack: Value<'p>,
}

impl Interpret for Program {
    fn interpret(&self, machine: &mut Machine<'_>, _: bool) -> Outcome<()> {
        let store = Store { installed: VecDeque::new(), stack: Value::Constructed(NIL, 0, None) };
        let mut interpreter = Interpreter::new(&self.tables, machine, store);
        let frame = interpreter.new_frame(None);
        let run = self.declarations.iter().try_for_each(|each| interpreter.top_level(each, frame));
        interpreter.conclude(run)
    }

    fn stack_mib(&self) -> usize {
        limits::ML_INTERPRETER_STACK_MIB
    }
}

impl<'p> Advising<'p> for Store<'p> {
    const HAS_PROPER_TAIL_CALLS: bool = true;

    fn apply(
        on: &mut Interpreter<'p, '_, '_, Self>,
        function: &Value<'p>,
        argument: Value<'p>,
        _: Span,
    ) -> Run<'p> {
        let Value::Closure(Function { pair: Some(pair), .. }, ..) = function else {
            unreachable!("AspectML advises only functions that have a pair")
        };
        on.activate(&on.lookup(*pair, &Scope::of_closure(function)), function, argument)
    }

    fn intercepts(_: &Interpreter<'p, '_, '_, Self>, running: &'p Function, _: &Scope<'p>) -> bool {
        running.pair.is_some()
    }

    fn eval(
        on: &mut Interpreter<'p, '_, '_, Self>,
        form: &'p Form,
        span: Span,
        scope: &Scope<'p>,
        running: Option<&'p Function>,
    ) -> Run<'p> {
        on.aspect_form(form, span, scope, running)
    }
}

impl<'p> Interpreter<'p, '_, '_, Store<'p>> {
    #[inline(never)]
    fn aspect_form(
        &mut self,
        form: &'p Form,
        span: Span,
        scope: &Scope<'p>,
        running: Option<&'p Function>,
    ) -> Run<'p> {
        match form {
            Form::Advice(advice) => Ok(Value::Advice(
                advice,
                [self.value(&advice.pairs, scope)?, scope.closure(&advice.function)].into(),
            )),
            Form::Install(end, advice, then) => {
                match (end, self.value(advice, scope)?) {
                    (End::First, advice) => self.advice.installed.push_front(advice),
                    (End::Last, advice) => self.advice.installed.push_back(advice),
                }
                self.eval(then, scope, running)
            }
            Form::Return(value, pair) => {
                Err(Stop::Return(self.value(value, scope)?, self.value(pair, scope)?, span).into())
            }
            Form::StackCase(stack, arms) => {
                let stack = self.value(stack, scope)?;
                let subjects =
                    stack.split().map(|(frame, rest)| [&frame.parts()[0], &frame.parts()[1], rest]);
                for (top, Clause { patterns, body }) in arms {
                    let is_chosen = match (top, subjects) {
                        (Top::Among(pairs, _), Some([pair, ..])) => {
                            self.value(pairs, scope)?.elements().any(|listed| listed.equals(pair))
                        }
                        (Top::Nothing, None) | (Top::Anything, Some(_)) => true,
                        _ => false,
                    };
                    let mut scope = scope.clone();
                    if is_chosen
                        && patterns
                            .iter()
                            .zip(subjects.into_iter().flatten())
                            .all(|(pattern, subject)| self.matches(pattern, subject, &mut scope))
                    {
                        return self.eval(body, &scope, running);
                    }
                }
                Err(raise(MATCH, span))
            }
        }
    }

    /// The first application of a `fun[..]`.
    #[inline(never)]
    fn activate(&mut self, pair: &Value<'p>, closure: &Value<'p>, argument: Value<'p>) -> Run<'p> {
        let lists_pair = |advice: &&Value<'p>| match advice {
            Value::Advice(_, held) => held[0].elements().any(|listed| listed.equals(pair)),
            _ => false,
        };
        let chain: Vec<_> = self.advice.installed.iter().filter(lists_pair).cloned().collect();
        let callers = self.advice.stack.clone();
        let tables = self.tables;
        self.machine.begin(|| {
            let Value::Closure(function, ..) = closure else { unreachable!("this is a closure") };
            let variable = &tables.variables[function.name];
            Step {
                role: Role::JoinPoint(JoinPointKind::Entry),
                name: variable.full_name(),
                values: argument.arguments(tables),
                span: variable.span,
            }
        });
        let outcome =
            self.compose(Time::Before, &chain, pair, argument, &callers).and_then(|argument| {
                self.advice.stack =
                    Value::cons(Value::pair(pair.clone(), argument.clone()), callers.clone());
                let result = self.apply_closure(closure, argument)?;
                self.compose(Time::After, &chain, pair, result, &callers)
            });
        self.advice.stack = callers;
        self.machine.end(|| ending(&outcome, tables));
        outcome.or_else(|stop| match &*stop {
            Stop::Return(value, target, _) if target.equals(pair) => {
                self.machine.backtrace.clear();
                Ok(value.clone())
            }
            _ => Err(stop),
        })
    }

    fn compose(
        &mut self,
        time: Time,
        chain: &[Value<'p>],
        pair: &Value<'p>,
        mut value: Value<'p>,
        callers: &Value<'p>,
    ) -> Run<'p> {
        for installed in chain {
            if let Value::Advice(advice, held) = installed
                && advice.time == time
            {
                let arguments = [pair, &value, callers]
                    .into_iter()
                    .zip(advice.takes)
                    .filter(|(_, is_taken)| *is_taken)
                    .map(|(argument, _)| argument.clone());
                let tables = self.tables;
                let Variable { name, span, .. } = &self.tables.variables[advice.function.name];
                self.machine.begin(|| Step {
                    role: Role::Advice(time),
                    name: name.clone(),
                    values: value.arguments(tables),
                    span: *span,
                });
                let run =
                    self.call(&advice.function, &Scope::of_closure(&held[1]), arguments.collect());
                self.machine.end(|| ending(&run, tables));
                let result = self.machine.leaving(run, *span, || format!("the advice `{name}`"))?;
                if advice.is_volatile {
                    value = result;
                }
            }
        }
        Ok(value)
    }
}
