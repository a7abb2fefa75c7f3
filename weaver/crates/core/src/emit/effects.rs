//! What each function needs from its caller, so that it pays for nothing else.
//!
//! The stack can grow without bound in two ways: by a cycle of direct calls, or by thunks that
//! invoke thunks. So it is checked in one function of each such cycle, and in such thunks.

use crate::graph;
use crate::ir::{
    BytesOp, CallGraph, DataOp, Expr, ExprKind, FunctionId, Inlining, Op, Owner, Program, Type,
};
use crate::weaving::Woven;
use index_vec::{IndexVec, index_vec};
use std::collections::BTreeSet;

#[derive(Clone, Copy, Default)]
pub struct Effects {
    /// It reads or changes the `Program`.
    pub uses_program: bool,
    /// It needs `&mut`. Input and output do not.
    pub changes_program: bool,
    /// It reads or rebinds a dynamic variable, or invokes a thunk that might.
    pub uses_flow: bool,
    pub can_fail: bool,
    pub invokes: bool,
}

pub struct Analysis<'a> {
    program: &'a Program<Woven>,
    /// Whether some thunk changes the `Program`, so that all must be able to.
    pub thunks_change_program: bool,
    pub effects: IndexVec<FunctionId, Effects>,
    is_recursive: IndexVec<FunctionId, bool>,
    pub checks_stack: IndexVec<FunctionId, bool>,
    /// The functions that can fail in the library, which has no places.
    pub fail_without_place: BTreeSet<FunctionId>,
    pub has_thunks: bool,
    /// Whether it uses files, the clock or the environment.
    pub has_system: bool,
    has_dynamics: bool,
    /// A stack that holds the promised depth of the largest function that can recurse.
    pub stack_mib: usize,
}

impl Effects {
    fn add(&mut self, other: Effects) {
        self.uses_program |= other.uses_program;
        self.changes_program |= other.changes_program;
        self.uses_flow |= other.uses_flow;
        self.can_fail |= other.can_fail;
        self.invokes |= other.invokes;
    }
}

impl<'a> Analysis<'a> {
    pub fn new(program: &'a Program<Woven>) -> Self {
        // Suppose that no thunk changes the `Program`, and start again if one turns out to.
        let analysis = Analysis::supposing(false, program);
        let refutes = |expr: &Expr<Woven>| match &expr.kind {
            ExprKind::Thunk(body) => analysis.of_expr(body).changes_program,
            _ => false,
        };
        let is_refuted = analysis.has_thunks
            && program.functions.iter().any(|function| function.body.any(refutes));
        if is_refuted { Analysis::supposing(true, program) } else { analysis }
    }

    fn supposing(thunks_change_program: bool, program: &'a Program<Woven>) -> Self {
        let count = program.functions.len();
        let mut analysis = Analysis {
            program,
            thunks_change_program,
            effects: index_vec![Effects::default(); count],
            is_recursive: index_vec![false; count],
            checks_stack: index_vec![false; count],
            fail_without_place: BTreeSet::new(),
            has_thunks: program
                .functions
                .iter()
                .any(|f| f.locals.0.iter().map(|l| &l.ty).chain([&f.body.ty]).any(is_thunk)),
            has_system: program.functions.iter().any(|function| function.body.any(asks_system)),
            has_dynamics: !program.dynamics.is_empty(),
            stack_mib: 8,
        };
        let calls = CallGraph::unbounded(program);
        for mut component in graph::components(&calls) {
            // The first function of a cycle checks the stack, and that is best one which has a
            // frame and a place.
            let header = |id: FunctionId| &program.functions[id].header;
            component.sort_by_key(|&id| {
                (header(id).inlining != Inlining::Never, header(id).span.is_in_library())
            });
            for id in graph::cycle_breakers(&calls, &component) {
                analysis.checks_stack[id] = true;
            }
        }
        for component in graph::components(&CallGraph::outside_thunks(program)) {
            let is_recursive = component.iter().any(|&id| analysis.checks_stack[id]);
            let mut shared = Effects {
                uses_program: is_recursive,
                can_fail: is_recursive,
                ..Effects::default()
            };
            for &id in component.iter() {
                shared.add(analysis.of_expr(&program.functions[id].body));
            }
            for id in component {
                (analysis.effects[id], analysis.is_recursive[id]) = (shared, is_recursive);
            }
        }
        for (id, function) in program.functions.iter_enumerated() {
            // Whatever invokes a thunk may be called again from inside it.
            if analysis.is_recursive[id] || analysis.effects[id].invokes && id != program.main {
                analysis.stack_mib =
                    analysis.stack_mib.max(stack_mib(function.body.size(), program.promised_depth));
            }
        }
        let fails_in_library = |expr: &Expr<Woven>| {
            expr.span.is_in_library()
                && matches!(expr.kind, ExprKind::Apply(op, _) if op.can_fail())
        };
        let failing = program.functions.iter_enumerated().filter(|&(id, function)| {
            analysis.checks_stack[id] && function.header.span.is_in_library()
                || function.body.any(fails_in_library)
        });
        let failing = Vec::from_iter(failing.map(|(id, _)| id));
        let library_calls =
            CallGraph::new(program, |_, expr| expr.callee().filter(|_| expr.span.is_in_library()));
        analysis.fail_without_place = library_calls.reversed().reached_from(&failing);
        analysis
    }

