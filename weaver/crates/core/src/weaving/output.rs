//! The woven program and its plan, while the mechanisms add to them.

use super::dispatch::Dispatchers;
use super::matching::Matches;
use super::{Function, Program};
use crate::ir::*;
use index_vec::IndexVec;
use std::collections::{HashMap, HashSet, VecDeque};
use weave_base::source::Span;
use weave_plan::{AdviceSummary, Plan, Reason, Site, SiteId};

ids!(Variant);

impl Variant {
    /// A mechanism that specialises functions numbers its copies from here.
    pub const PLAIN: Variant = Variant::from_raw_unchecked(0);
}

pub struct Output<'a> {
    pub unit: &'a Unit,
    pub matches: &'a Matches<'a>,
    pub globals: IndexVec<GlobalId, Global>,
    pub dynamics: IndexVec<DynamicId, Global>,
    pub datatypes: Datatypes,
    pub dispatchers: Dispatchers,
    pub plan: Plan,
    signatures: IndexVec<SiteId, SignatureId>,
    /// The sites that were not woven: they can never run, or no advice is on their label.
    dead: HashSet<SiteId>,
    /// A function is `None` from when it is asked for until it is defined.
    functions: IndexVec<FunctionId, Option<Function>>,
    copies: HashMap<(FunctionId, Variant), FunctionId>,
    pending: VecDeque<(FunctionId, Variant)>,
}

impl<'a> Output<'a> {
    pub fn new(unit: &'a Unit, matches: &'a Matches<'a>) -> Self {
        let summary = |advice: &Advice| {
            let body = &unit.program.functions[advice.body].header;
            let prefix = advice.name.split_once('.').map(|(aspect, _)| aspect.to_owned());
            AdviceSummary {
                name: advice.name.clone(),
                aspect: prefix.or_else(|| body.module.clone()),
                time: advice.time,
                span: advice.span,
                body: body.span,
            }
        };
        Output {
            unit,
            matches,
            globals: unit.program.globals.clone(),
            dynamics: IndexVec::new(),
            datatypes: unit.program.datatypes.clone(),
            dispatchers: Dispatchers::new(),
            plan: Plan::new(unit.aspects.advice.iter().map(summary).collect()),
            signatures: IndexVec::new(),
            dead: HashSet::new(),
            functions: IndexVec::new(),
            copies: HashMap::new(),
            pending: VecDeque::new(),
        }
    }

    /// The woven copy of a function of the source, which is queued if it is new.
    pub fn copy(&mut self, source: FunctionId, variant: Variant) -> FunctionId {
        *self.copies.entry((source, variant)).or_insert_with(|| {
            self.pending.push_back((source, variant));
            self.functions.push(None)
        })
    }

    pub fn plain_copy(&mut self, source: FunctionId) -> FunctionId {
        self.copy(source, Variant::PLAIN)
    }

    /// The source and the variant of the next copy to weave.
    pub fn next_pending(&mut self) -> Option<(FunctionId, Variant)> {
        self.pending.pop_front()
    }

    /// The functions of the source that have a copy.
    pub fn copied(&self) -> HashSet<FunctionId> {
        self.copies.keys().map(|&(source, _)| source).collect()
    }

    /// Adds a function that the weaver has made.
    pub fn add(&mut self, function: Function) -> FunctionId {
        self.functions.push(Some(function))
    }

    /// Makes room for a function that calls itself.
    pub fn reserve(&mut self) -> FunctionId {
        self.functions.push(None)
    }

    pub fn define(&mut self, id: FunctionId, function: Function) {
        self.functions[id] = Some(function);
    }

    /// Plans a site whose candidates are known: guarded if there are `tests`, and otherwise static.
    pub fn plan_known(
        &mut self,
        signature: SignatureId,
        span: Span,
        chain: Vec<AdviceId>,
        tests: Vec<Reason>,
    ) -> SiteId {
        let Signature { kind, name, .. } = &self.unit.aspects.signatures[signature];
        self.plan.sites.push(Site::known(*kind, name.clone(), span, chain, tests));
        self.signatures.push(signature)
    }

    /// Plans a site that needs a table, for these reasons.
    pub fn plan_residual(
        &mut self,
        signature: SignatureId,
        span: Span,
        chain: Vec<AdviceId>,
        reasons: Vec<Reason>,
    ) -> SiteId {
        let site = self.plan_known(signature, span, chain, reasons);
        self.plan.sites[site].resolution = weave_plan::Resolution::Residual;
        site
    }

    /// Plans a site that is not woven.
    pub fn plan_dead(&mut self, signature: SignatureId, span: Span) {
        let site = self.plan_known(signature, span, Vec::new(), Vec::new());
        self.dead.insert(site);
    }

    pub fn is_dead(&self, site: SiteId) -> bool {
        self.dead.contains(&site)
    }

    pub fn signature_id(&self, site: SiteId) -> SignatureId {
        self.signatures[site]
    }

    pub fn signature(&self, site: SiteId) -> &'a Signature {
        &self.unit.aspects.signatures[self.signatures[site]]
    }

    /// The advice that is in no site's chain. Polymorphic advice has many copies: it is enough that
    /// one of them runs, and otherwise the first stands for all.
    pub fn idle_advice(&self) -> impl Iterator<Item = &'a Advice> {
        let chained = self.plan.sites.iter().flat_map(|site| &site.chain);
        let mut settled: HashSet<Span> = chained.map(|&id| self.plan.advice[id].span).collect();
        self.unit.aspects.advice.iter().filter(move |advice| settled.insert(advice.span))
    }

    pub fn into_program(self, main: FunctionId, boundary: Boundary) -> (Program, Plan) {
        let defined = |function: Option<Function>| function.expect("no function is pending");
        let program = Program {
            classes: self.unit.program.classes.clone(),
            datatypes: self.datatypes,
            globals: self.globals,
            constants: self.unit.program.constants.clone(),
            dynamics: self.dynamics,
            boundary,
            ..Program::new(self.functions.into_iter().map(defined).collect(), main)
        };
        (program, self.plan)
    }
}
