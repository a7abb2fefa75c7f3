//! Advice at calls.
//!
//! Only the compiler knows what a call calls. So [`callees`] turns the patterns into paths, the command
//! asks the compiler where each is used, and the answer is laid over the [`shadows`] of a file. A use that
//! is a plain call is matched like an execution, and is rewritten by [`wrap`]. Types stay the compiler's
//! business: where it refuses a woven call, [`retreat`] tries another form, or leaves advice out.

mod callees;
mod context;
mod declarations;
mod macros;
mod retreat;
mod rights;
pub mod shadows;
mod signature;
mod sites;
mod words;
mod wrap;

pub use callees::{Callee, Callees};
pub use macros::Macros;
pub use signature::STAND_IN;
pub use sites::{FoundCall, Uses};

use super::facts::Exposure;
use super::protection::Rights;
use super::retreat::Retreat;
use shadows::Shadow;
use signature::Signature;
use std::collections::HashMap;
use std::path::PathBuf;

/// A stretch of a file: its path in full, and the line and the column of its start and its end, from 1.
pub type Extent = (PathBuf, [(usize, usize); 2]);

/// What the compiler has said of the calls in some crates.
#[derive(Default)]
pub struct Resolved {
    /// Each use of a path that it was asked about, with whether the body of a macro has it. Then the place is
    /// that of the macro's call.
    pub uses: Vec<(String, Extent, bool)>,
    /// The type of each probe.
    pub types: HashMap<String, String>,
}

/// What matching needs to know of a call.
pub struct Call {
    pub callee: Callee,
    /// Why no advice can apply.
    pub obstacle: Option<String>,
    pub exposure: Exposure,
    /// What has been given up here, because `rustc` refused it.
    pub retreats: Vec<Retreat>,
    /// There is none only if there is an obstacle.
    shadow: Option<Shadow>,
    signature: Option<Signature>,
    rights: Rights,
    /// Whether the function that makes it passes its own caller on.
    passes_caller_on: bool,
}
