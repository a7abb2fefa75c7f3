//! The body of a function, with its advice around it. Both doors use this; one splices its text,
//! and the other takes its tokens.
//!
//! ```text
//! fn pay(&mut self, (a, b): Pair, amount: u64) -> Receipt { BODY }
//!
//! fn pay(&mut self, __weave_1: Pair, amount: u64) -> Receipt {
//!     cap(amount, move |amount| -> Receipt {
//!         audit(&amount);
//!         let _ = &self; let mut __weave_1 = __weave_1; let (a, b) = __weave_1; let amount = amount;
//!         return { BODY };
//!     })
//! }
//! ```
//!
//! The parameters are bound again beside the body, so that they are dropped in their old order.
//! `return` drops the body's temporaries before them, as the end of a function does.

use super::aspects::{Aspects, FlowId, Form, bound_name};
use super::facts::{Facts, type_of};
use super::inference::{has_macro, typing_function, writable_result};
use super::matching::{Argument, Chain, Guard, Link, Question};
use super::names::Names;
use super::spelling::Written;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Attribute, FnArg, Pat, Signature, Type};
use weave_base::Time;
use weave_plan::Connective;

pub struct Wrapper<'a> {
    aspects: &'a Aspects,
    names: &'a Names,
    chain: &'a Chain,
    facts: &'a Facts,
    signature: &'a Signature,
    parameters: Vec<Parameter<'a>>,
    result: Type,
    /// The place of the function's name, so that what `rustc` finds wrong is reported there.
    span: Span,
}

struct Parameter<'a> {
    /// What the signature calls it.
    name: Ident,
    /// It has none if it is the receiver.
    pattern: Option<&'a Pat>,
    attributes: &'a [Attribute],
    ty: Written,
}

impl<'a> Wrapper<'a> {
    pub fn new(
        aspects: &'a Aspects,
        names: &'a Names,
        chain: &'a Chain,
        facts: &'a Facts,
        signature: &'a Signature,
    ) -> Self {
        let span = Span::call_site().located_at(signature.ident.span());
        let parameter = |(index, input): (usize, &'a FnArg)| match input {
            FnArg::Receiver(receiver) => Parameter {
                name: Ident::new("self", receiver.self_token.span),
                pattern: None,
                attributes: &[],
                ty: Written::new(&type_of(receiver)),
            },
            FnArg::Typed(typed) => Parameter {
                name: bound_name(&typed.pat)
                    .cloned()
                    .unwrap_or_else(|| format_ident!("__weave_{index}", span = span)),
                pattern: Some(&typed.pat),
                attributes: &typed.attrs,
                ty: Written::new(&typed.ty),
            },
        };
        let parameters = signature.inputs.iter().enumerate().map(parameter).collect();
        Wrapper {
            aspects,
            names,
            chain,
            facts,
            signature,
            parameters,
            result: writable_result(signature),
            span,
        }
    }

    /// What takes the place of each pattern in the signature.
    pub fn patterns(&self) -> Vec<Ident> {
        self.parameters
            .iter()
            .filter(|own| own.pattern.is_some())
            .map(|own| own.name.clone())
            .collect()
    }

    /// What the body must call `self`, if each `proceed` is to have one of its own.
    pub fn other_self(&self) -> Option<Ident> {
        let receiver = self.parameters.first().filter(|first| first.pattern.is_none())?;
        let repeats = self.links(Time::Around).any(|link| {
            self.aspects.advice[link.advice].proceed().is_some_and(|own| own.is_repeatable)
        });
        (repeats && !matches!(receiver.ty.referent(), Some((false, _))))
            .then(|| Ident::new("__weave_self", self.span))
    }

