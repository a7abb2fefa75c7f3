//! The weaving pass: it decides every shadow, records the decision in a [`Plan`], and rewrites the
//! shadow into ordinary code.
//!
//! ```text
//! after at(x) and if(@value > 9) do alarm := 1;        fn set_x(value) {
//! x := 10                                        ==>       x = value;
//!                                                          if after_x_if(value) { after_x() }
//!                                                      }
//!                                                      set_x(10)
//! ```
//!
//! Two questions decide a shadow. Which advice does it *match*? That is [`matching`], which leaves
//! a [`guard`] for what only the running program knows. And which of that advice is *deployed*?
//! Each language answers that in its own way, so each has a [`mechanism`]: [`operations`],
//! [`labels`], [`pairs`], [`events`] and [`layers`]. No mechanism imports another. They share the
//! [`schedule`] of what runs once, the [`epochs`] that follow from it, and method [`dispatch`].
//!
//! The [`driver`] weaves functions on demand, starting from `main` and the exports, so what can
//! never run is left out.

mod dispatch;
mod driver;
mod epochs;
mod events;
mod exports;
mod guard;
mod labels;
mod layers;
mod matching;
mod mechanism;
mod mismatch;
mod operations;
mod output;
mod pairs;
mod schedule;
mod unmatched;
mod woven;

pub use woven::{Remark, Woven};

use crate::ir::{self, AdviceId, Deployment, JoinPointKind, Unit, Unwoven};
use dispatch::Receivers;
use driver::{Driver, Mechanisms};
use epochs::Epochs;
use matching::Matches;
use output::Output;
use schedule::Schedule;
use std::collections::BTreeSet;
use weave_base::diagnostic::Diagnostic;
use weave_plan::{Plan, Reason, SiteId};

type Expr = ir::Expr<Woven>;
type Function = ir::Function<Woven>;
type Program = ir::Program<Woven>;

/// A program without shadows, and the decisions that made it.
pub struct Weaving {
    pub program: Program,
    pub plan: Plan,
}

pub fn weave(unit: &Unit, no_static: bool, diagnostics: &mut Vec<Diagnostic>) -> Weaving {
    run(unit, no_static, &BTreeSet::new(), |mut driver| {
        diagnostics.extend(driver.warnings());
        driver.finish()
    })
}

/// The program as it would be if this advice never applied.
pub fn weave_without(unit: &Unit, no_static: bool, left_out: &BTreeSet<AdviceId>) -> Weaving {
    run(unit, no_static, left_out, |driver| driver.finish())
}

/// For each of these sites of the plan, why the advice does not apply there. The analyses are not
/// kept, so this weaves again, which numbers the sites as before.
pub fn absences(unit: &Unit, no_static: bool, asked: &[(SiteId, AdviceId)]) -> Vec<Vec<Reason>> {
    run(unit, no_static, &BTreeSet::new(), |driver| {
        asked.iter().map(|&(site, advice)| driver.absence(site, advice)).collect()
    })
}

/// Runs the analyses and weaves every function. `then` gets the driver, which borrows the analyses.
fn run<T>(
    unit: &Unit,
    no_static: bool,
    left_out: &BTreeSet<AdviceId>,
    then: impl FnOnce(Driver<'_>) -> T,
) -> T {
    let aspects = &unit.aspects;
    let matches = Matches::new(unit, left_out);
    let receivers = Receivers::new(unit);
    let targets = pairs::Targets::new(unit, left_out);

    let triggers = |form: &Unwoven| match form {
        Unwoven::Call(call) => labels::triggers(call, aspects, &matches),
        Unwoven::Entry(entry) => targets.triggers(entry.pair, aspects),
        Unwoven::Region { signature, .. } => {
            events::triggers(*signature, aspects, &matches, &receivers)
        }
        _ => Vec::new(),
    };
    let has_events = aspects.signatures.iter().any(|event| event.kind == JoinPointKind::Event);
    let has_epochs = aspects.advice.iter().any(|advice| {
        matches!(advice.deployment, Deployment::Declared(_) | Deployment::Installed(_))
    });
    let schedule = match has_events || has_epochs {
        true => Schedule::new(&unit.program, &receivers, &triggers),
        false => Schedule::default(),
    };
    let epochs = match has_epochs {
        true => Epochs::new(&unit.program, &schedule, &triggers),
        false => Epochs::default(),
    };

    let mut out = Output::new(unit, &matches);
    let mechanisms = Mechanisms {
        operations: operations::Operations::default(),
        labels: labels::Labels::new(&epochs, &mut out),
        pairs: pairs::Pairs::new(&targets, &epochs, no_static, &mut out),
        events: events::Events::new(&schedule, &receivers, no_static, &mut out),
        layers: layers::Layers::new(&receivers, no_static, &out),
    };
    then(Driver::weave(mechanisms, out))
}
