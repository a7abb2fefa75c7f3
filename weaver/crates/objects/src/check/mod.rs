//! The type checker of the object core: first the [`declarations`], then each body.

mod boundary;
mod constructors;
mod declarations;
mod expressions;
mod members;
mod names;

pub use declarations::{Declarer, Part, Position, circular};

use super::class_table::{ClassTable, Layers, MethodId};
use super::ptolemy::tree::Events;
use super::syntax::{self, File};
use super::tree::{Body, Expr, Program, Variable, VariableId};
use super::types::Type;
use super::{Dialect, contextfj, ptolemy};
use index_vec::IndexVec;
use std::collections::HashMap;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;

pub fn check(
    dialect: &Dialect,
    files: &[File],
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Program> {
    let declarations: Vec<_> = files.iter().flat_map(|file| &file.declarations).collect();
    let mut declarer = Declarer::new(diagnostics);
    let mut parts = declarer.classes(&declarations)?;
    parts.extend(contextfj::check::layers(&mut declarer, &declarations)?);
    let event_types = ptolemy::check::event_types(&mut declarer, &declarations)?;
    let bodies = declarer.members(&parts);
    let events = ptolemy::check::bindings(&mut declarer, event_types, &parts);
    let exports = boundary::declare(&mut declarer, &declarations);
    let table = declarer.table;

    let mut mains = files.iter().map(|file| file.main.as_slice()).filter(|main| !main.is_empty());
    let main = mains.next().unwrap_or_default();
    for other in mains {
        let error =
            Diagnostic::error("misplaced", "only one file may have a main body", other[0].span);
        diagnostics.push(error.also(main[0].span, "the first main body starts here"));
    }

    let mut check = |method: Option<MethodId>, body: &dyn Fn(&mut Checker<'_>) -> Expr| {
        let mut checker = Checker {
            dialect,
            table: &table,
            events: &events,
            diagnostics,
            method,
            variables: IndexVec::new(),
            visible: HashMap::new(),
            declared: Vec::new(),
            enclosing_event: None,
            layers: table.assumed_in(method.and_then(|method| table.methods[method].layer)),
        };
        let expr = body(&mut checker);
        Body { variables: checker.variables, expr }
    };
    let bodies = bodies
        .iter_enumerated()
        .map(|(id, body)| check(Some(id), &|checker| checker.method_body(id, body)));
    let bodies = bodies.collect();
    let span = main.last().map_or(Span::default(), |last| last.span);
    let main = check(None, &|checker| {
        let body = checker.block(main, span);
        checker.require_exit(&body);
        body
    });
    Some(Program { table, bodies, main, exports, events, advises_calls: dialect.advises_calls })
}

/// Checks one body.
pub struct Checker<'a> {
    dialect: &'a Dialect,
    pub table: &'a ClassTable,
    pub events: &'a Events,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// `None` in the main body.
    pub method: Option<MethodId>,
    pub variables: IndexVec<VariableId, Variable>,
    /// For each name, the variables in scope that have it, innermost last.
    visible: HashMap<String, Vec<VariableId>>,
    /// The variables in scope, innermost last.
    declared: Vec<VariableId>,
    pub enclosing_event: Option<Span>,
    pub layers: Layers,
}

impl Checker<'_> {
    fn method_body(&mut self, id: MethodId, body: &syntax::Expression) -> Expr {
        let method = &self.table.methods[id];
        for (name, ty) in &method.parameters {
            self.declare(&name.text, ty.clone());
        }
        let body = self.expr(body);
        self.require_exit(&body);
        body
    }

    /// Checks a value that leaves this body: to the caller, or to be printed as the program's
    /// result.
    fn require_exit(&mut self, value: &Expr) {
        match (self.method.map(|method| &self.table.methods[method]), &value.ty) {
            (Some(method), _) => {
                self.require_result(value, &method.result, method.name.span, "this method's result")
            }
            (None, Type::Thunk(_)) => {
                _ = self.reject(self.mismatch(
                    "a result to print",
                    &value.ty,
                    final_item(value).span,
                ))
            }
            (None, _) => {}
        }
    }

    /// Reports `error`, and gives an expression that draws no further complaint.
    pub fn reject(&mut self, error: Diagnostic) -> Expr {
        let span = error.span();
        self.diagnostics.push(error);
        Expr::unknown(span)
    }

    pub fn variable(&self, name: &str) -> Option<VariableId> {
        self.visible.get(name)?.last().copied()
    }

    fn declare(&mut self, name: &str, ty: Type) -> VariableId {
        let id = self.variables.push(Variable { name: name.to_owned(), ty, is_assigned: false });
        self.visible.entry(name.to_owned()).or_default().push(id);
        self.declared.push(id);
        id
    }

    /// Runs `check` in a scope of its own.
    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.declared.len();
        let checked = check(self);
        for id in self.declared.drain(outer..) {
            self.visible.get_mut(&self.variables[id].name).and_then(Vec::pop);
        }
        checked
    }

    fn block(&mut self, items: &[syntax::Expression], span: Span) -> Expr {
        Expr::block(
            self.scoped(|checker| items.iter().map(|item| checker.expr(item)).collect()),
            span,
        )
    }

    /// Checks an expression whose value must fit `wanted`.
    fn expect(&mut self, expression: &syntax::Expression, wanted: &Type) -> Expr {
        let expr = self.expr(expression);
        if !self.table.is_subtype(&expr.ty, wanted) {
            let error =
                self.mismatch(&format!("`{}`", self.table.show(wanted)), &expr.ty, expression.span);
            self.diagnostics.push(error);
        }
        expr
    }

    /// Requires the value of a body to fit the result that is declared at `declaration`.
    pub fn require_result(&mut self, body: &Expr, result: &Type, declaration: Span, what: &str) {
        if *result != Type::Void && !self.table.is_subtype(&body.ty, result) {
            let result = format!("`{}`", self.table.show(result));
            let error = self.mismatch(&result, &body.ty, final_item(body).span);
            self.diagnostics.push(error.also(declaration, format!("{what} is {result}")));
        }
    }

    pub fn mismatch(&self, wanted: &str, found: &Type, span: Span) -> Diagnostic {
        let message = format!("expected {wanted}, found `{}`", self.table.show(found));
        let error = Diagnostic::error("type-mismatch", message, span);
        match found {
            Type::Thunk(_) => error.note("a thunk can only be invoked, passed on or returned"),
            Type::Void => error.label("this has no value"),
            Type::Int | Type::Boolean | Type::String if wanted == "`Object`" => {
                error.note("`int`, `boolean` and `String` are values, not objects")
            }
            _ => error,
        }
    }
}

/// The item that gives a body its value.
fn final_item(body: &Expr) -> &Expr {
    match &body.kind {
        super::tree::ExprKind::Block(items) => items.last().map_or(body, final_item),
        _ => body,
    }
}
