//! Making one crate of each that both the aspects and the program depend on.
//!
//! The annex starts from the user's `Cargo.lock`, so it has the program's versions where it can. It
//! asks for the program's features too, and what it builds takes the place of the program's own.

use super::annex::{Annex, Pin};
use super::command_line::{CommandLine, output_of};
use super::graph::{Graph, Node};
use super::state::{Stamp, write};
use super::workspace::{self, Workspace};
use crate::report::Failure;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// The flags that decide which features the program has.
const SELECTION: [&str; 7] = [
    "--all",
    "--all-features",
    "--exclude",
    "--features",
    "--no-default-features",
    "--package",
    "--workspace",
];

#[derive(Default, Serialize, Deserialize)]
pub struct Sharing {
    /// That of the annex.
    pub graph: Graph,
    /// The folders of the packages that are linked once.
    pub shared: BTreeSet<PathBuf>,
    /// The features that the program wants of those.
    features: BTreeMap<PathBuf, BTreeSet<String>>,
    /// What the aspects need in another version than the program's, with that one.
    pub doubled: Vec<(Node, String)>,
}

/// The features of each package that a build links, by its name and version.
type Features = BTreeMap<(String, String), BTreeSet<String>>;

impl Sharing {
    /// What of the command line it depends on.
    pub fn key(line: &CommandLine) -> impl std::fmt::Debug {
        (
            line.only(&SELECTION),
            line.only(&["--config"]),
            line.builds_dev_dependencies(),
            line.targets(),
        )
    }

    /// Also gives the files that it depends on, beside the workspace's.
    pub fn work_out(
        annex: &Annex<'_>,
        (workspace, program): (&Workspace, &Graph),
        line: &CommandLine,
        targets: &[String],
    ) -> Result<(Sharing, Vec<Stamp>), Failure> {
        let mut own = tree(line, targets, line.builds_dev_dependencies());
        own.args(line.only(&SELECTION)).args(line.only(&["--frozen", "--locked"]));
        own.args(line.manifest().into_iter().flat_map(|path| ["--manifest-path".into(), path]));
        let wanted = features(&mut own)?.map_err(workspace::unreadable)?;
        let lock = fs::read_to_string(workspace.lock_file()).unwrap_or_default();
        let unsettled = |cause| {
            Failure::Environment(format!(
                "Cargo cannot settle the dependencies of the aspects: {cause}"
            ))
        };
        let mut sharing = Sharing::default();
        // A feature of the program's may bring in another package, of which it wants more features.
        loop {
            annex.write(&sharing.pins(program))?;
            write(&annex.folder.join("Cargo.lock"), &lock)?;
            let mut metadata = line.errand("metadata");
            metadata.args(targets.iter().map(|own| format!("--filter-platform={own}")));
            metadata.args(["--format-version=1", "--manifest-path"]).arg(annex.manifest());
            let graph =
                Graph::of(&workspace::parse(&output_of(&mut metadata)?.map_err(unsettled)?)?);
            let mut own = tree(line, targets, false);
            let linked =
                features(own.arg("--manifest-path").arg(annex.manifest()))?.map_err(unsettled)?;
            let next = Sharing::between(graph, &linked, program, &wanted);
            if next.features.keys().all(|own| sharing.features.contains_key(own)) {
                let local =
                    next.graph.nodes.iter().filter(|node| node.source.is_none() && !node.is_member);
                let files = local.map(Node::manifest).chain([annex.folder.join("Cargo.lock")]);
                let stamps = files.map(|own| Stamp::of(&own)).collect();
                return Ok((Sharing { features: sharing.features, ..next }, stamps));
            }
            sharing.features.extend(next.features);
        }
    }

    pub fn pins<'a>(&'a self, program: &'a Graph) -> Vec<Pin<'a>> {
        let pin = |(folder, features): (&PathBuf, _)| {
            Some((&program.nodes[program.position(folder)?], features))
        };
        self.features.iter().filter_map(pin).collect()
    }

    fn between(graph: Graph, linked: &Features, program: &Graph, wanted: &Features) -> Sharing {
        let id = |node: &Node| (node.name.clone(), node.version.clone());
        let theirs =
            || graph.nodes.iter().enumerate().filter(|(_, node)| linked.contains_key(&id(node)));
        let rival = |node: &Node| {
            program.nodes.iter().filter(|own| wanted.contains_key(&id(own))).find(|own| {
                (&own.name, &own.source) == (&node.name, &node.source)
                    && own.version != node.version
                    && series(&own.version) == series(&node.version)
            })
        };
        let doubled = Vec::from_iter(
            theirs().filter_map(|(_, node)| Some((node.clone(), rival(node)?.version.clone()))),
        );
        // What depends on another version is not the program's crate, though it has the same name.
        let is_alike = |index: usize| {
            graph
                .closure([index])
                .into_iter()
                .all(|own| doubled.iter().all(|(other, _)| other.folder != graph.nodes[own].folder))
        };
        let shared = theirs()
            .filter(|(index, node)| program.position(&node.folder).is_some() && is_alike(*index));
        let shared = Vec::from_iter(shared.map(|(_, node)| node));
        let features = shared
            .iter()
            .filter_map(|node| Some((node.folder.clone(), wanted.get(&id(node))?.clone())))
            .collect();
        let shared = shared.into_iter().map(|node| node.folder.clone()).collect();
        Sharing { graph, shared, features, doubled }
    }
}

/// The part of a version that Cargo allows once in a build: up to its first number that is not 0.
fn series(version: &str) -> Vec<&str> {
    let numbers = Vec::from_iter(version.split('.'));
    let length =
        numbers.iter().position(|own| *own != "0").map_or(numbers.len(), |first| first + 1);
    numbers[..length].to_vec()
}

/// Only `cargo tree` knows the features as a build has them.
fn tree(line: &CommandLine, targets: &[String], has_tests: bool) -> Command {
    let mut cargo = line.errand("tree");
    cargo.args([
        "--prefix=none",
        "--color=never",
        "--format={f}|{p}",
        "--edges=normal,no-proc-macro",
    ]);
    cargo
        .args(has_tests.then_some("--edges=dev"))
        .args(targets.iter().map(|own| format!("--target={own}")));
    cargo
}

fn features(tree: &mut Command) -> Result<Result<Features, String>, Failure> {
    Ok(output_of(tree)?.map(|text| {
        let mut all = Features::new();
        for (features, package) in text.lines().filter_map(|line| line.split_once('|')) {
            let mut words = package.split(' ').map(String::from);
            let (name, version) =
                (words.next().unwrap_or_default(), words.next().unwrap_or_default());
            let own = all.entry((name, version.trim_start_matches('v').into())).or_default();
            own.extend(features.split(',').filter(|own| !own.is_empty()).map(String::from));
        }
        all
    }))
}
