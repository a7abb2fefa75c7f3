//! The links of a chain as statements: the calls of advice, their tests, and the flags of `cflow`. These
//! are the same at the execution of a function and at a call.

mod arguments;

use super::aspects::{Aspects, FlowId};
use super::context::Variable;
use super::matching::{Chain, Guard, Link, Question};
use super::names::{Names, gate};
use super::proceed::Form;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use weave_base::Time;
use weave_plan::Connective;

/// What differs between the kinds of join point.
pub trait JoinPoint {
    /// What the woven code calls a variable.
    fn name(&self, variable: Variable) -> Ident;

    /// What a `Shown` calls a variable.
    fn label(&self, variable: Variable) -> String;

    /// The `cfg` attributes that a variable is under.
    fn conditions(&self, _variable: Variable) -> TokenStream {
        TokenStream::new()
    }

    /// The place that a variable refers to.
    fn referent(&self, variable: Variable) -> TokenStream {
        let name = self.name(variable);
        quote!(*#name)
    }

    /// An `async` block with these statements, which owns the variables.
    fn future(&self, statements: TokenStream) -> TokenStream;

    /// The statements that `proceed` needs in front of the advice, and `proceed` itself.
    fn proceed(&self, link: &Link, inner: TokenStream) -> (TokenStream, TokenStream);
}

pub struct Links<'a> {
    pub aspects: &'a Aspects,
    pub names: &'a Names,
    pub chain: &'a Chain,
    pub join_point: &'a dyn JoinPoint,
    /// Whether the statements can await.
    pub is_async: bool,
    pub span: Span,
}

impl Links<'_> {
    /// The `static` that describes the site, if any advice asks for that.
    pub fn site(
        &self,
        [name, crate_name]: [&str; 2],
        path: TokenStream,
        line: TokenStream,
    ) -> TokenStream {
        let runtime = self.runtime();
        let site = quote_spanned! {self.span=>
            static __WEAVE_SITE: #runtime::Site =
                #runtime::site(#name, #path, #runtime::prelude::std::file!(), #line)
                    .in_crate(#crate_name);
        };
        if self.chain.links.iter().any(Link::needs_site) { site } else { TokenStream::new() }
    }

    /// The statements that run the advice of a time other than `around`.
    pub fn calls(&self, time: Time) -> TokenStream {
        self.at(time).map(|link| self.call(link)).collect()
    }

    /// Statements, inside all `around` advice that is as `async` as they are.
    pub fn surrounded(&self, statements: TokenStream) -> TokenStream {
        let fits = |link: &&Link| self.aspects.advice[link.advice].is_async == self.is_async;
        self.at(Time::Around).filter(fits).rfold(statements, |inner, link| self.around(link, inner))
    }

    /// Statements, inside the control flows that begin here.
    pub fn in_flows(&self, statements: TokenStream) -> TokenStream {
        self.chain.entered.iter().rfold(statements, |inner, (flow, guard)| {
            let was = Guard::Ask(Question::InFlow(*flow, Default::default()));
            let is_under_way = self.condition(&Guard::join(Connective::Or, [guard.clone(), was]));
            self.with_flag(*flow, is_under_way, inner)
        })
    }

    /// Statements, with control given to the sealed module that they are in, or taken from any.
    pub fn in_custody(&self, statements: TokenStream) -> TokenStream {
        let Some(number) = self.chain.custody else { return statements };
        let hub = self.names.hub(self.span);
        let test = self.chain.tested_seal().map(|_| {
            quote_spanned!(self.span=> let __weave_is_outside = #hub::seals::is_outside(#number);)
        });
        if !self.is_async {
            return quote_spanned!(self.span=> #test let __weave_custody = #hub::seals::enter(#number); #statements);
        }
        let (runtime, future) = (self.runtime(), self.join_point.future(statements));
        quote_spanned! {self.span=>
            #test
            let __weave_task = #runtime::pin!(#future);
            #hub::seals::enter_for(#number, __weave_task).await
        }
    }

    /// What [`JoinPoint::proceed`] gives for advice that takes a future.
    pub fn future(&self, form: Form, inner: TokenStream) -> (TokenStream, TokenStream) {
        let (runtime, future) = (self.runtime(), self.join_point.future(inner));
        if form == Form::OwnedFuture {
            return (TokenStream::new(), quote_spanned!(self.span=> #future));
        }
        // An `async fn` has room for a future both as its argument and as what it awaits, which
        // would double the size at each level of calls. So the advice gets only a handle.
        let task = quote_spanned! {self.span=>
            let __weave_task = #runtime::pin!(#runtime::prelude::std::option::Option::Some(#future));
        };
        (task, quote_spanned!(self.span=> #runtime::Task(__weave_task)))
    }

    fn runtime(&self) -> TokenStream {
        self.names.runtime(self.span)
    }

    fn at(&self, time: Time) -> impl DoubleEndedIterator<Item = &Link> {
        self.chain.at(time, self.aspects)
    }

    fn around(&self, link: &Link, mut inner: TokenStream) -> TokenStream {
        let advice = &self.aspects.advice[link.advice];
        let own_flow = self.aspects.flow_of_advice(advice.aspect);
        if let Some(flow) = own_flow {
            inner = self.with_flag(flow, quote_spanned!(self.span=> __weave_was_in_advice), inner);
        }
        let (setup, proceed) = self.join_point.proceed(link, inner);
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

    /// Statements, with the `on_panic` advice ready for a panic that leaves them.
    pub fn watched(&self, statements: TokenStream) -> TokenStream {
        let calls = self.calls(Time::OnPanic);
        let runtime = self.runtime();
        if calls.is_empty() {
            statements
        } else if self.is_async {
            let future = self.join_point.future(statements);
            quote_spanned! {self.span=>
                let __weave_task = #runtime::pin!(#future);
                #runtime::watch_for(|| { #calls }, __weave_task).await
            }
        } else {
            quote_spanned!(self.span=> let __weave_watch = #runtime::watch(|| { #calls }); #statements)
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
        if !self.is_async {
            return quote_spanned!(self.span=> let __weave_flow = #runtime::set(&#flag, #value); #statements);
        }
        let future = self.join_point.future(statements);
        quote_spanned! {self.span=>
            let __weave_task = #runtime::pin!(#future);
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
            Guard::Ask(Question::FromOutside(_)) => quote_spanned!(self.span=> __weave_is_outside),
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
