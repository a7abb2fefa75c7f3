//! Lowering first-class advice. Pairs and the bodies of advice are datatypes, with a constructor for
//! each declaration; an advice value is a list of pairs and such a body.

use super::{Expr, Failure, Home, Lowering, Subject};
use crate::tree::aspects::{self as tree, Form, Top};
use crate::tree::{Clause, MATCH, Tables, VariableId};
use crate::types::{Slot, Ty};
use std::collections::{HashMap, HashSet};
use weave_base::source::Span;
use weave_core::ir::{self, *};

#[derive(Default)]
pub struct Pairs {
    /// A local declaration makes pairs of other types in each copy of its function.
    ids: HashMap<(VariableId, Vec<Type>), PairId>,
    advice: HashMap<FunctionId, AdviceId>,
    /// The pairs whose function has been lowered.
    pub entered: HashSet<VariableId>,
    installations: usize,
}

pub fn signature(pair: VariableId, tables: &Tables) -> Signature {
    let pair = &tables.variables[pair];
    Signature::new(JoinPointKind::Entry, pair.full_name(), pair.span)
}

impl<'p> Lowering<'p> {
    pub fn pair_types(&mut self) -> PairTypes {
        let data = &mut self.datatypes.data;
        *self.aspects.pair_types.get_or_insert_with(|| {
            let pair =
                Data { is_comparable: true, ..Data::new("Pair").about("The control-flow pairs.") };
            let mut argument = Data::new("Argument").about("The argument in a frame of the stack.");
            argument.add("Unread", Vec::new());
            PairTypes {
                pair: data.push(pair),
                body: data.push(
                    Data::new("Advice").about("The bodies of advice, with what each has captured."),
                ),
                argument: data.push(argument),
            }
        })
    }

    /// The declaration of `variable`, in the function with these type arguments.
    fn pair_id(&mut self, variable: VariableId, type_arguments: &[Type]) -> PairId {
        if let Some(&id) = self.pairs.ids.get(&(variable, type_arguments.to_vec())) {
            return id;
        }
        let (tables, data) = (self.tables, self.pair_types().pair);
        let mut side = |slots: [Slot; 2]| {
            slots
                .into_iter()
                .find_map(|slot| tables.types.right(tables.variables[variable].ty, slot))
                .map(|ty| self.ty_at(ty, type_arguments))
        };
        let argument = side([Slot::ReadArgument, Slot::WriteArgument]);
        let result = side([Slot::ReadResult, Slot::WriteResult]);
        let signature = self.aspects.signatures.push(signature(variable, tables));
        let is_local = !matches!(self.scopes.home(variable), Home::Pair);
        self.datatypes.data[data].add(&tables.variables[variable].name, Vec::new());
        let rights = tables.types.rights(tables.variables[variable].ty);
        let views = tables.views.get(&variable).into_iter().flatten();
        let views = views
            .map(|(&signature, ty)| (signature, ty.map(|ty| tables.types.rights(ty))))
            .collect();
        let id =
            self.aspects.pairs.push(Pair { signature, is_local, argument, result, rights, views });
        self.pairs.ids.insert((variable, type_arguments.to_vec()), id);
        id
    }

    /// The pair of the top level that `variable` is, or a new one for its local declaration.
    pub fn pair(&mut self, variable: VariableId, span: Span) -> Expr {
        let type_arguments = if matches!(self.scopes.home(variable), Home::Pair) {
            Default::default()
        } else {
            self.frame.type_arguments.clone()
        };
        Expr::stage(
            Unwoven::Pair(self.pair_id(variable, &type_arguments)),
            Type::Data(self.pair_types().pair),
            span,
        )
    }

    /// `body` as the whole of the function `name`, whose pair is `variable`.
    pub fn entry(
        &mut self,
        name: VariableId,
        variable: VariableId,
        parameter: LocalId,
        body: Expr,
    ) -> Expr {
        let ty = body.ty.clone();
        let span = self.tables.variables[name].span;
        let pair = self.pair_id(
            variable,
            &self.frame.type_arguments.clone()[..self.scopes.generics_around(name)],
        );
        self.pairs.entered.insert(variable);
        Expr::stage(
            Unwoven::Entry(Entry { pair, identity: self.stored(variable, span), parameter, body }),
            ty,
            span,
        )
    }

