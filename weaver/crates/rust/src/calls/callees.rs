//! Turning the patterns of `call` into the paths that the compiler is asked about.
//!
//! It takes no wildcards, so each is expanded: in a crate with sources by a walk through its modules, in
//! `std` from a list, and in the last segment from the names that the calling crate spells. A path that
//! leads nowhere does no harm.

use super::declarations::Declarations;
use super::words::Words;
use crate::aspects::CallId;
use crate::package::Package;
use crate::pattern::{Identity, Path, Segments};
use crate::resolve::{Entity, Sort};
use crate::world::Crate;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::PathBuf;
use std::sync::Arc;
use weave_base::diagnostic::Diagnostic;
use weave_plan::fits;

const STD: &str = include_str!("std.txt");
const PARTS_OF_STD: [&str; 3] = ["std", "core", "alloc"];
/// Modules that neither `core` nor `alloc` has.
const ONLY_IN_STD: &str = "backtrace env fs io os path process thread";

/// With more paths than this in one crate, it pays to read which methods each type has.
const FEW_PATHS: usize = 5_000;
/// The compiler takes about a second for each 50,000.
const MOST_PATHS: usize = 500_000;

/// A function, a method or a constructor that some pattern fits.
#[derive(Clone)]
pub struct Callee {
    /// The crate that defines it, unless that is a part of `std`.
    pub of: Option<Arc<Crate>>,
    /// By where it is defined. The path starts with `crate` if that is in the calling crate.
    pub identity: Identity,
    pub patterns: BTreeSet<CallId>,
    /// The path by which the calling crate could name it, if it is another's.
    pub spelled: Option<Path>,
    /// Whether it is known to be a free function.
    pub is_function: bool,
}

/// Those of one crate.
#[derive(Default)]
pub struct Callees {
    /// By the root of the crate that defines each, and its path there.
    all: BTreeMap<(PathBuf, Path), Callee>,
    /// What the compiler is to call each, with whether it is sure to mean just that.
    paths: BTreeMap<String, (bool, (PathBuf, Path))>,
}

/// A crate that a pattern is held against.
pub struct Root {
    pub own: Arc<Crate>,
    /// What the calling crate calls it, if that depends on it directly.
    known_as: Option<String>,
}

struct Expander<'a> {
    package: &'a Package,
    caller: &'a Arc<Crate>,
    id: CallId,
    pattern: &'a Segments,
    /// Those that fit the last segment.
    names: Vec<&'a String>,
    /// Those of the names that a method may have.
    members: Vec<&'a String>,
    callees: &'a mut Callees,
}

impl Callee {
    pub fn path(&self) -> String {
        self.identity.written()
    }

    pub fn is_constructor(&self) -> bool {
        !self.is_function && self.identity.name().starts_with(char::is_uppercase)
    }
}

impl Callees {
    pub fn of(
        package: &Package,
        caller: &Arc<Crate>,
        words: &Words,
    ) -> Result<Callees, Diagnostic> {
        let mut callees = Callees::default();
        for (id, (pattern, span)) in package.aspects.calls.iter_enumerated() {
            let mut expander = Expander::new((package, caller), (id, pattern), words, &mut callees);
            expander.in_std(words.all.contains("no_std"));
            expander.roots().iter().for_each(|root| expander.in_crate(root));
            if callees.paths.len() > MOST_PATHS {
                let message =
                    format!("in `{}`, this stands for over {MOST_PATHS} paths", caller.name);
                return Err(Diagnostic::error("limit", message, *span)
                    .help("start the pattern with the name of a crate and a module"));
            }
        }
        Ok(callees)
    }

    /// Of two paths to one function, the compiler reports the later. So those that are in doubt come first.
    pub fn paths(&self) -> Vec<&str> {
        let mut paths = Vec::from_iter(&self.paths);
        paths.sort_by_key(|(_, (is_sure, _))| *is_sure);
        paths.into_iter().map(|(path, _)| &**path).collect()
    }

    pub fn get(&self, path: &str) -> Option<&Callee> {
        self.all.get(&self.paths.get(path)?.1)
    }
}

impl Package {
    /// A crate, and all that it links.
    pub(super) fn linked(&self, caller: &Arc<Crate>) -> Vec<Root> {
        let world = &self.resolver.world;
        let mut linked = vec![Root { own: caller.clone(), known_as: None }];
        let mut done = 0;
        while let Some(user) = linked.get(done) {
            for (name, own) in world.dependencies(&user.own) {
                if linked.iter().all(|root| root.own.root != own.root) {
                    linked.push(Root { own: Arc::new(own), known_as: (done == 0).then_some(name) });
                }
            }
            done += 1;
        }
        linked
    }
}

