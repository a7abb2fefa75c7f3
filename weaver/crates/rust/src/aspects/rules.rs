//! Rules: join points that an aspect forbids, or warns of.

use super::Part;
use super::reader::name_of;
use crate::pointcut::{Pointcut, PointcutKind};
use crate::source::span_of;
use syn::{Attribute, Expr, ExprLit, ItemConst, Lit};
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;

/// The attributes of a rule.
pub const RULES: [&str; 2] = ["declare_error", "declare_warning"];

pub struct Rule {
    pub aspect: usize,
    pub pointcut: Pointcut,
    /// The place of its name.
    pub span: Span,
    name: String,
    message: String,
    is_error: bool,
}

pub fn is_rule(attribute: &Attribute) -> bool {
    name_of(attribute).is_some_and(|name| RULES.contains(&&*name))
}

impl Rule {
    pub(super) fn read(
        part: &Part,
        constant: &ItemConst,
        attribute: &Attribute,
        pointcut: Pointcut,
    ) -> Result<Rule, Diagnostic> {
        let Expr::Lit(ExprLit { lit: Lit::Str(message), .. }) = &*constant.expr else {
            let place = span_of(part.file, &constant.expr);
            return Err(Diagnostic::error("bad-advice", "a rule's message is one string", place)
                .note("weave reads it from the text, before anything is compiled"));
        };
        Ok(Rule {
            aspect: part.aspect,
            pointcut,
            span: span_of(part.file, &constant.ident),
            name: constant.ident.to_string(),
            message: message.value(),
            is_error: name_of(attribute).is_some_and(|name| name == RULES[0]),
        })
    }

    /// The error for a pointcut that only the running program could decide.
    pub(super) fn undecidable(&self) -> Option<Diagnostic> {
        let flow = self.pointcut.find(|kind| matches!(kind, PointcutKind::Flow(..)))?;
        let message = format!("the rule `{}` cannot be decided before the program runs", self.name);
        Some(
            Diagnostic::error("bad-advice", message, flow.span)
                .help("use `within` for where a call stands, or test the `cflow` in advice"),
        )
    }

    /// What it says of a join point that it matches.
    pub fn broken_at(&self, span: Span, join_point: String) -> Diagnostic {
        let broken = match self.is_error {
            true => Diagnostic::error("rule", &*self.message, span),
            false => Diagnostic::warning("rule", &*self.message, span),
        };
        broken.label(join_point).also(self.span, "the rule is declared here")
    }
}
