//! Weaving one crate into a mirror, and having `rustc` compile that under the names of the user's files.
//!
//! If that fails, the crate is checked as it is written. That shows the user's own mistakes, and the
//! files that the mirror lacks. Any other error is in a wrapper that weave wrote: that advice is given
//! up at that function or call, and the crate is compiled again.

use super::invocation::{Invocation, SCOPE, SHARED_NAMES};
use super::ledger::{Ledger, MIRROR};
use super::messages::{Messages, Run, is_artifact};
use super::replay::Replay;
use super::resolver::Resolver;
use super::{Unit, dep_info};
use crate::cargo::calls::Record;
use crate::cargo::job::Job;
use crate::cargo::state::{Stamp, write_json};
use crate::cargo::{retreats, review};
use crate::report::Failure;
use std::collections::HashSet;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};
use weaver::rust::{Copy, Crate, Mirror, Package, Reach, Resolved, Setting, normal};
use weaver::{Diagnostic, Sources};

#[derive(Clone, Copy)]
pub enum Subject<'a> {
    /// A crate of this package, with the name and the library of the hub.
    Crate { package: usize, hub: (&'a str, &'a Path) },
    /// The library of this package, which an aspect package depends on. It has been compiled before
    /// the aspects, and so is only held to the rules, and to having no advice.
    Shared(usize),
    /// The aspect at this position, as a crate of its own.
    Aspect(usize),
}

/// What `rustc` makes of the crate as it is written.
struct PlainCheck {
    is_accepted: bool,
    said: String,
    files: Vec<PathBuf>,
}

/// One crate that is being woven.
struct Weaving<'a> {
    unit: &'a Unit,
    job: &'a Job,
    subject: Subject<'a>,
    setting: Setting,
    package: Package,
    ledger: Ledger,
    /// Of the files that are copied unchanged.
    stamps: Vec<Stamp>,
    is_dependency: bool,
}

pub fn compile(
    unit: &Unit,
    job: &Job,
    subject: Subject<'_>,
    sources: &mut Sources,
) -> Result<ExitCode, Failure> {
    let (folder, list) = (unit.output(MIRROR), unit.output("d"));
    let mut ledger = Ledger::read(&folder);
    let replay = ledger.replay.take().filter(|_| !matches!(subject, Subject::Shared(_)));
    if let Some(status) = replay.map(|own| own.run(unit)).transpose()?.flatten() {
        return ledger.redirect(&list).map(|_| status);
    }
    let (cfg, can_share_names) = unit.rustc.probe(&unit.output("arguments"))?;
    let upstream = unit.rustc.externs().filter_map(|(_, library)| Ledger::of_library(library));
    let upstream = Vec::from_iter(upstream);
    let setting = Setting {
        folder,
        here: env::current_dir().unwrap_or_default(),
        is_edition_2015: unit.rustc.values("--edition").all(|edition| edition == "2015"),
        can_share_names,
        externs: unit.rustc.externs().map(|(name, _)| name.into()).collect(),
        upstream_links: upstream.iter().map(|own| own.links).max().unwrap_or_default(),
    };
    let (project, disk) = (&job.project, job.project.disk());
    let (package, own) = match subject {
        Subject::Aspect(_) => (project.open(disk.clone(), Some(Path::new("")), sources)?, None),
        Subject::Crate { package, .. } | Subject::Shared(package) => {
            let is_dependency = !project.graph.nodes[package].is_member;
            let root = unit.rustc.root().unwrap_or(Path::new("")).into();
            let own = [Crate { name: unit.name.clone(), root, is_dependency, package, cfg }];
            // Another package's folder is no place that the user knows the aspects from.
            let here = if is_dependency { Path::new("") } else { &setting.here };
            let sealed_names = upstream.into_iter().flat_map(|own| own.sealed_names).collect();
            let opened = project.open(disk.clone(), Some(here), sources)?.inherit(sealed_names);
            let package = if opened.has_calls() { opened.read(&own) } else { opened.weave(&own) };
            (package?, own.into_iter().next())
        }
    };
    let is_dependency = own.as_ref().is_some_and(|own| own.is_dependency);
    let weaving =
        Weaving { unit, job, subject, setting, package, ledger, stamps: Vec::new(), is_dependency };
    // The process is about to end, which frees it faster.
    let weaving = &mut *ManuallyDrop::new(weaving);
    match own.filter(|_| weaving.package.has_calls()) {
        Some(own) => weaving.with_calls(&own, disk.stamps()),
        None => weaving.finish(|| disk.stamps()),
    }
}

