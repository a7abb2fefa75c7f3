//! How the arguments reach a body that has moved, and are still dropped in their old order.
//!
//! A function drops its arguments last to first, after the body's variables. So each goes along with
//! the body, and is bound again in front of it. Two things must stay behind: an argument that `after`
//! advice names, and what a pattern leaves unbound where that pattern must stay as it is. The
//! arguments in front of those stay too, since they are to be dropped later.

use super::body::Body;
use super::patterns::{bindings_of, is_mut_variable, may_be_constant};
use super::shape::{Ownership, Shape};
use crate::aspects::bound_name;
use crate::context::Variable;
use crate::facts::{Facts, InputForm};
use crate::spelling::Written;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Attribute, FnArg, Pat, PatIdent, Signature};

pub struct Parameters<'a> {
    all: Vec<Parameter<'a>>,
    /// The receiver's token, and whether it is `mut`.
    receiver: Option<(Ident, bool)>,
    span: Span,
}

struct Parameter<'a> {
    /// The variables that take it to the body.
    carriers: Vec<Ident>,
    /// The variables that the body has of it.
    bindings: Vec<PatIdent>,
    /// Its pattern, if the signature has a new name in place of that.
    displaced: Option<&'a Pat>,
    attributes: &'a [Attribute],
    ty: &'a Written,
    ownership: Ownership,
    is_receiver: bool,
}

impl<'a> Parameters<'a> {
    pub fn new(
        signature: &'a Signature,
        facts: &'a Facts,
        shape: &Shape,
        body: &Body,
        span: Span,
    ) -> Self {
        let receiver = signature.receiver().map(|receiver| {
            (Ident::new("self", receiver.self_token.span), receiver.mutability.is_some())
        });
        let parameter = |(index, input): (usize, &'a FnArg)| {
            let ty = &facts.parameters[index].ty;
            let ownership = Ownership::of(ty);
            let typed = match input {
                FnArg::Typed(typed) => typed,
                FnArg::Receiver(own) => {
                    let name = if shape.renames_self { body.unused_name } else { "self" };
                    return Parameter {
                        carriers: vec![Ident::new(name, own.self_token.span)],
                        bindings: Vec::new(),
                        displaced: None,
                        attributes: &own.attrs,
                        ty,
                        ownership,
                        is_receiver: true,
                    };
                }
            };
            let is_asked_for =
                facts.parameters[index].form == InputForm::Doubtful && shape.named.contains(&index);
            let is_variable = |name: &Ident| is_asked_for || !may_be_constant(name, &typed.ty);
            let bindings = bindings_of(&typed.pat, &is_variable);
            let is_plain = bound_name(&typed.pat).is_some_and(is_variable);
            let is_displaced = !is_plain && shape.moves_body && !shape.undisplaced.contains(&index);
            Parameter {
                carriers: match is_displaced {
                    true => vec![format_ident!("__weave_{index}", span = span)],
                    false => bindings.iter().map(|binding| binding.ident.clone()).collect(),
                },
                // `&mut (a, b)` binds values, where `(a, b)` binds references.
                ownership: match &*typed.pat {
                    Pat::Reference(_) if !is_displaced => Ownership::Owned,
                    _ => ownership,
                },
                bindings,
                displaced: is_displaced.then_some(&*typed.pat),
                attributes: &typed.attrs,
                ty,
                is_receiver: false,
            }
        };
        Parameters {
            all: signature.inputs.iter().enumerate().map(parameter).collect(),
            receiver,
            span,
        }
    }

    /// What the wrapper calls a variable that advice uses.
    pub fn name(&self, variable: Variable) -> &Ident {
        &self.all[variable.parameter].carriers[variable.index]
    }

    /// The `cfg` attributes that a variable is under.
    pub fn conditions(&self, variable: Variable) -> TokenStream {
        self.all[variable.parameter].conditions()
    }

    pub fn new_names(&self) -> Vec<Option<Ident>> {
        self.all.iter().map(|own| own.displaced.map(|_| own.carriers[0].clone())).collect()
    }

