//! Each file in `diagnostics/LANGUAGE/` makes the mistake that it is named after, and the `.stderr`
//! beside it holds all that weave says about it.

use snapbox::{Assert, Data};
use std::fs;
use std::path::Path;
use weaver::{Error, Language, Options, Sources};

#[test]
fn mistakes_get_their_messages() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("diagnostics");
    for &language in Language::ALL {
        let paths =
            fs::read_dir(root.join(language.name())).unwrap().map(|entry| entry.unwrap().path());
        for path in paths.filter(|path| Language::of_file(path) == Some(language)) {
            let (name, mut sources) =
                (path.file_name().unwrap().display().to_string(), Sources::new());
            sources.add(&name, fs::read(&path).unwrap());
            let (is_accepted, diagnostics) =
                match weaver::weave(language, &sources, Options::default()) {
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

            let said: Vec<String> =
                diagnostics.iter().map(|d| d.render(&sources, false) + "\n").collect();
            let expected = Data::read_from(&path.with_extension("stderr"), None).raw();
            Assert::new()
                .action_env("SNAPSHOTS")
                .normalize_paths(false)
                .eq(said.join("\n"), expected);
        }
    }
}
