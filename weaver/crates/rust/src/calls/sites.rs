//! Laying what the compiler has found over the text of a file, and weaving the calls there.

use super::declarations::Declarations;
use super::rights::Methods;
use super::shadows::{Region, Shadow, Shadows};
use super::signature::{Signature, probes};
use super::words::Words;
use super::wrap::{MOST_ARGUMENTS, Wrapper};
use super::{Call, Callee, Callees, Resolved};
use crate::edits::Edits;
use crate::facts::{Exposure, Facts};
use crate::file::{FileInHand, site};
use crate::loading::Unit;
use crate::matching::{Chain, Matcher};
use crate::modules::normal;
use crate::package::Package;
use crate::protection::Rights;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use weave_base::source::Span;
use weave_base::{Error, JoinPointKind, with_room_to_recurse};
use weave_plan::Site;

/// What is known of the calls in the crates of a [`Package`].
#[derive(Default)]
pub struct Uses {
    /// By the root of the calling crate.
    callees: HashMap<PathBuf, Callees>,
    /// For each file, by where each starts and ends.
    found: HashMap<usize, BTreeMap<(usize, usize), Vec<Use>>>,
    protected: Methods,
    /// The first use in each file that the compiler has read, by the file's path in full.
    pub first: HashMap<PathBuf, (usize, usize)>,
    /// Whether the compiler has been asked.
    pub are_resolved: bool,
}

/// A use of a callee's name.
struct Use {
    callee: Callee,
    signature: Option<Signature>,
    is_in_a_macro: bool,
}

/// A call, or another use of a callee.
pub struct FoundCall {
    pub call: Call,
    /// The function that it stands in.
    pub function: Arc<Facts>,
    /// With its receiver and its arguments.
    pub whole: Span,
    pub is_woven: bool,
    /// Whether the compiler has reported it, which it does not do for an operator.
    pub is_reported: bool,
    /// What a [`Retreat`](crate::Retreat) knows it by.
    pub fingerprint: u64,
}

impl Package {
    /// Whether an aspect uses `call`. Then crates are woven by [`Package::read`] and [`Package::resolve`].
    pub fn has_calls(&self) -> bool {
        !self.aspects.calls.is_empty()
    }

    /// The paths whose uses the compiler is to find, in the crates that have been read.
    ///
    /// # Errors
    /// [`Error::Rejected`], if a pattern stands for too many.
    pub fn callees(&mut self) -> Result<Vec<String>, Error> {
        with_room_to_recurse(|| {
            let mut paths = Vec::new();
            let mut all = HashMap::new();
            for units in self.units.chunk_by(|one, other| one.of.root == other.of.root) {
                let mut words = Words::default();
                let texts = units.iter().map(|unit| &self.sources.files()[unit.file].text);
                texts.for_each(|text| words.add(text.parse().unwrap_or_default()));
                let callees = Callees::of(self, &units[0].of, &words)
                    .map_err(|error| Error::Rejected(vec![error]))?;
                paths.extend(callees.paths().into_iter().map(String::from));
                all.insert(units[0].of.root.clone(), callees);
            }
            self.uses.callees = all;
            Ok(paths)
        })
    }

