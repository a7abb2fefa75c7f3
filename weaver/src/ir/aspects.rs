//! Shadows, pointcuts and advice: the part of the IR that the weaver consumes.

use super::check::{Checker, Verdict};
use super::{Constant, Expr, FunctionId, Op, Stage, Type, ids};
use crate::source::Span;
use index_vec::IndexVec;

ids!(SignatureId, AdviceId);

/// The forms that only the weaver understands.
pub enum Unwoven {
    /// An operation that is a join point. The join point begins once the operands are evaluated.
    Operation { signature: SignatureId, op: Op, operands: Vec<Expr<Unwoven>> },
}

#[derive(Default)]
pub struct Aspects {
    pub signatures: IndexVec<SignatureId, Signature>,
    /// Where several pieces apply at one time, they run in this order.
    pub advice: IndexVec<AdviceId, Advice>,
}

/// All that pointcuts and advice can see of a join point. Many shadows may have one signature.
pub struct Signature {
    pub kind: JoinPointKind,
    /// As the source spells it.
    pub name: String,
    /// What [`PointcutKind::Named`] compares its pattern with.
    pub answers_to: Vec<String>,
    pub context: Vec<ContextVariable>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum JoinPointKind {
    Read,
    Assignment,
    Division,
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
}

pub struct Advice {
    /// What reports call it.
    pub name: String,
    pub span: Span,
    pub time: Time,
    /// The join points that the pointcut is tried at.
    pub tried_at: Vec<JoinPointKind>,
    pub pointcut: Pointcut,
    /// A function whose parameters are named after the context that they take.
    pub body: FunctionId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Time {
    Before,
    After,
}

pub struct Pointcut {
    pub kind: PointcutKind,
    pub span: Span,
}

pub enum PointcutKind {
    Kind(JoinPointKind),
    /// A join point that answers to this pattern, in which `*` is any run of characters.
    Named(String),
    /// A condition at run time: a function that takes context as advice does, and is not advised.
    Test(FunctionId),
    Not(Box<Pointcut>),
    /// Tried from left to right, as far as is needed.
    All(Vec<Pointcut>),
    Any(Vec<Pointcut>),
}

impl Time {
    pub fn name(self) -> &'static str {
        match self {
            Time::Before => "before",
            Time::After => "after",
        }
    }
}

impl JoinPointKind {
    pub fn name(self) -> &'static str {
        match self {
            JoinPointKind::Read => "read",
            JoinPointKind::Assignment => "assignment",
            JoinPointKind::Division => "division",
        }
    }

    /// A join point of this kind in a sentence, as in "read of `x`".
    pub fn describe(self, name: &str) -> String {
        match self {
            JoinPointKind::Read => format!("read of `{name}`"),
            JoinPointKind::Assignment => format!("assignment to `{name}`"),
            JoinPointKind::Division => "division".to_owned(),
        }
    }
}

impl Unwoven {
    /// The signature of this form, if it is a shadow.
    pub fn signature(&self) -> Option<SignatureId> {
        match self {
            Unwoven::Operation { signature, .. } => Some(*signature),
        }
    }
}

impl Stage for Unwoven {
    fn children(&self) -> Vec<&Expr<Self>> {
        match self {
            Unwoven::Operation { operands, .. } => operands.iter().collect(),
        }
    }

    fn check(&self, ty: &Type, checker: &mut Checker<'_, Self>) -> Verdict {
        match self {
            Unwoven::Operation { op, operands, .. } => checker.operation(*op, operands, ty),
        }
    }
}
