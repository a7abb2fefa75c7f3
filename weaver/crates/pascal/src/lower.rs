//! Lowering: variables become globals, advice and `if(...)` tests become functions, and every read,
//! assignment and division outside a test becomes a shadow.

use super::tree::*;
use index_vec::IndexVec;
use std::collections::HashMap;
use weave_base::source::Span;
use weave_base::syntax::Name;
use weave_core::ir::{
    self, Arithmetic, Comparison, Connective, Constant, ContextVariable, ExprKind,
};
use weave_core::ir::{
    FunctionId, GlobalId, Header, JoinPointKind, LocalId, Op, SignatureId, Source, Type,
};

type Expr = ir::Expr<ir::Unwoven>;

/// The context that tells advice whether `@result := e` has any effect.
const HAS_RESULT: &str = "has_result";

pub fn lower(program: &Program, prints_result: bool) -> ir::Unit {
    let mut lowering = Lowering {
        program,
        globals: IndexVec::new(),
        variables: HashMap::new(),
        functions: IndexVec::new(),
        aspects: ir::Aspects::default(),
        signatures: HashMap::new(),
        tests: HashMap::new(),

        frame: Frame::default(),
        tells_advice_apart: program
            .advice
            .iter()
            .any(|advice| program.mentions(advice, |part| matches!(part, PointcutKind::InAdvice))),
    };
    for (key, name) in &program.variables {
        let global = lowering.globals.push(ir::Global { name: name.text.clone(), ty: Type::Int });
        lowering.variables.insert(key, global);
    }
    for (advice, name) in program.advice.iter().zip(advice_names(&program.advice)) {
        lowering.advice(advice, name);
    }
    let main = lowering.main(prints_result);
    let mut accesses = Vec::new();
    for ((_, name), global) in program.variables.iter().zip(lowering.globals.indices()) {
        let both = [
            (JoinPointKind::Read, Op::Load(global)),
            (JoinPointKind::Assignment, Op::Store(global)),
        ];
        accesses.extend(both.map(|(kind, op)| ir::Access {
            op,
            signature: lowering.signature(kind, Some(global), name.span),
        }));
    }
    let Lowering { globals, functions, aspects, .. } = lowering;
    let program = ir::Program { globals, ..ir::Program::new(functions, main) };
    ir::Unit { program, methods: IndexVec::new(), aspects, accesses }
}

struct Lowering<'a> {
    program: &'a Program,
    globals: IndexVec<GlobalId, ir::Global>,
    variables: HashMap<&'a str, GlobalId>,
    functions: IndexVec<FunctionId, ir::Function<ir::Unwoven>>,
    aspects: ir::Aspects,
    signatures: HashMap<(JoinPointKind, Option<GlobalId>, bool), SignatureId>,
    /// A test in a named pointcut is one function, however often the name is used.
    tests: HashMap<Span, FunctionId>,

    frame: Frame,
    /// Whether the join points in advice need signatures of their own.
    tells_advice_apart: bool,
}

/// The function being lowered.
#[derive(Default)]
struct Frame {
    locals: ir::Locals,
    /// The details of the join point that it uses.
    parameters: Vec<LocalId>,
    is_test: bool,
    is_advice: bool,
    /// Whether it is advice that may run at an assignment, whose result cannot be replaced.
    may_meet_assignments: bool,
}

