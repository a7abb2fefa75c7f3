//! What the names of classes, layers, methods and types mean, and the errors if they mean nothing.

use super::Position;
use crate::class_table::{ClassTable, Declared};
use crate::syntax::{TypeKind, TypeName};
use crate::types::Type;
use weave_base::diagnostic::Diagnostic;
use weave_base::syntax::Name;
use weave_core::ir::ClassId;

impl ClassTable {
    /// What `name` declares, if `select` takes it for a `noun` such as "class".
    pub fn named<T>(
        &self,
        name: &Name,
        noun: &str,
        select: impl Fn(Declared) -> Option<T>,
    ) -> Result<T, Diagnostic> {
        let declared = self.names.get(&name.text);
        declared.and_then(|&(declared, _)| select(declared)).ok_or_else(|| {
            let error = Diagnostic::error(
                "unknown-name",
                format!("no {noun} is named `{}`", name.text),
                name.span,
            );
            let others =
                self.names.iter().filter(|&(_, &(declared, _))| select(declared).is_some());
            match declared {
                Some((Declared::Class(_), _)) => error.label("this is a class"),
                Some((Declared::EventType(_), _)) => error.label("this is an event type"),
                Some((Declared::Layer(_), _)) => error.label("this is a layer"),
                None => error.suggest(&name.text, others.map(|(name, _)| name.as_str())),
            }
        })
    }

    pub fn class_named(&self, name: &Name) -> Result<ClassId, Diagnostic> {
        self.named(name, "class", |declared| match declared {
            Declared::Class(class) => Some(class),
            _ => None,
        })
    }

    /// A class that is no aspect, since it is to be `used` as only the others can be.
    pub fn ordinary_class(&self, name: &Name, used: &str) -> Result<ClassId, Diagnostic> {
        let class = self.class_named(name)?;
        if !self.classes[class].is_aspect {
            return Ok(class);
        }
        let error = Diagnostic::error(
            "misplaced",
            format!("the aspect `{}` cannot be {used}", name.text),
            name.span,
        );
        let error = error.also(self.classes[class].name.span, "declared here");
        Err(error.help(format!(
            "it has one object, which `{}` names; a `class` can have more",
            name.text
        )))
    }

    /// The error for a method that `class` lacks. It may be a misspelling of one of `others`.
    pub fn no_method(&self, class: ClassId, name: &Name, others: &[&str]) -> Diagnostic {
        let message = format!("`{}` has no method `{}`", self.class_name(class), name.text);
        let methods =
            self.hierarchy.lineage(class).flat_map(|class| self.classes[class].methods.keys());
        let known = methods.map(String::as_str).chain(others.iter().copied());
        Diagnostic::error("unknown-name", message, name.span).suggest(&name.text, known)
    }

    pub fn resolve_type(&self, ty: &TypeName, position: Position) -> Result<Type, Diagnostic> {
        let misplaced = |message| Diagnostic::error("misplaced", message, ty.span);
        match (&ty.kind, position) {
            (TypeKind::Int, _) => Ok(Type::Int),
            (TypeKind::Boolean, _) => Ok(Type::Boolean),
            (TypeKind::String, _) => Ok(Type::String),
            (TypeKind::Class(name), _) => {
                self.class_named(name).map(Type::Class).map_err(|error| {
                    match ["long", "short", "byte", "char", "float", "double"]
                        .contains(&name.text.as_str())
                    {
                        true => error.note("the only numbers are `int`s, which have 64 bits"),
                        false => error,
                    }
                })
            }
            (TypeKind::Void, Position::MethodResult | Position::EventResult) => Ok(Type::Void),
            (TypeKind::Void, _) => Err(misplaced("only a result can be `void`")),
            (TypeKind::Thunk(_), Position::Field) => {
                Err(misplaced("a field cannot hold a thunk")
                    .note("a thunk must not outlive its event"))
            }
            (TypeKind::Thunk(_), Position::EventResult) => {
                Err(misplaced("the result of an event or a thunk cannot be a thunk")
                    .note("a thunk must not outlive its event"))
            }
            (TypeKind::Thunk(result), _) => {
                Ok(Type::Thunk(self.resolve_type(result, Position::EventResult)?.into()))
            }
        }
    }
}
