//! Proper tail calls, which Rust does not have.
//!
//! Closures have become calls of known functions, so only a cycle of tail calls can take stack
//! without bound. Each function of such a cycle becomes a *step*. Where a call would close the
//! cycle, the step gives it back as data, and one loop makes it. No other function changes.
//!
//! ```text
//! up(n) = if n = 0 then 1 else down(n)     up(n) = up_loop(up_step(n))
//! down(n) = up(n - 1)               ==>    up_step(n) = if n = 0 then Done(1) else down_step(n)
//!                                          down_step(n) = Up(n - 1)
//!                                          up_loop(Up(n)) = up_loop(up_step(n))
//!                                          up_loop(Done(result)) = result
//! ```

use super::{Expr, Function, Program};
use crate::graph;
use crate::ir::*;
use crate::weaving::Woven;
use index_vec::{IndexVec, index_vec};
use std::collections::{BTreeMap, BTreeSet};
use weave_base::diagnostic::wording::camel_case;

/// The constructor that holds the result.
const DONE: usize = 0;

/// What the functions of one cycle become.
struct Cycle {
    /// The datatype that their steps give.
    next: Type,
    steps: BTreeMap<FunctionId, FunctionId>,
    /// The functions that only the loop calls in tail position, each with its constructor.
    deferred: BTreeMap<FunctionId, usize>,
}

pub fn make_loops(program: &mut Program) {
    for (id, function) in program.functions.iter_mut_enumerated() {
        if tail_callees(function).contains(&id) {
            repeat_own_calls(&mut function.body, id);
        }
    }
    let tail_calls: Vec<Vec<FunctionId>> = program.functions.iter_mut().map(tail_callees).collect();
    let mut calls: IndexVec<FunctionId, usize> = index_vec![0; program.functions.len()];
    let graph = CallGraph::direct(program);
    graph.iter().flatten().copied().chain(program.boundary.entries()).for_each(|id| calls[id] += 1);

    for members in graph::components(&tail_calls) {
        if graph::is_cyclic(&tail_calls, &members) {
            let replaced = members
                .iter()
                .filter(|&&id| !calls_closures(&program.functions[id], &program.datatypes));
            let within = replaced.flat_map(|member| &tail_calls[member.index()]);
            within.filter(|id| members.binary_search(id).is_ok()).for_each(|&id| calls[id] -= 1);
            let breakers = graph::cycle_breakers(&tail_calls, &members).into_iter().collect();
            make_loop(&members, breakers, |id| calls[id] > 0, program);
        }
    }
}

/// Specialising can show that a call of a closure is one of the function itself.
fn repeat_own_calls(body: &mut Expr, id: FunctionId) {
    for_each_tail(body, None, &mut |tail| {
        if let ExprKind::Apply(Op::Call(callee), arguments) = &mut tail.kind
            && *callee == id
        {
            *tail = Expr::leave(Op::Repeat, std::mem::take(arguments), &tail.ty, tail.span);
        }
    });
}

fn tail_callees(function: &mut Function) -> Vec<FunctionId> {
    let mut callees = Vec::new();
    if function.header.has_proper_tail_calls {
        for_each_tail(&mut function.body, None, &mut |tail| callees.extend(tail.callee()));
    }
    callees
}

/// Visits what can be evaluated last. With `new_type`, what leads there gets that type.
pub(super) fn for_each_tail(
    expr: &mut Expr,
    new_type: Option<&Type>,
    visit: &mut impl FnMut(&mut Expr),
) {
    let mut tail = |part: &mut Expr| for_each_tail(part, new_type, visit);
    match &mut expr.kind {
        ExprKind::Block(steps) if !steps.is_empty() => steps.last_mut().into_iter().for_each(tail),
        ExprKind::If(_, first, second) | ExprKind::Join(_, first, second) => {
            tail(first);
            tail(second);
        }
        ExprKind::Match(_, arms) => arms.iter_mut().for_each(|(_, arm)| tail(arm)),
        ExprKind::Try(body, _, handler) => {
            tail(handler);
            new_type.inspect(|next| body.update(|result| done(result, next)));
        }
        ExprKind::ShortCircuit(_, _, right) if new_type.is_none() => tail(right),
        ExprKind::ShortCircuit(..) => {
            expr.update(as_choice);
            return for_each_tail(expr, new_type, visit);
        }
        ExprKind::Stage(form) if matches!(**form, Woven::Remark(..)) => {
            expr.for_each_child_mut(tail)
        }
        _ => return visit(expr),
    }
    new_type.inspect(|&next| expr.ty = next.clone());
}

