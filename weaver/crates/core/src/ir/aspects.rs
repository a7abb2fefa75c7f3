//! Shadows, pointcuts and advice: the part of the IR that the weaver consumes.

use super::check::{Checker, Verdict};
use super::check::{require, same};
use super::{
    AdviceId, ClassId, Constant, Convention, End, Entry, Expr, Function, FunctionId, JoinPointKind,
    LocalId, Op, Pair, PairId, PairTypes, Stage, Time, Type, ids,
};
use index_vec::IndexVec;
use std::collections::BTreeMap;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;

ids!(SignatureId, DeploymentId, LayerId);

/// The forms that only the weaver understands.
pub enum Unwoven {
    /// An operation that is a join point. The join point begins once the operands are evaluated.
    Operation {
        signature: SignatureId,
        op: Op,
        operands: Vec<Expr<Unwoven>>,
    },
    /// An expression that is a join point, with the values of the signature's context.
    Region {
        signature: SignatureId,
        context: Vec<Expr<Unwoven>>,
        body: Expr<Unwoven>,
    },
    Send(MethodCall),
    Call(Call),
    /// Puts declared advice in force.
    Deploy(DeploymentId),
    /// A control-flow pair. A local one is new each time.
    Pair(PairId),
    Entry(Entry),
    /// A value of advice, from a list of pairs and what its function captures.
    Advice {
        advice: AdviceId,
        pairs: Expr<Unwoven>,
        captures: Vec<Expr<Unwoven>>,
    },
    Install(DeploymentId, End, Expr<Unwoven>),
    /// Ends the nearest activation of a pair.
    Return {
        value: Expr<Unwoven>,
        pair: Expr<Unwoven>,
    },
    /// Deploys the advice of this object's class, ahead of all that is deployed.
    Register(Expr<Unwoven>),
    /// Withdraws every deployment of this object.
    Unregister(Expr<Unwoven>),
    /// Changes the active layers for the whole extent of the body.
    Scope {
        change: Change,
        layer: LayerId,
        body: Expr<Unwoven>,
    },
}

/// A call through a label, which declared advice can come between.
pub struct Call {
    pub signature: SignatureId,
    /// What the label means without advice.
    pub function: FunctionId,
    /// If it is the `proceed` of this advice, it meets only earlier advice, and is no join point.
    pub below: Option<AdviceId>,
    pub argument: Expr<Unwoven>,
}

/// A call of a method, by its name.
pub struct MethodCall {
    pub method: String,
    pub lookup: Lookup,
    /// Its signature, if it is a join point.
    pub signature: Option<SignatureId>,
    /// The receiver, which is not `null`, and then the arguments.
    pub operands: Vec<Expr<Unwoven>>,
}

/// Where the search for a method starts.
#[derive(Clone, Copy, PartialEq)]
pub enum Lookup {
    /// At the class of the receiver.
    Virtual,
    /// At this class, which the receiver is known to have.
    Exactly(ClassId),
    /// At this class, among the layers that the caller was looked up in.
    Super(ClassId),
    /// Just past the caller, among those layers.
    Proceed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
    /// Makes the layer the newest, unless it is active.
    Ensure,
    /// Makes the layer the newest.
    With,
    Without,
}

pub struct Layer {
    pub name: String,
    pub span: Span,
}

#[derive(Default)]
pub struct Aspects {
    pub signatures: IndexVec<SignatureId, Signature>,
    /// Where several pieces apply at one time, they run in this order.
    pub advice: IndexVec<AdviceId, Advice>,
    pub layers: IndexVec<LayerId, Layer>,
    pub pairs: IndexVec<PairId, Pair>,
    /// Present if the program has pairs, advice or stacks as values.
    pub pair_types: Option<PairTypes>,
    /// Shadows that are not in the program, as they have no advice or can never run.
    pub absent: Vec<(SignatureId, Span)>,
}

/// All that pointcuts and advice can see of a join point. Many shadows may have one signature.
pub struct Signature {
    pub kind: JoinPointKind,
    /// As the source spells it.
    pub name: String,
    /// What [`PointcutKind::Named`] compares its pattern with.
    pub answers_to: Vec<String>,
    /// The labels that a call through this one goes on to, in order.
    pub forwards: Vec<Forward>,
    pub context: Vec<ContextVariable>,
    /// Whether its shadows stand in advice. It need be set only if some pointcut asks.
    pub is_in_advice: bool,
    pub result: Type,
    pub span: Span,
}

/// A label behind another.
pub struct Forward {
    pub name: String,
    pub declared: Span,
    /// What declares the label in front of it.
    pub by: Span,
    /// Whether that is a signature, and not a `val`.
    pub is_sealed: bool,
}

/// A value that advice can ask for by name.
pub struct ContextVariable {
    pub name: String,
    pub ty: Type,
    pub source: Source,
    /// Whether `after` advice gets the join point's result under this name instead.
    pub becomes_result: bool,
}

