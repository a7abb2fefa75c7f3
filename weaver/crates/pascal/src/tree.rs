//! A checked program. Checking only sorts the items, so its parts are as they were written.

pub use super::syntax::*;
use std::collections::BTreeMap;
use weave_base::syntax::Name;

/// Its maps are keyed by [`key`].
#[derive(Default)]
pub struct Program {
    pub statements: Vec<Statement>,
    /// In declaration order.
    pub advice: Vec<Advice>,
    pub pointcuts: BTreeMap<String, (Name, Pointcut)>,
    /// Each variable that is read or assigned, as it is first spelled.
    pub variables: BTreeMap<String, Name>,
}
