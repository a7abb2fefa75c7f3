//! The expressions that give advice what it asks for.

use super::Links;
use crate::context::{Argument, Variable};
use crate::matching::Link;
use crate::names::computation;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

impl Links<'_> {
    pub(super) fn arguments(&self, link: &Link, proceed: &TokenStream) -> Vec<TokenStream> {
        let argument = |argument: &Argument| match argument {
            Argument::Site => quote_spanned!(self.span=> &__WEAVE_SITE),
            Argument::Proceed => proceed.clone(),
            Argument::Value(variable) => self.join_point.name(*variable).into_token_stream(),
            Argument::Borrow { variable, is_mutable, is_reborrow } => {
                let (mutability, name) = (is_mutable.then(|| quote!(mut)), self.name(*variable));
                let place = match variable {
                    _ if !is_reborrow => name.into_token_stream(),
                    Some(own) => self.join_point.referent(*own),
                    None => quote!(*#name),
                };
                quote_spanned!(self.span=> &#mutability #place)
            }
            Argument::Shown(variable, is_visible) => {
                let shown = self.shown(*variable, *is_visible);
                quote_spanned!(self.span=> &#shown)
            }
            Argument::AllShown(all) => self.all_shown(all),
            Argument::Computed(position, _) => self.computed_name(*position).into_token_stream(),
        };
        link.arguments.iter().map(argument).collect()
    }

    /// The statements that look at the arguments for `around` advice, before `proceed` takes them.
    pub(super) fn computed(&self, link: &Link) -> TokenStream {
        let advice = &self.aspects.advice[link.advice];
        let statement = |argument: &Argument| {
            let Argument::Computed(position, all) = argument else { return None };
            let function =
                self.names.advice(advice, |name| computation(&name, *position), self.span);
            let (name, all) = (self.computed_name(*position), self.all_shown(all));
            let call = quote_spanned!(self.span=> #function(&__WEAVE_SITE, #all));
            Some(match link.guard.can_be(false) {
                true => quote_spanned!(self.span=> let #name = __weave_applies.then(|| #call);),
                false => quote_spanned!(self.span=> let #name = #call;),
            })
        };
        link.arguments.iter().filter_map(statement).collect()
    }

    fn computed_name(&self, position: usize) -> Ident {
        format_ident!("__weave_from_{position}", span = self.span)
    }

    /// What the wrapper calls a variable, or with none the result.
    fn name(&self, variable: Option<Variable>) -> Ident {
        let result = || Ident::new("__weave_result", self.span);
        variable.map_or_else(result, |own| self.join_point.name(own))
    }

    fn all_shown(&self, all: &[(Variable, bool)]) -> TokenStream {
        let conditions = all.iter().map(|(own, _)| self.join_point.conditions(*own));
        let each = all.iter().map(|&(own, is_visible)| self.shown(Some(own), is_visible));
        quote_spanned!(self.span=> &[#(#conditions #each),*])
    }

    fn shown(&self, variable: Option<Variable>, is_visible: bool) -> TokenStream {
        let runtime = self.runtime();
        let label = variable.map_or("result".into(), |own| self.join_point.label(own));
        match is_visible.then(|| self.name(variable)) {
            Some(name) => {
                quote_spanned!(self.span=> #runtime::Visible(&#name).__weave_shown(#label))
            }
            None => quote_spanned!(self.span=> #runtime::Opaque.__weave_shown(#label)),
        }
    }
}
