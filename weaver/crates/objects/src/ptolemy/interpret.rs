//! Ptolemy's operational semantics: REGISTER, EVENT and INVOKE of Figure 9, and `hbind` and `mpcd`
//! of Figure 10. Every announcement searches the active objects and interprets their pointcuts.

use super::syntax::PointcutKind;
use super::tree::*;
use crate::interpret::{Abrupt, Environment, Evaluated, Interpreter, step};
use crate::interpret::{Object, Value};
use crate::tree::{Expr, VariableId};
use crate::types::Type;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;
use weave_base::source::Span;
use weave_base::trace::{Ending, Role, Step, Ticket};
use weave_core::ir::{ClassId, JoinPointKind, Time};

#[derive(Default)]
pub struct State<'a> {
    /// The registered objects, the newest last.
    active: Vec<Rc<Object<'a>>>,
    aspects: HashMap<ClassId, Value<'a>>,
    /// The events under way, the innermost last.
    frames: Vec<Frame<'a>>,
}

type Exposed<'a> = BTreeMap<&'a str, Value<'a>>;

struct Frame<'a> {
    event: EventTypeId,
    context: Exposed<'a>,
    /// What each `cflow` has found from here outward, so that a deep stack is searched only once.
    searched: HashMap<Span, Option<Exposed<'a>>>,
}

/// The rest of a chain: the handlers from `next` on, and then the body.
pub struct EventClosure<'a> {
    announcement: Rc<Announcement<'a>>,
    next: usize,
}

struct Announcement<'a> {
    handlers: Vec<Handler<'a>>,
    result: &'a Type,
    body: &'a Expr,
    environment: Environment<'a>,
}

struct Handler<'a> {
    receiver: Rc<Object<'a>>,
    binding: &'a Binding,
    arguments: Vec<Value<'a>>,
}

impl EventClosure<'_> {
    fn ticket(&self) -> Ticket {
        (Rc::as_ptr(&self.announcement).addr(), self.next)
    }
}

