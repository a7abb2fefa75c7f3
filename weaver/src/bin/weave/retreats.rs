//! Where `weave cargo` notes the advice that it has given up, for `weave explain` to read.
//!
//! There is a file for each crate that has any. It is only a cache: each build of the crate starts
//! without it, and `explain` passes over what it cannot read.

use crate::report::Failure;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::{env, fs};
use weaver::rust::{Concession, Retreat};

const FOLDER: &str = "left-alone";

/// Replaces what is noted for the crate whose outputs are named `stem`.
pub fn save(stem: &str, retreats: &[Retreat]) -> Result<(), Failure> {
    let folder = PathBuf::from(env::var_os("CARGO_TARGET_DIR").unwrap_or_default()).join(FOLDER);
    let path = folder.join(format!("{stem}.json"));
    if retreats.is_empty() {
        let _ = fs::remove_file(path);
        return Ok(());
    }
    let entry = |own: &Retreat| json!([own.function, own.concession as usize, own.cause]);
    let text = Value::from_iter(retreats.iter().map(entry)).to_string();
    fs::create_dir_all(&folder)
        .and_then(|()| fs::write(&path, text))
        .map_err(Failure::cannot("write", &path))
}

/// What is noted for all the crates that were built into `woven_target`.
pub fn load(woven_target: &Path) -> Vec<Retreat> {
    let entries = fs::read_dir(woven_target.join(FOLDER)).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.sort();
    let read =
        |path| serde_json::from_slice::<Vec<(u64, usize, String)>>(&fs::read(path).ok()?).ok();
    let retreat = |(function, concession, cause): (u64, usize, String)| {
        Some(Retreat { function, concession: *Concession::ALL.get(concession)?, cause })
    };
    paths.into_iter().filter_map(read).flatten().filter_map(retreat).collect()
}
