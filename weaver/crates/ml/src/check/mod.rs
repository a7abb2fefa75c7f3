//! Name resolution and Hindley-Milner type inference for the ML core.
//!
//! Each expression is checked against the type that its context wants, so that a mistake is found
//! at its smallest part. What could not be read or resolved has the unknown type, which fits anywhere.

mod boundary;
mod coverage;
mod declarations;
mod departures;
mod environment;
mod exceptions;
mod expressions;
mod invalid;
mod library;
mod mismatch;
mod modules;
mod overloading;
mod patterns;
mod sharing;
mod signatures;
mod types;

pub use environment::*;

use super::Dialect;
use super::index::{self, Meaning};
use super::syntax::{self, Name};
use super::tree::members::Paths;
use super::tree::*;
use super::types::*;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use weave_base::diagnostic::Diagnostic;
use weave_base::index::Index;
use weave_base::limits;
use weave_base::source::Span;

/// The constructors that no declaration may hide.
const RESERVED_NAMES: [&str; 5] = ["true", "false", "nil", "::", "ref"];

pub struct Checker {
    pub dialect: Dialect,
    pub tables: Tables,
    pub scopes: Scopes,
    pub diagnostics: Vec<Diagnostic>,
    /// How many `val`s, `fun`s and `let`s are open.
    pub level: usize,
    /// The variables that stand for overloaded types and flexible records.
    pub unsettled: Vec<Ty>,
    /// The literals that are too large for some type that they could have.
    large_literals: Vec<(Literal, Ty, Span)>,
    /// Each `<` from an opened structure, with the type that it compares and the one that it should.
    opened_comparisons: Vec<(Name, Ty, TypeName)>,
    /// The type of each `ref` pattern.
    ref_patterns: HashMap<Span, Ty>,
    /// The datatypes that have no equality in some copy of their declaration.
    without_equality: HashSet<Span>,
    /// The structure being declared.
    pub module: Option<Arc<str>>,
    is_in_library: bool,
    is_oversized: bool,
    pub paths: Paths,
    /// The steps spent on modules, which can be exponential in the program's length.
    pub effort: usize,
    is_over_budget: bool,
    /// Whether a functor's body is being checked again, for an application.
    pub is_copying: bool,
    /// The variables that some expression reads.
    pub mentioned: HashSet<VariableId>,
    exported: Vec<(Name, Ty)>,
    /// What each name means, if an editor wants to know.
    pub mentions: Option<Vec<(Name, Meaning)>>,
}

impl Checker {
    /// Turns from the library to a program, which has these syntax errors.
    pub fn start(&mut self, errors: &mut Vec<Diagnostic>, is_indexed: bool) {
        self.diagnostics.append(errors);
        self.mentions = is_indexed.then(Vec::new);
    }

