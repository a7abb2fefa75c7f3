//! What can be said only of all the crates at once, before any of them is compiled.

use super::graph::{Graph, Node};
use super::project::Project;
use super::sharing::Sharing;
use super::state::State;
use crate::report::{Failure, Quotation, Reporter};
use std::collections::BTreeSet;
use std::path::Path;
use std::{env, fs};
use weaver::rust::{Crate, Package, Reach};
use weaver::{Diagnostic, Sources};

pub struct Review<'a> {
    pub project: &'a Project,
    pub sharing: &'a Sharing,
    pub reporter: &'a Reporter,
    pub deny_warnings: bool,
}

impl Review<'_> {
    /// Surveys only the crates that have changed, unless there is something to warn of.
    pub fn before_a_build(
        &self,
        opened: &Package,
        state: &State,
        crates: &[Crate],
    ) -> Result<(), Failure> {
        let project = self.project;
        let key = super::state::hash(&(opened.fingerprint(), project, env::current_dir().ok()));
        let survey = |disk, crates| {
            Ok::<_, Failure>(project.open(disk, None, &mut Sources::new())?.survey(crates)?)
        };
        let reach_of = |own| {
            let (advice, patterns, is_woven, has_unreadable) =
                state.remember(&("reach", own), &key, || {
                    let disk = project.disk();
                    let found = survey(disk.clone(), std::slice::from_ref(own))?.reach(own);
                    Ok((
                        (found.advice, found.patterns, found.is_woven, found.has_unreadable),
                        disk.stamps(),
                    ))
                })?;
            Ok(Reach { advice, patterns, is_woven, has_unreadable })
        };
        let reaches: Vec<Reach> = crates.iter().map(reach_of).collect::<Result<_, Failure>>()?;
        if opened.is_quiet(&reaches) {
            return self.conclude(opened, Vec::new(), crates, &reaches);
        }
        let all = survey(project.disk(), crates)?;
        self.conclude(&all, all.warnings()?, crates, &reaches)
    }

    /// `package` has all of `crates` woven.
    pub fn of_all(&self, package: &Package, crates: &[Crate]) -> Result<(), Failure> {
        let reaches = Vec::from_iter(crates.iter().map(|own| package.reach(own)));
        self.conclude(package, package.warnings()?, crates, &reaches)
    }

    fn conclude(
        &self,
        package: &Package,
        mut warnings: Vec<Diagnostic>,
        crates: &[Crate],
        reaches: &[Reach],
    ) -> Result<(), Failure> {
        let graph = &*self.project.graph;
        let is_library = |own: &Crate| {
            graph.nodes[own.package].library().is_some_and(|lib| lib.root.ends_with(&own.root))
        };
        let all = || crates.iter().zip(reaches);
        for (own, _) in all().filter(|(own, reach)| reach.is_woven && is_library(own)) {
            self.refuse_cycle(own.package)?;
        }
        let names = Vec::from_iter(crates.iter().map(|own| match is_library(own) {
            true => format!("the library `{}`", own.name),
            false => format!("`{}`", own.root.display()),
        }));
        let program = |root: &Crate| {
            let direct = graph.nodes[root.package].dependencies.iter();
            let direct = direct.filter(|edge| !edge.is_only_for_tests).map(|edge| edge.to);
            let linked = graph.closure(direct.chain([root.package]));
            let is_in = |own: &Crate| {
                own.root == root.root || is_library(own) && linked.contains(&own.package)
            };
            all()
                .zip(&names)
                .filter(|((own, _), _)| is_in(own))
                .map(|((_, reach), name)| (&**name, reach))
                .collect()
        };
        warnings.extend(package.unshared(&Vec::from_iter(crates.iter().map(program))));

        let doubled = self
            .sharing
            .doubled
            .iter()
            .filter_map(|(theirs, ours)| self.two_versions(theirs, ours));
        let doubled = doubled.map(|(place, warning)| (place.sources(), vec![warning]));
        let mut is_clean = true;
        for (sources, warnings) in
            [(package.sources().clone(), warnings)].into_iter().chain(doubled)
        {
            is_clean &= warnings.is_empty();
            let denied = |own: Diagnostic| if self.deny_warnings { own.into_error() } else { own };
            self.reporter.diagnostics(&Vec::from_iter(warnings.into_iter().map(denied)), &sources);
        }
        if self.deny_warnings && !is_clean { Err(Failure::Rejected(Vec::new())) } else { Ok(()) }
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
        Err(place.reject(
            Diagnostic::error("cycle", message, place.span())
                .note("a crate is compiled after the aspects that it calls, and so cannot come before one")
                .help(format!("keep advice out of it with `&& !execution(\"{name}::**\")`")),
        ))
    }

    fn two_versions(&self, theirs: &Node, ours: &str) -> Option<(Quotation, Diagnostic)> {
        let ((aspect, place), Node { name, version, .. }) = (self.way_to(theirs)?, theirs);
        let message =
            format!("the aspect `{aspect}` needs `{name}` {version}, and the program has {ours}");
        let warning = Diagnostic::warning("two-versions", message, place.span())
            .note("both are linked, and neither sees the other's statics")
            .help(format!("to have one, run `cargo update {name}@{ours} --precise {version}`"));
        Some((place, warning))
    }

    /// An aspect package that depends on `wanted`, and the line of its manifest that leads there.
    fn way_to(&self, wanted: &Node) -> Option<(&str, Quotation)> {
        let graph: &Graph = &self.sharing.graph;
        let goal = graph.position(&wanted.folder)?;
        self.project.aspects.iter().find_map(|aspect| {
            let (name, folder) = aspect.package.as_ref()?;
            let node = &graph.nodes[graph.position(folder)?];
            let leads_there = |to: usize| -> BTreeSet<usize> { graph.closure([to]) };
            let first =
                node.dependencies.iter().find(|edge| leads_there(edge.to).contains(&goal))?;
            Some((&**name, line_of(&node.manifest(), &[&graph.nodes[first.to].name, &first.name])))
        })
    }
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
