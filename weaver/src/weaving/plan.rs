//! What the weaver decided. The emitter's comments and `weave explain` both come from here.

use crate::ir::{AdviceId, Aspects, JoinPointKind, Signature, Time, ids};
use crate::source::Span;
use index_vec::IndexVec;

ids!(SiteId);

pub struct Plan {
    pub sites: IndexVec<SiteId, Site>,
    pub advice: IndexVec<AdviceId, AdviceSummary>,
}

pub struct AdviceSummary {
    pub name: String,
    pub time: Time,
    pub span: Span,
}

/// A shadow, and how it is resolved.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Site {
    pub span: Span,
    pub kind: JoinPointKind,
    pub name: String,
    pub resolution: Resolution,
    /// The advice that can run here, in running order.
    pub chain: Vec<AdviceId>,
    /// Why the site is not static.
    pub reasons: Vec<Reason>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Resolution {
    /// No advice can apply.
    Unadvised,
    /// The chain is known exactly.
    Static,
    /// The candidates and their order are known, and cheap tests choose among them.
    Guarded,
    /// A table holds the chain.
    Residual,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reason {
    pub text: String,
    /// The code that is the cause.
    pub cause: Option<Span>,
}

impl Plan {
    pub(super) fn new(aspects: &Aspects) -> Self {
        let advice = aspects.advice.iter().map(|advice| AdviceSummary {
            name: advice.name.clone(),
            time: advice.time,
            span: advice.span,
        });
        Plan { sites: IndexVec::new(), advice: advice.collect() }
    }

    /// The sites in reading order. Copies of one shadow are listed once for each way they differ.
    pub fn distinct_sites(&self) -> Vec<&Site> {
        let mut sites: Vec<&Site> = self.sites.iter().collect();
        sites.sort();
        sites.dedup();
        sites
    }
}

impl Site {
    /// A site whose candidates are known: guarded if there are `tests`, and otherwise static.
    pub(super) fn known(
        signature: &Signature,
        span: Span,
        chain: Vec<AdviceId>,
        mut tests: Vec<Reason>,
    ) -> Self {
        let mut seen = std::collections::BTreeSet::new();
        tests.retain(|test| seen.insert(test.clone()));
        let resolution = match (chain.is_empty(), tests.is_empty()) {
            (true, true) => Resolution::Unadvised,
            (false, true) => Resolution::Static,
            (_, false) => Resolution::Guarded,
        };
        Site {
            span,
            kind: signature.kind,
            name: signature.name.clone(),
            resolution,
            chain,
            reasons: tests,
        }
    }

    pub(super) fn unadvised(signature: &Signature, span: Span) -> Self {
        Site::known(signature, span, Vec::new(), Vec::new())
    }

    pub fn describe(&self) -> String {
        self.kind.describe(&self.name)
    }
}

impl Resolution {
    pub const ALL: [Resolution; 4] =
        [Resolution::Unadvised, Resolution::Static, Resolution::Guarded, Resolution::Residual];

    pub fn name(self) -> &'static str {
        match self {
            Resolution::Unadvised => "unadvised",
            Resolution::Static => "static",
            Resolution::Guarded => "guarded",
            Resolution::Residual => "residual",
        }
    }
}

impl Reason {
    pub(super) fn no_static() -> Self {
        Reason { text: "`--no-static` is given".into(), cause: None }
    }

    pub(super) fn at(text: impl Into<String>, cause: Span) -> Self {
        Reason { text: text.into(), cause: Some(cause) }
    }
}
