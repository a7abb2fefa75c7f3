//! The list of what a crate depends on, which `rustc` writes in the syntax of `make` and Cargo reads.

use crate::cargo::state::write;
use crate::report::Failure;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The files that were read. There are none if `rustc` did not get so far.
pub fn files(list: &Path) -> Vec<PathBuf> {
    let text = fs::read_to_string(list).unwrap_or_default();
    let lines = text.lines().filter(|line| !line.starts_with("# "));
    lines.filter_map(|line| Some(line.strip_suffix(':')?.replace("\\ ", " ").into())).collect()
}

/// Has Cargo watch these files in place of those in the list.
pub fn redirect(list: &Path, files: &[PathBuf]) -> Result<(), Failure> {
    let Ok(text) = fs::read_to_string(list) else { return Ok(()) };
    let files = Vec::from_iter(files.iter().map(|own| escaped(own)));
    let (comments, rules): (Vec<&str>, Vec<&str>) =
        text.lines().partition(|line| line.starts_with("# "));
    let outputs = rules
        .iter()
        .filter_map(|line| line.split_once(": "))
        .map(|(output, _)| format!("{output}: {}\n\n", files.join(" ")));
    let rest = files
        .iter()
        .map(|own| format!("{own}:\n"))
        .chain(comments.iter().map(|own| format!("{own}\n")));
    write(list, &String::from_iter(outputs.chain(rest)))
}

/// Has Cargo compile the crate again when one of these variables changes, or is set or unset.
pub fn watch<'a>(list: &Path, variables: impl Iterator<Item = &'a str>) -> Result<(), Failure> {
    let Ok(mut text) = fs::read_to_string(list) else { return Ok(()) };
    for name in variables {
        let value = env::var(name).map_or(String::new(), |own| format!("={own}"));
        text += &format!("\n# env-dep:{name}{value}\n");
    }
    write(list, &text)
}

pub fn escaped(path: &Path) -> String {
    path.display().to_string().replace(' ', "\\ ")
}
