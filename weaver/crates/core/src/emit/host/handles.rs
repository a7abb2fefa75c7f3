//! Handles: the host's references to objects. One of a class that is not exported has no methods.

use super::crossing::Operand;
use crate::emit::Emitter;
use crate::emit::print::doc;
use crate::emit::value::{Behaviour, Holding, Value};
use crate::ir::{ClassId, FieldId, Hierarchy, Op, Role, Type};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::BTreeMap;
use weave_base::diagnostic::wording::code;

impl Emitter<'_> {
    pub(super) fn handle_structs(&self) -> impl Iterator<Item = TokenStream> {
        self.names.host.handles.iter().map(|(&class, name)| {
            let referent = match self.referent(class) {
                _ if class == Hierarchy::ROOT => quote!(dyn super::rt::Instance),
                referent => quote!(super::#referent),
            };
            let about = doc(format!(
                "An object of the class {}. Handles are equal if they are to the same object.",
                code(&self.program.classes.classes[class].name)
            ));
            quote! {
                #about
                #[derive(Clone, Debug, PartialEq, Eq, Hash)]
                pub struct #name { pub(super) handle: super::rt::Handle<#referent> }
            }
        })
    }

    pub(super) fn handles(&self) -> Vec<TokenStream> {
        let names = &self.names.host;
        let mut methods: BTreeMap<ClassId, Vec<TokenStream>> =
            names.getters.keys().map(|&class| (class, Vec::new())).collect();
        for (export, name) in self.program.boundary.exports.iter().zip(&names.exports) {
            if let Role::Constructor(class) | Role::Method(class) = export.role {
                methods.entry(class).or_default().push(self.exported(export, name));
            }
        }
        let inherent = methods.into_iter().map(|(class, methods)| {
            let getters =
                names.getters[&class].iter().map(|(field, name)| self.getter(class, *field, name));
            let name = &names.handles[&class];
            let methods = self.spaced(methods.into_iter().chain(getters));
            quote!(impl host::#name { #methods })
        });
        inherent.chain(names.handles.keys().flat_map(|&class| self.upcasts(class))).collect()
    }

    /// A field is no join point, so the host can read one even while the program waits for it.
    fn getter(&self, class: ClassId, id: FieldId, name: &Ident) -> TokenStream {
        let field = &self.program.classes.fields[id];
        let object = Value::new(
            quote!(self.handle.object),
            &Type::Object(class),
            Holding::Place,
            Behaviour::Stable,
        );
        let value = self.object_operation(Op::Get(id), &[object], &field.ty, &String::new).owned();
        let body = self
            .outward(&Operand::place(value.clone()), &field.ty, &quote!(self.handle.owner))
            .unwrap_or(value);
        let about = doc(format!("The field {}.", code(&field.name)));
        let ty = self.owned_type(&field.ty);
        quote!(#about pub fn #name(&self) -> #ty { #body })
    }

    fn upcasts(&self, class: ClassId) -> impl Iterator<Item = TokenStream> {
        let handles = &self.names.host.handles;
        self.program.classes.hierarchy.lineage(class).skip(1).filter_map(move |ancestor| {
            let from = &handles[&class];
            let to = handles.get(&ancestor)?;
            let handle = match ancestor {
                Hierarchy::ROOT => quote!(it.handle.owner.lend(rt::upcast(it.handle.object))),
                _ => quote!(it.handle),
            };
            Some(quote! {
                impl From<host::#from> for host::#to {
                    fn from(it: host::#from) -> Self { Self { handle: #handle } }
                }
            })
        })
    }
}
