//! The class table: what is declared, apart from the bodies of methods.

use super::ptolemy::tree::EventTypeId;
use super::types::Type;
use crate::ir::{ClassId, FieldId, Hierarchy, ids};
use crate::source::Span;
use crate::syntax::Name;
use index_vec::IndexVec;
use std::collections::BTreeMap;

ids!(MethodId);

#[derive(Default)]
pub struct ClassTable {
    /// The one name space of the top level.
    pub names: BTreeMap<String, (Declared, Span)>,
    pub hierarchy: Hierarchy,
    pub classes: IndexVec<ClassId, Class>,
    pub fields: IndexVec<FieldId, Field>,
    pub methods: IndexVec<MethodId, Method>,
}

#[derive(Clone, Copy)]
pub enum Declared {
    Class(ClassId),
    EventType(EventTypeId),
}

pub struct Class {
    pub name: Name,
    /// Those that it declares itself, in order.
    pub fields: Vec<FieldId>,
    pub methods: BTreeMap<String, MethodId>,
}

pub struct Field {
    pub name: Name,
    pub class: ClassId,
    pub ty: Type,
}

pub struct Method {
    pub name: Name,
    pub class: ClassId,
    pub parameters: Vec<(Name, Type)>,
    pub result: Type,
}

impl ClassTable {
    /// The fields of an object of this class, inherited ones first.
    pub fn fields_of(&self, class: ClassId) -> Vec<FieldId> {
        self.hierarchy.inherited(class, |class| &self.classes[class].fields)
    }

    pub fn field(&self, class: ClassId, name: &str) -> Option<FieldId> {
        let fields = self.hierarchy.lineage(class).flat_map(|class| &self.classes[class].fields);
        fields.copied().find(|&field| self.fields[field].name.text == name)
    }

    /// The nearest definition, from `class` upward.
    pub fn method(&self, class: ClassId, name: &str) -> Option<MethodId> {
        self.hierarchy
            .lineage(class)
            .find_map(|class| self.classes[class].methods.get(name).copied())
    }

    pub fn class_name(&self, class: ClassId) -> &str {
        &self.classes[class].name.text
    }

    /// A method's heading, as in `int add(int, int)`.
    pub fn show_method(&self, method: MethodId) -> String {
        let Method { name, parameters, result, .. } = &self.methods[method];
        let parameters: Vec<String> = parameters.iter().map(|(_, ty)| self.show(ty)).collect();
        format!("{} {}({})", self.show(result), name.text, parameters.join(", "))
    }
}

impl Method {
    pub fn takes_the_same_as(&self, other: &Method) -> bool {
        self.parameters.len() == other.parameters.len()
            && self
                .parameters
                .iter()
                .zip(&other.parameters)
                .all(|((_, a), (_, b))| a.agrees_with(b))
    }
}
