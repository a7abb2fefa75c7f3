//! The items that stand beside advice, in either door.

use super::aspects::{Aspects, computation_of, is_site};
use super::names::{Names, computation, flag, gate};
use super::pointcut::BUILT_IN;
use super::proceed::{Form, compiled_signature, proceed_of, proceed_parameter};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Expr, FnArg, ItemFn, Signature, Stmt, parse_quote};

/// The module with the flags of one aspect, if it tests any.
pub fn flags(aspects: &Aspects, names: &Names, aspect: usize) -> Option<TokenStream> {
    let span = Span::call_site();
    let (module, runtime) = (names.flags(aspect, span), names.runtime(span));
    let own = aspects.flows.iter_enumerated().filter(|(_, flow)| flow.aspect == aspect);
    let flags: Vec<_> = own.map(|(flow, _)| flag(aspects, flow, span)).collect();
    let visibility = visibility(names.is_for_cargo());
    (!flags.is_empty()).then(|| quote! {
        #visibility mod #module {
            #runtime::prelude::thread_local! {
                #(#visibility static #flags: #runtime::Flag = const { #runtime::Flag::new(false) };)*
            }
        }
    })
}

/// Of what a woven function uses, in another crate or in its own.
pub fn visibility(is_for_others: bool) -> TokenStream {
    if is_for_others { quote!(pub) } else { quote!(pub(crate)) }
}

/// Whether a pointcut may leave something to be tested, by a `cflow` or by a name that hides one.
pub fn may_be_tested(pointcut: TokenStream) -> bool {
    let tokens = Vec::from_iter(pointcut);
    tokens.iter().enumerate().any(|(index, token)| match (token, tokens.get(index + 1)) {
        (TokenTree::Ident(word), Some(TokenTree::Group(_))) => word == "cflow",
        (TokenTree::Ident(word), _) => !BUILT_IN.iter().any(|own| word == own),
        (TokenTree::Group(group), _) => may_be_tested(group.stream()),
        _ => false,
    })
}

/// The signature that advice is compiled with, and the functions that stand beside it.
pub fn compile(
    advice: &ItemFn,
    may_be_tested: bool,
    visibility: &TokenStream,
) -> (Signature, TokenStream) {
    let mut signature = compiled_signature(&advice.sig).unwrap_or_else(|| advice.sig.clone());
    let gate = gate_of(&signature, visibility).filter(|_| may_be_tested);
    let mut beside = gate.unwrap_or_default();
    for (position, input) in signature.inputs.iter_mut().enumerate() {
        let FnArg::Typed(typed) = input else { continue };
        let Some(function) = computation_of(typed).and_then(|own| own.parse_args::<Expr>().ok())
        else {
            continue;
        };
        typed.attrs.clear();
        let (name, ty) = (computation(&advice.sig.ident, position), &typed.ty);
        let (site, all) =
            (quote!(&'static weave_runtime::Site), quote!(&[weave_runtime::Shown<'_>]));
        beside.extend(quote! {
            #[inline]
            #visibility fn #name(__site: #site, __arguments: #all) -> #ty {
                let __function: fn(#site, #all) -> #ty = #function;
                __function(__site, __arguments)
            }
        });
    }
    (signature, beside)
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

/// The gate of `around` advice that may have a test. A closure takes its parameters' types from the
/// function that it is passed to, so the test must be in a function with the advice's own signature.
fn gate_of(advice: &Signature, visibility: &TokenStream) -> Option<TokenStream> {
    let written = proceed_parameter(advice)?;
    let is_future =
        matches!(proceed_of(&written.ty, advice)?.0.form, Form::Future | Form::OwnedFuture);
    let mut signature = advice.clone();
    let (mut all, mut handed_on, mut proceed) = (Vec::new(), Vec::new(), None);
    for (index, input) in signature.inputs.iter_mut().enumerate() {
        let FnArg::Typed(typed) = input else { return None };
        let name = format_ident!("argument{index}");
        let mut argument = quote!(#name);
        if computation_of(typed).is_some() {
            // It is computed only if the advice applies.
            let ty = &typed.ty;
            *typed.ty = parse_quote!(Option<#ty>);
            typed.attrs.clear();
            argument.extend(quote!(.unwrap()));
        } else if typed.pat.to_token_stream().to_string()
            == written.pat.to_token_stream().to_string()
        {
            proceed = Some(name.clone());
        } else if !is_site(&typed.ty) {
            handed_on.push(name.clone());
        }
        *typed.pat = parse_quote!(#name);
        all.push(argument);
    }
    let proceed = proceed?;
    let call = (!is_future).then(|| quote!((#(#handed_on),*)));
    let wait = signature.asyncness.map(|_| quote!(.await));
    let name = signature.ident.clone();
    signature.ident = gate(&name);
    signature.inputs.insert(0, parse_quote!(applies: bool));
    Some(quote! {
        #[inline]
        #visibility #signature { if applies { #name(#(#all),*) #wait } else { let mut proceed = #proceed; let _ = &mut proceed; proceed #call #wait } }
    })
}
