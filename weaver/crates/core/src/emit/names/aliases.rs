//! Names for the types that are too long to read.

use super::{Names, Scope};
use crate::ir::Type;
use weave_base::diagnostic::wording::camel_case;

/// The most that the depths of a type's parts may add up to. It is what clippy allows in an `Outcome`.
const MOST_COMPLEX: usize = 24;

impl Names {
    /// Names `ty` if it needs that even once its parts have their names.
    pub(super) fn abbreviate(&mut self, ty: &Type, types: &mut Scope<'_>) {
        if matches!(ty, Type::Record(_)) || self.aliases.contains_key(ty) {
            return;
        }
        ty.parts().iter().for_each(|part| self.abbreviate(part, types));
        if self.complexity(ty, 2) > MOST_COMPLEX {
            let mut nouns = Vec::new();
            ty.walk(&mut |part| {
                nouns.extend(Some(self.noun(part)).filter(|noun| !nouns.contains(noun)))
            });
            nouns.truncate(4);
            nouns.rotate_left(1);
            self.aliases.insert(ty.clone(), types.fresh(&camel_case(&nouns.join("_"))));
        }
    }

    fn complexity(&self, ty: &Type, depth: usize) -> usize {
        let is_name = matches!(ty, Type::Record(_)) || self.aliases.contains_key(ty);
        depth
            + ty.parts()
                .iter()
                .filter(|_| !is_name)
                .map(|part| self.complexity(part, depth + 1))
                .sum::<usize>()
    }
}
