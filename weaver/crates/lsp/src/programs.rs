//! Which files make a program, and checking those that are open.

use crate::documents::{Document, Documents};
use crate::text::Text;
use crate::units::Moment;
use crate::{Analysis, MANIFEST, Weaver};
use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use weave_base::Language;
use weave_base::source::{Sources, Span, normal};
use weave_explain::lens::{self, Lens};

/// In a folder of separate programs that has more bytes than this, typing does not join them.
const JOINED_AS_TYPED: usize = 200_000;

/// The open files that are checked in one go.
#[derive(Clone, Debug, PartialEq)]
pub enum Scope {
    Folder(PathBuf, Language),
    /// A document that is no file, or whose name does not give its language.
    Alone(PathBuf, Language),
    /// A manifest, and the Rust that it advises.
    Workspace(PathBuf),
}

/// An analysis, with its files as an editor knows them.
pub struct Program {
    pub analysis: Analysis,
    /// In the order of the sources.
    pub files: Vec<(PathBuf, Text)>,
    /// The paths of its files with every link followed.
    pub targets: Vec<PathBuf>,
    pub lenses: Vec<Lens>,
    /// Whether a manifest has chosen its files, and not their folder.
    pub is_listed: bool,
}

/// What one check of a folder leaves for the next.
#[derive(Default)]
pub struct Memory {
    were_apart: bool,
    /// The programs of the manifest, as it was when it could last be read.
    listed: Vec<Vec<PathBuf>>,
    /// The bytes of each file, and the places of the errors that it has alone.
    alone: HashMap<PathBuf, (Vec<u8>, Vec<Span>)>,
}

pub struct Check {
    pub scope: Scope,
    pub moment: Moment,
    pub weaver: Arc<dyn Weaver>,
    pub documents: Documents,
    pub memory: Arc<Mutex<Memory>>,
    /// Whether nothing but typing has happened since the last check.
    pub is_for_typing: bool,
}

type File = (PathBuf, Vec<u8>);

impl Scope {
    pub fn of(path: &Path, document: &Document) -> Option<Scope> {
        let is_file = path.is_absolute();
        Some(match (document.language, path.parent()) {
            (Some(language), Some(folder)) if is_file && Language::of_file(path).is_some() => {
                Scope::Folder(folder.into(), language)
            }
            (Some(language), _) => Scope::Alone(path.into(), language),
            _ if is_file && path.ends_with(MANIFEST) => Scope::Workspace(path.into()),
            _ if is_file && is_rust(path) => {
                let is_for_cargo =
                    |own: &PathBuf| own.is_file() && own.with_file_name("Cargo.toml").is_file();
                let manifests = manifests_above(path).filter(is_for_cargo);
                // A member's own manifest may be there only to list programs.
                let has_no_aspects = |own: &PathBuf| {
                    !fs::read_to_string(own).is_ok_and(|text| text.contains("aspects"))
                };
                Scope::Workspace(manifests.min_by_key(has_no_aspects)?)
            }
            _ => return None,
        })
    }

    /// Whether a change to this file can matter, though the last check has not read it.
    pub fn may_read(&self, path: &Path) -> bool {
        match self {
            Scope::Folder(folder, language) => {
                path.ends_with(MANIFEST)
                    || path.parent() == Some(folder) && Language::of_file(path) == Some(*language)
            }
            Scope::Alone(own, _) => own == path,
            Scope::Workspace(manifest) => {
                Language::of_file(path).is_none()
                    && manifest.parent().is_some_and(|root| path.starts_with(root))
            }
        }
    }
}

fn is_rust(path: &Path) -> bool {
    path.extension().is_some_and(|own| own == "rs")
}

/// Where a manifest for a file may be, nearest first.
fn manifests_above(path: &Path) -> impl Iterator<Item = PathBuf> {
    path.ancestors().skip(1).map(|folder| folder.join(MANIFEST))
}

impl Program {
    /// The names of its sources are paths from `base`.
    fn new(analysis: Analysis, base: &Path) -> Program {
        let files = analysis.sources.files().iter();
        let files: Vec<_> =
            files.map(|own| (normal(&base.join(&own.name)), Text::new(&own.text))).collect();
        let lenses = analysis.woven.as_deref().map(|own| lens::all(own, &analysis.unsettled));
        let targets = files.iter().filter_map(|(path, _)| path.canonicalize().ok()).collect();
        Program { files, targets, lenses: lenses.unwrap_or_default(), analysis, is_listed: false }
    }

    fn listed(self) -> Program {
        Program { is_listed: true, ..self }
    }

    pub fn lists(&self, path: &Path) -> bool {
        self.is_listed && self.file(path).is_some()
    }

    pub fn file(&self, path: &Path) -> Option<usize> {
        self.files.iter().position(|(own, _)| own == path)
    }

    fn errors(&self) -> Vec<Span> {
        let errors = self.analysis.diagnostics.iter().filter(|own| own.is_error());
        errors.map(|own| own.span()).collect()
    }
}

