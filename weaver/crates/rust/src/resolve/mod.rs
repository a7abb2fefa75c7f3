//! Following a path to its definition: through `use` declarations, globs and modules, in a crate,
//! its dependencies and `std`.
//!
//! Files are read only as a search comes to them, so a large dependency costs little. Macros are not
//! expanded, and another crate's `cfg` is not known. So a path has a list of targets, which may be
//! empty.

mod scope;
mod search;
mod types;
mod walk;

pub use scope::Scope;
pub use types::Context;
pub use walk::{Entity, Sort};

use super::loading;
use super::modules::{Folder, normal};
use super::pattern::Path;
use super::source::Position;
use super::world::{Crate, World};
use scope::{Declaration, Definition, Entry};
use search::Search;
use std::collections::HashMap;
use std::path::{self, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use weave_base::source::Sources;

const STD: &str = include_str!("std.rs.txt");

/// Remembers what it has read of a [`World`].
pub struct Resolver {
    pub(super) world: Arc<dyn World>,
    std: Arc<Crate>,
    memory: Mutex<Memory>,
}

#[derive(Default)]
struct Memory {
    /// Each by the root of a crate, and a file of it.
    scopes: HashMap<(PathBuf, PathBuf), Option<Arc<Scope>>>,
    modules: HashMap<(PathBuf, PathBuf), Module>,
    /// By the address and the path of a module's scope, and a path that is written there.
    targets: HashMap<(usize, Path, Path), Vec<Target>>,
}

/// Where something is written.
#[derive(Clone)]
pub struct Place {
    pub of: Arc<Crate>,
    pub file: PathBuf,
    pub position: Position,
    /// The items of the blocks around it, the outermost first.
    pub blocks: Vec<Arc<Scope>>,
}

type Module = Arc<Node>;

#[derive(Clone)]
struct Node {
    of: Arc<Crate>,
    /// From the crate's root.
    path: Path,
    parent: Option<Module>,
    /// If it is a block: what is around it, whose names it sees too.
    outer: Option<Module>,
    scope: Arc<Scope>,
    file: PathBuf,
    folder: Folder,
    /// Whether it stands in for a file that no declaration leads to.
    is_guessed: bool,
}

#[derive(Clone)]
enum Target {
    Module(Module),
    Item(Module, String, Definition),
    /// The rest of a path that leads into a module, and to nothing that can be seen there.
    Unseen(Module, Path),
}

impl Resolver {
    /// One that has read nothing yet.
    pub fn new(world: Arc<dyn World>) -> Resolver {
        let std = Crate { name: "std".into(), root: "<std>".into(), ..Crate::default() };
        let std = Arc::new(Crate { is_dependency: true, ..std });
        Resolver { world, std, memory: Mutex::default() }
    }

    /// Spares it the reading of a file that has been parsed already.
    pub(super) fn learn(&self, own: &Crate, file: &path::Path, items: &[syn::Item]) {
        let scope = Arc::new(Scope::of(items, own));
        self.memory().scopes.entry((own.root.clone(), normal(file))).or_insert(Some(scope));
    }

    /// The paths of the definitions that `path` may name, as a pattern would give them there.
    pub(super) fn definitions(&self, place: &Place, path: &[String]) -> Vec<Path> {
        let spell = |target: Target| {
            let (module, rest) = target.split();
            let is_own = module.of.root == place.of.root;
            let start = if is_own { module.of.prefix() } else { module.of.name.clone() };
            [&[start], &module.path[..], &rest].concat()
        };
        self.targets(place, path).into_iter().map(spell).collect()
    }

    /// The names that the module at `path` may have, by its globs too.
    pub(super) fn names_in(&self, place: &Place, path: &[String]) -> Vec<String> {
        let (mut pending, mut seen) = (self.targets(place, path), Vec::<Module>::new());
        while let Some(target) = pending.pop() {
            if let Target::Module(module) = target
                && !seen.iter().any(|own| Arc::ptr_eq(&own.scope, &module.scope))
            {
                pending.extend(
                    module
                        .scope
                        .globs
                        .iter()
                        .flat_map(|(path, _)| Search::new(self).path(&module, path)),
                );
                seen.push(module);
            }
        }
        seen.iter().flat_map(|module| module.scope.entries.keys().cloned()).collect()
    }

    /// Whether `path` leads to a type, a trait, a function or a module that can be seen.
    pub(super) fn finds(&self, place: &Place, path: &[String]) -> bool {
        self.targets(place, path).iter().any(|target| !matches!(target, Target::Unseen(..)))
    }

    /// Whether the trait at `path` declares this method `#[track_caller]`. Nothing if it is not found.
    pub(super) fn tracks(&self, place: &Place, path: &[String], method: &str) -> Option<bool> {
        let tracks = |target: Target| match target {
            Target::Item(.., Definition::Trait(tracked)) => {
                Some(tracked.iter().any(|own| own == method))
            }
            _ => None,
        };
        self.targets(place, path).into_iter().filter_map(tracks).max()
    }

    fn targets(&self, place: &Place, path: &[String]) -> Vec<Target> {
        self.follow(&self.module_at(place), path)
    }

    fn follow(&self, module: &Module, path: &[String]) -> Vec<Target> {
        let search = || Search::new(self).path(module, path);
        // A block's scope is freed, and its address may then be another's.
        if module.outer.is_some() {
            return search();
        }
        let key = (Arc::as_ptr(&module.scope).addr(), module.path.clone(), path.to_vec());
        let known = self.memory().targets.get(&key).cloned();
        known.unwrap_or_else(|| {
            let targets = search();
            self.memory().targets.insert(key, targets.clone());
            targets
        })
    }

    fn memory(&self) -> MutexGuard<'_, Memory> {
        self.memory.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn scope(&self, own: &Crate, file: &path::Path) -> Option<Arc<Scope>> {
        let key = (own.root.clone(), normal(file));
        if let Some(known) = self.memory().scopes.get(&key) {
            return known.clone();
        }
        let mut scope = None;
        let bytes = if file == self.std.root { Some(STD.into()) } else { self.world.read(file) };
        if let Some(bytes) = bytes {
            self.world.parse_apart(&mut || {
                let tree = loading::add(file, &bytes, &mut Sources::new());
                scope = tree.ok().map(|(_, tree)| Arc::new(Scope::of(&tree.items, own)));
            });
        }
        self.memory().scopes.insert(key, scope.clone());
        scope
    }

    fn root(&self, own: &Arc<Crate>) -> Module {
        Arc::new(Node {
            of: own.clone(),
            path: Path::new(),
            parent: None,
            outer: None,
            scope: self.scope(own, &own.root).unwrap_or_default(),
            file: own.root.clone(),
            folder: Folder::around(&own.root),
            is_guessed: false,
        })
    }

    fn child(&self, parent: &Module, name: &str, declared: &Declaration) -> Option<Module> {
        let path = declared.path.as_deref();
        let (scope, file, folder) = match &declared.inline {
            Some((scope, _)) => {
                (scope.clone(), parent.file.clone(), parent.folder.inline(name, path))
            }
            None => {
                parent.folder.files(name, path).into_iter().find_map(|(file, folder)| {
                    Some((self.scope(&parent.of, &file)?, file, folder))
                })?
            }
        };
        let path = [&parent.path[..], &[name.into()]].concat();
        let (of, is_guessed) = (parent.of.clone(), parent.is_guessed);
        Some(Arc::new(Node {
            of,
            path,
            parent: Some(parent.clone()),
            outer: None,
            scope,
            file,
            folder,
            is_guessed,
        }))
    }

    /// The innermost module or block around a place.
    fn module_at(&self, place: &Place) -> Module {
        let key = (place.of.root.clone(), normal(&place.file));
        let known = self.memory().modules.get(&key).cloned();
        let mut module = known.unwrap_or_else(|| {
            let root = self.root(&place.of);
            let module = self.module_of(&root, &key.1).unwrap_or_else(|| self.guess(root, place));
            self.memory().modules.insert(key, module.clone());
            module
        });
        let is_around = |(_, own): &(&String, &Declaration)| {
            own.inline.as_ref().is_some_and(|(_, lines)| lines.contains(&place.position))
        };
        loop {
            let inner = module.declarations().find(is_around);
            match inner.and_then(|(name, declared)| self.child(&module, name, declared)) {
                Some(inner) => module = inner,
                None => break,
            }
        }
        place.blocks.iter().fold(module, |outer, scope| {
            Arc::new(Node {
                scope: scope.clone(),
                outer: Some(outer.clone()),
                ..Node::clone(&outer)
            })
        })
    }

    /// The module of a file, at or below `start`. Only the files on the way to it are read.
    fn module_of(&self, start: &Module, file: &path::Path) -> Option<Module> {
        if normal(&start.file) == file {
            return Some(start.clone());
        }
        let may_lead_there = |(name, own): &(&String, &Declaration)| {
            let is_on_the_way = file.with_extension("").iter().any(|part| part == name.as_str());
            own.inline.is_some() || own.path.is_some() || is_on_the_way
        };
        start.declarations().filter(may_lead_there).find_map(|(name, declared)| {
            let child = self.child(start, name, declared)?;
            let is_circular = declared.inline.is_none()
                && ancestors(start).any(|own| normal(&own.file) == normal(&child.file));
            if is_circular { None } else { self.module_of(&child, file) }
        })
    }

    /// An aspect file, or one that is included, counts as a module just inside the root.
    fn guess(&self, root: Module, place: &Place) -> Module {
        Arc::new(Node {
            of: place.of.clone(),
            path: vec![place.file.display().to_string()],
            parent: Some(root),
            outer: None,
            scope: self.scope(&place.of, &place.file).unwrap_or_default(),
            file: place.file.clone(),
            folder: Folder::around(&place.file),
            is_guessed: true,
        })
    }
}

impl Place {
    pub fn root_of(own: &Crate) -> Place {
        Place {
            of: Arc::new(own.clone()),
            file: own.root.clone(),
            position: (0, 0),
            blocks: Vec::new(),
        }
    }

    pub fn of(own: &Arc<Crate>, file: &path::Path, token: proc_macro2::Span) -> Place {
        let position = (token.start().line, token.start().column);
        Place { of: own.clone(), file: file.into(), position, blocks: Vec::new() }
    }
}

/// The module first, and the root last.
fn ancestors(module: &Module) -> impl Iterator<Item = &Module> {
    std::iter::successors(Some(module), |own| own.parent.as_ref())
}

impl Node {
    fn declarations(&self) -> impl Iterator<Item = (&String, &Declaration)> {
        self.scope.entries.iter().flat_map(|(name, entries)| {
            entries.iter().filter_map(move |(entry, _)| match entry {
                Entry::Module(declared) => Some((name, declared)),
                _ => None,
            })
        })
    }
}

impl Target {
    fn split(self) -> (Module, Path) {
        match self {
            Target::Module(module) => (module, Path::new()),
            Target::Item(module, name, _) => (module, vec![name]),
            Target::Unseen(module, rest) => (module, rest),
        }
    }
}
