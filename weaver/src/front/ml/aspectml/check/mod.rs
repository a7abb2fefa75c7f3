//! What AspectML adds to the checker of the core.

mod aspects;
mod modules;
mod rights;
mod signatures;

pub use modules::{FunctorClosure, SignatureClosure};
pub use rights::Slot;
