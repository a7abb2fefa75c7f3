//! Asking Cargo about the user's workspace.

use super::command_line::{CommandLine, output_of};
use super::graph::{Graph, Metadata};
use super::state::{Stamp, State, hash};
use crate::report::Failure;
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use weaver::rust::normal;

pub struct Workspace {
    pub root: PathBuf,
    /// Where the woven programs go.
    pub target_folder: PathBuf,
    pub state: State,
    /// The members alone.
    pub members: Graph,
    /// A hash of all that their manifests say.
    pub manifests: String,
}

impl Workspace {
    pub fn find(line: &CommandLine) -> Result<Workspace, Failure> {
        let text = output_of(metadata(line).arg("--no-deps"))?.map_err(unreadable)?;
        let found = parse(&text)?;
        let chosen = line.values("--target-dir").last().map(|own| line.path(own));
        let target_folder = normal(&chosen.unwrap_or(found.target_directory.clone())).join("weave");
        let apart =
            found.build_directory.as_ref().filter(|_| line.config.has("build", "build-dir"));
        Ok(Workspace {
            state: State::new(apart.map_or(target_folder.clone(), |own| normal(own).join("weave"))),
            members: Graph::of(&found),
            root: found.workspace_root,
            target_folder,
            manifests: hash(&text),
        })
    }

    pub fn lock_file(&self) -> PathBuf {
        self.root.join("Cargo.lock")
    }

    /// The text of all that may set a profile.
    pub fn profile_settings(&self, line: &CommandLine) -> String {
        let manifest = fs::read_to_string(self.root.join("Cargo.toml")).unwrap_or_default();
        let own = manifest.parse::<toml::Table>().ok().and_then(|mut own| own.remove("profile"));
        own.map(|own| own.to_string()).unwrap_or_default() + &line.config.text_of("profile")
    }

    /// The platforms that are built for, the host if none is asked for.
    pub fn targets(&self, line: &CommandLine) -> Result<(String, Vec<String>), Failure> {
        let mut version = line.errand("version");
        let key = format!("{version:?}");
        let host: String = self.state.remember(&"host", &key, || {
            let text = output_of(version.arg("--verbose"))?.map_err(unreadable)?;
            let host = text.lines().find_map(|own| own.strip_prefix("host: "));
            Ok((host.ok_or_else(|| unreadable("it names no host".into()))?.into(), Vec::new()))
        })?;
        let named = |own: String| if own == "host-tuple" { host.clone() } else { own };
        let mut targets = Vec::from_iter(line.targets().into_iter().map(named));
        targets.extend(targets.is_empty().then(|| host.clone()));
        Ok((host, targets))
    }

    /// The members and all that they depend on. If Cargo cannot say what that is, the build will say
    /// why, so the members alone will do unless the rest `is_required`.
    pub fn graph(
        &self,
        line: &CommandLine,
        targets: &[String],
        is_required: bool,
    ) -> Result<Graph, Failure> {
        // Which optional dependencies the features turn on cannot be asked, so all are taken.
        let wants_all = is_required || line.has("--features") || line.has("--all-features");
        let ask = |all_features: bool| {
            let mut cargo = metadata(line);
            cargo.args(targets.iter().map(|own| format!("--filter-platform={own}")));
            cargo
                .args(line.only(&["--locked", "--frozen"]))
                .args(all_features.then_some("--all-features"));
            output_of(&mut cargo)
        };
        let mut is_unresolved = false;
        let graph = self.state.remember(
            &("graph", wants_all, targets),
            &(&self.manifests, line.only(&["--config"])),
            || {
                let answer = match ask(wants_all)? {
                    Err(_) if wants_all => ask(false)?,
                    answer => answer,
                };
                is_unresolved = answer.is_err();
                let graph = Graph::of(&parse(&answer.map_err(unreadable)?)?);
                let local = graph
                    .nodes
                    .iter()
                    .filter(|node| node.source.is_none())
                    .map(|node| node.manifest());
                let files = local.chain([self.lock_file(), self.root.join("Cargo.toml")]);
                let stamps = files.map(|own| Stamp::of(&own)).collect();
                Ok((graph, stamps))
            },
        );
        if is_unresolved && !is_required { Ok(self.members.clone()) } else { graph }
    }
}

pub fn parse(text: &str) -> Result<Metadata, Failure> {
    serde_json::from_str(text).map_err(|error| unreadable(error.to_string()))
}

pub fn unreadable(cause: String) -> Failure {
    Failure::Environment(format!("Cargo cannot read the package: {cause}"))
}

fn metadata(line: &CommandLine) -> Command {
    let mut cargo = line.errand("metadata");
    cargo.arg("--format-version=1");
    if let Some(path) = line.manifest() {
        cargo.arg("--manifest-path").arg(path);
    }
    cargo
}
