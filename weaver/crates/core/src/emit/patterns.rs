//! The pattern of a row, in Rust's default binding modes.

use super::body::{Body, Expr, Reached};
use super::matches::Selection;
use super::rows::{Row, Slot};
use super::types::is_copy;
use super::value::Value;
use super::variables::Storage;
use crate::ir::{Constant, LocalId, Pattern, Type};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

/// A row in Rust.
#[derive(Default)]
pub struct Heading {
    pub pattern: TokenStream,
    pub guards: Vec<TokenStream>,
    /// The statements that finish its work, since no pattern looks through a pointer.
    pub unpacking: Vec<TokenStream>,
    pub binds: bool,
}

impl Body<'_> {
    pub fn heading(&mut self, selection: &Selection<'_>, row: &Row<'_>) -> Heading {
        let mut heading = Heading::default();
        let columns = selection.columns.iter().enumerate().map(|(column, &(ty, by_reference))| {
            self.pattern(Slot::Column(column), ty, by_reference, row, &mut heading)
                .unwrap_or(quote!(_))
        });
        let pattern = together(columns.collect());
        Heading { pattern: if row.tests.is_empty() { quote!(_) } else { pattern }, ..heading }
    }

    /// What the row asks of a slot, if anything.
    fn pattern(
        &mut self,
        slot: Slot,
        ty: &Type,
        by_reference: bool,
        row: &Row<'_>,
        heading: &mut Heading,
    ) -> Option<TokenStream> {
        let emitter = self.emitter;
        Some(match &row.tests.iter().find(|test| test.slot == slot)?.pattern {
            Pattern::Constant(Constant::Bytes(bytes)) if let Slot::Part(part) = slot => {
                let (name, text) = (self.variables.name(part), String::from_utf8_lossy(bytes));
                heading.guards.push(quote!(#name == #text));
                return None;
            }
            Pattern::Constant(Constant::Bytes(bytes)) => {
                Literal::byte_string(bytes).into_token_stream()
            }
            Pattern::Constant(constant) => Value::constant(constant, ty).tokens,
            Pattern::Constructor(index, fields) if emitter.layouts.is_boxed(ty, *index) => {
                let (path, cell) = (
                    emitter.constructor_path(ty, *index),
                    self.cell(fields, by_reference, row, heading),
                );
                quote!(#path(#cell))
            }
            Pattern::Constructor(index, fields) => {
                let parts = self.parts(fields, by_reference, row, heading);
                let path = emitter.constructor_path(ty, *index);
                match (ty, parts) {
                    _ if fields.is_empty() => path,
                    (_, None) if fields.len() == 1 || ty.data().is_none() => quote!(#path(_)),
                    (_, None) => quote!(#path(..)),
                    (Type::List(_), Some(parts)) if emitter.is_frames(ty) => {
                        quote!(Some((#(#parts),*)))
                    }
                    (Type::List(_), Some(parts)) => quote!(Some(Cons(#(#parts),*))),
                    (_, Some(parts)) => quote!(#path(#(#parts),*)),
                }
            }
            Pattern::Classes(classes) => emitter.class_pattern(classes),
            &Pattern::Entry { kind, receiver, rest } => {
                let Type::Chain(table) = *ty else { unreachable!("only a chain has entries") };
                let (entry, kind) =
                    (&emitter.names.tables[table].entry, &emitter.names.tables[table].kinds[kind]);
                let (receiver, rest) = (self.variables.name(receiver), self.variables.name(rest));
                heading.binds = true;
                quote!([#rest @ .., #entry::#kind(#receiver)])
            }
            Pattern::Layer(layer) => {
                let layer = &emitter.names.layers[*layer];
                quote!(Some(Layer::#layer))
            }
            Pattern::Otherwise => quote!(_),
        })
    }

    /// The patterns for some fields, unless each is `_`.
    fn parts(
        &mut self,
        fields: &[Option<LocalId>],
        by_reference: bool,
        row: &Row<'_>,
        heading: &mut Heading,
    ) -> Option<Vec<TokenStream>> {
        let function = self.function;
        let mut part = |part: LocalId| {
            let (ty, guards) = (&function.locals[part].ty, heading.guards.len());
            let inner = self.pattern(Slot::Part(part), ty, by_reference, row, heading);
            let is_guarded = *ty == Type::Bytes && heading.guards.len() > guards;
            if !is_guarded && !self.needs(row, part) {
                return inner;
            }
            heading.binds = true;
            let name = self.variables.name(part).clone();
            let is_copied =
                by_reference && is_copy(ty) && !self.variables.can_stay_borrowed(part, row.body);
            heading.unpacking.extend(is_copied.then(|| quote!(let #name = *#name;)));
            self.variables.keep(
                part,
                if by_reference && !is_copied { Storage::Borrowed } else { Storage::Fixed },
            );
            let inner = inner.into_iter();
            Some(quote!(#name #(@ #inner)*))
        };
        let parts: Vec<Option<TokenStream>> = fields.iter().map(|field| part((*field)?)).collect();
        parts
            .iter()
            .any(Option::is_some)
            .then(|| parts.into_iter().map(|part| part.unwrap_or(quote!(_))).collect())
    }

    /// The pattern for a pointer to these fields.
    fn cell(
        &mut self,
        fields: &[Option<LocalId>],
        by_reference: bool,
        row: &Row<'_>,
        heading: &mut Heading,
    ) -> TokenStream {
        if let [Some(record)] = *fields
            && matches!(self.function.locals[record].ty, Type::Record(_))
            && self.variables.positions.is_only_selected(record)
            && self.needs(row, record)
        {
            heading.binds = true;
            self.variables.keep(record, Storage::Boxed);
            return self.variables.name(record).into_token_stream();
        }
        let earlier = heading.unpacking.len();
        let Some(parts) = self.parts(fields, true, row, heading) else { return quote!(_) };
        let (cell, parts) = (self.variables.temporary(&["fields", "others"]), together(parts));
        let contents = if by_reference { quote!(&**#cell) } else { quote!(&*#cell) };
        heading.unpacking.insert(earlier, quote!(let #parts = #contents;));
        cell.into_token_stream()
    }

    /// Takes the fields out of a cell.
    pub fn open(
        &mut self,
        subject: &Expr,
        constructor: usize,
        fields: &[Option<LocalId>],
    ) -> Reached<()> {
        let whole = self.value(subject)?.owned();
        let name = |field: &Option<LocalId>| {
            field.map_or(quote!(_), |local| self.variables.name(local).into_token_stream())
        };
        let names: Vec<_> = fields.iter().map(name).collect();
        let Type::Data(data) = subject.ty else {
            self.push(quote!(let (#(#names),*) = #whole.uncons();));
            return Ok(());
        };
        let path = self.emitter.constructor_path(&subject.ty, constructor);
        let has_others = self.emitter.names.data[data].variants.len() > 1
            || self.emitter.layouts[data].needs_blank;
        let otherwise = has_others.then(|| quote!(else { unreachable!() }));
        if self.emitter.layouts.is_boxed(&subject.ty, constructor) {
            let (cell, names) = (self.variables.temporary(&["cell"]), together(names));
            self.push(quote!(let #path(#cell) = #whole #otherwise;));
            self.push(quote!(let #names = #cell.take();));
        } else {
            self.push(quote!(let #path(#(#names),*) = #whole #otherwise;));
        }
        Ok(())
    }
}

/// One thing as it is, and more as a tuple.
pub fn together(parts: Vec<TokenStream>) -> TokenStream {
    if parts.len() == 1 { quote!(#(#parts)*) } else { quote!((#(#parts),*)) }
}
