//! The `weave` command: it gathers input, calls the weaver, and shows the results.

mod args;
mod build;
mod report;
mod run;

use args::{Cli, Command, Input};
use clap::{CommandFactory, Parser};
use report::{Failure, Reporter};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::process::ExitCode;
use weaver::{Io, Language, Options, Sources, Woven};

fn main() -> ExitCode {
    let cli = Cli::parse();
    let reporter = Reporter { format: cli.message_format, color: cli.color };
    let mut sources = Sources::new();
    execute(&cli.command, &mut sources, &reporter)
        .unwrap_or_else(|failure| reporter.failure(failure, &sources))
}

fn execute(
    command: &Command,
    sources: &mut Sources,
    reporter: &Reporter,
) -> Result<ExitCode, Failure> {
    let ended = |()| ExitCode::SUCCESS;
    match command {
        Command::Check(input) => {
            weave(input, Options::default(), sources, reporter).map(|_| ExitCode::SUCCESS)
        }
        Command::Build(build) => {
            build::build(&weave(&build.input, Options::default(), sources, reporter)?, build)
                .map(ended)
        }
        Command::Run { input, release } => {
            // This Rust is for this machine alone, so its errors can give paths in full.
            let mut options = Options::default();
            options.full_paths = true;
            run::run(&weave(input, options, sources, reporter)?, *release)
        }
        Command::Eval(input) => {
            let woven = weave(input, Options::default(), sources, reporter)?;
            woven.require_no_host()?;
            Ok(weave_runtime::exit_status(woven.interpret(Io::standard())))
        }
        Command::Explain { input, json } => {
            let woven = weave(input, Options::default(), sources, reporter)?;
            report::print(if *json { woven.explain_json() } else { woven.explain() }).map(ended)
        }
        Command::Interface { input, module } => {
            report::print(weave(input, Options::default(), sources, reporter)?.interface(module)?)
                .map(ended)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "weave", &mut script);
            report::print(script).map(ended)
        }
    }
}

/// Reads and weaves the program, and shows its warnings.
fn weave<'a>(
    input: &Input,
    mut options: Options,
    sources: &'a mut Sources,
    reporter: &Reporter,
) -> Result<Woven<'a>, Failure> {
    for path in &input.files {
        let name =
            if is_standard_input(path) { "<stdin>".into() } else { path.display().to_string() };
        open(path)
            .and_then(|file| sources.read(name, file))
            .map_err(Failure::cannot("read", path))?;
    }
    options.no_result = input.no_result;
    options.no_static = input.no_static;
    options.deny_warnings = input.deny_warnings;

    let woven = weaver::weave(language(input)?, sources, options)?;
    reporter.diagnostics(woven.warnings(), sources);
    Ok(woven)
}

fn language(input: &Input) -> Result<Language, Failure> {
    if let Some(language) = input.lang {
        return Ok(language);
    }
    if input.files.iter().any(|path| is_standard_input(path)) {
        return Err(Failure::Environment("a program on standard input needs `--lang`".into()));
    }
    Language::of_files(&input.files)
        .map_err(|unknown| Failure::Environment(format!("{unknown}; `--lang` names the language")))
}

fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if is_standard_input(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}
