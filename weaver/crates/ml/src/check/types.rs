//! Written types, and the declarations of types.

use super::{Checker, TYPES, Target, TypeBinding, Value};
use crate::index::Meaning;
use crate::syntax::{self, Datatype, Label, Name, TypeHead, TypeKind, numbered};
use crate::tree::*;
use crate::types::*;
use weave_base::diagnostic::Diagnostic;
use weave_base::diagnostic::wording::count;
use weave_base::source::Span;

impl Checker {
    pub fn ty(&mut self, written: &syntax::Type) -> Ty {
        let span = written.span;
        let ty = match &written.kind {
            TypeKind::Variable(name) => match self.scopes.find(name, TYPES) {
                Some(TypeBinding::Type(meaning, _)) => Ok(meaning.body),
                _ => Err(Diagnostic::error(
                    "unknown-name",
                    format!("`{name}` is not a parameter of this type"),
                    span,
                )),
            },
            TypeKind::Record(fields) => {
                let fields =
                    fields.iter().map(|(label, field)| (label.clone(), self.ty(field))).collect();
                Ok(self.record(fields, span))
            }
            TypeKind::Bracketed(fields) => {
                let fields = numbered(fields.iter().map(|field| self.ty(field)));
                Ok(self.record(fields, span))
            }
            TypeKind::Arrow(from, to) => {
                let parts = [self.ty(from), self.ty(to)];
                Ok(self.named(ARROW, &parts, span))
            }
            TypeKind::Pair(pair) => Ok(self.pair_type(pair, span)),
            TypeKind::Named(argument, name) => self.applied(argument.as_deref(), name, span),
            TypeKind::Signature(_) => {
                Err(Diagnostic::error("wrong-kind", "expected a type, found a signature", span))
            }
        };
        self.found(ty).unwrap_or_else(|| self.unknown(span))
    }

    fn applied(
        &mut self,
        argument: Option<&syntax::Type>,
        name: &Name,
        span: Span,
    ) -> Result<Ty, Diagnostic> {
        let TypeBinding::Type(meaning, constructors) = self.resolve(name, TYPES, "type")? else {
            return Err(Diagnostic::error(
                "wrong-kind",
                format!("`{}` is a signature, not a type", name.text),
                name.span,
            ));
        };
        self.mention(name, || Meaning::Type(meaning.clone(), constructors));
        let Scheme { parameters, body } = meaning;
        let arguments: Vec<Ty> = match argument.map(|argument| (argument, &argument.kind)) {
            Some((_, TypeKind::Bracketed(several))) if parameters.len() != 1 => {
                several.iter().map(|one| self.ty(one)).collect()
            }
            Some((only, _)) => vec![self.ty(only)],
            None => Vec::new(),
        };
        if self.tables.types.is_unknown(body) {
            return Ok(body);
        }
        if arguments.len() != parameters.len() {
            let message = format!(
                "`{}` takes {}, but is given {}",
                name.text,
                count(parameters.len(), "type argument"),
                arguments.len()
            );
            return Err(Diagnostic::error("argument-count", message, span));
        }
        let ty = self.substitute(body, &parameters, &arguments, span);
        Ok(self.tables.types.written_at(ty, span))
    }

    pub fn record(&mut self, mut fields: Vec<(Label, Ty)>, span: Span) -> Ty {
        fields.sort();
        if let Some([(label, _), _]) = fields.array_windows().find(|[a, b]| a.0 == b.0) {
            self.diagnostics.push(Diagnostic::error(
                "duplicate-name",
                format!("the label `{label}` is used twice"),
                span,
            ));
        }
        self.tables.types.record(fields, span)
    }

    /// Declares a type variable that stands for every type.
    pub fn rigid(&mut self, name: &Name, level: usize) -> Ty {
        let ty = self.tables.types.variable(
            level,
            VariableKind::Rigid(name.text.as_str().into()),
            name.span,
        );
        self.scopes
            .innermost()
            .types
            .insert(name.text.clone(), TypeBinding::abbreviation(ty.into()));
        ty
    }

    /// Runs `check` with `parameters` in scope, and no other type variable.
    pub fn with_parameters<T>(
        &mut self,
        parameters: &[Name],
        check: impl FnOnce(&mut Self) -> T,
    ) -> (Vec<Ty>, T) {
        self.distinct("the parameter", parameters);
        let outer: Vec<String> = self.scopes.type_variables().map(str::to_owned).collect();
        let (result, _) = self.scoped(|this| {
            this.scopes
                .innermost()
                .types
                .extend(outer.into_iter().map(|name| (name, TypeBinding::Hidden)));
            (parameters.iter().map(|name| this.rigid(name, GENERIC)).collect(), check(this))
        });
        result
    }

    pub fn abbreviation(&mut self, head: &TypeHead, meaning: &syntax::Type) -> Scheme {
        let (parameters, body) = self.with_parameters(&head.parameters, |this| this.ty(meaning));
        Scheme { parameters, body }
    }

    pub fn abbreviations(&mut self, written: &[(TypeHead, syntax::Type)]) {
        self.distinct("the type", written.iter().map(|(head, _)| &head.name));
        let meanings =
            Vec::from_iter(written.iter().map(|(head, own)| self.abbreviation(head, own)));
        for ((head, _), mut meaning) in written.iter().zip(meanings) {
            meaning.body = self.tables.types.written_at(meaning.body, head.name.span);
            self.define_type(&head.name, TypeBinding::abbreviation(meaning));
        }
    }

