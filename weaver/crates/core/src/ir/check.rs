//! The IR's type checker. It runs after each pass, and a failure is a bug in that pass.

use super::*;

pub type Verdict = Result<(), String>;

pub fn check<S: Stage>(program: &Program<S>) -> Verdict {
    let main = &program.functions[program.main];
    require(
        main.parameters.is_empty() && main.body.ty == Type::Unit,
        "main takes and gives nothing",
    )?;
    program.functions.iter().try_for_each(|function| {
        let in_scope = function.locals.0.iter().map(|_| false).collect();
        let mut checker = Checker {
            program,
            function,
            in_scope,
            declared: Vec::new(),
            in_thunk: false,
            joins: Vec::new(),
        };
        let verdict =
            checker.declaring(&function.parameters, |checker| checker.expr(&function.body));
        verdict.map_err(|fault| format!("in `{}`: {fault}", function.header.name))
    })
}

pub struct Checker<'a, S> {
    pub program: &'a Program<S>,
    function: &'a Function<S>,
    in_scope: IndexVec<LocalId, bool>,
    /// The variables in scope, innermost last.
    declared: Vec<LocalId>,
    /// Whether a thunk or the body of a `Try` is being checked.
    in_thunk: bool,
    joins: Vec<JoinId>,
}

pub fn require(holds: bool, rule: &str) -> Verdict {
    if holds { Ok(()) } else { Err(format!("broken rule: {rule}")) }
}

pub fn same(found: &Type, wanted: &Type) -> Verdict {
    if found == wanted { Ok(()) } else { Err(format!("expected {wanted:?}, found {found:?}")) }
}

