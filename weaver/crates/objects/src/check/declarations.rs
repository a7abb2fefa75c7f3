//! Building the class table, and the rules that concern declarations alone.

use super::constructors;
use crate::class_table::*;
use crate::syntax::{self, Declaration, Member, TypeName};
use crate::types::Type;
use index_vec::IndexVec;
use std::collections::HashMap;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_base::syntax::Name;
use weave_core::graph;
use weave_core::ir::{ClassId, Hierarchy, LayerId};

pub struct Declarer<'a> {
    pub table: ClassTable,
    pub diagnostics: &'a mut Vec<Diagnostic>,
}

/// The members that a class has of its own, or from one layer.
pub struct Part<'s> {
    pub class: ClassId,
    pub layer: Option<LayerId>,
    pub members: &'s [Member],
}

#[derive(Default)]
pub struct Bodies<'s> {
    pub methods: IndexVec<MethodId, &'s syntax::Expression>,
    pub functions: IndexVec<FunctionId, &'s syntax::Expression>,
}

/// Where a type is written, which decides the types that are allowed.
#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    Field,
    Variable,
    MethodResult,
    /// The result of an event type or of a thunk.
    EventResult,
}

impl<'a> Declarer<'a> {
    pub fn new(diagnostics: &'a mut Vec<Diagnostic>) -> Self {
        let mut declarer = Declarer { table: ClassTable::default(), diagnostics };
        declarer.class(&Name { text: "Object".into(), span: Span::default() }, false);
        declarer
    }

