//! The items that stand beside advice, in either door.

use super::aspects::{Aspects, is_site};
use super::names::{Names, flag, gate};
use super::proceed::{Form, proceed_of, proceed_parameter};
use super::source::leaves;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Expr, FnArg, ItemFn, Stmt, parse_quote};

/// The module with the flags of one aspect file, if it tests any.
pub fn flags(aspects: &Aspects, names: &Names, file: usize) -> Option<TokenStream> {
    let span = Span::call_site();
    let (module, runtime) = (names.flags(file, span), names.runtime(span));
    let own = aspects.flows.iter_enumerated().filter(|(_, flow)| flow.span.file() == file);
    let flags: Vec<_> = own.map(|(flow, _)| flag(aspects, flow, span)).collect();
    (!flags.is_empty()).then(|| quote! {
        mod #module {
            #runtime::prelude::thread_local! {
                #(pub(crate) static #flags: #runtime::Flag = const { #runtime::Flag::new(false) };)*
            }
        }
    })
}

/// The attribute that lets advice vanish into the functions it advises, unless it has a say of its own.
/// Only advice that does nothing but proceed is forced to: any other would be copied as often as
/// the function is, and that can be exponential.
pub fn inlining(advice: &ItemFn) -> Option<TokenStream> {
    let only_proceeds = matches!(
        &advice.block.stmts[..],
        [Stmt::Expr(Expr::Call(call), _)]
            if matches!(&*call.func, Expr::Path(callee) if callee.path.is_ident("proceed"))
                && call.args.iter().all(|argument| matches!(argument, Expr::Path(_)))
    );
    let has_say = advice
        .attrs
        .iter()
        .any(|attribute| attribute.path().is_ident("inline") || attribute.path().is_ident("cold"));
    (!has_say).then(|| if only_proceeds { quote!(#[inline(always)]) } else { quote!(#[inline]) })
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
    let written = proceed_parameter(&advice.sig)?;
    let is_future =
        matches!(proceed_of(&written.ty, &advice.sig)?.0.form, Form::Future | Form::OwnedFuture);
    let mut signature = advice.sig.clone();
    let (mut all, mut handed_on, mut proceed) = (Vec::new(), Vec::new(), None);
    for (index, input) in signature.inputs.iter_mut().enumerate() {
        let FnArg::Typed(typed) = input else { return None };
        let name = format_ident!("argument{index}");
        if typed.pat.to_token_stream().to_string() == written.pat.to_token_stream().to_string() {
            proceed = Some(name.clone());
        } else if !is_site(&typed.ty) {
            handed_on.push(name.clone());
        }
        *typed.pat = parse_quote!(#name);
        all.push(name);
    }
    let proceed = proceed?;
    let call = (!is_future).then(|| quote!((#(#handed_on),*)));
    let wait = signature.asyncness.map(|_| quote!(.await));
    let name = signature.ident.clone();
    signature.ident = gate(&name);
    signature.inputs.insert(0, parse_quote!(applies: bool));
    Some(quote! {
        #[inline]
        pub(crate) #signature { if applies { #name(#(#all),*) #wait } else { let mut proceed = #proceed; let _ = &mut proceed; proceed #call #wait } }
    })
}
