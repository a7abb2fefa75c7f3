//! What every part of weave is built on. Use it through `weave-weaver`, whose API is stable.

// Only the other parts of weave read most of these items, and their names say what they are.
#![allow(missing_docs)]

pub mod backtrace;
pub mod diagnostic;
mod error;
pub mod index;
pub mod invocation;
mod join_point;
mod language;
pub mod limits;
pub mod machine;
mod options;
pub mod source;
mod stack;
pub mod syntax;
pub mod trace;

pub use error::Error;
pub use join_point::{JoinPointKind, Time};
pub use language::{Language, UnknownLanguage};
pub use options::Options;
pub use stack::{with_room_to_recurse, with_stack};

/// Defines index types, for tables of `index_vec`.
#[macro_export]
macro_rules! ids {
    ($($name:ident),*) => {
        $(index_vec::define_index_type! { pub struct $name = u32; })*
    };
}
