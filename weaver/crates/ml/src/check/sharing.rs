//! `where type` and `sharing`, which give meanings to the types that a signature has left open.
//!
//! Such a type is *flexible*. Where a structure supplies the types, they need only be compared.

use super::signatures::Matching;
use super::{Checker, Environment, STRUCTURES, TYPES, TypeBinding};
use crate::syntax::Name;
use crate::types::*;
use weave_base::diagnostic::Diagnostic;
use weave_base::diagnostic::wording::count;

/// Two types that are to be one, and what to call them.
struct Equation(Name, Scheme, Scheme);

impl Checker {
    pub(super) fn where_type(
        &mut self,
        signature: &Environment,
        path: &Name,
        meaning: &Scheme,
        since: Mark,
        matching: &Matching<'_>,
    ) {
        let own = type_at(signature, &path.text)
            .filter(|own| own.parameters.len() == meaning.parameters.len());
        let flexible = own.and_then(|own| self.tables.types.flexible(own, since));
        if let (Some(own), Some(_)) = (own, matching.actual) {
            self.same_type(own, meaning, path, matching);
        } else if let Some(flexible) = flexible {
            if !self.can_realise(flexible, path, meaning) {
                return;
            }
        } else {
            let message = format!("the signature has no abstract type `{}`", path.text);
            self.diagnostics.push(Diagnostic::error("unknown-name", message, path.span));
        }
        flexible.inspect(|&flexible| self.realise(flexible, meaning, path, since));
    }

    fn can_realise(&mut self, flexible: TypeName, path: &Name, meaning: &Scheme) -> bool {
        let types = &self.tables.types;
        let loses_equality =
            types.names[flexible].has_equality && !types.has_equality(meaning.body);
        let made = format!("`where type` makes this `{}`", self.describe(meaning.body));
        if self.is_datatype(flexible) {
            // No structure can have such a signature, so nothing that relies on it ever runs.
            let is_no_datatype = types.constructor_of(meaning).is_none_or(|own| own == ARROW);
            if is_no_datatype || loses_equality {
                let rule = "a specified datatype can only be made another datatype, which keeps its equality";
                self.departs(made, rule, path.span);
                return false;
            }
        } else if loses_equality {
            let message = format!("{made}, which has no equality");
            self.diagnostics.push(Diagnostic::error("signature-mismatch", message, path.span));
        }
        true
    }

    fn is_datatype(&self, name: TypeName) -> bool {
        matches!(self.tables.types.names[name].kind, DefinitionKind::Datatype { .. })
    }

    fn realise(&mut self, flexible: TypeName, meaning: &Scheme, at: &Name, since: Mark) {
        if self.tables.types.realise(flexible, meaning, since).is_err() {
            self.too_large(at.span);
        }
    }

    pub(super) fn share_types(&mut self, names: &[Name], since: Mark, matching: &Matching<'_>) {
        let mut found = Vec::new();
        for name in names {
            let binding = self.resolve(name, TYPES, "type");
            if let Some(TypeBinding::Type(meaning, _)) = self.found(binding) {
                found.push((name, meaning));
            }
        }
        let equation = |[(_, a), (name, b)]: &[(&Name, Scheme); 2]| {
            Equation(Name::clone(name), a.clone(), b.clone())
        };
        self.share(found.array_windows().map(equation).collect(), since, matching);
    }

    /// Shares the types that any two of them have at one path.
    pub(super) fn share_structures(
        &mut self,
        names: &[Name],
        since: Mark,
        matching: &Matching<'_>,
    ) {
        let mut found = Vec::new();
        let mut pending = Vec::new();
        for name in names {
            let structure = self.resolve(name, STRUCTURES, "structure");
            let Some(structure) = self.found(structure) else { continue };
            pending.extend(
                found.iter().cloned().map(|earlier| (name.clone(), earlier, structure.clone())),
            );
            found.push(structure);
        }
        let mut equations = Vec::new();
        while let Some((path, a, b)) = pending.pop().filter(|(path, ..)| self.spend(path.span)) {
            let within =
                |member: &str| Name { text: format!("{}.{member}", path.text), span: path.span };
            equations.extend(a.types.keys().filter_map(|name| {
                Some(Equation(within(name), type_at(&a, name)?.clone(), type_at(&b, name)?.clone()))
            }));
            pending.extend(a.structures.iter().filter_map(|(name, inner)| {
                Some((within(name), inner.clone(), b.structures.get(name)?.clone()))
            }));
        }
        self.share(equations, since, matching);
    }

    fn share(&mut self, equations: Vec<Equation>, since: Mark, matching: &Matching<'_>) {
        for Equation(name, a, b) in &equations {
            if a.parameters.len() != b.parameters.len() {
                let own = count(b.parameters.len(), "parameter");
                let message =
                    format!("`{}` has {own}, unlike the type that it is to share", name.text);
                self.diagnostics.push(Diagnostic::error("signature-mismatch", message, name.span));
                continue;
            }
            if matching.actual.is_some() {
                self.same_type(b, a, name, matching);
            }
            match [a, b].map(|side| self.tables.types.flexible(side, since)) {
                [Some(first), Some(second)] if first == second => {}
                [Some(first), Some(second)] => {
                    let (kept, dropped, meaning) = if self.is_datatype(second) {
                        (second, first, b)
                    } else {
                        (first, second, a)
                    };
                    let names = &mut self.tables.types.names;
                    names[kept].has_equality |= names[dropped].has_equality;
                    self.realise(dropped, meaning, name, since);
                }
                _ if matching.actual.is_some() => {}
                _ => {
                    let message = format!("`{}` cannot be shared here", name.text);
                    let error = Diagnostic::error("signature-mismatch", message, name.span).note(
                        "`sharing` is only between types that this signature leaves abstract",
                    );
                    self.diagnostics.push(error.help("give a type its meaning with `where type`"));
                }
            }
        }
    }
}

fn type_at<'e>(structure: &'e Environment, path: &str) -> Option<&'e Scheme> {
    match path.split_once('.') {
        Some((first, rest)) => type_at(structure.structures.get(first)?, rest),
        None => match structure.types.get(path)? {
            TypeBinding::Type(meaning, _) => Some(meaning),
            _ => None,
        },
    }
}
