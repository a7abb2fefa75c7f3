//! What is known of one file, at the moment of a request.

use crate::documents::Documents;
use crate::programs::Program;
use crate::text::{Shift, Text};
use lsp_types::{Location, Position, Range};
use std::cell::OnceCell;
use std::path::PathBuf;
use std::sync::Arc;
use weave_base::source::Span;

pub struct View {
    pub path: PathBuf,
    pub documents: Documents,
    /// The programs that have the file, as they were last checked.
    pub programs: Vec<Arc<Program>>,
    /// Those programs or, while they have errors, their last versions that could be woven.
    pub woven: Vec<Arc<Program>>,
}

/// The file of a view in one of its programs.
#[derive(Clone, Copy)]
pub struct Within<'a> {
    pub program: &'a Program,
    pub file: usize,
    pub documents: &'a Documents,
}

impl View {
    pub fn programs(&self) -> impl Iterator<Item = Within<'_>> {
        self.within(&self.programs)
    }

    pub fn woven(&self) -> impl Iterator<Item = Within<'_>> {
        self.within(&self.woven)
    }

    fn within<'a>(&'a self, programs: &'a [Arc<Program>]) -> impl Iterator<Item = Within<'a>> {
        programs.iter().filter_map(|program| {
            Some(Within { program, file: program.file(&self.path)?, documents: &self.documents })
        })
    }
}

impl<'a> Within<'a> {
    pub fn text(self) -> &'a Text {
        &self.program.files[self.file].1
    }

    /// The empty span at a position.
    pub fn place(self, position: Position) -> Span {
        let offset = self.text().offset(position);
        Span::new(self.file, offset..offset)
    }

    pub fn range(self, span: Span) -> Range {
        self.program.files[span.file()].1.range(span.range())
    }

    pub fn location(self, span: Span) -> Location {
        Location::new(self.documents.uri(&self.program.files[span.file()].0), self.range(span))
    }

    /// Gives where a span is now, after the edits since the check, unless it has been among them.
    pub fn follow_edits(self) -> impl Fn(Span) -> Option<Location> {
        let files = Vec::from_iter(self.program.files.iter().map(|_| OnceCell::new()));
        move |span| {
            let (path, old) = &self.program.files[span.file()];
            let now = files[span.file()].get_or_init(|| {
                let new = self.documents.text(path)?;
                Some((Shift::between(old, &new), new))
            });
            let (shift, text) = now.as_ref()?;
            let start = shift.apply(span.range().start)?;
            let range = text.range(start..shift.apply(span.range().end).unwrap_or(start));
            Some(Location { range, ..self.location(span) })
        }
    }
}
