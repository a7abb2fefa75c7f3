//! The rights at a call of a method.
//!
//! Rights are declared for functions, by where those stand. A call knows only a type or a trait. So it
//! is held to the rights of every method that it may reach.

use super::Callee;
use crate::facts::Facts;
use crate::loading::load;
use crate::modules::Module;
use crate::package::Package;
use crate::protection::Rights;
use crate::resolve::Place;
use crate::survey::survey;
use crate::world::Crate;
use std::collections::HashMap;
use std::sync::Arc;
use weave_base::source::Sources;

/// By a method's name, and that of its trait or else of its type.
#[derive(Default)]
pub struct Methods(HashMap<(String, String), Vec<Method>>);

struct Method {
    /// Where its type must be from, unless it is a trait's.
    package: Option<usize>,
    rights: Rights,
}

impl Methods {
    /// Those with rights, in these crates.
    pub fn protected<'a>(
        package: &Package,
        crates: impl Iterator<Item = &'a Arc<Crate>>,
    ) -> Methods {
        let (mut methods, around) = (Methods::default(), package.surroundings());
        for own in crates.filter(|own| package.protection.has_rights(own.package)) {
            let read = |module: &Module| package.resolver.world.read(&module.file);
            for (unit, mut tree) in load(own, &mut Sources::new(), &mut Vec::new(), read).units {
                survey(&mut tree.items, own, &unit.module.path, &|_| false, |function| {
                    let place = Place::of(own, &unit.module.file, function.signature.ident.span());
                    let Facts { identity, rights, .. } = Facts::of(&function, place, &around);
                    let is_inherent = identity.of_trait.is_empty();
                    let owners = if is_inherent { &identity.of_type } else { &identity.of_trait };
                    for owner in owners.iter().filter_map(|path| path.last()) {
                        let method = Method {
                            package: is_inherent.then_some(own.package),
                            rights: rights.clone(),
                        };
                        methods
                            .0
                            .entry((identity.name().into(), owner.clone()))
                            .or_default()
                            .push(method);
                    }
                });
            }
        }
        methods
    }

    pub fn rights(&self, callee: &Callee) -> impl Iterator<Item = &Rights> {
        let key = match &callee.identity.path[..] {
            [.., owner, name] => (name.clone(), owner.clone()),
            _ => Default::default(),
        };
        let package = callee.of.as_ref().map(|own| own.package);
        let methods = self.0.get(&key).into_iter().flatten();
        methods
            .filter(move |own| own.package.is_none() || own.package == package)
            .map(|own| &own.rights)
    }
}
