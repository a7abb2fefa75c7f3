//! The command line.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum, ValueHint};
use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use weaver::{Language, Options};

/// Weaves aspect-oriented programs into readable Rust
#[derive(Parser)]
#[command(
    name = "weave",
    version,
    after_help = "\
Examples:
  weave run main.apas profiler.apas      Weave an aspect into a program, and run it
  weave explain main.apas profiler.apas  Show where its advice applies
  weave build main.apas -o src/woven.rs  Write the woven Rust

Exit status:
  0 success   1 the program is rejected   2 wrong usage, or trouble with a file or rustc
  3 the program ran and failed   4 `equiv` found a difference   70 a bug in weave"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,

    /// When to colour diagnostics and reports
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", display_order = 100)]
    pub color: ColorChoice,

    /// How to write diagnostics to standard error
    #[arg(
        long,
        global = true,
        value_name = "FORMAT",
        default_value = "human",
        display_order = 100
    )]
    pub message_format: MessageFormat,
}

#[derive(Subcommand)]
pub enum Command {
    /// Parse, check and weave a program, and print its diagnostics
    #[command(after_help = "\
Examples:
  weave check main.apas profiler.apas
  weave check --deny-warnings --message-format json main.apas
  weave check --types policy.aml
  weave check --watch main.apas profiler.apas")]
    Check {
        #[command(flatten)]
        input: Input,
        /// Print the types that are inferred for an ML program's declarations
        #[arg(long)]
        types: bool,
        #[command(flatten)]
        watch: Watch,
    },

    /// Write the woven Rust
    #[command(after_help = "\
Examples:
  weave build main.apas -o src/woven.rs          A module that links to weave-runtime
  weave build main.apas -o src/woven.rs --check  Fail if that module is out of date
  weave build main.apas --standalone -o main.rs  One file for `rustc --edition 2021`
  weave build main.apas --project demo           A project for `cargo run`
  weave build main.apas --emit pascal            Pascal with the advice written out")]
    Build(Build),

    /// Compile the woven Rust with rustc, into a cache, and run it
    #[command(after_help = "\
Examples:
  weave run main.apas profiler.apas
  echo 1000000 | weave run --release main.apas
  weave run count.sml -- first.txt second.txt")]
    #[command(mut_args(before_arguments))]
    Run {
        #[command(flatten)]
        input: Input,

        /// Optimise: slower to compile, faster to run
        #[arg(long)]
        release: bool,
        #[command(flatten)]
        watch: Watch,

        /// What an AspectML program gets from `CommandLine.arguments`; otherwise more files
        #[arg(last = true, value_name = "ARGS")]
        arguments: Vec<OsString>,
    },

    /// Run a program at once, in the reference interpreter
    #[command(after_help = "\
Examples:
  weave eval main.apas profiler.apas
  echo 'x := 6 * 7' | weave eval --lang pascal -
  weave eval --trace main.apas profiler.apas")]
    #[command(mut_args(before_arguments))]
    Eval {
        #[command(flatten)]
        input: Input,
        /// Show each join point, piece of advice and `proceed` on standard error
        #[arg(long)]
        trace: bool,
        #[command(flatten)]
        watch: Watch,

        /// What an AspectML program gets from `CommandLine.arguments`; otherwise more files
        #[arg(last = true, value_name = "ARGS")]
        arguments: Vec<OsString>,
    },

    /// Show what was woven where, and why
    #[command(after_help = "\
Examples:
  weave explain main.apas profiler.apas
  weave explain main.apas profiler.apas --html report.html
  weave explain main.apas profiler.apas --at main.apas:4 --advice after_setter
  weave explain src/main.rs                Report on each weave macro in a Rust file
  weave explain --aspects profile.rs       Report on advice for the Rust package here")]
    Explain(Explain),

    /// Print the aspect-aware signature of a TinyAspect structure
    #[command(after_help = "\
Examples:
  weave interface shapes.tiny display.tiny --module Shape")]
    Interface {
        #[command(flatten)]
        input: Input,

        /// The structure, such as `Math` or `Outer.Inner`
        #[arg(long, value_name = "M")]
        module: String,
    },

    /// Search for a client that tells two versions of a TinyAspect structure apart
    #[command(after_help = "\
Examples:
  weave equiv old.tiny new.tiny --module Shape
  weave equiv <(git show HEAD:shape.tiny) shape.tiny --module Shape --witness witness.tiny")]
    Equiv(Equiv),

    /// Run Cargo on an ordinary Rust package, with advice woven in
    #[command(after_help = "\
Examples:
  weave cargo --aspects profile.rs -- run --release
  weave cargo --aspects faults.rs retry.rs -- test --workspace
  weave cargo --aspects ../spans --pointcut 'traced=public' --dependency semver -- run
  weave cargo -- test                                        As weave.toml says")]
    Cargo(Cargo),

