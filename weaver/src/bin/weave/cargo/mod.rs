//! `weave cargo`: running Cargo where the package is, with this program wrapped around `rustc`.
//!
//! So the manifests, the build scripts and the features are all Cargo's own business. The command
//! reads the user's `choice` into a `project`, has a `review` of all its crates, builds the `annex`,
//! and then becomes Cargo. `crate::wrapper` does the weaving, one crate at a time, as the `job` says.
//! Only if an aspect uses `call` does the command outlast Cargo, to review the `calls` that were found.

mod annex;
pub mod calls;
pub mod choice;
pub mod command_line;
mod config;
mod disk;
mod graph;
pub mod job;
mod prebuild;
pub mod preview;
mod project;
mod protection;
pub mod retreats;
pub mod review;
pub mod setup;
mod sharing;
pub mod state;
pub mod workspace;

use crate::args::{Cargo, Weaving};
use crate::report::{Failure, Reporter};
use crate::{run, supervisor};
use calls::Records;
use choice::Choice;
use command_line::{CommandLine, Kind};
use job::{HostSign, Job, Launch, Stage};
use prebuild::Prebuild;
use review::Review;
use setup::Setup;
use state::State;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::{env, fs};
use weaver::Sources;
use weaver::rust::{Crate, Package};
use workspace::Workspace;

/// The command that a report is about. It is run only to find calls.
const CHECK_ALL: [&str; 6] =
    ["check", "--workspace", "--all-targets", "--keep-going", "--quiet", "--color=never"];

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
            let setup = Setup::new(workspace, choice, &line, sources)?;
            let review = setup.review(request.deny_warnings, reporter);
            let mut cargo = woven(&line, &setup, &review)?;
            if setup.opened.has_calls() {
                let status = supervisor::wait_for(&mut cargo);
                let status =
                    status.map_err(Failure::cannot("run", Path::new(cargo.get_program())))?;
                review.after_a_build(&setup.opened, &setup.workspace.state, status.success())?;
                return Ok(supervisor::end_as(status));
            }
            cargo
        }
    };
    run::hand_over(&mut cargo).map_err(Failure::cannot("run", Path::new(cargo.get_program())))
}

/// Builds the aspects, and gives the command that does what `line` says with them woven in.
pub fn woven(line: &CommandLine, setup: &Setup, review: &Review<'_>) -> Result<Command, Failure> {
    let Setup { workspace, project, opened, .. } = setup;
    let unreviewed = review.before_a_build(opened, &workspace.state, &project.woven_crates())?;
    if line.command == "install" {
        review
            .reporter
            .note("what this installs is woven: its advice runs wherever the binary does");
    }
    command(line, setup, Purpose::Build { deny_warnings: review.deny_warnings, unreviewed })
}

enum Purpose {
    Build { deny_warnings: bool, unreviewed: Vec<usize> },
    FindCalls,
}

fn command(line: &CommandLine, setup: &Setup, purpose: Purpose) -> Result<Command, Failure> {
    let Setup { workspace, project, opened, sharing, targets, .. } = setup;
    let (state, fingerprint) = (&workspace.state, opened.fingerprint());
    let (deny_warnings, unreviewed, checks_rules) = match purpose {
        Purpose::Build { deny_warnings, unreviewed } => (deny_warnings, unreviewed, true),
        Purpose::FindCalls => (false, Vec::new(), false),
    };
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
        checks_rules,
        unreviewed: unreviewed.clone(),
    };
    let annex = setup.annex();
    annex.write(&sharing.pins(&project.graph))?;
    let prebuilt =
        Prebuild { annex: &annex, sharing, line, targets, state, fingerprint }.run(job)?;

    // `install` would settle the versions anew, and not have those that the aspects were built with.
    let needs_lock =
        line.command == "install" && !line.has("--locked") && workspace.lock_file().is_file();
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
        let words = CHECK_ALL.into_iter().chain(more).map(OsString::from);
        CommandLine::parse(&Vec::from_iter(words.chain(manifest)))
    };
    // Cargo cannot settle versions without writing them down, and a report leaves nothing behind.
    let workspace = Workspace::find(&line(None)?)?;
    let new_lock = Some(workspace.lock_file()).filter(|own| own.symlink_metadata().is_err());
    let (choice, line) =
        (Choice::make(weaving, &workspace.root)?, line(new_lock.is_none().then_some("--locked"))?);
    let setup = Setup::new(workspace, choice, &line, sources).and_then(|setup| {
        setup.opened.has_calls().then(|| find_calls(&line, &setup, reporter)).transpose()?;
        Ok(setup)
    });
    let _ = new_lock.map(fs::remove_file);
    let Setup { workspace: Workspace { state, root, .. }, project, opened, sharing, .. } = setup?;
    let crates = project.woven_crates();
    let package = if opened.has_calls() {
        let records = Records::load(&state.folder(), opened.fingerprint());
        resolve(opened, &crates, &state, records)?
    } else {
        let mut package = opened.weave(&crates)?;
        package.retreat(retreats::load(&state.folder()))?;
        package
    };
    Review { project: &project, sharing: &sharing, root: &root, reporter, deny_warnings }
        .of_all(&package, &crates)?;
    Ok(package)
}

/// Has each crate checked, which leaves a record of its calls.
fn find_calls(line: &CommandLine, setup: &Setup, reporter: &Reporter) -> Result<(), Failure> {
    let mut cargo = command(line, setup, Purpose::FindCalls)?;
    let output = cargo.stdin(Stdio::null()).output();
    let output = output.map_err(Failure::cannot("run", Path::new(cargo.get_program())))?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        let first = said.lines().find(|own| own.starts_with("error")).unwrap_or_default();
        reporter.note(&format!(
            "this report lacks the calls in what `weave cargo -- check --all-targets` cannot compile ({first})"
        ));
    }
    Ok(())
}

/// Weaves `crates` as they have been woven for the compiler.
fn resolve(
    opened: Package,
    crates: &[Crate],
    state: &State,
    records: Records,
) -> Result<Package, Failure> {
    let mut package = opened.read(crates)?;
    package.callees()?;
    package.resolve(&records.resolved(), &env::current_dir().unwrap_or_default())?;
    package.retreat(retreats::load(&state.folder()))?;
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
