//! The door of `weave cargo`: weaving all the files of some crates, and the plan of that.

use super::aspects::Aspects;
use super::facts::Facts;
use super::matching::Chain;
use super::modules::{Module, normal};
use super::names::Names;
use super::source::{Edits, parse_file, span_of};
use super::splice::splice;
use super::survey::survey;
use super::wrap::Wrapper;
use super::{hidden, lints};
use index_vec::IndexVec;
use std::collections::{BTreeSet, HashSet};
use std::ops::Range;
use std::path::{Path, PathBuf};
use weave_base::Error;
use weave_base::JoinPointKind;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::{Sources, Span};
use weave_base::with_room_to_recurse;
use weave_plan::{AdviceId, AdviceSummary, Plan, Site, SiteId};

/// A library, a binary or a test.
#[derive(Clone, Debug)]
pub struct Crate {
    /// As Rust code writes it.
    pub name: String,
    /// The file that `rustc` is given.
    pub root: PathBuf,
}

/// Crates with advice woven into them. A file that two of them share counts as the first one's.
pub struct Package {
    /// The aspect files, and then the crates' files.
    pub(super) sources: Sources,
    pub(super) aspects: Aspects,
    pub(super) names: Names,
    pub(super) units: Vec<Unit>,
    tracked: HashSet<(String, String)>,
    pub(super) plan: Plan,
    /// Each function, with its whole text.
    pub(super) functions: IndexVec<SiteId, (Facts, Span)>,
    /// Whether any text has changed.
    is_changed: bool,
    warnings: Vec<Diagnostic>,
}

pub(super) struct Unit {
    pub file: usize,
    pub module: Module,
    crate_name: String,
    pub edits: Edits,
    /// Where `#[path]` gives a path from the root, and that path.
    absolute_paths: Vec<(Range<usize>, PathBuf)>,
}

impl Package {
    /// Weaves the aspect files, which are all of `sources`, into `crates`. `read` gives a file's
    /// bytes, unless it is missing or is one of those.
    ///
    /// # Errors
    /// [`Error::Rejected`], if an aspect file is wrong. What is wrong in a crate is left to `rustc`.
    pub fn weave(
        sources: &Sources,
        crates: &[Crate],
        read: impl Fn(&Path) -> Option<Vec<u8>> + Sync,
    ) -> Result<Package, Error> {
        with_room_to_recurse(|| {
            let aspects = Aspects::read(sources).map_err(Error::Rejected)?;
            let summary = |advice: &super::aspects::Advice| {
                let file = Path::new(&sources.files()[advice.span.file()].name);
                AdviceSummary {
                    name: advice.name.trim_start_matches("r#").into(),
                    aspect: file.file_stem().map(|stem| stem.display().to_string()),
                    time: advice.time,
                    span: advice.span,
                    body: advice.whole,
                }
            };
            let mut package = Package {
                sources: sources.clone(),
                names: Names::for_cargo(sources.files().len()),
                plan: Plan::new(aspects.advice.iter().map(summary).collect()),
                aspects,
                units: Vec::new(),
                tracked: HashSet::new(),
                functions: IndexVec::new(),
                is_changed: false,
                warnings: Vec::new(),
            };
            let mut seen = HashSet::new();
            let trees: Vec<_> =
                crates.iter().flat_map(|own| package.load(own, &mut seen, &read)).collect();
            for (index, mut tree) in trees.into_iter().enumerate() {
                let mut found = Vec::new();
                let edits = package.weave_file(
                    &package.units[index],
                    &mut tree,
                    &BTreeSet::new(),
                    &mut found,
                );
                package.units[index].edits = edits;
                found.into_iter().for_each(|(facts, chain, name, whole)| {
                    package.record(facts, chain, name, whole)
                });
            }
            package.warnings.extend(lints::unmatched(&package));
            package.warnings.sort_by_key(Diagnostic::span);
            Ok(package)
        })
    }

    /// The files that the warnings point into.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Advice that matches nothing, and files that could not be woven.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The new text of every file of one crate, the root first, or nothing if no advice reaches it.
    /// The aspect files, which are at `aspects`, come last. `image` says where a file's copy will be.
    pub fn files(
        &self,
        aspects: &[PathBuf],
        image: impl Fn(&Path) -> PathBuf + Sync,
        is_edition_2015: bool,
    ) -> Result<Vec<(PathBuf, String)>, Error> {
        if !self.is_changed {
            return Ok(Vec::new());
        }
        let literal = |path: &Path| format!("{:?}", image(path).display().to_string());
        let file = |unit: &Unit| {
            let mut edits = unit.edits.clone();
            unit.absolute_paths
                .iter()
                .for_each(|(range, path)| edits.replace(range.clone(), literal(path)));
            if unit.file == self.units[0].file {
                hidden::declare(
                    self,
                    aspects.iter().map(|path| literal(path)),
                    unit.file,
                    &mut edits,
                );
            }
            (unit.module.file.clone(), self.edited(unit, edits))
        };
        with_room_to_recurse(|| {
            let mut files: Vec<_> = self.units.iter().map(file).collect();
            let texts =
                (0..aspects.len()).map(|file| hidden::aspect_file(self, file, is_edition_2015));
            files.extend(aspects.iter().cloned().zip(texts));
            Ok(files)
        })
    }

