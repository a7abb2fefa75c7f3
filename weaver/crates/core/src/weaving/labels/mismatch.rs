//! Why advice on one label is not at a call through another.

use crate::ir::{AdviceId, Aspects, Forward, Signature};
use crate::weaving::matching::Matches;
use weave_plan::Reason;

/// Gives nothing if the advice is on the label that is called.
pub fn other_label(
    called: &Signature,
    id: AdviceId,
    aspects: &Aspects,
    matches: &Matches<'_>,
) -> Option<Reason> {
    // A label may have several signatures, so it is known by its name and its place.
    let is_called = |name: &str, span| name == called.name && span == called.span;
    let own =
        aspects.signatures.indices().find(|&own| matches.advice(own).any(|advice| advice == id))?;
    let own = &aspects.signatures[own];
    if is_called(&own.name, own.span) {
        return None;
    }
    let onward = &called.forwards;
    if let Some(forward) =
        onward.iter().find(|forward| forward.name == own.name && forward.declared == own.span)
    {
        let text = format!(
            "it runs one step later: this call goes on to `{}`, at a site of its own",
            own.name
        );
        return Some(Reason::at(text, forward.by));
    }
    let mut passed =
        own.forwards.iter().rev().skip_while(|forward| !is_called(&forward.name, forward.declared));
    Some(match passed.next() {
        Some(Forward { by, is_sealed: true, .. }) => Reason::at(
            format!(
                "a signature gives `{}` a new label, and this call is behind it, out of the \
                 advice's sight",
                called.name
            ),
            *by,
        ),
        Some(Forward { by, .. }) => Reason::at(
            format!(
                "the advice is on `{}`, a second label that this call does not go through",
                own.name
            ),
            *by,
        ),
        None if own.name == called.name => {
            Reason::at(format!("the advice is on another `{}`", own.name), own.span)
        }
        None => Reason::at(format!("the advice is on `{}`", own.name), aspects.advice[id].span),
    })
}
