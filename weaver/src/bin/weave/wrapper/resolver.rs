//! Asking the compiler what a crate calls.
//!
//! `clippy-driver` is `rustc` with more lints. One of those, `disallowed_methods`, reports each use of the
//! paths that it is configured with, as `rustc` has resolved them. `rustc` itself tells a callee's
//! signature, in the error for a value of the wrong type.

use super::Unit;
use super::invocation::{Invocation, SCOPE};
use crate::cargo::state::write;
use crate::report::Failure;
use serde::Deserialize;
use std::collections::{BTreeSet, HashMap};
use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};
use weaver::rust::{Extent, STAND_IN, normal};

/// Names the program to use, in place of the `clippy-driver` of the toolchain.
const DRIVER: &str = "WEAVE_CLIPPY_DRIVER";
const LINT: &str = "clippy::disallowed_methods";

/// A crate, and a path that it uses once.
const KNOWN_CALL: (&str, &str) =
    ("#![no_std] pub fn f() { core::mem::drop(()) }", "core::mem::drop");

pub type Uses = Vec<(String, Extent, bool)>;

pub struct Resolver<'a> {
    unit: &'a Unit,
    scratch: PathBuf,
}

#[derive(Deserialize)]
struct Message {
    message: String,
    level: String,
    code: Option<Code>,
    spans: Vec<Span>,
    children: Vec<Message>,
}

#[derive(Deserialize)]
struct Code {
    code: String,
}

#[derive(Deserialize)]
struct Span {
    file_name: PathBuf,
    line_start: usize,
    column_start: usize,
    line_end: usize,
    column_end: usize,
    expansion: Option<Box<Expansion>>,
}

#[derive(Deserialize)]
struct Expansion {
    span: Span,
    macro_decl_name: String,
}

impl<'a> Resolver<'a> {
    pub fn new(unit: &'a Unit) -> Self {
        Resolver { unit, scratch: unit.output("resolving") }
    }

    /// Each use of one of `paths` in the crate as it is written, or else the first error in that.
    pub fn uses(&self, paths: &[String]) -> Result<Result<Uses, String>, Failure> {
        let mut rustc = self.unit.rustc.clone();
        for flag in [
            "--cap-lints",
            "--emit",
            "--error-format",
            "--json",
            "--out-dir",
            "--remap-path-prefix",
            SCOPE,
        ] {
            rustc.remove(flag, |_| true);
        }
        rustc.remove("-C", |own| own.starts_with("incremental="));
        // To keep what is learnt costs a third more, which only a crate that is being edited gains back.
        let was_compiled = self.unit.output("d").exists();
        let kept = self.unit.rustc.codegen("incremental").next().filter(|_| was_compiled);
        rustc.add(kept.map(|own| format!("-Cincremental={own}/resolving")));
        let found = self.lint(rustc, paths)?;
        if found.as_ref().is_ok_and(Vec::is_empty) {
            let (text, path) = KNOWN_CALL;
            if !self.lint(self.crate_of(text)?, &[path.into()])?.is_ok_and(|own| own.len() == 1) {
                return Err(Failure::Environment(format!(
                    "`{}` does not report a call that is known to be there, so `call` would match \
                     nothing; this weave cannot use that version of clippy",
                    self.driver().display()
                )));
            }
        }
        Ok(found)
    }

    /// The type of each expression that `rustc` makes sense of.
    pub fn types(&self, probes: BTreeSet<String>) -> Result<HashMap<String, String>, Failure> {
        if probes.is_empty() {
            return Ok(HashMap::new());
        }
        let probes = Vec::from_iter(probes);
        let lines = probes
            .iter()
            .enumerate()
            .map(|(index, own)| format!("fn f{index}() {{ let () = {own}; }}\n"));
        // With only `From<Self>`, `rustc` would take the parameter of `from` for a receiver.
        let stand_in = format!(
            "struct {STAND_IN}; impl From<u8> for {STAND_IN} {{ fn from(_: u8) -> Self {{ Self }} }}"
        );
        let mut rustc = self.crate_of(&(String::from_iter(lines) + &stand_in))?;
        rustc.add(["--diagnostic-width=10000"]);
        let mut command = self.checking(rustc)?;
        let (_, messages) = said_by(&mut command).map_err(self.unit.rustc.cannot_run())?;
        let answer = |error: &Message| {
            let mut notes = error.children.iter();
            let ty =
                notes.find_map(|own| own.message.split_once("fn item `")?.1.split('`').next())?;
            Some((probes.get(error.spans.first()?.line_start - 1)?.clone(), ty.to_owned()))
        };
        Ok(messages.iter().filter_map(answer).collect())
    }

