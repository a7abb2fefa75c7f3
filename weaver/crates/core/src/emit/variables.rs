//! How the variables of one function are kept.

use super::body::Expr;
use super::moves::Moves;
use super::names::Scope;
use super::types::{cell_for, is_copy};
use super::value::{Behaviour, Holding, Value};
use crate::ir::{ExprKind, Function, LocalId, Locals, Op};
use crate::weaving::Woven;
use index_vec::{IndexVec, index_vec};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub struct Variables<'a> {
    locals: &'a Locals,
    pub names: IndexVec<LocalId, Ident>,
    storage: IndexVec<LocalId, Storage>,
    moves: Moves,
    /// Whether the function makes tail calls of itself, which assign its parameters.
    pub repeats: bool,
    pub has_joins: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Storage {
    Fixed,
    /// It is never assigned, but its cell is opened.
    Opened,
    /// A reference to what something else keeps alive.
    Borrowed,
    Mutable,
    /// Assigned from inside a thunk, which may be running more than once at a time.
    Cell,
}

impl<'a> Variables<'a> {
    pub fn new(function: &'a Function<Woven>, is_borrowed: &[bool], scope: &mut Scope<'_>) -> Self {
        let locals = &function.locals;
        let count = function.locals.0.len();
        let names = locals.0.iter().map(|local| scope.fresh(&local.name)).collect();
        let mut variables = Variables {
            locals,
            names,
            storage: index_vec![Storage::Fixed; count],
            moves: Moves::new(function),
            repeats: false,
            has_joins: false,
        };
        for (&parameter, _) in
            function.parameters.iter().zip(is_borrowed).filter(|(_, is_borrowed)| **is_borrowed)
        {
            variables.storage[parameter] = Storage::Borrowed;
        }
        variables.survey(&function.body, 0, &mut index_vec![0; count]);
        variables
    }

    /// `thunks` stand around `expr`, and `depths` of them around each declaration.
    fn survey(&mut self, expr: &Expr, mut thunks: usize, depths: &mut IndexVec<LocalId, usize>) {
        match &expr.kind {
            ExprKind::Let(local, _) => depths[*local] = thunks,
            ExprKind::Assign(local, _) if depths[*local] < thunks => {
                self.storage[*local] = Storage::Cell
            }
            ExprKind::Assign(local, _) if self.storage[*local] != Storage::Cell => {
                self.storage[*local] = Storage::Mutable
            }
            ExprKind::Stage(form) if let Woven::Open { subject, .. } = &**form => {
                if let Some(local) = subject.local() {
                    self.storage[local] = Storage::Opened;
                }
            }
            ExprKind::Match(..) | ExprKind::ForEach(..) | ExprKind::Stage(_) => {
                let counted =
                    expr.declared().into_iter().filter(|&local| !is_copy(&self.locals[local].ty));
                counted.for_each(|local| self.storage[local] = Storage::Borrowed);
            }
            ExprKind::Apply(Op::Repeat, _) => self.repeats = true,
            ExprKind::Join(..) => self.has_joins = true,
            ExprKind::Thunk(_) => thunks += 1,
            _ => {}
        }
        expr.for_each_child(|child| self.survey(child, thunks, depths));
    }

    pub fn is_borrowed(&self, local: LocalId) -> bool {
        self.storage[local] == Storage::Borrowed
    }

    /// Makes a variable a reference to `value` if that outlasts it, and tells whether it is one.
    pub fn borrow(&mut self, local: LocalId, value: &Expr) -> bool {
        let lasts = match value.root() {
            Some(whole) => {
                value.ty.is_shared_data()
                    && (self.is_borrowed(whole) || !self.moves.is_ever_moved(whole))
            }
            None => {
                value.ty.is_shared_data() || matches!(value.kind, ExprKind::Apply(Op::Load(_), _))
            }
        };
        if lasts && self.storage[local] == Storage::Fixed {
            self.storage[local] = Storage::Borrowed;
        }
        self.is_borrowed(local)
    }

    /// The variable in a pattern.
    pub fn binding(&self, local: LocalId) -> TokenStream {
        let name = &self.names[local];
        let by_reference = self.is_borrowed(local).then(|| quote!(ref));
        quote!(#by_reference #name)
    }

    pub fn parameter(&self, local: LocalId, ty: TokenStream) -> TokenStream {
        let name = &self.names[local];
        match self.storage[local] {
            Storage::Borrowed => quote!(#name: &#ty),
            Storage::Mutable | Storage::Opened => quote!(mut #name: #ty),
            _ if self.repeats => quote!(mut #name: #ty),
            Storage::Fixed | Storage::Cell => quote!(#name: #ty),
        }
    }

    /// Moves a parameter into its cell, or into a variable that can borrow from other parameters
    /// too.
    pub fn settle(&self, local: LocalId) -> Option<TokenStream> {
        let name = &self.names[local];
        let cell = cell_for(&self.locals[local].ty);
        match self.storage[local] {
            Storage::Cell => Some(quote!(let #name = #cell::new(#name);)),
            Storage::Borrowed if self.repeats => Some(quote!(let mut #name = #name;)),
            _ => None,
        }
    }

    pub fn declare(&self, local: LocalId, ty: TokenStream, value: TokenStream) -> TokenStream {
        let name = &self.names[local];
        let cell = cell_for(&self.locals[local].ty);
        match self.storage[local] {
            Storage::Fixed | Storage::Borrowed => {
                quote!(let #name: #ty = #value;)
            }
            Storage::Mutable | Storage::Opened => quote!(let mut #name: #ty = #value;),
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

    /// `read` is this mention of `local`.
    pub fn read(&self, local: LocalId, read: &Expr) -> Value {
        let name = &self.names[local];
        let ty = &self.locals[local].ty;
        let holding = if self.moves.is_move(read) { Holding::Owned } else { Holding::Place };
        match self.storage[local] {
            Storage::Fixed | Storage::Opened => {
                Value::new(quote!(#name), ty, holding, Behaviour::Stable)
            }
            Storage::Borrowed => {
                Value::new(quote!(#name), ty, Holding::Borrowed, Behaviour::Stable)
            }
            Storage::Mutable => Value::new(quote!(#name), ty, holding, Behaviour::Reads),
            Storage::Cell => Value::new(quote!(#name.get()), ty, Holding::Owned, Behaviour::Reads),
        }
    }
}
