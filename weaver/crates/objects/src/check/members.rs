//! The typing of fields, calls and `new`.

use super::{Checker, Owner};
use crate::class_table::{Heading, MethodId};
use crate::contextfj::check::Assuming;
use crate::syntax::{Expression, ExpressionKind, Literal, Receiver};
use crate::tree::{Callee, Expr, ExprKind};
use crate::types::Type;
use weave_base::diagnostic::{Diagnostic, wording};
use weave_base::source::Span;
use weave_base::syntax::Name;
use weave_core::ir::{ClassId, FieldId, Hierarchy};

const BUILT_INS: [&str; 3] = ["print", "println", "readInt"];

impl<'a> Checker<'a> {
    /// The class of `this`, if there is one.
    pub(super) fn class(&self) -> Option<ClassId> {
        self.owner.method().map(|method| self.table.methods[method].class)
    }

    /// `this`, for the `keyword` that stands for it.
    pub(super) fn this(&mut self, keyword: &str, span: Span) -> Expr {
        match self.class() {
            Some(class) => Expr::new(ExprKind::This, Type::Class(class), span),
            None => {
                let place = match self.owner {
                    Owner::Function(_) => "a function",
                    Owner::FirstValue(_) => "the first value of a field",
                    _ => "the main body",
                };
                self.reject(Diagnostic::error(
                    "misplaced",
                    format!("{place} has no `{keyword}`"),
                    span,
                ))
            }
        }
    }

    pub fn own_field(&self, name: &str) -> Option<FieldId> {
        self.table.field(self.class()?, name)
    }

    /// The class in which to look for a member of `object`, or else what the selection amounts to.
    fn class_of(&mut self, object: Expr, member: &Name) -> Result<(ClassId, Expr), Expr> {
        match object.ty {
            Type::Class(class) => Ok((class, object)),
            Type::Never | Type::Unknown => Err(Expr::block(vec![object], member.span)),
            _ => {
                let message = format!("`{}` has no members", self.table.show(&object.ty));
                Err(self.reject(Diagnostic::error("type-mismatch", message, member.span)))
            }
        }
    }

    pub(super) fn field(&mut self, object: Expr, name: &Name) -> Expr {
        let (class, object) = match self.class_of(object, name) {
            Ok(found) => found,
            Err(expr) => return expr,
        };
        let table = self.table;
        let Some(field) = table.field(class, &name.text) else {
            let message = format!("`{}` has no field `{}`", table.class_name(class), name.text);
            let fields = table
                .base_fields(class)
                .into_iter()
                .map(|field| table.fields[field].name.text.as_str());
            return self.reject(
                Diagnostic::error("unknown-name", message, name.span).suggest(&name.text, fields),
            );
        };
        self.mention(|| table.mention_field(name.span, field));
        let declared = &table.fields[field];
        let inactive = declared
            .layer
            .filter(|layer| !self.layers.contains(layer))
            .map(|layer| (layer, declared.name.span));
        if let Some(error) = self.needs_layer(
            &format!("the field `{}`", name.text),
            name.span,
            Vec::from_iter(inactive),
            Assuming::Active,
        ) {
            return self.reject(error);
        }
        Expr::new(ExprKind::Get(object.into(), field), table.fields[field].ty.clone(), name.span)
    }

