//! Following `mod` declarations from a crate's root to all its files.

use super::pattern;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::path::{Component, Path, PathBuf};
use syn::{Item, LitStr, Macro};

/// A file that is, or under some `cfg` would be, a module.
#[derive(Clone)]
pub struct Module {
    pub file: PathBuf,
    pub path: pattern::Path,
    /// Whether its own modules are beside it, and not in a folder of its name.
    pub owns_its_folder: bool,
}

/// `mod name;`, or an `include!` of items.
pub struct ModuleFile {
    pub path: pattern::Path,
    /// The folders that the inline modules around it stand for, and whether `#[path]` gave the first.
    pub folders: Vec<String>,
    pub starts_beside_the_file: bool,
    /// What each `#[path]` says, and whether it is without a condition.
    pub files: Vec<(LitStr, bool)>,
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

/// What an `include!` names, unless it computes that.
pub fn included_file(call: &Macro) -> Option<LitStr> {
    call.parse_body()
        .ok()
        .filter(|_| call.path.segments.last().is_some_and(|last| last.ident == "include"))
}

/// The items that are a macro's input, or that stand in braces there, as those of `cfg_if!` do.
pub fn items_among(tokens: TokenStream) -> Vec<Item> {
    let in_braces = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
            items_among(group.stream())
        }
        _ => Vec::new(),
    };
    match syn::parse2::<syn::File>(tokens.clone()) {
        Ok(file) => file.items,
        Err(_) => tokens.into_iter().flat_map(in_braces).collect(),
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
