//! The library's way to ask what was woven where.

use crate::{Error, Layout, Sources, Woven, front};
use std::collections::BTreeSet;
use weave_base::syntax::Lexicon;
use weave_base::with_room_to_recurse;
use weave_explain::{Model, Position, Program, Selection, diff, html, json, text};
use weave_plan::{AdviceId, Change, Explained, Plan, Printed, Reason, SiteId};
use weave_rust::Package;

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
        self.selection.position = Some(Position { file: file.into(), line, column });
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

#[doc(hidden)]
impl Explained for Woven<'_> {
    fn language(&self) -> (&'static str, &'static Lexicon) {
        (self.language.name(), front::lexicon(self.language))
    }

    fn sources(&self) -> &Sources {
        self.compiled.sources
    }

    fn plan(&self) -> &Plan {
        self.compiled.plan()
    }

    fn listing(&self) -> Result<Printed, Error> {
        self.compiled.listing()
    }

    fn changes(&self, left_out: &BTreeSet<AdviceId>) -> Result<Vec<Change>, Error> {
        let texts = [self.compiled.rust_without(left_out)?, self.compiled.rust(Layout::Module)?];
        Ok(vec![Change { names: ["plain.rs", "woven.rs"].map(String::from), texts }])
    }

    fn absences(&self, questions: &[(SiteId, AdviceId)]) -> Vec<Vec<Reason>> {
        self.compiled.absences(questions)
    }
}
