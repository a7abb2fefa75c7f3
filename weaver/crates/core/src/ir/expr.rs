//! Expressions. Evaluation is strict and left to right.

use super::check::{Checker, Verdict};
use super::{
    Change, ClassId, Connective, DataOp, DynamicId, ExternId, FieldId, FunctionId, GlobalId,
    JoinId, LayerId, LocalId, Number, Numeric, Pattern, Routine, TableId, Type,
};
use weave_base::source::Span;

/// The [`Expr::size`] up to which code is worth copying into its callers.
pub const SMALL: usize = 120;

/// The forms that exist at only one stage of the pipeline.
pub trait Stage: Sized {
    /// The subexpressions, in the order of evaluation.
    fn children(&self) -> Vec<&Expr<Self>>;

    /// Checks this form, which claims to have type `ty`.
    fn check(&self, ty: &Type, checker: &mut Checker<'_, Self>) -> Verdict;
}

#[derive(Clone)]
pub struct Expr<S> {
    pub kind: ExprKind<S>,
    pub ty: Type,
    /// Where a failure of this operation is reported.
    pub span: Span,
}

#[derive(Clone)]
pub enum ExprKind<S> {
    Constant(Constant),
    Local(LocalId),
    /// Declares a variable for the rest of the enclosing block.
    Let(LocalId, Box<Expr<S>>),
    Assign(LocalId, Box<Expr<S>>),
    /// Evaluates all the operands, then operates.
    Apply(Op, Vec<Expr<S>>),
    /// Has the value of its last step, or else is a unit.
    Block(Vec<Expr<S>>),
    If(Box<Expr<S>>, Box<Expr<S>>, Box<Expr<S>>),
    While(Box<Expr<S>>, Box<Expr<S>>),
    /// `&&` or `||`, which evaluates its right side only if that decides.
    ShortCircuit(Connective, Box<Expr<S>>, Box<Expr<S>>),
    /// Leaves the function. It cannot stand inside a thunk.
    Return(Box<Expr<S>>),
    /// Delays an expression, which shares the variables around it.
    Thunk(Box<Expr<S>>),
    /// Takes the first arm that fits. One always does.
    Match(Box<Expr<S>>, Vec<(Pattern, Expr<S>)>),
    /// Evaluates the first expression, which may leave off by [`Op::Jump`] for the second.
    Join(JoinId, Box<Expr<S>>, Box<Expr<S>>),
    /// Evaluates the first expression, and if that fails the second, with the failure in a
    /// variable.
    Try(Box<Expr<S>>, LocalId, Box<Expr<S>>),
    /// Evaluates the body for each element of a vector.
    ForEach(Box<Expr<S>>, LocalId, Box<Expr<S>>),
    Stage(Box<S>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Int(i64),
    Bool(bool),
    Text(String),
    /// With its bits.
    Number(Number, u64),
    Byte(u8),
    Bytes(Vec<u8>),
    /// Of any nullable type.
    Null,
    /// One of the known sequences of the [`LayerTables`](super::LayerTables).
    Layers(usize),
}

/// An expression that costs nothing and always has the same value, and so can be repeated.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Atom {
    Constant(Constant, Type),
    Local(LocalId, Type),
}

/// A primitive operation. [`super::check`] gives the type of each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Load(GlobalId),
    Store(GlobalId),
    Call(FunctionId),
    /// Calls the host.
    Extern(ExternId),
    Arithmetic(Arithmetic),
    Negate,
    Numeric(Numeric),
    Routine(Routine),
    Compare(Comparison),
    Not,
    /// `and` or `or` of two operands that are both evaluated.
    Logic(Connective),
    ReadInt,
    /// Prints its operands.
    Write,
    /// Ends the line of output, unless it is empty.
    FreshLine,
    /// Joins the printed forms of its operands.
    Concatenate,
    /// Makes an object from all its fields.
    New(ClassId),
    Get(FieldId),
    Set(FieldId),
    /// Whether two references are to one object, or are both `null`.
    Same,
    /// Changes the type of a value that is known to have the new one, or that never arrives.
    Convert,
    /// Fails on `null`.
    NonNull,
    /// Fails on an object that is not of the result's class.
    Cast,
    /// Gives `null` for an object that is not of the result's class.
    Narrow,
    Invoke,
    Dynamic(DynamicId),
    /// Appends an entry of this kind to a table.
    Push(TableId, usize),
    /// Removes all of an object's entries.
    Remove(TableId),
    Snapshot(TableId),
    Change(Change, LayerId),
    /// The layer of the partial method that comes next in a sequence, from a position.
    NextLayer,
    /// Whether a sequence that is kept as a set has this layer.
    HasLayer(LayerId),
    Data(DataOp),
    Jump(JoinId),
    /// Starts the function again, with these arguments. It stands in tail position.
    Repeat,
    /// Marks a place that control cannot reach.
    Unreachable,
}

