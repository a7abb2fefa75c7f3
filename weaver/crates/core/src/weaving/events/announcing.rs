//! Weaving the chain of handlers at each event.
//!
//! The body of an advised event becomes a thunk, and is handed to a function that runs the chain.
//! Events of one type on one route share that function. For handlers in slots it is:
//!
//! ```text
//! fn announce_moved(x, body) {
//!     let next = thunk { older.handle(body, x) };
//!     newer.handle(next, x)
//! }
//! ```
//!
//! For a table, it takes a snapshot of the entries and calls a function that runs the last of them,
//! with itself on the rest as the thunk.

use super::Events;
use super::context::{Input, Inputs, Snapshot};
use super::loops::{Arm, HandlerCall, Runner};
use super::routes::{Handler, Link, Route};
use crate::ir::*;
use crate::weaving::dispatch::{Dispatch, Target};
use crate::weaving::mechanism::Frame;
use crate::weaving::output::Output;
use crate::weaving::{Expr, Function, Remark};
use std::collections::BTreeMap;
use weave_base::diagnostic::wording::snake_case;
use weave_base::source::Span;

/// A function that announces an event, and the positions of the context that it takes.
pub struct Announcer {
    function: FunctionId,
    context: Vec<usize>,
}

/// What a chain is built from, inside the function that runs it.
struct Chain<'a> {
    signature: &'a Signature,
    snapshot: &'a Snapshot,
    locals: &'a mut Locals,
}

