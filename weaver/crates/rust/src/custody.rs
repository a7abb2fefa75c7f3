//! Telling a sealed module's own calls from those that come from outside it.
//!
//! A thread notes which sealed module has control. Each function and closure of such a module takes it.
//! Control can leave again through a callback, so any other that spells a name for an advised, sealed
//! function first gives it up.

use super::calls::shadows::{Deferred, Region, Shadows};
use super::edits::Edits;
use super::facts::Facts;
use super::file::FileInHand;
use super::package::Package;
use super::protection::Seal;
use super::source::leaves;
use super::spelling::spell;
use proc_macro2::{TokenStream, TokenTree};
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

    /// Adds the other names that the crates have for those: what they import one as, and the macros that
    /// spell one.
    pub(super) fn follow_sealed_names(&mut self) {
        let texts = self.units.iter().map(|unit| &self.sources.files()[unit.file].text);
        let synonyms =
            Vec::from_iter(texts.flat_map(|text| synonyms(text.parse().unwrap_or_default())));
        let is_new = |names: &BTreeSet<String>, (new, old): &(String, String)| {
            names.contains(old) && !names.contains(new)
        };
        while let Some((new, _)) = synonyms.iter().find(|own| is_new(&self.sealed_names, own)) {
            self.sealed_names.insert(new.clone());
        }
    }

    /// Who is to have control in a function with this body.
    pub(super) fn custody(&self, function: &Facts, body: &str) -> Option<u64> {
        self.holder(function.seal, body).filter(|_| function.obstacle.is_none())
    }

    /// Does so for closures, `async` blocks and functions in macros. `changed` is told the region of each.
    pub(super) fn defer_custody(
        &self,
        file: &FileInHand<'_>,
        shadows: &Shadows,
        edits: &mut Edits,
        changed: &mut dyn FnMut(&Region),
    ) {
        let (hub, mut closings) =
            (spell(self.names.hub(proc_macro2::Span::call_site())), Vec::new());
        for deferred in &shadows.deferred {
            let (Deferred::Body(range) | Deferred::Async(range)) = deferred;
            let region = shadows.region_at(range.start);
            let seal = self.function_around(file, region).seal;
            let number = self.holder(seal, &file.text[range.clone()]);
            let Some(number) = number.filter(|_| region.shown_by.is_none()) else { continue };
            changed(region);
            let (opening, closing) = match deferred {
                Deferred::Body(_) => {
                    (format!("{{ let __weave_custody = {hub}::seals::enter({number}); "), " }")
                }
                Deferred::Async(_) => (format!("{hub}::seals::entering({number}, "), ")"),
            };
            edits.open(range, opening);
            closings.push((range.end, closing));
        }
        closings.iter().rev().for_each(|&(at, closing)| edits.insert(at, closing));
    }

    fn holder(&self, seal: Option<Seal>, text: &str) -> Option<u64> {
        let mut words = text.split(|c: char| !unicode_ident::is_xid_continue(c));
        match seal {
            _ if self.sealed_names.is_empty() => None,
            Some(seal) => Some(seal.number),
            None => words.any(|word| self.sealed_names.contains(word)).then_some(0),
        }
    }
}

/// Each name that may stand for another, with that other.
fn synonyms(tokens: TokenStream) -> Vec<(String, String)> {
    use TokenTree::{Group, Ident};
    let tokens = Vec::from_iter(tokens);
    let found = (0..tokens.len()).flat_map(|at| match &tokens[at..] {
        [Ident(old), Ident(word), Ident(new), ..] if word == "as" => {
            vec![(new.to_string(), old.to_string())]
        }
        [Ident(word), _, Ident(new), Group(rules), ..] if word == "macro_rules" => {
            leaves(rules.stream()).iter().map(|old| (new.to_string(), old.to_string())).collect()
        }
        [Group(inner), ..] => synonyms(inner.stream()),
        _ => Vec::new(),
    });
    found.collect()
}
