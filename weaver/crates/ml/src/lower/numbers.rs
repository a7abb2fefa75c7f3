//! Literals and arithmetic, at each type of number.

use super::{Expr, Lowering, Operands};
use crate::tree::{DIV, Literal, Primitive};
use weave_base::source::Span;
use weave_core::ir::Number::{Int32, IntInf, Real, Word, Word32};
use weave_core::ir::{
    Arithmetic, Comparison, Constant, ExprKind, Number, Numeric, Op, Owner, Routine, Type,
};

/// `literal` as a `ty`, unless that has no constants.
pub fn constant(literal: &Literal, ty: &Type) -> Option<Constant> {
    Some(match (literal, ty.number()) {
        (Literal::Char(byte), _) => Constant::Byte(*byte),
        (Literal::String(bytes), _) => Constant::Bytes(bytes.to_vec()),
        (Literal::LargeInt(_), _) | (_, Some(IntInf)) => return None,
        (&Literal::Int(value), None) => Constant::Int(value),
        (&Literal::Int(value), Some(number)) => Constant::Number(number, value as u64),
        (&(Literal::Word(bits) | Literal::Real(bits)), number) => Constant::Number(number?, bits),
    })
}

pub fn literal(literal: &Literal, ty: &Type, span: Span) -> Expr {
    match (constant(literal, ty), literal) {
        (Some(constant), _) => Expr::constant(constant, span),
        (None, &Literal::Int(value)) => {
            convert(Expr::constant(Constant::Int(value), span), ty, span)
        }
        (None, Literal::LargeInt(digits)) => {
            let parse = Op::Routine(IntInf.routine("literal"));
            Expr::apply(parse, [Expr::text(&**digits, span)], ty.clone(), span)
        }
        _ => unreachable!("only an integer of any size is no constant"),
    }
}

/// What [`Primitive::Convert`] does. Most ways lead through `int` or `word`.
pub fn convert(value: Expr, to: &Type, span: Span) -> Expr {
    let checked = |owner, name| Op::Routine(Routine { owner, name, can_fail: true });
    let (op, through) = match (value.ty.number(), to.number()) {
        _ if value.ty == *to => return value,
        (Some(Word), None) => (checked(Owner::Runtime, "word_as_int"), None),
        (Some(Real), None) => (checked(Owner::Runtime, "real_as_int"), None),
        (Some(IntInf), None) => (checked(Owner::Number(IntInf), "to_int"), None),
        (Some(IntInf), Some(Word)) => (Op::Routine(IntInf.routine("to_word")), None),
        (Some(Word), Some(IntInf)) => (Op::Routine(IntInf.routine("from_word")), None),
        (_, Some(IntInf)) => (Op::Routine(IntInf.routine("from")), Some(Type::Int)),
        (_, Some(Int32)) => (checked(Owner::Runtime, "int_as_int32"), Some(Type::Int)),
        (Some(IntInf), _) => (Op::Numeric(Numeric::Cast), Some(Type::Number(Word))),
        _ => (Op::Numeric(Numeric::Cast), None),
    };
    let value = through.iter().fold(value, |value, ty| convert(value, ty, span));
    Expr::apply(op, [value], to.clone(), span)
}

