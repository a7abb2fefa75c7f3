//! Expressions.

use super::Checker;
use super::coverage::Purpose;
use crate::index::Meaning;
use crate::syntax::{self, ExprKind as Written, PatternKind as WrittenPattern, Rule};
use crate::tree::*;
use crate::types::*;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;

/// The patterns and the body of a clause, as they are written.
pub type WrittenClause<'s> = (Vec<&'s syntax::Pattern>, &'s syntax::Expr);

impl Checker {
    pub fn infer(&mut self, written: &syntax::Expr) -> Expr {
        let ty = self.fresh(written.span);
        self.expr(written, ty)
    }

    fn boxed(&mut self, written: &syntax::Expr, wanted: Ty) -> Box<Expr> {
        self.expr(written, wanted).into()
    }

    pub fn of_type(&mut self, written: &syntax::Expr, name: TypeName) -> Box<Expr> {
        let wanted = self.named(name, &[], written.span);
        self.boxed(written, wanted)
    }

    pub fn expr(&mut self, written: &syntax::Expr, wanted: Ty) -> Expr {
        let span = written.span;
        self.effort += usize::from(self.is_copying);
        // A form that has no type of its own hands `wanted` on to its parts.
        let (kind, ty) = match &written.kind {
            Written::Literal(literal) => {
                (ExprKind::Literal(literal.clone()), self.literal_type(literal, span))
            }
            Written::Name(name) => match self.value(name) {
                Some(value) => self
                    .opened_comparison(name, &value)
                    .unwrap_or_else(|| self.used(name, value, span)),
                None => (ExprKind::List(Vec::new()), self.unknown(span)),
            },
            Written::Record(fields) => self.record_expression(fields, wanted, span),
            Written::List(elements) => self.list(elements, wanted, span),
            Written::Select(label) => {
                let field = self.fresh(span);
                let record =
                    self.constrained(VariableKind::Fields([(label.clone(), field)].into()), span);
                let ty = self.named(ARROW, &[record, field], span);
                let selector = syntax::Name { text: format!("#{label}"), span };
                self.mention(&selector, || Meaning::Selector(ty));
                (ExprKind::Select(label.clone()), ty)
            }
            Written::Apply(function, argument) => self.application(function, argument),
            Written::Typed(inner, written) => {
                let ty = self.ty(written);
                self.expect(ty, wanted, span);
                return self.expr(inner, ty);
            }
            Written::AndAlso(a, b) => (
                ExprKind::AndAlso(self.of_type(a, BOOL), self.of_type(b, BOOL)),
                self.named(BOOL, &[], span),
            ),
            Written::OrElse(a, b) => (
                ExprKind::OrElse(self.of_type(a, BOOL), self.of_type(b, BOOL)),
                self.named(BOOL, &[], span),
            ),
            Written::If(condition, a, b) => {
                let condition = self.of_type(condition, BOOL);
                (ExprKind::If(condition, self.boxed(a, wanted), self.boxed(b, wanted)), wanted)
            }
            Written::While(condition, body) => (
                ExprKind::While(self.of_type(condition, BOOL), self.infer(body).into()),
                self.unit(span),
            ),
            Written::Case(subject, rules) => {
                let subject = self.infer(subject);
                let purpose = Purpose::Match(span.prefix("case".len()));
                let clauses = self.clauses(single(rules), &[subject.ty], wanted, purpose);
                (ExprKind::Case(subject.into(), clauses), wanted)
            }
            Written::Fn(rules) => {
                (self.lambda(single(rules), wanted, span.prefix("fn".len())), wanted)
            }
            Written::Clauses(clauses) => {
                let clauses = clauses
                    .iter()
                    .map(|(patterns, body)| (patterns.iter().collect(), body))
                    .collect();
                (ExprKind::Fn(self.function(ANONYMOUS, clauses, wanted, span)), wanted)
            }
            Written::Let(declarations, body) => {
                self.level += 1;
                let (kind, _) = self.scoped(|this| {
                    ExprKind::Let(this.declarations(declarations), this.boxed(body, wanted))
                });
                self.level -= 1;
                (kind, wanted)
            }
            Written::Sequence(steps) => (self.sequence(steps, wanted), wanted),
            Written::Aspect(form) => return self.aspect_form(form, wanted, span),
            Written::Raise(exception) => (ExprKind::Raise(self.of_type(exception, EXN)), wanted),
            Written::Handle(body, rules) => {
                let body = self.boxed(body, wanted);
                let exception = self.named(EXN, &[], rules[0].0.span);
                let clauses = self.clauses(single(rules), &[exception], wanted, Purpose::Handler);
                (ExprKind::Handle(body, clauses), wanted)
            }
        };
        self.expect(ty, wanted, span);
        Expr { kind, ty, span }
    }

