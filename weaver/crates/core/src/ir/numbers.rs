//! The numbers other than [`Type::Int`], and the calls of the runtime that work on them.

use super::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    Int32,
    /// An integer of any size. It has no constants.
    IntInf,
    Word8,
    Word32,
    Word,
    Real,
}

/// What Rust has an operator for. None can fail.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Numeric {
    /// These six are for reals.
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Negate,
    /// These three are for words.
    And,
    Or,
    Xor,
    /// Rust's `as`, from an integer or a word of fixed size.
    Cast,
}

/// A function of Rust's library or of the runtime. It borrows the operands that are not `Copy`.
/// The IR does not know its type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Routine {
    pub owner: Owner,
    pub name: &'static str,
    /// Whether it gives an `Outcome`. Then it also takes its place, or for the system the `Io`.
    pub can_fail: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Owner {
    Runtime,
    Number(Number),
    /// The program's files, clock and environment. Only these routines have effects.
    System,
}

impl Number {
    /// The width, if it is a word.
    pub fn word_bits(self) -> Option<u32> {
        match self {
            Number::Word8 => Some(8),
            Number::Word32 => Some(32),
            Number::Word => Some(64),
            Number::Int32 | Number::IntInf | Number::Real => None,
        }
    }

    pub fn routine(self, name: &'static str) -> Routine {
        Routine { owner: Owner::Number(self), name, can_fail: false }
    }
}

impl Numeric {
    /// Whether it takes `operands` to `result`.
    pub(super) fn fits(self, operands: &[&Type], result: &Type) -> bool {
        use Numeric::*;
        let is_fixed = |ty: &Type| {
            matches!(ty, Type::Int | Type::Number(_)) && *ty != Type::Number(Number::IntInf)
        };
        let is_real = |ty: &Type| *ty == Type::Number(Number::Real);
        match (self, operands) {
            (Add | Subtract | Multiply | Divide | Remainder, [_, _]) | (Negate, [_]) => {
                is_real(result) && operands.iter().all(|operand| is_real(operand))
            }
            (And | Or | Xor, &[a, b]) => {
                result.number().and_then(Number::word_bits).is_some() && a == result && b == result
            }
            (Cast, [operand]) => is_fixed(operand) && !is_real(operand) && is_fixed(result),
            _ => false,
        }
    }
}
