//! The primitives, computed exactly.

use super::{Advising, Interpreter, Run, Value, raise};
use crate::tree::*;
use std::cmp::Ordering;
use weave_base::source::Span;

impl<'p, A: Advising<'p>> Interpreter<'p, '_, '_, A> {
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        argument: &Value<'p>,
        span: Span,
    ) -> Run<'p> {
        use Primitive::*;
        use Value::{Char, Int, String};
        let narrow = |exact: i128| i64::try_from(exact).map(Int).map_err(|_| raise(OVERFLOW, span));
        Ok(match (primitive, argument, argument.parts()) {
            (Div | Mod | Quot | Rem, _, [_, Int(0)]) => return Err(raise(DIV, span)),
            (Add | Subtract | Multiply | Div | Mod | Quot | Rem, _, &[Int(a), Int(b)]) => {
                narrow(arithmetic(primitive, a.into(), b.into()))?
            }
            (Negate, &Int(a), _) => narrow(-i128::from(a))?,
            (Equal | NotEqual, _, [a, b]) => {
                let are_equal = a.equals_while(b, |steps| self.machine.spend(steps, span))?;
                Value::boolean(are_equal == (primitive == Equal))
            }
            (Less, _, [a, b]) => Value::boolean(order(a, b).is_lt()),
            (LessOrEqual, _, [a, b]) => Value::boolean(order(a, b).is_le()),
            (Greater, _, [a, b]) => Value::boolean(order(a, b).is_gt()),
            (GreaterOrEqual, _, [a, b]) => Value::boolean(order(a, b).is_ge()),
            (Not, truth, _) => Value::boolean(!truth.is_true()),
            (Deref, Value::Ref(cell), _) => cell.borrow().clone(),
            (Assign, _, [Value::Ref(cell), value]) => {
                cell.replace(value.clone());
                Value::Unit
            }
            (Ignore, ..) => Value::Unit,
            (Append, _, [String(a), String(b)]) => Value::string([&**a, b].concat()),
            (Size, String(bytes), _) => Int(bytes.len() as i64),
            (Sub, _, [String(bytes), Int(index)]) => Char(bytes[*index as usize]),
            (Substring, _, [String(bytes), Int(start), Int(length)]) => {
                Value::string(&bytes[*start as usize..(start + length) as usize])
            }
            (Concat | Implode, list, _) => {
                String(list.elements().flat_map(bytes_of).copied().collect())
            }
            (Ord, &Char(byte), _) => Int(byte.into()),
            (Chr, &Int(code), _) => Char(code as u8),
            (IntToString, Int(value), _) => Value::string(value.to_string().replace('-', "~")),
            (Print, String(bytes), _) => {
                self.machine.spend(bytes.len(), span)?;
                self.machine.io.print(&[bytes]).map(|()| Value::Unit)?
            }
            (ReadInt, ..) => Int(self.machine.read_int(span)?),
            (ExnName, Value::Constructed(constructor, ..), _) => {
                Value::string(&self.tables.constructors[*constructor].name)
            }
            (Primitive::Label, Value::Pair(pair, _), _) => {
                Value::string(&self.tables.variables[*pair].name)
            }
            _ => unreachable!("{primitive:?} has been given an argument of its type"),
        })
    }
}

fn arithmetic(primitive: Primitive, a: i128, b: i128) -> i128 {
    let floor = || if b < 0 { (-a).div_euclid(-b) } else { a.div_euclid(b) };
    match primitive {
        Primitive::Add => a + b,
        Primitive::Subtract => a - b,
        Primitive::Multiply => a * b,
        Primitive::Div => floor(),
        Primitive::Mod => a - b * floor(),
        Primitive::Quot => a / b,
        _ => a % b,
    }
}

fn order(a: &Value<'_>, b: &Value<'_>) -> Ordering {
    match (a, b) {
        (Value::Int(a), Value::Int(b)) => a.cmp(b),
        _ => bytes_of(a).cmp(bytes_of(b)),
    }
}

pub(super) fn bytes_of<'v>(value: &'v Value<'_>) -> &'v [u8] {
    match value {
        Value::String(bytes) => bytes,
        Value::Char(byte) => std::slice::from_ref(byte),
        _ => unreachable!("only strings and characters have bytes"),
    }
}