    pub(super) fn call(
        &mut self,
        receiver: &Receiver,
        name: &Name,
        arguments: &[Expression],
    ) -> Expr {
        let is_global = BUILT_INS.contains(&name.text.as_str())
            || self.table.function_names.contains_key(&name.text)
            || self.table.extern_named(&name.text).is_some();
        let object = match (receiver, self.class()) {
            (Receiver::Implicit, None) => return self.global_call(name, arguments),
            (Receiver::Implicit, Some(class))
                if is_global && self.table.method(class, &name.text, &self.layers).is_none() =>
            {
                return self.global_call(name, arguments);
            }
            (Receiver::Object(object), _) if self.is_system_out(object) => {
                if name.text == "print" || name.text == "println" {
                    return self.built_in(name, arguments);
                }
                self.reject(Diagnostic::error(
                    "unknown-name",
                    "`System.out` has only `print` and `println`",
                    name.span,
                ))
            }
            (Receiver::Implicit, _) => self.this("this", name.span),
            (Receiver::Super, _) => self.this("super", name.span),
            (Receiver::Object(object), _) => self.expr(object),
        };
        let (class, callee) = match (self.class_of(object, name), receiver) {
            (Ok((class, _)), Receiver::Super) => {
                let parent = self.table.hierarchy.parent(class).unwrap_or(Hierarchy::ROOT);
                (parent, Callee::Super(parent))
            }
            (Ok((class, object)), _) => (class, Callee::Object(object.into())),
            (Err(expr), _) => return self.unchecked_call(expr, arguments),
        };
        let (layers, assuming) = match receiver {
            Receiver::Super => (&self.layers_for_super(), Assuming::Declared),
            _ => (&self.layers, Assuming::Active),
        };
        if let Some(method) = self.table.method(class, &name.text, layers) {
            return self.invocation(callee, method, arguments, name.span);
        }
        let globals =
            if matches!(receiver, Receiver::Implicit) { self.global_names() } else { Vec::new() };
        let what = format!("the method `{}`", name.text);
        let providers = self.table.providers(class, &name.text);
        let error = self
            .needs_layer(&what, name.span, providers, assuming)
            .unwrap_or_else(|| self.table.no_method(class, name, &globals));
        let rejected = self.reject(error);
        self.unchecked_call(rejected, arguments)
    }

    /// The arguments of a call that will never be made may still hold mistakes.
    pub fn unchecked_call(&mut self, call: Expr, arguments: &[Expression]) -> Expr {
        arguments.iter().for_each(|argument| _ = self.expr(argument));
        call
    }

    pub fn invocation(
        &mut self,
        callee: Callee,
        id: MethodId,
        arguments: &[Expression],
        span: Span,
    ) -> Expr {
        let (table, method) = (self.table, &self.table.methods[id]);
        self.mention(|| table.mention_method(span, id));
        // An override with a syntax error may have narrowed the result.
        let is_in_doubt =
            method.result.is_reference() && self.gaps.may_declare_everywhere(&method.name.text);
        self.applied(
            (
                &method.name,
                &method.parameters,
                if is_in_doubt { &Type::Unknown } else { &method.result },
            ),
            arguments,
            span,
            |arguments| ExprKind::Call(callee, id, arguments),
        )
    }

    /// A call of what is declared with this name, these parameters and this result.
    fn applied(
        &mut self,
        (name, parameters, result): (&Name, &[(Name, Type)], &Type),
        arguments: &[Expression],
        span: Span,
        call: impl FnOnce(Vec<Expr>) -> ExprKind,
    ) -> Expr {
        if arguments.len() != parameters.len() {
            let error = wrong_count(&name.text, parameters.len(), arguments, span);
            let rejected = self.reject(error.also(name.span, "declared here"));
            return self.unchecked_call(rejected, arguments);
        }
        let arguments =
            arguments.iter().zip(parameters).map(|(argument, (_, ty))| self.expect(argument, ty));
        Expr::new(call(arguments.collect()), result.clone(), span)
    }

    /// A call of a function or an extern, or else of a built-in.
    fn global_call(&mut self, name: &Name, arguments: &[Expression]) -> Expr {
        let table = self.table;
        if let Some(&id) = table.function_names.get(&name.text) {
            self.mention(|| table.mention_function(name.span, &table.functions[id]));
            let Heading { name: declared, parameters, result } = &self.table.functions[id];
            return self.applied(
                (declared, parameters, result),
                arguments,
                name.span,
                |arguments| ExprKind::Function(id, arguments),
            );
        }
        let Some(id) = self.table.extern_named(&name.text) else {
            return self.built_in(name, arguments);
        };
        let function = &table.externs[id];
        self.mention(|| table.mention_function(name.span, function));
        self.applied(
            (&function.name, &function.parameters, &function.result),
            arguments,
            name.span,
            |arguments| ExprKind::Extern(id, arguments),
        )
    }

