//! The files and the packages that weaving sees.

use super::graph::Graph;
use super::state::Stamp;
use std::fs;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use weave_lsp::Documents;
use weaver::rust::{Crate, World};

pub struct Disk {
    graph: Arc<Graph>,
    /// Of each file that has been asked for, from before it was read.
    stamps: Mutex<Vec<Stamp>>,
    /// The files that are open in an editor, whose text counts in place of what is saved.
    documents: Option<Documents>,
}

impl Disk {
    pub fn new(graph: Arc<Graph>) -> Disk {
        Disk { graph, stamps: Mutex::default(), documents: None }
    }

    pub fn under(self, documents: Documents) -> Disk {
        Disk { documents: Some(documents), ..self }
    }

    pub fn stamps(&self) -> Vec<Stamp> {
        self.stamps.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

impl World for Disk {
    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        self.stamps.lock().unwrap_or_else(PoisonError::into_inner).push(Stamp::of(path));
        match &self.documents {
            Some(documents) => documents.read(path),
            None => path.is_file().then(|| fs::read(path).ok()).flatten(),
        }
    }

    fn is_same_file(&self, one: &Path, other: &Path) -> bool {
        one.is_file() && same_file::is_same_file(one, other).unwrap_or(false)
    }

    fn dependency(&self, user: &Crate, name: &str) -> Option<Crate> {
        let node = self.graph.nodes.get(user.package)?;
        let own = node.library().filter(|own| own.name == name && !own.root.ends_with(&user.root));
        let other = node.dependencies.iter().find(|edge| edge.name == name);
        self.graph.library_of(own.map(|_| user.package).or(other.map(|edge| edge.to))?)
    }

    fn dependencies(&self, user: &Crate) -> Vec<(String, Crate)> {
        let Some(node) = self.graph.nodes.get(user.package) else { return Vec::new() };
        let edges = node.dependencies.iter().map(|edge| &edge.name);
        let names = node.library().map(|own| &own.name).into_iter().chain(edges);
        names.filter_map(|name| Some((name.clone(), self.dependency(user, name)?))).collect()
    }

    fn has_text(&self, own: &Crate, test: &mut dyn FnMut(&str) -> bool) -> bool {
        has_text(own.root.parent().unwrap_or(&own.root), test)
    }

    fn unwoven_with(&self, words: &[String]) -> Vec<(String, Crate)> {
        let direct = self.graph.direct_dependencies();
        let mut all = Vec::from_iter(self.graph.closure(direct.clone()));
        all.retain(|&own| !self.graph.nodes[own].is_woven && !self.graph.nodes[own].is_member);
        all.sort_by_key(|own| !direct.contains(own));
        let mut all = Vec::from_iter(all.into_iter().filter_map(|own| self.graph.library_of(own)));
        match all.iter().any(|own| words.contains(&own.name)) {
            true => all.retain(|own| words.contains(&own.name)),
            false => all.retain(|own| {
                let mut missing = Vec::from_iter(words);
                self.has_text(own, &mut |text| {
                    missing.retain(|word| !text.contains(*word));
                    missing.is_empty()
                })
            }),
        }
        all.into_iter().map(|own| (self.graph.nodes[own.package].name.clone(), own)).collect()
    }
}

/// Whether the text of some Rust file under `folder` passes a test.
fn has_text(folder: &Path, test: &mut dyn FnMut(&str) -> bool) -> bool {
    fs::read_dir(folder).into_iter().flatten().flatten().any(|entry| {
        let path = entry.path();
        match entry.file_type() {
            Ok(kind) if kind.is_dir() => has_text(&path, test),
            Ok(kind) if kind.is_file() && path.extension().is_some_and(|own| own == "rs") => {
                test(&fs::read_to_string(path).unwrap_or_default())
            }
            _ => false,
        }
    })
}
