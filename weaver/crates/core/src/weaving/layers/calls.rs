//! Method calls: each goes to the copy that is made for what the caller knows of the layers.

use super::Layers;
use super::lookup::{Context, Cursor, Found, Sequence};
use super::sequences::Sequences;
use crate::ir::{FunctionId, MethodCall};
use crate::weaving::dispatch::{Dispatch, Extra, Target};
use crate::weaving::mechanism::Form;
use crate::weaving::output::Output;
use crate::weaving::{Expr, Remark};

impl Layers<'_> {
    pub(super) fn send(
        &mut self,
        send: &MethodCall,
        form: Form<'_>,
        caller: FunctionId,
        out: &mut Output<'_>,
    ) -> Expr {
        let Form { children: operands, ty, span, .. } = form;
        let cursors = self.table.cursors(send, caller);
        let context = self.point.context.for_lookup(send.lookup);
        let mut sequences = self.point.sequences.clone();
        if send.lookup.is_fresh() {
            sequences.lookup = sequences.active.clone();
        }
        let target = |&cursor: &Cursor<'_>| {
            let target = match self.table.find(cursor, &context.lookup)? {
                Found::Method(function) => self.method(function, &context, &sequences, out),
                Found::Search(id, past) => self.search(id, past, &context, &sequences, out),
            };
            Some((cursor.class, target))
        };
        let dispatch: Dispatch = cursors.iter().filter_map(target).collect();
        // The last is the base method if there is one, so it is the same whatever the layers are.
        let model = |class| {
            self.table.targets(Cursor { class, ..cursors[0] }).pop().expect("a method was found")
        };
        let call = dispatch.call(&send.method, model, operands, (ty, span), out);
        let Some(signature) = send.signature else { return call };
        let site = self.plan_call(signature, &cursors, context.lookup, span, out);
        if out.plan.sites[site].is_advised() { call.remarked(Remark::Site(site)) } else { call }
    }

    /// The copy of a method for a caller in `context`, which holds its dynamic `sequences`.
    pub(super) fn method(
        &mut self,
        source: FunctionId,
        context: &Context,
        sequences: &Sequences,
        out: &mut Output<'_>,
    ) -> Target {
        let (copy, extras) = self.specialised(source, context, sequences, out);
        Target::new(copy, &self.unit.program.functions[source], extras)
    }

    /// The copy of a method or a function, and the sequences that it takes after its arguments.
    pub(super) fn specialised(
        &mut self,
        source: FunctionId,
        context: &Context,
        sequences: &Sequences,
        out: &mut Output<'_>,
    ) -> (FunctionId, Vec<Extra>) {
        let given = self.table.project(source, context);
        let instance = self.table.instance(source, context);
        let mut extras = Vec::new();
        if instance.context.active == Sequence::Dynamic {
            extras.push(self.pass(&given.active, &sequences.active));
        }
        if instance.context.lookup == Sequence::Dynamic {
            extras.push(self.pass(&given.lookup, &sequences.lookup));
        }
        (self.copy(instance, self.point.blame.clone(), out), extras)
    }
}
