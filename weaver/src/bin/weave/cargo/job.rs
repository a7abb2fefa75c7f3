//! What the command tells its wrapper of `rustc`, and how Cargo is made to run that.
//!
//! The job is a file, which a variable names. The variables do nothing by themselves, so it is no harm
//! that programs inherit them. Cargo's record of each crate mentions those that it depends on, and
//! that is how Cargo knows to compile it again.

use super::command_line::CommandLine;
use super::project::Project;
use super::state::{self, Stamp, State, hash};
use crate::report::Failure;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

const PREFIX: &str = "WEAVE_CARGO_";
const JOB: &str = "WEAVE_CARGO_JOB";
/// Has a hash of all that a woven crate depends on beside its own files.
pub const STAMP: &str = "WEAVE_CARGO_STAMP";
/// Cargo sets this for a build script, and so for any Cargo that the script runs, but not for `rustc`.
pub const IN_BUILD_SCRIPT: &str = "CARGO_CFG_TARGET_ARCH";

/// No build that reads a job can have been running for so long.
const OBSOLETE: Duration = Duration::from_secs(7 * 24 * 60 * 60);

#[derive(Debug, Serialize, Deserialize)]
pub struct Job {
    pub project: Project,
    pub stage: Stage,
    /// What is compiled to anywhere else belongs to another build.
    pub build_folder: PathBuf,
    pub state_folder: PathBuf,
    pub host: String,
    pub host_signs: Vec<HostSign>,
    /// The user's own wrapper of `rustc`.
    pub wrapper: Option<PathBuf>,
    pub deny_warnings: bool,
    pub is_clippy: bool,
    /// If not, the crates are compiled only to find their calls.
    pub checks_rules: bool,
    /// The packages that have been edited since the command last warned of their files.
    pub unreviewed: Vec<usize>,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Stage {
    /// `libraries` has the folder and the position of each aspect that is compiled there.
    Annex {
        folder: PathBuf,
        libraries: Vec<(PathBuf, usize)>,
        runtime: Vec<Artifact>,
    },
    Program(Prebuilt),
}

/// Cargo may compile a library once for both a build script and the program. A setting for the first
/// alone, which changes no result, keeps the two apart and tells the wrapper which is which.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum HostSign {
    CodegenUnits(u32),
    LineDirectives,
}

/// What the annex has built.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Prebuilt {
    pub artifacts: Vec<Artifact>,
    /// Where its build scripts keep their native libraries.
    pub link_paths: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Artifact {
    /// That of its package.
    pub folder: PathBuf,
    /// None for a proc-macro.
    pub target: Option<String>,
    /// The library, and then any metadata.
    pub files: Vec<PathBuf>,
    pub features: Vec<String>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Role {
    Hub,
    /// It takes the place of the program's own build of the package.
    Shared,
    Private,
}

/// Where one run of Cargo builds, and whether it can be told so by flags.
pub struct Launch<'a> {
    pub line: &'a CommandLine,
    pub target_folder: &'a Path,
    pub takes_flags: bool,
}

impl HostSign {
    /// `settings` has the text of all that may set a profile.
    pub fn choose(settings: &str) -> Vec<HostSign> {
        let settings = settings.to_lowercase().replace('_', "-");
        let units =
            (251..).find(|own: &u32| !settings.contains(&own.to_string())).unwrap_or_default();
        // A package's own setting would take the place of the first sign, for both of its builds.
        let needs_another =
            settings.contains("codegen-units") && !settings.contains("line-directives-only");
        [HostSign::CodegenUnits(units)]
            .into_iter()
            .chain(needs_another.then_some(HostSign::LineDirectives))
            .collect()
    }

    /// What `rustc` is given after `-C`.
    pub fn option(self) -> String {
        match self {
            HostSign::CodegenUnits(units) => format!("codegen-units={units}"),
            HostSign::LineDirectives => "debuginfo=line-directives-only".into(),
        }
    }

    fn setting(self, profile: &str) -> (String, toml::Value) {
        let (key, value) = match self {
            HostSign::CodegenUnits(units) => ("codegen-units", units.into()),
            HostSign::LineDirectives => ("debug", "line-directives-only".into()),
        };
        (format!("profile.{profile}.build-override.{key}"), value)
    }
}

impl Job {
    /// This process's, if a `weave cargo` is among its ancestors.
    pub fn current() -> Option<Result<Job, Failure>> {
        let path = PathBuf::from(env::var_os(JOB)?);
        let missing = || {
            Failure::Environment(format!(
                "cannot read `{}`, which `weave cargo` wrote",
                path.display()
            ))
        };
        Some(state::read_json(&path).ok_or_else(missing))
    }

    pub fn is_inherited() -> bool {
        env::var_os(JOB).is_some()
    }

    /// The variable that says what is done to a package, and is unset if that is nothing.
    pub fn variable_of(folder: &Path) -> String {
        format!("{PREFIX}{}", hash(&folder).to_uppercase())
    }

