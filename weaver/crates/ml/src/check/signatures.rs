//! Signatures, and matching structures against them.
//!
//! A signature is kept as it is written, and read again at each use, spec by spec, beside the
//! structure that it is to describe. So `type t` can mean that structure's type at once, or a new
//! type that hides it.

use crate::check::*;
use crate::index::Meaning;
use crate::syntax::modules::{Signature, SignatureKind, Spec};
use crate::syntax::{Datatype, Name, Type, TypeHead};
use crate::tree::*;
use crate::types::*;
use std::collections::HashMap;
use weave_base::diagnostic::Diagnostic;
use weave_base::diagnostic::wording::count;
use weave_base::source::Span;

#[derive(Clone, Copy)]
pub struct Matching<'m> {
    /// There is none where a signature stands for any structure, as a functor's parameter does.
    pub(super) actual: Option<&'m Environment>,
    /// The first type that this matching has made, if it hides types. It can still see through
    /// those.
    hides_from: Option<TypeName>,
    span: Span,
}

impl Matching<'_> {
    pub fn formal() -> Self {
        Matching { actual: None, hides_from: None, span: Span::default() }
    }
}

impl Checker {
    /// `actual` as it is seen through `signature`.
    pub(super) fn ascribe(
        &mut self,
        actual: &Environment,
        signature: &Signature,
        is_opaque: bool,
        span: Span,
    ) -> Environment {
        let hides_from = is_opaque.then(|| self.tables.types.names.next_idx());
        self.matched(signature, Matching { actual: Some(actual), hides_from, span })
    }

    fn matched(&mut self, signature: &Signature, mut matching: Matching<'_>) -> Environment {
        if matching.actual.is_some_and(|actual| actual.is_unknown) && matching.hides_from.is_none()
        {
            // The types that the signature lets through are unknown too.
            self.sml_signature(signature, &Matching::formal());
            return Environment::unknown();
        }
        matching.actual = matching.actual.filter(|actual| !actual.is_unknown);
        let mut seen = self.sml_signature(signature, &matching);
        if let Some(actual) = matching.actual {
            seen.place = actual.place;
            seen.hidden = Some((matching.span, actual.clone().into()));
            self.note_views(actual, &seen, matching.span);
        }
        seen
    }

    /// Keeps what a signature leaves of each pair, for `weave explain`.
    fn note_views(&mut self, actual: &Environment, seen: &Environment, signature: Span) {
        let declared = |environment: &Environment| -> Vec<(VariableId, Ty)> {
            let pair = |binding: &Binding| match binding {
                Binding::Value(Value { target: Target::Variable(variable, _), scheme, .. }) => self
                    .tables
                    .types
                    .arguments_of(scheme.body, PAIR)
                    .map(|_| (*variable, scheme.body)),
                _ => None,
            };
            environment.values.values().filter_map(pair).collect()
        };
        let shown: HashMap<VariableId, Ty> = declared(seen).into_iter().collect();
        for (pair, _) in declared(actual) {
            self.tables.views.entry(pair).or_default().insert(signature, shown.get(&pair).copied());
        }
    }

    pub(super) fn sml_signature(
        &mut self,
        written: &Signature,
        matching: &Matching<'_>,
    ) -> Environment {
        let since = self.tables.types.mark();
        match &written.kind {
            SignatureKind::Name(name) => match self.closure(name, SIGNATURES, "signature") {
                Some(closure) => self.within_scopes(&closure.scopes, |this| {
                    this.sml_signature(&closure.signature, matching)
                }),
                None => Environment::unknown(),
            },
            SignatureKind::Specs(specs) => {
                self.scoped(|this| {
                    specs.iter().for_each(|spec| this.sml_spec(spec, since, matching))
                })
                .1
            }
            SignatureKind::Where(inner, head, meaning) => {
                let meaning = self.abbreviation(head, meaning);
                let seen = self.sml_signature(inner, matching);
                if !seen.is_unknown {
                    self.where_type(&seen, &head.name, &meaning, since, matching);
                }
                seen
            }
        }
    }

