//! Which reads of a variable are its last, and so can move it in place of cloning it.
//!
//! That saves two changes of a count, and leaves the value with one owner, which lets its cell be
//! reused. The fields of a tuple move one by one. A variable that a pattern binds borrows from the
//! subject, so reading it counts as reading that.

use super::body::Expr;
use crate::ir::{DataOp, ExprKind, Function, JoinId, LocalId, Op};
use crate::weaving::Woven;
use index_vec::{IndexVec, index_vec};
use std::collections::{BTreeSet, HashMap, HashSet};

/// A variable, or one field of it.
type Path = (LocalId, Option<usize>);

#[derive(Default)]
pub struct Moves {
    /// The reads, by their addresses.
    reads: HashSet<*const Expr>,
    variables: HashSet<LocalId>,
}

/// A read, as the forward pass finds it.
#[derive(Clone, Copy)]
struct Read {
    path: Path,
    /// Whether nothing that comes before it stands against a move.
    may_move: bool,
}

/// The forward pass.
struct Survey<'a> {
    function: &'a Function<Woven>,
    /// By address, so the emitter must be given this very tree, and no copy of a part of it.
    reads: HashMap<*const Expr, Read>,
    /// What each borrowing variable borrows from.
    lenders: HashMap<LocalId, LocalId>,
    /// The loops and closures around this point, and around each declaration.
    depth: usize,
    depths: IndexVec<LocalId, usize>,
    /// What the operation under way has read. Its operands may be evaluated in another order.
    held: Option<BTreeSet<Path>>,
    /// Whether what is read now stays borrowed, and the variables that do.
    is_lending: bool,
    lent: HashSet<LocalId>,
}

/// The backward pass.
struct Liveness<'a> {
    survey: &'a Survey<'a>,
    live: BTreeSet<Path>,
    /// What is live, in the order in which it became so.
    log: Vec<Path>,
    joins: HashMap<JoinId, Vec<Path>>,
    moves: Moves,
}

impl Moves {
    pub fn new(function: &Function<Woven>) -> Self {
        let depths = index_vec![0; function.locals.0.len()];
        let mut survey = Survey {
            function,
            reads: HashMap::new(),
            lenders: HashMap::new(),
            depth: 0,
            depths,
            held: None,
            is_lending: false,
            lent: HashSet::new(),
        };
        survey.expr(&function.body);
        let mut liveness = Liveness {
            survey: &survey,
            live: BTreeSet::new(),
            log: Vec::new(),
            joins: HashMap::new(),
            moves: Moves::default(),
        };
        liveness.expr(&function.body);
        liveness.moves
    }

    pub fn is_move(&self, read: &Expr) -> bool {
        self.reads.contains(&std::ptr::from_ref(read))
    }

    pub fn is_ever_moved(&self, local: LocalId) -> bool {
        self.variables.contains(&local)
    }
}

fn overlaps(paths: &BTreeSet<Path>, (local, field): Path) -> bool {
    match field {
        Some(_) => paths.contains(&(local, field)) || paths.contains(&(local, None)),
        None => paths.range((local, None)..).next().is_some_and(|(other, _)| *other == local),
    }
}

