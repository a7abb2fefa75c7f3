//! Matches, jumps, loops for tail calls, and catching failures.

use super::body::{Body, Destination, Diverged, Expr, Reached, tokens_of};
use super::names::label;
use super::types::is_copy;
use super::value::{Behaviour, Holding, Value};
use crate::ir::{
    Constant, DataId, DataOp, EMPTY, End, ExprKind, JoinId, LocalId, Op, Pattern, SequenceOp, Type,
};
use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// Code that branches, and whether control gets past it.
pub type Branching = (TokenStream, Reached<()>);

impl Body<'_> {
    pub fn selection(
        &mut self,
        subject: &Expr,
        arms: &[(Pattern, Expr)],
        destination: Destination,
    ) -> Reached<Branching> {
        let value = self.typed_operands(std::slice::from_ref(subject))?.remove(0);
        let named =
            arms.iter().filter(|(pattern, _)| !matches!(pattern, Pattern::Otherwise)).count();
        let data = subject.ty.data();
        let is_covered = data.is_some_and(|data| {
            named == self.emitter.program.datatypes.data[data].constructors.len()
        });

        let mut cases = TokenStream::new();
        let mut reached = Err(Diverged);
        for (pattern, arm) in if is_covered { &arms[..named] } else { arms } {
            let (pattern, unpacking) = self.pattern(pattern, &subject.ty);
            let (arm, arm_reached) = self.block(arm, destination);
            cases.extend(quote!(#pattern => { #unpacking #arm }));
            reached = reached.or(arm_reached);
        }
        if data.is_some_and(|data| {
            if is_covered { self.emitter.layouts[data].needs_blank } else { named == arms.len() }
        }) {
            cases.extend(quote!(_ => unreachable!(),));
        }
        let receiver = value.receiver();
        let place = value.dereferenced().tokens;
        let subject = match subject.ty {
            Type::Object(_) => quote!(*#place),
            Type::List(_) => quote!(#receiver.split()),
            Type::Bytes => quote!(&#receiver[..]),
            _ => place,
        };
        Ok((quote!(match #subject { #cases }), reached))
    }

    /// A pattern, and the statement that finishes its work, since no pattern looks through an `Rc`.
    fn pattern(&mut self, pattern: &Pattern, subject: &Type) -> (TokenStream, TokenStream) {
        let emitter = self.emitter;
        let tokens = match (pattern, subject) {
            (Pattern::Constant(Constant::Bytes(bytes)), _) => {
                Literal::byte_string(bytes).into_token_stream()
            }
            (Pattern::Constant(constant), _) => Value::constant(constant, subject).tokens,
            (Pattern::Constructor(index, fields), _) => {
                let bindings: Vec<_> = fields
                    .iter()
                    .map(|field| field.map_or(quote!(_), |local| self.variables.binding(local)))
                    .collect();
                match (subject, *index) {
                    (Type::Data(data), _) => return self.variant(*data, *index, fields, bindings),
                    (_, EMPTY) => quote!(None),
                    (Type::List(_), _) => quote!(Some(&rt::Cons(#(#bindings),*))),
                    _ => quote!(Some(#(#bindings),*)),
                }
            }
            (Pattern::Classes(classes), _) => emitter.class_pattern(classes),
            (&Pattern::Entry { kind, receiver, rest }, &Type::Chain(table)) => {
                let entry = &emitter.names.tables[table].entry;
                let kind = &emitter.names.tables[table].kinds[kind];
                let receiver = &self.variables.names[receiver];
                let rest = &self.variables.names[rest];
                quote!([#rest @ .., #entry::#kind(#receiver)])
            }
            (Pattern::Layer(layer), _) => {
                let layer = &emitter.names.layers[*layer];
                quote!(Some(Layer::#layer))
            }
            (_, Type::Chain(_)) => quote!([]),
            _ => quote!(_),
        };
        (tokens, quote!())
    }

    fn variant(
        &mut self,
        data: DataId,
        index: usize,
        fields: &[Option<LocalId>],
        bindings: Vec<TokenStream>,
    ) -> (TokenStream, TokenStream) {
        let names = &self.emitter.names.data[data];
        let name = &names.name;
        let variant = &names.variants[&index];
        match names.boxes.get(&index) {
            _ if fields.is_empty() => (quote!(#name::#variant), quote!()),
            _ if fields.iter().all(Option::is_none) => (quote!(#name::#variant(..)), quote!()),
            None => (quote!(#name::#variant(#(#bindings),*)), quote!()),
            Some(boxed) => {
                let it = self.scope.fresh("fields");
                (quote!(#name::#variant(ref #it)), quote!(let #boxed(#(#bindings),*) = **#it;))
            }
        }
    }

    /// The first expression is a labelled block, which a jump breaks out of.
    pub fn join(
        &mut self,
        join: JoinId,
        first: &Expr,
        second: &Expr,
        destination: Destination,
    ) -> Reached<TokenStream> {
        let (next, done) = (label("next", join), label("done", join));
        let (statements, last) = self.apart(|body| body.conclude(first, destination));
        let statements = tokens_of(statements);
        let leaves = match last {
            Ok(last) if destination != Destination::Result => {
                let value = (!last.is_empty()).then(|| quote!((#last)));
                let (second, _) = self.block(second, destination);
                return self.branched(
                    quote!(#done: { #next: { #statements break #done #value; } #second }),
                    Ok(()),
                    destination,
                );
            }
            last => last.ok().map(|last| quote!(return #last;)),
        };
        self.push(quote!(#next: { #statements #leaves }));
        self.conclude(second, destination)
    }

    /// The body is a closure, so that each `?` in it comes here.
    pub fn attempt(
        &mut self,
        body: &Expr,
        failure: LocalId,
        handler: &Expr,
        destination: Destination,
    ) -> Branching {
        let outer = std::mem::replace(&mut self.can_fail, true);
        let (statements, last) = self.apart(|this| this.conclude(body, Destination::Result));
        self.can_fail = outer;
        let name = self.scope.fresh("attempt");
        let ty = self.emitter.ty(&body.ty);
        let outcome = match last {
            Ok(last) if statements.is_empty() && !can_leave(last.clone()) => last,
            last => {
                let statements = tokens_of(statements);
                let last = last.ok();
                quote!((|| -> Outcome<#ty> { #statements #last })())
            }
        };
        self.push(quote!(let #name: Outcome<#ty> = #outcome;));

        let value = self.scope.fresh("value");
        let success = match destination {
            Destination::Nowhere => quote!(Ok(_) => {}),
            Destination::Result if self.can_fail => quote!(Ok(#value) => Ok(#value),),
            _ => quote!(Ok(#value) => #value,),
        };
        let (handler, _) = self.block(handler, destination);
        let failure = &self.variables.names[failure];
        (quote!(match #name { #success Err(#failure) => { #handler } }), Ok(()))
    }

    pub fn for_each(&mut self, array: &Expr, element: LocalId, body: &Expr) -> Reached<Value> {
        let array = self.operand(array)?.receiver();
        let (body, _) = self.block(body, Destination::Nowhere);
        let element = &self.variables.names[element];
        self.push(quote!(for #element in #array.iter() { #body }));
        Ok(Value::unit())
    }

    pub fn walk(
        &mut self,
        entries: &Expr,
        from: End,
        cases: &[(usize, LocalId, Expr)],
    ) -> Reached<Value> {
        let Type::Chain(table) = entries.ty else { unreachable!("only a chain is walked") };
        let names = &self.emitter.names.tables[table];
        let entries = self.operand(entries)?.receiver();
        let element = self.scope.fresh("entry");
        let entry = &names.entry;
        let mut arms = TokenStream::new();
        for (kind, receiver, case) in cases {
            let (body, _) = self.block(case, Destination::Nowhere);
            let kind = &names.kinds[*kind];
            let receiver = &self.variables.names[*receiver];
            arms.extend(quote!(#entry::#kind(#receiver) => { #body }));
        }
        arms.extend((cases.len() < names.kinds.len()).then(|| quote!(_ => {})));
        let order = (from == End::Last).then(|| quote!(.rev()));
        self.push(quote!(for #element in #entries.iter() #order { match #element { #arms } }));
        Ok(Value::unit())
    }

    /// Gives the parameters their next values, all at once.
    pub fn tail_call(&mut self, arguments: &[Expr]) -> Reached<Value> {
        let pairs = self.function.parameters.iter().zip(arguments);
        let (changed, arguments): (Vec<LocalId>, Vec<&Expr>) =
            pairs.filter(|&(&parameter, argument)| argument.local() != Some(parameter)).unzip();
        let values = self.operands(arguments, false)?;
        let values = changed.iter().zip(&values).map(|(&parameter, value)| {
            if self.variables.is_borrowed(parameter) { value.borrowed() } else { value.owned() }
        });
        let names = changed.iter().map(|&parameter| &self.variables.names[parameter]);
        let assignment = match changed.len() {
            0 => quote!(),
            1 => quote!(#(#names)* = #(#values)*;),
            _ => quote!((#(#names),*) = (#(#values),*);),
        };
        let label = self.variables.has_joins.then(|| quote!('again));
        self.leave(quote!(#assignment continue #label;))
    }

    /// The body of a function that makes tail calls of itself.
    pub fn looping(&mut self, body: &Expr) -> TokenStream {
        let (statements, last) = self.apart(|this| this.conclude(body, Destination::Result));
        let statements = tokens_of(statements);
        let last = last.ok().map(|last| quote!(return #last;));
        let label = self.variables.has_joins.then(|| quote!('again:));
        quote!(#label loop { #statements #last })
    }

    /// Operands that say what type they have, where their use might not: `None` alone does not.
    pub fn typed_operands(&mut self, operands: &[Expr]) -> Reached<Vec<Value>> {
        self.operands_where(operands, false, |operand| {
            !operand.ty.parts().is_empty() && !tells_its_type(operand)
        })
    }

    /// Declares a variable. One that only renames a part of another borrows it.
    pub fn declaration(&mut self, local: LocalId, expr: &Expr) -> Reached<()> {
        let value = self.value(expr)?;
        let is_lent = value.holding != Holding::Owned && value.behaviour == Behaviour::Stable;
        let statement = match is_lent && !is_copy(&value.ty) && self.variables.borrow(local, expr) {
            true => {
                let name = &self.variables.names[local];
                let value = value.borrowed();
                quote!(let #name = #value;)
            }
            false => self.variables.declare(local, self.emitter.ty(&value.ty), value.owned()),
        };
        self.push(statement);
        Ok(())
    }
}

fn tells_its_type(expr: &Expr) -> bool {
    matches!(
        expr.kind,
        ExprKind::Local(_)
            | ExprKind::Apply(
                Op::Load(_)
                    | Op::Call(_)
                    | Op::Data(
                        DataOp::Field(_)
                            | DataOp::Deref
                            | DataOp::Find
                            | DataOp::Caught
                            | DataOp::Sequence(SequenceOp::At)
                    ),
                _
            )
    )
}

/// Whether there is a `?` or a `return` among the tokens.
fn can_leave(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => can_leave(group.stream()),
        TokenTree::Punct(punct) => punct.as_char() == '?',
        TokenTree::Ident(word) => word == "return",
        TokenTree::Literal(_) => false,
    })
}
