//! Matches, from decision trees.
//!
//! Each clause is written once. One that several leaves choose is the target of a jump, and finds
//! its variables again from there. Where a tree would be too large, the clauses are split in two,
//! and the first half jumps to the second.

use super::numbers;
use super::types::position;
use super::{Expr, Lowering};
use crate::decision::*;
use crate::tree::{self, Clause, ConstructorId, ExprKind as Source, Pattern, TRUE, VariableId};
use std::collections::{HashMap, HashSet};
use weave_base::source::Span;
use weave_core::ir::{self, DataOp, ExprKind, JoinId, LocalId, Op, Type};

/// How many times larger than its patterns a tree may be.
const GROWTH: usize = 4;

/// A value that is being matched.
#[derive(Clone)]
pub enum Subject {
    Whole(LocalId),
    /// A tuple that is never made, unless a variable is bound to it.
    Spread(Vec<LocalId>),
}

/// What happens if no clause matches.
#[derive(Clone, Copy)]
pub enum Failure {
    Raise(ConstructorId),
    Rethrow(LocalId),
    Jump(JoinId),
    Impossible,
}

/// Lowers the body of a clause, by its index, once its variables are bound.
pub type Bodies<'b, 'p> = &'b mut dyn FnMut(&mut Lowering<'p>, usize) -> Expr;

struct Matcher<'p> {
    decider: Decider<'p>,
    held: HashMap<Part, Subject>,
    is_read: HashSet<LocalId>,
    ty: Type,
    span: Span,
}

/// Where the leaves of one tree lead.
struct Exits<'e, 'p> {
    /// The index of the tree's first clause.
    first: usize,
    shared: HashMap<usize, JoinId>,
    /// For each clause of the match, whether its body is better repeated than jumped to.
    is_small: &'e [bool],
    failure: Failure,
    bodies: Bodies<'e, 'p>,
}

impl Subject {
    pub fn locals(&self) -> Vec<LocalId> {
        match self {
            Subject::Whole(local) => vec![*local],
            Subject::Spread(fields) => fields.clone(),
        }
    }
}

impl<'p> Lowering<'p> {
    /// New variables for a value of this type.
    pub fn subject_of(&mut self, preferred: &str, ty: &Type, is_spread: bool) -> Subject {
        match is_spread {
            true => Subject::Spread(
                ty.fields()
                    .iter()
                    .map(|field| self.frame.locals.add_temporary(preferred, field.clone()))
                    .collect(),
            ),
            false => Subject::Whole(self.frame.locals.add_temporary(preferred, ty.clone())),
        }
    }

    pub fn subject(&mut self, expr: &'p tree::Expr, steps: &mut Vec<Expr>) -> Subject {
        let mut hold = |expr| {
            let value = self.expr(expr);
            if let ExprKind::Local(local) = value.kind {
                return local;
            }
            let local = self.frame.locals.add_temporary("subject", value.ty.clone());
            steps.push(value.bound_to(local));
            local
        };
        match &expr.kind {
            Source::Record(labels, fields)
                if crate::syntax::is_tuple(labels)
                    && fields.is_sorted_by_key(|(position, _)| position) =>
            {
                Subject::Spread(fields.iter().map(|(_, field)| hold(field)).collect())
            }
            _ => Subject::Whole(hold(expr)),
        }
    }

    pub fn clauses(
        &mut self,
        subjects: Vec<Subject>,
        clauses: &'p [Clause],
        ty: &Type,
        failure: Failure,
        span: Span,
        is_tail: bool,
    ) -> Expr {
        let patterns: Vec<&[Pattern]> = clauses.iter().map(|clause| &clause.patterns[..]).collect();
        let is_small: Vec<bool> = clauses.iter().map(|clause| is_small(&clause.body)).collect();
        let mut bodies =
            |this: &mut Self, index: usize| this.expr_at(&clauses[index].body, is_tail);
        let mut matcher = self.matcher(subjects, ty, span);
        self.try_clauses(
            &mut matcher,
            &patterns,
            Exits {
                first: 0,
                shared: HashMap::new(),
                is_small: &is_small,
                failure,
                bodies: &mut bodies,
            },
        )
    }

    /// One pattern, which raises `Bind` if it does not match.
    pub fn match_or_bind(
        &mut self,
        subject: Subject,
        pattern: &'p Pattern,
        ty: &Type,
        bodies: Bodies<'_, 'p>,
    ) -> Expr {
        let mut matcher = self.matcher(vec![subject], ty, pattern.span);
        let exits = Exits {
            first: 0,
            shared: HashMap::new(),
            is_small: &[false],
            failure: Failure::Raise(tree::BIND),
            bodies,
        };
        self.try_clauses(&mut matcher, &[std::slice::from_ref(pattern)], exits)
    }

