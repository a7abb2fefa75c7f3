//! The door of `weave cargo`: weaving all the files of some crates, and the plan of that.

use super::aspects::{Advice, Aim, Aspects, Home, Part};
use super::calls::{FoundCall, Uses};
use super::facts::{Facts, Surroundings};
use super::file::Found;
use super::loading::{Loaded, Unit, load};
use super::matching::Matcher;
use super::modules::{Module, normal};
use super::names::Names;
use super::pointcut::PointcutKind;
use super::protection::{Manifest, Protection};
use super::resolve::{Place, Resolver};
use super::retreat::Retreat;
use super::source::parse_file;
use super::survey::{Declared, survey};
use super::world::{Crate, World};
use index_vec::IndexVec;
use std::collections::{BTreeSet, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Sources;
use weave_base::{Error, with_room_to_recurse};
use weave_plan::{AdviceSummary, Plan, Site, SiteId};

/// What is to be woven in.
#[derive(Clone, Default)]
pub struct Request {
    /// The root of each aspect, and whether that is the library of a package.
    pub aspects: Vec<(Crate, bool)>,
    /// What takes the place of named pointcuts.
    pub aims: Vec<Aim>,
    /// The dependencies that are woven, whose re-exports a pattern may name.
    pub dependencies: Vec<Crate>,
    /// The manifests that declare some protection.
    pub manifests: Vec<Manifest>,
}

/// Aspects, and the crates that they have been woven into.
pub struct Package {
    /// The aspects' files, the texts of the aims and the manifests, and then the crates' files.
    pub(super) sources: Sources,
    /// How many of those come before the crates'.
    pub(super) own_files: usize,
    pub(super) aspects: Aspects,
    pub(super) protection: Protection,
    /// The files of each aspect.
    pub(super) aspect_units: Vec<Vec<Unit>>,
    pub(super) names: Names,
    pub(super) resolver: Resolver,
    /// The folder of each layer.
    pub(super) layers: Vec<PathBuf>,
    pub(super) units: Vec<Unit>,
    /// The modules that are aspects, and so get no advice.
    pub(super) exempt: Vec<Module>,
    /// The modules that cannot be parsed, each with its crate's root and a warning.
    pub(super) unreadable: Vec<(Module, PathBuf, Diagnostic)>,
    /// The modules whose file is woven as another.
    pub(super) doubled: Vec<Module>,
    pub(super) declared: Declared,
    retreats: Vec<Retreat>,
    /// If not, functions are only matched, which takes half the time.
    pub(super) writes_wrappers: bool,
    pub(super) plan: Plan,
    /// The first of the plan's sites. One that is inside another comes first.
    pub(super) functions: IndexVec<SiteId, Found>,
    /// The rest of the plan's sites.
    pub(super) calls: Vec<FoundCall>,
    pub(super) uses: Uses,
    pub(super) sealed_names: BTreeSet<String>,
    /// Whether any code of the crates has been changed.
    pub(super) is_woven: bool,
}

impl Package {
    /// Reads the aspects into `sources`, which must be empty. No crate is woven yet.
    ///
    /// # Errors
    /// [`Error::Rejected`], if an aspect, an aim or a manifest is wrong.
    pub fn open(
        request: &Request,
        world: Arc<dyn World>,
        sources: &mut Sources,
    ) -> Result<Package, Error> {
        with_room_to_recurse(|| {
            let (resolver, mut layers) = (Resolver::new(world), Vec::new());
            let (mut aspects, aspect_units) =
                read_aspects(request, &resolver, sources, &mut layers).map_err(Error::Rejected)?;
            let protection = read_protection(request, sources).map_err(Error::Rejected)?;
            for dependency in &request.dependencies {
                follow_patterns(&mut aspects, dependency, &resolver);
            }
            let summary = |advice: &Advice| {
                let aspect = &aspects.all[advice.aspect];
                AdviceSummary {
                    name: advice.name.trim_start_matches("r#").into(),
                    aspect: match aspect.home {
                        Home::Package => Some(aspect.root.name.clone()),
                        _ => aspect.root.root.file_stem().map(|stem| stem.display().to_string()),
                    },
                    time: advice.time,
                    span: advice.span,
                    body: advice.whole,
                }
            };
            Ok(Package {
                sources: sources.clone(),
                own_files: sources.files().len(),
                names: Names::for_cargo(aspects.all.len()),
                plan: Plan::new(aspects.advice.iter().map(summary).collect()),
                aspects,
                protection,
                aspect_units,
                resolver,
                layers,
                units: Vec::new(),
                exempt: Vec::new(),
                unreadable: Vec::new(),
                doubled: Vec::new(),
                declared: Declared::default(),
                retreats: Vec::new(),
                writes_wrappers: true,
                functions: IndexVec::new(),
                calls: Vec::new(),
                uses: Uses::default(),
                sealed_names: BTreeSet::new(),
                is_woven: false,
            })
        })
    }

    /// Weaves the aspects into `crates`. A file that two of them share counts as the first one's.
    /// What is wrong in a crate is left to `rustc`.
    pub fn weave(mut self, crates: &[Crate]) -> Result<Package, Error> {
        with_room_to_recurse(|| {
            let mut taken = HashSet::new();
            let trees = crates.iter().flat_map(|own| self.load(own, &mut taken)).collect();
            self.weave_trees(trees);
            Ok(self)
        })
    }

    /// Like [`Package::weave`], but leaves the weaving to [`Package::resolve`].
    pub fn read(mut self, crates: &[Crate]) -> Result<Package, Error> {
        with_room_to_recurse(|| {
            let mut taken = HashSet::new();
            crates.iter().for_each(|own| drop(self.load(own, &mut taken)));
            Ok(self)
        })
    }

    /// Like [`Package::weave`], but only for the warnings and for [`Package::reach`].
    pub fn survey(self, crates: &[Crate]) -> Result<Package, Error> {
        Package { writes_wrappers: false, ..self }.weave(crates)
    }

    /// The files that the warnings point into.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// A hash of the aspects, the aims and the manifests that protect something.
    pub fn fingerprint(&self) -> u64 {
        let mut texts = DefaultHasher::new();
        self.sources.files()[..self.own_files].iter().for_each(|file| file.text.hash(&mut texts));
        texts.finish()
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
            self.weave_again();
            Ok(())
        })
    }

    pub(super) fn weave_again(&mut self) {
        let parse = |unit: &Unit| parse_file(&self.sources, unit.file).expect("it has been parsed");
        self.weave_trees(self.units.iter().map(parse).collect())
    }

    pub(super) fn retreats_at(&self, fingerprint: u64) -> Vec<Retreat> {
        self.retreats.iter().filter(|own| own.site == fingerprint).cloned().collect()
    }

    /// Whether a woven crate has a sealed module.
    pub fn has_seals(&self) -> bool {
        self.protection.has_seals()
    }

    /// The function of a site, and its call if it is one.
    pub(super) fn join_point(&self, site: SiteId) -> (&Facts, Option<&FoundCall>) {
        match site.index().checked_sub(self.functions.len()) {
            Some(index) => (&self.calls[index].function, Some(&self.calls[index])),
            None => (&self.functions[site].facts, None),
        }
    }

    /// Holds pointcuts against a site.
    pub(super) fn matching<T>(&self, site: SiteId, ask: impl FnOnce(Matcher<'_>) -> T) -> T {
        let (function, found) = self.join_point(site);
        ask(Matcher { around: &self.surroundings(), function, call: found.map(|own| &own.call) })
    }

    pub(super) fn is_aspect_file(&self, file: usize) -> bool {
        file < self.own_files
    }

    pub(super) fn is_part_of_an_aspect(&self, path: &Path) -> bool {
        let mut units = self.aspect_units.iter().flatten();
        units.any(|unit| self.resolver.world.is_same_file(path, &unit.module.file))
    }

    pub(super) fn surroundings(&self) -> Surroundings<'_> {
        let Package { aspects, resolver, declared, protection, .. } = self;
        Surroundings { aspects, resolver, declared, protection }
    }

    /// Adds a unit for each of the crate's files that can be parsed, and gives their trees.
    fn load(&mut self, own: &Crate, taken: &mut HashSet<PathBuf>) -> Vec<syn::File> {
        let (own, mut exempt) = (Arc::new(own.clone()), Vec::new());
        let (mut sources, mut layers) =
            (std::mem::take(&mut self.sources), std::mem::take(&mut self.layers));
        let Loaded { units, unreadable, doubled } =
            load(&own, &mut sources, &mut layers, |module| {
                let is_exempt = self.is_part_of_an_aspect(&module.file);
                exempt.extend(is_exempt.then(|| module.clone()));
                let is_wanted = !is_exempt && !taken.contains(&normal(&module.file));
                is_wanted.then(|| self.resolver.world.read(&module.file)).flatten()
            });
        (self.sources, self.layers) = (sources, layers);
        self.exempt.extend(exempt);
        self.doubled.extend(doubled);
        for (module, problem, span) in unreadable {
            let message = "this file cannot be read as Rust, so it and its modules get no advice";
            let warning = Diagnostic::warning("unwoven-file", message, span).label(problem);
            taken.insert(normal(&module.file));
            self.unreadable.push((module, own.root.clone(), warning));
        }
        let add = |(unit, mut tree): (Unit, syn::File)| {
            let findings = survey(&mut tree.items, &own, &unit.module.path, &|_| false, |_| {});
            self.declared.extend(findings.declared);
            self.resolver.learn(&own, &unit.module.file, &tree.items);
            taken.insert(normal(&unit.module.file));
            self.units.push(unit);
            tree
        };
        units.into_iter().map(add).collect()
    }

    /// Weaves the tree of each unit, and makes the plan.
    fn weave_trees(&mut self, trees: Vec<syn::File>) {
        (self.plan.sites, self.functions, self.is_woven) = Default::default();
        let mut calls = Vec::new();
        for (index, mut tree) in trees.into_iter().enumerate() {
            let woven = self.weave_file(&self.units[index], &mut tree, &BTreeSet::new());
            self.units[index].splices = woven.splices;
            self.is_woven |= woven.is_changed;
            calls.extend(woven.calls);
            for (site, function) in woven.functions {
                self.plan.sites.push(site);
                self.functions.push(function);
            }
        }
        let sites: Vec<Site>;
        (sites, self.calls) = calls.into_iter().unzip();
        self.plan.sites.extend(sites);

        // Only now is it known whose callers must say where they stand.
        let known = self.sealed_names.len();
        let sealed = self.functions.iter().filter(|own| own.is_sealed && self.writes_wrappers);
        self.sealed_names.extend(sealed.map(|own| own.facts.identity.name().to_owned()));
        if !self.sealed_names.is_empty() {
            self.follow_sealed_names();
        }
        if self.sealed_names.len() > known {
            self.weave_again()
        }
    }
}

