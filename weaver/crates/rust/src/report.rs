//! A woven package, as `explain` reads it.

use super::matching::absence;
use super::package::Package;
use super::source::parse_file;
use std::collections::{BTreeSet, HashMap};
use weave_base::Error;
use weave_base::diagnostic::wording::one_line;
use weave_base::source::{Sources, Span};
use weave_base::syntax::{Lexicon, rust};
use weave_plan::{AdviceId, Change, Explained, Origin, Plan, Printed, Reason, SiteId};

impl Explained for Package {
    fn language(&self) -> (&'static str, &'static Lexicon) {
        ("rust", &rust::LEXICON)
    }

    fn sources(&self) -> &Sources {
        &self.sources
    }

    fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The aspect files and the woven files, each under its name.
    fn listing(&self) -> Result<Printed, Error> {
        let files = self.sources.files();
        let aspects =
            files.iter().take(self.names.modules.len()).map(|file| file.text.clone()).enumerate();
        let mut rust = String::new();
        let mut lines = 0;
        let mut offsets = HashMap::new();
        for (file, text) in aspects
            .chain(self.units.iter().map(|unit| (unit.file, self.edited(unit, unit.edits.clone()))))
        {
            let section = format!(
                "// {}\n{}\n",
                one_line(&files[file].name),
                text.strip_suffix('\n').unwrap_or(&text)
            );
            offsets.insert(file, lines + 1);
            lines += section.matches('\n').count();
            rust += &section;
        }
        let lines_of = |span: Span| {
            let line = |span| offsets[&Span::file(span)] + self.sources.locate(span).line;
            line(span)..=line(span.after())
        };
        let advice = self
            .aspects
            .advice
            .iter()
            .map(|advice| (Origin::Function(advice.whole), lines_of(advice.whole)));
        let sites = self.plan.sites.iter_enumerated().map(|(id, site)| {
            (
                if site.chain.is_empty() { Origin::Code(site.span) } else { Origin::Site(id) },
                lines_of(self.functions[id].1),
            )
        });
        Ok(Printed { rust, map: advice.chain(sites).collect() })
    }

    fn changes(&self, left_out: &BTreeSet<AdviceId>) -> Result<Vec<Change>, Error> {
        let changes = self.units.iter().filter_map(|unit| {
            let before = self.weave_file(
                unit,
                &mut parse_file(&self.sources, unit.file).ok()?,
                left_out,
                &mut Vec::new(),
            );
            let name = one_line(&self.sources.files()[unit.file].name);
            Some(Change {
                names: [format!("plain/{name}"), format!("woven/{name}")],
                texts: [before, unit.edits.clone()].map(|edits| self.edited(unit, edits)),
            })
        });
        Ok(changes.collect())
    }

    fn absences(&self, questions: &[(SiteId, AdviceId)]) -> Vec<Vec<Reason>> {
        let answer = |&(site, advice): &(SiteId, AdviceId)| {
            Vec::from_iter(
                absence(&self.functions[site].0, &self.aspects, &self.aspects.advice[advice]).0,
            )
        };
        questions.iter().map(answer).collect()
    }
}
