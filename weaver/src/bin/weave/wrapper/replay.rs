//! Compiling a crate's last mirror again. Most crates in a build have not been edited, but depend on one
//! that has.
//!
//! Only a mirror that `rustc` had nothing to say of is kept. If it has now, the crate is woven anew, as
//! that is needed to put the message in the user's terms.

use super::Unit;
use super::invocation::Invocation;
use super::ledger::MIRROR;
use super::messages::{commits, is_artifact};
use crate::cargo::job::STAMP;
use crate::cargo::state::{Stamp, hash};
use crate::report::Failure;
use serde::{Deserialize, Serialize};
use std::io::{BufRead, BufReader};
use std::process::{ExitCode, Stdio};
use std::{env, fs};

/// The mirror is put aside, or the messages about other crates would quote its text.
const KEPT: &str = "woven-kept";

#[derive(Serialize, Deserialize)]
pub struct Replay {
    key: String,
    /// Of every file that the mirror was made from.
    stamps: Vec<Stamp>,
    arguments: Vec<String>,
}

impl Replay {
    /// Takes the mirror away, to keep it if there is a `rustc` that compiled it in silence.
    pub fn keep(unit: &Unit, rustc: Option<&Invocation>, stamps: Vec<Stamp>) -> Option<Replay> {
        // What cannot be removed, the next build of the crate does.
        let _ = fs::remove_dir_all(unit.output(KEPT));
        let arguments = rustc
            .and_then(|own| own.arguments.iter().map(|own| Some(own.to_str()?.into())).collect());
        let arguments =
            arguments.filter(|_| fs::rename(unit.output(MIRROR), unit.output(KEPT)).is_ok());
        let _ = fs::remove_dir_all(unit.output(MIRROR));
        Some(Replay { key: key(unit), stamps, arguments: arguments? })
    }

    /// Gives nothing if the crate must be woven, and Cargo has then been told nothing.
    pub fn run(&self, unit: &Unit) -> Result<Option<ExitCode>, Failure> {
        let (kept, mirror) = (unit.output(KEPT), unit.output(MIRROR));
        if self.key != key(unit)
            || !self.stamps.iter().all(Stamp::is_fresh)
            || fs::rename(&kept, &mirror).is_err()
        {
            return Ok(None);
        }
        let rustc = Invocation {
            arguments: self.arguments.iter().map(Into::into).collect(),
            ..unit.rustc.clone()
        };
        let mut command = rustc.command(&unit.output("arguments"))?;
        let mut child = command.stderr(Stdio::piped()).spawn().map_err(rustc.cannot_run())?;
        let (mut is_committed, mut has_spoken) = (false, false);
        for line in BufReader::new(child.stderr.take().expect("it is piped")).split(b'\n') {
            let line = String::from_utf8_lossy(&line.map_err(rustc.cannot_run())?).into_owned();
            has_spoken |= !is_committed && !is_artifact(&line);
            is_committed |= !has_spoken && commits(&line);
            if is_committed {
                eprintln!("{line}");
            }
        }
        let status = child.wait().map_err(rustc.cannot_run())?;
        let _ = fs::rename(&mirror, &kept);
        Ok(match status.success() {
            true if !has_spoken => Some(ExitCode::SUCCESS),
            _ => is_committed.then_some(ExitCode::FAILURE),
        })
    }
}

fn key(unit: &Unit) -> String {
    hash(&(&unit.rustc.programs, &unit.rustc.arguments, env::var_os(STAMP)))
}
