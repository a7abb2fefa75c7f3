//! ContextFJ's own forms, once they are checked. `proceed` is a call with a callee of its own.

use crate::tree::Expr;
use weave_core::ir::{Change, LayerId};

/// `ensure`, `with` or `without`.
pub struct Scope {
    pub change: Change,
    pub layer: LayerId,
    pub body: Box<Expr>,
}