    /// The effects of an operation, its operands aside.
    pub fn of_op(&self, op: Op) -> Effects {
        use Op::*;
        match op {
            Call(callee) => self.effects[callee],
            Routine(routine) => Effects {
                uses_program: routine.owner == Owner::System,
                can_fail: routine.can_fail,
                ..Effects::default()
            },
            Change(..) if self.program.layers.are_sets => Effects::default(),
            Load(global) if self.program.constants.contains_key(&global) => Effects::default(),
            _ => Effects {
                uses_program: matches!(
                    op,
                    Load(_)
                        | Store(_)
                        | Extern(_)
                        | ReadInt
                        | Write
                        | FreshLine
                        | Invoke
                        | Push(..)
                        | Remove(_)
                        | Snapshot(_)
                        | Change(..)
                        | NextLayer
                        | Data(
                            DataOp::Raise | DataOp::Unwind | DataOp::Caught | DataOp::IsUnwinding
                        )
                        | Data(DataOp::Bytes(BytesOp::Print))
                ),
                changes_program: matches!(
                    op,
                    Store(_)
                        | Extern(_)
                        | Push(..)
                        | Remove(_)
                        | Change(..)
                        | Data(DataOp::Raise | DataOp::Unwind)
                ) || op == Invoke && self.thunks_change_program,
                uses_flow: matches!(op, Dynamic(_) | Invoke) && self.has_dynamics,
                can_fail: op.can_fail(),
                invokes: op == Invoke,
            },
        }
    }

    pub fn of_expr(&self, expr: &Expr<Woven>) -> Effects {
        let mut effects = Effects::default();
        match &expr.kind {
            ExprKind::Thunk(_) => {}
            ExprKind::Stage(form) if let Woven::Rebind(values, body) = &**form => {
                // A new `Flow` takes from the old one only what it does not rebind.
                effects = Effects {
                    uses_flow: values.len() < self.program.dynamics.len(),
                    ..self.of_expr(body)
                };
                values.iter().for_each(|(_, value)| effects.add(self.of_expr(value)));
            }
            kind => {
                effects = if let ExprKind::Apply(op, _) = kind { self.of_op(*op) } else { effects };
                expr.for_each_child(|child| effects.add(self.of_expr(child)));
            }
        }
        effects
    }
}

fn asks_system(expr: &Expr<Woven>) -> bool {
    matches!(expr.kind, ExprKind::Apply(Op::Routine(routine), _) if routine.owner == Owner::System)
}

fn is_thunk(ty: &Type) -> bool {
    matches!(ty, Type::Thunk(_))
}

/// Unoptimised, each node of a function takes slots of its own in the frame. Runaway recursion
/// touches the whole stack, so it is no larger than that calls for.
fn stack_mib(nodes: usize, depth: usize) -> usize {
    let frame_bytes = 1024 + 64 * nodes;
    (frame_bytes.saturating_mul(depth) >> 20).next_power_of_two().clamp(256, 4096)
}
