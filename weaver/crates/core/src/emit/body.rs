//! The body of a function: its statements, and the values of its expressions.
//!
//! Emitting an expression appends the statements that must come first, and gives a [`Value`] for
//! the rest.

use super::Emitter;
use super::destinations::Destination;
use super::marks::{starts_with, without_last};
use super::types::is_copy;
use super::value::{Behaviour, Holding, Precedence, Value};
use super::variables::Variables;
use crate::ir::{
    self, Connective, Constant, DynamicId, ExprKind, Function, FunctionId, JoinId, Op, Type,
};
use crate::weaving::{Remark, Woven};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashSet;
use weave_base::source::Span;

pub type Expr = ir::Expr<Woven>;

/// No more writes than this are joined into one.
const LONGEST_WRITE: usize = 32;

/// Control never gets past the statements emitted so far, so nothing more may follow them.
pub struct Diverged;

pub type Reached<T> = Result<T, Diverged>;

pub struct Statement {
    pub tokens: TokenStream,
    pub is_comment: bool,
}

impl Statement {
    /// The inside of a pair of braces, and whether control gets to its end.
    pub fn join(
        statements: Vec<Statement>,
        last: Reached<TokenStream>,
    ) -> (TokenStream, Reached<()>) {
        let mut tokens: TokenStream =
            statements.into_iter().map(|statement| statement.tokens).collect();
        let reached = last.map(|last| tokens.extend(last));
        (tokens, reached)
    }

    /// Makes an expression of it, if it is one with a `;`.
    pub fn lose_semicolon(&mut self) {
        if !self.is_comment
            && !starts_with(&self.tokens, "let")
            && let Some(tokens) = without_last(&self.tokens, ';')
        {
            self.tokens = tokens;
        }
    }
}

pub struct Body<'a> {
    pub emitter: &'a Emitter<'a>,
    pub id: FunctionId,
    pub function: &'a Function<Woven>,
    pub variables: Variables<'a>,
    /// The variable that holds the dynamic variables here.
    pub flow: Ident,
    /// The statements of the innermost open block.
    pub statements: Vec<Statement>,
    pub can_fail: bool,
    /// Whether `program` is a shared reference here, so that its fields can be borrowed.
    pub shares_program: bool,
    /// How many labelled blocks are open, and whether a tail call in one has needed the loop's label.
    pub labelled_blocks: usize,
    pub labels_loop: bool,
    /// The joins that some emitted jump leads to.
    pub jumped: HashSet<JoinId>,
}

impl<'a> Body<'a> {
    pub fn new(emitter: &'a Emitter<'a>, id: FunctionId) -> Self {
        let function = &emitter.program.functions[id];
        let variables = Variables::new(function, &emitter.is_borrowed[id], &emitter.names);
        let can_fail = emitter.analysis.effects[id].can_fail;
        Body {
            emitter,
            id,
            function,
            labelled_blocks: 0,
            labels_loop: false,
            jumped: HashSet::new(),
            variables,
            flow: format_ident!("flow"),
            statements: Vec::new(),
            can_fail,
            shares_program: !emitter.analysis.effects[id].changes_program,
        }
    }

