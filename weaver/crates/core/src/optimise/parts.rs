//! Cutting a very long body into functions, since `rustc`'s time and memory grow with the square
//! of a function's length.

use super::{Expr, Function, Program};
use crate::ir::*;
use std::collections::{BTreeSet, HashMap};

/// In nodes: the longest body that is left whole, and the length of a part.
const LONG: usize = 4000;
const PART: usize = 1000;

pub fn split_long_bodies(program: &mut Program) {
    for id in program.functions.indices() {
        if program.functions[id].body.size() > LONG {
            let Function { header, mut locals, mut body, parameters } =
                program.functions[id].clone();
            let mut last_uses = HashMap::new();
            for (position, local) in mentions(&body).into_iter().enumerate() {
                last_uses.insert(local, position);
            }
            Splitter {
                program,
                header: &header,
                locals: &mut locals,
                last_uses,
                position: 0,
                count: 0,
            }
            .expr(&mut body);
            program.functions[id] = Function { header, locals, parameters, body };
        }
    }
}

fn mentions(expr: &Expr) -> Vec<LocalId> {
    let mut all = Vec::new();
    expr.walk(&mut |expr| {
        if let ExprKind::Local(local) | ExprKind::Assign(local, _) = expr.kind {
            all.push(local);
        }
    });
    all
}

struct Splitter<'a> {
    program: &'a mut Program,
    header: &'a Header,
    locals: &'a mut Locals,
    /// Positions count the mentions of variables, in the body as it was.
    last_uses: HashMap<LocalId, usize>,
    position: usize,
    count: usize,
}

impl Splitter<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            ExprKind::Block(steps) if steps.iter().map(Expr::size).sum::<usize>() > LONG => {
                let mut run = Vec::new();
                let mut size = 0;
                let last = steps.len() - 1;
                for (index, mut step) in std::mem::take(steps).into_iter().enumerate() {
                    let own = step.size();
                    let stays = index == last || own > LONG;
                    if stays || size >= PART {
                        steps
                            .extend(self.part(std::mem::take(&mut run), std::mem::take(&mut size)));
                    }
                    if stays {
                        self.expr(&mut step);
                        steps.push(step);
                    } else {
                        run.push(step);
                        size += own;
                    }
                }
            }
            // A thunk shares its variables, so it could not hand a copy of one to a part.
            ExprKind::Thunk(body) => self.position += mentions(body).len(),
            kind => {
                self.position +=
                    usize::from(matches!(kind, ExprKind::Local(_) | ExprKind::Assign(..)));
                expr.for_each_child_mut(|child| self.expr(child));
            }
        }
    }

    /// Steps that do what `run` does: a call, and then what takes over the variables that it gives.
    fn part(&mut self, mut run: Vec<Expr>, size: usize) -> Vec<Expr> {
        self.position += run.iter().map(|step| mentions(step).len()).sum::<usize>();
        let span = self.header.span;
        let declared: BTreeSet<LocalId> = run
            .iter()
            .filter(|step| matches!(step.kind, ExprKind::Let(..)))
            .flat_map(Expr::declared)
            .collect();
        let mut body = Expr::block(std::mem::take(&mut run), span);
        let needed_later = declared
            .iter()
            .copied()
            .filter(|local| self.last_uses.get(local) >= Some(&self.position));
        let given: Vec<LocalId> = body
            .free_locals()
            .into_iter()
            .filter(|&local| self.locals[local].is_assigned)
            .chain(needed_later)
            .collect();
        let can_move = size >= PART
            && body.can_stand_alone()
            && !given.iter().any(|&local| matches!(self.locals[local].ty, Type::Thunk(_)));
        let ExprKind::Block(steps) = &mut body.kind else { unreachable!("this is a block") };
        if !can_move {
            return std::mem::take(steps);
        }

        steps.push(Expr::tuple(
            given.iter().map(|&local| self.locals.read(local, span)).collect(),
            span,
        ));
        body.ty = steps[steps.len() - 1].ty.clone();
        self.count += 1;
        let header = Header {
            name: format!("{}_part_{}", self.header.name, self.count),
            about: None,
            ..self.header.clone()
        };
        let part = body.outline(header, self.locals, self.program.functions.next_idx());
        self.program.functions.push(part);

        let mut steps = Vec::new();
        let values = match given.len() {
            0 | 1 => vec![body],
            count => {
                let all = self.locals.pin("variables", body, &mut steps);
                (0..count).map(|index| all.at(span).field(index)).collect()
            }
        };
        steps.extend(values.into_iter().enumerate().map(|(index, value)| match given.get(index) {
            Some(local) if declared.contains(local) => value.bound_to(*local),
            Some(&local) => self.locals.assign(local, value),
            None => value,
        }));
        steps
    }
}
