//! Each file in `diagnostics/LANGUAGE/` makes the mistake that it is named after, and the `.stderr`
//! beside it holds all that weave says about it.

use snapbox::{Assert, Data};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use weaver::{Diagnostic, Error, Language, Options, Sources, equiv, rust};

/// The text of each code that some file under `folder` gives to a diagnostic.
fn codes_in(folder: &Path, codes: &mut BTreeSet<String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            codes_in(&path, codes);
            continue;
        }
        let text = fs::read_to_string(path).unwrap();
        let arguments = ["::error(", "::warning("].iter().flat_map(|call| text.split(call).skip(1));
        codes.extend(
            arguments
                .filter_map(|rest| rest.trim_start().strip_prefix('"')?.split('"').next())
                .map(str::to_owned),
        );
    }
}

#[test]
fn the_index_has_every_code_with_an_example() {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs");
    let mut codes = BTreeSet::new();
    for sources in ["../weaver/src", "../weaver/crates"] {
        codes_in(&docs.join(sources), &mut codes);
    }
    let index = fs::read_to_string(docs.join("errors.md")).unwrap();
    let check = |row: &str| {
        let code = row.split('`').next().unwrap();
        let link = |name| docs.join(row.split_once(name).unwrap().1.split(')').next().unwrap());
        assert_eq!(link("[program](").with_extension("stderr"), link("[message]("));
        assert!(
            link("[program](").exists()
                && fs::read_to_string(link("[message](")).unwrap().contains(&format!("[{code}]")),
            "{code}"
        );
        code.to_owned()
    };
    assert_eq!(
        index
            .lines()
            .filter_map(|line| line.strip_prefix("| `"))
            .map(check)
            .collect::<BTreeSet<_>>(),
        codes
    );
}

fn assert_said(diagnostics: &[Diagnostic], sources: &Sources, program: &Path) {
    let said: Vec<String> = diagnostics.iter().map(|d| d.render(sources, false) + "\n").collect();
    let expected = Data::read_from(&program.with_extension("stderr"), None).raw();
    Assert::new().action_env("SNAPSHOTS").normalize_paths(false).eq(said.join("\n"), expected);
}

fn cases(folder: &str, extension: &str) -> impl Iterator<Item = PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("diagnostics").join(folder);
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(move |path| path.extension().unwrap() == extension)
}

#[test]
fn comparisons_that_cannot_be_made_get_their_messages() {
    for path in cases("equiv", "tiny") {
        let text = fs::read_to_string(&path).unwrap();
        let (a, b) = text.split_once("(* against *)\n").unwrap();
        let mut sources = Sources::new();
        sources.add("a.tiny", a);
        sources.add("b.tiny", b);
        match equiv::compare(&sources, "M", equiv::Search { seed: 0, budget: 50 }, |_| true) {
            Err(Error::Rejected(diagnostics)) => assert_said(&diagnostics, &sources, &path),
            other => panic!("{}: {other:?}", path.display()),
        }
    }
}

/// Does what `weave cargo` does, if `rustc` has this to say about the crate's first call of advice.
fn refuse(package: &mut rust::Package, message: &str) {
    let copies = package.mirror(&rust::Setting::default()).unwrap().copies;
    let call = copies[0].text().find("crate::__woven_aspects").unwrap();
    let marks = vec![rust::Mark {
        copy: &copies[0],
        range: call..call,
        text: String::new(),
        is_primary: true,
    }];
    let error = rust::Complaint {
        is_error: true,
        code: "E0382",
        message: message.into(),
        marks,
        notes: Vec::new(),
    };
    package.retreat(package.retreats_from(&error)).unwrap();
}

/// The texts of `aspects.rs` and `lib.rs`.
struct TwoFiles(String, String);

impl rust::World for TwoFiles {
    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        Some(if path == "aspects.rs" { &self.0 } else { &self.1 }.clone().into())
    }
}

/// An aspect file, and perhaps after it the crate that it is for.
#[test]
fn mistakes_in_advice_on_rust_get_their_messages() {
    for path in cases("rust", "rs") {
        let text = fs::read_to_string(&path).unwrap();
        let (aspects, library) = text.split_once("// against\n").unwrap_or((&text, ""));
        let at = |root: &str| rust::Crate {
            name: "bank".into(),
            root: root.into(),
            ..Default::default()
        };
        let request =
            rust::Request { aspects: vec![(at("aspects.rs"), false)], ..Default::default() };
        let (world, mut sources) =
            (Arc::new(TwoFiles(aspects.into(), library.into())), Sources::new());
        let is_accepted = path.file_name().unwrap().as_encoded_bytes().starts_with(b"warn-");
        match rust::Package::open(&request, world, &mut sources)
            .and_then(|own| own.weave(&[at("lib.rs")]))
        {
            Ok(mut package) if is_accepted => {
                if let Some((_, message)) = library.split_once("// refused: ") {
                    refuse(&mut package, message.trim());
                }
                assert_said(&package.warnings().unwrap(), package.sources(), &path)
            }
            Err(Error::Rejected(errors)) if !is_accepted => assert_said(&errors, &sources, &path),
            _ => panic!("{}: only `warn-` cases are accepted", path.display()),
        }
    }
}

#[test]
fn mistakes_get_their_messages() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("diagnostics");
    for &language in Language::ALL {
        let paths =
            fs::read_dir(root.join(language.name())).unwrap().map(|entry| entry.unwrap().path());
        for path in paths.filter(|path| Language::of_file(path) == Some(language)) {
            let name = path.file_name().unwrap().display().to_string();
            let mut sources = Sources::new();
            sources.add(&name, fs::read(&path).unwrap());
            let mut options = Options::default();
            options.deny_residual = name.starts_with("denied-");
            let woven = weaver::weave(language, &sources, options);
            let (is_accepted, diagnostics) =
                match woven.and_then(|woven| woven.require_no_host().map(|()| woven)) {
                    Ok(woven) => (true, woven.warnings().to_vec()),
                    Err(Error::Rejected(diagnostics)) => (false, diagnostics),
                    Err(other) => panic!("{name}: {other}"),
                };
            assert_eq!(
                is_accepted,
                name.starts_with("warn-"),
                "{name}: only `warn-` cases are accepted"
            );
            assert!(!diagnostics.is_empty(), "{name} draws no message");

            assert_said(&diagnostics, &sources, &path);
        }
    }
}
