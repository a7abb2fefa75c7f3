//! Going through all that a crate defines or re-exports, as far as a pattern leads.

use super::scope::{Definition, Entry, Visibility};
use super::search::Search;
use super::{Module, Resolver, Target};
use crate::pattern::{Path, Progress, Segments};
use crate::world::Crate;
use std::collections::{HashSet, VecDeque};
use std::sync::Arc;

/// Something that a path leads to.
pub struct Entity {
    pub sort: Sort,
    /// The crate that defines it, and its path below the root of that.
    pub of: Arc<Crate>,
    pub path: Path,
    /// The path that has led to it, below the root of the crate that is walked.
    pub spelled: Path,
    /// How far that has got in the pattern.
    pub progress: Progress,
}

pub enum Sort {
    /// With the names that it is seen to have.
    Module(HashSet<String>),
    /// A type or a trait.
    Owner,
    Function,
    /// What the pattern spells out and a module is not seen to have. A macro may write it.
    Unseen,
}

impl Resolver {
    /// `start` is how far the name of the crate has got in `pattern`.
    pub(crate) fn walk(
        &self,
        own: &Arc<Crate>,
        pattern: &Segments,
        start: Progress,
    ) -> Vec<Entity> {
        let mut pending = VecDeque::from([(Target::Module(self.root(own)), Path::new(), start)]);
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        while let Some((target, spelled, progress)) = pending.pop_front() {
            let (module, rest) = target.clone().split();
            let (of, path) = (module.of.clone(), [&module.path[..], &rest].concat());
            // A crate of the workspace does not make another's functions its own by naming them again.
            let is_foreign =
                of.root != own.root && !own.is_dependency || Arc::ptr_eq(&of, &self.std);
            let is_function = matches!(target, Target::Item(.., Definition::Function));
            if is_foreign
                || !seen.insert((of.root.clone(), path.clone(), is_function, progress.clone()))
            {
                continue;
            }
            let mut follow = |name: &String, next: &dyn Fn() -> Vec<Target>| {
                let progress = pattern.step(&progress, name, "");
                let spelled = [&spelled[..], std::slice::from_ref(name)].concat();
                let targets = if progress.is_empty() { Vec::new() } else { next() };
                pending.extend(
                    targets.into_iter().map(|own| (own, spelled.clone(), progress.clone())),
                );
            };
            // Each is tried only where the pattern has it, or they would follow each other without end.
            let spelled_out = Vec::from_iter(pattern.spelled_out_after(&progress));
            let unseen = |name: &String| {
                vec![Target::Unseen(
                    module.clone(),
                    [&rest[..], std::slice::from_ref(name)].concat(),
                )]
            };
            let sort = match &target {
                Target::Module(_) => {
                    let mut names = HashSet::new();
                    for (source, least) in self.with_its_globs(&module) {
                        for (name, entries) in &source.scope.entries {
                            names.insert(name.clone());
                            follow(name, &|| self.exported(&source, name, entries, least));
                        }
                    }
                    let missing = spelled_out.into_iter().filter(|own| !names.contains(*own));
                    missing.for_each(|name| follow(name, &|| unseen(name)));
                    Sort::Module(names)
                }
                Target::Unseen(..) => {
                    let deeper = spelled_out.into_iter().filter(|own| !rest.contains(own));
                    deeper.for_each(|name| follow(name, &|| unseen(name)));
                    Sort::Unseen
                }
                Target::Item(.., Definition::Alias(_)) => continue,
                Target::Item(.., Definition::Function) => Sort::Function,
                Target::Item(..) => Sort::Owner,
            };
            found.push(Entity { sort, of, path, spelled, progress });
        }
        found
    }

    /// A module and those that it re-exports whole, each with the least visibility that counts there.
    fn with_its_globs(&self, module: &Module) -> Vec<(Module, Visibility)> {
        let mut all = vec![(module.clone(), Visibility::Private)];
        let mut done = 0;
        while let Some((source, _)) = all.get(done).cloned() {
            let globs = source.scope.globs.iter().filter(|(_, own)| *own > Visibility::Private);
            for target in globs.flat_map(|(path, _)| Search::new(self).path(&source, path)) {
                if let Target::Module(other) = target
                    && all.iter().all(|(own, _)| !Arc::ptr_eq(&own.scope, &other.scope))
                {
                    all.push((other, Visibility::InCrate));
                }
            }
            done += 1;
        }
        all
    }

    /// What a module defines or re-exports under a name. What it only imports is another's.
    fn exported(
        &self,
        module: &Module,
        name: &str,
        entries: &[(Entry, Visibility)],
        least: Visibility,
    ) -> Vec<Target> {
        let targets = |(entry, visibility): &(Entry, Visibility)| match entry {
            Entry::Item(kind) => vec![Target::Item(module.clone(), name.into(), kind.clone())],
            Entry::Module(declared) => {
                // A file may declare itself, under a `cfg` that ends the recursion.
                let is_circular = |child: &Module| {
                    super::ancestors(module).any(|own| Arc::ptr_eq(&own.scope, &child.scope))
                };
                let child = self.child(module, name, declared).filter(|own| !is_circular(own));
                Vec::from_iter(child.map(Target::Module))
            }
            _ if *visibility == Visibility::Private => Vec::new(),
            _ => Search::new(self).path(module, &["self".into(), name.into()]),
        };
        entries.iter().filter(|(_, visibility)| *visibility >= least).flat_map(targets).collect()
    }
}
