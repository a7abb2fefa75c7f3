//! The `weave` command: it gathers input, calls the weaver, and shows the results.

mod args;
mod build;
mod cache;
mod cargo;
mod equiv;
mod explain;
mod lsp;
mod macros;
mod manifest;
mod output;
mod report;
mod run;
mod supervisor;
mod toml_file;
mod tools;
mod watch;
mod wrapper;

use args::{Cli, Command, Input};
use clap::{CommandFactory, Parser};
use report::{Failure, Reporter};
use std::fs::File;
use std::io::{self, Read};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use weaver::{Io, Language, Options, Sources, Woven};

/// A third of the time of weaving would go to the system's allocator, mostly for tokens.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let mut sources = Sources::new();
    if let Some(words) = wrapper::words_of_process(|first| {
        first == "help" || Cli::command().find_subcommand(first).is_some()
    }) {
        let reporter =
            Reporter { format: args::MessageFormat::Human, color: clap::ColorChoice::Auto };
        return wrapper::run(words, &mut sources)
            .unwrap_or_else(|failure| reporter.failure(failure, &sources));
    }
    let mut cli = Cli::parse();
    if let Command::Run { input, arguments, .. } | Command::Eval { input, arguments, .. } =
        &mut cli.command
        && (input.files.is_empty() || !matches!(language(input), Ok(Language::AspectMl)))
    {
        // Where no program could take them as arguments, `--` only ends the options.
        input.files.extend(arguments.drain(..).map(PathBuf::from));
    }
    let reporter = Reporter { format: cli.message_format, color: cli.color };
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
        Command::Check { input, watch, .. }
        | Command::Run { input, watch, .. }
        | Command::Eval { input, watch, .. }
            if watch.is_on =>
        {
            // No change to a file mends a mistake in the command.
            language(input)?;
            watch::watch(|| input.files.clone(), reporter)
        }
        Command::Explain(explain) if explain.watch.is_on => {
            watch::watch(|| explain::inputs(explain), reporter)
        }
        Command::Check { input, types, .. } => {
            let woven = weave(input, Options::default(), sources, reporter)?;
            report::print(if *types { woven.types()? } else { String::new() }).map(ended)
        }
        Command::Build(build) => {
            // The process is about to end, which frees it faster.
            let woven = ManuallyDrop::new(quietly(&build.input, Options::default(), sources)?);
            build::build(&woven, build, reporter).map(ended)
        }
        Command::Run { input, release, arguments, .. } => {
            // This Rust is for this machine alone, so its errors can give paths in full.
            let mut options = Options::default();
            options.full_paths = true;
            run::run(
                &weave(input, options, sources, reporter)?,
                *release,
                &input.command(arguments),
            )
        }
        Command::Eval { input, trace, arguments, .. } => {
            let woven = weave(input, Options::default(), sources, reporter)?;
            woven.require_no_host()?;
            Ok(woven.eval(Io::standard(), trace.then(io::stderr), input.command(arguments)))
        }
        Command::Explain(explain) => explain::explain(explain, sources, reporter),
        Command::Interface { input, module } => {
            report::print(weave(input, Options::default(), sources, reporter)?.interface(module)?)
                .map(ended)
        }
        Command::Equiv(equiv) => equiv::equiv(equiv, sources),
        Command::Cargo(request) => cargo::cargo(request, sources, reporter),
        Command::Profile(request) => tools::profile(request, sources, reporter),
        Command::Trace(request) => tools::trace(request, sources, reporter),
        Command::Lsp { .. } => Ok(lsp::serve()),
        Command::Clean => {
            let clear = |cache: cache::Cache| {
                cache.clear().map_err(Failure::cannot("clear", cache.folder()))
            };
            let removed = cache::Cache::open().map_or(Ok(0), clear)?;
            report::print(format!(
                "removed {removed} compiled program{}\n",
                if removed == 1 { "" } else { "s" }
            ))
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
    options: Options,
    sources: &'a mut Sources,
    reporter: &Reporter,
) -> Result<Woven<'a>, Failure> {
    let woven = quietly(input, options, sources)?;
    reporter.warnings(&woven);
    Ok(woven)
}

fn quietly<'a>(
    input: &Input,
    options: Options,
    sources: &'a mut Sources,
) -> Result<Woven<'a>, Failure> {
    read(&input.files, sources)?;
    Ok(weaver::weave(language(input)?, sources, input.options(options))?)
}

fn read(paths: &[PathBuf], sources: &mut Sources) -> Result<(), Failure> {
    paths.iter().try_for_each(|path| {
        let name =
            if is_standard_input(path) { "<stdin>".into() } else { path.display().to_string() };
        open(path).and_then(|file| sources.read(name, file)).map_err(Failure::cannot("read", path))
    })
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
