//! The body of a function: statements and control flow.
//!
//! Emitting an expression appends the statements that must come first, and gives a [`Value`] for
//! the rest.

use super::Emitter;
use super::marks::is_mark;
use super::names::Scope;
use super::types::is_copy;
use super::value::{Behaviour, Holding, Precedence, Value};
use super::variables::Variables;
use crate::ir::{self, Connective, Constant, DynamicId, ExprKind, Function, FunctionId, Op, Type};
use crate::weaving::{Remark, Woven};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};
use weave_base::source::Span;

pub type Expr = ir::Expr<Woven>;

/// No more writes than this are joined into one.
const LONGEST_WRITE: usize = 32;

/// Control never gets past the statements emitted so far, so nothing more may follow them.
pub struct Diverged;

pub type Reached<T> = Result<T, Diverged>;

/// What becomes of the value of a block.
#[derive(Clone, Copy, PartialEq)]
pub enum Destination {
    Nowhere,
    Value,
    /// It is the function's result, in `Ok` if the function can fail.
    Result,
}

pub struct Statement {
    tokens: TokenStream,
    pub is_comment: bool,
}

pub struct Body<'a> {
    pub emitter: &'a Emitter<'a>,
    pub id: FunctionId,
    pub function: &'a Function<Woven>,
    pub scope: Scope<'a>,
    pub variables: Variables<'a>,
    /// The variable that holds the dynamic variables here.
    pub flow: Ident,
    /// The statements of the innermost open block.
    pub statements: Vec<Statement>,
    pub can_fail: bool,
    /// Whether `program` is a shared reference here, so that its fields can be borrowed.
    pub shares_program: bool,
}

