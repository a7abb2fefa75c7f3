//! How the variables of one function are kept.

use super::body::Expr;
use super::moves::Moves;
use super::names::{LocalNames, Names};
use super::positions::{Positions, changed};
use super::types::{cell_for, is_copy};
use super::value::{Behaviour, Holding, Precedence, Value};
use crate::ir::{ExprKind, Function, LocalId, Locals, Op};
use crate::weaving::Woven;
use index_vec::{IndexVec, index_vec};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

pub struct Variables<'a> {
    locals: &'a Locals,
    pub names: LocalNames<'a>,
    pub positions: Positions,
    /// The extent of the innermost block that is being emitted.
    block: Range<usize>,
    /// Whether an operand is being emitted there. Those to its left may yet be given names, which
    /// its own temporaries must not hide.
    pub is_in_operand: bool,
    storage: IndexVec<LocalId, Storage>,
    moves: Moves,
    /// For each variable that may borrow, the variable that it is a part of.
    wholes: HashMap<LocalId, Option<LocalId>>,
    /// The parameters that tail calls assign.
    repeated: HashSet<LocalId>,
    /// Whether one of those gets a part of another, so that they must have one lifetime.
    pub share_lifetime: bool,
}

/// What holds again once a block has ended.
pub struct Outside {
    block: Range<usize>,
    is_in_operand: bool,
    temporaries: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    Fixed,
    /// It is never assigned, and never borrows, as its cell is opened.
    Opened,
    /// A reference to what something else keeps alive.
    Borrowed,
    /// The cell of a record, through which its fields are selected.
    Boxed,
    Mutable,
    /// Assigned from inside a thunk, which may be running more than once at a time.
    Cell,
}

impl<'a> Variables<'a> {
    pub fn new(function: &'a Function<Woven>, is_borrowed: &[bool], names: &'a Names) -> Self {
        let count = function.locals.0.len();
        let positions = Positions::new(function);
        let mut variables = Variables {
            locals: &function.locals,
            names: LocalNames::new(function, &positions, names),
            block: positions.extent(&function.body),
            is_in_operand: false,
            positions,
            storage: index_vec![Storage::Fixed; count],
            moves: Moves::new(function),
            wholes: HashMap::new(),
            repeated: HashSet::new(),
            share_lifetime: false,
        };
        for (&parameter, _) in function.parameters.iter().zip(is_borrowed).filter(|(_, is)| **is) {
            variables.storage[parameter] = Storage::Borrowed;
        }
        variables.survey(&function.body, &function.parameters, 0, &mut index_vec![0; count]);
        variables
    }

    /// `thunks` stand around `expr`, and `depths` of them around each declaration.
    fn survey(
        &mut self,
        expr: &Expr,
        parameters: &[LocalId],
        mut thunks: usize,
        depths: &mut IndexVec<LocalId, usize>,
    ) {
        self.wholes.extend(expr.borrowers());
        match &expr.kind {
            ExprKind::Let(local, _) => depths[*local] = thunks,
            ExprKind::Assign(local, _) if depths[*local] < thunks => {
                self.storage[*local] = Storage::Cell
            }
            ExprKind::Assign(local, _) if self.storage[*local] != Storage::Cell => {
                self.storage[*local] = Storage::Mutable
            }
            ExprKind::Stage(form) if let Woven::Open { subject, .. } = &**form => {
                subject.local().into_iter().for_each(|local| self.storage[local] = Storage::Opened)
            }
            ExprKind::Match(..) | ExprKind::ForEach(..) | ExprKind::Stage(_) => {
                let counted =
                    expr.declared().into_iter().filter(|&local| !is_copy(&self.locals[local].ty));
                counted.for_each(|local| self.storage[local] = Storage::Borrowed);
            }
            ExprKind::Apply(Op::Repeat, arguments) => {
                for (parameter, argument) in changed(parameters, arguments) {
                    let lender = argument.root().and_then(|part| self.lineage(part).last());
                    self.share_lifetime |= self.is_borrowed(parameter) && lender != Some(parameter);
                    self.repeated.insert(parameter);
                }
            }
            ExprKind::Thunk(_) => thunks += 1,
            _ => {}
        }
        expr.for_each_child(|child| self.survey(child, parameters, thunks, depths));
    }

    /// A variable, what it is a part of, and so on.
    fn lineage(&self, local: LocalId) -> impl Iterator<Item = LocalId> {
        std::iter::successors(Some(local), |part| *self.wholes.get(part)?)
    }

    pub fn is_borrowed(&self, local: LocalId) -> bool {
        self.storage[local] == Storage::Borrowed
    }

