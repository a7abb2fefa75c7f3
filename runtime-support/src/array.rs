//! The arrays and vectors of Standard ML. Its library checks each index and length first.

use super::{sketch_elements, Error, Outcome, Sketch, Str};
use std::cell::RefCell;
use std::io;
use std::rc::Rc;

/// Cells that are shared by its copies, and equal only to them. No borrow outlasts a method.
pub struct Array<T>(pub(super) Rc<RefCell<Box<[T]>>>);

impl<T: Clone> Array<T> {
    /// `Array.array (length, value)`.
    pub fn filled(length: i64, value: T) -> Outcome<Self> {
        filled(length, value).map(Array::from)
    }

    /// The number of cells.
    #[inline]
    pub fn size(&self) -> i64 {
        self.0.borrow().len() as i64
    }

    /// `Array.sub`.
    #[inline]
    pub fn at(&self, index: i64) -> T {
        self.0.borrow()[index as usize].clone()
    }

    /// `Array.update`.
    #[inline]
    pub fn set(&self, index: i64, value: T) {
        // Freeing the old value can reach this array, so the borrow ends first.
        let _old = std::mem::replace(&mut self.0.borrow_mut()[index as usize], value);
    }

    /// Moves the elements into a vector.
    pub fn freeze(&self) -> Rc<Vec<T>> {
        Rc::new(self.0.take().into_vec())
    }

    /// A copy of the elements.
    pub fn elements(&self) -> Vec<T> {
        self.0.borrow().to_vec()
    }

    /// Visits the elements, if nothing else shares them.
    pub fn unlink(&mut self, visit: impl FnMut(&mut T)) {
        if let Some(cells) = Rc::get_mut(&mut self.0) {
            cells.get_mut().iter_mut().for_each(visit);
        }
    }
}

impl Array<u8> {
    /// `CharArray.vector`.
    pub fn pack(&self) -> Str {
        Str::Built(self.0.borrow()[..].into())
    }
}

impl<T> From<Vec<T>> for Array<T> {
    fn from(elements: Vec<T>) -> Self {
        Array(Rc::new(RefCell::new(elements.into())))
    }
}

impl<T> Clone for Array<T> {
    #[inline]
    fn clone(&self) -> Self {
        Array(Rc::clone(&self.0))
    }
}

impl<T> PartialEq for Array<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<T: Sketch> Sketch for Array<T> {
    fn sketch_to(&self, depth: usize) -> String {
        sketch_elements(&self.0.borrow(), depth)
    }
}

/// So many copies of a value, if there is the memory for them.
pub fn filled<T: Clone>(length: i64, value: T) -> Outcome<Vec<T>> {
    let mut cells = Vec::new();
    if cells.try_reserve_exact(length as usize).is_err() {
        return Err(Error::system("make an array", io::ErrorKind::OutOfMemory.into()));
    }
    cells.resize(length as usize, value);
    Ok(cells)
}

/// `Vector.length`.
#[inline]
pub fn vector_size<T>(vector: &[T]) -> i64 {
    vector.len() as i64
}

/// `Vector.sub`.
#[inline]
pub fn vector_at<T: Clone>(vector: &[T], index: i64) -> T {
    vector[index as usize].clone()
}