    pub(super) fn edited(&self, unit: &Unit, edits: Edits) -> String {
        edits.apply(&self.sources.files()[unit.file].text)
    }

    /// Adds a unit for each of the crate's files that can be parsed, and gives their trees.
    fn load(
        &mut self,
        own: &Crate,
        seen: &mut HashSet<PathBuf>,
        read: impl Fn(&Path) -> Option<Vec<u8>>,
    ) -> Vec<syn::File> {
        let mut trees = Vec::new();
        let mut pending = vec![Module::root(&own.root)];
        while let Some(module) = pending.pop() {
            let Some(bytes) =
                seen.insert(normal(&module.file)).then(|| read(&module.file)).flatten()
            else {
                continue;
            };
            let file = self.sources.files().len();
            self.sources.add(module.file.display().to_string(), &bytes);
            let parsed = match bytes
                .split_inclusive(|&byte| byte == b'\r')
                .skip(1)
                .any(|rest| rest[0] != b'\n')
            {
                true => {
                    Err(("a line ends in a carriage return alone".into(), Span::new(file, 0..0)))
                }
                false => parse_file(&self.sources, file),
            };
            match parsed {
                Ok(mut tree) => {
                    let findings =
                        survey(&mut tree.items, &own.name, &module.path, &|_| false, |_| {});
                    self.tracked.extend(findings.tracked);
                    pending.extend(
                        findings
                            .modules
                            .into_iter()
                            .flat_map(|declared| module.candidates(declared))
                            .rev(),
                    );
                    self.units.push(Unit {
                        file,
                        module,
                        crate_name: own.name.clone(),
                        edits: Edits::default(),
                        absolute_paths: findings
                            .absolute_paths
                            .iter()
                            .map(|path| (path.span().byte_range(), path.value().into()))
                            .collect(),
                    });
                    trees.push(tree);
                }
                Err((problem, span)) => self.warnings.push(
                    Diagnostic::warning(
                        "unwoven-file",
                        "this file cannot be read as Rust, so it and its modules get no advice",
                        span,
                    )
                    .label(problem),
                ),
            }
        }
        trees
    }

    /// Adds to `found` each function with its chain, its name and its whole text.
    pub(super) fn weave_file(
        &self,
        unit: &Unit,
        tree: &mut syn::File,
        left_out: &BTreeSet<AdviceId>,
        found: &mut Vec<(Facts, Chain, Span, Span)>,
    ) -> Edits {
        let chain_of =
            |facts: &Facts| Chain::of(facts, &self.aspects, |advice| !left_out.contains(&advice));
        let mut edits = Edits::default();
        let findings =
            survey(&mut tree.items, &unit.crate_name, &unit.module.path, &|_| false, |function| {
                let facts = Facts::of(&function, &self.tracked);
                let chain = chain_of(&facts);
                let name = span_of(unit.file, &function.signature.ident);
                if !chain.is_empty() {
                    let wrapper = Wrapper::new(
                        &self.aspects,
                        &self.names,
                        &chain,
                        &facts,
                        function.signature,
                    );
                    splice(&function, &wrapper, self.sources.locate(name).line, &mut edits);
                }
                let end = Span::new(unit.file, function.body.brace_token.span.close().byte_range());
                found.push((facts, chain, name, name.to(end)));
            });
        for (name, identity) in findings.in_macros {
            let (facts, name) = (Facts::in_a_macro(identity), span_of(unit.file, &name));
            let chain = chain_of(&facts);
            found.push((facts, chain, name, name));
        }
        edits
    }

    fn record(&mut self, facts: Facts, chain: Chain, span: Span, whole: Span) {
        self.is_changed |= !chain.links.is_empty();
        let reasons: Vec<_> =
            chain.links.iter().flat_map(|link| link.guard.reasons(link.advice)).collect();
        let advice = chain.links.iter().map(|link| link.advice).collect();
        let name = facts.identity.written();
        let site = Site::known(JoinPointKind::Execution, name, span, advice, reasons);
        self.plan.sites.push(Site { skipped: chain.skipped, ..site });
        self.functions.push((facts, whole));
    }
}
