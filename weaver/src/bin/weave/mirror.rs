//! A folder that looks like the whole file system, but for a few files.
//!
//! The folders that hold those files are real, and all else in them is a link to the original. So
//! `include_str!("../../x")` finds what it would have found. It is removed when it is dropped.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use weaver::rust::{Copy, normal};

pub struct Mirror {
    root: PathBuf,
    here: PathBuf,
}

impl Mirror {
    /// Its place is always the same, since `rustc` would otherwise compile nothing incrementally.
    pub fn at(root: &Path) -> io::Result<Mirror> {
        match fs::remove_dir_all(root) {
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => Err(cause),
            _ => Ok(Mirror {
                root: normal(&std::path::absolute(root)?),
                here: std::env::current_dir()?,
            }),
        }
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Where a path is in the mirror.
    pub fn image(&self, path: &Path) -> PathBuf {
        self.root.join(normal(&self.here.join(path)).components().skip(1).collect::<PathBuf>())
    }

    /// `text`, with each path into this mirror or one beside it as the user knows it.
    pub fn unmirrored(&self, text: &str) -> String {
        let folder = format!("{}/", self.root.parent().unwrap_or(&self.root).display());
        let here = format!("{}/", self.here.display());
        let mut parts = text.split(&folder);
        let mut plain = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            match part.find('/').map(|end| part.split_at(end)) {
                Some((mirror, path)) if mirror.ends_with(".woven") => {
                    plain += path.strip_prefix(&here).unwrap_or(path)
                }
                _ => plain.extend([&folder, part]),
            }
        }
        without_body_numbers(&plain)
    }

    /// Every file is written before the first link is made, so no write can go through one.
    pub fn fill(&self, copies: &[Copy]) -> io::Result<()> {
        let mut folders = BTreeSet::new();
        for copy in copies {
            let image = self.image(&copy.path);
            fs::create_dir_all(image.parent().unwrap_or(&self.root))?;
            File::create_new(&image)?.write_all(copy.text().as_bytes())?;
            folders.extend(
                image
                    .ancestors()
                    .skip(1)
                    .filter_map(|folder| Some(folder.strip_prefix(&self.root).ok()?.to_owned())),
            );
        }
        for folder in folders {
            for entry in fs::read_dir(Path::new("/").join(&folder)).into_iter().flatten().flatten()
            {
                match link(&entry.path(), &self.root.join(&folder).join(entry.file_name())) {
                    Err(cause) if cause.kind() != io::ErrorKind::AlreadyExists => {
                        return Err(cause);
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }
}

impl Drop for Mirror {
    fn drop(&mut self) {
        // This follows no link. What it cannot remove, the next build of the crate does.
        let _ = fs::remove_dir_all(&self.root);
    }
}

/// `text`, with the file of each moved body, such as `main.rs.weave3`, named as its original.
pub fn without_body_numbers(text: &str) -> String {
    let mut parts = text.split(".weave");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let rest = part.trim_start_matches(|c: char| c.is_ascii_digit());
        plain.extend([if rest.len() == part.len() { ".weave" } else { "" }, rest]);
    }
    plain
}

#[cfg(unix)]
fn link(original: &Path, image: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(original, image)
}

#[cfg(not(unix))]
fn link(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::Error::other("`weave cargo` needs the links of a Unix system"))
}
