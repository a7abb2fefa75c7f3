//! Which pairs can reach which advice, and which advice can reach which `>>`.
//!
//! This is a flow analysis by set inclusion. A list, a tuple or an option is the set of all that it
//! holds. Each field of a constructor is one set for the whole program, and so are the cells of one
//! type. Closures need nothing more, being constructors that one function matches on.

use super::answers::Answers;
use super::naming::{Listing, Naming};
use crate::ir::*;
use crate::weaving::schedule::Trigger;
use std::collections::{BTreeSet, HashMap, HashSet};
use weave_base::source::Span;

/// What the program can do with its advice and its pairs.
#[derive(Default)]
pub struct Targets {
    pub installations: Vec<Installation>,
    pub answers: Answers,
    /// The pairs that some other `return` can name.
    pub returns: BTreeSet<PairId>,
    /// For each pair, the installations that can reach it, and with what.
    pub on: HashMap<PairId, Vec<(usize, AdviceId)>>,
}

pub struct Installation {
    pub deployment: DeploymentId,
    pub function: FunctionId,
    pub end: End,
    pub span: Span,
    pub advice: BTreeSet<AdviceId>,
    /// If there is just one piece of advice, and it is on just these pairs.
    pub named: Option<BTreeSet<PairId>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Token {
    Pair(PairId),
    Advice(AdviceId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    Made(Token),
    Local(FunctionId, LocalId),
    Result(FunctionId),
    /// An operand of a call, by its place.
    Operand(FunctionId, Span),
    Global(GlobalId),
    Field(DataId, usize, usize),
    Cell(Type),
    /// The values of a type that pass between functions and their advice.
    Advised(Type),
    /// The list of some advice.
    Listed(AdviceId),
    Installed(DeploymentId),
    /// The pairs that a value of this type is returned to.
    ReturnedTo(Type),
    Temporary(usize),
}

struct Graph<'a> {
    unit: &'a Unit,
    function: FunctionId,
    edges: HashMap<Node, HashSet<Node>>,
    temporaries: usize,
}

impl Targets {
    pub fn new(unit: &Unit, left_out: &BTreeSet<AdviceId>) -> Self {
        let mut targets = Targets::default();
        if unit.aspects.pair_types.is_none() {
            return targets;
        }
        targets.answers = Answers::new(unit);
        let sets = solve(unit);
        let mut naming = Naming::new(unit);
        let tokens = |node: Node| sets.get(&node).into_iter().flatten().copied();
        let pairs_in = |node| {
            tokens(node)
                .filter_map(|token| if let Token::Pair(pair) = token { Some(pair) } else { None })
        };
        for (function, code) in unit.program.functions.iter_enumerated() {
            code.body.walk_stage(|form, span| match form {
                Unwoven::Return { value, .. } if !targets.answers.has(function, span) => {
                    targets.returns.extend(pairs_in(Node::ReturnedTo(value.ty.clone())).filter(
                        |&pair| unit.aspects.pairs[pair].result.as_ref() == Some(&value.ty),
                    ));
                }
                &Unwoven::Install(deployment, end, ref value) => {
                    let named = naming.advice(value, function);
                    let flowing = tokens(Node::Installed(deployment)).filter_map(|token| {
                        if let Token::Advice(advice) = token { Some(advice) } else { None }
                    });
                    let advice: BTreeSet<AdviceId> = named
                        .as_ref()
                        .map_or_else(|| flowing.collect(), |(advice, _)| [*advice].into());
                    if !advice.is_empty() && advice.is_subset(left_out) {
                        return;
                    }
                    let advice = &advice - left_out;
                    let (named, operand) = match named {
                        Some((_, Listing::Exactly(pairs))) => (Some(BTreeSet::clone(&pairs)), None),
                        Some((_, Listing::Within(caller, at))) => {
                            (None, Some(Node::Operand(caller, at)))
                        }
                        None => (None, None),
                    };
                    for &advice in &advice {
                        let pairs = named.clone().unwrap_or_else(|| {
                            pairs_in(operand.clone().unwrap_or(Node::Listed(advice)))
                                .filter(|&pair| suits(advice, pair, unit))
                                .collect()
                        });
                        for pair in pairs {
                            targets
                                .on
                                .entry(pair)
                                .or_default()
                                .push((targets.installations.len(), advice))
                        }
                    }
                    targets.installations.push(Installation {
                        deployment,
                        function,
                        end,
                        span,
                        advice,
                        named,
                    });
                }
                _ => {}
            });
        }
        targets
    }

