//! The Rust for layers that are known only at run time.

use super::Emitter;
use super::names::sequence;
use super::print::Printer;
use crate::ir::{Change, LayerId, LayerTables, Type};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub(super) fn follows_layers(&self) -> bool {
        !self.program.layers.known.is_empty()
    }

    pub(super) fn has_layer_tables(&self) -> bool {
        self.follows_layers() && !self.program.layers.are_sets
    }

    /// The sequence `active` with a change. `state` is the `Program`.
    pub(super) fn changed(
        &self,
        active: TokenStream,
        change: Change,
        layer: LayerId,
        state: TokenStream,
    ) -> TokenStream {
        let (layer, are_sets) = (&self.names.layers[layer], self.program.layers.are_sets);
        let method = match change {
            Change::Ensure if !are_sets => quote!(ensure),
            Change::Ensure | Change::With => quote!(with),
            Change::Without => quote!(without),
        };
        if are_sets {
            quote!(#active.#method(Layer::#layer))
        } else {
            quote!(#state.layers.#method(#active, Layer::#layer))
        }
    }

    pub(super) fn layers(&self) -> TokenStream {
        if !self.follows_layers() {
            return quote!();
        }
        let LayerTables { known, refinements, are_sets, .. } = &self.program.layers;
        let (names, ty, gap) = (&self.names.layers, self.ty(&Type::Layers), Printer::gap());
        let constants = known.iter().enumerate().map(|(index, layers)| {
            let bits = || layers.iter().fold(0u64, |bits, layer| bits | 1 << layer.index());
            let number = if *are_sets { format!("{:#b}", bits()) } else { index.to_string() };
            let number: Literal = number.parse().expect("it is a number");
            let layers = Vec::from_iter(
                layers.iter().map(|&layer| self.program.layers.names[layer].as_str()),
            );
            let (name, comment) =
                (sequence(index), self.printer.comment(format!("[{}]", layers.join(", "))));
            quote!(#comment pub(super) const #name: #ty = #ty(#number);)
        });
        let list = |layers: &Vec<LayerId>| {
            let layers = layers.iter().map(|&layer| &names[layer]);
            quote!(&[#(Layer::#layers),*])
        };
        let (count, variants) = (Literal::usize_unsuffixed(names.len()), &names.raw);
        let (known, refinements) = (known.iter().map(list), refinements.iter().map(list));
        let table = (!are_sets).then(|| {
            quote! {
                #gap
                pub(super) fn table() -> rt::Layers<Layer> {
                    let refinements: &[&[Layer]] = &[#(#refinements),*];
                    rt::Layers::new(#count, refinements, &[#(#known),*])
                }
            }
        });
        quote! {
            #[derive(Clone, Copy, PartialEq, Eq, Hash)]
            enum Layer { #(#variants),* }
            #gap
            impl From<Layer> for usize {
                fn from(layer: Layer) -> usize { layer as usize }
            }
            #gap
            mod sequences { use super::*; #gap #(#constants)* #table }
        }
    }
}
