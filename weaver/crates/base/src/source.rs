//! Source files, their decoding, and positions in them.

use crate::diagnostic::Diagnostic;
use crate::diagnostic::wording::one_line;
use crate::limits;
use std::fmt;
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Component, Path, PathBuf};

/// The files of one program, in order.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<File>,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub struct File {
    pub name: String,
    /// Decoded, with every line end turned into `\n`.
    pub text: String,
    /// If only parts of the text are the program: the text with all else blanked out.
    code: Option<String>,
    line_starts: Vec<usize>,
}

/// A run of bytes in one file's decoded text. Spans sort in reading order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    file: u32,
    start: u32,
    end: u32,
}

/// A position as people count it: from 1, in lines and characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location<'a> {
    /// The name that the file was added under.
    pub file: &'a str,
    /// Any of CR, LF and CRLF ends a line.
    pub line: usize,
    /// A tab or a wide character counts as one.
    pub column: usize,
}

impl Sources {
    /// A program with no files yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file, which messages will call `name`.
    ///
    /// `bytes` may be UTF-8, or UTF-16 with a byte-order mark, with any line ends. Anything else is
    /// read as Windows-1252, and draws a warning when the program is woven.
    pub fn add(&mut self, name: impl Into<String>, bytes: impl AsRef<[u8]>) {
        let file = self.files.len();
        let bytes = bytes.as_ref();
        let text = if bytes.len() > limits::FILE_BYTES {
            let message =
                format!("this file is over the limit of {} MiB", limits::FILE_BYTES >> 20);
            self.diagnostics.push(Diagnostic::error("limit", message, Span::new(file, 0..0)));
            String::new()
        } else {
            let (text, problem) = decode(file, bytes);
            self.diagnostics.extend(problem);
            text
        };
        let later_lines = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = std::iter::once(0).chain(later_lines).collect();
        self.files.push(File { name: name.into(), text, code: None, line_starts });
    }

    /// Reads a file, which may be endless, and adds it as [`Sources::add`] does.
    ///
    /// # Errors
    /// Whatever `reader` fails with.
    pub fn read(&mut self, name: impl Into<String>, reader: impl Read) -> io::Result<()> {
        let mut bytes = Vec::new();
        // One byte over the limit is enough to refuse it.
        reader.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        self.add(name, bytes);
        Ok(())
    }
}

/// For weave's own crates.
#[doc(hidden)]
impl Sources {
    /// Adds a file in which only these ranges are the program, such as the tokens of a macro.
    /// Its lines must end in `\n` alone.
    pub fn add_embedded(&mut self, name: impl Into<String>, text: &str, parts: &[Range<usize>]) {
        self.add(name, text);
        if let Some(file) = self.files.last_mut().filter(|file| file.text == text) {
            let mut code: String =
                text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
            parts.iter().for_each(|part| code.replace_range(part.clone(), &text[part.clone()]));
            file.code = Some(code);
        }
    }

    /// The program that is this file alone. Its spans are also right for `self`.
    pub fn only(&self, kept: usize) -> Sources {
        let mut only = self.clone();
        let others = only.files.iter_mut().enumerate().filter(|(index, _)| *index != kept);
        others.for_each(|(_, file)| file.code = Some(String::new()));
        only.diagnostics.retain(|diagnostic| diagnostic.file() == kept);
        only
    }

    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// What decoding found wrong.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The library has none.
    pub fn text(&self, span: Span) -> &str {
        self.files.get(span.file()).map_or("", |file| &file.text[span.range()])
    }

    pub fn locate(&self, span: Span) -> Location<'_> {
        let file = &self.files[span.file()];
        let offset = span.range().start;
        let line = file.line_starts.partition_point(|&start| start <= offset);
        let column = file.text[file.line_starts[line - 1]..offset].chars().count() + 1;
        Location { file: &file.name, line, column }
    }

    /// For each file, the shortest tail of its path that tells it from the others.
    pub fn short_names(&self) -> Vec<&str> {
        fn tails(path: &str) -> impl Iterator<Item = &str> {
            path.rmatch_indices(['/', '\\']).map(|(at, _)| &path[at + 1..]).chain([path])
        }
        let names = || self.files.iter().map(|file| file.name.as_str());
        let is_unique = |name: &str, tail: &str| {
            names().all(|other| other == name || tails(other).all(|theirs| theirs != tail))
        };
        names().map(|name| tails(name).find(|tail| is_unique(name, tail)).unwrap_or(name)).collect()
    }
}

impl File {
    pub fn code(&self) -> &str {
        self.code.as_ref().unwrap_or(&self.text)
    }

    /// That of a line and a column, which are counted from 1 and in characters.
    pub fn offset(&self, (line, column): (usize, usize)) -> Option<usize> {
        let start = *self.line_starts.get(line.checked_sub(1)?)?;
        let starts = self.text[start..].char_indices().map(|(at, _)| start + at);
        starts.chain([self.text.len()]).nth(column.checked_sub(1)?)
    }

