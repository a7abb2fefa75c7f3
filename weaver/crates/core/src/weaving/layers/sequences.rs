//! Layers at run time, for the code that specialisation leaves over.
//!
//! A sequence of layers is then a small number, passed down as an argument, so that no way out has
//! anything to restore. The runtime interns sequences as they arise, and keeps for each a row that
//! says which partial method comes next from every *position*: the top of a refinement, or just
//! past one of its layers. Each refinement gets one function, which asks and then makes a direct
//! call.
//!
//! Layers that keep one order need none of that. The number is then a set of them, and each position
//! has a function that tests for the next layer down.

use super::Layers;
use super::lookup::{Context, Cursor, RefinementId, Sequence};
use crate::ir::{Atom, Change, Constant, FunctionId, Header, LayerId, Op, Pattern, Type};
use crate::weaving::dispatch::{Extra, Target, parameters_like};
use crate::weaving::mechanism::Frame;
use crate::weaving::output::Output;
use crate::weaving::{Expr, Function};
use weave_base::diagnostic::wording::snake_case;
use weave_base::source::Span;

/// The function that searches a refinement at run time.
#[derive(Clone)]
pub struct Searcher {
    function: FunctionId,
    /// The position at its top. Those past its layers follow in order.
    top: usize,
    result: Type,
    takes_active: bool,
}

/// The variables that hold a function's sequences of layers, where those are dynamic.
#[derive(Clone, Default)]
pub struct Sequences {
    pub active: Option<Atom>,
    pub lookup: Option<Atom>,
}

/// The active layers outside a scope, and the steps that change them on the way in.
pub struct Outer {
    active: Sequence,
    held: Option<Atom>,
    steps: Vec<Expr>,
}

