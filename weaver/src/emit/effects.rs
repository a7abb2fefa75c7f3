//! What each function needs from its caller, so that it pays for nothing else.

use crate::graph;
use crate::ir::{Expr, ExprKind, FunctionId, Op, Program};
use crate::weaving::Woven;
use index_vec::{IndexVec, index_vec};

#[derive(Clone, Copy, Default)]
pub struct Effects {
    /// It reads or changes the `Program`.
    pub uses_program: bool,
    pub can_fail: bool,
}

pub struct Analysis {
    pub effects: IndexVec<FunctionId, Effects>,
    /// Only these functions check the stack.
    pub is_recursive: IndexVec<FunctionId, bool>,
    /// A stack that holds the promised depth of the largest recursive function.
    pub stack_mib: usize,
}

/// The depth of calls that every program may count on.
const PROMISED_DEPTH: usize = 100_000;

impl Effects {
    const STACK_CHECK: Effects = Effects { uses_program: true, can_fail: true };

    fn add(&mut self, other: Effects) {
        self.uses_program |= other.uses_program;
        self.can_fail |= other.can_fail;
    }
}

impl Analysis {
    pub fn new(program: &Program<Woven>) -> Self {
        let count = program.functions.len();
        let mut calls: IndexVec<FunctionId, Vec<FunctionId>> = index_vec![Vec::new(); count];
        let mut sizes: IndexVec<FunctionId, usize> = index_vec![0; count];
        for (id, function) in program.functions.iter_enumerated() {
            function.body.walk(&mut |expr| {
                sizes[id] += 1;
                if let ExprKind::Apply(Op::Call(callee), _) = expr.kind {
                    calls[id].push(callee);
                }
            });
        }

        let effects = index_vec![Effects::default(); count];
        let mut analysis =
            Analysis { effects, is_recursive: index_vec![false; count], stack_mib: 8 };
        for component in graph::components(&calls.raw) {
            let is_recursive = graph::is_cyclic(&calls.raw, &component);
            let mut shared = if is_recursive { Effects::STACK_CHECK } else { Effects::default() };
            component
                .iter()
                .for_each(|&id| shared.add(analysis.of_expr(&program.functions[id].body)));
            for id in component {
                (analysis.effects[id], analysis.is_recursive[id]) = (shared, is_recursive);
                if is_recursive {
                    analysis.stack_mib = analysis.stack_mib.max(stack_mib(sizes[id]));
                }
            }
        }
        analysis
    }

    /// The effects of an operation, its operands aside.
    pub fn of_op(&self, op: Op) -> Effects {
        match op {
            Op::Call(callee) => self.effects[callee],
            _ => Effects {
                uses_program: matches!(
                    op,
                    Op::Load(_) | Op::Store(_) | Op::ReadInt | Op::Write | Op::FreshLine
                ),
                can_fail: op.can_fail(),
            },
        }
    }

    fn of_expr(&self, expr: &Expr<Woven>) -> Effects {
        let mut effects = match expr.kind {
            ExprKind::Apply(op, _) => self.of_op(op),
            _ => Effects::default(),
        };
        expr.for_each_child(|child| effects.add(self.of_expr(child)));
        effects
    }
}

/// Unoptimised, each node of a function takes slots of its own in the frame. Runaway recursion
/// touches the whole stack, so it is no larger than that calls for.
fn stack_mib(nodes: usize) -> usize {
    let frame_bytes = 1024 + 64 * nodes;
    (frame_bytes.saturating_mul(PROMISED_DEPTH) >> 20).next_power_of_two().clamp(256, 4096)
}