    /// Count and time the calls of every function of a Rust program, with no edit to it
    #[command(after_help = "\
Examples:
  weave profile -- run
  weave profile --html profile.html -- run --bin server
  weave profile --only 'crate::parser::**' --dependency regex -- test")]
    Profile(Profile),

    /// Print the calls of a Rust program, with their arguments and results
    #[command(after_help = "\
Examples:
  weave trace -- run
  weave trace --only 'Account::*' -- test overdraft
  weave trace --chrome trace.json -- run

Arguments and results may hold secrets.")]
    Trace(Trace),

    /// Serve an editor, by the Language Server Protocol on standard input and output
    Lsp {
        /// Editors pass this, though there is no other way
        #[arg(long, hide = true)]
        stdio: bool,
    },

    /// Remove the compiled programs that `weave run` has kept
    Clean,

    /// Print a completion script for a shell
    #[command(after_help = "\
Examples:
  source <(weave completions bash)")]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Input {
    /// The program's files, in order; `-` is standard input
    #[arg(required = true, value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,

    /// The language, if the files' extensions do not say it
    #[arg(long, value_parser = language())]
    pub lang: Option<Language>,

    /// Do not print the program's result after its output
    #[arg(long)]
    pub no_result: bool,

    /// Send every advised site through a table, where the language has tables
    #[arg(long)]
    pub no_static: bool,

    /// Reject a program that draws a warning
    #[arg(long)]
    pub deny_warnings: bool,
    /// Reject a program that has a site which needs a dispatch table
    #[arg(long)]
    pub deny_residual: bool,
}

#[derive(Args)]
#[command(mut_arg("files", |files| {
    files.required(false).conflicts_with_all(["aspects", "dependencies", "pointcuts", "manifest_path"])
        .help("The program's files, in order. With none, the Rust package here, as `weave cargo` would weave it")
}), mut_arg("lang", |lang| lang.requires("files")), mut_arg("watch", |watch| watch.requires("html")))]
pub struct Explain {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub weaving: Weaving,
    /// The Cargo.toml of the Rust package
    #[arg(long, value_name = "PATH", value_hint = ValueHint::FilePath)]
    pub manifest_path: Option<PathBuf>,
    /// Show only the sites on this line, advised or not
    #[arg(long, value_name = "FILE:LINE[:COLUMN]", value_parser = position, conflicts_with_all = ["diff", "rust"])]
    pub at: Option<Position>,
    /// Show only this advice; with --at, say why it does not apply
    #[arg(long, value_name = "NAME", conflicts_with = "rust")]
    pub advice: Option<String>,
    /// List every site, as JSON
    #[arg(long, group = "form")]
    pub json: bool,
    /// Write a page with the source and the woven Rust side by side
    #[arg(long, group = "form", value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub html: Option<PathBuf>,
    /// Show a diff from the Rust without advice to the woven Rust
    #[arg(long, group = "form")]
    pub diff: bool,
    /// Print the woven Rust
    #[arg(long, group = "form")]
    pub rust: bool,
    #[command(flatten)]
    pub watch: Watch,
}

#[derive(Args)]
pub struct Watch {
    /// Do it again whenever a file changes, until Ctrl-C
    #[arg(id = "watch", long)]
    pub is_on: bool,
}

// What is woven into a Rust workspace. `weave.toml` has the defaults.
#[derive(Args)]
pub struct Weaving {
    /// The aspects for Rust: files, or the folders of packages [default: from weave.toml]
    #[arg(long, value_name = "PATH", num_args = 1.., value_hint = ValueHint::AnyPath)]
    pub aspects: Vec<PathBuf>,
    /// Weave this dependency too; can be repeated
    #[arg(long = "dependency", value_name = "NAME")]
    pub dependencies: Vec<String>,
    /// Put this pointcut in the place of a named one; can be repeated
    #[arg(long = "pointcut", value_name = "NAME=POINTCUT", value_parser = aim)]
    pub pointcuts: Vec<(String, String)>,
}

#[derive(Args)]
pub struct Cargo {
    #[command(flatten)]
    pub weaving: Weaving,
    /// Stop if advice matches nothing, or a file cannot be woven
    #[arg(long)]
    pub deny_warnings: bool,
    /// What Cargo is to do, such as `test --release`
    #[arg(last = true, required = true, value_name = "ARGS")]
    pub arguments: Vec<OsString>,
}

