//! Classes with single inheritance.

use super::{Type, ids};
use index_vec::{IndexVec, index_vec};
use weave_base::source::Span;

ids!(ClassId, FieldId);

#[derive(Clone, Default)]
pub struct Classes {
    pub hierarchy: Hierarchy,
    pub classes: IndexVec<ClassId, Class>,
    pub fields: IndexVec<FieldId, Field>,
}

#[derive(Clone)]
pub struct Class {
    pub name: String,
    pub span: Span,
    /// The fields that it declares itself, in order.
    pub fields: Vec<FieldId>,
}

#[derive(Clone)]
pub struct Field {
    pub name: String,
    pub class: ClassId,
    pub ty: Type,
    /// Whether it is part of the printed form of its objects.
    pub is_printed: bool,
}

/// The tree of classes, under [`Hierarchy::ROOT`].
#[derive(Clone, Default)]
pub struct Hierarchy {
    parents: IndexVec<ClassId, Option<ClassId>>,
    children: IndexVec<ClassId, Vec<ClassId>>,
}

impl Classes {
    /// The fields of an object of this class, inherited ones first.
    pub fn fields_of(&self, class: ClassId) -> Vec<FieldId> {
        self.hierarchy.inherited(class, |class| &self.classes[class].fields)
    }
}

impl Hierarchy {
    /// `Object`, which has no fields and no methods.
    pub const ROOT: ClassId = ClassId::from_raw_unchecked(0);

    /// From the parent of each class. There must be no cycle.
    pub fn new(parents: impl Iterator<Item = Option<ClassId>>) -> Self {
        let parents: IndexVec<ClassId, _> = parents.collect();
        let mut children = index_vec![Vec::new(); parents.len()];
        for (class, parent) in parents.iter_enumerated() {
            parent.iter().for_each(|&parent| children[parent].push(class));
        }
        Hierarchy { parents, children }
    }

    pub fn parent(&self, class: ClassId) -> Option<ClassId> {
        self.parents[class]
    }

    /// The class and its ancestors, nearest first.
    pub fn lineage(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self.parents[class])
    }

    /// What the class and its ancestors each have as their `own`, from the root down.
    pub fn inherited<'a, T: Copy + 'a>(
        &self,
        class: ClassId,
        own: impl Fn(ClassId) -> &'a [T],
    ) -> Vec<T> {
        let lineage: Vec<ClassId> = self.lineage(class).collect();
        lineage.into_iter().rev().flat_map(own).copied().collect()
    }

    /// The class and all below it, in the order of their declaration.
    pub fn subtree(&self, class: ClassId) -> Vec<ClassId> {
        let mut found = Vec::new();
        let mut pending = vec![class];
        while let Some(class) = pending.pop() {
            found.push(class);
            pending.extend(&self.children[class]);
        }
        found.sort();
        found
    }

    /// Every class is a subclass of itself.
    pub fn is_subclass(&self, class: ClassId, of: ClassId) -> bool {
        self.lineage(class).any(|ancestor| ancestor == of)
    }

    pub fn common_ancestor(&self, a: ClassId, b: ClassId) -> ClassId {
        self.lineage(a).find(|&ancestor| self.is_subclass(b, ancestor)).unwrap_or(Self::ROOT)
    }

    /// The topmost ancestor below the root, or the root for the root itself.
    pub fn family(&self, class: ClassId) -> ClassId {
        self.lineage(class).filter(|&ancestor| ancestor != Self::ROOT).last().unwrap_or(Self::ROOT)
    }
}
