//! When the open files are checked, and the latest results.

use crate::documents::Documents;
use crate::programs::{Check, Memory, Program, Scope};
use crate::view::View;
use crate::{MANIFEST, Weaver};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// A second check may start beside one that is under way, so an edit need not wait for a slow one.
const CHECKS_AT_ONCE: usize = 2;

/// A workspace is woven whole, on cores that Rust's own server wants too. So it waits for a pause.
const PAUSE_FOR_RUST: Duration = Duration::from_millis(300);

/// A count of the changes so far.
pub type Moment = u64;

/// One unit for each scope of an open file.
#[derive(Default)]
pub struct Units {
    all: Vec<Unit>,
    pub now: Moment,
}

struct Unit {
    scope: Scope,
    /// The moments of the latest change to it, of the latest check, and of the latest result.
    changed: Moment,
    started: Moment,
    checked: Moment,
    not_before: Instant,
    running: usize,
    /// The files that have changed while a check runs, which may turn out to have read them.
    changed_meanwhile: HashMap<PathBuf, Moment>,
    is_only_typed_in: bool,
    memory: Arc<Mutex<Memory>>,
    programs: Vec<Arc<Program>>,
    /// The latest programs that could be woven.
    woven: Vec<Arc<Program>>,
}

impl Units {
    /// Takes note of typing in a file, or of any other change to it or to which files are open.
    pub fn changed(&mut self, path: &Path, is_typing: bool, documents: &Documents) {
        self.now += 1;
        if !is_typing {
            let scopes =
                Vec::from_iter(documents.iter().filter_map(|(path, own)| Scope::of(path, own)));
            self.all.retain(|unit| scopes.contains(&unit.scope));
            for scope in scopes {
                if self.all.iter().all(|unit| unit.scope != scope) {
                    self.all.push(Unit::new(scope, self.now));
                }
            }
        }
        for unit in self.all.iter_mut().filter(|unit| unit.running > 0) {
            unit.changed_meanwhile.insert(path.into(), self.now);
        }
        // A file that has come into being, in any folder, may be one that a manifest has missed.
        let is_stale =
            |unit: &&mut Unit| unit.depends_on(path) || !is_typing && unit.has_a_faulty_manifest();
        for unit in self.all.iter_mut().filter(is_stale) {
            unit.changed = self.now;
            unit.is_only_typed_in &= is_typing;
            if is_typing && matches!(unit.scope, Scope::Workspace(_)) {
                unit.not_before = Instant::now() + PAUSE_FOR_RUST;
            }
        }
    }

    /// How long it is until a check is due, if one is waiting only for that.
    pub fn pause(&self) -> Option<Duration> {
        let times = self.all.iter().filter(|unit| unit.wants_a_check()).map(|unit| unit.not_before);
        Some(times.min()?.saturating_duration_since(Instant::now()))
    }

    /// The checks that are due. Each must be handed back to [`Units::finish`].
    pub fn start(&mut self, weaver: &Arc<dyn Weaver>, documents: &Documents) -> Vec<Check> {
        let due = self
            .all
            .iter_mut()
            .filter(|own| own.wants_a_check() && own.not_before <= Instant::now());
        let start = |unit: &mut Unit| {
            (unit.started, unit.running) = (self.now, unit.running + 1);
            Check {
                scope: unit.scope.clone(),
                moment: self.now,
                weaver: weaver.clone(),
                documents: documents.clone(),
                memory: unit.memory.clone(),
                is_for_typing: std::mem::replace(&mut unit.is_only_typed_in, true),
            }
        };
        due.map(start).collect()
    }

    /// Whether the result is of use: it is not if a later one has overtaken it, or its files are closed.
    pub fn finish(&mut self, check: &Check, programs: Vec<Program>) -> bool {
        // A scope that has been closed and opened again has a new memory.
        let Some(unit) = self.all.iter_mut().find(|own| Arc::ptr_eq(&own.memory, &check.memory))
        else {
            return false;
        };
        unit.running -= 1;
        let is_latest = check.moment > unit.checked;
        if is_latest {
            unit.checked = check.moment;
            unit.take(programs);
        }
        let missed = unit.changed_meanwhile.iter().filter(|(path, _)| unit.depends_on(path));
        unit.changed = missed.map(|(_, &moment)| moment).fold(unit.changed, Moment::max);
        if unit.running == 0 {
            unit.changed_meanwhile.clear();
        }
        is_latest
    }

