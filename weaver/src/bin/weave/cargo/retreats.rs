//! Where `weave cargo` notes the advice that it has given up, for `weave explain` to read.
//!
//! There is a file for each crate that has any. It is only a cache: each build of the crate starts
//! without it, and `explain` passes over what it cannot read.

use super::state::{read_all, write_json};
use crate::report::Failure;
use std::collections::HashSet;
use std::fs;
use std::path::Path;
use weaver::rust::{Concession, Retreat};

const FOLDER: &str = "left-alone";

/// Replaces what is noted for the crate whose outputs are named `stem`.
pub fn save(state_folder: &Path, stem: &str, retreats: &[Retreat]) -> Result<(), Failure> {
    let path = state_folder.join(FOLDER).join(format!("{stem}.json"));
    if retreats.is_empty() {
        let _ = fs::remove_file(path);
        return Ok(());
    }
    let entries =
        retreats.iter().map(|own| (own.site, own.concession as usize, own.advice, &own.cause));
    write_json(&path, &Vec::from_iter(entries))
}

/// What is noted for all the crates.
pub fn load(state_folder: &Path) -> Vec<Retreat> {
    let retreat = |(site, concession, advice, cause): (u64, usize, Option<usize>, String)| {
        Some(Retreat { site, concession: *Concession::ALL.get(concession)?, advice, cause })
    };
    let mut all = Vec::<Retreat>::new();
    for entries in read_all::<Vec<_>>(&state_folder.join(FOLDER)) {
        // A library and its tests have the same sites, and a concession made twice counts double.
        let known: HashSet<u64> = all.iter().map(|own| own.site).collect();
        all.extend(
            entries.into_iter().filter_map(retreat).filter(|own| !known.contains(&own.site)),
        );
    }
    all
}
