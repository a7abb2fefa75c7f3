//! The declarations of exceptions.

use super::{Checker, Target, Value};
use crate::syntax::{Exception, Name};
use crate::tree::*;
use crate::types::*;
use weave_base::diagnostic::Diagnostic;

impl Checker {
    pub(super) fn exceptions(&mut self, written: &[(Name, Exception)]) -> Vec<Declaration> {
        self.distinct("the exception", written.iter().map(|(name, _)| name));
        let (mut declarations, mut values) = (Vec::new(), Vec::new());
        for (name, exception) in written {
            let value = match exception {
                Exception::New(argument) => {
                    let argument = argument.as_ref().map(|argument| self.ty(argument));
                    let unit = self.unit(name.span);
                    let token = self.named(REF, &[unit], name.span);
                    let identity =
                        (self.level > 0).then(|| self.variable(&name.text, token, name.span));
                    declarations.extend(identity.map(Declaration::Identity));
                    let constructor = self.tables.constructors.push(Constructor {
                        name: name.text.clone(),
                        argument,
                        family: Family::Exception(identity),
                    });
                    Some(self.exception_value(name, constructor, argument))
                }
                Exception::Alias(old) => self.value(old).and_then(|value| {
                    let is_exception = self.exception_of(&value).is_some()
                        || self.tables.types.is_unknown(value.scheme.body);
                    self.found(is_exception.then_some(value).ok_or_else(|| {
                        Diagnostic::error(
                            "wrong-kind",
                            format!("`{}` is not an exception", old.text),
                            old.span,
                        )
                    }))
                }),
            };
            values.extend(value.map(|value| (name, value)));
        }
        for (name, value) in values {
            self.define(name, value);
        }
        declarations
    }

    pub fn exception_value(
        &mut self,
        name: &Name,
        constructor: ConstructorId,
        argument: Option<Ty>,
    ) -> Value {
        let result = self.named(EXN, &[], name.span).into();
        self.constructor_value(name, constructor, argument, &result)
    }

    pub fn exception_of(&self, value: &Value) -> Option<ConstructorId> {
        match value.target {
            Target::Constructor(constructor)
                if value.is_constructor
                    && matches!(
                        self.tables.constructors[constructor].family,
                        Family::Exception(_)
                    ) =>
            {
                Some(constructor)
            }
            _ => None,
        }
    }
}
