//! What every form of report says: the sites and the advice of all its programs, in one numbering.

use super::Program;
use super::selection::{Files, Selection};
use index_vec::IndexVec;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt;
use std::ops::RangeInclusive;
use weave_base::Error;
use weave_base::JoinPointKind;
use weave_base::diagnostic::wording::one_line;
use weave_base::source::{File, Span};
use weave_plan::Explained;
use weave_plan::{AdviceId, AdviceSummary, Alternative, Reason, Resolution, SiteId};
use weave_plan::{Origin, Printed, SourceMap};

/// What every form of report is written from.
pub struct Model<'a> {
    pub(crate) programs: &'a [Program<'a>],
    /// By program, in reading order.
    pub(crate) sites: Vec<Site<'a>>,
    pub(crate) advice: Vec<Advice<'a>>,
}

#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub file: &'a File,
    pub line: usize,
    pub column: usize,
    pub span: Span,
}

pub struct Site<'a> {
    pub program: usize,
    pub place: Place<'a>,
    pub plan: &'a weave_plan::Site,
    copies: Vec<SiteId>,
    /// In running order.
    pub chain: Vec<Link>,
    /// At a call among layers: the chain for each class of receiver.
    pub alternatives: Vec<(&'a Alternative, Vec<Link>)>,
    /// The sequences of layers that its copies are made for. `None` is one chosen at run time.
    pub layers: BTreeSet<Option<&'a [String]>>,
    /// The advised copies at its place, which differ from it.
    rivals: Vec<SiteId>,
    pub reasons: Vec<Note<'a>>,
    /// The advice that was asked about or has been skipped, and why it does not apply.
    pub absences: Vec<(usize, Vec<Note<'a>>)>,
}

pub struct Link {
    pub advice: usize,
    pub is_guarded: bool,
}

pub struct Note<'a> {
    pub text: String,
    pub cause: Option<Place<'a>>,
}

pub struct Advice<'a> {
    pub program: usize,
    pub place: Place<'a>,
    pub plan: &'a AdviceSummary,
    pub copies: Vec<AdviceId>,
    pub is_selected: bool,
    pub sites: Vec<usize>,
}

/// The woven Rust of one program.
pub struct Listing {
    pub rust: String,
    pub map: SourceMap,
    lines: HashMap<Origin, Vec<RangeInclusive<usize>>>,
    /// The lines of each function, in order.
    functions: Vec<RangeInclusive<usize>>,
}

