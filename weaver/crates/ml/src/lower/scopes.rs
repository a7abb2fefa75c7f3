//! Where each variable lives, and what each function captures.

use crate::tree::aspects::{Advice, Form, Top};
use crate::tree::*;
use crate::types::{ARROW, Ty};
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

#[derive(Clone, Copy)]
pub enum Home<'p> {
    /// In a variable of its function. A function inside that takes it as an extra parameter.
    Local,
    /// In the program's state, as it is declared at the top level and some function reads it.
    Global,
    /// A global that holds the contents of a `ref` that is only read and assigned.
    Cell,
    /// It is a control-flow pair of the top level, and so a constant.
    Pair,
    /// It is another name for a function.
    Alias(&'p Expr),
    Code(Code<'p>, usize),
}

/// What becomes a function for each type that it is used at.
#[derive(Clone, Copy)]
pub enum Code<'p> {
    Function(&'p Function),
    /// A polymorphic value has no effects, nor has one of the library, so it is computed again at
    /// each use.
    Value(&'p Pattern, &'p Expr),
}

/// Code that is declared together.
#[derive(Default)]
pub struct Group {
    /// How many type variables are in scope around it.
    pub outer_generics: usize,
    pub own_generics: usize,
    /// The local variables and functions that it mentions, and does not declare.
    free: BTreeSet<VariableId>,
    captures: Option<Rc<[VariableId]>>,
}

pub struct Scopes<'p> {
    tables: &'p Tables,
    homes: HashMap<VariableId, Home<'p>>,
    pub groups: Vec<Group>,
    /// The position of each generic variable among those in scope.
    pub positions: HashMap<Ty, usize>,
    /// For each variable that is not at the top level, the groups that are open where it is
    /// declared.
    depths: HashMap<VariableId, usize>,
    open: Vec<usize>,
    /// Every control-flow pair, and the function of every piece of advice.
    pub pairs: Vec<VariableId>,
    pub advice: BTreeSet<VariableId>,
    generics: usize,
}

impl<'p> Scopes<'p> {
    pub fn new(declarations: &'p [Declaration], tables: &'p Tables) -> Self {
        let mut scopes = Scopes {
            tables,
            homes: HashMap::new(),
            groups: Vec::new(),
            positions: HashMap::new(),
            depths: HashMap::new(),
            open: Vec::new(),
            pairs: Vec::new(),
            advice: BTreeSet::new(),
            generics: 0,
        };
        declarations.iter().for_each(|declaration| scopes.top_level(declaration));
        scopes
    }

