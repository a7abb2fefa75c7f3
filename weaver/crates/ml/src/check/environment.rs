//! What names mean.

use super::Checker;
use super::modules::{FunctorClosure, SignatureClosure};
use crate::syntax::Name;
use crate::tree::members::{Member, Signature};
use crate::tree::*;
use crate::types::{Scheme, Ty};
use crate::{Dialect, library, parser};
use std::collections::BTreeMap;
use std::sync::Arc;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;

/// The declarations of one scope or structure.
#[derive(Clone, Default)]
pub struct Environment {
    pub values: BTreeMap<String, Binding>,
    pub types: BTreeMap<String, TypeBinding>,
    pub structures: BTreeMap<String, Arc<Environment>>,
    pub signatures: BTreeMap<String, Closure<SignatureClosure>>,
    pub functors: BTreeMap<String, Closure<FunctorClosure>>,
    /// The signature that it is seen through, and the structure behind that.
    pub hidden: Option<(Span, Arc<Environment>)>,
    /// Whether a mistake has left it in doubt what it declares.
    pub is_unknown: bool,
    /// Whether one of its declarations has a syntax error.
    pub has_gap: bool,
    /// The name of the structure that it is, where that is declared.
    pub place: Option<Span>,
}

/// Where a signature or a functor is declared and, unless it has a mistake, what it is.
pub type Closure<T> = (Span, Option<Arc<T>>);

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
    /// Where it is declared, if that is not where a variable of its target is.
    pub named_at: Option<Span>,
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
            named_at: None,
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

    /// Takes away the names that the library keeps to itself.
    pub fn hide_private_names(&mut self) {
        self.values.retain(|name, _| !library::is_private(name));
        self.types.retain(|name, _| !library::is_private(name));
        self.structures.retain(|name, _| !library::is_private(name));
        self.structures.values_mut().for_each(|inner| Arc::make_mut(inner).hide_private_names());
        self.functors.clear();
        self.hidden = None;
    }

    pub fn extend(&mut self, later: Environment) {
        self.values.extend(later.values);
        self.types.extend(later.types);
        self.structures.extend(later.structures);
        self.signatures.extend(later.signatures);
        self.functors.extend(later.functors);
        self.is_unknown |= later.is_unknown;
        self.has_gap |= later.has_gap;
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

    /// Whether a structure with unknown members is open.
    fn is_in_doubt(&self) -> bool {
        self.0.iter().any(|scope| scope.is_unknown)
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
pub const SIGNATURES: Space<Closure<SignatureClosure>> = |environment| &environment.signatures;
pub const FUNCTORS: Space<Closure<FunctorClosure>> = |environment| &environment.functors;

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
        let Some((path, member)) = self.qualified(name) else {
            let cause = self.scopes.is_in_doubt().then(|| self.latest_error()).flatten();
            return cause.unwrap_or_else(|| self.absent_name(name, space, noun));
        };
        let holder = Name { text: path.to_owned(), span: name.span };
        let structure = match self.resolve(&holder, STRUCTURES, "structure") {
            Ok(structure) => structure,
            Err(error) => return error,
        };
        if let Some(cause) = self.latest_error().filter(|_| structure.is_unknown) {
            return cause;
        }
        if let Some((signature, whole)) = &structure.hidden
            && space(whole).contains_key(member)
        {
            let message = format!("`{member}` is hidden in `{path}` by its signature");
            return Diagnostic::error("hidden-member", message, name.span)
                .also(*signature, format!("this has no {noun} `{member}`"));
        }
        if let Some(error) = self.absent_pair(name) {
            return error;
        }
        let root = path.split('.').next().unwrap_or_default();
        let is_the_librarys =
            !self.scopes.0[1..].iter().any(|own| own.structures.contains_key(root));
        if is_the_librarys && library::is_partial(root) {
            let message =
                format!("`{}` is not in the part of the Basis that is supported", name.text);
            return Diagnostic::error("unsupported", message, name.span);
        }
        Diagnostic::error("unknown-name", format!("`{path}` has no {noun} `{member}`"), name.span)
            .suggest(member, space(&structure).keys().map(String::as_str))
    }

    /// A repeated diagnostic is shown once, so to report this again says nothing new.
    fn latest_error(&self) -> Option<Diagnostic> {
        self.diagnostics.iter().rfind(|diagnostic| diagnostic.is_error()).cloned()
    }

    fn absent_name<T: 'static>(&self, name: &Name, space: Space<T>, noun: &str) -> Diagnostic {
        let message = format!("there is no {noun} named `{}`", name.text);
        let error = Diagnostic::error("unknown-name", message, name.span);
        if ["export", "extern"].contains(&name.text.as_str()) {
            return error.note(parser::MISPLACED);
        }
        self.absent_pair(name)
            .or_else(|| library::explain_absence(name, self.dialect))
            .unwrap_or_else(|| {
                let unread = library::modules()
                    .filter(|&(own, _)| own == noun && self.dialect == Dialect::AspectMl);
                error.suggest(
                    &name.text,
                    self.scopes.names(space).chain(unread.map(|(_, name)| name as _)),
                )
            })
    }

    fn absent_pair(&self, name: &Name) -> Option<Diagnostic> {
        let function = self.function_of(name)?;
        let message = format!("there is no control-flow pair `{}` here", name.text);
        let note = "only a function that is declared with rights has one, as in \
                    `fun[r,r] f x = ...`, and only after its declaration";
        let error = Diagnostic::error("unknown-name", message, name.span);
        Some(error.also(function, "the function is declared here").note(note))
    }

    /// The structure and the member of `A.B.x`. TinyAspect resolves its paths by itself.
    fn qualified<'n>(&self, name: &'n Name) -> Option<(&'n str, &'n str)> {
        name.text.rsplit_once('.').filter(|_| self.dialect == Dialect::AspectMl)
    }

    /// Where `f` is declared, if `name` is `$f`.
    fn function_of(&self, name: &Name) -> Option<Span> {
        let (path, last) = name.text.split_at(name.text.rfind('.').map_or(0, |dot| dot + 1));
        let function = Name { text: format!("{path}{}", last.strip_prefix('$')?), span: name.span };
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

    /// Whether a pattern with this name matches on it, and does not bind it. Where constructors are
    /// unknown, a capital letter is taken for the sign of one.
    pub fn is_matched_on(&self, name: &Name) -> bool {
        let is_unknown =
            || self.scopes.is_in_doubt() && self.resolve_quietly(name, VALUES).is_none();
        name.text.contains('.')
            || self.constructor(name).is_some()
            || name.text.starts_with(char::is_uppercase) && is_unknown()
    }

    pub fn resolve_quietly<T: Clone + 'static>(&self, name: &Name, space: Space<T>) -> Option<T> {
        let Some((path, last)) = self.qualified(name) else {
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
