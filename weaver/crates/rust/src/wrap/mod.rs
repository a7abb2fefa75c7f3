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

mod arguments;
mod around;
mod body;
mod inference;
mod parameters;
mod patterns;
mod shape;

pub use body::{STAND_INS_FOR_SELF, echoes_self, has_hidden_exit};
pub use inference::has_closure_bound;
pub use patterns::{bindings_of, may_be_constant};

use super::aspects::{Aspects, FlowId};
use super::context::Argument;
use super::facts::Facts;
use super::matching::{Chain, Guard, Link, Question};
use super::names::Names;
use body::Body;
use inference::{has_macro, typing_function, writable_result};
use parameters::Parameters;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use shape::Shape;
use syn::{Block, Lifetime, Signature, Type};
use weave_base::Time;
use weave_plan::Connective;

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
            body::break_for_return(&mut body, &self.label(), replaced);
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
        let mut arguments = self.chain.links.iter().flat_map(|link| &link.arguments);
        let needs_site =
            arguments.any(|own| matches!(own, Argument::Site | Argument::Computed(..)));
        let site = needs_site.then(|| {
            let (name, crate_name) = (self.facts.identity.name(), &self.facts.identity.crate_name);
            let path = self.names.path_of(&self.facts.identity, self.span);
            quote_spanned! {self.span=>
                static __WEAVE_SITE: #runtime::Site =
                    #runtime::site(#name, #path, #runtime::prelude::std::file!(), #line)
                        .in_crate(#crate_name);
            }
        });

        let mut statements = self.watched(self.core(body));
        for link in self.links(Time::Around).rev() {
            statements = self.around(link, statements);
        }
        for (flow, guard) in self.chain.entered.iter().rev() {
            let was = Guard::Ask(Question::InFlow(*flow, Default::default()));
            let is_under_way = self.condition(&Guard::join(Connective::Or, [guard.clone(), was]));
            statements = self.with_flag(*flow, is_under_way, statements);
        }
        let hint = self.hint().filter(|_| self.shape.moves_body).into_iter();
        let opening = self.parameters.opening(&self.shape);
        quote_spanned! {self.span=>
            #site #(let __weave_type = #runtime::unreached; #hint)* #opening #statements
        }
    }

    fn runtime(&self) -> TokenStream {
        self.names.runtime(self.span)
    }

    fn label(&self) -> Lifetime {
        Lifetime::new(self.body.unused_label, self.span)
    }

    /// Dead code that ties the type of a closure to a result type that a macro writes, so that the
    /// body's value is still coerced to that.
    fn hint(&self) -> Option<TokenStream> {
        has_macro(self.signature)
            .then(|| quote_spanned!(self.span=> if false { return __weave_type(); }))
    }

    fn links(&self, time: Time) -> impl DoubleEndedIterator<Item = &Link> {
        self.chain.at(time, self.aspects)
    }

    /// The `before` advice, the body and the `after` advice.
    fn core(&self, body: Group) -> TokenStream {
        let before: TokenStream = self.links(Time::Before).map(|link| self.call(link)).collect();
        if !self.shape.moves_body {
            return before.into_iter().chain(body.stream()).collect();
        }
        let (item, mut typing) =
            typing_function(self.signature, self.facts, &self.body, self.runtime()).unzip();
        let body = self.scoped(body, typing.take_if(|_| self.facts.is_async));
        let after: TokenStream = self.links(Time::After).map(|link| self.call(link)).collect();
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
                let label = self.body.has_return.then(|| self.label()).into_iter();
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
                let inlining = self.inlining();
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

    /// Statements, with the `on_panic` advice ready for a panic that leaves them.
    fn watched(&self, statements: TokenStream) -> TokenStream {
        let calls: TokenStream = self.links(Time::OnPanic).map(|link| self.call(link)).collect();
        let runtime = self.runtime();
        if calls.is_empty() {
            statements
        } else if self.facts.is_async {
            let block = self.typed(statements);
            quote_spanned! {self.span=>
                let __weave_task = #runtime::pin!(async move #block);
                #runtime::watch_for(|| { #calls }, __weave_task).await
            }
        } else {
            quote_spanned!(self.span=> let __weave_watch = #runtime::watch(|| { #calls }); #statements)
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

    /// The attribute that merges a closure with its function again. With it, a closure would lose
    /// the function's target features.
    fn inlining(&self) -> Option<TokenStream> {
        let has_features = self.facts.attributes.iter().any(|[path, _]| path == "target_feature");
        (!has_features).then(|| quote_spanned!(self.span=> #[inline(always)]))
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

    /// A statement that runs any advice but `around`.
    fn call(&self, link: &Link) -> TokenStream {
        let advice = &self.aspects.advice[link.advice];
        let (function, arguments) =
            (self.names.advice(advice, |name| name, self.span), self.arguments(link, &quote!()));
        let mut call = quote_spanned!(self.span=> #function(#(#arguments),*));
        if let Some(flow) = self.aspects.flow_of_advice(advice.aspect) {
            let (runtime, flag) = (self.runtime(), self.flag(flow));
            call = quote_spanned!(self.span=> { let __weave_flow = #runtime::set(&#flag, true); #call });
        }
        match (link.guard.can_be(false).then(|| self.condition(&link.guard)), advice.is_held) {
            (None, false) => quote_spanned!(self.span=> #call;),
            (Some(condition), false) => quote_spanned!(self.span=> if #condition { #call; }),
            (None, true) => quote_spanned!(self.span=> let __weave_guard = #call;),
            (Some(condition), true) => quote_spanned! {self.span=>
                let __weave_applies = #condition;
                let __weave_guard = __weave_applies.then(|| #call);
            },
        }
    }

    fn flag(&self, flow: FlowId) -> TokenStream {
        self.names.flag(self.aspects, flow, self.span)
    }

    fn with_flag(&self, flow: FlowId, value: TokenStream, statements: TokenStream) -> TokenStream {
        let (runtime, flag) = (self.runtime(), self.flag(flow));
        if !self.facts.is_async {
            return quote_spanned!(self.span=> let __weave_flow = #runtime::set(&#flag, #value); #statements);
        }
        let block = self.typed(statements);
        quote_spanned! {self.span=>
            let __weave_task = #runtime::pin!(async move #block);
            #runtime::set_for(&#flag, #value, __weave_task).await
        }
    }

    fn condition(&self, guard: &Guard) -> TokenStream {
        let operand = |part: &Guard| match (part, self.condition(part)) {
            (Guard::Join(..), tokens) => quote!((#tokens)),
            (_, tokens) => tokens,
        };
        match guard {
            Guard::Known(value) => quote!(#value),
            Guard::Ask(Question::InFlow(flow, _)) => {
                let flag = self.flag(*flow);
                quote_spanned!(self.span=> #flag.get())
            }
            Guard::Ask(Question::InModule(_)) => unreachable!("an undecided function is not woven"),
            Guard::Not(inner) => {
                let inner = operand(inner);
                quote!(!#inner)
            }
            Guard::Join(connective, parts) => {
                let parts = parts.iter().map(operand);
                match connective {
                    Connective::And => quote!(#(#parts)&&*),
                    Connective::Or => quote!(#(#parts)||*),
                }
            }
        }
    }
}