    pub fn home(&self, variable: VariableId) -> Home<'p> {
        self.homes.get(&variable).copied().unwrap_or(Home::Local)
    }

    /// How many type variables are in scope where a function is declared.
    pub fn generics_around(&self, function: VariableId) -> usize {
        let Home::Code(_, group) = self.home(function) else { unreachable!("this is a function") };
        self.groups[group].outer_generics
    }

    /// The variables that a group takes as parameters: those that it reads, or that what it calls
    /// does.
    pub fn captures(&mut self, group: usize) -> Rc<[VariableId]> {
        if self.groups[group].captures.is_none() {
            let mut captures = BTreeSet::new();
            for variable in self.groups[group].free.clone() {
                match self.home(variable) {
                    Home::Code(_, other) => captures.extend(self.captures(other).iter()),
                    _ => _ = captures.insert(variable),
                }
            }
            self.groups[group].captures = Some(captures.into_iter().collect());
        }
        self.groups[group].captures.clone().unwrap_or_default()
    }

    /// Keeps a variable of the top level where any function can read it.
    pub fn share(&mut self, variable: VariableId) {
        if let Home::Local | Home::Cell = self.home(variable) {
            self.homes.insert(variable, Home::Global);
        }
    }

    fn top_level(&mut self, declaration: &'p Declaration) {
        if let Declaration::Pair(pair) = declaration {
            self.homes.insert(*pair, Home::Pair);
        }
        if let Declaration::Value { generics, pattern, value } = declaration
            && let Some(variable) = pattern.variable().filter(|_| generics.is_empty())
        {
            match &value.kind {
                // So the library costs nothing where it is not used.
                _ if pattern.span.is_in_library() => {
                    return self.group(&[], |this, group| {
                        this.homes.insert(variable, Home::Code(Code::Value(pattern, value), group));
                        this.expr(value);
                    });
                }
                ExprKind::Apply(function, _)
                    if matches!(function.kind, ExprKind::Constructor(MAKE_REF)) =>
                {
                    _ = self.homes.insert(variable, Home::Cell)
                }
                ExprKind::Variable(..) | ExprKind::Primitive(_)
                    if self.tables.types.arguments_of(value.ty, ARROW).is_some() =>
                {
                    self.homes.insert(variable, Home::Alias(value));
                    return self.group(&[], |this, _| this.expr(value));
                }
                _ => {}
            }
        }
        self.declaration(declaration);
    }

    fn declaration(&mut self, declaration: &'p Declaration) {
        match declaration {
            Declaration::Value { generics, pattern, value } if generics.is_empty() => {
                self.expr(value);
                self.mention_identities(pattern);
            }
            Declaration::Value { generics, pattern, value } => {
                self.group(generics, |this, group| {
                    this.homes.extend(pattern.variables().into_iter().map(|variable| {
                        (variable, Home::Code(Code::Value(pattern, value), group))
                    }));
                    this.expr(value);
                    this.mention_identities(pattern);
                })
            }
            Declaration::Functions { generics, functions } => self.functions(generics, functions),
            Declaration::Identity(_) => {}
            Declaration::Exports(exports) => {
                self.group(&[], |this, _| exports.iter().for_each(|(_, value)| this.expr(value)))
            }
            Declaration::Pair(pair) => self.pairs.push(*pair),
            Declaration::Around { function, .. } => {
                self.functions(&[], std::slice::from_ref(function))
            }
        }
    }

    fn group(&mut self, generics: &[Ty], survey: impl FnOnce(&mut Self, usize)) {
        let group = self.groups.len();
        let outer_generics = self.generics;
        self.groups.push(Group {
            outer_generics,
            own_generics: generics.len(),
            ..Group::default()
        });
        self.positions.extend(generics.iter().copied().zip(outer_generics..));
        self.open.push(group);
        self.generics += generics.len();
        survey(self, group);
        self.open.pop();
        self.generics = outer_generics;
    }

    pub fn functions(&mut self, generics: &[Ty], functions: &'p [Function]) {
        self.group(generics, |this, group| {
            // A function does not capture itself, but one inside it captures all that it does.
            this.declare(functions.iter().map(|function| function.name));
            this.homes.extend(
                functions
                    .iter()
                    .map(|function| (function.name, Home::Code(Code::Function(function), group))),
            );
            for pair in functions.iter().filter_map(|function| function.pair) {
                this.mention(pair);
            }
            functions.iter().for_each(|function| this.clauses(&function.clauses));
            functions.iter().for_each(|function| _ = this.depths.remove(&function.name));
        });
    }

    pub fn declare(&mut self, variables: impl IntoIterator<Item = VariableId>) {
        self.depths.extend(variables.into_iter().map(|variable| (variable, self.open.len())));
    }

    pub fn mention(&mut self, variable: VariableId) {
        match self.depths.get(&variable) {
            Some(&depth) => {
                for &group in self.open[depth..].iter() {
                    _ = self.groups[group].free.insert(variable);
                }
            }
            None if !self.open.is_empty() || matches!(self.home(variable), Home::Cell) => {
                self.share(variable)
            }
            None => {}
        }
    }

    fn mention_identities(&mut self, pattern: &Pattern) {
        pattern.walk(&mut |pattern| {
            if let PatternKind::Constructor(constructor, _) = pattern.kind
                && let Some(identity) = self.tables.constructors[constructor].identity()
            {
                self.mention(identity);
            }
        });
    }

    pub fn clauses(&mut self, clauses: &'p [Clause]) {
        for Clause { patterns, body } in clauses {
            self.declare(patterns.iter().flat_map(Pattern::variables));
            patterns.iter().for_each(|pattern| self.mention_identities(pattern));
            self.expr(body);
        }
    }

    /// The variable, and what is assigned to it if anything, of `!cell` or `cell := value`.
    pub fn cell_access(
        &self,
        primitive: Primitive,
        argument: &'p Expr,
    ) -> Option<(VariableId, Option<&'p Expr>)> {
        let (cell, value) = match (primitive, &argument.kind) {
            (Primitive::Deref, _) => (argument, None),
            (Primitive::Assign, ExprKind::Record(_, fields))
                if let [(0, cell), (_, value)] = &fields[..] =>
            {
                (cell, Some(value))
            }
            _ => return None,
        };
        match cell.kind {
            ExprKind::Variable(variable, _) if matches!(self.home(variable), Home::Cell) => {
                Some((variable, value))
            }
            _ => None,
        }
    }

    pub fn expr(&mut self, expr: &'p Expr) {
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Primitive(_) | ExprKind::Select(_) => {}
            ExprKind::Variable(variable, _) => self.mention(*variable),
            ExprKind::Constructor(constructor) => {
                if let Some(identity) = self.tables.constructors[*constructor].identity() {
                    self.mention(identity);
                }
            }
            ExprKind::Record(_, fields) => fields.iter().for_each(|(_, field)| self.expr(field)),
            ExprKind::List(parts) | ExprKind::Sequence(parts) => {
                parts.iter().for_each(|part| self.expr(part))
            }
            ExprKind::Apply(function, argument)
                if let ExprKind::Primitive(primitive) = function.kind
                    && let Some((_, value)) = self.cell_access(primitive, argument) =>
            {
                if let Some(value) = value {
                    self.expr(value);
                }
            }
            ExprKind::Apply(a, b)
            | ExprKind::AndAlso(a, b)
            | ExprKind::OrElse(a, b)
            | ExprKind::While(a, b) => [a, b].into_iter().for_each(|part| self.expr(part)),
            ExprKind::If(a, b, c) => [a, b, c].into_iter().for_each(|part| self.expr(part)),
            ExprKind::Fn(function) => self.functions(&[], std::slice::from_ref(function)),
            ExprKind::Case(first, clauses) | ExprKind::Handle(first, clauses) => {
                self.expr(first);
                self.clauses(clauses);
            }
            ExprKind::Let(declarations, body) => {
                for declaration in declarations {
                    self.declaration(declaration);
                    self.declare(declaration.variables());
                }
                self.expr(body);
            }
            ExprKind::Raise(exception) => self.expr(exception),
            ExprKind::Aspect(form) => self.aspect_form(form),
        }
    }

    fn aspect_form(&mut self, form: &'p Form) {
        match form {
            Form::Advice(Advice { pairs, function, .. }) => {
                self.advice.insert(function.name);
                self.expr(pairs);
                self.functions(&[], std::slice::from_ref(function));
            }
            Form::Install(_, a, b) | Form::Return(a, b) => {
                [a, b].into_iter().for_each(|part| self.expr(part))
            }
            Form::StackCase(stack, arms) => {
                self.expr(stack);
                for (top, clause) in arms {
                    if let Top::Among(pairs, _) = top {
                        self.expr(pairs);
                    }
                    self.clauses(std::slice::from_ref(clause));
                }
            }
        }
    }
}
