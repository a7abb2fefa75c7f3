//! The rest of a function's chain, as the `proceed` of `around` advice.

use super::Wrapper;
use crate::matching::Link;
use crate::proceed::Form;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

impl Wrapper<'_> {
    pub(super) fn as_proceed(&self, link: &Link, inner: TokenStream) -> (TokenStream, TokenStream) {
        let advice = &self.aspects.advice[link.advice];
        let proceed = advice.proceed().expect("`around` advice has `proceed`");
        let named = link.handed_on();
        let names = named.iter().map(|&own| self.parameters.name(own));
        let capture = self.shape.captures_by_move.then(|| quote_spanned!(self.span=> move));
        let head = match named.is_empty() {
            true => quote_spanned!(self.span=> #capture ||),
            false => quote_spanned!(self.span=> #capture |#(#names),*|),
        };
        let (runtime, result) = (self.runtime(), &self.result);
        let lends = proceed.form == Form::FutureClosure;
        let [setup, copies, loans] = match proceed.is_repeatable {
            true => self.parameters.copies(&named, lends, &runtime),
            false => Default::default(),
        };
        let value = match proceed.form {
            Form::Closure if !self.facts.is_async => {
                let is_called_once = advice.proceeds_in_one_place && !link.guard.can_be(false);
                let (inlining, hint) =
                    (self.facts.inlining().filter(|_| is_called_once), self.hint());
                quote_spanned!(self.span=> #inlining #head -> #result { #hint #copies #inner })
            }
            Form::Closure | Form::FutureClosure => {
                let block = self.typed(quote!(#loans #inner));
                quote_spanned!(self.span=> #head { #copies async move #block })
            }
            Form::AsyncClosure => {
                let block = self.typed(quote!(#copies #inner));
                quote_spanned!(self.span=> async #head #block)
            }
            Form::Future | Form::OwnedFuture => return self.links().future(proceed.form, inner),
        };
        (setup, value)
    }
}