    pub fn finish(mut self) -> TokenStream {
        let function = self.function;
        let check = self.emitter.analysis.checks_stack[self.id]
            .then(|| self.stack_check(function.header.span));
        let cells: TokenStream =
            function.parameters.iter().filter_map(|&local| self.variables.settle(local)).collect();
        let last = match self.variables.positions.repeats(&function.body) {
            true => self.looping(&function.body),
            false => self.conclude(&function.body, Destination::Result),
        };
        let (body, _) = Statement::join(self.statements, last);
        quote!(#check #cells #body)
    }

    fn stack_check(&self, span: Span) -> TokenStream {
        let place = self.emitter.place(span);
        quote!(program.stack.check(#place)?;)
    }

    pub fn push(&mut self, tokens: TokenStream) {
        self.statements.push(Statement { tokens, is_comment: false });
    }

    pub fn remark(&mut self, remark: Remark) {
        let Emitter { plan, .. } = self.emitter;
        let text = match remark {
            Remark::Site(site) => {
                let site = &plan.sites[site];
                format!("{}: advised {}", self.emitter.place(site.span), site.describe())
            }
            Remark::Advice(advice) => {
                let advice = &plan.advice[advice];
                format!("{}: {} advice", self.emitter.place(advice.span), advice.time.name())
            }
        };
        self.statements
            .push(Statement { tokens: self.emitter.printer.comment(text), is_comment: true });
    }

    /// Collects apart the statements that `emit` appends.
    pub fn apart<T>(&mut self, emit: impl FnOnce(&mut Self) -> T) -> (Vec<Statement>, T) {
        let outer = std::mem::take(&mut self.statements);
        let result = emit(self);
        (std::mem::replace(&mut self.statements, outer), result)
    }

    /// The inside of a pair of braces.
    pub fn block(&mut self, expr: &Expr, destination: Destination) -> (TokenStream, Reached<()>) {
        let outer = self.variables.start_block(expr);
        let (statements, last) = self.apart(|body| body.conclude(expr, destination));
        self.variables.end_block(outer);
        Statement::join(statements, last)
    }

    fn for_effect(&mut self, expr: &Expr) -> Reached<()> {
        self.conclude(expr, Destination::Nowhere).map(drop)
    }

    /// Emits `expr` as the end of a block, and gives the block's final expression.
    pub fn conclude(&mut self, expr: &Expr, destination: Destination) -> Reached<TokenStream> {
        self.marked(expr, |this| this.conclude_unmarked(expr, destination), |tokens| tokens)
    }

    /// Marks what `emit` makes of `expr`, both its statements and the `tokens` of its result.
    fn marked<T>(
        &mut self,
        expr: &Expr,
        emit: impl FnOnce(&mut Self) -> Reached<T>,
        tokens: fn(&mut T) -> &mut TokenStream,
    ) -> Reached<T> {
        let marks = &self.emitter.printer.marks;
        let earlier = self.statements.len();
        let mut result = emit(self);
        if let Some(origin) = marks.origin(expr) {
            let statements =
                self.statements[earlier..].iter_mut().map(|statement| &mut statement.tokens);
            for tokens in statements.chain(result.as_mut().map(tokens)) {
                *tokens = marks.around(origin, std::mem::take(tokens));
            }
        }
        result
    }

    pub fn all_for_effect(&mut self, mut steps: &[Expr]) -> Reached<()> {
        // A run of writes is one `write!`, as far as no operand could tell the difference.
        let joins = |a: &Expr, b: &Expr| {
            written(a).is_some()
                && written(b).is_some_and(|b| b.iter().all(Expr::is_quiet))
                && !ends_line(a)
        };
        while let Some(run) = steps[..steps.len().min(LONGEST_WRITE)].chunk_by(joins).next() {
            let held = self.variables.names.held();
            let declared = self.destructuring(steps)?;
            match run {
                _ if declared > 0 => {}
                [step] => self.for_effect(step)?,
                _ => self.write(run.iter().filter_map(written).flatten().collect(), None)?,
            }
            if !self.variables.is_in_operand {
                self.variables.names.release(held);
            }
            steps = &steps[declared.max(run.len())..];
        }
        Ok(())
    }

    pub fn value(&mut self, expr: &Expr) -> Reached<Value> {
        self.marked(expr, |this| this.value_unmarked(expr), |value| &mut value.tokens)
    }

    fn value_unmarked(&mut self, expr: &Expr) -> Reached<Value> {
        Ok(match &expr.kind {
            ExprKind::Constant(constant) => Value::constant(constant, &expr.ty),
            ExprKind::Local(local) => self.variables.read(*local, expr),
            ExprKind::Let(local, value) => {
                self.declaration(*local, value)?;
                Value::unit()
            }
            ExprKind::Assign(local, value) => {
                let value = self.value(value)?.owned();
                self.push(self.variables.assign(*local, value));
                Value::unit()
            }
            ExprKind::Return(value) => {
                self.conclude(value, Destination::Return)?;
                unreachable!("control does not get past a `return`")
            }
            ExprKind::Thunk(body) => self.thunk(body, &expr.ty),
            ExprKind::Apply(op, operands) => self.operation(*op, operands, expr, None)?,
            ExprKind::Block(steps) => match steps.split_last() {
                Some((last, others)) if expr.ty != Type::Unit => {
                    self.all_for_effect(others)?;
                    self.value(last)?
                }
                _ => self.all_for_effect(steps).map(|()| Value::unit())?,
            },
            ExprKind::If(..) | ExprKind::Match(..) | ExprKind::Join(..) | ExprKind::Try(..) => {
                self.branching_value(expr)?
            }
            ExprKind::ForEach(array, element, body) => self.for_each(array, *element, body)?,
            ExprKind::While(condition, body) => {
                self.while_loop(condition, body).map(|()| Value::unit())?
            }
            ExprKind::ShortCircuit(connective, left, right) => {
                self.short_circuit(*connective, left, right)?
            }
            ExprKind::Stage(form) => match &**form {
                Woven::Rebind(values, body) => {
                    self.rebinding(values, false, |this| this.value(body))?
                }
                Woven::Walk { entries, from, cases } => self.walk(entries, *from, cases)?,
                Woven::Open { .. } => unreachable!("a cell is opened only in tail position"),
                Woven::Remark(remark, inner) => match &inner.kind {
                    // The comment goes next to the operation, below what its operands need.
                    ExprKind::Apply(op, operands) => {
                        self.operation(*op, operands, inner, Some(*remark))?
                    }
                    _ => {
                        self.remark(*remark);
                        self.value(inner)?
                    }
                },
            },
        })
    }

    fn branching_value(&mut self, expr: &Expr) -> Reached<Value> {
        let tokens = self.conclude(expr, Destination::Value)?;
        Ok(if expr.ty == Type::Unit { Value::unit() } else { Value::block(tokens, &expr.ty) })
    }

    /// Emits `body` with a new `Flow`, in which the variables have these values. In a tail, that
    /// hides the old one.
    pub fn rebinding<T>(
        &mut self,
        values: &[(DynamicId, Expr)],
        is_tail: bool,
        body: impl FnOnce(&mut Self) -> Reached<T>,
    ) -> Reached<T> {
        let names = values
            .iter()
            .map(|(variable, _)| &self.emitter.names.dynamics[*variable])
            .collect::<Vec<_>>();
        let mut fields = Vec::new();
        for (_, expr) in values {
            let mut value = self.operand(expr)?;
            if !is_copy(&value.ty) && value.behaviour != Behaviour::Stable {
                self.bind(&mut value, expr, None);
            }
            fields.push(if is_copy(&value.ty) { value.tokens } else { value.borrowed() });
        }
        let fields = names.iter().zip(fields).map(|(name, value)| super::types::field(name, value));
        let inner =
            if is_tail { self.flow.clone() } else { self.variables.temporary(&["inner_flow"]) };
        let outer = std::mem::replace(&mut self.flow, inner.clone());
        let others = (names.len() < self.emitter.program.dynamics.len()).then(|| quote!(..*#outer));
        self.push(quote!(let #inner = &Flow { #(#fields,)* #others };));
        let result = body(self);
        self.flow = outer;
        result
    }

    /// A closure that is lent the `Program` and the `Flow` of whoever invokes it.
    fn thunk(&mut self, body: &Expr, ty: &Type) -> Value {
        let effects = self.emitter.analysis.of_expr(body);
        let check = effects.invokes.then(|| self.stack_check(body.span));
        let outer = (
            std::mem::replace(&mut self.can_fail, true),
            std::mem::replace(&mut self.flow, format_ident!("flow")),
            std::mem::replace(
                &mut self.shares_program,
                !self.emitter.analysis.thunks_change_program,
            ),
        );
        let (body, _) = self.block(body, Destination::Result);
        (self.can_fail, self.flow, self.shares_program) = outer;
        let program = if effects.uses_program { quote!(program) } else { quote!(_) };
        let flow = if effects.uses_flow { quote!(flow) } else { quote!(_) };
        let flow = (!self.emitter.program.dynamics.is_empty()).then(|| quote!(, #flow));
        Value::new(
            quote!(&|#program #flow| { #check #body }),
            ty,
            Holding::Owned,
            Behaviour::Stable,
        )
        .binding(Precedence::Prefix)
    }

    fn short_circuit(
        &mut self,
        connective: Connective,
        left: &Expr,
        right: &Expr,
    ) -> Reached<Value> {
        if let Some(test) = self.range_test(connective, left, right) {
            return test;
        }
        let (sign, precedence) = match connective {
            Connective::And => (quote!(&&), Precedence::And),
            Connective::Or => (quote!(||), Precedence::Or),
        };
        let left = self.operand(left)?;
        Ok(match self.apart(|body| body.operand(right)) {
            (statements, Ok(right)) if statements.is_empty() => left.infix(sign, precedence, right),
            (statements, right) => {
                let first = left.bracketed_if(left.precedence < precedence);
                let (second, _) = Statement::join(statements, right.map(|right| right.tokens));
                Value::block(quote!(#first #sign { #second }), &Type::Bool)
            }
        })
    }

    pub fn discard(&mut self, value: Value, expr: &Expr) {
        if value.behaviour >= Behaviour::Acts {
            let ty = self.annotation(expr).into_iter();
            let tokens = value.tokens;
            self.push(quote!(let _ #(: #ty)* = #tokens;));
        }
    }
}

/// Looks through blocks of one step.
pub fn sole_step(expr: &Expr) -> &Expr {
    match &expr.kind {
        ExprKind::Block(steps) if steps.len() == 1 => sole_step(&steps[0]),
        _ => expr,
    }
}

pub fn written(step: &Expr) -> Option<&[Expr]> {
    match &step.kind {
        ExprKind::Apply(Op::Write, operands) => Some(operands),
        _ => None,
    }
}

fn ends_line(write: &Expr) -> bool {
    let last = written(write).and_then(<[Expr]>::last).map(|last| &last.kind);
    matches!(last, Some(ExprKind::Constant(Constant::Text(text))) if text.ends_with('\n'))
}