    /// Makes a command of `with_flags` that does this job. `aspects` is their fingerprint.
    pub fn command(
        &self,
        (state, aspects): (&State, u64),
        launch: &Launch<'_>,
        with_flags: impl FnOnce(Vec<OsString>) -> Command,
    ) -> Result<Command, Failure> {
        let this = env::current_exe().map_err(Failure::cannot("find", Path::new("weave")))?;
        let mut settings = vec![("build.rustc-wrapper".to_owned(), text_of(&this))];
        if matches!(self.stage, Stage::Program(_)) {
            let chosen = launch.line.profile().to_string_lossy().into_owned();
            for profile in BTreeSet::from(["dev", "release", &chosen]) {
                settings.extend(self.host_signs.iter().map(|sign| sign.setting(profile)));
            }
        }
        // The variable would beat the setting, so it is kept from Cargo and handed to what Cargo runs.
        let variable = env::var("RUSTC_WRAPPER").ok().filter(|_| launch.takes_flags);
        settings.extend(variable.map(|own| ("env.RUSTC_WRAPPER".into(), own.into())));
        let mut cargo = launch.command(&self.build_folder, settings, with_flags);
        cargo.env_remove("RUSTC_WRAPPER");
        for (name, _) in
            env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with(PREFIX))
        {
            cargo.env_remove(name);
        }
        cargo.env_remove(IN_BUILD_SCRIPT).env(JOB, self.save(state)?).envs(self.variables(aspects));
        Ok(cargo)
    }

    fn variables(&self, aspects: u64) -> Vec<(String, String)> {
        let stamp_of = |own: &Artifact| Stamp::of(&own.files[0]);
        let (artifacts, used) = match &self.stage {
            Stage::Annex { runtime, .. } => (&runtime[..], Role::Private),
            Stage::Program(prebuilt) => (&prebuilt.artifacts[..], Role::Hub),
        };
        let used = Vec::from_iter(artifacts.iter().filter(|own| own.role == used).map(stamp_of));
        let roots = Vec::from_iter(self.project.aspects.iter().map(|own| &own.root));
        let woven = Vec::from_iter(self.project.woven_dependencies().map(|node| &node.folder));
        let skips_rules = !self.checks_rules && matches!(self.stage, Stage::Program(_));
        let stamp = hash(&(
            Stamp::of_weave(),
            aspects,
            roots,
            &woven,
            used,
            self.deny_warnings,
            skips_rules,
        ));

        let mut variables = vec![(STAMP.into(), stamp)];
        variables
            .extend(woven.into_iter().map(|folder| (Job::variable_of(folder), "woven".into())));
        variables.extend(artifacts.iter().filter(|own| own.role == Role::Shared).map(|shared| {
            let all = artifacts.iter().filter(|own| own.folder == shared.folder);
            (Job::variable_of(&shared.folder), hash(&Vec::from_iter(all.map(stamp_of))))
        }));
        variables
    }

    fn save(&self, state: &State) -> Result<PathBuf, Failure> {
        let folder = state.folder().join("jobs");
        for old in fs::read_dir(&folder).into_iter().flatten().flatten() {
            let age = old
                .metadata()
                .and_then(|own| own.modified())
                .ok()
                .and_then(|own| own.elapsed().ok());
            if age.is_some_and(|age| age > OBSOLETE) {
                let _ = fs::remove_file(old.path());
            }
        }
        let path = folder.join(hash(self) + ".json");
        state::write_json(&path, self)?;
        let _ = fs::File::options()
            .append(true)
            .open(&path)
            .and_then(|own| own.set_modified(std::time::SystemTime::now()));
        Ok(path)
    }
}

impl Launch<'_> {
    /// Gives a command the woven folders and these settings of Cargo's.
    pub fn command(
        &self,
        build_folder: &Path,
        mut settings: Vec<(String, toml::Value)>,
        with_flags: impl FnOnce(Vec<OsString>) -> Command,
    ) -> Command {
        if self.line.config.has("build", "build-dir") {
            settings.push(("build.build-dir".into(), text_of(build_folder)));
        }
        if self.line.config.has("build", "artifact-dir") {
            settings.push((
                "build.artifact-dir".into(),
                text_of(&self.target_folder.join("artifacts")),
            ));
        }
        let mut flags = Vec::new();
        if self.takes_flags || self.line.has("--target-dir") {
            flags.extend(["--target-dir".into(), self.target_folder.into()]);
        }
        if self.takes_flags {
            flags.extend(
                settings.iter().map(|(key, value)| format!("--config={key}={value}").into()),
            );
            return with_flags(flags);
        }
        let mut cargo = with_flags(flags);
        for (key, value) in settings {
            let name = format!("CARGO_{}", key.to_uppercase().replace(['.', '-'], "_"));
            cargo.env(name, value.as_str().map_or(value.to_string(), String::from));
        }
        cargo.env("CARGO_TARGET_DIR", self.target_folder);
        cargo
    }
}

/// What Cargo calls the folder for a platform.
pub fn platform_name(target: &str) -> &str {
    let file = Path::new(target).file_stem().and_then(|own| own.to_str());
    file.filter(|_| target.ends_with(".json")).unwrap_or(target)
}

fn text_of(path: &Path) -> toml::Value {
    path.display().to_string().into()
}