    /// The new statements of the function. `body` is its old block, and `line` that of its name.
    pub fn statements(&self, body: TokenTree, line: TokenStream) -> TokenStream {
        let runtime = self.names.runtime(self.span);
        let mut arguments = self.chain.links.iter().flat_map(|link| &link.arguments);
        let site = arguments.any(|argument| matches!(argument, Argument::Site)).then(|| {
            let name = self.facts.identity.name();
            let path = self.names.path_of(&self.facts.identity, self.span);
            quote_spanned!(self.span=> static __WEAVE_SITE: #runtime::Site = #runtime::site(#name, #path, #runtime::prelude::std::file!(), #line);)
        });
        let other_self = self.other_self().map(|other| {
            let own = &self.parameters[0].name;
            let touch = self.has_mut_self().then(|| quote_spanned!(self.span=> let _ = &mut #own;));
            quote_spanned!(self.span=> #touch #[allow(unused_mut)] let mut #other = #own;)
        });

        let mut statements = self.core(body);
        for link in self.links(Time::Around).rev() {
            statements = self.around(link, statements);
        }
        for (flow, guard) in self.chain.entered.iter().rev() {
            let was = Guard::Ask(Question::InFlow(*flow, Default::default()));
            let is_under_way = self.condition(&Guard::join(Connective::Or, [guard.clone(), was]));
            statements = self.with_flag(*flow, is_under_way, statements);
        }
        let hint = self
            .hint()
            .map(|hint| quote_spanned!(self.span=> let __weave_type = #runtime::unreached; #hint));
        quote_spanned!(self.span=> #site #hint #other_self #statements)
    }

    fn has_mut_self(&self) -> bool {
        self.signature.receiver().is_some_and(|receiver| receiver.mutability.is_some())
    }

    /// The inner attributes that keep lints off the statements, for a door that cannot put them on the crate.
    pub fn allowances(&self) -> TokenStream {
        // Of a `self` that a closure has taken, `rustc` overlooks that its `Drop` reads it.
        let unread = self.has_mut_self().then(|| quote_spanned!(self.span=> unused_assignments));
        quote_spanned! {self.span=>
            #![allow(unreachable_code, unused_braces, clippy::diverging_sub_expression, clippy::unused_unit, #unread)]
        }
    }

    /// Dead code that ties the type of a closure to a result type that a macro writes, so that the
    /// body's value is still coerced to that.
    fn hint(&self) -> Option<TokenStream> {
        has_macro(self.signature)
            .then(|| quote_spanned!(self.span=> if false { return __weave_type(); }))
    }

    fn links(&self, time: Time) -> impl DoubleEndedIterator<Item = &Link> {
        self.chain.links.iter().filter(move |link| self.aspects.advice[link.advice].time == time)
    }

    fn name(&self, index: usize) -> Ident {
        self.other_self()
            .filter(|_| index == 0)
            .unwrap_or_else(|| self.parameters[index].name.clone())
    }

    /// The `before` advice, the body and the `after` advice.
    fn core(&self, body: TokenTree) -> TokenStream {
        let borrows = |time| {
            self.links(time).flat_map(|link| &link.arguments).filter_map(|argument| match *argument
            {
                Argument::Borrow { parameter, is_mutable, is_reborrow } => {
                    Some((parameter?, is_mutable && !is_reborrow))
                }
                _ => None,
            })
        };
        let written = borrows(Time::Before)
            .filter(|(_, is_written)| *is_written)
            .map(|(index, _)| self.hold(index));
        let before = self.links(Time::Before).map(|link| self.call(link));
        let start = quote_spanned!(self.span=> #(#written)* #(#before)*);
        let all = 0..self.parameters.len();
        let (item, mut call) = typing_function(
            self.signature,
            &self.facts.outer_generics,
            self.names.runtime(self.span),
        )
        .unzip();
        let body = match call.take_if(|_| self.facts.is_async) {
            Some(call) => quote_spanned!(self.span=> #call(#body)),
            None => body.into(),
        };
        let after: TokenStream = self.links(Time::After).map(|link| self.call(link)).collect();
        if after.is_empty() && (call.is_none() || self.links(Time::Around).next().is_none()) {
            let item = item.filter(|_| self.facts.is_async);
            let bindings = all.map(|index| self.bind(index));
            return quote_spanned!(self.span=> #item #start #(#bindings)* return #body;);
        }

        // What `after` advice borrows must outlive the body, and so must all that is dropped later.
        let kept: Vec<usize> = borrows(Time::After).map(|(index, _)| index).collect();
        let is_outside = |index: &usize| {
            let is_dropped = self.parameters[*index].ty.referent().is_none();
            self.facts.tracks_caller
                || kept.contains(index)
                || is_dropped && kept.iter().any(|last| last > index)
        };
        let (outside, inside): (Vec<usize>, Vec<usize>) = all.partition(is_outside);
        let outer = outside
            .iter()
            .map(|&index| if kept.contains(&index) { self.hold(index) } else { self.bind(index) });
        let mut inner: TokenStream = inside.iter().map(|&index| self.bind(index)).collect();
        if !kept.is_empty() && inside.first() == Some(&0) && self.parameters[0].pattern.is_none() {
            // With no `move`, only a use by value makes the closure take `self` whole.
            let own = self.name(0);
            inner.extend(quote_spanned!(self.span=> if false { let _taken = #own; loop {} }));
        }
        let hint = self.hint();
        let inner = quote_spanned!(self.span=> #hint #inner return #body;);
        let capture = kept.is_empty().then(|| quote_spanned!(self.span=> move));
        let (runtime, result) = (self.names.runtime(self.span), &self.result);

        let value = match (call, self.facts.is_async) {
            _ if self.facts.tracks_caller => body,
            (Some(call), false) => quote_spanned!(self.span=> #call(#capture || { #inner })),
            (_, true) => {
                let typed = self.typed(inner);
                quote_spanned!(self.span=> async #capture #typed.await)
            }
            (None, false) => {
                let inlining = self.inlining();
                quote_spanned!(self.span=> #runtime::once(#inlining #capture || -> #result { #inner }))
            }
        };
        quote_spanned! {self.span=>
            #item #start #(#outer)* #[allow(unused_mut)] let mut __weave_result: #result = #value; #after __weave_result
        }
    }

    /// The attribute that merges a closure with its function again. With it, a closure would lose
    /// the function's target features.
    fn inlining(&self) -> Option<TokenStream> {
        let has_features = self.facts.attributes.iter().any(|[path, _]| path == "target_feature");
        (!has_features).then(|| quote_spanned!(self.span=> #[inline(always)]))
    }

    /// Moves a parameter into a variable that can be changed.
    fn hold(&self, index: usize) -> TokenStream {
        let (name, conditions) = (self.name(index), self.parameters[index].conditions());
        quote_spanned!(self.span=> #conditions #[allow(unused_mut)] let mut #name = #name;)
    }

    /// Moves a parameter into its pattern. `self` cannot be bound, but a closure that mentions it drops it last.
    fn bind(&self, index: usize) -> TokenStream {
        let Parameter { name, pattern, attributes, .. } = &self.parameters[index];
        match pattern {
            None if self.other_self().is_some() => self.hold(index),
            None => quote_spanned!(self.span=> let _ = &#name;),
            Some(pattern) => {
                let whole = bound_name(pattern).is_none().then(|| self.hold(index));
                quote_spanned!(self.span=> #whole #(#attributes)* let #pattern = #name;)
            }
        }
    }

    /// The block of an `async` expression, whose first `return` settles its type.
    fn typed(&self, statements: TokenStream) -> TokenStream {
        let (runtime, result) = (self.names.runtime(self.span), &self.result);
        match result {
            _ if let Some(hint) = self.hint() => quote_spanned!(self.span=> { #hint #statements }),
            Type::Never(_) => quote_spanned!(self.span=> { #statements }),
            _ => {
                quote_spanned!(self.span=> { if false { return #runtime::unreached::<#result>(); } #statements })
            }
        }
    }

    fn arguments(&self, link: &Link, proceed: &TokenStream) -> Vec<TokenStream> {
        let argument = |argument: &Argument| match *argument {
            Argument::Site => quote_spanned!(self.span=> &__WEAVE_SITE),
            Argument::Proceed => proceed.clone(),
            Argument::Value(index) => self.name(index).into_token_stream(),
            Argument::Borrow { parameter, is_mutable, is_reborrow } => {
                let name = parameter.map_or_else(
                    || Ident::new("__weave_result", self.span),
                    |index| self.name(index),
                );
                let (mutability, star) =
                    (is_mutable.then(|| quote!(mut)), is_reborrow.then(|| quote!(*)));
                quote_spanned!(self.span=> &#mutability #star #name)
            }
        };
        link.arguments.iter().map(argument).collect()
    }

    /// A statement that runs `before` or `after` advice.
    fn call(&self, link: &Link) -> TokenStream {
        let advice = &self.aspects.advice[link.advice];
        let (function, arguments) =
            (self.names.advice(advice, false, self.span), self.arguments(link, &quote!()));
        let mut call = quote_spanned!(self.span=> #function(#(#arguments),*););
        if let Some(flow) = self.aspects.flow_of_advice(advice.span.file()) {
            let (runtime, flag) =
                (self.names.runtime(self.span), self.names.flag(self.aspects, flow, self.span));
            call = quote_spanned!(self.span=> { let __weave_flow = #runtime::set(&#flag, true); #call });
        }
        if link.guard.can_be(false) {
            let condition = self.condition(&link.guard);
            call = quote_spanned!(self.span=> if #condition { #call });
        }
        call
    }

    fn around(&self, link: &Link, mut inner: TokenStream) -> TokenStream {
        let advice = &self.aspects.advice[link.advice];
        let own_flow = self.aspects.flow_of_advice(advice.span.file());
        if let Some(flow) = own_flow {
            inner = self.with_flag(flow, quote_spanned!(self.span=> __weave_was_in_advice), inner);
        }
        let arguments = self.arguments(link, &self.proceed(link, inner));
        let is_guarded = link.guard.can_be(false);
        let function = self.names.advice(advice, is_guarded, self.span);
        let applies = is_guarded.then(|| quote_spanned!(self.span=> __weave_applies,));
        let wait = advice.is_async.then(|| quote_spanned!(self.span=> .await));
        let mut call = quote_spanned!(self.span=> #function(#applies #(#arguments),*) #wait);
        if let Some(flow) = own_flow {
            let flag = self.names.flag(self.aspects, flow, self.span);
            let flagged = self.with_flag(flow, quote!(true), call);
            call = quote_spanned!(self.span=> let __weave_was_in_advice = #flag.get(); #flagged);
        }
        let test = is_guarded.then(|| self.condition(&link.guard)).into_iter();
        quote_spanned!(self.span=> #(let __weave_applies = #test;)* #call)
    }

    fn proceed(&self, link: &Link, inner: TokenStream) -> TokenStream {
        let advice = &self.aspects.advice[link.advice];
        let proceed = advice.proceed().expect("`around` advice has `proceed`");
        let handed_on = |argument: &Argument| {
            if let Argument::Value(index) = *argument { Some(index) } else { None }
        };
        let named: Vec<usize> = link.arguments.iter().filter_map(handed_on).collect();
        let names = named.iter().map(|&index| self.name(index));
        let head = if named.is_empty() {
            quote_spanned!(self.span=> move ||)
        } else {
            quote_spanned!(self.span=> move |#(#names),*|)
        };
        let others = (0..self.parameters.len())
            .filter(|index| proceed.is_repeatable && !named.contains(index));
        let copies: TokenStream = others.map(|index| self.copy(index)).collect();
        let result = &self.result;
        match (proceed.form, self.facts.is_async) {
            (Form::AsyncClosure, _) => {
                let block = self.typed(quote!(#copies #inner));
                quote_spanned!(self.span=> async #head #block)
            }
            (Form::Closure, false) => {
                let is_called_once = advice.proceeds_in_one_place && !link.guard.can_be(false);
                let inlining = self.inlining().filter(|_| is_called_once);
                let hint = self.hint();
                quote_spanned!(self.span=> #inlining #head -> #result { #hint #copies #inner })
            }
            (form, _) => {
                let block = self.typed(inner);
                let future = quote_spanned!(self.span=> async move #block);
                if form == Form::Future {
                    future
                } else {
                    quote_spanned!(self.span=> #head { #copies #future })
                }
            }
        }
    }

    /// Gives one call of a repeatable `proceed` an argument of its own.
    fn copy(&self, index: usize) -> TokenStream {
        let (name, parameter) = (self.name(index), &self.parameters[index]);
        let runtime = self.names.runtime(self.span);
        let value = match parameter.ty.referent() {
            Some((false, _)) => return TokenStream::new(),
            Some((true, _)) => quote_spanned!(self.span=> &mut *#name),
            None if parameter.ty.is_pinned_reference() => {
                quote_spanned!(self.span=> #name.as_mut())
            }
            None => quote_spanned!(self.span=> #runtime::clone_to_proceed_again(&#name)),
        };
        let conditions = parameter.conditions();
        quote_spanned!(self.span=> #conditions #[allow(unused_mut)] let mut #name = #value;)
    }

    fn with_flag(&self, flow: FlowId, value: TokenStream, statements: TokenStream) -> TokenStream {
        let (runtime, flag) =
            (self.names.runtime(self.span), self.names.flag(self.aspects, flow, self.span));
        if !self.facts.is_async {
            return quote_spanned!(self.span=> let __weave_flow = #runtime::set(&#flag, #value); #statements);
        }
        let block = self.typed(statements);
        quote_spanned! {self.span=>
            let __weave_task = async move #block; #runtime::set_for(&#flag, #value, #runtime::pin!(__weave_task)).await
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
                let flag = self.names.flag(self.aspects, *flow, self.span);
                quote_spanned!(self.span=> #flag.get())
            }
            Guard::Ask(Question::InModule(_)) => unreachable!("an undecided function is not woven"),
            Guard::Not(inner) => {
                let inner = operand(inner);
                quote!(!#inner)
            }
            Guard::Join(connective, parts) => {
                let parts = parts.iter().map(operand);
                if *connective == Connective::And {
                    quote!(#(#parts)&&*)
                } else {
                    quote!(#(#parts)||*)
                }
            }
        }
    }
}

impl Parameter<'_> {
    fn conditions(&self) -> TokenStream {
        let conditions =
            self.attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
        quote!(#(#conditions)*)
    }
}

/// `tokens`, with what `rename` gives for each `self` that is the receiver.
pub fn with_other_self(
    tokens: TokenStream,
    rename: &mut impl FnMut(&Ident) -> Ident,
) -> TokenStream {
    let mut tokens = Vec::from_iter(tokens);
    let mut is_in_item = false;
    for index in 0..tokens.len() {
        tokens[index] = match &tokens[index..] {
            // An inner method has a `self` of its own, and in a `use` that is a module.
            [TokenTree::Ident(word), TokenTree::Ident(_), ..] if word == "fn" || word == "use" => {
                is_in_item = true;
                continue;
            }
            [token, ..] if is_in_item => {
                is_in_item = !matches!(token, TokenTree::Punct(sign) if sign.as_char() == ';')
                    && !matches!(token, TokenTree::Group(group) if group.delimiter() == proc_macro2::Delimiter::Brace);
                continue;
            }
            [TokenTree::Ident(_), TokenTree::Punct(sign), ..] if sign.as_char() == ':' => continue,
            [TokenTree::Ident(word), ..] if word == "self" => rename(word).into(),
            [TokenTree::Group(group), ..] => {
                let mut renamed =
                    Group::new(group.delimiter(), with_other_self(group.stream(), rename));
                renamed.set_span(group.span());
                renamed.into()
            }
            _ => continue,
        };
    }
    tokens.into_iter().collect()
}
