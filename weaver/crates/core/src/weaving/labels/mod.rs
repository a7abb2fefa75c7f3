//! Around advice that takes effect where it is declared, as TinyAspect's does.
//!
//! The chain of a label only grows, and at its front. So `proceed` is always a direct call of the
//! advice before, and a call through the label is a direct call of the newest advice that has been
//! declared. Where a call can run both before and after some declaration, a flag says which.

mod mismatch;

use super::epochs::{Epochs, Period};
use super::matching::Matches;
use super::mechanism::{Form, Frame, Mechanism};
use super::output::Output;
use super::schedule::Trigger;
use super::{Expr, Function, Remark};
use crate::ir::*;
use std::collections::{BTreeMap, HashMap};
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_plan::{Reason, SiteId};

pub struct Labels<'a> {
    epochs: &'a Epochs,
    /// When the point that weaving has reached can run, if ever.
    period: Option<Period>,
    flags: BTreeMap<DeploymentId, GlobalId>,
    /// For a label, and the counts of its advice that is surely and that is perhaps declared.
    choosers: HashMap<(SignatureId, usize, usize), FunctionId>,
}

/// The advice on a label that has been declared in a period, oldest first.
struct Declared {
    advice: Vec<(AdviceId, DeploymentId)>,
    /// How much of it is declared all through the period.
    surely: usize,
}

fn advice_on(
    signature: SignatureId,
    aspects: &Aspects,
    matches: &Matches<'_>,
) -> Vec<(AdviceId, DeploymentId)> {
    let declared = |id: AdviceId| match aspects.advice[id].deployment {
        Deployment::Declared(deployment) => Some((id, deployment)),
        _ => None,
    };
    matches.advice(signature).filter_map(declared).collect()
}

/// What a `proceed` calls.
fn below(call: &Call, advice: AdviceId, aspects: &Aspects, matches: &Matches<'_>) -> FunctionId {
    let earlier = matches.advice(call.signature).take_while(|&earlier| earlier != advice).last();
    earlier.map_or(call.function, |earlier| aspects.advice[earlier].body)
}

pub fn triggers(call: &Call, aspects: &Aspects, matches: &Matches<'_>) -> Vec<Trigger> {
    let trigger = |function, deployment| Trigger { function, deployment };
    if let Some(advice) = call.below {
        return vec![trigger(below(call, advice, aspects, matches), None)];
    }
    let advice = advice_on(call.signature, aspects, matches)
        .into_iter()
        .map(|(id, deployment)| trigger(aspects.advice[id].body, Some(deployment)));
    advice.chain([trigger(call.function, None)]).collect()
}

impl Declared {
    fn new(
        signature: SignatureId,
        period: Option<Period>,
        unit: &Unit,
        matches: &Matches<'_>,
        epochs: &Epochs,
    ) -> Self {
        let mut advice = advice_on(signature, &unit.aspects, matches);
        let Period { first, last } = period.unwrap_or(Period { first: 0, last: 0 });
        advice.retain(|(_, deployment)| epochs.onsets[deployment].epoch <= last);
        Declared {
            surely: advice
                .partition_point(|(_, deployment)| epochs.onsets[deployment].epoch <= first),
            advice,
        }
    }
}

impl Mechanism for Labels<'_> {
    fn begin(&mut self, frame: &mut Frame) {
        self.period = self.epochs.period(frame.source);
    }

    fn rewrite(&mut self, mut form: Form<'_>, _: &mut Frame, out: &mut Output<'_>) -> Expr {
        match form.kind {
            Unwoven::Deploy(deployment) => self.declare(*deployment, form.span),
            Unwoven::Call(call) => self.call(call, form.pop(), form.ty, form.span, out),
            _ => unreachable!("the form has to do with a label"),
        }
    }

    fn warnings(&self, out: &Output<'_>) -> Vec<Diagnostic> {
        let warn = |advice: &Advice| {
            let Deployment::Declared(deployment) = advice.deployment else { return None };
            if self.awaits_a_client(advice, deployment, out.unit) {
                return None;
            }
            let warning = advice.never_runs("no call goes through its label once it is declared");
            let mut labels = out
                .unit
                .aspects
                .signatures
                .iter()
                .filter(|label| out.matches.guard(&advice.pointcut, label).can_be(true));
            Some(match labels.any(|label| label.forwards.iter().any(|forward| forward.is_sealed)) {
                true => {
                    warning.note("the calls inside a sealed structure have labels of their own")
                }
                false => warning,
            })
        };
        out.idle_advice().filter_map(warn).collect()
    }

    fn mismatch(&self, site: SiteId, advice: AdviceId, out: &Output<'_>) -> Vec<Reason> {
        let aspects = &out.unit.aspects;
        Vec::from_iter(mismatch::other_label(out.signature(site), advice, aspects, out.matches))
    }

    fn not_deployed(&self, _: SiteId, advice: AdviceId, out: &Output<'_>) -> Vec<Reason> {
        let declared = out.unit.aspects.advice[advice].span;
        vec![Reason::at("the call never runs after the advice is declared", declared)]
    }
}

