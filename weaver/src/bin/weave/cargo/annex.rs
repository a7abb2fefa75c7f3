//! The *annex*: a workspace of weave's own, under the target folder, for all that a process has once.
//!
//! Its root is the hub, which has the flags of `cflow`. That depends on the runtime, on a package for
//! each `#![shared]` file, and on the aspect packages. The user's manifests name none of these, and
//! the wrapper hands the hub to each woven crate.

use super::graph::Node;
use super::project::Project;
use super::state::write;
use super::workspace::Workspace;
use crate::report::Failure;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use toml::{Table, Value, toml};
use weaver::rust::{HUB, Package};

pub const RUNTIME_PACKAGE: &str = "weave-supplied-runtime";
const CRATES_IO: &str = "registry+https://github.com/rust-lang/crates.io-index";

/// What an aspect package may depend on so that it compiles by itself. In the annex, weave does the
/// work of both.
const SUPPLIED: [&str; 2] = ["weave-macros", "weave-runtime"];

pub struct Annex<'a> {
    pub folder: PathBuf,
    /// What tells it from the others, which share its target folder.
    key: String,
    /// The folder of the package of each aspect that is compiled once, and that aspect's position.
    pub libraries: Vec<(PathBuf, usize)>,
    workspace: &'a Workspace,
    project: &'a Project,
    opened: &'a Package,
}

/// A package of the program's that the annex is to build with at least these features.
pub type Pin<'a> = (&'a Node, &'a BTreeSet<String>);

impl<'a> Annex<'a> {
    pub fn new(
        key: String,
        workspace: &'a Workspace,
        project: &'a Project,
        opened: &'a Package,
    ) -> Self {
        let folder = workspace.state.folder().join("annex").join(&key);
        let library = |(aspect, name): (usize, &str)| match &project.aspects[aspect].package {
            Some((_, own)) => (own.clone(), aspect),
            None => (folder.join(name), aspect),
        };
        let libraries = opened.compiled_once().into_iter().map(library).collect();
        Annex { folder, key, libraries, workspace, project, opened }
    }

    pub fn manifest(&self) -> PathBuf {
        self.folder.join("Cargo.toml")
    }

    pub fn runtime_folder(&self) -> PathBuf {
        self.folder.join("runtime")
    }

