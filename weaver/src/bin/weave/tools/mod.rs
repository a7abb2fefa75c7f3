//! `weave profile` and `weave trace`: weaving an aspect that ships inside the command, running Cargo,
//! and reporting on what that aspect has recorded.

#[path = "../../../../aspects/events.rs"]
mod events;
mod formats;
#[path = "../../../../aspects/layout.rs"]
mod layout;
mod model;
mod packages;
mod recording;
mod text;
mod timeline;

use crate::args::{Observed, Profile, Trace};
use crate::cargo;
use crate::cargo::choice::Choice;
use crate::cargo::command_line::{CommandLine, Kind};
use crate::cargo::setup::Setup;
use crate::cargo::workspace::Workspace;
use crate::output::{Output, is_standard_output};
use crate::report::{self, Failure, Reporter};
use crate::supervisor;
use model::Model;
use packages::Tool;
use std::path::Path;
use std::process::{Command, ExitCode, ExitStatus};
use tempfile::TempDir;
use weaver::Sources;

/// How many calls are printed, and how many go in a timeline, unless `--limit` says otherwise.
const LIMITS: [u64; 2] = [5_000, 100_000];

/// A run that has ended.
struct Run {
    status: ExitStatus,
    model: Model,
    folder: TempDir,
}

pub fn profile(
    request: &Profile,
    sources: &mut Sources,
    reporter: &Reporter,
) -> Result<ExitCode, Failure> {
    type Format = fn(&Model) -> Result<String, Failure>;
    let wanted: [(_, Format); 3] = [
        (&request.json, formats::json),
        (&request.folded, formats::folded),
        (&request.html, formats::html),
    ];
    let wanted = Vec::from_iter(
        wanted.into_iter().filter_map(|(path, format)| Some((path.as_ref()?, format))),
    );
    wanted.iter().try_for_each(|(path, _)| destination(path).map(drop))?;

    let Run { status, model, .. } =
        Run::new(woven(&packages::PROFILE, &request.observed, sources, reporter)?)?;
    if !model.functions.is_empty() {
        reporter.report(&text::profile(&model));
    } else if status.success() {
        reporter.note("no woven function has run");
    }
    // A build that has failed leaves the reports of an earlier run alone.
    if status.success() || !model.functions.is_empty() {
        wanted.iter().try_for_each(|(path, format)| write(path, format(&model)?))?;
    }
    Ok(supervisor::end_as(status))
}

pub fn trace(
    request: &Trace,
    sources: &mut Sources,
    reporter: &Reporter,
) -> Result<ExitCode, Failure> {
    request.chrome.as_deref().map(destination).transpose()?;
    let [printed, timed] = request.limit.map_or(LIMITS, |limit| [limit; 2]);
    let timed = if request.chrome.is_some() { timed } else { 0 };
    let mut cargo = woven(&packages::TRACE, &request.observed, sources, reporter)?;
    cargo.env(events::LIMITS, format!("{printed} {timed}"));

    let Run { status, model, folder } = Run::new(cargo)?;
    let read = |name| std::fs::read(folder.path().join(name)).unwrap_or_default();
    let numbered = (read(events::TALLY).len() as u64).min(printed.max(timed));
    if let Some(text) = text::left_out(&model, numbered, printed, timed) {
        reporter.report(&text);
    }
    if let Some(path) = request.chrome.as_ref().filter(|_| status.success() || numbered > 0) {
        write(path, timeline::chrome(&String::from_utf8_lossy(&read(events::TIMELINE))))?;
    }
    Ok(supervisor::end_as(status))
}

/// The user's command, with a tool's aspect woven in.
fn woven(
    tool: &Tool,
    observed: &Observed,
    sources: &mut Sources,
    reporter: &Reporter,
) -> Result<Command, Failure> {
    let mut line = CommandLine::parse(&observed.arguments)?;
    if line.kind() == Kind::Idle
        || ["build", "check", "clean", "clippy", "doc", "install", "rustc", "rustdoc"]
            .contains(&&*line.command)
    {
        return Err(Failure::Environment(format!(
            "`cargo {}` runs no program; after `--` comes a command such as `run`, `test` or `bench`",
            line.command
        )));
    }
    if tool.is_optimised {
        line.prefer_release();
    }
    let workspace = Workspace::find(&line)?;
    let only = observed.only.as_deref().map(pointcut);
    let choice =
        Choice::of_tool(tool.write(&workspace.state)?, only.as_deref(), &observed.dependencies);
    let setup = Setup::new(workspace, choice, &line, sources)?;
    cargo::woven(&line, &setup, &setup.review(false, reporter))
}

/// `--only` takes a pointcut, or for short a pattern of paths.
fn pointcut(only: &str) -> String {
    let is_pattern =
        !only.contains(['(', '"', '&', '|', '!']) && !["public", "async"].contains(&only.trim());
    if is_pattern { format!("execution(\"{only}\")") } else { only.into() }
}

impl Run {
    fn new(mut cargo: Command) -> Result<Run, Failure> {
        let folder = TempDir::new().map_err(Failure::cannot("write to", &std::env::temp_dir()))?;
        let mut recordings = recording::Recordings::new(folder.path());
        let cannot_run = Failure::cannot("run", Path::new(cargo.get_program()));
        cargo.env(layout::FOLDER, folder.path());
        let status = supervisor::run(&mut cargo, || recordings.sample()).map_err(cannot_run)?;
        Ok(Run { status, model: recordings.finish(), folder })
    }
}

/// Nothing for standard output. It is asked for before the run too, so that no run is in vain.
fn destination(path: &Path) -> Result<Option<Output>, Failure> {
    if is_standard_output(path) {
        return Ok(None);
    }
    let output = Output::new(path.into(), String::new())?;
    output.guard_rust(&[]).map(|()| Some(output))
}

fn write(path: &Path, text: String) -> Result<(), Failure> {
    match destination(path)? {
        Some(output) => Output { text, ..output }.write(),
        None => report::print(text),
    }
}
