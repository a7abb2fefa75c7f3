//! Elaborating modules away. Each application of a functor copies its body, so that every label and
//! every piece of advice is one declaration of a flat program.
//!
//! ```text
//! structure M = struct fun f x = ... end :> sig f : int -> int end        fun f1 x = ...
//! around call(M.f) x = proceed x                                    ==>   val f2 = f1
//!                                                                         around f2 x = proceed x
//! ```

use super::tree::*;
use crate::tree::{
    self as core, Expr, ExprKind, Function, Pattern, PatternKind, Variable, VariableId,
};
use crate::types::{ARROW, Types};
use index_vec::IndexVec;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;
use weave_base::diagnostic::Diagnostic;
use weave_base::limits;
use weave_base::source::Span;

/// The flat program, and what `weave interface` needs to know of how it came about.
#[derive(Default)]
pub struct Flat {
    pub declarations: Vec<core::Declaration>,
    /// Each place where a label is mentioned.
    pub mentions: Vec<Mention>,
    /// For each piece of advice, the `call(...)` that it applies to.
    pub advised: Vec<Mention>,
    /// Each structure, by its path, and when its declaration ended.
    pub structures: HashMap<String, (Members, usize)>,
    /// The parameters of all the functors.
    pub parameters: HashSet<VariableId>,
}

#[derive(Clone, Copy)]
pub struct Mention {
    pub label: VariableId,
    pub span: Span,
    /// The name or the path that is written there.
    pub written: VariableId,
    pub is_call: bool,
}

pub type Members = Arc<BTreeMap<String, Meaning>>;

#[derive(Clone)]
pub enum Meaning {
    Variable(VariableId),
    Pointcut(Mention),
    Structure(Members),
    /// An index among the functors.
    Functor(usize),
}

struct Elaborator<'p> {
    paths: &'p Paths,
    types: &'p Types,
    variables: &'p mut IndexVec<VariableId, Variable>,
    trial: Option<Trial<'p>>,
    flat: Flat,
    /// What variables mean in each run of a functor's body, and the run that it lies in.
    frames: Vec<(HashMap<VariableId, Meaning>, Option<usize>)>,
    frame: usize,
    functors: Vec<(VariableId, &'p Module, usize)>,
    labels: HashSet<VariableId>,
    module: Option<Arc<str>>,
    time: usize,
    /// The steps spent on what is not written out in the program.
    copied: usize,
}

/// A signature to seal the structure that ends at some time with, though the program does not.
pub type Trial<'p> = (usize, &'p Signature);

struct OverBudget(Span);

pub fn elaborate(
    program: &Modular,
    types: &Types,
    variables: &mut IndexVec<VariableId, Variable>,
    trial: Option<Trial<'_>>,
) -> Result<Flat, Diagnostic> {
    let flat = Flat { declarations: program.library.clone(), ..Flat::default() };
    let frames = vec![(HashMap::new(), None)];
    let mut elaborator = Elaborator {
        paths: &program.paths,
        types,
        variables,
        trial,
        flat,
        frames,
        frame: 0,
        functors: Vec::new(),
        labels: HashSet::new(),
        module: None,
        time: 0,
        copied: 0,
    };
    match elaborator.declarations(&program.declarations) {
        Ok(()) => Ok(elaborator.flat),
        Err(OverBudget(span)) => Err(crate::over_budget(span)),
    }
}

impl<'p> Elaborator<'p> {
    fn declarations(&mut self, declarations: &'p [Declaration]) -> Result<(), OverBudget> {
        for declaration in declarations {
            self.step();
            match declaration {
                Declaration::Label(declaration) => {
                    let copy = self.copy_declaration(declaration, true);
                    self.flat.declarations.push(copy);
                }
                Declaration::Pointcut(name, pointcut) => {
                    self.define(*name, Meaning::Pointcut(self.pointcut(*pointcut)))
                }
                Declaration::Around { pointcut, proceed, function } => {
                    let call = self.pointcut(*pointcut);
                    let proceed = self.rename(*proceed);
                    self.rename(function.name);
                    let function = self.copy_function(function);
                    self.flat.advised.push(call);
                    self.flat.declarations.push(core::Declaration::Around {
                        label: call.label,
                        proceed,
                        function,
                    });
                }
                Declaration::Structure(name, module) => self.structure(*name, module)?,
            }
        }
        Ok(())
    }

    fn structure(&mut self, name: VariableId, module: &'p Module) -> Result<(), OverBudget> {
        let own = &self.variables[name].name;
        let path = self.module.as_ref().map_or(own.clone(), |outer| format!("{outer}.{own}"));
        let outer = self.module.replace(path.as_str().into());
        let mut meaning = self.module(module)?;
        self.module = outer;
        self.step();
        if let Some((_, signature)) = self.trial.filter(|(time, _)| *time == self.time) {
            let earlier = self.flat.mentions.len();
            meaning = self.seal(meaning, signature)?;
            // `weave interface` pairs the mentions of this run with those of the real one, in order.
            self.flat.mentions.truncate(earlier);
        }
        if let Meaning::Structure(members) = &meaning {
            self.flat.structures.insert(path, (members.clone(), self.time));
        }
        self.define(name, meaning);
        Ok(())
    }

