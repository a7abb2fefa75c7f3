//! The rows of a `match`, as a person would write them.
//!
//! The IR tests one constructor at a time, and what no clause wants jumps to the next. Rust's
//! patterns nest, and its rows fall through. So a test of a part joins the pattern that binds the
//! part, a test of another variable becomes a column, and rows that only jump are left to `_`.
//!
//! ```text
//! match a { Int(x) => match b {                  match (a, b) {
//!     Int(y) => f(x, y), _ => jump },    ==>         (Int(x), Int(y)) => f(x, y),
//!   _ => jump }                                      _ => jump }
//! ```

use super::Emitter;
use super::body::{Expr, sole_step};
use crate::ir::{
    Comparison, Constant, DataOp, ExprKind, FILLED, JoinId, LocalId, Op, Pattern, Type,
};

/// A row has no more tests than this.
const LONGEST: usize = 8;

/// What a test looks at.
#[derive(Clone, Copy, PartialEq)]
pub enum Slot {
    Column(usize),
    /// A field that an earlier test of the row binds.
    Part(LocalId),
}

#[derive(Clone)]
pub struct Test {
    pub slot: Slot,
    pub pattern: Pattern,
}

pub struct Row<'e> {
    pub tests: Vec<Test>,
    pub body: &'e Expr,
}

/// A way out that many arms of a match have.
#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    Jump(JoinId),
    Rethrow(LocalId),
}

pub struct Rows<'e> {
    pub columns: Vec<&'e Expr>,
    pub rows: Vec<Row<'e>>,
    /// The arms that have been left to a later row.
    pub left_out: Vec<&'e Expr>,
    /// Whether `rustc` will find values that no row takes.
    pub has_gap: bool,
}

/// One step of a decision tree.
struct Decision<'e> {
    subject: &'e Expr,
    cases: Vec<(Pattern, &'e Expr)>,
    otherwise: Option<&'e Expr>,
}

struct Builder<'b, 'e> {
    emitter: &'b Emitter<'b>,
    table: Rows<'e>,
    /// The tests on the way to this point.
    path: Vec<Test>,
    /// The variables that those bind, and whether a pattern can stand in the place of each.
    parts: Vec<(LocalId, bool)>,
}

impl Exit {
    pub fn of(expr: &Expr) -> Option<Exit> {
        match &sole_step(expr).kind {
            ExprKind::Apply(Op::Convert, never) => Exit::of(&never[0]),
            ExprKind::Apply(Op::Jump(join), _) => Some(Exit::Jump(*join)),
            ExprKind::Apply(Op::Data(DataOp::Rethrow), failure) => {
                failure[0].local().map(Exit::Rethrow)
            }
            _ => None,
        }
    }
}

impl<'e> Decision<'e> {
    fn of(expr: &'e Expr) -> Option<Self> {
        match &sole_step(expr).kind {
            ExprKind::Match(subject, arms) => {
                let is_named =
                    |(pattern, _): &&(Pattern, Expr)| !matches!(pattern, Pattern::Otherwise);
                let cases = Vec::from_iter(
                    arms.iter().filter(is_named).map(|(pattern, arm)| (pattern.clone(), arm)),
                );
                Some(Decision {
                    subject,
                    otherwise: arms.get(cases.len()).map(|(_, arm)| arm),
                    cases,
                })
            }
            ExprKind::If(condition, then, otherwise)
                if let ExprKind::Apply(Op::Compare(Comparison::Equal), sides) = &condition.kind
                    && let ExprKind::Constant(
                        constant @ (Constant::Int(_) | Constant::Byte(_) | Constant::Bytes(_)),
                    ) = &sides[1].kind =>
            {
                let cases = vec![(Pattern::Constant(constant.clone()), &**then)];
                Some(Decision { subject: &sides[0], cases, otherwise: Some(otherwise) })
            }
            _ => None,
        }
    }
}

impl<'e> Rows<'e> {
    /// The rows of a `Match`. Those that take `exit` are left out, for the caller to add as one.
    pub fn new(expr: &'e Expr, exit: Option<Exit>, emitter: &Emitter<'_>) -> Self {
        let decision = Decision::of(expr).expect("it is a match");
        let table = Rows {
            columns: vec![decision.subject],
            rows: Vec::new(),
            left_out: Vec::new(),
            has_gap: false,
        };
        let mut builder = Builder { emitter, table, path: Vec::new(), parts: Vec::new() };
        builder.table.has_gap = builder.decision(decision, Slot::Column(0), exit);
        builder.table
    }
}

