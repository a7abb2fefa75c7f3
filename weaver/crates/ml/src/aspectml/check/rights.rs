//! Checking the rights of control-flow pairs.

use crate::check::{Checker, Target, Value};
use crate::syntax::Name;
use crate::syntax::aspects::{PairType, Rights};
use crate::tree::*;
use crate::types::*;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_core::ir::Permission;

impl Checker {
    fn pair_of(
        &mut self,
        argument: Option<(Permission, Ty)>,
        result: Option<(Permission, Ty)>,
        has_label: bool,
        span: Span,
    ) -> Ty {
        let both = |side: Option<(Permission, Ty)>| {
            side.map_or([None, None], |(access, ty)| {
                [access.reads.then_some(ty), access.writes.then_some(ty)]
            })
        };
        let label = has_label.then(|| self.unit(span));
        let rights = both(argument).into_iter().chain(both(result)).chain([label]);
        let slots: Vec<Ty> = rights
            .map(|right| {
                self.named(if right.is_some() { PRESENT } else { ABSENT }, right.as_slice(), span)
            })
            .collect();
        self.named(PAIR, &slots, span)
    }

    pub fn pair_type(&mut self, written: &PairType, span: Span) -> Ty {
        let [argument, result] = [&written.argument, &written.result]
            .map(|side| side.as_ref().map(|(access, ty)| (*access, self.ty(ty))));
        self.pair_of(argument, result, written.has_label, span)
    }

    /// The type of a pair with any rights.
    pub fn any_pair(&mut self, span: Span) -> Ty {
        let slots = Slot::ALL.map(|_| self.fresh(span));
        self.named(PAIR, &slots, span)
    }

    /// Declares `$f`, once `f` has been generalised over `generics`.
    pub fn declare_pair(
        &mut self,
        name: &Name,
        function: VariableId,
        rights: Rights,
        generics: &[Ty],
    ) -> VariableId {
        let (Ok(parts) | Err(parts)) = self.arrow(self.tables.variables[function].ty, name.span);
        let [argument, result] =
            [(rights.argument, parts.0, "argument"), (rights.result, parts.1, "result")].map(
                |(access, ty, side)| {
                    let variables = self.tables.types.variables(ty).unwrap_or_default();
                    if !(access.reads || access.writes)
                        || !variables.iter().any(|variable| generics.contains(variable))
                    {
                        return Some((access, ty));
                    }
                    let error = Diagnostic::error(
                        "polymorphic-right",
                        format!(
                            "`{}` is polymorphic in its {side}, so no advice can have a right on \
                             that",
                            name.text
                        ),
                        rights.span,
                    );
                    self.diagnostics.push(
                        error
                            .also(name.span, format!("its {side} is `{}`", self.describe(ty)))
                            .help(format!(
                                "make that right `n`, or give the {side} a type with `:`"
                            )),
                    );
                    Some((access, self.fresh(rights.span)))
                },
            );
        let ty = self.pair_of(argument, result, true, rights.span);
        let variable = self.variable(&name.text, ty, name.span);
        self.scopes
            .innermost()
            .define(&format!("${}", name.text), Value::variable(variable, ty, &[]));
        variable
    }

    /// Requires a right of `pair` for what stands at `span`, and gives the type that it is on.
    pub fn require(&mut self, pair: Ty, slot: Slot, span: Span) -> Ty {
        let ty = self.fresh(span);
        let needed = self.named(PRESENT, &[ty], span);
        let own = self.tables.types.arguments_of(pair, PAIR).map(|slots| slots[slot as usize]);
        if let Some(own) = own.filter(|&own| self.tables.types.unify(own, needed).is_err()) {
            let error = Diagnostic::error(
                "missing-right",
                format!("this needs the right to {}", slot.describe()),
                span,
            );
            self.diagnostics.push(
                error
                    .also(self.tables.types.origin(own), "this withholds it")
                    .note(format!("the pair is `{}`", self.describe(pair))),
            );
        }
        ty
    }

    /// `label`, whose type no program can write.
    pub fn declare_label(&mut self) {
        let span = Span::new(Span::LIBRARY, 0..0);
        let (parameters, body) = self.generalized(&[], |this| {
            let parts = [this.any_pair(span), this.named(STRING, &[], span)];
            let label = this.require(parts[0], Slot::Label, span);
            let unit = this.unit(span);
            this.expect(label, unit, span);
            let ty = this.named(ARROW, &parts, span);
            (vec![ty], true, ty)
        });
        let value = Value {
            scheme: Scheme { parameters, body },
            target: Target::Primitive(Primitive::Label),
            is_constructor: false,
            named_at: None,
        };
        self.scopes.innermost().define("label", value);
    }

    /// Explains a mismatch that comes down to one side's having a right.
    pub fn explain_rights(&self, error: Diagnostic, ours: Ty, theirs: Ty) -> Diagnostic {
        let types = &self.tables.types;
        let (present, absent) = if types.arguments_of(ours, ABSENT).is_some() {
            (theirs, ours)
        } else {
            (ours, theirs)
        };
        let error = error.also(
            types.origin(present),
            if present == theirs { "this needs a right" } else { "this grants a right" },
        );
        let error = error.also(types.origin(absent), "this withholds it");
        if present == ours {
            error.help("rights are dropped only by `pair <- type`")
        } else {
            error
        }
    }
}
