//! Application. What is known to be called gets all its arguments at once.

use super::labels::Through;
use super::types::position;
use super::{Code, Expr, Home, Lowering};
use crate::tree::{
    self, ConstructorId, ExprKind as Source, FALSE, Label, MAKE_REF, Primitive, TRUE, VariableId,
};
use crate::types::Ty;
use std::rc::Rc;
use weave_base::source::Span;
use weave_core::ir::{Constant, DataOp, ExprKind, FunctionId, Header, Locals, Op, Type};

/// A function of the IR, as ML calls it.
pub struct Known {
    pub id: FunctionId,
    pub name: String,
    pub span: Span,
    /// Its first parameters.
    pub captures: Rc<[VariableId]>,
    /// Each curried parameter, and whether its fields are passed one by one.
    pub parameters: Vec<(Type, bool)>,
    pub result: Type,
}

#[derive(Clone)]
pub enum Callee<'p> {
    Function(Rc<Known>),
    Builtin(Builtin<'p>, Option<Type>, Type),
}

/// What is not a function of the IR. It comes with the types of its argument and its result.
#[derive(Clone, Copy)]
pub enum Builtin<'p> {
    Primitive(Primitive),
    Constructor(ConstructorId),
    Select(&'p Label),
    Label(Through),
}

/// What stands at the head of an application.
pub enum Head<'p> {
    /// With where it is mentioned.
    Known(Callee<'p>, Span),
    Value(Expr),
}

pub enum Argument<'p> {
    Written(&'p tree::Expr),
    Lowered(Expr),
}

/// The operands of one operation, and the steps that must come before it.
#[derive(Default)]
pub struct Operands {
    pub steps: Vec<Expr>,
    pub values: Vec<Expr>,
}

impl Operands {
    /// Evaluates the operands so far, so that a step can follow them.
    pub fn settle(&mut self, locals: &mut Locals) {
        for value in std::mem::take(&mut self.values) {
            let span = value.span;
            self.values.push(locals.pin("value", value, &mut self.steps).at(span));
        }
    }

    pub fn apply(self, op: Op, ty: Type, span: Span) -> Expr {
        Expr::apply(op, self.values, ty, span).after(self.steps)
    }
}

impl<'p> Lowering<'p> {
    /// `head` applied to the arguments, or as a value if there are none.
    pub fn application(
        &mut self,
        head: &'p tree::Expr,
        arguments: Vec<Argument<'p>>,
        is_tail: bool,
    ) -> Expr {
        let head = self.head(head, head.span);
        self.apply(head, arguments, is_tail)
    }

    /// `span` is where it is mentioned, which may be through an alias.
    pub fn head(&mut self, expr: &'p tree::Expr, span: Span) -> Head<'p> {
        let builtin = match &expr.kind {
            Source::Variable(variable, _) if let Some(through) = self.labels.through(*variable) => {
                Builtin::Label(through)
            }
            Source::Variable(variable, type_arguments) => {
                return self.plain_head(*variable, type_arguments, span);
            }
            Source::Fn(function) => {
                return Head::Known(Callee::Function(self.instance(function.name, &[])), span);
            }
            Source::Primitive(primitive) => Builtin::Primitive(*primitive),
            Source::Constructor(constructor) => Builtin::Constructor(*constructor),
            Source::Select(label) => Builtin::Select(label),
            _ => return Head::Value(self.expr(expr)),
        };
        let (argument, result) = self.peel(expr.ty, 1, &self.frame.type_arguments.clone());
        Head::Known(Callee::Builtin(builtin, argument.into_iter().next(), result), span)
    }

    /// A variable, whatever advice there is on it.
    pub fn plain_head(
        &mut self,
        variable: VariableId,
        type_arguments: &[Ty],
        span: Span,
    ) -> Head<'p> {
        match self.scopes.home(variable) {
            Home::Code(Code::Function(_), _) => {
                Head::Known(Callee::Function(self.instance(variable, type_arguments)), span)
            }
            Home::Code(Code::Value(..), _) => {
                let known = self.instance(variable, type_arguments);
                Head::Value(self.call(&known, Vec::new(), span, false))
            }
            // What fails in the library is reported where the library is named.
            Home::Alias(other) => match other.kind {
                Source::Variable(target, _)
                    if !self.tables.variables[target].span.is_in_library() =>
                {
                    self.head(other, span)
                }
                _ => self.head(other, other.span),
            },
            _ => Head::Value(self.stored(variable, span)),
        }
    }

