//! `weave cargo`: running Cargo where the package is, with this program wrapped around `rustc`.
//!
//! So the manifests, the build scripts and the features are all Cargo's own business. The command
//! reads the user's `choice` into a `project`, has a `review` of all its crates, builds the `annex`,
//! and then becomes Cargo. `crate::wrapper` does the weaving, one crate at a time, as the `job` says.

mod annex;
pub mod choice;
pub mod command_line;
mod config;
mod disk;
mod graph;
pub mod job;
mod prebuild;
mod project;
pub mod retreats;
mod review;
mod setup;
mod sharing;
pub mod state;
pub mod workspace;

use crate::args::{Cargo, Weaving};
use crate::report::{Failure, Reporter};
use crate::run;
use choice::Choice;
use command_line::{CommandLine, Kind};
use job::{HostSign, Job, Launch, Stage};
use prebuild::Prebuild;
use review::Review;
use setup::Setup;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};
use weaver::Sources;
use weaver::rust::Package;
use workspace::Workspace;

pub fn cargo(
    request: &Cargo,
    sources: &mut Sources,
    reporter: &Reporter,
) -> Result<ExitCode, Failure> {
    let line = CommandLine::parse(&request.arguments)?;
    let mut cargo = match line.kind() {
        Kind::Idle => line.with(&[], Vec::new()),
        _ if line.command == "clean" => {
            let workspace = Workspace::find(&line)?;
            launch(&line, &workspace)
                .command(&workspace.state.build_folder, Vec::new(), |own| line.with_ours(own))
        }
        _ => {
            let workspace = Workspace::find(&line)?;
            let choice = Choice::make(&request.weaving, &workspace.root)?;
            woven(&line, (workspace, choice), request.deny_warnings, sources, reporter)?
        }
    };
    run::hand_over(&mut cargo).map_err(Failure::cannot("run", Path::new(cargo.get_program())))
}

/// Builds the aspects, and gives the command that does what `line` says with them woven in.
pub fn woven(
    line: &CommandLine,
    (workspace, choice): (Workspace, Choice),
    deny_warnings: bool,
    sources: &mut Sources,
    reporter: &Reporter,
) -> Result<Command, Failure> {
    let setup = Setup::new(workspace, choice, line, sources)?;
    let Setup { workspace, project, opened, sharing, targets, .. } = &setup;
    let (state, fingerprint) = (&workspace.state, opened.fingerprint());
    let unreviewed = Review { project, sharing, reporter, deny_warnings }.before_a_build(
        opened,
        state,
        &project.woven_crates(),
    )?;
    state.save()?;

    let host_signs = HostSign::choose(&workspace.profile_settings(line));
    let job = |stage, build_folder| Job {
        project: project.clone(),
        stage,
        build_folder,
        state_folder: state.folder(),
        host: setup.host.clone(),
        host_signs: host_signs.clone(),
        wrapper: users_wrapper(line),
        deny_warnings,
        is_clippy: line.command == "clippy",
        unreviewed: unreviewed.clone(),
    };
    let annex = setup.annex();
    annex.write(&sharing.pins(&project.graph))?;
    let prebuilt =
        Prebuild { annex: &annex, sharing, line, targets, state, fingerprint }.run(job)?;

    let is_install = line.command == "install";
    if is_install {
        reporter.note("what this installs is woven: its advice runs wherever the binary does");
    }
    // `install` would settle the versions anew, and not have those that the aspects were built with.
    let needs_lock = is_install && !line.has("--locked") && workspace.lock_file().is_file();
    let job = job(Stage::Program(prebuilt), state.build_folder.clone());
    job.command((state, fingerprint), &launch(line, workspace), |mut flags| {
        flags.extend(needs_lock.then(|| "--locked".into()));
        line.with_ours(flags)
    })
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
    let (choice, line) =
        (Choice::make(weaving, &workspace.root)?, line(new_lock.is_none().then_some("--locked"))?);
    let setup = Setup::new(workspace, choice, &line, sources);
    let _ = new_lock.map(fs::remove_file);
    let Setup { workspace, project, opened, sharing, .. } = setup?;
    let crates = project.woven_crates();
    let mut package = opened.weave(&crates)?;
    package.retreat(retreats::load(&workspace.state.folder()))?;
    Review { project: &project, sharing: &sharing, reporter, deny_warnings }
        .of_all(&package, &crates)?;
    Ok(package)
}

fn launch<'a>(line: &'a CommandLine, workspace: &'a Workspace) -> Launch<'a> {
    Launch {
        line,
        target_folder: &workspace.target_folder,
        takes_flags: line.kind() == Kind::TakesFlags,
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
