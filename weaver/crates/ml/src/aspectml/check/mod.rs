//! What AspectML adds to the checker of the core.

mod aspects;
mod rights;