    /// Writes all that is not the same yet.
    pub fn write(&self, pins: &[Pin<'_>]) -> Result<(), Failure> {
        let user = read_manifest(&self.workspace.root);
        let mut dependencies =
            toml! { weave_runtime = { package = (RUNTIME_PACKAGE), path = "runtime" } };
        let runtime = self.package(RUNTIME_PACKAGE, "weave_runtime", "2021", "lib.rs");
        write_package(&self.runtime_folder(), &runtime, Some(weave_runtime::ADVICE_SOURCE))?;

        let members = self.project.graph.nodes.iter().filter(|node| node.is_member);
        let edition = members.map(|node| &*node.edition).max().unwrap_or_default().max("2021");
        for ((aspect, name), (folder, _)) in
            self.opened.compiled_once().into_iter().zip(&self.libraries)
        {
            let aspect = &self.project.aspects[aspect];
            let package = aspect.package.as_ref().map_or(name, |(own, _)| own);
            if aspect.package.is_none() {
                write_package(
                    folder,
                    &self.package(name, name, edition, &text_of(&aspect.root)),
                    None,
                )?;
            }
            dependencies
                .insert(name.into(), toml! { package = package path = (text_of(folder)) }.into());
        }
        for (index, (node, features)) in pins.iter().enumerate() {
            // The program may depend on an aspect package, which the hub can name only once.
            let mut aspects = self.libraries.iter().zip(self.opened.compiled_once());
            let own = aspects.find(|((folder, _), _)| *folder == node.folder);
            let mut wanted = requirement(node, features);
            wanted.insert("default-features".into(), own.is_some().into());
            dependencies.insert(
                own.map_or(format!("shared{index}"), |(_, (_, name))| name.into()),
                wanted.into(),
            );
        }

        let mut root = self.package("weave-aspects", HUB, "2021", "lib.rs");
        root.extend(toml! {
            workspace = { resolver = "2" }
            dependencies = dependencies
            profile = (profiles(&user, pins))
            patch = (self.patches(&user)?)
        });
        root.extend(
            user.get_key_value("cargo-features").map(|(key, own)| (key.clone(), own.clone())),
        );
        write_package(&self.folder, &root, Some(&self.opened.hub()))
    }

    fn package(&self, name: &str, library: &str, edition: &str, root: &str) -> Table {
        toml! {
            package = { name = name, version = (format!("0.0.0+{}", self.key)), edition = edition }
            lib = { name = library, path = root }
        }
    }

    /// The user's patches, and an empty package for each of weave's own that an aspect would fetch.
    fn patches(&self, user: &Table) -> Result<Table, Failure> {
        let packages =
            Vec::from_iter(self.project.aspects.iter().filter_map(|own| own.package.as_ref()));
        let mut patches = table_at(user, "patch");
        // Cargo would fetch even those that nothing uses.
        patches.retain(|_, _| self.project.may_share());
        let entries = patches.iter_mut().filter_map(|(_, own)| own.as_table_mut()).flatten();
        for path in entries.filter_map(|(_, own)| own.get_mut("path")) {
            *path = text_of(&self.workspace.root.join(path.as_str().unwrap_or_default())).into();
        }
        for (_, folder) in packages {
            for (name, wanted) in table_at(&read_manifest(folder), "dependencies") {
                if SUPPLIED.contains(&&*name)
                    && ["path", "workspace"].iter().all(|key| wanted.get(key).is_none())
                {
                    let (version, folder) = (env!("CARGO_PKG_VERSION"), self.folder.join(&name));
                    let empty = toml! {
                        package = { name = (&*name), version = version, edition = "2021" }
                        lib = { path = "lib.rs" }
                        features = { default = [], ml = [], objects = [], pascal = [], rust = [] }
                    };
                    write_package(&folder, &empty, Some(""))?;
                    let source = wanted.get("git").and_then(Value::as_str).unwrap_or("crates-io");
                    let mut own = table_at(&patches, source);
                    own.insert(name, toml! { path = (text_of(&folder)) }.into());
                    patches.insert(source.into(), own.into());
                }
            }
        }
        Ok(patches)
    }
}

/// The user's profiles, less what they say of packages that the annex does not have.
fn profiles(user: &Table, pins: &[Pin<'_>]) -> Table {
    let mut profiles = table_at(user, "profile");
    for packages in
        profiles.iter_mut().filter_map(|(_, own)| own.get_mut("package")?.as_table_mut())
    {
        packages.retain(|name, _| name == "*" || pins.iter().any(|(node, _)| node.name == name));
    }
    profiles
}

/// A dependency on exactly this package.
fn requirement(node: &Node, features: &BTreeSet<String>) -> Table {
    let mut table = toml! {
        package = (&*node.name)
        features = (Vec::from_iter(features.iter().cloned()))
    };
    let version = node.version.split('+').next().unwrap_or_default();
    let mut set = |key: &str, value: &str| table.insert(key.into(), value.into());
    set("version", &format!("={version}"));
    match node.source.as_deref() {
        None => _ = set("path", &text_of(&node.folder)),
        Some(CRATES_IO) => {}
        Some(source) if let Some(git) = source.strip_prefix("git+") => {
            let git = git.split('#').next().unwrap_or_default();
            let (address, reference) = git.split_once('?').unwrap_or((git, ""));
            set("git", address);
            if let Some((kind, name)) = reference.split_once('=') {
                set(kind, &name.replace("%2F", "/"));
            }
        }
        Some(source) => _ = set("registry-index", source.trim_start_matches("registry+")),
    }
    table
}

fn write_package(folder: &Path, manifest: &Table, source: Option<&str>) -> Result<(), Failure> {
    write(&folder.join("Cargo.toml"), &manifest.to_string())?;
    source.map_or(Ok(()), |text| write(&folder.join("lib.rs"), text))
}

fn read_manifest(folder: &Path) -> Table {
    let text = fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default();
    text.parse().unwrap_or_default()
}

fn table_at(table: &Table, key: &str) -> Table {
    table.get(key).and_then(Value::as_table).cloned().unwrap_or_default()
}

fn text_of(path: &Path) -> String {
    path.display().to_string()
}
