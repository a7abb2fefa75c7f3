//! TinyAspect's labels, advice and modules at run time, by Figures 5 and 10 of its paper.

use super::Program;
use super::tree::*;
use crate::interpret::*;
use crate::tree::aspects::advice_name;
use crate::tree::{self as core, ExprKind, Function, Tables, VariableId};
use crate::types::ARROW;
use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;
use weave_base::machine::{Interpret, Machine};
use weave_base::source::Span;
use weave_base::trace::{Ending, Role, Step};
use weave_core::ir::JoinPointKind;
use weave_runtime::Outcome;

/// The advice environment, and the modules.
struct Labels<'p> {
    all: Vec<Label<'p>>,
    /// The path of the structure being declared, with a dot after each name.
    path: String,
    /// The labels that some `around` applies to, now or later.
    advised: HashSet<usize>,
    modules: Vec<Rc<Evaluated<'p>>>,
    paths: &'p Paths,
    /// Whether expressions are being skipped, to find which labels are advised.
    is_rehearsal: bool,
}

struct Label<'p> {
    meaning: Value<'p>,
    /// The label that the meaning proceeds to, if it is advice.
    proceed: Option<usize>,
    /// A `proceed` has the name of the advised label.
    name: Rc<str>,
    purpose: Purpose,
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Function,
    /// It is declared as another name for a label.
    Alias,
    Proceed,
}

enum Evaluated<'p> {
    Struct(BTreeMap<&'p str, Value<'p>>),
    Functor(VariableId, &'p Module, Frame),
}

impl<'p> Labels<'p> {
    fn fresh(&mut self, meaning: Value<'p>, name: &str, purpose: Purpose) -> Value<'p> {
        self.all.push(Label {
            meaning,
            proceed: None,
            name: format!("{}{name}", self.path).into(),
            purpose,
        });
        Value::Label(self.all.len() - 1, None)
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

impl Interpret for Program {
    fn interpret(&self, machine: &mut Machine<'_>, _: bool) -> Outcome<()> {
        run(&self.modular, &self.tables, machine)
    }
}

pub fn run<'p>(program: &'p Modular, tables: &'p Tables, machine: &mut Machine<'_>) -> Outcome<()> {
    let mut advised = HashSet::new();
    for is_rehearsal in [true, false] {
        let (all, path, modules) = Default::default();
        let labels = Labels { all, path, advised, modules, paths: &program.paths, is_rehearsal };
        let mut interpreter = Interpreter::new(tables, machine, labels);
        let frame = interpreter.new_frame(None);
        let run = program
            .library
            .iter()
            .try_for_each(|declaration| interpreter.top_level(declaration, frame));
        let run = run.and_then(|()| interpreter.tiny_declarations(&program.declarations, frame));
        interpreter.conclude(run)?;
        advised = interpreter.advice.advised;
    }
    Ok(())
}

impl<'p> Advising<'p> for Labels<'p> {
    /// r-lookup. The site of the call is where the label was taken.
    fn apply(
        on: &mut Interpreter<'p, '_, '_, Self>,
        function: &Value<'p>,
        argument: Value<'p>,
        span: Span,
    ) -> Run<'p> {
        let &Value::Label(label, taken) = function else {
            unreachable!("TinyAspect advises only labels")
        };
        let Label { meaning, proceed, .. } = &on.advice.all[label];
        let (meaning, is_advice) = (meaning.clone(), proceed.is_some());
        let run = match on.machine.is_traced() {
            true => on.trace_label(label, taken.unwrap_or(span), argument, span),
            false => on.apply(&meaning, argument, span),
        };
        let (Value::Closure(advice, ..), true) = (meaning, is_advice) else { return run };
        let what = || format!("the advice `{}`", advice_name(&on.advice.all[label].name));
        on.machine.leaving(run, on.tables.variables[advice.name].span, what)
    }

    fn intercepts(
        on: &Interpreter<'p, '_, '_, Self>,
        running: &'p Function,
        scope: &Scope<'p>,
    ) -> bool {
        matches!(on.lookup(running.name, scope), Value::Label(label, _) if on.advice.advised.contains(&label))
    }

    /// A call that is a loop has nothing inside it, and no result of its own.
    fn trace_tail_call(
        on: &mut Interpreter<'p, '_, '_, Self>,
        head: &core::Expr,
        argument: &Value<'p>,
        scope: &Scope<'p>,
    ) {
        if let ExprKind::Variable(variable, _) = head.kind
            && let Value::Label(label, _) = on.lookup(variable, scope)
        {
            let name = on.advice.all[label].name.to_string();
            let values = argument.arguments(on.tables);
            on.machine.begin(|| Step {
                role: Role::JoinPoint(JoinPointKind::Call),
                name,
                values,
                span: head.span,
            });
            on.machine.end(|| Ending::Nothing);
        }
    }

    /// r-path: the value of a variable that stands for a path.
    fn follow_path(
        on: &Interpreter<'p, '_, '_, Self>,
        variable: VariableId,
        scope: &Scope<'p>,
    ) -> Value<'p> {
        let (root, names) = &on.advice.paths[&variable];
        names
            .iter()
            .fold(on.lookup(*root, scope), |structure, name| on.advice.member(&structure, name))
    }
}