impl Survey<'_> {
    fn expr(&mut self, expr: &Expr) {
        for local in expr.declared() {
            self.depths[local] = self.depth + usize::from(expr.is_loop());
        }
        for (borrower, whole) in expr
            .borrowers()
            .into_iter()
            .filter(|(borrower, _)| self.function.locals[*borrower].ty.is_shared_data())
        {
            // A `Let` takes its value over, or clones it, unless that is borrowed itself.
            let lender = whole.and_then(|whole| {
                self.lenders
                    .get(&whole)
                    .copied()
                    .or((!matches!(expr.kind, ExprKind::Let(..))).then_some(whole))
            });
            self.lenders.extend(lender.map(|lender| (borrower, lender)));
        }
        match &expr.kind {
            ExprKind::Local(local) => self.read(expr, (*local, None)),
            ExprKind::Apply(Op::Data(DataOp::Field(index)), whole)
                if let Some(local) = whole[0].local() =>
            {
                self.read(&whole[0], (local, Some(*index)))
            }
            // Writes that follow one another are emitted as one.
            ExprKind::Apply(Op::Write, operands) => {
                self.enclosed(|this| operands.iter().for_each(|operand| this.expr(operand)))
            }
            ExprKind::Apply(..) if self.held.is_none() => {
                self.held = Some(BTreeSet::new());
                expr.for_each_child(|operand| self.expr(operand));
                self.held = None;
            }
            ExprKind::Try(body, _, handler) => {
                self.enclosed(|this| this.expr(body));
                self.expr(handler);
            }
            ExprKind::Thunk(body) => self.lending(body),
            ExprKind::Stage(form) if let Woven::Rebind(values, body) = &**form => {
                values.iter().for_each(|(_, value)| self.lending(value));
                self.expr(body);
            }
            _ if expr.is_loop() => {
                self.enclosed(|this| expr.for_each_child(|child| this.expr(child)))
            }
            _ => expr.for_each_child(|child| self.expr(child)),
        }
    }

    /// What is declared outside cannot move inside.
    fn enclosed(&mut self, survey: impl FnOnce(&mut Self)) {
        self.depth += 1;
        survey(self);
        self.depth -= 1;
    }

    fn lending(&mut self, expr: &Expr) {
        let outer = std::mem::replace(&mut self.is_lending, true);
        self.expr(expr);
        self.is_lending = outer;
    }

    fn read(&mut self, expr: &Expr, (local, field): Path) {
        let lender = self.lenders.get(&local);
        let is_enclosed = self.depths[local] < self.depth;
        // In edition 2018 a closure captures the whole of a tuple.
        let path = lender.map_or((local, field.filter(|_| !is_enclosed)), |&lender| (lender, None));
        let may_move = lender.is_none()
            && !is_enclosed
            && !self.held.as_ref().is_some_and(|held| overlaps(held, path));
        self.held.iter_mut().for_each(|held| _ = held.insert(path));
        self.lent.extend(self.is_lending.then_some(path.0));
        self.reads.insert(expr, Read { path, may_move });
    }
}

impl Liveness<'_> {
    fn expr(&mut self, expr: &Expr) {
        let mut children = expr.children();
        match &expr.kind {
            ExprKind::Local(local) => {
                let Read { path, may_move } = self.survey.reads[&std::ptr::from_ref(expr)];
                if may_move && !overlaps(&self.live, path) && !self.survey.lent.contains(local) {
                    self.moves.reads.insert(expr);
                    self.moves.variables.insert(*local);
                }
                self.revive([path]);
            }
            ExprKind::Assign(local, _) => self.revive([(*local, None)]),
            ExprKind::Apply(Op::Jump(join), _) => self.revive(self.joins[join].clone()),
            ExprKind::Join(join, _, second) => {
                let needed = self.apart(second);
                self.joins.insert(*join, needed);
                children.pop();
            }
            ExprKind::If(..) | ExprKind::Match(..) => {
                let needed: Vec<Path> =
                    children.drain(1..).flat_map(|branch| self.apart(branch)).collect();
                self.revive(needed);
            }
            _ => {}
        }
        children.into_iter().rev().for_each(|child| self.expr(child));
    }

    /// Gives what a branch needs, and forgets it again, so that the other branches can still move it.
    fn apart(&mut self, branch: &Expr) -> Vec<Path> {
        let earlier = self.log.len();
        self.expr(branch);
        let needed = self.log.split_off(earlier);
        needed.iter().for_each(|path| _ = self.live.remove(path));
        needed
    }

    fn revive(&mut self, paths: impl IntoIterator<Item = Path>) {
        self.log.extend(paths.into_iter().filter(|&path| self.live.insert(path)));
    }
}
