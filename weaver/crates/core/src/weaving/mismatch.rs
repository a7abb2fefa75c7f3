//! Why a pointcut does not match one join point.

use super::matching::Matches;
use crate::ir::{Advice, JoinPointKind, Pointcut, PointcutKind, Signature};
use weave_plan::Reason;

pub fn of_pointcut(advice: &Advice, signature: &Signature, matches: &Matches<'_>) -> Vec<Reason> {
    let mut reasons = Vec::new();
    failing_parts(&advice.pointcut, signature, matches, &mut reasons);
    if reasons.is_empty() && !advice.tried_at.contains(&signature.kind) {
        let text =
            format!("advice is tried at a {0} only if it mentions `{0}`", signature.kind.name());
        reasons.push(Reason::at(text, advice.pointcut.span));
    }
    reasons
}

fn failing_parts(
    pointcut: &Pointcut,
    signature: &Signature,
    matches: &Matches<'_>,
    reasons: &mut Vec<Reason>,
) {
    if matches.guard(pointcut, signature).can_be(true) {
        return;
    }
    let (kind, name) = (signature.kind, &signature.name);
    let text = match &pointcut.kind {
        PointcutKind::All(parts) | PointcutKind::Any(parts) => {
            return parts.iter().for_each(|part| failing_parts(part, signature, matches, reasons));
        }
        PointcutKind::Kind(wanted) => format!("this {} is no {}", kind.name(), wanted.name()),
        PointcutKind::Named(wanted) if kind == JoinPointKind::Event => {
            format!("`{name}` is not `{wanted}`, and does not extend it")
        }
        PointcutKind::Named(_) if signature.answers_to.is_empty() => {
            format!("a {} has no name", kind.name())
        }
        PointcutKind::Named(wanted) => format!("the name `{name}` does not fit `{wanted}`"),
        PointcutKind::InAdvice => format!("this {} is in no advice", kind.name()),
        PointcutKind::Not(_) => format!("the pointcut excludes this {}", kind.name()),
        PointcutKind::Within(_) => "no event of the program can begin the `cflow`".into(),
        PointcutKind::Test(_) | PointcutKind::Computed => return,
    };
    reasons.push(Reason::at(text, pointcut.span));
}
