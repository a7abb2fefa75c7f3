//! The slots and tables that hold registered objects, and the code that keeps them current.

use super::Events;
use super::registration::{Objects, RegistrationId};
use super::routes::{Route, Routes, Slot};
use crate::ir::*;
use crate::weaving::Expr;
use crate::weaving::mechanism::Frame;
use index_vec::IndexVec;
use std::collections::{BTreeMap, HashMap};
use weave_base::diagnostic::wording::snake_case;
use weave_base::source::Span;

pub struct State {
    pub slots: BTreeMap<Slot, GlobalId>,
    pub tables: BTreeMap<SignatureId, TableId>,
    pub declarations: IndexVec<TableId, Table>,
    registration_at: HashMap<Span, RegistrationId>,
}

impl State {
    /// Allocates just the slots and tables that some event reads.
    pub fn new(unit: &Unit, routes: &Routes<'_>, globals: &mut IndexVec<GlobalId, Global>) -> Self {
        let registrations = routes.timeline.registrations.iter_enumerated();
        let mut state = State {
            slots: BTreeMap::new(),
            tables: BTreeMap::new(),
            declarations: IndexVec::new(),
            registration_at: registrations
                .map(|(id, registration)| (registration.objects.span, id))
                .collect(),
        };
        for (signature, route) in routes.all() {
            match route {
                Route::Direct(links) => {
                    for slot in links.iter().map(|link| link.slot) {
                        let name = format!(
                            "registered_{}",
                            snake_case(&unit.program.classes.classes[slot.class].name)
                        );
                        let global =
                            || globals.push(Global { name, ty: Type::Nullable(slot.class) });
                        state.slots.entry(slot).or_insert_with(global);
                    }
                }
                Route::Table(_) => {
                    let kinds = routes.handlers(signature).iter().map(|handler| EntryKind {
                        name: unit.aspects.advice[handler.advice].name.replace('.', "_"),
                        receiver: handler.class,
                    });
                    let event = &unit.aspects.signatures[signature].name;
                    let table = Table {
                        name: format!("{}_handlers", snake_case(event)),
                        entry: format!("{event}Handler"),
                        kinds: kinds.collect(),
                    };
                    state.tables.entry(signature).or_insert_with(|| state.declarations.push(table));
                }
            }
        }
        state
    }
}

impl Events<'_> {
    pub(super) fn register(&self, object: Expr, span: Span, frame: &mut Frame) -> Expr {
        let mut steps = Vec::new();
        let object = frame.locals.pin("object", object, &mut steps);
        let Some(&id) = self.state.registration_at.get(&span) else {
            return Expr::block(steps, span);
        };
        let objects = &self.routes.timeline.registrations[id].objects;
        let hierarchy = &self.unit.program.classes.hierarchy;
        let is_surely = |class| hierarchy.is_subclass(objects.bound, class);
        let if_it_is = |class| match is_surely(class) {
            true => object.at(span).converted(&Type::Nullable(class)),
            false => Expr::apply(Op::Narrow, [object.at(span)], Type::Nullable(class), span),
        };

        let own_slots = self.state.slots.range(Slot { registration: id, class: Hierarchy::ROOT }..);
        for (slot, &global) in own_slots.take_while(|(slot, _)| slot.registration == id) {
            steps.push(Expr::apply(Op::Store(global), [if_it_is(slot.class)], Type::Unit, span));
        }
        for (table, declaration) in self.state.declarations.iter_enumerated() {
            // The last entry runs first.
            for (kind, &EntryKind { receiver: class, .. }) in
                declaration.kinds.iter().enumerate().rev()
            {
                let push = |object: Expr| {
                    Expr::apply(
                        Op::Push(table, kind),
                        [object.converted(&Type::Object(class))],
                        Type::Unit,
                        span,
                    )
                };
                if is_surely(class) {
                    steps.push(push(object.at(span)));
                } else if self.can_be(objects, class) {
                    let receiver = frame.locals.pin("receiver", if_it_is(class), &mut steps);
                    steps.push(Expr::when(
                        receiver.at(span).equals_null().inverted(),
                        push(receiver.at(span)),
                    ));
                }
            }
        }
        Expr::block(steps, span)
    }

    pub(super) fn unregister(&self, object: Expr, span: Span, frame: &mut Frame) -> Expr {
        let timeline = &self.routes.timeline;
        let mut steps = Vec::new();
        let object = frame.locals.pin("object", object, &mut steps);
        let Some(objects) = timeline.removals.iter().find(|removal| removal.span == span) else {
            return Expr::block(steps, span);
        };
        for (slot, &global) in &self.state.slots {
            if !timeline.registrations[slot.registration]
                .objects
                .classes
                .is_disjoint(&objects.classes)
            {
                let ty = Type::Nullable(slot.class);
                let held = Expr::apply(Op::Load(global), [], ty.clone(), span);
                let clear =
                    Expr::apply(Op::Store(global), [Expr::default_of(ty, span)], Type::Unit, span);
                steps.push(Expr::when(
                    Expr::apply(Op::Same, [held, object.at(span)], Type::Bool, span),
                    clear,
                ));
            }
        }
        for (table, declaration) in self.state.declarations.iter_enumerated() {
            if declaration.kinds.iter().any(|kind| self.can_be(objects, kind.receiver)) {
                steps.push(Expr::apply(Op::Remove(table), [object.at(span)], Type::Unit, span));
            }
        }
        Expr::block(steps, span)
    }

    fn can_be(&self, objects: &Objects, class: ClassId) -> bool {
        objects.within(class, &self.unit.program.classes.hierarchy).next().is_some()
    }
}