    pub fn apply(
        &mut self,
        head: Head<'p>,
        mut arguments: Vec<Argument<'p>>,
        is_tail: bool,
    ) -> Expr {
        let first = match head {
            Head::Value(function) => function,
            Head::Known(callee, span) => {
                let parameters: Vec<Type> = match &callee {
                    Callee::Function(known) => {
                        known.parameters.iter().map(|(ty, _)| ty.clone()).collect()
                    }
                    Callee::Builtin(_, argument, _) => argument.iter().cloned().collect(),
                };
                if arguments.len() < parameters.len() {
                    let known = self.as_function(callee, parameters, span);
                    let arguments =
                        arguments.into_iter().map(|argument| self.whole(argument)).collect();
                    return self.closure(&known, arguments, span);
                }
                let further = arguments.split_off(parameters.len());
                let own = std::mem::replace(&mut arguments, further);
                self.saturated(&callee, own, span, is_tail && arguments.is_empty())
            }
        };
        arguments.into_iter().fold(first, |function, argument| {
            let argument = self.whole(argument);
            self.call_closure(function, argument)
        })
    }

    fn saturated(
        &mut self,
        callee: &Callee<'p>,
        mut arguments: Vec<Argument<'p>>,
        span: Span,
        is_tail: bool,
    ) -> Expr {
        let (builtin, parameter, result) = match callee {
            Callee::Function(known) => return self.call(known, arguments, span, is_tail),
            Callee::Builtin(builtin, parameter, result) => (builtin, parameter, result),
        };
        match builtin {
            Builtin::Primitive(primitive) => {
                let parameter = parameter.as_ref().expect("a primitive is a function");
                self.primitive(*primitive, arguments.remove(0), (parameter, result), span)
            }
            Builtin::Constructor(constructor) => {
                self.construction(*constructor, arguments.pop(), result, span)
            }
            Builtin::Select(label) => {
                let record = self.whole(arguments.remove(0));
                let index = position(&record.ty, label);
                record.field(index)
            }
            Builtin::Label(through) => {
                let argument = self.whole(arguments.remove(0));
                self.call_through(*through, argument, span)
            }
        }
    }

    /// A function of the IR that does what `callee` does, and reports failures at this mention.
    fn as_function(&mut self, callee: Callee<'p>, parameters: Vec<Type>, span: Span) -> Rc<Known> {
        let (name, identity) = match &callee {
            Callee::Function(known) if span.is_in_library() || !known.span.is_in_library() => {
                return known.clone();
            }
            Callee::Function(known) => (known.name.clone(), None),
            Callee::Builtin(Builtin::Primitive(primitive), ..) => (primitive.word(), None),
            Callee::Builtin(Builtin::Constructor(constructor), ..) => (
                self.tables.constructors[*constructor].name.clone(),
                self.tables.constructors[*constructor].identity(),
            ),
            Callee::Builtin(Builtin::Select(label), ..) => (format!("select_{label}"), None),
            Callee::Builtin(Builtin::Label(through), ..) => (through.name(self.tables), None),
        };
        let header = Header {
            is_anonymous: true,
            has_proper_tail_calls: self.has_proper_tail_calls,
            ..Header::new(format!("{name}_as_value"), span)
        }
        .about("A function that is passed as a value");
        self.helper(header, identity.into_iter().collect(), parameters, |this, parameters| {
            let arguments = parameters
                .into_iter()
                .map(|parameter| Argument::Lowered(this.frame.locals.read(parameter, span)))
                .collect();
            this.saturated(&callee, arguments, span, false)
        })
    }

