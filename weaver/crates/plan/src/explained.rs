//! What a report needs of a program: one in the five languages, or a package of Rust.

use crate::{AdviceId, Plan, Printed, Reason, SiteId};
use std::collections::BTreeSet;
use weave_base::Error;
use weave_base::source::Sources;
use weave_base::syntax::Lexicon;

pub trait Explained: Sync {
    /// The name of its language, and the lexicon to colour that with.
    fn language(&self) -> (&'static str, &'static Lexicon);

    fn sources(&self) -> &Sources;

    fn plan(&self) -> &Plan;

    /// The woven Rust, and where its lines come from.
    fn listing(&self) -> Result<Printed, Error>;

    /// Each file of Rust as it would be without this advice, and as it is.
    fn changes(&self, left_out: &BTreeSet<AdviceId>) -> Result<Vec<Change>, Error>;

    /// Why each piece of advice is not at each site.
    fn absences(&self, questions: &[(SiteId, AdviceId)]) -> Vec<Vec<Reason>>;
}

pub struct Change {
    pub names: [String; 2],
    pub texts: [String; 2],
}