impl Layers<'_> {
    /// Gives a function a parameter for each sequence that is dynamic in its context.
    pub(super) fn hold(&mut self, context: &Context, frame: &mut Frame) -> Sequences {
        let mut hold = |sequence: &Sequence, name| match sequence {
            Sequence::Known(_) => None,
            Sequence::Dynamic if frame.source == self.unit.program.main => {
                Some(Atom::Constant(self.intern(&[]), Type::Layers))
            }
            Sequence::Dynamic => {
                let parameter = frame.locals.add(name, Type::Layers);
                frame.parameters.push(parameter);
                Some(Atom::Local(parameter, Type::Layers))
            }
        };
        Sequences {
            active: hold(&context.active, "layers"),
            lookup: hold(&context.lookup, "lookup"),
        }
    }

    /// `ensure`, `with` or `without`, which is no code at all where the layers are known.
    pub(super) fn enter_scope(
        &mut self,
        change: Change,
        layer: LayerId,
        span: Span,
        frame: &mut Frame,
    ) {
        self.activated.extend((change != Change::Without).then_some(layer));
        let (active, held) = (&mut self.point.context.active, &mut self.point.sequences.active);
        let mut outer = Outer { active: active.clone(), held: held.clone(), steps: Vec::new() };
        *active = active.changed(change, layer);
        if let Some(held) =
            held.as_mut().filter(|_| self.table.is_sensitive_to(frame.source, layer))
        {
            let changed =
                Expr::apply(Op::Change(change, layer), [held.at(span)], Type::Layers, span);
            *held = frame.locals.pin("layers", changed, &mut outer.steps);
        }
        self.point.scopes.push(outer);
    }

    pub(super) fn leave_scope(&mut self, body: Expr) -> Expr {
        let Outer { active, held, steps } = self.point.scopes.pop().expect("a scope was entered");
        (self.point.context.active, self.point.sequences.active) = (active, held);
        body.after(steps)
    }

    /// The argument for a sequence that the callee takes at run time.
    pub(super) fn pass(&mut self, sequence: &Sequence, held: &Option<Atom>) -> Extra {
        match sequence {
            Sequence::Known(layers) => Extra::Constant(self.intern(layers)),
            Sequence::Dynamic => Extra::Layers(held.clone().expect("a dynamic sequence is held")),
        }
    }

    pub(super) fn intern(&mut self, layers: &[LayerId]) -> Constant {
        let known = &mut self.runtime.known;
        Constant::Layers(*self.interned.entry(layers.to_vec()).or_insert_with(|| {
            known.push(layers.to_vec());
            known.len() - 1
        }))
    }

    /// A call that searches `refinement` from its top, or from `past` one of its layers.
    pub(super) fn search(
        &mut self,
        id: RefinementId,
        past: Option<LayerId>,
        context: &Context,
        sequences: &Sequences,
        out: &mut Output<'_>,
    ) -> Target {
        let key = (id, past.filter(|_| self.orders.is_some()));
        if !self.searchers.contains_key(&key) {
            let searcher = self.searcher(key, out);
            self.searchers.insert(key, searcher);
        }
        let Searcher { function, top, result, takes_active } = self.searchers[&key].clone();
        let refinement = &self.table.refinements[id];
        let receiver = refinement.class;
        let position = top
            + refinement
                .partials
                .keys()
                .position(|&layer| Some(layer) == past)
                .map_or(0, |rank| rank + 1);
        let active = takes_active.then(|| self.pass(&context.active, &sequences.active));
        let lookup = self.pass(&context.lookup, &sequences.lookup);
        let position =
            self.orders.is_none().then_some(Extra::Constant(Constant::Int(position as i64)));
        let extras = active.into_iter().chain([lookup]).chain(position).collect();
        Target { function, receiver, result, extras }
    }

    fn searcher(
        &mut self,
        (id, past): (RefinementId, Option<LayerId>),
        out: &mut Output<'_>,
    ) -> Searcher {
        let functions = &self.unit.program.functions;
        let refinement = self.table.refinements[id].clone();
        let cursor = Cursor { class: refinement.class, method: refinement.method, past: None };
        let class_name = &self.unit.program.classes.classes[refinement.class].name;
        let targets = self.table.targets(cursor);
        // Results narrow downward, so the last that can be found has the widest.
        let span = functions[targets[0]].header.span;
        let result = functions[targets[targets.len() - 1]].body.ty.clone();
        let takes_active = targets.iter().any(|&target| {
            self.table.project(target, &Context::DYNAMIC).active == Sequence::Dynamic
        });

        let top = self.runtime.refinements.iter().map(|layers| 1 + layers.len()).sum();
        self.runtime
            .refinements
            .extend(self.orders.is_none().then(|| refinement.partials.keys().copied().collect()));

        let mut locals = parameters_like(&functions[targets[0]], Type::Object(refinement.class));
        let arguments: Vec<_> = locals.0.indices().collect();
        let mut parameter = |name, ty: Type| Atom::Local(locals.add(name, ty.clone()), ty);
        let active = takes_active.then(|| parameter("layers", Type::Layers));
        let lookup = parameter("lookup", Type::Layers);
        let position = self.orders.is_none().then(|| parameter("position", Type::Int));
        let sequences = Sequences { active, lookup: Some(lookup.clone()) };
        let call = |target: Option<Target>| match target {
            Some(target) => target.call(
                arguments.iter().map(|&local| locals.read(local, span)).collect(),
                &result,
                span,
            ),
            None => Expr::unreachable(span).converted(&result),
        };
        let partial = |this: &mut Self, layer, out: &mut Output<'_>| {
            let source = this.unit.aspects.advice[refinement.partials[&layer]].body;
            call(Some(this.method(source, &Context::DYNAMIC, &sequences, out)))
        };
        let beyond = |this: &mut Self, out: &mut Output<'_>| {
            let (above, base) = this.table.path(cursor);
            call(match above.get(1) {
                Some(&(above, _)) => {
                    Some(this.search(above, None, &Context::DYNAMIC, &sequences, out))
                }
                None => base.map(|base| this.method(base, &Context::DYNAMIC, &sequences, out)),
            })
        };
        let order = self.orders.iter().flat_map(|orders| &orders[id]);
        let older = Vec::from_iter(order.copied().take_while(|&layer| Some(layer) != past));
        let body = match (position, &older[..]) {
            (Some(position), _) => {
                let next = Expr::apply(
                    Op::NextLayer,
                    [lookup.at(span), position.at(span)],
                    Type::Layer,
                    span,
                );
                let mut arms = Vec::from_iter(
                    refinement
                        .partials
                        .keys()
                        .map(|&layer| (Pattern::Layer(layer), partial(self, layer, out))),
                );
                arms.push((Pattern::Otherwise, beyond(self, out)));
                next.matched(arms)
            }
            (None, []) => beyond(self, out),
            (None, &[.., layer]) => Expr::choose(
                Expr::apply(Op::HasLayer(layer), [lookup.at(span)], Type::Bool, span),
                partial(self, layer, out),
                call(Some(self.search(id, Some(layer), &Context::DYNAMIC, &sequences, out))),
            ),
        };
        let past = past.map(|layer| &self.unit.aspects.layers[layer].name);
        let header = Header {
            owner: Some(refinement.class),
            search_start: self.orders.is_none().then_some(top as i64),
            distinction: past.map(|layer| format!("past_{}", snake_case(layer))),
            ..Header::new(format!("search_{}", refinement.method), span)
        };
        let header = header.about(format!(
            "Calls the next `{class_name}.{}` in `lookup`. One is",
            refinement.method
        ));
        let function =
            out.add(Function { header, parameters: locals.0.indices().collect(), locals, body });
        Searcher { function, top, result, takes_active }
    }
}
