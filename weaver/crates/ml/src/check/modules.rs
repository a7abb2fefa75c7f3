//! Structures and functors, which are gone once they are checked.
//!
//! A structure is an environment, and its declarations join those of the program. A functor's body
//! is checked against its parameter's signature, which finds its mistakes. It is then checked again
//! at each application, which gives it new variables, types and exceptions, as it must have.

use super::signatures::Matching;
use crate::check::*;
use crate::index::Meaning;
use crate::syntax::Name;
use crate::syntax::modules::*;
use crate::tree::Declaration;
use std::sync::Arc;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;

pub struct SignatureClosure {
    pub signature: Arc<Signature>,
    pub scopes: Scopes,
}

pub struct FunctorClosure {
    functor: Arc<Functor>,
    scopes: Scopes,
}

impl Checker {
    pub fn module_declaration(&mut self, written: &ModuleDeclaration) -> Vec<Declaration> {
        let mut declarations = Vec::new();
        let mut declared = Environment::default();
        match written {
            ModuleDeclaration::Structures(bindings) => {
                self.distinct("the structure", bindings.iter().map(|(name, _)| name));
                for (name, structure) in bindings {
                    let mut structure = self.within_module(&name.text, |this| {
                        this.structure(structure, &mut declarations)
                    });
                    Arc::make_mut(&mut structure).place = Some(name.span);
                    self.mention(name, || Meaning::Module("structure", structure.place));
                    declared.structures.insert(name.text.clone(), structure);
                }
            }
            ModuleDeclaration::Signatures(bindings) => {
                self.distinct("the signature", bindings.iter().map(|(name, _)| name));
                for (name, signature) in bindings {
                    self.mention(name, || Meaning::Module("signature", Some(name.span)));
                    let closure = self.is_well_formed(signature).then(|| SignatureClosure {
                        signature: signature.clone(),
                        scopes: self.scopes.clone(),
                    });
                    declared
                        .signatures
                        .insert(name.text.clone(), (name.span, closure.map(Arc::new)));
                }
            }
            ModuleDeclaration::Functors(bindings) => {
                self.distinct("the functor", bindings.iter().map(|(name, _)| name));
                for (name, functor) in bindings {
                    // The library's functors are templates, which see their arguments' real types.
                    let is_sound = name.span.is_in_library()
                        || self.succeeds(|this| {
                            let name = functor.parameter.as_ref().unwrap_or(name);
                            let parameter = this.within_module(&name.text, |this| {
                                this.sml_signature(&functor.signature, &Matching::formal())
                            });
                            // This copy of the body has no later use that could settle a type.
                            let earlier = this.unsettled.len();
                            this.functor_body(functor, parameter, &mut Vec::new());
                            this.unsettled.truncate(earlier);
                        });
                    self.mention(name, || Meaning::Module("functor", Some(name.span)));
                    let closure = is_sound.then(|| FunctorClosure {
                        functor: functor.clone(),
                        scopes: self.scopes.clone(),
                    });
                    declared.functors.insert(name.text.clone(), (name.span, closure.map(Arc::new)));
                }
            }
        }
        self.scopes.innermost().extend(declared);
        declarations
    }

    pub fn open(&mut self, paths: &[Name]) {
        let structures: Vec<_> = paths.iter().map(|path| self.structure_at(path)).collect();
        for (structure, path) in structures.into_iter().zip(paths) {
            if structure.is_unknown {
                self.open_unknown(path.span);
            }
            self.scopes.innermost().extend(Environment::clone(&structure));
        }
    }

    fn structure_at(&mut self, path: &Name) -> Arc<Environment> {
        let structure = self.resolve(path, STRUCTURES, "structure");
        let Some(structure) = self.found(structure) else { return Environment::unknown().into() };
        self.mention(path, || Meaning::Module("structure", structure.place));
        structure
    }

