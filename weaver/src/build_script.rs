//! Weaving from a Cargo build script. This is the one part of the library that touches files.

use crate::{Diagnostic, Error, Language, Layout, Options, Sources};
use std::fmt;
use std::fs::{self, File};
use std::path::{Component, Path, PathBuf};
use weave_base::diagnostic::wording::one_line;

/// A program to weave from `build.rs`.
///
/// ```no_run
/// weaver::BuildScript::new(["src/rules.aml", "src/audit.aml"]).write("rules.rs")?;
/// # Ok::<(), weaver::BuildError>(())
/// ```
///
/// The crate then has `mod rules { include!(concat!(env!("OUT_DIR"), "/rules.rs")); }`.
#[derive(Clone, Debug)]
#[must_use]
pub struct BuildScript {
    files: Vec<PathBuf>,
    language: Option<Language>,
    options: Options,
}

/// Why a build script wrote nothing. Its `Debug` is its `Display`, so `main` can return it.
pub struct BuildError(String);

impl BuildScript {
    /// The program in these files, whose paths start at the root of the package.
    pub fn new(files: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        BuildScript {
            files: files.into_iter().map(Into::into).collect(),
            language: None,
            options: Options::default(),
        }
    }

    /// Names the language, for files whose extensions do not.
    pub fn language(self, language: Language) -> Self {
        BuildScript { language: Some(language), ..self }
    }

    /// Weaves with these options.
    pub fn options(self, options: Options) -> Self {
        BuildScript { options, ..self }
    }

    /// Writes the items to `name` in `OUT_DIR`, and tells Cargo of the sources and the warnings.
    ///
    /// # Errors
    /// If the program is wrong, with all its diagnostics, or if a file cannot be read or written.
    pub fn write(&self, name: impl AsRef<Path>) -> Result<(), BuildError> {
        let path = output_path(name.as_ref())?;
        let sources = self.read()?;
        let language = self
            .language
            .map_or_else(|| Language::of_files(&self.files), Ok)
            .map_err(|unknown| BuildError(unknown.to_string()))?;
        let render = |diagnostic: &Diagnostic| diagnostic.render(&sources, false);
        let refusal = |error| match error {
            Error::Rejected(diagnostics) => BuildError(
                diagnostics.iter().fold("weave rejects the program".into(), |text, diagnostic| {
                    text + "\n\n" + &render(diagnostic)
                }),
            ),
            other => BuildError(other.to_string()),
        };
        let woven = crate::weave(language, &sources, self.options).map_err(refusal)?;
        for warning in woven.warnings().iter().map(render) {
            for line in warning.trim_start_matches("warning").lines() {
                println!("cargo::warning={line}");
            }
        }
        let rust = woven.rust(Layout::Module).map_err(refusal)?;
        if fs::read(&path).is_ok_and(|old| old == rust.as_bytes()) {
            return Ok(());
        }
        path.parent()
            .map_or(Ok(()), fs::create_dir_all)
            .and_then(|()| fs::write(&path, rust))
            .map_err(|cause| BuildError(format!("cannot write `{}`: {cause}", path.display())))
    }

    fn read(&self) -> Result<Sources, BuildError> {
        let mut sources = Sources::new();
        for path in &self.files {
            let name = path.display().to_string();
            if name.contains('\n') {
                return Err(BuildError(format!(
                    "Cargo cannot watch `{}`, whose name has a line end",
                    one_line(&name)
                )));
            }
            println!("cargo::rerun-if-changed={name}");
            File::open(path)
                .and_then(|file| sources.read(&name, file))
                .map_err(|cause| BuildError(format!("cannot read `{name}`: {cause}")))?;
        }
        Ok(sources)
    }
}

/// Nothing outside `OUT_DIR` can be named, so nothing of the user's is overwritten.
fn output_path(name: &Path) -> Result<PathBuf, BuildError> {
    let folder = std::env::var_os("OUT_DIR")
        .ok_or_else(|| BuildError("`OUT_DIR` is not set, so this is no build script".into()))?;
    match name.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir)) {
        true => Ok(Path::new(&folder).join(name)),
        false => Err(BuildError(format!(
            "`{}` must be a relative path inside `OUT_DIR`",
            name.display()
        ))),
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for BuildError {}
