//! The names of one function's variables.
//!
//! A variable may hide another of its name if that is not mentioned again in its scope, so `input`
//! stays `input` through a parser. The emitter moves a declaration out of an operand, to before the
//! whole statement. So only a branch counts as a scope, and such a declaration as made there.

use super::{Names, VALUES, legal};
use crate::emit::body::Expr;
use crate::emit::positions::Positions;
use crate::ir::{ExprKind, Function, LocalId, Type};
use crate::weaving::Woven;
use index_vec::{IndexVec, index_vec};
use proc_macro2::{Ident, Span};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// So many ranks of a name are tried for one that can be hidden.
const RANKS_TRIED: usize = 8;

/// The names of temporaries that say less than their types do.
const VAGUE: [&str; 5] = ["argument", "earlier", "part", "subject", "value"];

pub struct LocalNames<'a> {
    names: &'a Names,
    pub of: IndexVec<LocalId, Ident>,
    /// The functions that it calls.
    callees: HashSet<String>,
    /// The variables that have each name.
    bearers: HashMap<String, Vec<LocalId>>,
    /// The variables of the emitter's own that are still to be read, in order and as a set.
    temporaries: Vec<String>,
    held: HashSet<String>,
}

struct Namer<'n, 'a> {
    names: &'n mut LocalNames<'a>,
    function: &'n Function<Woven>,
    positions: &'n Positions,
    /// Those in scope that have each name, innermost last, and the names in the order of declaration.
    holders: HashMap<String, Vec<LocalId>>,
    declared: Vec<String>,
    /// The highest rank that each name has been given.
    ranks: HashMap<String, usize>,
    /// The strings that a pattern binds. A guard may test one beside what is bound further in.
    guarded: HashSet<LocalId>,
}

impl<'a> LocalNames<'a> {
    pub fn new(function: &Function<Woven>, positions: &Positions, names: &'a Names) -> Self {
        let callees = function.body.callees().into_iter().map(|id| names.functions[id].to_string());
        let mut own = LocalNames {
            names,
            of: index_vec![Ident::new("_", Span::call_site()); function.locals.0.len()],
            callees: callees.collect(),
            bearers: HashMap::new(),
            temporaries: Vec::new(),
            held: HashSet::new(),
        };
        let mut namer = Namer {
            names: &mut own,
            function,
            positions,
            holders: HashMap::new(),
            declared: Vec::new(),
            ranks: HashMap::new(),
            guarded: HashSet::new(),
        };
        namer.scope(&function.parameters, &function.body);
        own
    }

    fn is_item(&self, name: &str) -> bool {
        self.callees.contains(name) || self.names.constructors.contains(name)
    }

    /// A name for a variable of the emitter's own: the first of these that is free, if any is.
    /// It may hide any variable but those that `is_needed`.
    pub fn temporary(&mut self, preferred: &[&str], is_needed: impl Fn(&LocalId) -> bool) -> Ident {
        let stems: Vec<String> = preferred.iter().map(|name| legal(name, VALUES)).collect();
        let ranks = (2..=RANKS_TRIED).chain(self.temporaries.len().max(RANKS_TRIED) + 1..);
        let ranked = ranks.map(|rank| format!("{}_{rank}", stems[0]));
        let is_free = |name: &String| {
            !self.is_item(name)
                && !self.bearers.get(name).is_some_and(|all| all.iter().any(&is_needed))
                && !self.held.contains(name)
                && !self.names.variants.contains(name)
        };
        let name = stems.iter().cloned().chain(ranked).find(is_free).expect("ranks have no end");
        self.temporaries.push(name.clone());
        self.held.insert(name.clone());
        Ident::new(&name, Span::call_site())
    }

    /// How many temporaries are in use.
    pub fn held(&self) -> usize {
        self.temporaries.len()
    }

    /// Frees the names of all temporaries but the first `count`.
    pub fn release(&mut self, count: usize) {
        self.temporaries.drain(count..).for_each(|name| _ = self.held.remove(&name));
    }
}

impl Namer<'_, '_> {
    /// `body` stands in braces, where `variables` are in scope.
    fn scope(&mut self, variables: &[LocalId], body: &Expr) {
        let (outer, extent) = (self.declared.len(), self.positions.extent(body));
        self.declare_together(variables, extent.clone());
        self.statement(body, extent.end);
        for name in self.declared.split_off(outer) {
            self.holders.entry(name).or_default().pop();
        }
    }