    fn lint(
        &self,
        mut rustc: Invocation,
        paths: &[String],
    ) -> Result<Result<Uses, String>, Failure> {
        let entries =
            paths.iter().map(|own| format!("{{ path = \"{own}\", allow-invalid = true }},\n"));
        write(
            &self.scratch.join("clippy.toml"),
            &format!("disallowed-methods = [\n{}]\n", String::from_iter(entries)),
        )?;
        let driver = self.driver();
        rustc.programs = vec![driver.clone().into()];
        rustc.add(["--force-warn", LINT]);
        let mut command = self.checking(rustc)?;
        command.env("CLIPPY_CONF_DIR", &self.scratch).env_remove("CLIPPY_ARGS");
        let (is_accepted, messages) = said_by(&mut command).map_err(|cause| {
            Failure::Environment(format!(
                "an aspect uses `call`, which needs `{}`: {cause}; `rustup component add clippy` installs it",
                driver.display()
            ))
        })?;
        if !is_accepted {
            let error = messages.into_iter().find(|own| own.level == "error");
            return Ok(Err(error.map_or("it gives no reason".into(), |own| own.message)));
        }
        let here = env::current_dir().unwrap_or_default();
        let used = |lint: Message| {
            lint.code.filter(|own| own.code == LINT)?;
            let expansions = std::iter::successors(lint.spans.first(), |own| {
                Some(&own.expansion.as_ref()?.span)
            });
            let expansions = Vec::from_iter(expansions);
            let is_of_a_macro = |own: &&Span| {
                own.expansion
                    .as_ref()
                    .is_some_and(|own| !own.macro_decl_name.starts_with("desugaring"))
            };
            let is_in_a_macro = expansions.iter().any(is_of_a_macro);
            let span = if is_in_a_macro { expansions.last()? } else { expansions.first()? };
            let ends = [(span.line_start, span.column_start), (span.line_end, span.column_end)];
            Some((
                lint.message.split('`').nth(1)?.into(),
                (normal(&here.join(&span.file_name)), ends),
                is_in_a_macro,
            ))
        };
        Ok(Ok(messages.into_iter().filter_map(used).collect()))
    }

    /// Only the toolchain's own can read what its `rustc` has compiled.
    fn driver(&self) -> PathBuf {
        if let Some(chosen) = env::var_os(DRIVER) {
            return chosen.into();
        }
        let (rustc, name) = (self.rustc(), format!("clippy-driver{EXE_SUFFIX}"));
        let in_sysroot = || {
            let output =
                Command::new(rustc).arg("--print=sysroot").stdin(Stdio::null()).output().ok()?;
            Some(Path::new(String::from_utf8(output.stdout).ok()?.trim()).join("bin").join(&name))
        };
        let beside =
            Some(rustc.with_file_name(&name)).filter(|own| own.is_absolute() && own.is_file());
        beside.or_else(in_sysroot).unwrap_or(name.into())
    }

    fn rustc(&self) -> &Path {
        self.unit.rustc.programs.last().map_or(Path::new("rustc"), Path::new)
    }

    /// The command line for a small library that can use what the unit can.
    fn crate_of(&self, text: &str) -> Result<Invocation, Failure> {
        let root = self.scratch.join("probe.rs");
        write(&root, text)?;
        let mut rustc =
            Invocation { programs: vec![self.rustc().into()], arguments: vec![root.into()] };
        rustc.add(["--crate-type=lib", "--edition=2021"]);
        for flag in ["--extern", "--sysroot", "--target", "-L", "-Z"] {
            rustc.add(self.unit.rustc.values(flag).flat_map(|own| [flag, own]));
        }
        Ok(rustc)
    }

    fn checking(&self, mut rustc: Invocation) -> Result<Command, Failure> {
        rustc.add([
            "--cap-lints=allow",
            "--emit=metadata",
            "--error-format=json",
            "--json=diagnostic-short",
            "--out-dir",
        ]);
        rustc.add([&self.scratch]);
        rustc.command(&self.unit.output("arguments"))
    }
}

impl Drop for Resolver<'_> {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.scratch);
    }
}

/// Whether the compiler succeeds, and its messages.
fn said_by(compiler: &mut Command) -> std::io::Result<(bool, Vec<Message>)> {
    let output = compiler.stdin(Stdio::null()).output()?;
    let lines = output.stderr.split(|&byte| byte == b'\n');
    Ok((
        output.status.success(),
        lines.filter_map(|own| serde_json::from_slice(own).ok()).collect(),
    ))
}
