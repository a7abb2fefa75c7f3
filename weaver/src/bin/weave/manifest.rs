//! `weave.toml`: what is woven into a Rust workspace, and which files make a program in an editor.

use crate::cargo::choice::{Aim, Choice};
use crate::report::{Failure, Quotation};
use crate::toml_file::{Key, TomlFile, Value};
use std::ops::Range;
use std::path::{Path, PathBuf};
use weaver::rust::{Quoted, normal};
use weaver::{Diagnostic, Language, Sources};

const KEYS: [&str; 4] = ["aspects", "dependencies", "pointcuts", "program"];

pub struct Manifest {
    file: TomlFile,
    /// The folder that its paths start at.
    root: PathBuf,
    pub choice: Choice,
    /// The files of each `[[program]]`.
    programs: Vec<Vec<Quoted>>,
}

impl Manifest {
    pub fn parse(path: &Path, text: &str) -> Result<Manifest, Failure> {
        let (file, root) = (TomlFile::new(path, text), path.parent().unwrap_or(path).to_owned());
        let (mut choice, mut programs) = (Choice::default(), Vec::new());
        for (key, value) in &file.parse()? {
            let strings = || {
                let all = file.strings(key, value)?.into_iter();
                Ok::<_, Failure>(all.map(|(text, place)| (text, file.0.at(place))))
            };
            match &**key.get_ref() {
                "aspects" => {
                    choice.aspects =
                        strings()?.map(|(path, place)| (root.join(path), Some(place))).collect()
                }
                "dependencies" => choice.dependencies = strings()?.collect(),
                "pointcuts" => {
                    let all = file.table(key, value)?.iter();
                    choice.aims =
                        all.map(|(name, own)| aim(&file, name, own)).collect::<Result<_, _>>()?
                }
                "program" => programs = read_programs(&file, key, value)?,
                _ => return Err(file.unknown("weave.toml", key, &KEYS)),
            }
        }
        Ok(Manifest { file, root, choice, programs })
    }

    pub fn sources(&self) -> Sources {
        self.file.0.sources()
    }

    /// The files of each program, and an error for each that is left out of it.
    pub fn programs(&self, exists: impl Fn(&Path) -> bool) -> (Vec<Vec<PathBuf>>, Vec<Diagnostic>) {
        let (mut programs, mut errors) = (Vec::new(), Vec::new());
        for names in &self.programs {
            let mut paths: Vec<PathBuf> = Vec::new();
            for (name, place) in names {
                let (path, span) =
                    (normal(&self.root.join(name)), self.file.0.at(place.clone()).span());
                let first = paths.first().map(|own| own.strip_prefix(&self.root).unwrap_or(own));
                match Language::of_files(&Vec::from_iter(first.into_iter().chain([name.as_ref()])))
                {
                    Err(unknown) => {
                        errors.push(Diagnostic::error("wrong-kind", unknown.to_string(), span))
                    }
                    Ok(_) if !exists(&path) => errors.push(Diagnostic::error(
                        "unknown-name",
                        format!("there is no file `{name}`"),
                        span,
                    )),
                    Ok(_) if paths.contains(&path) => errors.push(Diagnostic::error(
                        "duplicate-name",
                        format!("`{name}` is listed twice"),
                        span,
                    )),
                    Ok(_) => paths.push(path),
                }
            }
            programs.push(paths);
        }
        (programs, errors)
    }
}

fn read_programs(
    file: &TomlFile,
    key: &Key<'_>,
    value: &Value<'_>,
) -> Result<Vec<Vec<Quoted>>, Failure> {
    let files = |program| {
        let mut files = Vec::new();
        for (key, value) in file.table(key, program)? {
            match &**key.get_ref() {
                "files" => files = file.strings(key, value)?,
                _ => return Err(file.unknown("[[program]]", key, &["files"])),
            }
        }
        Ok(files)
    };
    file.array(key, value, "a list of tables, each under `[[program]]`")?
        .iter()
        .map(files)
        .collect()
}

fn aim(file: &TomlFile, name: &Key<'_>, value: &Value<'_>) -> Result<Aim, Failure> {
    let (pointcut, _) = &file.string(name, value, "a pointcut in quotes")?;
    let Quotation { origin, text, .. } = &file.0;
    let find = |wanted: &str, span: Range<usize>| {
        let start = span.start + text[span].find(wanted)?;
        Some(start..start + wanted.len())
    };
    Ok(match find(name.get_ref(), name.span()).zip(find(pointcut, value.span())) {
        Some((name, pointcut)) => {
            Aim { origin: origin.clone(), text: text.clone(), name, pointcut, is_optional: false }
        }
        // Escapes have changed it, so only its line can be shown.
        None => {
            let lines: String = text[..name.span().start].matches('\n').collect();
            Aim::set_out(origin, &lines, name.get_ref(), pointcut)
        }
    })
}
