//! What the user asks of Cargo: its command, the options of that, and the program's own arguments.

use super::config::Config;
use crate::report::Failure;
use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use weaver::rust::normal;

/// The built-in commands that compile, or that remove what was compiled.
const BUILDING: &str = "bench build check clean doc install run rustc rustdoc test";
const OTHER_BUILT_IN: &str = "add config fetch fix generate-lockfile git-checkout help info init \
    locate-project login logout metadata new owner package pkgid publish read-manifest remove report \
    search tree uninstall update vendor verify-project version yank";
const BUILT_IN_ALIASES: [(&str, &str); 6] =
    [("b", "build"), ("c", "check"), ("d", "doc"), ("r", "run"), ("t", "test"), ("rm", "remove")];

const WITH_VALUES: &str = "--artifact-dir --bench --bin --cargo-profile --color --config --crate-type \
    --example --exclude --features --jobs --lockfile-path --manifest-path --message-format --package \
    --path --print --profile --root --target --target-dir --test -C -Z";
const SHORT: [(char, &str); 10] = [
    ('C', "-C"),
    ('F', "--features"),
    ('Z', "-Z"),
    ('f', "--force"),
    ('j', "--jobs"),
    ('m', "--manifest-path"),
    ('p', "--package"),
    ('q', "--quiet"),
    ('r', "--release"),
    ('v', "--verbose"),
];

/// Aliases can lead to each other.
const MOST_ALIASES: usize = 32;

pub struct CommandLine {
    /// With its `+`.
    toolchain: Option<OsString>,
    /// With no alias left.
    pub command: String,
    /// Cargo's own, in front of the command and behind it.
    options: [Vec<Word>; 2],
    /// From the first `--`, or from the first free word of `run`.
    trailing: Vec<OsString>,
    pub config: Config,
    /// Where Cargo's relative paths start, and where it begins to look for its configuration.
    here: PathBuf,
    start: PathBuf,
}

/// An argument, with the next one if that is its value.
struct Word {
    written: Vec<OsString>,
    /// By their long names. `-qr` is two, and a free word none.
    flags: Vec<(String, Option<OsString>)>,
}

/// How a command is told of weave.
#[derive(PartialEq)]
pub enum Kind {
    /// Not at all, as it compiles nothing.
    Idle,
    /// By Cargo's flags, which no other process inherits.
    TakesFlags,
    /// By the environment, as nothing is known of its flags.
    Unknown,
}

impl CommandLine {
    pub fn parse(arguments: &[OsString]) -> Result<CommandLine, Failure> {
        let toolchain = arguments.first().filter(|own| own.as_encoded_bytes().starts_with(b"+"));
        let mut rest = arguments[usize::from(toolchain.is_some())..].to_vec();
        let mut before = Vec::new();
        for _ in 0..MOST_ALIASES {
            before.extend(take_options(&mut rest, true));
            if rest.first().is_none_or(|own| own == "--") {
                return Err(Failure::Environment(
                    "after `--` comes one of Cargo's commands, such as `build`, `run` or `test`"
                        .into(),
                ));
            }
            let command = rest.remove(0).to_string_lossy().into_owned();
            let config = Config::read(values(&before, "--config"), &folder_of(&before));
            let short = BUILT_IN_ALIASES.iter().find(|(alias, _)| *alias == command);
            let alias =
                config.words("alias", &command).or(short.map(|(_, own)| vec![own.to_string()]));
            if let Some(words) = alias.filter(|_| !is_among(&command, &[BUILDING, OTHER_BUILT_IN]))
            {
                rest.splice(..0, words.into_iter().map(OsString::from));
                continue;
            }
            let options = [before, take_options(&mut rest, command == "run")];
            let here = folder_of(&options[0]);
            let package = values(&options[1], "--path").last().filter(|_| command == "install");
            let start = package.map_or(here.clone(), |own| normal(&here.join(own)));
            let config = Config::read(values(options.iter().flatten(), "--config"), &start);
            let toolchain = toolchain.cloned();
            let line =
                CommandLine { toolchain, command, options, trailing: rest, config, here, start };
            return match line.objection() {
                Some(objection) => {
                    Err(Failure::Environment(format!("`cargo {}` {objection}", line.command)))
                }
                None => Ok(line),
            };
        }
        Err(Failure::Environment("an alias of Cargo's leads back to itself".into()))
    }