    /// The signature that has this spec began at `since`.
    fn sml_spec(&mut self, spec: &Spec, since: Mark, matching: &Matching<'_>) {
        self.effort += 1;
        match spec {
            Spec::Value(name, ty, variables) => {
                self.check_rebinding(name, false);
                let scheme = self.scheme(ty, variables);
                self.value_spec(name, scheme, matching);
            }
            Spec::Type { head, meaning, has_equality } => {
                let meaning = meaning.as_ref().map(|meaning| self.abbreviation(head, meaning));
                let actual = self.actual_type(head, matching).map(|(actual, _)| actual);
                if let Some(actual) = actual
                    .as_ref()
                    .filter(|actual| *has_equality && !self.tables.types.has_equality(actual.body))
                {
                    self.differs(
                        format!(
                            "the type `{}` is `{}`, which has no equality",
                            head.name.text,
                            self.describe(actual.body)
                        ),
                        &head.name,
                        matching,
                    );
                }
                let (meaning, _) = self.type_spec(head, meaning, actual, *has_equality, matching);
                self.mention(&head.name, || Meaning::Type(meaning, [].into()));
            }
            Spec::SharedTypes(names) => self.share_types(names, since, matching),
            Spec::SharedStructures(names) => self.share_structures(names, since, matching),
            Spec::Datatypes(datatypes) => self.datatype_specs(datatypes, matching),
            Spec::Replication(new, old) => self.replication_spec(new, old, matching),
            Spec::Exception(name, argument) => {
                self.exception_spec(name, argument.as_ref(), matching)
            }
            Spec::Structure(name, signature) => self.structure_spec(name, signature, matching),
            Spec::Include(signature) => {
                let included = self.sml_signature(signature, matching);
                self.forbid_repeats(included.values.keys(), VALUES, "value", signature.span);
                self.forbid_repeats(included.types.keys(), TYPES, "type", signature.span);
                self.forbid_repeats(
                    included.structures.keys(),
                    STRUCTURES,
                    "structure",
                    signature.span,
                );
                self.scopes.innermost().extend(included);
            }
        }
    }

    fn value_spec(&mut self, name: &Name, scheme: Scheme, matching: &Matching<'_>) {
        let actual = self.actual(name, VALUES, "value", matching).and_then(Binding::into_value);
        let named_at = actual.as_ref().and_then(|actual| actual.named_at);
        let target = match actual {
            Some(actual) => self.instance_for(&actual, name, scheme.body, matching),
            None => Target::Variable(self.variable(&name.text, scheme.body, name.span), Vec::new()),
        };
        self.define(name, Value { scheme, target, is_constructor: false, named_at });
    }

    fn replication_spec(&mut self, new: &Name, old: &Name, matching: &Matching<'_>) {
        let binding = self.resolve(old, TYPES, "type");
        let actual = self.actual(new, TYPES, "type", matching);
        if let (Ok(TypeBinding::Type(meaning, wanted)), Some(TypeBinding::Type(actual, own))) =
            (&binding, actual)
        {
            self.same_type(&actual, meaning, new, matching);
            if own.len() < wanted.len() {
                self.differs(format!("the type `{}` has no constructors", new.text), new, matching);
            }
        }
        if let Some(binding) = self.found(binding) {
            self.define_type(new, binding);
        }
    }

    fn exception_spec(&mut self, name: &Name, argument: Option<&Type>, matching: &Matching<'_>) {
        let argument = argument.map(|ty| self.with_parameters(&[], |this| this.ty(ty)).1);
        let actual = self.actual(name, VALUES, "exception", matching).and_then(Binding::into_value);
        let actual = actual.filter(|actual| !self.tables.types.is_unknown(actual.scheme.body));
        let own = actual.as_ref().and_then(|actual| self.exception_of(actual));
        let constructor = own.unwrap_or_else(|| {
            let family = Family::Exception(None);
            self.tables.constructors.push(Constructor { name: name.text.clone(), argument, family })
        });
        let value = self.exception_value(name, constructor, argument);
        match (actual, own) {
            (Some(actual), Some(_)) => {
                _ = self.instance_for(&actual, name, value.scheme.body, matching)
            }
            (Some(_), None) => {
                self.differs(format!("`{}` is not an exception", name.text), name, matching)
            }
            (None, _) => {}
        }
        self.scopes.innermost().define(&name.text, value);
    }

