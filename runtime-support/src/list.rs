//! Immutable lists that share their tails. Nothing here recurses on the length.

use super::{dispose, Shared};

/// A list, which is cheap to copy.
pub struct List<T: 'static>(pub(super) Option<Shared<Cons<T>>>);

/// The head and the tail of a list.
#[derive(Clone)]
pub struct Cons<T: 'static>(pub T, pub List<T>);

impl<T> List<T> {
    /// The empty list.
    pub const NIL: Self = List(None);

    /// `head :: tail`.
    #[inline(always)]
    pub fn cons(head: T, tail: Self) -> Self {
        List(Some(Shared::new(Cons(head, tail))))
    }

    /// A list from the host.
    pub fn copy<U>(elements: &[U], convert: impl Fn(&U) -> T) -> Self {
        elements.iter().rfold(List::NIL, |tail, head| List::cons(convert(head), tail))
    }

    /// The first cell, for a `match`.
    #[inline(always)]
    pub fn split(&self) -> Option<&Cons<T>> {
        self.0.as_deref()
    }

    /// The elements, from the head.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.split(), |cell| cell.1.split()).map(|cell| &cell.0)
    }

    /// `length`.
    pub fn size(&self) -> i64 {
        self.iter().count() as i64
    }

    /// Visits the elements that no other list shares.
    pub fn unlink(&mut self, mut visit: impl FnMut(&mut T)) {
        let mut next = self.first_unshared();
        while let Some(Cons(head, tail)) = next {
            visit(head);
            next = tail.first_unshared();
        }
    }

    #[inline(always)]
    fn first_unshared(&mut self) -> Option<&mut Cons<T>> {
        self.0.as_mut()?.unshared()
    }

    /// Links `rest` in where this list is empty, and gives the tail of its first cell if it can be
    /// changed.
    #[inline(always)]
    fn link(&mut self, rest: Self) -> Option<&mut Self> {
        // Forgetting what is known to be empty saves testing it.
        std::mem::forget(std::mem::replace(self, rest));
        self.first_unshared().map(|cell| &mut cell.1)
    }
}

impl<T: Clone> List<T> {
    /// The head and the tail of a list that has them. They are moved if nothing shares the cell.
    #[inline(always)]
    pub fn uncons(mut self) -> (T, Self) {
        let Some(cell) = self.0.take() else { unreachable!() };
        let Cons(head, tail) = cell.take();
        (head, tail)
    }

    /// `rev`.
    #[inline]
    pub fn reversed(self) -> Self {
        self.reversed_onto(List::NIL)
    }

    /// `List.revAppend`. The cells that nothing shares are turned round in place.
    pub fn reversed_onto(mut self, mut back: Self) -> Self {
        while let Some(cell) = self.first_unshared() {
            let rest = std::mem::replace(&mut cell.1, back);
            back = std::mem::replace(&mut self, rest);
        }
        self.iter().fold(back, |tail, head| List::cons(head.clone(), tail))
    }

    /// `self @ back`. The cells that nothing shares stay in place.
    pub fn followed_by(mut self, back: Self) -> Self {
        if back.0.is_none() {
            return self;
        }
        let mut end = &mut self;
        while end.first_unshared().is_some() {
            end = &mut end.first_unshared().expect("it has just been tested").1;
        }
        let shared = List(end.0.take());
        for head in shared.iter() {
            end = end.link(List::cons(head.clone(), List::NIL)).expect("a new cell is unshared");
        }
        end.link(back);
        self
    }

    /// The head and the tail of a list that has them. If nothing shares the cell, it loses its
    /// tail.
    #[inline]
    pub fn open(&mut self) -> (T, Self) {
        let Some(cell) = &mut self.0 else { unreachable!() };
        match cell.unshared() {
            Some(Cons(head, tail)) => (head.clone(), List(tail.0.take())),
            None => (cell.0.clone(), cell.1.clone()),
        }
    }

    /// `head :: tail`, in this list's first cell if nothing shares that.
    #[inline]
    pub fn refill(mut self, head: T, tail: Self) -> Self {
        match self.first_unshared() {
            Some(cell) => (cell.0, cell.1) = (head, tail),
            None => return List::cons(head, tail),
        }
        self
    }
}

impl<T: Clone + PartialEq> List<T> {
    /// The element that equals `wanted`.
    pub fn find(&self, wanted: &T) -> Option<T> {
        self.iter().find(|&element| element == wanted).cloned()
    }
}

impl<T, const N: usize> From<[T; N]> for List<T> {
    #[inline]
    fn from(elements: [T; N]) -> Self {
        // In edition 2018, `elements.into_iter()` would borrow.
        IntoIterator::into_iter(elements).rfold(List::NIL, |tail, head| List::cons(head, tail))
    }
}

impl<T> Clone for List<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        List(self.0.clone())
    }
}

impl<T: PartialEq> PartialEq for List<T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<T> Drop for List<T> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(first) = self.0.take() {
            first.release(|first| free_cells(first));
        }
    }
}

/// It is `extern "C"` so as not to unwind, which spares its callers the code for that.
#[inline(never)]
extern "C" fn free_cells<T>(first: Shared<Cons<T>>) {
    let free = move || {
        let mut next: Option<Shared<Cons<T>>> = Some(first);
        while let Some(cell) = next {
            next = cell.take_or(|Cons(_, mut tail)| tail.0.take(), |_| None);
        }
    };
    // Only through its elements can a list lead to more drops.
    if std::mem::needs_drop::<T>() {
        dispose(free)
    } else {
        free()
    }
}
