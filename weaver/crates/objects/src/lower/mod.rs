//! Lowering the object core. Methods become functions of `this`, subtyping becomes explicit
//! conversion, and null checks are placed after the operands that must be evaluated first.

mod boundary;

use super::class_table::{self, MethodId};
use super::syntax::{Literal, Operator};
use super::tree::{self, Body, Callee, ExprKind as Form, Program, VariableId};
use super::types::Type as SourceType;
use super::{contextfj, ptolemy};
use index_vec::{IndexVec, index_vec};
use std::collections::{BTreeMap, HashMap};
use weave_base::source::Span;
use weave_base::syntax::Name;
use weave_core::ir::*;

pub type Lowered = Expr<Unwoven>;

/// The signature of the calls of each method name, where calls are join points.
pub type Calls<'a> = HashMap<&'a str, SignatureId>;

pub fn lower(program: &Program, prints_result: bool) -> Unit {
    let table = &program.table;
    let class = |class: &class_table::Class| Class {
        name: class.name.text.clone(),
        span: class.name.span,
        fields: class.fields.clone(),
    };
    let field = |field: &class_table::Field| Field {
        name: field.name.text.clone(),
        class: field.class,
        ty: lower_type(&field.ty),
        is_printed: field.is_argument(),
    };
    let classes = Classes {
        hierarchy: table.hierarchy.clone(),
        classes: table.classes.iter().map(class).collect(),
        fields: table.fields.iter().map(field).collect(),
    };
    let in_base = |(name, definitions): (&String, &BTreeMap<_, MethodId>)| {
        Some((name.clone(), function_of(*definitions.get(&None)?)))
    };
    let methods =
        table.classes.iter().map(|class| class.methods.iter().filter_map(in_base).collect());

    let mut aspects = ptolemy::lower::aspects(program);
    let calls = if program.advises_calls {
        contextfj::lower::add_layers(table, &mut aspects)
    } else {
        Calls::new()
    };

    let mut functions: IndexVec<FunctionId, _> =
        table.methods.indices().map(|id| method(program, &calls, id)).collect();
    functions.extend(table.functions.indices().map(|id| function(program, &calls, id)));
    let mut lowering = Lowering::new(program, &calls, &program.main, Exit::Main { prints_result });
    let body = lowering.result(&program.main.expr);
    let header = Header::new("main", Span::default());
    let main =
        functions.push(Function { header, locals: lowering.locals, parameters: Vec::new(), body });

    let boundary = boundary::lower(program, &calls, &mut functions);
    Unit {
        program: weave_core::ir::Program {
            classes,
            boundary,
            globals: ptolemy::lower::globals(table),
            ..weave_core::ir::Program::new(functions, main)
        },
        methods: methods.collect(),
        aspects,
        accesses: Vec::new(),
    }
}

/// Methods are the first functions, in order.
pub fn function_of(method: MethodId) -> FunctionId {
    FunctionId::new(method.index())
}

/// The functions of the class table come next.
fn callee(program: &Program, function: class_table::FunctionId) -> Op {
    Op::Call(FunctionId::new(program.table.methods.len() + function.index()))
}

