//! `cflow`, without a stack to search.
//!
//! For each `cflow(p)`, a dynamic variable says whether some event under way matches `p`, and one
//! more for each name holds the context of the innermost that does. An event that matches `p`
//! rebinds them for its extent. They exist only if some handler's guard or argument reads them.
//!
//! Dynamic variables are passed down with each call and `invoke`. So nothing needs restoring on the
//! way out, and context may hold a thunk, which could not be stored in the program's state.

use super::context::{Input, Inputs, Origin, Snapshot, inputs_of};
use super::routes::Routes;
use crate::ir::{DynamicId, Global, Locals, Op, SignatureId, Type, Unit};
use crate::weaving::guard::Guard;
use crate::weaving::matching::Matches;
use crate::weaving::{Expr, Woven};
use index_vec::IndexVec;
use std::collections::{BTreeMap, BTreeSet};

pub struct Flows<'a> {
    unit: &'a Unit,
    matches: &'a Matches<'a>,
    variables: BTreeMap<Input, DynamicId>,
}

/// The new value of a dynamic variable, during some event.
enum Update {
    IsUnderWay(Guard),
    Holds(Origin),
}

impl<'a> Flows<'a> {
    pub fn new(
        unit: &'a Unit,
        matches: &'a Matches<'a>,
        routes: &Routes<'_>,
        dynamics: &mut IndexVec<DynamicId, Global>,
    ) -> Self {
        let mut flows = Flows { unit, matches, variables: BTreeMap::new() };
        let handlers = routes.all().flat_map(|(signature, route)| routes.chain(signature, route));
        let mut wanted: Inputs = handlers.flat_map(|handler| handler.inputs()).collect();
        let announced: BTreeSet<SignatureId> =
            routes.all().map(|(signature, _)| signature).collect();
        while let Some(input) = wanted.pop_first() {
            if matches!(input, Input::Flow(..)) && !flows.variables.contains_key(&input) {
                let variable = dynamics.push(flows.declaration(&input, None));
                flows.variables.insert(input.clone(), variable);
                let updates = announced.iter().filter_map(|&event| flows.update(&input, event));
                wanted.extend(updates.flat_map(|update| update.inputs()));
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
            Some(name) => Update::Holds(Origin::within(name, inner, signature, self.matches)),
        })
    }

    fn updates(&self, signature: SignatureId) -> impl Iterator<Item = (&Input, Update)> {
        self.variables.keys().filter_map(move |input| Some((input, self.update(input, signature)?)))
    }

    /// What entering an event of this signature reads.
    pub fn inputs(&self, signature: SignatureId) -> Inputs {
        self.updates(signature).flat_map(|(_, update)| update.inputs()).collect()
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
        let value = |(input, update): (&Input, Update)| {
            let value = match update {
                Update::IsUnderWay(guard) => snapshot.condition(&guard, span),
                Update::Holds(origin) => {
                    snapshot.value(&origin, &self.declaration(input, None).ty, span)
                }
            };
            (self.variables[input], value)
        };
        let values: Vec<_> = self.updates(signature).map(value).collect();
        if values.is_empty() { body } else { Expr::stage(Woven::Rebind(values, body), ty, span) }
    }
}

impl Update {
    fn inputs(&self) -> Inputs {
        match self {
            Update::IsUnderWay(guard) => inputs_of(guard),
            Update::Holds(origin) => origin.inputs(),
        }
    }
}
