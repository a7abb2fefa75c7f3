//! Copying the functions that can run, and handing each of their forms to its mechanism.

use super::events::Events;
use super::labels::Labels;
use super::layers::Layers;
use super::mechanism::{Form, Frame, Mechanism};
use super::operations::Operations;
use super::output::Output;
use super::pairs::Pairs;
use super::{Expr, Function, Weaving, exports, unmatched};
use crate::ir::{self, AdviceId, Boundary, Deployment, ExprKind, FunctionId, Op, Unit, Unwoven};
use std::collections::HashMap;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_plan::{Reason, SiteId};

pub struct Mechanisms<'a> {
    pub operations: Operations,
    pub labels: Labels<'a>,
    pub pairs: Pairs<'a>,
    pub events: Events<'a>,
    pub layers: Layers<'a>,
}

pub struct Driver<'a> {
    mechanisms: Mechanisms<'a>,
    out: Output<'a>,
    /// The woven `main` and exports.
    main: FunctionId,
    boundary: Boundary,
    namesakes: HashMap<FunctionId, usize>,
    /// The woven functions that hold each `register` and each installation.
    deployers: HashMap<Span, Vec<FunctionId>>,
}

impl Mechanisms<'_> {
    fn all(&mut self) -> [&mut dyn Mechanism; 5] {
        let Mechanisms { operations, labels, pairs, events, layers } = self;
        [operations, labels, pairs, events, layers]
    }

    fn of_form(&mut self, form: &Unwoven) -> &mut dyn Mechanism {
        use Unwoven::*;
        match form {
            Operation { .. } => &mut self.operations,
            Call(_) | Deploy(_) => &mut self.labels,
            Pair(_) | Entry(_) | Advice { .. } | Install(..) | Return { .. } => &mut self.pairs,
            Region { .. } | Register(_) | Unregister(_) => &mut self.events,
            Send(_) | Scope { .. } => &mut self.layers,
        }
    }

    fn of_deployment(&self, deployment: &Deployment) -> &dyn Mechanism {
        match deployment {
            Deployment::Always => &self.operations,
            Deployment::Declared(_) => &self.labels,
            Deployment::Installed(_) => &self.pairs,
            Deployment::Registered { .. } => &self.events,
            Deployment::Layered { .. } => &self.layers,
        }
    }

    fn root(&mut self, function: FunctionId, out: &mut Output<'_>) -> FunctionId {
        let special = self.all().into_iter().find_map(|mechanism| mechanism.root(function, out));
        special.unwrap_or_else(|| out.plain_copy(function))
    }
}

impl<'a> Driver<'a> {
    /// Weaves every function that can run, and plans every site.
    pub fn weave(mut mechanisms: Mechanisms<'a>, mut out: Output<'a>) -> Self {
        let unit = out.unit;
        let mut driver = Driver {
            main: mechanisms.root(unit.program.main, &mut out),
            boundary: unit.program.boundary.clone(),
            namesakes: namesakes(unit),
            deployers: HashMap::new(),
            mechanisms,
            out,
        };
        driver.weave_pending();
        // The exports come last, so that adding one renames nothing.
        driver.queue_exports();
        driver.weave_pending();
        driver.plan_dead_code();
        driver
    }

    pub fn warnings(&mut self) -> Vec<Diagnostic> {
        let mut warnings = unmatched::warnings(self.out.unit, self.out.matches);
        warnings.extend(self.mechanisms.all().iter().flat_map(|each| each.warnings(&self.out)));
        warnings
    }

    /// Why advice is not in a site's chain: it does not match, or else it is not deployed.
    pub fn absence(&self, site: SiteId, advice: AdviceId) -> Vec<Reason> {
        let deployment = &self.out.unit.aspects.advice[advice].deployment;
        let mechanism = self.mechanisms.of_deployment(deployment);
        let mismatch = mechanism.mismatch(site, advice, &self.out);
        if !mismatch.is_empty() {
            mismatch
        } else if self.out.is_dead(site) {
            vec![Reason::new("the program never runs this code")]
        } else {
            mechanism.not_deployed(site, advice, &self.out)
        }
    }

