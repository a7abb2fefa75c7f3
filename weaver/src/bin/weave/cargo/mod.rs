//! `weave cargo`: running Cargo where the package is, with this program wrapped around `rustc`.
//!
//! So the manifests, the build scripts and the features are all Cargo's own business. The command
//! reads the user's `choice` into a `project`, has a `review` of all its crates, builds the `annex`,
//! and then becomes Cargo. `crate::wrapper` does the weaving, one crate at a time, as the `job` says.

mod annex;
mod choice;
mod command_line;
mod config;
mod disk;
mod graph;
pub mod job;
mod prebuild;
mod project;
pub mod retreats;
mod review;
mod sharing;
pub mod state;
mod workspace;

use crate::args::{Cargo, Weaving};
use crate::report::{Failure, Reporter};
use crate::run;
use annex::Annex;
use choice::Choice;
use command_line::{CommandLine, Kind};
use job::{Job, Launch, Stage};
use prebuild::Prebuild;
use project::Project;
use review::Review;
use sharing::Sharing;
use state::{Stamp, hash};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::sync::Arc;
use std::{env, fs};
use weaver::Sources;
use weaver::rust::Package;
use workspace::Workspace;

/// All that is known before anything is woven.
struct Setup {
    workspace: Workspace,
    project: Project,
    /// The aspects, with no crate yet.
    opened: Package,
    annex_key: String,
    sharing: Sharing,
    host: String,
    targets: Vec<String>,
    here: PathBuf,
}

pub fn cargo(
    request: &Cargo,
    sources: &mut Sources,
    reporter: &Reporter,
) -> Result<ExitCode, Failure> {
    let line = CommandLine::parse(&request.arguments)?;
    if let Some(objection) = line.objection() {
        return Err(Failure::Environment(format!("`cargo {}` {objection}", line.command)));
    }
    if line.kind() == Kind::Idle {
        return hand_over(line.with(&[], Vec::new()));
    }
    let (workspace, takes_flags) = (Workspace::find(&line)?, line.kind() == Kind::TakesFlags);
    let (target_folder, build_folder) =
        (workspace.target_folder.clone(), workspace.state.build_folder.clone());
    let launch = Launch { line: &line, target_folder: &target_folder, takes_flags };
    // Of two `--config`s the later counts, but only if both are on one side of the command.
    let with_flags = |flags: Vec<OsString>| match takes_flags {
        true => {
            line.with(&["--config", "--target-dir"], [line.only(&["--config"]), flags].concat())
        }
        false => line.with(&["--target-dir"], flags),
    };
    if line.command == "clean" {
        return hand_over(launch.command(&build_folder, Vec::new(), with_flags));
    }

    let setup = Setup::new(workspace, &request.weaving, &line, sources)?;
    let Setup { workspace: Workspace { state, .. }, project, opened, sharing, targets, .. } =
        &setup;
    let review = Review { project, sharing, reporter, deny_warnings: request.deny_warnings };
    review.before_a_build(opened, state, &project.graph.woven_crates(&setup.here))?;
    state.save()?;

    let job = |stage, build_folder| Job {
        project: project.clone(),
        stage,
        build_folder,
        state_folder: state.folder(),
        host: setup.host.clone(),
        wrapper: users_wrapper(&line),
        deny_warnings: request.deny_warnings,
        is_clippy: line.command == "clippy",
    };
    let (annex, fingerprint) = (
        Annex::new(setup.annex_key.clone(), &setup.workspace, project, opened),
        opened.fingerprint(),
    );
    annex.write(&sharing.pins(&project.graph))?;
    let prebuilt =
        Prebuild { annex: &annex, sharing, line: &line, targets, state, fingerprint }.run(job)?;

    let is_install = line.command == "install";
    // `install` would settle the versions anew, and not have those that the aspects were built with.
    let needs_lock = is_install && !line.has("--locked") && setup.workspace.lock_file().is_file();
    let cargo = job(Stage::Program(prebuilt), build_folder).command(
        (state, fingerprint),
        &launch,
        |mut flags| {
            flags.extend(needs_lock.then(|| "--locked".into()));
            with_flags(flags)
        },
    )?;
    if is_install {
        reporter.note("what this installs is woven: its advice runs wherever the binary does");
    }
    hand_over(cargo)
}

