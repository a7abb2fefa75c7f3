//! Classes as structs.
//!
//! Each class is a struct of all its fields, inherited ones too. A class directly below `Object`
//! and its subclasses are a *family*. If that is more than one class, references point to an enum
//! of them, so that converting within a family is free and dispatch is a `match`.

use super::Emitter;
use super::types::{cell_for, is_copy};
use crate::graph;
use crate::ir::{ClassId, Classes, ExprKind, FieldId, Hierarchy, Op, Program, Type};
use crate::weaving::Woven;
use index_vec::{IndexVec, index_vec};
use proc_macro2::TokenStream;
use quote::quote;

/// What the program does with its objects, so that they carry nothing more.
pub struct Usage {
    /// Only these fields are cells.
    pub is_assigned: IndexVec<FieldId, bool>,
    prints_objects: bool,
    /// For each family, whether its objects can form a chain of any length.
    is_recursive: IndexVec<ClassId, bool>,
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
        let mut is_recursive = index_vec![false; classes.len()];
        for component in
            graph::components(&refers_to).iter().filter(|c| graph::is_cyclic(&refers_to, c))
        {
            component.iter().for_each(|&family| is_recursive[family] = true);
        }
        Usage { is_assigned, prints_objects, is_recursive }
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
        if self.hierarchy().family(class) == class {
            items.extend(self.family_enum(class).into_iter().flatten());
            items.extend(self.instance(class));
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

    /// What the runtime needs in order to print the family's objects, and to free long chains of
    /// them.
    fn instance(&self, family: ClassId) -> Vec<TokenStream> {
        let describe = self.usage.prints_objects.then(|| {
            let body = self.for_each_class(family, |class, it| self.description(class, it));
            quote!(fn describe(&self) -> rt::Description { #body })
        });
        let unlink = self.usage.is_recursive[family].then(|| {
            let body = self.for_each_class(family, |class, it| self.unlinking(class, it));
            quote!(fn unlink(&mut self, orphans: &mut rt::Orphans) { #body })
        });
        let name = self.referent(family);
        let drop = unlink
            .is_some()
            .then(|| quote!(impl Drop for #name { fn drop(&mut self) { rt::release(self); } }));
        let methods = self.spaced(describe.into_iter().chain(unlink));
        [quote!(impl rt::Instance for #name { #methods })].into_iter().chain(drop).collect()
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
            quote!(Self::#name(it) => { #action })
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

    fn unlinking(&self, class: ClassId, it: TokenStream) -> TokenStream {
        let adopt = |field: FieldId| {
            let name = &self.names.fields[field];
            let ty = &self.program.classes.fields[field].ty;
            let reference = as_object(quote!(#it.#name.take()), ty);
            ty.class().map(|_| quote!(orphans.adopt(#reference);))
        };
        self.program.classes.fields_of(class).into_iter().filter_map(adopt).collect()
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
                    quote!(#name: #value)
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