/// A new object. Without `arguments`, the fields that the constructor takes have their defaults.
fn construction(
    program: &Program,
    class: ClassId,
    span: Span,
    locals: &mut Locals,
    mut arguments: Vec<Lowered>,
) -> Lowered {
    let table = &program.table;
    let fields: Vec<_> =
        table.all_fields(class).into_iter().map(|field| &table.fields[field]).collect();
    let first_value = |field: &class_table::Field| {
        let (function, ty) = (field.first_value?, lower_type(&field.ty));
        Some(match &program.functions[function].expr.kind {
            Form::Literal(literal) => {
                Expr { kind: ExprKind::Constant(constant(literal)), ty, span }
            }
            _ => Expr::apply(callee(program, function), [], ty, span),
        })
    };
    // The operands are in the order of the fields, but all the arguments are evaluated first.
    let mut steps = Vec::new();
    let is_computed =
        |field: &&&class_table::Field| first_value(field).is_some_and(|value| !value.is_quiet());
    if fields.iter().skip_while(|field| !is_computed(field)).any(|field| field.is_argument()) {
        arguments = arguments
            .into_iter()
            .map(|argument| locals.pin("argument", argument, &mut steps).at(span))
            .collect();
    }
    let mut arguments = arguments.into_iter();
    let operands = fields.iter().map(|field| {
        let given = field.is_argument().then(|| arguments.next()).flatten();
        given
            .or_else(|| first_value(field))
            .unwrap_or_else(|| Expr::default_of(lower_type(&field.ty), span))
    });
    Expr::apply(Op::New(class), operands.collect::<Vec<_>>(), Type::Object(class), span)
        .after(steps)
}

pub fn lower_type(ty: &SourceType) -> Type {
    match ty {
        SourceType::Int => Type::Int,
        SourceType::Boolean => Type::Bool,
        SourceType::String => Type::Text,
        SourceType::Void => Type::Unit,
        SourceType::Class(class) => Type::Nullable(*class),
        SourceType::Thunk(result) => Type::Thunk(lower_type(result).into()),
        SourceType::Null => Type::Nullable(Hierarchy::ROOT),
        SourceType::Never => Type::Never,
        SourceType::Unknown => unreachable!("a rejected program is not lowered"),
    }
}

fn method(program: &Program, calls: &Calls<'_>, id: MethodId) -> Function<Unwoven> {
    let method = &program.table.methods[id];
    let body = &program.bodies[id];
    let mut lowering =
        Lowering::new(program, calls, body, Exit::Method(lower_type(&method.result)));
    let mut parameters = vec![lowering.locals.add("this", Type::Object(method.class))];
    for (variable, (_, ty)) in body.variables.indices().zip(&method.parameters) {
        parameters.push(lowering.declare(variable, lower_type(ty)));
    }
    let body = lowering.result(&body.expr);
    let header =
        Header { owner: Some(method.class), ..Header::new(&method.name.text, method.name.span) };
    Function { header, locals: lowering.locals, parameters, body }
}

fn function(
    program: &Program,
    calls: &Calls<'_>,
    id: class_table::FunctionId,
) -> Function<Unwoven> {
    let (heading, body) = (&program.table.functions[id], &program.functions[id]);
    let mut lowering =
        Lowering::new(program, calls, body, Exit::Method(lower_type(&heading.result)));
    let parameters = body.variables.indices().zip(&heading.parameters);
    let parameters =
        parameters.map(|(variable, (_, ty))| lowering.declare(variable, lower_type(ty))).collect();
    let body = lowering.result(&body.expr);
    let Name { text, span } = &heading.name;
    let header = match program.table.function_names.get(text) == Some(&id) {
        true => Header::new(text, *span),
        false => Header::new(format!("first_{text}"), *span)
            .about(format!("The first value of `{text}`")),
    };
    Function { header, locals: lowering.locals, parameters, body }
}

/// Lowers one body.
pub struct Lowering<'a> {
    pub program: &'a Program,
    calls: &'a Calls<'a>,
    body: &'a Body,
    exit: Exit,
    pub locals: Locals,
    variables: IndexVec<VariableId, Option<LocalId>>,
    /// The variables that always hold an object of exactly this class.
    exact: HashMap<LocalId, ClassId>,
}

/// What becomes of the body's value.
#[derive(Clone)]
enum Exit {
    Method(Type),
    Main { prints_result: bool },
}

impl<'a> Lowering<'a> {
    fn new(program: &'a Program, calls: &'a Calls<'a>, body: &'a Body, exit: Exit) -> Self {
        Lowering {
            program,
            calls,
            exact: HashMap::new(),
            body,
            exit,
            locals: Locals::default(),
            variables: index_vec![None; body.variables.len()],
        }
    }

