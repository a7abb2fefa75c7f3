//! Aspects for a whole program: across its crates, into its dependencies, and from packages.

use crate::builds::member;
use crate::cargo::{manifest, package};
use crate::{Desk, outcome};
use snapbox::{Assert, Data};
use std::fs;
use std::path::{Path, PathBuf};

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("")
}

/// The macros' tests take the same cases through the other door.
#[test]
fn advice_gets_the_same_context_as_through_the_macros() {
    let read = |name: &str| fs::read_to_string(repository().join("ui-tests").join(name)).unwrap();
    let cases = read("tests/advice/context.rs");
    let is_kept =
        |line: &&str| !line.starts_with("#[woven(") && *line != "use weave_macros::woven;";
    let desk = Desk::with(&[
        (
            "Cargo.toml",
            &manifest(2024, "exclude = [\"snapbox\"]\n[dependencies]\nsnapbox.path = \"snapbox\""),
        ),
        ("snapbox/Cargo.toml", &member("snapbox", "")),
        (
            "snapbox/src/lib.rs",
            "pub mod assert { mod error { pub type Result<T, E = ()> = std::result::Result<T, E>; } pub use error::*; }",
        ),
        ("src/main.rs", "#![allow(dead_code)] mod context; mod support; fn main() {}"),
        ("src/context.rs", &Vec::from_iter(cases.lines().filter(is_kept)).join("\n")),
        ("src/support.rs", &read("rust/support.rs")),
        ("context.rs", &read("rust/context.rs")),
    ]);
    let passed = format!("{} passed", cases.matches("#[test]").count());
    assert!(desk.woven("context.rs", "test").contains(&passed));
}

#[test]
fn a_flow_and_a_shared_static_are_one_for_the_process() {
    let count = r#"use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
static CALLS: AtomicU8 = AtomicU8::new(0);
#[before(execution("*") && cflow(execution("inside")))] fn count() { CALLS.fetch_add(1, Relaxed); }
#[after(execution("main"))] fn tell() { print!("{}", CALLS.load(Relaxed)) }"#;
    let desk = package(
        2021,
        &[
            ("src/lib.rs", "/// ```\n/// shop::query()\n/// ```\npub fn query() {}"),
            (
                "src/main.rs",
                "fn inside() { shop::query(); shop::query() } fn main() { inside(); shop::query() }",
            ),
            ("aspects.rs", count),
            ("shared.rs", &format!("#![shared]\n{count}")),
        ],
    );
    assert_eq!(desk.woven("shared.rs", "run"), "3");
    assert!(desk.woven("shared.rs", "test --doc").contains("1 passed"));
    assert_eq!(desk.outcome("cargo --aspects aspects.rs -- run -q").1, "1");
}

