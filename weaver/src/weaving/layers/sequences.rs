//! Layers at run time, for the code that specialisation leaves over.
//!
//! A sequence of layers is then a small number, passed down as an argument, so that no way out has
//! anything to restore. The runtime interns sequences as they arise, and keeps for each a row that
//! says which partial method comes next from every *position*: the top of a refinement, or just
//! past one of its layers. Each refinement gets one function, which asks and then makes a direct
//! call.

use super::dispatch::{Extra, Sequences, Target};
use super::lookup::{Context, Cursor, RefinementId, Sequence};
use crate::ir::{
    self, Atom, Change, Constant, FunctionId, Header, LayerId, Op, Pattern, Type, Unwoven,
};
use crate::weaving::{Expr, Frame, Function, Weaver};

/// The function that searches a refinement at run time.
#[derive(Clone)]
pub struct Search {
    function: FunctionId,
    /// The position at its top. Those past its layers follow in order.
    top: usize,
    result: Type,
    takes_active: bool,
}

impl Weaver<'_> {
    /// `ensure`, `with` or `without`, which is no code at all where the layers are known.
    pub(in crate::weaving) fn scope(
        &mut self,
        change: Change,
        layer: LayerId,
        body: &ir::Expr<Unwoven>,
        frame: &mut Frame,
    ) -> Expr {
        self.activated.extend((change != Change::Without).then_some(layer));
        let outer = (frame.context.active.clone(), frame.sequences.active.clone());
        let mut steps = Vec::new();
        frame.context.active = outer.0.changed(change, layer);
        if let Some(active) =
            outer.1.as_ref().filter(|_| self.layers.is_sensitive_to(frame.source, layer))
        {
            let changed = Expr::apply(
                Op::Change(change, layer),
                [active.at(body.span)],
                Type::Layers,
                body.span,
            );
            frame.sequences.active = Some(frame.locals.pin("layers", changed, &mut steps));
        }
        let body = self.expr(body, frame);
        (frame.context.active, frame.sequences.active) = outer;
        body.after(steps)
    }

    /// The argument for a sequence that the callee takes at run time.
    pub(in crate::weaving) fn pass(&mut self, sequence: &Sequence, dynamic: Extra) -> Extra {
        match sequence {
            Sequence::Known(layers) => Extra::Constant(self.intern(layers)),
            Sequence::Dynamic => dynamic,
        }
    }

    pub(in crate::weaving) fn intern(&mut self, layers: &[LayerId]) -> Constant {
        let known = &mut self.layer_tables.known;
        Constant::Layers(*self.interned.entry(layers.to_vec()).or_insert_with(|| {
            known.push(layers.to_vec());
            known.len() - 1
        }))
    }

    /// A call that searches `refinement` from its top, or from `past` one of its layers.
    pub(in crate::weaving) fn search(
        &mut self,
        id: RefinementId,
        past: Option<LayerId>,
        context: &Context,
    ) -> Target {
        if !self.searches.contains_key(&id) {
            let search = self.searcher(id);
            self.searches.insert(id, search);
        }
        let Search { function, top, result, takes_active } = self.searches[&id].clone();
        let refinement = &self.layers.refinements[id];
        let position = top
            + refinement
                .partials
                .keys()
                .position(|&layer| Some(layer) == past)
                .map_or(0, |rank| rank + 1);
        let active = takes_active.then(|| self.pass(&context.active, Extra::Active));
        let extras = active
            .into_iter()
            .chain([Extra::Lookup, Extra::Constant(Constant::Int(position as i64))])
            .collect();
        Target { function, receiver: refinement.class, result, extras }
    }

    fn searcher(&mut self, id: RefinementId) -> Search {
        let (layers, functions) = (self.layers, &self.unit.program.functions);
        let refinement = &layers.refinements[id];
        let cursor = Cursor { class: refinement.class, method: refinement.method, past: None };
        let class_name = &self.unit.program.classes.classes[refinement.class].name;
        let targets = layers.targets(cursor);
        // Results narrow downward, so the last that can be found has the widest.
        let span = functions[targets[0]].header.span;
        let result = functions[targets[targets.len() - 1]].body.ty.clone();
        let takes_active = targets
            .iter()
            .any(|&target| layers.project(target, &Context::DYNAMIC).active == Sequence::Dynamic);

        let top = self.layer_tables.refinements.iter().map(|layers| 1 + layers.len()).sum();
        self.layer_tables.refinements.push(refinement.partials.keys().copied().collect());

        let mut locals = self.parameters_like(targets[0], Type::Object(refinement.class));
        let arguments: Vec<_> = locals.0.indices().collect();
        let mut parameter = |name, ty: Type| Atom::Local(locals.add(name, ty.clone()), ty);
        let active = takes_active.then(|| parameter("layers", Type::Layers));
        let lookup = parameter("lookup", Type::Layers);
        let next = Expr::apply(
            Op::NextLayer,
            [lookup.at(span), parameter("position", Type::Int).at(span)],
            Type::Layer,
            span,
        );
        let sequences = Sequences { active, lookup: Some(lookup) };

        let call = |target: Option<Target>| match target {
            Some(target) => target.call(
                arguments.iter().map(|&local| locals.read(local, span)).collect(),
                &sequences,
                &result,
                span,
            ),
            None => Expr::unreachable(span).converted(&result),
        };
        let mut arms = Vec::new();
        for (&layer, &advice) in &refinement.partials {
            let partial = self.method(self.unit.aspects.advice[advice].body, &Context::DYNAMIC);
            arms.push((Pattern::Layer(layer), call(Some(partial))));
        }
        let (above, base) = layers.path(cursor);
        let beyond = match above.get(1) {
            Some(&(above, _)) => Some(self.search(above, None, &Context::DYNAMIC)),
            None => base.map(|base| self.method(base, &Context::DYNAMIC)),
        };
        arms.push((Pattern::Otherwise, call(beyond)));

        let body = next.matched(arms);
        let header = Header {
            owner: Some(refinement.class),
            ..Header::new(format!("search_{}", refinement.method), span)
        };
        let header = header.about(format!(
            "Calls the next `{class_name}.{}` in `lookup`. One is",
            refinement.method
        ));
        let function =
            self.add(Function { header, parameters: locals.0.indices().collect(), locals, body });
        Search { function, top, result, takes_active }
    }
}
