//! The Rust for the operations on objects and on tables of them.

use super::Emitter;
use super::body::Expr;
use super::types::is_copy;
use super::value::{Behaviour, Holding, Precedence, Value};
use crate::ir::{ClassId, Constant, ExprKind, FieldId, Hierarchy, Op, Type};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub(super) fn object_operation(
        &self,
        op: Op,
        values: &[Value],
        ty: &Type,
        place: &dyn Fn() -> String,
    ) -> Value {
        let computed = |tokens, behaviour| Value::computed(tokens, ty, behaviour, values);
        let class = || ty.class().expect("the result is a reference");
        match (op, values) {
            (Op::New(class), _) => {
                computed(self.construct(class, values.iter().map(Value::owned)), Behaviour::Stable)
            }
            (Op::Get(field), [object]) => match self.field(object.receiver(), field) {
                (cell, _) if self.usage.is_assigned[field] => {
                    computed(quote!(#cell.get()), Behaviour::Reads)
                }
                (place, false) => computed(place, Behaviour::Stable).held(Holding::Place),
                (reference, true) if is_copy(ty) => {
                    computed(quote!(*#reference), Behaviour::Stable).binding(Precedence::Prefix)
                }
                (reference, true) => computed(reference, Behaviour::Stable).held(Holding::Borrowed),
            },
            (Op::Same, [a, b]) => match (a.is_null(), b.is_null(), &a.ty) {
                (false, true, Type::Nullable(_)) => {
                    let reference = a.receiver();
                    let negation = Some(quote!(#reference.is_some()));
                    Value { negation, ..computed(quote!(#reference.is_none()), Behaviour::Stable) }
                }
                _ => {
                    let (a, b) = (self.typed(a).borrowed(), self.typed(b).borrowed());
                    computed(quote!(rt::same(#a, #b)), Behaviour::Stable)
                }
            },
            (Op::Convert, [value]) => self.convert(value, ty),
            (Op::NonNull, [reference]) => {
                let (option, holding) = self.typed(reference).option();
                let place = place();
                computed(quote!(rt::non_null(#option, #place)?), Behaviour::Acts).held(holding)
            }
            (Op::Cast, [reference]) => {
                let narrow = self.narrowing(class_of(reference), class());
                let place = place();
                let reference = self.typed(reference).owned();
                computed(quote!(rt::cast(#reference, #narrow, #place)?), Behaviour::Acts)
            }
            (Op::Narrow, [object]) => {
                let narrow = self.narrowing(class_of(object), class());
                let object = object.owned();
                computed(quote!(Some(#object).and_then(#narrow)), Behaviour::Stable)
            }
            (Op::Push(table, kind), [object]) => {
                let names = &self.names.tables[table];
                let object = object.owned();
                let field = &names.field;
                let entry = &names.entry;
                let kind = &names.kinds[kind];
                computed(quote!(program.#field.push(#entry::#kind(#object))), Behaviour::Acts)
            }
            (Op::Remove(table), [object]) => {
                let field = &self.names.tables[table].field;
                let object = object.borrowed();
                computed(quote!(program.#field.remove(#object)), Behaviour::Acts)
            }
            // A temporary, so that the table is shared no longer than the call that takes it.
            (Op::Snapshot(table), []) => {
                let field = &self.names.tables[table].field;
                computed(quote!(&program.#field.snapshot()), Behaviour::Reads)
                    .binding(Precedence::Prefix)
            }
            _ => unreachable!("the IR checker has counted the operands of {op:?}"),
        }
    }

    /// The assignment of `value`, which is that of `source`, to a field.
    pub(super) fn field_assignment(
        &self,
        object: &Value,
        field: FieldId,
        value: &Value,
        source: &Expr,
    ) -> TokenStream {
        let (lent, value) = (object.borrowed(), value.owned());
        let can_close_cycle = self.closes_cycles(field) && !leads_nowhere(source);
        let (cell, _) = self.field(
            if can_close_cycle { quote!(rt::watch(#lent)) } else { object.receiver() },
            field,
        );
        quote!(#cell.set(#value))
    }

    /// Spells out the type of a `None`, for where nothing else would tell it.
    fn typed(&self, value: &Value) -> Value {
        let object = self.ty(&Type::Object(class_of(value)));
        if value.is_null() {
            Value { tokens: quote!(None::<#object>), ..value.clone() }
        } else {
            value.clone()
        }
    }

    fn convert(&self, value: &Value, to: &Type) -> Value {
        if value.is_null() && matches!(to, Type::Nullable(_)) {
            return Value { ty: to.clone(), ..value.clone() };
        }
        let step = |tokens, from: &Value| {
            Value::computed(tokens, to, Behaviour::Stable, std::slice::from_ref(from))
        };
        let from_root = class_of(value) == Hierarchy::ROOT;
        let to_root = to.class() == Some(Hierarchy::ROOT);
        let referent = to.class().filter(|_| !to_root).map(|class| self.referent(class));
        let value = self.typed(value);

        // First the class changes, if that takes any code, and then whether `null` is allowed.
        let owned = value.owned();
        let is_nullable = matches!(value.ty, Type::Nullable(_));
        let (value, is_nullable) = match (from_root, to_root, is_nullable) {
            (false, true, false) => (step(quote!(rt::upcast(#owned)), &value), false),
            (false, true, true) => (step(quote!(#owned.map(rt::upcast)), &value), true),
            (true, false, false) => (step(quote!(rt::downcast::<#referent>(#owned)), &value), true),
            (true, false, true) => {
                (step(quote!(#owned.and_then(rt::downcast::<#referent>)), &value), true)
            }
            _ => (value, is_nullable),
        };
        match (is_nullable, to) {
            (false, Type::Nullable(_)) => {
                let object = value.owned();
                step(quote!(Some(#object)), &value)
            }
            (true, Type::Object(_)) => {
                let (option, holding) = value.option();
                step(quote!(#option.unwrap()), &value).held(holding)
            }
            _ => Value { ty: to.clone(), ..value },
        }
    }
}

impl Value {
    fn is_null(&self) -> bool {
        self.constant == Some(Constant::Null)
    }

    /// A nullable reference as an `Option` that can be taken apart, and how that holds the object.
    fn option(&self) -> (TokenStream, Holding) {
        let reference = self.receiver();
        match self.holding {
            Holding::Owned => (reference, Holding::Owned),
            Holding::Place | Holding::Borrowed => (quote!(#reference.as_ref()), Holding::Borrowed),
        }
    }
}

/// Whether it refers to no object but those that it makes.
fn leads_nowhere(value: &Expr) -> bool {
    match &value.kind {
        ExprKind::Apply(Op::New(_) | Op::Convert, parts) => parts.iter().all(leads_nowhere),
        kind => matches!(kind, ExprKind::Constant(_)) || value.ty.class().is_none(),
    }
}

fn class_of(reference: &Value) -> ClassId {
    reference.ty.class().expect("the operand is a reference")
}
