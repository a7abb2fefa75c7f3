//! Asking Cargo for the crates of a workspace, and weaving aspects into them.

use crate::report::{Failure, Reporter};
use crate::wrapper;
use same_file::is_same_file;
use serde_json::Value;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};
use weaver::Sources;
use weaver::rust::{Crate, Package, Retreat};

pub struct Workspace {
    target_folder: PathBuf,
    /// Libraries first. Build scripts and proc-macros are not woven, as they run in the compiler.
    crates: Vec<Crate>,
}

pub fn cargo() -> Command {
    Command::new(
        env::var_os("CARGO").filter(|cargo| !cargo.is_empty()).unwrap_or_else(|| "cargo".into()),
    )
}

impl Workspace {
    /// `flags` are those of Cargo that choose a workspace or its settings.
    pub fn find(flags: &[OsString]) -> Result<Workspace, Failure> {
        let mut cargo = cargo();
        cargo
            .args(["metadata", "--no-deps", "--format-version=1"])
            .args(flags)
            .stdin(Stdio::null());
        let output =
            cargo.output().map_err(Failure::cannot("run", Path::new(cargo.get_program())))?;
        let metadata: Value = serde_json::from_slice(&output.stdout).map_err(|_| {
            let said = String::from_utf8_lossy(&output.stderr);
            Failure::Environment(format!(
                "Cargo cannot read the package: {}",
                said.trim().trim_start_matches("error: ")
            ))
        })?;

        let list = |value: &'_ Value| value.as_array().cloned().unwrap_or_default();
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        let mut targets: Vec<Value> = list(&metadata["packages"])
            .iter()
            .flat_map(|package| list(&package["targets"]))
            .collect();
        targets.retain(|target| {
            !["custom-build", "proc-macro"].map(Value::from).contains(&target["kind"][0])
        });
        targets.sort_by_key(|target| !text(&target["kind"][0]).ends_with("lib"));
        let here = env::current_dir().unwrap_or_default();
        let own = |target: &Value| {
            let root = PathBuf::from(text(&target["src_path"]));
            Crate {
                name: text(&target["name"]).replace('-', "_"),
                root: root.strip_prefix(&here).unwrap_or(&root).into(),
            }
        };
        Ok(Workspace {
            target_folder: text(&metadata["target_directory"]).into(),
            crates: targets.iter().map(own).collect(),
        })
    }

    /// Where the woven build goes.
    pub fn woven_target(&self) -> PathBuf {
        // A `weave cargo` inside another is in the woven folder already.
        let is_nested =
            env::var_os(wrapper::STAMP).is_some() && self.target_folder.ends_with("weave");
        if is_nested { self.target_folder.clone() } else { self.target_folder.join("weave") }
    }

    /// Weaves `aspects`, which have been read into `sources`, and shows the warnings.
    pub fn weave(
        &self,
        aspects: &[PathBuf],
        sources: &Sources,
        retreats: Vec<Retreat>,
        deny_warnings: bool,
        reporter: &Reporter,
    ) -> Result<Package, Failure> {
        let mut package = weave(aspects, sources, &self.crates)?;
        package.retreat(retreats)?;
        let denied = |warning: &weaver::Diagnostic| {
            if deny_warnings { warning.clone().into_error() } else { warning.clone() }
        };
        reporter
            .diagnostics(&Vec::from_iter(package.warnings().iter().map(denied)), package.sources());
        if deny_warnings && !package.warnings().is_empty() {
            Err(Failure::Rejected(Vec::new()))
        } else {
            Ok(package)
        }
    }
}

pub fn read_aspects(aspects: &[PathBuf], sources: &mut Sources) -> Result<(), Failure> {
    for (index, path) in aspects.iter().enumerate() {
        let objection = match fs::metadata(path).map_err(Failure::cannot("read", path))? {
            kind if !kind.is_file() => "is not a plain file",
            _ if is_among(path, &aspects[..index]) => "is named twice",
            _ => continue,
        };
        return Err(Failure::Environment(format!(
            "the aspect file `{}` {objection}",
            path.display()
        )));
    }
    crate::read(aspects, sources)
}

pub fn weave(aspects: &[PathBuf], sources: &Sources, crates: &[Crate]) -> Result<Package, Failure> {
    let read = |path: &Path| {
        (path.is_file() && !is_among(path, aspects)).then(|| fs::read(path).ok()).flatten()
    };
    Ok(Package::weave(sources, crates, read)?)
}

fn is_among(path: &Path, others: &[PathBuf]) -> bool {
    others.iter().any(|other| is_same_file(path, other).unwrap_or(false))
}