    /// Counted from 1, and without its end.
    pub fn line(&self, line: usize) -> &str {
        self.text[self.line_starts[line - 1]..].split('\n').next().unwrap_or_default()
    }
}

#[cfg(feature = "encodings")]
fn decode(file: usize, bytes: &[u8]) -> (String, Option<Diagnostic>) {
    use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
    let bytes = &bytes[mark..];
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    let falls_back = damaged && encoding == UTF_8;
    let text = if falls_back { WINDOWS_1252.decode_without_bom_handling(bytes).0 } else { text };
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let first = |wanted: fn(char) -> bool| {
        let found = text.match_indices(wanted).next();
        Span::new(file, found.map_or(0..0, |(at, found)| at..at + found.len()))
    };
    let problem = if falls_back {
        let message = "this file is not valid UTF-8, so it is read as Windows-1252";
        let warning = Diagnostic::warning("encoding", message, first(|c| !c.is_ascii()));
        Some(warning.help("save the file as UTF-8"))
    } else if damaged {
        let message = "this file starts as UTF-16, but is not valid UTF-16 here";
        Some(Diagnostic::error("encoding", message, first(|c| c == char::REPLACEMENT_CHARACTER)))
    } else {
        None
    };
    (text, problem)
}

/// Rust is always UTF-8, so a build that reads nothing else has no other decoder.
#[cfg(not(feature = "encodings"))]
fn decode(file: usize, bytes: &[u8]) -> (String, Option<Diagnostic>) {
    let text = String::from_utf8_lossy(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes));
    let is_damaged = matches!(text, std::borrow::Cow::Owned(_));
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let first = text.find(char::REPLACEMENT_CHARACTER).filter(|_| is_damaged);
    let problem = |at| Diagnostic::error("encoding", "this is not UTF-8", Span::new(file, at..at));
    (text, first.map(problem))
}

/// A path without `.`, and with `..` only at its start.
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

impl Span {
    /// The file that stands for a language's own library. No message or report points into it.
    pub const LIBRARY: usize = u32::MAX as usize;

    pub fn is_in_library(self) -> bool {
        self.file() == Span::LIBRARY
    }

    pub fn new(file: usize, range: Range<usize>) -> Self {
        // The limit on a file's size keeps offsets far below 2^32.
        Span { file: file as u32, start: range.start as u32, end: range.end as u32 }
    }

    pub fn file(self) -> usize {
        self.file as usize
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end.max(self.start), ..self }
    }

    pub fn contains(self, inner: Span) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }

    /// The first `length` bytes.
    pub fn prefix(self, length: usize) -> Span {
        Span { end: self.end.min(self.start + length as u32), ..self }
    }

    /// The last `length` bytes.
    pub fn suffix(self, length: usize) -> Span {
        Span { start: self.start.max(self.end.saturating_sub(length as u32)), ..self }
    }

    /// The empty span just after this one.
    pub fn after(self) -> Span {
        Span { start: self.end, ..self }
    }
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", one_line(self.file), self.line, self.column)
    }
}

#[cfg(all(test, feature = "encodings"))]
mod tests {
    use super::*;

    fn decoded(bytes: impl AsRef<[u8]>) -> (String, usize) {
        let mut sources = Sources::new();
        sources.add("a", bytes);
        (sources.files[0].text.clone(), sources.diagnostics.len())
    }

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        let utf16 = |to_bytes: fn(u16) -> [u8; 2]| {
            "\u{feff}é\r\n€".encode_utf16().flat_map(to_bytes).collect::<Vec<_>>()
        };
        let clean = ("é\n€".to_owned(), 0);
        assert_eq!(decoded("\u{feff}é\r€"), clean);
        assert_eq!(decoded(utf16(u16::to_le_bytes)), clean);
        assert_eq!(decoded(utf16(u16::to_be_bytes)), clean);
        assert_eq!(decoded(b"\xe9\n\x80"), (clean.0, 1));
    }

    #[test]
    fn damaged_utf16_is_reported() {
        assert_eq!(decoded(b"\xff\xfea\0\0\xd8").1, 1);
    }

    #[test]
    fn columns_count_characters() {
        let mut sources = Sources::new();
        sources.add("a", "x\r\n\t日本 y");
        assert_eq!(sources.locate(Span::new(0, 10..11)).to_string(), "a:2:5");
    }

    #[test]
    fn short_names_keep_files_apart() {
        let mut sources = Sources::new();
        for name in ["/home/a/main.apas", "/home/b/main.apas", "/home/b/log.apas"] {
            sources.add(name, "");
        }
        assert_eq!(sources.short_names(), ["a/main.apas", "b/main.apas", "log.apas"]);
    }
}
