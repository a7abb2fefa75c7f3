//! Objects: references, assignable fields and casts.

use super::{Description, Error, ErrorKind, Node, Orphans, Outcome, Place, Search};
use std::any::Any;
use std::cell::Cell;
use std::rc::Rc;

/// A reference whose static type is `Object`.
pub type Object = Rc<dyn Instance>;

/// What a class, or the fields of a constructor, offer to code that does not know it.
pub trait Instance: Any {
    /// Its printed form. Only a program that prints objects supplies this.
    fn describe(&self) -> Description {
        ("Object", Vec::new())
    }

    /// Gives up its references, for `release`.
    fn unlink(&mut self, _orphans: &mut Orphans) {}

    /// Shows `search` the fields that can lead back to it. Only what can be on a cycle supplies this.
    fn trace(&self, _search: &mut Search) {}

    /// Sets to `null` those of them that can be assigned.
    fn sever(&self) {}
}

impl<T: Instance + ?Sized> Node for T {
    fn references(&self, search: &mut Search) {
        self.trace(search);
    }

    fn clear(&self) {
        self.sever();
    }
}

impl Search {
    /// A field that is never assigned.
    pub fn field<T: Instance + ?Sized>(&mut self, field: &Option<Rc<T>>) {
        field.iter().for_each(|object| self.node(object));
    }

    /// A field that can be assigned. A clone of it would count as a reference from outside.
    pub fn slot<T: Instance + ?Sized>(&mut self, slot: &Slot<Option<Rc<T>>>) {
        let field = slot.take();
        self.field(&field);
        slot.set(field);
    }
}

/// `new Object()`.
pub fn new_object() -> Object {
    struct Plain;
    impl Instance for Plain {}
    Rc::new(Plain)
}

/// Forgets the class of an object.
#[inline]
pub fn upcast<T: Instance>(object: Rc<T>) -> Object {
    object
}

/// The object, if it is a `T`.
#[inline]
pub fn downcast<T: Instance>(object: Object) -> Option<Rc<T>> {
    (object as Rc<dyn Any>).downcast().ok()
}

/// The object, or `NullPointerException`.
#[inline]
pub fn non_null<T>(reference: Option<T>, place: Place) -> Outcome<T> {
    match reference {
        Some(object) => Ok(object),
        None => Err(Error::at(ErrorKind::NullPointerException, place)),
    }
}

/// What `narrow` makes of the object, or `ClassCastException`. `null` passes.
#[inline]
pub fn cast<T, U>(
    reference: Option<T>,
    narrow: impl FnOnce(T) -> Option<U>,
    place: Place,
) -> Outcome<Option<U>> {
    match reference.map(narrow) {
        Some(None) => Err(Error::at(ErrorKind::ClassCastException, place)),
        narrowed => Ok(narrowed.flatten()),
    }
}

/// Something that refers to an object, or to none.
pub trait Identity {
    /// The address of the object, or the null pointer.
    fn address(&self) -> *const ();
}

impl<T: ?Sized> Identity for Rc<T> {
    #[inline]
    fn address(&self) -> *const () {
        Rc::as_ptr(self).cast()
    }
}

impl<T: Identity> Identity for Option<T> {
    #[inline]
    fn address(&self) -> *const () {
        self.as_ref().map_or(std::ptr::null(), T::address)
    }
}

/// `==` on references.
#[inline]
pub fn same(a: &impl Identity, b: &impl Identity) -> bool {
    a.address() == b.address()
}

/// A `Cell` for values that are cloned rather than copied. It is never borrowed, so it cannot
/// panic.
pub struct Slot<T>(Cell<T>);

impl<T: Clone + Default> Slot<T> {
    /// A slot that holds `value`.
    #[inline]
    pub fn new(value: T) -> Self {
        Slot(Cell::new(value))
    }

    /// A clone of the value.
    #[inline]
    pub fn get(&self) -> T {
        let value = self.0.take();
        // What is put back replaces the default, which owns nothing.
        std::mem::forget(self.0.replace(value.clone()));
        value
    }

    /// Replaces the value.
    #[inline]
    pub fn set(&self, value: T) {
        self.0.set(value);
    }

    /// The value, leaving the default.
    pub fn take(&self) -> T {
        self.0.take()
    }
}