/// Each fails on overflow, and the divisions on a zero divisor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    /// Rounds toward zero.
    Divide,
    Remainder,
    /// Rounds toward minus infinity.
    FloorDivide,
    FloorRemainder,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Op {
    /// Whether the operation itself can end the program. A call fails if its callee does.
    pub fn can_fail(self) -> bool {
        use Op::*;
        match self {
            Data(op) => op.can_fail(),
            Routine(routine) => routine.can_fail,
            _ => matches!(
                self,
                Arithmetic(_)
                    | Negate
                    | ReadInt
                    | Write
                    | FreshLine
                    | NonNull
                    | Cast
                    | Invoke
                    | Extern(_)
            ),
        }
    }
}

impl Comparison {
    /// The same, with its sides exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Comparison::Less => Comparison::Greater,
            Comparison::LessOrEqual => Comparison::GreaterOrEqual,
            Comparison::Greater => Comparison::Less,
            Comparison::GreaterOrEqual => Comparison::LessOrEqual,
            Comparison::Equal | Comparison::NotEqual => self,
        }
    }

    pub fn opposite(self) -> Self {
        match self {
            Comparison::Equal => Comparison::NotEqual,
            Comparison::NotEqual => Comparison::Equal,
            Comparison::Less => Comparison::GreaterOrEqual,
            Comparison::LessOrEqual => Comparison::Greater,
            Comparison::Greater => Comparison::LessOrEqual,
            Comparison::GreaterOrEqual => Comparison::Less,
        }
    }
}

impl Constant {
    pub fn ty(&self) -> Type {
        match self {
            Constant::Int(_) => Type::Int,
            Constant::Bool(_) => Type::Bool,
            Constant::Text(_) => Type::Text,
            Constant::Number(number, _) => Type::Number(*number),
            Constant::Byte(_) => Type::Byte,
            Constant::Bytes(_) => Type::Bytes,
            Constant::Layers(_) => Type::Layers,
            Constant::Null => Type::Nullable(super::Hierarchy::ROOT),
        }
    }
}

impl Atom {
    pub fn at<S>(&self, span: Span) -> Expr<S> {
        let (kind, ty) = match self {
            Atom::Constant(constant, ty) => (ExprKind::Constant(constant.clone()), ty),
            Atom::Local(local, ty) => (ExprKind::Local(*local), ty),
        };
        Expr { kind, ty: ty.clone(), span }
    }
}

