//! The runtime's text, for output that must build without a registry.

use weave_runtime::MODULES;

/// The runtime as one module, to stand at the root of a stand-alone program.
pub(super) fn inline_module() -> String {
    let mut text = String::from("\n#[allow(dead_code, unused_imports)]\nmod weave_runtime {\n");
    for (name, source) in MODULES {
        text += &format!("    pub use {name}::*;\n    mod {name} {{\n");
        for line in source.lines() {
            let indent = if line.is_empty() { "" } else { "        " };
            text += &format!("{indent}{line}\n");
        }
        text += "    }\n";
    }
    text + "}\n"
}

/// The files of a `weave-runtime` crate, by their paths inside it.
///
/// A project that depends on this copy builds without a registry.
pub fn runtime_crate() -> Vec<(String, String)> {
    let version = env!("CARGO_PKG_VERSION");
    let manifest = format!(
        "[package]\nname = \"weave-runtime\"\nversion = \"{version}\"\nedition = \"2021\"\n"
    );
    let mut root = String::from("//! The runtime of programs woven by weave.\n");
    let mut files = vec![("Cargo.toml".to_owned(), manifest)];
    for (name, source) in MODULES {
        root += &format!("\nmod {name};\npub use {name}::*;\n");
        files.push((format!("src/{name}.rs"), (*source).to_owned()));
    }
    files.push(("src/lib.rs".to_owned(), root));
    files
}
