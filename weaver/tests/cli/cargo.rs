//! `weave cargo`, and `weave explain --aspects`.

use crate::{Desk, outcome};
use serde_json::Value;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

pub const TRACE: (&str, &str) = (
    "trace.rs",
    r#"//! Prints each site.
use weave_runtime::Site;
#[before(execution("crate::**"))]
fn trace(site: &Site) {
    use std::path::Path;
    println!("{site} {}:{}", Path::new(site.file).display(), site.line)
}
"#,
);

pub fn manifest(edition: u32, rest: &str) -> String {
    format!(
        "[package]\nname = \"shop\"\nversion = \"0.1.0\"\nedition = \"{edition}\"\n[workspace]\n{rest}"
    )
}

pub fn package(edition: u32, files: &[(&str, &str)]) -> Desk {
    Desk::with(&[&[("Cargo.toml", &*manifest(edition, ""))], files].concat())
}

impl Desk {
    /// What the command prints, which must succeed with no warning.
    pub fn woven(&self, aspects: &str, arguments: &str) -> String {
        let (status, output, error) =
            self.outcome(&format!("cargo --aspects {aspects} -- --quiet {arguments}"));
        assert!(status == 0 && error.is_empty(), "{aspects} {arguments}: {output}{error}");
        output
    }

    pub fn plain(&self, arguments: &str) -> String {
        let (status, output, error) =
            outcome(self.command("cargo", &format!("--quiet {arguments}")).spawn().unwrap());
        assert!(status == 0, "{error}");
        output
    }

    pub fn sources(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        let mut found = BTreeMap::new();
        let mut pending = vec![self.path("")];
        while let Some(path) = pending.pop() {
            match fs::read_dir(&path) {
                _ if path.ends_with("target") || path.ends_with("Cargo.lock") => {}
                Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
                Err(_) => drop(found.insert(path.clone(), fs::read(path).unwrap())),
            }
        }
        found
    }
}

/// The macros' tests take the same cases through the other door.
#[test]
fn woven_functions_behave_as_plain_ones_in_each_edition() {
    let shared = Path::new(env!("CARGO_MANIFEST_DIR")).join("../ui-tests/rust");
    let (mut modules, mut calls) = (String::new(), String::new());
    for path in fs::read_dir(shared.join("cases")).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().display();
        modules += &format!("#[path = {path:?}] pub mod {name};\n");
        calls += &format!(
            "let (notes, advised) = support::observe(cases::{name}::run);\nprintln!(\"{name} {{notes:?}} {{}}\", advised > 0);\n"
        );
    }
    let main = format!(
        "#[path = {:?}] #[allow(dead_code)] mod support;\nmod cases {{ {modules} }}\nfn main() {{ {calls} }}",
        shared.join("support.rs")
    );
    for edition in [2018, 2021, 2024] {
        let desk = package(edition, &[("src/main.rs", &main)]);
        let plain = desk.plain("run");
        assert!(!plain.contains("[] false") && !plain.contains("] true"), "{plain}");
        for aspects in ["around.rs", "beside.rs", "stacked.rs"] {
            fs::copy(shared.join(aspects), desk.path(aspects)).unwrap();
            let expected = snapbox::Data::text(plain.replace("] false", "] true")).raw();
            println!("{aspects} in {edition}");
            snapbox::assert_data_eq!(desk.woven(aspects, "run"), expected);
        }
    }
}

