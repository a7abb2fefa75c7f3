//! What the collector of cycles needs to know of ML's values.

use super::{watch, Array, Cons, List, Node, Ref, Search, Shared, Str};
use std::cell::RefCell;
use std::rc::Rc;

/// A value that a `ref` or an array on a cycle can hold. The defaults suit one that leads to no cell.
pub trait Trace: Clone + 'static {
    /// Whether it can lead to any. If not, a list of such values is not walked.
    const LEADS_ON: bool = false;

    /// Shows `search` its references.
    fn trace(&self, _search: &mut Search) {}

    /// Becomes a value without them. Nothing reads it afterwards.
    fn sever(&mut self) {}
}

impl<T: Trace> Ref<T> {
    /// The cell, for an assignment that can close a cycle.
    #[inline]
    pub fn watched(&self) -> &Self {
        watch(&self.0);
        self
    }
}

impl<T: Trace> Array<T> {
    /// The array, for an assignment that can close a cycle.
    #[inline]
    pub fn watched(&self) -> &Self {
        watch(&self.0);
        self
    }
}

impl<T: Trace> Node for RefCell<T> {
    fn references(&self, search: &mut Search) {
        self.borrow().trace(search);
    }

    fn clear(&self) {
        self.borrow_mut().sever();
    }
}

impl<T: Trace> Trace for Ref<T> {
    const LEADS_ON: bool = T::LEADS_ON;

    fn trace(&self, search: &mut Search) {
        if T::LEADS_ON {
            search.node(&self.0);
        }
    }

    fn sever(&mut self) {
        let mut contents = self.get();
        contents.sever();
        *self = Ref::new(contents);
    }
}

impl<T: Trace> Trace for Array<T> {
    const LEADS_ON: bool = T::LEADS_ON;

    fn trace(&self, search: &mut Search) {
        if T::LEADS_ON {
            search.node(&self.0);
        }
    }

    fn sever(&mut self) {
        *self = Array::from(Vec::new());
    }
}

/// The cells of an array.
impl<T: Trace> Trace for Box<[T]> {
    fn trace(&self, search: &mut Search) {
        search.elements(self, T::trace);
    }

    fn sever(&mut self) {
        *self = Box::default();
    }
}

impl<T: Trace> Node for Vec<T> {
    fn references(&self, search: &mut Search) {
        search.elements(self, T::trace);
    }
}

impl<T: Trace> Trace for Rc<Vec<T>> {
    const LEADS_ON: bool = T::LEADS_ON;

    fn trace(&self, search: &mut Search) {
        if T::LEADS_ON {
            search.node(self);
        }
    }

    fn sever(&mut self) {
        *self = Rc::default();
    }
}

impl<T: Trace> Shared<T> {
    /// Shows `search` this reference.
    pub fn trace(&self, search: &mut Search) {
        let address = std::ptr::from_ref::<T>(self).addr();
        search.reference(self, address, self.owners(), |cell, search| T::trace(cell, search));
    }
}

impl<T: Trace> Trace for Cons<T> {
    fn trace(&self, search: &mut Search) {
        self.0.trace(search);
        self.1.trace(search);
    }
}

impl<T: Trace> Trace for List<T> {
    const LEADS_ON: bool = T::LEADS_ON;

    fn trace(&self, search: &mut Search) {
        self.0.iter().filter(|_| T::LEADS_ON).for_each(|cell| cell.trace(search));
    }

    fn sever(&mut self) {
        *self = List::NIL;
    }
}

impl<T: Trace> Trace for Option<T> {
    const LEADS_ON: bool = T::LEADS_ON;

    fn trace(&self, search: &mut Search) {
        self.iter().for_each(|content| content.trace(search));
    }

    fn sever(&mut self) {
        *self = None;
    }
}

macro_rules! leaves {
    ($($leaf:ty),*) => { $(impl Trace for $leaf {})* };
}

leaves!((), bool, u8, u32, u64, i32, i64, f64, Str);

macro_rules! tuples {
    () => {};
    ($first:ident $($field:ident)*) => {
        #[allow(non_snake_case)]
        impl<$first: Trace, $($field: Trace),*> Trace for ($first, $($field,)*) {
            const LEADS_ON: bool = $first::LEADS_ON $(|| $field::LEADS_ON)*;

            fn trace(&self, search: &mut Search) {
                let ($first, $($field,)*) = self;
                $first.trace(search);
                $($field.trace(search);)*
            }

            fn sever(&mut self) {
                let ($first, $($field,)*) = self;
                $first.sever();
                $($field.sever();)*
            }
        }
        tuples!($($field)*);
    };
}

tuples!(A B C D E F G H I J K L M N O P Q R S T U V W X);