    fn declare(&mut self, id: VariableId, ty: Type) -> LocalId {
        let tree::Variable { name, is_assigned, .. } = &self.body.variables[id];
        let local = self.locals.0.push(Local {
            is_temporary: false,
            name: name.clone(),
            ty,
            is_assigned: *is_assigned,
        });
        *self.variables[id].insert(local)
    }

    fn local(&self, variable: VariableId) -> LocalId {
        self.variables[variable].expect("a variable is declared before it is used")
    }

    pub fn read(&self, variable: VariableId, span: Span) -> Lowered {
        self.locals.read(self.local(variable), span)
    }

    fn this(&self, span: Span) -> Lowered {
        self.locals.read(LocalId::new(0), span)
    }

    /// What the function gives back, when `expr` is the value of its body or of a `return`.
    fn result(&mut self, expr: &tree::Expr) -> Lowered {
        match self.exit.clone() {
            Exit::Method(result) => self.as_type(expr, &result),
            Exit::Main { prints_result: true }
                if !matches!(expr.ty, SourceType::Void | SourceType::Never) =>
            {
                let mut operands = self.printed(expr);
                operands.push(Expr::text("\n", expr.span));
                Expr::apply(Op::Write, operands, Type::Unit, expr.span)
            }
            Exit::Main { .. } => self.as_type(expr, &Type::Unit),
        }
    }

    /// Lowers to exactly `ty`, which may be `Unit` to discard the value. The type is passed down to
    /// the expressions that give the value, so that nothing is converted twice or kept for nobody.
    pub fn as_type(&mut self, expr: &tree::Expr, ty: &Type) -> Lowered {
        let span = expr.span;
        match &expr.kind {
            Form::Block(items) if !items.is_empty() => {
                self.block(items, |this, last| this.as_type(last, ty), span)
            }
            Form::If(condition, then, otherwise) => Expr::choose(
                self.as_type(condition, &Type::Bool),
                self.as_type(then, ty),
                self.as_type(otherwise, ty),
            ),
            Form::Scope(scope) => {
                let change = scope.change;
                let layer = scope.layer;
                let body = self.as_type(&scope.body, ty);
                Expr::stage(Unwoven::Scope { change, layer, body }, ty.clone(), span)
            }
            Form::Assign(variable, value) if *ty == Type::Unit => {
                let local = self.local(*variable);
                let value = self.as_type(value, &self.locals[local].ty.clone());
                Expr::unit(ExprKind::Assign(local, value.into()), span)
            }
            Form::Set(object, field, value) if *ty == Type::Unit => {
                let object = self.value(object);
                let value = self.as_type(value, &self.field_type(*field));
                self.on_receiver(object, vec![value], span, |operands| {
                    Expr::apply(Op::Set(*field), operands, Type::Unit, span)
                })
            }
            _ => self.value(expr).converted(ty),
        }
    }

    fn block(
        &mut self,
        items: &[tree::Expr],
        last: impl FnOnce(&mut Self, &tree::Expr) -> Lowered,
        span: Span,
    ) -> Lowered {
        let Some((final_item, others)) = items.split_last() else { return Expr::nothing(span) };
        let mut steps: Vec<Lowered> =
            others.iter().map(|item| self.as_type(item, &Type::Unit)).collect();
        steps.push(last(self, final_item));
        Expr::block(steps, span)
    }

