//! Checking TinyAspect's declarations and modules, by Figures 6 and 11 of its paper.
//!
//! A functor's body is checked once, and its declarations have one type in every application.

mod signatures;

use super::syntax::{self, Declaration as Written, ModuleKind};
use super::tree::*;
use crate::check::*;
use crate::index::Meaning;
use crate::syntax::Name;
use crate::tree::{self as core, VariableId};
use crate::types::{ARROW, Ty};
use crate::{Dialect, library};
use std::collections::BTreeMap;
use std::sync::Arc;
use weave_base::diagnostic::Diagnostic;

/// What TinyAspect has of the library, under the same names.
const VALUES_IN_LIBRARY: &str = "true false nil :: NONE SOME ref + - * div mod ~ abs < <= > >= = \
                                 <> ^ @ ! := not size print ignore length rev null hd tl readInt";
const TYPES_IN_LIBRARY: &str = "int bool string unit list option ref";

/// Gives the program, and what it declares at its top level.
pub fn check(
    written: &[Written],
    syntax_errors: &mut Vec<Diagnostic>,
    is_indexed: bool,
) -> (Checker, Modular, Environment) {
    let (mut checker, library) = Checker::with_library(&[library::CORE]);
    let scope = checker.scopes.innermost();
    let renamed = [("Int.toString", "intToString'"), ("Bool.toString", "boolToString'")]
        .map(|(new, old)| (new.to_owned(), scope.values[old].clone()));
    scope.values.retain(|name, _| VALUES_IN_LIBRARY.split(' ').any(|kept| kept == name));
    scope.types.retain(|name, _| TYPES_IN_LIBRARY.split(' ').any(|kept| kept == name));
    scope.values.extend(renamed);
    checker.dialect = Dialect::TinyAspect;
    checker.start(syntax_errors, is_indexed);

    let (declarations, declared) = checker.scoped(|checker| checker.tiny_declarations(written));
    let paths = std::mem::take(&mut checker.paths);
    (checker, Modular { library, declarations, paths }, declared)
}

impl Checker {
    pub(super) fn tiny_declarations(&mut self, written: &[Written]) -> Vec<Declaration> {
        written.iter().filter_map(|declaration| self.tiny_declaration(declaration)).collect()
    }

    fn tiny_declaration(&mut self, written: &Written) -> Option<Declaration> {
        match written {
            Written::Core(core) => {
                let declaration = self.declaration(core).pop()?;
                if let core::Declaration::Value { pattern, .. } = &declaration
                    && !pattern.is_simple()
                {
                    let message = "this is a constructor, so a declaration cannot have its name";
                    self.diagnostics.push(Diagnostic::error(
                        "reserved-name",
                        message,
                        pattern.span,
                    ));
                }
                for label in declaration.variables() {
                    self.bind_member(label, Member::Value(self.tables.variables[label].ty))
                }
                Some(Declaration::Label(declaration))
            }
            Written::Pointcut(name, written) => {
                let (pointcut, ty) = self.pointcut(written);
                Some(Declaration::Pointcut(
                    self.declare_member(name, Member::Pointcut(ty)),
                    pointcut?,
                ))
            }
            Written::Around { pointcut: written, parameter, body, span } => {
                let (pointcut, ty) = self.pointcut(written);
                let proceed = self.variable("proceed", ty, *span);
                let (function, _) = self.scoped(|this| {
                    this.scopes.innermost().define("proceed", Value::variable(proceed, ty, &[]));
                    this.function(&written.path.text, vec![(vec![parameter], body)], ty, *span)
                });
                Some(Declaration::Around { pointcut: pointcut?, proceed, function })
            }
            Written::Structure(name, written) => {
                let (module, signature) =
                    self.within_module(&name.text, |this| this.module(written));
                Some(Declaration::Structure(
                    self.declare_member(name, Member::Module(signature)),
                    module?,
                ))
            }
            Written::Signature(name, written) => {
                self.mention(name, || Meaning::Module("signature", Some(name.span)));
                let mut signature = self.signature(written);
                if let Signature::Structure(structure) = &*signature {
                    signature = Signature::Structure(Structure {
                        name: Some(name.text.clone()),
                        span: name.span,
                        ..structure.clone()
                    })
                    .into();
                }
                self.scopes
                    .innermost()
                    .types
                    .insert(name.text.clone(), TypeBinding::Signature(signature));
                None
            }
        }
    }

