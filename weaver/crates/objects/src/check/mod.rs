//! The type checker of the object core: first the [`declarations`], then each body.

mod boundary;
mod constructors;
mod declarations;
mod expressions;
mod members;
mod names;
mod skeleton;

pub use declarations::{Declarer, Part, Position, circular};
pub use skeleton::Skeleton;

use super::class_table::{ClassTable, FunctionId, Layers, MethodId};
use super::ptolemy::tree::Events;
use super::syntax::{self, File};
use super::tree::{Body, Expr, Program, Variable, VariableId};
use super::types::Type;
use super::{Dialect, contextfj, ptolemy};
use index_vec::IndexVec;
use std::collections::HashMap;
use weave_base::diagnostic::Diagnostic;
use weave_base::index::Mention;
use weave_base::source::Span;
use weave_base::syntax::{Gaps, Name};

/// Adds to `mentions`, if there are any, what the names in the bodies mean.
pub fn check(
    dialect: &Dialect,
    (files, gaps): (&[File], &Gaps),
    Skeleton { declarations, table, parts, event_types }: Skeleton<'_>,
    diagnostics: &mut Vec<Diagnostic>,
    mut mentions: Option<&mut Vec<Mention>>,
) -> Program {
    let mut declarer = Declarer { table, diagnostics };
    let bodies = declarer.members(&declarations, &parts);
    let events = ptolemy::check::bindings(&mut declarer, event_types, &parts);
    let exports = boundary::declare(&mut declarer, &declarations);
    let table = declarer.table;

    let mut mains = files.iter().map(|file| file.main.as_slice()).filter(|main| !main.is_empty());
    let main = mains.next().unwrap_or_default();
    for other in mains.clone() {
        let error =
            Diagnostic::error("misplaced", "only one file may have a main body", other[0].span);
        diagnostics.push(error.also(main[0].span, "the first main body starts here"));
    }

    let written_functions =
        declarations.iter().filter(|each| matches!(each, syntax::Declaration::Function(_))).count();
    let mut moves = contextfj::check::Moves::default();
    let mut check = |owner: Owner, body: &dyn Fn(&mut Checker<'_>) -> Expr| {
        let mut checker = Checker {
            dialect,
            table: &table,
            events: &events,
            gaps,
            diagnostics,
            mentions: mentions.as_deref_mut(),
            moves: &mut moves,
            owner,
            variables: IndexVec::new(),
            visible: HashMap::new(),
            declared: Vec::new(),
            enclosing_event: None,
            layers: table.assumed_in(owner.method().and_then(|method| table.methods[method].layer)),
        };
        let expr = body(&mut checker);
        checker.require_exit(&expr);
        Body { variables: checker.variables, expr }
    };
    let methods = bodies.methods.iter_enumerated().map(|(id, body)| {
        check(Owner::Method(id), &|checker| checker.body(&table.methods[id].parameters, body))
    });
    let methods = methods.collect();
    let functions = bodies.functions.iter_enumerated().map(|(id, body)| {
        let owner = if id.index() < written_functions {
            Owner::Function(id)
        } else {
            Owner::FirstValue(id)
        };
        check(owner, &|checker| checker.body(&table.functions[id].parameters, body))
    });
    let functions = functions.collect();
    mains.for_each(|other| _ = check(Owner::Main, &|checker| checker.block(other, other[0].span)));
    let span = main.last().map_or(Span::default(), |last| last.span);
    let main = check(Owner::Main, &|checker| match (
        checker.deploy_aspects(),
        checker.block(main, span),
    ) {
        (deployments, body) if deployments.is_empty() => body,
        (deployments, body) => Expr::block(deployments.into_iter().chain([body]).collect(), span),
    });
    diagnostics.extend(moves.stranded_proceeds(&table, gaps));
    Program {
        table,
        bodies: methods,
        functions,
        main,
        exports,
        events,
        advises_calls: dialect.advises_calls,
    }
}

/// What a body belongs to.
#[derive(Clone, Copy)]
pub enum Owner {
    Main,
    Method(MethodId),
    Function(FunctionId),
    FirstValue(FunctionId),
}

impl Owner {
    pub fn method(self) -> Option<MethodId> {
        if let Owner::Method(method) = self { Some(method) } else { None }
    }
}

