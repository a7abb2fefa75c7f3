//! Compiling many woven programs in few runs of `rustc`, as a strict host would.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

const PROGRAMS_PER_CRATE: usize = 60;

/// The crates take turns, since the editions differ in what closures capture and temporaries outlive.
const EDITIONS: [&str; 3] = ["--edition=2018", "--edition=2024", "--edition=2021"];

/// A host that takes every name it can, which generated code must not mind.
const HOST: &str =
    "pub struct Result; pub struct Option; pub struct Rc; pub struct Send; pub mod std {}";

/// All that the programs of `Case::hosted` need.
const IDLE: &str = "type Error = u8; fn idle(&mut self) -> Result<(), u8> { Err(0) }";

/// The text of an error, with the value of its exception.
const FAILED: &str = "trait Failed { fn said(self) -> String; }
impl Failed for weave_runtime::Error {
    fn said(self) -> String { self.exception_value().map_or(self.to_string(), |value| format!(\"{self}: {value}\")) }
}
impl Failed for weave_runtime::Failure<u8> {
    fn said(self) -> String { match self { Self::Program(error) => error.said(), Self::Host(_) => unreachable!() } }
}";

/// The flag that links the runtime, which is compiled once for all the tests.
static RUNTIME: LazyLock<String> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime-support/src/lib.rs");
    rustc(folder, &["--edition=2021", "--crate-type=rlib", "--crate-name=weave_runtime", source]);
    format!("--extern=weave_runtime={}", folder.join("libweave_runtime.rlib").display())
});

/// Runs each module on its input, and gives what it prints, followed by its error if it has one.
pub fn run_all(name: &str, programs: &[(&str, &str)]) -> Vec<String> {
    // Kept after the test, as the place to look at what failed.
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&folder).unwrap();
    let batches = programs.chunks(PROGRAMS_PER_CRATE).zip(EDITIONS.into_iter().cycle());
    batches.flat_map(|(batch, edition)| run_batch(&folder, edition, batch)).collect()
}

fn run_batch(folder: &Path, edition: &str, programs: &[(&str, &str)]) -> Vec<String> {
    let (mut modules, mut arms) = (String::new(), String::new());
    for (index, (rust, _)) in programs.iter().enumerate() {
        fs::write(folder.join(format!("p{index}.rs")), rust).unwrap();
        modules += &format!(
            "mod p{index} {{ include!(\"p{index}.rs\"); #[allow(unused_imports)] use super::host::*; }}\n"
        );
        let is_hosted = rust.contains("pub trait Host");
        if is_hosted {
            modules += &format!("impl p{index}::Host for () {{ {IDLE} }}\n");
        }
        let host = if is_hosted { "(), " } else { "" };
        arms += &format!(
            "\"{index}\" => p{index}::run({host}stdin(), stdout()).map_err(Failed::said),\n"
        );
    }

    let main = format!(
        "#![deny(warnings)]\n#![forbid(unsafe_code)]\n#[allow(dead_code)] mod host {{ {HOST} }}\n{modules}
        use std::io::{{stdin, stdout}};
{FAILED}
        fn main() {{
            let outcome = match std::env::args().nth(1).unwrap().as_str() {{ {arms} _ => unreachable!() }};
            if let Err(error) = outcome {{ println!(\"error: {{error}}\") }}
        }}"
    );
    fs::write(folder.join("main.rs"), main).unwrap();
    rustc(folder, &[edition, &RUNTIME, "main.rs"]);

    let run = |(index, (_, input)): (usize, &(&str, &str))| {
        fs::write(folder.join("input"), input).unwrap();
        let mut program = Command::new(folder.join("main"));
        let ran = program
            .arg(index.to_string())
            .stdin(File::open(folder.join("input")).unwrap())
            .output()
            .unwrap();
        assert!(
            ran.status.success(),
            "p{index}.rs in {} ended with {}",
            folder.display(),
            ran.status
        );
        String::from_utf8_lossy(&ran.stdout).into_owned()
    };
    programs.iter().enumerate().map(run).collect()
}

/// Has default clippy judge these modules, with no lints allowed but those on names and dead code.
pub fn lint(modules: &[String]) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("linted");
    fs::create_dir_all(&folder).unwrap();
    let mut root = "#![deny(warnings)]\n#![allow(dead_code, nonstandard_style, clippy::upper_case_acronyms)]\n".to_owned();
    for (index, rust) in modules.iter().enumerate() {
        // `any()` is false, so each `allow` is switched off where it stands.
        let unguarded = rust.replace("#[allow(", "#[cfg_attr(any(), ");
        fs::write(folder.join(format!("p{index}.rs")), unguarded).unwrap();
        root += &format!("pub mod p{index};\n");
    }
    fs::write(folder.join("lib.rs"), root).unwrap();
    let mut clippy = Command::new("clippy-driver");
    clippy.current_dir(&folder).args([
        "--edition=2024",
        "--crate-type=lib",
        "--emit=metadata",
        &RUNTIME,
        "lib.rs",
    ]);
    let linted = clippy.output().unwrap();
    assert!(
        linted.status.success(),
        "in {}:\n{:.6000}",
        folder.display(),
        String::from_utf8_lossy(&linted.stderr)
    );
}

/// Checks a stand-alone file in every edition.
pub fn check_standalone(name: &str, rust: &str) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("main.rs"), rust).unwrap();
    EDITIONS
        .iter()
        .for_each(|edition| rustc(&folder, &[edition, "-Dwarnings", "--emit=metadata", "main.rs"]));
}

fn rustc(folder: &Path, arguments: &[&str]) {
    let level = std::env::var("WEAVE_OPT_LEVEL").unwrap_or_else(|_| "0".into());
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
    rustc.current_dir(folder).arg(format!("-Copt-level={level}")).args(arguments);
    let compiled = rustc.output().unwrap();
    assert!(
        compiled.status.success(),
        "in {}:\n{:.6000}",
        folder.display(),
        String::from_utf8_lossy(&compiled.stderr)
    );
}
