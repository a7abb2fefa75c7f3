//! The declarations of the core language, and generalisation.

use super::coverage::Purpose;
use super::patterns::Bound;
use super::{Checker, TYPES, Target, TypeBinding, Value};
use crate::Dialect;
use crate::index::Meaning;
use crate::syntax::modules::ModuleDeclaration;
use crate::syntax::{self, Declaration as Written, Name, Recursive, Values};
use crate::tree::aspects::Form;
use crate::tree::*;
use crate::types::*;
use crate::unify::Clash;
use weave_base::diagnostic::Diagnostic;

impl Checker {
    pub fn declarations(&mut self, written: &[Written]) -> Vec<Declaration> {
        for declaration in written {
            let name = match declaration {
                Written::Module(ModuleDeclaration::Signatures(bindings)) => &bindings[0].0,
                Written::Module(ModuleDeclaration::Functors(bindings)) => &bindings[0].0,
                _ => continue,
            };
            let rule = "signatures and functors are declared only at the top level";
            self.departs(
                format!("`{}` is declared inside another declaration", name.text),
                rule,
                name.span,
            );
        }
        written.iter().flat_map(|declaration| self.declaration(declaration)).collect()
    }

    pub fn declaration(&mut self, written: &Written) -> Vec<Declaration> {
        match written {
            Written::Values(values) => return self.values(values),
            Written::Exceptions(exceptions) => return self.exceptions(exceptions),
            Written::Types(types) => self.abbreviations(types),
            Written::Datatypes(datatypes, types) => self.datatypes(datatypes, types),
            Written::Abstype(datatypes, members) => return self.abstype(datatypes, members),
            Written::Replication(new, old) => {
                let binding = self.resolve(old, TYPES, "type");
                if let Some(binding) = self.found(binding) {
                    self.define_type(new, binding);
                }
            }
            Written::Local(hidden, shown) => {
                let ((mut first, (second, declared)), _) = self.scoped(|this| {
                    (this.declarations(hidden), this.scoped(|this| this.declarations(shown)))
                });
                self.scopes.innermost().extend(declared);
                first.extend(second);
                return first;
            }
            Written::Export(word, names) => return self.exports(word, names),
            Written::Extern { word, name, ty, type_variables } => {
                return self.extern_function(word, name, ty, type_variables);
            }
            Written::Open(paths) => self.open(paths),
            Written::Fixity => {}
            Written::Invalid(declared) => self.invalid(declared),
            Written::Module(module) => return self.module_declaration(module),
        }
        Vec::new()
    }

    /// Outside its members, the datatypes have neither constructors nor equality.
    fn abstype(&mut self, datatypes: &Written, members: &[Written]) -> Vec<Declaration> {
        let since = self.tables.types.mark();
        let ((declarations, declared), own) = self.scoped(|this| {
            this.declaration(datatypes);
            this.scoped(|this| this.declarations(members))
        });
        for (name, binding) in own.types {
            let TypeBinding::Type(meaning, _) = binding else { continue };
            if let Some(own) = self.tables.types.flexible(&meaning, since) {
                self.tables.types.names[own].has_equality = false;
            }
            self.scopes.innermost().types.insert(name, TypeBinding::abbreviation(meaning));
        }
        self.scopes.innermost().extend(declared);
        declarations
    }

    /// No binding of a `val ... and ...` sees another.
    fn values(&mut self, written: &Values) -> Vec<Declaration> {
        let (mut declarations, mut declared, mut aliases) = (Vec::new(), Vec::new(), Vec::new());
        for (pattern, value) in &written.plain {
            let (declaration, scope) =
                self.scoped(|this| this.value_binding(pattern, value, &written.type_variables));
            aliases.extend(pattern.name().filter(|_| declaration.is_empty()).cloned());
            declarations.extend(declaration);
            declared.push(scope);
        }
        if !written.recursive.is_empty() {
            declarations.extend(self.functions(&written.recursive, &written.type_variables));
        }
        let bound = declarations
            .iter()
            .flat_map(Declaration::variables)
            .map(|variable| &self.tables.variables[variable]);
        let mut names: Vec<Name> = bound
            .filter(|variable| !self.ref_patterns.contains_key(&variable.span))
            .map(|variable| Name { text: variable.name.clone(), span: variable.span })
            .chain(aliases)
            .collect();
        names.sort_by_key(|name| name.span);
        self.distinct("the variable", &names);
        for scope in declared {
            self.scopes.innermost().extend(scope);
        }
        declarations
    }