/// Checks one body.
pub struct Checker<'a> {
    dialect: &'a Dialect,
    pub table: &'a ClassTable,
    pub events: &'a Events,
    pub gaps: &'a Gaps,
    diagnostics: &'a mut Vec<Diagnostic>,
    mentions: Option<&'a mut Vec<Mention>>,
    pub moves: &'a mut contextfj::check::Moves,
    pub owner: Owner,
    pub variables: IndexVec<VariableId, Variable>,
    /// For each name, the variables in scope that have it, innermost last.
    visible: HashMap<String, Vec<VariableId>>,
    /// The variables in scope, innermost last.
    declared: Vec<VariableId>,
    pub enclosing_event: Option<Span>,
    pub layers: Layers,
}

impl Checker<'_> {
    fn body(&mut self, parameters: &[(Name, Type)], body: &syntax::Expression) -> Expr {
        for (name, ty) in parameters {
            self.declare(name, ty.clone());
        }
        self.expr(body)
    }

    /// Checks a value that leaves this body: to the caller, or to be printed as the program's
    /// result.
    fn require_exit(&mut self, value: &Expr) {
        let (methods, functions) = (&self.table.methods, &self.table.functions);
        let (result, name, what) = match self.owner {
            Owner::Method(id) => (&methods[id].result, &methods[id].name, "this method's result"),
            Owner::Function(id) => {
                (&functions[id].result, &functions[id].name, "this function's result")
            }
            Owner::FirstValue(id) => (&functions[id].result, &functions[id].name, "this field"),
            Owner::Main if matches!(value.ty, Type::Thunk(_)) => {
                let error = self.mismatch("a result to print", &value.ty, final_item(value).span);
                return self.diagnostics.push(error);
            }
            Owner::Main => return,
        };
        self.require_result(value, result, name.span, what)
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

    fn declare(&mut self, Name { text, span }: &Name, ty: Type) -> VariableId {
        let variable = Variable { name: text.clone(), span: *span, ty, is_assigned: false };
        let id = self.variables.push(variable);
        self.visible.entry(text.clone()).or_default().push(id);
        self.declared.push(id);
        self.mention_variable(*span, id);
        id
    }

    fn mention(&mut self, mention: impl FnOnce() -> Mention) {
        if let Some(mentions) = &mut self.mentions {
            mentions.push(mention());
        }
    }

    fn mention_variable(&mut self, at: Span, id: VariableId) {
        if let Some(mentions) = &mut self.mentions {
            let Variable { name, span, ty, .. } = &self.variables[id];
            mentions.push(self.table.mention_variable(at, (name, *span), ty));
        }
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
        let discarded = items.split_last().map_or(&[][..], |(_, earlier)| earlier);
        self.diagnostics.extend(discarded.iter().filter_map(idle_decrement));
        Expr::block(
            self.scoped(|checker| items.iter().map(|item| checker.expr(item)).collect()),
            span,
        )
    }

    /// Checks an expression whose value must fit `wanted`.
    fn expect(&mut self, expression: &syntax::Expression, wanted: &Type) -> Expr {
        let expr = self.expr(expression);
        self.require_fit(&expr, wanted, expression.span);
        expr
    }

    fn require_fit(&mut self, expr: &Expr, wanted: &Type, span: Span) {
        if !self.table.is_subtype(&expr.ty, wanted) {
            let error = self.mismatch(&format!("`{}`", self.table.show(wanted)), &expr.ty, span);
            self.diagnostics.push(error);
        }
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

/// To a reader of Java `--i` changes `i`, and a loop that counts on that would never end.
fn idle_decrement(item: &syntax::Expression) -> Option<Diagnostic> {
    use syntax::ExpressionKind::{Field, Name, Negate};
    let Negate(inner) = &item.kind else { return None };
    matches!(&inner.kind, Negate(place) if matches!(place.kind, Name(_) | Field(..))).then(|| {
        Diagnostic::warning("no-effect", "this negates twice, and changes nothing", item.span)
            .help("write `--` after the variable")
    })
}

/// The item that gives a body its value.
fn final_item(body: &Expr) -> &Expr {
    match &body.kind {
        super::tree::ExprKind::Block(items) => items.last().map_or(body, final_item),
        _ => body,
    }
}
