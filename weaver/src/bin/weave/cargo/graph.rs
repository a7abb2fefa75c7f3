//! The packages of a build and what each depends on, as `cargo metadata` gives them.

use serde::{Deserialize, Serialize};
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use weaver::rust::{Cfg, Crate};

#[derive(Deserialize)]
pub struct Metadata {
    pub workspace_root: PathBuf,
    pub target_directory: PathBuf,
    pub build_directory: Option<PathBuf>,
    workspace_members: Vec<String>,
    packages: Vec<Manifest>,
    resolve: Option<Resolve>,
}

#[derive(Deserialize)]
struct Manifest {
    id: String,
    name: String,
    version: String,
    source: Option<String>,
    edition: String,
    manifest_path: PathBuf,
    targets: Vec<ManifestTarget>,
    dependencies: Vec<Requirement>,
    metadata: serde_json::Value,
}

#[derive(Deserialize)]
struct ManifestTarget {
    name: String,
    kind: Vec<String>,
    src_path: PathBuf,
}

#[derive(Deserialize)]
struct Requirement {
    rename: Option<String>,
    kind: Option<String>,
    path: Option<PathBuf>,
}

#[derive(Deserialize)]
struct Resolve {
    nodes: Vec<Resolved>,
}

#[derive(Deserialize)]
struct Resolved {
    id: String,
    deps: Vec<ResolvedEdge>,
}

#[derive(Deserialize)]
struct ResolvedEdge {
    name: String,
    pkg: String,
    dep_kinds: Vec<EdgeKind>,
}

