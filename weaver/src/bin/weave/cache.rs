//! The cache of compiled programs.
//!
//! An entry is named by a hash of all that went into it, and appears by one rename, so runs at the
//! same time need no lock: at worst each compiles the same program. It ends with a hash of itself,
//! which a loader ignores, so that a damaged one is never run.

use sha2::{Digest, Sha256};
use std::fs::{self, DirBuilder, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use tempfile::TempDir;

/// Past this, the entries that have gone unused for longest are removed.
const MOST_BYTES: u64 = 256 << 20;
/// A build's folder that is this old was left by one that was killed.
const ABANDONED: Duration = Duration::from_secs(60 * 60);
const BUILD_PREFIX: &str = "build-";
/// The file that tells such a folder from one of the user's.
const BUILD_MARK: &str = ".weave-build";
const KEY_BYTES: usize = 16;

pub struct Cache(PathBuf);

impl Cache {
    /// Gives nothing if there can be no cache that is the user's alone.
    pub fn open() -> Option<Cache> {
        let folder = dirs::cache_dir()?.join("weave");
        #[cfg(unix)]
        if !is_the_users(&folder) {
            return None;
        }
        DirBuilder::new().recursive(true).create(&folder).ok()?;
        #[cfg(unix)]
        fs::set_permissions(&folder, std::os::unix::fs::PermissionsExt::from_mode(0o700)).ok()?;
        Some(Cache(folder))
    }

    pub fn folder(&self) -> &Path {
        &self.0
    }

    pub fn entry(&self, inputs: &[&[u8]]) -> PathBuf {
        let hash = inputs.iter().fold(Sha256::new(), Digest::chain_update).finalize();
        let key: String = hash[..KEY_BYTES].iter().map(|byte| format!("{byte:02x}")).collect();
        self.0.join(key + std::env::consts::EXE_SUFFIX)
    }

    /// Whether the entry is there and whole. If so, it counts as used now.
    pub fn has(&self, entry: &Path) -> bool {
        let is_whole = is_sealed(entry);
        if is_whole {
            let _ = File::open(entry).and_then(|file| file.set_modified(SystemTime::now()));
        }
        is_whole
    }

    pub fn scratch(&self) -> io::Result<TempDir> {
        let folder = tempfile::Builder::new().prefix(BUILD_PREFIX).tempdir_in(&self.0)?;
        File::create_new(folder.path().join(BUILD_MARK)).map(|_| folder)
    }

    /// Moves `program` into the cache.
    pub fn add(&self, program: &Path, entry: &Path) -> io::Result<()> {
        let seal = Sha256::digest(fs::read(program)?);
        File::options().append(true).open(program)?.write_all(&seal)?;
        // A cache that cannot be trimmed still serves.
        let _ = self.trim(MOST_BYTES.saturating_sub(fs::metadata(program)?.len()), |_| true);
        // A rename fails on some systems while another run is using the entry, which then serves.
        fs::rename(program, entry)
            .or_else(|cause| if self.has(entry) { Ok(()) } else { Err(cause) })
    }

    /// Removes every entry that is sure to be weave's, and gives their number.
    pub fn clear(&self) -> io::Result<usize> {
        self.trim(0, is_sealed)
    }

    /// Leaves at most `bytes` of the files that are named as entries are and pass `is_ours`.
    fn trim(&self, bytes: u64, is_ours: fn(&Path) -> bool) -> io::Result<usize> {
        let mut entries = Vec::new();
        for item in fs::read_dir(&self.0)?.flatten() {
            let (Ok(metadata), path) = (item.metadata(), item.path()) else { continue };
            let name = item.file_name().to_string_lossy().into_owned();
            let used = metadata.modified()?;
            if metadata.is_dir()
                && name.starts_with(BUILD_PREFIX)
                && path.join(BUILD_MARK).is_file()
                && used.elapsed().is_ok_and(|age| age > ABANDONED)
            {
                fs::remove_dir_all(&path)?;
            } else if metadata.is_file() && is_entry(&name) && is_ours(&path) {
                entries.push((used, metadata.len(), path));
            }
        }
        entries.sort_by(|a, b| b.cmp(a));
        let mut total = 0;
        entries.retain(|(_, size, _)| {
            total += size.max(&1);
            total > bytes
        });
        entries.iter().try_for_each(|(.., path)| fs::remove_file(path)).map(|()| entries.len())
    }
}

fn is_sealed(entry: &Path) -> bool {
    let bytes = fs::read(entry).unwrap_or_default();
    bytes
        .split_last_chunk::<32>()
        .is_some_and(|(program, seal)| Sha256::digest(program)[..] == *seal)
}

fn is_entry(name: &str) -> bool {
    let is_digit = |byte: u8| matches!(byte, b'0'..=b'9' | b'a'..=b'f');
    let key = name.strip_suffix(std::env::consts::EXE_SUFFIX);
    key.is_some_and(|key| key.len() == 2 * KEY_BYTES && key.bytes().all(is_digit))
}

/// Whether nobody else could put a program in the folder, or another folder in its place. Root may
/// write anywhere, so being able to proves nothing.
#[cfg(unix)]
fn is_the_users(folder: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    // A new pipe belongs to the user, and needs no folder to write in.
    let pipe = io::pipe().map(|(end, _)| File::from(std::os::fd::OwnedFd::from(end)));
    let Ok(user) = pipe.and_then(|own| own.metadata()).map(|own| own.uid()) else { return false };
    let owner = |path: &Path| fs::metadata(path).map(|own| own.uid()).ok();
    owner(folder).is_none_or(|own| own == user)
        && folder.ancestors().skip(1).find_map(owner).is_some_and(|own| own == user || own == 0)
}
