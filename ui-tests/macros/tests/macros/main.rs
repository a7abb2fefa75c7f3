//! The macros, as `rustc` and Cargo show them.

#![cfg(unix)]

mod rebuild;

use std::fs;
use std::path::Path;

#[test]
fn macros_expand_or_say_why_not() {
    // The macros' paths start at the root of the package, which here is the one that trybuild makes.
    let package =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("../tests/trybuild/weave-macro-tests");
    fs::create_dir_all(&package).unwrap();
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    for folder in ["programs", "../diagnostics/rust"] {
        for file in fs::read_dir(root.join(folder)).unwrap().map(Result::unwrap) {
            // With a link, messages name the original, whose path trybuild knows how to shorten.
            let link = package.join(file.file_name());
            let _ = fs::remove_file(&link);
            std::os::unix::fs::symlink(file.path().canonicalize().unwrap(), link).unwrap();
        }
    }
    let cases = trybuild::TestCases::new();
    cases.pass("pass/*.rs");
    cases.compile_fail("fail/*.rs");
}
