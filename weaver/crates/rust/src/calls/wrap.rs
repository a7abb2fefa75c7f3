//! A call, with its advice around it.
//!
//! ```text
//! list.push(next()?)
//!
//! match list.__weave_lend1({ |this, a| (*this).push(a) }, next()?) {
//!     (tie, this, a) => tie.of({ audit(&a); (*this).push(a) })
//! }
//! ```
//!
//! The receiver and the arguments stay outside any closure, so `?`, `.await` and temporaries mean what
//! they did. The closure in braces is a *witness*, which is never called: it gives each argument the type
//! that the callee expects. The `match` is written by the hub's `call!`, and no line of the user's moves.

use super::Call;
use super::context::RECEIVER;
use super::shadows::{Operand, Shadow};
use super::signature::Passing;
use crate::aspects::Aspects;
use crate::context::Variable;
use crate::edits::Edits;
use crate::facts::Facts;
use crate::links::{JoinPoint, Links};
use crate::matching::{Chain, Link};
use crate::names::Names;
use crate::proceed::Form as Proceeding;
use crate::source::leaves;
use crate::spelling::spell;
use proc_macro2::{Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use weave_base::Time;

/// The hub has helpers for no more.
pub const MOST_ARGUMENTS: usize = 12;

/// These stand in the tokens for the callee as it is written, and for the call itself.
const CALLEE: &str = "__weave_callee";
const CORE: &str = "__weave_core";

/// How a call's receiver and arguments are evaluated. Each is either faithful or refused by `rustc`.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// A path, whose witness is the function as a pointer.
    Pointer,
    /// A path with closure literals, or to a function that is no such pointer, as one of C is not.
    Closure,
    /// `&receiver`.
    Shared,
    /// `&*receiver`, for a result that outlives the variable which holds a reference.
    Reborrowed,
    /// The receiver as `&mut self` takes it.
    Lent,
    /// `&mut receiver`, for a method of a reference.
    Exclusive,
    Owned,
}

/// Where a call with closure literals gets its types from.
#[derive(Clone, Copy, PartialEq)]
pub enum Typing {
    /// A witness, with stand-ins for those literals.
    Witnessed,
    /// Its operands alone, as the result of a stand-in may lack a trait that the callee demands.
    Bare,
    /// Also the type that is expected of it, as that of `Box::new(|text| ..)` may be.
    FromOutside,
}

pub struct Wrapper<'a> {
    pub aspects: &'a Aspects,
    pub names: &'a Names,
    pub chain: &'a Chain,
    pub call: &'a Call,
    /// The function that the call stands in.
    pub function: &'a Facts,
    /// That of the file.
    pub text: &'a str,
}

impl Call {
    /// The ways to weave it, the likeliest first.
    pub(super) fn attempts(&self) -> Vec<(Form, Typing)> {
        let Shadow { arguments, .. } = self.shadow();
        let (staying, forms) = (&arguments[arguments.len() - self.staying()..], self.forms());
        let has_stand_ins =
            staying.len() < arguments.len() && staying.iter().all(|own| own.closure_head.is_some());
        let first =
            if staying.is_empty() || has_stand_ins { Typing::Witnessed } else { Typing::Bare };
        let mut attempts = vec![(forms[0], first)];
        attempts.extend((!staying.is_empty() && has_stand_ins).then_some((forms[0], Typing::Bare)));
        attempts.extend((!staying.is_empty()).then_some((forms[0], Typing::FromOutside)));
        attempts.extend(forms[1..].iter().map(|&form| (form, first)));
        attempts
    }

    fn forms(&self) -> &'static [Form] {
        match self.signature.map(|own| own.first) {
            _ if self.shadow().dot.is_none() && self.staying() > 0 => {
                &[Form::Closure, Form::Pointer]
            }
            _ if self.shadow().dot.is_none() => &[Form::Pointer, Form::Closure],
            Some(Passing::Shared) => &[Form::Shared, Form::Reborrowed],
            Some(Passing::Unique) => &[Form::Lent, Form::Exclusive],
            Some(Passing::Owned) => &[Form::Owned, Form::Shared],
            // To take more than the method needs could move what it only borrows.
            None => &[Form::Shared, Form::Lent, Form::Owned],
        }
    }

    fn attempt(&self) -> (Form, Typing) {
        self.attempts()[self.reshapings().len()]
    }

    fn form(&self) -> Form {
        self.attempt().0
    }

    /// How the woven call holds its receiver.
    pub(super) fn receiver(&self) -> Passing {
        match self.form() {
            Form::Pointer | Form::Closure => self.signature.map_or(Passing::Owned, |own| own.first),
            Form::Shared | Form::Reborrowed => Passing::Shared,
            Form::Lent | Form::Exclusive => Passing::Unique,
            Form::Owned => Passing::Owned,
        }
    }
}

