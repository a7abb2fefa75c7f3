//! `weave lsp`: what the language server is given of weave.

use crate::cargo::preview::Preview;
use crate::manifest::Manifest;
use crate::report::Failure;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use weave_base::syntax::Lexicon;
use weave_lsp::{Analysis, Documents, MANIFEST};
use weaver::{Language, Sources, editor};

pub fn serve() -> ExitCode {
    weave_lsp::serve(Arc::new(Weaver::default()))
}

#[derive(Default)]
struct Weaver {
    preview: Preview,
}

impl weave_lsp::Weaver for Weaver {
    fn lexicon(&self, language: Language) -> &'static Lexicon {
        editor::lexicon(language)
    }

    fn program(&self, language: Language, sources: Sources, plans: bool) -> Analysis {
        editor::analyse(language, sources, plans)
    }

    fn listed(&self, path: &Path, documents: &Documents) -> (Option<Vec<Vec<PathBuf>>>, Analysis) {
        let manifest = match read(path, documents) {
            Ok(manifest) => manifest,
            Err(failure) => {
                return (None, rejection(failure, Sources::new()).unwrap_or_default());
            }
        };
        let (programs, errors) = manifest.programs(|file| documents.has(file));
        let sources = if errors.is_empty() { Sources::new() } else { manifest.sources() };
        (Some(programs), Analysis::rejected(sources, errors))
    }

    fn workspace(&self, path: &Path, documents: &Documents) -> Result<Analysis, String> {
        // Reports name the aspects by their paths from here, as the command's do.
        let short = path.strip_prefix(std::env::current_dir().unwrap_or_default()).unwrap_or(path);
        // `listed` reports the mistakes of the manifest.
        let choice = read(short, documents).map(|own| own.choice).unwrap_or_default();
        if choice.aspects.is_empty() {
            return Ok(Analysis::default());
        }
        let mut sources = Sources::new();
        let cargo_toml = path.with_file_name("Cargo.toml");
        let choose = |root: &Path| match same_file::is_same_file(root.join(MANIFEST), path) {
            Ok(true) => Ok(choice),
            _ => Err(Failure::Environment(format!(
                "`{}` names aspects, but only a `{MANIFEST}` at the root of the workspace can",
                short.display()
            ))),
        };
        let analysis =
            self.preview.analyse(Some(&cargo_toml), choose, documents, (&mut sources, &mut None));
        analysis.or_else(|failure| rejection(failure, sources))
    }
}

fn read(path: &Path, documents: &Documents) -> Result<Manifest, Failure> {
    Manifest::parse(path, &String::from_utf8_lossy(&documents.read(path).unwrap_or_default()))
}

/// The spans of a `Failure::Rejected` are in `sources`.
fn rejection(failure: Failure, sources: Sources) -> Result<Analysis, String> {
    match failure {
        Failure::Rejected(errors) => Ok(Analysis::rejected(sources, errors)),
        Failure::Quoted(quoted) => Ok(Analysis::rejected(quoted.1, vec![quoted.0])),
        Failure::OfCargo(status) => Err(format!("Cargo has failed ({status})")),
        Failure::BadRust { message, .. }
        | Failure::OutOfDate(message)
        | Failure::Environment(message)
        | Failure::Ran(message)
        | Failure::Bug(message) => Err(message),
    }
}
