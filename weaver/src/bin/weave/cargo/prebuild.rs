//! Building the annex, and reading from Cargo's messages what it has made.

use super::annex::{Annex, RUNTIME_PACKAGE};
use super::command_line::CommandLine;
use super::job::{Artifact, Job, Launch, Prebuilt, Role, Stage, platform_name};
use super::sharing::Sharing;
use super::state::State;
use crate::report::Failure;
use serde::Deserialize;
use std::path::{Path, PathBuf};
use std::process::Stdio;

pub struct Prebuild<'a> {
    pub annex: &'a Annex<'a>,
    pub sharing: &'a Sharing,
    pub line: &'a CommandLine,
    pub targets: &'a [String],
    pub state: &'a State,
    /// That of the aspects.
    pub fingerprint: u64,
}

#[derive(Deserialize)]
#[serde(tag = "reason", rename_all = "kebab-case")]
enum Message {
    CompilerArtifact {
        manifest_path: PathBuf,
        target: Target,
        features: Vec<String>,
        filenames: Vec<PathBuf>,
    },
    BuildScriptExecuted {
        linked_paths: Vec<String>,
    },
}

#[derive(Deserialize)]
struct Target {
    kind: Vec<String>,
}

impl Prebuild<'_> {
    /// `job` makes the wrapper's job for a stage and a build folder.
    pub fn run(&self, job: impl Fn(Stage, PathBuf) -> Job) -> Result<Prebuilt, Failure> {
        let stage = |runtime| Stage::Annex {
            folder: self.annex.folder.clone(),
            libraries: self.annex.libraries.clone(),
            runtime,
        };
        // No manifest says that the aspects need the runtime, so it is built before them.
        let runtime = match self.annex.libraries.is_empty() {
            true => Vec::new(),
            false => {
                self.build(&job(stage(Vec::new()), self.folder()), Some(RUNTIME_PACKAGE))?.artifacts
            }
        };
        self.build(&job(stage(runtime), self.folder()), None)
    }

    fn folder(&self) -> PathBuf {
        self.state.folder().join("target")
    }

    fn build(&self, job: &Job, only: Option<&str>) -> Result<Prebuilt, Failure> {
        let launch = Launch { line: self.line, target_folder: &self.folder(), takes_flags: true };
        let mut cargo = job.command((self.state, self.fingerprint), &launch, |flags| {
            let mut cargo = self.line.errand("build");
            cargo.args(flags);
            cargo
        })?;
        cargo
            .arg("--manifest-path")
            .arg(self.annex.manifest())
            .arg("--profile")
            .arg(self.line.profile());
        // With a target named, what runs in the compiler is kept apart from what is linked.
        cargo.args(self.targets.iter().map(|own| format!("--target={own}")));
        cargo
            .args(only.map(|own| format!("--package={own}")))
            .args(self.line.only(&["--color", "--jobs"]));
        // Only the dependencies of an aspect package take long enough to be worth showing.
        let is_brief = only.is_some() || self.sharing.graph.nodes.is_empty();
        cargo.args((is_brief || self.line.has("--quiet")).then_some("--quiet"));
        cargo.arg("--message-format=json-render-diagnostics").stderr(Stdio::inherit());
        let output =
            cargo.output().map_err(Failure::cannot("run", Path::new(cargo.get_program())))?;
        if !output.status.success() {
            return Err(Failure::OfCargo(output.status));
        }
        let mut prebuilt = Prebuilt::default();
        for message in output
            .stdout
            .split(|&byte| byte == b'\n')
            .filter_map(|own| serde_json::from_slice(own).ok())
        {
            match message {
                Message::BuildScriptExecuted { linked_paths } => {
                    prebuilt.link_paths.extend(linked_paths)
                }
                Message::CompilerArtifact { manifest_path, target, features, filenames } => {
                    let folder = manifest_path.parent().unwrap_or(&manifest_path);
                    prebuilt.artifacts.extend(self.artifact(folder, &target, features, &filenames))
                }
            }
        }
        // Cargo tells of them in the order that they are ready in.
        prebuilt.artifacts.sort_by(|one, other| one.files.cmp(&other.files));
        prebuilt.link_paths.sort();
        Ok(prebuilt)
    }

    /// There is none for a build script, or a library that only such a script or a proc-macro uses.
    fn artifact(
        &self,
        folder: &Path,
        own: &Target,
        features: Vec<String>,
        made: &[PathBuf],
    ) -> Option<Artifact> {
        let with = |extension: &str| {
            made.iter().find(|file| file.extension().is_some_and(|own| own == extension))
        };
        let is_for =
            |name: &&str| made.iter().any(|file| file.starts_with(self.folder().join(name)));
        let target =
            self.targets.iter().map(|own| platform_name(own)).find(is_for).map(String::from);
        let files = match target {
            None if own.kind == ["proc-macro"] => vec![made.first()?.clone()],
            None => return None,
            // The hub's library is named by its copy outside `deps`, which the next hub replaces.
            Some(_) => ["rlib", "rmeta"]
                .map(|own| Some(with("rmeta").or(with("rlib"))?.with_extension(own)))
                .into_iter()
                .collect::<Option<_>>()?,
        };
        let role = match folder {
            _ if folder == self.annex.folder => Role::Hub,
            _ if target.is_some() && self.sharing.shared.contains(folder) => Role::Shared,
            _ => Role::Private,
        };
        Some(Artifact { folder: folder.into(), target, files, features, role })
    }
}