    pub fn kind(&self) -> Kind {
        let runs_tests =
            |word: &Word| ["run", "r", "list", "archive"].iter().any(|own| word.written[0] == *own);
        match &*self.command {
            command if is_among(command, &[BUILDING, "clippy"]) => Kind::TakesFlags,
            "nextest" if self.options[1].iter().any(runs_tests) => Kind::TakesFlags,
            command if is_among(command, &[OTHER_BUILT_IN, "fmt"]) => Kind::Idle,
            _ => Kind::Unknown,
        }
    }

    /// Why woven code must not be given to this command.
    fn objection(&self) -> Option<&'static str> {
        match &*self.command {
            "fix" => Some("would write woven code into your sources"),
            "clippy" if self.has("--fix") => Some("would write woven code into your sources"),
            "package" | "publish" => {
                Some("would send out a package that was checked only with its advice")
            }
            "install" if !self.has("--path") => {
                Some("needs `--path`, as only a workspace can be woven")
            }
            _ => None,
        }
    }

    pub fn has(&self, flag: &str) -> bool {
        self.options.iter().flatten().flat_map(|word| &word.flags).any(|(own, _)| own == flag)
    }

    pub fn values<'a>(&'a self, flag: &'a str) -> impl Iterator<Item = &'a OsStr> {
        values(self.options.iter().flatten(), flag)
    }

    /// These flags as they are given, each with its value.
    pub fn only(&self, wanted: &[&str]) -> Vec<OsString> {
        let flags = self.options.iter().flatten().flat_map(|word| &word.flags);
        let flags = flags.filter(|(flag, _)| wanted.contains(&&**flag));
        flags.flat_map(|(flag, value)| [flag.into()].into_iter().chain(value.clone())).collect()
    }

    pub fn path(&self, value: &OsStr) -> PathBuf {
        self.here.join(value)
    }

    pub fn manifest(&self) -> Option<PathBuf> {
        match &*self.command {
            "install" => Some(self.start.join("Cargo.toml")),
            _ => self.values("--manifest-path").last().map(|own| self.path(own)),
        }
    }

    pub fn profile(&self) -> OsString {
        let flag = self.profile_flag();
        let implied = match &*self.command {
            _ if self.has("--release") => "release",
            "install" if !self.has("--debug") => "release",
            "bench" => "bench",
            "test" | "nextest" => "test",
            _ => "dev",
        };
        // An unknown command may mean anything by that flag, and `rustc` has a mode of this name.
        let named =
            self.values(flag).last().filter(|own| self.kind() != Kind::Unknown && *own != "check");
        named.unwrap_or(implied.as_ref()).into()
    }

    /// The platforms that are asked for, which are none for the host alone.
    pub fn targets(&self) -> Vec<String> {
        match self.has("--target") {
            true => self.values("--target").map(|own| own.to_string_lossy().into()).collect(),
            false => self.config.words("build", "target").unwrap_or_default(),
        }
    }

    pub fn builds_dev_dependencies(&self) -> bool {
        let flags = [
            "--all-targets",
            "--bench",
            "--benches",
            "--example",
            "--examples",
            "--test",
            "--tests",
        ];
        self.kind() == Kind::Unknown
            || is_among(&self.command, &["bench nextest test"])
            || flags.iter().any(|flag| self.has(flag))
    }

    /// Cargo, with the toolchain and the configuration that the user has chosen, for a job of weave's.
    pub fn errand(&self, command: &str) -> Command {
        let mut cargo = self.cargo();
        cargo.arg(command).args(self.only(&["--config", "--offline", "-Z"])).stdin(Stdio::null());
        cargo.current_dir(Some(&self.start).filter(|own| own.is_dir()).unwrap_or(&self.here));
        cargo.args(self.has("--frozen").then_some("--offline"));
        cargo
    }

    /// The user's command, without the `replaced` flags. `more` comes last among Cargo's options.
    pub fn with(&self, replaced: &[&str], more: Vec<OsString>) -> Command {
        let [before, behind] = self.options.each_ref().map(|words| {
            let is_kept =
                |word: &&Word| !word.flags.iter().any(|(own, _)| replaced.contains(&&**own));
            words.iter().filter(is_kept).flat_map(|word| &word.written)
        });
        let mut cargo = self.cargo();
        cargo.args(before).arg(&self.command).args(behind).args(more).args(&self.trailing);
        cargo
    }

    /// The user's command with these flags of weave's, which name the target folder if the user's do.
    pub fn with_ours(&self, flags: Vec<OsString>) -> Command {
        match self.kind() {
            // Of two `--config`s the later counts, but only if both are on one side of the command.
            Kind::TakesFlags => {
                self.with(&["--config", "--target-dir"], [self.only(&["--config"]), flags].concat())
            }
            _ => self.with(&["--target-dir"], flags),
        }
    }

    /// Asks for an optimised build, unless a profile has been chosen.
    pub fn prefer_release(&mut self) {
        let is_chosen =
            self.has("--release") || self.has(self.profile_flag()) || self.profile() == "bench";
        if !is_chosen && self.kind() == Kind::TakesFlags {
            let flag = "--release";
            self.options[1]
                .push(Word { written: vec![flag.into()], flags: vec![(flag.into(), None)] });
        }
    }

    fn profile_flag(&self) -> &'static str {
        if self.command == "nextest" { "--cargo-profile" } else { "--profile" }
    }

    fn cargo(&self) -> Command {
        // Only rustup's proxy knows a `+`, and `CARGO` names a toolchain's own program.
        let own = env::var_os("CARGO").filter(|own| !own.is_empty() && self.toolchain.is_none());
        let mut cargo = Command::new(own.unwrap_or_else(|| "cargo".into()));
        cargo.args(&self.toolchain);
        cargo
    }
}

