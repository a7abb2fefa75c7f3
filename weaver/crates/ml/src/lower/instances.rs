//! The functions of the IR: one for each ML function at each type, and the helpers around them.

use super::{Code, Expr, Failure, Frame, Home, Known, Lowering, Subject};
use crate::tree::{self, ANONYMOUS, VariableId};
use crate::types::Ty;
use std::collections::HashMap;
use std::rc::Rc;
use weave_base::diagnostic::wording::snake_case;
use weave_core::ir::{self, Header, LocalId, Type, Unwoven};

/// What the name of a `fn` starts with. That of the function around it follows.
const LAMBDA: &str = "fn_in_";

impl Lowering<'_> {
    /// The copy of some code for these type arguments, which is queued if it is new. With none, it
    /// is the copy that the present function belongs to.
    pub fn instance(&mut self, variable: VariableId, arguments: &[Ty]) -> Rc<Known> {
        let Home::Code(code, group) = self.scopes.home(variable) else {
            unreachable!("only code has instances")
        };
        let outer = self.scopes.groups[group].outer_generics;
        let own = self.scopes.groups[group].own_generics;
        // `arguments` has one for each of its own generics, or else none, and the frame has them.
        let mut type_arguments =
            self.frame.type_arguments[..outer + own - arguments.len()].to_vec();
        type_arguments.extend(arguments.iter().map(|&argument| self.ty(argument)));
        let key = (variable, Rc::<[Type]>::from(type_arguments));
        if let Some(known) = self.instances.get(&key) {
            return known.clone();
        }

        let function = match code {
            Code::Function(function) => Some(function),
            Code::Value(..) => None,
        };
        let tree::Variable { name, ty, span, .. } = &self.tables.variables[variable];
        let (parameters, result) =
            self.peel(*ty, function.map_or(0, tree::Function::arity), &key.1);
        let is_spread = |index: usize, ty: &Type| {
            let mut clauses = function
                .iter()
                .filter(|function| !self.keeps_arguments_whole(function))
                .flat_map(|function| &function.clauses);
            matches!(ty, Type::Tuple(_) | Type::Unit)
                && clauses.any(|clause| {
                    matches!(clause.patterns[index].kind, tree::PatternKind::Record(_))
                })
        };
        let parameters = parameters
            .iter()
            .enumerate()
            .map(|(index, ty)| (ty.clone(), is_spread(index, ty)))
            .collect();
        let known = Rc::new(Known {
            id: self.functions.push(None),
            name: match &self.frame.name {
                Some(outer) if name == ANONYMOUS => {
                    format!("{LAMBDA}{}", outer.trim_start_matches(LAMBDA))
                }
                _ => name.clone(),
            },
            span: *span,
            captures: self.scopes.captures(group),
            parameters,
            result,
        });
        self.pending.push_back((variable, key.1.clone(), known.clone()));
        let known = match function.and_then(|function| function.pair) {
            Some(pair) if known.parameters.len() > 1 => {
                self.first_application(variable, pair, &known, key.1.clone())
            }
            _ => known,
        };
        self.instances.insert(key, known.clone());
        known
    }

    /// The join point of a curried `fun[..]`, which gives a closure of the `whole` function.
    fn first_application(
        &mut self,
        variable: VariableId,
        pair: VariableId,
        whole: &Rc<Known>,
        type_arguments: Rc<[Type]>,
    ) -> Rc<Known> {
        let outer = std::mem::replace(&mut self.frame.type_arguments, type_arguments);
        let header = self.header(variable);
        let header = Header { name: format!("{}_first", header.name), ..header };
        let first = self.helper(
            header,
            whole.captures.clone(),
            vec![whole.parameters[0].0.clone()],
            |this, parameters| {
                let closure = this.closure(
                    whole,
                    vec![this.frame.locals.read(parameters[0], whole.span)],
                    whole.span,
                );
                this.entry(variable, pair, parameters[0], closure)
            },
        );
        self.frame.type_arguments = outer;
        first
    }

    /// Whether the weaver passes or sees its arguments, which therefore stay whole.
    fn keeps_arguments_whole(&self, function: &tree::Function) -> bool {
        self.scopes.advice.contains(&function.name)
            || function.arity() == 1
                && (function.pair.is_some() || self.labels.is_advice_or_advised(function.name))
    }

    pub(super) fn instance_body(
        &mut self,
        variable: VariableId,
        type_arguments: Rc<[Type]>,
        known: &Known,
    ) -> ir::Function<Unwoven> {
        let (Home::Code(code, _), header) = (self.scopes.home(variable), self.header(variable))
        else {
            unreachable!("only code has instances")
        };
        let is_anonymous = header.name == ANONYMOUS;
        let header = if is_anonymous {
            Header { name: known.name.clone(), is_anonymous, ..header }
        } else {
            header
        };
        let name = Some(known.name.clone()).filter(|name| name != ANONYMOUS);
        self.frame = Frame { type_arguments, name, repeats: Some(known.id), ..Frame::default() };
        let mut parameters = self.capture(&known.captures);
        let body = match code {
            Code::Function(function) => {
                let subjects: Vec<Subject> = known
                    .parameters
                    .iter()
                    .map(|(ty, is_spread)| self.subject_of("argument", ty, *is_spread))
                    .collect();
                parameters.extend(subjects.iter().flat_map(Subject::locals));
                let body = self.clauses(
                    subjects,
                    &function.clauses,
                    &known.result,
                    Failure::Raise(tree::MATCH),
                    function.place_of_match(self.tables),
                    function.pair.is_none(),
                );
                match (function.pair.filter(|_| function.arity() == 1), parameters.last()) {
                    (Some(pair), Some(&parameter)) => self.entry(variable, pair, parameter, body),
                    _ => body,
                }
            }
            Code::Value(pattern, value) if pattern.variable().is_some() => self.expr(value),
            Code::Value(pattern, value) => self.destructured(pattern, value, &[variable]),
        };
        let keeps_frame = matches!(code, Code::Function(function) if function.pair.is_some());
        let header =
            Header { has_proper_tail_calls: self.has_proper_tail_calls && !keeps_frame, ..header };
        ir::Function { header, locals: std::mem::take(&mut self.frame).locals, parameters, body }
    }

    /// Names the copies of a polymorphic function for the types in which they differ.
    pub(super) fn distinguish_instances(&mut self) {
        let mut copies = HashMap::<VariableId, Vec<(&[Type], ir::FunctionId)>>::new();
        for ((variable, types), known) in &self.instances {
            copies.entry(*variable).or_default().push((types, known.id));
        }
        for copies in copies.into_values().filter(|copies| copies.len() > 1) {
            let differs =
                |&at: &usize| copies.iter().any(|(types, _)| types[at] != copies[0].0[at]);
            let positions: Vec<usize> = (0..copies[0].0.len()).filter(differs).take(2).collect();
            for (types, id) in copies {
                let words = Vec::from_iter(
                    positions.iter().map(|&at| snake_case(&self.name_of(&types[at]))),
                );
                self.functions[id]
                    .iter_mut()
                    .for_each(|copy| copy.header.distinction = Some(words.join("_")));
            }
        }
    }

    /// Makes parameters for captured variables.
    pub(super) fn capture(&mut self, captures: &[VariableId]) -> Vec<LocalId> {
        let capture = |&variable: &VariableId| {
            let ty = self.ty(self.tables.variables[variable].ty);
            let local = self.frame.locals.add(&self.tables.variables[variable].name, ty);
            self.frame.variables.insert(variable, local);
            local
        };
        captures.iter().map(capture).collect()
    }

    pub fn header(&self, variable: VariableId) -> Header {
        let tree::Variable { name, module, span, .. } = &self.tables.variables[variable];
        let header = Header {
            module: module.as_ref().map(|module| module.replace('.', "_")),
            ..Header::new(name, *span)
        };
        match self.scopes.advice.contains(&variable) {
            true => header.about("Advice, declared"),
            false => self.labels.advice_header(variable, header),
        }
    }

    /// Makes a function that takes `captures` and then these parameters whole.
    pub fn helper(
        &mut self,
        header: Header,
        captures: Rc<[VariableId]>,
        types: Vec<Type>,
        body: impl FnOnce(&mut Self, Vec<LocalId>) -> Expr,
    ) -> Rc<Known> {
        let inner = Frame { type_arguments: self.frame.type_arguments.clone(), ..Frame::default() };
        let outer = std::mem::replace(&mut self.frame, inner);
        let mut parameters = self.capture(&captures);
        let own: Vec<LocalId> = types
            .iter()
            .map(|ty| self.frame.locals.add_temporary("argument", ty.clone()))
            .collect();
        parameters.extend(&own);
        let body = body(self, own);
        let name = header.name.clone();
        let span = header.span;
        let result = body.ty.clone();
        let locals = std::mem::replace(&mut self.frame, outer).locals;
        let id = self.functions.push(Some(ir::Function { header, locals, parameters, body }));
        Rc::new(Known {
            id,
            name,
            span,
            captures,
            parameters: types.into_iter().map(|ty| (ty, false)).collect(),
            result,
        })
    }
}