    fn list(&mut self, written: &[syntax::Expr], wanted: Ty, span: Span) -> (ExprKind, Ty) {
        let known = self.tables.types.arguments_of(wanted, LIST).map(|parts| parts[0]);
        let element = known.unwrap_or_else(|| self.fresh(span));
        let elements = written.iter().map(|written| self.expr(written, element)).collect();
        (ExprKind::List(elements), self.named(LIST, &[element], span))
    }

    fn sequence(&mut self, written: &[syntax::Expr], wanted: Ty) -> ExprKind {
        let (last, earlier) = written.split_last().expect("a sequence has steps");
        let mut steps: Vec<Expr> = earlier.iter().map(|step| self.infer(step)).collect();
        steps.push(self.expr(last, wanted));
        ExprKind::Sequence(steps)
    }

    fn record_expression(
        &mut self,
        written: &[(Label, syntax::Expr)],
        wanted: Ty,
        span: Span,
    ) -> (ExprKind, Ty) {
        let mut labels: Vec<Label> = written.iter().map(|(label, _)| label.clone()).collect();
        labels.sort();
        let known = match self.tables.types.node(wanted) {
            Node::Applied(Head::Record(own), fields) if **own == *labels => Some(fields.clone()),
            _ => None,
        };
        let (mut fields, mut types) = (Vec::new(), Vec::new());
        for (label, field) in written {
            let position = labels.partition_point(|earlier| earlier < label);
            let ty = known
                .as_ref()
                .map(|known| known[position])
                .unwrap_or_else(|| self.fresh(field.span));
            fields.push((position, self.expr(field, ty)));
            types.push((label.clone(), ty));
        }
        (ExprKind::Record(labels, fields), self.record(types, span))
    }

    fn application(&mut self, function: &syntax::Expr, argument: &syntax::Expr) -> (ExprKind, Ty) {
        let earlier = self.diagnostics.len();
        let negative = before_negative(function, argument);
        let function = self.infer(function);
        let (parameter, result) = self.arrow(function.ty, function.span).unwrap_or_else(|parts| {
            let error = Diagnostic::error(
                "not-a-function",
                "this is applied to an argument, but is not a function",
                function.span,
            );
            self.diagnostics.push(
                error
                    .label(format!("this is `{}`", self.describe(function.ty)))
                    .also(argument.span, "the argument"),
            );
            parts
        });
        let argument = self.boxed(argument, parameter);
        if let Some(error) = self.diagnostics[earlier..]
            .last_mut()
            .filter(|error| negative == Some(error.span()) && error.code() == "type-mismatch")
        {
            *error = error.clone().help(crate::foreign::MINUS_HELP);
        }
        (ExprKind::Apply(function.into(), argument), result)
    }

    /// The parts of `ty` as a function type, which are fresh ones if it cannot be one.
    pub fn arrow(&mut self, ty: Ty, span: Span) -> Result<(Ty, Ty), (Ty, Ty)> {
        if let Some(&[from, to]) = self.tables.types.arguments_of(ty, ARROW) {
            return Ok((from, to));
        }
        let (from, to) = (self.fresh(span), self.fresh(span));
        let arrow = self.named(ARROW, &[from, to], span);
        self.tables.types.unify(arrow, ty).map(|()| (from, to)).map_err(|_| (from, to))
    }