    /// Makes a variable a reference to `value` if that outlasts it, and tells whether it is one.
    pub fn borrow(&mut self, local: LocalId, value: &Expr) -> bool {
        let lasts = match value.root() {
            Some(whole) => {
                value.ty.is_shared_data()
                    && (matches!(self.storage[whole], Storage::Borrowed | Storage::Boxed)
                        || !self.moves.is_ever_moved(whole))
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

    /// Says how a pattern has bound a variable.
    pub fn keep(&mut self, local: LocalId, storage: Storage) {
        self.storage[local] = storage;
    }

    /// Whether a reference to this part of a variable is good wherever `body` mentions it.
    pub fn can_stay_borrowed(&self, part: LocalId, body: &Expr) -> bool {
        let extent = self.positions.extent(body);
        let is_read_after = |read: &Expr| {
            self.positions.is_mentioned(part, self.positions.extent(read).start..extent.end)
        };
        let wholes =
            Vec::from_iter(self.lineage(part).skip(1).filter(|&whole| !self.is_borrowed(whole)));
        let ends_it = |expr: &Expr| match expr.kind {
            ExprKind::Local(whole) => {
                wholes.contains(&whole) && self.moves.is_move(expr) && is_read_after(expr)
            }
            ExprKind::Assign(whole, _) => wholes.contains(&whole),
            _ => false,
        };
        wholes.is_empty() || !body.any(ends_it)
    }

    pub fn name(&self, local: LocalId) -> &Ident {
        &self.names.of[local]
    }

    /// A variable of the emitter's own, with the first of these names that hides nothing.
    pub fn temporary(&mut self, preferred: &[&str]) -> Ident {
        self.names
            .temporary(preferred, |&local| self.positions.is_mentioned(local, self.block.clone()))
    }

    /// Starts the block that holds `expr`, and gives what `end_block` needs.
    pub fn start_block(&mut self, expr: &Expr) -> Outside {
        Outside {
            block: std::mem::replace(&mut self.block, self.positions.extent(expr)),
            is_in_operand: std::mem::take(&mut self.is_in_operand),
            temporaries: self.names.held(),
        }
    }

    pub fn end_block(&mut self, outside: Outside) {
        (self.block, self.is_in_operand) = (outside.block, outside.is_in_operand);
        self.names.release(outside.temporaries);
    }

    /// The variable, if a `.` looks through it to its value.
    pub fn pointer(&self, expr: &Expr) -> Option<&Ident> {
        let is_pointer =
            |&local: &LocalId| matches!(self.storage[local], Storage::Borrowed | Storage::Boxed);
        expr.local().filter(is_pointer).map(|local| self.name(local))
    }

    pub fn parameter(&self, local: LocalId, ty: TokenStream) -> TokenStream {
        let name = self.name(local);
        let changes = self.storage[local] == Storage::Mutable || self.repeated.contains(&local);
        let lifetime = self.share_lifetime.then(|| quote!('a));
        let (mutable, reference) =
            (changes.then(|| quote!(mut)), self.is_borrowed(local).then(|| quote!(&#lifetime)));
        quote!(#mutable #name: #reference #ty)
    }

    /// Moves a parameter into its cell, if it needs one.
    pub fn settle(&self, local: LocalId) -> Option<TokenStream> {
        let name = self.name(local);
        let cell = cell_for(&self.locals[local].ty);
        (self.storage[local] == Storage::Cell).then(|| quote!(let #name = #cell::new(#name);))
    }

    /// `ty` is given where `value` does not tell it.
    pub fn declare(
        &self,
        local: LocalId,
        ty: Option<TokenStream>,
        value: TokenStream,
    ) -> TokenStream {
        let (name, ty) = (self.name(local), ty.into_iter());
        let cell = cell_for(&self.locals[local].ty);
        match self.storage[local] {
            Storage::Mutable => quote!(let mut #name #(: #ty)* = #value;),
            Storage::Cell => quote!(let #name #(: #cell<#ty>)* = #cell::new(#value);),
            _ => quote!(let #name #(: #ty)* = #value;),
        }
    }

    pub fn assign(&self, local: LocalId, value: TokenStream) -> TokenStream {
        let name = self.name(local);
        if self.storage[local] == Storage::Cell {
            quote!(#name.set(#value);)
        } else {
            quote!(#name = #value;)
        }
    }

    /// `read` is this mention of `local`.
    pub fn read(&self, local: LocalId, read: &Expr) -> Value {
        let name = self.name(local);
        let ty = &self.locals[local].ty;
        let holding = if self.moves.is_move(read) { Holding::Owned } else { Holding::Place };
        match self.storage[local] {
            Storage::Fixed | Storage::Opened => {
                Value::new(quote!(#name), ty, holding, Behaviour::Stable)
            }
            Storage::Borrowed if is_copy(ty) => {
                // It must be read before a later operand moves what it points into.
                let is_lasting = self
                    .lineage(local)
                    .all(|whole| self.is_borrowed(whole) || !self.moves.is_ever_moved(whole));
                let behaviour = if is_lasting { Behaviour::Stable } else { Behaviour::Reads };
                Value::new(quote!(*#name), ty, Holding::Place, behaviour)
                    .binding(Precedence::Prefix)
            }
            Storage::Borrowed | Storage::Boxed => {
                Value::new(quote!(#name), ty, Holding::Borrowed, Behaviour::Stable)
            }
            Storage::Mutable => Value::new(quote!(#name), ty, holding, Behaviour::Reads),
            Storage::Cell => Value::new(quote!(#name.get()), ty, Holding::Owned, Behaviour::Reads),
        }
    }
}
