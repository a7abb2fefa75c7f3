//! The files that are open in the editor. Their text counts in place of what is saved.

use crate::text::Text;
use crate::uri;
use lsp_types::{TextDocumentContentChangeEvent as Change, TextDocumentItem, Uri};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use weave_base::source::{Sources, normal};
use weave_base::{Language, limits};

/// The open files at one moment. A copy is cheap.
#[derive(Clone, Default)]
pub struct Documents(BTreeMap<PathBuf, Document>);

#[derive(Clone)]
pub struct Document {
    /// As the editor spells it.
    pub uri: Uri,
    /// Its path with every link followed, if it has been saved.
    pub target: Option<PathBuf>,
    pub version: i32,
    pub language: Option<Language>,
    pub text: Arc<Text>,
}

impl Documents {
    /// The bytes of a file as the user sees it, unless there is no such file.
    pub fn read(&self, path: &Path) -> Option<Vec<u8>> {
        let open = self.find(path).map(|own| own.text.as_str().into());
        open.or_else(|| saved(path))
    }

    /// Whether there is such a file, saved or not.
    pub fn has(&self, path: &Path) -> bool {
        self.is_open(path) || path.is_file()
    }

    /// Whether the editor has a file open.
    pub fn is_open(&self, path: &Path) -> bool {
        self.find(path).is_some()
    }

    /// Whether a file has changes that are not saved.
    pub fn is_edited(&self, path: &Path) -> bool {
        let saved = || saved(path).map(|bytes| Text::new(&String::from_utf8_lossy(&bytes)));
        self.find(path).is_some_and(|own| saved().as_ref() != Some(&own.text))
    }

    /// The text of a file as the user sees it, unless there is no such file.
    pub(crate) fn text(&self, path: &Path) -> Option<Arc<Text>> {
        let decoded = || {
            let mut sources = Sources::new();
            sources.add("", saved(path)?);
            Some(Text::new(&sources.files()[0].text).into())
        };
        self.find(path).map(|own| own.text.clone()).or_else(decoded)
    }

    fn find(&self, path: &Path) -> Option<&Document> {
        let by_its_target = || {
            let target = fs::canonicalize(path).ok()?;
            self.0.values().find(|own| own.target.as_ref() == Some(&target))
        };
        self.get(path)
            .or_else(|| self.get(&normal(&std::path::absolute(path).ok()?)))
            .or_else(by_its_target)
    }

    pub(crate) fn get(&self, path: &Path) -> Option<&Document> {
        self.0.get(path)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&PathBuf, &Document)> {
        self.0.iter()
    }

    pub(crate) fn uri(&self, path: &Path) -> Uri {
        self.get(path).map_or_else(|| uri::from_path(path), |own| own.uri.clone())
    }

    /// The files of one language in a folder, in name order. A hidden one counts only if it is open.
    pub(crate) fn in_folder(&self, folder: &Path, language: Language) -> BTreeSet<PathBuf> {
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        let shown = entries.filter(|own| !own.file_name().as_encoded_bytes().starts_with(b"."));
        let saved = shown.map(|own| own.path()).filter(|path| path.is_file());
        let open = self.0.keys().filter(|path| path.parent() == Some(folder)).cloned();
        saved.chain(open).filter(|path| Language::of_file(path) == Some(language)).collect()
    }

    /// Gives its path.
    pub(crate) fn open(&mut self, item: TextDocumentItem) -> PathBuf {
        let TextDocumentItem { uri, language_id, version, text } = item;
        let path = uri::to_path(&uri);
        let named = Language::ALL
            .iter()
            .copied()
            .find(|&own| language_id_of(own) == language_id.to_string());
        let language = Language::of_file(&path).or(named);
        self.0.insert(
            path.clone(),
            Document {
                uri,
                target: fs::canonicalize(&path).ok(),
                version,
                language,
                text: Text::new(&text).into(),
            },
        );
        path
    }

    pub(crate) fn change(&mut self, path: &Path, version: i32, changes: Vec<Change>) {
        let Some(document) = self.0.get_mut(path) else { return };
        document.version = version;
        for change in changes {
            document.text = Arc::new(match change {
                Change::TextDocumentContentChangePartial(own) => {
                    document.text.edited(own.range, &own.text)
                }
                Change::TextDocumentContentChangeWholeDocument(own) => Text::new(&own.text),
            });
        }
    }

    pub(crate) fn close(&mut self, path: &Path) {
        self.0.remove(path);
    }
}

/// Only a regular file is opened, since a named pipe would block.
fn saved(path: &Path) -> Option<Vec<u8>> {
    let file = path.is_file().then(|| fs::File::open(path))?.ok()?;
    let mut bytes = Vec::new();
    // One byte over the limit is enough to refuse it.
    file.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes).ok().map(|_| bytes)
}

/// What editors call a language. `pascal` is taken there.
pub fn language_id_of(language: Language) -> &'static str {
    if language == Language::Pascal { "aspectpascal" } else { language.name() }
}