    /// Lowers to the most exact type at hand, which for an object may exclude `null`.
    pub fn value(&mut self, expr: &tree::Expr) -> Lowered {
        let ty = lower_type(&expr.ty);
        let span = expr.span;
        match &expr.kind {
            Form::Literal(literal) => {
                Expr { kind: ExprKind::Constant(constant(literal)), ty, span }
            }
            Form::Variable(variable) => self.read(*variable, span),
            Form::This => self.this(span),
            Form::Block(items) => self.block(items, Self::value, span),
            Form::If(..) | Form::Scope(_) => self.as_type(expr, &ty),
            Form::Declare(id, value) => {
                let variable = &self.body.variables[*id];
                let value = self.value(value);
                let ty = match (&variable.ty, &value.ty) {
                    (SourceType::Class(class), Type::Object(_)) if !variable.is_assigned => {
                        Type::Object(*class)
                    }
                    (declared, _) => lower_type(declared),
                };
                let local = self.declare(*id, ty.clone());
                self.exact.extend(
                    self.exact_class(&value)
                        .filter(|_| !variable.is_assigned)
                        .map(|class| (local, class)),
                );
                Expr::unit(ExprKind::Let(local, value.converted(&ty).into()), span)
            }
            Form::Assign(variable, value) => {
                let local = self.local(*variable);
                let mut steps = Vec::new();
                let (value, stored) =
                    self.assigned(value, &self.locals[local].ty.clone(), &mut steps);
                steps.push(Expr::unit(ExprKind::Assign(local, stored.into()), span));
                value.after(steps)
            }
            Form::Set(object, field, value) => {
                let object = self.value(object);
                let mut steps = Vec::new();
                let object = self.locals.pin("receiver", object, &mut steps).at(span);
                let (value, stored) = self.assigned(value, &self.field_type(*field), &mut steps);
                steps.push(Expr::apply(
                    Op::Set(*field),
                    [object.non_null(span), stored],
                    Type::Unit,
                    span,
                ));
                value.after(steps)
            }
            Form::Return(value) => self.result(value).returned(),
            Form::New(class, arguments) => {
                let fields = self.program.table.fields_of(*class);
                let arguments = arguments
                    .iter()
                    .zip(fields)
                    .map(|(argument, field)| self.as_type(argument, &self.field_type(field)));
                let arguments = arguments.collect();
                construction(self.program, *class, span, &mut self.locals, arguments)
            }
            Form::Get(object, field) => {
                Expr::apply(Op::Get(*field), [self.value(object).non_null(span)], ty, span)
            }
            Form::Call(callee, method, arguments) => self.call(callee, *method, arguments, span),
            Form::Cast(_, operand) if !matches!(operand.ty, SourceType::Class(_)) => {
                self.as_type(operand, &ty)
            }
            Form::Cast(class, operand) => {
                self.value(operand).cast(*class, &self.program.table.hierarchy, span)
            }
            Form::While(condition, body) => {
                let condition = self.as_type(condition, &Type::Bool);
                let body = self.as_type(body, &Type::Unit);
                Expr::unit(ExprKind::While(condition.into(), body.into()), span)
            }
            Form::Not(operand) => self.as_type(operand, &Type::Bool).inverted(),
            Form::Negate(operand) => self.as_type(operand, &Type::Int).negated(span),
            Form::Binary(operator, left, right) => self.binary(*operator, left, right, span),
            Form::Concatenate(..) => Expr::apply(Op::Concatenate, self.printed(expr), ty, span),
            Form::Print(operands) => {
                let operands: Vec<Lowered> =
                    operands.iter().flat_map(|operand| self.printed(operand)).collect();
                Expr::apply(Op::Write, operands, ty, span)
            }
            Form::Function(id, arguments) => {
                let operands =
                    self.arguments(arguments, &self.program.table.functions[*id].parameters);
                Expr::apply(callee(self.program, *id), operands, ty, span)
            }
            Form::Extern(id, arguments) => {
                let operands =
                    self.arguments(arguments, &self.program.table.externs[*id].parameters);
                Expr::apply(Op::Extern(*id), operands, ty, span)
            }
            Form::InstanceOf(class, operand) => self.instance_of(*class, operand, span),
            Form::ReadInt => Expr::apply(Op::ReadInt, [], ty, span),
            Form::Ptolemy(form) => self.ptolemy(form, ty, span),
        }
    }