impl Lowering<'_> {
    fn main(&mut self, prints_result: bool) -> FunctionId {
        let program = self.program;
        let span = Span::default();
        let mut steps: Vec<Expr> = program.statements.iter().map(|s| self.statement(s)).collect();
        if prints_result && !self.globals.is_empty() {
            steps.push(Expr::apply(Op::FreshLine, [], Type::Unit, span));
            steps.extend(self.globals.iter_enumerated().map(|(id, global)| {
                let label = Expr::text(format!("{} = ", global.name), span);
                let value = Expr::apply(Op::Load(id), [], Type::Int, span);
                Expr::apply(Op::Write, [label, value, Expr::text("\n", span)], Type::Unit, span)
            }));
        }
        self.function(Header::new("main", span), Expr::block(steps, span))
    }

    /// Makes a function of `body`, which was lowered in the current frame, and starts a new frame.
    fn function(&mut self, header: Header, body: Expr) -> FunctionId {
        let Frame { locals, parameters, .. } = std::mem::take(&mut self.frame);
        self.functions.push(ir::Function { header, locals, parameters, body })
    }

    fn advice(&mut self, advice: &Advice, name: String) {
        let time = advice.time;
        let function_name = name.replace('.', "_").to_lowercase();

        let mut tried_at = vec![JoinPointKind::Read, JoinPointKind::Assignment];
        tried_at
            .extend(self.program.is_tried_at_divisions(advice).then_some(JoinPointKind::Division));
        let pointcut = self.pointcut(&advice.pointcut, &function_name);
        self.frame.is_advice = true;
        self.frame.may_meet_assignments = pointcut.can_be_at(JoinPointKind::Assignment, true);
        let mut body = self.statement(&advice.body);
        if advice.body.replaces_result() {
            body = self.detail(Detail::Result, advice.span).after(vec![body]);
        }
        let header = Header::new(function_name, advice.span).about(format!("The advice `{name}`"));
        let body = self.function(header, body);
        self.aspects.advice.push(ir::Advice {
            name,
            span: advice.span,
            time,
            tried_at,
            pointcut,
            body,
            deployment: ir::Deployment::Always,
        });
    }

    /// Expands names. Tests are named after `owner`.
    fn pointcut(&mut self, pointcut: &Pointcut, owner: &str) -> ir::Pointcut {
        let mut part = |part| self.pointcut(part, owner);
        let kind = match &pointcut.kind {
            PointcutKind::Not(inner) => ir::PointcutKind::Not(part(inner).into()),
            PointcutKind::And(parts) => ir::PointcutKind::All(parts.iter().map(part).collect()),
            PointcutKind::Or(parts) => ir::PointcutKind::Any(parts.iter().map(part).collect()),
            PointcutKind::Setter => ir::PointcutKind::Kind(JoinPointKind::Assignment),
            PointcutKind::Getter => ir::PointcutKind::Kind(JoinPointKind::Read),
            PointcutKind::Division => ir::PointcutKind::Kind(JoinPointKind::Division),
            PointcutKind::InAdvice => ir::PointcutKind::InAdvice,
            PointcutKind::At(pattern) => ir::PointcutKind::Named(fold_case(pattern)),
            PointcutKind::If(condition) => {
                ir::PointcutKind::Test(self.test(condition, owner, pointcut.span))
            }
            PointcutKind::Named(name) => {
                let (name, definition) = &self.program.pointcuts[&key(name)];
                // The wrapper keeps the place of this use apart from that of the definition.
                ir::PointcutKind::All(vec![self.pointcut(definition, &key(name))])
            }
        };
        ir::Pointcut { kind, exposes: Default::default(), span: pointcut.span }
    }

    fn test(&mut self, condition: &Expression, owner: &str, span: Span) -> FunctionId {
        if let Some(&function) = self.tests.get(&span) {
            return function;
        }
        self.frame.is_test = true;
        let body = self.expression(condition);
        let function =
            self.function(Header::new(format!("{owner}_if"), span).about("The `if(...)`"), body);
        self.tests.insert(span, function);
        function
    }

    fn statement(&mut self, statement: &Statement) -> Expr {
        let nowhere = Span::default();
        match statement {
            Statement::Assign(name, value) => {
                let value = self.expression(value);
                self.assign(name, value)
            }
            Statement::Replace(span, value) => self.replace(value, *span),
            Statement::Read(name, span) => {
                self.assign(name, Expr::apply(Op::ReadInt, [], Type::Int, *span))
            }
            Statement::Block(statements) => {
                Expr::block(statements.iter().map(|s| self.statement(s)).collect(), nowhere)
            }
            Statement::If(condition, then, otherwise) => Expr::choose(
                self.expression(condition),
                self.statement(then),
                self.statement(otherwise),
            ),
            Statement::While(condition, body) => {
                let kind =
                    ExprKind::While(self.expression(condition).into(), self.statement(body).into());
                Expr::unit(kind, condition.span)
            }
            Statement::Write(arguments) => {
                let write = |a: &Expression| {
                    Expr::apply(Op::Write, [self.expression(a)], Type::Unit, a.span)
                };
                Expr::block(arguments.iter().map(write).collect(), nowhere)
            }
        }
    }

    fn assign(&mut self, name: &Name, value: Expr) -> Expr {
        let global = self.variables[key(name).as_str()];
        let signature = self.signature(JoinPointKind::Assignment, Some(global), name.span);
        self.shadow(signature, Op::Store(global), vec![value], Type::Unit, name.span)
    }

    fn replace(&mut self, value: &Expression, span: Span) -> Expr {
        let mut value = self.expression(value);
        let result = self.parameter(Detail::Result.name(), Type::Int);
        if !self.frame.may_meet_assignments {
            return self.frame.locals.assign(result, value);
        }
        let mut steps = Vec::new();
        value = self.frame.locals.pin("replacement", value, &mut steps).at(span);
        let has_result = self.parameter(HAS_RESULT, Type::Bool);
        let has_result = self.frame.locals.read(has_result, span);
        Expr::when(has_result, self.frame.locals.assign(result, value)).after(steps)
    }

    fn expression(&mut self, expression: &Expression) -> Expr {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Integer(value) => Expr::constant(Constant::Int(*value), span),
            ExpressionKind::Boolean(value) => Expr::constant(Constant::Bool(*value), span),
            ExpressionKind::Text(text) => Expr::text(text, span),
            ExpressionKind::Variable(name) => {
                let global = self.variables[key(name).as_str()];
                let signature = self.signature(JoinPointKind::Read, Some(global), span);
                self.shadow(signature, Op::Load(global), Vec::new(), Type::Int, span)
            }
            ExpressionKind::JoinPoint(detail) => self.detail(*detail, span),
            ExpressionKind::Negate(operand) => self.expression(operand).negated(span),
            ExpressionKind::Not(operand) => self.expression(operand).inverted(),
            ExpressionKind::Binary(operator, span, left, right) => {
                let operands = vec![self.expression(left), self.expression(right)];
                match operation(*operator) {
                    op @ Op::Arithmetic(Arithmetic::FloorDivide | Arithmetic::FloorRemainder) => {
                        let signature = self.signature(JoinPointKind::Division, None, *span);
                        self.shadow(signature, op, operands, Type::Int, *span)
                    }
                    op @ Op::Arithmetic(_) => Expr::apply(op, operands, Type::Int, *span),
                    op => Expr::apply(op, operands, Type::Bool, *span),
                }
            }
        }
    }

    fn detail(&mut self, detail: Detail, span: Span) -> Expr {
        let parameter = self.parameter(detail.name(), type_of(detail));
        self.frame.locals.read(parameter, span)
    }

    fn parameter(&mut self, name: &str, ty: Type) -> LocalId {
        let Frame { locals, parameters, .. } = &mut self.frame;
        let known = parameters.iter().copied().find(|&parameter| locals[parameter].name == name);
        known.unwrap_or_else(|| *parameters.push_mut(locals.add(name, ty)))
    }

    fn shadow(
        &self,
        signature: SignatureId,
        op: Op,
        operands: Vec<Expr>,
        ty: Type,
        span: Span,
    ) -> Expr {
        match self.frame.is_test {
            true => Expr::apply(op, operands, ty, span),
            false => Expr::stage(ir::Unwoven::Operation { signature, op, operands }, ty, span),
        }
    }

    fn signature(
        &mut self,
        kind: JoinPointKind,
        global: Option<GlobalId>,
        span: Span,
    ) -> SignatureId {
        let is_in_advice = self.tells_advice_apart && self.frame.is_advice;
        *self.signatures.entry((kind, global, is_in_advice)).or_insert_with(|| {
            let name = global.map_or("div", |global| &self.globals[global].name).to_owned();
            let context = context(kind, global, &name);
            let result = if kind == JoinPointKind::Assignment { Type::Unit } else { Type::Int };
            let answers_to = global.map(|_| fold_case(&name)).into_iter().collect();
            self.aspects.signatures.push(ir::Signature {
                answers_to,
                context,
                is_in_advice,
                result,
                ..ir::Signature::new(kind, name, span)
            })
        })
    }
}

