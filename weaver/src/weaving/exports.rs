//! The host's ways into the program. Each is a root of weaving, beside `main`.

use super::layers::lookup::{Context, Instance, Layers, Sequence};
use super::{Reason, Resolution, Weaver};
use crate::diagnostic::wording;
use crate::ir::*;
use std::collections::{BTreeSet, HashMap, HashSet};

/// The copy of an entry that the host calls, and why that takes its layers at run time, if it does.
pub fn root(
    entry: FunctionId,
    boundary: &Boundary,
    layers: &Layers<'_>,
    no_static: bool,
) -> (Instance, Option<Reason>) {
    let matters = |exported: &&ExportedLayer| {
        exported.steps.iter().any(|&(_, layer)| layers.is_sensitive_to(entry, layer))
    };
    let chosen: Vec<&ExportedLayer> = boundary.layers.iter().filter(matters).collect();
    let names: Vec<String> = chosen.iter().map(|exported| format!("`{}`", exported.name)).collect();
    let blame = chosen.first().map(|first| {
        Reason::at(
            format!(
                "the host chooses the layers, through the export of {}",
                wording::list(&names, "and")
            ),
            first.span,
        )
        .remedy("activate the layers inside the program, and do not export them")
    });
    let blame = blame.or_else(|| no_static.then(Reason::no_static));
    let context = if blame.is_some() { Context::DYNAMIC } else { Context::NONE };
    (layers.instance(entry, &context), blame)
}

impl Weaver<'_> {
    /// Queues all that the host can call.
    pub(super) fn boundary(&mut self, no_static: bool) -> Boundary {
        let unit = self.unit;
        let mut boundary = unit.program.boundary.clone();
        let mut follows_layers = !boundary.layers.is_empty();
        for export in &mut boundary.exports {
            let Some(entry) = export.function() else { continue };
            let (instance, blame) = root(entry, &unit.program.boundary, self.layers, no_static);
            follows_layers |= instance.context.active == Sequence::Dynamic;
            self.blame = blame;
            export.op = Op::Call(self.instance(instance));
        }
        if follows_layers {
            self.intern(&[]);
        }
        self.activated.extend(boundary.activated());
        boundary.exports.extend(unit.accesses.iter().map(|access| self.access(access)));
        boundary
    }

    fn access(&mut self, &Access { op, signature: id }: &Access) -> Export {
        let Signature { name, span, result, .. } = &self.unit.aspects.signatures[id];
        let (role, parameters) = match op {
            Op::Store(global) => (
                Role::Assignment,
                vec![("value".to_owned(), self.state.globals[global].ty.clone())],
            ),
            _ => (Role::Read, Vec::new()),
        };

        let op = match self.matches.candidates(id) {
            [] => op,
            _ => Op::Call(self.accessor(id, op, parameters.iter().map(|(_, ty)| ty))),
        };
        Export {
            role,
            name: name.clone(),
            span: *span,
            op,
            prototype: Prototype { parameters, result: result.clone() },
        }
    }

    /// Where a site is residual because of a deployment, adds each export that leads to that.
    pub(super) fn blame_exports(&mut self, exports: &[Export]) {
        if exports.is_empty() || self.deployers.is_empty() {
            return;
        }
        let mut callers = HashMap::<FunctionId, Vec<FunctionId>>::new();
        for (id, function) in self.functions.iter_enumerated() {
            for function in function.iter() {
                function.body.walk(&mut |expr| {
                    if let ExprKind::Apply(Op::Call(callee), _) = expr.kind {
                        callers.entry(callee).or_default().push(id);
                    }
                })
            }
        }
        let culprits = |deployers: &[FunctionId]| -> Vec<Reason> {
            let mut reached = HashSet::new();
            let mut pending = deployers.to_vec();
            while let Some(function) = pending.pop() {
                if reached.insert(function) {
                    pending.extend(callers.get(&function).into_iter().flatten());
                }
            }
            let reaching = exports
                .iter()
                .filter(|export| export.function().is_some_and(|entry| reached.contains(&entry)));
            reaching
                .map(|export| {
                    Reason::at(
                        format!(
                            "the host can run that at any time, through the export of `{}`",
                            export.name
                        ),
                        export.span,
                    )
                })
                .collect()
        };
        let mut known = HashMap::new();
        for site in
            self.plan.sites.iter_mut().filter(|site| site.resolution == Resolution::Residual)
        {
            let mut seen = BTreeSet::new();
            for reason in std::mem::take(&mut site.reasons) {
                let deployment =
                    reason.cause.and_then(|cause| self.deployers.get_key_value(&cause));
                site.reasons.push(reason);
                if let Some((cause, deployers)) = deployment {
                    let exports = known.entry(cause).or_insert_with(|| culprits(deployers));
                    site.reasons.extend(
                        exports.iter().filter(|export| seen.insert((*export).clone())).cloned(),
                    );
                }
            }
        }
    }
}
