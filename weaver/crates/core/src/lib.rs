//! The core IR, and the passes that take it to Rust. Use it through `weave-weaver`.
//!
//! [`compile`] calls the passes in order, and is the place to start reading.

// Only the other parts of weave read most of these items, and their names say what they are.
#![allow(missing_docs)]

mod emit;
pub mod graph;
pub mod ir;
mod optimise;
mod pipeline;
mod weaving;

pub use emit::Layout;
pub use emit::runtime::runtime_crate;
pub use pipeline::{Compiled, Lower, compile, plan};