    pub fn aspect_form(&mut self, form: &'p Form, ty: Ty, span: Span, is_tail: bool) -> Expr {
        match form {
            Form::Advice(advice) => self.advice(advice, span),
            Form::Install(end, advice, then) => {
                self.pairs.installations += 1;
                let install = Unwoven::Install(
                    DeploymentId::new(self.pairs.installations),
                    *end,
                    self.expr(advice),
                );
                self.expr_at(then, is_tail).after(vec![Expr::stage(install, Type::Unit, span)])
            }
            Form::Return(value, pair) => {
                self.exceptions();
                let leave = Unwoven::Return { value: self.expr(value), pair: self.expr(pair) };
                Expr::stage(leave, Type::Never, span).converted(&self.ty(ty))
            }
            Form::StackCase(stack, arms) => {
                let ty = self.ty(ty);
                self.stack_case(stack, arms, &ty, span, is_tail)
            }
        }
    }

    fn advice(&mut self, advice: &'p tree::Advice, span: Span) -> Expr {
        let pairs = self.expr(&advice.pairs);
        let known = self.instance(advice.function.name, &[]);
        let types = self.pair_types();
        let captures = self.captured(&known, span);
        let id = *self.pairs.advice.entry(known.id).or_insert_with(|| {
            self.datatypes.data[types.body]
                .add(&known.name, captures.iter().map(|capture| capture.ty.clone()).collect());
            let [takes_pair, takes_value, takes_stack] = advice.takes;
            self.aspects.advice.push(ir::Advice {
                name: known.name.clone(),
                span: known.span,
                time: advice.time,
                tried_at: Vec::new(),
                pointcut: Pointcut {
                    kind: PointcutKind::Computed,
                    exposes: Default::default(),
                    span: advice.pairs.span,
                },
                body: known.id,
                deployment: Deployment::Installed(Convention {
                    takes_pair,
                    takes_value,
                    takes_stack,
                    is_volatile: advice.is_volatile,
                }),
            })
        });
        Expr::stage(Unwoven::Advice { advice: id, pairs, captures }, types.advice(), span)
    }

    fn stack_case(
        &mut self,
        stack: &'p crate::tree::Expr,
        arms: &'p [(Top, Clause)],
        ty: &Type,
        span: Span,
        is_tail: bool,
    ) -> Expr {
        let stack = self.expr(stack);
        let frame = self.frame.locals.add("frame", stack.ty.parts()[0].clone());
        let rest = self.frame.locals.add_temporary("rest", stack.ty.clone());
        let empty = match arms.iter().find(|(top, _)| matches!(top, Top::Nothing)) {
            Some((_, clause)) => self.expr_at(&clause.body, is_tail),
            None => self.raise(MATCH, ty, span),
        };
        let filled = self.frame_arms(arms, [frame, rest], ty, span, is_tail);
        stack.matched(vec![
            (Pattern::Constructor(EMPTY, Vec::new()), empty),
            (Pattern::Constructor(FILLED, vec![Some(frame), Some(rest)]), filled),
        ])
    }

    /// Tries `arms` in order on a stack that is not empty.
    fn frame_arms(
        &mut self,
        arms: &'p [(Top, Clause)],
        [frame, rest]: [LocalId; 2],
        ty: &Type,
        span: Span,
        is_tail: bool,
    ) -> Expr {
        let Some(((top, clause), others)) = arms.split_first() else {
            return self.raise(MATCH, ty, span);
        };
        let chosen = |this: &mut Self, pair, argument| {
            this.clauses(
                [pair, argument, rest].map(Subject::Whole).into(),
                std::slice::from_ref(clause),
                ty,
                Failure::Impossible,
                span,
                is_tail,
            )
        };
        let (pairs, argument) = match top {
            Top::Nothing => return self.frame_arms(others, [frame, rest], ty, span, is_tail),
            Top::Anything => return chosen(self, frame, frame),
            Top::Among(pairs, argument) => (self.expr(pairs), *argument),
        };
        let types = self.pair_types();
        let part = |this: &Self, index| this.frame.locals.read(frame, span).field(index);
        let pair = self.frame.locals.add_temporary("pair", Type::Data(types.pair));
        let found = if clause.patterns[1].variables().is_empty() {
            chosen(self, pair, frame)
        } else {
            let argument = self.ty(argument);
            let name = self.name_of(&argument);
            let data = &mut self.datatypes.data[types.argument];
            let index =
                data.holding(&argument).unwrap_or_else(|| data.add(name, vec![argument.clone()]));
            let argument = self.frame.locals.add_temporary("argument", argument);
            let arm = chosen(self, pair, argument);
            part(self, 1).matched(vec![(Pattern::Constructor(index, vec![Some(argument)]), arm)])
        };
        let search = Expr::data(
            DataOp::Find,
            [pairs, part(self, 0)],
            Type::Option(Type::Data(types.pair).into()),
            span,
        );
        let otherwise = self.frame_arms(others, [frame, rest], ty, span, is_tail);
        search.matched(vec![
            (Pattern::Constructor(FILLED, vec![Some(pair)]), found),
            (Pattern::Otherwise, otherwise),
        ])
    }
}
