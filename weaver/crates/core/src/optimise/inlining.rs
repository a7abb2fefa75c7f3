//! Which functions `rustc` is told to inline.
//!
//! LLVM counts the paths that report errors against a function, and so finds even a short chain of
//! advice too large. Thunks and `cflow` cost nothing only once the whole chain is inlined. So that
//! is demanded for what is small, has to do with advice, and runs in a loop or a recursion. The
//! rest of what runs there is only offered, which also brings it into the same unit of code
//! generation.

use super::{Expr, Program};
use crate::graph;
use crate::ir::{CallGraph, ExprKind, FunctionId, Inlining, Op, SMALL, Type};
use crate::weaving::{Remark, Woven};
use index_vec::{IndexVec, index_vec};

pub fn hint(program: &mut Program) {
    let calls = CallGraph::direct(program);
    let count = program.functions.len();
    let components = graph::components(&calls);
    let (mut is_hot, mut is_woven): (IndexVec<FunctionId, bool>, IndexVec<FunctionId, bool>) =
        (index_vec![false; count], index_vec![false; count]);
    for (id, function) in program.functions.iter_enumerated() {
        looped_calls(&function.body, &mut |callee| is_hot[callee] = true);
        is_woven[id] |= function.parameter_types().any(|ty| matches!(ty, Type::Thunk(_)));
        function.body.walk_stage(|form, _| {
            is_woven[id] |= !matches!(form, Woven::Open { .. });
            if let Woven::Remark(Remark::Advice(_), run) = form {
                for callee in run.callees() {
                    is_woven[callee] = true;
                }
            }
        });
    }
    for component in components.iter().rev() {
        let repeats = |&id: &FunctionId| {
            program.functions[id]
                .body
                .any(|expr| matches!(expr.kind, ExprKind::Apply(Op::Repeat, _)))
        };
        if graph::is_cyclic(&calls, component) || is_hot[component[0]] || repeats(&component[0]) {
            for &callee in component.iter().flat_map(|&id| calls.callees(id)) {
                is_hot[callee] = true;
            }
        }
    }

    let mut inlined: IndexVec<FunctionId, usize> = index_vec![0; count];
    for &id in components.iter().filter(|component| !graph::is_cyclic(&calls, component)).flatten()
    {
        let function = &mut program.functions[id];
        let size = function.body.size()
            + calls.callees(id).iter().map(|&callee| inlined[callee]).sum::<usize>();
        if is_hot[id] && function.header.inlining == Inlining::Unhinted {
            (function.header.inlining, inlined[id]) = if is_woven[id] && size <= SMALL {
                (Inlining::Always, size)
            } else {
                (Inlining::Hinted, 0)
            };
        }
    }
    // Beside the `Program`'s declaration, `main` can keep that in registers.
    program.functions[program.main].header.inlining = Inlining::Hinted;
}

fn looped_calls(expr: &Expr, visit: &mut impl FnMut(FunctionId)) {
    match expr.is_loop() {
        true => expr.callees().into_iter().for_each(visit),
        false => expr.for_each_child(|child| looped_calls(child, visit)),
    }
}
