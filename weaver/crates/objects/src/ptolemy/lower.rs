//! Lowering Ptolemy: an event type is a signature, an `event` is a shadow, and a binding is
//! advice that `register` deploys.

use super::syntax::PointcutKind as Shape;
use super::tree::{self, EventTypes, Form};
use crate::class_table::ClassTable;
use crate::lower::{Lowered, Lowering, function_of, lower_type};
use crate::tree::Program;
use index_vec::IndexVec;
use weave_base::diagnostic::wording::snake_case;
use weave_base::source::Span;
use weave_core::ir::*;

pub fn aspects(program: &Program) -> Aspects {
    let (table, types) = (&program.table, &program.events.types);
    let signature = |event: &tree::EventType| {
        let context =
            event.context.iter().enumerate().map(|(index, (name, (ty, _)))| ContextVariable {
                name: name.clone(),
                ty: lower_type(ty),
                source: Source::Operand(index),
                becomes_result: false,
            });
        Signature {
            answers_to: event.supertypes.iter().map(|&id| types[id].name.text.clone()).collect(),
            context: context.collect(),
            result: lower_type(&event.result),
            ..Signature::new(JoinPointKind::Event, event.name.text.clone(), event.name.span)
        }
    };
    let advice = |binding: &tree::Binding| {
        let method = table.methods[binding.handler].name.text.clone();
        Advice {
            name: binding.name(table),
            span: binding.span,
            time: binding.time,
            tried_at: vec![JoinPointKind::Event],
            pointcut: pointcut(&binding.pointcut, types),
            body: function_of(binding.handler),
            deployment: Deployment::Registered { class: binding.class, method },
        }
    };
    Aspects {
        signatures: types.iter().map(signature).collect(),
        advice: program.events.bindings.iter().map(advice).collect(),
        ..Aspects::default()
    }
}

/// The variables that hold the objects of the aspects, in order.
pub fn globals(table: &ClassTable) -> IndexVec<GlobalId, Global> {
    let aspects = table.classes.iter_enumerated().filter(|(_, class)| class.is_aspect);
    aspects
        .map(|(id, class)| Global { name: snake_case(&class.name.text), ty: Type::Nullable(id) })
        .collect()
}

pub fn global_of(table: &ClassTable, aspect: ClassId) -> GlobalId {
    GlobalId::new(table.classes[..aspect].iter().filter(|class| class.is_aspect).count())
}

fn pointcut(whole: &tree::Pointcut, types: &EventTypes) -> Pointcut {
    let part = |part| pointcut(part, types);
    let kind = match &whole.kind {
        Shape::Event(event) => PointcutKind::Named(types[*event].name.text.clone()),
        Shape::Cflow(inner) => PointcutKind::Within(part(inner).into()),
        Shape::Not(inner) => PointcutKind::Not(part(inner).into()),
        Shape::And(parts) => PointcutKind::All(parts.iter().map(part).collect()),
        Shape::Or(parts) => PointcutKind::Any(parts.iter().map(part).collect()),
    };
    let exposes =
        whole.context.iter().map(|(name, (ty, _))| (name.clone(), lower_type(ty))).collect();
    Pointcut { kind, exposes, span: whole.span }
}

impl Lowering<'_> {
    pub fn ptolemy(&mut self, form: &Form, ty: Type, span: Span) -> Lowered {
        match form {
            Form::Aspect(class) => {
                Expr::apply(Op::Load(global_of(&self.program.table, *class)), [], ty, span)
            }
            Form::Instate(class, object) => {
                let object = self.value(object);
                let mut steps = Vec::new();
                let object = self.locals.pin("aspect", object, &mut steps);
                steps.push(
                    object
                        .at(span)
                        .converted(&ty)
                        .stored_in(global_of(&self.program.table, *class)),
                );
                object.at(span).after(steps)
            }
            Form::Register(object) | Form::Unregister(object) if ty == Type::Never => {
                self.value(object)
            }
            Form::Register(object) | Form::Unregister(object) => {
                let object = self.value(object).non_null(span);
                let mut steps = Vec::new();
                let object = self.locals.pin("object", object, &mut steps);
                let change = if matches!(form, Form::Register(_)) {
                    Unwoven::Register
                } else {
                    Unwoven::Unregister
                };
                steps.push(Expr::stage(change(object.at(span)), Type::Unit, span));
                object.at(span).after(steps)
            }
            Form::Invoke(thunk) => self.value(thunk).invoked(),
            Form::Event(event, variables, body) => {
                let declared = self.program.events.types[*event].context.values();
                let context = variables
                    .iter()
                    .zip(declared)
                    .map(|(&id, (ty, _))| self.read(id, span).converted(&lower_type(ty)));
                let context = context.collect();
                let signature = SignatureId::new(event.index());
                let body = self.as_type(body, &ty);
                Expr::stage(Unwoven::Region { signature, context, body }, ty, span)
            }
        }
    }
}