    fn arguments(
        &mut self,
        arguments: &[tree::Expr],
        parameters: &[(Name, SourceType)],
    ) -> Vec<Lowered> {
        arguments
            .iter()
            .zip(parameters)
            .map(|(argument, (_, ty))| self.as_type(argument, &lower_type(ty)))
            .collect()
    }

    fn instance_of(&mut self, class: ClassId, operand: &tree::Expr, span: Span) -> Lowered {
        let hierarchy = &self.program.table.hierarchy;
        let own = if let SourceType::Class(own) = operand.ty { own } else { Hierarchy::ROOT };
        let common = hierarchy.common_ancestor(own, class);
        let operand = self.as_type(operand, &Type::Nullable(common));
        if common == class {
            return operand.equals_null().inverted();
        }
        let mut steps = Vec::new();
        let operand = self.locals.pin("tested", operand, &mut steps);
        let object = Expr::apply(Op::Convert, [operand.at(span)], Type::Object(common), span);
        let narrowed = Expr::apply(Op::Narrow, [object], Type::Nullable(class), span);
        let [exists, fits] =
            [operand.at(span), narrowed].map(|reference| reference.equals_null().inverted());
        Expr::short_circuit(Connective::And, exists, fits).after(steps)
    }

    fn exact_class(&self, object: &Lowered) -> Option<ClassId> {
        match &object.kind {
            ExprKind::Apply(Op::New(class), _) => Some(*class),
            ExprKind::Local(local) => self.exact.get(local).copied(),
            _ => None,
        }
    }

    fn field_type(&self, field: FieldId) -> Type {
        lower_type(&self.program.table.fields[field].ty)
    }

    /// The right side of an assignment whose value is used: as it is, and as it is stored.
    fn assigned(
        &mut self,
        value: &tree::Expr,
        place: &Type,
        steps: &mut Vec<Lowered>,
    ) -> (Lowered, Lowered) {
        let span = value.span;
        let lowered = if value.ty == SourceType::Never {
            self.as_type(value, place)
        } else {
            self.value(value)
        };
        let atom = self.locals.pin("assigned", lowered, steps);
        let used = match value.ty {
            SourceType::Never => Expr::unreachable(span),
            _ => atom.at(span),
        };
        (used, atom.at(span).converted(place))
    }

    fn call(
        &mut self,
        callee: &Callee,
        id: MethodId,
        arguments: &[tree::Expr],
        span: Span,
    ) -> Lowered {
        let method = &self.program.table.methods[id];
        let (receiver, lookup) = match callee {
            Callee::Object(object) => {
                let object = self.value(object);
                let lookup = self.exact_class(&object).map_or(Lookup::Virtual, Lookup::Exactly);
                (object, lookup)
            }
            Callee::Super(parent) => (self.this(span), Lookup::Super(*parent)),
            Callee::Proceed => (self.this(span), Lookup::Proceed),
        };
        let arguments = self.arguments(arguments, &method.parameters);
        // A `proceed` is part of the chain of another call, and no join point of its own.
        let signature = self
            .calls
            .get(method.name.text.as_str())
            .copied()
            .filter(|_| lookup != Lookup::Proceed);
        self.on_receiver(receiver, arguments, span, |operands| {
            let send = MethodCall { method: method.name.text.clone(), lookup, signature, operands };
            Expr::stage(Unwoven::Send(send), lower_type(&method.result), span)
        })
    }

    /// Evaluates a receiver and then its operands, checks it for `null`, and goes on with all of
    /// them.
    fn on_receiver(
        &mut self,
        receiver: Lowered,
        operands: Vec<Lowered>,
        span: Span,
        operate: impl FnOnce(Vec<Lowered>) -> Lowered,
    ) -> Lowered {
        let checks_early =
            matches!(receiver.ty, Type::Object(_)) || operands.iter().all(Expr::is_quiet);
        let (mut steps, mut all) = (Vec::new(), Vec::new());
        for (index, operand) in std::iter::once(receiver).chain(operands).enumerate() {
            let name = if index == 0 { "receiver" } else { "argument" };
            let operand = if checks_early {
                operand
            } else {
                self.locals.pin(name, operand, &mut steps).at(span)
            };
            all.push(if index == 0 { operand.non_null(span) } else { operand });
        }
        operate(all).after(steps)
    }

