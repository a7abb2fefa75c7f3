//! Choosing the shape of a wrapper, from what its advice needs and what the function is like.

use super::body::Body;
use super::inference::has_closure_bound;
use super::patterns::leaves_a_part;
use crate::aspects::Aspects;
use crate::context::{Argument, Variable};
use crate::facts::{Facts, InputForm};
use crate::matching::Chain;
use crate::retreat::Concession;
use crate::spelling::Written;
use syn::{FnArg, Signature};
use weave_base::Time;

/// What a chain of advice demands of a function. Parameters are given by their positions.
pub struct Shape {
    /// Whether the body is more than the last statements of the function.
    pub moves_body: bool,
    pub has_around: bool,
    pub writes_result: bool,
    /// The parameters that `after` advice borrows.
    pub kept: Vec<usize>,
    /// Whether `after` advice follows a labelled block, and not a closure. Then `rustc` itself keeps
    /// track of which arguments the body has moved.
    pub stays_in_place: bool,
    /// If not, the closures borrow what they do not consume.
    pub captures_by_move: bool,
    /// Whether every call of a repeatable `proceed` uses the function's own `self`.
    pub shares_self: bool,
    pub renames_self: bool,
    pub is_async: bool,
    /// The parameters that any advice names.
    pub named: Vec<usize>,
    /// The parameters whose patterns stay in the signature, for a macro or for advice.
    pub undisplaced: Vec<usize>,
    pub written_before: Vec<Variable>,
    pub written_after: Vec<usize>,
    /// The last kept parameter whose drop can be noticed.
    pub last_kept: Option<usize>,
    /// The last parameter that leaves a part behind in the signature, if the others wait for that.
    pub last_unbound: Option<usize>,
}

/// How a function holds an argument.
#[derive(Clone, Copy, PartialEq)]
pub enum Ownership {
    Shared,
    Unique,
    Pinned,
    Owned,
}

impl Shape {
    /// `can_retry` is whether the function is woven again if `rustc` refuses it.
    pub fn new(
        aspects: &Aspects,
        chain: &Chain,
        facts: &Facts,
        signature: &Signature,
        body: &Body,
        can_retry: bool,
    ) -> Self {
        let arguments = |time| chain.at(time, aspects).flat_map(|link| &link.arguments);
        let parameters = |variables: Vec<Variable>| variables.into_iter().map(|own| own.parameter);
        let named =
            |time| Vec::from_iter(arguments(time).map(Argument::variables).flat_map(parameters));
        let written = |time| arguments(time).filter(|argument| argument.needs_mut(facts));
        let has = |time| chain.at(time, aspects).next().is_some();
        let mut proceeds =
            chain.links.iter().filter_map(|link| aspects.advice[link.advice].proceed());
        let repeats = proceeds.any(|proceed| proceed.is_repeatable);

        let written_before = Vec::from_iter(written(Time::Before).flat_map(Argument::variables));
        let written_after =
            Vec::from_iter(written(Time::After).map(Argument::variables).flat_map(parameters));
        let is_watched = !chain.entered.is_empty() || has(Time::OnPanic) || chain.custody.is_some();
        let has_closure = has(Time::Around) || has(Time::After) || facts.is_async && is_watched;
        let all_named = [Time::Before, Time::Around, Time::After].map(named).concat();
        let opens_a_pattern =
            all_named.iter().any(|&index| facts.parameters[index].form == InputForm::Pattern);
        let undisplaced = Vec::from_iter((0..facts.parameters.len()).filter(|&index| {
            facts.is_seen_by_macro
                || opens_a_pattern
                    && facts.parameters[index].form == InputForm::Pattern
                    && !facts.parameters[index].variables.is_empty()
        }));
        let kept = named(Time::After);
        let is_noticed = |index: &usize| facts.parameters[*index].ty.has_noticeable_drop();
        let has_earlier = |last: &usize| (0..*last).any(|index| is_noticed(&index));
        let last_kept = kept.iter().copied().filter(is_noticed).max();
        // Borrowing in a future would make it need `Sync`, and clones are dropped in any case.
        let can_wait = |index| undisplaced.contains(&index) && !facts.is_async && !repeats;
        let mut unbound =
            signature.inputs.iter().enumerate().filter_map(|(index, input)| match input {
                FnArg::Typed(typed) if can_wait(index) && leaves_a_part(&typed.pat, &typed.ty) => {
                    Some(index)
                }
                _ => None,
            });
        let last_unbound = unbound.rfind(is_noticed).filter(has_earlier);
        let some_wait = last_kept.filter(has_earlier).or(last_unbound).is_some();
        let stays_in_place = has(Time::After)
            && (facts.tracks_caller
                || some_wait
                    && !body.has_hidden_exit
                    && !has_closure_bound(signature)
                    && !body.ends_in_opaque_closure);

        let receiver = signature.receiver().map(|_| Ownership::of(&facts.parameters[0].ty));
        let needs_copies = repeats && receiver.is_some_and(|own| own != Ownership::Shared);
        let needs_a_variable = chain
            .links
            .iter()
            .flat_map(|link| &link.arguments)
            .any(|own| own.displaces_self(facts));
        let shares_self = needs_copies
            && !needs_a_variable
            && body.shows_self
            && !facts.is_async
            && !facts.has_conceded(Concession::OwnSelf)
            && match receiver {
                Some(Ownership::Unique) => can_retry || !body.passes_self,
                Some(Ownership::Owned) => can_retry,
                _ => false,
            };
        // `rustc` warns of an assignment to a captured `self` that only its `Drop` reads, and a
        // future that borrows `self` needs `Sync` unless it can borrow it mutably.
        let prefers_a_variable = receiver == Some(Ownership::Owned)
            && last_unbound.is_none()
            && (has_closure && body.assigns_self || facts.is_async && some_wait && !stays_in_place)
            || facts.is_async
                && kept.contains(&0)
                && receiver.is_some_and(|own| own != Ownership::Shared);
        Shape {
            moves_body: has_closure || !written_before.is_empty() || needs_a_variable,
            has_around: has(Time::Around),
            writes_result: written(Time::After).any(|argument| argument.variables().is_empty()),
            stays_in_place,
            captures_by_move: last_unbound.is_none() && !shares_self,
            shares_self,
            renames_self: needs_a_variable
                || needs_copies && !shares_self
                || prefers_a_variable && !body.shows_self,
            is_async: facts.is_async,
            named: all_named,
            undisplaced,
            written_before,
            written_after,
            kept,
            last_kept,
            last_unbound,
        }
    }
}

impl Ownership {
    pub fn of(ty: &Written) -> Self {
        match ty.referent() {
            Some((false, _)) => Ownership::Shared,
            Some((true, _)) => Ownership::Unique,
            None if ty.is_pinned_reference() => Ownership::Pinned,
            None => Ownership::Owned,
        }
    }
}
