//! Immutable lists that share their tails. Nothing here recurses on the length.

use std::rc::Rc;

/// A list, which is cheap to copy.
pub struct List<T>(Option<Rc<Cons<T>>>);

/// The head and the tail of a list.
pub struct Cons<T>(pub T, pub List<T>);

impl<T> List<T> {
    /// The empty list.
    pub const NIL: Self = List(None);

    /// `head :: tail`.
    #[inline]
    pub fn cons(head: T, tail: Self) -> Self {
        List(Some(Rc::new(Cons(head, tail))))
    }

    /// A list from the host.
    pub fn copy<U>(elements: &[U], convert: impl Fn(&U) -> T) -> Self {
        elements.iter().rfold(List::NIL, |tail, head| List::cons(convert(head), tail))
    }

    /// The first cell, for a `match`.
    #[inline]
    pub fn split(&self) -> Option<&Cons<T>> {
        self.0.as_deref()
    }

    /// The elements, from the head.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.split(), |cell| cell.1.split()).map(|cell| &cell.0)
    }

    /// Visits the elements that no other list shares.
    pub fn unlink(&mut self, mut visit: impl FnMut(&mut T)) {
        let mut next = self.0.as_mut().and_then(Rc::get_mut);
        while let Some(Cons(head, tail)) = next {
            visit(head);
            next = tail.0.as_mut().and_then(Rc::get_mut);
        }
    }
}

impl<T: Clone> List<T> {
    /// The head and the tail of a list that has them. If nothing shares the cell, it loses its
    /// tail.
    #[inline]
    pub fn open(&mut self) -> (T, Self) {
        let Some(cell) = &mut self.0 else { unreachable!() };
        match Rc::get_mut(cell) {
            Some(Cons(head, tail)) => (head.clone(), List(tail.0.take())),
            None => (cell.0.clone(), cell.1.clone()),
        }
    }

    /// `head :: tail`, in this list's first cell if nothing shares that.
    #[inline]
    pub fn refill(mut self, head: T, tail: Self) -> Self {
        match self.0.as_mut().and_then(Rc::get_mut) {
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
    fn from(elements: [T; N]) -> Self {
        elements.into_iter().rfold(List::NIL, |tail, head| List::cons(head, tail))
    }
}

impl<T> Clone for List<T> {
    #[inline]
    fn clone(&self) -> Self {
        List(self.0.clone())
    }
}

impl<T: PartialEq> PartialEq for List<T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<T> Drop for Cons<T> {
    fn drop(&mut self) {
        let Cons(_, tail) = self;
        let mut next = tail.0.take();
        while let Some(mut cell) = next {
            next = Rc::get_mut(&mut cell).and_then(|Cons(_, tail)| tail.0.take());
        }
    }
}