impl<'a> Model<'a> {
    /// Fails with [`Error::NotFound`] if `selection` names a file or advice that no program has.
    pub fn new(programs: &'a [Program<'a>], selection: &Selection) -> Result<Self, Error> {
        let woven: Vec<_> = programs.iter().map(|program| program.woven).collect();
        let files = Files::of(&woven);
        selection.check(&woven, &files)?;
        let mut model = Model { programs, sites: Vec::new(), advice: Vec::new() };
        for program in 0..programs.len() {
            let earlier = model.sites.len();
            let numbers = model.add_advice(program, selection, &files);
            model.add_sites(program, &numbers, selection, &files);
            if selection.position.is_some() && selection.advice.is_some() {
                model.add_absences(program, earlier);
            }
        }
        Ok(model)
    }

    /// Gives the number of each. The copies of polymorphic advice have one between them.
    fn add_advice(
        &mut self,
        program: usize,
        selection: &Selection,
        files: &Files<'_>,
    ) -> IndexVec<AdviceId, usize> {
        let woven = self.programs[program].woven;
        let all = &woven.plan().advice;
        let mut copies = BTreeMap::<_, Vec<AdviceId>>::new();
        for (id, advice) in all.iter_enumerated() {
            copies.entry((advice.span, &advice.name)).or_default().push(id);
        }
        let mut numbers = index_vec::index_vec![0; all.len()];
        for copies in copies.into_values() {
            copies.iter().for_each(|&id| numbers[id] = self.advice.len());
            let plan = &all[copies[0]];
            let is_selected = selection.has_advice(plan, woven.sources().locate(plan.span), files);
            self.advice.push(Advice {
                program,
                place: Place::new(woven, plan.span),
                plan,
                copies,
                is_selected,
                sites: Vec::new(),
            });
        }
        numbers
    }

    fn add_sites(
        &mut self,
        program: usize,
        numbers: &IndexVec<AdviceId, usize>,
        selection: &Selection,
        files: &Files<'_>,
    ) {
        let woven = self.programs[program].woven;
        let mut advised = HashMap::<Span, Vec<SiteId>>::new();
        for (id, site) in woven.plan().sites.iter_enumerated().filter(|(_, site)| site.is_advised())
        {
            advised.entry(site.span).or_default().push(id);
        }
        for copies in woven.plan().distinct_sites() {
            let plan = &woven.plan().sites[copies[0]];
            let reached: BTreeSet<usize> = plan.chain.iter().map(|&id| numbers[id]).collect();
            let skipped = plan
                .skipped
                .iter()
                .map(|(id, reason)| (numbers[*id], notes(woven, std::slice::from_ref(reason))));
            let absences: Vec<_> =
                skipped.filter(|(advice, _)| self.advice[*advice].is_selected).collect();
            let is_selected = match &selection.position {
                Some(position) => position.is_at(woven.sources().locate(plan.span), files),
                None => {
                    selection.advice.is_none()
                        || !absences.is_empty()
                        || reached.iter().any(|&advice| self.advice[advice].is_selected)
                }
            };
            if !is_selected {
                continue;
            }
            for advice in reached {
                self.advice[advice].sites.push(self.sites.len());
            }
            let guarded: BTreeSet<AdviceId> =
                plan.reasons.iter().filter_map(|reason| reason.guarded).collect();
            let chain = plan
                .chain
                .iter()
                .map(|id| Link { advice: numbers[*id], is_guarded: guarded.contains(id) })
                .collect();
            let place = Place::new(woven, plan.span);
            let reasons = notes(woven, &plan.reasons);
            let unguarded = |id: &AdviceId| Link { advice: numbers[*id], is_guarded: false };
            let alternatives = plan.layering.iter().flat_map(|layering| &layering.alternatives);
            let alternatives =
                alternatives.map(|own| (own, own.chain.iter().map(unguarded).collect())).collect();
            let layerings =
                copies.iter().filter_map(|&copy| woven.plan().sites[copy].layering.as_ref());
            let layers = layerings.map(|layering| layering.layers.as_deref()).collect();
            let rivals =
                advised.get(&plan.span).filter(|_| !plan.is_advised()).cloned().unwrap_or_default();
            self.sites.push(Site {
                program,
                place,
                plan,
                copies,
                chain,
                alternatives,
                layers,
                rivals,
                reasons,
                absences,
            });
        }
    }

    /// For the sites from `first` on.
    fn add_absences(&mut self, program: usize, first: usize) {
        let woven = self.programs[program].woven;
        let asked = self
            .advice
            .iter()
            .enumerate()
            .filter(|(_, advice)| advice.program == program && advice.is_selected);
        let missing: Vec<(usize, usize)> = asked
            .flat_map(|(number, advice)| {
                let is_told = move |site: &Site<'_>| {
                    site.absences.iter().any(|(absent, _)| *absent == number)
                };
                let sites = &self.sites;
                (first..sites.len())
                    .filter(move |site| !advice.sites.contains(site) && !is_told(&sites[*site]))
                    .map(move |site| (site, number))
            })
            .collect();
        let questions: Vec<_> = missing
            .iter()
            .map(|&(site, advice)| (self.sites[site].copies[0], self.advice[advice].copies[0]))
            .collect();
        let answers = woven.absences(&questions);
        for ((site, advice), reasons) in missing.into_iter().zip(answers) {
            self.sites[site].absences.push((advice, notes(woven, &reasons)));
        }
    }

    pub(crate) fn listings(&self) -> Result<Vec<Listing>, Error> {
        self.programs.iter().map(|program| Listing::new(program.woven)).collect()
    }
}

