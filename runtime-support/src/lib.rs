//! The runtime of programs woven by weave.
//!
//! A host program needs only [`Error`], [`ErrorKind`], [`Failure`] and [`IntInf`], and advice on
//! ordinary Rust only [`Site`] and [`Shown`].
//! The rest is called by generated code. It only grows, so code that an earlier weave wove still runs.

// Stand-alone output pastes these modules into one file, so they name each other through `super`,
// and their tests live in `tests/`.
mod array;
mod bytes;
mod cycles;
mod dispose;
mod error;
mod excerpt;
mod frames;
mod host;
mod int;
mod int_inf;
mod io;
mod layers;
mod list;
mod magnitude;
mod number;
mod object;
mod reader;
mod reference;
mod release;
mod shared;
mod show;
mod signal;
mod sketch;
mod stack;
mod system;
mod table;
mod text;
mod trace;

#[doc(hidden)]
pub mod advice;

#[doc(inline)]
pub use advice::{Shown, Site};
pub use error::{Error, ErrorKind};
pub use host::Failure;
pub use int_inf::IntInf;
#[doc(hidden)]
pub use {
    array::*, bytes::*, cycles::*, dispose::*, error::*, excerpt::*, frames::*, host::*, int::*,
    io::*, layers::*, list::*, magnitude::*, number::*, object::*, reader::*, reference::*,
    release::*, shared::*, show::*, signal::*, sketch::*, stack::*, system::*, table::*, text::*,
    trace::*,
};

/// Woven objects describe their fields with `Shown::Int(..)` and the like. In this crate that name is
/// also the type of advice, so that type has the constructors too.
#[doc(hidden)]
#[allow(non_snake_case)]
impl Shown<'_> {
    pub fn Int(value: i64) -> show::Shown {
        show::Shown::Int(value)
    }

    pub fn Bool(value: bool) -> show::Shown {
        show::Shown::Bool(value)
    }

    pub fn Text(value: Text) -> show::Shown {
        show::Shown::Text(value)
    }

    pub fn Object(value: Option<Object>) -> show::Shown {
        show::Shown::Object(value)
    }
}

/// How far the runtime has grown. Generated code that needs more than the first revision says so.
#[doc(hidden)]
pub const REVISION: u32 = 3;

/// Each function, type or method that a later revision than the first has added, with that revision.
#[doc(hidden)]
pub const ADDITIONS: &[(&str, u32)] = &[
    ("Array", 2),
    ("IntInf", 2),
    ("Sketch", 2),
    ("System", 2),
    ("int_as_int32", 2),
    ("real_as_fixed", 2),
    ("real_as_int", 2),
    ("real_as_scientific", 2),
    ("real_from_text", 2),
    ("vector_at", 2),
    ("vector_size", 2),
    ("word_as_int", 2),
    ("Collector", 3),
    ("Frames", 3),
    ("LayerSet", 3),
    ("Pool", 3),
    ("Shared", 3),
    ("Signal", 3),
    ("drop_deep", 3),
    ("explode", 3),
    ("followed_by", 3),
    ("has", 3),
    ("join_with", 3),
    ("reversed", 3),
    ("reversed_onto", 3),
    ("uncons", 3),
];

/// The text of the crate that `weave cargo` supplies.
#[doc(hidden)]
pub const ADVICE_SOURCE: &str = include_str!("advice.rs");

/// The name and text of each module, for output that carries its runtime with it.
#[doc(hidden)]
pub const MODULES: &[(&str, &str)] = &[
    ("array", include_str!("array.rs")),
    ("bytes", include_str!("bytes.rs")),
    ("cycles", include_str!("cycles.rs")),
    ("dispose", include_str!("dispose.rs")),
    ("error", include_str!("error.rs")),
    ("excerpt", include_str!("excerpt.rs")),
    ("frames", include_str!("frames.rs")),
    ("host", include_str!("host.rs")),
    ("int", include_str!("int.rs")),
    ("int_inf", include_str!("int_inf.rs")),
    ("io", include_str!("io.rs")),
    ("layers", include_str!("layers.rs")),
    ("list", include_str!("list.rs")),
    ("magnitude", include_str!("magnitude.rs")),
    ("number", include_str!("number.rs")),
    ("object", include_str!("object.rs")),
    ("reader", include_str!("reader.rs")),
    ("reference", include_str!("reference.rs")),
    ("release", include_str!("release.rs")),
    ("shared", include_str!("shared.rs")),
    ("show", include_str!("show.rs")),
    ("signal", include_str!("signal.rs")),
    ("sketch", include_str!("sketch.rs")),
    ("stack", include_str!("stack.rs")),
    ("system", include_str!("system.rs")),
    ("table", include_str!("table.rs")),
    ("text", include_str!("text.rs")),
    ("trace", include_str!("trace.rs")),
];
