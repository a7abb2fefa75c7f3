//! A program with its input, from a folder of cases or from a generator.

use std::collections::BTreeSet;
use std::fmt;
use std::fs;
use std::path::{Path, PathBuf};
use weaver::{Error, Io, Language, Layout, Options, Report, Sources, Woven};

#[derive(Clone)]
pub struct Case {
    pub language: Language,
    /// The name and text of each file.
    pub files: Vec<(String, String)>,
    pub input: String,
    /// The file or the folder that it came from, if any.
    path: PathBuf,
}

impl Case {
    pub fn new(language: Language, name: &str, text: String, input: String) -> Case {
        let files = vec![(format!("{name}.{}", language.extensions()[0]), text)];
        Case { language, files, input, path: PathBuf::new() }
    }

    /// The cases in `root/LANGUAGE/`. Each is one file, or a folder of files taken in name order.
    pub fn all_in(root: &str) -> Vec<Case> {
        let mut cases = Vec::new();
        for &language in Language::ALL {
            let is_source = |path: &PathBuf| Language::of_file(path) == Some(language);
            let earlier = cases.len();
            for path in
                entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join(root).join(language.name()))
            {
                let paths = if path.is_dir() { entries(&path) } else { vec![path.clone()] };
                let read = |path: PathBuf| {
                    (
                        path.file_name().unwrap().display().to_string(),
                        fs::read_to_string(&path).unwrap(),
                    )
                };
                let files: Vec<_> = paths.into_iter().filter(is_source).map(read).collect();
                if !files.is_empty() {
                    let case = Case { language, files, input: String::new(), path };
                    cases.push(Case {
                        input: fs::read_to_string(case.companion("input")).unwrap_or_default(),
                        ..case
                    });
                }
            }
            assert!(cases.len() > earlier, "{root} has no {} program", language.name());
        }
        cases
    }

    /// `NAME.kind` beside a case of one file, or `kind` in the folder of a case of several.
    pub fn companion(&self, kind: &str) -> PathBuf {
        if self.path.is_dir() { self.path.join(kind) } else { self.path.with_extension(kind) }
    }

    pub fn sources(&self) -> Sources {
        let mut sources = Sources::new();
        self.files.iter().for_each(|(name, text)| sources.add(name, text));
        sources
    }

    /// The same program with an `extern` that it never calls, and with its classes and layers exported.
    pub fn hosted(&self) -> Option<Case> {
        let boundary = match self.language {
            Language::TinyAspect | Language::AspectMl => {
                "extern val idle : unit -> unit".to_owned()
            }
            Language::Ptolemy | Language::ContextFj => {
                let lines = self.files.iter().flat_map(|(_, text)| text.lines());
                let declared = lines
                    .filter_map(|line| line.strip_prefix("class ").or(line.strip_prefix("layer ")));
                let names: BTreeSet<_> =
                    declared.filter_map(|rest| rest.split([' ', '{']).next()).collect();
                names.iter().fold("extern void idle();".into(), |text, name| {
                    format!("{text} export {name};")
                })
            }
            _ => return None,
        };
        let files =
            [("boundary".to_owned(), boundary)].into_iter().chain(self.files.clone()).collect();
        Some(Case { files, input: self.input.clone(), path: self.path.clone(), ..*self })
    }

    /// The same Pascal program with its advice written out, unless that can trigger itself.
    pub fn as_plain_pascal(&self) -> Option<Case> {
        let pascal = (self.language == Language::Pascal)
            .then(|| self.woven(Options::default(), |woven| woven.pascal()))?;
        match pascal {
            Ok(text) => Some(Case::new(self.language, "plain", text, self.input.clone())),
            Err(Error::Rejected(errors)) if errors[0].code() == "self-triggering" => None,
            Err(other) => panic!("{other}\nin {self}"),
        }
    }

    pub fn woven<T>(&self, options: Options, then: impl FnOnce(Woven<'_>) -> T) -> T {
        let sources = self.sources();
        match weaver::weave(self.language, &sources, options) {
            Ok(woven) => then(woven),
            Err(Error::Rejected(errors)) => {
                let first = errors.iter().find(|diagnostic| diagnostic.is_error()).unwrap();
                panic!("{}\nin {self}", first.render(&sources, false))
            }
            Err(other) => panic!("{other}\nin {self}"),
        }
    }

    /// What the program prints, followed by its error if it has one.
    pub fn interpret(&self) -> String {
        let mut output = Vec::new();
        let outcome = self.woven(Options::default(), |woven| {
            woven.interpret(Io::new(self.input.as_bytes(), &mut output))
        });
        let value = |error: &weaver::RunError| {
            error.exception_value().map(|value| format!(": {value}")).unwrap_or_default()
        };
        let error = outcome.err().map(|error| format!("error: {error}{}\n", value(&error)));
        comparable(String::from_utf8_lossy(&output).into_owned() + &error.unwrap_or_default())
    }

    pub fn rust(&self, options: Options) -> String {
        self.woven(options, |woven| woven.rust(Layout::Module))
            .unwrap_or_else(|error| panic!("{error}\nin {self}"))
    }

    pub fn explain(&self) -> String {
        self.woven(Options::default(), |woven| Report::of(&woven).text(false).unwrap())
    }
}

/// The routes agree on the place of every error but this one.
pub fn comparable(result: String) -> String {
    match result.rsplit_once("error: StackOverflow at ") {
        Some((output, _)) => format!("{output}error: StackOverflow\n"),
        None => result,
    }
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.files.iter().try_for_each(|(name, text)| writeln!(f, "{name}:\n{text:.20000}"))?;
        write!(f, "input: {}", self.input)
    }
}
