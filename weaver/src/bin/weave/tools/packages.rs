//! The aspect packages that ship inside the command.

use crate::cargo::state::{State, write};
use crate::report::Failure;
use std::path::PathBuf;

pub struct Tool {
    name: &'static str,
    /// Beside the common ones. The root has the tool's name.
    files: &'static [(&'static str, &'static str)],
    /// Whether the program is built optimised, unless the user says otherwise.
    pub is_optimised: bool,
}

macro_rules! files {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../../../aspects/", $name)))),*]
    };
}

const COMMON: &[(&str, &str)] = files!("frame.rs", "layout.rs", "mapping.rs", "tree.rs");
pub const PROFILE: Tool = Tool { name: "profile", files: files!("profile.rs"), is_optimised: true };
pub const TRACE: Tool =
    Tool { name: "trace", files: files!("trace.rs", "events.rs", "log.rs"), is_optimised: false };

impl Tool {
    /// Writes the package under the target folder, and gives its folder.
    pub fn write(&self, state: &State) -> Result<PathBuf, Failure> {
        state.save()?;
        let folder = state.folder().join("tools").join(self.name);
        let manifest = toml::toml! {
            package = { name = (format!("weave-{}", self.name)), edition = "2024" }
            lib = { path = (format!("{}.rs", self.name)) }
            workspace = {}
        };
        write(&folder.join("Cargo.toml"), &manifest.to_string())?;
        COMMON
            .iter()
            .chain(self.files)
            .try_for_each(|(name, text)| write(&folder.join(name), text))?;
        Ok(folder)
    }
}