#[test]
fn what_a_library_declares_counts_in_the_crates_that_use_it() {
    let steps: String =
        (1..=20).map(|n| format!("pub async fn step{n}() {{ step{}().await }}\n", n - 1)).collect();
    let library = format!(
        "mod deep {{ pub trait Placed {{ #[track_caller] fn line(&self) -> u32; }} }} pub use deep::*;
        pub struct Coin(pub u8); pub fn spend(_coin: Coin) {{}} async fn step0() {{}}\n{steps}"
    );
    let main = "use shop::{Placed, spend};
        mod bank { pub struct Vault; }
        mod doors { #[cfg(not(test))] use super::bank::*; #[cfg(test)] use other::Vault; impl Vault { pub fn open(&self) {} } }
        impl Placed for bank::Vault { fn line(&self) -> u32 { std::panic::Location::caller().line() } }
        fn main() { spend(shop::Coin(5)); bank::Vault.open(); print!(\"{}\", bank::Vault.line()) }";
    let aspects = r#"use crate::Coin;
        struct Purse(Vec<Coin>);
        impl Purse { fn add(&mut self, coin: &Coin) { self.0.push(Coin(coin.0)) } }
        thread_local!(static PURSE: std::cell::RefCell<Purse> = const { std::cell::RefCell::new(Purse(Vec::new())) });
        #[before(execution("spend"))] fn keep(coin: &crate::Coin) { PURSE.with_borrow_mut(|own| own.add(coin)); print!("kept ") }"#;
    let others = r#"#[around(execution("crate::bank::Vault::*"))] fn say<R>(proceed: impl FnOnce() -> R) -> R { print!("vault "); proceed() }
        #[around(execution("step*"))] async fn pass<R>(proceed: impl AsyncFnOnce() -> R) -> R { proceed().await }"#;
    let desk = package(
        2021,
        &[
            ("src/lib.rs", &library),
            ("src/main.rs", main),
            (
                "examples/far.rs",
                "fn send(_: impl Send) {} fn main() { let task = shop::step20(); print!(\"{}\", size_of_val(&task) > 0); send(task) }",
            ),
            ("purse.rs", aspects),
            ("others.rs", others),
        ],
    );
    assert_eq!(desk.woven("purse.rs others.rs", "run"), "kept vault 5");
    assert_eq!(desk.woven("purse.rs others.rs", "run --example far"), "true");
}

/// A workspace whose `outside` is a dependency and no member.
pub fn with_a_dependency(files: &[(&str, &str)]) -> Desk {
    let root = manifest(
        2021,
        "exclude = [\"outside\", \"tally\"]\n[dependencies]\noutside = { path = \"outside\", features = [\"ours\"] }",
    );
    let outside = "mod inner { pub fn parse(_text: &str) {} } pub use inner::parse;
        pub static TOTAL: std::sync::atomic::AtomicU32 = std::sync::atomic::AtomicU32::new(0);
        pub const FEATURES: [bool; 2] = [cfg!(feature = \"ours\"), cfg!(feature = \"theirs\")];";
    let base = [
        ("Cargo.toml", &*root),
        ("outside/Cargo.toml", &member("outside", "features = { ours = [], theirs = [] }")),
        ("outside/src/lib.rs", outside),
        (
            "src/main.rs",
            "fn parse() { outside::parse(\"a\") } fn main() { parse(); print!(\"{:?} {:?}\", outside::TOTAL, outside::FEATURES) }",
        ),
    ];
    Desk::with(&[&base, files].concat())
}

#[test]
fn a_dependency_is_woven_only_while_it_is_asked_for() {
    let aspects = r#"#[pointcut(execution("crate::parse"))] fn aimed() {}
        #[before(aimed)] fn say(site: &weave_runtime::Site) { print!("{} in {} ", site.path, site.crate_name) }"#;
    let settings = "aspects = [\"say.rs\"]\ndependencies = [\"outside\"]\n[pointcuts]\naimed = \"execution(\\\"outside::parse\\\")\"";
    let desk = with_a_dependency(&[("say.rs", aspects)]);
    let run = |flags: &str| {
        desk.outcome(&format!("cargo {flags} -- run -q")).1.replace(" 0 [true, false]", "")
    };
    let (own, theirs) = ("crate::parse in shop", "outside::inner::parse in outside");
    assert_eq!(run("--aspects say.rs"), own);
    assert_eq!(run("--aspects say.rs --dependency outside"), own);
    assert_eq!(
        run("--aspects say.rs --dependency outside --pointcut aimed=execution(\"parse\")"),
        format!("{own} {theirs}")
    );
    assert_eq!(run("--aspects say.rs --pointcut aimed=execution(\"parse\")"), own);
    fs::write(desk.path("weave.toml"), settings).unwrap();
    assert_eq!(run(""), theirs);
    assert!(desk.outcome("explain").1.contains("execution of `outside::inner::parse`: static"));
    assert_eq!(run("--pointcut aimed=execution(\"crate::parse\")"), own);
}

#[test]
fn a_package_brings_its_dependencies_and_shares_those_of_the_program() {
    let needs = "[dependencies]\noutside = { path = \"../outside\", features = [\"theirs\"] }\nstep.path = \"step\"\nweave-macros = \"0.1\"";
    let advice = "use weave_macros::before;
        #[before(counted)] fn count() { outside::TOTAL.fetch_add(step::SIZE, std::sync::atomic::Ordering::Relaxed); }";
    let desk = with_a_dependency(&[
        ("tally/Cargo.toml", &member("tally", needs)),
        (
            "tally/src/lib.rs",
            "#![deny(warnings, missing_docs)]\n//! Counts.\nmod inner { mod advice; }\n#[pointcut(execution(\"crate::*\"))] fn counted() {}",
        ),
        ("tally/src/inner/advice.rs", advice),
        ("tally/step/Cargo.toml", &member("step", "")),
        ("tally/step/src/lib.rs", "pub const SIZE: u32 = 10;"),
    ]);
    assert_eq!(desk.plain("run"), "0 [true, false]");
    let before = (desk.sources(), desk.read("Cargo.lock"));
    assert_eq!(desk.woven("tally", "run"), "20 [true, true]");
    assert_eq!((desk.sources(), desk.read("Cargo.lock")), before);
    assert!(!desk.outcome("cargo --aspects tally -- check").2.contains("error"));
    assert!(!desk.outcome("cargo --aspects tally -- build").2.contains("Compiling"));
    assert!(!outcome(desk.command("cargo", "build").spawn().unwrap()).2.contains("Compiling"));

    fs::write(desk.path("tally/step/src/lib.rs"), "pub const SIZE: u32 = 7;").unwrap();
    let tuned = "--config profile.dev.lto=true --config profile.dev.panic=\"abort\" --config profile.dev.debug=false";
    assert_eq!(desk.woven("tally", "run"), "14 [true, true]");
    assert_eq!(desk.woven("tally", &format!("run {tuned}")), "14 [true, true]");
    fs::write(desk.path("none.rs"), "#[before(execution(\"main\"))] fn none() {}").unwrap();
    assert_eq!(desk.woven("none.rs", "run"), "0 [true, false]");
}

#[test]
fn a_program_may_depend_on_its_aspect_package() {
    let tally = "use weave_runtime::Site;
        pub static mut SEEN: &str = \"\";
        #[before(execution(\"main\"))] fn see(site: &Site) { unsafe { SEEN = site.name } }
        #[cfg(test)] mod tests { #[before(execution(\"main\"))] fn absent() {} }";
    let desk = Desk::with(&[
        ("Cargo.toml", &manifest(2021, "[dependencies]\ntally.path = \"tally\"")),
        ("src/main.rs", "fn main() { print!(\"{}\", unsafe { tally::SEEN }) }"),
        ("tally/Cargo.toml", "package = { name = \"tally\", edition = \"2015\" }"),
        ("tally/src/lib.rs", tally),
    ]);
    assert_eq!(desk.woven("tally", "run"), "main");
}

#[test]
fn names_mean_what_they_do_where_they_stand() {
    let main = "#![allow(dead_code)] type Id = u64; mod near { type Id = u8; } fn after(_id: Id) {}
        #[cfg(test)] type Wide = u8; #[cfg(not(test))] type Wide = u64;
        fn wide(_wide: Wide) {}
        fn boxed(_error: Box<dyn Sync + std::error::Error + Send>) {}
        mod prelude { pub use crate::inner::*; }
        mod inner { pub struct Till; impl Till { pub fn open() {} } }
        fn main() {
            type Id = String; type Local = u64;
            fn hidden(_id: Id) {} fn local(_id: Local) {}
            after(1); wide(1); boxed(\"\".into()); hidden(Id::new()); local(1); prelude::Till::open(); outside::parse(\"\")
        }";
    let advice = |name: &str, pattern: &str, wanted: &str| {
        format!(
            "#[before(execution(\"{pattern}\"))] fn {name}(site: &weave_runtime::Site, {wanted}) {{ print!(\"{{}} \", site.name) }}\n"
        )
    };
    let aspects = [
        advice("id", "crate::**", "_id: &u64"),
        advice("wide", "crate::**", "_wide: &u64"),
        advice("error", "crate::**", "_error: &Box<dyn std::error::Error + Send + Sync>"),
        advice("till", "crate::prelude::Till::*", ""),
        advice("theirs", "outside::pa*", ""),
    ];
    let desk = with_a_dependency(&[("src/main.rs", main), ("say.rs", &aspects.concat())]);
    assert_eq!(
        desk.woven("say.rs --dependency outside", "run"),
        "after wide boxed local open parse "
    );
}

#[test]
fn the_example_package_gives_spans_to_the_programs_own_subscriber() {
    let main = r#"use tracing::{Event, Metadata, span::{Attributes, Id, Record}};
        struct Printer;
        impl tracing::Subscriber for Printer {
            fn enabled(&self, _: &Metadata) -> bool { true }
            fn new_span(&self, span: &Attributes) -> Id {
                span.record(&mut |_: &tracing::field::Field, value: &dyn std::fmt::Debug| print!("{value:?} "));
                Id::from_u64(1)
            }
            fn record(&self, _: &Id, _: &Record) {}
            fn record_follows_from(&self, _: &Id, _: &Id) {}
            fn event(&self, _: &Event) {}
            fn enter(&self, _: &Id) { print!("( ") }
            fn exit(&self, _: &Id) { print!(") ") }
        }
        async fn order(table: u8) { shop::brew(table.into()) }
        fn main() {
            tracing::subscriber::set_global_default(Printer).unwrap();
            let _ = std::pin::pin!(order(4)).poll(&mut std::task::Context::from_waker(std::task::Waker::noop()));
        }"#;
    let desk = Desk::with(&[
        (
            "Cargo.toml",
            &manifest(
                2024,
                "[dependencies]\ntracing = { version = \"0.1\", default-features = false, features = [\"std\"] }",
            ),
        ),
        ("src/lib.rs", "pub fn brew(_cups: u32) {}"),
        ("src/main.rs", main),
    ]);
    let spans = repository().join("examples/rust/spans");
    let output = desk.woven(&spans.display().to_string(), "run");
    assert!(output.starts_with("shop::order table=4 ( shop::brew _cups=4 ( ) ) "), "{output}");
}

/// Each `.case` has a command on its first line, and then files, each under `--- NAME`. They join those
/// of a workspace with a dependency.
#[test]
fn mistakes_in_a_project_get_their_messages() {
    let folder = fs::read_dir(repository().join("ui-tests/diagnostics/cargo")).unwrap();
    let paths = folder.map(|entry| entry.unwrap().path());
    for path in paths.filter(|path| path.extension().unwrap() == "case") {
        let text = fs::read_to_string(&path).unwrap();
        let mut parts = text.split("--- ").map(|part| part.split_once('\n').unwrap());
        let (command, _) = parts.next().unwrap();
        let desk = with_a_dependency(&Vec::from_iter(parts));
        let (status, _, said) = desk.outcome(command.strip_prefix("weave ").unwrap());
        let is_accepted = path.file_name().unwrap().as_encoded_bytes().starts_with(b"warn-");
        let refusal = if said.contains("could not compile") { 101 } else { 1 };
        assert_eq!(status, if is_accepted { 0 } else { refusal }, "{}: {said}", path.display());
        let expected = Data::read_from(&path.with_extension("stderr"), None).raw();
        Assert::new().action_env("SNAPSHOTS").normalize_paths(false).eq(said, expected);
    }
}
