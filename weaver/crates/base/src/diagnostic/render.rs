//! Diagnostics in the style of rustc, and as JSON.

use super::{Diagnostic, Footer, wording};
use crate::source::Sources;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

impl Diagnostic {
    /// The diagnostic with excerpts from `sources`, in ANSI colours if `colored`.
    pub fn render(&self, sources: &Sources, colored: bool) -> String {
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&self.message).id(self.code));

        let mut files = Vec::new();
        for label in &self.labels {
            if !files.contains(&label.span.file()) {
                files.push(label.span.file());
            }
        }
        for index in files {
            let labels = self.labels.iter().enumerate().filter(|(_, l)| l.span.file() == index);
            let annotations = labels.map(|(rank, label)| {
                let kind =
                    if rank == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
                let text = Some(label.text.as_str()).filter(|text| !text.is_empty());
                kind.span(label.span.range()).label(text)
            });
            let file = &sources.files()[index];
            let snippet = Snippet::source(&file.text).path(wording::one_line(&file.name));
            group = group.element(snippet.annotations(annotations));
        }
        for (footer, text) in &self.footers {
            let level = if *footer == Footer::Help { Level::HELP } else { Level::NOTE };
            group = group.element(level.message(text));
        }
        let renderer = if colored { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }

    /// The diagnostic without its own place or any excerpt, for a tool that shows the place itself.
    #[doc(hidden)]
    pub fn summary(&self, sources: &Sources) -> String {
        self.lines(self.related().map(|(span, text)| format!("{}: {text}", sources.locate(span))))
    }

    /// The diagnostic without any place, for a tool that shows the related ones too.
    #[doc(hidden)]
    pub fn without_places(&self) -> String {
        self.lines(std::iter::empty())
    }

    fn lines(&self, related: impl Iterator<Item = String>) -> String {
        let own = Some(self.labels[0].text.clone()).filter(|text| !text.is_empty());
        let footers = self.footers.iter().map(|(footer, text)| {
            format!("{}: {text}", if *footer == Footer::Help { "help" } else { "note" })
        });
        let lines = own.into_iter().chain(related).chain(footers);
        lines.fold(self.message.clone(), |text, line| text + "\n" + &line)
    }

    /// The diagnostic as one line of JSON, in the format of `docs/cli.md`.
    #[cfg(feature = "json")]
    pub fn to_json(&self, sources: &Sources) -> String {
        use serde_json::{Value, json};
        let labels = self.labels.iter().map(|label| {
            let (start, end) = (sources.locate(label.span), sources.locate(label.span.after()));
            json!({
                "file": start.file, "line": start.line, "column": start.column,
                "end_line": end.line, "end_column": end.column, "message": label.text,
            })
        });
        let footers = |wanted: Footer| -> Value {
            let footers = self.footers.iter().filter(|(footer, _)| *footer == wanted);
            footers.map(|(_, text)| text.as_str()).collect()
        };
        let place = sources.locate(self.span());
        json!({
            "severity": if self.is_error { "error" } else { "warning" },
            "code": self.code,
            "message": self.message,
            "file": place.file, "line": place.line, "column": place.column,
            "labels": labels.collect::<Value>(),
            "notes": footers(Footer::Note),
            "help": footers(Footer::Help),
            "rendered": self.render(sources, false),
        })
        .to_string()
    }
}
