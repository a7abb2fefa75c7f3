//! Where the wrapper notes the calls that the compiler has found in each crate. The command reads that
//! after the build, to warn of advice that matches no call, and to explain.

use super::state::{Stamp, read_all, write_json};
use crate::report::Failure;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use weaver::rust::{Extent, Reach, Resolved};

const FOLDER: &str = "calls";

#[derive(Default, Serialize, Deserialize)]
pub struct Record {
    /// That of the aspects.
    pub fingerprint: u64,
    /// The crate's, in full.
    pub root: PathBuf,
    /// Of the files that the crate was woven from.
    pub stamps: Vec<Stamp>,
    pub is_compiled: bool,
    /// These two are those of a [`Reach`].
    pub advice: BTreeSet<usize>,
    pub patterns: BTreeSet<usize>,
    /// These two are those of a [`Resolved`].
    pub uses: Vec<(String, Extent, bool)>,
    pub types: HashMap<String, String>,
}

/// Those that are of these aspects, and of the files as they are now.
pub struct Records(pub Vec<Record>);

impl Record {
    /// Replaces what is noted for the crate whose outputs are named `stem`.
    pub fn save(&self, state_folder: &Path, stem: &str) -> Result<(), Failure> {
        write_json(&state_folder.join(FOLDER).join(format!("{stem}.json")), self)
    }
}

impl Records {
    pub fn load(state_folder: &Path, fingerprint: u64) -> Records {
        let is_current =
            |own: &Record| own.fingerprint == fingerprint && own.stamps.iter().all(Stamp::is_fresh);
        Records(read_all(&state_folder.join(FOLDER)).filter(is_current).collect())
    }

    /// That of a crate, over all the ways in which it has been compiled.
    pub fn reach(&self, root: &Path) -> Reach {
        let mut reach = Reach::default();
        for own in self.0.iter().filter(|own| own.root == root) {
            reach.advice.extend(&own.advice);
            reach.patterns.extend(&own.patterns);
        }
        reach
    }

    pub fn resolved(self) -> Resolved {
        let mut all = Resolved::default();
        for own in self.0 {
            all.uses.extend(own.uses);
            all.types.extend(own.types);
        }
        all
    }
}