/// The crates that `weave cargo` would weave, all at once, for `weave explain`.
pub fn weave_all(
    (weaving, manifest): (&Weaving, Option<&Path>),
    deny_warnings: bool,
    sources: &mut Sources,
    reporter: &Reporter,
) -> Result<Package, Failure> {
    let line = |more: Option<&str>| {
        let manifest =
            manifest.into_iter().flat_map(|path| ["--manifest-path".into(), path.into()]);
        let words = ["build"].into_iter().chain(more).map(OsString::from);
        CommandLine::parse(&Vec::from_iter(words.chain(manifest)))
    };
    // Cargo cannot settle versions without writing them down, and a report leaves nothing behind.
    let workspace = Workspace::find(&line(None)?)?;
    let new_lock = Some(workspace.lock_file()).filter(|own| own.symlink_metadata().is_err());
    let setup =
        Setup::new(workspace, weaving, &line(new_lock.is_none().then_some("--locked"))?, sources);
    let _ = new_lock.map(fs::remove_file);
    let Setup { workspace, project, opened, sharing, here, .. } = setup?;
    let crates = project.graph.woven_crates(&here);
    let mut package = opened.weave(&crates)?;
    package.retreat(retreats::load(&workspace.state.folder()))?;
    Review { project: &project, sharing: &sharing, reporter, deny_warnings }
        .of_all(&package, &crates)?;
    Ok(package)
}

impl Setup {
    fn new(
        workspace: Workspace,
        weaving: &Weaving,
        line: &CommandLine,
        sources: &mut Sources,
    ) -> Result<Setup, Failure> {
        let here = env::current_dir().unwrap_or_default();
        let choice = Choice::make(weaving, &workspace.root, &here)?;
        let has_packages = choice.aspects.iter().any(|(path, _)| path.is_dir());
        let is_required = has_packages || !choice.dependencies.is_empty();
        let (host, targets) = workspace.targets(line)?;
        let mut project = Project::new(choice, workspace.graph(line, &targets, is_required)?)?;
        let mut opened = project.open(project.disk(), None, sources)?;

        let roots = Vec::from_iter(project.aspects.iter().map(|own| &own.root));
        let annex_key = hash(&(roots, has_packages.then(|| Sharing::key(line))));
        let mut sharing = Sharing::default();
        if has_packages {
            let files = [workspace.lock_file(), workspace.root.join("Cargo.toml")]
                .map(|own| Stamp::of(&own));
            let key = (&workspace.manifests, files, opened.compiled_once());
            sharing = workspace.state.remember(&("sharing", &annex_key), &key, || {
                workspace.state.save()?;
                let annex = Annex::new(annex_key.clone(), &workspace, &project, &opened);
                Sharing::work_out(&annex, (&workspace, &project.graph), line, &targets)
            })?;
            workspace.state.save()?;
            // The types of their advice may now be followed into their own dependencies.
            Arc::make_mut(&mut project.graph).extend(&sharing.graph);
            opened = project.open(project.disk(), None, sources)?;
        }
        Ok(Setup { workspace, project, opened, annex_key, sharing, host, targets, here })
    }
}

/// Inside another `weave cargo`, the wrapper that Cargo names may be weave itself.
fn users_wrapper(line: &CommandLine) -> Option<PathBuf> {
    let wrapper = line.config.rustc_wrapper()?;
    match env::current_exe().and_then(|this| same_file::is_same_file(this, &wrapper)) {
        Ok(true) => Job::current()?.ok()?.wrapper,
        _ => Some(wrapper),
    }
}

fn hand_over(mut cargo: Command) -> Result<ExitCode, Failure> {
    run::hand_over(&mut cargo).map_err(Failure::cannot("run", Path::new(cargo.get_program())))
}