impl<S: Stage> Expr<S> {
    /// Visits the subexpressions, in the order of evaluation.
    pub fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Self)) {
        match &self.kind {
            ExprKind::Constant(_) | ExprKind::Local(_) => {}
            ExprKind::Let(_, child)
            | ExprKind::Assign(_, child)
            | ExprKind::Return(child)
            | ExprKind::Thunk(child) => visit(child),
            ExprKind::Apply(_, children) | ExprKind::Block(children) => {
                children.iter().for_each(visit)
            }
            ExprKind::If(a, b, c) => [&**a, b, c].into_iter().for_each(visit),
            ExprKind::Match(subject, arms) => {
                visit(subject);
                arms.iter().for_each(|(_, arm)| visit(arm));
            }
            ExprKind::Join(_, a, b)
            | ExprKind::Try(a, _, b)
            | ExprKind::ForEach(a, _, b)
            | ExprKind::While(a, b)
            | ExprKind::ShortCircuit(_, a, b) => [&**a, b].into_iter().for_each(visit),
            ExprKind::Stage(form) => form.children().into_iter().for_each(visit),
        }
    }

    /// Visits this expression and everything in it, each before its parts.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.for_each_child(|child| child.walk(visit));
    }

    /// Visits what is evaluated when this expression is, which leaves out the insides of thunks.
    pub fn walk_outside_thunks(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        if !matches!(self.kind, ExprKind::Thunk(_)) {
            self.for_each_child(|child| child.walk_outside_thunks(visit));
        }
    }

    /// Whether this expression or anything in it passes `test`.
    pub fn any(&self, test: impl Fn(&Self) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |expr| found |= test(expr));
        found
    }

    pub fn children(&self) -> Vec<&Self> {
        let mut children = Vec::new();
        self.for_each_child(|child| children.push(child));
        children
    }

    /// Its outermost form, if that belongs to this stage.
    pub fn form(&self) -> Option<&S> {
        if let ExprKind::Stage(form) = &self.kind { Some(form) } else { None }
    }

    /// In nodes.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |_| size += 1);
        size
    }

    /// Visits every form of this stage in the expression, with its place.
    pub fn walk_stage<'a>(&'a self, mut visit: impl FnMut(&'a S, Span)) {
        self.walk(&mut |expr| {
            if let ExprKind::Stage(form) = &expr.kind {
                visit(form, expr.span);
            }
        });
    }

    /// Copies the outermost form into another stage, with `child` applied to its subexpressions in
    /// the order of evaluation. A form that belongs to this stage is handed back instead.
    pub fn map<T>(&self, mut child: impl FnMut(&Self) -> Expr<T>) -> Result<Expr<T>, &S> {
        let mut boxed = |expr: &Self| Box::new(child(expr));
        let kind = match &self.kind {
            ExprKind::Constant(constant) => ExprKind::Constant(constant.clone()),
            ExprKind::Local(local) => ExprKind::Local(*local),
            ExprKind::Let(local, value) => ExprKind::Let(*local, boxed(value)),
            ExprKind::Assign(local, value) => ExprKind::Assign(*local, boxed(value)),
            ExprKind::Return(value) => ExprKind::Return(boxed(value)),
            ExprKind::Thunk(body) => ExprKind::Thunk(boxed(body)),
            ExprKind::Apply(op, operands) => {
                ExprKind::Apply(*op, operands.iter().map(child).collect())
            }
            ExprKind::Block(steps) => ExprKind::Block(steps.iter().map(child).collect()),
            ExprKind::If(a, b, c) => ExprKind::If(boxed(a), boxed(b), boxed(c)),
            ExprKind::While(a, b) => ExprKind::While(boxed(a), boxed(b)),
            ExprKind::ShortCircuit(op, a, b) => ExprKind::ShortCircuit(*op, boxed(a), boxed(b)),
            ExprKind::Match(subject, arms) => {
                let subject = boxed(subject);
                ExprKind::Match(
                    subject,
                    arms.iter().map(|(pattern, arm)| (pattern.clone(), child(arm))).collect(),
                )
            }
            ExprKind::Join(join, a, b) => ExprKind::Join(*join, boxed(a), boxed(b)),
            ExprKind::Try(a, failure, b) => ExprKind::Try(boxed(a), *failure, boxed(b)),
            ExprKind::ForEach(a, element, b) => ExprKind::ForEach(boxed(a), *element, boxed(b)),
            ExprKind::Stage(form) => return Err(form),
        };
        Ok(Expr { kind, ty: self.ty.clone(), span: self.span })
    }
}
