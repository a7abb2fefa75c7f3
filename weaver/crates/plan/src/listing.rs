//! Woven Rust, and where its lines come from.

use crate::SiteId;
use std::ops::RangeInclusive;
use weave_base::source::Span;

#[derive(Default)]
pub struct Printed {
    pub rust: String,
    pub map: SourceMap,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Origin {
    /// An advised site.
    Site(SiteId),
    Code(Span),
    Function(Span),
}

/// Lines from 1. What contains something else comes before it.
pub type SourceMap = Vec<(Origin, RangeInclusive<usize>)>;
