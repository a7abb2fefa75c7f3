//! What Cargo runs in place of `rustc` under `weave cargo`: it weaves one crate into a mirror,
//! and has `rustc` compile that under the names of the user's own files.
//!
//! If `rustc` refuses a wrapper that weave wrote, that advice is given up at that function, and the
//! crate is compiled again.

use crate::mirror::{Mirror, without_body_numbers};
use crate::report::Failure;
use crate::rustc::{Messages, Run, Style};
use crate::{retreats, run, workspace};
use std::ffi::OsString;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::{env, fs};
use weaver::Sources;
use weaver::rust::{Copy, Crate, Package, Toolchain};

/// The aspect files, as a JSON list.
pub const ASPECTS: &str = "WEAVE_CARGO_ASPECTS";
/// A hash of the aspects and of weave. Cargo is told to rebuild when it changes.
pub const STAMP: &str = "WEAVE_CARGO_STAMP";
/// Set if advice that is given up is to fail the build.
pub const DENY_WARNINGS: &str = "WEAVE_CARGO_DENY_WARNINGS";

/// Leaves the names in `rustc`'s messages alone. Only then can two files have one name elsewhere.
const SHARED_NAMES: &str = "--remap-path-scope=macro,debuginfo,coverage,object";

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

    pub fn run(self, sources: &mut Sources) -> Result<ExitCode, Failure> {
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
        let here = env::current_dir().unwrap_or_default();
        let aspects = Vec::from_iter(
            aspects.iter().map(|path| path.strip_prefix(&here).unwrap_or(path).to_owned()),
        );
        crate::read(&aspects, sources)?;

        let place = folder.join(format!("{stem}.woven"));
        let mut package = workspace::weave(&aspects, sources, std::slice::from_ref(&own))?;
        let style = Style::of(self.values("--json"));
        let mut is_plain_checked = false;
        let (status, mirror) = loop {
            let mirror = Mirror::at(&place).map_err(Failure::cannot("write", &place))?;
            let copies = self.copies(&package, &aspects, &mirror)?;
            mirror.fill(&copies).map_err(Failure::cannot("write", &place))?;
            let mut rustc = self
                .woven_command(position, &copies, &mirror)
                .map_err(Failure::cannot("write", &place))?;
            let messages = Messages { package: &package, copies: &copies, mirror: &mirror, style };
            let run = Run::new(&mut rustc, messages).map_err(&cannot_run)?;
            if !run.is_open_failure() || copies.is_empty() {
                break (run.finish(), mirror);
            }
            // The user's own mistakes are told as the plain build would tell them.
            if !std::mem::replace(&mut is_plain_checked, true) {
                let checked = self
                    .plain_check(&mirror.root().with_extension("plain"))
                    .map_err(&cannot_run)?;
                if let Some(status) = checked {
                    break (status, mirror);
                }
            }
            let retreats = run.retreats();
            if retreats.is_empty() {
                break (run.finish(), mirror);
            }
            package.retreat(retreats)?;
        };
        retreats::save(&stem, package.retreats())?;
        let dependencies = folder.join(format!("{stem}.d"));
        redirect(&dependencies, mirror.root()).map_err(Failure::cannot("write", &dependencies))?;
        let is_denied = env::var_os(DENY_WARNINGS).is_some() && !package.given_up().is_empty();
        Ok(if is_denied { ExitCode::FAILURE } else { status })
    }

    fn copies(
        &self,
        package: &Package,
        aspects: &[PathBuf],
        mirror: &Mirror,
    ) -> Result<Vec<Copy>, Failure> {
        let is_edition_2015 = self.values("--edition").all(|edition| edition == "2015");
        let copies = |can_share_names| {
            package.copies(
                aspects,
                |file| mirror.image(file),
                Toolchain { is_edition_2015, can_share_names },
            )
        };
        let best = copies(true)?;
        let is_possible = !best.iter().any(|copy| copy.is_moved_body) || self.can_share_names();
        Ok(if is_possible { best } else { copies(false)? })
    }

    /// An older `rustc` has no flag for that, and the user may have given that flag another value.
    fn can_share_names(&self) -> bool {
        let mut probe = Command::new(&self.0[0]);
        probe.args([SHARED_NAMES, "--print=sysroot"]).stdout(Stdio::null()).stderr(Stdio::null());
        self.values("--remap-path-scope").next().is_none()
            && probe.status().is_ok_and(|status| status.success())
    }

    /// This command line, for the copies in place of the crate whose root is at `position`.
    fn woven_command(
        &self,
        position: usize,
        copies: &[Copy],
        mirror: &Mirror,
    ) -> std::io::Result<Command> {
        let mut rustc = Command::new(&self.0[0]);
        let Some(root) = copies.first() else {
            rustc.args(&self.0[1..]);
            return Ok(rustc);
        };
        rustc
            .args(&self.0[1..position])
            .arg(mirror.image(&root.path))
            .args(&self.0[position + 1..]);
        // Of two that fit, the later counts.
        let folders = [
            (mirror.root().to_owned(), PathBuf::from(MAIN_SEPARATOR.to_string())),
            (mirror.image(Path::new("")), PathBuf::new()),
        ];
        let bodies = copies.iter().filter(|copy| copy.is_moved_body);
        let bodies: Vec<_> =
            bodies.map(|body| (mirror.image(&body.path), body.original.clone())).collect();
        let flag = |(image, original): &(PathBuf, PathBuf)| {
            format!("--remap-path-prefix={}={}", image.display(), original.display())
        };
        rustc.args(folders.iter().map(flag));
        if !bodies.is_empty() {
            // There may be more of them than a command line holds.
            let list = mirror.root().join(".weave-names");
            fs::write(&list, Vec::from_iter(bodies.iter().map(flag)).join("\n"))?;
            rustc.arg(SHARED_NAMES).arg(format!("@{}", list.display()));
        }
        rustc.args(self.lenience());
        Ok(rustc)
    }

    /// A crate's lints judge the code as it is written, in its plain build.
    fn lenience(&self) -> Option<&'static str> {
        self.values("--cap-lints").next().is_none().then_some("--cap-lints=warn")
    }

    /// Checks the crate without advice, writing only into `scratch`. If that fails, it passes on
    /// what `rustc` says, and gives the status.
    fn plain_check(&self, scratch: &Path) -> std::io::Result<Option<ExitCode>> {
        let mut rustc = Command::new(&self.0[0]);
        let mut arguments = self.0[1..].iter().peekable();
        while let Some(argument) = arguments.next() {
            let starts = |argument: &OsString, start: &str| {
                argument.as_encoded_bytes().starts_with(start.as_bytes())
            };
            if argument == "--out-dir"
                || argument == "-C"
                    && arguments.peek().is_some_and(|next| starts(next, "incremental="))
            {
                arguments.next();
            } else if !starts(argument, "--emit=") {
                rustc.arg(argument);
            }
        }
        let output = rustc
            .arg("--emit=metadata")
            .arg("--out-dir")
            .arg(scratch)
            .args(self.lenience())
            .output();
        let _ = fs::remove_dir_all(scratch);
        let output = output?;
        if output.status.success() {
            return Ok(None);
        }
        std::io::Write::write_all(&mut std::io::stderr(), &output.stderr)?;
        Ok(Some(ExitCode::FAILURE))
    }
}

/// Has Cargo watch the user's files and the aspects, and not the mirror.
fn redirect(dependencies: &Path, mirror: &Path) -> std::io::Result<()> {
    let Ok(text) = fs::read_to_string(dependencies) else { return Ok(()) };
    let text = text.replace(&mirror.display().to_string().replace(' ', "\\ "), "");
    let text = without_body_numbers(&text);
    fs::write(
        dependencies,
        format!("{text}\n# env-dep:{STAMP}={}\n", env::var(STAMP).unwrap_or_default()),
    )
}
