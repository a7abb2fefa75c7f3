//! Writing a file without harming anything of the user's.

use crate::report::Failure;
use same_file::Handle;
use std::fs;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use weaver::Language;

const LINKS_FOLLOWED: usize = 40;

pub struct Output {
    /// As the user wrote it.
    pub shown: PathBuf,
    /// Where that leads. Guards and writes alike go by this.
    pub path: PathBuf,
    pub text: String,
}

impl Output {
    pub fn new(shown: PathBuf, text: String) -> Result<Self, Failure> {
        let path = destination(&shown, LINKS_FOLLOWED).map_err(Failure::cannot("write", &shown))?;
        Ok(Output { shown, path, text })
    }

    /// Only a regular file is opened: reading a named pipe would block.
    pub fn old_text(&self) -> Option<String> {
        let bytes = self.path.is_file().then(|| fs::read(&self.path).unwrap_or_default())?;
        Some(String::from_utf8_lossy(&bytes).into_owned())
    }

    /// Refuses to replace a source or a read-only file.
    pub fn guard(&self, inputs: &[PathBuf]) -> Result<(), Failure> {
        self.guard_as(None, inputs)
    }

    /// Also refuses to replace a Rust file or a manifest, which no report can be meant for.
    pub fn guard_rust(&self, inputs: &[PathBuf]) -> Result<(), Failure> {
        let extension = self.path.extension().unwrap_or_default();
        if ["rs", "toml", "lock"].iter().any(|own| extension.eq_ignore_ascii_case(own))
            && self.path.is_file()
        {
            return Err(self.refusal("is a source file"));
        }
        self.guard(inputs)
    }

    /// Refuses to overwrite what is the user's. Output in a `language` may replace a file in that.
    pub fn guard_as(&self, language: Option<Language>, inputs: &[PathBuf]) -> Result<(), Failure> {
        let Some(old) = fs::metadata(&self.path).ok().filter(fs::Metadata::is_file) else {
            return Ok(());
        };
        let open = |input: &PathBuf| {
            if crate::is_standard_input(input) { Handle::stdin() } else { Handle::from_path(input) }
        };
        let file = Handle::from_path(&self.path).ok();
        let is_input = file.is_some() && inputs.iter().any(|input| open(input).ok() == file);
        if is_input || Language::of_file(&self.path).is_some_and(|old| Some(old) != language) {
            return Err(self.refusal("is a source file"));
        }
        if old.permissions().readonly() { Err(self.refusal("is read-only")) } else { Ok(()) }
    }

    pub fn refusal(&self, objection: &str) -> Failure {
        Failure::Environment(format!(
            "will not overwrite `{}`, which {objection}",
            self.shown.display()
        ))
    }

    pub fn write(&self) -> Result<(), Failure> {
        replace(&self.path, &self.text).map_err(Failure::cannot("write", &self.shown))
    }
}

pub fn is_standard_output(path: &Path) -> bool {
    ["-", "/dev/stdout", "/dev/fd/1"].iter().any(|name| path.as_os_str() == *name)
}

/// Where a write to `path` would land, once its missing folders were made.
fn destination(path: &Path, links_left: usize) -> io::Result<PathBuf> {
    if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
        return Ok(path.to_owned());
    }
    let mut real = PathBuf::new();
    for component in std::path::absolute(path)?.components() {
        if component == Component::ParentDir {
            real.pop();
            continue;
        }
        real.push(component);
        if let Ok(target) = fs::read_link(&real) {
            let links_left = links_left
                .checked_sub(1)
                .ok_or_else(|| io::Error::other("its links form a loop"))?;
            real.pop();
            let followed = destination(&real.join(target), links_left)?;
            real = fs::canonicalize(&followed).unwrap_or(followed);
        }
    }
    Ok(real)
}

/// Replaces a file whole or not at all, and keeps its permissions.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe is written to, never replaced.
        return fs::write(path, text);
    }
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(text.as_bytes())?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.persist(path)?;
    Ok(())
}
