//! What `weave cargo` keeps between builds. All of it is a cache, which `cargo clean` may remove.

use crate::report::Failure;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fmt::Debug;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

/// What backup programs know a folder of build products by. Cargo writes it only in one that it creates.
const CACHE_TAG: &str = "Signature: 8a477f597d28d172789f06886806bc55\n";

pub struct State {
    /// Where Cargo keeps what it compiles for the woven build.
    pub build_folder: PathBuf,
    /// Nothing is written until a build is sure to start.
    unsaved: RefCell<Vec<(PathBuf, String)>>,
}

/// A file, with its time and its size unless it is missing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stamp(PathBuf, Option<(SystemTime, u64)>);

impl Stamp {
    pub fn of(path: &Path) -> Stamp {
        let metadata = fs::metadata(path).ok();
        let path = std::path::absolute(path).unwrap_or_default();
        Stamp(path, metadata.and_then(|own| Some((own.modified().ok()?, own.len()))))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn is_fresh(&self) -> bool {
        Stamp::of(&self.0) == *self
    }

    pub fn of_weave() -> Stamp {
        Stamp::of(&env::current_exe().unwrap_or_default())
    }
}

impl State {
    pub fn new(build_folder: PathBuf) -> State {
        State { build_folder, unsaved: RefCell::default() }
    }

    pub fn folder(&self) -> PathBuf {
        self.build_folder.join(".weave")
    }

    /// What `compute` gave when it was last asked for `name`, if that was with this `key` and the
    /// files that it read have not changed since.
    pub fn remember<T: Serialize + DeserializeOwned>(
        &self,
        name: &impl Debug,
        key: &impl Debug,
        compute: impl FnOnce() -> Result<(T, Vec<Stamp>), Failure>,
    ) -> Result<T, Failure> {
        if let Some((known, true)) = self.recall(name, key) {
            return Ok(known);
        }
        let (path, key) = self.entry(name, key);
        let (value, stamps) = compute()?;
        let text = serde_json::to_string(&(key, stamps, &value));
        self.unsaved.borrow_mut().extend(text.ok().map(|text| (path, text)));
        Ok(value)
    }

    /// What is remembered with this key, and whether its files are still the same.
    pub fn recall<T: DeserializeOwned>(
        &self,
        name: &impl Debug,
        key: &impl Debug,
    ) -> Option<(T, bool)> {
        let (path, key) = self.entry(name, key);
        let (old, stamps, known): (String, Vec<Stamp>, T) = read_json(&path)?;
        (old == key).then(|| (known, stamps.iter().all(Stamp::is_fresh)))
    }

    fn entry(&self, name: &impl Debug, key: &impl Debug) -> (PathBuf, String) {
        (self.folder().join("known").join(hash(name) + ".json"), hash(&(key, Stamp::of_weave())))
    }

    /// Makes the folder, and writes what has been worked out so far.
    pub fn save(&self) -> Result<(), Failure> {
        if !self.folder().is_dir() {
            self.forget_untracked_builds();
            let parent = self.build_folder.parent().filter(|own| !own.exists());
            for folder in parent.into_iter().chain([&*self.build_folder]) {
                write(&folder.join("CACHEDIR.TAG"), CACHE_TAG)?;
            }
            fs::create_dir(self.folder())
                .or_else(|cause| if self.folder().is_dir() { Ok(()) } else { Err(cause) })
                .map_err(Failure::cannot("write", &self.folder()))?;
        }
        self.unsaved.take().iter().try_for_each(|(path, text)| write(path, text))
    }

    /// An earlier weave left dependencies here that Cargo would take for fresh, even once they are
    /// to be woven.
    fn forget_untracked_builds(&self) {
        let inside = |folder: &Path| {
            Vec::from_iter(
                fs::read_dir(folder).into_iter().flatten().flatten().map(|own| own.path()),
            )
        };
        for folder in inside(&self.build_folder) {
            for profile in inside(&folder).into_iter().chain([folder]) {
                let _ = fs::remove_dir_all(profile.join(".fingerprint"));
            }
        }
    }
}

pub fn hash(value: &impl Debug) -> String {
    Sha256::digest(format!("{value:?}"))[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn read_json<T: DeserializeOwned>(path: &Path) -> Option<T> {
    serde_json::from_slice(&fs::read(path).ok()?).ok()
}

/// Those files of a folder that can be read, in the order of their names.
pub fn read_all<T: DeserializeOwned>(folder: &Path) -> impl Iterator<Item = T> + use<T> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    BTreeSet::from_iter(entries.map(|entry| entry.path()))
        .into_iter()
        .filter_map(|own| read_json(&own))
}

pub fn write_json(path: &Path, value: &impl Serialize) -> Result<(), Failure> {
    let text = serde_json::to_string(value).map_err(io::Error::other);
    write(path, &text.map_err(Failure::cannot("write", path))?)
}

/// Replaces a file whole, unless it has this text: Cargo goes by the times of files.
pub fn write(path: &Path, text: &str) -> Result<(), Failure> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    replace(path, |file| file.write_all(text.as_bytes()))
}

/// Another process sees the old file or the new one, and never a part of it.
pub fn replace(
    path: &Path,
    fill: impl FnOnce(&mut fs::File) -> io::Result<()>,
) -> Result<(), Failure> {
    let attempt = || {
        let folder = path.parent().unwrap_or(path);
        fs::create_dir_all(folder)?;
        let mut file =
            tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
        fill(file.as_file_mut())?;
        file.persist(path).map(drop).map_err(io::Error::from)
    };
    attempt().map_err(Failure::cannot("write", path))
}
