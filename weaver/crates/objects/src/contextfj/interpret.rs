//! ContextFJ's operational semantics: `mbody` of Figure 2, and RC-ENSURE of Figure 3.

use super::tree::Scope;
use crate::class_table::{ClassTable, MethodId};
use crate::interpret::{Environment, Evaluated, Interpreter};
use std::rc::Rc;
use weave_core::ir::{Change, ClassId, LayerId};

/// Oldest first.
pub type Sequence = Rc<[LayerId]>;

/// The paper's `<C, L', L>`: where a search for a method stands.
#[derive(Clone)]
pub struct Cursor {
    pub class: ClassId,
    /// How many of `layers` are still to be tried in this class.
    pub remaining: usize,
    /// The layers that were active when the search began.
    pub layers: Sequence,
}

impl Cursor {
    pub fn at(class: ClassId, layers: Sequence) -> Cursor {
        Cursor { class, remaining: layers.len(), layers }
    }

    /// The next definition of `name`, leaving the cursor where its `proceed` goes on from.
    pub fn advance(&mut self, name: &str, table: &ClassTable) -> Option<MethodId> {
        loop {
            // MB-LAYER and MB-NEXTLAYER.
            while self.remaining > 0 {
                self.remaining -= 1;
                if let Some(partial) =
                    table.definition(self.class, name, Some(self.layers[self.remaining]))
                {
                    return Some(partial);
                }
            }
            // MB-CLASS and MB-SUPER.
            if let Some(base) = table.definition(self.class, name, None) {
                return Some(base);
            }
            *self = Cursor::at(table.hierarchy.parent(self.class)?, self.layers.clone());
        }
    }
}

impl<'a> Interpreter<'a, '_, '_> {
    pub fn scope(&mut self, scope: &'a Scope, environment: &mut Environment<'a>) -> Evaluated<'a> {
        let outer = self.layers.clone();
        let others = outer.iter().copied().filter(|&layer| layer != scope.layer);
        self.layers = match scope.change {
            Change::Ensure if outer.contains(&scope.layer) => outer.clone(),
            Change::Ensure | Change::With => others.chain([scope.layer]).collect(),
            Change::Without => others.collect(),
        };
        let result = self.evaluate(&scope.body, environment);
        self.layers = outer;
        result
    }
}
