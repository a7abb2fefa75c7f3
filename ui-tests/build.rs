//! Lists the test programs for `tests/host/programs.rs`, since a macro needs its paths written out.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

const PROGRAMS: &str = "../weaver/tests/programs";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={PROGRAMS}");
    let mut list = String::new();
    for language in entries(PROGRAMS.as_ref())? {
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
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("programs.rs"), list)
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
