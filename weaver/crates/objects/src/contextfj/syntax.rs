//! ContextFJ's own forms, as they are parsed.

use crate::syntax::{Expression, Member};
use weave_base::syntax::Name;
use weave_core::ir::Change;

pub struct Layer {
    pub name: Name,
    pub requires: Vec<Name>,
    /// Each class that it refines, with what it adds.
    pub classes: Vec<(Name, Vec<Member>)>,
}

pub enum Form {
    Proceed(Vec<Expression>),
    Change(Change, Name, Box<Expression>),
}