    fn statement(&mut self, expr: &Expr, end: usize) {
        let extent = self.positions.extent(expr);
        match &expr.kind {
            ExprKind::Let(local, value) => {
                self.operand(value, extent.start..end);
                self.declare_together(&[*local], extent.end..end);
            }
            ExprKind::Block(_) | ExprKind::Join(..) => {
                expr.for_each_child(|step| self.statement(step, end))
            }
            ExprKind::Stage(form) if let Woven::Open { body, .. } = &**form => {
                self.declare_together(&expr.declared(), self.positions.extent(body).start..end);
                self.statement(body, end);
            }
            ExprKind::Stage(form) if let Woven::Remark(_, body) = &**form => {
                self.statement(body, end)
            }
            ExprKind::Stage(form) if let Woven::Rebind(values, body) = &**form => {
                values.iter().for_each(|(_, value)| self.operand(value, extent.start..end));
                self.statement(body, end);
            }
            // This becomes a `let`.
            ExprKind::Match(subject, arms) if let [(_, only)] = &arms[..] => {
                self.operand(subject, extent.start..end);
                self.declare_together(&expr.declared(), extent.start..end);
                self.statement(only, end);
            }
            _ => self.operand(expr, extent.start..end),
        }
    }

    /// `rest` runs from the start of the statement to the end of the scope.
    fn operand(&mut self, expr: &Expr, rest: Range<usize>) {
        match &expr.kind {
            ExprKind::Match(subject, arms) if arms.len() > 1 => {
                self.operand(subject, rest);
                for (pattern, arm) in arms {
                    let parts = pattern.locals();
                    let is_string =
                        |part: &&LocalId| self.function.locals[**part].ty == Type::Bytes;
                    self.guarded.extend(parts.iter().filter(is_string));
                    self.scope(&parts, arm);
                }
            }
            ExprKind::If(condition, then, otherwise) => {
                self.operand(condition, rest);
                [then, otherwise].into_iter().for_each(|branch| self.scope(&[], branch));
            }
            ExprKind::While(first, body)
            | ExprKind::ForEach(first, _, body)
            | ExprKind::Try(first, _, body) => {
                self.operand(first, rest);
                self.scope(&expr.declared(), body);
            }
            ExprKind::Thunk(body) => self.scope(&[], body),
            ExprKind::Stage(form) if let Woven::Walk { entries, cases, .. } = &**form => {
                self.operand(entries, rest);
                cases.iter().for_each(|(_, receiver, case)| self.scope(&[*receiver], case));
            }
            ExprKind::Let(local, value) => {
                self.operand(value, rest.clone());
                self.declare_together(&[*local], rest);
            }
            _ => {
                self.declare_together(&expr.declared(), rest.clone());
                expr.for_each_child(|child| self.operand(child, rest.clone()));
            }
        }
    }

    /// Names variables that hide their namesakes within `extent`, and none of which hides another.
    fn declare_together(&mut self, variables: &[LocalId], extent: Range<usize>) {
        for &local in variables {
            let variable = &self.function.locals[local];
            let unused = if self.positions.mentions[local].is_empty() { "_" } else { "" };
            let names = &mut *self.names;
            let is_vague = variable.is_temporary && VAGUE.contains(&variable.name.as_str());
            let word =
                if is_vague { names.names.noun(&variable.ty) } else { variable.name.clone() };
            let stem = legal(&format!("{unused}{word}"), VALUES);
            let variants = variable.ty.data().map(|data| &names.names.data[data].variants);
            let is_needed = |other: &LocalId| {
                variables.contains(other)
                    || self.guarded.contains(other)
                    || self.positions.is_mentioned(*other, extent.clone())
            };
            let is_free = |name: &String| {
                !names.is_item(name)
                    && !variants.is_some_and(|all| all.values().any(|variant| variant == name))
                    && !self
                        .holders
                        .get(name)
                        .and_then(|holders| holders.last())
                        .is_some_and(is_needed)
            };
            let ranked = |rank| match rank {
                1 => (rank, stem.clone()),
                2 if variable.is_temporary && unused.is_empty() => (rank, format!("other_{stem}")),
                _ => (rank, format!("{stem}_{rank}")),
            };
            let highest = self.ranks.get(&stem).copied().unwrap_or(0).max(RANKS_TRIED);
            let mut candidates = (1..=RANKS_TRIED).chain(highest + 1..).map(ranked);
            let (rank, name) =
                candidates.find(|(_, name)| is_free(name)).expect("ranks have no end");
            self.ranks.insert(stem, rank.max(highest));
            names.of[local] = Ident::new(&name, Span::call_site());
            self.holders.entry(name.clone()).or_default().push(local);
            names.bearers.entry(name.clone()).or_default().push(local);
            self.declared.push(name);
        }
    }
}
