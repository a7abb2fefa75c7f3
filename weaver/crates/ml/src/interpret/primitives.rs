//! The primitives.

use super::numbers::{arithmetic, convert};
use super::{Advising, Interpreter, Run, Value};
use crate::tree::*;
use std::cmp::Ordering;
use std::rc::Rc;
use weave_base::source::Span;

impl<'p, A: Advising<'p>> Interpreter<'p, '_, '_, A> {
    /// `operands` are the fields of its argument, or else that alone.
    #[inline(never)]
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        operands: &[Value<'p>],
        span: Span,
    ) -> Run<'p> {
        use Primitive::*;
        use Value::{Array, Char, Int, String, Vector};
        let ordered = |a: &Value<'p>, b, holds: fn(Ordering) -> bool| {
            Value::boolean(a.order(b).is_some_and(holds))
        };
        let onto = |tail, head| Value::cons(head, tail);
        let result = match (primitive, operands) {
            (Add | Subtract | Multiply | Div | Mod | Quot | Rem, [a, b])
            | (And | Or | Xor | ShiftLeft | ShiftRight, [a, b]) => {
                arithmetic(primitive, a, b, span)?
            }
            (Negate | Abs, [a]) => arithmetic(primitive, a, a, span)?,
            (Convert(to), [value]) => convert(value, to, span)?,
            (Routine(routine), _) => self.routine(routine, operands)?,
            (Equal | NotEqual, [a, b]) => {
                let are_equal = a.equals_while(b, |steps| self.machine.spend(steps, span))?;
                Value::boolean(are_equal == (primitive == Equal))
            }
            (Less, [a, b]) => ordered(a, b, Ordering::is_lt),
            (LessOrEqual, [a, b]) => ordered(a, b, Ordering::is_le),
            (Greater, [a, b]) => ordered(a, b, Ordering::is_gt),
            (GreaterOrEqual, [a, b]) => ordered(a, b, Ordering::is_ge),
            (Not, [truth]) => Value::boolean(!truth.is_true()),
            (Deref, [Value::Ref(cell)]) => cell.borrow().clone(),
            (Assign, [Value::Ref(cell), value]) => {
                cell.replace(value.clone());
                Value::Unit
            }
            (Ignore, _) => Value::Unit,
            (Size, [String(bytes)]) => Int(bytes.len() as i64),
            (Size, [Vector(elements)]) => Int(elements.len() as i64),
            (Size, [Array(cells)]) => Int(cells.borrow().len() as i64),
            (Size, [list]) => Int(self.elements(list, span)?.len() as i64),
            (Reverse, [list]) => Value::list(self.elements(list, span)?.into_iter().rev()),
            (RevAppend, [front, back]) => {
                self.elements(front, span)?.into_iter().fold(back.clone(), onto)
            }
            (AppendLists, [front, back]) => {
                self.elements(front, span)?.into_iter().rfold(back.clone(), onto)
            }
            (Sub, [String(bytes), Int(index)]) => Char(bytes[*index as usize]),
            (Sub, [Vector(elements), Int(index)]) => elements[*index as usize].clone(),
            (Sub, [Array(cells), Int(index)]) => cells.borrow()[*index as usize].clone(),
            (Update, [Array(cells), Int(index), value]) => {
                let _old =
                    std::mem::replace(&mut cells.borrow_mut()[*index as usize], value.clone());
                Value::Unit
            }
            (NewArray, [Int(length), value]) => {
                self.machine.spend(*length as usize, span)?;
                Array(Rc::new(weave_runtime::filled(*length, value.clone())?.into()))
            }
            (EmptyArray, _) => Array(Rc::default()),
            (Freeze, [Array(cells)]) => Vector(cells.take().into_iter().collect()),
            (Pack, [Array(cells)]) => {
                String(cells.borrow().iter().flat_map(bytes_of).copied().collect())
            }
            (Append, [String(a), String(b)]) => Value::string([&**a, b].concat()),
            (Substring, [String(bytes), Int(start), Int(length)]) => {
                Value::string(&bytes[*start as usize..(start + length) as usize])
            }
            (Concat | Implode, [list]) => {
                String(list.elements().flat_map(bytes_of).copied().collect())
            }
            (ConcatWith, [String(gap), list]) => {
                Value::string(Vec::from_iter(list.elements().map(bytes_of)).join(&**gap))
            }
            (Explode, [String(bytes)]) => {
                self.machine.spend(bytes.len(), span)?;
                Value::list(bytes.iter().copied().map(Char))
            }
            (Contains, [String(bytes), Char(byte)]) => Value::boolean(bytes.contains(byte)),
            (IsDigit, [Char(byte)]) => Value::boolean(byte.is_ascii_digit()),
            (IsUpper, [Char(byte)]) => Value::boolean(byte.is_ascii_uppercase()),
            (IsLower, [Char(byte)]) => Value::boolean(byte.is_ascii_lowercase()),
            (IsAlpha, [Char(byte)]) => Value::boolean(byte.is_ascii_alphabetic()),
            (IsAlphaNum, [Char(byte)]) => Value::boolean(byte.is_ascii_alphanumeric()),
            (Ord, &[Char(byte)]) => Int(byte.into()),
            (Chr, &[Int(code)]) => Char(code as u8),
            (IntToString, [Int(value)]) => Value::string(value.to_string().replace('-', "~")),
            (Print, [String(bytes)]) => {
                self.machine.spend(bytes.len(), span)?;
                self.machine.io.print(&[bytes]).map(|()| Value::Unit)?
            }
            (ReadInt, _) => Int(self.machine.read_int(span)?),
            (ExnName, [Value::Constructed(constructor, ..)]) => {
                Value::string(&self.tables.constructors[*constructor].name)
            }
            (Primitive::Label, [Value::Pair(pair, _)]) => {
                Value::string(&self.tables.variables[*pair].name)
            }
            _ => unreachable!("{primitive:?} has been given an argument of its type"),
        };
        if let String(text) = &result {
            self.machine.spend(text.len(), span)?;
        }
        Ok(result)
    }

    /// The elements of a list, at a step for each.
    fn elements(&mut self, list: &Value<'p>, span: Span) -> weave_runtime::Outcome<Vec<Value<'p>>> {
        let elements: Vec<_> = list.elements().cloned().collect();
        self.machine.spend(elements.len(), span)?;
        Ok(elements)
    }
}

pub(super) fn bytes_of<'v>(value: &'v Value<'_>) -> &'v [u8] {
    match value {
        Value::String(bytes) => bytes,
        Value::Char(byte) => std::slice::from_ref(byte),
        _ => unreachable!("only strings and characters have bytes"),
    }
}