    fn binary(
        &mut self,
        operator: Operator,
        left: &tree::Expr,
        right: &tree::Expr,
        span: Span,
    ) -> Lowered {
        let compare = |comparison| (Op::Compare(comparison), Type::Bool);
        let compute = |arithmetic| (Op::Arithmetic(arithmetic), Type::Int);
        let (op, ty) = match operator {
            Operator::And | Operator::Or => {
                let connective =
                    if operator == Operator::And { Connective::And } else { Connective::Or };
                return Expr::short_circuit(
                    connective,
                    self.as_type(left, &Type::Bool),
                    self.as_type(right, &Type::Bool),
                );
            }
            Operator::Equal | Operator::NotEqual
                if left.ty.is_reference() || right.ty.is_reference() =>
            {
                let mut reference = |side: &tree::Expr| match side.ty {
                    SourceType::Never => self.as_type(side, &Type::Nullable(Hierarchy::ROOT)),
                    _ => self.value(side),
                };
                let same =
                    Expr::apply(Op::Same, [reference(left), reference(right)], Type::Bool, span);
                return if operator == Operator::Equal { same } else { same.inverted() };
            }
            Operator::Equal => compare(Comparison::Equal),
            Operator::NotEqual => compare(Comparison::NotEqual),
            Operator::Less => compare(Comparison::Less),
            Operator::LessOrEqual => compare(Comparison::LessOrEqual),
            Operator::Greater => compare(Comparison::Greater),
            Operator::GreaterOrEqual => compare(Comparison::GreaterOrEqual),
            Operator::Add => compute(Arithmetic::Add),
            Operator::Subtract => compute(Arithmetic::Subtract),
            Operator::Multiply => compute(Arithmetic::Multiply),
            Operator::Divide => compute(Arithmetic::Divide),
            Operator::Remainder => compute(Arithmetic::Remainder),
        };
        let known = [&left.ty, &right.ty].into_iter().find(|ty| **ty != SourceType::Never);
        let operands = known.map_or(Type::Int, lower_type);
        Expr::apply(op, [self.as_type(left, &operands), self.as_type(right, &operands)], ty, span)
    }

    /// The operands whose printed forms, taken once all are evaluated, make up that of `expr`.
    fn printed(&mut self, expr: &tree::Expr) -> Vec<Lowered> {
        match (&expr.kind, &expr.ty) {
            (Form::Concatenate(left, right), _) => {
                let (mut pieces, later) = (self.printed(left), self.printed(right));
                // An object inside the left side is printed before the right side can change it.
                let holds_object = left.ty == SourceType::String
                    && pieces.iter().any(|piece| piece.ty.class().is_some());
                if holds_object && !later.iter().all(Expr::is_quiet) {
                    pieces = vec![Expr::apply(Op::Concatenate, pieces, Type::Text, left.span)];
                }
                pieces.extend(later);
                pieces
            }
            (_, SourceType::Class(_) | SourceType::Null) => {
                vec![self.as_type(expr, &Type::Nullable(Hierarchy::ROOT))]
            }
            (_, SourceType::Never) => vec![self.as_type(expr, &Type::Text)],
            _ => vec![self.value(expr)],
        }
    }
}

fn constant(literal: &Literal) -> Constant {
    match literal {
        Literal::Null => Constant::Null,
        Literal::Int(value) => Constant::Int(*value),
        Literal::Boolean(value) => Constant::Bool(*value),
        Literal::String(value) => Constant::Text(value.clone()),
    }
}