impl<'a> Body<'a> {
    pub fn new(emitter: &'a Emitter<'a>, id: FunctionId) -> Self {
        let function = &emitter.program.functions[id];
        let mut scope = emitter.names.locals();
        let variables = Variables::new(function, &emitter.is_borrowed[id], &mut scope);
        let can_fail = emitter.analysis.effects[id].can_fail;
        Body {
            emitter,
            id,
            function,
            scope,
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
        let body = match self.variables.repeats {
            true => self.looping(&function.body),
            false => self.block(&function.body, Destination::Result).0,
        };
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
        let (statements, last) = self.apart(|body| body.conclude(expr, destination));
        let mut tokens = tokens_of(statements);
        let reached = last.map(|last| tokens.extend(last));
        (tokens, reached)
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

    fn conclude_unmarked(&mut self, expr: &Expr, destination: Destination) -> Reached<TokenStream> {
        let wraps = destination == Destination::Result && self.can_fail;
        if expr.ty == Type::Unit && destination != Destination::Nowhere {
            self.for_effect(expr)?;
            return Ok(if wraps { quote!(Ok(())) } else { quote!() });
        }
        match &expr.kind {
            ExprKind::Block(steps) => self.steps(steps, destination),
            ExprKind::If(condition, then, otherwise) => {
                let condition = self.operand(condition)?;
                let (tokens, reached) = self.conditional(condition, then, otherwise, destination);
                self.branched(tokens, reached, destination)
            }
            ExprKind::Join(join, first, second) => self.join(*join, first, second, destination),
            ExprKind::Try(body, ..) if !self.emitter.analysis.of_expr(body).can_fail => {
                self.conclude(body, destination)
            }
            ExprKind::Try(body, failure, handler) => {
                let (tokens, reached) = self.attempt(body, *failure, handler, destination);
                self.branched(tokens, reached, destination)
            }
            ExprKind::Match(subject, arms) => {
                let (tokens, reached) = self.selection(subject, arms, destination)?;
                self.branched(tokens, reached, destination)
            }
            ExprKind::Stage(form)
                if let Woven::Remark(remark, inner) = &**form
                    && !matches!(inner.kind, ExprKind::Apply(..))
                    && destination == Destination::Result =>
            {
                self.remark(*remark);
                self.conclude(inner, destination)
            }
            ExprKind::Stage(form) if let Woven::Rebind(values, body) = &**form => {
                self.rebinding(values, |this| this.conclude(body, destination))
            }
            ExprKind::Stage(form)
                if let Woven::Open { subject, constructor, fields, body } = &**form =>
            {
                self.open(subject, *constructor, fields)?;
                self.conclude(body, destination)
            }
            ExprKind::Apply(Op::Convert, operands) if operands[0].ty == Type::Never => {
                self.conclude(&operands[0], destination)
            }
            ExprKind::Return(value) if destination == Destination::Result => {
                self.conclude(value, destination)
            }
            _ => {
                let value = self.value(expr)?;
                if destination == Destination::Nowhere {
                    self.discard(value);
                    return Ok(quote!());
                }
                Ok(if wraps { succeeded(&value) } else { value.owned() })
            }
        }
    }

    /// Makes a statement of branching code that has no value to give.
    pub fn branched(
        &mut self,
        tokens: TokenStream,
        reached: Reached<()>,
        destination: Destination,
    ) -> Reached<TokenStream> {
        if reached.is_ok() && destination != Destination::Nowhere {
            return Ok(tokens);
        }
        self.push(tokens);
        reached.map(|()| quote!())
    }

    fn steps(&mut self, steps: &[Expr], destination: Destination) -> Reached<TokenStream> {
        match steps.split_last() {
            Some((last, others)) if destination != Destination::Nowhere => {
                self.all_for_effect(others)?;
                self.conclude(last, destination)
            }
            _ => self.all_for_effect(steps).map(|()| quote!()),
        }
    }

    fn all_for_effect(&mut self, steps: &[Expr]) -> Reached<()> {
        // A run of writes is one `write!`, as far as no operand could tell the difference.
        let joins = |a: &Expr, b: &Expr| {
            written(a).is_some() && written(b).is_some_and(|b| b.iter().all(Expr::is_quiet))
        };
        for run in steps
            .chunk_by(|a, b| joins(a, b) && !ends_line(a))
            .flat_map(|run| run.chunks(LONGEST_WRITE))
        {
            match run {
                [step] => self.for_effect(step)?,
                _ => self.write(run.iter().filter_map(written).flatten().collect(), None)?,
            }
        }
        Ok(())
    }

    fn conditional(
        &mut self,
        condition: Value,
        then: &Expr,
        otherwise: &Expr,
        destination: Destination,
    ) -> (TokenStream, Reached<()>) {
        let (then, then_reached) = self.block(then, destination);
        if then.is_empty() {
            let condition = condition.not().tokens;
            let (otherwise, _) = self.block(otherwise, destination);
            return (quote!(if #condition { #otherwise }), then_reached);
        }
        let condition = condition.tokens;
        let (otherwise, reached) = match &sole_step(otherwise).kind {
            ExprKind::If(condition, then, otherwise) => match self
                .apart(|body| body.operand(condition))
            {
                (first, Ok(condition)) => {
                    let (chained, reached) =
                        self.conditional(condition, then, otherwise, destination);
                    (
                        if first.is_empty() { chained } else { braced(tokens_of(first), chained) },
                        reached,
                    )
                }
                (first, Err(diverged)) => (braced(tokens_of(first), quote!()), Err(diverged)),
            },
            _ => match self.block(otherwise, destination) {
                (tokens, reached) if tokens.is_empty() => (tokens, reached),
                (tokens, reached) => (quote!({ #tokens }), reached),
            },
        };
        let keyword = (!otherwise.is_empty()).then(|| quote!(else));
        (quote!(if #condition { #then } #keyword #otherwise), then_reached.or(reached))
    }

    fn while_loop(&mut self, condition: &Expr, body: &Expr) -> Reached<()> {
        let (first, condition) = self.apart(|this| this.operand(condition));
        let Ok(condition) = condition else {
            self.statements.extend(first);
            return Err(Diverged);
        };
        let (body, _) = self.block(body, Destination::Nowhere);
        if condition.constant == Some(Constant::Bool(true)) {
            let first = tokens_of(first);
            self.push(quote!(loop { #first #body }));
            return Err(Diverged);
        }
        if first.iter().all(|statement| statement.is_comment) {
            let condition = condition.tokens;
            self.statements.extend(first);
            self.push(quote!(while #condition { #body }));
        } else {
            let first = tokens_of(first);
            let condition = condition.not().tokens;
            self.push(quote!(loop { #first if #condition { break; } #body }));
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
                let result = self.conclude(value, Destination::Result)?;
                self.push(quote!(return #result;));
                return Err(Diverged);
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
                Woven::Rebind(values, body) => self.rebinding(values, |this| this.value(body))?,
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

    /// Emits `body` with a new `Flow`, in which the variables have these values.
    fn rebinding<T>(
        &mut self,
        values: &[(DynamicId, Expr)],
        body: impl FnOnce(&mut Self) -> Reached<T>,
    ) -> Reached<T> {
        let names = values
            .iter()
            .map(|(variable, _)| &self.emitter.names.dynamics[*variable])
            .collect::<Vec<_>>();
        let mut fields = Vec::new();
        for (_, value) in values {
            let mut value = self.operand(value)?;
            if !is_copy(&value.ty)
                && (value.holding == Holding::Owned || value.behaviour != Behaviour::Stable)
            {
                self.bind(&mut value);
            }
            fields.push(if is_copy(&value.ty) { value.tokens } else { value.borrowed() });
        }
        let inner = self.scope.fresh("inner_flow");
        let outer = std::mem::replace(&mut self.flow, inner.clone());
        let others = (names.len() < self.emitter.program.dynamics.len()).then(|| quote!(..*#outer));
        self.push(quote!(let #inner = &Flow { #(#names: #fields,)* #others };));
        let result = body(self);
        self.flow = outer;
        result
    }

    /// A closure that is lent the `Program` and the `Flow` of whoever invokes it.
    fn thunk(&mut self, body: &Expr, ty: &Type) -> Value {
        let check =
            self.emitter.analysis.of_expr(body).invokes.then(|| self.stack_check(body.span));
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
        let flow = (!self.emitter.program.dynamics.is_empty()).then(|| quote!(, flow));
        Value::new(quote!(&|program #flow| { #check #body }), ty, Holding::Owned, Behaviour::Stable)
            .binding(Precedence::Prefix)
    }

    fn short_circuit(
        &mut self,
        connective: Connective,
        left: &Expr,
        right: &Expr,
    ) -> Reached<Value> {
        let (sign, precedence) = match connective {
            Connective::And => (quote!(&&), Precedence::And),
            Connective::Or => (quote!(||), Precedence::Or),
        };
        let left = self.operand(left)?;
        Ok(match self.apart(|body| body.operand(right)) {
            (statements, Ok(right)) if statements.is_empty() => left.infix(sign, precedence, right),
            (statements, right) => {
                let first = left.bracketed_if(left.precedence < precedence);
                let second =
                    braced(tokens_of(statements), right.map_or(quote!(), |right| right.tokens));
                Value::block(quote!(#first #sign #second), &Type::Bool)
            }
        })
    }

    fn discard(&mut self, value: Value) {
        if value.behaviour >= Behaviour::Acts {
            let ty = (!value.ty.parts().is_empty()).then(|| self.emitter.ty(&value.ty)).into_iter();
            let tokens = value.tokens;
            self.push(quote!(let _ #(: #ty)* = #tokens;));
        }
    }
}

pub fn tokens_of(statements: Vec<Statement>) -> TokenStream {
    statements.into_iter().map(|statement| statement.tokens).collect()
}

fn braced(statements: TokenStream, last: TokenStream) -> TokenStream {
    quote!({ #statements #last })
}

/// `Ok(value)`, where `Ok(call()?)` is just `call()`.
fn succeeded(value: &Value) -> TokenStream {
    let mut tokens: Vec<TokenTree> = value.owned().into_iter().collect();
    match tokens.iter().rposition(|token| !is_mark(token)) {
        Some(last)
            if value.precedence == Precedence::Postfix
                && matches!(&tokens[last], TokenTree::Punct(sign) if sign.as_char() == '?') =>
        {
            tokens.remove(last);
            quote!(#(#tokens)*)
        }
        _ => quote!(Ok(#(#tokens)*)),
    }
}

/// Looks through blocks of one step.
fn sole_step(expr: &Expr) -> &Expr {
    match &expr.kind {
        ExprKind::Block(steps) if steps.len() == 1 => sole_step(&steps[0]),
        _ => expr,
    }
}

fn written(step: &Expr) -> Option<&[Expr]> {
    match &step.kind {
        ExprKind::Apply(Op::Write, operands) => Some(operands),
        _ => None,
    }
}

fn ends_line(write: &Expr) -> bool {
    let last = written(write).and_then(<[Expr]>::last).map(|last| &last.kind);
    matches!(last, Some(ExprKind::Constant(Constant::Text(text))) if text.ends_with('\n'))
}