impl Weaving<'_> {
    /// Resolves the calls, compiles, and leaves a record of both. `stamps` are those of the crate's files.
    fn with_calls(&mut self, own: &Crate, stamps: Vec<Stamp>) -> Result<ExitCode, Failure> {
        let (unit, job) = (self.unit, self.job);
        let (fingerprint, root) =
            (self.package.fingerprint(), normal(&self.setting.here.join(&own.root)));
        let mut record = Record { fingerprint, root, stamps, ..Record::default() };
        record.save(&job.state_folder, &unit.stem)?;
        let Some(Resolved { uses, types }) = self.resolve()? else { return Ok(ExitCode::FAILURE) };
        let status = self.finish(Vec::new)?;
        record.is_compiled = status == ExitCode::SUCCESS;
        if record.is_compiled && self.is_crate() {
            // An edit to a module that a `cfg` leaves out does not have Cargo compile the crate again.
            record.stamps =
                dep_info::files(&unit.output("d")).iter().map(|own| Stamp::of(own)).collect();
        }
        let Reach { advice, patterns, .. } = self.package.reach(own);
        Record { advice, patterns, uses, types, ..record }
            .save(&job.state_folder, &unit.stem)
            .map(|()| status)
    }

    /// Weaves the crate by what the compiler says of its calls. Gives nothing if the crate has errors.
    fn resolve(&mut self) -> Result<Option<Resolved>, Failure> {
        let resolver = Resolver::new(self.unit);
        let uses = match resolver.uses(&self.package.callees()?)? {
            Ok(uses) => uses,
            Err(cause) => {
                let check = PlainCheck::of(self.unit, Some("warn"))?;
                if check.is_accepted {
                    return Err(Failure::Environment(format!(
                        "`clippy-driver` cannot find the calls of `{}`, which `rustc` accepts: {cause}",
                        self.unit.name
                    )));
                }
                eprint!("{}", check.said);
                return Ok(None);
            }
        };
        let paths: HashSet<&str> = uses.iter().map(|(path, ..)| &**path).collect();
        let resolved =
            Resolved { types: resolver.types(self.package.probes(paths.into_iter()))?, uses };
        self.package.resolve(&resolved, &self.setting.here)?;
        Ok(Some(resolved))
    }

    /// Checks the rules, compiles, and leaves what the next build needs. `stamps` gives those of the
    /// files that have been woven.
    fn finish(&mut self, stamps: impl Fn() -> Vec<Stamp>) -> Result<ExitCode, Failure> {
        let (unit, job) = (self.unit, self.job);
        let broken = if job.checks_rules { self.package.broken_rules() } else { Vec::new() };
        broken.iter().for_each(|own| self.messages(&[]).warn(own));
        if broken.iter().any(|own: &Diagnostic| own.is_error() || job.deny_warnings) {
            return Ok(ExitCode::FAILURE);
        }
        self.ledger.sealed_names = self.package.sealed_names().clone();
        if let Subject::Shared(_) = self.subject {
            return self.save_ledger().map(|()| self.refuse_advice());
        }
        let (status, silent) = self.attempts()?;
        retreats::save(&job.state_folder, &unit.stem, self.package.retreats())?;

        let read = self.ledger.redirect(&unit.output("d"))?;
        let has_overlooked = status == ExitCode::SUCCESS && self.warn_of_overlooked(&read)?;
        let has_warned =
            has_overlooked || !self.package.given_up().is_empty() || !broken.is_empty();
        // With calls or seals, the same text is woven otherwise once a crate that it uses has changed.
        let is_settled = !self.package.has_calls() && !self.package.has_seals();
        let silent = silent.filter(|_| is_settled && !has_warned && !job.is_clippy);
        self.ledger.replay =
            Replay::keep(unit, silent.as_ref(), [stamps(), self.stamps.clone()].concat());
        self.save_ledger()?;
        Ok(if job.deny_warnings && has_warned { ExitCode::FAILURE } else { status })
    }

    /// The command has refused advice at functions before the build, when it knew of no calls.
    fn refuse_advice(&self) -> ExitCode {
        let Some(call) = self.package.first_advised_call().filter(|_| self.job.checks_rules) else {
            return ExitCode::SUCCESS;
        };
        let message = format!("an aspect depends on `{}`, and advises this call", self.unit.name);
        self.messages(&[]).warn(&review::cycle(message, &self.unit.name, call));
        ExitCode::FAILURE
    }

    /// Compiles until that succeeds, or nothing more can be given up. Also gives the command, if `rustc`
    /// had nothing to say.
    fn attempts(&mut self) -> Result<(ExitCode, Option<Invocation>), Failure> {
        let mut checked = self.is_linting().then(|| PlainCheck::of(self.unit, None)).transpose()?;
        if let Some(check) = &checked {
            eprint!("{}", check.said);
            if !check.is_accepted {
                return Ok((ExitCode::FAILURE, None));
            }
        }
        loop {
            let mut mirror = match self.subject {
                Subject::Aspect(aspect) => self.package.mirror_of_aspect(aspect, &self.setting)?,
                _ => self.package.mirror(&self.setting)?,
            };
            let originals = mirror.plain.iter().map(|(_, own)| own).chain(&self.ledger.extras);
            self.stamps = originals.map(|own| Stamp::of(own)).collect();
            self.ledger.fill(&self.setting.folder, &mut mirror)?;
            self.save_ledger()?;
            let rustc = woven(&self.unit.rustc, self.subject, &mirror, &self.ledger, &self.setting);
            let mut command = rustc.command(&self.unit.output("arguments"))?;
            let run = Run::new(&mut command, self.messages(&mirror.copies))
                .map_err(rustc.cannot_run())?;
            if !run.is_open_failure() || mirror.copies.is_empty() {
                let silent = run.is_silent_success().then_some(rustc);
                return Ok((run.finish(), silent));
            }
            let check = match &checked {
                Some(check) => check,
                None => &*checked.insert(PlainCheck::of(self.unit, Some("warn"))?),
            };
            // An aspect is no Rust as it is written.
            if self.is_crate() && !check.is_accepted {
                eprint!("{}", check.said);
                return Ok((ExitCode::FAILURE, None));
            }
            // A file that one layer has may be missing from another, but seldom is.
            let known: HashSet<_> =
                self.ledger.files.iter().map(|(_, original)| original).collect();
            let retreats = run.retreats();
            let is_missing =
                |own: &&PathBuf| mirror.lacks(own) && (retreats.is_empty() || !known.contains(own));
            let missing = Vec::from_iter(check.files.iter().filter(is_missing).cloned());
            match (missing.is_empty(), retreats.is_empty()) {
                (true, true) => return Ok((run.finish(), None)),
                (true, false) => self.package.retreat(retreats)?,
                (false, _) => self.ledger.extras.extend(missing),
            }
        }
    }

    /// Says whether any of the files that `rustc` has `read` was not woven.
    fn warn_of_overlooked(&mut self, read: &[PathBuf]) -> Result<bool, Failure> {
        let Subject::Crate { package, .. } = self.subject else { return Ok(false) };
        let mut warnings = self.package.overlooked(read, &self.setting.here)?;
        warnings.extend(self.package.unparsed().filter(|_| self.job.unreviewed.contains(&package)));
        warnings.iter().for_each(|warning| self.messages(&[]).warn(warning));
        Ok(!warnings.is_empty())
    }

    fn messages<'a>(&'a self, copies: &'a [Copy]) -> Messages<'a> {
        let Weaving { package, job, is_dependency, .. } = self;
        Messages {
            package,
            copies,
            rustc: &self.unit.rustc,
            job,
            is_dependency: *is_dependency,
            is_linting: self.is_linting(),
        }
    }

    fn save_ledger(&self) -> Result<(), Failure> {
        write_json(&Ledger::path(&self.setting.folder), &self.ledger)
    }

    fn is_crate(&self) -> bool {
        matches!(self.subject, Subject::Crate { .. })
    }

    /// Clippy judges the code as it is written, and then only the aspects in the woven crate.
    fn is_linting(&self) -> bool {
        self.job.is_clippy && self.is_crate() && !self.is_dependency
    }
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
    rustc.remove(SCOPE, |_| true);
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
