//! The items of the generated module: the program's state, its entry point and its functions.

use super::body::Body;
use super::{Emitter, types};
use crate::ir::{FunctionId, Type};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub(super) fn items(&self) -> Vec<TokenStream> {
        // In source order, so that adding advice moves nothing.
        let mut functions: Vec<FunctionId> = self.program.functions.indices().collect();
        functions
            .sort_by_key(|&id| (id != self.program.main, self.program.functions[id].header.span));
        let mut items = vec![self.state(), self.start()];
        items.extend(functions.into_iter().map(|id| self.function(id)));
        items
    }

    fn state(&self) -> TokenStream {
        let names = &self.names.globals.raw;
        let types = self.program.globals.iter().map(|global| self.ty(&global.ty));
        quote! {
            struct Program<'io> {
                io: rt::Io<'io>,
                stack: rt::Stack,
                #(#names: #types,)*
            }
        }
    }

    fn start(&self) -> TokenStream {
        let names = &self.names.globals.raw;
        let values = self.program.globals.iter().map(|global| types::default_value(&global.ty));
        let stack_mib = Literal::usize_unsuffixed(self.analysis.stack_mib);
        let (main, effects) =
            (&self.names.functions[self.program.main], self.analysis.effects[self.program.main]);
        let program = effects.uses_program.then(|| quote!(&mut program));
        let outcome =
            if effects.can_fail { quote!(#main(#program)) } else { quote!(Ok(#main(#program))) };
        quote! {
            pub(super) fn start(io: rt::Io) -> Outcome<()> {
                rt::on_deep_stack(#stack_mib, |stack| {
                    let mut program = Program { io, stack, #(#names: #values),* };
                    let outcome = #outcome;
                    program.io.finish(outcome)
                })
            }
        }
    }

    fn function(&self, id: FunctionId) -> TokenStream {
        let (function, effects) = (&self.program.functions[id], self.analysis.effects[id]);
        let header = &function.header;
        let comment = header
            .about
            .as_ref()
            .map(|about| self.comments.line(format!("{about} at {}.", self.place(header.span))));

        let mut body = Body::new(self, id);
        let program = effects.uses_program.then(|| quote!(program: &mut Program));
        let parameters: Vec<_> = program.into_iter().chain(body.parameters()).collect();
        let result = self.ty(&function.body.ty);
        let result = match (effects.can_fail, &function.body.ty) {
            (true, _) => quote!(-> Outcome<#result>),
            (false, Type::Unit) => quote!(),
            (false, _) => quote!(-> #result),
        };
        let (name, body) = (&self.names.functions[id], body.finish());
        quote!(#comment fn #name(#(#parameters),*) #result { #body })
    }
}
