//! Reports of what was woven where. Use them through `weave-weaver`'s `Report`.
//!
//! The plans of one or more programs become a [`Model`], narrowed as the reader asks, and each form
//! of report is written from that.

pub mod diff;
pub mod html;
pub mod json;
pub mod lens;
mod model;
mod selection;
pub mod text;

pub use model::Model;
pub use selection::{Position, Selection};

use std::fmt;
use weave_plan::Explained;

/// One of the programs of a report.
pub struct Program<'a> {
    /// What the report calls it, if there may be several.
    pub title: Option<String>,
    /// The program itself.
    pub woven: &'a dyn Explained,
}

impl fmt::Debug for Program<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").field("title", &self.title).finish_non_exhaustive()
    }
}
