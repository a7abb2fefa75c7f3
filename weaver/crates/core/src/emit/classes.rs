//! Classes as structs.
//!
//! Each class is a struct of all its fields, inherited ones too. A class directly below `Object`
//! and its subclasses are a *family*. If that is more than one class, references point to an enum
//! of them, so that converting within a family is free and dispatch is a `match`.

use super::Emitter;
use super::patterns::together;
use super::types::{self, cell_for, is_copy};
use crate::graph;
use crate::ir::{ClassId, Classes, ExprKind, FieldId, Hierarchy, Op, Program, Type};
use crate::weaving::Woven;
use index_vec::{IndexVec, index_vec};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashSet;

/// What the program does with its objects, so that they carry nothing more.
pub struct Usage {
    /// Only these fields are cells.
    pub is_assigned: IndexVec<FieldId, bool>,
    prints_objects: bool,
    /// For each field, whether it can lead back to its family, in a chain of any length.
    leads_back: IndexVec<FieldId, bool>,
    /// For each field, whether such a chain can also be closed, by assigning to this or another.
    pub is_on_cycle: IndexVec<FieldId, bool>,
}

impl Usage {
    pub fn new(program: &Program<Woven>) -> Self {
        let Classes { hierarchy, classes, fields } = &program.classes;
        let mut is_assigned = index_vec![false; fields.len()];
        let mut prints_objects = false;
        for function in &program.functions {
            function.body.walk(&mut |expr| match &expr.kind {
                ExprKind::Apply(Op::Set(field), _) => is_assigned[*field] = true,
                ExprKind::Apply(Op::Write | Op::Concatenate, operands) => {
                    prints_objects |= operands.iter().any(|operand| operand.ty.class().is_some());
                }
                _ => {}
            });
        }

        let mut refers_to = vec![Vec::new(); classes.len()];
        if let Some(root) = refers_to.first_mut() {
            root.extend(classes.indices().skip(1).map(|class| hierarchy.family(class)));
        }
        for field in fields {
            refers_to[hierarchy.family(field.class).index()]
                .extend(field.ty.class().map(|class| hierarchy.family(class)));
        }
        let mut component_of: IndexVec<ClassId, _> = index_vec![0; classes.len()];
        for (rank, component) in graph::components(&refers_to).into_iter().enumerate() {
            component.into_iter().for_each(|family: ClassId| component_of[family] = rank);
        }
        let component = |class| component_of[hierarchy.family(class)];
        let leads_back: IndexVec<FieldId, bool> = fields
            .iter()
            .map(|field| field.ty.class().map(component) == Some(component(field.class)))
            .collect();
        let closing = fields.indices().filter(|&field| leads_back[field] && is_assigned[field]);
        let closed: HashSet<usize> = closing.map(|field| component(fields[field].class)).collect();
        let is_on_cycle = fields
            .iter_enumerated()
            .map(|(id, field)| leads_back[id] && closed.contains(&component(field.class)));
        Usage { is_on_cycle: is_on_cycle.collect(), is_assigned, prints_objects, leads_back }
    }
}