    /// The signature or the functor of this name, unless there is a mistake in that or in the name.
    pub(super) fn closure<T: 'static>(
        &mut self,
        name: &Name,
        space: Space<Closure<T>>,
        noun: &'static str,
    ) -> Option<Arc<T>> {
        let definition = self.resolve(name, space, noun);
        let (place, closure) = self.found(definition)?;
        self.mention(name, || Meaning::Module(noun, Some(place)));
        closure.filter(|_| self.spend(name.span))
    }

    /// Adds its declarations to `declarations`.
    fn structure(
        &mut self,
        written: &Structure,
        declarations: &mut Vec<Declaration>,
    ) -> Arc<Environment> {
        match &written.kind {
            StructureKind::Path(path) => self.structure_at(path),
            StructureKind::Struct(members) => {
                self.scoped(|this| declarations.extend(this.declarations(members))).1.into()
            }
            StructureKind::Let(members, body) => {
                let inner = |this: &mut Self| {
                    declarations.extend(this.declarations(members));
                    this.structure(body, declarations)
                };
                self.scoped(inner).0
            }
            StructureKind::Ascribed(inner, Ascription { signature, is_opaque }) => {
                let actual = self.structure(inner, declarations);
                let is_checked =
                    self.is_copying || matches!(signature.kind, SignatureKind::Name(_));
                if !is_checked && !self.is_well_formed(signature) {
                    return Environment::unknown().into();
                }
                self.ascribe(&actual, signature, *is_opaque, signature.span).into()
            }
            StructureKind::Apply(name, argument) => {
                let actual = self.structure(argument, declarations);
                match self.closure(name, FUNCTORS, "functor") {
                    Some(closure) => self.within_scopes(&closure.scopes, |this| {
                        this.apply(&closure.functor, &actual, name.span, declarations)
                    }),
                    None => Environment::unknown().into(),
                }
            }
        }
    }

    fn apply(
        &mut self,
        functor: &Functor,
        actual: &Environment,
        span: Span,
        declarations: &mut Vec<Declaration>,
    ) -> Arc<Environment> {
        let mut parameter = Environment::default();
        if !self.succeeds(|this| parameter = this.ascribe(actual, &functor.signature, false, span))
            || actual.is_unknown
        {
            return Environment::unknown().into();
        }
        let earlier = self.diagnostics.len();
        let outer = std::mem::replace(&mut self.is_copying, true);
        let result = self.functor_body(functor, parameter, declarations);
        self.is_copying = outer;
        // Its warnings have been given where it is declared.
        let repeated = self.diagnostics.split_off(earlier);
        self.diagnostics.extend(repeated.into_iter().filter(Diagnostic::is_error));
        result
    }

    fn functor_body(
        &mut self,
        functor: &Functor,
        parameter: Environment,
        declarations: &mut Vec<Declaration>,
    ) -> Arc<Environment> {
        let body = |this: &mut Self| {
            match &functor.parameter {
                Some(name) => {
                    this.mention(name, || Meaning::Module("structure", Some(name.span)));
                    let parameter = Environment { place: Some(name.span), ..parameter };
                    this.scopes.innermost().structures.insert(name.text.clone(), parameter.into());
                }
                None => this.scopes.innermost().extend(parameter),
            }
            this.structure(&functor.body, declarations)
        };
        self.scoped(body).0
    }

    pub(super) fn within_scopes<T>(
        &mut self,
        scopes: &Scopes,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.scopes, scopes.clone());
        let result = check(self);
        self.scopes = outer;
        result
    }

    /// Checks a signature by itself, with no structure beside it.
    fn is_well_formed(&mut self, signature: &Signature) -> bool {
        signature.span.is_in_library()
            || self.succeeds(|this| _ = this.sml_signature(signature, &Matching::formal()))
    }

    fn succeeds(&mut self, check: impl FnOnce(&mut Self)) -> bool {
        let earlier = self.diagnostics.len();
        check(self);
        !self.diagnostics[earlier..].iter().any(Diagnostic::is_error)
    }
}