    pub fn finish(mut self) -> Weaving {
        let (mut program, mut plan) = self.out.into_program(self.main, self.boundary);
        exports::blame(&program, &self.deployers, &mut plan);
        self.mechanisms.all().into_iter().for_each(|mechanism| mechanism.finish(&mut program));
        Weaving { program, plan }
    }

    fn queue_exports(&mut self) {
        for export in &mut self.boundary.exports {
            if let Op::Call(entry) = &mut export.op {
                *entry = self.mechanisms.root(*entry, &mut self.out);
            }
        }
        for mechanism in self.mechanisms.all() {
            mechanism.export(&mut self.boundary, &mut self.out);
        }
    }

    fn weave_pending(&mut self) {
        while let Some((source, variant)) = self.out.next_pending() {
            let function = &self.out.unit.program.functions[source];
            let mut frame = Frame {
                id: self.out.copy(source, variant),
                source,
                variant,
                header: function.header.clone(),
                locals: function.locals.clone(),
                parameters: function.parameters.clone(),
            };
            if let Some(rank) = self.namesakes.get(&source) {
                let earlier = frame.header.distinction.iter().map(|word| format!("{word}_"));
                frame.header.distinction = Some(earlier.chain([rank.to_string()]).collect());
            }
            self.mechanisms.all().into_iter().for_each(|mechanism| mechanism.begin(&mut frame));
            let body = self.expr(&function.body, &mut frame);
            let Frame { id, header, locals, parameters, .. } = frame;
            self.out.define(id, Function { header, locals, parameters, body });
        }
    }

    fn expr(&mut self, expr: &ir::Expr<Unwoven>, frame: &mut Frame) -> Expr {
        let kind = match expr.map(|child| self.expr(child, frame)) {
            Ok(mut copy) => {
                if let ExprKind::Apply(Op::Call(callee), operands) = &mut copy.kind {
                    let special =
                        self.mechanisms.all().into_iter().find_map(|each| {
                            each.callee(*callee, operands, expr.span, &mut self.out)
                        });
                    *callee = special.unwrap_or_else(|| self.out.plain_copy(*callee));
                }
                return copy;
            }
            Err(form) => form,
        };
        if matches!(kind, Unwoven::Register(_) | Unwoven::Install(..)) {
            self.deployers.entry(expr.span).or_default().push(frame.id);
        }
        self.mechanisms.of_form(kind).enter(kind, frame);
        let children = expr.children().into_iter().map(|child| self.expr(child, frame)).collect();
        let form = Form { kind, children, ty: &expr.ty, span: expr.span };
        self.mechanisms.of_form(kind).rewrite(form, frame, &mut self.out)
    }

    /// Shadows that can never run are not woven, so no advice applies to them.
    fn plan_dead_code(&mut self) {
        let Unit { program, aspects, .. } = self.out.unit;
        aspects.absent.iter().for_each(|&(signature, span)| self.out.plan_dead(signature, span));
        let copied = self.out.copied();
        for (_, function) in
            program.functions.iter_enumerated().filter(|(id, _)| !copied.contains(id))
        {
            function.body.walk_stage(|form, span| {
                let signature = match form {
                    Unwoven::Entry(entry) => Some(aspects.pairs[entry.pair].signature),
                    _ => form.signature(),
                };
                if let Some(signature) = signature {
                    self.out.plan_dead(signature, span);
                }
            });
        }
    }
}

/// The rank of each free function that is not the first of its name. It is settled before any
/// function is woven, so that what advice calls renames nothing.
fn namesakes(unit: &Unit) -> HashMap<FunctionId, usize> {
    let mut counts = HashMap::new();
    let mut ranks = HashMap::new();
    for (id, ir::Function { header, .. }) in unit.program.functions.iter_enumerated() {
        if header.owner.is_none() {
            let count = counts.entry((&header.module, header.full_name())).or_insert(0);
            *count += 1;
            ranks.extend((*count > 1).then_some((id, *count)));
        }
    }
    ranks
}
