//! The language server. `docs/editors.md` describes it. Use it through `weave lsp`.
//!
//! The `server` only keeps the open `documents`, and so is always ready for the next key. After an
//! edit, `units` has the `programs` that it touches checked afresh on another thread. A request waits
//! for that, and is then answered from a `view` of the result by one of the `features`. What a
//! language means is not known here: a [`Weaver`] says that.

mod client;
mod documents;
mod features;
mod framing;
mod programs;
mod server;
mod text;
mod units;
mod uri;
mod view;

pub use documents::Documents;
pub use server::serve;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use weave_base::Language;
use weave_base::diagnostic::Diagnostic;
use weave_base::index::Index;
use weave_base::source::{Sources, Span};
use weave_base::syntax::Lexicon;
use weave_plan::Explained;

/// The file that says what the programs are, and what is woven into Rust.
pub const MANIFEST: &str = "weave.toml";

/// What the server needs of weave. Its methods are called on a deep stack.
pub trait Weaver: Send + Sync {
    /// The words and signs of a language.
    fn lexicon(&self, language: Language) -> &'static Lexicon;

    /// Checks a program and, if it has no error and `plans` is set, weaves it.
    fn program(&self, language: Language, sources: Sources, plans: bool) -> Analysis;

    /// The files of each program that a manifest lists, if it can be read, and its mistakes.
    fn listed(
        &self,
        manifest: &Path,
        documents: &Documents,
    ) -> (Option<Vec<Vec<PathBuf>>>, Analysis);

    /// Weaves the Cargo workspace beside a manifest, if that names aspects. Nothing is built.
    ///
    /// # Errors
    /// Trouble that has no place in any file.
    fn workspace(&self, manifest: &Path, documents: &Documents) -> Result<Analysis, String>;
}

/// All that is known of some files.
pub struct Analysis {
    /// The files that every span below is in.
    pub sources: Sources,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// What the names mean. It is finished, on a deep stack, only if a request needs it.
    pub index: LazyLock<Index, Box<dyn FnOnce() -> Index + Send>>,
    /// The plan, unless there are errors.
    pub woven: Option<Box<dyn Explained + Send>>,
    /// The advice that may reach more than the plan says, since only a build finds its calls.
    pub unsettled: Vec<Span>,
}

impl Analysis {
    /// That of files which have these mistakes, and of which no more is known.
    pub fn rejected(sources: Sources, diagnostics: Vec<Diagnostic>) -> Analysis {
        let index = LazyLock::new(Box::new(Index::default) as _);
        Analysis { sources, diagnostics, index, woven: None, unsettled: Vec::new() }
    }
}

impl Default for Analysis {
    fn default() -> Analysis {
        Analysis::rejected(Sources::new(), Vec::new())
    }
}