    fn structure_spec(&mut self, name: &Name, signature: &Signature, matching: &Matching<'_>) {
        let actual = self.actual(name, STRUCTURES, "structure", matching);
        let inner = Matching { actual: actual.as_deref(), ..*matching };
        let mut seen = self.within_module(&name.text, |this| this.matched(signature, inner));
        seen.place.get_or_insert(name.span);
        self.mention(name, || Meaning::Module("structure", seen.place));
        self.scopes.innermost().structures.insert(name.text.clone(), seen.into());
    }

    /// Reports the first of `names` that the signature being read has already.
    fn forbid_repeats<'n, T>(
        &mut self,
        names: impl IntoIterator<Item = &'n String>,
        space: Space<T>,
        noun: &str,
        span: Span,
    ) {
        let known = space(self.scopes.innermost());
        if let Some(name) = names.into_iter().find(|name| known.contains_key(*name)) {
            let message = format!("the signature has the {noun} `{name}` twice");
            self.diagnostics.push(Diagnostic::error("duplicate-name", message, span));
        }
    }

    /// The structure's own member for a spec. It reports a missing one, and a repeated spec.
    fn actual<T: Clone>(
        &mut self,
        name: &Name,
        space: Space<T>,
        noun: &str,
        matching: &Matching<'_>,
    ) -> Option<T> {
        self.forbid_repeats([&name.text], space, noun, name.span);
        let own = space(matching.actual?).get(&name.text).cloned();
        if own.is_none() && !matching.actual?.has_gap {
            self.differs(format!("the {noun} `{}` is missing", name.text), name, matching);
        }
        own
    }

    fn differs(&mut self, message: String, spec: &Name, matching: &Matching<'_>) {
        self.diagnostics.push(
            Diagnostic::error("signature-mismatch", message, matching.span)
                .also(spec.span, "the signature asks for this"),
        );
    }

    /// With the constructors, if it is a datatype.
    fn actual_type(
        &mut self,
        head: &TypeHead,
        matching: &Matching<'_>,
    ) -> Option<(Scheme, Constructors)> {
        let (meaning, constructors) = match self.actual(&head.name, TYPES, "type", matching) {
            Some(TypeBinding::Type(own, constructors))
                if !self.tables.types.is_unknown(own.body) =>
            {
                (own, constructors)
            }
            own if own.is_some() || matching.actual?.has_gap => {
                let (parameters, body) =
                    self.with_parameters(&head.parameters, |this| this.unknown(head.name.span));
                (Scheme { parameters, body }, [].into())
            }
            _ => return None,
        };
        if meaning.parameters.len() != head.parameters.len() {
            self.differs(
                format!(
                    "the type `{}` has {}",
                    head.name.text,
                    count(meaning.parameters.len(), "parameter")
                ),
                &head.name,
                matching,
            );
            return None;
        }
        Some((meaning, constructors))
    }

    /// Declares a type, and gives its meaning, and its name if it is a new type.
    fn type_spec(
        &mut self,
        head: &TypeHead,
        written: Option<Scheme>,
        actual: Option<Scheme>,
        has_equality: bool,
        matching: &Matching<'_>,
    ) -> (Scheme, Option<TypeName>) {
        let meaning = match (written, actual) {
            (Some(meaning), actual) => {
                if let Some(actual) = actual {
                    self.same_type(&actual, &meaning, &head.name, matching);
                }
                meaning
            }
            (None, Some(actual)) if matching.hides_from.is_none() => actual,
            (None, hidden) => {
                let (name, meaning) = self.new_type(
                    head,
                    has_equality,
                    hidden.map_or(DefinitionKind::Primitive, DefinitionKind::Hiding),
                );
                return (meaning, Some(name));
            }
        };
        self.scopes
            .innermost()
            .types
            .insert(head.name.text.clone(), TypeBinding::abbreviation(meaning.clone()));
        (meaning, None)
    }

    pub(super) fn same_type(
        &mut self,
        actual: &Scheme,
        meaning: &Scheme,
        name: &Name,
        matching: &Matching<'_>,
    ) {
        let has_arity = actual.parameters.len() == meaning.parameters.len();
        let own = if has_arity {
            self.substitute(actual.body, &actual.parameters, &meaning.parameters, name.span)
        } else {
            actual.body
        };
        let (own, wanted) = (self.revealed(own, matching), self.revealed(meaning.body, matching));
        if !has_arity || self.tables.types.unify(own, wanted).is_err() {
            self.differs(
                format!(
                    "the type `{}` is `{}`, not `{}`",
                    name.text,
                    self.describe(own),
                    self.describe(wanted)
                ),
                name,
                matching,
            );
        }
    }

    fn datatype_specs(&mut self, datatypes: &[Datatype], matching: &Matching<'_>) {
        for (name, _) in datatypes.iter().flat_map(|datatype| &datatype.constructors) {
            self.forbid_repeats([&name.text], VALUES, "value", name.span);
        }
        let actuals: Option<Vec<_>> =
            datatypes.iter().map(|datatype| self.actual_type(&datatype.head, matching)).collect();
        let is_known = |(own, _): &(Scheme, _)| !self.tables.types.is_unknown(own.body);
        let Some(actuals) = actuals.filter(|all| all.iter().all(is_known)) else {
            return self.datatypes(datatypes, &[]);
        };
        let declare = |(datatype, (actual, _)): (&Datatype, &(Scheme, _))| {
            self.type_spec(&datatype.head, None, Some(actual.clone()), true, matching)
        };
        let meanings: Vec<_> = datatypes.iter().zip(&actuals).map(declare).collect();
        let mut hiding = Vec::new();
        for ((datatype, (_, own)), (meaning, name)) in datatypes.iter().zip(actuals).zip(meanings) {
            let arguments = self.constructor_arguments(datatype, &meaning);
            let found: Vec<&Value> = datatype
                .constructors
                .iter()
                .filter_map(|(name, _)| own.iter().find(|(own, _)| *own == name.text))
                .filter(|(name, value)| {
                    let visible = matching
                        .actual
                        .and_then(|actual| actual.values.get(name)?.clone().into_value());
                    visible.is_some_and(|visible| {
                        visible.is_constructor
                            && visible.target.constructor() == value.target.constructor()
                    })
                })
                .map(|(_, value)| value)
                .collect();
            if found.len() != own.len() || found.len() != arguments.len() {
                self.differs(
                    format!(
                        "the type `{}` does not have just these constructors",
                        datatype.head.name.text
                    ),
                    &datatype.head.name,
                    matching,
                );
                self.datatypes(std::slice::from_ref(datatype), &[]);
                continue;
            }
            let constructors = found.iter().filter_map(|value| value.target.constructor());
            self.define_datatype(datatype, &meaning, constructors.zip(arguments.iter().copied()));
            for ((name, _), actual) in datatype.constructors.iter().zip(found) {
                let wanted = self.constructor(name).map(|value| value.scheme.body);
                if let Some(wanted) = wanted {
                    _ = self.instance_for(actual, name, wanted, matching);
                }
            }
            hiding.extend(name.map(|name| (name, arguments)));
        }
        self.settle_equality(&hiding);
    }

    /// `actual` at the type that its spec gives it.
    fn instance_for(
        &mut self,
        actual: &Value,
        name: &Name,
        wanted: Ty,
        matching: &Matching<'_>,
    ) -> Target {
        // At this level its variables can be those of the spec, while those fixed outside it
        // cannot.
        let outer = std::mem::replace(&mut self.level, GENERIC);
        let (kind, own) = self.instantiate(actual, matching.span);
        self.level = outer;
        let wanted = self.revealed(wanted, matching);
        let error = self.mismatch(own, wanted, matching.span);
        self.diagnostics.extend(error.map(|error| {
            error
                .label(format!("`{}` does not have the type that its spec asks for", name.text))
                .also(name.span, "the spec")
        }));
        match kind {
            ExprKind::Variable(variable, arguments) => Target::Variable(variable, arguments),
            _ => actual.target.clone(),
        }
    }

    /// `ty`, with the types that this matching hides seen for what they are.
    pub(super) fn revealed(&mut self, ty: Ty, matching: &Matching<'_>) -> Ty {
        let Some(first) = matching.hides_from else { return ty };
        self.tables.types.reveal(ty, first, &Fuel::new()).unwrap_or_else(|TooLarge| {
            self.too_large(matching.span);
            self.fresh(matching.span)
        })
    }
}
