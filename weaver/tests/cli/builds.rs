//! `weave cargo` among Cargo's settings, commands and other wrappers, and the ways to a module.

use crate::cargo::{manifest, package};
use crate::{Desk, outcome};
use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;

const SAY: (&str, &str) = (
    "say.rs",
    r#"#[before(execution("f"))] fn say(site: &weave_runtime::Site) { print!("{} ", site) }"#,
);
const MAIN: (&str, &str) = ("src/main.rs", "fn f() {} fn main() { f() }");

/// The manifest of a package that is no workspace's root.
pub fn member(name: &str, rest: &str) -> String {
    format!("package = {{ name = \"{name}\", version = \"0.1.0\", edition = \"2021\" }}\n{rest}")
}

impl Desk {
    fn output_of(&self, program: &str) -> String {
        outcome(self.command(self.path(program), "").spawn().unwrap()).1
    }

    fn script(&self, name: &str, text: &str) {
        fs::write(self.path(name), format!("#!/bin/sh\n{text}\n")).unwrap();
        fs::set_permissions(self.path(name), PermissionsExt::from_mode(0o755)).unwrap();
    }
}

#[test]
fn the_plain_build_is_never_touched_wherever_it_is() {
    let desk = Desk::with(&[
        ("Cargo.toml", &manifest(2021, "[lib]\ncrate-type = [\"cdylib\", \"rlib\"]")),
        (".cargo/config.toml", "build.build-dir = \"{workspace-root}/work\""),
        ("src/lib.rs", "pub fn f() {}"),
        ("src/main.rs", "fn main() { shop::f() }"),
        SAY,
    ]);
    desk.plain("build --target-dir out");
    assert_eq!(desk.woven("say.rs", "run --target-dir out"), "crate::f ");
    assert_eq!(
        [desk.output_of("out/debug/shop"), desk.output_of("out/weave/debug/shop")],
        ["", "crate::f "]
    );
    desk.woven("say.rs", "clean --target-dir=out");
    assert!(!desk.path("out/weave").exists() && !desk.path("work/weave").exists());
    let (_, _, said) = outcome(desk.command("cargo", "build --target-dir out").spawn().unwrap());
    assert!(!said.contains("Compiling"), "{said}");
}