    /// Reports what no use has settled, and hands over all that was found.
    pub fn finish(
        mut self,
        diagnostics: &mut Vec<Diagnostic>,
        index: Option<&mut Index>,
    ) -> Option<Arc<Tables>> {
        self.settle_overloading(true);
        self.tables.types.shorten_links();
        if !self.has_errors()
            && let Some(span) = self.tables.types.oversized()
        {
            self.too_large(span);
        }
        let mut open: Vec<Ty> = self
            .unsettled
            .iter()
            .map(|&ty| self.tables.types.find(ty))
            .filter(|_| !self.has_errors())
            .collect();
        open.sort();
        open.dedup();
        for ty in open {
            if let Node::Variable(Unknown { kind: VariableKind::Fields(_), .. }) =
                self.tables.types.node(ty)
            {
                let error = Diagnostic::error(
                    "unsettled-record",
                    "nothing says what other fields this has",
                    self.tables.types.origin(ty),
                );
                self.diagnostics.push(
                    error
                        .label(format!("it is used on `{}`", self.describe(ty)))
                        .help("give the tuple or record a type, with `:`"),
                );
            }
        }
        if !self.has_errors() {
            self.check_ranges();
            self.check_crossings();
        }
        let (is_accepted, tables) = (!self.has_errors(), Arc::new(self.tables));
        if let Some((index, meanings)) = index.zip(self.mentions) {
            let tables = tables.clone();
            index.deferred = Some(Box::new(move || index::mentions(meanings, &tables)));
        }
        // What is checked more than once, as a signature is, can make one mistake again.
        let mut seen = HashSet::new();
        diagnostics.extend(self.diagnostics.into_iter().filter(|diagnostic| {
            seen.insert((diagnostic.span(), diagnostic.message().to_owned()))
        }));
        is_accepted.then_some(tables)
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    pub fn fresh(&mut self, origin: Span) -> Ty {
        self.tables.types.variable(self.level, VariableKind::Free, origin)
    }

    fn constrained(&mut self, kind: VariableKind, origin: Span) -> Ty {
        let ty = self.tables.types.variable(self.level, kind, origin);
        self.unsettled.push(ty);
        ty
    }

    pub fn named(&mut self, name: TypeName, arguments: &[Ty], origin: Span) -> Ty {
        self.tables.types.named(name, arguments, origin)
    }

    pub fn unit(&mut self, origin: Span) -> Ty {
        self.tables.types.record(Vec::new(), origin)
    }

    pub fn variable(&mut self, name: &str, ty: Ty, span: Span) -> VariableId {
        self.tables.variables.push(Variable {
            name: self.shown(name),
            module: self.module.clone(),
            ty,
            span,
        })
    }

    /// Brings a value into the innermost scope.
    pub fn define(&mut self, name: &Name, value: Value) {
        self.mention(name, || Meaning::Value(value.clone(), None));
        self.scopes.innermost().define(&name.text, value);
    }

    /// A name as messages have it. The library's own lose their prime.
    fn shown(&self, name: &str) -> String {
        if self.is_in_library { name.trim_end_matches('\'') } else { name }.to_owned()
    }

    /// `ty` with `arguments` for `parameters`, as it is used at `span`.
    pub fn substitute(&mut self, ty: Ty, parameters: &[Ty], arguments: &[Ty], span: Span) -> Ty {
        self.tables.types.substitute(ty, parameters, arguments, span, &Fuel::new()).unwrap_or_else(
            |TooLarge| {
                self.too_large(span);
                self.fresh(span)
            },
        )
    }

    /// A use of `value` under this name.
    pub fn used(&mut self, name: &Name, value: Value, span: Span) -> (ExprKind, Ty) {
        let (kind, ty) = self.instantiate(&value, span);
        self.mention(name, || Meaning::Value(value, Some(ty)));
        (kind, ty)
    }

    /// A use of `value`: what it is, and its type there.
    pub fn instantiate(&mut self, value: &Value, span: Span) -> (ExprKind, Ty) {
        let parameters = &value.scheme.parameters;
        let instance = |&parameter: &Ty| {
            let ty = match self.tables.types.overloads(parameter) {
                Some(set) => self.overloaded(set, span),
                None => self.fresh(span),
            };
            if let Node::Variable(Unknown { needs_equality, .. }) =
                *self.tables.types.node(parameter)
                && let Node::Variable(variable) = self.tables.types.node_mut(ty)
            {
                variable.needs_equality = needs_equality;
            }
            ty
        };
        let arguments: Vec<Ty> = parameters.iter().map(instance).collect();
        if let Target::Variable(variable, _) = value.target {
            self.mentioned.insert(variable);
        }
        let kind = match &value.target {
            Target::Variable(variable, own) => ExprKind::Variable(
                *variable,
                own.iter().map(|&ty| self.substitute(ty, parameters, &arguments, span)).collect(),
            ),
            Target::Primitive(primitive) => ExprKind::Primitive(*primitive),
            Target::Constructor(constructor) => ExprKind::Constructor(*constructor),
        };
        (kind, self.substitute(value.scheme.body, parameters, &arguments, span))
    }

    /// Runs `check` in a scope of its own, and gives what it declared there.
    pub fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> (T, Environment) {
        self.scopes.open();
        let result = check(self);
        (result, self.scopes.close())
    }

    /// Runs `check` as the declaration of a structure of this name.
    pub fn within_module<T>(&mut self, name: &str, check: impl FnOnce(&mut Self) -> T) -> T {
        if self.is_in_library && crate::library::is_private(name) {
            return check(self);
        }
        let path = self.module.as_ref().map_or(name.to_owned(), |outer| format!("{outer}.{name}"));
        let outer = self.module.replace(path.into());
        let result = check(self);
        self.module = outer;
        result
    }

    /// Reports each name that an earlier one has, as a `what`.
    pub fn distinct<'n>(&mut self, what: &str, names: impl IntoIterator<Item = &'n Name>) {
        let mut seen = HashMap::new();
        for syntax::Name { text, span } in names {
            let first = *seen.entry(text).or_insert(*span);
            self.diagnostics.extend(
                (first != *span)
                    .then(|| Diagnostic::duplicate(format!("{what} `{text}`"), *span, first)),
            );
        }
    }

    /// Counts one step of work on the module at `span`, and says whether the budget allows it.
    pub fn spend(&mut self, span: Span) -> bool {
        self.effort += 1;
        if self.effort > limits::ELABORATION && !std::mem::replace(&mut self.is_over_budget, true) {
            self.diagnostics.push(super::over_budget(span));
        }
        !self.is_over_budget
    }

    pub fn too_large(&mut self, span: Span) {
        if !std::mem::replace(&mut self.is_oversized, true) {
            let error = Diagnostic::error(
                "limit",
                format!("a type here has more than {} parts", limits::TYPE_SIZE),
                span,
            );
            self.diagnostics.push(error.note("that is weave's limit"));
        }
    }
}