impl Lowering<'_> {
    /// A primitive whose result has the type of its first operand.
    pub fn arithmetic(&mut self, primitive: Primitive, mut operands: Operands, span: Span) -> Expr {
        use Primitive::*;
        let ty = operands.values[0].ty.clone();
        if matches!(primitive, Div | Mod | Quot | Rem) && ty != Type::Number(Real) {
            self.check_divisor(&mut operands, span);
        }
        let op = match (ty.number(), primitive) {
            (Some(Real), _) => on_reals(primitive),
            (_, Abs) => return self.absolute(operands, span),
            (None, _) => on_ints(primitive),
            (Some(IntInf), _) => Op::Routine(IntInf.routine(on_large_ints(primitive))),
            (Some(Int32), _) => {
                let widen = |value| convert(value, &Type::Int, span);
                operands.values = operands.values.into_iter().map(widen).collect();
                return convert(operands.apply(on_ints(primitive), Type::Int, span), &ty, span);
            }
            (Some(word), _) => {
                if matches!(primitive, ShiftLeft | ShiftRight) {
                    let count = operands.values.remove(1);
                    operands.values.push(convert(count, &Type::Number(Word32), span));
                }
                on_words(primitive, word)
            }
        };
        operands.apply(op, ty, span)
    }

    /// A divisor of zero is the exception `Div`.
    fn check_divisor(&mut self, operands: &mut Operands, span: Span) {
        if let ExprKind::Constant(Constant::Int(..=-1 | 1..) | Constant::Number(_, 1..)) =
            operands.values[1].kind
        {
            return;
        }
        operands.settle(&mut self.frame.locals);
        let divisor =
            self.frame.locals.pin("divisor", operands.values.remove(1), &mut operands.steps);
        operands.values.push(divisor.at(span));
        let zero = literal(&Literal::Int(0), &operands.values[1].ty, span);
        let is_zero = divisor.at(span).equals(zero);
        operands.steps.push(Expr::when(is_zero, self.raise(DIV, &Type::Unit, span)));
    }

    fn absolute(&mut self, mut operands: Operands, span: Span) -> Expr {
        let ty = operands.values[0].ty.clone();
        let value = self.frame.locals.pin("value", operands.values.remove(0), &mut operands.steps);
        let compared = [value.at(span), literal(&Literal::Int(0), &ty, span)];
        let is_negative = Expr::apply(Op::Compare(Comparison::Less), compared, Type::Bool, span);
        let operand = Operands { values: vec![value.at(span)], steps: Vec::new() };
        let opposite = self.arithmetic(Primitive::Negate, operand, span);
        Expr::choose(is_negative, opposite, value.at(span)).after(operands.steps)
    }
}

fn on_ints(primitive: Primitive) -> Op {
    Op::Arithmetic(match primitive {
        Primitive::Add => Arithmetic::Add,
        Primitive::Subtract => Arithmetic::Subtract,
        Primitive::Multiply => Arithmetic::Multiply,
        Primitive::Div => Arithmetic::FloorDivide,
        Primitive::Mod => Arithmetic::FloorRemainder,
        Primitive::Quot => Arithmetic::Divide,
        Primitive::Rem => Arithmetic::Remainder,
        Primitive::Negate => return Op::Negate,
        _ => unreachable!("{primitive:?} is not for integers"),
    })
}

fn on_large_ints(primitive: Primitive) -> &'static str {
    match primitive {
        Primitive::Add => "plus",
        Primitive::Subtract => "minus",
        Primitive::Multiply => "times",
        Primitive::Div => "floor_div",
        Primitive::Mod => "floor_rem",
        Primitive::Quot => "quotient",
        Primitive::Rem => "remainder",
        Primitive::Negate => "negated",
        Primitive::And => "and",
        Primitive::Or => "or",
        Primitive::Xor => "xor",
        Primitive::ShiftLeft => "shifted_left",
        Primitive::ShiftRight => "shifted_right",
        _ => unreachable!("{primitive:?} is not for integers"),
    }
}

fn on_words(primitive: Primitive, word: Number) -> Op {
    Op::Routine(word.routine(match primitive {
        Primitive::Add => "wrapping_add",
        Primitive::Subtract => "wrapping_sub",
        Primitive::Multiply => "wrapping_mul",
        Primitive::Div => "wrapping_div",
        Primitive::Mod => "wrapping_rem",
        Primitive::Negate => "wrapping_neg",
        Primitive::ShiftLeft => "wrapping_shl",
        Primitive::ShiftRight => "wrapping_shr",
        Primitive::And => return Op::Numeric(Numeric::And),
        Primitive::Or => return Op::Numeric(Numeric::Or),
        Primitive::Xor => return Op::Numeric(Numeric::Xor),
        _ => unreachable!("{primitive:?} is not for words"),
    }))
}

fn on_reals(primitive: Primitive) -> Op {
    Op::Numeric(match primitive {
        Primitive::Add => Numeric::Add,
        Primitive::Subtract => Numeric::Subtract,
        Primitive::Multiply => Numeric::Multiply,
        Primitive::Quot => Numeric::Divide,
        Primitive::Rem => Numeric::Remainder,
        Primitive::Negate => Numeric::Negate,
        Primitive::Abs => return Op::Routine(Real.routine("abs")),
        _ => unreachable!("{primitive:?} is not for reals"),
    })
}
