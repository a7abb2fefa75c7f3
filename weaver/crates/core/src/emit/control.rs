//! Jumps, loops, and catching failures.

use super::body::{Body, Diverged, Expr, Reached, Statement, sole_step};
use super::destinations::Destination;
use super::marks::starts_with;
use super::names::label;
use super::numbers::infix;
use super::patterns::together;
use super::positions::changed;
use super::rows::Exit;
use super::value::Value;
use crate::ir::{Constant, End, ExprKind, JoinId, LocalId, Op, Type};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};

impl Body<'_> {
    /// The first expression is a labelled block, which a jump breaks out of.
    pub fn join(
        &mut self,
        join: JoinId,
        first: &Expr,
        second: &Expr,
        destination: Destination,
    ) -> Reached<TokenStream> {
        if let Some(selection) = self.joined_selection(join, first, second) {
            return self.conclude_selection(&selection?, destination);
        }
        let (next, done) = (label("next", join), label("done", join));
        self.labelled_blocks += 1;
        let inner = if destination.is_tail() { Destination::Return } else { destination };
        let (statements, last) = self.apart(|body| body.conclude(first, inner));
        if !self.jumped.contains(&join) {
            self.labelled_blocks -= 1;
            self.statements.extend(statements);
            return last;
        }
        let (statements, _) = Statement::join(statements, Err(Diverged));
        let rest = last.ok().map(|last| (last, self.block(second, destination).0));
        self.labelled_blocks -= 1;
        let Some((last, second)) = rest else {
            self.push(quote!(#next: { #statements }));
            return self.conclude(second, destination);
        };
        let last = if starts_with(&last, "'") { quote!((#last)) } else { last };
        self.branched(
            quote!(#done: { #next: { #statements break #done #last; } #second }),
            Ok(()),
            destination,
        )
    }

    /// The body is a closure, so that each `?` in it comes here.
    pub fn attempt(
        &mut self,
        body: &Expr,
        failure: LocalId,
        handler: &Expr,
        destination: Destination,
    ) -> Reached<TokenStream> {
        let outer = std::mem::replace(&mut self.can_fail, true);
        let (statements, last) = self.apart(|this| this.conclude(body, Destination::Result));
        self.can_fail = outer;
        let is_plain =
            statements.is_empty() && last.as_ref().is_ok_and(|last| !can_leave(last.clone()));
        let (mut outcome, _) = Statement::join(statements, last);
        if !is_plain || sole_step(body).callee().is_none() {
            let (name, ty) = (self.variables.temporary(&["attempt"]), self.emitter.ty(&body.ty));
            let value = if is_plain { outcome } else { quote!((|| { #outcome })()) };
            self.push(quote!(let #name: Outcome<#ty> = #value;));
            outcome = name.into_token_stream();
        }
        let failure = self.variables.name(failure).clone();
        if let ExprKind::If(is_caught, nothing, onward) = &handler.kind
            && let (Destination::Nowhere, Some(Exit::Rethrow(_))) = (destination, Exit::of(onward))
            && nothing.is_quiet()
            && let (statements, Ok(is_caught)) = self.apart(|this| this.operand(is_caught))
            && statements.is_empty()
        {
            let (passes, onward) = (is_caught.not().tokens, self.block(onward, destination).0);
            return self.branched(
                quote!(match #outcome { Err(#failure) if #passes => { #onward } _ => {} }),
                Ok(()),
                destination,
            );
        }
        let (handler, reached) = self.block(handler, destination);
        if destination == Destination::Nowhere {
            return self.branched(
                quote!(if let Err(#failure) = #outcome { #handler }),
                Ok(()),
                destination,
            );
        }
        let value = self.variables.temporary(&["value", "result"]);
        let result = if self.can_fail { quote!(Ok(#value)) } else { quote!(#value) };
        let (success, reached) = match destination {
            Destination::Result => (result, Ok(())),
            Destination::Return | Destination::Iteration => (quote!(return #result), reached),
            _ => (quote!(#value), Ok(())),
        };
        self.branched(
            quote!(match #outcome { Ok(#value) => #success, Err(#failure) => { #handler } }),
            reached,
            destination,
        )
    }

    pub fn while_loop(&mut self, condition: &Expr, body: &Expr) -> Reached<()> {
        let (first, condition) = self.apart(|this| this.operand(condition));
        let Ok(condition) = condition else {
            self.statements.extend(first);
            return Err(Diverged);
        };
        let (body, _) = self.block(body, Destination::Nowhere);
        let is_endless = condition.constant == Some(Constant::Bool(true));
        if !is_endless && first.iter().all(|statement| statement.is_comment) {
            let condition = condition.tokens;
            self.statements.extend(first);
            self.push(quote!(while #condition { #body }));
            return Ok(());
        }
        let ((first, _), end) = (Statement::join(first, Err(Diverged)), condition.not().tokens);
        let test = (!is_endless).then(|| quote!(if #end { break; }));
        self.push(quote!(loop { #first #test #body }));
        if is_endless { Err(Diverged) } else { Ok(()) }
    }

    pub fn for_each(&mut self, array: &Expr, element: LocalId, body: &Expr) -> Reached<Value> {
        let array = self.operand(array)?.receiver();
        let (body, _) = self.block(body, Destination::Nowhere);
        let element = self.variables.name(element);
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
        let element = self.variables.temporary(&["entry"]);
        let entry = &names.entry;
        let mut arms = Vec::new();
        for (kind, receiver, case) in cases {
            let (body, _) = self.block(case, Destination::Nowhere);
            let (kind, receiver) = (&names.kinds[*kind], self.variables.name(*receiver));
            arms.push((quote!(#entry::#kind(#receiver)), body));
        }
        let entries = if from == End::Last { quote!(#entries.iter().rev()) } else { entries };
        let has_others = cases.len() < names.kinds.len();
        self.push(match &arms[..] {
            [(pattern, body)] if has_others => {
                quote!(for #element in #entries { if let #pattern = #element { #body } })
            }
            [(pattern, body)] => quote!(for #pattern in #entries { #body }),
            _ => {
                let arms = arms.iter().map(|(pattern, body)| quote!(#pattern => { #body }));
                let others = has_others.then(|| quote!(_ => {}));
                quote!(for #element in #entries { match #element { #(#arms)* #others } })
            }
        });
        Ok(Value::unit())
    }

    /// Gives the parameters their next values, all at once.
    pub fn next_iteration(&mut self, arguments: &[Expr]) -> Reached<()> {
        let (changed, arguments): (Vec<_>, Vec<_>) =
            changed(&self.function.parameters, arguments).into_iter().unzip();
        if let ([parameter], [Expr { kind: ExprKind::Apply(Op::Numeric(op), sides), .. }]) =
            (&changed[..], &arguments[..])
            && let ([left, right], Some((sign, _))) = (&sides[..], infix(*op))
            && left.local() == Some(*parameter)
        {
            let (right, name) = (self.operand(right)?.tokens, self.variables.name(*parameter));
            let sign: TokenStream = format!("{sign}=").parse().expect("it is an operator");
            self.push(quote!(#name #sign #right;));
            return Ok(());
        }
        let roles = Vec::from_iter(
            changed
                .iter()
                .map(|&parameter| Some(format!("next_{}", self.variables.name(parameter)))),
        );
        let values = self.named_operands(arguments, &roles, false, |_| false)?;
        let values = changed.iter().zip(&values).map(|(&parameter, value)| {
            if self.variables.is_borrowed(parameter) { value.borrowed() } else { value.owned() }
        });
        let names = together(
            changed
                .iter()
                .map(|&parameter| self.variables.name(parameter).into_token_stream())
                .collect(),
        );
        let values = together(values.collect());
        if !changed.is_empty() {
            self.push(quote!(#names = #values;));
        }
        Ok(())
    }

    pub fn tail_call(&mut self, arguments: &[Expr]) -> Reached<Value> {
        self.next_iteration(arguments)?;
        self.labels_loop |= self.labelled_blocks > 0;
        let label = (self.labelled_blocks > 0).then(|| quote!('again));
        self.leave(quote!(continue #label;))
    }

    /// The body of a function that makes tail calls of itself. It is a `while` if it starts by
    /// choosing between going on and a way out.
    pub fn looping(&mut self, body: &Expr) -> Reached<TokenStream> {
        let (first, way) = self.apart(|this| this.iteration(body));
        let (first, _) = Statement::join(first, Err(Diverged));
        let label = self.labels_loop.then(|| quote!('again:));
        let Ok(Some((condition, step, exit))) = way else {
            self.push(quote!(#label loop { #first }));
            return Err(Diverged);
        };
        self.push(quote!(#label while #condition { #step }));
        self.conclude(exit, Destination::Result)
    }

    /// Gives the condition and the body of a `while`, and what follows that. Or else it emits the
    /// body of a `loop`.
    fn iteration<'e>(
        &mut self,
        body: &'e Expr,
    ) -> Reached<Option<(TokenStream, TokenStream, &'e Expr)>> {
        let repeats = |this: &Self, expr| this.variables.positions.repeats(expr);
        let selection = match &sole_step(body).kind {
            ExprKind::If(condition, then, otherwise)
                if repeats(self, then) != repeats(self, otherwise) =>
            {
                let condition = self.operand(condition)?;
                if !self.statements.is_empty() {
                    return self
                        .conclude_choice(condition, then, otherwise, Destination::Iteration)
                        .map(|_| None);
                }
                let (condition, step, exit) = if repeats(self, then) {
                    (condition, then, otherwise)
                } else {
                    (condition.not(), otherwise, then)
                };
                return Ok(Some((
                    condition.tokens,
                    self.block(step, Destination::Iteration).0,
                    exit,
                )));
            }
            ExprKind::Match(..) => Some(self.selection(body)),
            ExprKind::Join(join, first, second) => self.joined_selection(*join, first, second),
            _ => None,
        };
        let Some(selection) = selection.transpose()? else {
            return self.conclude(body, Destination::Iteration).map(|_| None);
        };
        let ways = selection.two_ways(self, |_, other| !repeats(self, other.body));
        let Some((row, other)) = ways.filter(|_| self.statements.is_empty()) else {
            return self.conclude_selection(&selection, Destination::Iteration).map(|_| None);
        };
        let (condition, heading) = self.condition(&selection, row);
        Ok(Some((condition, self.row_body(heading, row, Destination::Iteration).0, other.body)))
    }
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
