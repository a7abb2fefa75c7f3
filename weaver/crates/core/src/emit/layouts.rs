//! How each datatype is laid out in memory.
//!
//! A datatype is an enum. A constructor keeps its fields in line, unless they are large or would
//! contain the datatype; then they are in a cell, behind a `Shared`. So a constructor without fields
//! never allocates, and copying a value takes a few words. One cell on each cycle of types is
//! enough, and a list's will do. That of a ref or an array will not, as dropping it takes stack.

use super::inventory::Inventory;
use crate::graph;
use crate::ir::{DataId, Number, Program, Type};
use crate::weaving::Woven;
use index_vec::{IndexVec, index_vec};
use std::collections::BTreeSet;

/// Fields of more words than this are boxed.
const WORDS_IN_LINE: usize = 3;

/// A default value is made of no more parts than this.
const LARGEST_DEFAULT: usize = 8;

pub struct Layouts(IndexVec<DataId, Layout>);

#[derive(Clone, Default)]
pub struct Layout {
    /// The constructors whose fields are in a cell.
    pub boxed: BTreeSet<usize>,
    /// The constructor that stands where there is no value yet or no longer, with the size of that.
    pub default: Option<(usize, usize)>,
    /// Whether it is given a constructor for the purpose.
    pub needs_blank: bool,
    words: Option<usize>,
}

impl Layouts {
    /// `severed` are the types that the collector of cycles replaces by their defaults.
    pub fn new<'t>(
        program: &Program<Woven>,
        inventory: &Inventory,
        severed: impl Iterator<Item = &'t Type>,
    ) -> Self {
        let all = &program.datatypes.data;
        let mut layouts = Layouts(index_vec![Layout::default(); all.len()]);
        layouts.break_cycles(program);
        for _ in 0..LARGEST_DEFAULT {
            for (id, data) in all.iter_enumerated() {
                let sizes = data
                    .constructors
                    .iter()
                    .map(|(&index, each)| (index, layouts.default_size(&each.fields)));
                layouts.0[id].default = sizes
                    .filter(|&(_, size)| size <= LARGEST_DEFAULT)
                    .min_by_key(|&(_, size)| size);
            }
        }
        for (id, data) in all.iter_enumerated() {
            layouts.0[id].needs_blank = data.constructors.is_empty();
        }
        let globals = program
            .globals
            .iter_enumerated()
            .filter(|(id, global)| inventory.has_global(*id, &global.ty));
        globals.for_each(|(_, global)| layouts.require_default(&global.ty));
        severed.for_each(|ty| layouts.require_default(ty));
        all.indices().for_each(|id| _ = layouts.words(&Type::Data(id), program));
        layouts
    }

    /// Boxes the constructors that lead back to their type, but for the types of one constructor
    /// that the others' cells make finite.
    fn break_cycles(&mut self, program: &Program<Woven>) {
        let all = &program.datatypes.data;
        let held = |fields: &[Type]| fields.iter().flat_map(contained).collect::<Vec<_>>();
        let holds: Vec<Vec<DataId>> = all
            .iter()
            .map(|data| data.constructors.values().flat_map(|each| held(&each.fields)).collect())
            .collect();
        for component in
            graph::components(&holds).into_iter().filter(|each| graph::is_cyclic(&holds, each))
        {
            // To close a cycle among those in line, a type must both hold one and be held by one.
            let mut in_line = BTreeSet::new();
            let mut held_in_line = BTreeSet::new();
            for &id in component.iter().filter(|&&id| all[id].constructors.len() == 1) {
                let own = &holds[id.index()];
                if !held_in_line.contains(&id) || !own.iter().any(|other| in_line.contains(other)) {
                    in_line.extend((!own.contains(&id)).then_some(id));
                    held_in_line.extend(own.iter().copied().filter(|_| in_line.contains(&id)));
                }
            }
            for &id in component.iter().filter(|id| !in_line.contains(id)) {
                let leads_back = |fields: &[Type]| {
                    held(fields).iter().any(|other| component.binary_search(other).is_ok())
                };
                let constructors =
                    all[id].constructors.iter().filter(|(_, each)| leads_back(&each.fields));
                self.0[id].boxed.extend(constructors.map(|(&index, _)| index));
            }
        }
    }

    pub fn is_boxed(&self, ty: &Type, constructor: usize) -> bool {
        ty.data().is_some_and(|data| self[data].boxed.contains(&constructor))
    }

    /// The size of a value. Finding that of a datatype boxes its large constructors.
    fn words(&mut self, ty: &Type, program: &Program<Woven>) -> usize {
        match *ty {
            Type::Unit => 0,
            Type::Bytes => 3,
            Type::Number(Number::IntInf) => 2,
            Type::Tuple(_) | Type::Record(_) => {
                ty.fields().iter().map(|field| self.words(field, program)).sum()
            }
            Type::Option(ref content) => 1 + self.words(content, program),
            Type::Data(id) if let Some(words) = self[id].words => words,
            Type::Data(id) => {
                let (data, mut largest) = (&program.datatypes.data[id], 0);
                for (&index, constructor) in &data.constructors {
                    let fields = constructor.fields.iter().filter(|_| !self.is_boxed(ty, index));
                    let words = Vec::from_iter(fields)
                        .into_iter()
                        .map(|field| self.words(field, program))
                        .sum();
                    self.0[id]
                        .boxed
                        .extend((words > WORDS_IN_LINE && !data.is_transient).then_some(index));
                    largest = largest.max(if self.is_boxed(ty, index) { 1 } else { words });
                }
                let has_tag = data.constructors.len() > 1 || self[id].needs_blank;
                *self.0[id].words.insert(largest + usize::from(has_tag))
            }
            _ => 1,
        }
    }

    fn default_size(&self, fields: &[Type]) -> usize {
        let size = |ty: &Type| match ty {
            Type::Data(data) => self[*data].default.map_or(LARGEST_DEFAULT, |(_, size)| size),
            Type::Tuple(_) | Type::Record(_) | Type::Ref(_) => self.default_size(ty.parts()),
            _ => 1,
        };
        1 + fields.iter().map(size).sum::<usize>()
    }

    fn require_default(&mut self, ty: &Type) {
        match ty {
            Type::Data(data) => self.0[*data].needs_blank = self[*data].default.is_none(),
            Type::Ref(content) => self.require_default(content),
            _ => ty.fields().iter().for_each(|field| self.require_default(field)),
        }
    }
}

/// The datatypes that a value holds, other than in lists.
fn contained(ty: &Type) -> Vec<DataId> {
    match ty {
        Type::Data(data) => vec![*data],
        Type::List(_) => Vec::new(),
        _ => ty.parts().iter().flat_map(contained).collect(),
    }
}

impl std::ops::Index<DataId> for Layouts {
    type Output = Layout;

    fn index(&self, data: DataId) -> &Layout {
        &self.0[data]
    }
}
