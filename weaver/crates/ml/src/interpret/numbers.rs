//! Literals and arithmetic. What has a fixed size is computed exactly, and then narrowed.

use super::{Run, Value, raise};
use crate::tree::{DIV, Literal, OVERFLOW, Primitive};
use std::cmp::Ordering;
use weave_base::source::Span;
use weave_core::ir::Number;
use weave_runtime::IntInf;

impl<'p> Value<'p> {
    /// `literal` at a type, which is this number if it is one other than `int`.
    pub fn literal(literal: &Literal, number: Option<Number>) -> Self {
        match (literal, number) {
            (&Literal::Int(value), Some(Number::Int32)) => Value::Int32(value as i32),
            (&Literal::Int(value), Some(Number::IntInf)) => Value::IntInf(value.into()),
            (&Literal::Int(value), _) => Value::Int(value),
            (Literal::LargeInt(digits), _) => Value::IntInf(IntInf::literal(digits)),
            (&Literal::Word(value), _) => {
                Value::Word(number.and_then(Number::word_bits).unwrap_or(64), value)
            }
            (&Literal::Real(bits), _) => Value::Real(f64::from_bits(bits)),
            (&Literal::Char(byte), _) => Value::Char(byte),
            (Literal::String(bytes), _) => Value::String(bytes[..].into()),
        }
    }

    /// What it is, if it is a number other than `int`.
    pub fn number(&self) -> Option<Number> {
        Some(match self {
            Value::Int32(_) => Number::Int32,
            Value::IntInf(_) => Number::IntInf,
            Value::Word(8, _) => Number::Word8,
            Value::Word(32, _) => Number::Word32,
            Value::Word(..) => Number::Word,
            Value::Real(_) => Number::Real,
            _ => return None,
        })
    }

    /// The value of an integer or a word of fixed size.
    fn exact(&self) -> Option<i128> {
        match *self {
            Value::Int(value) => Some(value.into()),
            Value::Int32(value) => Some(value.into()),
            Value::Word(_, value) => Some(value.into()),
            _ => None,
        }
    }

    /// There is none beside a real that is not a number.
    pub fn order(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Value::Real(a), Value::Real(b)) => a.partial_cmp(b),
            (Value::IntInf(a), Value::IntInf(b)) => a.partial_cmp(b),
            (Value::Char(a), Value::Char(b)) => a.partial_cmp(b),
            (Value::String(a), Value::String(b)) => a.partial_cmp(b),
            _ => self.exact().partial_cmp(&other.exact()),
        }
    }
}

fn narrow<'p>(exact: i128, to: Option<Number>, span: Span) -> Run<'p> {
    let value = match to {
        None => exact.try_into().ok().map(Value::Int),
        Some(Number::Int32) => exact.try_into().ok().map(Value::Int32),
        Some(Number::IntInf) => exact.to_string().parse().ok().map(Value::IntInf),
        Some(Number::Real) => Some(Value::Real(exact as f64)),
        Some(word) => {
            word.word_bits().map(|bits| Value::Word(bits, exact.rem_euclid(1 << bits) as u64))
        }
    };
    value.ok_or_else(|| raise(OVERFLOW, span))
}

pub fn convert<'p>(value: &Value<'p>, to: Option<Number>, span: Span) -> Run<'p> {
    let exact = match value {
        _ if value.number() == to => return Ok(value.clone()),
        Value::IntInf(large) if to.and_then(Number::word_bits).is_some() => {
            Some(large.to_word().into())
        }
        Value::IntInf(large) => i64::try_from(large).ok().map(i128::from),
        Value::Real(real) => Some(*real as i128),
        _ => value.exact(),
    };
    narrow(exact.ok_or_else(|| raise(OVERFLOW, span))?, to, span)
}

/// A primitive whose result has the type of `a`. One that takes a single operand ignores `b`.
pub fn arithmetic<'p>(primitive: Primitive, a: &Value<'p>, b: &Value<'p>, span: Span) -> Run<'p> {
    use Primitive::*;
    let is_zero = b.exact() == Some(0) || matches!(b, Value::IntInf(large) if *large == 0.into());
    match (a, b, a.exact().zip(b.exact())) {
        _ if is_zero && matches!(primitive, Div | Mod | Quot | Rem) => Err(raise(DIV, span)),
        (.., Some((x, y))) => narrow(on_exact(primitive, x, y), a.number(), span),
        (&Value::Real(x), &Value::Real(y), _) => Ok(Value::Real(on_reals(primitive, x, y))),
        (Value::IntInf(x), ..) => Ok(Value::IntInf(on_large(primitive, x, b))),
        _ => unreachable!("{primitive:?} has been given numbers"),
    }
}

fn on_exact(primitive: Primitive, a: i128, b: i128) -> i128 {
    let floor = || if b < 0 { (-a).div_euclid(-b) } else { a.div_euclid(b) };
    match primitive {
        Primitive::Add => a + b,
        Primitive::Subtract => a - b,
        // Only two words can overflow, and they keep just the low bits.
        Primitive::Multiply => a.wrapping_mul(b),
        Primitive::Negate => -a,
        Primitive::Abs => a.abs(),
        Primitive::Div => floor(),
        Primitive::Mod => a - b * floor(),
        Primitive::Quot => a / b,
        Primitive::Rem => a % b,
        Primitive::And => a & b,
        Primitive::Or => a | b,
        Primitive::Xor => a ^ b,
        Primitive::ShiftLeft => a << b,
        Primitive::ShiftRight => a >> b,
        _ => unreachable!("{primitive:?} is no arithmetic"),
    }
}

fn on_reals(primitive: Primitive, a: f64, b: f64) -> f64 {
    match primitive {
        Primitive::Add => a + b,
        Primitive::Subtract => a - b,
        Primitive::Multiply => a * b,
        Primitive::Quot => a / b,
        Primitive::Rem => a % b,
        Primitive::Negate => -a,
        Primitive::Abs => a.abs(),
        _ => unreachable!("{primitive:?} is not for reals"),
    }
}

fn on_large(primitive: Primitive, a: &IntInf, b: &Value<'_>) -> IntInf {
    match (primitive, b) {
        (Primitive::Add, Value::IntInf(b)) => a.plus(b),
        (Primitive::Subtract, Value::IntInf(b)) => a.minus(b),
        (Primitive::Multiply, Value::IntInf(b)) => a.times(b),
        (Primitive::Div, Value::IntInf(b)) => a.floor_div(b),
        (Primitive::Mod, Value::IntInf(b)) => a.floor_rem(b),
        (Primitive::Quot, Value::IntInf(b)) => a.quotient(b),
        (Primitive::Rem, Value::IntInf(b)) => a.remainder(b),
        (Primitive::And, Value::IntInf(b)) => a.and(b),
        (Primitive::Or, Value::IntInf(b)) => a.or(b),
        (Primitive::Xor, Value::IntInf(b)) => a.xor(b),
        (Primitive::ShiftLeft, &Value::Int(bits)) => a.shifted_left(bits),
        (Primitive::ShiftRight, &Value::Int(bits)) => a.shifted_right(bits),
        (Primitive::Negate, _) => a.negated(),
        (Primitive::Abs, _) => a.negated().max(a.clone()),
        _ => unreachable!("{primitive:?} is no arithmetic"),
    }
}