    pub fn triggers(&self, pair: PairId, aspects: &Aspects) -> Vec<Trigger> {
        let reaching = self.on.get(&pair).into_iter().flatten();
        reaching
            .map(|&(installation, advice)| Trigger {
                function: aspects.advice[advice].body,
                deployment: Some(self.installations[installation].deployment),
            })
            .collect()
    }
}

/// The parameters of some advice for its pair and its value, if it takes them.
pub fn parameters(advice: AdviceId, unit: &Unit) -> (Option<LocalId>, Option<LocalId>) {
    let advice = &unit.aspects.advice[advice];
    let Convention { takes_pair, takes_value, takes_stack, .. } = advice.convention();
    let mut own = unit.program.functions[advice.body]
        .parameters
        .iter()
        .rev()
        .skip(takes_stack.into())
        .copied();
    let value = takes_value.then(|| own.next()).flatten();
    (own.next().filter(|_| takes_pair), value)
}

/// The flow does not tell types apart, so it can bring advice to a pair that no run could.
fn suits(id: AdviceId, pair: PairId, unit: &Unit) -> bool {
    let advice = &unit.aspects.advice[id];
    let pair = &unit.aspects.pairs[pair];
    let function = &unit.program.functions[advice.body];
    let needed = parameters(id, unit)
        .1
        .map(|value| &function.locals[value].ty)
        .or(advice.convention().is_volatile.then_some(&function.body.ty));
    needed.is_none()
        || needed
            == if advice.time == Time::Before { &pair.argument } else { &pair.result }.as_ref()
}

fn solve(unit: &Unit) -> HashMap<Node, BTreeSet<Token>> {
    let mut graph =
        Graph { unit, function: unit.program.main, edges: HashMap::new(), temporaries: 0 };
    for (id, function) in unit.program.functions.iter_enumerated() {
        graph.function = id;
        graph.flow(&function.body, Some(Node::Result(id)));
    }
    for (id, advice) in unit.aspects.advice.iter_enumerated() {
        let (pair, value) = parameters(id, unit);
        let function = &unit.program.functions[advice.body];
        if let Some(pair) = pair {
            graph.edge(Node::Listed(id), Some(Node::Local(advice.body, pair)));
        }
        if let Some(value) = value {
            graph.edge(
                Node::Advised(function.locals[value].ty.clone()),
                Some(Node::Local(advice.body, value)),
            )
        }
        graph.edge(Node::Result(advice.body), Some(Node::Advised(function.body.ty.clone())));
    }
    if let Some(PairTypes { argument: data, .. }) = unit.aspects.pair_types {
        for (&index, constructor) in &unit.program.datatypes.data[data].constructors {
            for ty in constructor.fields.iter() {
                graph.edge(Node::Advised(ty.clone()), Some(Node::Field(data, index, 0)))
            }
        }
    }

    let made = graph
        .edges
        .keys()
        .filter_map(|node| if let Node::Made(token) = node { Some((node, *token)) } else { None });
    let mut sets = HashMap::<Node, BTreeSet<Token>>::new();
    let mut pending = made.collect::<Vec<_>>();
    while let Some((node, token)) = pending.pop() {
        if sets.entry(node.clone()).or_default().insert(token) {
            pending.extend(graph.edges.get(node).into_iter().flatten().map(|next| (next, token)));
        }
    }
    sets
}

impl Graph<'_> {
    fn edge(&mut self, from: Node, to: Option<Node>) {
        self.edges.entry(from).or_default().extend(to);
    }

    fn temporary(&mut self) -> Node {
        self.temporaries += 1;
        Node::Temporary(self.temporaries)
    }

    fn local(&self, local: LocalId) -> Node {
        Node::Local(self.function, local)
    }

    /// Whether a value of `ty` holds a pair or advice, outside cells and constructors.
    fn carries(&self, ty: &Type) -> bool {
        match ty {
            Type::Data(data) => self
                .unit
                .aspects
                .pair_types
                .is_some_and(|types| [types.pair, types.body].contains(data)),
            Type::Ref(_) | Type::Array(_) => false,
            _ => ty.parts().iter().any(|part| self.carries(part)),
        }
    }

