//! Advice on ordinary Rust. `docs/rust.md` describes it. Use it through `weave cargo` or
//! `weave-macros`.
//!
//! Rust is not lowered to the IR: its functions stay as they are written, and get calls to advice
//! around their bodies. `aspects` reads the advice, `survey` finds the functions, `matching`
//! gives each its chain, and `wrap` writes that as tokens. There are two doors: [`macros`] puts
//! the tokens in an item, and `package` splices their text into copies of a crate's files, and
//! keeps a plan for `explain`. Where `rustc` has a `complaint` about a wrapper, that door makes a
//! `retreat`.

mod aspects;
mod complaint;
mod edits;
mod facts;
mod hidden;
mod lints;
pub mod macros;
mod matching;
mod modules;
mod names;
mod package;
mod pattern;
mod pointcut;
mod proceed;
mod report;
mod retreat;
mod source;
mod spelling;
mod splice;
mod support;
mod survey;
mod wrap;

pub use aspects::Aspects;
pub use complaint::{Complaint, Mark};
pub use modules::normal;
pub use package::{Copy, Crate, Package, Toolchain};
pub use retreat::{Concession, Retreat};