impl<'a> Expander<'a> {
    fn new(
        (package, caller): (&'a Package, &'a Arc<Crate>),
        (id, pattern): (CallId, &'a Segments),
        words: &'a Words,
        callees: &'a mut Callees,
    ) -> Self {
        let last = &pattern.written()[pattern.written().len() - 1];
        let (mut names, mut members) = (vec![last], vec![last]);
        if last.contains('*') {
            names = words.all.iter().filter(|word| fits(last, word)).collect();
            members = names.iter().copied().filter(|own| words.may_be_a_member(own)).collect();
        }
        Expander { package, caller, id, pattern, names, members, callees }
    }

    /// A crate that `may_lack_std` can still have `core` and `alloc`.
    fn in_std(&mut self, may_lack_std: bool) {
        let split = |path: &str| Path::from_iter(path.split_terminator("::").map(String::from));
        let mut owners = Vec::new();
        for line in STD.lines().filter(|line| !line.starts_with('#')) {
            let (module, types) = line.split_once(' ').unwrap_or((line, ""));
            let module = split(module);
            owners
                .extend(types.split_whitespace().map(|own| [&module[..], &[own.into()]].concat()));
            owners.extend((!module.is_empty()).then_some(module));
        }
        let written = &self.pattern.written()[..self.pattern.written().len() - 1];
        let is_spelled_out = written.len() > 1
            && PARTS_OF_STD.contains(&&*written[0])
            && written.iter().all(|own| !own.contains('*'));
        let mut fitting = Vec::from_iter(owners.iter().filter(|own| self.leads_into(own)).cloned());
        if fitting.is_empty() && is_spelled_out {
            // `std` has some types in two modules, as it has `HashMap`, and others are not in the list.
            let is_same =
                |own: &&Path| own.len() > 2 && own[1] == written[1] && own.last() == written.last();
            let unlisted = || [&["std".into()], &written[1..]].concat();
            fitting.push(owners.iter().find(is_same).cloned().unwrap_or_else(unlisted));
        }
        for owner in fitting {
            let is_module =
                owner.len() > 1 && owner[owner.len() - 1].starts_with(char::is_lowercase);
            let is_in_parts = may_lack_std
                && owner.len() > 1
                && !ONLY_IN_STD.split(' ').any(|own| own == owner[1]);
            let is_listed = owners.contains(&owner);
            let mut names = if is_module { self.names.clone() } else { self.members.clone() };
            names.retain(|own| self.names.len() == 1 || !own.starts_with(char::is_uppercase));
            for name in names {
                let path = [&owner[..], std::slice::from_ref(name)].concat();
                let firsts = if is_in_parts { &PARTS_OF_STD[..] } else { &[&*path[0]] };
                let asked = firsts
                    .iter()
                    .map(|first| format!("{first}::{}", path[1..].join("::")))
                    .collect();
                let (identity, patterns) = (Identity::plain("std", &path), BTreeSet::new());
                let callee = Callee {
                    of: None,
                    identity,
                    patterns,
                    spelled: Some(path),
                    is_function: false,
                };
                self.add(callee, asked, is_listed);
            }
        }
    }

    /// Whether the pattern has only its last segment left, after this path into `std`.
    fn leads_into(&self, owner: &Path) -> bool {
        let step = |progress: Vec<usize>, name: &str| self.pattern.step(&progress, name, "");
        let below = owner.strip_prefix(&["std".to_owned()]);
        PARTS_OF_STD.iter().any(|first| {
            let module =
                [Some(*first), below.is_none().then_some("primitive")].into_iter().flatten();
            let path = module.chain(below.unwrap_or(owner).iter().map(String::as_str));
            self.pattern.is_within(1, &path.fold(self.pattern.start(false), step))
        })
    }

    /// The calling crate, those of the workspace that it links, and the others that may have a callee.
    fn roots(&self) -> Vec<Root> {
        let mut linked = self.package.linked(self.caller);
        let first = &self.pattern.written()[0];
        let is_decided = first == "crate"
            || PARTS_OF_STD.contains(&&**first)
            || linked.iter().any(|own| self.names_root(own));
        linked.retain(|root| {
            Arc::ptr_eq(&root.own, self.caller)
                || self.names_root(root)
                || !root.own.is_dependency && !PARTS_OF_STD.contains(&&**first)
                || !is_decided && root.known_as.is_some() && self.may_be_in(&root.own)
        });
        linked
    }

    fn names_root(&self, root: &Root) -> bool {
        matches!(self.pattern.written(), [first, _, ..] if root.own.name == *first || root.known_as.as_ref() == Some(first))
    }

    /// Looks at the text of a dependency, which is far cheaper than a walk through it.
    fn may_be_in(&self, own: &Crate) -> bool {
        let world = &self.package.resolver.world;
        match self.pattern.written() {
            [.., owner, _] if !owner.contains('*') => {
                let signs =
                    ["struct", "enum", "trait", "union", "mod"].map(|own| format!("{own} {owner}"));
                let root = world.read(&own.root).unwrap_or_default();
                let root = String::from_utf8_lossy(&root);
                let re_exports =
                    root.split("pub use").skip(1).filter_map(|own| own.split(';').next());
                re_exports.into_iter().any(|own| own.contains(owner))
                    || world.has_text(own, &mut |text| signs.iter().any(|sign| text.contains(sign)))
            }
            segments => {
                let start = segments[segments.len() - 1].split('*').next().unwrap_or_default();
                world.has_text(own, &mut |text| text.contains(&format!("fn {start}")))
            }
        }
    }

    fn in_crate(&mut self, root: &Root) {
        let (own, pattern) = (&root.own, self.pattern);
        let is_named = self.names_root(root) && own.is_dependency;
        let start = match is_named {
            true => pattern.step(&pattern.start(true), &pattern.written()[0], ""),
            false => pattern.step(&pattern.start(false), &own.prefix(), &own.name),
        };
        let entities = self.package.resolver.walk(own, pattern, start);
        let owners =
            Vec::from_iter(entities.iter().filter(|own| pattern.is_within(1, &own.progress)));
        let mut declarations = BTreeMap::new();
        let is_pruned = self.names.len() > 1 && owners.len() * self.names.len() > FEW_PATHS;
        for owner in owners {
            let mut names = self.names.clone();
            match &owner.sort {
                Sort::Function => continue,
                Sort::Module(seen) => names.retain(|name| !seen.contains(*name)),
                Sort::Owner => names = self.members.clone(),
                Sort::Unseen => {}
            }
            if is_pruned {
                let read = || Declarations::of(self.package, &owner.of);
                let declarations = declarations.entry(&owner.of.root).or_insert_with(read);
                let owner = owner.path.last().filter(|_| !matches!(owner.sort, Sort::Module(_)));
                let declared: HashSet<_> =
                    declarations.names_in(owner.map(String::as_str)).collect();
                names.retain(|name| declared.contains(&***name));
            }
            names.into_iter().for_each(|name| self.add_entity(root, owner, Some(name)));
        }
        let is_callable = |own: &&Entity| matches!(own.sort, Sort::Function | Sort::Owner);
        let fitting = entities.iter().filter(|own| pattern.is_within(0, &own.progress));
        fitting.filter(is_callable).for_each(|own| self.add_entity(root, own, None));
    }

    /// Adds the entity itself, or its member of this name.
    fn add_entity(&mut self, root: &Root, entity: &Entity, member: Option<&String>) {
        let whole = |first: &String, path: &Path| {
            Path::from_iter([first].into_iter().chain(path).chain(member).cloned())
        };
        let Entity { of, path, spelled, sort, .. } = entity;
        let first = if of.root == self.caller.root { of.prefix() } else { of.name.clone() };
        let callee = Callee {
            of: Some(of.clone()),
            identity: Identity::plain(&of.name, &whole(&first, path)),
            patterns: BTreeSet::new(),
            spelled: root.known_as.as_ref().map(|name| whole(name, spelled)),
            is_function: matches!(sort, Sort::Function),
        };
        let asked = [whole(&of.name, path), whole(&root.own.name, spelled)];
        let is_sure = matches!(sort, Sort::Function | Sort::Owner);
        self.add(callee, asked.iter().map(|own| own.join("::")).collect(), is_sure);
    }

    fn add(&mut self, callee: Callee, asked: Vec<String>, is_sure: bool) {
        let root = callee.of.as_ref().map(|own| own.root.clone()).unwrap_or_default();
        let key = (root, callee.identity.path.clone());
        for path in asked {
            let entry = self.callees.paths.entry(path).or_insert((is_sure, key.clone()));
            if is_sure && !entry.0 {
                *entry = (is_sure, key.clone());
            }
        }
        let spelled = callee.spelled.clone();
        let known = self.callees.all.entry(key).or_insert(callee);
        known.spelled = known.spelled.take().or(spelled);
        known.patterns.insert(self.id);
    }
}
