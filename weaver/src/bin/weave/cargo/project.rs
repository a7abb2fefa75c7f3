//! A workspace together with what is to be woven into it. The command and its wrapper of `rustc` both
//! weave from this.

use super::choice::{Aim, Choice};
use super::disk::Disk;
use super::graph::{Graph, Node};
use super::protection::Protection;
use crate::report::{Failure, Quotation};
use same_file::is_same_file;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};
use weaver::rust::{self, Crate, Package, Request};
use weaver::{Diagnostic, Sources};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Project {
    pub aspects: Vec<Aspect>,
    aims: Vec<Aim>,
    protection: Vec<Protection>,
    pub graph: Arc<Graph>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Aspect {
    /// The file, or the root of the package's library: in full, and as the user knows it.
    pub root: PathBuf,
    shown: PathBuf,
    /// The name and the folder of its package.
    pub package: Option<(String, PathBuf)>,
    has_dependencies: bool,
}

impl Project {
    pub fn new(choice: Choice, mut graph: Graph, lock_file: &Path) -> Result<Project, Failure> {
        let mut aspects: Vec<Aspect> = Vec::new();
        for (path, place) in &choice.aspects {
            let mut aspect = Aspect::find(path, &aspects).map_err(|message| match place {
                Some(place) => {
                    place.reject(Diagnostic::error("unknown-name", message, place.span()))
                }
                None => Failure::Environment(message),
            })?;
            let own = aspect.package.as_mut().and_then(|(_, folder)| {
                let node = graph
                    .nodes
                    .iter_mut()
                    .find(|node| is_same_file(&node.folder, &*folder).unwrap_or(false))?;
                Some((folder, node))
            });
            if let Some((folder, node)) = own {
                // Cargo takes two spellings of a path for two packages.
                (*folder, node.is_woven) = (node.folder.clone(), false);
            }
            aspects.push(aspect);
        }
        for (name, place) in &choice.dependencies {
            // One that only another platform has is no mistake in a shared `weave.toml`.
            let is_locked = || {
                fs::read_to_string(lock_file)
                    .is_ok_and(|own| own.contains(&format!("\nname = \"{name}\"")))
            };
            if graph.nodes.iter().all(|node| node.name != *name) && is_locked() {
                continue;
            }
            for node in dependencies_named(name, place, &graph)? {
                graph.nodes[node].is_woven = true;
            }
        }
        let mut protection = Vec::new();
        for (package, node) in graph.nodes.iter().enumerate().filter(|(_, own)| own.is_protected) {
            match Protection::read(package, node) {
                // A mistake in a dependency that gets no advice is not the user's to mend.
                Err(_) if !node.is_woven => {}
                own => protection.push(own?),
            }
        }
        Ok(Project { aspects, aims: choice.aims, protection, graph: Arc::new(graph) })
    }

    /// Reads the aspects into `sources`. With `here`, they are named by their paths from that.
    pub fn open(
        &self,
        disk: Arc<Disk>,
        here: Option<&Path>,
        sources: &mut Sources,
    ) -> Result<Package, Failure> {
        let root = |aspect: &Aspect| {
            let root = here.map_or(&*aspect.shown, |own| {
                aspect.root.strip_prefix(own).unwrap_or(&aspect.root)
            });
            let (name, folder) = aspect.package.clone().unwrap_or_default();
            let package = self.graph.position(&folder).unwrap_or(usize::MAX);
            (
                Crate { name, root: root.into(), package, ..Crate::default() },
                aspect.package.is_some(),
            )
        };
        let aim = |Aim { origin, text, name, pointcut, is_optional }| rust::Aim {
            origin,
            text,
            name,
            pointcut,
            is_optional,
        };
        let woven = self.graph.woven_crates(Path::new("")).into_iter();
        let request = Request {
            aspects: self.aspects.iter().map(root).collect(),
            aims: self.aims.iter().cloned().map(aim).collect(),
            dependencies: woven.filter(|own| own.is_dependency).collect(),
            manifests: self.protection.iter().cloned().map(Protection::unpack).collect(),
        };
        *sources = Sources::new();
        Ok(Package::open(&request, disk, sources)?)
    }

    /// Whether an aspect may have a crate in common with the program, itself included.
    pub fn may_share(&self) -> bool {
        let is_used = |(_, folder): &(String, PathBuf)| self.graph.position(folder).is_some();
        self.aspects
            .iter()
            .any(|own| own.has_dependencies || own.package.as_ref().is_some_and(is_used))
    }

    /// With their paths from here.
    pub fn woven_crates(&self) -> Vec<Crate> {
        self.graph.woven_crates(&std::env::current_dir().unwrap_or_default())
    }

    pub fn disk(&self) -> Arc<Disk> {
        Arc::new(Disk::new(self.graph.clone()))
    }

    pub fn woven_dependencies(&self) -> impl Iterator<Item = &Node> {
        self.graph.nodes.iter().filter(|node| node.is_woven && !node.is_member)
    }
}

impl Aspect {
    fn find(path: &Path, earlier: &[Aspect]) -> Result<Aspect, String> {
        let cannot_read = |path: &Path| {
            let name = path.display().to_string();
            move |cause: io::Error| format!("cannot read `{name}`: {cause}")
        };
        let (mut shown, mut package, mut has_dependencies) = (path.to_owned(), None, false);
        if path.is_dir() {
            let manifest = path.join("Cargo.toml");
            let text = fs::read_to_string(&manifest).map_err(|cause| {
                format!(
                    "`{}` is no aspect file, and as a package {}",
                    path.display(),
                    cannot_read(&manifest)(cause)
                )
            })?;
            let table: toml::Table = text
                .parse()
                .map_err(|error| format!("cannot read `{}`: {error}", manifest.display()))?;
            let get = |section: &str, key: &str| table.get(section)?.get(key)?.as_str();
            let name = get("package", "name")
                .ok_or(format!("`{}` has no `[package]` with a name", manifest.display()))?;
            has_dependencies = ["dependencies", "build-dependencies", "target"]
                .iter()
                .any(|own| table.contains_key(*own));
            shown = path.join(get("lib", "path").unwrap_or("src/lib.rs"));
            package = Some((name.to_owned(), full(path).map_err(cannot_read(path))?));
        }
        let objection = match fs::metadata(&shown).map_err(cannot_read(&shown))? {
            kind if !kind.is_file() => "is not a plain file",
            _ if shown.ends_with("Cargo.toml") => "is a manifest; name the folder of its package",
            _ if earlier.iter().any(|own| is_same_file(&own.root, &shown).unwrap_or(false)) => {
                "is named twice"
            }
            _ => {
                let root = fs::File::open(&shown)
                    .and_then(|_| full(&shown))
                    .map_err(cannot_read(&shown))?;
                return Ok(Aspect { root, shown, package, has_dependencies });
            }
        };
        Err(format!("the aspect file `{}` {objection}", shown.display()))
    }
}

/// On Windows, a canonical path is of a kind that has no `..`.
fn full(path: &Path) -> io::Result<PathBuf> {
    if cfg!(windows) { std::path::absolute(path) } else { fs::canonicalize(path) }
}

/// Every version of it, unless the name ends in `@` and the start of one.
fn dependencies_named(
    written: &str,
    place: &Quotation,
    graph: &Graph,
) -> Result<Vec<usize>, Failure> {
    let (name, version) = written.split_once('@').unwrap_or((written, ""));
    let members = (0..graph.nodes.len()).filter(|&own| graph.nodes[own].is_member);
    let linked = graph.closure(members.chain(graph.direct_dependencies()));
    let fits = |node: &Node| {
        let mut names = [&node.name].into_iter().chain(node.library().map(|own| &own.name));
        names.any(|own| own.replace('-', "_") == name.replace('-', "_"))
            && (version.is_empty()
                || format!("{}.", node.version).starts_with(&format!("{version}.")))
    };
    let found = Vec::from_iter(linked.iter().copied().filter(|&own| fits(&graph.nodes[own])));
    if !found.is_empty() {
        return Ok(found);
    }
    let error = Diagnostic::error(
        "unknown-name",
        format!("the workspace links no dependency `{written}`"),
        place.span(),
    );
    Err(place.reject(match graph.nodes.iter().any(fits) {
        true => error.note(
            "it runs only in the compiler, as a proc-macro or for a build script, \
             and those are not woven",
        ),
        false => error.suggest(name, linked.iter().map(|&own| &*graph.nodes[own].name)),
    }))
}
