//! What the command says on standard error, and the exit statuses that go with it.

use crate::args::MessageFormat;
use anstream::AutoStream;
use serde_json::{Value, json};
use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;
use std::process::{ExitCode, ExitStatus};
use weave_base::source::Span;
use weaver::{Diagnostic, Sources, Woven};

/// Why a command did not do its job.
pub enum Failure {
    Rejected(Vec<Diagnostic>),
    /// A mistake in a manifest or a flag, which is the only file of these sources.
    Quoted(Box<(Diagnostic, Sources)>),
    /// Cargo has failed, and said why.
    OfCargo(ExitStatus),
    /// A mistake in a Rust file, with its place.
    BadRust {
        file: String,
        line: usize,
        column: usize,
        message: String,
    },
    /// `build --check` found a difference.
    OutOfDate(String),
    /// Wrong usage, or trouble with a file or with `rustc`.
    Environment(String),
    /// A program ran and failed.
    Ran(String),
    Bug(String),
}

impl Failure {
    /// For use in `map_err`: "cannot `action` `path`: the cause".
    pub fn cannot(action: &str, path: &Path) -> impl Fn(io::Error) -> Failure + use<> {
        let what = format!("cannot {action} `{}`", path.display());
        move |cause| Failure::Environment(format!("{what}: {cause}"))
    }
}

impl From<weaver::Error> for Failure {
    fn from(error: weaver::Error) -> Self {
        match error {
            weaver::Error::Rejected(diagnostics) => Failure::Rejected(diagnostics),
            weaver::Error::Bug(_) => Failure::Bug(error.to_string()),
            _ => Failure::Environment(error.to_string()),
        }
    }
}

/// A place in a text that is no program, such as a manifest or a flag.
#[derive(Clone)]
pub struct Quotation {
    pub origin: String,
    /// As [`Sources`] would have it.
    pub text: String,
    range: Range<usize>,
}

impl Quotation {
    pub fn of_file(path: &Path, text: &str) -> Quotation {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        Quotation { origin: path.display().to_string(), text, range: 0..0 }
    }

    pub fn at(&self, range: Range<usize>) -> Quotation {
        Quotation { range, ..self.clone() }
    }

    pub fn span(&self) -> Span {
        Span::new(0, self.range.clone())
    }

    pub fn sources(&self) -> Sources {
        let mut sources = Sources::new();
        sources.add(&self.origin, &self.text);
        sources
    }

    pub fn reject(&self, error: Diagnostic) -> Failure {
        Failure::Quoted(Box::new((error, self.sources())))
    }
}

pub struct Reporter {
    pub format: MessageFormat,
    pub color: clap::ColorChoice,
}

impl Reporter {
    pub fn diagnostics(&self, diagnostics: &[Diagnostic], sources: &Sources) {
        for diagnostic in diagnostics {
            self.line(&match self.format {
                MessageFormat::Human => diagnostic.render(sources, true) + "\n",
                MessageFormat::Json => diagnostic.to_json(sources),
            });
        }
    }

    pub fn warnings(&self, woven: &Woven<'_>) {
        self.diagnostics(woven.warnings(), woven.sources());
    }

    pub fn failure(&self, failure: Failure, sources: &Sources) -> ExitCode {
        let (status, code, message) = match failure {
            Failure::Rejected(diagnostics) => {
                self.diagnostics(&diagnostics, sources);
                return ExitCode::from(1);
            }
            Failure::Quoted(quoted) => {
                return self.failure(Failure::Rejected(vec![quoted.0]), &quoted.1);
            }
            Failure::OfCargo(status) => {
                return ExitCode::from(
                    status.code().and_then(|own| u8::try_from(own).ok()).unwrap_or(1),
                );
            }
            Failure::BadRust { file, line, column, message } => {
                let text = format!("{file}:{line}:{column}: {message}");
                let json = json!({"code": "syntax", "message": message, "file": file, "line": line, "column": column});
                self.error(&text, json);
                return ExitCode::from(1);
            }
            Failure::OutOfDate(message) => (1, "out-of-date", message),
            Failure::Environment(message) => (2, "environment", message),
            Failure::Ran(message) => (3, "failed", message),
            Failure::Bug(message) => (70, "bug", message),
        };
        self.error(&message, json!({"code": code, "message": message}));
        ExitCode::from(status)
    }

    pub fn note(&self, text: &str) {
        self.line(&match self.format {
            MessageFormat::Human => format!("\x1b[1;96mnote\x1b[0m: {text}"),
            MessageFormat::Json => json!({"message": text, "severity": "note"}).to_string(),
        });
    }

    /// Writes what a tool has found. It is text in any format.
    pub fn report(&self, text: &str) {
        self.line(text)
    }

    fn error(&self, text: &str, mut json: Value) {
        json["severity"] = "error".into();
        self.line(&match self.format {
            MessageFormat::Human => format!("\x1b[1;91merror\x1b[0m: {text}"),
            MessageFormat::Json => json.to_string(),
        });
    }

    pub fn colors_output(&self) -> bool {
        AutoStream::new(io::stdout(), self.choice()).current_choice()
            != anstream::ColorChoice::Never
    }

    fn choice(&self) -> anstream::ColorChoice {
        match self.color {
            clap::ColorChoice::Auto => anstream::ColorChoice::Auto,
            clap::ColorChoice::Always => anstream::ColorChoice::Always,
            clap::ColorChoice::Never => anstream::ColorChoice::Never,
        }
    }

    fn line(&self, text: &str) {
        // With standard error closed, the exit status is all that can be said.
        let _ = writeln!(AutoStream::new(io::stderr(), self.choice()), "{text}");
    }
}

/// Writes to standard output. A reader that has seen enough is no failure.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    match output.write_all(text.as_ref()).and_then(|()| output.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Environment(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}
