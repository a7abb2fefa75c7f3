//! Errors and warnings as data. They become text only at the edge, in `render`.

mod render;
pub mod wording;

use crate::source::{Location, Sources, Span};

/// An error or a warning about a program.
///
/// A method that takes [`Sources`] needs those that the program was woven from, and may panic on others.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    is_error: bool,
    code: &'static str,
    message: String,
    /// Never empty. The first is the place of the problem.
    labels: Vec<Label>,
    footers: Vec<(Footer, String)>,
    /// Boxed, since a `Result` with a diagnostic is returned in many places.
    fix: Option<Box<Fix>>,
    /// Its location as text, if an `Error` is to show that without the sources.
    pub(crate) place: Option<Box<str>>,
}

#[derive(Clone, Debug)]
struct Label {
    span: Span,
    text: String,
}

/// The edit that a help describes.
#[derive(Clone, Debug)]
enum Fix {
    Place(Span, String),
    /// An old name and a new one. The old one is written in one of the labelled places.
    Name(String, String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Footer {
    Note,
    Help,
}

impl Diagnostic {
    /// Whether this rejects the program, or only warns.
    pub fn is_error(&self) -> bool {
        self.is_error
    }

    /// The name of this kind of problem, such as `unknown-name`.
    pub fn code(&self) -> &str {
        self.code
    }

    /// The problem in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where the problem starts.
    pub fn location<'s>(&self, sources: &'s Sources) -> Location<'s> {
        sources.locate(self.span())
    }
}

/// For weave's own crates.
#[doc(hidden)]
impl Diagnostic {
    /// Which of the sources the problem is in, counted from 0.
    pub fn file(&self) -> usize {
        self.span().file()
    }

    /// Where in that file, in bytes of its text as UTF-8 with `\n` for each line end.
    pub fn range(&self) -> std::ops::Range<usize> {
        self.span().range()
    }

    pub fn error(code: &'static str, message: impl Into<String>, span: Span) -> Self {
        let labels = vec![Label { span, text: String::new() }];
        Diagnostic {
            is_error: true,
            code,
            message: message.into(),
            labels,
            footers: Vec::new(),
            fix: None,
            place: None,
        }
    }

    pub fn warning(code: &'static str, message: impl Into<String>, span: Span) -> Self {
        Diagnostic { is_error: false, ..Self::error(code, message, span) }
    }

    /// A second declaration of `what`, such as "pointcut `p`".
    pub fn duplicate(what: impl AsRef<str>, span: Span, first: Span) -> Self {
        Self::error("duplicate-name", format!("{} is declared twice", what.as_ref()), span)
            .also(first, "first declared here")
    }

    /// Declarations that depend on each other in a circle, each with what it does to the next.
    pub fn cycle(message: String, mut steps: impl Iterator<Item = (Span, String)>) -> Self {
        let (span, text) = steps.next().unwrap_or_default();
        let error = Self::error("cycle", message, span).label(text);
        steps.fold(error, |error, (span, text)| error.also(span, text))
    }

    pub fn never_installed(advice: Span) -> Self {
        Self::warning("never-installed", "this advice is never installed", advice)
            .help("advice has no effect until `advice >> ...` or `advice << ...` is evaluated")
    }

    pub fn span(&self) -> Span {
        self.labels[0].span
    }

    /// Writes `text` under the place of the problem.
    pub fn label(mut self, text: impl Into<String>) -> Self {
        self.labels[0].text = text.into();
        self
    }

    /// Shows a related place.
    pub fn also(mut self, span: Span, text: impl Into<String>) -> Self {
        if !span.is_in_library() {
            self.labels.push(Label { span, text: text.into() });
        }
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.footers.push((Footer::Note, text.into()));
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.footers.push((Footer::Help, text.into()));
        self
    }

    /// Offers the candidate that `name` is most likely a misspelling of, if any.
    pub fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match wording::nearest(name, candidates) {
            Some(near) => self.did_you_mean(name, near),
            None => self,
        }
    }

    pub fn did_you_mean(self, name: &str, near: &str) -> Self {
        let fix = Some(Fix::Name(name.into(), near.into()).into());
        Diagnostic { fix, ..self }.help(format!("did you mean `{near}`?"))
    }

    /// Lets an editor mend the problem, by putting `text` in the place of `span`.
    pub fn fix(self, span: Span, text: impl Into<String>) -> Self {
        Diagnostic { fix: Some(Fix::Place(span, text.into()).into()), ..self }
    }

    /// What to replace to mend the problem, and with what.
    pub fn replacement(&self, sources: &Sources) -> Option<(Span, &str)> {
        let (old, new) = match self.fix.as_deref()? {
            Fix::Place(span, text) => return Some((*span, text)),
            Fix::Name(old, new) => (old, new),
        };
        let is_letter = |c: char| c.is_alphanumeric() || c == '_';
        let within = |Label { span, .. }: &Label| {
            let text = sources.text(*span);
            let is_whole = |&(at, _): &(usize, _)| {
                !text[..at].ends_with(is_letter) && !text[at + old.len()..].starts_with(is_letter)
            };
            let start = span.range().start + text.rmatch_indices(old).find(is_whole)?.0;
            Some(Span::new(span.file(), start..start + old.len()))
        };
        Some((self.labels.iter().find_map(within)?, new))
    }

    /// The related places, each with what is said of it.
    pub fn related(&self) -> impl Iterator<Item = (Span, &str)> {
        self.labels[1..].iter().map(|label| (label.span, label.text.as_str()))
    }

    /// A warning that is an error here, for this reason.
    pub fn denied(self, why: &str) -> Self {
        Diagnostic { is_error: true, ..self }.note(why)
    }

    /// A warning, where warnings are denied.
    pub fn into_error(self) -> Self {
        self.denied("warnings are denied")
    }
}
