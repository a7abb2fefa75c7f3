//! Giving a body that has moved into a closure the type that is expected of it.
//!
//! A closure cannot say `impl Trait`, so that becomes `_`, as does a macro, which may give one. But
//! some bounds also guide inference: in `fn f() -> impl Fn(&str) -> &str { |s| s.trim() }`
//! the type of `s` comes from the signature. Such a body is called through a local function that
//! restates the bound. That cannot see the generics around it, so each type that mentions one becomes
//! a parameter.

use super::body::Body;
use crate::aspects::result_type;
use crate::facts::Facts;
use crate::source::leaves;
use crate::survey::names_of;
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{PathArguments, Signature, TraitBound, Type, TypeImplTrait, TypeParamBound, parse_quote};

/// The traits of a closure that say nothing of its signature.
const MARKERS: [&str; 6] = ["Clone", "Copy", "Send", "Sized", "Sync", "Unpin"];

/// The result type, as far as a closure can write it.
pub fn writable_result(signature: &Signature) -> Type {
    erased(result_type(signature))
}

fn erased(mut ty: Type) -> Type {
    struct Eraser;
    impl VisitMut for Eraser {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            visit_mut::visit_type_mut(self, ty);
            match ty {
                Type::ImplTrait(_) | Type::Macro(_) => *ty = parse_quote!(_),
                Type::Paren(inner) if matches!(*inner.elem, Type::Infer(_)) => {
                    *ty = parse_quote!(_)
                }
                _ => {}
            }
        }
    }
    Eraser.visit_type_mut(&mut ty);
    ty
}

/// Whether a macro writes some of the result type.
pub fn has_macro(signature: &Signature) -> bool {
    struct Finder(bool);
    impl VisitMut for Finder {
        fn visit_type_macro_mut(&mut self, _: &mut syn::TypeMacro) {
            self.0 = true;
        }
    }
    let mut finder = Finder(false);
    finder.visit_type_mut(&mut result_type(signature));
    finder.0
}

pub fn has_closure_bound(signature: &Signature) -> bool {
    restate(signature, &[], false, TokenStream::new()).is_some()
}

