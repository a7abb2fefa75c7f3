//! What Cargo runs in place of `rustc` under `weave cargo`: it weaves one crate into a mirror,
//! and has `rustc` compile that under the names of the user's own files.

use crate::mirror::Mirror;
use crate::report::Failure;
use crate::{run, workspace};
use std::ffi::OsString;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};
use weaver::Sources;
use weaver::rust::Crate;

/// The aspect files, as a JSON list.
pub const ASPECTS: &str = "WEAVE_CARGO_ASPECTS";
/// A hash of the aspects and of weave. Cargo is told to rebuild when it changes.
pub const STAMP: &str = "WEAVE_CARGO_STAMP";

/// A command line of `rustc`, the program first.
pub struct Invocation(Vec<OsString>);

impl Invocation {
    /// This process's, if Cargo has started it as a wrapper. The variables also reach the programs that Cargo runs.
    pub fn of_process(is_own_command: impl Fn(&OsString) -> bool) -> Option<Invocation> {
        let arguments: Vec<OsString> = env::args_os().skip(1).collect();
        let is_program = |first: &OsString| {
            !first.as_encoded_bytes().starts_with(b"-") && !is_own_command(first)
        };
        (env::var_os(ASPECTS).is_some() && arguments.first().is_some_and(is_program))
            .then_some(Invocation(arguments))
    }

    /// The values of a flag, whether `=` or a space comes before them.
    fn values<'a>(&'a self, flag: &'a str) -> impl Iterator<Item = &'a str> {
        self.0.iter().enumerate().filter_map(move |(index, argument)| {
            match argument.to_str()?.strip_prefix(flag)? {
                "" => self.0.get(index + 1)?.to_str(),
                joined => joined.strip_prefix('='),
            }
        })
    }

    /// The crate and the position of its root, unless this is a probe or code that runs in the compiler.
    fn woven_crate(&self) -> Option<(Crate, usize)> {
        let name = self
            .values("--crate-name")
            .next()
            .filter(|&name| env::var("CARGO_CRATE_NAME").is_ok_and(|own| own == name))?;
        let is_macro = self
            .values("--crate-type")
            .chain(self.values("--extern"))
            .any(|kind| kind.replace('_', "-") == "proc-macro");
        // Cargo passes the root after the name and the edition.
        let position = (3..self.0.len()).find(|&index| Path::new(&self.0[index]).is_file())?;
        (!is_macro && !name.starts_with("build_script_"))
            .then(|| (Crate { name: name.into(), root: self.0[position].clone().into() }, position))
    }

    pub fn run(mut self, sources: &mut Sources) -> Result<ExitCode, Failure> {
        let mut rustc = Command::new(&self.0[0]);
        let cannot_run = Failure::cannot("run", Path::new(&self.0[0]));
        let (Some((own, position)), Some(folder)) =
            (self.woven_crate(), self.values("--out-dir").next().map(PathBuf::from))
        else {
            return run::hand_over(rustc.args(&self.0[1..])).map_err(cannot_run);
        };
        let stem = format!(
            "{}{}",
            own.name,
            self.values("-C")
                .find_map(|value| value.strip_prefix("extra-filename="))
                .unwrap_or_default()
        );
        let aspects: Vec<PathBuf> =
            serde_json::from_str(&env::var(ASPECTS).unwrap_or_default()).unwrap_or_default();
        crate::read(&aspects, sources)?;

        let place = folder.join(format!("{stem}.woven"));
        let mirror = Mirror::at(&place).map_err(Failure::cannot("write", &place))?;
        let package = workspace::weave(&aspects, sources, std::slice::from_ref(&own))?;
        let is_edition_2015 = self.values("--edition").all(|edition| edition == "2015");
        let files = package.files(&aspects, |file| mirror.image(file), is_edition_2015)?;
        if !files.is_empty() {
            mirror.fill(&files).map_err(Failure::cannot("write", &place))?;
            self.0[position] = mirror.image(&own.root).into();
            // Of two that fit, the later counts.
            for (image, original) in [
                (mirror.root().to_owned(), MAIN_SEPARATOR.to_string()),
                (mirror.image(Path::new("")), String::new()),
            ] {
                self.0.push(format!("--remap-path-prefix={}={original}", image.display()).into());
            }
            // A crate's lints judge the code as it is written, in its plain build.
            if self.values("--cap-lints").next().is_none() {
                self.0.push("--cap-lints=warn".into());
            }
        }
        let status = run::wait_for(rustc.args(&self.0[1..])).map_err(cannot_run)?;
        let dependencies = folder.join(format!("{stem}.d"));
        redirect(&dependencies, mirror.root()).map_err(Failure::cannot("write", &dependencies))?;
        Ok(status)
    }
}

/// Has Cargo watch the user's files and the aspects, and not the mirror.
fn redirect(dependencies: &Path, mirror: &Path) -> std::io::Result<()> {
    let Ok(text) = fs::read_to_string(dependencies) else { return Ok(()) };
    let text = text.replace(&mirror.display().to_string().replace(' ', "\\ "), "");
    fs::write(
        dependencies,
        format!("{text}\n# env-dep:{STAMP}={}\n", env::var(STAMP).unwrap_or_default()),
    )
}
