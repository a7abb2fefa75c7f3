//! Writing out the value of an exception that nothing handles.

use super::Emitter;
use crate::ir::{Constructor, DataId, Number, Type};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::collections::HashSet;

/// The runtime can show no longer tuple.
const LONGEST_TUPLE: usize = 12;

impl Emitter<'_> {
    /// The type of exceptions, if one of them has a value that the error's message lacks.
    pub(super) fn sketched_exceptions(&self) -> Option<DataId> {
        let exceptions = self.program.datatypes.exceptions?;
        let mut constructors = self.program.datatypes.data[exceptions.data].constructors.iter();
        let has_value = |(index, constructor): (&usize, _)| {
            exceptions.with_message != Some(*index) && !argument(constructor).is_empty()
        };
        constructors.any(has_value).then_some(exceptions.data)
    }

    /// An `impl` for the exceptions, and for each datatype and record that they can hold.
    pub(super) fn sketches(&self) -> Vec<TokenStream> {
        let mut pending = Vec::from_iter(self.sketched_exceptions().map(Type::Data));
        let (mut seen, mut items) = (HashSet::new(), Vec::new());
        while let Some(ty) = pending.pop() {
            if !seen.insert(ty.clone()) {
                continue;
            }
            pending.extend(ty.parts().iter().cloned());
            let body = match &ty {
                Type::Data(id) if self.program.datatypes.data[*id].holds_closures => {
                    quote!("fn".into())
                }
                Type::Data(id) => {
                    pending.extend(
                        self.program.datatypes.data[*id]
                            .constructors
                            .values()
                            .flat_map(argument)
                            .cloned(),
                    );
                    self.sketch_of_data(*id)
                }
                Type::Record(record) => {
                    let labels = &record.labels;
                    let fields = self.names.records[record]
                        .1
                        .iter()
                        .zip(&record.fields)
                        .map(|(name, ty)| shown(quote!(&self.#name), ty));
                    quote!(rt::sketch_record(&[#((#labels, #fields)),*], depth))
                }
                _ => continue,
            };
            let name = self.ty(&ty);
            let is_flat = ty.data().is_some_and(|id| {
                let data = &self.program.datatypes.data[id];
                data.holds_closures
                    || data.constructors.values().all(|each| argument(each).is_empty())
            });
            let depth = if is_flat { quote!(_) } else { quote!(depth) };
            items.push(quote!(impl rt::Sketch for #name { fn sketch_to(&self, #depth: usize) -> String { #body } }));
        }
        items
    }

    fn sketch_of_data(&self, id: DataId) -> TokenStream {
        let names = &self.names.data[id];
        let arms =
            self.program.datatypes.data[id].constructors.iter().map(|(index, constructor)| {
                let (variant, name, types) =
                    (&names.variants[index], &constructor.name, argument(constructor));
                if types.is_empty() {
                    let identity = constructor.has_identity.then(|| quote!((..)));
                    return quote!(Self::#variant #identity => #name.into(),);
                }
                let (pattern, fields): (_, Vec<_>) = match self.layouts[id].boxed.contains(index) {
                    true if constructor.fields.len() == 1 => (quote!(it), vec![quote!(&**it)]),
                    true => (
                        quote!(it),
                        (0..constructor.fields.len())
                            .map(syn::Index::from)
                            .map(|at| quote!(&it.#at))
                            .collect(),
                    ),
                    false => {
                        let fields: Vec<_> = (0..constructor.fields.len())
                            .map(|at| format_ident!("field_{at}"))
                            .collect();
                        (quote!(#(#fields),*), fields.iter().map(|field| quote!(#field)).collect())
                    }
                };
                let fields = &fields[usize::from(constructor.has_identity)..];
                let fields = fields.iter().zip(types).map(|(field, ty)| shown(field.clone(), ty));
                let whole = match types.len() {
                    1 => quote!(#(#fields)*),
                    ..=LONGEST_TUPLE => quote!(&(#(#fields),*)),
                    _ => quote!(&"..."),
                };
                quote!(Self::#variant(#pattern) => rt::sketch_applied(#name, #whole, depth),)
            });
        let blank = self.layouts[id].needs_blank.then(|| quote!(Self::Blank => unreachable!(),));
        quote!(match self { #(#arms)* #blank })
    }
}

fn argument(constructor: &Constructor) -> &[Type] {
    &constructor.fields[usize::from(constructor.has_identity)..]
}

/// `reference`, if the runtime can show a `ty`.
fn shown(reference: TokenStream, ty: &Type) -> TokenStream {
    fn can_show(ty: &Type) -> bool {
        match ty {
            Type::Record(_) => true,
            // To Rust it is a character.
            Type::Number(Number::Word8) => false,
            _ => ty.fields().len() <= LONGEST_TUPLE && ty.parts().iter().all(can_show),
        }
    }
    match ty {
        Type::Number(Number::Word8) => quote!(&u64::from(*#reference)),
        _ if can_show(ty) => reference,
        _ => quote!(&"..."),
    }
}
