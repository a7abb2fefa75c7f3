//! The macros, as `rustc` and Cargo show them.

mod rebuild;

use std::fs;
use std::path::Path;

#[test]
fn macros_expand_or_say_why_not() {
    // The macros' paths start at the root of the package, which here is the one that trybuild makes.
    let package = Path::new(env!("CARGO_TARGET_TMPDIR")).join("../tests/trybuild/weave-ui-tests");
    fs::create_dir_all(&package).unwrap();
    for program in
        fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("macros/programs")).unwrap()
    {
        let program = program.unwrap();
        fs::copy(program.path(), package.join(program.file_name())).unwrap();
    }
    let cases = trybuild::TestCases::new();
    cases.pass("macros/pass/*.rs");
    cases.compile_fail("macros/fail/*.rs");
}
