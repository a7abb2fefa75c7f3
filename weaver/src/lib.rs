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

// The source map and the reasons for absent advice serve only reports.
#![cfg_attr(not(feature = "explain"), allow(dead_code, unused_imports))]

mod build_script;
mod diagnostic;
mod emit;
#[cfg(feature = "equiv")]
#[doc(hidden)]
pub mod equiv;
#[cfg(feature = "explain")]
mod explain;
mod front;
mod graph;
#[doc(hidden)]
pub mod invocation;
mod ir;
mod language;
mod limits;
mod optimise;
mod pipeline;
#[doc(hidden)]
pub mod rust;
mod source;
mod syntax;
mod weaving;

pub use build_script::{BuildError, BuildScript};
pub use diagnostic::Diagnostic;
pub use emit::Layout;
#[doc(hidden)]
pub use emit::runtime::runtime_crate;
#[cfg(feature = "explain")]
pub use explain::Report;
pub use language::{Language, UnknownLanguage};
pub use pipeline::{Error, Options, Woven, weave};
pub use source::{Location, Sources};
#[doc(inline)]
pub use weave_runtime::{Error as RunError, ErrorKind as RunErrorKind, Io};