// What `profile` and `trace` look at.
#[derive(Args)]
pub struct Observed {
    /// Only the functions that this pointcut matches, or a pattern such as `crate::api::**`
    #[arg(long, value_name = "POINTCUT")]
    pub only: Option<String>,
    /// The functions of this dependency too; can be repeated
    #[arg(long = "dependency", value_name = "NAME")]
    pub dependencies: Vec<String>,
    /// What Cargo is to run, such as `run --bin server` or `test`
    #[arg(last = true, required = true, value_name = "ARGS")]
    pub arguments: Vec<OsString>,
}

#[derive(Args)]
pub struct Profile {
    #[command(flatten)]
    pub observed: Observed,
    /// Write every function's figures as JSON
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub json: Option<PathBuf>,
    /// Write folded stacks, for speedscope and inferno
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub folded: Option<PathBuf>,
    /// Write a page with a flame graph and a table
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub html: Option<PathBuf>,
}

#[derive(Args)]
pub struct Trace {
    #[command(flatten)]
    pub observed: Observed,
    /// Write a timeline, for Perfetto
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub chrome: Option<PathBuf>,
    /// Stop after this many calls [default: 5000, and 100000 in a timeline]
    #[arg(long, value_name = "CALLS")]
    pub limit: Option<u64>,
}

#[derive(Args)]
pub struct Equiv {
    /// One program
    #[arg(value_hint = ValueHint::FilePath)]
    pub a: PathBuf,
    /// The other
    #[arg(value_hint = ValueHint::FilePath)]
    pub b: PathBuf,
    /// The structure, such as `Math` or `Outer.Inner`
    #[arg(long, value_name = "M")]
    pub module: String,
    /// If they differ, write the client that shows it to this file
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub witness: Option<PathBuf>,
    /// Where the random clients start
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// How many clients to try, however long that takes [default: 10000, or what fits in 10 seconds]
    #[arg(long, value_name = "CLIENTS")]
    pub budget: Option<NonZeroUsize>,
}

#[derive(Clone)]
pub struct Position {
    pub file: String,
    pub line: usize,
    pub column: Option<usize>,
}

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    pub input: Input,

    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT.rs", group = "destination")]
    pub output: Option<PathBuf>,

    /// The language to write
    #[arg(long, value_name = "LANGUAGE", default_value = "rust")]
    pub emit: Target,
    /// Write one file with `main` and the runtime inside
    #[arg(long, conflicts_with = "project")]
    pub standalone: bool,

    /// Write a Cargo project, with the runtime as a path crate
    #[arg(long, value_name = "DIR", group = "destination", value_hint = ValueHint::DirPath)]
    pub project: Option<PathBuf>,

    /// Write nothing, and exit with status 1 if the output is out of date
    #[arg(long, requires = "destination")]
    pub check: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Target {
    Rust,
    /// For Aspect Pascal: the same program with no advice
    Pascal,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum MessageFormat {
    /// With excerpts from the source
    Human,
    /// One object on each line
    Json,
}

impl Input {
    /// `options`, with what the flags say.
    pub fn options(&self, mut options: Options) -> Options {
        options.no_result = self.no_result;
        options.no_static = self.no_static;
        options.deny_warnings = self.deny_warnings;
        options.deny_residual = self.deny_residual;
        options
    }
}

fn aim(text: &str) -> Result<(String, String), &'static str> {
    let is_name =
        |name: &str| !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    match text.split_once('=') {
        Some((name, pointcut)) if is_name(name.trim()) => Ok((name.trim().into(), pointcut.into())),
        _ => Err("write a name, `=` and a pointcut, as in `traced=public`"),
    }
}

fn position(text: &str) -> Result<Position, &'static str> {
    fn numbered(text: &str) -> Option<(&str, usize)> {
        let (rest, number) = text.rsplit_once(':')?;
        Some((rest, number.parse().ok()?))
    }
    let (rest, last) =
        numbered(text).ok_or("a position is a file and a line, as in `main.apas:4`")?;
    Ok(match numbered(rest) {
        Some((file, line)) => Position { file: file.into(), line, column: Some(last) },
        None => Position { file: rest.into(), line: last, column: None },
    })
}

fn language() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.iter().map(|language| language.name())).try_map(
        |name| {
            Language::ALL
                .iter()
                .copied()
                .find(|language| language.name() == name)
                .ok_or("no such language")
        },
    )
}

impl Input {
    /// The name of the running program, which is that of its first file, and its arguments.
    pub fn command(&self, arguments: &[OsString]) -> Vec<OsString> {
        self.files.first().map(OsString::from).into_iter().chain(arguments.to_vec()).collect()
    }
}

/// Lets the files all stand after the `--`.
fn before_arguments(argument: clap::Arg) -> clap::Arg {
    match argument.get_id() == "files" {
        true => argument.required(false).required_unless_present("arguments"),
        false => argument,
    }
}
