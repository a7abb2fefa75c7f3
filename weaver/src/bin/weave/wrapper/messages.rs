//! Running `rustc` on a woven crate, and passing on to Cargo what it says.

use super::invocation::Invocation;
use super::ledger::unmirrored;
use crate::cargo::job::Job;
use serde_json::{Value, json};
use std::collections::HashSet;
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::process::{Command, ExitCode, ExitStatus, Stdio};
use weaver::Diagnostic;
use weaver::rust::{Complaint, Copy, Mark, Package, Retreat, normal};

/// Puts the messages about one woven crate in the user's terms.
pub struct Messages<'a> {
    pub package: &'a Package,
    pub copies: &'a [Copy],
    /// As Cargo has asked for it.
    pub rustc: &'a Invocation,
    pub job: &'a Job,
    pub is_dependency: bool,
    /// Whether the warnings about the crate's own code have been given already.
    pub is_linting: bool,
}

/// A run of `rustc` that has ended.
pub struct Run<'a> {
    messages: Messages<'a>,
    status: ExitStatus,
    /// What it has said, until Cargo is told anything. From then on the run cannot be taken back.
    held: Option<Vec<String>>,
    has_spoken: bool,
}

/// Whether `rustc` says that it has written a file.
pub fn is_artifact(line: &str) -> bool {
    line.starts_with(r#"{"$message_type":"artifact""#)
}

/// Whether Cargo may act on this line. It starts on a crate's dependents as soon as the metadata is written.
pub fn commits(line: &str) -> bool {
    is_artifact(line) && !line.contains(r#""emit":"dep-info""#)
}

impl<'a> Run<'a> {
    pub fn new(rustc: &mut Command, messages: Messages<'a>) -> io::Result<Self> {
        let mut child = rustc.stderr(Stdio::piped()).spawn()?;
        let said = BufReader::new(child.stderr.take().expect("it is piped"));
        let (mut held, mut has_spoken) = (Some(Vec::new()), false);
        for line in said.split(b'\n') {
            let line = String::from_utf8_lossy(&line?).into_owned();
            has_spoken |= !is_artifact(&line);
            if commits(&line) {
                messages.release(held.take());
            }
            match &mut held {
                Some(held) => held.push(line),
                None => messages.pass_on(&line),
            }
        }
        let status = child.wait()?;
        match status.code() {
            Some(_) => Ok(Run { messages, status, held, has_spoken }),
            None => {
                messages.release(held);
                Err(io::Error::other(format!("it was stopped ({status})")))
            }
        }
    }

    pub fn is_silent_success(&self) -> bool {
        self.status.success() && !self.has_spoken
    }

    /// Whether it has failed, and Cargo knows nothing of that yet.
    pub fn is_open_failure(&self) -> bool {
        !self.status.success() && self.held.is_some()
    }

    /// What to give up, at most one thing at a site. There is nothing if any error would remain.
    pub fn retreats(&self) -> Vec<Retreat> {
        let said = self.held.iter().flatten().filter_map(|line| serde_json::from_str(line).ok());
        let errors =
            said.filter_map(|json| self.messages.complaint(&json)).filter(|own| own.is_error);
        let each: Vec<_> =
            errors.map(|error| self.messages.package.retreats_from(&error)).collect();
        if each.iter().any(Vec::is_empty) {
            return Vec::new();
        }
        let mut sites = HashSet::new();
        each.into_iter().flatten().filter(|retreat| sites.insert(retreat.site)).collect()
    }

    /// Passes on all that is held back, and gives the status.
    pub fn finish(self) -> ExitCode {
        self.messages.release(self.held);
        ExitCode::from(self.status.code().and_then(|code| u8::try_from(code).ok()).unwrap_or(1))
    }
}

impl<'a> Messages<'a> {
    /// Says what has been given up, and then what was held back.
    fn release(&self, held: Option<Vec<String>>) {
        let Some(held) = held else { return };
        self.package.given_up().iter().for_each(|warning| self.warn(warning));
        held.iter().for_each(|line| self.pass_on(line));
    }

    /// Gives a warning or an error of weave's own.
    pub fn warn(&self, warning: &Diagnostic) {
        match (self.job.deny_warnings, self.is_dependency) {
            _ if warning.is_error() => self.say(warning),
            (true, _) => self.say(&warning.clone().into_error()),
            (false, false) => self.say(warning),
            // Cargo shows no warning of a dependency's, but does show what is not JSON.
            (false, true) => eprintln!("{}\n", warning.render(self.package.sources(), false)),
        }
    }

    fn pass_on(&self, line: &str) {
        let Ok(mut json) = serde_json::from_str::<Value>(line) else {
            return eprintln!("{}", self.unmirrored(line));
        };
        let is_told = self.is_linting && json["level"] == "warning";
        match self.complaint(&json) {
            Some(warning) if !warning.is_error && warning.is_about_a_wrapper() => {}
            warning
                if is_told
                    && !warning
                        .as_ref()
                        .is_some_and(|own| own.is_about_an_aspect(self.package)) => {}
            Some(complaint) if let Some(restated) = self.package.restate(&complaint) => {
                self.say(&restated)
            }
            _ => {
                self.unmirror(&mut json);
                eprintln!("{json}")
            }
        }
    }

    /// Writes a diagnostic as `rustc` would, in JSON.
    fn say(&self, diagnostic: &Diagnostic) {
        let sources = self.package.sources();
        let level = if diagnostic.is_error() { "error" } else { "warning" };
        let (start, end) =
            (diagnostic.location(sources), sources.locate(diagnostic.span().after()));
        let rendered = match self.wants("diagnostic-short") {
            true => format!("{start}: {level}[{}]: {}\n", diagnostic.code(), diagnostic.message()),
            false => diagnostic.render(sources, self.wants("diagnostic-rendered-ansi")) + "\n\n",
        };
        let span = json!({
            "file_name": start.file, "is_primary": true, "label": null, "text": [],
            "byte_start": diagnostic.range().start, "byte_end": diagnostic.range().end,
            "line_start": start.line, "line_end": end.line,
            "column_start": start.column, "column_end": end.column,
            "suggested_replacement": null, "suggestion_applicability": null, "expansion": null,
        });
        let mut json = json!({
            "$message_type": "diagnostic", "message": diagnostic.message(),
            "code": {"code": diagnostic.code(), "explanation": null}, "level": level,
            "spans": [span], "children": [], "rendered": rendered,
        });
        self.unmirror(&mut json);
        eprintln!("{json}");
    }

    /// Reads a diagnostic of `rustc`, if its place is in the woven crate.
    fn complaint(&self, json: &Value) -> Option<Complaint<'a>> {
        let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        let (mut spans, mut notes) = (list(&json["spans"]), Vec::new());
        spans.sort_by_key(|span| span["is_primary"] != true);
        let labelled = |span: &Value| self.mark(span, text(&span["label"]));
        let mut marks = vec![labelled(spans.first()?)?];
        marks.extend(spans[1..].iter().filter_map(labelled));
        for child in list(&json["children"]) {
            let (message, spans) = (text(&child["message"]), list(&child["spans"]));
            if let Some(new) = spans.iter().find_map(|span| span["suggested_replacement"].as_str())
            {
                // What would mend an error in a wrapper is nothing that the user can write.
                let is_useful = json["level"] != "error" && !new.contains('\n');
                notes.extend(
                    is_useful.then(|| {
                        if new.is_empty() { message } else { format!("{message}: `{new}`") }
                    }),
                );
                continue;
            }
            let subject = spans.iter().find(|span| span["is_primary"] == true);
            match subject.and_then(|span| self.mark(span, message.clone())) {
                Some(mark) => marks.push(mark),
                None => notes.push(message),
            }
        }
        Some(Complaint {
            is_error: json["level"] == "error",
            // A process reads few of these, and then ends.
            code: json["code"]["code"].as_str().unwrap_or("rustc").to_owned().leak(),
            message: text(&json["message"]),
            marks,
            notes,
        })
    }

    /// A span inside a macro of another crate stands for the call of that macro.
    fn mark(&self, span: &Value, text: String) -> Option<Mark<'a>> {
        let is_primary = span["is_primary"] == true;
        let mut calls = std::iter::successors(Some(span), |span| span["expansion"].get("span"));
        calls.find_map(|span| {
            let copy = self.copy_named(span["file_name"].as_str()?)?;
            let [start, end] = ["byte_start", "byte_end"]
                .map(|key| span[key].as_u64().unwrap_or_default() as usize);
            Some(Mark { copy, range: start..end, text: text.clone(), is_primary })
        })
    }

    /// `rustc` names a file by its place in the mirror, or by its original.
    fn copy_named(&self, name: &str) -> Option<&'a Copy> {
        let name = Path::new(name);
        let mut namesakes =
            self.copies.iter().filter(|copy| copy.image.file_name() == name.file_name());
        namesakes.find(|copy| {
            normal(&copy.image) == normal(name) || self.rustc.remapped(&copy.original) == name
        })
    }

    /// Names the user's files in each string of a message.
    fn unmirror(&self, json: &mut Value) {
        match json {
            Value::String(text) => *text = self.unmirrored(text),
            Value::Array(all) => all.iter_mut().for_each(|own| self.unmirror(own)),
            Value::Object(all) => all.values_mut().for_each(|own| self.unmirror(own)),
            _ => {}
        }
    }

    fn unmirrored(&self, text: &str) -> String {
        unmirrored(text, &self.job.state_folder.with_file_name(""), |own| self.rustc.remapped(own))
    }

    /// Whether Cargo has asked for this in the way that messages are rendered.
    fn wants(&self, option: &str) -> bool {
        self.rustc.values("--json").flat_map(|value| value.split(',')).any(|own| own == option)
    }
}
