//! The forms that the `proceed` of `around` advice can take.

use super::aspects::{bound_name, is_site, plain};
use super::source::leaves;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::{
    FnArg, Ident, PatType, PathArguments, ReturnType, Signature, TraitBound, Type, TypeParamBound,
    WherePredicate, parse_quote,
};

#[derive(Clone, Copy, PartialEq)]
pub struct Proceed {
    pub form: Form,
    pub is_repeatable: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Closure,
    AsyncClosure,
    /// An `AsyncFnOnce` or `AsyncFnMut` that is compiled as a closure which gives a future.
    FutureClosure,
    Future,
    /// A future that must be `'static`.
    OwnedFuture,
}

pub fn proceed_parameter(signature: &Signature) -> Option<&PatType> {
    signature.inputs.iter().find_map(|input| match input {
        FnArg::Typed(typed) => {
            (plain(&bound_name(&typed.pat)?.unraw().to_string()) == "proceed").then_some(typed)
        }
        FnArg::Receiver(_) => None,
    })
}

/// Whether advice names an argument whose type has a lifetime. The future that `proceed` gives may
/// then borrow from that, which only an `async` closure can say.
fn hands_on_a_borrow(advice: &Signature) -> bool {
    let has_lifetime = |ty: &Type| {
        !is_site(ty)
            && leaves(ty.to_token_stream())
                .iter()
                .any(|token| ["&", "'"].contains(&&*token.to_string()))
    };
    let proceed = proceed_parameter(advice);
    advice.inputs.iter().any(|input| match input {
        FnArg::Typed(typed) => {
            proceed.is_none_or(|own| !std::ptr::eq(own, typed)) && has_lifetime(&typed.ty)
        }
        FnArg::Receiver(_) => false,
    })
}

/// What kind of `proceed` a parameter of this type is, and how many arguments it takes.
pub fn proceed_of(ty: &Type, signature: &Signature) -> Option<(Proceed, usize)> {
    let is_async = signature.asyncness.is_some();
    let bounds = bounds_of(ty, signature);
    let is_static = bounds
        .iter()
        .any(|bound| matches!(bound, TypeParamBound::Lifetime(own) if own.ident == "static"));
    let async_form =
        if hands_on_a_borrow(signature) { Form::AsyncClosure } else { Form::FutureClosure };
    bounds.into_iter().find_map(|bound| {
        let TypeParamBound::Trait(bound) = bound else { return None };
        let last = bound.path.segments.last()?;
        let (form, is_repeatable) = match last.ident.to_string().as_str() {
            "FnOnce" => (Form::Closure, false),
            "FnMut" => (Form::Closure, true),
            "AsyncFnOnce" if is_async => (async_form, false),
            "AsyncFnMut" if is_async => (async_form, true),
            "Future" if is_async && is_static => (Form::OwnedFuture, false),
            "Future" if is_async => (Form::Future, false),
            _ => return None,
        };
        let arity = if let PathArguments::Parenthesized(list) = &last.arguments {
            list.inputs.len()
        } else {
            0
        };
        Some((Proceed { form, is_repeatable }, arity))
    })
}

/// The bounds of an `impl Trait`, or of a generic parameter.
pub fn bounds_of<'a>(ty: &'a Type, signature: &'a Signature) -> Vec<&'a TypeParamBound> {
    let name = match ty {
        Type::ImplTrait(ty) => return ty.bounds.iter().collect(),
        Type::Path(ty) => ty.path.get_ident(),
        _ => None,
    };
    let declared =
        signature.generics.type_params().filter(|parameter| Some(&parameter.ident) == name);
    let predicates = signature.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let later = predicates.filter_map(|predicate| match predicate {
        WherePredicate::Type(predicate) if let Type::Path(own) = &predicate.bounded_ty => {
            (name.is_some() && own.path.get_ident() == name).then_some(&predicate.bounds)
        }
        _ => None,
    });
    declared.map(|parameter| &parameter.bounds).chain(later).flatten().collect()
}

/// The signature that advice is compiled with, if that is not the one it has.
///
/// `rustc` cannot prove that a future is `Send` if it calls an `async` closure which holds a reference.
/// It can for a plain closure that gives a future, which advice calls in the same way.
pub fn compiled_signature(written: &Signature) -> Option<Signature> {
    struct Rewriter<'a> {
        bounds: Vec<String>,
        output: &'a mut Type,
    }
    impl VisitMut for Rewriter<'_> {
        fn visit_trait_bound_mut(&mut self, bound: &mut TraitBound) {
            if self.bounds.contains(&bound.to_token_stream().to_string())
                && let Some(last) = bound.path.segments.last()
                && let Some(plain) = last.ident.to_string().strip_prefix("Async")
                && let PathArguments::Parenthesized(list) = &last.arguments
            {
                if let ReturnType::Type(_, output) = &list.output {
                    *self.output = Type::clone(output);
                }
                let (plain, inputs) = (Ident::new(plain, last.ident.span()), &list.inputs);
                *bound = parse_quote!(#plain(#inputs) -> WeaveFuture);
            }
            visit_mut::visit_trait_bound_mut(self, bound);
        }
    }
    let ty = &proceed_parameter(written)?.ty;
    proceed_of(ty, written).filter(|(proceed, _)| proceed.form == Form::FutureClosure)?;
    let (mut signature, mut output) = (written.clone(), parse_quote!(()));
    let bounds =
        bounds_of(ty, written).iter().map(|bound| bound.to_token_stream().to_string()).collect();
    Rewriter { bounds, output: &mut output }.visit_signature_mut(&mut signature);
    signature
        .generics
        .params
        .push(parse_quote!(WeaveFuture: ::core::future::Future<Output = #output>));
    Some(signature)
}
