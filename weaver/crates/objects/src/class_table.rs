//! The class table: what is declared, apart from the bodies of methods.

use super::ptolemy::tree::EventTypeId;
use super::types::Type;
use index_vec::IndexVec;
use std::collections::{BTreeMap, BTreeSet};
use weave_base::source::Span;
use weave_base::syntax::Name;
use weave_core::ir::{ClassId, ExternId, FieldId, Hierarchy, LayerId, ids};

ids!(FunctionId, MethodId);

/// The layers that are known to be active. Nothing is known of their order.
pub type Layers = BTreeSet<LayerId>;

#[derive(Default)]
pub struct ClassTable {
    /// The one name space of the top level.
    pub names: BTreeMap<String, (Declared, Span)>,
    pub hierarchy: Hierarchy,
    pub classes: IndexVec<ClassId, Class>,
    pub fields: IndexVec<FieldId, Field>,
    pub methods: IndexVec<MethodId, Method>,
    pub layers: IndexVec<LayerId, Layer>,
    /// The layers that have a part of each class, if any do.
    pub refiners: BTreeMap<ClassId, Layers>,
    /// The functions of the source, and then one for the first value of each field that has one.
    pub functions: IndexVec<FunctionId, Heading>,
    /// The functions of the source, by name.
    pub function_names: BTreeMap<String, FunctionId>,
    pub externs: IndexVec<ExternId, Heading>,
}

#[derive(Clone, Copy)]
pub enum Declared {
    Class(ClassId),
    EventType(EventTypeId),
    Layer(LayerId),
}

pub struct Class {
    pub name: Name,
    /// The fields that it declares itself, in order, and then those that layers add.
    pub fields: Vec<FieldId>,
    /// Each name's definitions: in the class itself, which is `None`, and in layers.
    pub methods: BTreeMap<String, BTreeMap<Option<LayerId>, MethodId>>,
    pub is_aspect: bool,
    /// Whether a member of its own has a syntax error, and so may be a field.
    pub has_gap: bool,
}

pub struct Layer {
    pub name: Name,
    pub requires: Layers,
}

pub struct Field {
    pub name: Name,
    pub class: ClassId,
    pub layer: Option<LayerId>,
    pub ty: Type,
    /// The function that gives its first value.
    pub first_value: Option<FunctionId>,
}

pub struct Method {
    pub name: Name,
    pub class: ClassId,
    pub layer: Option<LayerId>,
    pub parameters: Vec<(Name, Type)>,
    pub result: Type,
}

/// That of a function or an extern.
pub struct Heading {
    pub name: Name,
    pub parameters: Vec<(Name, Type)>,
    pub result: Type,
}

impl ClassTable {
    /// With its class, and before that its layer if it has one.
    pub fn full_name(&self, method: MethodId) -> String {
        let Method { name, class, layer, .. } = &self.methods[method];
        let layer: String =
            layer.iter().map(|&layer| format!("{}.", self.layers[layer].name.text)).collect();
        format!("{layer}{}.{}", self.class_name(*class), name.text)
    }
    /// The fields of an object of this class, inherited ones first, with those of every layer.
    pub fn all_fields(&self, class: ClassId) -> Vec<FieldId> {
        self.hierarchy.inherited(class, |class| &self.classes[class].fields)
    }

    /// The fields that an object has under any layers.
    pub fn base_fields(&self, class: ClassId) -> Vec<FieldId> {
        self.all_fields(class)
            .into_iter()
            .filter(|&field| self.fields[field].layer.is_none())
            .collect()
    }

    /// The fields that the constructor takes.
    pub fn fields_of(&self, class: ClassId) -> Vec<FieldId> {
        self.all_fields(class)
            .into_iter()
            .filter(|&field| self.fields[field].is_argument())
            .collect()
    }

    /// Whether it is known which fields the constructor takes.
    pub fn knows_fields_of(&self, class: ClassId) -> bool {
        self.hierarchy.lineage(class).all(|class| !self.classes[class].has_gap)
    }

    /// The nearest field of this name from `class` upward, whichever layer it is in.
    pub fn field(&self, class: ClassId, name: &str) -> Option<FieldId> {
        let fields = self.hierarchy.lineage(class).flat_map(|class| &self.classes[class].fields);
        fields.copied().find(|&field| self.fields[field].name.text == name)
    }

    /// The definitions of a method in just this class: the base's first, then the layers'.
    pub fn definitions(&self, class: ClassId, name: &str) -> impl Iterator<Item = MethodId> {
        self.classes[class].methods.get(name).into_iter().flat_map(BTreeMap::values).copied()
    }

    pub fn definition(
        &self,
        class: ClassId,
        name: &str,
        layer: Option<LayerId>,
    ) -> Option<MethodId> {
        self.classes[class].methods.get(name)?.get(&layer).copied()
    }

    /// The nearest definition from `class` upward that exists under `layers`: the paper's `mtype`.
    pub fn method(&self, class: ClassId, name: &str, layers: &Layers) -> Option<MethodId> {
        self.method_from(class, name, layers, layers)
    }

    /// Looks up a method, with one set of layers in `class` itself and another `above` it.
    pub fn method_from(
        &self,
        class: ClassId,
        name: &str,
        here: &Layers,
        above: &Layers,
    ) -> Option<MethodId> {
        self.hierarchy.lineage(class).find_map(|owner| {
            let layers = if owner == class { here } else { above };
            self.definitions(owner, name)
                .find(|&id| self.methods[id].layer.is_none_or(|layer| layers.contains(&layer)))
        })
    }

    /// The layers that give `class` a method of this name, and where.
    pub fn providers(&self, class: ClassId, name: &str) -> Vec<(LayerId, Span)> {
        let definitions =
            self.hierarchy.lineage(class).flat_map(|class| self.definitions(class, name));
        let providers = definitions
            .filter_map(|id| Some((self.methods[id].layer?, self.methods[id].name.span)));
        providers.collect::<BTreeMap<_, _>>().into_iter().collect()
    }

    /// What a method of this layer may assume: the layer itself, and those that it names.
    pub fn assumed_in(&self, layer: Option<LayerId>) -> Layers {
        layer.iter().flat_map(|&layer| &self.layers[layer].requires).copied().chain(layer).collect()
    }

    pub fn extern_named(&self, name: &str) -> Option<ExternId> {
        self.externs.position(|function| function.name.text == name)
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

impl Field {
    /// Whether the constructor takes it, and so whether it is printed.
    pub fn is_argument(&self) -> bool {
        self.layer.is_none() && self.first_value.is_none()
    }
}

impl Method {
    pub fn has_the_type_of(&self, other: &Method) -> bool {
        self.takes_the_same_as(other) && self.result.agrees_with(&other.result)
    }

    pub fn takes_the_same_as(&self, other: &Method) -> bool {
        self.parameters.len() == other.parameters.len()
            && self
                .parameters
                .iter()
                .zip(&other.parameters)
                .all(|((_, a), (_, b))| a.agrees_with(b))
    }
}

pub fn passes_a_thunk(parameters: &[(Name, Type)], result: &Type) -> bool {
    parameters.iter().map(|(_, ty)| ty).chain([result]).any(|ty| matches!(ty, Type::Thunk(_)))
}