    fn declare_member(&mut self, name: &Name, member: Member) -> VariableId {
        self.mention(name, || Meaning::Member(member.clone(), name.span));
        let unused = self.unit(name.span);
        let variable = self.variable(&name.text, unused, name.span);
        self.bind_member(variable, member);
        variable
    }

    fn bind_member(&mut self, variable: VariableId, member: Member) {
        let name = self.tables.variables[variable].name.clone();
        self.scopes.innermost().values.insert(name, Binding::Member(variable, member));
    }

    /// Gives the type of the function that it names, too.
    fn pointcut(&mut self, written: &syntax::Pointcut) -> (Option<Pointcut>, Ty) {
        let path = &written.path;
        let wanted = if written.is_call { "function" } else { "pointcut" };
        let resolved =
            self.member(path, wanted).and_then(|member| match (member, written.is_call) {
                (None, _) => Ok(None),
                (Some((variable, Member::Pointcut(ty))), false) => {
                    Ok(Some((Pointcut::Named(variable), ty)))
                }
                (Some((variable, Member::Value(ty))), true)
                    if self.arrow(ty, written.span).is_ok() =>
                {
                    Ok(Some((Pointcut::Call(variable, written.span), ty)))
                }
                (Some((_, Member::Value(ty))), true) => {
                    let error = Diagnostic::error(
                        "not-a-function",
                        format!("`{}` is not a function, so it has no calls", path.text),
                        path.span,
                    );
                    Err(error.label(format!("this is `{}`", self.describe(ty))))
                }
                (Some((_, member)), _) => Err(wrong_kind(path, &member, wanted)),
            });
        match self.found(resolved).flatten() {
            Some((pointcut, ty)) => (Some(pointcut), ty),
            None => {
                let parts = [self.unknown(path.span); 2];
                (None, self.named(ARROW, &parts, path.span))
            }
        }
    }

    /// There is no module if there is a mistake in it.
    fn module(&mut self, written: &syntax::Module) -> (Option<Module>, Arc<Signature>) {
        match &written.kind {
            ModuleKind::Path(path) => {
                let resolved = self.member(path, "structure").and_then(|member| match member {
                    Some((variable, Member::Module(signature))) => {
                        Ok(Some((Some(Module::Path(variable)), signature)))
                    }
                    Some((_, member)) => Err(wrong_kind(path, &member, "structure")),
                    None => Ok(None),
                });
                self.found(resolved).flatten().unwrap_or((None, Signature::Unknown.into()))
            }
            ModuleKind::Struct(declarations) => {
                let (declarations, declared) =
                    self.scoped(|this| this.tiny_declarations(declarations));
                let (mut variables, mut members) = (BTreeMap::new(), BTreeMap::new());
                for (name, binding) in declared.values {
                    if let Binding::Member(variable, member) = binding {
                        members
                            .insert(name.clone(), (member, self.tables.variables[variable].span));
                        variables.insert(name, variable);
                    }
                }
                let structure = Structure {
                    members,
                    hidden: BTreeMap::new(),
                    name: None,
                    span: written.span.prefix("struct".len()),
                    has_gap: declared.has_gap,
                };
                (
                    Some(Module::Struct(declarations, variables)),
                    Signature::Structure(structure).into(),
                )
            }
            ModuleKind::Seal(inner, written) => {
                let (module, own) = self.module(inner);
                let signature = self.signature(written);
                let sealed = self.seal(&own, &signature, written.span);
                (module.map(|module| Module::Seal(module.into(), signature)), sealed)
            }
            ModuleKind::Functor(name, parameter, body) => {
                let parameter = self.signature(parameter);
                let ((variable, (body, result)), _) = self.scoped(|this| {
                    (
                        this.declare_member(name, Member::Module(parameter.clone())),
                        this.module(body),
                    )
                });
                (
                    body.map(|body| Module::Functor(variable, body.into())),
                    Signature::Functor(parameter, result).into(),
                )
            }
            ModuleKind::Apply(functor, argument) => {
                let spans = (functor.span, argument.span);
                let (functor, signature) = self.module(functor);
                let (argument, given) = self.module(argument);
                let result = match &*signature {
                    Signature::Functor(parameter, result) => {
                        self.subsume(&given, parameter, spans.1);
                        result.clone()
                    }
                    Signature::Structure(_) => {
                        self.diagnostics.push(Diagnostic::error(
                            "wrong-kind",
                            "this is applied to an argument, but is not a functor",
                            spans.0,
                        ));
                        Signature::Unknown.into()
                    }
                    Signature::Unknown => signature.clone(),
                };
                (
                    functor.zip(argument).map(|(functor, argument)| {
                        Module::Apply(functor.into(), argument.into(), written.span)
                    }),
                    result,
                )
            }
        }
    }

