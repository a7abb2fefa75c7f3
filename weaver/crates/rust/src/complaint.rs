//! What `rustc` says of a woven crate: whose fault it is, and how it reads in the user's own text.

use super::mirror::Copy;
use super::package::Package;
use super::proceed::{Form, Proceed};
use super::retreat::{Concession, Retreat};
use super::wrap::STAND_INS_FOR_SELF;
use std::ops::Range;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_plan::SiteId;

/// What `rustc` says if it cannot prove that the future of an `async` closure is `Send`. It names no
/// place but the one that demands `Send`, so every such closure that can be called again is suspect.
const HIGHER_RANKED: [&str; 2] = ["is not general enough", "higher-ranked lifetime error"];

/// An error or a warning of `rustc`.
pub struct Complaint<'a> {
    /// Whether it is no mere warning.
    pub is_error: bool,
    /// Such as `E0382`, or the name of a lint.
    pub code: &'static str,
    /// The problem in one line.
    pub message: String,
    /// Its places in the woven crate. The first is that of the problem.
    pub marks: Vec<Mark<'a>>,
    /// Its notes that have no such place.
    pub notes: Vec<String>,
}

/// A place that a complaint points at.
pub struct Mark<'a> {
    /// The file.
    pub copy: &'a Copy,
    /// In bytes.
    pub range: Range<usize>,
    /// What is said of it.
    pub text: String,
    /// Whether the complaint or one of its notes is about this place, and does not only show it.
    pub is_primary: bool,
}

impl Mark<'_> {
    /// Where it is in the user's file. If it starts in weave's code, the error is where that was put.
    fn origin(&self) -> Result<Span, Span> {
        let (edited, file) = (&self.copy.edited, self.copy.file);
        let start = edited.origin(self.range.start).map_err(|at| Span::new(file, at..at))?;
        let end = edited.origin(self.range.end).unwrap_or_else(|at| at);
        Ok(Span::new(file, start..end.max(start)))
    }

    /// The part of the user's file that it stands for, whoever wrote it.
    pub(super) fn extent(&self) -> Span {
        let [start, last] = self.ends().map(|own| own.unwrap_or_else(|at| at));
        Span::new(self.copy.file, start..(last + 1).max(start))
    }

    /// Whether it starts or ends in code that weave wrote.
    pub(super) fn touches_our_text(&self) -> bool {
        self.ends().iter().any(Result::is_err)
    }

    pub(super) fn written(&self) -> &str {
        self.copy.text().get(self.range.clone()).unwrap_or_default()
    }

    fn ends(&self) -> [Result<usize, usize>; 2] {
        let last = self.range.end.saturating_sub(1).max(self.range.start);
        [self.range.start, last].map(|offset| self.copy.edited.origin(offset))
    }
}

impl Complaint<'_> {
    /// What it says, in words that the user knows.
    pub(super) fn cause(&self) -> String {
        // "mismatched types" says nothing without its label.
        let label = Some(&self.marks[0].text).filter(|own| own.starts_with("expected"));
        without_our_names(
            &label.map_or(self.message.clone(), |own| format!("{}: {own}", self.message)),
        )
    }

    /// Whether its place is in an aspect.
    pub fn is_about_an_aspect(&self, package: &Package) -> bool {
        package.is_aspect_file(self.marks[0].copy.file)
    }

    /// Whether it is about code that weave wrote, or about the braces of a body that weave moved.
    pub fn is_about_a_wrapper(&self) -> bool {
        let own = &self.marks[0];
        own.origin().is_err()
            || own.copy.is_moved_body && own.copy.text().find('{') == Some(own.range.start)
    }
}

impl Package {
    /// What to give up, so that an error may go away. There is nothing if the fault is the advice's,
    /// or leads to no advised function or call. The crate must compile without advice.
    pub fn retreats_from(&self, error: &Complaint<'_>) -> Vec<Retreat> {
        let (own, notes) = (&error.marks[0], &error.marks[1..]);
        if self.is_aspect_file(own.copy.file) {
            return Vec::new();
        }
        // At a call, nothing but `rustc` can tell whether advice fits.
        if let Some(retreat) = self.retreat_from_a_call(error) {
            return vec![retreat];
        }
        if notes.iter().any(|mark| self.blames_advice(mark)) {
            return Vec::new();
        }
        let retreat = |site: SiteId, concession| Retreat {
            site: self.functions[site].fingerprint,
            concession,
            advice: None,
            cause: without_our_names(&error.message),
        };
        if HIGHER_RANKED.iter().any(|words| error.message.contains(words)) {
            let suspects =
                self.functions.indices().filter(|&site| self.repeats_an_async_closure(site));
            let retreats =
                Vec::from_iter(suspects.map(|site| retreat(site, Concession::Repetition)));
            if !retreats.is_empty() {
                return retreats;
            }
        }
        // What a caller cannot do with a future is reported at the call, and noted at the cause.
        let wrappers = error.marks.iter().filter_map(|mark| mark.origin().err());
        let written = notes.iter().chain([own]).filter_map(|mark| mark.origin().ok());
        let at_function = wrappers.chain(written).find_map(|span| {
            let site = self.advised_around(span)?;
            Some(retreat(site, Concession::choose(&self.functions[site].concessions, error.code)?))
        });
        at_function.map_or_else(|| self.retreats_from_calls_near(error), |own| vec![own])
    }