fn as_choice(expr: Expr) -> Expr {
    let ExprKind::ShortCircuit(connective, left, right) = expr.kind else { return expr };
    let decided = Expr::constant(Constant::Bool(connective == Connective::Or), expr.span);
    match connective {
        Connective::And => Expr::choose(*left, *right, decided),
        Connective::Or => Expr::choose(*left, decided, *right),
    }
}

fn done(result: Expr, next: &Type) -> Expr {
    let span = result.span;
    Expr::data(DataOp::Construct(DONE), [result], next.clone(), span)
}

fn make_loop(
    members: &[FunctionId],
    breakers: BTreeSet<FunctionId>,
    is_entered: impl Fn(FunctionId) -> bool,
    program: &mut Program,
) {
    let first = &program.functions[members[0]];
    let (header, result) = (first.header.clone(), first.body.ty.clone());
    let mut data =
        Data { is_transient: true, ..Data::new(format!("After{}", camel_case(&header.name))) }
            .about("A result, or the tail call that is to give it.");
    data.add("Done", vec![result.clone()]);
    let mut constructor = |id: FunctionId| {
        let function = &program.functions[id];
        (id, data.add(function.header.full_name(), function.parameter_types().cloned().collect()))
    };
    let deferred = breakers.into_iter().map(&mut constructor).collect();
    let next = Type::Data(program.datatypes.data.push(data));
    let mut step = |id: FunctionId| match is_entered(id) {
        true => (id, program.functions.push(program.functions[id].clone())),
        false => (id, id),
    };
    let cycle = Cycle { next, deferred, steps: members.iter().copied().map(&mut step).collect() };

    let run = program.functions.push(cycle.driver(header, &result, program));
    for (&id, &step) in &cycle.steps {
        cycle.make_step(&mut program.functions[step]);
        if step != id && !calls_closures(&program.functions[id], &program.datatypes) {
            let Function { locals, parameters, body, header } = &mut program.functions[id];
            let arguments =
                Vec::from_iter(parameters.iter().map(|&at| locals.read(at, header.span)));
            let first = Expr::apply(Op::Call(step), arguments, cycle.next.clone(), header.span);
            *body = Expr::apply(Op::Call(run), [first], result.clone(), header.span);
        }
    }
}

/// Such a function keeps its body beside its step, so that the closures which are no part of the
/// cycle do not pay for it.
fn calls_closures(function: &Function, datatypes: &Datatypes) -> bool {
    function.closure_arms(datatypes).is_some()
}

impl Cycle {
    fn make_step(&self, Function { header, body, .. }: &mut Function) {
        header.name += "_step";
        for_each_tail(body, Some(&self.next), &mut |tail| match &mut tail.kind {
            ExprKind::Apply(op, _)
                if let Op::Call(callee) = *op
                    && let Some(&step) = self.steps.get(&callee) =>
            {
                let deferred = self.deferred.get(&callee);
                *op = deferred.map_or(Op::Call(step), |&index| Op::Data(DataOp::Construct(index)));
                tail.ty = self.next.clone();
            }
            ExprKind::Apply(Op::Convert, never) if never[0].ty == Type::Never => {
                tail.ty = self.next.clone()
            }
            _ => tail.update(|result| done(result, &self.next)),
        });
    }

    /// The function that makes tail calls until one gives a result.
    fn driver(&self, header: Header, result: &Type, program: &Program) -> Function {
        let span = header.span;
        let mut locals = Locals::default();
        let next = locals.add("next", self.next.clone());
        let value = locals.add("result", result.clone());
        let mut arms =
            vec![(Pattern::Constructor(DONE, vec![Some(value)]), locals.read(value, span))];
        for (callee, &index) in &self.deferred {
            let Function { header, locals: own, parameters, .. } = &program.functions[*callee];
            let fields: Vec<LocalId> = parameters
                .iter()
                .map(|&at| locals.add(&own[at].name, own[at].ty.clone()))
                .collect();
            let arguments = Vec::from_iter(fields.iter().map(|&field| locals.read(field, span)));
            let step = Op::Call(self.steps[callee]);
            let after = Expr::apply(step, arguments, self.next.clone(), header.span);
            arms.push((
                Pattern::Constructor(index, fields.into_iter().map(Some).collect()),
                Expr::leave(Op::Repeat, [after], result, span),
            ));
        }
        let header = Header { name: format!("{}_loop", header.name), ..header }
            .about("Makes the tail calls of a cycle of functions. The first is declared");
        let body = locals.read(next, span).matched(arms);
        Function { header, locals, parameters: vec![next], body }
    }
}