    /// A path that is used as a value.
    pub fn member_value(&mut self, path: &Name) -> Result<Value, Diagnostic> {
        match self.member(path, "value")? {
            Some((variable, Member::Value(ty))) => Ok(Value::variable(variable, ty, &[])),
            Some((_, member)) => Err(wrong_kind(path, &member, "value")),
            None => {
                let ty = self.unknown(path.span);
                Ok(Value::variable(self.variable(&path.text, ty, path.span), ty, &[]))
            }
        }
    }

    /// Gives nothing for a member of a module that has a mistake in it.
    fn member(
        &mut self,
        path: &Name,
        wanted: &str,
    ) -> Result<Option<(VariableId, Member)>, Diagnostic> {
        let names: Vec<&str> = path.text.split('.').collect();
        let Some(Binding::Member(root, mut member)) = self.scopes.find(names[0], VALUES).cloned()
        else {
            self.resolve(path, VALUES, wanted)?;
            let error = Diagnostic::error(
                "wrong-kind",
                format!("`{}` belongs to the library, and is no declared {wanted}", path.text),
                path.span,
            );
            return Err(if wanted == "function" {
                error.help(format!(
                    "advise a declaration of your own, such as `val mine = {}`",
                    path.text
                ))
            } else {
                error
            });
        };
        let mut place = self.tables.variables[root].span;
        for index in 1..=names.len() {
            if matches!(&member, Member::Module(own) if matches!(**own, Signature::Unknown)) {
                return Ok(None);
            }
            let text = names[..index].join(".");
            let prefix = Name { span: path.span.prefix(text.len()), text };
            self.mention(&prefix, || Meaning::Member(member.clone(), place));
            let Some(&name) = names.get(index) else { break };
            let holder = Name { span: path.span, ..prefix };
            (member, place) = match &member {
                Member::Module(signature) if let Signature::Structure(structure) = &**signature => {
                    structure
                        .members
                        .get(name)
                        .ok_or_else(|| structure.lacks(name, &holder, wanted == "function"))?
                        .clone()
                }
                other => return Err(wrong_kind(&holder, other, "structure")),
            };
        }
        if names.len() == 1 {
            return Ok(Some((root, member)));
        }
        let unused = self.unit(path.span);
        let variable = self.variable(&path.text, unused, path.span);
        self.paths
            .insert(variable, (root, names[1..].iter().map(|&name| name.to_owned()).collect()));
        Ok(Some((variable, member)))
    }
}

impl Structure {
    pub fn title(&self) -> String {
        self.name.as_ref().map_or("its signature".into(), |name| format!("the signature `{name}`"))
    }

    fn lacks(&self, name: &str, holder: &Name, is_advised: bool) -> Diagnostic {
        let Some((member, declared)) = self.hidden.get(name) else {
            let error = Diagnostic::error(
                "unknown-name",
                format!("`{}` has no member `{name}`", holder.text),
                holder.span,
            );
            return error.suggest(name, self.members.keys().map(String::as_str));
        };
        let error = Diagnostic::error(
            "hidden-member",
            format!("`{name}` is hidden in `{}` by {}", holder.text, self.title()),
            holder.span,
        )
        .also(self.span, format!("this does not list `{name}`"))
        .also(*declared, "it is declared here");
        match (member, is_advised) {
            (Member::Value(_), true) => error.help(format!(
                "export a pointcut: declare `pointcut {name}_calls = call({name})` in the \
                 structure, list `{name}_calls : pc(...)` in the signature, and advise \
                 `{}.{name}_calls`",
                holder.text
            )),
            _ => error,
        }
    }
}

fn wrong_kind(path: &Name, member: &Member, wanted: &str) -> Diagnostic {
    let error = Diagnostic::error(
        "wrong-kind",
        format!("`{}` is a {}, not a {wanted}", path.text, member.noun()),
        path.span,
    );
    match (member, wanted) {
        (Member::Value(_), "pointcut") => {
            let calls = format!("call({})", path.text);
            error.help(format!("its calls are `{calls}`")).fix(path.span, calls)
        }
        (Member::Pointcut(_), "function") => {
            error.help(format!("write `{}` without `call`", path.text))
        }
        _ => error,
    }
}