    /// The value of `expr` goes `into` a node, if into any.
    fn flow(&mut self, expr: &Expr<Unwoven>, into: Option<Node>) {
        let into = into.filter(|_| self.carries(&expr.ty));
        match &expr.kind {
            ExprKind::Local(local) => self.edge(self.local(*local), into),
            ExprKind::Let(local, value) | ExprKind::Assign(local, value) => {
                self.flow(value, Some(self.local(*local)))
            }
            ExprKind::Block(steps) => {
                for (index, step) in steps.iter().enumerate() {
                    self.flow(step, into.clone().filter(|_| index + 1 == steps.len()))
                }
            }
            ExprKind::Apply(op, operands) => self.operation(*op, operands, &expr.ty, into),
            ExprKind::Match(subject, arms) => {
                let whole = self.temporary();
                self.flow(subject, Some(whole.clone()));
                for (pattern, arm) in arms {
                    let Pattern::Constructor(constructor, fields) = pattern else {
                        self.flow(arm, into.clone());
                        continue;
                    };
                    for (index, local) in fields
                        .iter()
                        .enumerate()
                        .filter_map(|(index, local)| Some((index, (*local)?)))
                    {
                        self.edge(
                            subject.ty.data().map_or(whole.clone(), |data| {
                                Node::Field(data, *constructor, index)
                            }),
                            Some(self.local(local)),
                        );
                    }
                    self.flow(arm, into.clone());
                }
            }
            ExprKind::Stage(form) => self.form(form, into),
            // A condition carries nothing, so only the branches flow.
            _ => expr.for_each_child(|child| self.flow(child, into.clone())),
        }
    }

    fn call(&mut self, callee: FunctionId, operands: &[Expr<Unwoven>]) {
        let parameters = &self.unit.program.functions[callee].parameters;
        for (operand, &parameter) in operands.iter().zip(parameters) {
            let own = self.temporary();
            self.edge(own.clone(), Some(Node::Local(callee, parameter)));
            self.edge(own.clone(), Some(Node::Operand(self.function, operand.span)));
            self.flow(operand, Some(own))
        }
    }

    fn operation(&mut self, op: Op, operands: &[Expr<Unwoven>], ty: &Type, into: Option<Node>) {
        match op {
            Op::Call(callee) => {
                self.edge(Node::Result(callee), into);
                return self.call(callee, operands);
            }
            Op::Repeat => return self.call(self.function, operands),
            Op::Load(global) => self.edge(Node::Global(global), into.clone()),
            Op::Data(DataOp::Deref) => self.edge(Node::Cell(ty.clone()), into.clone()),
            Op::Data(DataOp::Sequence(SequenceOp::At | SequenceOp::Freeze))
                if let Type::Array(element) = &operands[0].ty =>
            {
                self.edge(Node::Cell(Type::clone(element)), into.clone())
            }
            _ => {}
        }
        for (index, operand) in operands.iter().enumerate() {
            let into = match (op, ty.data()) {
                (Op::Store(global), _) => Some(Node::Global(global)),
                (Op::Data(DataOp::Construct(constructor)), Some(data)) => {
                    Some(Node::Field(data, constructor, index))
                }
                (
                    Op::Data(
                        DataOp::NewRef
                        | DataOp::SetRef
                        | DataOp::Sequence(SequenceOp::Fill | SequenceOp::Update),
                    ),
                    _,
                ) => Some(Node::Cell(operand.ty.clone())),
                (Op::Data(DataOp::Find), _) if index > 0 => None,
                _ => into.clone(),
            };
            self.flow(operand, into);
        }
    }

    fn form(&mut self, form: &Unwoven, into: Option<Node>) {
        match form {
            Unwoven::Pair(pair) => self.edge(Node::Made(Token::Pair(*pair)), into),
            Unwoven::Advice { advice, pairs, captures } => {
                self.edge(Node::Made(Token::Advice(*advice)), into);
                self.flow(pairs, Some(Node::Listed(*advice)));
                self.call(self.unit.aspects.advice[*advice].body, captures);
            }
            Unwoven::Install(deployment, _, advice) => {
                self.flow(advice, Some(Node::Installed(*deployment)))
            }
            Unwoven::Return { value, pair } => {
                self.flow(value, Some(Node::Advised(value.ty.clone())));
                self.flow(pair, Some(Node::ReturnedTo(value.ty.clone())));
            }
            Unwoven::Entry(Entry { pair, parameter, body, .. }) => {
                self.flow(body, into);
                let Pair { argument, result, .. } = &self.unit.aspects.pairs[*pair];
                for (ty, own) in
                    [(argument, self.local(*parameter)), (result, Node::Result(self.function))]
                {
                    if let Some(ty) = ty {
                        self.edge(own.clone(), Some(Node::Advised(ty.clone())));
                        self.edge(Node::Advised(ty.clone()), Some(own));
                    }
                }
            }
            _ => {
                for child in form.children() {
                    self.flow(child, None);
                }
            }
        }
    }
}