/// The local function, and the path to call it by. It takes the body as a closure, so that each
/// `return` has the expected type too. An `async` block would pass nothing on, so there it takes the body's value.
pub fn typing_function(
    signature: &Signature,
    facts: &Facts,
    body: &Body,
    runtime: TokenStream,
) -> Option<(TokenStream, TokenStream)> {
    let std = quote!(#runtime::prelude::std);
    let (ty, Restater { parameters, arguments, .. }) =
        restate(signature, &facts.outer_generics, body.gives_closure, std.clone())?;
    let item = match signature.asyncness {
        Some(_) => quote!(fn __weave_typed<#(#parameters),*>(body: #ty) -> #ty { body }),
        None => {
            quote!(fn __weave_typed<#(#parameters),*>(body: impl #std::ops::FnOnce() -> #ty) -> #ty { body() })
        }
    };
    Some((item, quote!(__weave_typed::<#(#arguments),*>)))
}

#[derive(Default)]
struct Restater {
    /// A path to `std`, which no name in scope can hide.
    std: TokenStream,
    parameters: Vec<TokenStream>,
    arguments: Vec<Type>,
    /// The names of the generic parameters in scope, `Self` too.
    generics: Vec<String>,
    /// Inside `Fn(..)`, the names of the lifetimes that it binds. Those cannot be named outside.
    bound: Option<Vec<String>>,
    /// Whether the body gives a closure, for which any trait may have `Fn` among its supertraits.
    gives_closure: bool,
    /// Whether the bound in hand is written with round brackets, and so binds elided lifetimes.
    is_sugared: bool,
    has_restated_a_bound: bool,
    /// Whether a lifetime of the function is left, which the local one cannot name.
    is_stuck: bool,
}

fn restate(
    signature: &Signature,
    outer: &[String],
    gives_closure: bool,
    std: TokenStream,
) -> Option<(Type, Restater)> {
    let generics = [outer, &names_of(&signature.generics), &["Self".into()]].concat();
    let (mut ty, mut restater) =
        (result_type(signature), Restater { std, generics, gives_closure, ..Restater::default() });
    restater.visit_type_mut(&mut ty);
    (restater.has_restated_a_bound && !restater.is_stuck).then_some((ty, restater))
}

/// Whether it is written as `Fn(A) -> R` is.
fn is_sugared(bound: &TraitBound) -> bool {
    bound
        .path
        .segments
        .last()
        .is_some_and(|last| matches!(last.arguments, PathArguments::Parenthesized(_)))
}

fn words(node: &impl ToTokens) -> Vec<String> {
    leaves(node.to_token_stream()).iter().map(TokenTree::to_string).collect()
}

impl Restater {
    /// The bound that a closure would take its signature from.
    fn guiding_bound(&self, opaque: &TypeImplTrait) -> Option<TraitBound> {
        let traits = || {
            opaque.bounds.iter().filter_map(|bound| match bound {
                TypeParamBound::Trait(bound) => Some(bound),
                _ => None,
            })
        };
        let is_marker = |bound: &TraitBound| {
            bound
                .path
                .segments
                .last()
                .is_some_and(|last| MARKERS.iter().any(|known| last.ident == known))
        };
        let other = || {
            traits().find(|bound| self.gives_closure && self.bound.is_none() && !is_marker(bound))
        };
        traits().find(|bound| is_sugared(bound)).or_else(other).cloned()
    }

    fn parameter(&mut self, bounds: TokenStream, argument: Type) -> Type {
        let name = format_ident!("Weave{}", self.parameters.len());
        self.parameters.push(quote!(#name: #bounds));
        self.arguments.push(erased(argument));
        parse_quote!(#name)
    }

    fn has_bound_lifetime(&self, ty: &Type) -> bool {
        let is_bound = |pair: &[String], bound: &Vec<String>| match pair[0].as_str() {
            "&" => self.is_sugared && pair[1] != "'",
            "'" => bound.contains(&pair[1]),
            _ => false,
        };
        self.bound.iter().any(|bound| words(ty).windows(2).any(|pair| is_bound(pair, bound)))
    }

    /// Whether `ty` means the same in the local function. It is then left alone, since a type such as
    /// `Formatter` may hide a lifetime that is bound.
    fn is_portable(&self, ty: &Type) -> bool {
        let words = words(ty);
        let has_elision =
            words.windows(2).any(|pair| pair[0] == "&" && pair[1] != "'" || pair == ["'", "_"]);
        self.bound.is_some()
            && (self.is_sugared || !has_elision)
            && !words.iter().any(|word| self.generics.contains(word))
    }
}

impl VisitMut for Restater {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        let is_quantified = self.has_bound_lifetime(ty);
        match ty {
            _ if self.is_portable(ty) => {}
            Type::ImplTrait(opaque) if let Some(mut bound) = self.guiding_bound(opaque) => {
                self.is_sugared = is_sugared(&bound);
                let elided = self.is_sugared.then(|| "_".into());
                self.bound = Some(words(&bound.lifetimes).into_iter().chain(elided).collect());
                self.visit_path_mut(&mut bound.path);
                (self.bound, self.has_restated_a_bound) = (None, true);
                *ty = self.parameter(bound.to_token_stream(), parse_quote!(_));
            }
            Type::Reference(reference)
                if is_quantified && !self.has_bound_lifetime(&reference.elem) =>
            {
                let std = &self.std;
                *reference.elem =
                    self.parameter(quote!(?#std::marker::Sized), Type::clone(&reference.elem))
            }

            // What is expected of a tuple is expected of its fields. A call such as `Some(..)` passes nothing on.
            Type::Tuple(_) | Type::Paren(_) | Type::Group(_) => visit_mut::visit_type_mut(self, ty),
            _ if is_quantified => visit_mut::visit_type_mut(self, ty),
            _ => *ty = self.parameter(quote!(), ty.clone()),
        }
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
        let name = lifetime.ident.to_string();
        self.is_stuck |=
            name != "static" && !self.bound.iter().flatten().any(|bound| *bound == name);
    }
}
