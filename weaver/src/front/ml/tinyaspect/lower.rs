//! Lowering labels and advice. A label that no advice applies to is an ordinary variable. A call
//! through any other is a shadow, and such a label is passed as a closure that makes that call.

use super::Program;
use super::tree::advice_name;
use crate::diagnostic::Diagnostic;
use crate::front::ml::lower::*;
use crate::front::ml::tree::{self, Declaration, Function, Tables, VariableId};
use crate::ir::{
    self, Advice, AdviceId, Deployment, DeploymentId, Forward, FunctionId, Header, JoinPointKind,
    Pointcut, PointcutKind, Signature, SignatureId, Time, Type, Unwoven,
};
use crate::source::Span;
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub struct Labels {
    advised: HashMap<VariableId, SignatureId>,
    /// The label that each piece of advice is on, by the name of its function.
    advice: HashMap<VariableId, String>,
    proceeds: HashMap<VariableId, Through>,
    /// What each advised label means without its advice.
    meanings: HashMap<VariableId, (FunctionId, Type)>,
    /// The mentions that have become shadows.
    shadows: HashSet<(VariableId, Span)>,
}

/// An advised label, or the `proceed` of some advice on it.
#[derive(Clone, Copy)]
pub struct Through {
    label: VariableId,
    below: Option<AdviceId>,
}

impl Through {
    pub fn name(self, tables: &Tables) -> String {
        if self.below.is_some() {
            "proceed".into()
        } else {
            tables.variables[self.label].name.clone()
        }
    }
}

impl Labels {
    pub fn through(&self, variable: VariableId) -> Option<Through> {
        self.advised
            .get(&variable)
            .map(|_| Through { label: variable, below: None })
            .or_else(|| self.proceeds.get(&variable).copied())
    }

    pub fn is_advice_or_advised(&self, variable: VariableId) -> bool {
        self.advised.contains_key(&variable) || self.advice.contains_key(&variable)
    }

    pub fn advice_header(&self, variable: VariableId, header: Header) -> Header {
        match self.advice.get(&variable) {
            Some(label) => Header { name: advice_name(label), ..header }
                .about(format!("Advice on `{label}`, declared")),
            None => header,
        }
    }
}

pub fn lower(program: &Program) -> Result<ir::Unit, Diagnostic> {
    let Program { tables, flat, .. } = program;
    let mut unadvised = HashMap::new();
    let mut lowering = Lowering::new(&flat.declarations, tables);
    for declaration in &flat.declarations {
        if let Declaration::Around { label, function, .. } = declaration {
            lowering.scopes.share(*label);
            lowering.labels.advice.insert(function.name, tables.variables[*label].full_name());
            let new = || {
                let forwards = forwards(*label, &lowering.scopes, tables);
                lowering
                    .aspects
                    .signatures
                    .push(Signature { forwards, ..signature(*label, tables) })
            };
            lowering.labels.advised.entry(*label).or_insert_with(new);
        }
    }
    let main = lowering.lower(&flat.declarations)?;

    for mention in flat.mentions.iter().filter(|mention| mention.is_call) {
        if !lowering
            .labels
            .shadows
            .contains(&(lowering.behind_aliases(mention.label), mention.span))
        {
            let signature = *unadvised.entry(mention.label).or_insert_with(|| {
                lowering
                    .aspects
                    .signatures
                    .push(Signature { answers_to: Vec::new(), ..signature(mention.label, tables) })
            });
            lowering.aspects.absent.push((signature, mention.span));
        }
    }
    Ok(lowering.finish(main))
}

fn forwards(mut label: VariableId, scopes: &Scopes<'_>, tables: &Tables) -> Vec<Forward> {
    let mut forwards = Vec::new();
    while let Home::Alias(&tree::Expr { kind: tree::ExprKind::Variable(next, _), span, .. }) =
        scopes.home(label)
    {
        let by = tables.variables[label].span;
        let behind = &tables.variables[next];
        // Sealing writes no expression, so the label and its value both have the place of the spec.
        forwards.push(Forward {
            name: behind.full_name(),
            declared: behind.span,
            by,
            is_sealed: by == span,
        });
        label = next;
    }
    forwards
}

/// Labels can share a name, so each answers to its number.
fn signature(label: VariableId, tables: &Tables) -> Signature {
    let declared = &tables.variables[label];
    Signature {
        // Two labels can have one name, so a pointcut names this one by its number.
        answers_to: vec![label.index().to_string()],
        ..Signature::new(JoinPointKind::Call, declared.full_name(), declared.span)
    }
}

impl<'p> Lowering<'p> {
    pub fn around(
        &mut self,
        label: VariableId,
        proceed: VariableId,
        function: &'p Function,
    ) -> Expr {
        let span = self.tables.variables[function.name].span;
        let (body, _) = self.meaning(function.name);
        let deployment = DeploymentId::new(self.aspects.advice.len());
        let advice = self.aspects.advice.push(Advice {
            name: self.header(function.name).name,
            span,
            time: Time::Around,
            tried_at: vec![JoinPointKind::Call],
            pointcut: Pointcut {
                kind: PointcutKind::Named(label.index().to_string()),
                exposes: Default::default(),
                span,
            },
            body,
            deployment: Deployment::Declared(deployment),
        });
        self.labels.proceeds.insert(proceed, Through { label, below: Some(advice) });
        Expr::stage(Unwoven::Deploy(deployment), Type::Unit, span)
    }

    pub fn call_through(
        &mut self,
        Through { label, below }: Through,
        argument: Expr,
        span: Span,
    ) -> Expr {
        let (function, result) = self.meaning(label);
        self.labels.shadows.insert((label, span));
        Expr::stage(
            Unwoven::Call(ir::Call {
                signature: self.labels.advised[&label],
                function,
                below,
                argument,
            }),
            result,
            span,
        )
    }

    /// The function that is the first application of a label, or of advice.
    fn meaning(&mut self, label: VariableId) -> (FunctionId, Type) {
        if let Some(meaning) = self.labels.meanings.get(&label) {
            return meaning.clone();
        }
        let span = match self.scopes.home(label) {
            Home::Alias(other) => other.span,
            _ => self.tables.variables[label].span,
        };
        let known = match self.scopes.home(label) {
            Home::Code(Code::Function(function), _) if function.arity() == 1 => {
                self.instance(label, &[])
            }
            home => {
                let header = self.header(label);
                let (argument, _) = self.peel(self.tables.variables[label].ty, 1, &[]);
                let name = format!(
                    "{}_{}",
                    header.name,
                    if matches!(home, Home::Code(..)) { "first" } else { "forward" }
                );
                self.helper(Header { name, ..header }, [].into(), argument, |this, parameters| {
                    let head = this.plain_head(label, &[], span);
                    let argument = this.frame.locals.read(parameters[0], span);
                    this.apply(head, vec![Argument::Lowered(argument)], false)
                })
            }
        };
        self.labels.meanings.insert(label, (known.id, known.result.clone()));
        (known.id, known.result.clone())
    }

    /// The first advised label that a call through `label` meets, or else the last label.
    fn behind_aliases(&self, mut label: VariableId) -> VariableId {
        while let (None, Home::Alias(other)) = (self.labels.through(label), self.scopes.home(label))
            && let tree::ExprKind::Variable(next, _) = other.kind
        {
            label = next;
        }
        label
    }
}
