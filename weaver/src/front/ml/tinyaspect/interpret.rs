//! TinyAspect's labels, advice and modules at run time, by Figures 5 and 10 of its paper.

use super::check::{Member, Signature};
use super::tree::*;
use crate::front::Machine;
use crate::front::ml::interpret::*;
use crate::front::ml::tree::{Tables, VariableId};
use crate::front::ml::types::ARROW;
use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;
use weave_runtime::Outcome;

/// The advice environment, and the modules.
#[derive(Default)]
pub struct Labels<'p> {
    meanings: Vec<Value<'p>>,
    /// The labels that some `around` applies to, now or later.
    advised: HashSet<usize>,
    modules: Vec<Rc<Evaluated<'p>>>,
    paths: Option<&'p Paths>,
    /// Whether expressions are being skipped, to find which labels are advised.
    is_rehearsal: bool,
}

enum Evaluated<'p> {
    Struct(BTreeMap<&'p str, Value<'p>>),
    Functor(VariableId, &'p Module, Frame),
}

impl<'p> Labels<'p> {
    pub fn meaning(&self, label: usize) -> Value<'p> {
        self.meanings[label].clone()
    }

    pub fn is_ever_advised(&self, label: usize) -> bool {
        self.advised.contains(&label)
    }

    fn fresh(&mut self, meaning: Value<'p>) -> Value<'p> {
        self.meanings.push(meaning);
        Value::Label(self.meanings.len() - 1)
    }

    fn add(&mut self, module: Evaluated<'p>) -> Value<'p> {
        self.modules.push(module.into());
        Value::Module(self.modules.len() - 1)
    }

    fn module(&self, value: &Value<'p>) -> Rc<Evaluated<'p>> {
        let Value::Module(index) = value else {
            unreachable!("the checker has seen that this is a module")
        };
        self.modules[*index].clone()
    }

    fn member(&self, structure: &Value<'p>, name: &str) -> Value<'p> {
        let Evaluated::Struct(members) = &*self.module(structure) else {
            unreachable!("a functor has no members")
        };
        members[name].clone()
    }
}

pub fn run<'p>(program: &'p Modular, tables: &'p Tables, machine: &mut Machine<'_>) -> Outcome<()> {
    let mut advised = HashSet::new();
    for is_rehearsal in [true, false] {
        let mut interpreter = Interpreter::new(tables, machine);
        interpreter.labels =
            Labels { advised, paths: Some(&program.paths), is_rehearsal, ..Labels::default() };
        let frame = interpreter.new_frame(None);
        let run = program
            .library
            .iter()
            .try_for_each(|declaration| interpreter.top_level(declaration, frame));
        let run = run.and_then(|()| interpreter.tiny_declarations(&program.declarations, frame));
        interpreter.conclude(run)?;
        advised = interpreter.labels.advised;
    }
    Ok(())
}

impl<'p> Interpreter<'p, '_, '_> {
    fn tiny_declarations(&mut self, declarations: &'p [Declaration], frame: Frame) -> Run<'p, ()> {
        declarations.iter().try_for_each(|declaration| self.tiny_declaration(declaration, frame))
    }

    fn tiny_declaration(&mut self, declaration: &'p Declaration, frame: Frame) -> Run<'p, ()> {
        let mut scope = Scope::of(frame);
        match declaration {
            // r-val. No one can tell whether any other value has a label.
            Declaration::Label(declaration) => {
                match self.labels.is_rehearsal {
                    true => declaration
                        .variables()
                        .into_iter()
                        .for_each(|variable| self.define(frame, variable, Value::Unit)),
                    false => self.top_level(declaration, frame)?,
                }
                for variable in declaration.variables() {
                    if self
                        .tables
                        .types
                        .arguments_of(self.tables.variables[variable].ty, ARROW)
                        .is_some()
                    {
                        let label = self.labels.fresh(self.lookup(variable, &scope));
                        self.define(frame, variable, label);
                    }
                }
            }
            Declaration::Pointcut(name, Pointcut::Call(target, _) | Pointcut::Named(target)) => {
                self.define(frame, *name, self.lookup(*target, &scope))
            }
            // r-around
            Declaration::Around {
                pointcut: Pointcut::Call(target, _) | Pointcut::Named(target),
                proceed,
                function,
            } => {
                let Value::Label(label) = self.lookup(*target, &scope) else {
                    unreachable!("a pointcut names a label")
                };
                scope.bind(*proceed, self.labels.fresh(self.labels.meaning(label)));
                self.labels.meanings[label] = scope.closure(function);
                self.labels.advised.insert(label);
            }
            Declaration::Structure(name, module) => {
                let module = self.module(module, frame)?;
                self.define(frame, *name, module);
            }
        }
        Ok(())
    }

    fn module(&mut self, module: &'p Module, frame: Frame) -> Run<'p> {
        let scope = Scope::of(frame);
        Ok(match module {
            Module::Path(variable) => self.lookup(*variable, &scope),
            Module::Struct(declarations, members) => {
                self.tiny_declarations(declarations, frame)?;
                let members = members
                    .iter()
                    .map(|(name, &variable)| (name.as_str(), self.lookup(variable, &scope)))
                    .collect();
                self.labels.add(Evaluated::Struct(members))
            }
            Module::Seal(inner, signature) => {
                let inner = self.module(inner, frame)?;
                self.seal(inner, signature)
            }
            Module::Functor(parameter, body) => {
                self.labels.add(Evaluated::Functor(*parameter, body, frame))
            }
            // r-fapp
            Module::Apply(functor, argument, _) => {
                let (functor, argument) =
                    (self.module(functor, frame)?, self.module(argument, frame)?);
                let Evaluated::Functor(parameter, body, outer) = *self.labels.module(&functor)
                else {
                    unreachable!("only a functor is applied")
                };
                let inner = self.new_frame(Some(outer));
                self.define(inner, parameter, argument);
                self.module(body, inner)?
            }
        })
    }

    /// r-seal, with s-v, s-p, s-s and s-f.
    fn seal(&mut self, module: Value<'p>, signature: &'p Signature) -> Value<'p> {
        let Signature::Structure(structure) = signature else { return module };
        let members = structure.members.iter().map(|(name, (spec, _))| {
            let sealed = match (spec, self.labels.member(&module, name)) {
                (Member::Value(_), label @ Value::Label(_)) => self.labels.fresh(label),
                (Member::Module(inner), nested) => self.seal(nested, inner),
                (_, unchanged) => unchanged,
            };
            (name.as_str(), sealed)
        });
        let members = members.collect();
        self.labels.add(Evaluated::Struct(members))
    }

    /// r-path: the value of a variable that stands for a path.
    pub fn select(&self, variable: VariableId, scope: &Scope<'p>) -> Value<'p> {
        let (root, names) =
            &self.labels.paths.expect("only TinyAspect has paths at run time")[&variable];
        names
            .iter()
            .fold(self.lookup(*root, scope), |structure, name| self.labels.member(&structure, name))
    }
}
