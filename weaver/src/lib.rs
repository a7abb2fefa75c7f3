//! A source-to-source weaver: it compiles aspect-oriented calculi to readable Rust, resolving
//! advice at weave time wherever it can.
//!
//! ```
//! use weaver::{Language, Layout, Options, Sources};
//!
//! let mut sources = Sources::new();
//! sources.add("main.apas", "x := 6 * 7");
//! sources.add("watch.apas", "after setter do writeln(@name, ' is now ', @value)");
//! let woven = weaver::weave(Language::Pascal, &sources, Options::default())?;
//! assert!(woven.rust(Layout::Module)?.contains("fn after_setter("));
//!
//! let mut output = Vec::new();
//! woven.interpret(weaver::Io::new(std::io::empty(), &mut output))?;
//! assert_eq!(output, b"x is now 42\nx = 42\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! But for [`BuildScript`], the library reads and writes no files: it takes sources and returns
//! values.

mod build_script;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod editor;
#[cfg(feature = "equiv")]
#[doc(hidden)]
pub mod equiv;
mod front;
#[cfg(feature = "explain")]
mod report;
mod woven;

pub use build_script::{BuildError, BuildScript};
#[cfg(feature = "explain")]
pub use report::Report;
#[doc(inline)]
pub use weave_base::diagnostic::Diagnostic;
#[doc(inline)]
pub use weave_base::source::{Location, Sources};
#[doc(inline)]
pub use weave_base::{Error, Language, Options, UnknownLanguage};
#[doc(inline)]
pub use weave_core::Layout;
#[doc(inline)]
pub use weave_runtime::{Error as RunError, ErrorKind as RunErrorKind, Io};
pub use woven::{Woven, weave};
#[doc(hidden)]
pub use {weave_base::invocation, weave_core::runtime_crate, weave_rust as rust};
