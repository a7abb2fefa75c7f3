//! What can be said only of all the crates at once: before any of them is compiled, or for advice at
//! calls after that.

use super::calls::Records;
use super::graph::{Graph, Node};
use super::project::Project;
use super::sharing::Sharing;
use super::state::State;
use crate::report::{Failure, Quotation, Reporter};
use std::path::Path;
use std::{env, fs};
use weave_base::source::Span;
use weaver::rust::{Crate, Moment, Package, Reach, normal};
use weaver::{Diagnostic, Sources};

pub struct Review<'a> {
    pub project: &'a Project,
    pub sharing: &'a Sharing,
    /// That of the workspace.
    pub root: &'a Path,
    pub reporter: &'a Reporter,
    pub deny_warnings: bool,
}

impl Review<'_> {
    /// Surveys a crate that has been edited only if the others leave a warning in doubt. Gives the
    /// packages of those that it has passed over.
    pub fn before_a_build(
        &self,
        opened: &Package,
        state: &State,
        crates: &[Crate],
    ) -> Result<Vec<usize>, Failure> {
        let (project, now) = (self.project, Moment::BeforeTheBuild);
        let key = super::state::hash(&(opened.fingerprint(), project, env::current_dir().ok()));
        let survey = |disk, crates| {
            Ok::<_, Failure>(project.open(disk, None, &mut Sources::new())?.survey(crates)?)
        };
        let unpack = |(advice, patterns, is_woven, has_unreadable)| Reach {
            advice,
            patterns,
            is_woven,
            has_unreadable,
        };
        let reach_of = |own| {
            let packed = state.remember(&("reach", own), &key, || {
                let disk = project.disk();
                let found = survey(disk.clone(), std::slice::from_ref(own))?.reach(own);
                Ok((
                    (found.advice, found.patterns, found.is_woven, found.has_unreadable),
                    disk.stamps(),
                ))
            });
            packed.map(unpack)
        };
        let (mut reaches, mut edited) = (Vec::new(), Vec::new());
        for own in crates {
            let may_be_a_cycle =
                self.sharing.shared.contains(&project.graph.nodes[own.package].folder);
            reaches.push(match state.recall(&("reach", own), &key) {
                Some((known, true)) => unpack(known),
                Some((_, false)) if !may_be_a_cycle => {
                    edited.push(reaches.len());
                    Reach::default()
                }
                _ => reach_of(own)?,
            });
        }
        let is_settled = |reaches: &[Reach]| {
            opened.is_quiet(reaches, now)
                && self.unshared(opened, crates, reaches, now).len()
                    == opened.files_with_statics(now)
        };
        while let Some(index) = edited.pop_if(|_| !is_settled(&reaches)) {
            reaches[index] = reach_of(&crates[index])?;
        }
        if opened.is_quiet(&reaches, now) {
            self.conclude(opened, Vec::new(), crates, &reaches)?;
        } else {
            let all = survey(project.disk(), crates)?;
            self.conclude(&all, all.warnings()?, crates, &reaches)?;
        }
        Ok(edited.into_iter().map(|index| crates[index].package).collect())
    }

    /// `has_succeeded` is whether Cargo has. If it could not compile a crate, nothing is said.
    pub fn after_a_build(
        &self,
        opened: &Package,
        state: &State,
        has_succeeded: bool,
    ) -> Result<(), Failure> {
        let (crates, now) = (self.project.woven_crates(), Moment::AfterTheBuild);
        let records = Records::load(&state.folder(), opened.fingerprint());
        if records.0.is_empty() || !has_succeeded && records.0.iter().any(|own| !own.is_compiled) {
            return Ok(());
        }
        let here = env::current_dir().unwrap_or_default();
        let reaches =
            Vec::from_iter(crates.iter().map(|own| records.reach(&normal(&here.join(&own.root)))));
        let unshared = self.unshared(opened, &crates, &reaches, now);
        if opened.is_quiet(&reaches, now) {
            return self.say([(opened.sources().clone(), unshared)]);
        }
        let opened = self.project.open(self.project.disk(), None, &mut Sources::new())?;
        let all = super::resolve(opened, &crates, state, records)?;
        self.say([(all.sources().clone(), [all.unmatched_calls()?, unshared].concat())])
    }

    /// `package` has all of `crates` woven.
    pub fn of_all(&self, package: &Package, crates: &[Crate]) -> Result<(), Failure> {
        let reaches = Vec::from_iter(crates.iter().map(|own| package.reach(own)));
        let unshared = self.unshared(package, crates, &reaches, Moment::AfterTheBuild);
        self.conclude(
            package,
            [package.warnings()?, unshared, package.broken_rules()].concat(),
            crates,
            &reaches,
        )
    }

    fn conclude(
        &self,
        package: &Package,
        mut warnings: Vec<Diagnostic>,
        crates: &[Crate],
        reaches: &[Reach],
    ) -> Result<(), Failure> {
        for (own, _) in
            crates.iter().zip(reaches).filter(|(own, reach)| reach.is_woven && self.is_library(own))
        {
            self.refuse_cycle(own.package)?;
        }
        warnings.extend(self.unshared(package, crates, reaches, Moment::BeforeTheBuild));
        let versions = self
            .sharing
            .doubled
            .iter()
            .filter_map(|(theirs, ours)| self.two_versions(theirs, ours));
        let of_manifests = versions
            .chain(self.misplaced_protection())
            .map(|(place, warning)| (place.sources(), vec![warning]));
        self.say([(package.sources().clone(), warnings)].into_iter().chain(of_manifests))
    }

    fn say(
        &self,
        all: impl IntoIterator<Item = (Sources, Vec<Diagnostic>)>,
    ) -> Result<(), Failure> {
        let mut is_clean = true;
        for (sources, warnings) in all {
            is_clean &= warnings.is_empty();
            let denied = |own: Diagnostic| if self.deny_warnings { own.into_error() } else { own };
            self.reporter.diagnostics(&Vec::from_iter(warnings.into_iter().map(denied)), &sources);
        }
        if self.deny_warnings && !is_clean { Err(Failure::Rejected(Vec::new())) } else { Ok(()) }
    }

    /// Each crate is a program, together with the libraries that it links.
    fn unshared(
        &self,
        package: &Package,
        crates: &[Crate],
        reaches: &[Reach],
        now: Moment,
    ) -> Vec<Diagnostic> {
        let graph = &*self.project.graph;
        let names = Vec::from_iter(crates.iter().map(|own| match self.is_library(own) {
            true => format!("the library `{}`", own.name),
            false => format!("`{}`", own.root.display()),
        }));
        let program = |root: &Crate| {
            let direct = graph.nodes[root.package].dependencies.iter();
            let direct = direct.filter(|edge| !edge.is_only_for_tests).map(|edge| edge.to);
            let linked = graph.closure(direct.chain([root.package]));
            let is_in = |own: &Crate| {
                own.root == root.root || self.is_library(own) && linked.contains(&own.package)
            };
            let all = crates.iter().zip(names.iter().zip(reaches));
            all.filter(|(own, _)| is_in(own)).map(|(_, (name, reach))| (&**name, reach)).collect()
        };
        let roots = crates.iter().filter(|_| package.files_with_statics(now) > 0);
        package.unshared(&Vec::from_iter(roots.map(program)), now)
    }

    fn is_library(&self, own: &Crate) -> bool {
        self.project.graph.nodes[own.package]
            .library()
            .is_some_and(|library| library.root.ends_with(&own.root))
    }

    /// A woven crate depends on the aspects, so none of them can depend on it.
    fn refuse_cycle(&self, advised: usize) -> Result<(), Failure> {
        let node = &self.project.graph.nodes[advised];
        let Some((aspect, place)) =
            self.way_to(node).filter(|_| self.sharing.shared.contains(&node.folder))
        else {
            return Ok(());
        };
        let message = format!("the aspect `{aspect}` depends on `{}`, which is advised", node.name);
        let name = node.library().map_or("", |own| &own.name);
        Err(place.reject(cycle(message, name, place.span())))
    }

    fn misplaced_protection(&self) -> Option<(Quotation, Diagnostic)> {
        let manifest = self.root.join("Cargo.toml");
        let table: toml::Table = fs::read_to_string(&manifest).ok()?.parse().ok()?;
        table.get("workspace")?.get("metadata")?.get("weave")?;
        let place = line_of(&manifest, &["weave"]);
        let warning =
            Diagnostic::warning("unmatched-protection", "this protects nothing", place.span())
                .help("each package declares its own protection, under `[package.metadata.weave]`");
        Some((place, warning))
    }

    fn two_versions(&self, theirs: &Node, ours: &str) -> Option<(Quotation, Diagnostic)> {
        let ((aspect, place), Node { name, version, .. }) = (self.way_to(theirs)?, theirs);
        let message =
            format!("the aspect `{aspect}` needs `{name}` {version}, and the program has {ours}");
        let warning = Diagnostic::warning("two-versions", message, place.span())
            .note("both are linked, and neither sees the other's statics")
            .help(format!(
                "if your manifests allow that version, \
                 `cargo update {name}@{ours} --precise {version}` leaves one"
            ));
        Some((place, warning))
    }

    /// An aspect package that depends on `wanted`, and the line of its manifest that leads there.
    fn way_to(&self, wanted: &Node) -> Option<(&str, Quotation)> {
        let graph: &Graph = &self.sharing.graph;
        let goal = graph.position(&wanted.folder)?;
        self.project.aspects.iter().find_map(|aspect| {
            let (name, folder) = aspect.package.as_ref()?;
            let node = &graph.nodes[graph.position(folder)?];
            let first =
                node.dependencies.iter().find(|edge| graph.closure([edge.to]).contains(&goal))?;
            Some((&**name, line_of(&node.manifest(), &[&graph.nodes[first.to].name, &first.name])))
        })
    }
}

/// The error for advice in a `library` that an aspect package depends on.
pub fn cycle(message: String, library: &str, span: Span) -> Diagnostic {
    Diagnostic::error("cycle", message, span)
        .note("a crate is compiled after the aspects that it calls, and so cannot come before one")
        .help(format!("keep advice out of it with `&& !within(\"{library}::**\")`"))
}

/// The first key of a manifest that is one of these names, or else its start.
fn line_of(manifest: &Path, names: &[&str]) -> Quotation {
    let here = env::current_dir().unwrap_or_default();
    let text = fs::read_to_string(manifest).unwrap_or_default();
    let file = Quotation::of_file(manifest.strip_prefix(here).unwrap_or(manifest), &text);
    let is_key = |&(start, name): &(usize, &str)| {
        let (before, after) = (&file.text[..start], &file.text[start + name.len()..]);
        before.trim_end_matches(' ').ends_with(['\n', '.'])
            && after.trim_start().starts_with(['=', '.', ']'])
    };
    let key = names.iter().find_map(|name| file.text.match_indices(name).find(is_key));
    file.at(key.map_or(0..0, |(start, name)| start..start + name.len()))
}
