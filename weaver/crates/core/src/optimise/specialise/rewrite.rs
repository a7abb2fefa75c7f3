//! Writing one copy of a function.
//!
//! A *settled* expression is a constant, a variable that is never assigned, or a tuple or a closure
//! of such. It can be evaluated at any later point, or never. A variable that is bound to one is
//! replaced by it, which is how a closure comes to be known where it is called.

use super::{Expr, Function, Pattern, Shape, Specialiser};
use crate::ir::{DataOp, ExprKind, FunctionId, Header, LocalId, Locals, Op, Type};
use std::collections::HashMap;
use weave_base::source::Span;

/// A closure of more nodes than this is made once, and is unknown from there on.
const LARGEST_SETTLED: usize = 64;

/// The name of a copy mentions no more closures than this.
const NAMED: usize = 2;

pub(super) struct Rewriter<'s, 'a> {
    pub specialiser: &'s mut Specialiser<'a>,
    pub pattern: Pattern,
    pub locals: Locals,
    /// The settled expression that each of these variables stands for.
    pub values: HashMap<LocalId, Expr>,
    /// The functions whose bodies are being written here, the outermost first.
    pub open: Vec<FunctionId>,
    /// How many nodes have been inlined for the outermost such call.
    pub inlined: usize,
    pub joins: usize,
}

impl<'s, 'a> Rewriter<'s, 'a> {
    pub fn function(specialiser: &'s mut Specialiser<'a>, pattern: Pattern) -> Function {
        let source = &specialiser.program.functions[pattern.function];
        let (shapes, open) = (pattern.shapes.clone(), vec![pattern.function]);
        let mut this = Rewriter {
            specialiser,
            pattern,
            locals: Locals::default(),
            values: HashMap::new(),
            open,
            inlined: 0,
            joins: 0,
        };
        let (own, mut body) = this.import(source, &source.parameters, &source.body);
        let (mut parameters, mut closures) = (Vec::new(), Vec::new());
        for (local, shape) in own.into_iter().zip(&shapes) {
            let value =
                this.parameter(local, shape, source.header.span, &mut parameters, &mut closures);
            this.values.extend((*shape != Shape::Unknown).then_some((local, value)));
        }
        this.scoped(&mut body);
        closures.truncate(NAMED);
        let distinction = Some(closures.join("_")).filter(|names| !names.is_empty());
        let header = Header {
            distinction: distinction.or_else(|| source.header.distinction.clone()),
            ..source.header.clone()
        };
        Function { header, locals: this.locals, parameters, body }
    }

    /// The value of `local`, in terms of new `parameters` for its unknown parts.
    fn parameter(
        &mut self,
        local: LocalId,
        shape: &Shape,
        span: Span,
        parameters: &mut Vec<LocalId>,
        closures: &mut Vec<&'a str>,
    ) -> Expr {
        let datatypes = &self.specialiser.program.datatypes;
        let (name, ty) = (self.locals[local].name.clone(), self.locals[local].ty.clone());
        let (op, types, shapes) = match (shape, ty.data()) {
            (Shape::Closure(index, shapes), Some(data)) => {
                let constructor = &datatypes.data[data].constructors[index];
                closures.push(&constructor.name);
                (DataOp::Construct(*index), &constructor.fields[..], shapes)
            }
            (Shape::Fields(_), _) if ty == Type::Unit => return Expr::nothing(span),
            (Shape::Fields(shapes), _) => (DataOp::Tuple, ty.fields(), shapes),
            _ => {
                parameters.push(local);
                return self.locals.read(local, span);
            }
        };
        let mut parts = Vec::new();
        for (index, (part, shape)) in types.iter().zip(shapes).enumerate() {
            let name = match &ty {
                Type::Record(record) => &record.labels[index],
                _ => &name,
            };
            let part = self.locals.add_temporary(name, part.clone());
            parts.push(self.parameter(part, shape, span, parameters, closures));
        }
        Expr::data(op, parts, ty, span)
    }

    /// Rewrites an expression that nothing may be moved out of.
    fn scoped(&mut self, expr: &mut Expr) {
        let mut steps = Vec::new();
        expr.update(|expr| self.value(expr, &mut steps).after(steps));
    }

    /// What is left of `expr`, once what it adds to `steps` has run.
    pub fn value(&mut self, mut expr: Expr, steps: &mut Vec<Expr>) -> Expr {
        let span = expr.span;
        match expr.kind {
            ExprKind::Local(local) => {
                self.values.get(&local).map_or(expr, |value| Expr { span, ..value.clone() })
            }
            ExprKind::Let(local, value) => {
                let value = self.value(*value, steps);
                let is_variable =
                    value.local().is_some_and(|other| !self.locals[other].is_assigned);
                if is_variable || value.closure(&self.specialiser.program.datatypes).is_some() {
                    self.bind(local, value, steps);
                } else {
                    steps.push(value.bound_to(local));
                }
                Expr::nothing(span)
            }
            ExprKind::Block(own) => {
                let mut last = Expr::nothing(span);
                for step in own {
                    steps.extend(Some(last).filter(|last| !is_nothing(last)));
                    last = self.value(step, steps);
                }
                last
            }
            ExprKind::Apply(op, operands) => {
                let operands = self.operands(operands, steps);
                self.operation(op, operands, expr.ty, span, steps)
            }
            ExprKind::If(..) | ExprKind::Match(..) => {
                let mut is_first = true;
                expr.for_each_child_mut(|child| match std::mem::take(&mut is_first) {
                    true => child.update(|subject| self.value(subject, steps)),
                    false => self.scoped(child),
                });
                expr
            }
            _ => {
                expr.for_each_child_mut(|child| self.scoped(child));
                expr
            }
        }
    }