impl<'a> Interpreter<'a, '_, '_> {
    pub fn ptolemy(
        &mut self,
        form: &'a Form,
        span: Span,
        environment: &mut Environment<'a>,
    ) -> Evaluated<'a> {
        match form {
            Form::Aspect(class) => {
                Ok(self.events.aspects.get(class).cloned().unwrap_or(Value::Null))
            }
            Form::Instate(class, object) => {
                let object = self.evaluate(object, environment)?;
                self.events.aspects.insert(*class, object.clone());
                Ok(object)
            }
            Form::Register(operand) | Form::Unregister(operand) => {
                let value = self.evaluate(operand, environment)?;
                let object = self.object(value.clone(), span)?;
                match form {
                    Form::Register(_) => self.events.active.push(object),
                    _ => self.events.active.retain(|active| !Rc::ptr_eq(active, &object)),
                }
                Ok(value)
            }
            Form::Invoke(thunk) => match self.evaluate(thunk, environment)? {
                Value::Thunk(closure) => {
                    self.machine.begin(|| {
                        let name = closure.announcement.handlers[closure.next - 1]
                            .binding
                            .name(self.table);
                        Step {
                            role: Role::Proceed(closure.ticket()),
                            name,
                            values: Vec::new(),
                            span,
                        }
                    });
                    let result = self.invoke(&closure, span);
                    self.end(result)
                }
                _ => unreachable!("the checker has required a thunk"),
            },
            Form::Event(event, context, body) => {
                let closure = self.announce(*event, context, body, environment);
                self.machine.begin(|| {
                    let context =
                        self.events.frames.last().into_iter().flat_map(|frame| &frame.context);
                    let values = context
                        .map(|(name, value)| format!("{name} = {}", value.brief(self.table)))
                        .collect();
                    let name = self.program.events.types[*event].name.text.clone();
                    Step { role: Role::JoinPoint(JoinPointKind::Event), name, values, span }
                });
                let result = self.invoke(&closure, span);
                self.events.frames.pop();
                let name = &self.program.events.types[*event].name.text;
                let result = self.machine.leaving(result, span, || format!("the event `{name}`"));
                self.end(result)
            }
        }
    }

    fn end(&mut self, result: Evaluated<'a>) -> Evaluated<'a> {
        self.machine.end(|| match &result {
            Ok(value) | Err(Abrupt::Return(value)) => value.ending(self.table),
            Err(Abrupt::Error(error)) => Ending::failure(error),
        });
        result
    }

    /// Pushes the event's frame, and fixes its handlers.
    #[inline(never)]
    fn announce(
        &mut self,
        event: EventTypeId,
        context: &[VariableId],
        body: &'a Expr,
        environment: &Environment<'a>,
    ) -> EventClosure<'a> {
        let (table, events) = (self.table, &self.program.events);
        let values = context.iter().map(|&variable| environment.cell(variable).borrow().clone());
        let context = events.types[event].context.keys().map(String::as_str).zip(values).collect();
        let frames = &mut self.events.frames;
        frames.push(Frame { event, context, searched: HashMap::new() });

        let mut handlers = Vec::new();
        for receiver in self.events.active.iter().rev() {
            for class in table.hierarchy.lineage(receiver.class) {
                for binding in events.bindings.iter().filter(|binding| binding.class == class) {
                    let Some(exposed) = matches(&binding.pointcut, frames, &events.types) else {
                        continue;
                    };
                    let names = binding.context(table);
                    let arguments =
                        names.iter().map(|(name, _)| exposed[name.text.as_str()].clone()).collect();
                    handlers.push(Handler { receiver: receiver.clone(), binding, arguments });
                }
            }
        }
        let result = &events.types[event].result;
        EventClosure {
            announcement: Rc::new(Announcement {
                handlers,
                result,
                body,
                environment: environment.clone(),
            }),
            next: 0,
        }
    }

    fn invoke(&mut self, closure: &EventClosure<'a>, span: Span) -> Evaluated<'a> {
        self.machine.spend(1, span)?;
        let announcement = &closure.announcement;
        let Some(handler) = announcement.handlers.get(closure.next) else {
            let value = self.evaluate(announcement.body, &mut announcement.environment.clone())?;
            return Ok(value.at_type(announcement.result));
        };
        let rest = EventClosure { announcement: announcement.clone(), next: closure.next + 1 };
        match handler.binding.time {
            Time::Before => self.handle(handler, None).and_then(|_| self.invoke(&rest, span)),
            Time::After => {
                self.invoke(&rest, span).and_then(|value| self.handle(handler, None).map(|_| value))
            }
            _ => match (self.handle(handler, Some(rest))?, announcement.result) {
                // A handler for `A || B` may return more than this event's announcer expects.
                (result, Type::Class(class)) => {
                    Ok(self.cast(result, *class, handler.binding.span)?)
                }
                (result, _) => Ok(result),
            },
        }
    }

    /// Calls the method of a binding. That of a `when` is given the `rest` of the chain.
    fn handle(
        &mut self,
        Handler { receiver, binding, arguments }: &Handler<'a>,
        rest: Option<EventClosure<'a>>,
    ) -> Evaluated<'a> {
        let table = self.table;
        let role =
            rest.as_ref().map_or(Role::Advice(binding.time), |rest| Role::Around(rest.ticket()));
        self.machine.begin(|| step(role, binding.name(table), arguments, binding.span, table));
        let arguments = rest
            .map(|rest| Value::Thunk(rest.into()))
            .into_iter()
            .chain(arguments.iter().cloned())
            .collect();
        let result = self.call(
            receiver.clone(),
            self.cursor_for(receiver),
            binding.handler,
            arguments,
            ("the handler", binding.span),
        );
        self.end(result.map_err(Abrupt::Error))
    }
}

/// `mpcd`: what `pointcut` exposes, if it matches at the last of `frames`.
fn matches<'a>(
    pointcut: &'a Pointcut,
    frames: &mut [Frame<'a>],
    types: &EventTypes,
) -> Option<Exposed<'a>> {
    let current = frames.len().checked_sub(1)?;
    let mut exposed = match &pointcut.kind {
        PointcutKind::Event(name) => {
            let Frame { event, context, .. } = &frames[current];
            types[*event].supertypes.contains(name).then(|| context.clone())?
        }
        PointcutKind::Cflow(inner) => {
            // From the outside in, by a loop: there may be more frames than the stack has room for.
            let known =
                frames.iter().rposition(|frame| frame.searched.contains_key(&pointcut.span));
            let mut found = known.and_then(|frame| frames[frame].searched[&pointcut.span].clone());
            for frame in known.map_or(0, |frame| frame + 1)..=current {
                found = matches(inner, &mut frames[..=frame], types).or(found);
                frames[frame].searched.insert(pointcut.span, found.clone());
            }
            found?
        }
        PointcutKind::Not(inner) => matches(inner, frames, types).is_none().then(Exposed::new)?,
        PointcutKind::And(parts) => {
            let each: Option<Vec<Exposed<'a>>> =
                parts.iter().map(|part| matches(part, frames, types)).collect();
            each?.into_iter().flatten().collect()
        }
        PointcutKind::Or(parts) => {
            parts.iter().rev().find_map(|part| matches(part, frames, types))?
        }
    };
    exposed.retain(|name, _| pointcut.context.contains_key(*name));
    Some(exposed)
}
