//! What the user has chosen to weave, by flags or in `weave.toml`.

use crate::args::Weaving;
use crate::manifest::Manifest;
use crate::report::{Failure, Quotation};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fs, io};

const COMMAND_LINE: &str = "<command line>";

#[derive(Default)]
pub struct Choice {
    /// Each with its place, if that is in `weave.toml`.
    pub aspects: Vec<(PathBuf, Option<Quotation>)>,
    pub dependencies: Vec<(String, Quotation)>,
    pub aims: Vec<Aim>,
}

/// A [`weaver::rust::Aim`] that can be handed to the wrapper.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Aim {
    pub origin: String,
    pub text: String,
    pub name: Range<usize>,
    pub pointcut: Range<usize>,
    pub is_optional: bool,
}

impl Choice {
    /// A flag takes the place of the key of its name, and `--pointcut` that of one pointcut.
    pub fn make(flags: &Weaving, root: &Path) -> Result<Choice, Failure> {
        let here = std::env::current_dir().unwrap_or_default();
        let root = root.strip_prefix(here).unwrap_or(root);
        let path = root.join(weave_lsp::MANIFEST);
        let mut choice = match fs::read_to_string(&path) {
            Ok(text) => Manifest::parse(&path, &text)?.choice,
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => Choice::default(),
            Err(cause) => return Err(Failure::cannot("read", &path)(cause)),
        };
        if !flags.aspects.is_empty() {
            choice.aspects = flags.aspects.iter().map(|path| (path.clone(), None)).collect();
            choice.aims.iter_mut().for_each(|aim| aim.is_optional = true);
        }
        if !flags.dependencies.is_empty() {
            choice.dependencies = flags.dependencies.iter().map(dependency).collect();
        }
        let aims = flags
            .pointcuts
            .iter()
            .map(|(name, own)| Aim::set_out(COMMAND_LINE, "--pointcut ", name, own));
        choice.aims.extend(aims);
        if choice.aspects.is_empty() {
            return Err(Failure::Environment(format!(
                "no aspect is named: give `--aspects`, or list `aspects` in `{}`",
                path.display()
            )));
        }
        Ok(choice)
    }

    /// That of an aspect of weave's own, whose pointcut `only` may be aimed.
    pub fn of_tool(package: PathBuf, only: Option<&str>, dependencies: &[String]) -> Choice {
        Choice {
            aspects: vec![(package, None)],
            dependencies: dependencies.iter().map(dependency).collect(),
            aims: Vec::from_iter(only.map(|own| Aim::set_out(COMMAND_LINE, "--", "only", own))),
        }
    }
}

fn dependency(name: &String) -> (String, Quotation) {
    let flag = Quotation::of_file(Path::new(COMMAND_LINE), &format!("--dependency {name}"));
    (name.clone(), flag.at("--dependency ".len()..flag.text.len()))
}

impl Aim {
    /// One whose text is `lead` and then `name=pointcut`.
    pub fn set_out(origin: &str, lead: &str, name: &str, pointcut: &str) -> Aim {
        let text = format!("{lead}{name}={}", pointcut.replace('\r', " "));
        let name = lead.len()..lead.len() + name.len();
        Aim {
            origin: origin.into(),
            pointcut: name.end + 1..text.len(),
            name,
            text,
            is_optional: false,
        }
    }
}
