//! Lowering labels and advice. A label that no advice applies to is an ordinary variable. A call
//! through any other is a shadow, and such a label is passed as a closure that makes that call.

use super::{Argument, Code, Expr, Home, Lowering};
use crate::tree::aspects::advice_name;
use crate::tree::{self, Function, Tables, VariableId};
use std::collections::{HashMap, HashSet};
use weave_base::source::Span;
use weave_core::ir::{
    self, Advice, AdviceId, Deployment, DeploymentId, FunctionId, Header, JoinPointKind, Pointcut,
    PointcutKind, SignatureId, Time, Type, Unwoven,
};

#[derive(Default)]
pub struct Labels {
    pub advised: HashMap<VariableId, SignatureId>,
    /// The label that each piece of advice is on, by the name of its function.
    pub advice: HashMap<VariableId, String>,
    proceeds: HashMap<VariableId, Through>,
    /// What each advised label means without its advice.
    meanings: HashMap<VariableId, (FunctionId, Type)>,
    /// The mentions that have become shadows.
    pub shadows: HashSet<(VariableId, Span)>,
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
    pub fn behind_aliases(&self, mut label: VariableId) -> VariableId {
        while let (None, Home::Alias(other)) = (self.labels.through(label), self.scopes.home(label))
            && let tree::ExprKind::Variable(next, _) = other.kind
        {
            label = next;
        }
        label
    }
}
