//! What the pattern of a parameter binds, and what it leaves unbound.

use std::collections::HashSet;
use syn::visit_mut::{self, VisitMut};
use syn::{Ident, Pat, PatIdent, Type};

pub fn is_mut_variable(binding: &PatIdent) -> bool {
    binding.mutability.is_some() && binding.by_ref.is_none()
}

/// Whether a name in a pattern may be a unit struct or a constant, and so no variable.
pub fn may_be_constant(name: &Ident, ty: &Type) -> bool {
    name.to_string().starts_with(char::is_uppercase)
        || matches!(ty, Type::Path(ty) if ty.path.segments.last().is_some_and(|last| last.ident == *name))
}

/// The variables of a pattern, in the order of their declaration.
pub fn bindings_of(pattern: &Pat, is_variable: &dyn Fn(&Ident) -> bool) -> Vec<PatIdent> {
    let mut bindings = parts_of(pattern).bindings;
    // The alternatives of an `|` bind the same names.
    let mut seen = HashSet::new();
    bindings
        .retain(|binding| is_variable(&binding.ident) && seen.insert(binding.ident.to_string()));
    bindings
}

/// Whether some of an argument stays where it was passed, once the pattern's variables have moved.
pub fn leaves_a_part(pattern: &Pat, ty: &Type) -> bool {
    let Parts { bindings, has_wildcard } = parts_of(pattern);
    let stays = |own: &PatIdent| own.by_ref.is_some() || may_be_constant(&own.ident, ty);
    has_wildcard || bindings.is_empty() || bindings.iter().any(stays)
}

#[derive(Default)]
struct Parts {
    bindings: Vec<PatIdent>,
    has_wildcard: bool,
}

fn parts_of(pattern: &Pat) -> Parts {
    let mut parts = Parts::default();
    parts.visit_pat_mut(&mut pattern.clone());
    parts
}

impl VisitMut for Parts {
    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        match pattern {
            Pat::Ident(binding) => self.bindings.push(binding.clone()),
            Pat::Struct(fields) => self.has_wildcard |= fields.rest.is_some(),
            Pat::Wild(_) | Pat::Rest(_) | Pat::Macro(_) => self.has_wildcard = true,
            _ => {}
        }
        visit_mut::visit_pat_mut(self, pattern);
    }
}
