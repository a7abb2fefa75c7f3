//! Closures, by Reynolds's defunctionalisation ("Definitional Interpreters for Higher-Order
//! Programming Languages").
//!
//! Each function type is a datatype. It has a constructor for each function that is used as a value
//! of that type, which holds what the function captures and the curried arguments so far. A closure
//! holds no other closure of its group, so mutual recursion makes no cycle of references.

use super::{Argument, Expr, Frame, Known, Lowering, Operands};
use crate::types::ARROW;
use std::collections::BTreeMap;
use std::rc::Rc;
use weave_base::diagnostic::wording::snake_case;
use weave_base::source::Span;
use weave_core::ir::{self, DataId, DataOp, FunctionId, Header, LocalId, Op, Pattern, Type};

pub struct Arrow {
    pub argument: Type,
    pub result: Type,
    /// For a function and a number of arguments, the index of the constructor.
    closures: BTreeMap<(FunctionId, usize), (usize, Rc<Known>)>,
    /// The function that calls them, and where that is first needed.
    caller: Option<(FunctionId, Span)>,
}

impl Arrow {
    pub fn new(argument: Type, result: Type) -> Self {
        Arrow { argument, result, closures: BTreeMap::new(), caller: None }
    }
}

impl Lowering<'_> {
    /// `known`, applied to fewer arguments than it takes.
    pub fn closure(&mut self, known: &Rc<Known>, arguments: Vec<Expr>, span: Span) -> Expr {
        let mut fields = self.captured(known, span);
        let captured: Vec<Type> = fields.iter().map(|field| field.ty.clone()).collect();
        let (data, index) = self.closure_constructor(known, &captured, arguments.len());
        fields.extend(arguments);
        Expr::data(DataOp::Construct(index), fields, Type::Data(data), span)
    }

    /// Adds those for the later arguments too, as calling one makes the next.
    fn closure_constructor(
        &mut self,
        known: &Rc<Known>,
        captured: &[Type],
        supplied: usize,
    ) -> (DataId, usize) {
        let result = match supplied + 1 == known.parameters.len() {
            true => known.result.clone(),
            false => Type::Data(self.closure_constructor(known, captured, supplied + 1).0),
        };
        let data = self.instance_of(ARROW, vec![known.parameters[supplied].0.clone(), result]);
        let add = || {
            let fields = captured
                .iter()
                .chain(known.parameters[..supplied].iter().map(|(ty, _)| ty))
                .cloned()
                .collect();
            (
                self.datatypes.data[data].add(known.name.trim_end_matches("_as_value"), fields),
                known.clone(),
            )
        };
        let arrow = self.arrows.get_mut(&data).expect("each function type has its arrow");
        (data, arrow.closures.entry((known.id, supplied)).or_insert_with(add).0)
    }

    pub fn call_closure(&mut self, function: Expr, argument: Expr) -> Expr {
        let arrow = function
            .ty
            .data()
            .and_then(|data| self.arrows.get_mut(&data))
            .expect("only a function is applied");
        let span = function.span;
        let (caller, _) = *arrow.caller.get_or_insert_with(|| (self.functions.push(None), span));
        Expr::apply(Op::Call(caller), [function, argument], arrow.result.clone(), span)
    }

    /// Writes the function that calls each type's closures, now that they are all known.
    pub(super) fn write_callers(&mut self) {
        let callers: Vec<_> =
            self.arrows.iter().filter_map(|(&data, arrow)| Some((data, arrow.caller?))).collect();
        for (data, (id, first_use)) in callers {
            // It may call the program's own closures, so it must not count as part of the library.
            let span = if first_use.is_in_library() { Span::default() } else { first_use };
            self.frame = Frame::default();
            let argument = self.arrows[&data].argument.clone();
            let result = self.arrows[&data].result.clone();
            let parameters = vec![
                self.frame.locals.add("closure", Type::Data(data)),
                self.frame.locals.add_temporary("argument", argument),
            ];
            let mut closures: Vec<_> = self.arrows[&data]
                .closures
                .iter()
                .map(|(&(_, supplied), (index, known))| (*index, known.clone(), supplied))
                .collect();
            closures.sort_by_key(|(index, ..)| *index);
            let arms: Vec<_> = closures
                .into_iter()
                .map(|(index, known, supplied)| {
                    self.closure_arm((data, index), &known, supplied, parameters[1], span)
                })
                .collect();
            let body = match arms.is_empty() {
                true => Expr::unreachable(span).converted(&result),
                false => self.frame.locals.read(parameters[0], span).matched(arms),
            };
            let name = snake_case(&self.datatypes.data[data].name).replacen("fn", "call", 1);
            let header = Header {
                has_proper_tail_calls: self.has_proper_tail_calls,
                ..Header::new(name, span)
            };
            self.functions[id] = Some(ir::Function {
                header,
                locals: std::mem::take(&mut self.frame).locals,
                parameters,
                body,
            });
        }
    }

    fn closure_arm(
        &mut self,
        (data, index): (DataId, usize),
        known: &Rc<Known>,
        supplied: usize,
        argument: LocalId,
        span: Span,
    ) -> (Pattern, Expr) {
        let types = self.datatypes.data[data].constructors[&index].fields.clone();
        let names = known
            .captures
            .iter()
            .map(|&variable| self.tables.variables[variable].name.as_str())
            .chain(std::iter::repeat("earlier"));
        let fields: Vec<LocalId> =
            names.zip(&types).map(|(name, ty)| self.frame.locals.add(name, ty.clone())).collect();
        for &earlier in &fields[known.captures.len()..] {
            self.frame.locals.0[earlier].is_temporary = true;
        }
        let mut values: Vec<Expr> = fields
            .iter()
            .chain([&argument])
            .map(|&local| self.frame.locals.read(local, span))
            .collect();
        let arm = if supplied + 1 < known.parameters.len() {
            let (next, index) =
                self.closure_constructor(known, &types[..known.captures.len()], supplied + 1);
            Expr::data(DataOp::Construct(index), values, Type::Data(next), span)
        } else {
            let arguments = values.drain(known.captures.len()..).map(Argument::Lowered).collect();
            let mut operands = Operands { values, ..Operands::default() };
            self.pass(known, arguments, &mut operands);
            // Whoever called into the library says where a failure in it is reported.
            operands.apply(
                Op::Call(known.id),
                known.result.clone(),
                if known.span.is_in_library() { known.span } else { span },
            )
        };
        (Pattern::Constructor(index, fields.into_iter().map(Some).collect()), arm)
    }
}
