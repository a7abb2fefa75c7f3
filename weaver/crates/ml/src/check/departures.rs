//! Warnings for programs that Standard ML rejects, but that cannot go wrong when they run.

use super::{Checker, RESERVED_NAMES};
use crate::Dialect;
use crate::syntax::Name;
use crate::types::Leniency;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;

impl Checker {
    /// `rule` is the one that `what` breaks.
    pub fn departs(&mut self, what: String, rule: &str, span: Span) {
        if self.dialect == Dialect::AspectMl && !span.is_in_library() {
            let warning = Diagnostic::warning("not-standard", what, span);
            self.diagnostics.push(warning.note(format!("Standard ML rejects this: {rule}")));
        }
    }

    /// Warns of a name that Standard ML keeps for itself.
    pub fn check_rebinding(&mut self, name: &Name, is_constructor: bool) {
        let rule = match name.text.as_str() {
            "it" if is_constructor => "`it` cannot be a constructor or an exception",
            "=" => "`=` cannot be bound again",
            text if !is_constructor && RESERVED_NAMES.contains(&text) => {
                "`true`, `false`, `nil`, `::` and `ref` cannot be bound or specified again"
            }
            _ => return,
        };
        self.departs(format!("this gives `{}` a new meaning", name.text), rule, name.span);
    }

    pub(super) fn report_leniency(&mut self, leniency: Leniency, span: Span) {
        let (what, rule) = match leniency {
            Leniency::Escape(ty) => (
                format!("this puts `{}` into the type of something older", self.describe(ty)),
                "a type can be named only within its scope",
            ),
            Leniency::Late(ty) => (
                format!("this settles as `{}` a type that was left open", self.describe(ty)),
                "a declaration's type is settled by the `;` that ends it",
            ),
            Leniency::Equality(ty) => (
                format!("`{}` has equality only through its functor's argument", self.describe(ty)),
                "a datatype's equality is decided where its functor is declared",
            ),
        };
        self.departs(what, rule, span);
    }
}