    /// Enters every top-level name, and links the classes. This fails if it finds a mistake.
    pub fn classes<'s>(&mut self, declarations: &[&'s Declaration]) -> Option<Vec<Part<'s>>> {
        let earlier = self.diagnostics.len();
        let mut classes = Vec::new();
        let (mut event_types, mut layers) = (0.., 0..);
        for declaration in declarations {
            match declaration {
                Declaration::Class(class) => {
                    classes.push((self.class(&class.name, class.is_aspect), class))
                }
                Declaration::Layer(layer) => {
                    self.name(&layer.name, Declared::Layer(layers.next()?.into()))
                }
                Declaration::EventType(event) => {
                    self.name(&event.name, Declared::EventType(event_types.next()?.into()))
                }
                Declaration::Function(_) | Declaration::Export(_) | Declaration::Extern { .. } => {}
            }
        }
        let mut parents = vec![Vec::new()];
        for (_, class) in &classes {
            let parent = class
                .parent
                .as_ref()
                .map_or(Ok(Hierarchy::ROOT), |name| self.table.ordinary_class(name, "extended"));
            parents
                .push(parent.map_err(|error| self.diagnostics.push(error)).into_iter().collect());
        }
        let names: Vec<&Name> = self.table.classes.iter().map(|class| &class.name).collect();
        self.diagnostics.extend(circular(&names, &parents, "extends"));
        if self.diagnostics.len() > earlier {
            return None;
        }
        self.table.hierarchy = Hierarchy::new(parents.iter().map(|parent| parent.first().copied()));
        Some(
            classes
                .into_iter()
                .map(|(class, written)| Part { class, layer: None, members: &written.members })
                .collect(),
        )
    }

    fn class(&mut self, name: &Name, is_aspect: bool) -> ClassId {
        let id = self.table.classes.push(Class {
            name: name.clone(),
            fields: Vec::new(),
            methods: Default::default(),
            is_aspect,
            has_gap: false,
        });
        self.name(name, Declared::Class(id));
        id
    }

    fn name(&mut self, name: &Name, declared: Declared) {
        match self.table.names.get(&name.text) {
            None => _ = self.table.names.insert(name.text.clone(), (declared, name.span)),
            Some((Declared::Class(Hierarchy::ROOT), _)) => {
                self.diagnostics.push(Diagnostic::error(
                    "duplicate-name",
                    "`Object` is built in",
                    name.span,
                ));
            }
            Some(&(_, first)) => {
                self.diagnostics.push(Diagnostic::duplicate(
                    format!("the name `{}`", name.text),
                    name.span,
                    first,
                ));
            }
        }
    }

    /// Enters the functions, the fields and the methods, and gives their bodies.
    pub fn members<'s>(
        &mut self,
        declarations: &[&'s Declaration],
        parts: &[Part<'s>],
    ) -> Bodies<'s> {
        let mut bodies = Bodies::default();
        for declaration in declarations {
            if let Declaration::Function(function) = declaration {
                self.function(function);
                bodies.functions.push(&function.body);
            }
        }
        for part in parts {
            for member in part.members {
                match member {
                    Member::Fields(ty, fields) => {
                        self.fields(part, ty, fields);
                        bodies
                            .functions
                            .extend(fields.iter().filter_map(|(_, value)| value.as_ref()));
                    }
                    Member::Method(method) => {
                        self.method(part, method);
                        bodies.methods.push(&method.body);
                    }
                    Member::Invalid => {
                        self.table.classes[part.class].has_gap |= part.layer.is_none()
                    }
                    Member::Constructor(_) | Member::Binding(_) => {}
                }
            }
        }
        self.check_fields();
        self.check_overrides();
        parts.iter().for_each(|part| constructors::check(self, part));
        bodies
    }

    fn function(&mut self, function: &syntax::Method) {
        let name = &function.name;
        let parameters = self.variables(&function.parameters, "parameter");
        let result = self.ty(&function.result, Position::MethodResult);
        let id = self.table.functions.push(Heading { name: name.clone(), parameters, result });
        let first = *self.table.function_names.entry(name.text.clone()).or_insert(id);
        if first != id {
            let error = Diagnostic::duplicate(
                format!("the function `{}`", name.text),
                name.span,
                self.table.functions[first].name.span,
            );
            self.diagnostics.push(error.note("there is no overloading"));
        }
    }

    fn fields(
        &mut self,
        &Part { class, layer, .. }: &Part<'_>,
        ty: &TypeName,
        fields: &[(Name, Option<syntax::Expression>)],
    ) {
        let ty = self.ty(ty, Position::Field);
        for (name, value) in fields {
            let heading =
                |_| Heading { name: name.clone(), parameters: Vec::new(), result: ty.clone() };
            let first_value =
                value.as_ref().map(heading).map(|heading| self.table.functions.push(heading));
            let field = self.table.fields.push(Field {
                name: name.clone(),
                class,
                layer,
                ty: ty.clone(),
                first_value,
            });
            self.table.classes[class].fields.push(field);
        }
    }

    fn method(&mut self, &Part { class, layer, .. }: &Part<'_>, method: &syntax::Method) {
        let name = method.name.clone();
        let parameters = self.variables(&method.parameters, "parameter");
        let result = self.ty(&method.result, Position::MethodResult);
        let id = self.table.methods.push(Method { name, class, layer, parameters, result });
        let first = *self.table.classes[class]
            .methods
            .entry(method.name.text.clone())
            .or_default()
            .entry(layer)
            .or_insert(id);
        if first != id {
            let what = format!("the method `{}`", method.name.text);
            let first = self.table.methods[first].name.span;
            self.diagnostics.push(
                Diagnostic::duplicate(what, method.name.span, first)
                    .note("there is no overloading"),
            );
        }
    }

    /// Resolves parameters or context variables, whose names must differ.
    pub fn variables(&mut self, variables: &[syntax::Variable], noun: &str) -> Vec<(Name, Type)> {
        let mut seen = HashMap::new();
        let resolve = |syntax::Variable { ty, name }: &syntax::Variable| {
            if let Some(first) = seen.insert(name.text.clone(), name.span) {
                self.diagnostics.push(Diagnostic::duplicate(
                    format!("the {noun} `{}`", name.text),
                    name.span,
                    first,
                ));
            }
            (name.clone(), self.ty(ty, Position::Variable))
        };
        variables.iter().map(resolve).collect()
    }

    pub fn ty(&mut self, ty: &TypeName, position: Position) -> Type {
        self.table
            .resolve_type(ty, position)
            .map_err(|error| self.diagnostics.push(error))
            .unwrap_or(Type::Unknown)
    }

    fn check_fields(&mut self) {
        let table = &self.table;
        for (id, field) in table.fields.iter_enumerated() {
            let inherited = table
                .hierarchy
                .parent(field.class)
                .and_then(|parent| table.field(parent, &field.name.text));
            let first = inherited
                .or(table.field(field.class, &field.name.text))
                .filter(|&first| first != id);
            if let Some(first) = first.map(|first| &table.fields[first]) {
                let what = format!(
                    "the field `{}` of `{}`",
                    field.name.text,
                    table.class_name(field.class)
                );
                // Between a class and a layer, it is the layer that has taken the name.
                let (second, first) = if first.layer.is_some() && field.layer.is_none() {
                    (first, field)
                } else {
                    (field, first)
                };
                self.diagnostics.push(Diagnostic::duplicate(
                    what,
                    second.name.span,
                    first.name.span,
                ));
            }
        }
    }

    /// The paper's `noconflict`, horizontal `override` and vertical `override`, which hold
    /// whichever layers are active.
    fn check_overrides(&mut self) {
        let table = &self.table;
        for (id, method) in table.methods.iter_enumerated() {
            let name = &method.name.text;
            let first = |class| table.definitions(class, name).next();
            let beside = first(method.class)
                .filter(|&first| first != id && table.methods[first].layer != method.layer);
            let above = table.hierarchy.lineage(method.class).skip(1).find_map(first);
            let (other, rule) = match (beside, above) {
                (Some(other), _) if !method.has_the_type_of(&table.methods[other]) => (
                    other,
                    "in one class, a method has the same type in the base and in every layer",
                ),
                (None, Some(other)) if !table.overrides(method, &table.methods[other]) => (
                    other,
                    "an override keeps the parameter types, and may narrow the result to a \
                     subclass",
                ),
                _ => continue,
            };
            let message = format!(
                "`{}` cannot override `{}`",
                table.show_method(id),
                table.show_method(other)
            );
            let other = &table.methods[other];
            let layer = other
                .layer
                .map(|layer| format!(" in the layer `{}`", table.layers[layer].name.text));
            let place = format!(
                "declared here, for `{}`{}",
                table.class_name(other.class),
                layer.unwrap_or_default()
            );
            self.diagnostics.push(
                Diagnostic::error("bad-override", message, method.name.span)
                    .also(other.name.span, place)
                    .note(rule),
            );
        }
    }
}

/// An error for each cycle in a relation such as `extends` among the declarations called `names`.
pub fn circular<I: graph::Node>(
    names: &[&Name],
    relation: &[Vec<I>],
    verb: &str,
) -> Vec<Diagnostic> {
    let name = |id: I| names[id.into()];
    let report = |cycle: &Vec<I>| {
        let steps = graph::steps(cycle)
            .map(|(from, to)| (name(from).span, format!("{verb} `{}`", name(to).text)));
        Diagnostic::cycle(format!("`{}` {verb} itself", name(cycle[0]).text), steps)
    };
    graph::cycles(relation).iter().map(report).collect()
}

impl ClassTable {
    fn overrides(&self, method: &Method, inherited: &Method) -> bool {
        method.takes_the_same_as(inherited) && self.is_subtype(&method.result, &inherited.result)
    }
}
