//! The runtime of programs woven by weave.
//!
//! A host program needs only [`Error`] and [`ErrorKind`]. The rest is called by generated code, and
//! changes with the weaver: use the same version of both.

// Stand-alone output pastes these modules into one file, so they name each other through `super`,
// and their tests live in `tests/`.
mod error;
mod int;
mod io;
mod layers;
mod object;
mod show;
mod stack;
mod table;
mod text;

pub use error::{Error, ErrorKind};
#[doc(hidden)]
pub use {error::*, int::*, io::*, layers::*, object::*, show::*, stack::*, table::*, text::*};

/// The name and text of each module, for output that carries its runtime with it.
#[doc(hidden)]
pub const MODULES: &[(&str, &str)] = &[
    ("error", include_str!("error.rs")),
    ("int", include_str!("int.rs")),
    ("io", include_str!("io.rs")),
    ("layers", include_str!("layers.rs")),
    ("object", include_str!("object.rs")),
    ("show", include_str!("show.rs")),
    ("stack", include_str!("stack.rs")),
    ("table", include_str!("table.rs")),
    ("text", include_str!("text.rs")),
];