/// What advice can ask of a join point of this kind, on this variable.
fn context(kind: JoinPointKind, global: Option<GlobalId>, name: &str) -> Vec<ContextVariable> {
    let old = global.map_or(Source::Operand(1), |global| Source::AtEntry(Op::Load(global)));
    let zero = Source::Constant(Constant::Int(0));
    let (value, dividend, result) = match kind {
        JoinPointKind::Assignment => (Source::Operand(0), zero, Source::Operand(0)),
        JoinPointKind::Division => (old.clone(), Source::Operand(0), Source::Result),
        _ => (old.clone(), zero, Source::Result),
    };
    let details = [
        (Detail::Name, Source::Constant(Constant::Text(name.into()))),
        (Detail::Old, old),
        (Detail::Value, value),
        (Detail::Dividend, dividend),
        (Detail::Result, result),
    ];
    let details = details.map(|(detail, source)| ContextVariable {
        name: detail.name().to_owned(),
        ty: type_of(detail),
        source,
        becomes_result: kind == JoinPointKind::Read && detail == Detail::Value,
    });
    let has_result = ContextVariable {
        name: HAS_RESULT.into(),
        ty: Type::Bool,
        source: Source::Constant(Constant::Bool(kind != JoinPointKind::Assignment)),
        becomes_result: false,
    };
    details.into_iter().chain([has_result]).collect()
}

fn type_of(detail: Detail) -> Type {
    if detail == Detail::Name { Type::Text } else { Type::Int }
}

fn operation(operator: Operator) -> Op {
    match operator {
        Operator::Add => Op::Arithmetic(Arithmetic::Add),
        Operator::Subtract => Op::Arithmetic(Arithmetic::Subtract),
        Operator::Multiply => Op::Arithmetic(Arithmetic::Multiply),
        Operator::Divide => Op::Arithmetic(Arithmetic::FloorDivide),
        Operator::Modulo => Op::Arithmetic(Arithmetic::FloorRemainder),
        Operator::Equal => Op::Compare(Comparison::Equal),
        Operator::NotEqual => Op::Compare(Comparison::NotEqual),
        Operator::Less => Op::Compare(Comparison::Less),
        Operator::LessOrEqual => Op::Compare(Comparison::LessOrEqual),
        Operator::Greater => Op::Compare(Comparison::Greater),
        Operator::GreaterOrEqual => Op::Compare(Comparison::GreaterOrEqual),
        Operator::And => Op::Logic(Connective::And),
        Operator::Or => Op::Logic(Connective::Or),
    }
}
