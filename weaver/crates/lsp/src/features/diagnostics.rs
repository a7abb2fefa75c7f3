//! Errors and warnings, and the fixes that their helps describe.

use super::distinct;
use crate::view::{View, Within};
use lsp_types::{
    CodeAction, CodeActionKind, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    Range, TextEdit, WorkspaceEdit,
};
use weave_base::diagnostic::Diagnostic as Finding;
use weave_base::diagnostic::wording::one_line;

pub fn all(view: &View) -> Vec<Diagnostic> {
    distinct(findings(view).map(|(within, finding)| diagnostic(within, finding)))
}

/// Those of the diagnostics on these lines.
pub fn fixes(view: &View, range: Range) -> Vec<CodeAction> {
    distinct(findings(view).filter_map(|(within, finding)| {
        let sources = &within.program.analysis.sources;
        let (span, new) = finding.replacement(sources)?;
        let is_near =
            |own: Range| own.start.line <= range.end.line && range.start.line <= own.end.line;
        let place = within.location(span);
        if !(is_near(within.range(finding.span()))
            || span.file() == within.file && is_near(place.range))
        {
            return None;
        }
        let title = match (sources.text(span), new) {
            ("", new) => format!("Insert `{new}`"),
            (old, "") => format!("Remove `{old}`"),
            (old, new) => format!("Replace `{old}` with `{new}`"),
        };
        let changes = [(place.uri, vec![TextEdit::new(place.range, new.into())])];
        Some(CodeAction {
            title: one_line(&title),
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![diagnostic(within, finding)]),
            is_preferred: Some(true),
            edit: Some(WorkspaceEdit { changes: Some(changes.into()), ..WorkspaceEdit::default() }),
            ..CodeAction::default()
        })
    }))
}

fn findings(view: &View) -> impl Iterator<Item = (Within<'_>, &Finding)> {
    view.programs().flat_map(|within| {
        let all = within.program.analysis.diagnostics.iter();
        all.filter(move |own| own.file() == within.file).map(move |own| (within, own))
    })
}

fn diagnostic(within: Within<'_>, finding: &Finding) -> Diagnostic {
    let related = finding.related().map(|(span, text)| DiagnosticRelatedInformation {
        location: within.location(span),
        message: text.into(),
    });
    Diagnostic {
        range: within.range(finding.span()),
        severity: Some(if finding.is_error() {
            DiagnosticSeverity::Error
        } else {
            DiagnosticSeverity::Warning
        }),
        code: Some(finding.code().to_owned().into()),
        source: Some("weave".into()),
        message: finding.without_places().into(),
        related_information: Some(Vec::from_iter(related)).filter(|all| !all.is_empty()),
        code_description: None,
        tags: None,
        data: None,
    }
}