    fn pointcut(&self, pointcut: Pointcut) -> Mention {
        let (Pointcut::Call(variable, _) | Pointcut::Named(variable)) = pointcut;
        match (pointcut, self.meaning(variable)) {
            (Pointcut::Call(_, span), Meaning::Variable(label)) => {
                Mention { label, span, written: variable, is_call: true }
            }
            (_, Meaning::Pointcut(call)) => call,
            _ => unreachable!("the checker has seen that this is a pointcut"),
        }
    }

    fn module(&mut self, module: &'p Module) -> Result<Meaning, OverBudget> {
        self.step();
        Ok(match module {
            Module::Path(variable) => self.meaning(*variable),
            Module::Struct(declarations, members) => {
                self.declarations(declarations)?;
                Meaning::Structure(Arc::new(
                    members
                        .iter()
                        .map(|(name, &variable)| (name.clone(), self.meaning(variable)))
                        .collect(),
                ))
            }
            Module::Seal(inner, signature) => {
                let inner = self.module(inner)?;
                self.seal(inner, signature)?
            }
            Module::Functor(parameter, body) => {
                self.flat.parameters.insert(*parameter);
                self.functors.push((*parameter, body, self.frame));
                Meaning::Functor(self.functors.len() - 1)
            }
            Module::Apply(functor, argument, span) => {
                let (Meaning::Functor(functor), argument) =
                    (self.module(functor)?, self.module(argument)?)
                else {
                    unreachable!("only a functor is applied")
                };
                self.check_budget(*span)?;
                let (parameter, body, outer) = self.functors[functor];
                self.frames.push((HashMap::from([(parameter, argument)]), Some(outer)));
                let caller = std::mem::replace(&mut self.frame, self.frames.len() - 1);
                // The application that is written outside every functor takes the blame.
                let result = self.module(body).map_err(|_| OverBudget(*span))?;
                self.frame = caller;
                result
            }
        })
    }

    /// A sealed function is a new label for the old one.
    fn seal(&mut self, module: Meaning, signature: &Signature) -> Result<Meaning, OverBudget> {
        let (Meaning::Structure(members), Signature::Structure(structure)) = (&module, signature)
        else {
            return Ok(module);
        };
        let mut sealed = BTreeMap::new();
        for (name, (spec, span)) in &structure.members {
            self.copied += 1;
            self.check_budget(structure.span)?;
            let member = match (spec, members[name].clone()) {
                (Member::Value(ty), Meaning::Variable(old)) if self.labels.contains(&old) => {
                    let new = self.variables.push(Variable {
                        name: name.clone(),
                        module: self.module.clone(),
                        ty: *ty,
                        span: *span,
                    });
                    let pattern = Pattern {
                        kind: PatternKind::Bind(
                            new,
                            Pattern { kind: PatternKind::Wildcard, span: *span }.into(),
                        ),
                        span: *span,
                    };
                    let value =
                        Expr { kind: ExprKind::Variable(old, Vec::new()), ty: *ty, span: *span };
                    self.flat.declarations.push(core::Declaration::Value {
                        generics: Vec::new(),
                        pattern,
                        value,
                    });
                    self.flat.mentions.push(Mention {
                        label: old,
                        span: *span,
                        written: old,
                        is_call: false,
                    });
                    self.labels.insert(new);
                    Meaning::Variable(new)
                }
                (Member::Module(inner), nested) => self.seal(nested, inner)?,
                (_, unchanged) => unchanged,
            };
            sealed.insert(name.clone(), member);
        }
        Ok(Meaning::Structure(sealed.into()))
    }

    fn step(&mut self) {
        self.time += 1;
        self.copied += usize::from(self.frame > 0);
    }

    fn check_budget(&self, span: Span) -> Result<(), OverBudget> {
        if self.copied > limits::ELABORATION { Err(OverBudget(span)) } else { Ok(()) }
    }

    fn define(&mut self, variable: VariableId, meaning: Meaning) {
        self.frames[self.frame].0.insert(variable, meaning);
    }

    /// A variable of the library means itself.
    fn meaning(&self, variable: VariableId) -> Meaning {
        if let Some((root, names)) = self.paths.get(&variable) {
            return names.iter().fold(self.meaning(*root), |structure, name| match structure {
                Meaning::Structure(members) => members[name].clone(),
                _ => unreachable!("only a structure has members"),
            });
        }
        let mut frames = std::iter::successors(Some(self.frame), |&frame| self.frames[frame].1);
        frames
            .find_map(|frame| self.frames[frame].0.get(&variable))
            .cloned()
            .unwrap_or(Meaning::Variable(variable))
    }

    fn renamed(&self, variable: VariableId) -> VariableId {
        let Meaning::Variable(renamed) = self.meaning(variable) else {
            unreachable!("the checker has seen that this is a value")
        };
        renamed
    }

