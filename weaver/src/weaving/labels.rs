//! Around advice that takes effect where it is declared, as TinyAspect's does.
//!
//! The chain of a label only grows, and at its front. So `proceed` is always a direct call of the
//! advice before, and a call through the label is a direct call of the newest advice that has been
//! declared. Where a call can run both before and after some declaration, a flag says which.

use super::epochs::{Epochs, Period};
use super::matching::Matches;
use super::{Expr, Frame, Function, Reason, Remark, Site, Weaver};
use crate::ir::*;
use crate::source::Span;
use index_vec::IndexVec;
use std::collections::{BTreeMap, HashMap};

#[derive(Default)]
pub struct Labels {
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

pub fn triggers(
    call: &Call,
    aspects: &Aspects,
    matches: &Matches<'_>,
) -> Vec<(FunctionId, Option<DeploymentId>)> {
    if let Some(advice) = call.below {
        return vec![(below(call, advice, aspects, matches), None)];
    }
    let advice = advice_on(call.signature, aspects, matches)
        .into_iter()
        .map(|(id, deployment)| (aspects.advice[id].body, Some(deployment)));
    advice.chain([(call.function, None)]).collect()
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

impl Labels {
    /// Has just the flags that some call tests.
    pub fn new(
        unit: &Unit,
        matches: &Matches<'_>,
        epochs: &Epochs,
        globals: &mut IndexVec<GlobalId, Global>,
    ) -> Self {
        let mut labels = Labels::default();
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
}

impl Weaver<'_> {
    pub(super) fn declare(
        &mut self,
        deployment: DeploymentId,
        span: Span,
        frame: &mut Frame,
    ) -> Expr {
        let epoch = self.epochs.onsets[&deployment].epoch;
        frame.period = Some(Period { first: epoch, last: epoch });
        self.labels.flags.get(&deployment).map_or(Expr::nothing(span), |&flag| {
            Expr::constant(Constant::Bool(true), span).stored_in(flag)
        })
    }

    pub(super) fn call_through_label(
        &mut self,
        call: &Call,
        argument: Expr,
        ty: &Type,
        span: Span,
        frame: &Frame,
    ) -> Expr {
        let aspects = &self.unit.aspects;
        if let Some(advice) = call.below {
            let next = self.plain_instance(below(call, advice, aspects, self.matches));
            return Expr::apply(Op::Call(next), [argument], ty.clone(), span);
        }
        let declared =
            Declared::new(call.signature, frame.period, self.unit, self.matches, self.epochs);
        let chain = declared.advice.iter().rev().map(|&(advice, _)| advice).collect();
        let doubts = declared.advice[declared.surely..].iter().map(|&(advice, _)| {
            Reason::at(
                "a flag is tested, as the call can also run before this advice is declared",
                aspects.advice[advice].span,
            )
            .guarding(advice)
        });
        let site = self.plan.sites.push(Site::known(
            self.unit,
            call.signature,
            span,
            chain,
            doubts.collect(),
        ));

        let callee = if declared.surely < declared.advice.len() {
            self.chooser(call, &declared, &argument.ty, ty)
        } else {
            self.newest(call, &declared.advice)
        };
        let call = Expr::apply(Op::Call(callee), [argument], ty.clone(), span);
        if declared.advice.is_empty() { call } else { call.remarked(Remark::Site(site)) }
    }

    fn newest(&mut self, call: &Call, advice: &[(AdviceId, DeploymentId)]) -> FunctionId {
        self.plain_instance(
            advice
                .last()
                .map_or(call.function, |&(advice, _)| self.unit.aspects.advice[advice].body),
        )
    }

    fn chooser(
        &mut self,
        call: &Call,
        Declared { advice, surely }: &Declared,
        parameter: &Type,
        ty: &Type,
    ) -> FunctionId {
        let key = (call.signature, *surely, advice.len());
        if let Some(&chooser) = self.labels.choosers.get(&key) {
            return chooser;
        }
        let Signature { name, span, .. } = &self.unit.aspects.signatures[call.signature];
        let mut locals = Locals::default();
        let parameter = locals.add("argument", parameter.clone());
        let calling = |callee| {
            Expr::apply(Op::Call(callee), [locals.read(parameter, *span)], ty.clone(), *span)
        };
        let mut body = calling(self.newest(call, &advice[..*surely]));
        for count in *surely + 1..=advice.len() {
            let is_declared = Expr::apply(
                Op::Load(self.labels.flags[&advice[count - 1].1]),
                [],
                Type::Bool,
                *span,
            );
            body = Expr::choose(is_declared, calling(self.newest(call, &advice[..count])), body);
        }
        let header = Header::new(format!("{}_as_advised", name.replace('.', "_")), *span)
            .about(format!("Calls the newest advice so far on `{name}`, declared"));
        let chooser = self.add(Function { header, locals, parameters: vec![parameter], body });
        self.labels.choosers.insert(key, chooser);
        chooser
    }
}