    pub fn programs(&self) -> impl Iterator<Item = &Arc<Program>> {
        self.all.iter().flat_map(|unit| &unit.programs)
    }

    /// Whether the results for a file take in all changes up to a moment.
    pub fn is_checked(&self, path: &Path, moment: Moment, documents: &Documents) -> bool {
        let lists_it = |unit: &&Unit| unit.programs.iter().any(|own| own.lists(path));
        let mut units = self.of(path, documents).chain(self.all.iter().filter(lists_it));
        units.all(|unit| unit.checked >= unit.changed.min(moment))
    }

    pub fn view(&self, path: &Path, documents: &Documents) -> View {
        let all = |part: fn(&Unit) -> &[Arc<Program>]| {
            let mut found = Vec::from_iter(self.of(path, documents).flat_map(part).cloned());
            // A manifest in another folder may list the file too. Any list overrules its folder.
            for other in self.all.iter().flat_map(part).filter(|own| own.lists(path)) {
                found.retain(|own| own.is_listed);
                let has_all = |own: &Arc<Program>| other.files.iter().all(|it| own.lists(&it.0));
                if !found.iter().any(has_all) {
                    found.push(other.clone());
                }
            }
            found
        };
        View {
            path: path.into(),
            documents: documents.clone(),
            programs: all(|unit| &unit.programs),
            woven: all(|unit| &unit.woven),
        }
    }

    /// The unit that is there for an open file or, for any other, each that may have read it.
    fn of(&self, path: &Path, documents: &Documents) -> impl Iterator<Item = &Unit> {
        let scope = documents.get(path).and_then(|own| Scope::of(path, own));
        self.all.iter().filter(move |unit| match &scope {
            Some(scope) => unit.scope == *scope,
            None => unit.depends_on(path),
        })
    }
}

impl Unit {
    fn new(scope: Scope, changed: Moment) -> Unit {
        Unit {
            scope,
            changed,
            started: 0,
            checked: 0,
            not_before: Instant::now(),
            running: 0,
            changed_meanwhile: HashMap::new(),
            is_only_typed_in: false,
            memory: Arc::default(),
            programs: Vec::new(),
            woven: Vec::new(),
        }
    }

    fn wants_a_check(&self) -> bool {
        self.started < self.changed && self.running < CHECKS_AT_ONCE
    }

    /// `path` is that of a file or of a folder.
    fn depends_on(&self, path: &Path) -> bool {
        let has_it = |own: &Arc<Program>| {
            own.files.iter().any(|(file, _)| file.starts_with(path))
                || path.canonicalize().is_ok_and(|target| own.targets.contains(&target))
        };
        self.scope.may_read(path) || self.programs.iter().any(has_it)
    }

    fn has_a_faulty_manifest(&self) -> bool {
        self.programs
            .iter()
            .any(|own| matches!(&own.files[..], [(only, _)] if only.ends_with(MANIFEST)))
    }

    /// An earlier plan stays while some of its files are in a program that has none. That of a
    /// workspace also stays while a mistake in the manifest keeps its files from being read.
    fn take(&mut self, programs: Vec<Program>) {
        self.programs = programs.into_iter().map(Arc::new).collect();
        let (new, broken): (Vec<_>, Vec<_>) =
            self.programs.iter().cloned().partition(|own| own.analysis.woven.is_some());
        let is_in =
            |all: &[Arc<Program>], path: &Path| all.iter().any(|own| own.file(path).is_some());
        let is_unread = matches!(self.scope, Scope::Workspace(_))
            && new.is_empty()
            && self.has_a_faulty_manifest();
        let is_wanted = |old: &Program| {
            is_unread
                || old.files.iter().any(|(path, _)| is_in(&broken, path) && !is_in(&new, path))
        };
        self.woven = self.woven.iter().filter(|old| is_wanted(old)).chain(&new).cloned().collect();
    }
}
