//! First-class advice, as AspectML has it.
//!
//! Two analyses say what each `>>` can install, and on which pairs: [`naming`] finds exactly that
//! where it is evident, and [`reach`] bounds it everywhere. [`routes`] then gives each pair direct
//! calls or a table, and [`entries`] and [`installations`] write the code.

mod absence;
mod answers;
mod entries;
mod installations;
mod naming;
mod reach;
mod routes;
mod state;

pub use reach::Targets;

use super::epochs::Epochs;
use super::mechanism::{Form, Frame, Mechanism};
use super::output::Output;
use super::{Expr, Program};
use crate::ir::*;
use index_vec::IndexVec;
use reach::Installation;
use routes::Route;
use std::collections::{BTreeMap, HashMap, HashSet};
use weave_base::diagnostic::Diagnostic;
use weave_plan::{Reason, SiteId};

pub struct Pairs<'a> {
    unit: &'a Unit,
    epochs: &'a Epochs,
    targets: &'a Targets,
    routes: IndexVec<PairId, Route>,
    /// The installations that can run.
    installations: HashMap<DeploymentId, &'a Installation>,
    flags: BTreeMap<DeploymentId, GlobalId>,
    captures: BTreeMap<DeploymentId, Vec<GlobalId>>,
    /// The tables of the pairs of the top level. A local pair holds its own.
    tables: BTreeMap<(PairId, Time), GlobalId>,
    /// The stack, if some advice reads it.
    stack: Option<DynamicId>,
    /// The functions that add advice to the tables of a list of pairs.
    installers: HashMap<(End, Time), FunctionId>,
    /// Where a `return` under way keeps its pair, and its value of each type.
    return_target: Option<GlobalId>,
    returned: HashMap<Type, GlobalId>,
    /// The woven functions of advice that can answer, with the type of what they give.
    answering: HashMap<FunctionId, Type>,
}

impl<'a> Pairs<'a> {
    pub fn new(
        targets: &'a Targets,
        epochs: &'a Epochs,
        no_static: bool,
        out: &mut Output<'a>,
    ) -> Self {
        let unit = out.unit;
        let route = |pair| routes::decide(pair, unit, targets, epochs, no_static);
        let live =
            targets.installations.iter().filter(|each| epochs.period(each.function).is_some());
        let mut pairs = Pairs {
            unit,
            epochs,
            targets,
            routes: unit.aspects.pairs.indices().map(route).collect(),
            installations: live
                .map(|installation| (installation.deployment, installation))
                .collect(),
            flags: BTreeMap::new(),
            captures: BTreeMap::new(),
            tables: BTreeMap::new(),
            stack: None,
            installers: HashMap::new(),
            return_target: None,
            returned: HashMap::new(),
            answering: HashMap::new(),
        };
        if let Some(types) = unit.aspects.pair_types {
            pairs.allocate(types, out);
        }
        pairs
    }

    /// The advice that some installation can install.
    fn installed(&self) -> impl Iterator<Item = AdviceId> {
        self.installations.values().flat_map(|installation| &installation.advice).copied()
    }
}

impl Mechanism for Pairs<'_> {
    fn rewrite(&mut self, mut form: Form<'_>, frame: &mut Frame, out: &mut Output<'_>) -> Expr {
        let span = form.span;
        match form.kind {
            Unwoven::Pair(pair) => entries::make_pair(*pair, form.ty, span, &out.datatypes),
            Unwoven::Entry(entry) => {
                let (body, identity) = (form.pop(), form.pop());
                self.entry(entry, identity, body, span, frame, out)
            }
            Unwoven::Advice { advice, .. } => {
                let captures = form.children.split_off(1);
                self.make_advice(*advice, form.pop(), captures, span)
            }
            Unwoven::Install(deployment, ..) => {
                self.install(*deployment, form.pop(), span, frame, out)
            }
            Unwoven::Return { .. } => {
                let (pair, value) = (form.pop(), form.pop());
                match self.targets.answers.has(frame.source, span) {
                    true => value.some().returned(),
                    false => self.return_to(value, pair, span, frame, out),
                }
            }
            _ => unreachable!("the form has to do with a pair"),
        }
    }

    fn warnings(&self, out: &Output<'_>) -> Vec<Diagnostic> {
        let installed: HashSet<_> = self.installed().map(|id| out.plan.advice[id].span).collect();
        let warn = |advice: &Advice| match installed.contains(&advice.span) {
            true => advice
                .never_runs("none of the functions in its list is called once it is installed"),
            false => Diagnostic::never_installed(advice.span),
        };
        let is_value = |advice: &&Advice| matches!(advice.deployment, Deployment::Installed(_));
        out.idle_advice().filter(is_value).map(warn).collect()
    }

    /// The list of pairs is computed, so where it leads is a matter of deployment.
    fn mismatch(&self, _: SiteId, _: AdviceId, _: &Output<'_>) -> Vec<Reason> {
        Vec::new()
    }

    fn not_deployed(&self, site: SiteId, advice: AdviceId, out: &Output<'_>) -> Vec<Reason> {
        self.not_installed(out.signature_id(site), advice)
    }

    /// Advice that gets to its end has no answer.
    fn finish(&mut self, program: &mut Program) {
        for (id, ty) in self.answering.drain() {
            let body = &mut program.functions[id].body;
            let none = Expr::data(DataOp::Construct(EMPTY), [], ty, body.span);
            body.update(|body| none.after(vec![body]));
        }
    }
}