    /// A `fn`, in which `p q => e` is short for `p => fn q => e`. Several rules with as many
    /// patterns each are like the clauses of a `fun`.
    fn lambda(&mut self, mut rules: Vec<WrittenClause<'_>>, wanted: Ty, span: Span) -> ExprKind {
        let is_constructor = |atom: &syntax::Pattern| match &atom.kind {
            WrittenPattern::Name(name) => self.is_matched_on(name),
            _ => false,
        };
        for (patterns, _) in &mut rules {
            if let [syntax::Pattern { kind: WrittenPattern::Juxtaposed(atoms), .. }] = patterns[..]
                && !is_constructor(&atoms[0])
            {
                *patterns = atoms.iter().collect();
            }
        }
        let Some(curried) = rules.iter().position(|(patterns, _)| patterns.len() > 1) else {
            return ExprKind::Fn(self.function(ANONYMOUS, rules, wanted, span));
        };
        if rules.len() > 1 && rules.iter().all(|(patterns, _)| patterns.len() == rules[0].0.len()) {
            return ExprKind::Fn(self.function(ANONYMOUS, rules, wanted, span));
        }
        // The rules from there on belong to the inner `fn`, as they would if it were written out.
        let mut inner = rules.split_off(curried);
        let first = inner[0].0.remove(0);
        let (parameters, result) = self.parameters(1, wanted, span);
        let mut clauses: Vec<Clause> = rules
            .iter()
            .map(|(patterns, body)| {
                self.clause(patterns, &parameters, |this| this.expr(body, result))
            })
            .collect();
        clauses.push(self.clause(&[first], &parameters, |this| Expr {
            kind: this.lambda(inner, result, span),
            ty: result,
            span,
        }));
        self.check_coverage(&clauses, Purpose::Match(span));
        let name = self.variable(ANONYMOUS, wanted, span);
        ExprKind::Fn(self.uncurried(name, clauses))
    }

    pub fn function(
        &mut self,
        name: &str,
        written: Vec<WrittenClause<'_>>,
        wanted: Ty,
        span: Span,
    ) -> Function {
        let (parameters, result) = self.parameters(written[0].0.len(), wanted, span);
        let clauses = self.clauses(written, &parameters, result, Purpose::Match(span));
        let name = self.variable(name, wanted, span);
        self.uncurried(name, clauses)
    }

    /// A function of these clauses, which also takes the parameters of a `fn` that is its whole body.
    /// No one can tell, if its own patterns always match.
    fn uncurried(&self, name: VariableId, mut clauses: Vec<Clause>) -> Function {
        let mut inner_fn = None;
        if let [Clause { patterns, body: Expr { kind: ExprKind::Fn(inner), .. } }] =
            &mut clauses[..]
            && patterns.iter().all(Pattern::is_simple)
        {
            inner_fn = Some(inner.place_of_match(&self.tables));
            let prefixed = |clause: Clause| Clause {
                patterns: patterns.iter().cloned().chain(clause.patterns).collect(),
                ..clause
            };
            clauses = inner.clauses.drain(..).map(prefixed).collect();
        }
        Function { name, clauses, inner_fn, pair: None }
    }

    /// The types of the first `count` parameters of a function, and of what is left.
    fn parameters(&mut self, count: usize, wanted: Ty, span: Span) -> (Vec<Ty>, Ty) {
        let (parameters, result): (Vec<Ty>, _) =
            ((0..count).map(|_| self.fresh(span)).collect(), self.fresh(span));
        let ty = parameters
            .iter()
            .rfold(result, |result, &parameter| self.named(ARROW, &[parameter, result], span));
        self.expect(ty, wanted, span);
        (parameters, result)
    }

    fn clauses(
        &mut self,
        written: Vec<WrittenClause<'_>>,
        subjects: &[Ty],
        result: Ty,
        purpose: Purpose,
    ) -> Vec<Clause> {
        let clauses: Vec<Clause> = written
            .iter()
            .map(|(patterns, body)| self.clause(patterns, subjects, |this| this.expr(body, result)))
            .collect();
        self.check_coverage(&clauses, purpose);
        clauses
    }

    pub fn clause(
        &mut self,
        patterns: &[&syntax::Pattern],
        subjects: &[Ty],
        body: impl FnOnce(&mut Self) -> Expr,
    ) -> Clause {
        let mut bound = Vec::new();
        let patterns = patterns
            .iter()
            .zip(subjects)
            .map(|(pattern, &subject)| self.pattern(pattern, subject, &mut bound))
            .collect();
        let (body, _) = self.scoped(|this| {
            this.declare(&bound, &[]);
            body(this)
        });
        Clause { patterns, body }
    }
}

/// The place of `f`, if this is `f -1`, which subtracts from it.
fn before_negative(function: &syntax::Expr, argument: &syntax::Expr) -> Option<Span> {
    let (Written::Name(sign), Written::Record(operands)) = (&function.kind, &argument.kind) else {
        return None;
    };
    let [(_, left), (_, right)] = &operands[..] else { return None };
    (sign.text == "-" && sign.span.range().end == right.span.range().start).then_some(left.span)
}

fn single(rules: &[Rule]) -> Vec<WrittenClause<'_>> {
    rules.iter().map(|(pattern, body)| (vec![pattern], body)).collect()
}
