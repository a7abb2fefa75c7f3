//! Expressions and declarations.

use super::matches::Failure;
use super::{Argument, Expr, Home, Lowering, Operands, numbers};
use crate::tree::{self, Clause, Declaration, ExprKind as Source, OVERFLOW, Pattern, VariableId};
use weave_base::source::Span;
use weave_core::ir::{self, Connective, Constant, DataOp, EMPTY, ExprKind, FILLED, Op, Type};

impl<'p> Lowering<'p> {
    pub fn expr(&mut self, expr: &'p tree::Expr) -> Expr {
        self.expr_at(expr, false)
    }

    pub fn expr_at(&mut self, expr: &'p tree::Expr, is_tail: bool) -> Expr {
        self.size += 1;
        let span = expr.span;
        match &expr.kind {
            Source::Literal(literal) => numbers::literal(literal, &self.ty(expr.ty), span),
            Source::Variable(..)
            | Source::Primitive(_)
            | Source::Constructor(_)
            | Source::Select(_)
            | Source::Fn(_)
            | Source::Apply(..) => {
                let (head, arguments) = expr.spine();
                self.application(
                    head,
                    arguments.into_iter().map(Argument::Written).collect(),
                    is_tail,
                )
            }
            Source::Record(labels, _) if labels.is_empty() => Expr::nothing(span),
            Source::Record(..) => {
                let ty = self.ty(expr.ty);
                let mut operands = Operands::default();
                self.spread(Argument::Written(expr), &mut operands);
                operands.apply(Op::Data(DataOp::Tuple), ty, span)
            }
            Source::List(elements) => {
                let elements: Vec<Expr> =
                    elements.iter().map(|element| self.expr(element)).collect();
                Expr::data(DataOp::List, elements, self.ty(expr.ty), span)
            }
            Source::AndAlso(left, right) => {
                self.short_circuit(Connective::And, left, right, is_tail)
            }
            Source::OrElse(left, right) => self.short_circuit(Connective::Or, left, right, is_tail),
            Source::If(condition, then, otherwise) => Expr::choose(
                self.expr(condition),
                self.expr_at(then, is_tail),
                self.expr_at(otherwise, is_tail),
            ),
            Source::While(condition, body) => Expr::unit(
                ExprKind::While(self.expr(condition).into(), self.expr(body).discarded().into()),
                span,
            ),
            Source::Case(subject, clauses) => {
                let ty = self.ty(expr.ty);
                let mut steps = Vec::new();
                let subject = self.subject(subject, &mut steps);
                self.clauses(
                    vec![subject],
                    clauses,
                    &ty,
                    Failure::Raise(tree::MATCH),
                    span,
                    is_tail,
                )
                .after(steps)
            }
            Source::Let(declarations, body) => {
                let mut steps = Vec::new();
                for declaration in declarations.iter() {
                    self.declaration(declaration, &mut steps);
                }
                self.expr_at(body, is_tail).after(steps)
            }
            Source::Sequence(steps) => {
                let lower = |(index, step)| self.expr_at(step, is_tail && index + 1 == steps.len());
                Expr::block(steps.iter().enumerate().map(lower).collect(), span)
            }
            Source::Raise(exception) => Expr::leave(
                Op::Data(DataOp::Raise),
                [self.expr(exception)],
                &self.ty(expr.ty),
                span,
            ),
            Source::Aspect(form) => self.aspect_form(form, expr.ty, span, is_tail),
            Source::Handle(body, clauses) => self.handle(body, clauses, is_tail),
        }
    }

    fn short_circuit(
        &mut self,
        connective: Connective,
        left: &'p tree::Expr,
        right: &'p tree::Expr,
        is_tail: bool,
    ) -> Expr {
        let left = self.expr(left);
        let right = self.expr_at(right, is_tail);
        let mut repeats = false;
        if is_tail {
            right.walk(&mut |expr| repeats |= matches!(expr.kind, ExprKind::Apply(Op::Repeat, _)));
        }
        let decided = Expr::constant(Constant::Bool(connective == Connective::Or), left.span);
        match (repeats, connective) {
            (false, _) => Expr::short_circuit(connective, left, right),
            (true, Connective::And) => Expr::choose(left, right, decided),
            (true, Connective::Or) => Expr::choose(left, decided, right),
        }
    }

    fn handle(&mut self, body: &'p tree::Expr, clauses: &'p [Clause], is_tail: bool) -> Expr {
        let body = self.expr(body);
        let exn = Type::Data(self.exceptions().data);
        let ty = body.ty.clone();
        let span = body.span;
        self.variant(OVERFLOW, &exn);
        let failure = self.frame.locals.add("failure", Type::Failure);
        let subject = self.subject_of("exception", &exn, false);
        let caught = Expr::data(
            DataOp::Caught,
            [self.frame.locals.read(failure, span)],
            Type::Option(exn.into()),
            span,
        );
        let exception =
            ir::Pattern::Constructor(FILLED, subject.locals().into_iter().map(Some).collect());
        let handler = caught.matched(vec![
            (
                exception,
                self.clauses(vec![subject], clauses, &ty, Failure::Rethrow(failure), span, is_tail),
            ),
            (
                ir::Pattern::Constructor(EMPTY, Vec::new()),
                self.fail(Failure::Rethrow(failure), &ty, span),
            ),
        ]);
        Expr { kind: ExprKind::Try(body.into(), failure, handler.into()), ty, span }
    }