    /// What the body calls `self`, if it has a variable for that.
    pub fn other_self(&self) -> Option<&Ident> {
        self.receiver.as_ref().map(|_| &self.all[0].carriers[0]).filter(|name| *name != "self")
    }

    /// The statements that come before all advice.
    pub fn opening(&self, shape: &Shape) -> TokenStream {
        let mut statements = TokenStream::new();
        if let (Some(other), Some((own, is_mutable))) = (self.other_self(), &self.receiver) {
            let receiver = &self.all[0];
            statements.extend(is_mutable.then(|| self.touch(receiver, own)));
            statements.extend(self.assign(receiver, other, own.to_token_stream()));
        }
        let rebound = self.all.iter().filter(|own| shape.moves_body && own.displaced.is_none());
        statements.extend(rebound.map(|own| self.touch_mutable(own)));
        statements
    }

    /// Makes the parameters that `before` advice changes mutable.
    pub fn written(&self, shape: &Shape) -> TokenStream {
        let written = shape.written_before.iter().filter(|&&own| self.name(own) != "self");
        written.map(|&own| self.hold(&self.all[own.parameter], self.name(own))).collect()
    }

    /// The statements that bind what stays outside the innermost closure, and what goes inside it.
    pub fn bindings(&self, shape: &Shape) -> (TokenStream, TokenStream) {
        let (mut outside, mut inside) = (TokenStream::new(), TokenStream::new());
        let is_borrowing =
            !(shape.stays_in_place || shape.captures_by_move && shape.kept.is_empty());
        // A future that borrows mutably needs only `Send` of what it borrows.
        let borrows_mutably = shape.is_async && is_borrowing;
        for (index, own) in self.all.iter().enumerate() {
            let waits_for =
                |last: Option<usize>| own.ty.has_noticeable_drop() && Some(index) < last;
            let is_written = shape.written_after.contains(&index);
            if waits_for(shape.last_unbound) && !is_written {
                continue;
            }
            let stays = shape.kept.contains(&index) || waits_for(shape.last_kept);
            if stays {
                outside.extend(self.bind(own, false));
                outside.extend(self.touch_mutable(own));
            }
            let variables = match stays && own.displaced.is_some() {
                true => own.bindings.iter().map(|binding| binding.ident.clone()).collect(),
                false => own.carriers.clone(),
            };
            for name in
                variables.iter().filter(|&name| name != "self" && (borrows_mutably || is_written))
            {
                outside.extend(self.hold(own, name));
                inside.extend(borrows_mutably.then(|| self.touch(own, name)));
            }
            if !stays {
                let is_owner = is_borrowing || !shape.captures_by_move;
                inside.extend(self.bind(own, is_owner && !shape.shares_self));
            }
        }
        (outside, inside)
    }