    /// Declares a type that is unlike every other.
    pub fn new_type(
        &mut self,
        head: &TypeHead,
        has_equality: bool,
        kind: DefinitionKind,
    ) -> (TypeName, Scheme) {
        let qualifier = self
            .module
            .iter()
            .filter(|_| !head.name.span.is_in_library())
            .map(|module| format!("{module}."));
        let name = self.tables.types.names.push(Definition {
            name: qualifier.chain([self.shown(&head.name.text)]).collect(),
            has_equality,
            level: self.level,
            kind,
        });
        let (parameters, ()) = self.with_parameters(&head.parameters, |_| ());
        let meaning = Scheme { body: self.named(name, &parameters, head.name.span), parameters };
        self.scopes
            .innermost()
            .types
            .insert(head.name.text.clone(), TypeBinding::abbreviation(meaning.clone()));
        (name, meaning)
    }

    /// `abbreviations` are what follows `withtype`.
    pub fn datatypes(&mut self, written: &[Datatype], abbreviations: &[(TypeHead, syntax::Type)]) {
        let heads = written.iter().map(|datatype| &datatype.head);
        let heads = heads.chain(abbreviations.iter().map(|(head, _)| head));
        self.distinct("the type", heads.map(|head| &head.name));
        self.distinct(
            "the constructor",
            written.iter().flat_map(|datatype| &datatype.constructors).map(|(name, _)| name),
        );
        let declared: Vec<_> = written
            .iter()
            .map(|datatype| self.new_type(&datatype.head, true, DefinitionKind::Primitive))
            .collect();
        self.abbreviations(abbreviations);
        let mut arguments = Vec::new();
        for (datatype, (name, meaning)) in written.iter().zip(declared) {
            let own = self.constructor_arguments(datatype, &meaning);
            let constructors = datatype.constructors.iter().zip(&own).enumerate().map(
                |(index, ((written, _), &argument))| {
                    self.tables.constructors.push(Constructor {
                        name: self.shown(&written.text),
                        argument,
                        family: Family::Datatype(name, index),
                    })
                },
            );
            let constructors: Vec<ConstructorId> = constructors.collect();
            self.define_datatype(
                datatype,
                &meaning,
                constructors.iter().copied().zip(own.iter().copied()),
            );
            self.tables.types.names[name].kind =
                DefinitionKind::Datatype { parameters: meaning.parameters, constructors };
            arguments.push((name, own));
        }
        self.settle_equality(&arguments);
        for (datatype, (name, _)) in written.iter().zip(arguments) {
            let (span, types) = (datatype.head.name.span, &mut self.tables.types);
            if !types.names[name].has_equality && !span.is_in_library() {
                self.without_equality.insert(span);
            } else if self.without_equality.contains(&span) {
                types.equal_by_argument.insert(name);
            }
        }
    }

    /// In terms of the parameters of `meaning`.
    pub fn constructor_arguments(
        &mut self,
        datatype: &Datatype,
        meaning: &Scheme,
    ) -> Vec<Option<Ty>> {
        let (parameters, arguments): (_, Vec<_>) =
            self.with_parameters(&datatype.head.parameters, |this| {
                datatype
                    .constructors
                    .iter()
                    .map(|(_, argument)| argument.as_ref().map(|argument| this.ty(argument)))
                    .collect()
            });
        let span = datatype.head.name.span;
        arguments
            .into_iter()
            .map(|argument| {
                argument.map(|ty| self.substitute(ty, &parameters, &meaning.parameters, span))
            })
            .collect()
    }

    pub fn define_datatype(
        &mut self,
        datatype: &Datatype,
        meaning: &Scheme,
        constructors: impl Iterator<Item = (ConstructorId, Option<Ty>)>,
    ) {
        let values = datatype.constructors.iter().zip(constructors).map(
            |((name, _), (constructor, argument))| {
                (name.text.clone(), self.constructor_value(name, constructor, argument, meaning))
            },
        );
        let values: Vec<_> = values.collect();
        self.define_type(&datatype.head.name, TypeBinding::Type(meaning.clone(), values.into()));
    }

    /// Declares a type, and its constructors if it has any.
    pub fn define_type(&mut self, name: &Name, binding: TypeBinding) {
        if let TypeBinding::Type(meaning, constructors) = &binding {
            self.mention(name, || Meaning::Type(meaning.clone(), constructors.clone()));
            let scope = self.scopes.innermost();
            constructors.iter().for_each(|(name, value)| scope.define(name, value.clone()));
        }
        self.scopes.innermost().types.insert(name.text.clone(), binding);
    }

    pub fn constructor_value(
        &mut self,
        name: &Name,
        constructor: ConstructorId,
        argument: Option<Ty>,
        result: &Scheme,
    ) -> Value {
        if super::RESERVED_NAMES.contains(&name.text.as_str()) && !name.span.is_in_library() {
            self.diagnostics.push(Diagnostic::error(
                "reserved-name",
                format!("`{}` cannot be declared again", name.text),
                name.span,
            ));
        }
        self.check_rebinding(name, true);
        let body = argument
            .map_or(result.body, |argument| self.named(ARROW, &[argument, result.body], name.span));
        let value = Value {
            scheme: Scheme { parameters: result.parameters.clone(), body },
            target: Target::Constructor(constructor),
            is_constructor: true,
            named_at: Some(name.span),
        };
        self.mention(name, || Meaning::Value(value.clone(), None));
        value
    }

    /// Datatypes that refer to one another have equality, unless something else in them lacks it.
    pub fn settle_equality(&mut self, datatypes: &[(TypeName, Vec<Option<Ty>>)]) {
        let types = &mut self.tables.types;
        while let Some((name, _)) = datatypes.iter().find(|(name, arguments)| {
            types.names[*name].has_equality
                && !arguments.iter().flatten().all(|&argument| types.has_equality(argument))
        }) {
            types.names[*name].has_equality = false;
        }
    }
}
