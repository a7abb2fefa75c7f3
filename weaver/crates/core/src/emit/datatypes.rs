//! Datatypes as enums, records as structs, and what frees deep data and carries exceptions.

use super::Emitter;
use super::types::is_copy;
use crate::ir::{DataId, Exceptions, Record, Type};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use std::sync::Arc;

impl Emitter<'_> {
    pub(super) fn datatypes(&self) -> Vec<TokenStream> {
        let datatypes = &self.program.datatypes;
        let mut items: Vec<_> =
            datatypes.records.iter().map(|record| self.record(record)).collect();
        items.extend(datatypes.data.indices().flat_map(|data| self.datatype(data)));
        items.extend(datatypes.exceptions.map(|exceptions| self.exceptions(exceptions)));
        items
    }

    fn record(&self, record: &Arc<Record>) -> TokenStream {
        let ty = Type::Record(record.clone());
        let (name, labels) = &self.names.records[record];
        let copy = is_copy(&ty).then(|| quote!(, Copy));
        let equality = self.program.datatypes.is_comparable(&ty).then(|| quote!(, PartialEq));
        let fields = record.fields.iter().map(|field| self.ty(field));
        quote!(#[derive(Clone #copy #equality)] struct #name { #(#labels: #fields),* })
    }

    fn datatype(&self, id: DataId) -> Vec<TokenStream> {
        let data = &self.program.datatypes.data[id];
        let layout = &self.layouts[id];
        let names = &self.names.data[id];
        let equality = data.is_comparable.then(|| quote!(PartialEq)).into_iter();
        let (mut variants, mut structs) = (Vec::new(), Vec::new());
        for (index, constructor) in &data.constructors {
            let variant = &names.variants[index];
            let fields = constructor.fields.iter().map(|field| self.ty(field));
            variants.push(match names.boxes.get(index) {
                Some(name) => {
                    let equality = equality.clone();
                    structs.push(quote!(#(#[derive(#equality)])* struct #name(#(#fields),*);));
                    structs.extend(self.freeing(id, *index));
                    structs.extend(self.reusing(id, *index));
                    quote!(#variant(Rc<#name>))
                }
                None if constructor.fields.is_empty() => quote!(#variant),
                None => quote!(#variant(#(#fields),*)),
            });
        }
        variants.extend(layout.needs_blank.then(|| quote!(Blank)));

        let name = &names.name;
        let comment = data.about.as_ref().map(|about| self.printer.comment(about));
        let mut items =
            vec![quote!(#comment #[derive(Clone #(, #equality)*)] enum #name { #(#variants),* })];
        items.extend(data.has_names.then(|| self.constructor_names(id)));
        items.extend(layout.cycle.map(|_| {
            let blank = self.blank(id);
            let boxed = layout.boxed.iter().filter(|&&index| self.is_deep(id, index));
            let boxed = boxed.map(|index| &names.variants[index]);
            quote! {
                impl #name {
                    fn unlink(&mut self, orphans: &mut rt::Orphans) {
                        match ::std::mem::replace(self, #blank) {
                            #(#name::#boxed(fields) => orphans.free(fields),)*
                            _ => {}
                        }
                    }
                }
            }
        }));
        items.extend(structs);
        items
    }

    pub(super) fn blank(&self, data: DataId) -> TokenStream {
        let names = &self.names.data[data];
        let name = &names.name;
        let variant = self.layouts[data].blank.map(|index| &names.variants[&index]);
        variant.map_or(quote!(#name::Blank), |variant| quote!(#name::#variant))
    }

    /// Whether values can nest to any depth through this constructor.
    fn is_deep(&self, data: DataId, constructor: usize) -> bool {
        let fields = &self.program.datatypes.data[data].constructors[&constructor].fields;
        fields.iter().any(|field| self.layouts.leads_back(field, data))
    }

    fn freeing(&self, data: DataId, constructor: usize) -> Vec<TokenStream> {
        if !self.is_deep(data, constructor) {
            return Vec::new();
        }
        let fields =
            self.program.datatypes.data[data].constructors[&constructor].fields.iter().enumerate();
        let steps = fields.map(|(index, field)| {
            let index = Literal::usize_unsuffixed(index);
            self.unlinking_within(quote!(self.#index), field, data)
        });
        let name = &self.names.data[data].boxes[&constructor];
        vec![
            quote! {
                impl rt::Instance for #name {
                    fn unlink(&mut self, orphans: &mut rt::Orphans) { #(#steps)* }
                }
            },
            quote!(impl Drop for #name { fn drop(&mut self) { rt::release(self); } }),
        ]
    }

    /// Statements that hand to `orphans` all that `place` holds of the cycle of `data`.
    fn unlinking_within(&self, place: TokenStream, ty: &Type, data: DataId) -> TokenStream {
        if !self.layouts.leads_back(ty, data) {
            return quote!();
        }
        let inner = || self.unlinking_within(quote!(it), &ty.parts()[0], data);
        match ty {
            Type::Data(_) => quote!(#place.unlink(orphans);),
            Type::List(_) | Type::Array(_) | Type::Ref(_) => {
                let inner = inner();
                quote!(#place.unlink(|it| { #inner });)
            }
            Type::Option(_) => {
                let inner = inner();
                quote!(if let Some(it) = #place.as_mut() { #inner })
            }
            Type::Vector(_) => {
                let inner = inner();
                let borrow = (place.to_string() != "it").then(|| quote!(&mut));
                quote!(for it in Rc::get_mut(#borrow #place).into_iter().flatten() { #inner })
            }
            _ => {
                let fields = ty.fields().iter().enumerate();
                fields
                    .map(|(index, field)| {
                        let member = self.member(ty, index);
                        self.unlinking_within(quote!(#place.#member), field, data)
                    })
                    .collect()
            }
        }
    }

    pub(super) fn tuple(
        &self,
        ty: &Type,
        fields: impl Iterator<Item = TokenStream>,
    ) -> TokenStream {
        let Type::Record(record) = ty else { return quote!((#(#fields),*)) };
        let (name, labels) = &self.names.records[record];
        quote!(#name { #(#labels: #fields),* })
    }

    /// What follows the `.` that selects a field of a tuple or a record.
    pub(super) fn member(&self, whole: &Type, index: usize) -> syn::Member {
        match whole {
            Type::Record(record) => self.names.records[record].1[index].clone().into(),
            _ => index.into(),
        }
    }

    fn constructor_names(&self, data: DataId) -> TokenStream {
        let (name, variants) = (&self.names.data[data].name, &self.names.data[data].variants);
        let arms =
            self.program.datatypes.data[data].constructors.iter().map(|(index, constructor)| {
                let variant = &variants[index];
                let text = &constructor.name;
                let fields = (!constructor.fields.is_empty()).then(|| quote!((..)));
                quote!(#name::#variant #fields => #text,)
            });
        let blank = self.layouts[data].needs_blank.then(|| quote!(#name::Blank => unreachable!(),));
        quote!(impl #name { fn name(&self) -> &'static str { match self { #(#arms)* #blank } } })
    }

    /// An error must be able to leave its thread, so the exception itself waits in the `Program`.
    fn exceptions(&self, Exceptions { data, overflow, with_message }: Exceptions) -> TokenStream {
        let (name, variants) = (&self.names.data[data].name, &self.names.data[data].variants);
        let message = with_message.map_or(quote!(None), |index| {
            let variant = &variants[&index];
            quote! {
                match &exception {
                    #name::#variant(message) => Some(message.text().into_owned()),
                    _ => None
                }
            }
        });
        // `Overflow` is one kind of error, whether arithmetic or `raise` starts it.
        let overflow = overflow.map(|index| &variants[&index]);
        let as_error = overflow.map(|variant| {
            quote! {
                if matches!(exception, #name::#variant) {
                    return rt::Error::at(rt::ErrorKind::Overflow, place);
                }
            }
        });
        let as_exception =
            overflow.map(|variant| quote!(rt::ErrorKind::Overflow => Some(#name::#variant),));
        let raise = quote! {
            #[cold]
            fn raise(&mut self, exception: #name, place: rt::Place) -> rt::Error {
                #as_error
                let message = #message;
                let error = rt::Error::raised(exception.name(), message).placed(place);
                self.raised = Some(exception);
                error
            }
        };
        let caught = quote! {
            fn caught(&self, failure: &rt::Error) -> Option<#name> {
                match failure.kind() {
                    rt::ErrorKind::Exception => self.raised.clone(),
                    #as_exception
                    _ => None,
                }
            }
        };
        let methods = self.spaced([raise, caught]);
        quote!(impl Program<'_> { #methods })
    }
}
