//! Method calls, and the layers that refine them, as ContextFJ has them.
//!
//! [`lookup`] finds the method for each known sequence of layers, and [`budget`] bounds the copies
//! that this takes. [`calls`] writes the calls, [`sequences`] the code for layers that are known
//! only at run time, which is quicker if they keep an [`order`], and [`reasons`] what the plan says of it all.

mod budget;
mod calls;
mod lookup;
mod naming;
mod order;
mod reasons;
mod sequences;

use super::dispatch::Receivers;
use super::mechanism::{Form, Frame, Mechanism};
use super::output::{Output, Variant};
use super::{Expr, Program};
use crate::ir::*;
use index_vec::{IndexVec, index_vec};
use lookup::{Context, Instance, MethodTable, RefinementId, Sequence};
use reasons::Search;
use sequences::{Outer, Searcher, Sequences};
use std::collections::{HashMap, HashSet};
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_plan::{Reason, SiteId};

pub struct Layers<'a> {
    unit: &'a Unit,
    table: MethodTable<'a>,
    no_static: bool,
    /// The context that each variant of a function is for, and the other way round.
    contexts: IndexVec<Variant, Context>,
    variants: HashMap<Context, Variant>,
    /// Why each woven function does not know its layers, as its first caller had it.
    blames: HashMap<FunctionId, Option<Reason>>,
    point: Point,
    /// The layers that the woven code activates.
    activated: HashSet<LayerId>,
    searches: HashMap<SiteId, Search>,
    // What the program needs for layers that are known only at run time.
    runtime: LayerTables,
    interned: HashMap<Vec<LayerId>, usize>,
    /// The layers of each refinement, oldest first, if they never have another order.
    orders: Option<IndexVec<RefinementId, Vec<LayerId>>>,
    /// With orders, each layer has a searcher for what lies past it.
    searchers: HashMap<(RefinementId, Option<LayerId>), Searcher>,
}

/// What is known at the point that weaving has reached.
struct Point {
    context: Context,
    sequences: Sequences,
    /// Why the context is dynamic, if it is. The copies that are asked for here inherit this.
    blame: Option<Reason>,
    /// What to restore at the end of each enclosing `ensure`, `with` or `without`.
    scopes: Vec<Outer>,
}

impl Point {
    fn new(context: Context, sequences: Sequences, blame: Option<Reason>) -> Self {
        Point { context, sequences, blame, scopes: Vec::new() }
    }
}

impl<'a> Layers<'a> {
    pub fn new(receivers: &'a Receivers<'a>, no_static: bool, out: &Output<'a>) -> Self {
        let mut table = MethodTable::new(out.unit, out.matches, receivers);
        budget::enforce(out.unit, &mut table, no_static);
        Layers {
            unit: out.unit,
            orders: order::find(out.unit, &table),
            table,
            no_static,
            contexts: index_vec![Context::NONE],
            variants: [(Context::NONE, Variant::PLAIN)].into(),
            blames: HashMap::new(),
            point: Point::new(Context::NONE, Sequences::default(), None),
            activated: HashSet::new(),
            searches: HashMap::new(),
            runtime: LayerTables::default(),
            interned: HashMap::new(),
            searchers: HashMap::new(),
        }
    }

    /// The woven copy for an instance, which is queued if it is new.
    fn copy(
        &mut self,
        instance: Instance,
        blame: Option<Reason>,
        out: &mut Output<'_>,
    ) -> FunctionId {
        let new = |context: &Context| self.contexts.push(context.clone());
        let variant = *self.variants.entry(instance.context).or_insert_with_key(new);
        let copy = out.copy(instance.function, variant);
        self.blames.entry(copy).or_insert(blame);
        copy
    }
}

impl Mechanism for Layers<'_> {
    fn root(&mut self, function: FunctionId, out: &mut Output<'_>) -> Option<FunctionId> {
        let (instance, blame) = self.table.root(function, self.no_static);
        if instance.context.active == Sequence::Dynamic {
            self.intern(&[]);
        }
        Some(self.copy(instance, blame, out))
    }

    fn begin(&mut self, frame: &mut Frame) {
        let context = self.contexts[frame.variant].clone();
        self.describe(frame.source, &context, &mut frame.header);
        let sequences = self.hold(&context, frame);
        let blame = match self.table.over_budget.contains(&frame.source) {
            true => Some(self.over_budget(frame.source)),
            false => self.blames.get(&frame.id).cloned().flatten(),
        };
        self.point = Point::new(context, sequences, blame);
    }

    fn enter(&mut self, form: &Unwoven, frame: &mut Frame) {
        if let Unwoven::Scope { change, layer, body } = form {
            self.enter_scope(*change, *layer, body.span, frame);
        }
    }

    fn rewrite(&mut self, mut form: Form<'_>, frame: &mut Frame, out: &mut Output<'_>) -> Expr {
        match form.kind {
            Unwoven::Send(send) => self.send(send, form, frame.source, out),
            Unwoven::Scope { .. } => self.leave_scope(form.pop()),
            _ => unreachable!("the form has to do with layers"),
        }
    }

    fn callee(
        &mut self,
        function: FunctionId,
        operands: &mut Vec<Expr>,
        span: Span,
        out: &mut Output<'_>,
    ) -> Option<FunctionId> {
        if self.table.refinements.is_empty() {
            return None;
        }
        let (context, sequences) = (self.point.context.clone(), self.point.sequences.clone());
        let (copy, extras) = self.specialised(function, &context, &sequences, out);
        operands.extend(extras.iter().map(|extra| extra.at(span)));
        Some(copy)
    }

    fn export(&mut self, boundary: &mut Boundary, _: &mut Output<'_>) {
        if !boundary.layers.is_empty() {
            self.intern(&[]);
        }
        self.activated.extend(boundary.activated());
    }

    fn warnings(&self, out: &Output<'_>) -> Vec<Diagnostic> {
        let warn = |(_, Layer { name, span }): (_, &Layer)| {
            let message = format!("the layer `{name}` is never activated");
            Diagnostic::warning("never-activated", message, *span).help(format!(
                "its methods apply only inside an `ensure {name}` or a `with {name}` that runs"
            ))
        };
        let layers = self.unit.aspects.layers.iter_enumerated();
        let idle_layers = layers.filter(|(id, _)| !self.activated.contains(id)).map(warn);
        idle_layers.chain(self.idle_methods(out)).collect()
    }

    fn not_deployed(&self, site: SiteId, advice: AdviceId, out: &Output<'_>) -> Vec<Reason> {
        vec![self.not_found(&out.signature(site).name, advice, &self.searches[&site])]
    }

    fn finish(&mut self, program: &mut Program) {
        program.layers = std::mem::take(&mut self.runtime);
        program.layers.are_sets = self.orders.is_some();
        if !program.layers.known.is_empty() {
            let names = self.unit.aspects.layers.iter().map(|layer| layer.name.clone());
            program.layers.names = names.collect();
        }
    }
}