    fn global_names(&self) -> Vec<&'a str> {
        self.table
            .externs
            .iter()
            .map(|function| function.name.text.as_str())
            .chain(self.table.function_names.keys().map(String::as_str))
            .chain(BUILT_INS)
            .collect()
    }

    fn is_system_out(&self, object: &Expression) -> bool {
        let ExpressionKind::Field(system, out) = &object.kind else { return false };
        let ExpressionKind::Name(system) = &system.kind else { return false };
        system.text == "System"
            && out.text == "out"
            && self.variable("System").is_none()
            && self.own_field("System").is_none()
    }

    fn built_in(&mut self, name: &Name, arguments: &[Expression]) -> Expr {
        let span = name.span;
        let error = match (name.text.as_str(), arguments.len()) {
            ("readInt", 0) => return Expr::new(ExprKind::ReadInt, Type::Int, span),
            ("print", 1) | ("println", 0 | 1) => {
                let mut operands = Vec::new();
                for argument in arguments {
                    let operand = self.expr(argument);
                    operands.push(self.printable(operand, argument.span));
                }
                if name.text == "println" {
                    operands.push(Expr::new(
                        ExprKind::Literal(Literal::String("\n".into())),
                        Type::String,
                        span,
                    ));
                }
                return Expr::new(ExprKind::Print(operands), Type::Void, span);
            }
            ("readInt", _) => wrong_count("readInt", 0, arguments, span),
            ("print" | "println", _) => wrong_count(&name.text, 1, arguments, span),
            (other, _) => {
                Diagnostic::error("unknown-name", format!("no function is named `{other}`"), span)
                    .suggest(other, self.global_names())
            }
        };
        let rejected = self.reject(error);
        self.unchecked_call(rejected, arguments)
    }

    pub(super) fn new_object(&mut self, name: &Name, arguments: &[Expression], span: Span) -> Expr {
        let table = self.table;
        let class = match table.ordinary_class(name, "made by `new`") {
            Ok(class) => class,
            Err(error) => {
                let rejected = self.reject(error);
                return self.unchecked_call(rejected, arguments);
            }
        };
        if !table.knows_fields_of(class) {
            let object = Expr::new(ExprKind::New(class, Vec::new()), Type::Class(class), span);
            return self.unchecked_call(object, arguments);
        }
        let fields: Vec<_> =
            table.fields_of(class).into_iter().map(|field| &table.fields[field]).collect();
        let takes_defaults = arguments.is_empty() && self.dialect.has_default_constructors;
        if arguments.len() != fields.len() && !takes_defaults {
            let names: Vec<String> =
                fields.iter().map(|field| format!("`{}`", field.name.text)).collect();
            let mut error =
                wrong_count(&format!("new {}", name.text), fields.len(), arguments, span);
            if !names.is_empty() {
                error =
                    error.note(format!("the constructor takes {}", wording::list(&names, "and")));
            }
            let rejected = self.reject(error);
            return self.unchecked_call(rejected, arguments);
        }
        let arguments =
            arguments.iter().zip(fields).map(|(argument, field)| self.expect(argument, &field.ty));
        Expr::new(ExprKind::New(class, arguments.collect()), Type::Class(class), span)
    }
}

fn wrong_count(callee: &str, wanted: usize, arguments: &[Expression], span: Span) -> Diagnostic {
    let message = format!(
        "`{callee}` takes {}, but is given {}",
        wording::count(wanted, "argument"),
        arguments.len()
    );
    Diagnostic::error("argument-count", message, span)
}
