//! Lists the test programs for `tests/host` and `tests/advice`, since a macro needs its input written out.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

const CASES: &str = "rust/cases";
const PROGRAMS: &str = "../weaver/tests/programs";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={PROGRAMS}");
    let mut list = String::new();
    // The Basis is the same through every door, and its tests make much Rust.
    for language in entries(PROGRAMS.as_ref())?.into_iter().filter(|path| !path.ends_with("basis"))
    {
        for case in entries(&language)?.into_iter().filter(|path| !is_companion(path)) {
            let (files, input, result) = match case.is_dir() {
                true => (entries(&case)?, case.join("input"), case.join("result")),
                false => (
                    vec![case.clone()],
                    case.with_extension("input"),
                    case.with_extension("result"),
                ),
            };
            let files: Vec<_> = files.iter().filter(|path| !is_companion(path)).collect();
            let name = [&language, &case]
                .map(|path| path.file_stem().unwrap_or_default().to_string_lossy());
            let name = name.join("_").replace('-', "_");
            list += &format!("program!({name}, {files:?}, {input:?}, {result:?});\n");
        }
    }
    let folder = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    for (file, text, printed) in large_programs() {
        let path = folder.join(file);
        let name = file.replace('.', "_");
        let result = path.with_extension("result");
        fs::write(&path, text).and_then(|()| fs::write(&result, printed))?;
        list += &format!("program!({name}, [{path:?}], \"\", {result:?});\n");
    }
    fs::write(folder.join("programs.rs"), list)?;
    fs::write(folder.join("cases.rs"), rust_cases()?)
}

/// The cases of ordinary Rust, as they are and under each aspect file. `#[woven]` needs them inline.
fn rust_cases() -> io::Result<String> {
    println!("cargo::rerun-if-changed={CASES}");
    let (mut modules, mut tests) = (String::new(), String::new());
    for case in entries(CASES.as_ref())? {
        let name = case.file_stem().unwrap_or_default().display();
        modules += &format!(
            "#[allow(clippy::needless_return, clippy::manual_async_fn, clippy::toplevel_ref_arg)]\npub mod {name} {{\n{}}}\n",
            fs::read_to_string(&case)?
        );
        tests += &format!("case!({name});\n");
    }
    let woven = ["around", "beside", "stacked"].map(|name| {
        let attribute =
            format!("#[weave_macros::woven(\"rust/{name}.rs\", path = \"crate::{name}\")]");
        format!("mod {name} {{\n{attribute}\npub mod cases {{\n{modules}}}\n}}\n")
    });
    Ok(format!("mod plain {{\n{modules}}}\n{}{tests}", woven.concat()))
}

/// Sizes that the limits promise to work in a macro too, with what each prints.
fn large_programs() -> [(&'static str, String, &'static str); 6] {
    let arms: String = (0..500).map(|n| format!("if (x == {n}) -{n} else ")).collect();
    [
        ("brackets.ptol", format!("{}1{}", "({ 1 + ".repeat(200), "})".repeat(200)), "201\n"),
        ("sum.cfj", format!("int x = 1; x{}", " + x".repeat(1999)), "2000\n"),
        (
            "list.sml",
            format!("val _ = print (Int.toString (length [0{}]))", ", 1".repeat(4999)),
            "5000",
        ),
        ("arms.ptol", format!("int x = 499; {arms} 0"), "-499\n"),
        ("statements.apas", "x := x + 1;".repeat(10_000), "x = 10000\n"),
        ("advice.apas", "after at(x) do y := y + 1;".repeat(200) + "x := 1", "x = 1\ny = 200\n"),
    ]
}

fn is_companion(path: &Path) -> bool {
    path.extension().or(path.file_name()).is_some_and(|end| end == "input" || end == "result")
}

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}