impl<'e> Builder<'_, 'e> {
    /// Adds rows, and says whether they leave a gap. A value that falls through takes `outer`.
    fn decision(&mut self, decision: Decision<'e>, slot: Slot, outer: Option<Exit>) -> bool {
        let Decision { subject, mut cases, mut otherwise } = decision;
        let mut has_gap = !self.covers(&subject.ty, cases.len());
        // `None => exit` stands for all that is left, as `_` would.
        if !has_gap
            && let [_, (Pattern::Constructor(_, fields), arm)] = &cases[..]
            && fields.is_empty()
            && Exit::of(arm).is_some()
        {
            (otherwise, has_gap) = (cases.pop().map(|(_, arm)| arm), true);
        }
        let inner = otherwise.map_or(outer, Exit::of);
        for (pattern, arm) in cases {
            let (earlier, is_open) = (self.parts.len(), self.is_open(&subject.ty, &pattern));
            self.parts.extend(pattern.locals().into_iter().map(|part| (part, is_open)));
            self.path.push(Test { slot, pattern });
            has_gap |= self.arm(arm, inner);
            self.path.pop();
            self.parts.truncate(earlier);
        }
        match otherwise {
            Some(arm) if outer.is_some() && Exit::of(arm) == outer => {
                self.table.left_out.push(arm);
                has_gap
            }
            Some(arm) if has_gap => self.leaf(arm),
            Some(_) => false,
            None => has_gap,
        }
    }

    fn arm(&mut self, arm: &'e Expr, exit: Option<Exit>) -> bool {
        let nested = Decision::of(arm).filter(|_| self.path.len() < LONGEST);
        match nested.and_then(|decision| Some((self.slot(&decision, exit)?, decision))) {
            Some((slot, decision)) => self.decision(decision, slot, exit),
            None => self.leaf(arm),
        }
    }

    fn leaf(&mut self, body: &'e Expr) -> bool {
        self.table.rows.push(Row { tests: self.path.clone(), body });
        false
    }

    /// Where the test of a nested decision can go, if it is better there.
    fn slot(&mut self, decision: &Decision<'e>, exit: Option<Exit>) -> Option<Slot> {
        let (subject, local) = (decision.subject, decision.subject.local()?);
        let is_text = |(pattern, _): &(Pattern, _)| match pattern {
            Pattern::Constant(Constant::Bytes(bytes)) => str::from_utf8(bytes).is_ok(),
            pattern => matches!(pattern, Pattern::Constant(_) | Pattern::Constructor(..)),
        };
        let slot = match self.parts.iter().find(|(part, _)| *part == local) {
            _ if !decision.cases.iter().all(is_text) => return None,
            Some((_, true)) if !matches!(subject.ty, Type::List(_)) => Slot::Part(local),
            None if subject.ty != Type::Bytes
                && exit.is_some()
                && decision.otherwise.and_then(Exit::of) == exit =>
            {
                let columns = &self.table.columns;
                Slot::Column(
                    columns
                        .iter()
                        .position(|column| column.local() == Some(local))
                        .unwrap_or(columns.len()),
                )
            }
            _ => return None,
        };
        self.table
            .columns
            .extend((slot == Slot::Column(self.table.columns.len())).then_some(subject));
        self.path.iter().all(|test| test.slot != slot).then_some(slot)
    }

    /// Whether so many patterns take every value.
    fn covers(&self, ty: &Type, count: usize) -> bool {
        match ty {
            Type::List(_) | Type::Option(_) => count > FILLED,
            Type::Data(data) => {
                count == self.emitter.program.datatypes.data[*data].constructors.len()
                    && !self.emitter.layouts[*data].needs_blank
            }
            _ => false,
        }
    }

    /// Whether patterns can stand for the fields, which they cannot behind a pointer.
    fn is_open(&self, ty: &Type, pattern: &Pattern) -> bool {
        pattern.constructor().is_some_and(|index| !self.emitter.layouts.is_boxed(ty, index))
    }
}