impl<'p> Interpreter<'p, '_, '_, Labels<'p>> {
    fn tiny_declarations(&mut self, declarations: &'p [Declaration], frame: Frame) -> Run<'p, ()> {
        declarations.iter().try_for_each(|declaration| self.tiny_declaration(declaration, frame))
    }

    fn tiny_declaration(&mut self, declaration: &'p Declaration, frame: Frame) -> Run<'p, ()> {
        let scope = Scope::of(frame);
        match declaration {
            Declaration::Label(declaration) => self.declare_labels(declaration, frame)?,
            Declaration::Pointcut(name, Pointcut::Call(target, _) | Pointcut::Named(target)) => {
                self.define(frame, *name, self.lookup(*target, &scope))
            }
            Declaration::Around {
                pointcut: Pointcut::Call(target, _) | Pointcut::Named(target),
                proceed,
                function,
            } => self.advise(*target, *proceed, function, scope),
            Declaration::Structure(name, module) => {
                let outer = self.advice.path.len();
                self.advice.path += &format!("{}.", self.tables.variables[*name].name);
                let module = self.module(module, frame)?;
                self.define(frame, *name, module);
                self.advice.path.truncate(outer);
            }
        }
        Ok(())
    }

    /// r-val. Only functions get labels: no one can tell whether any other value has one.
    fn declare_labels(&mut self, declaration: &'p core::Declaration, frame: Frame) -> Run<'p, ()> {
        if self.advice.is_rehearsal {
            for variable in declaration.variables() {
                self.define(frame, variable, Value::Unit);
            }
        } else {
            self.top_level(declaration, frame)?;
        }
        let purpose = match declaration {
            core::Declaration::Value { pattern, value, .. }
                if pattern.variable().is_some() && matches!(value.kind, ExprKind::Variable(..)) =>
            {
                Purpose::Alias
            }
            _ => Purpose::Function,
        };
        for variable in declaration.variables() {
            let declared = &self.tables.variables[variable];
            if self.tables.types.arguments_of(declared.ty, ARROW).is_some() {
                let meaning = self.lookup(variable, &Scope::of(frame));
                let label = self.advice.fresh(meaning, &declared.name, purpose);
                self.define(frame, variable, label);
            }
        }
        Ok(())
    }

    /// r-around. The label comes to mean the advice, and `proceed` is a new label for what it meant.
    fn advise(
        &mut self,
        target: VariableId,
        proceed: VariableId,
        advice: &'p Function,
        mut scope: Scope<'p>,
    ) {
        let Value::Label(label, _) = self.lookup(target, &scope) else {
            unreachable!("a pointcut names a label")
        };
        let rest = self.advice.all.len();
        scope.bind(proceed, Value::Label(rest, None));
        let advised = Label {
            meaning: scope.closure(advice),
            proceed: Some(rest),
            name: self.advice.all[label].name.clone(),
            purpose: Purpose::Function,
        };
        let earlier = std::mem::replace(&mut self.advice.all[label], advised);
        self.advice.all.push(Label { purpose: Purpose::Proceed, ..earlier });
        self.advice.advised.insert(label);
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
                self.advice.add(Evaluated::Struct(members))
            }
            Module::Seal(inner, signature) => {
                let inner = self.module(inner, frame)?;
                self.seal(inner, signature)
            }
            Module::Functor(parameter, body) => {
                self.advice.add(Evaluated::Functor(*parameter, body, frame))
            }
            // r-fapp
            Module::Apply(functor, argument, span) => {
                self.machine.spend(1, *span)?;
                let functor = self.module(functor, frame)?;
                let argument = self.module(argument, frame)?;
                let Evaluated::Functor(parameter, body, outer) = *self.advice.module(&functor)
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
        let members = structure.members.iter().map(|(name, (spec, span))| {
            let sealed = match (spec, self.advice.member(&module, name)) {
                (Member::Value(_), Value::Label(label, _)) => {
                    self.advice.fresh(Value::Label(label, Some(*span)), name, Purpose::Alias)
                }
                (Member::Module(inner), nested) => self.seal(nested, inner),
                (_, unchanged) => unchanged,
            };
            (name.as_str(), sealed)
        });
        let members = members.collect();
        self.advice.add(Evaluated::Struct(members))
    }

    #[inline(never)]
    fn trace_label(
        &mut self,
        label: usize,
        taken: Span,
        argument: Value<'p>,
        span: Span,
    ) -> Run<'p> {
        let tables = self.tables;
        let Label { meaning, proceed, name, purpose } = &self.advice.all[label];
        let meaning = meaning.clone();
        let proceed = *proceed;
        let name = name.clone();
        let (role, shown) = match (purpose, &meaning) {
            // A second name that no advice is on leaves the call to the label behind it.
            (Purpose::Alias, Value::Label(behind, _)) if !self.advice.advised.contains(&label) => {
                return self.apply(&Value::Label(*behind, Some(taken)), argument, span);
            }
            (Purpose::Proceed, _) => (Role::Proceed((label, 0)), advice_name(&name)),
            _ => (Role::JoinPoint(JoinPointKind::Call), name.to_string()),
        };
        self.machine.begin(|| Step {
            role,
            name: shown,
            values: argument.arguments(tables),
            span: taken,
        });
        if let (Some(rest), Value::Closure(advice, ..)) = (proceed, &meaning) {
            let values = argument.arguments(tables);
            let span = tables.variables[advice.name].span;
            self.machine.begin(|| Step {
                role: Role::Around((rest, 0)),
                name: advice_name(&name),
                values,
                span,
            });
        }
        let run = self.apply(&meaning, argument, span);
        for _ in 0..=usize::from(proceed.is_some()) {
            self.machine.end(|| ending(&run, tables));
        }
        run
    }
}
