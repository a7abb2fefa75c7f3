//! `weave run`: compiling with `rustc` into a cache, and running the result.

use crate::cache::Cache;
use crate::report::Failure;
use std::env::{self, consts::EXE_SUFFIX};
use std::ffi::OsString;
use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Output, Stdio};
use tempfile::TempDir;
use weaver::{Layout, Woven};

const OLDEST_RUST: &str = env!("CARGO_PKG_RUST_VERSION");

/// `command` is the program's name and its arguments.
pub fn run(woven: &Woven<'_>, release: bool, command: &[OsString]) -> Result<ExitCode, Failure> {
    let start = |program: &Path| {
        let mut process = Command::new(program);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::arg0(&mut process, &command[0]);
        process.args(&command[1..]);
        process
    };
    let job = Job::new(woven.rust(Layout::Run)?, release)?;
    if let Some(cache) = Cache::open() {
        // The Rust names weave's version and holds the runtime, so they are part of the key too.
        let entry =
            cache.entry(&[&job.rustc_version, job.flags.join(" ").as_bytes(), job.rust.as_bytes()]);
        // An entry that cannot be started is built anew.
        if cache.has(&entry)
            && let Ok(status) = hand_over(&mut start(&entry))
        {
            return Ok(status);
        }
        if let Ok(scratch) = cache.scratch() {
            cache
                .add(&job.compile(scratch.path())?, &entry)
                .map_err(Failure::cannot("write", &entry))?;
            drop(scratch);
            return hand_over(&mut start(&entry)).map_err(Failure::cannot("run", &entry));
        }
    }
    // Without a cache to write to, the program is built for this run alone.
    let scratch = TempDir::new().map_err(Failure::cannot("write to", &env::temp_dir()))?;
    let program = job.compile(scratch.path())?;
    wait_for(&mut start(&program)).map_err(Failure::cannot("run", &program))
}

struct Job {
    rust: String,
    rustc: OsString,
    rustc_version: Vec<u8>,
    flags: [&'static str; 4],
}

impl Job {
    fn new(rust: String, release: bool) -> Result<Job, Failure> {
        let rustc = env::var_os("RUSTC")
            .filter(|rustc| !rustc.is_empty())
            .unwrap_or_else(|| "rustc".into());
        let version = call(Command::new(&rustc).arg("-vV"))?;
        if !version.status.success() {
            let said = String::from_utf8_lossy(&version.stderr);
            return Err(Failure::Environment(format!(
                "`{}` does not work: {}",
                rustc.display(),
                said.trim()
            )));
        }
        let said = String::from_utf8_lossy(&version.stdout);
        let found =
            said.lines().find_map(|line| line.strip_prefix("release: ")).unwrap_or(OLDEST_RUST);
        if major_and_minor(found) < major_and_minor(OLDEST_RUST) {
            return Err(Failure::Environment(format!(
                "`{}` is Rust {found}, but woven code needs {OLDEST_RUST} or later; run `rustup \
                 update`, or use `weave eval`",
                rustc.display()
            )));
        }
        let level = if release { "-Copt-level=3" } else { "-Copt-level=0" };
        let flags = ["--edition=2021", "--cap-lints=allow", "-Cstrip=symbols", level];
        Ok(Job { rust, rustc, rustc_version: version.stdout, flags })
    }

    fn compile(&self, folder: &Path) -> Result<PathBuf, Failure> {
        let (source, program) = (folder.join("main.rs"), folder.join(format!("main{EXE_SUFFIX}")));
        fs::write(&source, &self.rust).map_err(Failure::cannot("write", &source))?;
        let mut terminal = Some(io::stderr()).filter(IsTerminal::is_terminal);
        let mut show = |text: &str| terminal.as_mut().map(|terminal| write!(terminal, "{text}"));
        show("Compiling with rustc...");
        let mut rustc = Command::new(&self.rustc);
        // Woven code can be nested more deeply than its source, and rustc recurses over it.
        rustc.env("RUST_MIN_STACK", (256 << 20).to_string());
        let compiled = call(rustc.args(self.flags).arg(&source).arg("-o").arg(&program));
        show("\r\x1b[K");
        let Output { status, stderr, .. } = compiled?;
        let said = String::from_utf8_lossy(&stderr);
        match status.success() {
            true => Ok(program),
            // An error with a place in the code is ours. Others are the linker's or the disk's.
            false if said.contains("main.rs:") => Err(Failure::Bug(format!(
                "rustc refuses the generated Rust:\n{said}\nthis is a bug in weave; please report \
                 it with the program"
            ))),
            false => {
                Err(Failure::Environment(format!("rustc failed ({status}):\n{}", said.trim())))
            }
        }
    }
}

fn call(rustc: &mut Command) -> Result<Output, Failure> {
    rustc.stdin(Stdio::null()).output().map_err(|cause| {
        let name = rustc.get_program().display();
        Failure::Environment(format!(
            "cannot run `{name}`: {cause}; install Rust's rustc, or use `weave eval`"
        ))
    })
}

fn major_and_minor(version: &str) -> Vec<u32> {
    version.split('.').take(2).map(|number| number.parse().unwrap_or(0)).collect()
}

/// Becomes the program where the system allows it, so that signals reach it and nothing else.
pub fn hand_over(program: &mut Command) -> io::Result<ExitCode> {
    #[cfg(unix)]
    return Err(std::os::unix::process::CommandExt::exec(program));
    #[cfg(not(unix))]
    wait_for(program)
}

pub fn wait_for(program: &mut Command) -> io::Result<ExitCode> {
    let status = program.status()?;
    let code = status.code().and_then(|code| u8::try_from(code).ok());
    code.map(ExitCode::from).ok_or_else(|| io::Error::other(format!("it was stopped ({status})")))
}
