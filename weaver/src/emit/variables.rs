//! How the variables of one function are kept.

use super::names::Scope;
use super::types::cell_for;
use super::value::{Behaviour, Holding, Value};
use crate::ir::{Expr, ExprKind, Function, LocalId, Locals, Type};
use crate::weaving::{Pattern, Woven};
use index_vec::{IndexVec, index_vec};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub struct Variables<'a> {
    locals: &'a Locals,
    pub names: IndexVec<LocalId, Ident>,
    storage: IndexVec<LocalId, Storage>,
}

#[derive(Clone, Copy, PartialEq)]
enum Storage {
    Fixed,
    /// A reference to a receiver, which its caller keeps alive.
    Borrowed,
    Mutable,
    /// Assigned from inside a thunk, which may be running more than once at a time.
    Cell,
}

impl<'a> Variables<'a> {
    pub fn new(function: &'a Function<Woven>, scope: &mut Scope<'_>) -> Self {
        let locals = &function.locals;
        let names = locals.0.iter().map(|local| scope.fresh(&local.name)).collect();
        let mut variables =
            Variables { locals, names, storage: index_vec![Storage::Fixed; locals.0.len()] };
        for &parameter in function
            .parameters
            .iter()
            .filter(|&&parameter| matches!(locals[parameter].ty, Type::Object(_)))
        {
            variables.storage[parameter] = Storage::Borrowed;
        }
        variables.survey(&function.body, 0, &mut index_vec![0; locals.0.len()]);
        variables
    }

    /// `depth` counts the thunks around `expr`, and `declared_at` those around each declaration.
    fn survey(
        &mut self,
        expr: &Expr<Woven>,
        depth: usize,
        declared_at: &mut IndexVec<LocalId, usize>,
    ) {
        match &expr.kind {
            ExprKind::Let(local, _) => declared_at[*local] = depth,
            ExprKind::Assign(local, _) if declared_at[*local] < depth => {
                self.storage[*local] = Storage::Cell
            }
            ExprKind::Assign(local, _) if self.storage[*local] != Storage::Cell => {
                self.storage[*local] = Storage::Mutable
            }
            ExprKind::Stage(form) if let Woven::Match(_, arms) = &**form => {
                for (pattern, _) in arms {
                    if let Pattern::Entry { receiver, .. } = pattern {
                        self.storage[*receiver] = Storage::Borrowed;
                    }
                }
            }
            _ => {}
        }
        let depth = depth + usize::from(matches!(expr.kind, ExprKind::Thunk(_)));
        expr.for_each_child(|child| self.survey(child, depth, declared_at));
    }

    pub fn parameter(&self, local: LocalId, ty: TokenStream) -> TokenStream {
        let name = &self.names[local];
        match self.storage[local] {
            Storage::Borrowed => quote!(#name: &#ty),
            Storage::Mutable => quote!(mut #name: #ty),
            Storage::Fixed | Storage::Cell => quote!(#name: #ty),
        }
    }

    /// Moves a parameter into its cell, if it needs one.
    pub fn settle(&self, local: LocalId) -> Option<TokenStream> {
        let (name, cell) = (&self.names[local], cell_for(&self.locals[local].ty));
        (self.storage[local] == Storage::Cell).then(|| quote!(let #name = #cell::new(#name);))
    }

    pub fn declare(&self, local: LocalId, ty: TokenStream, value: TokenStream) -> TokenStream {
        let (name, cell) = (&self.names[local], cell_for(&self.locals[local].ty));
        match self.storage[local] {
            Storage::Fixed | Storage::Borrowed => quote!(let #name: #ty = #value;),
            Storage::Mutable => quote!(let mut #name: #ty = #value;),
            Storage::Cell => quote!(let #name: #cell<#ty> = #cell::new(#value);),
        }
    }

    pub fn assign(&self, local: LocalId, value: TokenStream) -> TokenStream {
        let name = &self.names[local];
        if self.storage[local] == Storage::Cell {
            quote!(#name.set(#value);)
        } else {
            quote!(#name = #value;)
        }
    }

    pub fn read(&self, local: LocalId) -> Value {
        let (name, ty) = (&self.names[local], &self.locals[local].ty);
        match self.storage[local] {
            Storage::Fixed => Value::new(quote!(#name), ty, Holding::Place, Behaviour::Stable),
            Storage::Borrowed => {
                Value::new(quote!(#name), ty, Holding::Borrowed, Behaviour::Stable)
            }
            Storage::Mutable => Value::new(quote!(#name), ty, Holding::Place, Behaviour::Reads),
            Storage::Cell => Value::new(quote!(#name.get()), ty, Holding::Owned, Behaviour::Reads),
        }
    }
}