    fn repeats_an_async_closure(&self, site: SiteId) -> bool {
        let wanted = Proceed { form: Form::AsyncClosure, is_repeatable: true };
        self.plan.sites[site]
            .chain
            .iter()
            .any(|&advice| self.aspects.advice[advice].proceed() == Some(wanted))
    }

    /// The complaint with excerpts from the user's text, if its own would show weave's.
    pub fn restate(&self, complaint: &Complaint<'_>) -> Option<Diagnostic> {
        if !complaint.marks.iter().any(|mark| self.shows_a_change(mark, &complaint.marks)) {
            return None;
        }
        let place = |mark: &Mark<'_>| {
            mark.origin().or_else(|at| {
                self.advised_around(at).map(|site| self.plan.sites[site].span).ok_or(at)
            })
        };
        let (own, others) = complaint.marks.split_first()?;
        let make = if complaint.is_error { Diagnostic::error } else { Diagnostic::warning };
        let span = place(own).unwrap_or_else(|at| at);
        let mut diagnostic = make(complaint.code, complaint.message.clone(), span).label(&own.text);
        for mark in others.iter().filter(|mark| !mark.text.is_empty()) {
            if let Ok(other) = place(mark).map(|other| Some(other).filter(|other| *other != span)) {
                diagnostic = match other {
                    Some(other) => diagnostic.also(other, &mark.text),
                    None => diagnostic.note(&mark.text),
                };
            }
        }
        Some(complaint.notes.iter().fold(diagnostic, Diagnostic::note))
    }

    /// Whether the lines from a mark to the last one in its file differ from the user's.
    fn shows_a_change(&self, mark: &Mark<'_>, all: &[Mark<'_>]) -> bool {
        let same_file = all.iter().filter(|other| std::ptr::eq(other.copy, mark.copy));
        let end = same_file.map(|other| other.range.end).max().unwrap_or_default();
        let line_at = |offset| {
            mark.copy.edited.text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
        };
        let (first, last) = (line_at(mark.range.start), line_at(end));
        let [woven, written] = [&mark.copy.edited.text, &self.sources.files()[mark.copy.file].text]
            .map(|text| text.lines().take(last + 1).skip(first));
        mark.copy.is_moved_body || woven.ne(written)
    }

    /// Whether this is a demand of some advice. Those on its `proceed` are for the wrapper to meet.
    fn blames_advice(&self, mark: &Mark<'_>) -> bool {
        let mut demands_on_proceed =
            self.aspects.advice.iter().flat_map(|advice| &advice.proceed_bounds);
        mark.is_primary
            && self.is_aspect_file(mark.copy.file)
            && mark.origin().is_ok_and(|span| !demands_on_proceed.any(|bound| bound.contains(span)))
    }

    /// The innermost advised function whose body has this place.
    fn advised_around(&self, span: Span) -> Option<SiteId> {
        self.functions
            .position(|function| !function.concessions.is_empty() && function.body.contains(span))
    }
}

/// A message with `self` or "a value" for each variable of the wrapper's, which the user has never seen.
fn without_our_names(message: &str) -> String {
    let part = |(index, part): (usize, &str)| {
        let (stars, place) = part.split_at(part.len() - part.trim_start_matches('*').len());
        match index % 2 {
            1 if part.contains("__weave_") => "a value".into(),
            1 if place.split('.').next().is_some_and(|own| STAND_INS_FOR_SELF.contains(&own)) => {
                format!("`{stars}self{}`", &place["self".len()..])
            }
            1 => format!("`{part}`"),
            _ => part.to_owned(),
        }
    };
    message.split('`').enumerate().map(part).collect()
}
