//! What the language server needs of the five languages.

use crate::front::{self, Checked};
use crate::{Error, Language, Options, Sources, Woven};
use std::collections::BTreeSet;
use std::sync::LazyLock;
use weave_base::index::Index;
use weave_base::syntax::Lexicon;
use weave_lsp::Analysis;
use weave_plan::{AdviceId, Change, Explained, Plan, Printed, Reason, SiteId};

pub use front::lexicon;

/// Checks a program and, if it has no error and `plans` is set, weaves it. This needs a deep stack.
pub fn analyse(language: Language, sources: Sources, plans: bool) -> Analysis {
    let (mut diagnostics, mut index) = (sources.diagnostics().to_vec(), Index::default());
    let checked = Checked::new(language, &sources, &mut diagnostics, Some(&mut index));
    let indexed = sources.clone();
    let index = LazyLock::new(Box::new(move || index.finish(&indexed, lexicon(language))) as _);
    let checked = checked.filter(|_| plans && !diagnostics.iter().any(|own| own.is_error()));
    let plan = checked.and_then(|checked| weave_core::plan(&checked, &mut diagnostics));
    let woven =
        plan.map(|plan| Box::new(Planned { language, sources: sources.clone(), plan }) as _);
    diagnostics.sort_by_key(|own| own.span());
    Analysis { sources, diagnostics, index, woven, unsettled: Vec::new() }
}

/// A program of which only the plan is kept. Weaving is deterministic, so the rest can be had again.
struct Planned {
    language: Language,
    sources: Sources,
    plan: Plan,
}

impl Planned {
    fn woven(&self) -> Result<Woven<'_>, Error> {
        crate::weave(self.language, &self.sources, Options::default())
    }
}

impl Explained for Planned {
    fn language(&self) -> (&'static str, &'static Lexicon) {
        (self.language.name(), lexicon(self.language))
    }

    fn sources(&self) -> &Sources {
        &self.sources
    }

    fn plan(&self) -> &Plan {
        &self.plan
    }

    fn listing(&self) -> Result<Printed, Error> {
        self.woven()?.listing()
    }

    fn changes(&self, left_out: &BTreeSet<AdviceId>) -> Result<Vec<Change>, Error> {
        self.woven()?.changes(left_out)
    }

    fn absences(&self, questions: &[(SiteId, AdviceId)]) -> Vec<Vec<Reason>> {
        self.woven().map(|woven| woven.absences(questions)).unwrap_or_default()
    }
}
