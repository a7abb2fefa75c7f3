//! `cflow`, without a stack to search.
//!
//! For each `cflow(p)`, a dynamic variable says whether some event under way matches `p`, and one
//! more for each name holds the context of the innermost that does. An event that matches `p`
//! rebinds them for its extent. They exist only if some handler's guard or argument reads them.
//!
//! Dynamic variables are passed down with each call and `invoke`. So nothing needs restoring on the
//! way out, and context may hold a thunk, which could not be stored in the program's state.

use super::routes::Routes;
use crate::ir::{Atom, DynamicId, Global, Locals, Op, SignatureId, Type, Unit};
use crate::source::Span;
use crate::weaving::guard::{Guard, Question};
use crate::weaving::matching::{FlowId, Matches, Origin};
use crate::weaving::{Expr, Woven};
use index_vec::IndexVec;
use std::collections::{BTreeMap, BTreeSet};

/// Something that an announcement reads as it begins.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Input {
    /// One of the event's own context variables, by its position.
    Context(usize),
    /// Whether a flow is under way, or else one name of its context.
    Flow(FlowId, Option<String>),
}

pub type Inputs = BTreeSet<Input>;

/// The value of each input, as of the announcement.
pub struct Snapshot(pub BTreeMap<Input, Atom>);

pub struct Flows<'a> {
    unit: &'a Unit,
    matches: &'a Matches<'a>,
    variables: BTreeMap<Input, DynamicId>,
    pub dynamics: IndexVec<DynamicId, Global>,
}

/// The new value of a dynamic variable, during some event.
enum Update {
    IsUnderWay(Guard),
    Holds(Origin),
}

impl<'a> Flows<'a> {
    pub fn new(unit: &'a Unit, matches: &'a Matches<'a>, routes: &Routes<'_>) -> Self {
        let mut flows =
            Flows { unit, matches, variables: BTreeMap::new(), dynamics: IndexVec::new() };
        let mut wanted = Inputs::new();
        for (signature, route) in routes.all() {
            for handler in routes.chain(signature, route).iter() {
                handler.candidate.reads(&mut wanted);
            }
        }
        let announced: BTreeSet<SignatureId> =
            routes.all().map(|(signature, _)| signature).collect();
        while let Some(input) = wanted.pop_first() {
            if matches!(input, Input::Flow(..)) && !flows.variables.contains_key(&input) {
                let variable = flows.dynamics.push(flows.declaration(&input, None));
                flows.variables.insert(input.clone(), variable);
                for u in announced.iter().filter_map(|&signature| flows.update(&input, signature)) {
                    u.reads(&mut wanted);
                }
            }
        }
        flows
    }

    /// The name and type of an input. Context belongs to `signature`.
    pub fn declaration(&self, input: &Input, signature: Option<SignatureId>) -> Global {
        let (name, ty) = match input {
            Input::Context(index) => {
                let variable = &self.unit.aspects.signatures
                    [signature.expect("context has an event")]
                .context[*index];
                (variable.name.clone(), variable.ty.clone())
            }
            Input::Flow(flow, name) => {
                let pointcut = self.matches.flows[*flow];
                let subject = pointcut.first_name().unwrap_or("flow").to_lowercase();
                match name {
                    None => (format!("in_{subject}"), Type::Bool),
                    Some(name) => (format!("{subject}_{name}"), pointcut.exposes[name].clone()),
                }
            }
        };
        Global { name, ty }
    }

    fn update(&self, input: &Input, id: SignatureId) -> Option<Update> {
        let Input::Flow(flow, name) = input else { return None };
        let inner = self.matches.flows[*flow];
        let signature = &self.unit.aspects.signatures[id];
        self.matches.guard(inner, signature).can_be(true).then(|| match name {
            None => Update::IsUnderWay(self.matches.within(inner, signature)),
            Some(name) => Update::Holds(self.matches.origin_within(inner, name, signature)),
        })
    }

    fn updates(&self, signature: SignatureId) -> impl Iterator<Item = (DynamicId, Update)> {
        self.variables
            .iter()
            .filter_map(move |(input, &variable)| Some((variable, self.update(input, signature)?)))
    }

    /// What entering an event of this signature reads.
    pub fn reads(&self, signature: SignatureId) -> Inputs {
        let mut inputs = Inputs::new();
        self.updates(signature).for_each(|(_, update)| update.reads(&mut inputs));
        inputs
    }

    /// Fixes the values of `inputs`, at the end of `steps`. `context` has those of the event
    /// itself.
    pub fn snapshot(
        &self,
        inputs: Inputs,
        mut context: BTreeMap<usize, Expr>,
        locals: &mut Locals,
        steps: &mut Vec<Expr>,
        signature: SignatureId,
    ) -> Snapshot {
        let span = self.unit.aspects.signatures[signature].span;
        let pin = |input: Input| {
            let Global { name, ty } = self.declaration(&input, Some(signature));
            let value = match &input {
                Input::Context(index) => {
                    context.remove(index).expect("the context that is read is given")
                }
                Input::Flow(..) => Expr::apply(Op::Dynamic(self.variables[&input]), [], ty, span),
            };
            (input, locals.pin(&name, value, steps))
        };
        Snapshot(inputs.into_iter().map(pin).collect())
    }

    /// `body`, with an event of this signature on the control flow.
    pub fn enter(&self, signature: SignatureId, snapshot: &Snapshot, body: Expr) -> Expr {
        let ty = body.ty.clone();
        let span = body.span;
        let value = |(variable, update): (DynamicId, Update)| match update {
            Update::IsUnderWay(guard) => (variable, snapshot.condition(&guard, span)),
            Update::Holds(origin) => {
                (variable, snapshot.value(&origin, &self.dynamics[variable].ty, span))
            }
        };
        let values: Vec<_> = self.updates(signature).map(value).collect();
        if values.is_empty() { body } else { Expr::stage(Woven::Rebind(values, body), ty, span) }
    }
}

impl Update {
    fn reads(&self, inputs: &mut Inputs) {
        match self {
            Update::IsUnderWay(guard) => guard.reads(inputs),
            Update::Holds(origin) => origin.reads(inputs),
        }
    }
}

impl Guard {
    pub fn reads(&self, inputs: &mut Inputs) {
        inputs.extend(self.questions().into_iter().map(input_for));
    }
}

impl Origin {
    pub fn reads(&self, inputs: &mut Inputs) {
        match self {
            Origin::Input(input) => _ = inputs.insert(input.clone()),
            Origin::Choice(guard, then, otherwise) => {
                guard.reads(inputs);
                then.reads(inputs);
                otherwise.reads(inputs);
            }
        }
    }
}

impl Snapshot {
    pub fn condition(&self, guard: &Guard, span: Span) -> Expr {
        guard.condition(span, &mut |question| self.0[&input_for(question)].at(span))
    }

    pub fn value(&self, origin: &Origin, ty: &Type, span: Span) -> Expr {
        match origin {
            Origin::Input(input) => self.0[input].at(span).converted(ty),
            Origin::Choice(guard, then, otherwise) => Expr::choose(
                self.condition(guard, span),
                self.value(then, ty, span),
                self.value(otherwise, ty, span),
            ),
        }
    }
}

fn input_for(question: Question) -> Input {
    match question {
        Question::InFlow { flow, .. } => Input::Flow(flow, None),
        Question::Test { .. } => unreachable!("no language has both events and tests"),
    }
}