impl Wrapper<'_> {
    /// `line` is that of the callee's name.
    pub fn splice(&self, line: usize, edits: &mut Edits) {
        let Shadow { whole, dot, callee, callee_text, arguments, awaiting } = self.call.shadow();
        let (hub, form, listed) = (spell(self.hub()), self.call.form(), self.listed());
        let written = |tokens| spell(tokens).replace(CALLEE, callee_text);
        let (opening, method) = match form {
            Form::Pointer => (format!("{hub}::calls::Pointer{listed}({callee_text}"), "take"),
            Form::Closure | Form::Owned => ("(".into(), "take"),
            Form::Lent => ("(".into(), "lend"),
            Form::Shared => ("(&".into(), "take"),
            Form::Reborrowed => ("(&*".into(), "take"),
            Form::Exclusive => ("(&mut ".into(), "take"),
        };
        let head = format!(").__weave_{method}{listed}] [{}] ", written(self.witness()));
        let mut replace = |range: std::ops::Range<usize>, new: &str| {
            // The new text comes first, so that it stands on the callee's line.
            let line_ends: String = self.text[range.clone()].matches('\n').collect();
            edits.replace(range, format!("{new}{line_ends}"))
        };
        dot.iter().for_each(|dot| replace(dot.clone(), " "));
        match arguments.get(listed) {
            Some(&Operand { after, .. }) => {
                let layers = layers(self.arm(line, format_ident!("{CORE}").into_token_stream()));
                let (operands, target) = (self.operands(), self.target());
                let operands = spell(quote!(#(#operands,)*));
                replace(callee.clone(), &(head + &written(quote!([#target] [#layers]))));
                replace(
                    after..after + 1,
                    &format!("{}) ({operands}", if listed == 0 { "(" } else { "" }),
                );
            }
            None => replace(callee.clone(), &(head + &written(self.arm(line, self.core(&[]))))),
        }
        replace(whole.end - 1..whole.end, if self.is_shielded() { ")).get()" } else { "))" });
        let awaiting = awaiting.iter().flatten().filter(|_| self.awaits());
        awaiting.for_each(|own| replace(own.clone(), &" ".repeat(own.len())));
        edits.open(whole, format!("{hub}::call!([{opening}"));
    }

    fn hub(&self) -> TokenStream {
        self.names.hub(Span::call_site())
    }

    fn links(&self, is_async: bool) -> Links<'_> {
        let Wrapper { aspects, names, chain, .. } = *self;
        Links { aspects, names, chain, join_point: self, is_async, span: Span::call_site() }
    }

    fn is_shielded(&self) -> bool {
        self.call.attempt().1 != Typing::FromOutside
    }

    fn has(&self, time: Time) -> bool {
        self.chain.at(time, self.aspects).next().is_some()
    }

    /// Whether the `.await` after the call moves into the arm.
    fn awaits(&self) -> bool {
        let is_async = |link: &Link| self.aspects.advice[link.advice].is_async;
        let is_watched =
            self.has(Time::After) || self.has(Time::OnPanic) || !self.chain.entered.is_empty();
        self.call.is_awaited() && (is_watched || self.chain.links.iter().any(is_async))
    }

    /// How many of the written arguments are evaluated before the advice. The others stay in the call.
    fn listed(&self) -> usize {
        let written = self.call.shadow().arguments.len();
        let used = self.chain.links.iter().flat_map(|link| &link.arguments);
        let used = used.flat_map(|own| own.variables()).map(|own| own.parameter).max();
        let used = used.unwrap_or(0) + usize::from(self.call.lists_its_receiver());
        if self.call.form() == Form::Pointer {
            written
        } else {
            used.max(written - self.call.staying())
        }
    }

    /// The variables of the listed arguments.
    fn operands(&self) -> Vec<Ident> {
        let first = usize::from(!self.call.lists_its_receiver());
        (first..first + self.listed())
            .map(|parameter| self.name(Variable { parameter, index: 0 }))
            .collect()
    }

    /// The variable of a receiver in front of a dot.
    fn this(&self) -> Option<Ident> {
        self.call.shadow().dot.as_ref().map(|_| self.name(RECEIVER))
    }

    /// What stands before the brackets of the call itself. A method is looked up from the type that its
    /// receiver is written with, as it was.
    fn target(&self) -> TokenStream {
        let callee = format_ident!("{CALLEE}");
        match self.this() {
            None => quote!(#callee),
            Some(this) if self.call.form() == Form::Owned => quote!(#this.#callee),
            Some(this) => quote!((*#this).#callee),
        }
    }

    /// The call itself, on the variables and then on `closures`.
    fn core(&self, closures: &[TokenStream]) -> TokenStream {
        let (target, operands) = (self.target(), self.operands());
        quote!(#target(#(#operands,)* #(#closures),*))
    }

    /// An `async` block that owns these variables. It is not `move`, as the closure literals in it may
    /// borrow others.
    fn future_with(&self, variables: Vec<Ident>, statements: TokenStream) -> TokenStream {
        let hub = self.hub();
        quote!({
            let __weave_owned = #hub::calls::Value((__weave_tie, #(#variables),*));
            async { let (__weave_tie, #(mut #variables),*) = __weave_owned.get(); #statements }
        })
    }

    fn variables(&self) -> Vec<Ident> {
        self.this().into_iter().chain(self.operands()).collect()
    }

    fn witness(&self) -> TokenStream {
        let (this, operands) =
            (self.this().map_or(quote!(_), Ident::into_token_stream), self.operands());
        let mutability = (self.call.form() == Form::Owned).then(|| quote!(mut));
        let runtime = self.names.runtime(Span::call_site());
        let closures = self.call.shadow().arguments[operands.len()..].iter();
        let heads =
            closures.flat_map(|own| &own.closure_head).flat_map(|own| own.parse::<TokenStream>());
        let heads = Vec::from_iter(heads);
        let call = self.core(&Vec::from_iter(heads.iter().map(|head| quote!(#head loop {}))));
        // No two closure literals have one type, so the stand-ins for those must not show in the result.
        let body = match heads.is_empty() {
            _ if self.call.form() == Form::Pointer => return TokenStream::new(),
            true => call,
            false if operands.is_empty() || self.call.attempt().1 != Typing::Witnessed => {
                quote!(#runtime::unreached())
            }
            false => quote!({ #call; #runtime::unreached() }),
        };
        quote!(#[allow(warnings)] |#mutability #this, #(#operands),*| #body)
    }

    fn arm(&self, line: usize, core: TokenStream) -> TokenStream {
        let (plain, identity) = (self.links(false), &self.call.callee.identity);
        let before = plain.calls(Time::Before);
        let followed = |value: TokenStream| match plain.calls(Time::After) {
            after if after.is_empty() => value,
            after => quote!(let mut __weave_result = #value; #after __weave_result),
        };
        let statements = if self.awaits() {
            let (waiting, making) = (self.links(true), plain.surrounded(quote!(#before #core)));
            let inner = followed(quote!(__weave_tie.of({ #making }).await));
            waiting.in_flows(waiting.surrounded(waiting.watched(inner)))
        } else {
            let inner = followed(core);
            let all = plain.in_flows(plain.surrounded(plain.watched(quote!(#before #inner))));
            quote!(__weave_tie.of({ #all }))
        };
        let names = [identity.name(), &self.function.identity.crate_name];
        let line = Literal::usize_unsuffixed(line).into_token_stream();
        let site = plain.site(names, identity.written().into_token_stream(), line);
        let (hub, operands) = (self.hub(), self.operands());
        let this = self.this().map_or(quote!(_), |own| quote!(mut #own));
        let check = self.this().filter(|_| self.call.form() == Form::Owned);
        let check = check.map(|this| quote!(let () = #hub::calls::Taken(&#this).__weave_check();));
        let value = if self.is_shielded() {
            quote!(#hub::calls::Value({ #statements }))
        } else {
            statements
        };
        // What is moved whole is not held across an `.await`.
        quote!({ __weave_all => {
            let (__weave_tie, #this, #(mut #operands),*) = __weave_all;
            #check #site
            #value
        } })
    }
}

/// What is around [`CORE`] in some tokens, from the inside out, as `call!` takes it.
fn layers(tokens: TokenStream) -> TokenStream {
    let has_core =
        |token: &TokenTree| leaves(token.clone().into()).iter().any(|own| own.to_string() == CORE);
    let is_layer = |token: &TokenTree| has_core(token) && matches!(token, TokenTree::Group(_));
    let Some(TokenTree::Group(group)) = tokens.into_iter().find(is_layer) else {
        return TokenStream::new();
    };
    let (inside, brackets) =
        (Vec::from_iter(group.stream()), Group::new(group.delimiter(), TokenStream::new()));
    let at = inside.iter().position(has_core).unwrap_or_default();
    let (inner, before, after) = (layers(group.stream()), &inside[..at], &inside[at + 1..]);
    quote!(#inner [#(#before)*] [#(#after)*] #brackets)
}

impl JoinPoint for Wrapper<'_> {
    fn name(&self, variable: Variable) -> Ident {
        match variable.parameter {
            0 => format_ident!("__weave_this"),
            position => format_ident!("__weave_argument_{position}"),
        }
    }

    fn label(&self, variable: Variable) -> String {
        if variable == RECEIVER { "self".into() } else { (variable.parameter - 1).to_string() }
    }

    /// A receiver that is itself a reference stands for what it refers to.
    fn referent(&self, variable: Variable) -> TokenStream {
        let name = self.name(variable);
        if self.call.form() == Form::Shared {
            quote!(*(*#name).__weave_this())
        } else {
            quote!(*#name)
        }
    }

    fn future(&self, statements: TokenStream) -> TokenStream {
        self.future_with(self.variables(), statements)
    }

    fn proceed(&self, link: &Link, inner: TokenStream) -> (TokenStream, TokenStream) {
        let advice = &self.aspects.advice[link.advice];
        let proceed = advice.proceed().expect("`around` advice has `proceed`");
        let named = Vec::from_iter(link.handed_on().into_iter().map(|own| self.name(own)));
        let others = self.variables().into_iter().filter(|own| !named.contains(own));
        let (hub, runtime) = (self.hub(), self.names.runtime(Span::call_site()));
        let gives_futures = advice.is_async && proceed.form != Proceeding::AsyncClosure;
        let [mut setup, mut copies, mut loans] = <[TokenStream; 3]>::default();
        // The closure is not `move`, for the sake of the closure literals in it. So it takes each by name.
        for name in others {
            let is_lent =
                self.this() == Some(name.clone()) && self.call.receiver() == Passing::Unique;
            if !proceed.is_repeatable {
                copies.extend(quote!(let mut #name = #name;));
            } else if gives_futures && is_lent {
                setup.extend(quote!(let __weave_lender = &#runtime::Lender::new(#name);));
                copies.extend(quote!(let mut __weave_loan = __weave_lender.lend();));
                loans.extend(quote!(let mut #name = &mut **__weave_loan.get();));
            } else {
                copies.extend(
                    quote!(let mut #name = #hub::calls::Again(&mut #name).__weave_again();),
                );
            }
        }
        let head = quote!(|#(mut #named),*|);
        let value = match proceed.form {
            Proceeding::Future | Proceeding::OwnedFuture => {
                return self.links(true).future(proceed.form, inner);
            }
            Proceeding::AsyncClosure => quote!(async #head { #copies #inner }),
            _ if gives_futures => {
                let mut owned = self.variables();
                if !loans.is_empty() {
                    owned[0] = format_ident!("__weave_loan");
                }
                let future = self.future_with(owned, quote!(#loans #inner));
                quote!(#head { #copies #future })
            }
            _ => {
                let is_called_once = advice.proceeds_in_one_place && !link.guard.can_be(false);
                let inlining = self.function.inlining().filter(|_| is_called_once);
                quote!(#inlining #head { #copies #inner })
            }
        };
        (setup, value)
    }
}
