//! What a report needs of a program: one in the five languages, or a package of Rust.

use crate::emit::{self, Layout, Printed};
use crate::ir::AdviceId;
use crate::source::Sources;
use crate::syntax::Lexicon;
use crate::weaving::{self, Plan, Reason, SiteId, Weaving};
use crate::{Error, Woven, front};
use std::collections::BTreeSet;

pub trait Explained: Sync {
    /// Its name, and its tokens.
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

impl Explained for Woven<'_> {
    fn language(&self) -> (&'static str, &'static Lexicon) {
        (self.language.name(), front::lexicon(self.language))
    }

    fn sources(&self) -> &Sources {
        self.sources
    }

    fn plan(&self) -> &Plan {
        &self.weaving.plan
    }

    fn listing(&self) -> Result<Printed, Error> {
        emit::emit_mapped(&self.weaving, self.sources, self.options.full_paths)
            .map_err(Error::unprintable)
    }

    /// Both sides are woven from one lowered program, which holds the advice's variables and types.
    /// So all that differs is what the weaver does.
    fn changes(&self, left_out: &BTreeSet<AdviceId>) -> Result<Vec<Change>, Error> {
        let rust = |weaving: &Weaving| {
            emit::emit(weaving, self.sources, Layout::Module, self.options.full_paths)
                .map_err(Error::unprintable)
        };
        let texts = [rust(&self.without(left_out)?)?, rust(&self.weaving)?];
        Ok(vec![Change { names: ["plain.rs", "woven.rs"].map(String::from), texts }])
    }

    fn absences(&self, questions: &[(SiteId, AdviceId)]) -> Vec<Vec<Reason>> {
        weaving::absences(&self.unit, self.options.no_static, questions)
    }
}
