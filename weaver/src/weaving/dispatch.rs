//! Method calls. Where every class that the receiver can have leads to one method, the call is
//! direct. Otherwise it goes through a function that matches on the class.

use super::{Expr, Function, Pattern, Weaver, Woven};
use crate::ir::{ClassId, FunctionId, Header, Locals, Lookup, Op, Send, Type, Unit};
use crate::source::Span;
use std::collections::BTreeMap;

/// A woven method, with the types that a call must convert to and from.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Target {
    function: FunctionId,
    receiver: ClassId,
    result: Type,
}

/// Each target, with the classes that lead to it.
pub type Arms = Vec<(Target, Vec<ClassId>)>;

/// The classes at which the search for a sent method can start.
pub fn starting_classes(unit: &Unit, send: &Send) -> Vec<ClassId> {
    match send.lookup {
        Lookup::Virtual => unit.program.classes.hierarchy.subtree(send.receiver_class()),
        Lookup::From(class) => vec![class],
    }
}

/// The methods of this name that `classes` have, each with the classes that have it.
pub fn definitions(
    unit: &Unit,
    classes: &[ClassId],
    method: &str,
) -> BTreeMap<FunctionId, Vec<ClassId>> {
    let mut found = BTreeMap::<_, Vec<_>>::new();
    for &class in classes {
        let mut lineage = unit.program.classes.hierarchy.lineage(class);
        if let Some(&function) = lineage.find_map(|class| unit.methods[class].get(method)) {
            found.entry(function).or_default().push(class);
        }
    }
    found
}

impl Weaver<'_> {
    /// Calls `method` of the first operand, searching from one of `classes`.
    pub(super) fn send(
        &mut self,
        method: &str,
        classes: &[ClassId],
        operands: Vec<Expr>,
        ty: &Type,
        span: Span,
    ) -> Expr {
        let definitions = definitions(self.unit, classes, method);
        let arms: Arms = definitions
            .into_iter()
            .map(|(source, classes)| (self.target(source), classes))
            .collect();
        match arms.as_slice() {
            [(only, _)] => only.call(operands, ty, span),
            _ => {
                let dispatcher = self.dispatcher(method, arms, &operands, ty);
                Expr::apply(Op::Call(dispatcher), operands, ty.clone(), span)
            }
        }
    }

    fn target(&mut self, source: FunctionId) -> Target {
        let method = &self.unit.program.functions[source];
        let receiver = method.header.owner.expect("a method has a class");
        Target { function: self.instance(source), receiver, result: method.body.ty.clone() }
    }

    fn dispatcher(&mut self, method: &str, arms: Arms, operands: &[Expr], ty: &Type) -> FunctionId {
        let key = (operands[0].ty.clone(), ty.clone(), arms);
        if let Some(&dispatcher) = self.dispatchers.get(&key) {
            return dispatcher;
        }
        let (owner, arms) = (operands[0].ty.class(), &key.2);
        let model = &self.unit.program.functions[self.sources[&arms[0].0.function]];
        let (span, mut locals) = (model.header.span, Locals::default());
        let names = model.parameters.iter().map(|&parameter| &model.locals[parameter].name);
        let parameters: Vec<_> = names
            .zip(operands)
            .map(|(name, operand)| locals.add(name, operand.ty.clone()))
            .collect();

        let read = |&parameter| locals.read(parameter, span);
        let call = |target: &Target| target.call(parameters.iter().map(read).collect(), ty, span);
        let mut cases: Vec<_> = arms[1..]
            .iter()
            .map(|(target, classes)| (Pattern::Classes(classes.clone()), call(target)))
            .collect();
        cases.push((Pattern::Otherwise, call(&arms[0].0)));
        let body = Expr::stage(Woven::Match(read(&parameters[0]), cases), ty.clone(), span);

        let header = Header { owner, ..Header::new(format!("dispatch_{method}"), span) };
        let dispatcher = self.add(Function { header, locals, parameters, body });
        self.dispatchers.insert(key, dispatcher);
        dispatcher
    }
}

impl Target {
    fn call(&self, mut operands: Vec<Expr>, ty: &Type, span: Span) -> Expr {
        let receiver = operands.remove(0).converted(&Type::Object(self.receiver));
        operands.insert(0, receiver);
        Expr::apply(Op::Call(self.function), operands, self.result.clone(), span).converted(ty)
    }
}
