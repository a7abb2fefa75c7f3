//! Sites, how each is resolved, and why.

use index_vec::IndexVec;
use std::collections::{BTreeMap, BTreeSet};
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_base::{JoinPointKind, Time, ids};

ids!(AdviceId, SiteId);

pub struct Plan {
    pub sites: IndexVec<SiteId, Site>,
    pub advice: IndexVec<AdviceId, AdviceSummary>,
}

pub struct AdviceSummary {
    pub name: String,
    /// The aspect, class, layer or structure that it belongs to.
    pub aspect: Option<String>,
    pub time: Time,
    pub span: Span,
    /// Where the function that it runs is declared.
    pub body: Span,
}

/// A shadow, and how it is resolved.
pub struct Site {
    pub span: Span,
    pub kind: JoinPointKind,
    pub name: String,
    pub resolution: Resolution,
    /// The advice that can run here, in running order.
    pub chain: Vec<AdviceId>,
    /// Why the site is not static.
    pub reasons: Vec<Reason>,
    /// The advice that a pointcut leads here but that is left out, and why.
    pub skipped: Vec<(AdviceId, Reason)>,
    /// The place of an event's body, if the event is emitted as nothing but that.
    pub bare_body: Option<Span>,
    /// Present at a method call, in a program that has layers.
    pub layering: Option<Layering>,
}

/// What decides the chain of a method call.
pub struct Layering {
    /// The layers that this copy of the call is made for, oldest first. There are none to name if
    /// only the running program knows them.
    pub layers: Option<Vec<String>>,
    /// Just one of these runs, by the class of the receiver. The site's chain is their union.
    pub alternatives: Vec<Alternative>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Alternative {
    pub classes: Vec<String>,
    pub chain: Vec<AdviceId>,
    /// Whether the last of the chain can proceed.
    pub reaches_base: bool,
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
    /// What would do away with a table.
    pub remedy: Option<&'static str>,
    /// The advice that a test stands before.
    pub guarded: Option<AdviceId>,
}

impl Plan {
    pub fn new(advice: IndexVec<AdviceId, AdviceSummary>) -> Self {
        Plan { sites: IndexVec::new(), advice }
    }

    /// The sites in reading order. The copies of one shadow that do not differ stand together.
    pub fn distinct_sites(&self) -> Vec<Vec<SiteId>> {
        let mut copies = BTreeMap::<_, Vec<SiteId>>::new();
        for (id, Site { span, name, resolution, chain, reasons, layering, .. }) in
            self.sites.iter_enumerated()
        {
            let alternatives = layering.as_ref().map(|layering| &layering.alternatives);
            copies
                .entry((span, name, resolution, chain, reasons, alternatives))
                .or_default()
                .push(id);
        }
        copies.into_values().collect()
    }

    /// An error for each place that needs a table.
    pub fn residue(&self) -> Vec<Diagnostic> {
        let mut seen = BTreeSet::new();
        let residual = self.sites.iter().filter(|site| site.resolution == Resolution::Residual);
        residual.filter(|site| seen.insert(site.span)).map(Site::refusal).collect()
    }
}

impl Site {
    /// A site whose candidates are known: guarded if there are `tests`, and otherwise static.
    pub fn known(
        kind: JoinPointKind,
        name: String,
        span: Span,
        chain: Vec<AdviceId>,
        mut tests: Vec<Reason>,
    ) -> Self {
        let mut seen = BTreeSet::new();
        tests.retain(|test| seen.insert(test.clone()));
        let resolution = match (chain.is_empty(), tests.is_empty()) {
            (true, true) => Resolution::Unadvised,
            (false, true) => Resolution::Static,
            (_, false) => Resolution::Guarded,
        };
        let (reasons, skipped) = (tests, Vec::new());
        Site {
            span,
            kind,
            name,
            resolution,
            chain,
            reasons,
            skipped,
            bare_body: None,
            layering: None,
        }
    }

    pub fn is_advised(&self) -> bool {
        self.resolution != Resolution::Unadvised
    }

    pub fn describe(&self) -> String {
        self.kind.describe(&self.name)
    }

    /// What would make a residual site static.
    pub fn remedies(&self) -> BTreeSet<&'static str> {
        self.reasons.iter().filter_map(|reason| reason.remedy).collect()
    }

    fn refusal(&self) -> Diagnostic {
        let message = format!("this {} needs a dispatch table", self.describe());
        let error = Diagnostic::error("residual-site", message, self.span);
        let error = self.reasons.iter().fold(error, |error, reason| match reason.cause {
            Some(cause) => error.also(cause, &reason.text),
            None => error.note(&reason.text),
        });
        self.remedies().into_iter().fold(error.note("residual sites are denied"), Diagnostic::help)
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
    pub fn new(text: impl Into<String>) -> Self {
        Reason { text: text.into(), cause: None, remedy: None, guarded: None }
    }

    pub fn at(text: impl Into<String>, cause: Span) -> Self {
        Reason { cause: Some(cause), ..Reason::new(text) }
    }

    /// The test of the `cflow` at this place.
    pub fn in_flow(cflow: Span) -> Self {
        Reason::at("a flag is tested, for whether this `cflow` is under way", cflow)
    }

    pub fn no_static() -> Self {
        Reason::new("`--no-static` is given").remedy("leave out `--no-static`")
    }

    pub fn remedy(self, remedy: &'static str) -> Self {
        Reason { remedy: Some(remedy), ..self }
    }

    pub fn guarding(self, advice: AdviceId) -> Self {
        Reason { guarded: Some(advice), ..self }
    }
}