#[derive(Clone)]
pub enum Source {
    Constant(Constant),
    Operand(usize),
    /// An operation without operands, done as the join point begins.
    AtEntry(Op),
    /// The result, as earlier `after` advice has left it.
    Result,
}

pub struct Advice {
    /// What reports call it.
    pub name: String,
    pub span: Span,
    pub time: Time,
    /// The join points that the pointcut is tried at.
    pub tried_at: Vec<JoinPointKind>,
    pub pointcut: Pointcut,
    /// A function whose parameters are named after the context that they take. After an operation,
    /// what it gives, if anything, replaces the result.
    pub body: FunctionId,
    pub deployment: Deployment,
}

/// When advice is in force.
#[derive(PartialEq)]
pub enum Deployment {
    Always,
    /// From this deployment on, ahead of all earlier advice.
    Declared(DeploymentId),
    /// From each time that it is installed, on the pairs that it lists.
    Installed(Convention),
    /// Once for each registration of an object of this class. It runs that object's `method`, which
    /// is the advice's body or an override. In `around` advice, that takes the rest of the chain.
    Registered {
        class: ClassId,
        method: String,
    },
    /// While the layer is active, for receivers of this class. It goes on by [`Lookup::Proceed`].
    Layered {
        class: ClassId,
        layer: LayerId,
    },
}

pub struct Pointcut {
    pub kind: PointcutKind,
    /// The context that it gives to a handler.
    pub exposes: BTreeMap<String, Type>,
    pub span: Span,
}

pub enum PointcutKind {
    Kind(JoinPointKind),
    /// A join point that answers to this pattern, in which `*` is any run of characters.
    Named(String),
    /// A join point that stands in the text of some advice.
    InAdvice,
    /// A condition at run time: a function that takes context as advice does, and is not advised.
    Test(FunctionId),
    /// `cflow`: this join point matches, or one that is under way does.
    Within(Box<Pointcut>),
    Not(Box<Pointcut>),
    /// A list of pairs, which the program computes.
    Computed,
    /// Tried from left to right, as far as is needed.
    All(Vec<Pointcut>),
    Any(Vec<Pointcut>),
}

/// The parameters of a method that runs around events.
pub struct HandlerParameters<'a> {
    pub receiver: LocalId,
    /// The rest of the chain.
    pub thunk: LocalId,
    pub context: &'a [LocalId],
}

impl<S> Function<S> {
    /// The parameters that take context, in the method of a binding that runs at this time.
    pub fn context_parameters(&self, time: Time) -> &[LocalId] {
        if time == Time::Around { self.handler_parameters().context } else { &self.parameters[1..] }
    }

    pub fn handler_parameters(&self) -> HandlerParameters<'_> {
        let [receiver, thunk, ref context @ ..] = self.parameters[..] else {
            unreachable!("a handler takes its receiver and a thunk")
        };
        HandlerParameters { receiver, thunk, context }
    }
}

impl Lookup {
    /// Whether it starts from the active layers, rather than going on with the caller's search.
    pub fn is_fresh(self) -> bool {
        matches!(self, Lookup::Virtual | Lookup::Exactly(_))
    }
}

impl MethodCall {
    pub fn receiver_class(&self) -> ClassId {
        self.operands[0].ty.class().expect("a receiver is an object")
    }
}

impl Signature {
    /// One that no pointcut can name, and that has no context and no result.
    pub fn new(kind: JoinPointKind, name: String, span: Span) -> Self {
        Signature {
            kind,
            name,
            answers_to: Vec::new(),
            forwards: Vec::new(),
            context: Vec::new(),
            is_in_advice: false,
            result: Type::Unit,
            span,
        }
    }

    /// The type of the rest of the chain, at a join point of this signature.
    pub fn thunk(&self) -> Type {
        Type::Thunk(self.result.clone().into())
    }
}

impl Advice {
    /// The class and the method, if this is deployed by registration.
    pub fn handler(&self) -> Option<(ClassId, &str)> {
        match &self.deployment {
            Deployment::Registered { class, method } => Some((*class, method)),
            _ => None,
        }
    }

    pub fn convention(&self) -> Convention {
        let Deployment::Installed(convention) = self.deployment else {
            unreachable!("only advice that is a value is installed")
        };
        convention
    }

    /// The warning that no site has it in its chain.
    pub fn never_runs(&self, why: &str) -> Diagnostic {
        let message = format!("this {} can never run", self.noun());
        Diagnostic::warning("never-runs", message, self.span).note(why)
    }

    /// What its language calls it.
    pub fn noun(&self) -> &'static str {
        match self.deployment {
            Deployment::Registered { .. } => "binding",
            Deployment::Layered { .. } => "partial method",
            _ => "advice",
        }
    }
}

impl Pointcut {
    pub fn parts(&self) -> &[Pointcut] {
        match &self.kind {
            PointcutKind::Kind(_)
            | PointcutKind::Named(_)
            | PointcutKind::InAdvice
            | PointcutKind::Test(_)
            | PointcutKind::Computed => &[],
            PointcutKind::Within(inner) | PointcutKind::Not(inner) => std::slice::from_ref(inner),
            PointcutKind::All(parts) | PointcutKind::Any(parts) => parts,
        }
    }