    fn operands(&mut self, operands: Vec<Expr>, steps: &mut Vec<Expr>) -> Vec<Expr> {
        let mut values = Vec::new();
        for operand in operands {
            let mut own = Vec::new();
            let value = self.value(operand, &mut own);
            // Its steps will run before the operation, so the operands to their left must too.
            if !own.is_empty() {
                values = self.settle_all(values, steps);
            }
            steps.extend(own);
            values.push(value);
        }
        values
    }

    fn operation(
        &mut self,
        op: Op,
        mut operands: Vec<Expr>,
        ty: Type,
        span: Span,
        steps: &mut Vec<Expr>,
    ) -> Expr {
        match op {
            Op::Call(callee) if self.should_inline(callee, &operands) => {
                self.inline(callee, operands, span, steps)
            }
            Op::Call(callee) => {
                let pattern = self.specialiser.pattern(callee, &operands);
                let operands = self.unknown_parts(operands, &pattern.shapes, steps);
                Expr::apply(Op::Call(self.specialiser.copy(pattern)), operands, ty, span)
            }
            Op::Repeat => {
                let operands = self.unknown_parts(operands, &self.pattern.shapes.clone(), steps);
                Expr::apply(op, operands, ty, span)
            }
            Op::Data(DataOp::Field(index))
                if matches!(operands[0].data_op(), Some((DataOp::Tuple, _))) =>
            {
                parts(self.settle(operands.remove(0), steps)).swap_remove(index)
            }
            Op::Load(global) if let Some(closure) = self.specialiser.closures.get(&global) => {
                closure.clone()
            }
            _ => {
                if let Op::Store(global) = op
                    && self.specialiser.stores[global] == 1
                    && self.is_constant_closure(&operands[0])
                {
                    self.specialiser.closures.insert(global, operands[0].clone());
                }
                Expr::apply(op, operands, ty, span)
            }
        }
    }

    /// Whether it is a closure, or a record of them, that captures nothing else but constants.
    fn is_constant_closure(&self, value: &Expr) -> bool {
        let is_closure = |expr: &Expr| expr.closure(&self.specialiser.program.datatypes).is_some();
        value.size() <= LARGEST_SETTLED
            && value.any(is_closure)
            && !value
                .any(|part| !self.is_aggregate(part) && !matches!(part.kind, ExprKind::Constant(_)))
    }

    /// The arguments for a copy that knows these shapes.
    fn unknown_parts(
        &mut self,
        values: Vec<Expr>,
        shapes: &[Shape],
        steps: &mut Vec<Expr>,
    ) -> Vec<Expr> {
        if shapes.iter().all(|shape| *shape == Shape::Unknown) {
            return values;
        }
        let mut unknown = Vec::new();
        for (value, shape) in self.settle_all(values, steps).into_iter().zip(shapes) {
            match shape {
                Shape::Unknown => unknown.push(value),
                Shape::Fields(shapes) | Shape::Closure(_, shapes) => {
                    unknown.extend(self.unknown_parts(parts(value), shapes, steps))
                }
            }
        }
        unknown
    }

    /// Has `local` stand for `value`.
    pub fn bind(&mut self, local: LocalId, value: Expr, steps: &mut Vec<Expr>) {
        if self.locals[local].is_assigned || value.size() > LARGEST_SETTLED {
            return steps.push(value.bound_to(local));
        }
        let value = self.settle(value, steps);
        if let Some(own) = value.local().filter(|_| !self.locals[local].is_temporary) {
            self.locals.name(own, &self.locals[local].name.clone());
        }
        self.values.insert(local, value);
    }

    pub fn settle_all(&mut self, values: Vec<Expr>, steps: &mut Vec<Expr>) -> Vec<Expr> {
        values.into_iter().map(|value| self.settle(value, steps)).collect()
    }

    fn settle(&mut self, mut value: Expr, steps: &mut Vec<Expr>) -> Expr {
        let span = value.span;
        if self.is_aggregate(&value) {
            value.for_each_child_mut(|part| part.update(|part| self.settle(part, steps)));
            return value;
        }
        if is_nothing(&value) { value } else { self.locals.pin("value", value, steps).at(span) }
    }

    fn is_aggregate(&self, value: &Expr) -> bool {
        matches!(value.data_op(), Some((DataOp::Tuple, _)))
            || value.closure(&self.specialiser.program.datatypes).is_some()
    }
}

/// The fields or the captures of a settled expression.
pub(super) fn parts(whole: Expr) -> Vec<Expr> {
    match whole.kind {
        ExprKind::Apply(_, parts) => parts,
        _ => (0..whole.ty.fields().len()).map(|index| whole.clone().field(index)).collect(),
    }
}

fn is_nothing(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Block(steps) if steps.is_empty())
}
