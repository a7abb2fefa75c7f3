//! Peeling the first turn off a walk down AspectML's stack.
//!
//! Advice mostly asks about the nearest callers. Once it is inlined into them, `rustc` knows their
//! frames, and can answer the first turn at compile time, which it will not do for a loop. Often the
//! rest of the walk is then dead, and so are the frames.

use super::{Expr, Function, Program};
use crate::ir::{ExprKind, Header, Inlining, Op, SMALL, Type};

pub fn peel_first_turns(program: &mut Program) {
    let Some(stack) =
        program.dynamics.iter().map(|each| &each.ty).find(|ty| matches!(ty, Type::List(_)))
    else {
        return;
    };
    for id in program.functions.indices() {
        let rest = program.functions.next_idx();
        let function = &mut program.functions[id];
        if !function.parameter_types().any(|ty| ty == stack)
            || function.body.size() > SMALL
            || !function.body.any(repeats)
        {
            continue;
        }
        let Header { name, .. } = &function.header;
        let header = Header { name: format!("{name}_further"), ..function.header.clone() }
            .about(format!("`{name}`, from its second frame on. That is declared"));
        let further = Function { header, ..function.clone() };
        function.header.inlining = Inlining::Always;
        function.body.walk_mut(&mut |expr| {
            if let ExprKind::Apply(Op::Convert, never) = &mut expr.kind
                && let ExprKind::Apply(Op::Repeat, arguments) = &mut never[0].kind
            {
                expr.kind = ExprKind::Apply(Op::Call(rest), std::mem::take(arguments));
            }
        });
        program.functions.push(further);
    }
}

fn repeats(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Apply(Op::Repeat, _))
}