    /// What gives each call of a repeatable `proceed` its own arguments, but for the `named` ones:
    /// statements for before the advice, for each call, and for inside each call's future. If it
    /// `lends`, a future borrows each `&mut` from a `Lender`, and not from the closure.
    pub fn copies(
        &self,
        named: &[Variable],
        lends: bool,
        runtime: &TokenStream,
    ) -> [TokenStream; 3] {
        let [mut setup, mut copies, mut loans]: [TokenStream; 3] = Default::default();
        let variables = self.all.iter().enumerate().flat_map(|(parameter, own)| {
            (0..own.carriers.len()).map(move |index| Variable { parameter, index })
        });
        for variable in variables.filter(|own| !named.contains(own)) {
            let (own, name) = (&self.all[variable.parameter], self.name(variable));
            let conditions = own.conditions();
            let clone =
                |of: &Ident| quote_spanned!(self.span=> #runtime::clone_to_proceed_again(&#of));
            let reborrow = |place: TokenStream| match own.ownership {
                Ownership::Pinned => quote_spanned!(self.span=> #place.as_mut()),
                _ => quote_spanned!(self.span=> &mut *#place),
            };
            match own.ownership {
                Ownership::Shared => {}
                Ownership::Owned if name == "self" && matches!(self.receiver, Some((_, true))) => {
                    let original = Ident::new("__weave_original", self.span);
                    let (saved, restored) = (clone(name), clone(&original));
                    setup.extend(quote_spanned!(self.span=> #conditions let #original = #saved;));
                    copies.extend(quote_spanned!(self.span=> #conditions { #name = #restored; }));
                }
                _ if name == "self" => {}
                Ownership::Owned => copies.extend(self.assign(own, name, clone(name))),
                _ if lends => {
                    let loan = Ident::new("__weave_loan", self.span);
                    setup.extend(quote_spanned!(self.span=> #conditions let #name = &#runtime::Lender::new(#name);));
                    loans.extend(self.assign(own, &loan, quote_spanned!(self.span=> #name.lend())));
                    loans.extend(self.assign(
                        own,
                        name,
                        reborrow(quote_spanned!(self.span=> (*#loan.get()))),
                    ));
                }
                _ => {
                    setup
                        .extend((own.ownership == Ownership::Pinned).then(|| self.hold(own, name)));
                    copies.extend(self.assign(own, name, reborrow(name.to_token_stream())));
                }
            }
        }
        [setup, copies, loans]
    }

    /// Moves a parameter into the variables that the body has of it. `self` cannot be bound, but a
    /// closure that has it drops it last. One that borrows by default must be made to `take` it.
    fn bind(&self, own: &Parameter<'_>, take: bool) -> TokenStream {
        let (conditions, lints) = (own.conditions(), own.lints());
        if own.is_receiver {
            return match &own.carriers[0] {
                name if name != "self" => self.hold(own, name),
                name if take => {
                    quote_spanned!(self.span=> #conditions { if false { let _taken = #name; loop {} } })
                }
                name => quote_spanned!(self.span=> #conditions let _ = &#name;),
            };
        }
        if let Some(pattern) = own.displaced {
            let (whole, name) = (self.hold(own, &own.carriers[0]), &own.carriers[0]);
            return quote_spanned!(self.span=> #whole #conditions #lints let #pattern = #name;);
        }
        let again = |binding: &PatIdent| {
            let (mutability, name) =
                (binding.mutability.filter(|_| is_mut_variable(binding)), &binding.ident);
            quote_spanned!(self.span=> #conditions #lints let #mutability #name = #name;)
        };
        own.bindings.iter().map(again).collect()
    }

    /// Moves a variable into one of its name that can be changed.
    fn hold(&self, own: &Parameter<'_>, name: &Ident) -> TokenStream {
        self.assign(own, name, name.to_token_stream())
    }

    fn assign(&self, own: &Parameter<'_>, name: &Ident, value: TokenStream) -> TokenStream {
        let (conditions, touch) = (own.conditions(), self.touch(own, name));
        quote_spanned!(self.span=> #conditions let mut #name = #value; #touch)
    }

    /// Each `mut` in a pattern would be unused, once the body has another variable of that name.
    fn touch_mutable(&self, own: &Parameter<'_>) -> TokenStream {
        let mutable = own.bindings.iter().filter(|binding| is_mut_variable(binding));
        mutable.map(|binding| self.touch(own, &binding.ident)).collect()
    }

    /// Borrows a variable mutably for an instant, which uses both it and its `mut`.
    fn touch(&self, own: &Parameter<'_>, name: &Ident) -> TokenStream {
        let conditions = own.conditions();
        quote_spanned!(self.span=> #conditions let _ = &mut #name;)
    }
}

impl Parameter<'_> {
    fn conditions(&self) -> TokenStream {
        self.attributes_named(&["cfg"])
    }

    fn lints(&self) -> TokenStream {
        self.attributes_named(&["allow", "warn", "deny", "forbid"])
    }

    /// Any other attribute may be a marker, which only the macro on the function knows.
    fn attributes_named(&self, names: &[&str]) -> TokenStream {
        let is_named = |own: &&Attribute| names.iter().any(|name| own.path().is_ident(name));
        let attributes = self.attributes.iter().filter(is_named);
        quote!(#(#attributes)*)
    }
}