    /// The expressions whose types the compiler is to tell, now that it has found these of the paths.
    pub fn probes<'a>(&self, used: impl Iterator<Item = &'a str>) -> BTreeSet<String> {
        let callees =
            used.flat_map(|path| self.uses.callees.values().filter_map(|own| own.get(path)));
        callees.flat_map(probes).collect()
    }

    /// Weaves the crates that have been read. Relative paths start at `here`.
    pub fn resolve(&mut self, resolved: &Resolved, here: &Path) -> Result<(), Error> {
        with_room_to_recurse(|| {
            let mut by_file = HashMap::<_, Vec<_>>::new();
            resolved.uses.iter().for_each(|own| by_file.entry(&own.1.0).or_default().push(own));
            let (mut declarations, mut signatures) = (HashMap::new(), HashMap::new());
            let mut signature = |callee: &Callee| {
                let key = (callee.of.as_ref().map(|own| own.root.clone()), callee.path());
                *signatures.entry(key).or_insert_with(|| {
                    Signature::probed(callee, &resolved.types).or_else(|| {
                        let of = callee.of.as_ref().filter(|_| !callee.is_function)?;
                        let read = || Declarations::of(self, of);
                        declarations
                            .entry(of.root.clone())
                            .or_insert_with(read)
                            .signature(&callee.identity.path[1..])
                    })
                })
            };
            let mut found = HashMap::<_, BTreeMap<_, Vec<Use>>>::new();
            for unit in &self.units {
                let file = &self.sources.files()[unit.file];
                let uses =
                    by_file.get(&normal(&here.join(&unit.module.file))).into_iter().flatten();
                for (path, (_, ends), is_in_a_macro) in uses {
                    let callee = self.uses.callees.get(&unit.of.root).and_then(|own| own.get(path));
                    let (Some(callee), [Some(start), Some(end)]) =
                        (callee, ends.map(|own| file.offset(own)))
                    else {
                        continue;
                    };
                    let there =
                        found.entry(unit.file).or_default().entry((start, end)).or_default();
                    if there.iter().all(|own| own.callee.path() != callee.path()) {
                        let (signature, is_in_a_macro) = (signature(callee), *is_in_a_macro);
                        there.push(Use { callee: callee.clone(), signature, is_in_a_macro });
                    }
                }
            }
            let crates = self.units.chunk_by(|one, other| one.of.root == other.of.root);
            let linked = crates.flat_map(|units| self.linked(&units[0].of));
            let linked = BTreeMap::from_iter(linked.map(|root| (root.own.root.clone(), root.own)));
            self.uses.protected = Methods::protected(self, linked.values());
            self.uses.first =
                by_file.into_iter().map(|(file, all)| (file.clone(), all[0].1.1[0])).collect();
            (self.uses.found, self.uses.are_resolved) = (found, true);
            self.weave_again();
            Ok(())
        })
    }

    /// Gives each use of a callee with its site. `changed` is told the region of each that is woven.
    pub(crate) fn weave_calls(
        &self,
        file: &FileInHand<'_>,
        shadows: &Shadows,
        edits: &mut Edits,
        changed: &mut dyn FnMut(&Region),
    ) -> Vec<(Site, FoundCall)> {
        let FileInHand { unit, text, .. } = *file;
        let (around, mut found) = (self.surroundings(), Vec::new());
        let operators = self.operators(unit, shadows);
        let reported = self.uses.found.get(&unit.file).into_iter().flatten();
        let reported = reported.flat_map(|(&(start, end), all)| {
            all.iter().map(move |own| (start..end, own, all.len()))
        });
        for (place, used, rivals) in
            reported.chain(operators.iter().map(|(place, own)| (place.clone(), own, 0)))
        {
            let (region, shadow) = (shadows.region_at(place.start), shadows.calls.get(&place));
            let function = self.function_around(file, region);
            let obstacle = match rivals {
                0 => Some("it is an operator, which the compiler does not report as a call".into()),
                _ => obstacle(used, region, shadow, (rivals > 1, &text[place.end..])),
            };
            let (Callee { of, identity, .. }, protection) = (&used.callee, &self.protection);
            let package = of.as_ref().map_or(usize::MAX, |own| own.package);
            let seal = function.seal.filter(|_| !protection.exports(package, identity));
            let fingerprint = file.fingerprint(place.start);
            let call = Call {
                callee: used.callee.clone(),
                exposure: seal.map_or(Exposure::Always, Exposure::Never),
                retreats: self.retreats_at(fingerprint),
                shadow: shadow.filter(|_| obstacle.is_none()).cloned(),
                obstacle,
                signature: used.signature,
                rights: (self.uses.protected.rights(&used.callee))
                    .fold(protection.rights(package, identity), Rights::and),
                passes_caller_on: region.is_in_frame
                    && (region.tracks_caller || function.tracks_caller),
            };
            let matcher = Matcher { around: &around, function: &function, call: Some(&call) };
            let (chain, span) =
                (Chain::of(matcher, file.is_wanted), Span::new(unit.file, place.clone()));
            let is_woven = !chain.is_empty();
            if is_woven {
                let Package { aspects, names, .. } = self;
                Wrapper { aspects, names, chain: &chain, call: &call, function: &function, text }
                    .splice(self.sources.locate(span).line, edits);
                changed(region);
            }
            let whole = Span::new(unit.file, shadow.map_or(place, |own| own.whole.clone()));
            found.push((
                site(JoinPointKind::Call, call.callee.path(), chain, span),
                FoundCall { call, function, whole, is_woven, is_reported: rivals > 0, fingerprint },
            ));
        }
        found
    }

    fn operators(&self, unit: &Unit, shadows: &Shadows) -> Vec<(Range<usize>, Use)> {
        let used = |(place, method): &(Range<usize>, &str)| {
            let callee =
                self.uses.callees.get(&unit.of.root)?.get(&format!("std::{method}"))?.clone();
            Some((place.clone(), Use { callee, signature: None, is_in_a_macro: false }))
        };
        shadows.operators.iter().filter_map(used).collect()
    }
}

/// Why a use cannot be woven. `following` is the text after it.
fn obstacle(
    used: &Use,
    region: &Region,
    shadow: Option<&Shadow>,
    (has_rivals, following): (bool, &str),
) -> Option<String> {
    let text = match shadow {
        _ if used.is_in_a_macro => {
            "the call is in this macro's own body, and weave does not expand macros"
        }
        _ if used.callee.is_constructor() => "it is a constructor, which runs no code",
        _ if let Some(name) = &region.shown_by => {
            return Some(format!(
                "it is in the input of `{name}!`, which may show its text or depend on it"
            ));
        }
        _ if region.is_constant => "it is in a constant or a `const fn`, which cannot call advice",
        None if following.starts_with(['(', ':']) => {
            "weave cannot read this part of a macro's input"
        }
        None => "the function is passed as a value, and is not called here",
        Some(_) if has_rivals => {
            "this text is compiled more than once, and calls different functions"
        }
        Some(own) if own.arguments.len() > MOST_ARGUMENTS => {
            return Some(format!("it has more than {MOST_ARGUMENTS} arguments"));
        }
        Some(_) => return None,
    };
    Some(text.into())
}
