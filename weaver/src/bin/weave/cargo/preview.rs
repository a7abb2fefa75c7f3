//! Weaving a workspace for an editor. Nothing is built, written or fetched.
//!
//! So the packages are those that Cargo can name from its lock file, or else the members alone, and
//! the calls are those that the last build has found in files that have not changed since.

use super::calls::Records;
use super::choice::Choice;
use super::command_line::CommandLine;
use super::disk::Disk;
use super::graph::Graph;
use super::project::Project;
use super::retreats;
use super::state::{Stamp, hash};
use super::workspace::Workspace;
use crate::report::Failure;
use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use weave_lsp::{Analysis, Documents};
use weaver::rust::normal;
use weaver::{Diagnostic, Sources};

#[derive(Default)]
pub struct Preview {
    /// For each workspace, a hash of its manifests and lock file, and the graph if Cargo could give one.
    graphs: Mutex<HashMap<PathBuf, (String, Option<Graph>)>>,
}

impl Preview {
    /// `choose` is given the root of the workspace. A rejection is about `sources`.
    /// `read` comes to know which files have been looked for, whatever the outcome.
    pub fn analyse(
        &self,
        cargo_toml: Option<&Path>,
        choose: impl FnOnce(&Path) -> Result<Choice, Failure>,
        documents: &Documents,
        (sources, read): (&mut Sources, &mut Option<Arc<Disk>>),
    ) -> Result<Analysis, Failure> {
        let manifest =
            cargo_toml.into_iter().flat_map(|path| ["--manifest-path".into(), path.into()]);
        let words = ["check", "--frozen"].map(OsString::from).into_iter().chain(manifest);
        let line = CommandLine::parse(&Vec::from_iter(words))?;
        let workspace = Workspace::find(&line)?;
        let mut choice = choose(&workspace.root)?;
        let graph = self.graph(&workspace, &line).unwrap_or_else(|| {
            choice.dependencies.clear();
            workspace.members.clone()
        });
        let project = Project::new(choice, graph, &workspace.lock_file())?;
        let disk = Arc::new(Disk::new(project.graph.clone()).under(documents.clone()));
        let opened = project.open(read.insert(disk).clone(), None, sources)?;

        let (crates, state) = (project.woven_crates(), &workspace.state);
        let mut records = Records::load(&state.folder(), opened.fingerprint());
        records.0.retain(|own| !own.stamps.iter().any(|file| documents.is_edited(file.path())));
        let here = std::env::current_dir().unwrap_or_default();
        let has_record =
            |root: &Path| records.0.iter().any(|own| own.root == normal(&here.join(root)));
        let knows_calls = crates.iter().all(|own| has_record(&own.root));
        let unsettled = if knows_calls { Vec::new() } else { opened.advice_at_calls() };
        let package = if records.0.is_empty() {
            let mut package = opened.weave(&crates)?;
            package.retreat(retreats::load(&state.folder()))?;
            package
        } else {
            super::resolve(opened, &crates, state, records)?
        };

        let mut diagnostics = [package.warnings()?, package.broken_rules()].concat();
        let premature = if knows_calls { Vec::new() } else { package.unmatched_calls()? };
        diagnostics.retain(|own| premature.iter().all(|other| other.span() != own.span()));
        let sources = package.sources().clone();
        // Unsaved Rust that cannot be parsed is half typed, which its own server says. Its
        // functions are missing from the plan, so advice for them would seem to match nothing.
        let is_half_typed = |own: &Diagnostic| {
            own.code() == "unwoven-file"
                && documents.is_edited(own.location(&sources).file.as_ref())
        };
        if diagnostics.iter().any(is_half_typed) {
            diagnostics.retain(|own| !is_half_typed(own) && !own.code().starts_with("unmatched-"));
            return Ok(Analysis::rejected(sources, diagnostics));
        }
        Ok(Analysis {
            woven: Some(Box::new(package)),
            unsettled,
            ..Analysis::rejected(sources, diagnostics)
        })
    }

    fn graph(&self, workspace: &Workspace, line: &CommandLine) -> Option<Graph> {
        let key = hash(&(&workspace.manifests, Stamp::of(&workspace.lock_file())));
        let mut graphs = self.graphs.lock().unwrap_or_else(PoisonError::into_inner);
        let (known, graph) = graphs.entry(workspace.root.clone()).or_default();
        if *known != key {
            let ask = || workspace.graph(line, &workspace.targets(line)?.1, true);
            (*known, *graph) = (key, ask().ok());
        }
        graph.clone()
    }
}