fn read_aspects(
    request: &Request,
    resolver: &Resolver,
    sources: &mut Sources,
    layers: &mut Vec<PathBuf>,
) -> Result<(Aspects, Vec<Vec<Unit>>), Vec<Diagnostic>> {
    let (mut roots, mut all_units, mut parts, mut errors) = (vec![], vec![], vec![], vec![]);
    for (root, is_package) in &request.aspects {
        let root = Arc::new(root.clone());
        let read = |module: &Module| match resolver.world.read(&module.file) {
            None if module.file == root.root => Some(Vec::new()),
            bytes => bytes,
        };
        let Loaded { units, unreadable, .. } = load(&root, sources, layers, read);
        errors.extend(
            unreadable
                .into_iter()
                .map(|(_, problem, span)| Diagnostic::error("syntax", problem, span)),
        );
        let (units, trees): (Vec<Unit>, Vec<_>) = units.into_iter().unzip();
        parts.extend(units.iter().zip(trees).map(|(unit, tree)| Part {
            aspect: roots.len(),
            file: unit.file,
            path: unit.module.file.clone(),
            module: unit.module.path[1..].to_vec(),
            condition: unit.module.condition.clone(),
            tree,
        }));
        if !units.is_empty() {
            roots.push((root, *is_package));
            all_units.push(units);
        }
    }
    let aims = Vec::from_iter((sources.files().len()..).zip(&request.aims));
    request.aims.iter().for_each(|aim| sources.add(&aim.origin, &aim.text));
    let aspects = Aspects::read(sources, roots, parts, &aims, &mut errors);
    if errors.is_empty() { Ok((aspects, all_units)) } else { Err(errors) }
}

fn read_protection(
    request: &Request,
    sources: &mut Sources,
) -> Result<Protection, Vec<Diagnostic>> {
    let manifests = Vec::from_iter((sources.files().len()..).zip(&request.manifests));
    request.manifests.iter().for_each(|own| sources.add(&own.origin, &own.text));
    let mut errors = Vec::new();
    let protection = Protection::read(&manifests, &mut errors);
    if errors.is_empty() { Ok(protection) } else { Err(errors) }
}

/// A dependency's users know its functions by the paths that it re-exports them under.
fn follow_patterns(aspects: &mut Aspects, dependency: &Crate, resolver: &Resolver) {
    let root = Place::root_of(dependency);
    let entries = aspects.flows.iter_mut().filter_map(|flow| flow.entry.as_mut());
    let others = entries.chain(aspects.rules.iter_mut().map(|rule| &mut rule.pointcut));
    for pointcut in aspects.advice.iter_mut().map(|advice| &mut advice.pointcut).chain(others) {
        pointcut.rewrite(&mut |part| {
            if let PointcutKind::Execution(pattern) | PointcutKind::Within(pattern) = &mut part.kind
            {
                pattern.follow_into(&root, resolver)
            }
        })
    }
}
