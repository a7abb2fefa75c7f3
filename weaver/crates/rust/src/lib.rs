//! Advice on ordinary Rust. `docs/rust.md` describes it. Use it through `weave cargo` or
//! `weave-macros`.
//!
//! Rust is not lowered to the IR: its functions stay as they are written, and get calls to advice
//! around their bodies. `aspects` reads the advice, `survey` finds the functions, `matching` gives
//! each its chain with the help of `context` and `resolve`, and `wrap` writes that as tokens. There
//! are two doors: [`macros`] puts the tokens in an item, and `package` splices their text into a
//! `mirror` of a crate's files, and keeps a plan for `explain`. Where `rustc` has a `complaint` about
//! a wrapper, that door makes a `retreat`. Only it weaves `calls`, checks rules, and keeps to a
//! crate's `protection`.

mod aspect_text;
mod aspects;
mod calls;
mod complaint;
mod context;
mod custody;
mod edits;
mod facts;
mod file;
mod hidden;
mod includes;
mod links;
mod lints;
mod loading;
pub mod macros;
mod matching;
mod mirror;
mod modules;
mod names;
mod overlooked;
mod package;
mod pattern;
mod pointcut;
mod proceed;
mod protection;
mod pruning;
mod reach;
mod report;
mod resolve;
mod retreat;
mod source;
mod spelling;
mod splice;
mod support;
mod survey;
mod world;
mod wrap;

pub use aspects::{Aim, Aspects};
pub use calls::{Extent, Resolved, STAND_IN};
pub use complaint::{Complaint, Mark};
pub use mirror::{Copy, Mirror, Setting};
pub use modules::normal;
pub use names::HUB;
pub use package::{Package, Request};
pub use protection::{Manifest, Quoted};
pub use reach::{Moment, Reach};
pub use resolve::Resolver;
pub use retreat::{Concession, Retreat};
pub use world::{Cfg, Crate, World};

// The hub is written from these texts, and here they are only checked.
#[cfg(test)]
#[allow(dead_code, clippy::too_many_arguments)]
mod hub {
    mod calls;
    mod seals;
}
