//! Messages for types that do not agree.

use super::Checker;
use crate::describe::Describer;
use crate::types::{ABSENT, Node, Ty, Unknown, VariableKind};
use crate::unify::Clash;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;

impl Checker {
    pub fn describe(&self, ty: Ty) -> String {
        Describer::new(&self.tables.types).ty(ty)
    }

    /// Requires that what stands at `span`, which is a `found`, be a `wanted`.
    pub fn expect(&mut self, found: Ty, wanted: Ty, span: Span) {
        let error = self.mismatch(found, wanted, span);
        self.diagnostics.extend(error);
    }

    /// Unifies two types. If they differ, gives the error for the caller to add to and report.
    pub fn mismatch(&mut self, found: Ty, wanted: Ty, span: Span) -> Option<Diagnostic> {
        let outcome = self.tables.types.unify(found, wanted);
        if let Some(leniency) = self.tables.types.leniency.take().filter(|_| outcome.is_ok()) {
            self.report_leniency(leniency, span);
        }
        match outcome.err()? {
            Clash::TooLarge => {
                self.too_large(span);
                None
            }
            clash => {
                let error = self.explain(clash, found, wanted, span);
                // The other operand of `=` or `<` would fail in the same way.
                if let Node::Variable(
                    wanted @ Unknown {
                        kind: VariableKind::Free | VariableKind::Overloaded(_), ..
                    },
                ) = self.tables.types.node_mut(wanted)
                {
                    (wanted.kind, wanted.needs_equality) = (VariableKind::Free, false);
                }
                Some(error)
            }
        }
    }

    fn explain(&self, clash: Clash, found: Ty, wanted: Ty, span: Span) -> Diagnostic {
        let types = &self.tables.types;
        let mut describer = Describer::new(&self.tables.types);
        let (wanted_text, found_text) = (describer.ty(wanted), describer.ty(found));
        let error = |message: String| {
            Diagnostic::error("type-mismatch", message, span)
                .label(format!("this is `{found_text}`"))
        };
        let differ = || error(format!("expected `{wanted_text}`, found `{found_text}`"));
        let mut traced = |error: Diagnostic, part: Ty| match types.origin(part) {
            origin if span.contains(origin) => error,
            origin => error.also(origin, format!("`{}` comes from here", describer.ty(part))),
        };
        let short = |part: Ty| Describer::new(types).ty(part);
        match clash {
            Clash::Differ(ours, theirs)
                if [ours, theirs]
                    .iter()
                    .any(|&part| types.arguments_of(part, ABSENT).is_some()) =>
            {
                self.explain_rights(differ(), ours, theirs)
            }
            Clash::Differ(ours, theirs) => {
                let error = traced(differ(), ours);
                let error = traced(error, theirs);
                if short(ours) == short(theirs) {
                    error.note("these are different types with one name")
                } else {
                    error
                }
            }
            Clash::Circular => differ().note("a type cannot contain itself"),
            Clash::NoEquality(part) => {
                traced(error(format!("`{}` cannot be compared with `=`", short(part))), part)
            }
            Clash::NotOrdered(part) => {
                traced(error(format!("`{}` has no order", short(part))), part)
                    .note("`<` and its kin compare numbers, strings and characters")
            }
            Clash::NoField(part, label) => {
                traced(error(format!("`{}` has no field `{label}`", short(part))), part)
            }
            Clash::Escapes(part) => traced(differ(), part).note(format!(
                "`{}` stands for every type, so it cannot be one that is fixed outside its \
                 declaration",
                short(part)
            )),
            Clash::LeavesLet(part) => {
                error(format!("`{}` cannot leave the `let` that declares it", short(part)))
            }
            Clash::TooLarge => unreachable!("that is reported as a limit"),
        }
    }
}
