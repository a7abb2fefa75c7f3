//! `weave build`: writing the woven Rust without harming anything of the user's.

use crate::args::Build;
use crate::report::{self, Failure};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use weaver::{Language, Layout, Woven};

/// How each file of a project starts, after its comment sign. A file without it is the user's.
const SIGNATURE: &str = "Woven by weave";

pub fn build(woven: &Woven<'_>, build: &Build) -> Result<(), Failure> {
    let layout = if build.standalone { Layout::Standalone } else { Layout::Module };
    let files = match (&build.project, &build.output) {
        (Some(folder), _) => project(woven, folder, &build.input.files[0], build.check)?,
        (None, Some(path)) if path.as_os_str() != "-" => vec![(path.clone(), woven.rust(layout)?)],
        _ if build.check => {
            return Err(Failure::Environment("`--check` needs a file to compare with".into()));
        }
        _ => return report::print(woven.rust(layout)?),
    };
    for (path, _) in &files {
        let is_input = |input: &PathBuf| same_file::is_same_file(input, path).unwrap_or(false);
        // Opening a named pipe to compare it would block.
        if path.is_file()
            && (build.input.files.iter().any(is_input) || Language::of_file(path).is_some())
        {
            let message =
                format!("will not overwrite `{}`, which is a source file", path.display());
            return Err(Failure::Environment(message));
        }
    }
    // A file that is right already is left untouched, so that nothing is rebuilt on its account.
    let is_current = |path: &Path, text: &str| {
        path.is_file() && fs::read(path).is_ok_and(|old| old == text.as_bytes())
    };
    for (path, text) in files.iter().filter(|(path, text)| !is_current(path, text)) {
        if build.check {
            return Err(Failure::OutOfDate(format!("`{}` is out of date", path.display())));
        }
        replace(path, text).map_err(Failure::cannot("write", path))?;
    }
    Ok(())
}

/// The files of a Cargo project in `folder`, named after the program's `first` file.
fn project(
    woven: &Woven<'_>,
    folder: &Path,
    first: &Path,
    only_checks: bool,
) -> Result<Vec<(PathBuf, String)>, Failure> {
    let manifest = format!(
        "[package]\nname = \"{}\"\nversion = \"0.1.0\"\nedition = \"2021\"\n\n\
         [dependencies]\nweave-runtime = {{ path = \"weave-runtime\" }}\n\n\
         # A workspace of its own, so that it builds inside another.\n[workspace]\n",
        package_name(first)
    );
    let manifest_path = folder.join("Cargo.toml");
    let mut files = vec![(folder.join("src/main.rs"), woven.rust(Layout::Main)?)];
    files.extend(weaver::runtime_crate().into_iter().map(|(path, text)| {
        let sign = if path.ends_with(".rs") { "//" } else { "#" };
        (folder.join("weave-runtime").join(path), format!("{sign} {SIGNATURE}.\n{text}"))
    }));
    // The manifest is written once. After that it is the user's to add to.
    let has_manifest = manifest_path.exists();
    files.push((manifest_path, format!("# {SIGNATURE}, and yours to edit.\n{manifest}")));

    let is_ours = |text: &[u8]| {
        String::from_utf8_lossy(text).trim_start_matches(['#', '/', ' ']).starts_with(SIGNATURE)
    };
    let foreign = files
        .iter()
        .find(|(path, _)| !only_checks && fs::read(path).is_ok_and(|old| !is_ours(&old)));
    if let Some((path, _)) = foreign {
        let message = format!(
            "will not overwrite `{}`, which weave did not write; choose another folder",
            path.display()
        );
        return Err(Failure::Environment(message));
    }
    files.truncate(files.len() - usize::from(has_manifest));
    Ok(files)
}

fn package_name(file: &Path) -> String {
    let stem = file.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let words: Vec<&str> =
        stem.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    // The prefix keeps clear of leading digits and of the names that Cargo reserves.
    format!("woven-{}", if words.is_empty() { "program".into() } else { words.join("-") })
}

/// Replaces a file whole or not at all, through any symbolic link, and keeps its permissions.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe is written to, never replaced.
        return fs::write(path, text);
    }
    let path = if old.is_some() { fs::canonicalize(path)? } else { std::path::absolute(path)? };
    let folder = path.parent().unwrap_or(&path);
    fs::create_dir_all(folder)?;
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(text.as_bytes())?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.persist(path)?;
    Ok(())
}
