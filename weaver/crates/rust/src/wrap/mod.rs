//! The body of a function, with its advice around it. Both doors use this; one splices its text,
//! and the other takes its tokens.
//!
//! ```text
//! fn pay(&mut self, (a, b): Pair, amount: u64) -> Receipt { BODY }
//!
//! fn pay(&mut self, __weave_1: Pair, amount: u64) -> Receipt {
//!     cap(amount, move |amount| -> Receipt {
//!         audit(&amount);
//!         let _ = &self; let __weave_1 = __weave_1; let (a, b) = __weave_1; let amount = amount;
//!         if true { BODY } else { unreached() }
//!     })
//! }
//! ```
//!
//! `before` advice that only reads is a call in front of the body. Other advice moves the body into
//! a closure or a block: [`shape`] says which, and [`parameters`] which arguments go with it. The
//! code here needs no `allow`, since a host may forbid any lint.

mod body;
mod inference;
mod parameters;
mod patterns;
mod proceed;
mod shape;

pub use body::{EVENT_MACROS, PLAIN_MACROS, STAND_INS_FOR_SELF};
pub use body::{echoes_self, has_hidden_exit, macros_called_in};
pub use inference::has_closure_bound;
pub use patterns::{bindings_of, may_be_constant};

use super::aspects::Aspects;
use super::context::Variable;
use super::facts::Facts;
use super::links::{JoinPoint, Links};
use super::matching::{Chain, Link};
use super::names::Names;
use body::Body;
use inference::{has_macro, typing_function, writable_result};
use parameters::Parameters;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use shape::Shape;
use syn::{Block, Lifetime, Signature, Type};
use weave_base::Time;

pub struct Wrapper<'a> {
    aspects: &'a Aspects,
    names: &'a Names,
    chain: &'a Chain,
    facts: &'a Facts,
    signature: &'a Signature,
    body: Body,
    shape: Shape,
    parameters: Parameters<'a>,
    result: Type,
    /// The place of the function's name, so that what `rustc` finds wrong is reported there.
    span: Span,
}

impl<'a> Wrapper<'a> {
    pub fn new(
        aspects: &'a Aspects,
        names: &'a Names,
        chain: &'a Chain,
        facts: &'a Facts,
        (signature, body): (&'a Signature, &Block),
    ) -> Self {
        let span = Span::call_site().located_at(signature.ident.span());
        let body = Body::of(body, signature);
        let shape = Shape::new(aspects, chain, facts, signature, &body, names.is_for_cargo());
        Wrapper {
            aspects,
            names,
            chain,
            facts,
            signature,
            parameters: Parameters::new(signature, facts, &shape, &body, span),
            result: writable_result(signature),
            body,
            shape,
            span,
        }
    }

    /// The name that takes the place of each pattern in the signature, where one does.
    pub fn new_names(&self) -> Vec<Option<Ident>> {
        self.parameters.new_names()
    }

    /// Whether the body keeps a `self` that it may move, and could have a variable instead.
    pub fn can_rename_self(&self) -> bool {
        self.shape.shares_self && !self.facts.echoes_self
    }

    /// The statements of the old body, as they must stand in the wrapper. `replaced` is told of each
    /// token that changes.
    pub fn adapt(&self, body: &Block, replaced: &mut dyn FnMut(Span, String)) -> TokenStream {
        let mut body = body.clone();
        if self.shape.stays_in_place {
            body::break_for_return(&mut body, &self.exit(), replaced);
        }
        let statements = body.stmts.iter().map(ToTokens::to_token_stream).collect();
        match self.parameters.other_self() {
            Some(other) => body::rename_self(statements, other, replaced),
            None => statements,
        }
    }

    /// The new statements of the function. `body` is its old block, and `line` that of its name.
    pub fn statements(&self, body: Group, line: TokenStream) -> TokenStream {
        let runtime = self.runtime();
        let (links, identity) = (self.links(), &self.facts.identity);
        let path = self.names.path_of(identity, self.span);
        let site = links.site([identity.name(), &identity.crate_name], path, line);
        let statements = links.surrounded(links.watched(self.core(body)));
        let statements = links.in_custody(links.in_flows(statements));
        let hint = self.hint().filter(|_| self.shape.moves_body).into_iter();
        let opening = self.parameters.opening(&self.shape);
        quote_spanned! {self.span=>
            #site #(let __weave_type = #runtime::unreached; #hint)* #opening #statements
        }
    }

    fn runtime(&self) -> TokenStream {
        self.names.runtime(self.span)
    }

    fn exit(&self) -> Lifetime {
        Lifetime::new(self.body.unused_label, self.span)
    }

    /// Dead code that ties the type of a closure to a result type that a macro writes, so that the
    /// body's value is still coerced to that.
    fn hint(&self) -> Option<TokenStream> {
        has_macro(self.signature)
            .then(|| quote_spanned!(self.span=> if false { return __weave_type(); }))
    }

    fn links(&self) -> Links<'_> {
        let Wrapper { aspects, names, chain, span, .. } = *self;
        Links { aspects, names, chain, join_point: self, is_async: self.facts.is_async, span }
    }