impl<S: Stage> Checker<'_, S> {
    pub fn expect(&mut self, expr: &Expr<S>, wanted: &Type) -> Verdict {
        same(&expr.ty, wanted).and_then(|()| self.expr(expr))
    }

    pub fn expr(&mut self, expr: &Expr<S>) -> Verdict {
        let ty = &expr.ty;
        match &expr.kind {
            ExprKind::Constant(Constant::Null) => {
                require(matches!(ty, Type::Nullable(_)), "`null` is nullable")
            }
            ExprKind::Constant(constant) => same(&constant.ty(), ty),
            ExprKind::Local(local) => same(&self.local(*local)?.ty, ty),
            ExprKind::Let(..) => require(false, "a `Let` is a step of a block"),
            ExprKind::Apply(op, operands) => self.operation(*op, operands, ty),
            ExprKind::Block(steps) => {
                self.declaring(&[], |checker| {
                    steps.iter().try_for_each(|step| checker.step(step))
                })?;
                same(steps.last().map_or(&Type::Unit, |last| &last.ty), ty)
            }
            ExprKind::If(condition, then, otherwise) => {
                self.expect(condition, &Type::Bool)?;
                self.expect(then, ty)?;
                self.expect(otherwise, ty)
            }
            ExprKind::While(condition, body) => {
                self.expect(condition, &Type::Bool)?;
                self.expect(body, &Type::Unit)?;
                same(&Type::Unit, ty)
            }
            ExprKind::ShortCircuit(_, left, right) => {
                self.expect(left, &Type::Bool)?;
                self.expect(right, &Type::Bool)?;
                same(&Type::Bool, ty)
            }
            ExprKind::Assign(local, value) => {
                require(self.local(*local)?.is_assigned, "an assigned variable is marked so")?;
                self.expect(value, &self.function.locals[*local].ty)?;
                same(&Type::Unit, ty)
            }
            ExprKind::Return(value) => {
                require(!self.in_thunk, "a thunk does not return from its function")?;
                self.expect(value, &self.function.body.ty)?;
                same(&Type::Never, ty)
            }
            ExprKind::Match(subject, arms) => {
                self.expr(subject)?;
                arms.iter().try_for_each(|(pattern, arm)| {
                    self.pattern(pattern, &subject.ty)?;
                    self.declaring(&pattern.locals(), |checker| checker.expect(arm, ty))
                })
            }
            ExprKind::Join(join, first, second) => {
                self.joins.push(*join);
                self.expect(first, ty)?;
                self.joins.pop();
                self.expect(second, ty)
            }
            ExprKind::Try(body, failure, handler) => {
                self.enclosed(body)?;
                same(&body.ty, ty)?;
                same(&self.function.locals[*failure].ty, &Type::Failure)?;
                self.declaring(&[*failure], |checker| checker.expect(handler, ty))
            }
            ExprKind::ForEach(array, element, body) => {
                self.expect(
                    array,
                    &Type::Vector(self.function.locals[*element].ty.clone().into()),
                )?;
                self.declaring(&[*element], |checker| checker.expect(body, &Type::Unit))?;
                same(&Type::Unit, ty)
            }
            ExprKind::Thunk(body) => {
                self.enclosed(body)?;
                same(&Type::Thunk(body.ty.clone().into()), ty)
            }
            ExprKind::Stage(form) => form.check(ty, self),
        }
    }

    /// Checks an expression that control can leave only by its end or by a failure.
    fn enclosed(&mut self, body: &Expr<S>) -> Verdict {
        let outer = (std::mem::replace(&mut self.in_thunk, true), std::mem::take(&mut self.joins));
        self.expr(body)?;
        (self.in_thunk, self.joins) = outer;
        Ok(())
    }

    pub fn pattern(&self, pattern: &Pattern, subject: &Type) -> Verdict {
        let (program, locals) = (self.program, &self.function.locals);
        match (pattern, subject) {
            (Pattern::Otherwise, _)
            | (Pattern::Classes(_), Type::Object(_))
            | (Pattern::Layer(_), Type::Layer) => Ok(()),
            (Pattern::Constant(constant), _) => same(&constant.ty(), subject),
            (Pattern::Constructor(index, wanted), _) => {
                let fields = program
                    .datatypes
                    .fields(subject, *index)
                    .filter(|fields| fields.len() == wanted.len());
                require(fields.is_some(), "a pattern has the fields of its constructor")?;
                wanted.iter().zip(fields.iter().flatten()).try_for_each(|(local, field)| {
                    local.map_or(Ok(()), |local| same(&locals[local].ty, field))
                })
            }
            (&Pattern::Entry { kind, receiver, rest }, &Type::Chain(table)) => {
                same(
                    &locals[receiver].ty,
                    &Type::Object(program.tables[table].kinds[kind].receiver),
                )?;
                same(&locals[rest].ty, subject)
            }
            _ => require(false, "a pattern suits its subject"),
        }
    }

    pub fn operation(&mut self, op: Op, operands: &[Expr<S>], result: &Type) -> Verdict {
        operands.iter().try_for_each(|operand| self.expr(operand))?;
        let operands: Vec<&Type> = operands.iter().map(|operand| &operand.ty).collect();
        match self.fits(op, &operands, result) {
            true => Ok(()),
            false => Err(format!("{op:?} cannot take {operands:?} to {result:?}")),
        }
    }

    fn fits(&self, op: Op, operands: &[&Type], result: &Type) -> bool {
        use Type::*;
        let program = self.program;
        let classes = &program.classes;
        let is_subclass = |a: &ClassId, b: &ClassId| program.classes.hierarchy.is_subclass(*a, *b);
        match (op, operands, result) {
            (Op::Load(global), [], ty) | (Op::Store(global), &[ty], Unit) => {
                program.globals[global].ty == *ty
            }
            (Op::Call(function), _, _) => {
                let function = &program.functions[function];
                function.parameter_types().eq(operands.iter().copied())
                    && function.body.ty == *result
            }
            (Op::Extern(id), _, _) => program.boundary.externs[id]
                .prototype
                .types()
                .eq(operands.iter().copied().chain([result])),
            (Op::Data(op), _, _) => program.datatypes.fits(op, operands, result),
            (Op::Numeric(op), _, _) => op.fits(operands, result),
            (Op::Routine(_), _, _) => true,
            (Op::Compare(_), [Number(left), Number(right)], Bool) => left == right,
            (Op::Jump(join), [], Never) => self.joins.contains(&join),
            (Op::Repeat, _, Never) => {
                !self.in_thunk && self.function.parameter_types().eq(operands.iter().copied())
            }
            (Op::Compare(Comparison::Equal | Comparison::NotEqual), [left, right], Bool) => {
                left == right && program.datatypes.is_comparable(left)
            }
            (Op::Compare(_), [Int, Int] | [Byte, Byte] | [Bytes, Bytes], Bool)
            | (Op::Arithmetic(_), [Int, Int], Int)
            | (Op::Negate, [Int], Int)
            | (Op::Not, [Bool], Bool)
            | (Op::Logic(_), [Bool, Bool], Bool)
            | (Op::ReadInt, [], Int)
            | (Op::FreshLine, [], Unit) => true,
            (Op::Write, _, Unit) | (Op::Concatenate, _, Text) => operands
                .iter()
                .all(|ty| matches!(ty, Int | Bool | Text | Nullable(Hierarchy::ROOT))),
            (Op::New(class), _, Object(made)) => {
                let fields = classes.fields_of(class);
                class == *made
                    && fields
                        .iter()
                        .map(|&field| &classes.fields[field].ty)
                        .eq(operands.iter().copied())
            }
            (Op::Get(field), &[Object(class)], ty)
            | (Op::Set(field), &[Object(class), ty], Unit) => {
                is_subclass(class, &classes.fields[field].class) && classes.fields[field].ty == *ty
            }
            (Op::Convert, [Object(from) | Nullable(from)], Object(to) | Nullable(to)) => {
                let family = |class: &ClassId| classes.hierarchy.family(*class);
                family(from) == family(to) || [from, to].contains(&&Hierarchy::ROOT)
            }
            (Op::NonNull, [Nullable(from)], Object(to)) => from == to,
            (Op::Cast, [Nullable(from)], Nullable(to))
            | (Op::Narrow, [Object(from)], Nullable(to)) => is_subclass(to, from),
            (Op::Invoke, [Thunk(delayed)], ty) => **delayed == *ty,
            (Op::Dynamic(variable), [], ty) => program.dynamics[variable].ty == *ty,
            (Op::Push(table, kind), [Object(class)], Unit) => {
                program.tables[table].kinds[kind].receiver == *class
            }
            (Op::Snapshot(table), [], Chain(of)) => table == *of,
            (Op::Same, [Object(_) | Nullable(_), Object(_) | Nullable(_)], Bool)
            | (Op::Remove(_), [Object(_)], Unit)
            | (Op::Change(..), [Layers], Layers)
            | (Op::HasLayer(_), [Layers], Bool)
            | (Op::NextLayer, [Layers, Int], Layer)
            | (Op::Convert, [Never], _)
            | (Op::Unreachable, [], Never) => true,
            _ => false,
        }
    }

    fn step(&mut self, step: &Expr<S>) -> Verdict {
        let ExprKind::Let(local, value) = &step.kind else { return self.expr(step) };
        self.expect(value, &self.function.locals[*local].ty)?;
        self.declare(*local)?;
        same(&Type::Unit, &step.ty)
    }

    pub fn local(&self, local: LocalId) -> Result<&Local, String> {
        require(self.in_scope[local], "a variable is used in its scope")?;
        Ok(&self.function.locals[local])
    }

    fn declare(&mut self, local: LocalId) -> Verdict {
        self.declared.push(local);
        require(!std::mem::replace(&mut self.in_scope[local], true), "a variable is declared once")
    }

    /// Runs `check` in a scope of its own, which starts with `locals`.
    pub fn declaring(
        &mut self,
        locals: &[LocalId],
        check: impl FnOnce(&mut Self) -> Verdict,
    ) -> Verdict {
        let outer = self.declared.len();
        locals.iter().try_for_each(|&local| self.declare(local))?;
        check(self)?;
        self.declared.drain(outer..).for_each(|local| self.in_scope[local] = false);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(body: impl FnOnce(&mut Locals, Span) -> Expr<Unwoven>) -> Verdict {
        let mut locals = Locals::default();
        let span = Span::default();
        let body = body(&mut locals, span).discarded();
        let main =
            Function { header: Header::new("main", span), locals, parameters: Vec::new(), body };
        check(&Program::new(index_vec::index_vec![main], FunctionId::new(0)))
    }

    #[test]
    fn an_operand_of_the_wrong_type_is_found() {
        let found = verdict(|_, span| Expr::text("no", span).inverted());
        assert_eq!(found.unwrap_err(), "in `main`: Not cannot take [Text] to Bool");
    }

    #[test]
    fn a_variable_is_usable_only_inside_its_block() {
        let reading = |inside: bool| {
            verdict(|locals, span| {
                let mut steps = Vec::new();
                let atom =
                    locals.pin("x", Expr::apply(Op::ReadInt, [], Type::Int, span), &mut steps);
                atom.at(span).after(if inside { steps } else { vec![Expr::block(steps, span)] })
            })
        };
        assert_eq!(reading(true), Ok(()));
        assert!(reading(false).unwrap_err().contains("used in its scope"));
    }
}