#[test]
fn a_workspace_is_woven_whole_and_left_as_it_was() {
    let members = "members = [\"no std\"]\n[dependencies]\nbare = { path = \"no std\" }\n[features]\nextra = []\n";
    let desk = Desk::with(&[
        ("shop/Cargo.toml", &manifest(2024, members)),
        (
            "shop/build.rs",
            "fn main() { std::fs::write(std::env::var(\"OUT_DIR\").unwrap() + \"/made.rs\", \"3\").unwrap() }",
        ),
        (
            "shop/src/lib.rs",
            "\u{feff}#![deny(warnings, missing_docs, unreachable_pub, unused_qualifications)]\r\n#![forbid(unsafe_code, unused)]\r\n//! Shop.\r\nmod a;\r\n\
             /// ```\r\n/// shop::all();\r\n/// ```\r\npub fn all() -> String { format!(\"{} {}\", a::b::text(), bare::one() + a::made()) } // end",
        ),
        (
            "shop/src/a.rs",
            "pub(crate) mod b { #[cfg_attr(all(), path = \"c.rs\")] mod inner; pub(crate) use inner::*; }\n#[path = \"../../outside.rs\"] mod outside;\npub(crate) use outside::*;\n#[cfg(any())] mod missing;",
        ),
        (
            "shop/src/a/b/c.rs",
            "\n\npub(crate) fn text() -> &'static str { include_str!(\"../../../../notes/text.txt\") }",
        ),
        (
            "outside.rs",
            "#[cfg(feature = \"extra\")]\npub(crate) fn made() -> u8 { include!(concat!(env!(\"OUT_DIR\"), \"/made.rs\")) }",
        ),
        ("notes/text.txt", "hello"),
        (
            "shop/src/main.rs",
            "#!/usr/bin/env run\nfn main() { println!(\"{} {:?}\", shop::all(), std::env::args().nth(1)) }",
        ),
        ("shop/tests/whole.rs", "#[test]\nfn passes() { assert_eq!(shop::all(), \"hello 4\") }"),
        (
            "shop/no std/Cargo.toml",
            "[package]\nname = \"bare\"\nversion = \"0.1.0\"\nedition = \"2015\"",
        ),
        (
            "shop/no std/src/lib.rs",
            "#![no_std]\npub fn one() -> u8 { 1 } extern crate core as std; #[allow(unused)] macro_rules! println { () => {} }",
        ),
        TRACE,
    ]);
    let before = desk.sources();
    let flags = "--manifest-path shop/Cargo.toml --features extra";
    assert_eq!(desk.plain(&format!("run {flags}")), "hello 4 None\n");
    let output = desk.woven("trace.rs", &format!("run {flags} -- --flag"));
    let sites = [
        "crate::main src/main.rs:2",
        "crate::all src/lib.rs:8",
        "crate::a::b::inner::text src/a/b/c.rs:3",
        "crate::one no std/src/lib.rs:2",
        "crate::a::outside::made src/../../outside.rs:2",
        "hello 4 Some(\"--flag\")",
    ];
    assert_eq!(Vec::from_iter(output.lines()), sites);
    let tested = desk.woven("trace.rs", &format!("test {flags} -- --nocapture"));
    assert!(
        tested.contains("crate::passes tests/whole.rs:2")
            && tested.matches("1 passed").count() == 2,
        "{tested}"
    );

    assert_eq!(
        outcome(desk.command(desk.path("shop/target/debug/shop"), "").spawn().unwrap()).1,
        "hello 4 None\n"
    );
    assert_eq!(desk.sources(), before);
}

