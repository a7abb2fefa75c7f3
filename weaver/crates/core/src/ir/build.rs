//! Constructors for expressions, which work out the type where it follows from the parts.

use super::*;

impl<S> Expr<S> {
    pub fn unit(kind: ExprKind<S>, span: Span) -> Self {
        Expr { kind, ty: Type::Unit, span }
    }

    pub fn constant(constant: Constant, span: Span) -> Self {
        Expr { ty: constant.ty(), kind: ExprKind::Constant(constant), span }
    }

    pub fn text(text: impl Into<String>, span: Span) -> Self {
        Expr::constant(Constant::Text(text.into()), span)
    }

    pub fn apply(op: Op, operands: impl Into<Vec<Self>>, ty: Type, span: Span) -> Self {
        Expr { kind: ExprKind::Apply(op, operands.into()), ty, span }
    }

    pub fn data(op: DataOp, operands: impl Into<Vec<Self>>, ty: Type, span: Span) -> Self {
        Expr::apply(Op::Data(op), operands, ty, span)
    }

    /// These values taken together, as [`Type::tuple`] takes their types.
    pub fn tuple(mut fields: Vec<Self>, span: Span) -> Self {
        match (fields.len(), Type::tuple(fields.iter().map(|field| field.ty.clone()).collect())) {
            (0, _) => Expr::nothing(span),
            (1, _) => fields.remove(0),
            (_, ty) => Expr::data(DataOp::Tuple, fields, ty, span),
        }
    }

    pub fn field(self, index: usize) -> Self {
        let ty = self.ty.fields()[index].clone();
        let span = self.span;
        Expr::data(DataOp::Field(index), [self], ty, span)
    }

    pub fn some(self) -> Self {
        let ty = Type::Option(self.ty.clone().into());
        let span = self.span;
        Expr::data(DataOp::Construct(FILLED), [self], ty, span)
    }

    pub fn equals(self, other: Self) -> Self {
        let span = self.span;
        Expr::apply(Op::Compare(Comparison::Equal), [self, other], Type::Bool, span)
    }

    pub fn stored_in(self, global: GlobalId) -> Self {
        let span = self.span;
        Expr::apply(Op::Store(global), [self], Type::Unit, span)
    }

    pub fn bound_to(self, local: LocalId) -> Self {
        let span = self.span;
        Expr::unit(ExprKind::Let(local, self.into()), span)
    }

    /// There must be an arm.
    pub fn matched(self, arms: Vec<(Pattern, Self)>) -> Self {
        let ty = arms[0].1.ty.clone();
        let span = self.span;
        Expr { kind: ExprKind::Match(self.into(), arms), ty, span }
    }

    /// An operation that control does not come back from, where a `ty` is wanted.
    pub fn leave(op: Op, operands: impl Into<Vec<Self>>, ty: &Type, span: Span) -> Self {
        Expr::apply(op, operands, Type::Never, span).converted(ty)
    }

    pub fn inverted(self) -> Self {
        let span = self.span;
        Expr::apply(Op::Not, [self], Type::Bool, span)
    }

    /// `-self`. A negative literal is a constant, as it cannot overflow.
    pub fn negated(self, span: Span) -> Self {
        match self.kind {
            ExprKind::Constant(Constant::Int(value @ 0..)) => {
                Expr::constant(Constant::Int(-value), span)
            }
            _ => Expr::apply(Op::Negate, [self], Type::Int, span),
        }
    }

    pub fn block(steps: Vec<Self>, span: Span) -> Self {
        let ty = steps.last().map_or(Type::Unit, |last| last.ty.clone());
        Expr { kind: ExprKind::Block(steps), ty, span }
    }

    pub fn nothing(span: Span) -> Self {
        Expr::block(Vec::new(), span)
    }

    /// This expression, once `steps` have run.
    pub fn after(self, mut steps: Vec<Self>) -> Self {
        if steps.is_empty() {
            return self;
        }
        let span = self.span;
        steps.push(self);
        Expr::block(steps, span)
    }

    /// This expression, for its effects alone.
    pub fn discarded(self) -> Self {
        if self.ty == Type::Unit { self } else { Expr::nothing(self.span).after(vec![self]) }
    }

