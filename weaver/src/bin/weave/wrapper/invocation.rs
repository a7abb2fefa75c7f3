//! A command line of `rustc`, as Cargo gives it to a wrapper.

use crate::report::Failure;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};
use weaver::rust::Cfg;

/// Leaves the names in `rustc`'s messages alone. Only then can two files have one name elsewhere.
pub const SHARED_NAMES: &str = "--remap-path-scope=macro,debuginfo,coverage,object";

pub const SCOPE: &str = "--remap-path-scope";

/// What a command line is sure to hold.
const MOST_BYTES: usize = if cfg!(windows) { 24_000 } else { 100_000 };

#[derive(Clone)]
pub struct Invocation {
    /// Any other wrappers, and then `rustc`.
    pub programs: Vec<OsString>,
    /// With those of each `@file` in its place.
    pub arguments: Vec<OsString>,
}

impl Invocation {
    pub fn new(words: &[OsString]) -> Invocation {
        let is_argument = |own: &OsString| matches!(own.as_encoded_bytes(), [b'-' | b'@', ..]);
        let (programs, arguments) =
            words.split_at(words.iter().position(is_argument).unwrap_or(words.len()));
        let expand = |own: &OsString| match own
            .to_str()
            .and_then(|own| fs::read_to_string(own.strip_prefix('@')?).ok())
        {
            Some(text) => text.lines().map(OsString::from).collect(),
            None => vec![own.clone()],
        };
        Invocation {
            programs: programs.to_vec(),
            arguments: arguments.iter().flat_map(expand).collect(),
        }
    }

    /// The values of a flag, whether a space, `=` or for a short flag nothing comes before them.
    pub fn values<'a>(&'a self, flag: &'a str) -> impl Iterator<Item = &'a str> {
        self.arguments.iter().enumerate().filter_map(move |(index, argument)| {
            match argument.to_str()?.strip_prefix(flag)? {
                "" => self.arguments.get(index + 1)?.to_str(),
                joined if flag.len() == 2 => Some(joined),
                joined => joined.strip_prefix('='),
            }
        })
    }

    /// The value of an option of `-C`.
    pub fn codegen<'a>(&'a self, option: &'a str) -> impl Iterator<Item = &'a str> {
        self.values("-C").filter_map(move |own| own.strip_prefix(option)?.strip_prefix('='))
    }

    pub fn emits(&self, kind: &str) -> bool {
        self.values("--emit").flat_map(|own| own.split(',')).any(|own| own == kind)
    }

    /// The name and the path of each crate that it is given.
    pub fn externs(&self) -> impl Iterator<Item = (&str, &Path)> {
        self.values("--extern").map(|own| {
            let (name, path) = own.split_once('=').unwrap_or((own, ""));
            (name.rsplit(':').next().unwrap_or(name), Path::new(path))
        })
    }

    /// Cargo passes the root after the name and the edition.
    pub fn root(&self) -> Option<&Path> {
        self.arguments.iter().skip(2).map(Path::new).find(|path| path.is_file())
    }

    /// Takes out each use of a flag whose value `is_unwanted`.
    pub fn remove(&mut self, flag: &str, is_unwanted: impl Fn(&str) -> bool) {
        let mut rest = std::mem::take(&mut self.arguments).into_iter().peekable();
        while let Some(argument) = rest.next() {
            let is_removed = match argument.to_str().and_then(|own| own.strip_prefix(flag)) {
                Some("") => rest.next_if(|next| is_unwanted(&next.to_string_lossy())).is_some(),
                Some(joined) if flag.len() == 2 => is_unwanted(joined),
                Some(joined) => joined.strip_prefix('=').is_some_and(&is_unwanted),
                None => false,
            };
            self.arguments.extend((!is_removed).then_some(argument));
        }
    }

    pub fn add(&mut self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) {
        self.arguments.extend(arguments.into_iter().map(|own| own.as_ref().to_owned()))
    }

    pub fn add_extern(&mut self, name: &str, library: &Path) {
        self.remove("--extern", |own| own.split('=').next() == Some(name));
        self.add(["--extern", &format!("{name}={}", library.display())])
    }

    /// A crate's lints judge the code as it is written, in its plain build.
    pub fn cap_lints(&mut self, level: &str) {
        if self.values("--cap-lints").next().is_none() {
            self.add(["--cap-lints", level])
        }
    }

    /// What the user's own `--remap-path-prefix` makes of a path. Of two that fit, the later counts.
    pub fn remapped(&self, path: &Path) -> PathBuf {
        let mut scopes = self.values(SCOPE).flat_map(|own| own.split(',')).peekable();
        if scopes.peek().is_some() && !scopes.any(|own| ["all", "macro", "object"].contains(&own)) {
            return path.to_owned();
        }
        let rules = self.values("--remap-path-prefix").filter_map(|own| own.rsplit_once('='));
        let results = rules.filter_map(|(from, to)| match path.strip_prefix(from).ok()? {
            rest if rest.as_os_str().is_empty() => Some(to.into()),
            rest => Some(Path::new(to).join(rest)),
        });
        results.last().unwrap_or_else(|| path.to_owned())
    }

    /// The crate's `cfg`, and whether two of its files can have one name. An older `rustc` has no
    /// flag for that.
    pub fn probe(&self, overflow: &Path) -> Result<(Cfg, bool), Failure> {
        let ask = |more: Option<&str>| {
            let mut probe = Invocation {
                programs: Vec::from_iter(self.programs.last().cloned()),
                ..self.clone()
            };
            probe.remove(SCOPE, |_| true);
            probe.add(more.into_iter().chain(["--print=cfg"]));
            let output = probe.command(overflow)?.stdin(Stdio::null()).output().ok();
            let lines = |own: std::process::Output| {
                String::from_utf8_lossy(&own.stdout).lines().map(String::from).collect()
            };
            Ok::<_, Failure>(output.filter(|own| own.status.success()).map(lines))
        };
        match ask(Some(SHARED_NAMES))? {
            Some(cfg) => Ok((Cfg::Known(cfg), true)),
            None => Ok((ask(None)?.map_or(Cfg::Unknown, Cfg::Known), false)),
        }
    }

    /// If there are more arguments than a command line holds, they go in the file `overflow`.
    pub fn command(&self, overflow: &Path) -> Result<Command, Failure> {
        let mut command = Command::new(&self.programs[0]);
        command.args(&self.programs[1..]);
        let lines: Option<Vec<&str>> = self
            .arguments
            .iter()
            .map(|own| own.to_str().filter(|own| !own.contains('\n')))
            .collect();
        match lines.map(|lines| lines.join("\n")).filter(|text| text.len() > MOST_BYTES) {
            Some(text) => {
                crate::cargo::state::write(overflow, &text)?;
                command.arg(format!("@{}", overflow.display()))
            }
            None => command.args(&self.arguments),
        };
        Ok(command)
    }

    pub fn cannot_run(&self) -> impl Fn(std::io::Error) -> Failure + use<> {
        Failure::cannot("run", Path::new(&self.programs[0]))
    }

    /// The name of the crate, unless Cargo is only asking something of `rustc`.
    pub fn crate_name(&self) -> Option<&str> {
        self.values("--crate-name")
            .next()
            .filter(|&name| env::var("CARGO_CRATE_NAME").is_ok_and(|own| own == name))
    }
}
