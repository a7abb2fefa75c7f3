//! The items that stand beside advice, in either door.

use super::aspects::{Aspects, Form, bound_name, is_site, plain_name, proceed_of};
use super::names::{Names, flag, gate};
use super::source::leaves;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::{FnArg, ItemFn, parse_quote};

/// The module with the flags of one aspect file, if it tests any.
pub fn flags(aspects: &Aspects, names: &Names, file: usize) -> Option<TokenStream> {
    let span = Span::call_site();
    let (module, runtime) = (names.flags(file, span), names.runtime(span));
    let own = aspects.flows.iter_enumerated().filter(|(_, flow)| flow.span.file() == file);
    let flags: Vec<_> = own.map(|(flow, _)| flag(aspects, flow, span)).collect();
    (!flags.is_empty()).then(|| quote! {
        #[allow(dead_code, non_snake_case)]
        mod #module {
            #runtime::prelude::thread_local! {
                #(pub(crate) static #flags: #runtime::Flag = const { #runtime::Flag::new(false) };)*
            }
        }
    })
}

/// The attribute that lets advice vanish into the functions it advises, unless it has a say of its own.
/// `around` advice is compiled anew for each `proceed` anyway. Left as a call, it would have a
/// recursive function recurse through its closure.
pub fn inlining(advice: &ItemFn, is_around: bool) -> Option<TokenStream> {
    let has_say = advice
        .attrs
        .iter()
        .any(|attribute| attribute.path().is_ident("inline") || attribute.path().is_ident("cold"));
    (!has_say).then(|| if is_around { quote!(#[inline(always)]) } else { quote!(#[inline]) })
}

/// The gate of `around` advice that has a `cflow`. A closure takes its parameters' types from the
/// function that it is passed to, so the test must be in a function with the advice's own signature.
pub fn gate_of(advice: &ItemFn, pointcut: TokenStream) -> Option<TokenStream> {
    let is_tested = leaves(pointcut)
        .iter()
        .any(|token| matches!(token, TokenTree::Ident(word) if word == "cflow"));
    if !is_tested {
        return None;
    }
    let mut signature = advice.sig.clone();
    let (mut all, mut handed_on, mut proceed) = (Vec::new(), Vec::new(), None);
    for (index, input) in signature.inputs.iter_mut().enumerate() {
        let FnArg::Typed(typed) = input else { return None };
        let name = format_ident!("argument{index}");
        if bound_name(&typed.pat).is_some_and(|own| plain_name(own) == "proceed") {
            let is_future = proceed_of(&typed.ty, &advice.sig)?.0.form == Form::Future;
            proceed = Some((name.clone(), is_future));
        } else if !is_site(&typed.ty) {
            handed_on.push(name.clone());
        }
        *typed.pat = parse_quote!(mut #name);
        all.push(name);
    }
    let (proceed, is_future) = proceed?;
    let call = (!is_future).then(|| quote!((#(#handed_on),*)));
    let wait = signature.asyncness.map(|_| quote!(.await));
    let name = signature.ident.clone();
    signature.ident = gate(&name);
    signature.inputs.insert(0, parse_quote!(applies: bool));
    Some(quote! {
        #[inline(always)]
        #[allow(dead_code, unused_mut, non_snake_case, clippy::all)]
        pub(crate) #signature { if applies { #name(#(#all),*) #wait } else { #proceed #call #wait } }
    })
}
