//! `weave run`: compiling with `rustc` into a cache, and running the result.
//!
//! An entry is named by a hash of all that went into it, and appears by one rename, so runs at the
//! same time need no lock: at worst each compiles the same program.

use crate::report::Failure;
use sha2::{Digest, Sha256};
use std::env::{self, consts::EXE_SUFFIX};
use std::ffi::OsString;
use std::fs::{self, DirBuilder};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Output, Stdio};
use tempfile::TempDir;
use weaver::{Layout, Woven};

pub fn run(woven: &Woven<'_>, release: bool) -> Result<ExitCode, Failure> {
    let job = Job::new(woven.rust(Layout::Standalone)?, release)?;
    let cache = cache_folder();
    let entry = cache.as_ref().map(|cache| cache.join(job.key()));
    if let Some(entry) = entry.as_deref().filter(|entry| is_whole(entry)) {
        // This returns only if the entry cannot be started, and then it is built anew.
        if let Ok(status) = hand_over(entry) {
            return Ok(status);
        }
    }
    if let (Some(Ok(scratch)), Some(entry)) = (cache.map(TempDir::new_in), entry) {
        let program = job.compile(scratch.path())?;
        // A rename fails on some systems while another run is using the entry, which then serves.
        fs::rename(program, &entry)
            .or_else(|cause| if entry.is_file() { Ok(()) } else { Err(cause) })
            .map_err(Failure::cannot("write", &entry))?;
        drop(scratch);
        return hand_over(&entry).map_err(Failure::cannot("run", &entry));
    }
    // Without a cache to write to, the program is built for this run alone.
    let scratch = TempDir::new().map_err(Failure::cannot("write to", &env::temp_dir()))?;
    let program = job.compile(scratch.path())?;
    wait_for(&program).map_err(Failure::cannot("run", &program))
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
        let level = if release { "-Copt-level=3" } else { "-Copt-level=0" };
        let flags = ["--edition=2021", "--cap-lints=allow", "-Cstrip=symbols", level];
        Ok(Job { rust, rustc, rustc_version: version.stdout, flags })
    }

    /// The Rust names weave's version and holds the runtime, so they are part of the key too.
    fn key(&self) -> String {
        let hash = Sha256::new()
            .chain_update(&self.rustc_version)
            .chain_update(self.flags.join(" "))
            .chain_update(&self.rust);
        hash.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect::<String>()
            + EXE_SUFFIX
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
                "rustc refuses the generated Rust:\n{said}\nthis is a bug in weave; please report it with the program"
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

/// A crash of the system can leave a new file empty, and an empty file runs as a script that succeeds.
fn is_whole(entry: &Path) -> bool {
    fs::metadata(entry).is_ok_and(|entry| entry.len() > 0)
}

fn cache_folder() -> Option<PathBuf> {
    let folder = dirs::cache_dir()?.join("weave");
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(&folder).ok().map(|()| folder)
}

/// Becomes the program where the system allows it, so that signals reach it and nothing else.
fn hand_over(program: &Path) -> io::Result<ExitCode> {
    #[cfg(unix)]
    return Err(std::os::unix::process::CommandExt::exec(&mut Command::new(program)));
    #[cfg(not(unix))]
    wait_for(program)
}

fn wait_for(program: &Path) -> io::Result<ExitCode> {
    let status = Command::new(program).status()?;
    let code = status.code().and_then(|code| u8::try_from(code).ok());
    code.map(ExitCode::from).ok_or_else(|| io::Error::other(format!("it was stopped ({status})")))
}
