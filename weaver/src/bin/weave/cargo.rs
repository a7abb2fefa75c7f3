//! `weave cargo`: running Cargo where the package is, with this program standing in for `rustc`.
//!
//! So the manifest, the build scripts and the features are all Cargo's own business. `wrapper` does
//! the weaving, one crate at a time.

use crate::args::Cargo;
use crate::report::{Failure, Reporter};
use crate::workspace::{self, Workspace};
use crate::{run, wrapper};
use sha2::{Digest, Sha256};
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};
use weaver::Sources;

/// No other command is passed on: `fix` would write woven code into the sources, and `publish` or
/// `install` would send it where nobody expects it.
const COMMANDS: [&str; 12] =
    ["build", "check", "run", "test", "bench", "nextest", "clean", "rustc", "b", "c", "r", "t"];
const FLAGS_WITH_VALUES: [&str; 4] = ["--manifest-path", "--config", "--color", "-Z"];

pub fn cargo(
    request: &Cargo,
    sources: &mut Sources,
    reporter: &Reporter,
) -> Result<ExitCode, Failure> {
    let (command, flags) = split(&request.arguments);
    if !command.is_some_and(|command| COMMANDS.iter().any(|known| command == known)) {
        return Err(Failure::Environment(format!(
            "after `--` comes one of Cargo's commands: {}",
            COMMANDS[..8].join(", ")
        )));
    }
    workspace::read_aspects(&request.aspects, sources)?;
    let workspace = Workspace::find(&flags)?;
    // Each crate is woven by itself later, but only here can it be seen that advice matches in none.
    workspace.weave(&request.aspects, sources, Vec::new(), request.deny_warnings, reporter)?;

    let this = env::current_exe().map_err(Failure::cannot("find", Path::new("weave")))?;
    let mut stamp = Sha256::new()
        .chain_update(format!("{:?}", fs::metadata(&this).and_then(|own| own.modified()).ok()));
    stamp.update([u8::from(request.deny_warnings)]);
    let mut aspects = Vec::new();
    for path in &request.aspects {
        let full = fs::canonicalize(path).map_err(Failure::cannot("read", path))?;
        stamp.update(Sha256::digest(full.as_os_str().as_encoded_bytes()));
        stamp.update(Sha256::digest(fs::read(path).map_err(Failure::cannot("read", path))?));
        aspects.push(full);
    }
    let stamp: String = stamp.finalize().iter().map(|byte| format!("{byte:02x}")).collect();
    let aspects = serde_json::to_string(&aspects)
        .map_err(|_| Failure::Environment("the path of an aspect file is not Unicode".into()))?;

    let mut cargo = workspace::cargo();
    cargo.args(&request.arguments).env("RUSTC_WORKSPACE_WRAPPER", this);
    cargo.env(wrapper::ASPECTS, aspects).env(wrapper::STAMP, stamp);
    cargo.env("CARGO_TARGET_DIR", workspace.woven_target());
    match request.deny_warnings {
        true => cargo.env(wrapper::DENY_WARNINGS, "1"),
        false => cargo.env_remove(wrapper::DENY_WARNINGS),
    };
    run::hand_over(&mut cargo).map_err(Failure::cannot("run", Path::new(cargo.get_program())))
}

/// Cargo's command, and the flags that `cargo metadata` needs too.
fn split(arguments: &[OsString]) -> (Option<&OsString>, Vec<OsString>) {
    let (mut command, mut flags) = (None, Vec::new());
    let mut own = arguments.iter().take_while(|argument| *argument != "--");
    while let Some(argument) = own.next() {
        let text = argument.to_string_lossy();
        if FLAGS_WITH_VALUES.contains(&&*text) {
            flags.extend([argument].into_iter().chain(own.next()).cloned());
        } else if text.split_once('=').is_some_and(|(flag, _)| FLAGS_WITH_VALUES.contains(&flag)) {
            flags.push(argument.clone());
        } else if !text.starts_with('-') {
            command = command.or(Some(argument));
        }
    }
    (command, flags)
}