    /// The variables of a pattern that needs no test, and their values.
    pub fn parts_of(&mut self, subject: Subject, pattern: &'p Pattern) -> Vec<(VariableId, Expr)> {
        let mut matcher = self.matcher(vec![subject], &Type::Unit, pattern.span);
        let Decision::Clause(_, bindings) = matcher.decider.bind(std::slice::from_ref(pattern))
        else {
            unreachable!("the pattern needs no test")
        };
        bindings
            .into_iter()
            .map(|(variable, part)| (variable, self.read(&mut matcher, part)))
            .collect()
    }

    fn matcher(&self, subjects: Vec<Subject>, ty: &Type, span: Span) -> Matcher<'p> {
        let mut decider = Decider::new(self.tables);
        let held = subjects
            .into_iter()
            .enumerate()
            .map(|(index, subject)| (decider.part(Step::Subject(index)), subject))
            .collect();
        Matcher { decider, held, is_read: HashSet::new(), ty: ty.clone(), span }
    }

    fn try_clauses(
        &mut self,
        matcher: &mut Matcher<'p>,
        clauses: &[&'p [Pattern]],
        mut exits: Exits<'_, 'p>,
    ) -> Expr {
        let Some(tree) = matcher.decider.decide(clauses, GROWTH) else {
            let Exits { first, is_small, failure, bodies, .. } = exits;
            let join = self.join();
            let half = clauses.len() / 2;
            let earlier = self.try_clauses(
                matcher,
                &clauses[..half],
                Exits {
                    first,
                    shared: HashMap::new(),
                    is_small,
                    failure: Failure::Jump(join),
                    bodies,
                },
            );
            let later = self.try_clauses(
                matcher,
                &clauses[half..],
                Exits { first: first + half, is_small, shared: HashMap::new(), failure, bodies },
            );
            return joined(join, earlier, later);
        };
        let shared: Vec<_> = tree
            .uses(clauses.len())
            .into_iter()
            .enumerate()
            .filter(|&(clause, uses)| uses > 1 && !exits.is_small[exits.first + clause])
            .map(|(clause, _)| (clause, self.join()))
            .collect();
        exits.shared = shared.iter().copied().collect();
        let mut code = self.decision(matcher, &tree, &mut exits);
        for (clause, join) in shared {
            let again = matcher.decider.bind(clauses[clause]);
            let mut exits = Exits {
                first: exits.first + clause,
                is_small: exits.is_small,
                shared: HashMap::new(),
                failure: Failure::Impossible,
                bodies: exits.bodies,
            };
            code = joined(join, code, self.decision(matcher, &again, &mut exits));
        }
        code
    }

    fn join(&mut self) -> JoinId {
        self.frame.joins += 1;
        JoinId::new(self.frame.joins - 1)
    }

    pub fn fail(&mut self, failure: Failure, ty: &Type, span: Span) -> Expr {
        match failure {
            Failure::Raise(exception) => self.raise(exception, ty, span),
            Failure::Rethrow(failure) => Expr::leave(
                Op::Data(DataOp::Rethrow),
                [self.frame.locals.read(failure, span)],
                ty,
                span,
            ),
            Failure::Jump(join) => Expr::leave(Op::Jump(join), [], ty, span),
            Failure::Impossible => Expr::leave(Op::Unreachable, [], ty, span),
        }
    }

    fn decision(
        &mut self,
        matcher: &mut Matcher<'p>,
        decision: &Decision,
        exits: &mut Exits<'_, 'p>,
    ) -> Expr {
        self.size += 1;
        match decision {
            Decision::Fail => self.fail(exits.failure, &matcher.ty, matcher.span),
            Decision::Clause(clause, _) if let Some(&join) = exits.shared.get(clause) => {
                self.fail(Failure::Jump(join), &matcher.ty, matcher.span)
            }
            Decision::Clause(clause, bindings) => {
                let mut steps = Vec::new();
                for &(variable, part) in bindings {
                    let value = self.read(matcher, part);
                    self.bind_locally(variable, value, &mut steps);
                }
                (exits.bodies)(self, exits.first + clause).after(steps)
            }
            Decision::Test(part, cases, otherwise) => {
                let subject = self.read(matcher, *part);
                let condition = match &cases[..] {
                    [(Case::Constructor(truth), _), ..] if subject.ty == Type::Bool => {
                        if *truth == TRUE { subject } else { subject.inverted() }
                    }
                    [(Case::Literal(literal), _), others @ ..]
                        if others.is_empty()
                            || numbers::constant(literal, &subject.ty).is_none() =>
                    {
                        return self.comparisons(matcher, *part, cases, otherwise, exits);
                    }
                    [(Case::Identical(exception), _)] => {
                        let identity = self.tables.constructors[*exception]
                            .identity()
                            .expect("only a local exception has an identity to test");
                        subject.equals(self.frame.read(identity, matcher.span))
                    }
                    _ => {
                        let mut arms: Vec<_> = cases
                            .iter()
                            .map(|(case, next)| {
                                self.arm(matcher, (*part, &subject.ty), case, next, exits)
                            })
                            .collect();
                        arms.extend(otherwise.iter().map(|next| {
                            (ir::Pattern::Otherwise, self.decision(matcher, next, exits))
                        }));
                        return subject.matched(arms);
                    }
                };
                let other = otherwise.as_deref().unwrap_or_else(|| &cases[1].1);
                Expr::choose(
                    condition,
                    self.decision(matcher, &cases[0].1, exits),
                    self.decision(matcher, other, exits),
                )
            }
        }
    }

    /// Tests for literals one by one.
    fn comparisons(
        &mut self,
        matcher: &mut Matcher<'p>,
        part: Part,
        cases: &[(Case, Decision)],
        otherwise: &Option<Box<Decision>>,
        exits: &mut Exits<'_, 'p>,
    ) -> Expr {
        let [(Case::Literal(literal), next), others @ ..] = cases else {
            let last = otherwise.as_ref().expect("literals cover no type");
            return self.decision(matcher, last, exits);
        };
        let subject = self.read(matcher, part);
        let wanted = numbers::literal(literal, &subject.ty, matcher.span);
        Expr::choose(
            subject.equals(wanted),
            self.decision(matcher, next, exits),
            self.comparisons(matcher, part, others, otherwise, exits),
        )
    }

    fn arm(
        &mut self,
        matcher: &mut Matcher<'p>,
        (part, ty): (Part, &Type),
        case: &Case,
        next: &Decision,
        exits: &mut Exits<'_, 'p>,
    ) -> (ir::Pattern, Expr) {
        let constructor = match case {
            Case::Literal(literal) => {
                return (
                    ir::Pattern::Constant(
                        numbers::constant(literal, ty).expect("others are compared"),
                    ),
                    self.decision(matcher, next, exits),
                );
            }
            Case::Constructor(constructor) | Case::Identical(constructor) => *constructor,
        };
        let variant = self.variant(constructor, ty);
        let mut fields = Vec::new();
        let identity = self.tables.constructors[constructor].identity().map(|_| {
            (
                Step::Identity(part, constructor),
                self.subject_of("identity", &variant.fields[0], false),
            )
        });
        let argument = variant.argument.map(|(ty, is_spread)| {
            (Step::Argument(part, constructor), self.subject_of("part", &ty, is_spread))
        });
        for (step, subject) in identity.into_iter().chain(argument) {
            fields.extend(subject.locals());
            matcher.held.insert(matcher.decider.part(step), subject);
        }
        let arm = self.decision(matcher, next, exits);
        (
            ir::Pattern::Constructor(
                variant.index,
                fields
                    .into_iter()
                    .map(|field| matcher.is_read.contains(&field).then_some(field))
                    .collect(),
            ),
            arm,
        )
    }

    fn read(&mut self, matcher: &mut Matcher<'p>, part: Part) -> Expr {
        let span = matcher.span;
        let fields = match (matcher.held.get(&part), matcher.decider.steps[part].clone()) {
            (Some(subject), _) => subject.locals(),
            (_, Step::Field(whole, tree::Label::Number(number)))
                if let Some(Subject::Spread(fields)) = matcher.held.get(&whole) =>
            {
                vec![fields[number - 1]]
            }
            (_, Step::Field(whole, label)) => {
                let whole = self.read(matcher, whole);
                let index = position(&whole.ty, &label);
                return whole.field(index);
            }
            (_, Step::Contents(cell)) => {
                let cell = self.read(matcher, cell);
                let ty = cell.ty.parts()[0].clone();
                return Expr::data(DataOp::Deref, [cell], ty, span);
            }
            _ => unreachable!("a constructor's parts are read only under its test"),
        };
        matcher.is_read.extend(&fields);
        Expr::tuple(
            fields.into_iter().map(|field| self.frame.locals.read(field, span)).collect(),
            span,
        )
    }
}

fn is_small(body: &tree::Expr) -> bool {
    match &body.kind {
        Source::Record(_, fields) => fields.is_empty(),
        Source::List(elements) => elements.is_empty(),
        Source::Raise(exception) => is_small(exception),
        kind => matches!(kind, Source::Literal(_) | Source::Constructor(_) | Source::Variable(..)),
    }
}

fn joined(join: JoinId, first: Expr, second: Expr) -> Expr {
    Expr {
        ty: first.ty.clone(),
        span: first.span,
        kind: ExprKind::Join(join, first.into(), second.into()),
    }
}