    pub fn call(
        &mut self,
        known: &Known,
        arguments: Vec<Argument<'p>>,
        span: Span,
        is_tail: bool,
    ) -> Expr {
        let mut operands = Operands { values: self.captured(known, span), ..Operands::default() };
        self.pass(known, arguments, &mut operands);
        match is_tail && self.frame.repeats == Some(known.id) {
            true => {
                Expr::leave(Op::Repeat, operands.values, &known.result, span).after(operands.steps)
            }
            false => operands.apply(Op::Call(known.id), known.result.clone(), span),
        }
    }

    pub fn captured(&self, known: &Known, span: Span) -> Vec<Expr> {
        known.captures.iter().map(|&variable| self.frame.read(variable, span)).collect()
    }

    pub fn pass(&mut self, known: &Known, arguments: Vec<Argument<'p>>, operands: &mut Operands) {
        for (argument, (_, is_spread)) in arguments.into_iter().zip(&known.parameters) {
            match is_spread {
                true => self.spread(argument, operands),
                false => operands.values.push(self.whole(argument)),
            }
        }
    }

    fn construction(
        &mut self,
        constructor: ConstructorId,
        argument: Option<Argument<'p>>,
        ty: &Type,
        span: Span,
    ) -> Expr {
        match (constructor, argument) {
            (TRUE | FALSE, _) => Expr::constant(Constant::Bool(constructor == TRUE), span),
            (MAKE_REF, Some(contents)) => {
                Expr::data(DataOp::NewRef, [self.whole(contents)], ty.clone(), span)
            }
            (_, argument) => {
                let variant = self.variant(constructor, ty);
                let mut operands = Operands::default();
                operands.values.extend(
                    self.tables.constructors[constructor]
                        .identity()
                        .map(|identity| self.frame.read(identity, span)),
                );
                match (argument, variant.argument) {
                    (Some(argument), Some((_, true))) => self.spread(argument, &mut operands),
                    (argument, _) => {
                        operands.values.extend(argument.map(|argument| self.whole(argument)))
                    }
                }
                operands.apply(Op::Data(DataOp::Construct(variant.index)), ty.clone(), span)
            }
        }
    }

    /// Raises an exception of the library that has no argument.
    pub fn raise(&mut self, exception: ConstructorId, ty: &Type, span: Span) -> Expr {
        let exn = Type::Data(self.exceptions().data);
        Expr::leave(
            Op::Data(DataOp::Raise),
            [self.construction(exception, None, &exn, span)],
            ty,
            span,
        )
    }

    pub fn whole(&mut self, argument: Argument<'p>) -> Expr {
        match argument {
            Argument::Written(expr) => self.expr(expr),
            Argument::Lowered(expr) => expr,
        }
    }

    /// Adds the fields of a tuple or a record as operands, without making it if it is written out.
    pub fn spread(&mut self, argument: Argument<'p>, operands: &mut Operands) {
        if let Argument::Written(tree::Expr { kind: Source::Record(_, fields), .. }) = argument {
            let start = operands.values.len();
            fields.iter().for_each(|(_, field)| operands.values.push(self.expr(field)));
            if !fields.is_sorted_by_key(|(position, _)| position) {
                operands.settle(&mut self.frame.locals);
                let mut written: Vec<_> = fields
                    .iter()
                    .map(|(position, _)| position)
                    .zip(operands.values.split_off(start))
                    .collect();
                written.sort_by_key(|(position, _)| *position);
                operands.values.extend(written.into_iter().map(|(_, value)| value));
            }
            return;
        }
        let whole = self.whole(argument);
        if !matches!(whole.kind, ExprKind::Local(_)) {
            operands.settle(&mut self.frame.locals);
        }
        let span = whole.span;
        let count = whole.ty.fields().len();
        if count == 0 {
            return operands.steps.push(whole);
        }
        let whole = self.frame.locals.pin("tuple", whole, &mut operands.steps);
        operands.values.extend((0..count).map(|index| whole.at(span).field(index)));
    }
}