fn notes<'a>(woven: &'a dyn Explained, reasons: &[Reason]) -> Vec<Note<'a>> {
    let mut seen = BTreeSet::new();
    let distinct = reasons.iter().filter(|reason| seen.insert((&reason.text, reason.cause)));
    let place = |cause: Span| (!cause.is_in_library()).then(|| Place::new(woven, cause));
    distinct
        .map(|reason| Note { text: reason.text.clone(), cause: reason.cause.and_then(place) })
        .collect()
}

impl Site<'_> {
    /// Whether it has no advice only because all that leads here is skipped.
    pub fn is_passed_over(&self) -> bool {
        self.chain.is_empty() && !self.plan.skipped.is_empty()
    }
}

impl<'a> Place<'a> {
    pub fn new(woven: &'a dyn Explained, span: Span) -> Self {
        let at = woven.sources().locate(span);
        Place {
            file: &woven.sources().files()[span.file()],
            line: at.line,
            column: at.column,
            span,
        }
    }

    /// Its text, as far as the end of its first line.
    pub fn excerpt(&self) -> &'a str {
        self.file.text[self.span.range()].lines().next().unwrap_or_default()
    }
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", one_line(&self.file.name), self.line, self.column)
    }
}

impl fmt::Display for Note<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)?;
        self.cause.iter().try_for_each(|cause| write!(f, " ({cause})"))
    }
}

impl Listing {
    fn new(woven: &dyn Explained) -> Result<Self, Error> {
        let Printed { rust, map } = woven.listing()?;
        let mut lines = HashMap::<_, Vec<_>>::new();
        for (origin, range) in map.iter() {
            lines.entry(*origin).or_default().push(range.clone());
        }
        let functions = map.iter().filter(|(origin, _)| matches!(origin, Origin::Function(_)));
        let functions = functions.map(|(_, lines)| lines.clone()).collect();
        Ok(Listing { rust, map, lines, functions })
    }

    pub fn site(&self, site: &Site<'_>) -> Vec<RangeInclusive<usize>> {
        let weave_plan::Site { span, kind, resolution, bare_body, .. } = site.plan;
        let origin = match (resolution, kind, bare_body) {
            (Resolution::Unadvised, JoinPointKind::Entry, _) => Origin::Function(*span),
            (Resolution::Unadvised, _, body) => Origin::Code(body.unwrap_or(*span)),
            _ => return self.lines_of(site.copies.iter().copied().map(Origin::Site)),
        };
        // Unadvised code is known only by its place, which the advised copies have too.
        let rivals = self.lines_of(site.rivals.iter().copied().map(Origin::Site));
        let theirs: Vec<_> =
            rivals.iter().filter_map(|lines| self.function_at(*lines.start())).collect();
        let mut lines = self.lines_of([origin]);
        lines.retain(|lines| !theirs.iter().any(|function| function.contains(lines.start())));
        lines
    }

    fn function_at(&self, line: usize) -> Option<&RangeInclusive<usize>> {
        self.functions[..self.functions.partition_point(|lines| *lines.start() <= line)].last()
    }

    pub fn advice(&self, advice: &Advice<'_>) -> Vec<RangeInclusive<usize>> {
        self.lines_of([Origin::Function(advice.plan.body)])
    }

    /// In order, and joined where they touch.
    fn lines_of(&self, origins: impl IntoIterator<Item = Origin>) -> Vec<RangeInclusive<usize>> {
        let lines: BTreeSet<usize> = origins
            .into_iter()
            .filter_map(|origin| self.lines.get(&origin))
            .flatten()
            .cloned()
            .flatten()
            .collect();
        let lines = Vec::from_iter(lines);
        lines.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..=run[run.len() - 1]).collect()
    }
}
