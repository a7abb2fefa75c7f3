//! The mutable cells of the ML languages.

use std::cell::RefCell;
use std::rc::Rc;

/// A cell that is shared by its copies, and equal only to them. No borrow of it outlasts a method.
pub struct Ref<T>(pub(super) Rc<RefCell<T>>);

impl<T: Clone> Ref<T> {
    /// `ref value`.
    #[inline]
    pub fn new(value: T) -> Self {
        Ref(Rc::new(RefCell::new(value)))
    }

    /// `!self`.
    #[inline]
    pub fn get(&self) -> T {
        self.0.borrow().clone()
    }

    /// `self := value`.
    #[inline]
    pub fn set(&self, value: T) {
        self.0.replace(value);
    }

    /// Visits the contents, if nothing else shares them.
    pub fn unlink(&mut self, visit: impl FnOnce(&mut T)) {
        if let Some(cell) = Rc::get_mut(&mut self.0) {
            visit(cell.get_mut());
        }
    }
}

impl<T> Clone for Ref<T> {
    #[inline]
    fn clone(&self) -> Self {
        Ref(Rc::clone(&self.0))
    }
}

impl<T> PartialEq for Ref<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

/// The advice that is installed on one function, in running order.
///
/// A call shares the list. An installation copies it only if some call still has it.
pub type Installed<T> = Ref<Rc<Vec<T>>>;

impl<T: Clone> Installed<T> {
    /// `advice << ...`.
    pub fn prepend(&self, advice: T) {
        Rc::make_mut(&mut self.0.borrow_mut()).insert(0, advice);
    }

    /// `advice >> ...`.
    pub fn append(&self, advice: T) {
        Rc::make_mut(&mut self.0.borrow_mut()).push(advice);
    }
}
