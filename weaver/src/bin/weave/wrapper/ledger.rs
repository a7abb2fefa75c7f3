//! Writing a crate's mirror, and what is kept of it once the crate is compiled.

use super::dep_info;
use super::replay::Replay;
use crate::cargo::state::read_json;
use crate::report::Failure;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeSet, HashSet};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use weaver::rust::{Mirror, normal};

/// How a mirror's folder ends. Its ledger has that name, and then `.json`.
pub const MIRROR: &str = "woven";

#[derive(Default, Serialize, Deserialize)]
pub struct Ledger {
    /// Each file of the mirror, with its original.
    pub files: Vec<(PathBuf, PathBuf)>,
    /// The files that only `rustc` knew the crate to read. The next build copies them at once.
    pub extras: Vec<PathBuf>,
    /// See [`Mirror::links`].
    pub links: usize,
    /// See [`weaver::rust::Package::sealed_names`].
    #[serde(default)]
    pub sealed_names: BTreeSet<String>,
    pub replay: Option<Replay>,
}

impl Ledger {
    pub fn path(mirror: &Path) -> PathBuf {
        mirror.with_added_extension("json")
    }

    pub fn read(mirror: &Path) -> Ledger {
        read_json(&Ledger::path(mirror)).unwrap_or_default()
    }

    /// That of the crate which was compiled into this library.
    pub fn of_library(library: &Path) -> Option<Ledger> {
        let stem = library.file_stem()?.to_str()?.strip_prefix("lib")?;
        Some(Ledger::read(&library.with_file_name(format!("{stem}.{MIRROR}"))))
    }

    /// Makes `folder` anew, with the files of `mirror` and the extras.
    pub fn fill(&mut self, folder: &Path, mirror: &mut Mirror) -> Result<(), Failure> {
        self.extras.retain(|original| !mirror.copies.is_empty() && mirror.add(original));
        mirror.plain.retain(|(_, original)| original.is_file());
        let copies = mirror.copies.iter().map(|own| (own.image.clone(), own.original.clone()));
        (self.files, self.links) = (copies.chain(mirror.plain.clone()).collect(), mirror.links);
        match fs::remove_dir_all(folder) {
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => {
                return Err(Failure::cannot("remove", folder)(cause));
            }
            _ => {}
        }
        for copy in &mirror.copies {
            create(&copy.image, |file| file.write_all(copy.text().as_bytes()))?;
        }
        for (image, original) in &mirror.plain {
            create(image, |file| io::copy(&mut File::open(original)?, file).map(drop))?;
        }
        Ok(())
    }

    /// Has Cargo watch the user's files in place of the mirror's in this list, and gives them.
    pub fn redirect(&self, list: &Path) -> Result<Vec<PathBuf>, Failure> {
        let mut read =
            Vec::from_iter(dep_info::files(list).iter().map(|own| self.original(own).to_owned()));
        let mut seen = HashSet::new();
        read.retain(|own| seen.insert(own.clone()));
        dep_info::redirect(list, &read).map(|()| read)
    }

    /// The user's file that `path` stands for, or else `path`.
    fn original<'a>(&'a self, path: &'a Path) -> &'a Path {
        let namesakes =
            self.files.iter().filter(|(image, _)| image.file_name() == path.file_name());
        namesakes
            .into_iter()
            .find(|(image, _)| normal(image) == normal(path))
            .map_or(path, |(_, own)| own)
    }
}

/// No file that exists is ever written to.
fn create(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> Result<(), Failure> {
    // Each folder on the way must exist, even one that a `..` leaves again.
    let folders = Vec::from_iter(path.ancestors().skip(1).take_while(|own| !own.exists()));
    let made = folders
        .iter()
        .rev()
        .filter(|own| own.file_name().is_some())
        .try_for_each(fs::create_dir_all);
    made.and_then(|()| fill(&mut File::create_new(path)?)).map_err(Failure::cannot("write", path))
}

/// `text`, with each path into a mirror under `build_folder` as `name_of` gives its original.
pub fn unmirrored(text: &str, build_folder: &Path, name_of: impl Fn(&Path) -> PathBuf) -> String {
    let (start, ending) = (build_folder.display().to_string(), format!(".{MIRROR}"));
    let mirrors = text
        .match_indices(&start)
        .filter_map(|(at, _)| Some(&text[at..at + text[at..].find(&ending)? + ending.len()]));
    let mirrors = BTreeSet::from_iter(mirrors);
    let mut files =
        Vec::from_iter(mirrors.into_iter().flat_map(|own| Ledger::read(Path::new(own)).files));
    // The name of a moved body starts with that of its file.
    files.sort_by_key(|(image, _)| std::cmp::Reverse(image.as_os_str().len()));
    files.iter().fold(text.into(), |text: String, (image, original)| {
        text.replace(&*image.to_string_lossy(), &name_of(original).to_string_lossy())
    })
}
