//! Where in a function each variable is mentioned. A position counts the expressions that start
//! before it.

use super::body::Expr;
use crate::ir::{DataOp, ExprKind, Function, JoinId, LocalId, Op};
use crate::weaving::Woven;
use index_vec::{IndexVec, index_vec};
use std::collections::HashMap;
use std::ops::Range;

pub struct Positions {
    /// By address, so the emitter must be given this very tree, and no copy of a part of it.
    extents: HashMap<*const Expr, Range<usize>>,
    /// The reads and the assignments, in order.
    pub mentions: IndexVec<LocalId, Vec<usize>>,
    /// How many of those only select a field.
    selections: IndexVec<LocalId, usize>,
    repeats: Vec<usize>,
    pub jumps: HashMap<JoinId, usize>,
    next: usize,
}

impl Positions {
    pub fn new(function: &Function<Woven>) -> Self {
        let count = function.locals.0.len();
        let mut positions = Positions {
            extents: HashMap::new(),
            mentions: index_vec![Vec::new(); count],
            selections: index_vec![0; count],
            repeats: Vec::new(),
            jumps: HashMap::new(),
            next: 0,
        };
        positions.number(&function.body, &function.parameters);
        positions
    }

    fn number(&mut self, expr: &Expr, parameters: &[LocalId]) {
        let (start, mut children) = (self.next, expr.children());
        self.next += 1;
        match &expr.kind {
            ExprKind::Local(local) | ExprKind::Assign(local, _) => {
                self.mentions[*local].push(start)
            }
            ExprKind::Apply(Op::Data(DataOp::Field(_)), whole) => {
                whole[0].local().into_iter().for_each(|local| self.selections[local] += 1)
            }
            ExprKind::Apply(Op::Jump(join), _) => *self.jumps.entry(*join).or_default() += 1,
            ExprKind::Apply(Op::Repeat, arguments) => {
                self.repeats.push(start);
                children.clear();
                for (parameter, argument) in changed(parameters, arguments) {
                    self.mentions[parameter].push(start);
                    children.push(argument);
                }
            }
            _ => {}
        }
        children.into_iter().for_each(|child| self.number(child, parameters));
        self.extents.insert(expr, start..self.next);
    }

    /// An argument that leaves its parameter as it is has an empty one.
    pub fn extent(&self, expr: &Expr) -> Range<usize> {
        self.extents.get(&std::ptr::from_ref(expr)).cloned().unwrap_or_default()
    }

    pub fn is_mentioned(&self, local: LocalId, range: Range<usize>) -> bool {
        any_in(&self.mentions[local], range)
    }

    /// Whether all its mentions select a field.
    pub fn is_only_selected(&self, local: LocalId) -> bool {
        self.selections[local] == self.mentions[local].len()
    }

    /// Whether it has a tail call of the function itself.
    pub fn repeats(&self, expr: &Expr) -> bool {
        any_in(&self.repeats, self.extent(expr))
    }
}

fn any_in(sorted: &[usize], range: Range<usize>) -> bool {
    sorted.get(sorted.partition_point(|&at| at < range.start)).is_some_and(|&at| at < range.end)
}

/// The parameters that a tail call gives other values, with those.
pub fn changed<'e>(parameters: &[LocalId], arguments: &'e [Expr]) -> Vec<(LocalId, &'e Expr)> {
    let pairs = parameters.iter().copied().zip(arguments);
    pairs.filter(|&(parameter, argument)| argument.local() != Some(parameter)).collect()
}
