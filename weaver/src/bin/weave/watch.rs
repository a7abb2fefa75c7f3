//! `--watch`: doing a command again whenever one of its files changes.
//!
//! Each run is a process of its own, so that one which does not end can be stopped. The files are
//! polled: there are few, the process must be polled anyway, and that holds however an editor saves.

use crate::cargo::state::Stamp;
use crate::report::{Failure, Reporter};
use signal_hook::consts::signal;
use std::collections::BTreeSet;
use std::io::{self, IsTerminal, Read, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdin, Command, ExitCode, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex};
use std::time::Duration;
use std::{env, thread};
use weave_base::diagnostic::wording::one_line;

const INTERVAL: Duration = Duration::from_millis(50);

/// These would end this process, and leave a run going.
const ENDING_SIGNALS: &[i32] = &[
    signal::SIGINT,
    signal::SIGTERM,
    #[cfg(unix)]
    signal::SIGHUP,
];

/// Runs this command without `--watch` until a signal comes. `inputs` names the files that it reads.
pub fn watch(inputs: impl Fn() -> Vec<PathBuf>, reporter: &Reporter) -> Result<ExitCode, Failure> {
    let mut paths = BTreeSet::from_iter(inputs());
    if paths.iter().any(|path| crate::is_standard_input(path)) {
        return Err(Failure::Environment("`--watch` needs files, and not standard input".into()));
    }
    let cannot_run = Failure::cannot("run", "weave".as_ref());
    let (program, caught) =
        (env::current_exe().map_err(&cannot_run)?, Arc::new(AtomicUsize::new(0)));
    for &signal in ENDING_SIGNALS {
        signal_hook::flag::register_usize(signal, caught.clone(), signal as usize)
            .map_err(&cannot_run)?;
    }
    let mut arguments = Vec::from_iter(env::args_os().skip(1));
    // A second `--watch` is an argument of the user's program.
    arguments.iter().position(|own| own == "--watch").map(|own| arguments.remove(own));
    let input = (!io::stdin().is_terminal()).then(Recording::of_standard_input);

    loop {
        let stamps = Vec::from_iter(paths.iter().map(|path| (path, Stamp::of(path))));
        let stdin = if input.is_some() { Stdio::piped() } else { Stdio::inherit() };
        let mut run = Run(Command::new(&program)
            .args(&arguments)
            .stdin(stdin)
            .spawn()
            .map_err(&cannot_run)?);
        if let Some((input, pipe)) = input.clone().zip(run.0.stdin.take()) {
            thread::spawn(move || input.replay(pipe));
        }
        let mut has_ended = false;
        let changed = loop {
            thread::sleep(INTERVAL);
            if let signal @ 1.. = caught.load(Ordering::Relaxed) {
                return Ok(ExitCode::from(128 + signal as u8));
            }
            if !has_ended && let Some(status) = run.0.try_wait().map_err(&cannot_run)? {
                has_ended = true;
                let outcome =
                    if status.success() { "done".into() } else { format!("failed ({status})") };
                reporter.note(&format!("{outcome}; waiting for a change"));
            }
            if let Some((path, _)) = stamps.iter().find(|(_, stamp)| !stamp.is_fresh()) {
                break one_line(&path.to_string_lossy());
            }
        };
        drop(run);
        reporter.note(&format!("`{changed}` has changed"));
        // A file is often saved in several steps.
        thread::sleep(INTERVAL);
        // While there is a mistake, not all the files may be found.
        paths.extend(inputs());
    }
}

/// A process that is stopped when this is dropped.
struct Run(Child);

impl Drop for Run {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// Input from a file or a pipe, which each run gets from its start.
#[derive(Default)]
struct Recording {
    state: Mutex<Tape>,
    has_moved: Condvar,
}

#[derive(Default)]
struct Tape {
    bytes: Vec<u8>,
    /// Whether a run has had all the bytes. No more are read until then, as they may be endless.
    is_wanted: bool,
    has_ended: bool,
}

impl Recording {
    fn of_standard_input() -> Arc<Recording> {
        let recording = Arc::new(Recording::default());
        let own = recording.clone();
        thread::spawn(move || own.record());
        recording
    }

    fn record(&self) -> Option<()> {
        let mut buffer = [0; 8192];
        loop {
            drop(self.has_moved.wait_while(self.state.lock().ok()?, |tape| !tape.is_wanted).ok()?);
            let length = io::stdin().read(&mut buffer).unwrap_or(0);
            let mut tape = self.state.lock().ok()?;
            tape.bytes.extend(&buffer[..length]);
            (tape.is_wanted, tape.has_ended) = (false, length == 0);
            self.has_moved.notify_all();
            (length > 0).then_some(())?;
        }
    }

    /// Ends with the input, or with the run.
    fn replay(&self, mut pipe: ChildStdin) -> Option<()> {
        let mut sent = 0;
        loop {
            let mut tape = self.state.lock().ok()?;
            tape.is_wanted |= tape.bytes.len() == sent;
            self.has_moved.notify_all();
            let is_idle = |tape: &mut Tape| tape.bytes.len() == sent && !tape.has_ended;
            let next = self.has_moved.wait_while(tape, is_idle).ok()?.bytes[sent..].to_vec();
            (!next.is_empty()).then_some(())?;
            pipe.write_all(&next).ok()?;
            sent += next.len();
        }
    }
}
