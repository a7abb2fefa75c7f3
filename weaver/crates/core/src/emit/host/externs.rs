//! The program's calls of its host.
//!
//! The host implements `Host`, in Rust's types and with an error of its own. The program sees only
//! `Calls`, in its own types, through the last field of its state. So no function of it is generic.

use super::crossing::Operand;
use super::parameter_names;
use crate::emit::Emitter;
use crate::emit::print::doc;
use crate::ir::Extern;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use weave_base::diagnostic::wording::code;

/// One extern, as it stands in each of the traits and their implementations.
struct Methods {
    declared: TokenStream,
    forwarded: TokenStream,
    called: TokenStream,
    linked: TokenStream,
}

impl Emitter<'_> {
    pub(in crate::emit) fn hosted_run(&self) -> TokenStream {
        let stack_mib = Literal::usize_unsuffixed(self.analysis.stack_mib);
        quote! {
            /// Runs the whole program, on a stack of its own, where it calls `host`.
            ///
            /// # Errors
            /// The failure of the program, of `host`, or of `input` or `output`. What it wrote is kept.
            #[allow(dead_code)]
            pub fn run<H>(
                host: H,
                input: impl ::std::io::Read + ::std::marker::Send,
                output: impl ::std::io::Write + ::std::marker::Send,
            ) -> ::std::result::Result<(), ::weave_runtime::Failure<H::Error>>
            where
                H: self::Host + ::std::marker::Send,
                H::Error: ::std::marker::Send,
            {
                let run = |bytes| self::Program::with_stack_budget(bytes, host, input, output)
                    .map(::std::mem::drop);
                ::weave_runtime::hosted_on_deep_stack(#stack_mib, run)
            }
        }
    }

    pub(super) fn externs(&self) -> Vec<TokenStream> {
        if !self.has_externs() {
            return Vec::new();
        }
        let all = self.program.boundary.externs.iter().zip(&self.names.host.externs);
        let all: Vec<Methods> =
            all.map(|(function, name)| self.extern_methods(function, name)).collect();
        let each = |part: fn(&Methods) -> &TokenStream| all.iter().map(part).cloned();
        let error = quote! {
            /// What a function fails with. The program cannot handle that, and its caller gets it back.
            type Error;
        };
        let declared = self.spaced([error].into_iter().chain(each(|methods| &methods.declared)));
        let forwarded = self.spaced(
            [quote!(
                type Error = H::Error;
            )]
            .into_iter()
            .chain(each(|methods| &methods.forwarded)),
        );
        let called = each(|methods| &methods.called);
        let linked = self.spaced(each(|methods| &methods.linked));
        let owner = self.has_handles().then(|| quote!(owner: rt::Owner,));
        vec![
            quote! {
                /// The functions that the program declares `extern`.
                pub trait Host { #declared }
            },
            quote!(impl<H: Host + ?Sized> Host for &mut H { #forwarded }),
            quote!(trait Calls { #(#called;)* }),
            quote!(struct Link<H: Host> { host: H, relay: rt::Relay<H::Error>, #owner }),
            quote!(impl<H: Host> Calls for Link<H> { #linked }),
        ]
    }

    fn extern_methods(
        &self,
        Extern { name: source, span, prototype }: &Extern,
        name: &Ident,
    ) -> Methods {
        let mut scope = self.names.locals();
        let owner = quote!(self.owner);
        let [io, result] = ["io", "result"].map(|preferred| scope.fresh(preferred));
        let [mut theirs, mut ours, mut steps, mut arguments]: [Vec<TokenStream>; 4] =
            Default::default();
        let mut names = Vec::new();
        for (name, ty) in parameter_names(&prototype.parameters, &mut scope) {
            let Some(name) = name else {
                ours.push(quote!(_: ()));
                continue;
            };
            let lent = self.lent_type(ty);
            let own = self.ty(ty);
            theirs.push(quote!(#name: #lent));
            ours.push(quote!(#name: #own));
            let converted = self.outward(&Operand::value(&name), ty, &owner);
            steps.extend(converted.map(|value| quote!(let #name = #value;)));
            arguments.push(self.lend(quote!(#name), ty));
            names.push(name);
        }
        let given = self.owned_type(&prototype.result);
        let wanted = self.ty(&prototype.result);
        let heading = quote!(fn #name(&mut self #(, #theirs)*) -> Result<#given, Self::Error>);
        let called = quote!(fn #name(&mut self, #io: &rt::Io #(, #ours)*) -> Outcome<#wanted>);
        let relayed = quote!(self.relay.pass(#result));
        let end = self
            .inward(&Operand::value(&result), &prototype.result, &owner)
            .map_or(relayed.clone(), |value| quote!(let #result = #relayed?; Ok(#value)));
        let about =
            doc(format!("{}, which is declared at {}.", code(source), code(&self.place(*span))));
        Methods {
            declared: quote!(#about #heading;),
            forwarded: quote!(#heading { <H as Host>::#name(self #(, #names)*) }),
            // The flush keeps the program's output in order with the host's.
            linked: quote! {
                #called {
                    #io.flush()?;
                    #(#steps)*
                    let #result = <H as Host>::#name(&mut self.host #(, #arguments)*);
                    #end
                }
            },
            called,
        }
    }
}
