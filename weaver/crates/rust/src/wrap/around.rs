//! Calling `around` advice, with the rest of the chain as its `proceed`.

use super::Wrapper;
use crate::context::Argument;
use crate::matching::Link;
use crate::names::gate;
use crate::proceed::Form;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

impl Wrapper<'_> {
    pub(super) fn around(&self, link: &Link, mut inner: TokenStream) -> TokenStream {
        let advice = &self.aspects.advice[link.advice];
        let own_flow = self.aspects.flow_of_advice(advice.aspect);
        if let Some(flow) = own_flow {
            inner = self.with_flag(flow, quote_spanned!(self.span=> __weave_was_in_advice), inner);
        }
        let (setup, proceed) = self.proceed(link, inner);
        let (computed, arguments) = (self.computed(link), self.arguments(link, &proceed));
        let is_guarded = link.guard.can_be(false);
        let function = self.names.advice(
            advice,
            |name| if is_guarded { gate(&name) } else { name },
            self.span,
        );
        let applies = is_guarded.then(|| quote_spanned!(self.span=> __weave_applies,));
        let wait = advice.is_async.then(|| quote_spanned!(self.span=> .await));
        let mut call =
            quote_spanned!(self.span=> #computed #setup #function(#applies #(#arguments),*) #wait);
        if let Some(flow) = own_flow {
            let (flag, flagged) = (self.flag(flow), self.with_flag(flow, quote!(true), call));
            call = quote_spanned!(self.span=> let __weave_was_in_advice = #flag.get(); #flagged);
        }
        let test = is_guarded.then(|| self.condition(&link.guard)).into_iter();
        quote_spanned!(self.span=> #(let __weave_applies = #test;)* #call)
    }

    /// The statements that `proceed` needs in front of the call, and `proceed` itself.
    fn proceed(&self, link: &Link, inner: TokenStream) -> (TokenStream, TokenStream) {
        let advice = &self.aspects.advice[link.advice];
        let proceed = advice.proceed().expect("`around` advice has `proceed`");
        let handed_on = |argument: &Argument| {
            if let Argument::Value(own) = *argument { Some(own) } else { None }
        };
        let named: Vec<_> = link.arguments.iter().filter_map(handed_on).collect();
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
                let (inlining, hint) = (self.inlining().filter(|_| is_called_once), self.hint());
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
            Form::OwnedFuture => {
                let block = self.typed(inner);
                quote_spanned!(self.span=> async move #block)
            }
            // An `async fn` has room for a future both as its argument and as what it awaits, which
            // would double the size at each level of calls. So the advice gets only a handle.
            Form::Future => {
                let block = self.typed(inner);
                let task = quote_spanned! {self.span=>
                    let __weave_task = #runtime::pin!(#runtime::prelude::std::option::Option::Some(async move #block));
                };
                return (task, quote_spanned!(self.span=> #runtime::Task(__weave_task)));
            }
        };
        (setup, value)
    }
}