/// What a command prints, or else what it says is wrong.
pub fn output_of(cargo: &mut Command) -> Result<Result<String, String>, Failure> {
    let output = cargo.output().map_err(Failure::cannot("run", Path::new(cargo.get_program())))?;
    let [printed, said] = [&output.stdout, &output.stderr].map(|own| String::from_utf8_lossy(own));
    let error = said.split_once("error: ").map_or(&*said, |(_, error)| error).trim();
    Ok(if output.status.success() { Ok(printed.into()) } else { Err(error.into()) })
}

/// The folder that Cargo runs in, after any `-C`.
fn folder_of(options: &[Word]) -> PathBuf {
    let here = env::current_dir().unwrap_or_default();
    values(options, "-C").last().map_or(here.clone(), |own| normal(&here.join(own)))
}

fn is_among(word: &str, lists: &[&str]) -> bool {
    lists.iter().flat_map(|list| list.split_whitespace()).any(|own| own == word)
}

fn values<'a>(
    words: impl IntoIterator<Item = &'a Word>,
    flag: &'a str,
) -> impl Iterator<Item = &'a OsStr> {
    let flags = words.into_iter().flat_map(|word| &word.flags);
    flags.filter(move |(own, _)| own == flag).filter_map(|(_, value)| value.as_deref())
}

/// Takes the options off the front of `rest`, up to a `--` or perhaps a free word.
fn take_options(rest: &mut Vec<OsString>, stops_at_free_word: bool) -> Vec<Word> {
    let is_flag = |own: &OsString| own.as_encoded_bytes().starts_with(b"-");
    let mut words = Vec::new();
    while rest.first().is_some_and(|own| own != "--" && (is_flag(own) || !stops_at_free_word)) {
        let mut written = vec![rest.remove(0)];
        let mut flags = flags_of(&written[0].to_string_lossy());
        if let Some((flag, value @ None)) = flags.last_mut()
            && is_among(flag, &[WITH_VALUES])
            && rest.first().is_some_and(|next| !is_flag(next) || flag == "--jobs")
        {
            written.push(rest.remove(0));
            *value = written.last().cloned();
        }
        words.push(Word { written, flags });
    }
    words
}

fn flags_of(argument: &str) -> Vec<(String, Option<OsString>)> {
    if argument.starts_with("--") {
        let pair = argument.split_once('=').map(|(flag, value)| (flag.into(), Some(value.into())));
        return vec![pair.unwrap_or((argument.into(), None))];
    }
    let (mut letters, mut flags) =
        (argument.strip_prefix('-').unwrap_or_default().chars(), Vec::new());
    while let Some((_, flag)) =
        letters.next().and_then(|own| SHORT.iter().find(|short| short.0 == own))
    {
        if is_among(flag, &[WITH_VALUES]) {
            let value =
                Some(letters.as_str().trim_start_matches('=')).filter(|own| !own.is_empty());
            flags.push((flag.to_string(), value.map(OsString::from)));
            break;
        }
        flags.push((flag.to_string(), None));
    }
    flags
}