    fn rename(&mut self, variable: VariableId) -> VariableId {
        let copy = self
            .variables
            .push(Variable { module: self.module.clone(), ..self.variables[variable].clone() });
        self.define(variable, Meaning::Variable(copy));
        copy
    }

    fn copy_declaration(
        &mut self,
        declaration: &core::Declaration,
        declares_labels: bool,
    ) -> core::Declaration {
        for variable in declaration.variables() {
            let copy = self.rename(variable);
            if declares_labels && self.types.arguments_of(self.variables[copy].ty, ARROW).is_some()
            {
                self.labels.insert(copy);
            }
        }
        match declaration {
            core::Declaration::Value { pattern, value, .. } => core::Declaration::Value {
                generics: Vec::new(),
                pattern: self.copy_pattern(pattern),
                value: self.copy(value, false),
            },
            core::Declaration::Functions { functions, .. } => core::Declaration::Functions {
                generics: Vec::new(),
                functions: functions.iter().map(|function| self.copy_function(function)).collect(),
            },
            core::Declaration::Exports(exports) => core::Declaration::Exports(
                exports
                    .iter()
                    .map(|(name, value)| (name.clone(), self.copy(value, true)))
                    .collect(),
            ),
            _ => unreachable!("TinyAspect's expressions declare only values"),
        }
    }

    /// Its name has been renamed already.
    fn copy_function(&mut self, function: &Function) -> Function {
        Function {
            name: self.renamed(function.name),
            clauses: self.copy_clauses(&function.clauses),
            inner_fn: function.inner_fn,
            pair: None,
        }
    }

    fn copy_clauses(&mut self, clauses: &[core::Clause]) -> Vec<core::Clause> {
        let copy = |core::Clause { patterns, body }: &core::Clause| {
            for variable in patterns.iter().flat_map(Pattern::variables) {
                _ = self.rename(variable);
            }
            core::Clause {
                patterns: patterns.iter().map(|pattern| self.copy_pattern(pattern)).collect(),
                body: self.copy(body, false),
            }
        };
        clauses.iter().map(copy).collect()
    }

    fn copy_pattern(&mut self, pattern: &Pattern) -> Pattern {
        self.step();
        let kind = match &pattern.kind {
            PatternKind::Bind(variable, inner) => {
                PatternKind::Bind(self.renamed(*variable), self.copy_pattern(inner).into())
            }
            PatternKind::Record(fields) => PatternKind::Record(
                fields
                    .iter()
                    .map(|(label, field)| (label.clone(), self.copy_pattern(field)))
                    .collect(),
            ),
            PatternKind::Constructor(constructor, Some(argument)) => {
                PatternKind::Constructor(*constructor, Some(self.copy_pattern(argument).into()))
            }
            leaf => leaf.clone(),
        };
        Pattern { kind, span: pattern.span }
    }

    fn copy(&mut self, expr: &Expr, is_call: bool) -> Expr {
        self.step();
        let mut boxed = |expr: &Expr| Box::new(self.copy(expr, false));
        let kind = match &expr.kind {
            ExprKind::AndAlso(a, b) => ExprKind::AndAlso(boxed(a), boxed(b)),
            ExprKind::OrElse(a, b) => ExprKind::OrElse(boxed(a), boxed(b)),
            ExprKind::If(a, b, c) => ExprKind::If(boxed(a), boxed(b), boxed(c)),
            ExprKind::While(a, b) => ExprKind::While(boxed(a), boxed(b)),
            ExprKind::Record(labels, fields) => ExprKind::Record(
                labels.clone(),
                fields.iter().map(|(position, field)| (*position, *boxed(field))).collect(),
            ),
            ExprKind::List(elements) => {
                ExprKind::List(elements.iter().map(|element| *boxed(element)).collect())
            }
            ExprKind::Sequence(steps) => {
                ExprKind::Sequence(steps.iter().map(|step| *boxed(step)).collect())
            }
            ExprKind::Case(subject, clauses) => {
                ExprKind::Case(boxed(subject), self.copy_clauses(clauses))
            }
            ExprKind::Apply(function, argument) => {
                ExprKind::Apply(self.copy(function, true).into(), self.copy(argument, false).into())
            }
            ExprKind::Let(declarations, body) => ExprKind::Let(
                declarations
                    .iter()
                    .map(|declaration| self.copy_declaration(declaration, false))
                    .collect(),
                self.copy(body, false).into(),
            ),
            ExprKind::Fn(function) => {
                self.rename(function.name);
                ExprKind::Fn(self.copy_function(function))
            }
            ExprKind::Variable(variable, arguments) => {
                let label = self.renamed(*variable);
                self.flat.mentions.extend(self.labels.contains(&label).then_some(Mention {
                    label,
                    span: expr.span,
                    written: *variable,
                    is_call,
                }));
                ExprKind::Variable(label, arguments.clone())
            }
            leaf => leaf.clone(),
        };
        Expr { kind, ty: expr.ty, span: expr.span }
    }
}
