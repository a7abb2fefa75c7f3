//! The values of the interpreter.

use crate::tree::aspects::Advice;
use crate::tree::*;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use weave_base::source::Span;
use weave_runtime::IntInf;

#[derive(Clone, Default)]
pub enum Value<'p> {
    /// Also a list of bindings that has none.
    #[default]
    Unit,
    Int(i64),
    Int32(i32),
    IntInf(IntInf),
    /// With its width in bits.
    Word(u32, u64),
    Real(f64),
    Char(u8),
    String(Rc<[u8]>),
    Record(&'p [Label], Shared<'p>),
    /// With the identity of a local exception, and its argument if it has been given one.
    Constructed(ConstructorId, u32, Option<Shared<'p>>),
    Ref(Rc<RefCell<Value<'p>>>),
    Array(Rc<RefCell<Vec<Value<'p>>>>),
    Vector(Shared<'p>),
    /// Holds the local bindings that it sees, and then the arguments that it has so far.
    Closure(&'p Function, Frame, Shared<'p>),
    /// A primitive or a selector, as it is mentioned.
    Operation(&'p Expr),
    /// A function of the library, and where the program mentioned it.
    Mentioned(Span, Shared<'p>),
    /// A label by its index, and where it was taken. A pointcut is its label.
    Label(usize, Option<Span>),
    Module(usize),
    /// A control-flow pair, with its identity.
    Pair(VariableId, u32),
    /// Holds the list of pairs, and the closure of the body.
    Advice(&'p Advice, Shared<'p>),
    /// Holds the variable's value and the bindings before it.
    Binding(VariableId, Shared<'p>),
    /// Binds functions to closures over itself, and holds the bindings before it.
    Recursion(&'p [Function], Shared<'p>),
}

/// The scope of the declarations at the top level, or in one run of a functor's body.
#[derive(Clone, Copy)]
pub struct Frame(pub u32);

/// Values on the heap. They are freed in a loop, however deeply they nest.
#[derive(Clone)]
pub struct Shared<'p>(Rc<[Value<'p>]>);

impl<'p> Value<'p> {
    pub fn boolean(truth: bool) -> Self {
        Value::Constructed(if truth { TRUE } else { FALSE }, 0, None)
    }

    pub fn is_true(&self) -> bool {
        matches!(self, Value::Constructed(TRUE, ..))
    }

    pub fn string(bytes: impl AsRef<[u8]>) -> Self {
        Value::String(bytes.as_ref().into())
    }

    pub fn pair(first: Self, second: Self) -> Self {
        const LABELS: &[Label] = &[Label::Number(1), Label::Number(2)];
        Value::Record(LABELS, [first, second].into())
    }

    pub fn cons(head: Self, tail: Self) -> Self {
        Value::Constructed(CONS, 0, Some([Value::pair(head, tail)].into()))
    }

    pub fn list(elements: impl DoubleEndedIterator<Item = Self>) -> Self {
        elements.rfold(Value::Constructed(NIL, 0, None), |tail, head| Value::cons(head, tail))
    }

    /// The head and the tail of a list that has them.
    pub fn split(&self) -> Option<(&Self, &Self)> {
        self.parts().first().map(|cell| (&cell.parts()[0], &cell.parts()[1]))
    }

    pub fn elements(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(self.split(), |(_, tail)| tail.split()).map(|(head, _)| head)
    }

    /// The fields of a record, the elements of a vector, or the argument of a constructor.
    pub fn parts(&self) -> &[Self] {
        match self {
            Value::Record(_, parts)
            | Value::Vector(parts)
            | Value::Constructed(_, _, Some(parts)) => parts,
            _ => &[],
        }
    }

    pub fn field(&self, label: &Label) -> &Self {
        let Value::Record(labels, fields) = self else { unreachable!("only a record has fields") };
        &fields[labels.partition_point(|earlier| earlier < label)]
    }

    pub fn equals(&self, other: &Self) -> bool {
        self.equals_while(other, |_| Ok::<(), ()>(())) == Ok(true)
    }

    /// Tells `spend` of the work, which shared parts can make far more than it took to build them.
    pub fn equals_while<E>(
        &self,
        other: &Self,
        mut spend: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<bool, E> {
        let (mut first, mut pending) = (Some((self, other)), Vec::new());
        while let Some((a, b)) = first.take().or_else(|| pending.pop()) {
            let agree = match (a, b) {
                (Value::Int(a), Value::Int(b)) => a == b,
                (Value::Int32(a), Value::Int32(b)) => a == b,
                (Value::IntInf(a), Value::IntInf(b)) => a == b,
                (Value::Word(_, a), Value::Word(_, b)) => a == b,
                (Value::Real(a), Value::Real(b)) => a == b,
                (Value::Array(a), Value::Array(b)) => Rc::ptr_eq(a, b),
                (Value::Vector(a), Value::Vector(b)) => a.len() == b.len(),
                (Value::Char(a), Value::Char(b)) => a == b,
                (Value::String(a), Value::String(b)) => {
                    spend(a.len().min(b.len())).map(|()| a == b)?
                }
                (Value::Pair(_, a), Value::Pair(_, b)) => a == b,
                (Value::Ref(a), Value::Ref(b)) => Rc::ptr_eq(a, b),
                (Value::Constructed(a, ..), Value::Constructed(b, ..)) => a == b,
                _ => true,
            };
            if !agree {
                return Ok(false);
            }
            spend(a.parts().len())?;
            pending.extend(a.parts().iter().zip(b.parts()).rev());
        }
        Ok(true)
    }

    /// Moves to `orphans` what only this value refers to.
    fn disown(&mut self, orphans: &mut Vec<Self>) {
        match self {
            Value::Ref(cell) => orphans.extend(Rc::get_mut(cell).map(|cell| cell.take())),
            Value::Array(cells) => {
                orphans.extend(Rc::get_mut(cells).into_iter().flat_map(|cells| cells.take()))
            }
            Value::Record(_, shared)
            | Value::Vector(shared)
            | Value::Constructed(_, _, Some(shared))
            | Value::Closure(_, _, shared)
            | Value::Advice(_, shared)
            | Value::Mentioned(_, shared)
            | Value::Binding(_, shared)
            | Value::Recursion(_, shared) => {
                let values = Rc::get_mut(&mut shared.0).into_iter().flatten();
                orphans.extend(
                    values
                        .filter(|value| !matches!(value, Value::Unit | Value::Int(_)))
                        .map(std::mem::take),
                );
            }
            _ => {}
        }
    }
}

impl<'p> Shared<'p> {
    /// So many units, to be replaced by [`Shared::fill`].
    pub fn blank(count: usize) -> Self {
        std::iter::repeat_n(Value::Unit, count).collect()
    }

    pub fn fill(&mut self, position: usize, value: Value<'p>) {
        Rc::get_mut(&mut self.0).expect("it is not shared yet")[position] = value;
    }
}

impl Drop for Shared<'_> {
    fn drop(&mut self) {
        /// Values nested this deep are freed by plain recursion, which needs no list.
        const SHALLOW: usize = 32;
        thread_local!(static DEPTH: Cell<usize> = const { Cell::new(0) });

        let Some(values) = Rc::get_mut(&mut self.0) else { return };
        let depth = DEPTH.replace(DEPTH.get() + 1);
        if depth < SHALLOW {
            values.iter_mut().for_each(|value| *value = Value::Unit);
        } else {
            let mut orphans = Vec::new();
            values.iter_mut().for_each(|value| std::mem::take(value).disown(&mut orphans));
            while let Some(mut orphan) = orphans.pop() {
                orphan.disown(&mut orphans);
            }
        }
        DEPTH.set(depth);
    }
}

impl<'p> std::ops::Deref for Shared<'p> {
    type Target = [Value<'p>];

    fn deref(&self) -> &[Value<'p>] {
        &self.0
    }
}

impl<'p, const N: usize> From<[Value<'p>; N]> for Shared<'p> {
    fn from(values: [Value<'p>; N]) -> Self {
        Shared(values.into())
    }
}

impl<'p> FromIterator<Value<'p>> for Shared<'p> {
    fn from_iter<I: IntoIterator<Item = Value<'p>>>(values: I) -> Self {
        Shared(values.into_iter().collect())
    }
}
