//! The typing of expressions, apart from those that select a [member](super::members).

use super::{Checker, Owner, Position};
use crate::ptolemy::tree::Form;
use crate::syntax::{Expression, ExpressionKind, Literal, Operator};
use crate::tree::{Expr, ExprKind, Variable};
use crate::types::Type;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_base::syntax::Name;

impl Checker<'_> {
    pub fn expr(&mut self, expression: &Expression) -> Expr {
        let span = expression.span;
        let typed = |kind, ty| Expr::new(kind, ty, span);
        match &expression.kind {
            ExpressionKind::Literal(literal) => {
                typed(ExprKind::Literal(literal.clone()), type_of(literal))
            }
            ExpressionKind::Name(name) => self.name(name),
            ExpressionKind::This => {
                let table = self.table;
                if let Some(class) = self.class() {
                    self.mention(|| table.mention_this(span, class));
                }
                self.this("this", span)
            }
            ExpressionKind::Block(items) => self.block(items, span),
            ExpressionKind::Declare(variable, value) => {
                let ty = self
                    .table
                    .resolve_type(&variable.ty, Position::Variable)
                    .unwrap_or_else(|error| self.reject(error).ty);
                let value = self.expect(value, &ty);
                typed(ExprKind::Declare(self.declare(&variable.name, ty), value.into()), Type::Void)
            }
            ExpressionKind::Assign(target, value) => {
                let place = self.expr(target);
                let checked = self.expr(value);
                self.assignment(place, checked, [target.span, value.span])
            }
            ExpressionKind::Update(operator, at, target, value) => {
                self.update(*operator, *at, target, value.as_deref())
            }
            ExpressionKind::Return(value) => self.leave(value.as_deref(), span),
            ExpressionKind::New(class, arguments) => self.new_object(class, arguments, span),
            ExpressionKind::Field(object, name) => {
                let object = self.expr(object);
                self.field(object, name)
            }
            ExpressionKind::Call(receiver, name, arguments) => self.call(receiver, name, arguments),
            ExpressionKind::SuperConstructor(_) => self.reject(Diagnostic::error(
                "misplaced",
                "only a constructor can call `super(...)`",
                span,
            )),
            ExpressionKind::Cast(class, operand) => {
                let operand = self.reference(operand);
                match self.table.class_named(class) {
                    Ok(class) => typed(ExprKind::Cast(class, operand.into()), Type::Class(class)),
                    Err(error) => self.reject(error),
                }
            }
            ExpressionKind::If(condition, then, otherwise) => {
                let condition = self.expect(condition, &Type::Boolean);
                let then = self.branch(then);
                let otherwise = otherwise
                    .as_ref()
                    .map_or(Expr::block(Vec::new(), span), |item| self.branch(item));
                let ty = self.table.join(&then.ty, &otherwise.ty).unwrap_or(Type::Void);
                typed(ExprKind::If(condition.into(), then.into(), otherwise.into()), ty)
            }
            ExpressionKind::Conditional(condition, then, otherwise) => {
                self.conditional(condition, [then, otherwise], span)
            }
            ExpressionKind::InstanceOf(operand, class) => {
                let operand = self.reference(operand);
                match self.table.class_named(class) {
                    Ok(class) => typed(ExprKind::InstanceOf(class, operand.into()), Type::Boolean),
                    Err(error) => self.reject(error),
                }
            }
            ExpressionKind::While(condition, body) => {
                let condition = self.expect(condition, &Type::Boolean);
                let body = self.branch(body);
                typed(ExprKind::While(condition.into(), body.into()), Type::Void)
            }
            ExpressionKind::Not(operand) => {
                typed(ExprKind::Not(self.expect(operand, &Type::Boolean).into()), Type::Boolean)
            }
            ExpressionKind::Negate(operand) => {
                typed(ExprKind::Negate(self.expect(operand, &Type::Int).into()), Type::Int)
            }
            ExpressionKind::Binary(operator, at, left, right) => {
                let (a, b) = (self.expr(left), self.expr(right));
                self.binary(*operator, *at, (a, left.span), (b, right.span))
            }
            ExpressionKind::Ptolemy(form) => self.ptolemy(form, span),
            ExpressionKind::ContextFj(form) => self.contextfj(form, span),
            ExpressionKind::Invalid(variable) => {
                variable.iter().for_each(|name| _ = self.declare(name, Type::Unknown));
                Expr::unknown(span)
            }
        }
    }

    /// A branch is a scope of its own, even without braces.
    fn branch(&mut self, item: &Expression) -> Expr {
        self.block(std::slice::from_ref(item), item.span)
    }

    /// Checks an expression that must be an object or `null`.
    pub fn reference(&mut self, expression: &Expression) -> Expr {
        let expr = self.expr(expression);
        if expr.ty.is_reference() || expr.ty.fits_anywhere() {
            return expr;
        }
        self.reject(self.mismatch("an object", &expr.ty, expression.span))
    }

    pub(super) fn printable(&mut self, expr: Expr, span: Span) -> Expr {
        match expr.ty {
            Type::Void | Type::Thunk(_) => {
                self.reject(self.mismatch("a value to print", &expr.ty, span))
            }
            _ => expr,
        }
    }

    fn name(&mut self, name: &Name) -> Expr {
        if let Some(id) = self.variable(&name.text) {
            self.mention_variable(name.span, id);
            return Expr::new(ExprKind::Variable(id), self.variables[id].ty.clone(), name.span);
        }
        if self.own_field(&name.text).is_some() {
            let this = self.this("this", name.span);
            return self.field(this, name);
        }
        let fields = self.class().into_iter().flat_map(|class| self.table.base_fields(class));
        let fields = fields.map(|field| self.table.fields[field].name.text.as_str());
        let variables = self.declared.iter().map(|&id| self.variables[id].name.as_str());
        let error = Diagnostic::error(
            "unknown-name",
            format!("no variable is named `{}`", name.text),
            name.span,
        );
        self.reject(match self.table.class_named(name) {
            Ok(class) if self.table.classes[class].is_aspect => {
                return Expr::new(
                    ExprKind::Ptolemy(Form::Aspect(class)),
                    Type::Class(class),
                    name.span,
                );
            }
            Ok(_) => error
                .label("this is a class")
                .note("there are no static members: declare a function, or in Ptolemy an `aspect`"),
            _ if ["break", "continue"].contains(&name.text.as_str()) => error.note(format!(
                "there is no `{}`: test a `boolean` in the loop, or `return` from a function",
                name.text
            )),
            _ if matches!(self.owner, Owner::FirstValue(_))
                && self.table.fields.iter().any(|field| field.name.text == name.text) =>
            {
                error.note("the first value of a field sees no `this`, and so no other field")
            }
            Err(_) => error.suggest(&name.text, variables.chain(fields)),
        })
    }

    /// Unlike `if`, it has a value.
    fn conditional(
        &mut self,
        condition: &Expression,
        branches: [&Expression; 2],
        span: Span,
    ) -> Expr {
        let condition = self.expect(condition, &Type::Boolean);
        let [then, otherwise] = branches.map(|branch| self.expr(branch));
        let Some(ty) = self.table.join(&then.ty, &otherwise.ty).filter(|ty| *ty != Type::Void)
        else {
            let error = Diagnostic::error(
                "type-mismatch",
                "the two sides of `:` need values of a common type",
                span,
            );
            let shown = |expr: &Expr| format!("`{}`", self.table.show(&expr.ty));
            return self.reject(
                error
                    .also(branches[0].span, shown(&then))
                    .also(branches[1].span, shown(&otherwise)),
            );
        };
        Expr::new(ExprKind::If(condition.into(), then.into(), otherwise.into()), ty, span)
    }

    /// `e.f += v` is `{ C receiver = e; receiver.f = receiver.f + v }`, and `x++` is `{ x += 1; {} }`.
    fn update(
        &mut self,
        operator: Operator,
        at: Span,
        target: &Expression,
        value: Option<&Expression>,
    ) -> Expr {
        let mut place = self.expr(target);
        let mut steps = Vec::new();
        let old = match &mut place.kind {
            ExprKind::Variable(id) => ExprKind::Variable(*id),
            ExprKind::Get(object, field) => {
                ExprKind::Get(self.twice(object, &mut steps).into(), *field)
            }
            ExprKind::Ptolemy(Form::Aspect(class)) => ExprKind::Ptolemy(Form::Aspect(*class)),
            // The target has been reported, or never gives an object.
            _ => return self.unchecked_call(place, value.map_or(&[], std::slice::from_ref)),
        };
        let old = Expr::new(old, place.ty.clone(), place.span);
        let operand = match value {
            Some(value) => (self.expr(value), value.span),
            None if old.ty.agrees_with(&Type::Int) => {
                (Expr::new(ExprKind::Literal(Literal::Int(1)), Type::Int, at), at)
            }
            None => return self.reject(self.mismatch("`int`", &old.ty, target.span)),
        };
        let spans = [target.span, operand.1];
        let new = self.binary(operator, at, (old, target.span), operand);
        steps.push(self.assignment(place, new, spans));
        steps.extend(value.is_none().then(|| Expr::block(Vec::new(), at)));
        Expr::block(steps, at)
    }

    /// Lets `object` be evaluated once and used twice, and gives the second use.
    fn twice(&mut self, object: &mut Expr, steps: &mut Vec<Expr>) -> Expr {
        let (ty, span) = (object.ty.clone(), object.span);
        let kind = match object.kind {
            ExprKind::This => ExprKind::This,
            ExprKind::Variable(id) => ExprKind::Variable(id),
            _ => {
                let id = self.variables.push(Variable {
                    name: "receiver".into(),
                    span,
                    ty: ty.clone(),
                    is_assigned: false,
                });
                let value =
                    std::mem::replace(object, Expr::new(ExprKind::Variable(id), ty.clone(), span));
                steps.push(Expr::new(ExprKind::Declare(id, value.into()), Type::Void, span));
                ExprKind::Variable(id)
            }
        };
        Expr::new(kind, ty, span)
    }

    /// With the places of the target and of the value.
    fn assignment(&mut self, place: Expr, value: Expr, [target, written]: [Span; 2]) -> Expr {
        if place.ty != Type::Never {
            self.require_fit(&value, &place.ty, written);
        }
        let ty = if self.table.is_subtype(&value.ty, &place.ty) {
            value.ty.clone()
        } else {
            Type::Unknown
        };
        match place.kind {
            ExprKind::Variable(_) if matches!(place.ty, Type::Thunk(_)) => {
                let error =
                    Diagnostic::error("misplaced", "a thunk variable cannot be assigned", target);
                self.reject(error.note("a thunk must not outlive its event"))
            }
            ExprKind::Variable(id) => {
                self.variables[id].is_assigned = true;
                Expr::new(ExprKind::Assign(id, value.into()), ty, place.span)
            }
            ExprKind::Get(object, field) => {
                Expr::new(ExprKind::Set(object, field, value.into()), ty, place.span)
            }
            ExprKind::Ptolemy(Form::Aspect(_)) => {
                self.reject(Diagnostic::error("misplaced", "an aspect cannot be assigned", target))
            }
            // The target has been reported, or never gives an object.
            _ => place,
        }
    }

    fn leave(&mut self, value: Option<&Expression>, span: Span) -> Expr {
        let value = value.map_or(Expr::block(Vec::new(), span), |value| self.expr(value));
        if let Some(event) = self.enclosing_event {
            let error =
                Diagnostic::error("misplaced", "`return` cannot leave the body of an event", span);
            return self
                .reject(error.also(event, "this event's handlers wait for the body's value"));
        }
        if let Owner::FirstValue(_) = self.owner {
            return self.reject(Diagnostic::error(
                "misplaced",
                "the first value of a field has no method to `return` from",
                span,
            ));
        }
        self.require_exit(&value);
        Expr::new(ExprKind::Return(value.into()), Type::Never, span)
    }

    fn binary(
        &mut self,
        operator: Operator,
        span: Span,
        (a, left): (Expr, Span),
        (b, right): (Expr, Span),
    ) -> Expr {
        use Operator::*;
        if operator == Add && (a.ty == Type::String || b.ty == Type::String) {
            let (a, b) = (self.printable(a, left), self.printable(b, right));
            return Expr::new(ExprKind::Concatenate(a.into(), b.into()), Type::String, span);
        }
        if operator == Add && (a.ty == Type::Unknown || b.ty == Type::Unknown) {
            return Expr::unknown(span);
        }
        // What never arrives could have been a `String`, and the sum never arrives either.
        if operator == Add && (a.ty == Type::Never || b.ty == Type::Never) {
            let (a, b) = (self.printable(a, left), self.printable(b, right));
            return Expr::block(if a.ty == Type::Never { vec![a] } else { vec![a, b] }, span);
        }
        let both =
            |ty: Type| self.table.is_subtype(&a.ty, &ty) && self.table.is_subtype(&b.ty, &ty);
        let (accepts, takes, result) = match operator {
            Add => (both(Type::Int), "two `int`s, or a `String` and a value", Type::Int),
            Subtract | Multiply | Divide | Remainder => (both(Type::Int), "two `int`s", Type::Int),
            Less | LessOrEqual | Greater | GreaterOrEqual => {
                (both(Type::Int), "two `int`s", Type::Boolean)
            }
            And | Or => (both(Type::Boolean), "two `boolean`s", Type::Boolean),
            Equal | NotEqual => {
                let common = self
                    .table
                    .join(&a.ty, &b.ty)
                    .filter(|ty| !matches!(ty, Type::Void | Type::Thunk(_)));
                (common.is_some(), "two objects, or two values of one type", Type::Boolean)
            }
        };
        if !accepts {
            let shown = |expr: &Expr| format!("`{}`", self.table.show(&expr.ty));
            let error =
                Diagnostic::error("type-mismatch", format!("this operator takes {takes}"), span);
            return self.reject(error.also(left, shown(&a)).also(right, shown(&b)));
        }
        Expr::new(ExprKind::Binary(operator, a.into(), b.into()), result, span)
    }
}

fn type_of(literal: &Literal) -> Type {
    match literal {
        Literal::Null => Type::Null,
        Literal::Int(_) => Type::Int,
        Literal::Boolean(_) => Type::Boolean,
        Literal::String(_) => Type::String,
    }
}
