//! How each datatype is laid out in memory.
//!
//! A datatype is an enum. A constructor keeps its fields in line, unless they are large or lead
//! back to the datatype; then they are a struct behind an `Rc`. So a constructor without fields
//! never allocates, and copying a value takes a few words.

use crate::graph;
use crate::ir::{DataId, Number, Program, Type};
use crate::weaving::Woven;
use index_vec::{IndexVec, index_vec};
use std::collections::BTreeSet;

/// Fields of more words than this are boxed.
const WORDS_IN_LINE: usize = 3;

pub struct Layouts(IndexVec<DataId, Layout>);

#[derive(Clone, Default)]
pub struct Layout {
    /// The constructors whose fields are behind an `Rc`.
    pub boxed: BTreeSet<usize>,
    /// The constructors whose cells are opened and refilled.
    pub reused: BTreeSet<usize>,
    /// Shared by the datatypes that can contain one another, to any depth.
    pub cycle: Option<usize>,
    /// A constructor without fields, to stand where there is no value yet or no longer.
    pub blank: Option<usize>,
    /// Whether it has none, and so is given one.
    pub needs_blank: bool,
    words: usize,
}

impl Layouts {
    pub fn new(program: &Program<Woven>) -> Self {
        let all = &program.datatypes.data;
        let mut mentions = vec![Vec::new(); all.len()];
        for (data, mentioned) in all.iter().zip(&mut mentions) {
            for field in data.constructors.values().flat_map(|constructor| &constructor.fields) {
                field.walk(&mut |ty| mentioned.extend(ty.data()));
            }
        }

        let mut layouts = Layouts(index_vec![Layout::default(); all.len()]);
        for (rank, component) in graph::components(&mentions).into_iter().enumerate() {
            let cycle = graph::is_cyclic(&mentions, &component).then_some(rank);
            component.iter().for_each(|&id| layouts.0[id].cycle = cycle);
            for id in component {
                let mut layout = Layout { cycle, words: 1, ..Layout::default() };
                for (&index, constructor) in &all[id].constructors {
                    let words: usize =
                        constructor.fields.iter().map(|field| layouts.words(field)).sum();
                    if constructor.fields.is_empty() {
                        layout.blank.get_or_insert(index);
                    } else if words > WORDS_IN_LINE && !all[id].is_transient
                        || constructor.fields.iter().any(|field| layouts.leads_back(field, id))
                    {
                        layout.boxed.insert(index);
                        layout.words = layout.words.max(2);
                    } else {
                        layout.words = layout.words.max(1 + words);
                    }
                }
                layout.needs_blank =
                    layout.blank.is_none() && (cycle.is_some() || all[id].constructors.is_empty());
                layouts.0[id] = layout;
            }
        }
        program.globals.iter().for_each(|global| layouts.require_default(&global.ty));
        for function in &program.functions {
            function.body.walk_stage(|form, _| {
                if let Woven::Open { subject, constructor, .. } = form
                    && let Type::Data(data) = subject.ty
                {
                    layouts.0[data].reused.insert(*constructor);
                }
            });
        }
        layouts
    }

    /// Whether a value of `ty` can hold one that is on a cycle with `data`.
    pub fn leads_back(&self, ty: &Type, data: DataId) -> bool {
        match ty {
            Type::Data(other) => {
                self[data].cycle.is_some() && self[*other].cycle == self[data].cycle
            }
            _ => ty.parts().iter().any(|part| self.leads_back(part, data)),
        }
    }

    fn words(&self, ty: &Type) -> usize {
        match ty {
            Type::Unit => 0,
            Type::Bytes => 3,
            Type::Number(Number::IntInf) => 2,
            Type::Tuple(_) | Type::Record(_) => {
                ty.fields().iter().map(|field| self.words(field)).sum()
            }
            Type::Option(content) => 1 + self.words(content),
            Type::Data(data) => self[*data].words,
            _ => 1,
        }
    }

    fn require_default(&mut self, ty: &Type) {
        match ty {
            Type::Data(data) => self.0[*data].needs_blank = self[*data].blank.is_none(),
            Type::Ref(content) => self.require_default(content),
            _ => ty.fields().iter().for_each(|field| self.require_default(field)),
        }
    }
}

impl std::ops::Index<DataId> for Layouts {
    type Output = Layout;

    fn index(&self, data: DataId) -> &Layout {
        &self.0[data]
    }
}