#[test]
fn nothing_is_woven_that_runs_in_the_compiler_or_belongs_to_another_build() {
    let other_build = |folder: &str| {
        format!(
            "let other = std::process::Command::new(env!(\"CARGO\")).args([\"run\", \"-q\"]).current_dir(\"{folder}\").output().unwrap();
            assert!(other.status.success() && other.stdout.is_empty(), \"{{other:?}}\");"
        )
    };
    let uses = "dependencies = { util.path = \"util\", twice.path = \"twice\" }\nbuild-dependencies.util.path = \"util\"\nworkspace = {}";
    let desk = Desk::with(&[
        ("Cargo.toml", &member("build-script-tools", uses)),
        (
            "build.rs",
            &format!("fn main() {{ assert_eq!(util::f(), 1); {} }}", other_build("other")),
        ),
        (
            "src/main.rs",
            &format!(
                "fn f() -> u8 {{ 5 }} fn main() {{ print!(\"{{}} {{}} {{}}\", f(), util::f(), twice::f!()); {} }}",
                other_build("other")
            ),
        ),
        ("util/Cargo.toml", &member("util", "")),
        ("util/src/lib.rs", "pub fn f() -> u8 { 1 }"),
        (
            "twice/Cargo.toml",
            &member("twice", "lib.proc-macro = true\ndependencies.util.path = \"../util\""),
        ),
        (
            "twice/src/lib.rs",
            "#[proc_macro] pub fn f(_: proc_macro::TokenStream) -> proc_macro::TokenStream { util::f().to_string().parse().unwrap() }",
        ),
        ("other/Cargo.toml", &member("other", "workspace = {}")),
        ("other/src/main.rs", "fn f() -> u8 { 1 } fn main() { assert_eq!(f(), 1) }"),
        ("more.rs", r#"#[after(execution("f"))] fn more(result: &mut u8) { *result += 1 }"#),
    ]);
    assert_eq!(desk.woven("more.rs", "run"), "6 2 1");
    assert!(desk.path("other/target/debug/other").exists());
    assert_eq!(
        desk.woven("more.rs", "run --config profile.dev.package.util.codegen-units=4"),
        "6 2 1"
    );
}

#[test]
fn the_users_wrappers_and_names_for_files_are_kept() {
    let config = "[build]\nrustc-wrapper = \"./outer\"\nrustc-workspace-wrapper = \"./inner\"
        rustflags = [\"--remap-path-prefix\", \"src=here\", \"--remap-path-prefix=src/deep=there\"]";
    let main = "#![allow(unexpected_cfgs)] mod deep; fn main() { deep::f(); print!(\"{} {:?}\", file!(), [cfg!(outer), cfg!(inner), cfg!(third)]) }";
    let deep = ("src/deep/mod.rs", "pub fn f() { print!(\"{} \", file!()) }");
    let desk = package(2021, &[(".cargo/config.toml", config), ("src/main.rs", main), deep, SAY]);
    for name in ["outer", "inner", "third"] {
        desk.script(name, &format!("exec \"$@\" --cfg {name}"));
    }
    assert_eq!(
        desk.woven("say.rs", "run"),
        "crate::deep::f there/mod.rs here/main.rs [true, true, false]"
    );
    let mut weave = desk.weave("cargo --aspects say.rs -- run -q --target-dir other");
    let found = outcome(weave.env("RUSTC_WRAPPER", desk.path("third")).spawn().unwrap());
    assert_eq!(
        found.1, "crate::deep::f there/mod.rs here/main.rs [false, true, true]",
        "{}",
        found.2
    );
}

#[test]
fn data_is_what_the_plain_build_reads_and_no_link_is_made() {
    let main = r#"mod a; mod near;
        macro_rules! text { ($name:ident) => { include_str!(concat!(stringify!($name), ".rs")) } }
        #[macro_use] mod far;
        fn main() {
            a::f();
            print!("{:?}", [include_str!("../data"), include_str!("a.rs",), text!(a), near::TEXT, far!("../data")]);
            print!("{} {}", include_bytes!("main.rs").len(), column!() > 0)
        }"#;
    let desk = Desk::with(&[
        ("shop/Cargo.toml", &manifest(2021, "")),
        ("shop/data", "beside the link"),
        ("real/data", "beside the folder"),
        ("real/src/main.rs", main),
        ("real/src/a.rs", "pub fn f() {}"),
        ("real/src/near/mod.rs", "pub const TEXT: &str = include_str!(\"../../src/a.rs\");"),
        ("real/src/far/mod.rs", "macro_rules! far { ($path:literal) => { include_str!($path) } }"),
        SAY,
    ]);
    symlink("../real/src", desk.path("shop/src")).unwrap();
    // It looks while `rustc` has the mirror.
    desk.script("spy", "if find \"$0\"-target -type l | grep .; then exit 1; fi; exec \"$@\"");
    let flags = format!(
        "--manifest-path shop/Cargo.toml --target-dir spy-target --config build.rustc-wrapper={:?}",
        desk.path("spy")
    );
    let plain = desk.plain("run --manifest-path shop/Cargo.toml");
    assert!(plain.contains("beside the folder"));
    assert_eq!(desk.woven("say.rs", &format!("run {flags}")), format!("crate::a::f {plain}"));
}

#[test]
fn every_way_to_a_module_is_followed() {
    let main = r#"#![no_implicit_prelude]
        macro_rules! items { ($($item:item)*) => { $($item)* } }
        items! { mod outer { pub mod inner; } }
        #[cfg_attr(false, path = "no")] #[cfg_attr(true, path = "yes")] mod chosen { pub mod one; }
        #[path = "side.rs"] mod left;
        mod side;
        #[path = "."] mod again { pub mod side; }
        mod included { ::std::include!("side.rs",); }
        fn main() { outer::inner::f(); chosen::one::f(); left::f(); side::f(); again::side::f(); included::f() }"#;
    let noisy = "pub fn f() { ::std::print!(\"{}; \", ::std::file!()) }";
    let aspect = r#"#[before(execution("f"))] fn say(site: &weave_runtime::Site) {
        let path: Option<String> = Some(site.path.into());
        assert!(path.is_some());
        print!("{} ", path.unwrap())
    }"#;
    let files = ["src/outer/inner.rs", "src/yes/one.rs", "src/side.rs"].map(|name| (name, noisy));
    let desk = package(2021, &[&files[..], &[("src/main.rs", main), ("say.rs", aspect)]].concat());
    let expected = "crate::outer::inner::f src/outer/inner.rs; crate::chosen::one::f src/yes/one.rs; \
        crate::left::f src/side.rs; crate::side::f src/side.rs; crate::again::side::f src/./side.rs; \
        crate::included::f src/side.rs; ";
    assert_eq!(desk.woven("say.rs", "run"), expected);
}

#[test]
fn a_file_that_weave_cannot_follow_is_compiled_and_reported() {
    let main = "macro_rules! declare { ($name:ident) => { mod $name; } }\ndeclare!(lost);\nfn f() {} fn main() { f(); lost::f() }";
    let lost = ("src/lost.rs", "\npub fn f() { print!(include_str!(\"word\")) }");
    let desk = package(2021, &[("src/main.rs", main), lost, ("src/word", "plain"), SAY]);
    let (status, output, said) = desk.outcome("cargo --aspects say.rs -- run -q");
    assert_eq!((status, &*output), (0, "crate::f plain"), "{said}");
    assert!(said.contains("warning[unwoven-file]") && said.contains("src/lost.rs:2:5"), "{said}");
    fs::write(desk.path("src/word"), "changed").unwrap();
    assert_eq!(desk.outcome("cargo --aspects say.rs -- run -q").1, "crate::f changed");
    assert_eq!(desk.outcome("cargo --deny-warnings --aspects say.rs -- run -q").0, 101);
}

#[test]
fn arguments_in_a_file_are_read() {
    let features: String = (0..1400).map(|n| format!("f{n:0>99} = []\n")).collect();
    let desk = Desk::with(&[
        ("Cargo.toml", &manifest(2021, &format!("[features]\n{features}"))),
        MAIN,
        SAY,
    ]);
    assert_eq!(desk.woven("say.rs", "run"), "crate::f ");
}

#[test]
fn commands_are_passed_on_unless_they_would_keep_woven_code() {
    let main =
        "fn f() {} fn main() { f(); print!(\"{:?}\", Vec::from_iter(std::env::args().skip(1))) }";
    let aliases = "[alias]\ngo = \"r -q\"\nmend = [\"tidy\", \"--fix\"]\ntidy = \"clippy\"\nround = \"round\"";
    let desk = package(2021, &[("src/main.rs", main), (".cargo/config.toml", aliases), SAY]);
    let run = |arguments: &str| desk.outcome(&format!("cargo --aspects say.rs -- {arguments}"));
    assert_eq!(
        run("go -pshop word --target-dir x -- y").1,
        r#"crate::f ["word", "--target-dir", "x", "--", "y"]"#
    );
    assert!(run("tree").1.starts_with("shop v0.1.0"));
    for (arguments, objection) in [
        ("mend", "into your sources"),
        ("publish", "send out"),
        ("--config alias.ship=\"package\" ship", "send out"),
        ("install ripgrep", "needs `--path`"),
        ("round", "leads back to itself"),
    ] {
        let (status, _, said) = run(arguments);
        assert!(status == 2 && said.contains(objection), "{arguments}: {said}");
    }

    let (status, _, said) = run("install -q --debug --path . --root prefix");
    assert!(status == 0 && said.contains("what this installs is woven"), "{said}");
    assert_eq!(desk.output_of("prefix/bin/shop"), "crate::f []");

    // This `cargo` takes a toolchain as rustup's does, and has a command that weave does not know.
    fs::create_dir(desk.path("bin")).unwrap();
    desk.script(
        "bin/cargo",
        &format!("[ \"$1\" = +mine ] && shift && exec {} \"$@\"", env!("CARGO")),
    );
    desk.script("bin/cargo-again", "exec \"$CARGO\" run -q -- \"$@\"");
    let path = format!("{}:{}", desk.path("bin").display(), std::env::var("PATH").unwrap());
    let mut weave = desk.weave("cargo --aspects say.rs -- +mine again --flag");
    let found = outcome(weave.env("PATH", path).spawn().unwrap());
    assert_eq!(found.1, r#"crate::f ["again", "--flag"]"#, "{}", found.2);
    assert!(!desk.path("target/debug").exists());
}

#[test]
fn clippy_judges_the_code_as_written_and_the_aspects() {
    let aspect = r#"#[around(execution("f"))] fn pass<R>(proceed: impl FnOnce() -> R) -> R { return proceed(); }"#;
    let desk = package(
        2021,
        &[("src/main.rs", "fn f() -> u8 { return 1; }\nfn main() { f(); }"), ("pass.rs", aspect)],
    );
    let (status, _, said) = desk.outcome("cargo --aspects pass.rs -- clippy -q");
    let places =
        ["--> src/main.rs:1:16", "--> pass.rs:1:74"].map(|place| said.matches(place).count());
    assert_eq!((status, places), (0, [1, 1]), "{said}");
    assert_eq!(desk.outcome("cargo --aspects pass.rs -- clippy -q -- -D warnings").0, 101);
}

#[test]
fn a_member_outside_the_root_keeps_its_name() {
    let desk = Desk::with(&[
        (
            "shop/Cargo.toml",
            &manifest(2021, "members = [\"../far\"]\n[dependencies]\nfar.path = \"../far\""),
        ),
        ("shop/src/main.rs", "fn main() { far::f() }"),
        (
            "far/Cargo.toml",
            "package = { name = \"far\", edition = \"2021\", workspace = \"../shop\" }",
        ),
        ("far/src/lib.rs", "pub fn f() { print!(file!()) }"),
        SAY,
    ]);
    let plain = desk.plain("run --manifest-path shop/Cargo.toml");
    assert!(Path::new(&plain).is_absolute());
    assert_eq!(
        desk.woven("say.rs", "run --manifest-path shop/Cargo.toml"),
        format!("crate::f {plain}")
    );
}

#[test]
fn cargos_folders_are_found_from_where_cargo_looks() {
    let desk = Desk::with(&[
        ("shop/Cargo.toml", &manifest(2021, "")),
        ("shop/.cargo/config.toml", "build.build-dir = \"../work\""),
        ("shop/src/main.rs", MAIN.1),
        SAY,
    ]);
    let (status, _, said) = desk.outcome("cargo --aspects say.rs -- install -q --debug --path shop --root . --target-dir shop/../out");
    assert_eq!((status, &*desk.output_of("bin/shop")), (0, "crate::f "), "{said}");
    assert!(desk.path("work/weave").exists() && !desk.path("work/debug").exists());
}

#[test]
fn a_path_that_passes_through_a_macro_means_what_it_did() {
    let main = r#"macro_rules! enclose { ($($item:item)*) => { mod outer { $($item)* } } }
        macro_rules! keep { ($($item:item)*) => { $($item)* } }
        macro_rules! declare { ($name:ident) => { mod $name; } }
        macro_rules! again { () => { #[path = "b.rs"] mod again; } }
        macro_rules! text { ($path:expr) => { include_str!($path) } }
        enclose! { #[path = "a.rs"] pub mod a; }
        keep! { #[path = "c.rs"] mod left; #[path = "c.rs"] mod right; }
        declare!(c); declare!(data); mod b; again!();
        fn main() {
            outer::a::f(); left::f(); right::f(); c::f(); data::f(); b::f(); again::f(); include!("sum.rs");
            print!("{} {}", text!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/ta.rs")), include_str!("ta.rs"))
        }"#;
    let empty =
        ["src/b.rs", "src/c.rs", "src/data.rs", "src/ta.rs"].map(|name| (name, "pub fn\tf() {}"));
    let others = [
        ("src/main.rs", main),
        ("src/a.rs", "pub fn f() { unreachable!() }"),
        ("src/outer/a.rs", "pub fn f() {}"),
        ("src/sum.rs", "{ fn f() {} f() }"),
        SAY,
    ];
    let desk = package(2021, &[&empty[..], &others].concat());
    let (status, output, said) = desk.outcome("cargo --aspects say.rs -- run -q");
    let expected =
        "crate::left::f crate::right::f crate::b::f crate::b::f pub fn\tf() {} pub fn\tf() {}";
    assert_eq!((status, &*output), (0, expected), "{said}");
    let mut places = Vec::from_iter(
        said.lines().filter_map(|line| line.strip_prefix(" --> src/")?.split(':').next()),
    );
    places.sort();
    assert_eq!(places, ["b.rs", "data.rs", "outer/a.rs", "sum.rs"], "{said}");
}