    fn value_binding(
        &mut self,
        pattern: &syntax::Pattern,
        written: &syntax::Expr,
        type_variables: &[Name],
    ) -> Vec<Declaration> {
        if let Some((name, value)) = self.alias(pattern, written, type_variables) {
            self.check_rebinding(name, false);
            self.define(name, Value { named_at: Some(name.span), ..value });
            return Vec::new();
        }
        let mut bound = Bound::new();
        let (generics, (mut pattern, value)) = self.generalized(type_variables, |this| {
            let ty = this.fresh(pattern.span);
            // A type on the left guides the right. Any other mismatch is best shown in the pattern.
            let early = matches!(pattern.kind, syntax::PatternKind::Typed(..))
                .then(|| this.pattern(pattern, ty, &mut bound));
            let value = this.expr(written, ty);
            let pattern = early.unwrap_or_else(|| this.pattern(pattern, ty, &mut bound));
            (vec![ty], value.is_value(), (pattern, value))
        });
        self.check_patterns(&[std::slice::from_ref(&pattern)], Purpose::Binding(pattern.span));
        self.declare(&bound, &generics);
        let reads = self.read_refs_apart(&mut pattern, generics.len());
        if let (Some(variable), ExprKind::Aspect(form)) = (pattern.variable(), &value.kind)
            && let Form::Advice(advice) = &**form
        {
            self.tables.variables[advice.function.name].name =
                self.tables.variables[variable].name.clone();
        }
        let declaration = match (pattern.variable(), value.kind) {
            (Some(name), ExprKind::Fn(function)) => {
                Declaration::Functions { generics, functions: vec![Function { name, ..function }] }
            }
            (_, kind) => Declaration::Value { generics, pattern, value: Expr { kind, ..value } },
        };
        [declaration].into_iter().chain(reads).collect()
    }

    /// A polymorphic binding is matched again at each use, when a `ref` may have changed. So each
    /// `ref` pattern in one gives way to a variable, and becomes a declaration that reads that once.
    fn read_refs_apart(&mut self, pattern: &mut Pattern, generics: usize) -> Vec<Declaration> {
        let span = pattern.span;
        match &mut pattern.kind {
            _ if generics == 0 => Vec::new(),
            PatternKind::Constructor(MAKE_REF, _) => {
                let ty = self.ref_patterns[&span];
                let cell = self.variable("cell", ty, span);
                let binding =
                    PatternKind::Bind(cell, Pattern { kind: PatternKind::Wildcard, span }.into());
                let pattern = std::mem::replace(pattern, Pattern { kind: binding, span });
                let value = Expr {
                    kind: ExprKind::Variable(cell, vec![self.unit(span); generics]),
                    ty,
                    span,
                };
                vec![Declaration::Value { generics: Vec::new(), pattern, value }]
            }
            PatternKind::Bind(_, inner) | PatternKind::Constructor(_, Some(inner)) => {
                self.read_refs_apart(inner, generics)
            }
            PatternKind::Record(fields) => fields
                .iter_mut()
                .flat_map(|(_, field)| self.read_refs_apart(field, generics))
                .collect(),
            _ => Vec::new(),
        }
    }

