//! Following `mod` declarations from a crate's root to all its files.

use super::pattern;
use super::survey::ModuleFile;
use std::path::{Component, Path, PathBuf};

/// A file that is, or under some `cfg` would be, a module.
#[derive(Clone)]
pub struct Module {
    pub file: PathBuf,
    pub path: pattern::Path,
    /// Whether its own modules are beside it, and not in a folder of its name.
    pub owns_its_folder: bool,
}

impl Module {
    pub fn root(file: &Path) -> Module {
        Module { file: normal(file), path: vec!["crate".into()], owns_its_folder: true }
    }

    /// The files that a declaration in this one may stand for.
    pub fn candidates(&self, declared: ModuleFile) -> Vec<Module> {
        let beside = self.file.parent().unwrap_or(Path::new(""));
        let is_beside = self.owns_its_folder || declared.starts_beside_the_file;
        let mut folder = if is_beside { beside.to_owned() } else { self.file.with_extension("") };
        folder.extend(&declared.folders);
        let module = |file: PathBuf, owns_its_folder| Module {
            file: normal(&file),
            path: declared.path.clone(),
            owns_its_folder,
        };

        let base = if declared.folders.is_empty() { beside } else { &folder };
        let mut candidates: Vec<Module> =
            declared.files.iter().map(|(file, _)| module(base.join(file.value()), true)).collect();
        if !declared.files.iter().any(|(_, is_certain)| *is_certain) {
            let name = &declared.path[declared.path.len() - 1];
            candidates.extend([
                module(folder.join(format!("{name}.rs")), false),
                module(folder.join(name).join("mod.rs"), true),
            ]);
        }
        candidates
    }
}

/// Without `.`, and with `..` only at its start.
pub fn normal(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in path.components() {
        match (part, normal.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = normal.pop(),
            _ => normal.push(part),
        }
    }
    normal
}
