//! Weaving one crate into a mirror, and having `rustc` compile that under the names of the user's files.
//!
//! If that fails, the crate is checked as it is written. That shows the user's own mistakes, and the
//! files that the mirror lacks. Any other error is in a wrapper that weave wrote: that advice is given
//! up at that function, and the crate is compiled again.

use super::invocation::{Invocation, SHARED_NAMES};
use super::ledger::{Ledger, MIRROR};
use super::messages::{Messages, Run, is_artifact};
use super::{Unit, dep_info};
use crate::cargo::job::Job;
use crate::cargo::{retreats, state};
use crate::report::Failure;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};
use weaver::Sources;
use weaver::rust::{Crate, Mirror, Setting};

#[derive(Clone, Copy)]
pub enum Subject<'a> {
    /// A crate of this package, with the name and the library of the hub.
    Crate { package: usize, hub: (&'a str, &'a Path) },
    /// The aspect at this position, as a crate of its own.
    Aspect(usize),
}

/// What `rustc` makes of the crate as it is written.
struct PlainCheck {
    is_accepted: bool,
    said: String,
    files: Vec<PathBuf>,
}

pub fn compile(
    unit: &Unit,
    job: &Job,
    subject: Subject<'_>,
    sources: &mut Sources,
) -> Result<ExitCode, Failure> {
    let (folder, overflow) = (unit.output(MIRROR), unit.output("arguments"));
    let (cfg, can_share_names) = unit.rustc.probe(&overflow)?;
    let upstream = unit.rustc.externs().filter_map(|(_, library)| Ledger::of_library(library));
    let setting = Setting {
        folder: folder.clone(),
        here: env::current_dir().unwrap_or_default(),
        is_edition_2015: unit.rustc.values("--edition").all(|edition| edition == "2015"),
        can_share_names,
        externs: unit.rustc.externs().map(|(name, _)| name.into()).collect(),
        upstream_links: upstream.map(|own| own.links).max().unwrap_or_default(),
    };
    let project = &job.project;
    let (mut package, is_dependency) = match subject {
        Subject::Aspect(_) => (project.open(project.disk(), Some(Path::new("")), sources)?, false),
        Subject::Crate { package, .. } => {
            let is_dependency = !project.graph.nodes[package].is_member;
            let root = unit.rustc.root().unwrap_or(Path::new("")).into();
            let own = Crate { name: unit.name.clone(), root, is_dependency, package, cfg };
            // Another package's folder is no place that the user knows the aspects from.
            let here = if is_dependency { Path::new("") } else { &setting.here };
            (project.open(project.disk(), Some(here), sources)?.weave(&[own])?, is_dependency)
        }
    };
    let is_crate = matches!(subject, Subject::Crate { .. });
    // Clippy judges the code as it is written, and then only the aspects in the woven crate.
    let is_linting = job.is_clippy && is_crate && !is_dependency;
    let mut checked = is_linting.then(|| PlainCheck::of(unit, None)).transpose()?;
    if let Some(check) = &checked {
        eprint!("{}", check.said);
        if !check.is_accepted {
            return Ok(ExitCode::FAILURE);
        }
    }

    let mut ledger = Ledger::read(&folder);
    let status = loop {
        let mut mirror = match subject {
            Subject::Aspect(aspect) => package.mirror_of_aspect(aspect, &setting)?,
            Subject::Crate { .. } => package.mirror(&setting)?,
        };
        ledger.fill(&folder, &mut mirror)?;
        state::write_json(&Ledger::path(&folder), &ledger)?;
        let rustc = woven(&unit.rustc, subject, &mirror, &ledger, &setting);
        let messages = Messages {
            package: &package,
            copies: &mirror.copies,
            rustc: &unit.rustc,
            job,
            is_dependency,
            is_linting,
        };
        let run = Run::new(&mut rustc.command(&overflow)?, messages).map_err(rustc.cannot_run())?;
        if !run.is_open_failure() || mirror.copies.is_empty() {
            break run.finish();
        }
        let check = match &mut checked {
            Some(check) => check,
            None => checked.insert(PlainCheck::of(unit, Some("warn"))?),
        };
        // An aspect is no Rust as it is written.
        if is_crate && !check.is_accepted {
            eprint!("{}", check.said);
            break ExitCode::FAILURE;
        }
        let known: HashSet<_> = ledger.files.iter().map(|(_, original)| original).collect();
        let (retreats, mut missing) = (run.retreats(), std::mem::take(&mut check.files));
        missing.retain(|own| !known.contains(own) && mirror.lacks(own));
        if retreats.is_empty() && missing.is_empty() {
            break run.finish();
        }
        if missing.is_empty() {
            package.retreat(retreats)?;
        }
        ledger.extras.extend(missing);
    };
    // What cannot be removed, the next build of the crate does.
    let _ = fs::remove_dir_all(&folder);
    retreats::save(&job.state_folder, &unit.stem, package.retreats())?;

    let (list, mut seen) = (unit.output("d"), HashSet::new());
    let mut read =
        Vec::from_iter(dep_info::files(&list).iter().map(|own| ledger.original(own).to_owned()));
    read.retain(|own| seen.insert(own.clone()));
    dep_info::redirect(&list, &read)?;
    let overlooked = if is_crate && status == ExitCode::SUCCESS {
        package.overlooked(&read)?
    } else {
        Vec::new()
    };
    let messages = Messages {
        package: &package,
        copies: &[],
        rustc: &unit.rustc,
        job,
        is_dependency,
        is_linting,
    };
    overlooked.iter().for_each(|warning| messages.warn(warning));
    let is_denied = job.deny_warnings && !(package.given_up().is_empty() && overlooked.is_empty());
    Ok(if is_denied { ExitCode::FAILURE } else { status })
}

