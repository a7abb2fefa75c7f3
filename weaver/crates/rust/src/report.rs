//! A woven package, as `explain` reads it.

use super::edits::Edits;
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
        let aspects = self
            .aspect_units
            .iter()
            .flatten()
            .map(|unit| (unit.file, Edits::default().apply(&files[unit.file].text)));
        let woven = self
            .units
            .iter()
            .map(|unit| (unit.file, unit.splices.for_reading(&files[unit.file].text)));
        let mut rust = String::new();
        // For each file, where it starts in the listing and how it has changed.
        let mut sections = HashMap::new();
        for (file, edited) in aspects.chain(woven) {
            rust += &format!("// {}\n", one_line(&files[file].name));
            let start = rust.len();
            rust.extend([edited.text.strip_suffix('\n').unwrap_or(&edited.text), "\n"]);
            sections.insert(file, (start, edited));
        }
        let line_ends: Vec<usize> = rust.match_indices('\n').map(|(at, _)| at).collect();
        let lines_of = |span: Span| {
            let (start, edited) = &sections[&span.file()];
            let line =
                |offset| 1 + line_ends.partition_point(|&end| end < start + edited.image(offset));
            line(span.range().start)..=line(span.range().end - 1)
        };
        let advice = self
            .aspects
            .advice
            .iter()
            .map(|advice| (Origin::Function(advice.whole), lines_of(advice.whole)));
        let sites = self.plan.sites.iter_enumerated().map(|(id, site)| {
            let rest =
                self.join_point(id).1.map_or_else(|| self.functions[id].body, |own| own.whole);
            (
                if site.chain.is_empty() { Origin::Code(site.span) } else { Origin::Site(id) },
                lines_of(site.span.to(rest)),
            )
        });
        Ok(Printed { rust, map: advice.chain(sites).collect() })
    }

    fn changes(&self, left_out: &BTreeSet<AdviceId>) -> Result<Vec<Change>, Error> {
        let changes = self.units.iter().filter_map(|unit| {
            let mut tree = parse_file(&self.sources, unit.file).ok()?;
            let before = self.weave_file(unit, &mut tree, left_out).splices;
            let text = &self.sources.files()[unit.file].text;
            let name = one_line(&self.sources.files()[unit.file].name);
            Some(Change {
                names: [format!("plain/{name}"), format!("woven/{name}")],
                texts: [&before, &unit.splices].map(|splices| splices.for_reading(text).text),
            })
        });
        Ok(changes.collect())
    }

    fn absences(&self, questions: &[(SiteId, AdviceId)]) -> Vec<Vec<Reason>> {
        let answer = |&(site, advice): &(SiteId, AdviceId)| {
            Vec::from_iter(self.matching(site, |own| own.absence(advice).0))
        };
        questions.iter().map(answer).collect()
    }
}
