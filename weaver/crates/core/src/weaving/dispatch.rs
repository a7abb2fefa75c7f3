//! Method calls. Where every class that the receiver can have leads to one method, the call is
//! direct. Otherwise it goes through a function that matches on the class.

use super::output::Output;
use super::{Expr, Function};
use crate::ir::{
    self, Atom, ClassId, Constant, ExprKind, FunctionId, Header, Locals, Lookup, MethodCall, Op,
    Pattern, Type, Unit, Unwoven,
};
use std::collections::{BTreeSet, HashMap};
use weave_base::source::Span;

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
    Constant(Constant),
    /// A sequence of layers that the caller holds.
    Layers(Atom),
}

/// Each target of a call, with the classes that lead to it.
#[derive(PartialEq, Eq, Hash)]
pub struct Dispatch(Vec<(Target, Vec<ClassId>)>);

/// The functions that match on a class, by the types of their receiver and of their result.
pub type Dispatchers = HashMap<(Type, Type, Dispatch), FunctionId>;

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

    /// The method of this name that a class declares or inherits, layers aside.
    pub fn definition(&self, class: ClassId, method: &str) -> Option<FunctionId> {
        let mut lineage = self.unit.program.classes.hierarchy.lineage(class);
        lineage.find_map(|class| self.unit.methods[class].get(method)).copied()
    }

    pub fn definitions(&self, classes: &[ClassId], method: &str) -> BTreeSet<FunctionId> {
        classes.iter().filter_map(|&class| self.definition(class, method)).collect()
    }
}

impl Extra {
    pub fn at(&self, span: Span) -> Expr {
        match self {
            Extra::Constant(constant) => Expr::constant(constant.clone(), span),
            Extra::Layers(layers) => layers.at(span),
        }
    }
}

impl Target {
    /// `function` is a woven copy of `method`.
    pub fn new(function: FunctionId, method: &ir::Function<Unwoven>, extras: Vec<Extra>) -> Self {
        let receiver = method.header.owner.expect("a method has a class");
        Target { function, receiver, result: method.body.ty.clone(), extras }
    }

    /// The receiver of a call, at the type that this target takes.
    pub fn receive(&self, receiver: Expr) -> Expr {
        receiver.converted(&Type::Object(self.receiver))
    }

    pub fn call(&self, mut operands: Vec<Expr>, ty: &Type, span: Span) -> Expr {
        operands[0].update(|receiver| self.receive(receiver));
        operands.extend(self.extras.iter().map(|extra| extra.at(span)));
        Expr::apply(Op::Call(self.function), operands, self.result.clone(), span).converted(ty)
    }
}

impl FromIterator<(ClassId, Target)> for Dispatch {
    fn from_iter<I: IntoIterator<Item = (ClassId, Target)>>(targets: I) -> Self {
        let mut arms = Vec::<(Target, Vec<ClassId>)>::new();
        let mut ranks = HashMap::new();
        for (class, target) in targets {
            let rank = *ranks.entry(target).or_insert_with_key(|target| {
                arms.push((target.clone(), Vec::new()));
                arms.len() - 1
            });
            arms[rank].1.push(class);
        }
        Dispatch(arms)
    }
}

impl Dispatch {
    /// The target, if every class leads to the same one.
    pub fn only(&self) -> Option<&Target> {
        if let [(only, _)] = &self.0[..] { Some(only) } else { None }
    }

    /// Calls the target for the class of the first operand. A function that has to choose copies
    /// its parameters from the method that `model` gives for one of the classes.
    pub fn call(
        mut self,
        method: &str,
        model: impl FnOnce(ClassId) -> FunctionId,
        mut operands: Vec<Expr>,
        (ty, span): (&Type, Span),
        out: &mut Output<'_>,
    ) -> Expr {
        let first_class = match &self.0[..] {
            [] => return Expr::unreachable(span).after(operands).converted(ty),
            [(only, _)] => return only.call(operands, ty, span),
            [(_, classes), ..] => classes[0],
        };
        let model = &out.unit.program.functions[model(first_class)];
        let receiver = operands[0].ty.clone();
        let mut locals = parameters_like(model, receiver.clone());
        let arity = locals.0.len();
        operands.extend(self.pass_layers_through(&mut locals).map(|layers| layers.at(span)));

        let key = (receiver, ty.clone(), self);
        let dispatcher = out.dispatchers.get(&key).copied().unwrap_or_else(|| {
            let name = format!("dispatch_{method}");
            let header = Header { owner: key.0.class(), ..Header::new(name, model.header.span) };
            let dispatcher = out.add(key.2.dispatcher(header, locals, arity, ty));
            out.dispatchers.insert(key, dispatcher);
            dispatcher
        });
        Expr::apply(Op::Call(dispatcher), operands, ty.clone(), span)
    }

    /// If some target takes the caller's layers, makes it take a new parameter, and gives what the
    /// caller must pass for that. A virtual call has only one sequence: the active one.
    fn pass_layers_through(&mut self, locals: &mut Locals) -> Option<Atom> {
        let parameter = Atom::Local(locals.0.next_idx(), Type::Layers);
        let mut passed = None;
        for extra in self.0.iter_mut().flat_map(|(target, _)| &mut target.extras) {
            if let Extra::Layers(layers) = extra {
                passed = Some(std::mem::replace(layers, parameter.clone()));
            }
        }
        passed.inspect(|_| _ = locals.add("layers", Type::Layers))
    }

    /// `locals` are its parameters, of which the first `arity` are the method's own.
    fn dispatcher(&self, header: Header, locals: Locals, arity: usize, ty: &Type) -> Function {
        let span = header.span;
        let parameters: Vec<_> = locals.0.indices().collect();
        let read = |&local| locals.read(local, span);
        let call = |to: &Target| to.call(parameters[..arity].iter().map(read).collect(), ty, span);
        let cases = self.0[1..]
            .iter()
            .map(|(target, classes)| (Pattern::Classes(classes.clone()), call(target)))
            .chain([(Pattern::Otherwise, call(&self.0[0].0))]);
        let body = read(&parameters[0]).matched(cases.collect());
        Function { header, locals, parameters, body }
    }
}

/// Variables for the parameters of a method, with a receiver of another type.
pub fn parameters_like(model: &ir::Function<Unwoven>, receiver: Type) -> Locals {
    let mut locals = Locals::default();
    locals.add("this", receiver);
    for parameter in model.parameters[1..].iter().map(|&parameter| &model.locals[parameter]) {
        locals.add(&parameter.name, parameter.ty.clone());
    }
    locals
}