impl<'a> Labels<'a> {
    /// Allocates just the flags that some call tests.
    pub fn new(epochs: &'a Epochs, out: &mut Output<'_>) -> Self {
        let &mut Output { unit, matches, ref mut globals, .. } = out;
        let mut labels =
            Labels { epochs, period: None, flags: BTreeMap::new(), choosers: HashMap::new() };
        for (id, function) in unit.program.functions.iter_enumerated() {
            function.body.walk_stage(|form, _| {
                let Unwoven::Call(Call { signature, below: None, .. }) = form else { return };
                let Declared { advice, surely } =
                    Declared::new(*signature, epochs.period(id), unit, matches, epochs);
                for &(advice, deployment) in &advice[surely..] {
                    let flag = || {
                        globals.push(Global {
                            name: format!("has_{}", unit.aspects.advice[advice].name),
                            ty: Type::Bool,
                        })
                    };
                    labels.flags.entry(deployment).or_insert_with(flag);
                }
            });
        }
        labels
    }

    /// Whether this is a structure's own advice, and nothing in that structure is called from then
    /// on. A library is checked by itself, and its advice is for the clients to come.
    fn awaits_a_client(&self, advice: &Advice, deployment: DeploymentId, unit: &Unit) -> bool {
        let functions = &unit.program.functions;
        let Some(module) = &functions[advice.body].header.module else { return false };
        let onset = self.epochs.onsets[&deployment].epoch;
        !functions.iter_enumerated().any(|(id, function)| {
            let inner = function.header.module.as_ref().and_then(|own| own.strip_prefix(module));
            inner.is_some_and(|inner| inner.is_empty() || inner.starts_with('_'))
                && self.epochs.period(id).is_some_and(|period| period.last >= onset)
        })
    }

    fn declare(&mut self, deployment: DeploymentId, span: Span) -> Expr {
        let epoch = self.epochs.onsets[&deployment].epoch;
        self.period = Some(Period { first: epoch, last: epoch });
        self.flags.get(&deployment).map_or(Expr::nothing(span), |&flag| {
            Expr::constant(Constant::Bool(true), span).stored_in(flag)
        })
    }

    fn call(
        &mut self,
        call: &Call,
        argument: Expr,
        ty: &Type,
        span: Span,
        out: &mut Output<'_>,
    ) -> Expr {
        let aspects = &out.unit.aspects;
        if let Some(advice) = call.below {
            let next = out.plain_copy(below(call, advice, aspects, out.matches));
            return Expr::apply(Op::Call(next), [argument], ty.clone(), span);
        }
        let declared =
            Declared::new(call.signature, self.period, out.unit, out.matches, self.epochs);
        let chain = declared.advice.iter().rev().map(|&(advice, _)| advice).collect();
        let doubts = declared.advice[declared.surely..].iter().map(|&(advice, _)| {
            Reason::at(
                "a flag is tested, as the call can also run before this advice is declared",
                aspects.advice[advice].span,
            )
            .guarding(advice)
        });
        let site = out.plan_known(call.signature, span, chain, doubts.collect());

        let callee = if declared.surely < declared.advice.len() {
            self.chooser(call, &declared, &argument.ty, ty, out)
        } else {
            newest(call, &declared.advice, out)
        };
        let call = Expr::apply(Op::Call(callee), [argument], ty.clone(), span);
        if declared.advice.is_empty() { call } else { call.remarked(Remark::Site(site)) }
    }

    /// The function that calls the newest advice whose flag is set.
    fn chooser(
        &mut self,
        call: &Call,
        Declared { advice, surely }: &Declared,
        parameter: &Type,
        ty: &Type,
        out: &mut Output<'_>,
    ) -> FunctionId {
        let key = (call.signature, *surely, advice.len());
        if let Some(&chooser) = self.choosers.get(&key) {
            return chooser;
        }
        let Signature { name, span, .. } = &out.unit.aspects.signatures[call.signature];
        let mut locals = Locals::default();
        let parameter = locals.add("argument", parameter.clone());
        let calling = |callee| {
            Expr::apply(Op::Call(callee), [locals.read(parameter, *span)], ty.clone(), *span)
        };
        let mut body = calling(newest(call, &advice[..*surely], out));
        for count in *surely + 1..=advice.len() {
            let is_declared =
                Expr::apply(Op::Load(self.flags[&advice[count - 1].1]), [], Type::Bool, *span);
            body = Expr::choose(is_declared, calling(newest(call, &advice[..count], out)), body);
        }
        let header = Header::new(format!("{}_as_advised", name.replace('.', "_")), *span)
            .about(format!("Calls the newest advice so far on `{name}`, declared"));
        let chooser = out.add(Function { header, locals, parameters: vec![parameter], body });
        self.choosers.insert(key, chooser);
        chooser
    }
}

/// The woven body of the last of `advice`, or else the function behind the label.
fn newest(call: &Call, advice: &[(AdviceId, DeploymentId)], out: &mut Output<'_>) -> FunctionId {
    let body = |&(advice, _): &(AdviceId, _)| out.unit.aspects.advice[advice].body;
    out.plain_copy(advice.last().map_or(call.function, body))
}