    /// `val new = old` needs no variable, where names are not labels. The library names primitives
    /// so.
    fn alias<'s>(
        &mut self,
        pattern: &'s syntax::Pattern,
        value: &syntax::Expr,
        type_variables: &[Name],
    ) -> Option<(&'s Name, Value)> {
        let (new, syntax::ExprKind::Name(old)) = (pattern.name()?, &value.kind) else {
            return None;
        };
        match &pattern.kind {
            _ if self.dialect == Dialect::TinyAspect
                || self.constructor(new).is_some()
                || new.text.contains('.') =>
            {
                None
            }
            syntax::PatternKind::Typed(_, ty) if old.span.is_in_library() => {
                let name = old.text.strip_prefix("Primitive.")?;
                let scheme = self.scheme(ty, type_variables);
                let types = &mut self.tables.types;
                let primitive =
                    Primitive::named(name, types.number(types.uncurried(scheme.body).1))?;
                if let (Some(set), &[parameter]) = (primitive.overloads(), &scheme.parameters[..])
                    && let Node::Variable(variable) = types.node_mut(parameter)
                {
                    variable.kind = VariableKind::Overloaded(set);
                }
                Some((
                    new,
                    Value {
                        scheme,
                        target: Target::Primitive(primitive),
                        is_constructor: false,
                        named_at: None,
                    },
                ))
            }
            syntax::PatternKind::Name(_) => {
                let value = self.resolve_quietly(old, super::VALUES)?.into_value()?;
                let mut parameters = value.scheme.parameters.iter();
                let is_overloaded = parameters.any(|&ty| self.tables.types.overloads(ty).is_some());
                self.mention(old, || Meaning::Value(value.clone(), None));
                (!is_overloaded).then_some((new, Value { is_constructor: false, ..value }))
            }
            _ => None,
        }
    }

    /// A written type, for every choice of its variables.
    pub fn scheme(&mut self, written: &syntax::Type, type_variables: &[Name]) -> Scheme {
        let (parameters, body) = self.generalized(type_variables, |this| {
            let ty = this.ty(written);
            (vec![ty], true, ty)
        });
        Scheme { parameters, body }
    }

    fn functions(&mut self, written: &[Recursive], type_variables: &[Name]) -> Vec<Declaration> {
        let mut bound = Bound::new();
        let (generics, mut functions): (_, Vec<Function>) =
            self.generalized(type_variables, |this| {
                for Recursive { name, .. } in written {
                    if super::RESERVED_NAMES.contains(&name.text.as_str())
                        && this.constructor(name).is_some()
                        || name.text.contains('.')
                    {
                        this.diagnostics.push(Diagnostic::error(
                            "reserved-name",
                            format!("a function cannot be named `{}`", name.text),
                            name.span,
                        ));
                    } else {
                        this.check_rebinding(name, false);
                    }
                    let ty = this.fresh(name.span);
                    bound.push((name.clone(), this.variable(&name.text, ty, name.span)));
                }
                this.declare(&bound, &[]);
                let types: Vec<Ty> =
                    bound.iter().map(|(_, name)| this.tables.variables[*name].ty).collect();
                let check = |((recursive, &(_, name)), &ty): ((&Recursive, _), _)| match this
                    .expr(&recursive.value, ty)
                    .kind
                {
                    ExprKind::Fn(function) => Function { name, ..function },
                    _ => unreachable!("the parser takes nothing else for a recursive binding"),
                };
                let functions = written.iter().zip(&bound).zip(&types).map(check).collect();
                (types, true, functions)
            });
        for one in bound {
            self.declare(&vec![one], &generics);
        }
        for (function, Recursive { name, repeats, rights, .. }) in functions.iter_mut().zip(written)
        {
            let ty = self.tables.variables[function.name].ty;
            let meaning = || Meaning::Value(Value::variable(function.name, ty, &generics), None);
            repeats.iter().for_each(|name| self.mention(name, meaning));
            function.pair =
                rights.map(|rights| self.declare_pair(name, function.name, rights, &generics));
        }
        let pairs: Vec<Declaration> =
            functions.iter().filter_map(|function| function.pair).map(Declaration::Pair).collect();
        pairs.into_iter().chain([Declaration::Functions { generics, functions }]).collect()
    }

    /// Runs `check` one level deeper. It gives the types of what it binds, and whether those are
    /// values; the result here starts with the variables in those types that are made generic.
    pub fn generalized<T>(
        &mut self,
        type_variables: &[Name],
        check: impl FnOnce(&mut Self) -> (Vec<Ty>, bool, T),
    ) -> (Vec<Ty>, T) {
        let earlier = self.unsettled.len();
        self.level += 1;
        let ((types, are_values, result), _) = self.scoped(|this| {
            for name in type_variables {
                if !matches!(this.scopes.find(&name.text, TYPES), Some(TypeBinding::Type(..))) {
                    this.rigid(name, this.level);
                }
            }
            check(this)
        });
        self.level -= 1;

        let is_open = |&ty: &Ty| matches!(self.tables.types.node(ty), Node::Variable(_));
        let mut monomorphic: Vec<Ty> =
            self.unsettled[earlier..].iter().copied().filter(is_open).collect();
        if !are_values || self.dialect == Dialect::TinyAspect {
            monomorphic.extend(&types);
        }
        for ty in monomorphic {
            self.keep_monomorphic(ty);
        }

        let mut generics = Vec::new();
        for variable in types
            .iter()
            .flat_map(|&ty| self.tables.types.variables(ty).unwrap_or_default())
            .collect::<Vec<_>>()
        {
            if let Node::Variable(Unknown { level, .. }) = self.tables.types.node_mut(variable)
                && (self.level + 1..GENERIC).contains(level)
            {
                *level = GENERIC;
                generics.push(variable);
            }
        }
        (generics, result)
    }

    fn keep_monomorphic(&mut self, ty: Ty) {
        match self.tables.types.limit_level(ty, self.level) {
            Err(Clash::Escapes(variable)) => {
                let message =
                    format!("`{}` cannot stand for every type here", self.describe(variable));
                let error = Diagnostic::error(
                    "not-polymorphic",
                    message,
                    self.tables.types.origin(variable),
                );
                self.diagnostics.push(error.note(
                    "only a value is polymorphic, such as a `fn`: not the result of a call, nor a \
                     record whose other fields are unknown",
                ));
            }
            Err(_) => self.too_large(self.tables.types.origin(ty)),
            Ok(()) => {}
        }
    }
}
