//! The Rust that opens a cell and refills it.

use super::Emitter;
use super::body::{Body, Expr, Reached};
use super::names::method;
use super::types::is_copy;
use super::value::Value;
use crate::ir::{DataId, LocalId, Type};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

impl Body<'_> {
    pub fn open(
        &mut self,
        subject: &Expr,
        constructor: usize,
        fields: &[Option<LocalId>],
    ) -> Reached<()> {
        let cell = self.value(subject)?.receiver();
        let open = self.emitter.cell_method("open", &subject.ty, constructor);
        let names = fields
            .iter()
            .map(|field| field.map_or(quote!(_), |local| self.variables.binding(local)));
        let statement = quote!(let (#(#names,)*) = #cell.#open(););
        if fields.iter().any(Option::is_some) {
            self.push(statement);
        }
        Ok(())
    }
}

impl Emitter<'_> {
    fn cell_method(&self, verb: &str, ty: &Type, constructor: usize) -> Ident {
        method(verb, ty.data().map(|data| &self.names.data[data].variants[&constructor]))
    }

    pub(super) fn refill(&self, ty: &Type, constructor: usize, values: &[Value]) -> TokenStream {
        let refill = self.cell_method("refill", ty, constructor);
        let cell = values[0].owned();
        let fields = values[1..].iter().map(Value::owned);
        quote!(#cell.#refill(#(#fields),*))
    }

    /// What `List::open` and `List::refill` are to a list, if this constructor needs them.
    pub(super) fn reusing(&self, data: DataId, constructor: usize) -> Option<TokenStream> {
        self.layouts[data].reused.get(&constructor)?;
        let names = &self.names.data[data];
        let ty = Type::Data(data);
        let name = &names.name;
        let variant = &names.variants[&constructor];
        let boxed = &names.boxes[&constructor];
        let [open, refill] =
            ["open", "refill"].map(|verb| self.cell_method(verb, &ty, constructor));
        let fields = &self.program.datatypes.data[data].constructors[&constructor].fields;

        let (indices, types): (Vec<syn::Index>, Vec<_>) =
            fields.iter().enumerate().map(|(index, field)| (index.into(), self.ty(field))).unzip();
        let parameters: Vec<Ident> =
            indices.iter().map(|index| format_ident!("field_{}", index)).collect();
        let copy = |(field, index): (&Type, &syn::Index)| {
            if is_copy(field) { quote!(cell.#index) } else { quote!(cell.#index.clone()) }
        };
        let taken = fields.iter().zip(&indices).map(|(field, index)| {
            match *field == ty || matches!(field, Type::List(_)) {
                true => {
                    let blank = self.default_value(field);
                    quote!(::std::mem::replace(&mut cell.#index, #blank))
                }
                false => copy((field, index)),
            }
        });
        let copied = fields.iter().zip(&indices).map(copy);
        let methods = self.spaced([
            quote! {
                #[inline]
                fn #open(&mut self) -> (#(#types,)*) {
                    let #name::#variant(cell) = self else { unreachable!() };
                    match Rc::get_mut(cell) { Some(cell) => (#(#taken,)*), None => (#(#copied,)*) }
                }
            },
            quote! {
                #[inline]
                fn #refill(mut self, #(#parameters: #types),*) -> Self {
                    let #name::#variant(cell) = &mut self else { unreachable!() };
                    match Rc::get_mut(cell) {
                        Some(cell) => { #(cell.#indices = #parameters;)* }
                        None => *cell = Rc::new(#boxed(#(#parameters),*)),
                    }
                    self
                }
            },
        ]);
        Some(quote!(impl #name { #methods }))
    }
}
