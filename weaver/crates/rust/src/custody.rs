//! Telling a sealed module's own calls from those that come from outside it.
//!
//! A thread notes which sealed module has control. Each function of such a module takes it. Control can
//! leave again through a callback, so any other function or closure that spells the name of an advised,
//! sealed function first gives it up. Likewise a closure of the module's own takes it back.

use super::calls::shadows::{Deferred, Shadows};
use super::edits::Edits;
use super::facts::Facts;
use super::file::FileInHand;
use super::package::Package;
use super::spelling::spell;
use std::collections::BTreeSet;

impl Package {
    /// The names of the advised functions of sealed modules: of the woven crates, and of those they use.
    pub fn sealed_names(&self) -> &BTreeSet<String> {
        &self.sealed_names
    }

    /// Tells it the [`Package::sealed_names`] of the crates that its own use, before it weaves them.
    pub fn inherit(mut self, sealed_names: BTreeSet<String>) -> Package {
        self.sealed_names = sealed_names;
        self
    }

    /// Who is to have control in a function with this body.
    pub(super) fn custody(&self, function: &Facts, body: &str) -> Option<u64> {
        match function.seal {
            _ if self.sealed_names.is_empty() || function.obstacle.is_some() => None,
            Some(seal) => Some(seal.number),
            None => self.spells_a_sealed_name(body).then_some(0),
        }
    }

    /// Does so for closures and `async` blocks, and says whether there are any.
    pub(super) fn defer_custody(
        &self,
        file: &FileInHand<'_>,
        shadows: &Shadows,
        edits: &mut Edits,
    ) -> bool {
        let (hub, mut closings) =
            (spell(self.names.hub(proc_macro2::Span::call_site())), Vec::new());
        for deferred in &shadows.deferred {
            let (Deferred::Closure(range) | Deferred::Async(range)) = deferred;
            let region = shadows.region_at(range.start);
            let is_shown = region.shown_by.is_some() || !region.assertions.is_empty();
            if is_shown || !self.spells_a_sealed_name(&file.text[range.clone()]) {
                continue;
            }
            let number = self.function_around(file, region).seal.map_or(0, |own| own.number);
            let (opening, closing) = match deferred {
                Deferred::Closure(_) => {
                    (format!("{{ let __weave_custody = {hub}::seals::enter({number}); "), " }")
                }
                Deferred::Async(_) => (format!("{hub}::seals::entering({number}, "), ")"),
            };
            edits.open(range, opening);
            closings.push((range.end, closing));
        }
        closings.iter().rev().for_each(|&(at, closing)| edits.insert(at, closing));
        !closings.is_empty()
    }

    fn spells_a_sealed_name(&self, text: &str) -> bool {
        let mut words = text.split(|c: char| !unicode_ident::is_xid_continue(c));
        !self.sealed_names.is_empty() && words.any(|word| self.sealed_names.contains(word))
    }
}
