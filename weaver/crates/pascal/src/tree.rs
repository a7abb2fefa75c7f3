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

impl Program {
    /// Visits a pointcut and its parts, those that its names stand for included.
    pub fn walk_expanded<'a>(
        &'a self,
        pointcut: &'a Pointcut,
        visit: &mut dyn FnMut(&'a Pointcut),
    ) {
        pointcut.walk(&mut |part| match &part.kind {
            PointcutKind::Named(name) => self.walk_expanded(&self.pointcuts[&key(name)].1, visit),
            _ => visit(part),
        });
    }

    /// Whether the pointcut of this advice, with its names expanded, has a part that passes `test`.
    pub fn mentions(&self, advice: &Advice, test: fn(&PointcutKind) -> bool) -> bool {
        let mut found = false;
        self.walk_expanded(&advice.pointcut, &mut |part| found |= test(&part.kind));
        found
    }

    pub fn is_tried_at_divisions(&self, advice: &Advice) -> bool {
        self.mentions(advice, |part| matches!(part, PointcutKind::Division))
    }
}
