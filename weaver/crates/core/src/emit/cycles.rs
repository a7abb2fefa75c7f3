//! Which of ML's types can be on a cycle of references, and what the collector needs to know of them.
//!
//! A cycle of values needs a cycle of types, and on that a ref or an array which is assigned. No
//! other type has any code for the collector.

use super::Emitter;
use super::inventory::{Inventory, contents};
use crate::graph;
use crate::ir::{DataId, Program, Type};
use crate::weaving::Woven;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::collections::{HashMap, HashSet};

/// The runtime follows no longer tuple. A cycle through one is never freed.
const LONGEST_TUPLE: usize = 24;

pub struct Cycles {
    /// In the order of the inventory, and as a set.
    pub types: Vec<Type>,
    members: HashSet<Type>,
}

impl Cycles {
    pub fn new(program: &Program<Woven>, inventory: &Inventory) -> Self {
        let all = &inventory.types;
        let numbers: HashMap<&Type, usize> = all.iter().zip(0..).collect();
        let held = |ty| {
            contents(ty, program)
                .filter(|part| can_follow(ty) && can_follow(part))
                .filter_map(|part| numbers.get(part).copied())
        };
        let holds: Vec<Vec<usize>> = all.iter().map(|ty| held(ty).collect()).collect();
        let mut members = HashSet::new();
        for component in
            graph::components(&holds).iter().filter(|each| graph::is_cyclic(&holds, each))
        {
            if component.iter().any(|&at| inventory.assigned.contains(&all[at])) {
                members.extend(component.iter().map(|&at| all[at].clone()));
            }
        }
        Cycles { types: all.iter().filter(|ty| members.contains(ty)).cloned().collect(), members }
    }

    pub fn is_watched(&self, ty: &Type) -> bool {
        self.members.contains(ty)
    }
}

fn can_follow(ty: &Type) -> bool {
    matches!(ty, Type::Record(_))
        || ty.fields().len() <= LONGEST_TUPLE && ty.parts().iter().all(can_follow)
}

impl Emitter<'_> {
    /// An `impl` for each datatype and record on a cycle, and an empty one for those beside them.
    pub(super) fn traces(&self) -> Vec<TokenStream> {
        let mut beside = Vec::new();
        let mut items = Vec::new();
        for ty in &self.cycles.types {
            let (trace, sever) = match ty {
                Type::Data(data) => {
                    let blank = self.default_value(ty);
                    (self.trace_of_data(*data, &mut beside), quote!(*self = #blank;))
                }
                Type::Record(record) => {
                    let fields = self.names.records[record].1.iter().zip(&record.fields);
                    let fields = Vec::from_iter(
                        fields.filter(|(_, ty)| self.cycles.is_watched(ty)).map(|(name, _)| name),
                    );
                    (quote!(#(self.#fields.trace(search);)*), quote!(#(self.#fields.sever();)*))
                }
                _ => {
                    beside.extend(ty.parts());
                    continue;
                }
            };
            let name = self.ty(ty);
            let members = self.spaced([
                quote!(
                    const LEADS_ON: bool = true;
                ),
                quote!(fn trace(&self, search: &mut rt::Search) { #trace }),
                quote!(fn sever(&mut self) { #sever }),
            ]);
            items.push(quote!(impl Trace for #name { #members }));
        }
        let mut seen = HashSet::new();
        while let Some(ty) = beside.pop() {
            match ty {
                _ if self.cycles.is_watched(ty) || !seen.insert(ty) => {}
                Type::Data(_) | Type::Record(_) => {
                    let name = self.ty(ty);
                    items.push(quote!(impl Trace for #name {}));
                }
                _ => beside.extend(ty.parts()),
            }
        }
        items
    }

    fn trace_of_data<'p>(&'p self, id: DataId, beside: &mut Vec<&'p Type>) -> TokenStream {
        let constructors = &self.program.datatypes.data[id].constructors;
        let mut arms = Vec::new();
        for (&index, constructor) in constructors {
            let (path, fields) = (self.names.data[id].path(index), &constructor.fields);
            let leading = fields
                .iter()
                .enumerate()
                .map(|(at, ty)| self.cycles.is_watched(ty).then(|| format_ident!("field_{at}")));
            let leading = Vec::from_iter(leading);
            if leading.iter().all(Option::is_none) {
                continue;
            } else if !self.layouts[id].boxed.contains(&index) {
                let patterns = leading
                    .iter()
                    .map(|name| name.as_ref().map_or(quote!(_), |name| quote!(#name)));
                let leading = leading.iter().flatten();
                arms.push((quote!(#path(#(#patterns),*)), quote!(#(#leading.trace(search);)*)));
            } else if fields.len() <= LONGEST_TUPLE && fields.iter().all(can_follow) {
                beside.extend(fields);
                arms.push((quote!(#path(cell)), quote!(cell.trace(search))));
            }
        }
        let has_others = arms.len() < constructors.len() || self.layouts[id].needs_blank;
        match &arms[..] {
            [] => quote!(let _ = search;),
            [(pattern, body)] if has_others => quote!(if let #pattern = self { #body }),
            [(pattern, body)] => quote!(let #pattern = self; #body),
            _ => {
                let arms = arms.iter().map(|(pattern, body)| quote!(#pattern => { #body }));
                let others = has_others.then(|| quote!(_ => {}));
                quote!(match self { #(#arms)* #others })
            }
        }
    }
}
