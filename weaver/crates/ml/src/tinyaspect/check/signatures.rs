//! Signatures, and their subtyping by Figure 12 of the paper.

use crate::check::{Checker, TYPES, TypeBinding};
use crate::index::Meaning;
use crate::syntax::aspects::{Spec, SpecKind};
use crate::syntax::{Type, TypeKind};
use crate::tinyaspect::tree::{Member, Signature, Structure};
use std::collections::BTreeMap;
use std::sync::Arc;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;

impl Checker {
    pub(in crate::tinyaspect) fn signature(&mut self, written: &Type) -> Arc<Signature> {
        let signature = match &written.kind {
            TypeKind::Signature(specs) => {
                self.distinct("the member", specs.iter().map(|spec| &spec.name));
                let members = specs
                    .iter()
                    .map(|spec @ Spec { name, .. }| {
                        let member = self.spec(spec);
                        self.mention(name, || Meaning::Member(member.clone(), name.span));
                        (name.text.clone(), (member, name.span))
                    })
                    .collect();
                Ok(Signature::Structure(Structure {
                    members,
                    hidden: BTreeMap::new(),
                    name: None,
                    span: written.span.prefix("sig".len()),
                    has_gap: false,
                })
                .into())
            }
            TypeKind::Arrow(parameter, result) => {
                Ok(Signature::Functor(self.signature(parameter), self.signature(result)).into())
            }
            TypeKind::Named(None, name) => {
                self.resolve(name, TYPES, "signature").and_then(|binding| match binding {
                    TypeBinding::Type(own, _) if self.tables.types.is_unknown(own.body) => {
                        Ok(Signature::Unknown.into())
                    }
                    TypeBinding::Signature(signature) => {
                        if let Signature::Structure(own) = &*signature {
                            self.mention(name, || Meaning::Module("signature", Some(own.span)));
                        }
                        Ok(signature)
                    }
                    _ => Err(Diagnostic::error(
                        "wrong-kind",
                        format!("`{}` is a type, not a signature", name.text),
                        name.span,
                    )),
                })
            }
            _ => Err(Diagnostic::error(
                "wrong-kind",
                "expected a signature, found a type",
                written.span,
            )),
        };
        self.found(signature).unwrap_or_else(|| Signature::Unknown.into())
    }

    fn spec(&mut self, Spec { kind, ty: written, .. }: &Spec) -> Member {
        if *kind == SpecKind::Structure || *kind == SpecKind::Unmarked && self.is_signature(written)
        {
            return Member::Module(self.signature(written));
        }
        let ty = self.ty(written);
        if *kind != SpecKind::Pointcut {
            return Member::Value(ty);
        }
        if self.arrow(ty, written.span).is_err() {
            self.diagnostics.push(Diagnostic::error(
                "not-a-function",
                "a pointcut has the type of a function",
                written.span,
            ));
        }
        Member::Pointcut(ty)
    }

    fn is_signature(&self, written: &Type) -> bool {
        match &written.kind {
            TypeKind::Arrow(first, _) => self.is_signature(first),
            TypeKind::Named(None, name) => {
                matches!(self.scopes.find(&name.text, TYPES), Some(TypeBinding::Signature(_)))
            }
            kind => matches!(kind, TypeKind::Signature(_)),
        }
    }

    /// Requires that a module of signature `given` can stand at `span`, where `wanted` is asked
    /// for.
    pub(in crate::tinyaspect) fn subsume(
        &mut self,
        given: &Arc<Signature>,
        wanted: &Arc<Signature>,
        span: Span,
    ) {
        if Arc::ptr_eq(given, wanted) || !self.spend(span) {
            return;
        }
        match (&**given, &**wanted) {
            (Signature::Unknown, _) | (_, Signature::Unknown) => {}
            (Signature::Functor(needs, gives), Signature::Functor(offered, promised)) => {
                self.subsume(offered, needs, span);
                self.subsume(gives, promised, span);
            }
            (Signature::Structure(given), Signature::Structure(wanted)) => {
                for (name, spec) in wanted.members.iter() {
                    self.subsume_member(name, given, spec, span);
                }
            }
            _ => {
                let [given, wanted] =
                    [given, wanted].map(|signature| Member::Module(signature.clone()).noun());
                self.diagnostics.push(Diagnostic::error(
                    "signature-mismatch",
                    format!("expected a {wanted}, found a {given}"),
                    span,
                ));
            }
        }
    }

    fn subsume_member(
        &mut self,
        name: &str,
        given: &Structure,
        (wanted, spec): &(Member, Span),
        span: Span,
    ) {
        let error = match (given.members.get(name), wanted) {
            (Some((Member::Module(own), _)), _) if let Signature::Unknown = **own => return,
            (Some((Member::Module(own), _)), Member::Module(wanted)) => {
                return self.subsume(own, wanted, span);
            }
            (Some((Member::Value(own), declared)), Member::Value(wanted))
            | (Some((Member::Pointcut(own), declared)), Member::Pointcut(wanted)) => {
                let Some(error) = self.mismatch(*own, *wanted, *declared) else { return };
                error.also(span, format!("`{name}` must match a signature here"))
            }
            (Some((own, declared)), _) => {
                let message = format!(
                    "`{name}` is a {}, but the signature asks for a {}",
                    own.noun(),
                    wanted.noun()
                );
                Diagnostic::error("signature-mismatch", message, span)
                    .also(*declared, format!("the {}", own.noun()))
                    .also(*spec, "asked for here")
            }
            (None, _) if given.has_gap => return,
            (None, _) => {
                let error = Diagnostic::error(
                    "signature-mismatch",
                    format!("the {} `{name}` is missing", wanted.noun()),
                    span,
                )
                .also(*spec, "asked for here");
                if given.hidden.contains_key(name) {
                    error.also(given.span, "this hides it")
                } else {
                    error.also(given.span, "this has none")
                }
            }
        };
        self.diagnostics.push(error);
    }

    /// The signature of a sealed module, which remembers what it hides for the sake of messages.
    pub(in crate::tinyaspect) fn seal(
        &mut self,
        own: &Arc<Signature>,
        wanted: &Arc<Signature>,
        span: Span,
    ) -> Arc<Signature> {
        self.subsume(own, wanted, span);
        self.hiding(own, wanted, span)
    }

    fn hiding(
        &mut self,
        own: &Arc<Signature>,
        wanted: &Arc<Signature>,
        span: Span,
    ) -> Arc<Signature> {
        match (&**own, &**wanted) {
            _ if Arc::ptr_eq(own, wanted) || !self.spend(span) => wanted.clone(),
            (Signature::Functor(_, own), Signature::Functor(parameter, result)) => {
                Signature::Functor(parameter.clone(), self.hiding(own, result, span)).into()
            }
            (Signature::Structure(own), Signature::Structure(wanted)) => {
                let mut sealed = wanted.clone();
                for (name, entry) in &own.members {
                    match (&entry.0, sealed.members.get_mut(name)) {
                        (Member::Module(own), Some((Member::Module(inner), _))) => {
                            *inner = self.hiding(own, inner, span)
                        }
                        (_, None) => _ = sealed.hidden.insert(name.clone(), entry.clone()),
                        _ => {}
                    }
                }
                Signature::Structure(sealed).into()
            }
            _ => wanted.clone(),
        }
    }
}
