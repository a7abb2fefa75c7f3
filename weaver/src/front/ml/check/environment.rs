//! What names mean.

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::front::ml::syntax::Name;
use crate::front::ml::tinyaspect::check::{Member, Signature};
use crate::front::ml::tree::*;
use crate::front::ml::types::{Scheme, Ty};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The declarations of one scope or structure.
#[derive(Clone, Default)]
pub struct Environment {
    pub values: BTreeMap<String, Binding>,
    pub types: BTreeMap<String, TypeBinding>,
}

#[derive(Clone)]
pub enum Binding {
    Value(Value),
    /// What TinyAspect declares outside expressions.
    Member(VariableId, Member),
}

#[derive(Clone)]
pub struct Value {
    pub scheme: Scheme,
    pub target: Target,
    /// Whether a pattern matches on it. Another name for a constructor is only a function.
    pub is_constructor: bool,
}

#[derive(Clone)]
pub enum Target {
    /// With its type arguments, in terms of the parameters of the scheme.
    Variable(VariableId, Vec<Ty>),
    Primitive(Primitive),
    Constructor(ConstructorId),
}

#[derive(Clone)]
pub enum TypeBinding {
    /// With the constructors, if it is a datatype.
    Type(Scheme, Arc<[(String, Value)]>),
    Signature(Arc<Signature>),
    /// A type variable that the declaration of a type may not use.
    Hidden,
}

/// The open scopes, innermost last. A copy shares them.
#[derive(Clone)]
pub struct Scopes(Vec<Arc<Environment>>);

impl TypeBinding {
    pub fn abbreviation(meaning: Scheme) -> Self {
        TypeBinding::Type(meaning, [].into())
    }
}

impl Value {
    pub fn variable(variable: VariableId, ty: Ty, generics: &[Ty]) -> Value {
        Value {
            scheme: Scheme { parameters: generics.to_vec(), body: ty },
            target: Target::Variable(variable, generics.to_vec()),
            is_constructor: false,
        }
    }
}

impl Environment {
    pub fn define(&mut self, name: &str, value: Value) {
        self.values.insert(name.to_owned(), Binding::Value(value));
    }

    pub fn extend(&mut self, later: Environment) {
        self.values.extend(later.values);
        self.types.extend(later.types);
    }
}

impl Default for Scopes {
    fn default() -> Self {
        Scopes(vec![Arc::default()])
    }
}

impl Scopes {
    pub fn open(&mut self) {
        self.0.push(Arc::default());
    }

    pub fn close(&mut self) -> Environment {
        self.0.pop().map(Arc::unwrap_or_clone).unwrap_or_default()
    }

    pub fn innermost(&mut self) -> &mut Environment {
        Arc::make_mut(self.0.last_mut().expect("the outermost scope stays open"))
    }

    pub fn find<T>(&self, name: &str, space: Space<T>) -> Option<&T> {
        self.0.iter().rev().find_map(|scope| space(scope).get(name))
    }

    pub fn type_variables(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(|scope| {
            scope.types.keys().map(String::as_str).take_while(|name| name.starts_with('\''))
        })
    }

    pub fn names<T: 'static>(&self, space: Space<T>) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(move |scope| space(scope).keys().map(String::as_str))
    }
}

/// One of the name spaces.
pub type Space<T> = fn(&Environment) -> &BTreeMap<String, T>;

pub const VALUES: Space<Binding> = |environment| &environment.values;
pub const TYPES: Space<TypeBinding> = |environment| &environment.types;

impl Checker {
    /// What `name` means in one of the name spaces, whose members are called `noun`s.
    pub fn resolve<T: Clone + 'static>(
        &self,
        name: &Name,
        space: Space<T>,
        noun: &str,
    ) -> Result<T, Diagnostic> {
        self.scopes
            .find(&name.text, space)
            .cloned()
            .ok_or_else(|| self.unknown(name, noun, self.scopes.names(space)))
    }

    pub fn unknown<'n>(
        &self,
        name: &Name,
        noun: &str,
        known: impl Iterator<Item = &'n str>,
    ) -> Diagnostic {
        crate::front::ml::library::explain_absence(name, self.dialect).unwrap_or_else(|| {
            Diagnostic::error(
                "unknown-name",
                format!("there is no {noun} named `{}`", name.text),
                name.span,
            )
            .suggest(&name.text, known)
        })
    }

    /// The value, or else nothing and a report.
    pub fn found<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.diagnostics.push(error)).ok()
    }

    pub fn value(&mut self, name: &Name) -> Option<Value> {
        let value = match self.scopes.find(name.text.split('.').next().unwrap_or_default(), VALUES)
        {
            Some(Binding::Member(..)) => self.member_value(name),
            _ => self
                .resolve(name, VALUES, "value")
                .map(|binding| binding.into_value().expect("members are resolved apart")),
        };
        self.found(value)
    }

    /// The constructor that `name` is, if it is one.
    pub fn constructor(&self, name: &Name) -> Option<Value> {
        self.resolve_quietly(name, VALUES)?.into_value().filter(|value| value.is_constructor)
    }

    pub fn resolve_quietly<T: Clone + 'static>(&self, name: &Name, space: Space<T>) -> Option<T> {
        self.scopes.find(&name.text, space).cloned()
    }
}

impl Binding {
    pub fn into_value(self) -> Option<Value> {
        match self {
            Binding::Value(value) => Some(value),
            Binding::Member(..) => None,
        }
    }
}
