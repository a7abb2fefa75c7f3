//! Method calls. Where every class that the receiver can have leads to one method, the call is
//! direct. Otherwise it goes through a function that matches on the class.

use super::lookup::{Context, Cursor, Found, Sequence};
use crate::ir::{
    Atom, ClassId, Constant, ExprKind, FunctionId, Header, Locals, Lookup, MethodCall, Op, Pattern,
    Type, Unit,
};
use crate::source::Span;
use crate::weaving::{Expr, Frame, Function, Remark, Weaver};
use std::collections::{BTreeSet, HashMap};

/// Class-hierarchy analysis: which classes the receiver of a call can have.
pub struct Receivers<'a> {
    unit: &'a Unit,
    instantiated: BTreeSet<ClassId>,
}

/// A woven function that a call leads to, with what the call must convert and add.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Target {
    pub function: FunctionId,
    pub receiver: ClassId,
    pub result: Type,
    /// What follows the arguments.
    pub extras: Vec<Extra>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Extra {
    Active,
    Lookup,
    Constant(Constant),
}

/// The variables that hold the caller's sequences of layers, where those are dynamic.
#[derive(Clone, Default)]
pub struct Sequences {
    pub active: Option<Atom>,
    pub lookup: Option<Atom>,
}

/// Each target, with the classes that lead to it.
pub type Arms = Vec<(Target, Vec<ClassId>)>;

impl<'a> Receivers<'a> {
    pub fn new(unit: &'a Unit) -> Self {
        let mut instantiated = BTreeSet::new();
        for function in &unit.program.functions {
            function.body.walk(&mut |expr| {
                if let ExprKind::Apply(Op::New(class), _) = expr.kind {
                    instantiated.insert(class);
                }
            });
        }
        Receivers { unit, instantiated }
    }

    /// The classes that an object of type `bound` can have.
    pub fn within(&self, bound: ClassId) -> Vec<ClassId> {
        let subtree = self.unit.program.classes.hierarchy.subtree(bound);
        subtree.into_iter().filter(|class| self.instantiated.contains(class)).collect()
    }

    /// The classes at which the search for a sent method can start. There is at least one.
    pub fn of(&self, send: &MethodCall) -> Vec<ClassId> {
        let bound = send.receiver_class();
        match send.lookup {
            Lookup::Virtual => Some(self.within(bound))
                .filter(|classes| !classes.is_empty())
                .unwrap_or(vec![bound]),
            Lookup::Exactly(class) | Lookup::Super(class) => vec![class],
            Lookup::Proceed => vec![bound],
        }
    }
}

