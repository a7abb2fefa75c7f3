//! ContextFJ's own forms, once they are checked. `proceed` is a call with a callee of its own.

use crate::front::objects::tree::Expr;
use crate::ir::{Change, LayerId};

/// `ensure`, `with` or `without`.
pub struct Scope {
    pub change: Change,
    pub layer: LayerId,
    pub body: Box<Expr>,
}