impl Emitter<'_> {
    fn hierarchy(&self) -> &Hierarchy {
        &self.program.classes.hierarchy
    }

    /// The struct of a class and, if it heads a family, what the family needs.
    pub(super) fn class(&self, class: ClassId) -> Vec<TokenStream> {
        let fields = self.program.classes.fields_of(class).into_iter().map(|field| {
            let name = &self.names.fields[field];
            let ty = self.field_type(field);
            quote!(#name: #ty)
        });
        let name = &self.names.classes[class];
        let mut items = vec![quote!(struct #name { #(#fields),* })];
        let links = self.fields_where(class, |field| self.usage.leads_back[field]);
        if !links.is_empty() {
            let links = together(
                links
                    .iter()
                    .map(|&field| &self.names.fields[field])
                    .map(|link| quote!(self.#link.take()))
                    .collect(),
            );
            items.push(
                quote!(impl Drop for #name { fn drop(&mut self) { rt::drop_deep(#links); } }),
            );
        }
        if self.hierarchy().family(class) == class {
            items.extend(self.family_enum(class).into_iter().flatten());
            items.push(self.instance(class));
        }
        items
    }

    fn field_type(&self, field: FieldId) -> TokenStream {
        let ty = &self.program.classes.fields[field].ty;
        let cell = cell_for(ty);
        let value = self.ty(ty);
        if self.usage.is_assigned[field] { quote!(#cell<#value>) } else { value }
    }

    fn family_enum(&self, family: ClassId) -> Option<[TokenStream; 2]> {
        let name = self.names.families.get(&family)?;
        let members = self.hierarchy().subtree(family);
        let variants = members.iter().map(|&class| &self.names.classes[class]);
        let fields = members.iter().flat_map(|&class| &self.program.classes.classes[class].fields);
        let accessors = fields.map(|&field| {
            let owners = self.hierarchy().subtree(self.program.classes.fields[field].class);
            let others = (owners.len() < members.len()).then(|| quote!(_ => unreachable!(),));
            let owners = owners.iter().map(|&class| &self.names.classes[class]);
            let accessor = &self.names.accessors[field];
            let ty = self.field_type(field);
            let field = &self.names.fields[field];
            quote! {
                fn #accessor(&self) -> &#ty {
                    match self { #(Self::#owners(it) => &it.#field,)* #others }
                }
            }
        });
        let accessors = self.spaced(accessors);
        let inherent =
            if accessors.is_empty() { quote!() } else { quote!(impl #name { #accessors }) };
        Some([quote!(enum #name { #(#variants(#variants)),* }), inherent])
    }

    /// What the runtime needs in order to print the family's objects, and to collect cycles of them.
    fn instance(&self, family: ClassId) -> TokenStream {
        let describe = self.usage.prints_objects.then(|| {
            let body = self.for_each_class(family, |class, it| self.description(class, it));
            quote!(fn describe(&self) -> rt::Description { #body })
        });
        let on_cycle = |class| self.fields_where(class, |field| self.usage.is_on_cycle[field]);
        let mut methods = Vec::from_iter(describe);
        let members = self.hierarchy().subtree(family);
        if members.iter().any(|&class| !on_cycle(class).is_empty()) {
            let trace = self.for_each_class(family, |class, it| {
                let show = |field: FieldId| {
                    let name = &self.names.fields[field];
                    if self.usage.is_assigned[field] {
                        quote!(search.slot(&#it.#name);)
                    } else {
                        quote!(search.field(&#it.#name);)
                    }
                };
                on_cycle(class).into_iter().map(show).collect()
            });
            methods.push(quote!(fn trace(&self, search: &mut rt::Search) { #trace }));
        }
        let closing = |class| self.fields_where(class, |field| self.closes_cycles(field));
        if members.iter().any(|&class| !closing(class).is_empty()) {
            let sever = self.for_each_class(family, |class, it| {
                let names = closing(class).into_iter().map(|field| &self.names.fields[field]);
                quote!(#(#it.#names.set(None);)*)
            });
            methods.push(quote!(fn sever(&self) { #sever }));
        }
        let (name, methods) = (self.referent(family), self.spaced(methods));
        quote!(impl rt::Instance for #name { #methods })
    }

    pub(super) fn closes_cycles(&self, field: FieldId) -> bool {
        self.usage.is_on_cycle[field] && self.usage.is_assigned[field]
    }

    fn fields_where(&self, class: ClassId, test: impl Fn(FieldId) -> bool) -> Vec<FieldId> {
        self.program.classes.fields_of(class).into_iter().filter(|&field| test(field)).collect()
    }

    /// A method's body that does `act` to the struct behind `self`, whichever class that is of.
    fn for_each_class(
        &self,
        family: ClassId,
        act: impl Fn(ClassId, TokenStream) -> TokenStream,
    ) -> TokenStream {
        if !self.names.families.contains_key(&family) {
            return act(family, quote!(self));
        }
        let arms = self.hierarchy().subtree(family).into_iter().map(|class| {
            let name = &self.names.classes[class];
            let action = act(class, quote!(it));
            let it = if super::runtime::words(&action.to_string()).any(|(word, _)| word == "it") {
                quote!(it)
            } else {
                quote!(_)
            };
            quote!(Self::#name(#it) => { #action })
        });
        quote!(match self { #(#arms)* })
    }

    fn description(&self, class: ClassId, it: TokenStream) -> TokenStream {
        let printed = self
            .program
            .classes
            .fields_of(class)
            .into_iter()
            .filter(|&field| self.program.classes.fields[field].is_printed);
        let fields = printed.map(|field| {
            let name = &self.names.fields[field];
            let ty = &self.program.classes.fields[field].ty;
            let value = match (self.usage.is_assigned[field], is_copy(ty)) {
                (true, _) => quote!(#it.#name.get()),
                (false, true) => quote!(#it.#name),
                (false, false) => quote!(#it.#name.clone()),
            };
            let (kind, value) = match ty {
                Type::Int => (quote!(Int), value),
                Type::Bool => (quote!(Bool), value),
                Type::Text => (quote!(Text), value),
                _ => (quote!(Object), as_object(value, ty)),
            };
            quote!(rt::Shown::#kind(#value))
        });
        let name = &self.program.classes.classes[class].name;
        quote!((#name, vec![#(#fields),*]))
    }

    /// The type that a reference to `class` points to.
    pub(super) fn referent(&self, class: ClassId) -> TokenStream {
        let family = self.hierarchy().family(class);
        let name = self.names.families.get(&family).unwrap_or(&self.names.classes[family]);
        quote!(#name)
    }

    /// A new object, from the values of its fields.
    pub(super) fn construct(
        &self,
        class: ClassId,
        values: impl Iterator<Item = TokenStream>,
    ) -> TokenStream {
        if class == Hierarchy::ROOT {
            return quote!(rt::new_object());
        }
        let fields =
            self.program.classes.fields_of(class).into_iter().zip(values).map(|(field, value)| {
                let name = &self.names.fields[field];
                let cell = cell_for(&self.program.classes.fields[field].ty);
                if self.usage.is_assigned[field] {
                    quote!(#name: #cell::new(#value))
                } else {
                    types::field(name, value)
                }
            });
        let name = &self.names.classes[class];
        match self.names.families.get(&self.hierarchy().family(class)) {
            Some(family) => quote!(Rc::new(#family::#name(#name { #(#fields),* }))),
            None => quote!(Rc::new(#name { #(#fields),* })),
        }
    }

    /// A field of `object`, and whether that is a reference to it or the place itself.
    pub(super) fn field(&self, object: TokenStream, field: FieldId) -> (TokenStream, bool) {
        let family = self.hierarchy().family(self.program.classes.fields[field].class);
        let name = &self.names.fields[field];
        let accessor = &self.names.accessors[field];
        match self.names.families.contains_key(&family) {
            true => (quote!(#object.#accessor()), true),
            false => (quote!(#object.#name), false),
        }
    }

    /// A pattern for an object of exactly one of `classes`, which are of one family.
    pub(super) fn class_pattern(&self, classes: &[ClassId]) -> TokenStream {
        let family = self.referent(classes[0]);
        let names = classes.iter().map(|&class| &self.names.classes[class]);
        quote!(#(#family::#names(_))|*)
    }

    /// A function that gives an object of `from` back as a `to`, if it is one.
    pub(super) fn narrowing(&self, from: ClassId, to: ClassId) -> TokenStream {
        let referent = self.referent(to);
        let pattern = self.class_pattern(&self.hierarchy().subtree(to));
        let ty = self.ty(&Type::Object(from));
        let downcast = quote!(rt::downcast::<#referent>);
        match (from == Hierarchy::ROOT, self.hierarchy().family(to) == to) {
            (true, true) => downcast,
            (true, false) => quote!(|it: #ty| #downcast(it).filter(|it| matches!(**it, #pattern))),
            (false, true) => quote!(Some),
            (false, false) => quote!(|it: #ty| matches!(*it, #pattern).then_some(it)),
        }
    }
}

/// A nullable reference of type `ty`, as one to `Object`.
fn as_object(reference: TokenStream, ty: &Type) -> TokenStream {
    if *ty == Type::Nullable(Hierarchy::ROOT) {
        reference
    } else {
        quote!(#reference.map(rt::upcast))
    }
}
