//! The languages that weave compiles, and how their files are recognised.

use std::fmt;
use std::path::Path;

/// A source language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Aspect Pascal, from Jones's "The Essence of AspectJ".
    Pascal,
    /// TinyAspect with Open Modules, from Aldrich's "Open Modules: Modular Reasoning about Advice".
    TinyAspect,
    /// AspectML, from Dantas and Walker's "Protection from Bad Advice".
    AspectMl,
    /// Ptolemy, from Rajan and Leavens's "Quantified, Typed Events for Improved Separation of
    /// Concerns".
    Ptolemy,
    /// ContextFJ, from Igarashi, Hirschfeld and Masuhara's "A Type System for Dynamic Layer
    /// Composition".
    ContextFj,
}

impl Language {
    /// Every language.
    pub const ALL: &[Language] = &[
        Language::Pascal,
        Language::TinyAspect,
        Language::AspectMl,
        Language::Ptolemy,
        Language::ContextFj,
    ];

    /// The name that `--lang` takes.
    pub fn name(self) -> &'static str {
        match self {
            Language::Pascal => "pascal",
            Language::TinyAspect => "tinyaspect",
            Language::AspectMl => "aspectml",
            Language::Ptolemy => "ptolemy",
            Language::ContextFj => "contextfj",
        }
    }

    /// The extensions of its files, without the dot.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Language::Pascal => &["apas"],
            Language::TinyAspect => &["tiny"],
            Language::AspectMl => &["aml", "sml"],
            Language::Ptolemy => &["ptol"],
            Language::ContextFj => &["cfj", "fj"],
        }
    }

    /// The language that a file's extension stands for, in any letter case.
    pub fn of_file(path: impl AsRef<Path>) -> Option<Language> {
        let extension = path.as_ref().extension()?;
        let is_its = |known: &&str| extension.eq_ignore_ascii_case(known);
        Self::ALL.iter().copied().find(|language| language.extensions().iter().any(is_its))
    }

    /// The one language that all of `paths` are in.
    pub fn of_files<P: AsRef<Path>>(paths: &[P]) -> Result<Language, UnknownLanguage> {
        let of_file = |path: &P| {
            Language::of_file(path).ok_or_else(|| {
                let known = Self::ALL.iter().flat_map(|language| language.extensions());
                let known: Vec<String> = known.map(|extension| format!("`.{extension}`")).collect();
                UnknownLanguage(format!(
                    "cannot tell the language of `{}`: its name does not end in {}",
                    path.as_ref().display(),
                    crate::diagnostic::wording::list(&known, "or")
                ))
            })
        };
        let first = paths.first().ok_or_else(|| UnknownLanguage("no file is given".into()))?;
        let language = of_file(first)?;
        for path in paths {
            let other = of_file(path)?;
            if other != language {
                return Err(UnknownLanguage(format!(
                    "a program has one language, but `{}` is {} and `{}` is {}",
                    first.as_ref().display(),
                    language.name(),
                    path.as_ref().display(),
                    other.name()
                )));
            }
        }
        Ok(language)
    }
}

/// The names of some files do not settle their language.
#[derive(Debug)]
pub struct UnknownLanguage(String);

impl fmt::Display for UnknownLanguage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for UnknownLanguage {}