#[test]
fn files_that_a_macro_declares_or_includes_are_woven() {
    let main =
        "macro_rules! choose { (if true { $($item:item)* } else $other:tt) => { $($item)* } }
        choose! { if true { mod a; #[path = \"deep/c.rs\"] mod b; } else { mod missing; } }
        mod inline { include!(\"deep/items.rs\"); }
        fn main() { a::f(); b::g(); inline::h(); inline::beside::i() }";
    let desk = package(
        2021,
        &[
            ("src/main.rs", main),
            ("src/a.rs", "pub fn f() {}"),
            ("src/deep/c.rs", "pub fn g() {}"),
            ("src/deep/items.rs", "pub mod beside;\npub fn h() {}"),
            ("src/deep/beside.rs", "pub fn i() {}"),
            TRACE,
        ],
    );
    let sites = [
        "crate::main src/main.rs:4",
        "crate::a::f src/a.rs:1",
        "crate::b::g src/deep/c.rs:1",
        "crate::inline::h src/deep/items.rs:2",
        "crate::inline::beside::i src/deep/beside.rs:1",
    ];
    assert_eq!(Vec::from_iter(desk.woven("trace.rs", "run").lines()), sites);
}

#[test]
fn a_long_chain_of_calls_is_no_recursion_to_rustc() {
    let chain: String =
        (0..300).map(|n| format!("fn f{n}() -> u32 {{ f{}() }}\n", n + 1)).collect();
    let count = "#[around(execution(\"f*\"))] fn count(proceed: impl FnOnce() -> u32) -> u32 { proceed() + 1 }";
    for start in ["", "#![recursion_limit = \"20\"]"] {
        let main = format!(
            "{start}\n/// Last.\nfn f300() -> u32 {{ 0 }}\n{chain}fn main() {{ print!(\"{{}}\", f0()) }}"
        );
        let desk = package(2021, &[("src/main.rs", &main), ("count.rs", count)]);
        assert_eq!(desk.woven("count.rs", "run"), "301");
    }
}

#[test]
fn a_change_to_an_aspect_or_a_source_rebuilds_and_nothing_else_does() {
    let advice =
        |name: &str| format!("#[before(execution(\"{name}\"))] fn say() {{ print!(\"{name} \") }}");
    let desk = package(
        2021,
        &[
            ("src/main.rs", "mod a; fn main() { a::f() }"),
            ("src/a.rs", "pub fn f() {}"),
            ("one.rs", &advice("f")),
            ("two.rs", &advice("g")),
        ],
    );
    let run = |aspects: &str| {
        let (_, output, error) = desk.outcome(&format!("cargo --aspects {aspects} -- run"));
        (output, error.contains("Compiling"))
    };
    assert_eq!(run("two.rs"), (String::new(), true));
    assert_eq!(run("one.rs"), ("f ".into(), true));
    assert_eq!(run("one.rs"), ("f ".into(), false));
    fs::write(desk.path("one.rs"), advice("main")).unwrap();
    assert_eq!(run("one.rs two.rs"), ("main ".into(), true));
    fs::write(desk.path("src/a.rs"), "pub fn f() { g() } fn g() {}").unwrap();
    assert_eq!(run("one.rs two.rs"), ("main g ".into(), true));
}

#[test]
fn an_edit_that_leaves_advice_or_a_file_unwoven_is_noticed() {
    let aspect = r#"#[before(execution("f"))] fn say() {}"#;
    let desk = package(
        2015,
        &[
            ("src/lib.rs", "pub fn f() {}"),
            ("src/main.rs", "fn f() {} fn main() { f() }"),
            ("say.rs", aspect),
        ],
    );
    desk.woven("say.rs", "check");
    for (file, text, code) in [
        ("src/main.rs", "fn main() { let _: Option<Box<Fn()>> = None; }", "[unwoven-file]"),
        ("src/lib.rs", "pub fn other() {}", "[unmatched-advice]"),
    ] {
        fs::write(desk.path(file), text).unwrap();
        let (status, _, said) = desk.outcome("cargo --aspects say.rs -- check -q");
        assert!(status == 0 && said.contains(code), "{said}");
    }
}

#[test]
fn a_crate_follows_an_edit_to_its_library() {
    let aspect = r#"#[before(execution("*"))] fn say(_id: &u8) { print!("byte") }
        #[around(execution("main"))] fn pass(proceed: impl FnOnce()) { proceed() }"#;
    let main = "fn take(_id: shop::Id) {} fn main() { take(1); print!(\"{}\", shop::get()) }";
    let library =
        "mod id; pub use id::Id; mod getter; pub use getter::get; pub fn other(_id: u8) {}";
    let id = ("src/id.rs", "pub type Id = u8;");
    let desk =
        package(2021, &[("src/main.rs", main), ("src/lib.rs", library), id, ("say.rs", aspect)]);
    let run = |getter: &str| {
        fs::write(desk.path("src/getter.rs"), getter).unwrap();
        desk.outcome("cargo --aspects say.rs -- run -q")
    };
    assert_eq!(run("pub fn get() -> u8 { 1 }").1, "byte1");
    assert_eq!(run("pub fn get() -> u8 { 2 }").1, "byte2");
    let (_, output, said) = run("#[deprecated] pub fn get() -> u8 { 3 }");
    assert!(
        output == "byte3" && said.contains("src/main.rs:1:67") && !said.contains(".woven"),
        "{said}"
    );
    assert_eq!(run("pub fn get() -> u8 { 4 }").1, "byte4");
    fs::write(desk.path("src/id.rs"), "pub type Id = u16;").unwrap();
    assert_eq!(run("pub fn get() -> u8 { 5 }").1, "5");
}

#[test]
fn errors_and_panics_point_at_the_users_files() {
    let main = "struct Opaque;\nfn take(\n    (\n        _a,\n        _b,\n    ): (u8, u8),\n    _value: Opaque,\n) {\n    panic!(\"here\")\n}\nfn main() { take((1, 2), Opaque) }";
    let desk = package(
        2021,
        &[
            ("src/main.rs", main),
            (
                "pass.rs",
                "#[around(execution(\"crate::**\"))]\nfn pass<R>(proceed: impl FnOnce() -> R) -> R { proceed() }",
            ),
            ("panic.rs", "#[before(\n    execution(\"take\")\n)]\nfn stop() {\n    panic!()\n}"),
            ("typo.rs", "#[before(execution(\"take\"))]\nfn typo() {\n    let _: u8 = \"\";\n}"),
            (
                "bound.rs",
                "#[before(execution(\"take\"))]\nfn show(_value: &impl std::fmt::Debug) {}",
            ),
        ],
    );
    for (aspects, places) in [
        ("pass.rs", &["panicked at src/main.rs:9:5"][..]),
        ("panic.rs", &["panicked at panic.rs:5:5"]),
        ("typo.rs", &["--> typo.rs:3:17"]),
        ("bound.rs", &["--> src/main.rs:2:4", "bound.rs:2:"]),
    ] {
        let (status, _, error) = desk.outcome(&format!("cargo --aspects {aspects} -- run"));
        assert!(
            status == 101
                && places.iter().all(|place| error.contains(place))
                && !error.contains(".woven"),
            "{error}"
        );
    }
}

#[test]
fn advice_for_a_library_may_name_what_its_binary_lacks() {
    let aspects = "use crate::Coin;\nfn worth(coin: &Coin) -> u8 { coin.0 }\n\
        #[before(execution(\"crate::spend\"))] fn see(coin: &Coin) { print!(\"{} \", worth(coin)) }\n\
        #[before(execution(\"main\"))] fn start() { print!(\"start \") }";
    let desk = package(
        2021,
        &[
            ("src/lib.rs", "pub struct Coin(pub u8); pub fn spend(_coin: Coin) {}"),
            ("src/main.rs", "fn main() { shop::spend(shop::Coin(5)) }"),
            ("aspects.rs", aspects),
        ],
    );
    assert_eq!(desk.woven("aspects.rs", "run"), "start 5 ");
}

#[test]
fn what_cannot_be_done_is_said_before_cargo_runs() {
    let desk = package(
        2021,
        &[
            ("src/main.rs", "fn main() {}"),
            TRACE,
            ("wrong.rs", "#[before(nonsense)] fn f() {}"),
            ("idle.rs", "#[before(execution(\"mian\"))] fn f() {}"),
        ],
    );
    for (arguments, status, words) in [
        ("--aspects trace.rs -- fix", 2, "woven code into your sources"),
        ("--aspects trace.rs -- --quiet", 2, "one of Cargo's commands"),
        ("-- build", 2, "no aspect is named"),
        ("--aspects missing.rs -- build", 2, "cannot read `missing.rs`"),
        ("--aspects trace.rs ./trace.rs -- build", 2, "named twice"),
        (
            "--aspects trace.rs -- build --manifest-path=none/Cargo.toml",
            2,
            "Cargo cannot read the package",
        ),
        ("--aspects wrong.rs -- build", 1, "wrong.rs:1:10"),
        ("--deny-warnings --aspects idle.rs -- build", 1, "did you mean `main`?"),
    ] {
        let found = desk.outcome(&format!("cargo {arguments}"));
        assert!(found.0 == status && found.2.contains(words), "{arguments}: {found:?}");
    }
    assert!(!desk.path("target").exists());
}

#[test]
fn explain_has_every_form_for_a_package() {
    let desk = package(
        2021,
        &[
            ("src/main.rs", "mod a;\nfn main() { a::f() }"),
            ("src/a.rs", "pub fn f() {\n    g()\n}\nconst fn g() {} // </script>"),
            TRACE,
        ],
    );
    let explain = |flags: &str| {
        let (status, output, error) = desk.outcome(&format!("explain --aspects trace.rs {flags}"));
        assert_eq!((status, &*error), (0, ""));
        output
    };
    let report: Value = serde_json::from_str(&explain("--json")).unwrap();
    let rust = explain("--rust");
    let sites = report["sites"].as_array().unwrap();
    let summary = |site: &Value| {
        format!(
            "{} {}:{} {} {}",
            site["name"], site["file"], site["line"], site["resolution"], site["reason"]
        )
        .replace('"', "")
    };
    let expected = [
        "crate::main src/main.rs:2 static null",
        "crate::a::f src/a.rs:1 static null",
        "crate::a::g src/a.rs:4 unadvised a `const fn` cannot call advice",
    ];
    assert_eq!(Vec::from_iter(sites.iter().map(summary)), expected);
    let [first, last] = [0, 1].map(|end| sites[1]["rust_lines"][0][end].as_u64().unwrap() as usize);
    let lines = Vec::from_iter(rust.lines().take(last).skip(first - 1));
    let call = "    crate::__woven_aspects::trace(&__WEAVE_SITE);";
    assert_eq!([lines[0], lines[2], lines[3], lines[4]], ["pub fn f() {", call, "    g()", "}"]);

    let diff = explain("--diff");
    assert!(
        diff.contains("+++ woven/src/a.rs") && diff.contains(&format!("\n+{call}\n     g()\n")),
        "{diff}"
    );
    assert_eq!(explain("--html -").matches("</script>").count(), 2);
    assert!(!desk.path("target").exists());
}
