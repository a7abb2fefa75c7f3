//! One search for what a path names.

use super::scope::{Definition, Entry, Visibility};
use super::{Module, Resolver, Target, ancestors};
use std::sync::Arc;

/// Globs can lead to each other in ever more ways, so a search gives up after this many lookups.
const MOST_LOOKUPS: usize = 5_000;

pub struct Search<'a> {
    resolver: &'a Resolver,
    /// The lookups that are under way, which an import must not start again.
    open: Vec<(Module, String)>,
    lookups: usize,
}

impl<'a> Search<'a> {
    pub fn new(resolver: &'a Resolver) -> Self {
        Search { resolver, open: Vec::new(), lookups: 0 }
    }

    /// What `path` may name, if it is written in `module`.
    pub fn path(&mut self, module: &Module, path: &[String]) -> Vec<Target> {
        let root = ancestors(module).last().unwrap_or(module);
        let root =
            std::iter::successors(Some(root), |own| own.outer.as_ref()).last().unwrap_or(root);
        let (starts, rest) = match path {
            [] => return Vec::new(),
            [first, ..] if first == "self" || first == "super" => {
                (vec![Target::Module(module.clone())], path)
            }
            [first, rest @ ..] if first == "crate" => (vec![Target::Module(root.clone())], rest),
            [first, name, rest @ ..] if first.is_empty() => (self.global(root, name), rest),
            [name, rest @ ..] => (self.lexical(module, root, name, !rest.is_empty()), rest),
        };
        rest.iter().fold(starts, |targets, name| {
            let next = targets.into_iter().flat_map(|target| self.step(module, target, name));
            without_doubts(next.collect())
        })
    }

    fn step(&mut self, asker: &Module, target: Target, name: &str) -> Vec<Target> {
        match target {
            _ if name == "self" => vec![target],
            Target::Module(module) if name == "super" => {
                Vec::from_iter(module.parent.clone().map(Target::Module))
            }
            Target::Module(module) => match self.member(&module, name, asker, true) {
                found if found.is_empty() => vec![Target::Unseen(module, vec![name.into()])],
                found => found,
            },
            Target::Unseen(module, rest) => {
                vec![Target::Unseen(module, [rest, vec![name.into()]].concat())]
            }
            Target::Item(..) => Vec::new(),
        }
    }

    /// What a path that starts with `name` starts at. If it `goes_on`, that is no macro or function.
    fn lexical(
        &mut self,
        module: &Module,
        root: &Module,
        name: &str,
        goes_on: bool,
    ) -> Vec<Target> {
        let mut own = self.member(module, name, module, !goes_on);
        own.retain(|target| !goes_on || !matches!(target, Target::Item(.., Definition::Function)));
        let is_seen = own.iter().any(|target| !matches!(target, Target::Unseen(..)));
        // In `use anyhow::{anyhow, Result}`, the macro does not hide its crate.
        if !is_seen
            && (goes_on || own.is_empty())
            && let Some(other) = self.extern_crate(root, name)
        {
            return vec![other];
        }
        if own.is_empty() && goes_on {
            own = self.member(module, name, module, true);
        }
        if own.is_empty() {
            // The imports of edition 2015 start at the root.
            own = if goes_on { self.member(root, name, module, false) } else { self.prelude(name) };
        }
        own
    }

    fn global(&mut self, root: &Module, name: &str) -> Vec<Target> {
        match self.extern_crate(root, name) {
            Some(other) => vec![other],
            None => self.member(root, name, root, true),
        }
    }

    fn prelude(&mut self, name: &str) -> Vec<Target> {
        let std = self.resolver.root(&self.resolver.std);
        let mut found = self.path(&std, &["crate", "prelude", "v1", name].map(String::from));
        found.retain(|target| matches!(target, Target::Item(..)));
        found
    }

    fn extern_crate(&self, user: &Module, name: &str) -> Option<Target> {
        let other = match name {
            "std" | "core" | "alloc" => self.resolver.std.clone(),
            "self" => user.of.clone(),
            _ if Arc::ptr_eq(&user.of, &self.resolver.std) => return None,
            _ => Arc::new(self.resolver.world.dependency(&user.of, name)?),
        };
        Some(Target::Module(self.resolver.root(&other)))
    }

    /// What `module` has of this name, as far as `asker` may see it.
    fn member(&mut self, module: &Module, name: &str, asker: &Module, globs: bool) -> Vec<Target> {
        let is_open =
            |(own, word): &(Module, String)| word == name && Arc::ptr_eq(&own.scope, &module.scope);
        self.lookups += 1;
        if self.lookups > MOST_LOOKUPS {
            return Vec::new();
        }
        // In `mod send; pub use send::send;`, the import starts at the module of its own name.
        if self.open.iter().any(is_open) {
            let declared = module.declarations().filter(|(own, _)| *own == name);
            let children = declared.filter_map(|(_, own)| self.resolver.child(module, name, own));
            return children.map(Target::Module).collect();
        }
        let needed = match asker.of.root == module.of.root {
            true if asker.path.starts_with(&module.path) => Visibility::Private,
            true => Visibility::InCrate,
            false => Visibility::Public,
        };
        self.open.push((module.clone(), name.into()));
        let mut found = Vec::new();
        let entries = module.scope.entries.get(name).into_iter().flatten();
        for (entry, _) in entries.filter(|(_, visibility)| *visibility >= needed) {
            match entry {
                Entry::Import(path) => match self.path(module, path) {
                    // It still hides the globs and the prelude.
                    lost if lost.is_empty() => {
                        found.push(Target::Unseen(module.clone(), vec![name.into()]))
                    }
                    targets => found.extend(targets),
                },
                Entry::ExternCrate(name) => found.extend(self.extern_crate(module, name)),
                Entry::Module(declared) => {
                    found.extend(self.resolver.child(module, name, declared).map(Target::Module))
                }
                Entry::Item(kind) => {
                    found.push(Target::Item(module.clone(), name.into(), kind.clone()))
                }
            }
        }
        if globs && (found.is_empty() || !module.scope.certain.contains(name)) {
            for (path, _) in module.scope.globs.iter().filter(|(_, own)| *own >= needed) {
                for target in self.path(module, path) {
                    if let Target::Module(other) = target {
                        found.extend(self.member(&other, name, module, true))
                    }
                }
            }
        }
        self.open.pop();
        if let Some(outer) = module.outer.as_ref().filter(|_| found.is_empty()) {
            return self.member(outer, name, asker, globs);
        }
        without_doubts(found)
    }
}

/// Leaves out what is unseen, if anything else has been seen.
fn without_doubts(mut targets: Vec<Target>) -> Vec<Target> {
    let is_seen = |target: &Target| !matches!(target, Target::Unseen(..));
    if targets.iter().any(is_seen) {
        targets.retain(is_seen);
    }
    targets
}
