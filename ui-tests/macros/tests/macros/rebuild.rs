//! What Cargo rebuilds, in a workspace of two hosts that is made for the purpose.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

struct Host {
    name: &'static str,
    folder: PathBuf,
}

impl Host {
    /// A package that runs `first.apas` and `second.apas`, which `items` and `build` embed.
    fn new(
        workspace: &Path,
        name: &'static str,
        needs: &str,
        items: &str,
        build: Option<&str>,
    ) -> Host {
        let host = Host { name, folder: workspace.join(name) };
        fs::create_dir_all(host.folder.join("src")).unwrap();
        let manifest = format!(
            "package = {{ name = '{name}', edition = '2024' }}\n\
             dependencies.weave-runtime.workspace = true\n{needs}.workspace = true"
        );
        host.write("Cargo.toml", &manifest);
        let main = "fn main() { woven::run(std::io::empty(), std::io::stdout()).unwrap() }";
        host.write("src/main.rs", &format!("mod woven {{ {items} }}\n{main}"));
        build.inspect(|build| host.write("build.rs", build));
        host
    }

    fn write(&self, file: &str, text: &str) {
        fs::write(self.folder.join(file), text).unwrap();
    }

    /// Runs it, and gives its output and what Cargo said.
    fn run(&self) -> (String, String) {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["run", "--offline", "--color=never"]);
        // With trybuild's folder and setting, the two tests build the macros only once.
        cargo.env("CARGO_TARGET_DIR", concat!(env!("CARGO_TARGET_TMPDIR"), "/../tests/trybuild"));
        cargo.env("CARGO_INCREMENTAL", "0");
        let ran = cargo.current_dir(&self.folder).output().unwrap();
        (String::from_utf8(ran.stdout).unwrap(), String::from_utf8(ran.stderr).unwrap())
    }

    #[track_caller]
    fn assert_prints(&self, expected: &str, is_rebuilt: bool) -> String {
        let (output, said) = self.run();
        assert_eq!(output, expected, "{said}");
        assert_eq!(said.contains(&format!("Compiling {}", self.name)), is_rebuilt, "{said}");
        said
    }

    fn follows_its_sources(&self) {
        self.write("first.apas", "x := 1");
        self.write("second.apas", "after at(x) do y := 2");
        self.assert_prints("x = 1\ny = 2\n", true);
        self.write("unread.apas", "x := 2");
        self.assert_prints("x = 1\ny = 2\n", false);

        self.write("second.apas", "after at(x) do y := 3");
        self.assert_prints("x = 1\ny = 3\n", true);

        self.write("first.apas", "x := )");
        assert!(self.assert_prints("", true).contains("first.apas:1:6"));
        fs::remove_file(self.folder.join("first.apas")).unwrap();
        assert!(self.assert_prints("", true).contains("cannot read `first.apas`"));

        self.write("first.apas", "x := 4; before division do skip");
        assert!(self.assert_prints("x = 4\ny = 3\n", true).contains("this advice matches"));
        self.assert_prints("x = 4\ny = 3\n", false);
    }
}

#[test]
fn a_host_is_rebuilt_when_a_source_changes_and_only_then() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap();
    let workspace = Path::new(env!("CARGO_TARGET_TMPDIR")).join("rebuild");
    fs::create_dir_all(&workspace).unwrap();
    let [macros, runtime, weaver] =
        ["macros", "runtime-support", "weaver"].map(|name| root.join(name));
    let manifest = format!(
        "[workspace]
        members = ['by-macro', 'by-script']
        resolver = '3'
        dependencies.weave-macros.path = {macros:?}
        dependencies.weave-runtime.path = {runtime:?}
        dependencies.weave-weaver = {{ path = {weaver:?}, default-features = false }}"
    );
    fs::write(workspace.join("Cargo.toml"), manifest).unwrap();
    // These are the versions that are at hand without a network.
    fs::copy(root.join("Cargo.lock"), workspace.join("Cargo.lock")).unwrap();

    let by_macro = r#"weave_macros::include_woven!("first.apas", "second.apas");"#;
    let by_script = r#"include!(concat!(env!("OUT_DIR"), "/woven.rs"));"#;
    let script = r#"fn main() -> Result<(), weaver::BuildError> {
        weaver::BuildScript::new(["first.apas", "second.apas"]).write("woven.rs")
    }"#;
    let hosts = [
        Host::new(&workspace, "by-macro", "dependencies.weave-macros", by_macro, None),
        Host::new(
            &workspace,
            "by-script",
            "build-dependencies.weave-weaver",
            by_script,
            Some(script),
        ),
    ];
    hosts.iter().for_each(Host::follows_its_sources);
}
