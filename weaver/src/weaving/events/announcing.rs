//! Weaving `around` advice at events.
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

use super::flow::{Input, Inputs, Snapshot};
use super::routes::{Handler, Link, Route};
use crate::ir::*;
use crate::source::Span;
use crate::weaving::guard::Guard;
use crate::weaving::layers::dispatch::Sequences;
use crate::weaving::layers::lookup::{Context, Cursor};
use crate::weaving::{Expr, Frame, Function, Remark, Setting, Weaver, snake_case};
use std::collections::BTreeMap;

/// A function that announces an event, and the positions of the context that it takes.
#[derive(Clone)]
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

impl Weaver<'_> {
    pub(in crate::weaving) fn event(
        &mut self,
        signature: SignatureId,
        context: Vec<Expr>,
        body: Expr,
        span: Span,
        frame: &mut Frame,
    ) -> Expr {
        let mut site = self.routes.site(signature, span);
        if site.chain.is_empty() && matches!(site.setting, Setting::Plain) {
            site.setting = Setting::Body(body.span);
        }
        let site = self.plan.sites.push(site);
        let mut context: BTreeMap<usize, Expr> = context.into_iter().enumerate().collect();
        let links = match self.routes.at(span) {
            None => return body,
            Some(Route::Direct(links)) if links.is_empty() => {
                let inputs = self.flows.reads(signature);
                let mut steps = Vec::new();
                let snapshot =
                    self.flows.snapshot(inputs, context, &mut frame.locals, &mut steps, signature);
                return self.flows.enter(signature, &snapshot, body).after(steps);
            }
            Some(Route::Direct(links)) => Some(links.clone()),
            Some(Route::Table(_)) => None,
        };
        let key = (signature, links);
        if !self.announcers.contains_key(&key) {
            let announcer = self.announcer(signature, key.1.as_deref());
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
    fn announcer(&mut self, id: SignatureId, links: Option<&[Link]>) -> Announcer {
        let signature = &self.unit.aspects.signatures[id];
        let handlers = self.routes.handlers(id);
        let mut chain_inputs = Inputs::new();
        match links {
            Some(links) => {
                for link in links.iter() {
                    handlers[link.handler].candidate.reads(&mut chain_inputs);
                }
            }
            None => handlers.iter().for_each(|handler| handler.candidate.reads(&mut chain_inputs)),
        }
        let inputs = &chain_inputs | &self.flows.reads(id);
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
            ),
            None => {
                let table = self.state.tables[&id];
                let mut operands =
                    vec![Expr::apply(Op::Snapshot(table), [], Type::Chain(table), span)];
                operands.extend(chain_inputs.iter().map(|input| snapshot.0[input].at(span)));
                operands.push(body);
                Expr::apply(
                    Op::Call(self.table_runner(id, &chain_inputs)),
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
        Announcer { function: self.add(Function { header, locals, parameters, body }), context }
    }

    fn direct_chain(
        &mut self,
        id: SignatureId,
        links: &[Link],
        body: Expr,
        chain: &mut Chain<'_>,
    ) -> Expr {
        let span = chain.signature.span;
        let mut steps = Vec::new();
        // The receivers are fixed first: a handler may unregister one that is still to run.
        let mut receivers = BTreeMap::new();
        for link in links {
            let slot = self.state.slots[&link.slot];
            receivers.entry(link.slot).or_insert_with(|| {
                let Global { name, ty } = &self.state.globals[slot];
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
            let call = self.handle(handler, &classes, present, next.at(span), chain);

            let is_registered =
                (!link.doubts.is_empty()).then(|| receiver.at(span).equals_null().not());
            let matches = guard_of(handler).map(|guard| chain.snapshot.condition(guard, span));
            let tests = is_registered.into_iter().chain(matches);
            let run = match tests.reduce(|a, b| Expr::short_circuit(Connective::And, a, b)) {
                Some(condition) => Expr::choose(condition, call, next.at(span).invoked()),
                None => call,
            };
            rest = run.delayed();
        }
        rest.invoked().after(steps)
    }

    fn table_runner(&mut self, id: SignatureId, inputs: &Inputs) -> FunctionId {
        let signature = &self.unit.aspects.signatures[id];
        let runner = self.functions.push(None);
        let span = signature.span;
        let result = &signature.result;
        let chain_type = Type::Chain(self.state.tables[&id]);
        let handlers = self.routes.handlers(id);
        // An entry whose guard fails is skipped in a loop, as there may be any number of them.
        let skips = handlers.iter().any(|handler| guard_of(handler).is_some());

        let mut locals = Locals::default();
        let entries = locals.0.push(Local {
            name: "handlers".into(),
            ty: chain_type.clone(),
            is_assigned: skips,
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
        let mut arms = Vec::new();
        for (kind, handler) in handlers.iter().enumerate() {
            let receiver = locals.add("receiver", Type::Object(handler.class));
            let rest = locals.add("rest", chain_type.clone());
            let operands: Vec<Expr> = std::iter::once(&rest)
                .chain(&parameters[1..])
                .map(|&local| locals.read(local, span))
                .collect();
            let next = Expr::apply(Op::Call(runner), operands, result.clone(), span).delayed();
            let (this, remainder) = (locals.read(receiver, span), locals.read(rest, span));
            let chain = &mut Chain { signature, snapshot: &snapshot, locals: &mut locals };
            let mut arm = leave(self.handle(handler, &handler.receivers, this, next, chain));
            if let Some(guard) = guard_of(handler) {
                let skip = Expr::unit(ExprKind::Assign(entries, remainder.into()), span);
                arm = Expr::choose(snapshot.condition(guard, span), arm, skip);
            }
            arms.push((Pattern::Entry { kind, receiver, rest }, arm));
        }
        arms.push((Pattern::Otherwise, leave(locals.read(body, span).invoked())));
        let mut body = locals.read(entries, span).matched(arms);
        if skips {
            let forever =
                ExprKind::While(Expr::constant(Constant::Bool(true), span).into(), body.into());
            body = Expr::unreachable(span).converted(result).after(vec![Expr::unit(forever, span)]);
        }
        let header = Header::new(format!("run_{}", snake_case(&signature.name)), span);
        self.functions[runner] = Some(Function { header, locals, parameters, body });
        runner
    }

    /// Calls a handler of `receiver`, whose class is among `classes`, with `next` as its thunk.
    fn handle(
        &mut self,
        handler: &Handler<'_>,
        classes: &[ClassId],
        receiver: Expr,
        next: Expr,
        chain: &mut Chain<'_>,
    ) -> Expr {
        let Unit { program, aspects, .. } = self.unit;
        let advice = &aspects.advice[handler.candidate.advice];
        let method = &program.functions[advice.body];
        let announced = &chain.signature.result;
        let span = advice.span;
        let result = &method.body.ty;

        // A handler for `A || B` works at their common supertype, so its result has to be checked.
        let is_wider = result != announced;
        let mut operands = vec![
            receiver,
            if is_wider { next.invoked().converted(result).delayed() } else { next },
        ];
        let arguments =
            handler.candidate.arguments.iter().zip(method.parameter_types().skip(operands.len()));
        operands.extend(arguments.map(|(origin, ty)| chain.snapshot.value(origin, ty, span)));
        let cursors: Vec<_> = classes
            .iter()
            .map(|&class| Cursor { class, method: handler.method, past: None })
            .collect();
        let call = self
            .dispatch(&cursors, &Context::NONE, &Sequences::default(), operands, result, span)
            .remarked(Remark::Advice(handler.candidate.advice));
        match announced.class().filter(|_| is_wider) {
            Some(class) => call.cast(class, &program.classes.hierarchy, span),
            None => call,
        }
    }
}

fn guard_of<'a>(handler: &Handler<'a>) -> Option<&'a Guard> {
    Some(&handler.candidate.guard).filter(|guard| guard.can_be(false))
}