/// The command line for the mirror, whose files it gives the names that the plain build would.
fn woven(
    plain: &Invocation,
    subject: Subject<'_>,
    mirror: &Mirror,
    ledger: &Ledger,
    setting: &Setting,
) -> Invocation {
    let mut rustc = plain.clone();
    let (Some(copy), Some(root)) = (mirror.copies.first(), plain.root()) else { return rustc };
    if let Some(argument) = rustc.arguments.iter_mut().skip(2).find(|own| Path::new(own) == root) {
        *argument = copy.image.clone().into();
    }
    if let Subject::Crate { hub: (name, library), .. } = subject {
        rustc.add_extern(name, library);
    }
    let mut names = HashSet::new();
    for (image, original) in &ledger.files {
        // `rustc` would take the second file of a name for the first.
        if setting.can_share_names || names.insert(original) {
            let name = plain.remapped(original);
            rustc.add(["--remap-path-prefix", &format!("{}={}", image.display(), name.display())]);
        }
    }
    rustc.add(setting.can_share_names.then_some(SHARED_NAMES));
    rustc.cap_lints("warn");
    rustc
}

impl PlainCheck {
    /// Writes nothing that lasts. `lints` is the most that they may be.
    fn of(unit: &Unit, lints: Option<&str>) -> Result<PlainCheck, Failure> {
        let (mut rustc, scratch) = (unit.rustc.clone(), unit.output("plain"));
        fs::create_dir_all(&scratch).map_err(Failure::cannot("write", &scratch))?;
        rustc.remove("--out-dir", |_| true);
        rustc.remove("--emit", |_| true);
        rustc.remove("-C", |own| own.starts_with("incremental="));
        rustc.add(["--emit=dep-info,metadata".as_ref(), "--out-dir".as_ref(), scratch.as_os_str()]);
        lints.inspect(|level| rustc.cap_lints(level));
        let output = rustc.command(&unit.output("arguments"))?.output().map_err(rustc.cannot_run());
        let files = dep_info::files(&scratch.join(format!("{}.d", unit.stem)));
        let _ = fs::remove_dir_all(&scratch);
        let output = output?;
        let said = String::from_utf8_lossy(&output.stderr);
        let said = said.split_inclusive('\n').filter(|line| !is_artifact(line)).collect();
        Ok(PlainCheck { is_accepted: output.status.success(), said, files })
    }
}
