//! A declaration with a syntax error. The names that it seems to declare mean something unknown, so
//! that their uses are checked neither against that nor against an earlier meaning.

use super::{Binding, Checker, Environment, TYPES, TypeBinding, VALUES, Value};
use crate::Dialect;
use crate::syntax::{Name, Sort};
use crate::tree::members::{Member, Signature};
use crate::types::{Ty, UNKNOWN};
use weave_base::source::Span;

impl Checker {
    pub(super) fn invalid(&mut self, declared: &[(Sort, Name)]) {
        let mut scope = Environment { has_gap: true, ..Environment::default() };
        // A qualified name is only ever used.
        let is_declarable =
            |(sort, name): &&(Sort, Name)| matches!(sort, Sort::Opened) || !name.text.contains('.');
        for (sort, name) in declared.iter().filter(is_declarable) {
            let (text, ty) = (name.text.clone(), self.unknown(name.span));
            let variable = self.variable(&text, ty, name.span);
            let value = Value::variable(variable, ty, &[]);
            match (sort, self.dialect) {
                (Sort::Opened, _) => self.open_unknown(name.span),
                (Sort::Type, _) => {
                    _ = scope.types.insert(text, TypeBinding::abbreviation(ty.into()))
                }
                (Sort::Constructor, _) => {
                    scope.define(&text, Value { is_constructor: true, ..value })
                }
                // In the pattern of a `val`, this one is only used.
                (Sort::Value, _) if self.constructor(name).is_some() => {}
                (Sort::Value, Dialect::AspectMl) => {
                    scope.define(&format!("${text}"), value.clone());
                    scope.define(&text, value)
                }
                (Sort::Signature, Dialect::TinyAspect) => {
                    scope.types.insert(text, TypeBinding::Signature(Signature::Unknown.into()));
                }
                (_, Dialect::TinyAspect) => {
                    let member = Member::Module(Signature::Unknown.into());
                    scope.values.insert(text, Binding::Member(variable, member));
                }
                (Sort::Structure, _) => {
                    _ = scope.structures.insert(text, Environment::unknown().into())
                }
                (Sort::Signature, _) => _ = scope.signatures.insert(text, (name.span, None)),
                (Sort::Functor, _) => _ = scope.functors.insert(text, (name.span, None)),
            }
        }
        self.scopes.innermost().extend(scope);
    }

    /// A structure whose members are unknown may hide any value or type. Few hide operators,
    /// constructors or the library's types, so those stay as they are.
    pub(super) fn open_unknown(&mut self, span: Span) {
        let (mut scope, ty) = (Environment::unknown(), self.unknown(span));
        let value = Value::variable(self.variable("", ty, span), ty, &[]);
        let is_variable =
            |text: &&str| self.constructor(&Name { text: (*text).into(), span }).is_none();
        let words = self.scopes.names(VALUES).filter(|name| name.starts_with(char::is_alphabetic));
        words.filter(is_variable).for_each(|name| scope.define(name, value.clone()));
        let is_the_programs = |name: &&str| matches!(self.scopes.find(name, TYPES), Some(TypeBinding::Type(own, _)) if !self.tables.types.origin(own.body).is_in_library());
        let types =
            self.scopes.names(TYPES).filter(|name| !name.starts_with('\'')).filter(is_the_programs);
        scope.types.extend(types.map(|name| (name.into(), TypeBinding::abbreviation(ty.into()))));
        self.scopes.innermost().extend(scope);
    }

    /// The type of something that has been reported. It fits anywhere, and anything fits it.
    pub fn unknown(&mut self, origin: Span) -> Ty {
        self.named(UNKNOWN, &[], origin)
    }
}
