//! What a report is narrowed to.

use std::collections::BTreeSet;
use std::path::{Component, Path};
use weave_base::Error;
use weave_base::diagnostic::wording::{list, nearest};
use weave_base::source::Location;
use weave_plan::AdviceSummary;
use weave_plan::Explained;

/// A message lists no more names than this.
const NAMES_OFFERED: usize = 12;

/// The default selects everything.
#[derive(Debug, Default)]
pub struct Selection {
    /// Only the sites that start here.
    pub position: Option<Position>,
    /// Only the advice of this name, of this aspect, or at this `FILE:LINE`.
    pub advice: Option<String>,
}

/// A line, or a place in one.
#[derive(Debug)]
pub struct Position {
    /// The end of the file's path is enough.
    pub file: String,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: Option<usize>,
}

/// The names of all the programs' files.
pub struct Files<'a>(BTreeSet<&'a str>);

impl<'a> Files<'a> {
    pub fn of(programs: &[&'a dyn Explained]) -> Self {
        let files = programs.iter().flat_map(|woven| woven.sources().files());
        Files(files.map(|file| file.name.as_str()).collect())
    }

    /// Whether `wanted` stands for the file `name`. Either may be the end of the other, unless
    /// another file is a closer match, as `main.apas` is beside `old/main.apas`.
    fn selects(&self, wanted: &str, name: &str) -> bool {
        let own = closeness(wanted, name);
        own.is_some() && self.0.iter().all(|other| closeness(wanted, other) <= own)
    }
}

impl Position {
    pub(crate) fn is_at(&self, place: Location<'_>, files: &Files<'_>) -> bool {
        place.line == self.line
            && self.column.is_none_or(|column| column == place.column)
            && files.selects(&self.file, place.file)
    }
}

impl Selection {
    pub(crate) fn has_advice(
        &self,
        advice: &AdviceSummary,
        place: Location<'_>,
        files: &Files<'_>,
    ) -> bool {
        let Some(wanted) = &self.advice else { return true };
        let is_at = |(file, line): (&str, &str)| {
            line.parse() == Ok(place.line) && files.selects(file, place.file)
        };
        format!(".{}", advice.name).ends_with(&format!(".{wanted}"))
            || advice.aspect.as_ref() == Some(wanted)
            || wanted.rsplit_once(':').is_some_and(is_at)
    }

    /// Refuses a file or advice that none of the programs has.
    pub(crate) fn check(
        &self,
        programs: &[&dyn Explained],
        files: &Files<'_>,
    ) -> Result<(), Error> {
        if let Some(Position { file, .. }) = &self.position
            && !files.0.iter().any(|name| closeness(file, name).is_some())
        {
            return Err(no_such("file", file, &files.0));
        }
        let all = || {
            programs.iter().flat_map(|woven| {
                woven
                    .plan()
                    .advice
                    .iter()
                    .map(|advice| (advice, woven.sources().locate(advice.span)))
            })
        };
        match &self.advice {
            Some(wanted) if !all().any(|(advice, place)| self.has_advice(advice, place, files)) => {
                Err(no_such(
                    "advice",
                    wanted,
                    &all().map(|(advice, _)| advice.name.as_str()).collect(),
                ))
            }
            _ => Ok(()),
        }
    }
}

fn no_such(noun: &str, wanted: &str, known: &BTreeSet<&str>) -> Error {
    let mut offered: Vec<String> =
        known.iter().take(NAMES_OFFERED).map(|name| format!("`{name}`")).collect();
    offered.extend((known.len() > NAMES_OFFERED).then(|| "more".into()));
    let hint = match nearest(wanted, known.iter().copied()) {
        Some(near) => format!("; did you mean `{near}`?"),
        None if known.is_empty() => String::new(),
        None => format!("; it has {}", list(&offered, "and")),
    };
    Error::NotFound(format!("the program has no {noun} `{wanted}`{hint}"))
}

/// If one path is the end of the other: how many parts they share, and whether that is all of both.
fn closeness(a: &str, b: &str) -> Option<(usize, bool)> {
    let parts = |path| Path::new(path).components().rev().filter(|part| *part != Component::CurDir);
    let shared = parts(a).zip(parts(b)).count();
    let is_end = shared > 0 && parts(a).zip(parts(b)).all(|(a, b)| a == b);
    is_end.then(|| (shared, parts(a).eq(parts(b))))
}
