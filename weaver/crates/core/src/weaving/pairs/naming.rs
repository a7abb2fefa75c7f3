//! Which advice an expression is, and on exactly which pairs, where that is evident.
//!
//! Variables are followed back to their one definition, and calls into the function's body. Nothing
//! here depends on when the code runs, since pairs of the top level and lists of them are
//! constants.

use crate::ir::*;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;
use weave_base::source::Span;

/// How many expressions one question may look at.
const STEP_LIMIT: usize = 50_000;

#[derive(Clone)]
pub enum Listing {
    Exactly(Rc<BTreeSet<PairId>>),
    /// Some of the pairs that flow into the operand at this place, which is computed.
    Within(FunctionId, Span),
}

#[derive(Clone)]
enum Known {
    Pair(PairId),
    Pairs(Listing),
    Advice(AdviceId, Listing),
    Tuple(Vec<Option<Known>>),
}

/// A function, and its arguments if it is being looked into from a call.
type Context<'c> = (FunctionId, Option<&'c [Option<Known>]>);

type Operands<'a> = &'a [Expr<Unwoven>];

pub struct Naming<'a> {
    unit: &'a Unit,
    locals: HashMap<(FunctionId, LocalId), &'a Expr<Unwoven>>,
    /// Each store into a global, and the operands of each call or repetition of a function.
    stores: HashMap<GlobalId, Vec<(FunctionId, &'a Expr<Unwoven>)>>,
    calls: HashMap<FunctionId, Vec<(FunctionId, Operands<'a>)>>,
    steps_left: usize,
}

impl<'a> Naming<'a> {
    pub fn new(unit: &'a Unit) -> Self {
        let mut naming = Naming {
            unit,
            locals: HashMap::new(),
            stores: HashMap::new(),
            calls: HashMap::new(),
            steps_left: 0,
        };
        for (id, function) in unit.program.functions.iter_enumerated() {
            function.body.walk(&mut |expr| match &expr.kind {
                ExprKind::Let(local, value) => _ = naming.locals.insert((id, *local), value),
                ExprKind::Apply(Op::Store(global), operands) => {
                    naming.stores.entry(*global).or_default().push((id, &operands[0]))
                }
                ExprKind::Apply(Op::Call(callee), operands) => {
                    naming.calls.entry(*callee).or_default().push((id, operands))
                }
                ExprKind::Apply(Op::Repeat, operands) => {
                    naming.calls.entry(id).or_default().push((id, operands))
                }
                _ => {}
            });
        }
        naming
    }

    pub fn advice(
        &mut self,
        expr: &Expr<Unwoven>,
        function: FunctionId,
    ) -> Option<(AdviceId, Listing)> {
        self.steps_left = STEP_LIMIT;
        match self.value(expr, (function, None))? {
            Known::Advice(advice, pairs) => Some((advice, pairs)),
            _ => None,
        }
    }

    fn value(&mut self, expr: &Expr<Unwoven>, context: Context<'_>) -> Option<Known> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        match &expr.kind {
            ExprKind::Local(local) => self.local(*local, context),
            ExprKind::Block(steps) => self.value(steps.last()?, context),
            ExprKind::Apply(op, operands) => self.operation(*op, operands, &expr.ty, context),
            ExprKind::Stage(form) => match &**form {
                Unwoven::Pair(pair) if !self.unit.aspects.pairs[*pair].is_local => {
                    Some(Known::Pair(*pair))
                }
                Unwoven::Advice { advice, pairs, .. } => {
                    Some(Known::Advice(*advice, self.pairs(pairs, context)?))
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn local(&mut self, local: LocalId, (id, arguments): Context<'_>) -> Option<Known> {
        if let Some(&value) = self.locals.get(&(id, local)) {
            return self.value(value, (id, arguments));
        }
        // Advice can replace the argument of a function that has a pair.
        let function = &self.unit.program.functions[id];
        let is_advisable = match &function.body.kind {
            ExprKind::Stage(form) => matches!(**form, Unwoven::Entry(_)),
            _ => false,
        };
        let index = function
            .parameters
            .iter()
            .position(|&parameter| parameter == local)
            .filter(|_| !is_advisable)?;
        match (arguments, &self.calls.get(&id)?[..]) {
            (Some(arguments), _) => arguments[index].clone(),
            (None, &[(caller, operands)]) if caller != id => {
                self.value(&operands[index], (caller, None))
            }
            _ => None,
        }
    }

    fn operation(
        &mut self,
        op: Op,
        operands: &[Expr<Unwoven>],
        ty: &Type,
        context: Context<'_>,
    ) -> Option<Known> {
        let (heads, tail) = match (op, ty) {
            (Op::Load(global), _) => {
                let &[(function, value)] = &self.stores.get(&global)?[..] else { return None };
                return self.value(value, (function, None));
            }
            (Op::Call(callee), _) => {
                let arguments: Vec<_> = operands
                    .iter()
                    .map(|operand| {
                        self.value(operand, context)
                            .or(Some(Known::Pairs(Listing::Within(context.0, operand.span))))
                    })
                    .collect();
                return self
                    .value(&self.unit.program.functions[callee].body, (callee, Some(&arguments)));
            }
            (Op::Data(DataOp::Tuple), _) => {
                return Some(Known::Tuple(
                    operands.iter().map(|operand| self.value(operand, context)).collect(),
                ));
            }
            (Op::Data(DataOp::Field(index)), _) => {
                return match self.value(&operands[0], context)? {
                    Known::Tuple(mut fields) => fields.swap_remove(index),
                    whole @ Known::Pairs(Listing::Within(..)) => Some(whole),
                    _ => None,
                };
            }
            (Op::Data(DataOp::Construct(FILLED)), Type::List(_)) => {
                let Listing::Exactly(tail) = self.pairs(&operands[1], context)? else {
                    return None;
                };
                (&operands[..1], tail)
            }
            (Op::Data(DataOp::Construct(EMPTY) | DataOp::List), Type::List(_)) => {
                (operands, Rc::default())
            }
            _ => return None,
        };
        let mut pairs = Rc::unwrap_or_clone(tail);
        for head in heads {
            let Known::Pair(pair) = self.value(head, context)? else { return None };
            pairs.insert(pair);
        }
        Some(Known::Pairs(Listing::Exactly(pairs.into())))
    }

    fn pairs(&mut self, expr: &Expr<Unwoven>, context: Context<'_>) -> Option<Listing> {
        match self.value(expr, context)? {
            Known::Pairs(pairs) => Some(pairs),
            _ => None,
        }
    }
}