impl Weaver<'_> {
    pub(in crate::weaving) fn send(
        &mut self,
        send: &MethodCall,
        operands: Vec<Expr>,
        ty: &Type,
        span: Span,
        frame: &Frame,
    ) -> Expr {
        let cursors = self.layers.cursors(send, frame.source);
        let context = frame.context.for_lookup(send.lookup);
        let mut sequences = frame.sequences.clone();
        if send.lookup.is_fresh() {
            sequences.lookup = sequences.active.clone();
        }
        self.blame = frame.blame.clone();
        let call = self.dispatch(&cursors, &context, &sequences, operands, ty, span);
        match self.plan_call(send, &cursors, &context.lookup, span, frame) {
            Some(site) => call.remarked(Remark::Site(site)),
            None => call,
        }
    }

    /// Calls what the search from one of `cursors` finds: the one for the class of the first
    /// operand.
    pub(in crate::weaving) fn dispatch(
        &mut self,
        cursors: &[Cursor<'_>],
        context: &Context,
        sequences: &Sequences,
        mut operands: Vec<Expr>,
        ty: &Type,
        span: Span,
    ) -> Expr {
        let mut arms = Arms::new();
        let mut ranks = HashMap::new();
        for &cursor in cursors {
            if let Some(target) = self.target(cursor, context) {
                let rank = *ranks.entry(target.clone()).or_insert(arms.len());
                arms.resize(arms.len().max(rank + 1), (target, Vec::new()));
                arms[rank].1.push(cursor.class);
            }
        }
        match arms.as_slice() {
            [] => Expr::unreachable(span).after(operands).converted(ty),
            [(only, _)] => only.call(operands, sequences, ty, span),
            _ => {
                let needs_layers = arms
                    .iter()
                    .flat_map(|(target, _)| &target.extras)
                    .any(|extra| !matches!(extra, Extra::Constant(_)));
                let dispatcher = self.dispatcher(cursors[0], arms, &operands, needs_layers, ty);
                operands.extend(
                    sequences.active.iter().filter(|_| needs_layers).map(|active| active.at(span)),
                );
                Expr::apply(Op::Call(dispatcher), operands, ty.clone(), span)
            }
        }
    }

    pub(in crate::weaving) fn target(
        &mut self,
        cursor: Cursor<'_>,
        context: &Context,
    ) -> Option<Target> {
        Some(match self.layers.find(cursor, &context.lookup)? {
            Found::Method(function) => self.method(function, context),
            Found::Search(refinement, past) => self.search(refinement, past, context),
        })
    }

    pub(in crate::weaving) fn method(&mut self, source: FunctionId, context: &Context) -> Target {
        let given = self.layers.project(source, context);
        let instance = self.layers.instance(source, context);
        let mut extras = Vec::new();
        if instance.context.active == Sequence::Dynamic {
            extras.push(self.pass(&given.active, Extra::Active));
        }
        if instance.context.lookup == Sequence::Dynamic {
            extras.push(self.pass(&given.lookup, Extra::Lookup));
        }
        let method = &self.unit.program.functions[source];
        let receiver = method.header.owner.expect("a method has a class");
        Target {
            function: self.instance(instance),
            receiver,
            result: method.body.ty.clone(),
            extras,
        }
    }

    fn dispatcher(
        &mut self,
        first: Cursor<'_>,
        arms: Arms,
        operands: &[Expr],
        needs_layers: bool,
        ty: &Type,
    ) -> FunctionId {
        let key = (operands[0].ty.clone(), ty.clone(), arms);
        if let Some(&dispatcher) = self.dispatchers.get(&key) {
            return dispatcher;
        }
        let owner = operands[0].ty.class();
        let arms = &key.2;
        // The last is the base method if there is one, so it is the same whatever the layers are.
        let targets = self.layers.targets(Cursor { class: arms[0].1[0], ..first });
        let model = targets[targets.len() - 1];
        let mut locals = self.parameters_like(model, operands[0].ty.clone());
        let span = self.unit.program.functions[model].header.span;
        let arguments: Vec<_> = locals.0.indices().collect();
        let layers =
            needs_layers.then(|| Atom::Local(locals.add("layers", Type::Layers), Type::Layers));
        let sequences = Sequences { active: layers.clone(), lookup: layers };

        let read = |&local| locals.read(local, span);
        let call = |target: &Target| {
            target.call(arguments.iter().map(read).collect(), &sequences, ty, span)
        };
        let mut cases: Vec<_> = arms[1..]
            .iter()
            .map(|(target, classes)| (Pattern::Classes(classes.clone()), call(target)))
            .collect();
        cases.push((Pattern::Otherwise, call(&arms[0].0)));
        let body = read(&arguments[0]).matched(cases);

        let header = Header { owner, ..Header::new(format!("dispatch_{}", first.method), span) };
        let dispatcher =
            self.add(Function { header, parameters: locals.0.indices().collect(), locals, body });
        self.dispatchers.insert(key, dispatcher);
        dispatcher
    }

    /// Variables for the parameters of a method, with a receiver of another type.
    pub(in crate::weaving) fn parameters_like(&self, model: FunctionId, receiver: Type) -> Locals {
        let model = &self.unit.program.functions[model];
        let mut locals = Locals::default();
        locals.add("this", receiver);
        for parameter in model.parameters[1..].iter().map(|&parameter| &model.locals[parameter]) {
            locals.add(&parameter.name, parameter.ty.clone());
        }
        locals
    }
}

impl Target {
    pub fn call(
        &self,
        mut operands: Vec<Expr>,
        sequences: &Sequences,
        ty: &Type,
        span: Span,
    ) -> Expr {
        let receiver = operands.remove(0).converted(&Type::Object(self.receiver));
        operands.insert(0, receiver);
        let held = |sequence: &Option<Atom>| {
            sequence.as_ref().expect("a dynamic sequence has a variable").at(span)
        };
        operands.extend(self.extras.iter().map(|extra| match extra {
            Extra::Active => held(&sequences.active),
            Extra::Lookup => held(&sequences.lookup),
            Extra::Constant(constant) => Expr::constant(constant.clone(), span),
        }));
        Expr::apply(Op::Call(self.function), operands, self.result.clone(), span).converted(ty)
    }
}
