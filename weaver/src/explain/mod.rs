//! Reports of what was woven where.
//!
//! The plans of one or more programs become a [`model`], narrowed as the reader asks, and each form
//! of report is written from that.

mod diff;
mod explained;
mod html;
mod json;
mod model;
mod selection;
mod text;

pub(crate) use explained::{Change, Explained};
pub(crate) use html::RUST;

use crate::pipeline::with_room_to_recurse;
use crate::rust::Package;
use crate::{Error, Woven};
use model::Model;
use selection::Selection;

/// What was woven where in some programs, and why.
///
/// ```
/// # use weaver::{Language, Options, Report, Sources};
/// let mut sources = Sources::new();
/// sources.add("a.apas", "x := 1;\nbefore getter do skip");
/// let woven = weaver::weave(Language::Pascal, &sources, Options::default())?;
/// let report = Report::of(&woven).at("a.apas", 1, None).advice("before_getter");
/// assert!(report.text(false)?.contains("this assignment is no read"));
/// # Ok::<(), weaver::Error>(())
/// ```
///
/// Each form but [`Report::rust`] fails with [`Error::NotFound`] if the report is narrowed to a file
/// or to advice that no program has.
#[derive(Debug)]
#[must_use]
pub struct Report<'a> {
    programs: Vec<Program<'a>>,
    selection: Selection,
}

struct Program<'a> {
    title: Option<String>,
    woven: &'a dyn Explained,
}

impl std::fmt::Debug for Program<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Program").field("title", &self.title).finish_non_exhaustive()
    }
}

impl<'a> Report<'a> {
    /// The report on one program.
    pub fn of(woven: &'a Woven<'a>) -> Self {
        Report { programs: vec![Program { title: None, woven }], selection: Selection::default() }
    }

    /// The report on advice that is woven into ordinary Rust.
    #[doc(hidden)]
    pub fn of_package(woven: &'a Package) -> Self {
        Report { programs: vec![Program { title: None, woven }], selection: Selection::default() }
    }

    /// One report on several programs, each under its title.
    pub fn of_all(programs: impl IntoIterator<Item = (String, &'a Woven<'a>)>) -> Self {
        let programs =
            programs.into_iter().map(|(title, woven)| Program { title: Some(title), woven });
        Report { programs: programs.collect(), selection: Selection::default() }
    }

    /// Narrows it to the sites at a position, advised or not. The end of a file's path is enough.
    pub fn at(mut self, file: &str, line: usize, column: Option<usize>) -> Self {
        self.selection.position = Some(selection::Position { file: file.into(), line, column });
        self
    }

    /// Narrows it to the advice of this name, of this aspect, or at this `FILE:LINE`. At a
    /// position, it says why that advice does not apply.
    pub fn advice(mut self, name: &str) -> Self {
        self.selection.advice = Some(name.into());
        self
    }

    /// For a terminal, in ANSI colours if `colored`.
    pub fn text(&self, colored: bool) -> Result<String, Error> {
        self.written(|model| Ok(text::write(model, &self.selection, colored)))
    }

    /// As versioned JSON.
    pub fn json(&self) -> Result<String, Error> {
        self.written(json::write)
    }

    /// As one page of HTML that needs nothing else.
    pub fn html(&self) -> Result<String, Error> {
        self.written(html::write)
    }

    /// A unified diff from the Rust without the advice to the woven Rust. It can be narrowed to
    /// advice, but not to a position.
    pub fn diff(&self) -> Result<String, Error> {
        self.written(diff::write)
    }

    /// The woven Rust of each program, whose lines the other forms count. It is never narrowed.
    pub fn rust(&self) -> Result<String, Error> {
        let each = self.programs.iter().map(|program| Ok(program.woven.listing()?.rust));
        with_room_to_recurse(|| Ok(each.collect::<Result<Vec<_>, Error>>()?.join("\n")))
    }

    fn written(
        &self,
        write: impl FnOnce(&Model<'_>) -> Result<String, Error> + Send,
    ) -> Result<String, Error> {
        with_room_to_recurse(|| write(&Model::new(&self.programs, &self.selection)?))
    }
}
