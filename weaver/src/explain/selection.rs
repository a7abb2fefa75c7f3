//! What a report is narrowed to.

use crate::diagnostic::wording::{list, nearest};
use crate::source::Location;
use crate::weaving::AdviceSummary;
use crate::{Error, Woven};
use std::collections::BTreeSet;
use std::path::{Component, Path};

/// A message lists no more names than this.
const NAMES_OFFERED: usize = 12;

#[derive(Default)]
pub struct Selection {
    pub position: Option<Position>,
    pub advice: Option<String>,
}

pub struct Position {
    pub file: String,
    pub line: usize,
    pub column: Option<usize>,
}

impl Position {
    pub fn is_at(&self, place: Location<'_>) -> bool {
        place.line == self.line
            && self.column.is_none_or(|column| column == place.column)
            && is_same_file(&self.file, place.file)
    }
}

impl Selection {
    pub fn has_advice(&self, advice: &AdviceSummary, place: Location<'_>) -> bool {
        let Some(wanted) = &self.advice else { return true };
        let is_at = |(file, line): (&str, &str)| {
            line.parse() == Ok(place.line) && is_same_file(file, place.file)
        };
        format!(".{}", advice.name).ends_with(&format!(".{wanted}"))
            || advice.aspect.as_ref() == Some(wanted)
            || wanted.rsplit_once(':').is_some_and(is_at)
    }

    /// Refuses a file or advice that none of the programs has.
    pub fn check(&self, programs: &[&Woven<'_>]) -> Result<(), Error> {
        let files: BTreeSet<&str> = programs
            .iter()
            .flat_map(|woven| woven.sources.files())
            .map(|file| file.name.as_str())
            .collect();
        if let Some(Position { file, .. }) = &self.position
            && !files.iter().any(|name| is_same_file(file, name))
        {
            return Err(no_such("file", file, &files));
        }
        let all = || {
            programs.iter().flat_map(|woven| {
                woven
                    .weaving
                    .plan
                    .advice
                    .iter()
                    .map(|advice| (advice, woven.sources.locate(advice.span)))
            })
        };
        match &self.advice {
            Some(wanted) if !all().any(|(advice, place)| self.has_advice(advice, place)) => Err(
                no_such("advice", wanted, &all().map(|(advice, _)| advice.name.as_str()).collect()),
            ),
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
    Error::NoSuch(format!("the program has no {noun} `{wanted}`{hint}"))
}

/// Whether one path is the end of the other.
fn is_same_file(a: &str, b: &str) -> bool {
    let parts = |path| Path::new(path).components().rev().filter(|part| *part != Component::CurDir);
    parts(a).next().is_some() && parts(a).zip(parts(b)).all(|(a, b)| a == b)
}