    /// Whether it can have this value at some join point of this kind.
    pub fn can_be_at(&self, kind: JoinPointKind, value: bool) -> bool {
        let part = |part: &Pointcut| part.can_be_at(kind, value);
        match (&self.kind, value) {
            (PointcutKind::Kind(own), _) => (*own == kind) == value,
            (PointcutKind::Not(inner), _) => inner.can_be_at(kind, !value),
            (PointcutKind::All(parts), true) | (PointcutKind::Any(parts), false) => {
                parts.iter().all(part)
            }
            (PointcutKind::All(parts) | PointcutKind::Any(parts), _) => parts.iter().any(part),
            _ => true,
        }
    }

    pub fn first_name(&self) -> Option<&str> {
        match &self.kind {
            PointcutKind::Named(name) => Some(name),
            _ => self.parts().iter().find_map(Pointcut::first_name),
        }
    }

    pub fn is_written_as(&self, other: &Pointcut) -> bool {
        match (&self.kind, &other.kind) {
            (PointcutKind::Kind(a), PointcutKind::Kind(b)) => a == b,
            (PointcutKind::Named(a), PointcutKind::Named(b)) => a == b,
            (PointcutKind::Test(a), PointcutKind::Test(b)) => a == b,
            (a, b) => {
                let (ours, theirs) = (self.parts(), other.parts());
                std::mem::discriminant(a) == std::mem::discriminant(b)
                    && ours.len() == theirs.len()
                    && ours.iter().zip(theirs).all(|(a, b)| a.is_written_as(b))
            }
        }
    }
}

impl Unwoven {
    /// The signature of this form, if it is a shadow.
    pub fn signature(&self) -> Option<SignatureId> {
        match self {
            Unwoven::Operation { signature, .. } | Unwoven::Region { signature, .. } => {
                Some(*signature)
            }
            Unwoven::Send(send) => send.signature,
            Unwoven::Call(call) => call.below.is_none().then_some(call.signature),
            _ => None,
        }
    }

    pub fn deployment(&self) -> Option<DeploymentId> {
        match self {
            Unwoven::Deploy(deployment) | Unwoven::Install(deployment, ..) => Some(*deployment),
            _ => None,
        }
    }
}

impl Stage for Unwoven {
    fn children(&self) -> Vec<&Expr<Self>> {
        match self {
            Unwoven::Operation { operands, .. } => operands.iter().collect(),
            Unwoven::Region { context, body, .. } => context.iter().chain([body]).collect(),
            Unwoven::Send(send) => send.operands.iter().collect(),
            Unwoven::Register(object) | Unwoven::Unregister(object) => vec![object],
            Unwoven::Scope { body, .. } => vec![body],
            Unwoven::Call(call) => vec![&call.argument],
            Unwoven::Deploy(_) | Unwoven::Pair(_) => Vec::new(),
            Unwoven::Entry(entry) => vec![&entry.identity, &entry.body],
            Unwoven::Advice { pairs, captures, .. } => {
                [pairs].into_iter().chain(captures).collect()
            }
            Unwoven::Install(_, _, advice) => vec![advice],
            Unwoven::Return { value, pair } => vec![value, pair],
        }
    }

    fn check(&self, ty: &Type, checker: &mut Checker<'_, Self>) -> Verdict {
        match self {
            Unwoven::Operation { op, operands, .. } => checker.operation(*op, operands, ty),
            Unwoven::Region { context, body, .. } => {
                context.iter().try_for_each(|value| checker.expr(value))?;
                checker.expect(body, ty)
            }
            Unwoven::Scope { body, .. } => checker.expect(body, ty),
            Unwoven::Call(call) => {
                checker.operation(Op::Call(call.function), std::slice::from_ref(&call.argument), ty)
            }
            Unwoven::Deploy(_) => same(&Type::Unit, ty),
            Unwoven::Entry(entry) => {
                checker.expr(&entry.identity).and_then(|()| checker.expect(&entry.body, ty))
            }
            // The types of these are checked once the weaver has made them operations.
            Unwoven::Pair(_)
            | Unwoven::Advice { .. }
            | Unwoven::Install(..)
            | Unwoven::Return { .. } => {
                self.children().into_iter().try_for_each(|child| checker.expr(child))
            }
            // The types of the arguments are checked once the weaver has made this a call.
            Unwoven::Send(send) => {
                send.operands.iter().try_for_each(|operand| checker.expr(operand))?;
                require(matches!(send.operands[0].ty, Type::Object(_)), "a receiver is not null")
            }
            Unwoven::Register(object) | Unwoven::Unregister(object) => {
                checker.expr(object)?;
                require(matches!(object.ty, Type::Object(_)), "what is registered is not null")?;
                same(&Type::Unit, ty)
            }
        }
    }
}
