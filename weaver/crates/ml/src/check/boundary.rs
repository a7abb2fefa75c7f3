//! `export` and `extern`: what a host may use, and what it supplies.

use super::{Checker, VALUES, Value};
use crate::Dialect;
use crate::syntax::{self, Name, is_tuple, numbered};
use crate::tree::*;
use crate::types::*;
use weave_base::diagnostic::Diagnostic;

impl Checker {
    pub(super) fn exports(&mut self, word: &Name, names: &[Name]) -> Vec<Declaration> {
        let named = |name: &Name| syntax::Expr {
            kind: syntax::ExprKind::Name(name.clone()),
            span: name.span,
        };
        if let ([argument], Dialect::AspectMl, Some(_)) =
            (names, self.dialect, self.scopes.find(&word.text, VALUES))
        {
            let kind = syntax::ExprKind::Apply(named(word).into(), named(argument).into());
            return self.declaration(&syntax::Declaration::it(
                syntax::Expr { kind, span: word.span.to(argument.span) },
                Vec::new(),
            ));
        }
        self.require_unbound(word);
        let exports: Vec<_> =
            names.iter().map(|name| (name.text.clone(), self.infer(&named(name)))).collect();
        self.exported.extend(names.iter().cloned().zip(exports.iter().map(|(_, value)| value.ty)));
        vec![Declaration::Exports(exports)]
    }

    /// `extern val f : a -> b -> c` is `fun f x y = (the host's f) (x, y)`, and so a function like
    /// any other.
    pub(super) fn extern_function(
        &mut self,
        word: &Name,
        name: &Name,
        written: &syntax::Type,
        type_variables: &[Name],
    ) -> Vec<Declaration> {
        self.require_unbound(word);
        let span = name.span;
        let earlier = self.diagnostics.len();

        let Scheme { parameters: generics, body: ty } = self.scheme(written, type_variables);
        let (parameters, result) = self.tables.types.uncurried(ty);
        if parameters.is_empty() && self.diagnostics.len() == earlier {
            let error =
                Diagnostic::error("not-a-function", "an `extern` is a function", written.span);
            self.diagnostics
                .push(error.help(format!("give it the type `unit -> {}`", self.describe(ty))));
        }
        let function = self.variable(&name.text, ty, span);
        self.define(name, Value::variable(function, ty, &generics));

        let variables: Vec<VariableId> =
            parameters.iter().map(|&ty| self.variable("argument", ty, span)).collect();
        let wildcard = || Pattern { kind: PatternKind::Wildcard, span };
        let patterns = variables
            .iter()
            .map(|&variable| Pattern { kind: PatternKind::Bind(variable, wildcard().into()), span })
            .collect();
        let mut values: Vec<Expr> = variables
            .iter()
            .zip(&parameters)
            .map(|(&variable, &ty)| Expr {
                kind: ExprKind::Variable(variable, Vec::new()),
                ty,
                span,
            })
            .collect();
        let argument = match values.len() {
            1 => values.remove(0),
            count => {
                let labels = (1..=count).map(Label::Number).collect();
                Expr {
                    kind: ExprKind::Record(labels, values.into_iter().enumerate().collect()),
                    ty: self.record(numbered(parameters), span),
                    span,
                }
            }
        };
        let id = self.tables.externs.push(Extern {
            name: name.clone(),
            ty,
            argument: argument.ty,
            result,
        });
        let callee = Expr {
            kind: ExprKind::Primitive(Primitive::Extern(id)),
            ty: self.named(ARROW, &[argument.ty, result], span),
            span,
        };
        let body = Expr { kind: ExprKind::Apply(callee.into(), argument.into()), ty: result, span };
        vec![Declaration::Functions {
            generics: Vec::new(),
            functions: vec![Function {
                name: function,
                clauses: vec![Clause { patterns, body }],
                inner_fn: None,
                pair: None,
            }],
        }]
    }

    fn require_unbound(&mut self, word: &Name) {
        if self.scopes.find(&word.text, VALUES).is_some() {
            let message =
                format!("the program has bound `{}`, so it starts no declaration here", word.text);
            self.diagnostics.push(Diagnostic::error("syntax", message, word.span));
        }
    }

    /// Comes last, since a later use can still settle a type.
    pub(super) fn check_crossings(&mut self) {
        let exports = std::mem::take(&mut self.exported);
        let externs = self.tables.externs.clone();
        self.distinct("the export", exports.iter().map(|(name, _)| name));
        self.distinct("the extern", externs.iter().map(|function| &function.name));
        for (name, ty) in exports
            .into_iter()
            .chain(externs.into_iter().map(|function| (function.name, function.ty)))
        {
            let (parameters, result) = self.tables.types.uncurried(ty);
            let mut parts = parameters
                .into_iter()
                .chain([result])
                .flat_map(|ty| self.tables.types.all_parts(ty).unwrap_or_default());
            let Some(part) = parts.find(|&part| !self.can_cross(part)) else { continue };
            let error = |message| {
                Diagnostic::error("cannot-cross", message, name.span)
                    .label(format!("this is `{}`", self.describe(ty)))
            };
            self.diagnostics.push(match self.tables.types.node(part) {
                Node::Variable(_) => error(format!(
                    "`{}` needs a single type to cross between the program and Rust",
                    name.text
                ))
                .help("write out a type for it that has no type variable"),
                _ => error(format!(
                    "`{}` cannot cross between the program and Rust",
                    self.describe(part)
                ))
                .note(
                    "numbers, booleans, characters, strings and `unit` can, and tuples, lists, \
                     options, vectors and arrays of those",
                ),
            });
        }
    }

    /// Whether it can if its parts can.
    fn can_cross(&self, ty: Ty) -> bool {
        match self.tables.types.node(ty) {
            Node::Applied(Head::Named(name), _) => {
                Overloads::ORDERED.contains(*name)
                    || [BOOL, LIST, OPTION, VECTOR, ARRAY].contains(name)
            }
            Node::Applied(Head::Record(labels), _) => is_tuple(labels),
            Node::Variable(_) => false,
            Node::Link(_) => unreachable!("a node is never a link"),
        }
    }
}