impl Check {
    pub fn run(&self) -> Result<Vec<Program>, String> {
        match &self.scope {
            Scope::Folder(folder, language) => Ok(self.folder(folder, *language)),
            Scope::Alone(path, language) => {
                Ok(vec![self.program(*language, &self.read([path]), Path::new(""), true)])
            }
            Scope::Workspace(manifest) => {
                let here = std::env::current_dir().unwrap_or_default();
                let (_, listing) = self.weaver.listed(manifest, &self.documents);
                let rust = self.weaver.workspace(manifest, &self.documents)?;
                Ok([listing, rust].map(|own| Program::new(own, &here).listed()).into())
            }
        }
    }

    /// The listed programs that have an open file here, and then the files that no list has.
    fn folder(&self, folder: &Path, language: Language) -> Vec<Program> {
        let mut rest = self.documents.in_folder(folder, language);
        let open = Vec::from_iter(rest.iter().filter(|own| self.documents.is_open(own)).cloned());
        let mut programs = Vec::new();
        if let Some(manifest) =
            manifests_above(&folder.join(MANIFEST)).find(|own| self.documents.has(own))
        {
            let root = manifest.parent().unwrap_or(folder);
            let (listed, listing) = self.weaver.listed(&manifest, &self.documents);
            let listed = self.remember(|memory| {
                memory.listed = listed.unwrap_or(std::mem::take(&mut memory.listed));
                memory.listed.clone()
            });
            rest.retain(|own| !listed.iter().flatten().any(|path| path == own));
            for paths in listed.iter().filter(|paths| paths.iter().any(|own| open.contains(own))) {
                programs.push(self.program(language, &self.read(paths), root, true).listed());
            }
            programs.push(Program::new(listing, root));
        }
        if rest.iter().any(|own| self.documents.is_open(own)) {
            programs.extend(self.together_or_apart(language, &self.read(&rest), folder));
        }
        programs
    }

    fn together_or_apart(&self, language: Language, files: &[File], folder: &Path) -> Vec<Program> {
        let is_large = files.iter().map(|(_, bytes)| bytes.len()).sum::<usize>() > JOINED_AS_TYPED;
        let stay_apart = self.is_for_typing && is_large && self.remember(|own| own.were_apart);
        if !stay_apart {
            let together = self.program(language, files, folder, true);
            let are_apart = files.len() > 1 && self.do_better_apart(language, files, &together);
            self.remember(|memory| memory.were_apart = are_apart);
            if !are_apart {
                return vec![together];
            }
        }
        let open = files.chunks(1).filter(|alone| self.documents.is_open(&alone[0].0));
        open.map(|alone| self.program(language, alone, folder, true)).collect()
    }

    /// Files that check apart and not together are separate programs, and mistakes in them must not
    /// join them. So it is enough that joining them adds an error, and that none needs a name which
    /// another declares.
    fn do_better_apart(&self, language: Language, files: &[File], together: &Program) -> bool {
        let mut added = together.errors();
        for (index, file) in files.iter().enumerate() {
            if added.is_empty() {
                break;
            }
            let errors = self.errors_alone(language, file).into_iter();
            let errors = BTreeSet::from_iter(errors.map(|own| Span::new(index, own.range())));
            let is_another_files = |error: &Span| {
                let name = together.analysis.index.mention_at(error.prefix(0));
                name.and_then(|own| own.declaration).is_some_and(|own| own.file() != index)
            };
            if errors.iter().any(is_another_files) {
                return false;
            }
            added.retain(|own| !errors.contains(own));
        }
        !added.is_empty()
    }

    fn errors_alone(&self, language: Language, file: &File) -> Vec<Span> {
        let (path, bytes) = file;
        let known = self.remember(|memory| {
            memory.alone.get(path).filter(|(old, _)| old == bytes).map(|(_, errors)| errors.clone())
        });
        if let Some(errors) = known {
            return errors;
        }
        let errors =
            self.program(language, std::slice::from_ref(file), Path::new(""), false).errors();
        self.remember(|memory| memory.alone.insert(path.clone(), (bytes.clone(), errors.clone())));
        errors
    }

    /// Messages name its files by their paths from `base`.
    fn program(&self, language: Language, files: &[File], base: &Path, plans: bool) -> Program {
        let mut sources = Sources::new();
        for (path, bytes) in files {
            sources.add(path.strip_prefix(base).unwrap_or(path).to_string_lossy(), bytes);
        }
        Program::new(self.weaver.program(language, sources, plans), base)
    }

    /// A file that has gone is left out.
    fn read<'p>(&self, paths: impl IntoIterator<Item = &'p PathBuf>) -> Vec<File> {
        paths.into_iter().filter_map(|own| Some((own.clone(), self.documents.read(own)?))).collect()
    }

    fn remember<T>(&self, use_it: impl FnOnce(&mut Memory) -> T) -> T {
        use_it(&mut self.memory.lock().unwrap_or_else(std::sync::PoisonError::into_inner))
    }
}
