//! The classes, layers and event types, linked by `extends` and `requires`.
//!
//! No member or body can be checked against a declaration whose links are broken. So that is set
//! aside like one with a syntax error, and the rest are linked again without it.

use super::{Declarer, Part};
use crate::class_table::ClassTable;
use crate::ptolemy::tree::EventTypes;
use crate::syntax::{Declaration, File, Member};
use crate::{contextfj, ptolemy};
use std::collections::{BTreeMap, HashSet};
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Sources;
use weave_base::syntax::Gaps;

/// Each round sets aside what stood on the one before, and a long chain would take quadratic time.
const MOST_ROUNDS: usize = 32;

pub struct Skeleton<'s> {
    /// Those that have not been set aside.
    pub(super) declarations: Vec<&'s Declaration>,
    pub(super) table: ClassTable,
    pub(super) parts: Vec<Part<'s>>,
    pub(super) event_types: EventTypes,
}

impl<'s> Skeleton<'s> {
    /// Adds to `faults` why declarations are set aside, and to `gaps` what those declare.
    pub fn new(
        files: &'s [File],
        sources: &Sources,
        gaps: &mut Gaps,
        diagnostics: &mut Vec<Diagnostic>,
        faults: &mut Vec<Diagnostic>,
    ) -> Option<Skeleton<'s>> {
        let mut declarations = Vec::from_iter(files.iter().flat_map(|file| &file.declarations));
        let mut broken = HashSet::from_iter(declarations.iter().filter_map(|own| match own {
            Declaration::EventType(event) if event.context.is_none() => Some(&event.name.text),
            _ => None,
        }));
        for _ in 0..MOST_ROUNDS {
            set_aside(&mut declarations, &broken, gaps);
            let mut errors = Vec::new();
            if let Some(skeleton) = Skeleton::link(&declarations, &mut errors) {
                diagnostics.extend(errors);
                skeleton.methods_without_result().for_each(|name| gaps.add(name));
                return Some(skeleton);
            }
            // Each of these errors is at the name of its declaration, or after that.
            let names = declarations.iter().filter_map(|own| own.type_name());
            let names = BTreeMap::from_iter(names.map(|name| (name.span, &name.text)));
            let owners = errors.iter().filter_map(|own| names.range(..=own.span()).next_back());
            broken = owners.map(|(_, name)| *name).collect();
            faults.extend(errors.into_iter().filter(|error| !gaps.excuse(error, sources)));
        }
        None
    }

    /// These are read as constructors, and so are in no table.
    fn methods_without_result(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().flat_map(|part| {
            let names = part.members.iter().filter_map(|member| match member {
                Member::Constructor(own) => Some(own.name.text.as_str()),
                _ => None,
            });
            names.filter(|&name| name != self.table.class_name(part.class))
        })
    }

    fn link(declarations: &[&'s Declaration], errors: &mut Vec<Diagnostic>) -> Option<Self> {
        let mut declarer = Declarer::new(errors);
        let mut parts = declarer.classes(declarations)?;
        parts.extend(contextfj::check::layers(&mut declarer, declarations)?);
        let event_types = ptolemy::check::event_types(&mut declarer, declarations)?;
        Some(Skeleton {
            declarations: declarations.into(),
            table: declarer.table,
            parts,
            event_types,
        })
    }
}

/// Takes out the declarations of these names, both of them if one is declared twice.
fn set_aside(declarations: &mut Vec<&Declaration>, names: &HashSet<&String>, gaps: &mut Gaps) {
    names.iter().for_each(|name| gaps.add(name));
    let is_named =
        |own: &mut &Declaration| own.type_name().is_some_and(|own| names.contains(&own.text));
    for declaration in declarations.extract_if(.., is_named) {
        // What a layer adds would be missed in the classes that stay.
        if let Declaration::Layer(layer) = declaration {
            let members = layer.classes.iter().flat_map(|(_, members)| members);
            members.flat_map(Member::names).for_each(|name| gaps.add(&name.text));
        }
    }
}
