//! The types and globals that a program still uses once it is optimised. Only those are declared.

use crate::ir::{DataId, DataOp, ExprKind, GlobalId, Op, Program, Type};
use crate::weaving::Woven;
use std::collections::HashSet;

#[derive(Default)]
pub struct Inventory {
    /// The types of ML's data, in the order in which they were found, and as a set.
    pub types: Vec<Type>,
    known: HashSet<Type>,
    globals: HashSet<GlobalId>,
    /// The datatypes that are asked for the name of a constructor.
    named: HashSet<DataId>,
    /// The types of the refs and arrays that are assigned.
    pub assigned: HashSet<Type>,
    /// The type of AspectML's stack, if no value of it can outlast the frames that it lists.
    pub frames: Option<Type>,
}

impl Inventory {
    pub fn new(program: &Program<Woven>) -> Self {
        let mut inventory = Inventory::default();
        for function in &program.functions {
            function.parameter_types().for_each(|ty| inventory.add(ty));
            function.body.walk(&mut |expr| {
                inventory.add(&expr.ty);
                match &expr.kind {
                    ExprKind::Apply(Op::Load(global) | Op::Store(global), _) => {
                        _ = inventory.globals.insert(*global)
                    }
                    ExprKind::Apply(Op::Data(op), operands) if op.assigns() => {
                        inventory.assigned.insert(operands[0].ty.clone());
                    }
                    ExprKind::Apply(Op::Data(DataOp::ConstructorName), operands) => {
                        inventory.named.extend(operands[0].ty.data())
                    }
                    _ => {}
                }
            });
        }
        let declared = program.boundary.externs.iter().flat_map(|each| each.prototype.types());
        declared
            .chain(program.dynamics.iter().map(|each| &each.ty))
            .for_each(|ty| inventory.add(ty));
        program.datatypes.exceptions.inspect(|all| inventory.add(&Type::Data(all.data)));
        let mut next = 0;
        while let Some(ty) = inventory.types.get(next).cloned() {
            contents(&ty, program).for_each(|part| inventory.add(part));
            next += 1;
        }
        let stack =
            program.dynamics.iter().map(|each| &each.ty).find(|ty| matches!(ty, Type::List(_)));
        inventory.frames = stack.filter(|stack| !inventory.can_escape(stack, program)).cloned();
        inventory
    }

    fn add(&mut self, ty: &Type) {
        if (ty.data().is_some() || !ty.parts().is_empty()) && !self.known.contains(ty) {
            self.known.insert(ty.clone());
            self.types.push(ty.clone());
        }
    }

    /// Whether a stack is ever more than a variable that is handed down.
    fn can_escape(&self, stack: &Type, program: &Program<Woven>) -> bool {
        self.types.iter().any(|ty| contents(ty, program).any(|part| part == stack))
            || self.globals.iter().any(|&global| program.globals[global].ty == *stack)
            || program.functions.iter().any(|function| {
                // Two in one loop could change places, which would need one lifetime for both.
                function.body.ty == *stack
                    || function.parameter_types().filter(|ty| *ty == stack).count() > 1
            })
    }

    pub fn has(&self, ty: &Type) -> bool {
        self.known.contains(ty)
    }

    pub fn is_named(&self, data: DataId) -> bool {
        self.named.contains(&data)
    }

    /// Only ML's globals can go. A host can reach those of Pascal.
    pub fn has_global(&self, global: GlobalId, ty: &Type) -> bool {
        self.globals.contains(&global) || ty.data().is_none() && ty.parts().is_empty()
    }
}

/// The types of what a value of `ty` holds.
pub fn contents<'p>(ty: &'p Type, program: &'p Program<Woven>) -> impl Iterator<Item = &'p Type> {
    let constructors =
        ty.data().into_iter().flat_map(|data| program.datatypes.data[data].constructors.values());
    ty.parts().iter().chain(constructors.flat_map(|constructor| &constructor.fields))
}
