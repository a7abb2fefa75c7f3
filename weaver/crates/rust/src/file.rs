//! Weaving one file of a crate: its functions, and then what is inside them.

use super::calls::FoundCall;
use super::calls::shadows::{Region, Shadows};
use super::facts::Facts;
use super::loading::Unit;
use super::matching::{Chain, Matcher};
use super::package::Package;
use super::pattern::Identity;
use super::resolve::Place;
use super::retreat::Concession;
use super::source::span_of;
use super::splice::Splices;
use super::survey::{Function, survey};
use super::wrap::Wrapper;
use std::collections::{BTreeSet, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use weave_base::JoinPointKind;
use weave_base::source::Span;
use weave_plan::{AdviceId, Site};

/// A file that is being woven.
pub struct FileInHand<'a> {
    pub unit: &'a Unit,
    pub text: &'a str,
    pub is_wanted: &'a dyn Fn(AdviceId) -> bool,
    /// A hash of the aspects and of the text.
    hash: u64,
    /// Its functions, by where each has its name.
    functions: HashMap<usize, Arc<Facts>>,
}

/// What has come of weaving one file.
#[derive(Default)]
pub struct WovenFile {
    pub splices: Splices,
    pub functions: Vec<(Site, Found)>,
    pub calls: Vec<(Site, FoundCall)>,
    pub is_changed: bool,
}

/// A function of a crate.
pub struct Found {
    pub facts: Arc<Facts>,
    pub body: Span,
    /// Whether advice runs there, a `cflow` begins, or a sealed module gains or loses control.
    pub is_woven: bool,
    /// Whether it asks who has called it.
    pub is_sealed: bool,
    /// What a [`Retreat`](crate::Retreat) knows it by.
    pub fingerprint: u64,
    /// What could still be given up there. There is nothing if it is not woven.
    pub concessions: Vec<Concession>,
}

impl Package {
    pub(super) fn weave_file(
        &self,
        unit: &Unit,
        tree: &mut syn::File,
        left_out: &BTreeSet<AdviceId>,
    ) -> WovenFile {
        let (text, mut hash) = (&self.sources.files()[unit.file].text, DefaultHasher::new());
        (self.fingerprint(), text).hash(&mut hash);
        let is_wanted = &|own| !left_out.contains(&own);
        let mut file =
            FileInHand { unit, text, is_wanted, hash: hash.finish(), functions: HashMap::new() };
        let mut woven = WovenFile::default();
        let findings =
            survey(&mut tree.items, &unit.of, &unit.module.path, &|_| false, |function| {
                let (site, found) = self.weave_function(&file, &function, &mut woven.splices);
                file.functions.insert(site.span.range().start, found.facts.clone());
                woven.is_changed |= found.is_woven;
                woven.functions.push((site, found));
            });
        for (name, identity) in findings.in_macros {
            let (body, place) =
                (span_of(unit.file, &name), Place::of(&unit.of, &unit.module.file, name.span()));
            let facts = Arc::new(Facts::unread(identity, place, &self.protection));
            let matcher = Matcher { around: &self.surroundings(), function: &facts, call: None };
            let site = site(
                JoinPointKind::Execution,
                facts.identity.written(),
                Chain::of(matcher, is_wanted),
                body,
            );
            let (is_woven, is_sealed, fingerprint, concessions) = Default::default();
            woven
                .functions
                .push((site, Found { facts, body, is_woven, is_sealed, fingerprint, concessions }));
        }
        if self.uses.are_resolved || !self.sealed_names.is_empty() {
            let shadows = Shadows::of(&mut tree.items, &unit.module.path, &self.declared);
            let (edits, mut assertions) = (&mut woven.splices.edits, BTreeSet::new());
            let changed = &mut |region: &Region| {
                woven.is_changed = true;
                assertions.extend(region.assertions.iter().map(|own| (own.start, own.end)))
            };
            self.defer_custody(&file, &shadows, edits, changed);
            woven.calls = self.weave_calls(&file, &shadows, edits, changed);
            assertions
                .into_iter()
                .for_each(|(start, end)| edits.insert(end, message_of(&text[start..end])));
        }
        woven
    }

    fn weave_function(
        &self,
        file: &FileInHand<'_>,
        function: &Function<'_>,
        splices: &mut Splices,
    ) -> (Site, Found) {
        let (FileInHand { unit, text, .. }, around) = (file, self.surroundings());
        let name = function.signature.ident.span();
        let body = Span::new(unit.file, function.body.brace_token.span.join().byte_range());
        let fingerprint = file.fingerprint(name.byte_range().start);
        let facts = Facts::of(function, Place::of(&unit.of, &unit.module.file, name), &around);
        let facts = Facts { retreats: self.retreats_at(fingerprint), ..facts };
        let mut chain =
            Chain::of(Matcher { around: &around, function: &facts, call: None }, file.is_wanted);
        chain.custody = self
            .custody(&facts, &text[body.range()])
            .filter(|_| !facts.has_conceded(Concession::Everything));
        let (is_woven, is_sealed) = (!chain.is_empty(), chain.tested_seal().is_some());
        let wrapper = (is_woven && self.writes_wrappers).then(|| {
            Wrapper::new(
                &self.aspects,
                &self.names,
                &chain,
                &facts,
                (function.signature, function.body),
            )
        });
        splices.add(function, text, wrapper.as_ref().map(|own| (own, facts.place.position.0)));
        let concessions = wrapper.map_or(Vec::new(), |wrapper| {
            Concession::open_to(&facts, &chain, &self.aspects, wrapper.can_rename_self())
        });
        let name = Span::new(unit.file, name.byte_range());
        let site = site(JoinPointKind::Execution, facts.identity.written(), chain, name);
        (
            site,
            Found { facts: Arc::new(facts), body, is_woven, is_sealed, fingerprint, concessions },
        )
    }

    /// The function around some code, or what stands for one.
    pub(super) fn function_around(&self, file: &FileInHand<'_>, region: &Region) -> Arc<Facts> {
        let known = region.function.and_then(|name| file.functions.get(&name));
        known.cloned().unwrap_or_else(|| {
            let Unit { of, module, .. } = file.unit;
            let name = (!region.is_in_an_item).then(|| "_".into());
            let path = Vec::from_iter(region.path.iter().cloned().chain(name));
            let place = Place::of(of, &module.file, proc_macro2::Span::call_site());
            Arc::new(Facts::unread(Identity::plain(&of.name, &path), place, &self.protection))
        })
    }
}

impl FileInHand<'_> {
    /// What a [`Retreat`](crate::Retreat) knows the site by that starts here.
    pub fn fingerprint(&self, offset: usize) -> u64 {
        self.hash.wrapping_add(offset as u64)
    }
}

pub fn site(kind: JoinPointKind, name: String, chain: Chain, span: Span) -> Site {
    let reasons = chain.links.iter().flat_map(|link| link.guard.reasons(link.advice)).collect();
    let advice = chain.links.iter().map(|link| link.advice).collect();
    Site { skipped: chain.skipped, ..Site::known(kind, name, span, advice, reasons) }
}

/// What follows the condition of an `assert!`, so that it still shows the text that the user wrote.
fn message_of(condition: &str) -> String {
    let mut message = "assertion failed:".to_owned();
    for line in condition.lines().map(str::trim) {
        let is_close = line.starts_with(['.', ')']) || message.ends_with('(');
        message.extend([if is_close { "" } else { " " }, line]);
    }
    // A lone literal is a format string only from edition 2021 on.
    format!("{}, {message:?}", if message.contains(['{', '}']) { r#", "{}""# } else { "" })
}