impl Events<'_> {
    pub(super) fn event(
        &mut self,
        signature: SignatureId,
        context: Vec<Expr>,
        body: Expr,
        span: Span,
        frame: &mut Frame,
        out: &mut Output<'_>,
    ) -> Expr {
        let Some(route) = self.routes.at(span) else {
            out.plan_dead(signature, span);
            return body;
        };
        let site = self.routes.plan(signature, span, route, out);
        let mut context: BTreeMap<usize, Expr> = context.into_iter().enumerate().collect();
        let links = match route {
            Route::Direct(links) if links.is_empty() => {
                out.plan.sites[site].bare_body = Some(body.span);
                let inputs = self.flows.inputs(signature);
                let mut steps = Vec::new();
                let snapshot =
                    self.flows.snapshot(inputs, context, &mut frame.locals, &mut steps, signature);
                return self.flows.enter(signature, &snapshot, body).after(steps);
            }
            Route::Direct(links) => Some(links.clone()),
            Route::Table(_) => None,
        };
        let key = (signature, links);
        if !self.announcers.contains_key(&key) {
            let announcer = self.announcer(signature, key.1.as_deref(), out);
            self.announcers.insert(key.clone(), announcer);
        }
        let announcer = &self.announcers[&key];
        let ty = body.ty.clone();
        let mut operands: Vec<Expr> =
            announcer.context.iter().filter_map(|index| context.remove(index)).collect();
        operands.push(body.delayed());
        Expr::apply(Op::Call(announcer.function), operands, ty, span).remarked(Remark::Site(site))
    }

    /// `links` is `None` for the table.
    fn announcer(
        &mut self,
        id: SignatureId,
        links: Option<&[Link]>,
        out: &mut Output<'_>,
    ) -> Announcer {
        let signature = &self.unit.aspects.signatures[id];
        let handlers = self.routes.handlers(id);
        let chain_inputs: Inputs = match links {
            Some(links) => links.iter().flat_map(|link| handlers[link.handler].inputs()).collect(),
            None => handlers.iter().flat_map(Handler::inputs).collect(),
        };
        let inputs = &chain_inputs | &self.flows.inputs(id);
        let position =
            |input: &Input| if let Input::Context(index) = input { Some(*index) } else { None };
        let context: Vec<usize> = inputs.iter().filter_map(position).collect();

        let mut locals = Locals::default();
        let mut steps = Vec::new();
        let span = signature.span;
        let variables = context.iter().map(|&index| &signature.context[index]);
        let mut parameters: Vec<LocalId> =
            variables.map(|variable| locals.add(&variable.name, variable.ty.clone())).collect();
        let given = context
            .iter()
            .zip(&parameters)
            .map(|(&index, &parameter)| (index, locals.read(parameter, span)))
            .collect();
        let body = locals.add("body", signature.thunk());
        parameters.push(body);

        let snapshot = self.flows.snapshot(inputs, given, &mut locals, &mut steps, id);
        let body = locals.read(body, span);
        let chain = match links {
            Some(links) => self.direct_chain(
                id,
                links,
                body,
                &mut Chain { signature, snapshot: &snapshot, locals: &mut locals },
                out,
            ),
            None => {
                let table = self.state.tables[&id];
                let mut operands =
                    vec![Expr::apply(Op::Snapshot(table), [], Type::Chain(table), span)];
                operands.extend(chain_inputs.iter().map(|input| snapshot.0[input].at(span)));
                operands.push(body);
                Expr::apply(
                    Op::Call(self.table_runner(id, &chain_inputs, out)),
                    operands,
                    signature.result.clone(),
                    span,
                )
            }
        };
        let body = self.flows.enter(id, &snapshot, chain).after(steps);
        let header = Header::new(format!("announce_{}", snake_case(&signature.name)), span);
        let header =
            header.about(format!("Runs the handlers of the event type `{}`", signature.name));
        Announcer { function: out.add(Function { header, locals, parameters, body }), context }
    }

    fn direct_chain(
        &self,
        id: SignatureId,
        links: &[Link],
        body: Expr,
        chain: &mut Chain<'_>,
        out: &mut Output<'_>,
    ) -> Expr {
        let span = chain.signature.span;
        let mut steps = Vec::new();
        // The receivers are fixed first: a handler may unregister one that is still to run.
        let mut receivers = BTreeMap::new();
        for link in links {
            let slot = self.state.slots[&link.slot];
            receivers.entry(link.slot).or_insert_with(|| {
                let Global { name, ty } = &out.globals[slot];
                chain.locals.pin(
                    name,
                    Expr::apply(Op::Load(slot), [], ty.clone(), span),
                    &mut steps,
                )
            });
        }
        let mut rest = body;
        for link in links.iter().rev() {
            let next = chain.locals.pin("next", rest, &mut steps);
            let handler = &self.routes.handlers(id)[link.handler];
            let receiver = &receivers[&link.slot];
            let objects = &self.routes.timeline.registrations[link.slot.registration].objects;
            let classes: Vec<ClassId> =
                objects.within(handler.class, &self.unit.program.classes.hierarchy).collect();
            let present = receiver.at(span).converted(&Type::Object(link.slot.class));
            let (call, _) = self.handle(handler, &classes, present, next.at(span), chain, out);

            let is_registered =
                (!link.doubts.is_empty()).then(|| receiver.at(span).equals_null().inverted());
            let matches = handler.test().map(|guard| chain.snapshot.condition(guard, span));
            let tests = is_registered.into_iter().chain(matches);
            let run = match tests.reduce(|a, b| Expr::short_circuit(Connective::And, a, b)) {
                Some(condition) => Expr::choose(condition, call, next.at(span).invoked()),
                None => call,
            };
            rest = run.delayed();
        }
        rest.invoked().after(steps)
    }

    fn table_runner(
        &mut self,
        id: SignatureId,
        inputs: &Inputs,
        out: &mut Output<'_>,
    ) -> FunctionId {
        let signature = &self.unit.aspects.signatures[id];
        let runner = out.reserve();
        let span = signature.span;
        let result = &signature.result;
        let chain_type = Type::Chain(self.state.tables[&id]);
        let handlers = self.routes.handlers(id);
        // An entry whose guard fails is skipped in a loop, as there may be any number of them.
        let skips = handlers.iter().any(|handler| handler.test().is_some());

        let mut locals = Locals::default();
        let entries = locals.0.push(Local {
            name: "handlers".into(),
            ty: chain_type.clone(),
            is_assigned: skips,
            is_temporary: false,
        });
        let mut declare = |input: &Input| {
            let Global { name, ty } = self.flows.declaration(input, Some(id));
            (input.clone(), Atom::Local(locals.add(name, ty.clone()), ty))
        };
        let snapshot = Snapshot(inputs.iter().map(&mut declare).collect());
        let body = locals.add("body", signature.thunk());
        let parameters: Vec<LocalId> = locals.0.indices().collect();

        let leave =
            |value: Expr| if skips { value.returned().converted(&Type::Unit) } else { value };
        let (mut arms, mut simple_arms) = (Vec::new(), Vec::new());
        for (kind, handler) in handlers.iter().enumerate() {
            let receiver = locals.add("receiver", Type::Object(handler.class));
            let rest = locals.add("rest", chain_type.clone());
            let operands: Vec<Expr> = std::iter::once(&rest)
                .chain(&parameters[1..])
                .map(|&local| locals.read(local, span))
                .collect();
            let next = Expr::apply(Op::Call(runner), operands, result.clone(), span).delayed();
            let (this, remainder) = (locals.read(receiver, span), locals.read(rest, span));
            let mut chain = Chain { signature, snapshot: &snapshot, locals: &mut locals };
            let (call, simple) =
                self.handle(handler, &handler.receivers, this, next, &mut chain, out);
            let guard = handler.test().map(|guard| snapshot.condition(guard, span));
            let mut arm = leave(call);
            if let Some(guard) = guard.clone() {
                let skip = Expr::unit(ExprKind::Assign(entries, remainder.into()), span);
                arm = Expr::choose(guard, arm, skip);
            }
            arms.push((Pattern::Entry { kind, receiver, rest }, arm));
            let advice = handler.advice;
            simple_arms.push(simple.map(|call| Arm { kind, receiver, guard, advice, call }));
        }
        arms.push((Pattern::Otherwise, leave(locals.read(body, span).invoked())));
        let simple_arms: Option<Vec<Arm>> = simple_arms.into_iter().collect();
        self.runners.extend(simple_arms.map(|arms| Runner {
            function: runner,
            entries,
            body,
            arms,
        }));

        let mut body = locals.read(entries, span).matched(arms);
        if skips {
            let forever =
                ExprKind::While(Expr::constant(Constant::Bool(true), span).into(), body.into());
            body = Expr::unreachable(span).converted(result).after(vec![Expr::unit(forever, span)]);
        }
        let mut header = Header::new(format!("run_{}", snake_case(&signature.name)), span);
        // The recursion must go through this function and not through its thunk, whose captures
        // would then live in memory.
        header.inlining = Inlining::Never;
        out.define(runner, Function { header, locals, parameters, body });
        runner
    }

    /// Calls a handler of `receiver`, whose class is among `classes`, where `next` is the rest of the chain. Also
    /// gives the parts of that call, if it goes straight to one method and converts no result.
    fn handle(
        &self,
        handler: &Handler<'_>,
        classes: &[ClassId],
        receiver: Expr,
        next: Expr,
        chain: &mut Chain<'_>,
        out: &mut Output<'_>,
    ) -> (Expr, Option<HandlerCall>) {
        let Unit { program, aspects, .. } = self.unit;
        let Advice { body, span, time, .. } = aspects.advice[handler.advice];
        let method = &program.functions[body];
        let (announced, result) = (&chain.signature.result, &method.body.ty);

        let types = method.context_parameters(time).iter().map(|&local| &method.locals[local].ty);
        let arguments = handler.arguments.iter().zip(types);
        let context: Vec<Expr> =
            arguments.map(|(origin, ty)| chain.snapshot.value(origin, ty, span)).collect();
        let definition =
            |class| self.receivers.definition(class, handler.method).expect("it is inherited");
        let target = |&class: &ClassId| {
            let source = definition(class);
            (class, Target::new(out.plain_copy(source), &program.functions[source], Vec::new()))
        };
        let dispatch: Dispatch = classes.iter().map(target).collect();

        if time != Time::Around {
            let operands = [receiver].into_iter().chain(context).collect();
            let call = dispatch
                .call(handler.method, definition, operands, (result, span), out)
                .remarked(Remark::Advice(handler.advice));
            let mut steps = Vec::new();
            let value = match time {
                Time::Before => next.invoked(),
                _ if *announced == Type::Unit => return (call.after(vec![next.invoked()]), None),
                _ => chain.locals.pin("result", next.invoked(), &mut steps).at(span),
            };
            steps.push(call);
            return (value.after(steps), None);
        }

        // A handler for `A || B` works at their common supertype, so its result has to be checked.
        let is_wider = result != announced;
        let only = dispatch.only().filter(|only| !is_wider && only.result == *result);
        let simple = only.map(|only| HandlerCall {
            handler: only.function,
            receiver: only.receive(receiver.clone()),
            context: context.clone(),
        });
        let next = if is_wider { next.invoked().converted(result).delayed() } else { next };
        let operands = [receiver, next].into_iter().chain(context).collect();
        let call = dispatch
            .call(handler.method, definition, operands, (result, span), out)
            .remarked(Remark::Advice(handler.advice));
        match announced.class().filter(|_| is_wider) {
            Some(class) => (call.cast(class, &program.classes.hierarchy, span), simple),
            None => (call, simple),
        }
    }
}
