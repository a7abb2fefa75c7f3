//! The aspect forms that can stand inside an expression, once they are checked.

use super::{Clause, Expr, Function};
use crate::types::Ty;
use weave_core::ir::{End, Time};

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

/// Around advice has no name in the source, so it is named after its label.
pub fn advice_name(label: &str) -> String {
    format!("around_{}", label.replace('.', "_"))
}