    /// The `before` advice, the body and the `after` advice.
    fn core(&self, body: Group) -> TokenStream {
        let before = self.links().calls(Time::Before);
        if !self.shape.moves_body {
            return before.into_iter().chain(body.stream()).collect();
        }
        let (item, mut typing) =
            typing_function(self.signature, self.facts, &self.body, self.runtime()).unzip();
        let body = self.scoped(body, typing.take_if(|_| self.facts.is_async));
        let after = self.links().calls(Time::After);
        let written = self.parameters.written(&self.shape);
        let (outside, inside) = self.parameters.bindings(&self.shape);
        if after.is_empty() && (typing.is_none() || !self.shape.has_around) {
            let item = item.filter(|_| self.facts.is_async);
            return quote_spanned!(self.span=> #item #written #before #outside #inside #body);
        }

        let (runtime, result, hint) = (self.runtime(), &self.result, self.hint());
        let capture = (self.shape.captures_by_move && self.shape.kept.is_empty())
            .then(|| quote_spanned!(self.span=> move));
        let value = match (typing, self.facts.is_async) {
            _ if self.shape.stays_in_place => {
                let label = self.body.has_return.then(|| self.exit()).into_iter();
                quote_spanned!(self.span=> #(#label:)* { #inside #body })
            }
            (Some(typing), false) => {
                quote_spanned!(self.span=> #typing(#capture || { #hint #inside #body }))
            }
            (_, true) => {
                let typed = self.typed(quote!(#inside #body));
                quote_spanned!(self.span=> async #capture #typed.await)
            }
            (None, false) => {
                let inlining = self.facts.inlining();
                quote_spanned!(self.span=> #runtime::once(#inlining #capture || -> #result { #hint #inside #body }))
            }
        };
        let mutability = self.shape.writes_result.then(|| quote_spanned!(self.span=> mut));
        quote_spanned! {self.span=>
            #item #written #before #outside
            let #mutability __weave_result: #result = #value;
            #after
            __weave_result
        }
    }

    /// The old body as the last of some statements, in a form that drops its temporaries before the
    /// variables in front of it, as the end of a function does.
    fn scoped(&self, body: Group, typing: Option<TokenStream>) -> TokenStream {
        if typing.is_none() && (!self.body.ends_in_opaque_closure || self.shape.stays_in_place) {
            // The other branch keeps `rustc` from calling what follows a `panic!` unreachable.
            let runtime = self.runtime();
            return quote_spanned!(self.span=> if true #body else { #runtime::unreached() });
        }
        // An `if` would not pass on what is expected of a closure. The statement keeps `rustc` from
        // calling the braces unused.
        let statements = body.stream();
        let mut block =
            Group::new(Delimiter::Brace, quote_spanned!(self.span=> let () = (); #statements));
        block.set_span(body.span());
        match typing {
            Some(typing) => quote_spanned!(self.span=> return #typing(#block);),
            None => quote_spanned!(self.span=> return #block;),
        }
    }

    /// The block of an `async` expression, whose first `return` settles its type.
    fn typed(&self, statements: TokenStream) -> TokenStream {
        let (runtime, result) = (self.runtime(), &self.result);
        match result {
            _ if let Some(hint) = self.hint() => quote_spanned!(self.span=> { #hint #statements }),
            Type::Never(_) | Type::Infer(_) => quote_spanned!(self.span=> { #statements }),
            _ => quote_spanned! {self.span=>
                { if false { return #runtime::unreached::<#result>(); } #statements }
            },
        }
    }
}

impl JoinPoint for Wrapper<'_> {
    fn name(&self, variable: Variable) -> Ident {
        self.parameters.name(variable).clone()
    }

    fn label(&self, variable: Variable) -> String {
        self.facts.parameters[variable.parameter].variables[variable.index].clone()
    }

    fn conditions(&self, variable: Variable) -> TokenStream {
        self.parameters.conditions(variable)
    }

    fn future(&self, statements: TokenStream) -> TokenStream {
        let block = self.typed(statements);
        quote_spanned!(self.span=> async move #block)
    }

    fn proceed(&self, link: &Link, inner: TokenStream) -> (TokenStream, TokenStream) {
        self.as_proceed(link, inner)
    }
}
