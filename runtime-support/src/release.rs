//! How code that was woven for revision 1 or 2 frees deep data. Later code uses `dispose`.

use super::{Instance, Object};
use std::rc::Rc;

/// Values nested this deep are freed by plain recursion, which needs no list.
const SHALLOW: usize = 48;

/// Values whose last reference has gone, and whose own references are still to be given up.
pub struct Orphans {
    pending: Vec<Object>,
    depth: usize,
}

impl Orphans {
    /// Takes over a reference to an object.
    pub fn adopt(&mut self, reference: Option<Object>) {
        self.pending.extend(reference.filter(|object| Rc::strong_count(object) == 1));
    }

    /// Takes over a reference to the fields of a constructor.
    #[inline]
    pub fn free<T: Instance>(&mut self, mut fields: Rc<T>) {
        match Rc::get_mut(&mut fields) {
            None => {}
            Some(_) if self.depth == SHALLOW => self.pending.push(fields),
            Some(fields) => {
                self.depth += 1;
                fields.unlink(self);
                self.depth -= 1;
            }
        }
    }
}

/// Frees all that only `instance` refers to.
pub fn release(instance: &mut impl Instance) {
    let mut orphans = Orphans { pending: Vec::new(), depth: 0 };
    instance.unlink(&mut orphans);
    while let Some(mut orphan) = orphans.pending.pop() {
        if let Some(orphan) = Rc::get_mut(&mut orphan) {
            orphan.unlink(&mut orphans);
        }
    }
}
