//! The door of `weave cargo`: weaving all the files of some crates, and the plan of that.

use super::aspects::Aspects;
use super::edits::Edited;
use super::facts::Facts;
use super::matching::Chain;
use super::modules::{Module, normal};
use super::names::{Names, PASTED_RUNTIME};
use super::retreat::{Concession, Retreat};
use super::source::{parse_file, span_of};
use super::splice::Splices;
use super::survey::{Declared, survey};
use super::wrap::Wrapper;
use super::{hidden, lints};
use index_vec::IndexVec;
use std::collections::{BTreeSet, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::path::{Path, PathBuf};
use weave_base::diagnostic::Diagnostic;
use weave_base::source::{Sources, Span};
use weave_base::{Error, JoinPointKind, with_room_to_recurse};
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
    declared: Declared,
    retreats: Vec<Retreat>,
    pub(super) plan: Plan,
    /// One that is inside another comes first.
    pub(super) functions: IndexVec<SiteId, Found>,
    /// What was wrong with the files, before any function was woven.
    file_warnings: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

pub(super) struct Unit {
    pub file: usize,
    pub module: Module,
    crate_name: String,
    pub splices: Splices,
    /// Where `#[path]` gives a path from the root, and that path.
    absolute_paths: Vec<(Range<usize>, PathBuf)>,
}

/// A function of a crate.
pub(super) struct Found {
    pub facts: Facts,
    pub body: Span,
    /// What a [`Retreat`] knows it by.
    pub fingerprint: u64,
    /// What could still be given up there. There is nothing if it is not woven.
    pub concessions: Vec<Concession>,
}

/// What the `rustc` that gets a woven crate expects.
#[derive(Clone, Copy)]
pub struct Toolchain {
    /// Whether the crate is of that edition.
    pub is_edition_2015: bool,
    /// Whether two files can be given one name in panics.
    pub can_share_names: bool,
}

/// A file of a woven crate.
pub struct Copy {
    /// Where it would stand among the user's files.
    pub path: PathBuf,
    /// The user's file that it is made from.
    pub original: PathBuf,
    /// Whether it has just one body from that file, at its old line and column.
    pub is_moved_body: bool,
    pub(super) file: usize,
    pub(super) edited: Edited,
}

impl Copy {
    /// What `rustc` is to read.
    pub fn text(&self) -> &str {
        &self.edited.text
    }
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
                file_warnings: aspects.warnings(sources),
                aspects,
                units: Vec::new(),
                declared: Declared::default(),
                retreats: Vec::new(),
                functions: IndexVec::new(),
                warnings: Vec::new(),
            };
            let mut seen = HashSet::new();
            let trees: Vec<_> =
                crates.iter().flat_map(|own| package.load(own, &mut seen, &read)).collect();
            package.weave_trees(trees);
            Ok(package)
        })
    }

    /// The files that the warnings point into.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Advice that matches nothing or that was given up, and files that could not be woven.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// What has been given up.
    pub fn retreats(&self) -> &[Retreat] {
        &self.retreats
    }

    /// Weaves again, without what these give up. One that is for another text has no effect.
    pub fn retreat(&mut self, retreats: Vec<Retreat>) -> Result<(), Error> {
        if retreats.is_empty() {
            return Ok(());
        }
        self.retreats.extend(retreats);
        with_room_to_recurse(|| {
            let parse =
                |unit: &Unit| parse_file(&self.sources, unit.file).expect("it has been parsed");
            self.weave_trees(self.units.iter().map(parse).collect());
            Ok(())
        })
    }

    /// Every file of one crate, the root first, or nothing if no advice reaches it. The aspect
    /// files, which are at `aspects`, come last. `image` says where a file's copy will be.
    pub fn copies(
        &self,
        aspects: &[PathBuf],
        image: impl Fn(&Path) -> PathBuf + Sync,
        toolchain: Toolchain,
    ) -> Result<Vec<Copy>, Error> {
        if self.plan.sites.iter().all(|site| site.chain.is_empty()) {
            return Ok(Vec::new());
        }
        let literal = |path: &Path| format!("{:?}", image(path).display().to_string());
        let copies_of = |unit: &Unit| {
            let (file, original) = (unit.file, &unit.module.file);
            let mut splices = unit.splices.clone();
            for (range, path) in &unit.absolute_paths {
                splices.edits.replace(range.clone(), literal(path));
            }
            let paths = aspects.iter().map(|path| literal(path));
            let ending = (file == self.units[0].file)
                .then(|| hidden::declare(self, paths, file, &mut splices.edits));
            let path_of = |body: usize| original.with_added_extension(format!("weave{body}"));
            let include = |body| {
                format!(
                    "crate::{PASTED_RUNTIME}::prelude::std::include!({})",
                    literal(&path_of(body))
                )
            };
            let text = &self.sources.files()[file].text;
            let (whole, bodies) = splices.for_rustc(
                text,
                ending.unwrap_or_default(),
                toolchain.can_share_names.then_some(&include),
            );
            let copy = |path, is_moved_body, edited| Copy {
                path,
                original: original.clone(),
                is_moved_body,
                file,
                edited,
            };
            let bodies = bodies
                .into_iter()
                .enumerate()
                .map(|(body, edited)| copy(path_of(body), true, edited));
            Vec::from_iter([copy(original.clone(), false, whole)].into_iter().chain(bodies))
        };
        let copy_of_aspect = |(file, path): (usize, &PathBuf)| {
            let edited = hidden::aspect_file(self, file, toolchain.is_edition_2015);
            Copy { path: path.clone(), original: path.clone(), is_moved_body: false, file, edited }
        };
        with_room_to_recurse(|| {
            let aspects = aspects.iter().enumerate().map(copy_of_aspect);
            Ok(self.units.iter().flat_map(copies_of).chain(aspects).collect())
        })
    }

    pub(super) fn is_aspect_file(&self, file: usize) -> bool {
        file < self.names.modules.len()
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
                    self.declared.extend(findings.declared);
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
                        splices: Splices::default(),
                        absolute_paths: findings
                            .absolute_paths
                            .iter()
                            .map(|path| (path.span().byte_range(), path.value().into()))
                            .collect(),
                    });
                    trees.push(tree);
                }
                Err((problem, span)) => self.file_warnings.push(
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

    /// Weaves the tree of each unit, and makes the plan.
    fn weave_trees(&mut self, trees: Vec<syn::File>) {
        (self.plan.sites, self.functions) = Default::default();
        for (index, mut tree) in trees.into_iter().enumerate() {
            let (splices, found) = self.weave_file(&self.units[index], &mut tree, &BTreeSet::new());
            self.units[index].splices = splices;
            for (site, function) in found {
                self.plan.sites.push(site);
                self.functions.push(function);
            }
        }
        self.warnings =
            [self.file_warnings.clone(), lints::unmatched(self), self.given_up()].concat();
        self.warnings.sort_by_key(Diagnostic::span);
    }

    /// Also gives each function with its site.
    pub(super) fn weave_file(
        &self,
        unit: &Unit,
        tree: &mut syn::File,
        left_out: &BTreeSet<AdviceId>,
    ) -> (Splices, Vec<(Site, Found)>) {
        let files = self.sources.files();
        let text = &files[unit.file].text;
        let mut texts = DefaultHasher::new();
        files[..self.names.modules.len()].iter().for_each(|aspect| aspect.text.hash(&mut texts));
        text.hash(&mut texts);

        let chain_of =
            |facts: &Facts| Chain::of(facts, &self.aspects, |advice| !left_out.contains(&advice));
        let (mut splices, mut found) = (Splices::default(), Vec::new());
        let findings =
            survey(&mut tree.items, &unit.crate_name, &unit.module.path, &|_| false, |function| {
                let name = span_of(unit.file, &function.signature.ident);
                let fingerprint = texts.finish().wrapping_add(name.range().start as u64);
                let mut facts = Facts::of(&function, &self.declared);
                facts.retreats.extend(
                    self.retreats.iter().filter(|own| own.function == fingerprint).cloned(),
                );
                let chain = chain_of(&facts);
                let wrapper = (!chain.is_empty()).then(|| {
                    Wrapper::new(
                        &self.aspects,
                        &self.names,
                        &chain,
                        &facts,
                        (function.signature, function.body),
                    )
                });
                splices.add(
                    &function,
                    text,
                    wrapper.as_ref().map(|own| (own, self.sources.locate(name).line)),
                );
                let concessions = wrapper.map_or(Vec::new(), |wrapper| {
                    Concession::open_to(&chain, &self.aspects, wrapper.can_rename_self())
                });
                let body = Span::new(unit.file, function.body.brace_token.span.join().byte_range());
                found.push((
                    site(&facts, chain, name),
                    Found { facts, body, fingerprint, concessions },
                ));
            });
        for (name, identity) in findings.in_macros {
            let (facts, name) = (Facts::in_a_macro(identity), span_of(unit.file, &name));
            let site = site(&facts, chain_of(&facts), name);
            found
                .push((site, Found { facts, body: name, fingerprint: 0, concessions: Vec::new() }));
        }
        (splices, found)
    }
}

fn site(function: &Facts, chain: Chain, name: Span) -> Site {
    let reasons = chain.links.iter().flat_map(|link| link.guard.reasons(link.advice)).collect();
    let advice = chain.links.iter().map(|link| link.advice).collect();
    let site =
        Site::known(JoinPointKind::Execution, function.identity.written(), name, advice, reasons);
    Site { skipped: chain.skipped, ..site }
}