    pub fn choose(condition: Self, then: Self, otherwise: Self) -> Self {
        let ty = then.ty.clone();
        let span = condition.span;
        Expr { kind: ExprKind::If(condition.into(), then.into(), otherwise.into()), ty, span }
    }

    pub fn when(condition: Self, then: Self) -> Self {
        let span = condition.span;
        Expr::choose(condition, then.discarded(), Expr::nothing(span))
    }

    pub fn short_circuit(connective: Connective, left: Self, right: Self) -> Self {
        let span = left.span;
        Expr {
            kind: ExprKind::ShortCircuit(connective, left.into(), right.into()),
            ty: Type::Bool,
            span,
        }
    }

    pub fn stage(form: S, ty: Type, span: Span) -> Self {
        Expr { kind: ExprKind::Stage(form.into()), ty, span }
    }

    pub fn unreachable(span: Span) -> Self {
        Expr::apply(Op::Unreachable, [], Type::Never, span)
    }

    pub fn returned(self) -> Self {
        Expr { ty: Type::Never, span: self.span, kind: ExprKind::Return(self.into()) }
    }

    /// What a variable or a field of this type starts as.
    pub fn default_of(ty: Type, span: Span) -> Self {
        let constant = match ty {
            Type::Int => Constant::Int(0),
            Type::Bool => Constant::Bool(false),
            Type::Text => Constant::Text(String::new()),
            _ => Constant::Null,
        };
        Expr { kind: ExprKind::Constant(constant), ty, span }
    }

    /// This value at a type that it is known to have. At `Unit` it is discarded.
    pub fn converted(self, ty: &Type) -> Self {
        let span = self.span;
        match (&self.kind, ty) {
            _ if self.ty == *ty => self,
            (_, Type::Unit) if self.ty != Type::Never => self.discarded(),
            (ExprKind::Constant(Constant::Null), Type::Nullable(_)) => {
                Expr { ty: ty.clone(), ..self }
            }
            _ => Expr::apply(Op::Convert, [self], ty.clone(), span),
        }
    }

    /// This reference, which fails at `span` if it is `null`.
    pub fn non_null(self, span: Span) -> Self {
        match self.ty {
            Type::Nullable(class) => Expr::apply(Op::NonNull, [self], Type::Object(class), span),
            _ => self,
        }
    }

    pub fn equals_null(self) -> Self {
        let span = self.span;
        Expr::apply(Op::Same, [self, Expr::constant(Constant::Null, span)], Type::Bool, span)
    }

    /// This reference as a `class`, which fails at `span` if it is to an object of another.
    pub fn cast(self, class: ClassId, hierarchy: &Hierarchy, span: Span) -> Self {
        let own = self.ty.class().unwrap_or(Hierarchy::ROOT);
        if hierarchy.is_subclass(own, class) {
            let ty = if matches!(self.ty, Type::Object(_)) {
                Type::Object(class)
            } else {
                Type::Nullable(class)
            };
            return self.converted(&ty);
        }
        let common = Type::Nullable(hierarchy.common_ancestor(own, class));
        Expr::apply(Op::Cast, [self.converted(&common)], Type::Nullable(class), span)
    }

    pub fn delayed(self) -> Self {
        Expr {
            ty: Type::Thunk(self.ty.clone().into()),
            span: self.span,
            kind: ExprKind::Thunk(self.into()),
        }
    }

    /// Runs this thunk. One that is written out here is just its body.
    pub fn invoked(self) -> Self {
        let (Type::Thunk(result), span) = (self.ty.clone(), self.span) else {
            unreachable!("only a thunk is invoked")
        };
        match self.kind {
            ExprKind::Thunk(body) => *body,
            _ => Expr::apply(Op::Invoke, [self], *result, span),
        }
    }

    /// Whether evaluating this can neither fail nor be noticed.
    pub fn is_quiet(&self) -> bool {
        match &self.kind {
            ExprKind::Constant(_) | ExprKind::Local(_) | ExprKind::Apply(Op::Load(_), _) => true,
            ExprKind::Apply(Op::Convert | Op::Get(_), operands) => operands[0].is_quiet(),
            _ => false,
        }
    }
}
