//! `weave build`: the woven program as a file or as a project.

use crate::args::{Build, Target};
use crate::output::{Output, is_standard_output};
use crate::report::{self, Failure, Reporter};
use std::path::{Path, PathBuf};
use weaver::{Language, Layout, Woven};

/// How each file that weave writes starts, after its comment sign. A file without it is the user's.
const SIGNATURE: &str = "Woven by weave";

const RUNTIME_DEPENDENCY: &str = "weave-runtime = { path = \"weave-runtime\" }";

pub fn build(woven: &Woven<'_>, build: &Build, reporter: &Reporter) -> Result<(), Failure> {
    let is_pascal = build.emit == Target::Pascal;
    if is_pascal && (build.standalone || build.project.is_some()) {
        return Err(Failure::Environment(
            "`--standalone` and `--project` are for Rust, not for `--emit pascal`".into(),
        ));
    }
    // Some warnings are errors in Pascal, and must not be shown as both.
    let pascal = is_pascal.then(|| woven.pascal()).transpose()?;
    reporter.warnings(woven);
    let layout = if build.standalone { Layout::Standalone } else { Layout::Module };
    let text = || pascal.map_or_else(|| woven.rust(layout), Ok);
    let files = match (&build.project, &build.output) {
        (Some(folder), _) => project(woven, folder, &build.input.files[0])?,
        (None, Some(path)) if !is_standard_output(path) => {
            vec![(path.clone(), text()?)]
        }
        _ if build.check => {
            return Err(Failure::Environment("`--check` needs a file to compare with".into()));
        }
        _ => return report::print(text()?),
    };
    let outputs = files.into_iter().map(|(path, text)| Output::new(path, text));
    let mut outputs = outputs.collect::<Result<Vec<Output>, Failure>>()?;
    if build.project.is_some() {
        outputs.retain(|output| !is_the_users_manifest(output));
    }
    // A file that is right already is left untouched, so that nothing is rebuilt on its account.
    outputs.retain(|output| output.old_text().is_none_or(|old| old != output.text));

    for output in &outputs {
        let shown = output.shown.display();
        if build.check {
            return Err(Failure::OutOfDate(format!("`{shown}` is missing or out of date")));
        }
        let is_foreign = output.old_text().is_some_and(|old| {
            !old.trim_start_matches(['#', '/', '{', ' ']).starts_with(SIGNATURE)
        });
        output
            .guard_as((is_pascal && !is_foreign).then_some(Language::Pascal), &build.input.files)?;
        if build.project.is_some() && is_foreign {
            return Err(output.refusal("weave did not write; choose another folder"));
        }
    }
    outputs.iter().try_for_each(Output::write)
}

/// A project's manifest is written once. After that it is the user's to edit.
fn is_the_users_manifest(output: &Output) -> bool {
    output.text.contains(RUNTIME_DEPENDENCY)
        && output.shown.ends_with("Cargo.toml")
        && output.old_text().is_some_and(|old| old.contains("weave-runtime"))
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
