//! The passes, in order, for a program in any of the languages.

use crate::emit::{self, Layout};
use crate::ir;
use crate::optimise::optimise;
use crate::weaving::{self, Weaving};
use std::collections::BTreeSet;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::{Sources, Span};
use weave_base::{Error, Options, with_room_to_recurse};
use weave_plan::{AdviceId, Plan, Printed, Reason, SiteId};

/// A program that its front end has accepted.
pub trait Lower: Send {
    /// The program as IR. This fails only past a limit.
    fn lower(
        &self,
        prints_result: bool,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<ir::Unit, Diagnostic>;
}

/// A program that has been lowered, woven and optimised.
pub struct Compiled<'a> {
    /// Its files.
    pub sources: &'a Sources,
    /// How it was woven.
    pub options: Options,
    /// In reading order.
    pub warnings: Vec<Diagnostic>,
    unit: ir::Unit,
    weaving: Weaving,
}

/// Runs a front end's `check` and then the passes, on a deep stack. Also gives the checked program,
/// which is what an interpreter runs.
///
/// # Errors
/// [`Error::Rejected`] with all that was found, if the program is wrong.
pub fn compile<P: Lower>(
    check: impl FnOnce(&Sources, &mut Vec<Diagnostic>) -> Option<P> + Send,
    sources: &Sources,
    options: Options,
) -> Result<(Compiled<'_>, P), Error> {
    if sources.files().is_empty() {
        return Err(Error::NoFiles);
    }
    with_room_to_recurse(|| {
        let mut diagnostics = sources.diagnostics().to_vec();
        match check(sources, &mut diagnostics) {
            Some(checked) if !diagnostics.iter().any(Diagnostic::is_error) => {
                Ok((passes(&checked, sources, options, diagnostics)?, checked))
            }
            _ => Err(Error::rejected(in_reading_order(diagnostics), sources)),
        }
    })
}

/// Only the plan and the diagnostics, which take no optimising. This needs a deep stack.
pub fn plan(checked: &dyn Lower, diagnostics: &mut Vec<Diagnostic>) -> Option<Plan> {
    let unit =
        checked.lower(true, diagnostics).map_err(|refusal| diagnostics.push(refusal)).ok()?;
    Some(weaving::weave(&unit, false, diagnostics).plan)
}

fn passes<'a>(
    checked: &dyn Lower,
    sources: &'a Sources,
    options: Options,
    mut diagnostics: Vec<Diagnostic>,
) -> Result<Compiled<'a>, Error> {
    // Syntax, modules and polymorphism are gone from here on. Each language's aspect forms remain.
    let unit = checked
        .lower(!options.no_result, &mut diagnostics)
        .map_err(|refusal| Error::rejected(vec![refusal], sources))?;
    verify("lowering", &unit.program)?;

    // Shadows, pointcuts and advice are gone from here on.
    let weaving = optimised(weaving::weave(&unit, options.no_static, &mut diagnostics))?;

    if options.deny_warnings {
        diagnostics = diagnostics.into_iter().map(Diagnostic::into_error).collect();
    }
    if options.deny_residual {
        diagnostics.extend(weaving.plan.residue());
    }
    let warnings = in_reading_order(diagnostics);
    if warnings.iter().any(Diagnostic::is_error) {
        return Err(Error::rejected(warnings, sources));
    }
    Ok(Compiled { sources, options, warnings, unit, weaving })
}

impl Compiled<'_> {
    /// What was decided at each site.
    pub fn plan(&self) -> &Plan {
        &self.weaving.plan
    }

    /// The name and the place of the first function that a host must supply.
    pub fn first_extern(&self) -> Option<(&str, Span)> {
        self.weaving.program.boundary.externs.first().map(|first| (&*first.name, first.span))
    }

    /// The program as Rust.
    pub fn rust(&self, layout: Layout) -> Result<String, Error> {
        with_room_to_recurse(|| self.emit(&self.weaving, layout))
    }

    /// The module as it would be if this advice never applied. It is woven from the same lowered
    /// program, with the advice's variables and types, so all that differs is what the weaver does.
    pub fn rust_without(&self, left_out: &BTreeSet<AdviceId>) -> Result<String, Error> {
        with_room_to_recurse(|| {
            let weaving = weaving::weave_without(&self.unit, self.options.no_static, left_out);
            self.emit(&optimised(weaving)?, Layout::Module)
        })
    }

    /// The module, with where its lines come from.
    pub fn listing(&self) -> Result<Printed, Error> {
        emit::emit_mapped(&self.weaving, self.sources, self.options.full_paths).map_err(unprintable)
    }

    /// Why each piece of advice is not at each site.
    pub fn absences(&self, questions: &[(SiteId, AdviceId)]) -> Vec<Vec<Reason>> {
        weaving::absences(&self.unit, self.options.no_static, questions)
    }

    fn emit(&self, weaving: &Weaving, layout: Layout) -> Result<String, Error> {
        emit::emit(weaving, self.sources, layout, self.options.full_paths).map_err(unprintable)
    }
}

fn unprintable(cause: syn::Error) -> Error {
    Error::Bug(format!("the generated Rust cannot be printed: {cause}"))
}

fn optimised(mut weaving: Weaving) -> Result<Weaving, Error> {
    verify("weaving", &weaving.program)?;
    optimise(&mut weaving.program);
    verify("optimising", &weaving.program)?;
    Ok(weaving)
}

fn verify<S: ir::Stage>(pass: &str, program: &ir::Program<S>) -> Result<(), Error> {
    ir::check::check(program)
        .map_err(|fault| Error::Bug(format!("{pass} made ill-formed IR {fault}")))
}

fn in_reading_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(Diagnostic::span);
    diagnostics
}
