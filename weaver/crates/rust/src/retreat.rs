//! Giving way where `rustc` refuses a woven function.
//!
//! weave knows no types, so it cannot foresee that a result borrows from an argument, or that the
//! body has moved one. `weave cargo` then makes the least concession that it has not made yet at that
//! function, and has the crate compiled again.

use super::aspects::{Advice, Aspects};
use super::context::Argument;
use super::facts::Facts;
use super::matching::Chain;
use weave_base::Time;

/// What weave gives up at one function or call.
#[derive(Clone, Copy, PartialEq)]
pub enum Concession {
    /// The body gets a variable in place of `self`. All advice still applies.
    OwnSelf,
    /// Advice that can proceed more than once.
    Repetition,
    /// `after` advice is shown `_` for the arguments that are owned, which the body may have moved, and
    /// the second time for those that are `&mut`. All advice still applies.
    Showing,
    /// `after` advice that names an argument.
    LookingBack,
    /// All advice but `before`.
    Wrapping,
    /// All advice, and the start of any `cflow`.
    Everything,
    /// A call gets its receiver or its arguments in another way. All advice still applies.
    Reshaping,
}

/// A concession at one site, which outlasts the build so that `explain` can agree with that.
#[derive(Clone)]
pub struct Retreat {
    /// A hash of the aspects, of the site's file, and of its place there.
    pub site: u64,
    /// What is given up.
    pub concession: Concession,
    /// At a call: the position of the only advice that this is about.
    pub advice: Option<usize>,
    /// What `rustc` said.
    pub cause: String,
}

/// What every reason says that comes of a retreat.
pub(super) const REFUSAL: &str = "`rustc` refuses";

/// The codes of `rustc` for the use of what has been moved or is still borrowed.
const OWNERSHIP_ERRORS: [&str; 5] = ["E0382", "E0499", "E0502", "E0503", "E0505"];

impl Concession {
    /// Those at a function come from the least to the greatest.
    pub const ALL: [Concession; 7] = [
        Concession::OwnSelf,
        Concession::Repetition,
        Concession::Showing,
        Concession::LookingBack,
        Concession::Wrapping,
        Concession::Everything,
        Concession::Reshaping,
    ];

    /// Those concessions that would change a woven function.
    pub(super) fn open_to(
        function: &Facts,
        chain: &Chain,
        aspects: &Aspects,
        can_rename_self: bool,
    ) -> Vec<Self> {
        let shows_a_movable = |argument: &Argument| {
            let mut types =
                argument.variables().into_iter().map(|own| &function.parameters[own.parameter].ty);
            matches!(argument, Argument::AllShown(_)) && types.any(|ty| !ty.is_copied())
        };
        let changes = |concession: &Concession| match concession {
            Concession::OwnSelf => can_rename_self,
            Concession::Showing => {
                chain.at(Time::After, aspects).flat_map(|link| &link.arguments).any(shows_a_movable)
            }
            Concession::Everything => true,
            _ => chain
                .links
                .iter()
                .any(|link| concession.rules_out(&aspects.advice[link.advice], &link.arguments)),
        };
        Self::ALL.into_iter().filter(changes).collect()
    }

    /// The one of `open` that is likeliest to mend an error with this code.
    pub(super) fn choose(open: &[Self], code: &str) -> Option<Self> {
        let is_ownership =
            OWNERSHIP_ERRORS.contains(&code) && open.first() != Some(&Concession::OwnSelf);
        let looks_back = [Concession::Showing, Concession::LookingBack];
        let likely = open.iter().find(|own| is_ownership && looks_back.contains(own));
        likely.or(open.first()).copied()
    }

    fn rules_out(self, advice: &Advice, arguments: &[Argument]) -> bool {
        match self {
            Concession::OwnSelf | Concession::Showing | Concession::Reshaping => false,
            Concession::Repetition => advice.proceed().is_some_and(|proceed| proceed.is_repeatable),
            Concession::LookingBack => {
                advice.time == Time::After
                    && arguments.iter().any(|own| !own.variables().is_empty())
            }
            Concession::Wrapping => advice.time != Time::Before || advice.is_held,
            Concession::Everything => true,
        }
    }
}

impl Facts {
    pub fn has_conceded(&self, concession: Concession) -> bool {
        self.times_conceded(concession) > 0
    }

    pub fn times_conceded(&self, concession: Concession) -> usize {
        self.retreats.iter().filter(|retreat| retreat.concession == concession).count()
    }

    /// Why a concession keeps this advice from the function, if one does.
    pub fn refusal(&self, advice: &Advice, arguments: &[Argument]) -> Option<String> {
        let retreat =
            self.retreats.iter().find(|own| own.concession.rules_out(advice, arguments))?;
        let attempt = match retreat.concession {
            Concession::Repetition => "a `proceed` that can be called again",
            Concession::LookingBack => "a look at an argument after the body",
            Concession::Wrapping => "the body inside a closure",
            _ => "any call of advice",
        };
        Some(format!("{REFUSAL} {attempt} here: {}", retreat.cause))
    }
}
