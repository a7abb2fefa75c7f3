//! What names mean.

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::front::ml::aspectml::check::{FunctorClosure, SignatureClosure};
use crate::front::ml::syntax::Name;
use crate::front::ml::tinyaspect::check::{Member, Signature};
use crate::front::ml::tree::*;
use crate::front::ml::types::{Scheme, Ty};
use crate::front::ml::{Dialect, library, parser};
use crate::source::Span;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// The declarations of one scope or structure.
#[derive(Clone, Default)]
pub struct Environment {
    pub values: BTreeMap<String, Binding>,
    pub types: BTreeMap<String, TypeBinding>,
    pub structures: BTreeMap<String, Arc<Environment>>,
    pub signatures: BTreeMap<String, Arc<SignatureClosure>>,
    pub functors: BTreeMap<String, Arc<FunctorClosure>>,
    /// The signature that it is seen through, and all the names that it has behind that.
    pub hidden: Option<(Span, BTreeSet<String>)>,
    /// Whether a mistake has left it in doubt what it declares.
    pub is_unknown: bool,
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
    Type(Scheme, Constructors),
    Signature(Arc<Signature>),
    /// A type variable that the declaration of a type may not use.
    Hidden,
}

pub type Constructors = Arc<[(String, Value)]>;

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

impl Target {
    pub fn constructor(&self) -> Option<ConstructorId> {
        match self {
            Target::Constructor(constructor) => Some(*constructor),
            _ => None,
        }
    }
}

impl Environment {
    pub fn unknown() -> Self {
        Environment { is_unknown: true, ..Environment::default() }
    }

    pub fn define(&mut self, name: &str, value: Value) {
        self.values.insert(name.to_owned(), Binding::Value(value));
    }

    pub fn extend(&mut self, later: Environment) {
        self.values.extend(later.values);
        self.types.extend(later.types);
        self.structures.extend(later.structures);
        self.signatures.extend(later.signatures);
        self.functors.extend(later.functors);
        self.is_unknown |= later.is_unknown;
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
pub const STRUCTURES: Space<Arc<Environment>> = |environment| &environment.structures;
pub const SIGNATURES: Space<Arc<SignatureClosure>> = |environment| &environment.signatures;
pub const FUNCTORS: Space<Arc<FunctorClosure>> = |environment| &environment.functors;

impl Checker {
    /// What `name` means in one of the name spaces, whose members are called `noun`s.
    pub fn resolve<T: Clone + 'static>(
        &self,
        name: &Name,
        space: Space<T>,
        noun: &str,
    ) -> Result<T, Diagnostic> {
        self.resolve_quietly(name, space).ok_or_else(|| self.absence(name, space, noun))
    }

    fn absence<T: 'static>(&self, name: &Name, space: Space<T>, noun: &str) -> Diagnostic {
        let (holder, last) =
            name.text.rsplit_once('.').filter(|_| self.dialect == Dialect::AspectMl).unzip();
        let holder = holder.map(|path| Name { text: path.to_owned(), span: name.span });
        let structure =
            match holder.as_ref().map(|holder| self.resolve(holder, STRUCTURES, "structure")) {
                Some(Err(error)) => return error,
                found => found.and_then(Result::ok),
            };
        // A repeated diagnostic is shown once, so this says nothing new.
        let is_in_doubt = structure.as_ref().map_or_else(
            || self.scopes.0.iter().any(|scope| scope.is_unknown),
            |structure| structure.is_unknown,
        );
        if let Some(cause) =
            self.diagnostics.iter().rfind(|diagnostic| is_in_doubt && diagnostic.is_error())
        {
            return cause.clone();
        }

        let error = |message| Diagnostic::error("unknown-name", message, name.span);
        match (&structure, holder.as_ref().map(|holder| &holder.text), last) {
            (Some(structure), Some(holder), Some(last))
                if let Some((signature, _)) =
                    structure.hidden.as_ref().filter(|(_, names)| names.contains(last)) =>
            {
                Diagnostic::error(
                    "hidden-member",
                    format!("`{last}` is hidden in `{holder}` by its signature"),
                    name.span,
                )
                .also(*signature, format!("this has no {noun} `{last}`"))
            }
            _ if let Some(function) = self.function_of(name) => {
                error(format!("there is no control-flow pair `{}` here", name.text))
                    .also(function, "the function is declared here")
                    .note(
                        "only a function that is declared with rights has one, as in `fun[r,r] f \
                         x = ...`, and only after its declaration",
                    )
            }
            (Some(structure), Some(holder), Some(last)) => {
                let is_basis = self.scopes.0[0]
                    .structures
                    .get(holder)
                    .is_some_and(|own| Arc::ptr_eq(own, structure));
                let error = if is_basis {
                    Diagnostic::error(
                        "unsupported",
                        format!(
                            "`{}` is not in the part of the Basis that is supported",
                            name.text
                        ),
                        name.span,
                    )
                } else {
                    error(format!("`{holder}` has no {noun} `{last}`"))
                };
                error.suggest(last, space(structure).keys().map(String::as_str))
            }
            _ if ["export", "extern"].contains(&name.text.as_str()) => {
                error(format!("there is no {noun} named `{}`", name.text)).note(parser::MISPLACED)
            }
            _ => library::explain_absence(name, self.dialect).unwrap_or_else(|| {
                error(format!("there is no {noun} named `{}`", name.text))
                    .suggest(&name.text, self.scopes.names(space))
            }),
        }
    }

    /// Where `f` is declared, if `name` is `$f`.
    fn function_of(&self, name: &Name) -> Option<Span> {
        let function = Name { text: name.text.replacen('$', "", 1), span: name.span };
        match self.resolve_quietly(&function, VALUES)?.into_value()?.target {
            Target::Variable(variable, _) => Some(self.tables.variables[variable].span),
            _ => None,
        }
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
        let Some((path, last)) =
            name.text.rsplit_once('.').filter(|_| self.dialect == Dialect::AspectMl)
        else {
            return self.scopes.find(&name.text, space).cloned();
        };
        let mut names = path.split('.');
        let root = self.scopes.find(names.next()?, STRUCTURES)?;
        space(names.try_fold(root, |structure, name| structure.structures.get(name))?)
            .get(last)
            .cloned()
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
