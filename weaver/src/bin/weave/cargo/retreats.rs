//! Where `weave cargo` notes the advice that it has given up, for `weave explain` to read.
//!
//! There is a file for each crate that has any. It is only a cache: each build of the crate starts
//! without it, and `explain` passes over what it cannot read.

use super::state::{read_json, write_json};
use crate::report::Failure;
use std::fs;
use std::path::{Path, PathBuf};
use weaver::rust::{Concession, Retreat};

const FOLDER: &str = "left-alone";

/// Replaces what is noted for the crate whose outputs are named `stem`.
pub fn save(state_folder: &Path, stem: &str, retreats: &[Retreat]) -> Result<(), Failure> {
    let path = state_folder.join(FOLDER).join(format!("{stem}.json"));
    if retreats.is_empty() {
        let _ = fs::remove_file(path);
        return Ok(());
    }
    let entries = retreats.iter().map(|own| (own.function, own.concession as usize, &own.cause));
    write_json(&path, &Vec::from_iter(entries))
}

/// What is noted for all the crates.
pub fn load(state_folder: &Path) -> Vec<Retreat> {
    let entries = fs::read_dir(state_folder.join(FOLDER)).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.sort();
    let retreat = |(function, concession, cause): (u64, usize, String)| {
        Some(Retreat { function, concession: *Concession::ALL.get(concession)?, cause })
    };
    paths
        .iter()
        .filter_map(|path| read_json::<Vec<_>>(path))
        .flatten()
        .filter_map(retreat)
        .collect()
}
