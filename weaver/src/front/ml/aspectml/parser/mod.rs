//! What AspectML adds to the grammar of the core.

mod aspects;
mod modules;

pub use aspects::Context;