#[derive(Deserialize)]
struct EdgeKind {
    kind: Option<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Graph {
    pub nodes: Vec<Node>,
}

/// A package.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Node {
    pub name: String,
    pub version: String,
    /// None for one that is found by its path.
    pub source: Option<String>,
    pub edition: String,
    /// That of its manifest, which is what the wrapper knows it by.
    pub folder: PathBuf,
    pub is_member: bool,
    pub is_woven: bool,
    /// Whether its manifest has a `[package.metadata.weave]`.
    pub is_protected: bool,
    /// The library first. There is no build script or proc-macro here, as those run in the compiler.
    pub targets: Vec<Target>,
    pub dependencies: Vec<Edge>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Target {
    pub name: String,
    pub kind: String,
    pub root: PathBuf,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Edge {
    /// What the code calls it.
    pub name: String,
    pub to: usize,
    pub is_only_for_tests: bool,
}

impl Graph {
    /// Without a resolve, only the members' paths to each other are known.
    pub fn of(metadata: &Metadata) -> Graph {
        let node = |own: &Manifest| {
            let runs_in_the_compiler = |kind: &str| ["custom-build", "proc-macro"].contains(&kind);
            let targets = own.targets.iter().map(|target| Target {
                name: target.name.replace('-', "_"),
                kind: target.kind.first().cloned().unwrap_or_default(),
                root: target.src_path.clone(),
            });
            let mut targets =
                Vec::from_iter(targets.filter(|own| !runs_in_the_compiler(&own.kind)));
            targets.sort_by_key(|target| !target.is_library());
            let is_member = metadata.workspace_members.contains(&own.id);
            targets.retain(|target| is_member || target.is_library());
            Node {
                name: own.name.clone(),
                version: own.version.clone(),
                source: own.source.clone(),
                edition: own.edition.clone(),
                folder: own.manifest_path.parent().unwrap_or(Path::new("")).into(),
                is_member,
                is_woven: is_member,
                is_protected: own.metadata.get("weave").is_some(),
                targets,
                dependencies: Vec::new(),
            }
        };
        let mut graph = Graph { nodes: metadata.packages.iter().map(node).collect() };
        let positions: HashMap<_, _> =
            metadata.packages.iter().map(|own| &own.id).zip(0..).collect();
        let edges: Vec<(usize, _)> = match &metadata.resolve {
            Some(resolve) => {
                let all = resolve
                    .nodes
                    .iter()
                    .flat_map(|from| from.deps.iter().map(move |own| (from, own)));
                let edges = all.filter_map(|(from, own)| {
                    let kinds = Vec::from_iter(own.dep_kinds.iter().map(|own| own.kind.as_deref()));
                    let to = *positions.get(&own.pkg)?;
                    Some((*positions.get(&from.id)?, graph.edge(Some(&own.name), to, &kinds)?))
                });
                edges.collect()
            }
            None => {
                let all = (0..)
                    .zip(&metadata.packages)
                    .flat_map(|(from, own)| own.dependencies.iter().map(move |own| (from, own)));
                let edges = all.filter_map(|(from, own)| {
                    let to = graph.position(own.path.as_deref()?)?;
                    Some((from, graph.edge(own.rename.as_deref(), to, &[own.kind.as_deref()])?))
                });
                edges.collect()
            }
        };
        edges.into_iter().for_each(|(from, edge)| graph.nodes[from].dependencies.push(edge));
        graph
    }

    /// There is none to what only a build script uses, or to a proc-macro.
    fn edge(&self, name: Option<&str>, to: usize, kinds: &[Option<&str>]) -> Option<Edge> {
        let name = name.unwrap_or(&self.nodes[to].library()?.name).replace('-', "_");
        let is_linked = kinds.iter().any(|kind| *kind != Some("build"));
        is_linked.then(|| Edge { name, to, is_only_for_tests: !kinds.contains(&None) })
    }

    pub fn position(&self, folder: &Path) -> Option<usize> {
        self.nodes.iter().position(|node| node.folder == folder)
    }

    /// The packages that are linked into these, which are among them.
    pub fn closure(&self, starts: impl IntoIterator<Item = usize>) -> BTreeSet<usize> {
        let (mut found, mut pending) = (BTreeSet::new(), Vec::from_iter(starts));
        while let Some(node) = pending.pop() {
            let edges = self.nodes[node].dependencies.iter().filter(|edge| !edge.is_only_for_tests);
            pending.extend(
                found.insert(node).then_some(edges).into_iter().flatten().map(|edge| edge.to),
            );
        }
        found
    }

    /// What the members depend on, for their tests too.
    pub fn direct_dependencies(&self) -> Vec<usize> {
        let members = self.nodes.iter().filter(|node| node.is_member);
        members.flat_map(|node| &node.dependencies).map(|edge| edge.to).collect()
    }

    /// Takes in what another graph knows of more packages. None of those is a member or is woven.
    pub fn extend(&mut self, other: &Graph) {
        let known = self.nodes.len();
        let mut place = |node: &Node| {
            self.position(&node.folder).unwrap_or_else(|| {
                self.nodes.push(Node {
                    is_member: false,
                    is_woven: false,
                    dependencies: Vec::new(),
                    ..node.clone()
                });
                self.nodes.len() - 1
            })
        };
        let places = Vec::from_iter(other.nodes.iter().map(&mut place));
        for (node, &place) in other.nodes.iter().zip(&places) {
            let own = &mut self.nodes[place].dependencies;
            if place >= known || own.is_empty() {
                *own = node
                    .dependencies
                    .iter()
                    .map(|edge| Edge { to: places[edge.to], ..edge.clone() })
                    .collect();
            }
        }
    }

    /// A crate of a package, with its path from `here` if it is inside that.
    pub fn crate_of(&self, package: usize, target: &Target, here: &Path) -> Crate {
        Crate {
            name: target.name.clone(),
            root: target.root.strip_prefix(here).unwrap_or(&target.root).into(),
            is_dependency: !self.nodes[package].is_member,
            package,
            cfg: Cfg::Unknown,
        }
    }

    pub fn library_of(&self, package: usize) -> Option<Crate> {
        Some(self.crate_of(package, self.nodes[package].library()?, Path::new("")))
    }

    /// The crates that get advice: libraries first, and the members' before all others.
    pub fn woven_crates(&self, here: &Path) -> Vec<Crate> {
        let woven = self.nodes.iter().enumerate().filter(|(_, node)| node.is_woven);
        let mut all = Vec::from_iter(
            woven.flat_map(|(index, node)| node.targets.iter().map(move |own| (index, own))),
        );
        all.sort_by_key(|(index, target)| (!self.nodes[*index].is_member, !target.is_library()));
        all.into_iter()
            .map(|(index, target)| Crate { cfg: Cfg::Any, ..self.crate_of(index, target, here) })
            .collect()
    }
}

impl Node {
    pub fn library(&self) -> Option<&Target> {
        self.targets.first().filter(|target| target.is_library())
    }

    pub fn manifest(&self) -> PathBuf {
        self.folder.join("Cargo.toml")
    }
}

impl Target {
    pub fn is_library(&self) -> bool {
        self.kind.ends_with("lib")
    }
}
