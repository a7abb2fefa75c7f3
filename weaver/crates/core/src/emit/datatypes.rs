//! Datatypes as enums, records as structs, and what carries exceptions.

use super::Emitter;
use super::patterns::together;
use super::types::{field, is_copy};
use crate::ir::{DataId, EMPTY, Exceptions, Record, Type};
use proc_macro2::TokenStream;
use quote::quote;
use std::sync::Arc;

impl Emitter<'_> {
    pub(super) fn datatypes(&self) -> Vec<TokenStream> {
        let datatypes = &self.program.datatypes;
        let data = datatypes.data.indices().filter(|&data| self.inventory.has(&Type::Data(data)));
        let records = datatypes
            .records
            .iter()
            .filter(|&record| self.inventory.has(&Type::Record(record.clone())));
        let mut items: Vec<_> = data.flat_map(|data| self.datatype(data)).collect();
        items.extend(records.map(|record| self.record(record)));
        items.extend(
            datatypes.exceptions.into_iter().flat_map(|exceptions| self.exceptions(exceptions)),
        );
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
        let (data, layout, names) =
            (&self.program.datatypes.data[id], &self.layouts[id], &self.names.data[id]);
        let fields = data.constructors.iter().map(|(index, constructor)| {
            let types: Vec<_> = constructor.fields.iter().map(|field| self.ty(field)).collect();
            if layout.boxed.contains(index) {
                let contents = together(types);
                return Some(quote!((Shared<#contents>)));
            }
            (!types.is_empty()).then(|| quote!((#(#types),*)))
        });
        let (name, variants) = (&names.name, names.variants.values());
        let (declaration, about) = match variants.clone().next().filter(|_| names.is_struct) {
            Some(only) => (
                quote!(struct #name #(#fields)*;),
                Some(format!("What a closure of `{only}` has captured.")),
            ),
            None => {
                let blank = layout.needs_blank.then(|| quote!(Blank));
                (quote!(enum #name { #(#variants #fields,)* #blank }), data.about.clone())
            }
        };
        let comment = about.map(|about| self.printer.comment(about));
        let equality = data.is_comparable.then(|| quote!(, PartialEq));
        let is_named = self.inventory.is_named(id)
            || self.program.datatypes.exceptions.is_some_and(|all| all.data == id);
        let declaration = quote!(#comment #[derive(Clone #equality)] #declaration);
        [declaration].into_iter().chain(is_named.then(|| self.constructor_names(id))).collect()
    }

    /// The variant that a pattern has for a constructor of a datatype, a list or an option.
    pub(super) fn constructor_path(&self, ty: &Type, index: usize) -> TokenStream {
        match ty {
            Type::Data(data) => self.names.data[*data].path(index),
            _ if index == EMPTY => quote!(None),
            _ => quote!(Some),
        }
    }

    pub(super) fn applied(
        &self,
        ty: &Type,
        constructor: usize,
        fields: Vec<TokenStream>,
    ) -> TokenStream {
        let path = self.constructor_path(ty, constructor);
        match ty {
            Type::List(_) if fields.is_empty() => self.default_value(ty),
            Type::List(_) if self.is_frames(ty) => quote!(Frames::Push(#(#fields),*)),
            Type::List(_) => quote!(List::cons(#(#fields),*)),
            _ if fields.is_empty() => path,
            _ if self.layouts.is_boxed(ty, constructor) => {
                let contents = together(fields);
                quote!(#path(Shared::new(#contents)))
            }
            _ => quote!(#path(#(#fields),*)),
        }
    }

    pub(super) fn tuple(
        &self,
        ty: &Type,
        fields: impl Iterator<Item = TokenStream>,
    ) -> TokenStream {
        let Type::Record(record) = ty else { return quote!((#(#fields),*)) };
        let (name, labels) = &self.names.records[record];
        let fields = labels.iter().zip(fields).map(|(label, value)| field(label, value));
        quote!(#name { #(#fields),* })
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

    /// What raises an exception, what catches one, and what reports one that nothing handles.
    fn exceptions(
        &self,
        Exceptions { data, overflow, with_message }: Exceptions,
    ) -> [TokenStream; 2] {
        let (names, name) = (&self.names.data[data], &self.names.data[data].name);
        // `Overflow` is one kind of error, whether arithmetic or `raise` starts it.
        let overflow = Vec::from_iter(overflow.map(|index| names.path(index)));
        let with_message = Vec::from_iter(with_message.map(|index| names.path(index)));
        let value = self
            .sketched_exceptions()
            .map(|_| quote!(.with_value(|| Some(rt::Sketch::sketch(exception)))));
        let mut error = quote!(rt::Error::raised(exception.name(), None) #value);
        let special = overflow.len() + with_message.len();
        if special > 0 {
            let others = (special < names.variants.len() || self.layouts[data].needs_blank)
                .then(|| quote!(_ => #error,));
            error = quote! {
                match exception {
                    #(#overflow => rt::Error::at(rt::ErrorKind::Overflow, ""),)*
                    #(#with_message(text) => rt::Error::raised(exception.name(), Some(text.text().into_owned())),)*
                    #others
                }
            };
        }
        let caught = quote! {
            fn caught(&self, failure: &rt::Error) -> Option<#name> {
                match failure.kind() {
                    rt::ErrorKind::Exception => self.signal.exception.clone(),
                    #(rt::ErrorKind::Overflow => Some(#overflow),)*
                    _ => None,
                }
            }
        };
        let methods = self.spaced([
            quote!(#[inline] #caught),
            quote!(fn describe(exception: &#name) -> rt::Error { #error }),
        ]);
        [
            quote! {
                #[inline]
                fn raise<T>(program: &mut Program, exception: #name, place: rt::Place) -> Outcome<T> {
                    program.signal.send(Some(exception), place)
                }
            },
            quote!(impl Program<'_> { #methods }),
        ]
    }

    /// What follows an `Outcome` that leaves the program, to make an error of a signal.
    pub(super) fn unhandled(&self, state: TokenStream) -> Option<TokenStream> {
        let reports =
            |_| quote!(.map_err(|failure| #state.signal.unhandled(failure, Program::describe)));
        self.program.datatypes.exceptions.map(reports)
    }
}