    pub fn declaration(&mut self, declaration: &'p Declaration, steps: &mut Vec<Expr>) {
        match declaration {
            Declaration::Value { generics, pattern, value } if generics.is_empty() => {
                self.value_declaration(pattern, value, steps)
            }
            // Whether the pattern matches does not depend on the type.
            Declaration::Value { generics, pattern, value } if !pattern.is_simple() => {
                let inner = self
                    .frame
                    .type_arguments
                    .iter()
                    .cloned()
                    .chain(generics.iter().map(|_| Type::Unit))
                    .collect();
                let outer = std::mem::replace(&mut self.frame.type_arguments, inner);
                steps.push(self.destructured(pattern, value, &[]));
                self.frame.type_arguments = outer;
            }
            Declaration::Pair(variable) if !matches!(self.scopes.home(*variable), Home::Pair) => {
                let pair = self.pair(*variable, self.tables.variables[*variable].span);
                self.bind(*variable, pair, steps);
            }
            Declaration::Value { .. } | Declaration::Functions { .. } | Declaration::Pair(_) => {}
            Declaration::Identity(variable) => {
                let span = self.tables.variables[*variable].span;
                self.bind(
                    *variable,
                    Expr::data(
                        DataOp::NewRef,
                        [Expr::nothing(span)],
                        Type::Ref(Type::Unit.into()),
                        span,
                    ),
                    steps,
                );
            }
            Declaration::Exports(exports) => {
                exports.iter().for_each(|(name, value)| self.export(name, value))
            }
            Declaration::Around { label, proceed, function } => {
                steps.push(self.around(*label, *proceed, function))
            }
        }
    }

    fn value_declaration(
        &mut self,
        pattern: &'p Pattern,
        value: &'p tree::Expr,
        steps: &mut Vec<Expr>,
    ) {
        let variables = pattern.variables();
        match (
            pattern.variable().map(|variable| (variable, self.scopes.home(variable))),
            &value.kind,
        ) {
            (Some((_, Home::Alias(_) | Home::Code(..))), _) => {}
            (Some((variable, Home::Cell)), Source::Apply(_, contents)) => {
                let contents = self.expr(contents);
                self.bind(variable, contents, steps);
            }
            (Some((variable, _)), _) => {
                let value = self.expr(value);
                self.bind(variable, value, steps);
            }
            _ if variables.is_empty() && pattern.is_simple() => {
                steps.push(self.expr(value).discarded())
            }
            _ if pattern.is_simple() => {
                let subject = self.subject(value, steps);
                for (variable, part) in self.parts_of(subject, pattern) {
                    self.bind(variable, part, steps);
                }
            }
            // The variables leave the match as a tuple, so that what follows is not nested in it.
            _ => {
                let found = self.destructured(pattern, value, &variables);
                if let [only] = variables[..] {
                    return self.bind(only, found, steps);
                }
                let found = self.frame.locals.pin("parts", found, steps);
                for (index, variable) in variables.into_iter().enumerate() {
                    self.bind(variable, found.at(pattern.span).field(index), steps)
                }
            }
        }
    }

    /// Matches `value` against `pattern`, and gives `wanted` of its variables.
    pub fn destructured(
        &mut self,
        pattern: &'p Pattern,
        value: &'p tree::Expr,
        wanted: &[VariableId],
    ) -> Expr {
        let span = pattern.span;
        let mut steps = Vec::new();
        let subject = self.subject(value, &mut steps);
        let ty = Type::tuple(
            wanted.iter().map(|&variable| self.ty(self.tables.variables[variable].ty)).collect(),
        );
        let mut found = |this: &mut Self, _| {
            Expr::tuple(
                wanted.iter().map(|&variable| this.frame.read(variable, span)).collect(),
                span,
            )
        };
        self.match_or_bind(subject, pattern, &ty, &mut found).after(steps)
    }

    pub fn bind(&mut self, variable: VariableId, value: Expr, steps: &mut Vec<Expr>) {
        match self.scopes.home(variable) {
            Home::Global if let ExprKind::Constant(Constant::Int(number)) = value.kind => {
                let global = self.global(variable, &value.ty);
                self.constants.insert(global, number);
            }
            Home::Global | Home::Cell => {
                let global = self.global(variable, &value.ty);
                steps.push(value.stored_in(global));
            }
            _ => self.bind_locally(variable, value, steps),
        }
    }

    pub fn bind_locally(&mut self, variable: VariableId, value: Expr, steps: &mut Vec<Expr>) {
        let name = &self.tables.variables[variable].name;
        let local = match value.kind {
            ExprKind::Local(local) => local,
            _ => {
                let local = self.frame.locals.add(name, value.ty.clone());
                steps.push(value.bound_to(local));
                local
            }
        };
        self.frame.locals.name(local, name);
        self.frame.variables.insert(variable, local);
    }

    /// A variable that is no function's name, or the contents of a cell.
    pub fn stored(&mut self, variable: VariableId, span: Span) -> Expr {
        let ty = match (self.scopes.home(variable), self.ty(self.tables.variables[variable].ty)) {
            (Home::Pair, _) => return self.pair(variable, span),
            (Home::Global, ty) => ty,
            (Home::Cell, cell) => cell.parts()[0].clone(),
            _ => return self.frame.read(variable, span),
        };
        Expr::apply(Op::Load(self.global(variable, &ty)), [], ty, span)
    }
}
