//! AspectML's aspect forms once they are checked.

use crate::front::ml::tree::{Clause, Expr, Function};
use crate::front::ml::types::Ty;
use crate::ir::{End, Time};

#[derive(Clone)]
pub enum Form {
    Advice(Advice),
    Install(End, Expr, Expr),
    /// The value, and the pair.
    Return(Expr, Expr),
    /// Each clause has patterns for the pair, its argument, and the rest of the stack.
    StackCase(Expr, Vec<(Top, Clause)>),
}

#[derive(Clone)]
pub struct Advice {
    pub time: Time,
    pub is_volatile: bool,
    pub pairs: Expr,
    /// Which of the pair, the argument or result, and the stack its function takes, in that order.
    pub takes: [bool; 3],
    pub function: Function,
}

#[derive(Clone)]
pub enum Top {
    Nothing,
    Anything,
    /// With the type of the argument.
    Among(Expr, Ty),
}
