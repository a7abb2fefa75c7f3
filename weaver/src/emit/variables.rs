//! How the variables of one function are kept.

use super::names::Scope;
use super::types::{cell_for, is_copy, is_shared_data};
use super::value::{Behaviour, Holding, Value};
use crate::ir::{Expr, ExprKind, Function, LocalId, Locals, Op};
use crate::weaving::Woven;
use index_vec::{IndexVec, index_vec};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub struct Variables<'a> {
    locals: &'a Locals,
    pub names: IndexVec<LocalId, Ident>,
    storage: IndexVec<LocalId, Storage>,
    /// Whether the function makes tail calls of itself, which assign its parameters.
    pub repeats: bool,
    pub has_joins: bool,
}

/// What is found out about one variable.
#[derive(Clone, Copy, Default)]
struct Usage {
    /// The thunks and loops around its declaration.
    depth: Depth,
    /// Two, if a single read may run twice.
    reads: usize,
}

#[derive(Clone, Copy, Default)]
struct Depth {
    thunks: usize,
    loops: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Storage {
    Fixed,
    /// It is read once, and so is moved.
    Single,
    /// A reference to what something else keeps alive.
    Borrowed,
    Mutable,
    /// Assigned from inside a thunk, which may be running more than once at a time.
    Cell,
}

impl<'a> Variables<'a> {
    pub fn new(function: &'a Function<Woven>, is_borrowed: &[bool], scope: &mut Scope<'_>) -> Self {
        let (locals, count) = (&function.locals, function.locals.0.len());
        let names = locals.0.iter().map(|local| scope.fresh(&local.name)).collect();
        let mut variables = Variables {
            locals,
            names,
            storage: index_vec![Storage::Fixed; count],
            repeats: false,
            has_joins: false,
        };
        for (&parameter, _) in
            function.parameters.iter().zip(is_borrowed).filter(|(_, is_borrowed)| **is_borrowed)
        {
            variables.storage[parameter] = Storage::Borrowed;
        }
        let mut usage = index_vec![Usage::default(); count];
        variables.survey(&function.body, Depth::default(), &mut usage);
        for (local, storage) in variables.storage.iter_mut_enumerated() {
            if *storage == Storage::Fixed
                && usage[local].reads == 1
                && is_shared_data(&locals[local].ty)
            {
                *storage = Storage::Single;
            }
        }
        variables
    }

    fn survey(
        &mut self,
        expr: &Expr<Woven>,
        mut depth: Depth,
        usage: &mut IndexVec<LocalId, Usage>,
    ) {
        match &expr.kind {
            ExprKind::Local(local) => {
                usage[*local].reads += 1 + usize::from(usage[*local].depth.loops < depth.loops)
            }
            ExprKind::Let(local, _) => usage[*local].depth = depth,
            ExprKind::Assign(local, _) if usage[*local].depth.thunks < depth.thunks => {
                self.storage[*local] = Storage::Cell
            }
            ExprKind::Assign(local, _) if self.storage[*local] != Storage::Cell => {
                self.storage[*local] = Storage::Mutable
            }
            ExprKind::Match(_, arms) => {
                for local in arms.iter().flat_map(|(pattern, _)| pattern.locals()) {
                    if !is_copy(&self.locals[local].ty) {
                        self.storage[local] = Storage::Borrowed;
                    }
                }
            }
            ExprKind::Apply(Op::Repeat, _) => self.repeats = true,
            ExprKind::Join(..) => self.has_joins = true,
            ExprKind::Thunk(_) => depth.thunks += 1,
            ExprKind::While(..) => depth.loops += 1,
            ExprKind::ForEach(_, element, _) => {
                self.storage[*element] = Storage::Borrowed;
                depth.loops += 1;
            }
            _ => {}
        }
        expr.for_each_child(|child| self.survey(child, depth, usage));
    }

    pub fn is_borrowed(&self, local: LocalId) -> bool {
        self.storage[local] == Storage::Borrowed
    }

    /// Makes a variable a reference, if it can be one.
    pub fn borrow(&mut self, local: LocalId) -> bool {
        if matches!(self.storage[local], Storage::Fixed | Storage::Single)
            && is_shared_data(&self.locals[local].ty)
        {
            self.storage[local] = Storage::Borrowed;
        }
        self.is_borrowed(local)
    }

    /// The variable in a pattern.
    pub fn binding(&self, local: LocalId) -> TokenStream {
        let (name, by_reference) =
            (&self.names[local], self.is_borrowed(local).then(|| quote!(ref)));
        quote!(#by_reference #name)
    }

    pub fn parameter(&self, local: LocalId, ty: TokenStream) -> TokenStream {
        let name = &self.names[local];
        match self.storage[local] {
            Storage::Borrowed => quote!(#name: &#ty),
            Storage::Mutable => quote!(mut #name: #ty),
            _ if self.repeats => quote!(mut #name: #ty),
            Storage::Fixed | Storage::Single | Storage::Cell => quote!(#name: #ty),
        }
    }

    /// Moves a parameter into its cell, or into a variable that can borrow from other parameters too.
    pub fn settle(&self, local: LocalId) -> Option<TokenStream> {
        let (name, cell) = (&self.names[local], cell_for(&self.locals[local].ty));
        match self.storage[local] {
            Storage::Cell => Some(quote!(let #name = #cell::new(#name);)),
            Storage::Borrowed if self.repeats => Some(quote!(let mut #name = #name;)),
            _ => None,
        }
    }

    pub fn declare(&self, local: LocalId, ty: TokenStream, value: TokenStream) -> TokenStream {
        let (name, cell) = (&self.names[local], cell_for(&self.locals[local].ty));
        match self.storage[local] {
            Storage::Fixed | Storage::Single | Storage::Borrowed => {
                quote!(let #name: #ty = #value;)
            }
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
            Storage::Single => Value::new(quote!(#name), ty, Holding::Owned, Behaviour::Stable),
            Storage::Borrowed => {
                Value::new(quote!(#name), ty, Holding::Borrowed, Behaviour::Stable)
            }
            Storage::Mutable => Value::new(quote!(#name), ty, Holding::Place, Behaviour::Reads),
            Storage::Cell => Value::new(quote!(#name.get()), ty, Holding::Owned, Behaviour::Reads),
        }
    }
}
