//! The handlers of one event type, where they are not known at weave time.

use super::Identity;
use std::rc::Rc;

/// Entries in the order of their registration.
///
/// An announcement shares the list, at no cost in memory. A change copies it only if some
/// announcement still has it, so that a chain under way is not disturbed.
pub struct Table<Entry>(Rc<Vec<Entry>>);

impl<Entry> Default for Table<Entry> {
    fn default() -> Self {
        Table(Rc::default())
    }
}

impl<Entry: Clone + Identity> Table<Entry> {
    /// Adds an entry, to run before the others.
    pub fn push(&mut self, entry: Entry) {
        Rc::make_mut(&mut self.0).push(entry);
    }

    /// Removes every entry of `object`.
    pub fn remove(&mut self, object: &impl Identity) {
        if self.0.iter().any(|entry| entry.address() == object.address()) {
            Rc::make_mut(&mut self.0).retain(|entry| entry.address() != object.address());
        }
    }

    /// The entries, for a chain that cannot change them.
    #[inline]
    pub fn entries(&self) -> &[Entry] {
        &self.0
    }

    /// The entries as they stand now.
    #[inline]
    pub fn snapshot(&self) -> Rc<Vec<Entry>> {
        Rc::clone(&self.0)
    }
}
