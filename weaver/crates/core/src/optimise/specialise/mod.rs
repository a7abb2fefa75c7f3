//! Specialising each function on the closures that it is given, after Peyton Jones, "Call-pattern
//! Specialisation for Haskell Programs".
//!
//! A call whose argument is a known closure goes to a copy that takes the captures in its place. In
//! the copy the closure is known again, so calling it is a direct call, and it is never made. A
//! tuple that is only taken apart is passed by its fields in the same way.
//!
//! ```text
//! map(Fn::scale(k), list)                        map_scale(k, list)
//! map(f, list) = ... call(f, x) ...      ==>     map_scale(k, list) = ... scale(k, x) ...
//! ```
//!
//! This module decides which copies there are, and [`rewrite`] writes each.

mod inline;
mod rewrite;

use super::{Expr, Function, Program, closures};
use crate::ir::*;
use index_vec::{IndexVec, index_vec};
use rewrite::Rewriter;
use std::collections::{HashMap, VecDeque};

/// In nodes: the largest function that is copied for each of its callers, and how much all copies
/// may add to a small program. A large one may grow by half.
const LARGEST_COPIED: usize = 400;
const GROWTH: usize = 20_000;

/// Closures are followed this far into what they capture.
const DEEPEST: usize = 6;

/// What a copy knows of an argument.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape {
    Unknown,
    /// A tuple or a record.
    Fields(Vec<Shape>),
    /// With its constructor.
    Closure(usize, Vec<Shape>),
}

/// A function of the program as it was, and what is known of its arguments.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Pattern {
    function: FunctionId,
    shapes: Vec<Shape>,
}

struct Specialiser<'a> {
    program: &'a Program,
    sizes: IndexVec<FunctionId, usize>,
    /// How many calls each function has.
    calls: IndexVec<FunctionId, usize>,
    /// For each parameter, whether a closure in it is worth a copy, and whether it is a tuple that
    /// is only taken apart.
    is_worth_a_copy: IndexVec<FunctionId, Vec<bool>>,
    is_spread: IndexVec<FunctionId, Vec<bool>>,
    /// How many places store each global, and the closure in those that only ever have one.
    stores: IndexVec<GlobalId, usize>,
    closures: HashMap<GlobalId, Expr>,
    copies: HashMap<Pattern, FunctionId>,
    pending: VecDeque<Pattern>,
    /// How many more nodes the copies may take.
    room: usize,
}

pub fn copy_functions(program: &mut Program) {
    let mut specialiser = Specialiser::new(program);
    let mut root = |function: FunctionId| {
        let shapes = vec![Shape::Unknown; program.functions[function].parameters.len()];
        specialiser.copy(Pattern { function, shapes })
    };
    // `main` is rewritten first, since it gives the globals their closures.
    let main = root(program.main);
    let mut boundary = program.boundary.clone();
    for export in &mut boundary.exports {
        export.op = export.function().map_or(export.op, |entry| Op::Call(root(entry)));
    }
    let mut functions = IndexVec::new();
    while let Some(pattern) = specialiser.pending.pop_front() {
        functions.push(Rewriter::function(&mut specialiser, pattern));
    }
    (program.functions, program.main, program.boundary) = (functions, main, boundary);
}

impl<'a> Specialiser<'a> {
    fn new(program: &'a Program) -> Self {
        let mut calls = index_vec![0; program.functions.len()];
        let mut stores = index_vec![0; program.globals.len()];
        for function in &program.functions {
            function.body.walk(&mut |expr| match expr.kind {
                ExprKind::Apply(Op::Call(callee), _) => calls[callee] += 1,
                ExprKind::Apply(Op::Store(global), _) => stores[global] += 1,
                _ => {}
            });
        }
        let sizes: IndexVec<_, _> = program.functions.iter().map(|each| each.body.size()).collect();
        Specialiser {
            program,
            room: GROWTH.max(sizes.iter().sum::<usize>() / 2),
            sizes,
            calls,
            is_worth_a_copy: closures::worth_a_copy(program),
            is_spread: program
                .functions
                .iter()
                .map(|each| spread(each, &program.datatypes))
                .collect(),
            stores,
            closures: HashMap::new(),
            copies: HashMap::new(),
            pending: VecDeque::new(),
        }
    }

    /// The copy for a pattern, which is queued if it is new.
    fn copy(&mut self, pattern: Pattern) -> FunctionId {
        let next = FunctionId::new(self.copies.len());
        *self.copies.entry(pattern).or_insert_with_key(|pattern| {
            self.pending.push_back(pattern.clone());
            next
        })
    }

    /// The pattern that is to serve a call.
    fn pattern(&mut self, function: FunctionId, arguments: &[Expr]) -> Pattern {
        let with = |follows_closures: bool| {
            let shape = |(at, argument): (usize, &Expr)| {
                let is_followed = follows_closures && self.is_worth_a_copy[function][at];
                match is_followed.then(|| self.shape(argument, 0)) {
                    Some(shape) if shape != Shape::Unknown => shape,
                    _ if self.is_spread[function][at] => {
                        Shape::Fields(vec![Shape::Unknown; argument.ty.fields().len()])
                    }
                    _ => Shape::Unknown,
                }
            };
            Pattern { function, shapes: arguments.iter().enumerate().map(shape).collect() }
        };
        let (special, general, size) = (with(true), with(false), self.sizes[function]);
        if special == general || self.copies.contains_key(&special) {
            return special;
        }
        if size > self.room || size > LARGEST_COPIED && self.calls[function] > 1 {
            return general;
        }
        self.room -= size;
        special
    }

    /// `value` is inside `depth` closures.
    fn shape(&self, value: &Expr, depth: usize) -> Shape {
        if let Some((index, captures)) = value.closure(&self.program.datatypes)
            && depth < DEEPEST
        {
            let shapes = captures.iter().map(|capture| self.shape(capture, depth + 1)).collect();
            return Shape::Closure(index, shapes);
        }
        let Some((DataOp::Tuple, fields)) = value.data_op() else { return Shape::Unknown };
        let shapes: Vec<Shape> = fields.iter().map(|field| self.shape(field, depth)).collect();
        if shapes.iter().all(|shape| *shape == Shape::Unknown) {
            Shape::Unknown
        } else {
            Shape::Fields(shapes)
        }
    }
}

/// For each parameter, whether it is a tuple that is better passed by its fields. A unit has none.
fn spread(function: &Function, datatypes: &Datatypes) -> Vec<bool> {
    let is_tuple = |&local: &LocalId| {
        matches!(
            function.locals[local],
            Local { ty: Type::Tuple(_) | Type::Unit, is_assigned: false, .. }
        )
    };
    let mut wholes: HashMap<LocalId, isize> = function
        .parameters
        .iter()
        .filter(|local| is_tuple(local))
        .map(|&local| (local, 0))
        .collect();
    // A call of a closure has its arguments at hand, whatever the closure does with them.
    if !wholes.is_empty() && function.closure_arms(datatypes).is_none() {
        function.body.walk(&mut |expr| {
            let (read, change) = match expr.data_op() {
                Some((DataOp::Field(_), [whole])) => (whole, -1),
                _ => (expr, 1),
            };
            read.local()
                .and_then(|local| wholes.get_mut(&local))
                .into_iter()
                .for_each(|count| *count += change);
        });
    }
    let is_spread = |&local: &LocalId| {
        wholes
            .get(&local)
            .is_some_and(|&count| count == 0 || function.locals[local].ty == Type::Unit)
    };
    function.parameters.iter().map(is_spread).collect()
}
