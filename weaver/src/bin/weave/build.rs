//! `weave build`: writing the woven Rust without harming anything of the user's.

use crate::args::Build;
use crate::report::{self, Failure};
use same_file::Handle;
use std::fs;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use weaver::{Language, Layout, Woven};

/// How each file of a project starts, after its comment sign. A file without it is the user's.
const SIGNATURE: &str = "Woven by weave";

const RUNTIME_DEPENDENCY: &str = "weave-runtime = { path = \"weave-runtime\" }";

const LINKS_FOLLOWED: usize = 40;

pub fn build(woven: &Woven<'_>, build: &Build) -> Result<(), Failure> {
    let layout = if build.standalone { Layout::Standalone } else { Layout::Module };
    let files = match (&build.project, &build.output) {
        (Some(folder), _) => project(woven, folder, &build.input.files[0])?,
        (None, Some(path)) if !is_standard_output(path) => {
            vec![(path.clone(), woven.rust(layout)?)]
        }
        _ if build.check => {
            return Err(Failure::Environment("`--check` needs a file to compare with".into()));
        }
        _ => return report::print(woven.rust(layout)?),
    };
    // Guards and writes alike go by where a path leads, however it is spelled.
    let locate = |(shown, text): (PathBuf, String)| {
        let path = destination(&shown, LINKS_FOLLOWED).map_err(Failure::cannot("write", &shown))?;
        Ok(Output { shown, path, text })
    };
    let mut outputs = files.into_iter().map(locate).collect::<Result<Vec<Output>, Failure>>()?;
    if build.project.is_some() {
        outputs.retain(|output| !output.is_the_users_manifest());
    }
    // A file that is right already is left untouched, so that nothing is rebuilt on its account.
    outputs.retain(|output| output.old_text().is_none_or(|old| old != output.text));

    for output in &outputs {
        let shown = output.shown.display();
        if build.check {
            return Err(Failure::OutOfDate(format!("`{shown}` is missing or out of date")));
        }
        if let Some(objection) = output.objection(build) {
            return Err(Failure::Environment(format!(
                "will not overwrite `{shown}`, which {objection}"
            )));
        }
    }
    outputs.iter().try_for_each(|output| {
        replace(&output.path, &output.text).map_err(Failure::cannot("write", &output.shown))
    })
}

fn is_standard_output(path: &Path) -> bool {
    ["-", "/dev/stdout", "/dev/fd/1"].iter().any(|name| path.as_os_str() == *name)
}

struct Output {
    /// As the user wrote it.
    shown: PathBuf,
    path: PathBuf,
    text: String,
}

impl Output {
    /// Only a regular file is opened: reading a named pipe would block.
    fn old_text(&self) -> Option<String> {
        let bytes = self.path.is_file().then(|| fs::read(&self.path).unwrap_or_default())?;
        Some(String::from_utf8_lossy(&bytes).into_owned())
    }

    /// A project's manifest is written once. After that it is the user's to edit.
    fn is_the_users_manifest(&self) -> bool {
        self.text.contains(RUNTIME_DEPENDENCY)
            && self.shown.ends_with("Cargo.toml")
            && self.old_text().is_some_and(|old| old.contains("weave-runtime"))
    }

    fn objection(&self, build: &Build) -> Option<&'static str> {
        let (old, file) = (self.old_text()?, Handle::from_path(&self.path).ok());
        let open = |input: &PathBuf| {
            if crate::is_standard_input(input) { Handle::stdin() } else { Handle::from_path(input) }
        };
        let is_input =
            file.is_some() && build.input.files.iter().any(|input| open(input).ok() == file);
        if is_input || Language::of_file(&self.path).is_some() {
            Some("is a source file")
        } else if build.project.is_some()
            && !old.trim_start_matches(['#', '/', ' ']).starts_with(SIGNATURE)
        {
            Some("weave did not write; choose another folder")
        } else {
            fs::metadata(&self.path)
                .is_ok_and(|old| old.permissions().readonly())
                .then_some("is read-only")
        }
    }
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

/// The files of a Cargo project in `folder`, named after the program's `first` file.
fn project(
    woven: &Woven<'_>,
    folder: &Path,
    first: &Path,
) -> Result<Vec<(PathBuf, String)>, Failure> {
    let manifest = format!(
        "[package]\nname = \"{}\"\nversion = \"0.1.0\"\nedition = \"2021\"\n\n\
         [dependencies]\n{RUNTIME_DEPENDENCY}\n\n\
         # A workspace of its own, so that it builds inside another.\n[workspace]\n",
        package_name(first)
    );

    let mut files = vec![(folder.join("src/main.rs"), woven.rust(Layout::Main)?)];
    files.extend(weaver::runtime_crate().into_iter().map(|(path, text)| {
        let sign = if path.ends_with(".rs") { "//" } else { "#" };
        (folder.join("weave-runtime").join(path), format!("{sign} {SIGNATURE}.\n{text}"))
    }));
    files.push((
        folder.join("Cargo.toml"),
        format!("# {SIGNATURE}, and yours to edit.\n{manifest}"),
    ));
    Ok(files)
}

fn package_name(file: &Path) -> String {
    let stem = file.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let words: Vec<&str> =
        stem.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    // The prefix keeps clear of leading digits and of the names that Cargo reserves.
    format!("woven-{}", if words.is_empty() { "program".into() } else { words.join("-") })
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
