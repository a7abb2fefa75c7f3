//! What the user has chosen to weave, by flags or in `weave.toml`.

use super::toml_file::{Key, TomlFile, Value};
use crate::args::Weaving;
use crate::report::{Failure, Quotation};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fs, io};

const KEYS: [&str; 3] = ["aspects", "dependencies", "pointcuts"];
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
        let path = root.join("weave.toml");
        let mut choice = match fs::read_to_string(&path) {
            Ok(text) => Defaults { file: TomlFile::new(&path, &text), root }.read()?,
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
    fn set_out(origin: &str, lead: &str, name: &str, pointcut: &str) -> Aim {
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

/// A `weave.toml`.
struct Defaults<'a> {
    file: TomlFile,
    root: &'a Path,
}

impl Defaults<'_> {
    fn read(&self) -> Result<Choice, Failure> {
        let (file, mut choice) = (&self.file, Choice::default());
        for (key, value) in &file.parse()? {
            let strings = || {
                let all = file.strings(key, value)?.into_iter();
                Ok::<_, Failure>(all.map(|(text, place)| (text, file.0.at(place))))
            };
            match &**key.get_ref() {
                "aspects" => {
                    choice.aspects = strings()?
                        .map(|(path, place)| (self.root.join(path), Some(place)))
                        .collect()
                }
                "dependencies" => choice.dependencies = strings()?.collect(),
                "pointcuts" => {
                    let all = file.table(key, value)?.iter();
                    choice.aims =
                        all.map(|(name, own)| self.aim(name, own)).collect::<Result<_, _>>()?
                }
                _ => return Err(file.unknown("weave.toml", key, &KEYS)),
            }
        }
        Ok(choice)
    }

    fn aim(&self, name: &Key<'_>, value: &Value<'_>) -> Result<Aim, Failure> {
        let (pointcut, _) = &self.file.string(name, value, "a pointcut in quotes")?;
        let Quotation { origin, text, .. } = &self.file.0;
        let find = |wanted: &str, span: Range<usize>| {
            let start = span.start + text[span].find(wanted)?;
            Some(start..start + wanted.len())
        };
        Ok(match find(name.get_ref(), name.span()).zip(find(pointcut, value.span())) {
            Some((name, pointcut)) => Aim {
                origin: origin.clone(),
                text: text.clone(),
                name,
                pointcut,
                is_optional: false,
            },
            // Escapes have changed it, so only its line can be shown.
            None => {
                let lines: String = text[..name.span().start].matches('\n').collect();
                Aim::set_out(origin, &lines, name.get_ref(), pointcut)
            }
        })
    }
}
