//! Advice at calls, and rules.

use crate::Desk;
use crate::cargo::{manifest, package};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

const PROGRAM: &str = include_str!("program.rs");

const EVERYWHERE: &str = r#"
#[around(
    call("core::mem::sw*") || call("Vec::push") || call("std::sync::Mutex::lock") || call("unwrap")
    || call("store::prelude::**") || call("store::made_*") || call("<* as Clone>::clone")
    || call("crate::Shelf::top") || call("Shelf::fill") || call("io::Write::write_all")
    || call("Iterator::try_fold") || call("Option::cloned") || call("process::exit")
    || call("crate::apply") || call("store::send")
)]
fn mark<R>(site: &weave_runtime::Site, proceed: impl FnOnce() -> R) -> R {
    println!("@{}", site.line);
    proceed()
}

#[before(call("Box::new") && within("closures"))]
fn boxing(site: &weave_runtime::Site) {
    println!("@{}", site.line);
}"#;

fn calls_in(desk: &Desk, aspects: &str) -> Vec<Value> {
    let (status, report, said) = desk.outcome(&format!("explain --aspects {aspects} --json"));
    assert_eq!(status, 0, "{said}");
    let report: Value = serde_json::from_str(&report).unwrap();
    let sites = report["sites"].as_array().unwrap().iter();
    sites.filter(|site| site["kind"] == "call").cloned().collect()
}

#[test]
fn calls_are_found_by_their_meaning_and_behave_as_before() {
    let rest = "exclude = [\"store\"]\n[dependencies]\nstore.path = \"store\"";
    let desk = Desk::with(&[
        ("Cargo.toml", &manifest(2021, rest)),
        ("store/Cargo.toml", "package = { name = \"store\", edition = \"2021\" }"),
        ("store/src/lib.rs", include_str!("store.rs")),
        // As Windows saves it.
        ("src/main.rs", &format!("\u{feff}{}", PROGRAM.replace('\n', "\r\n"))),
        ("mark.rs", EVERYWHERE),
    ]);
    let woven = desk.woven("mark.rs", "run");
    let (marks, rest): (Vec<_>, Vec<_>) = woven.lines().partition(|line| line.starts_with('@'));
    assert_eq!(rest, Vec::from_iter(desk.plain("run").lines()));
    let wanted = (1..).zip(PROGRAM.lines()).filter(|(_, line)| line.ends_with("// @"));
    assert_eq!(
        BTreeSet::from_iter(marks.iter().map(|own| own[1..].parse::<u32>().unwrap())),
        wanted.map(|(number, _)| number).collect()
    );

    let calls = calls_in(&desk, "mark.rs");
    let text_of = |site: &Value| PROGRAM.lines().nth(site["line"].as_u64().unwrap() as usize - 1);
    let left = calls.iter().filter_map(|own| Some((own["reason"].as_str()?, text_of(own)?)));
    let mut left = BTreeMap::from_iter(left);
    for (reason, text) in [
        ("in a constant", "const FIXED"),
        ("`#[track_caller]` function", "value.unwrap()"),
        ("input of `shown!`", "shown!(Some(4)"),
        ("input of `apart!`", "apart!(list"),
        ("macro's own body", "first!(list)"),
        ("passed as a value", "map(Option::unwrap)"),
    ] {
        let found = left.extract_if(.., |own, _| own.contains(reason)).next();
        assert!(found.is_some_and(|(_, line)| line.contains(text)), "{reason}: {found:?}");
    }
    assert!(left.is_empty(), "{left:?}");
    let paths = BTreeSet::from_iter(calls.iter().map(|own| own["name"].as_str().unwrap()));
    for path in ["std::mem::swap", "store::inner::Measured::size", "crate::Shelf::top"] {
        assert!(paths.contains(path), "{paths:?}");
    }
}

#[test]
fn advice_gets_the_receiver_the_arguments_and_the_result() {
    let program = r#"
        use std::io::Write;
        struct Flaky(u8);
        impl Flaky {
            fn send(&mut self, log: &mut Vec<u8>, text: String) -> Result<usize, ()> {
                self.0 += 1;
                log.write_all(text.as_bytes()).unwrap();
                if self.0 < 3 { Err(()) } else { Ok(log.len()) }
            }
        }
        fn half(number: u32) -> u32 { number / 2 }
        fn main() {
            let mut list = Box::new(vec![1u8]);
            list.push(2);
            Vec::push(&mut list, 3);
            vec!["other"].push("type");
            println!("{:?} {}", list, half(half(40)) + 1);
            let mut later = Vec::new();
            later.extend(Some(Flaky(0)));
            println!("{:?}", Flaky(0).send(&mut list, "ab".into()));
        }"#;
    let aspect = r#"
        use weave_runtime::{Shown, Site};
        #[before(call("Vec::push") && within("main"))]
        fn double(site: &Site, this: &Vec<u8>, item: &mut u8) {
            println!("{} {} {}:{} {:?}", site.name, site, site.file, site.line, this);
            *item *= 2
        }
        #[around(call("half"))]
        fn more(whatever: u32, proceed: impl FnOnce(u32) -> u32) -> u32 { proceed(whatever + 2) }
        #[after(call("half") || call("Vec::new") || call("Add::add") && within("main"))]
        fn show(arguments: &[Shown], result: &Shown) { println!("{:?} {:?}", arguments, result) }
        #[around(call("Flaky::send"))]
        fn retry<T>(mut proceed: impl FnMut() -> Result<T, ()>) -> Result<T, ()> {
            proceed().or_else(|()| proceed()).or_else(|()| proceed())
        }"#;
    let desk = package(2015, &[("src/main.rs", program), ("a.rs", aspect)]);
    let (status, output, said) = desk.outcome("cargo --aspects a.rs -- run --quiet");
    let expected = "push std::vec::Vec::push src/main.rs:14 [1]\n\
                    push std::vec::Vec::push src/main.rs:15 [1, 4]\n\
                    [42] 21\n[23] 11\n[1, 4, 6] 12\n[] _\nOk(9)\n";
    assert_eq!((status, &*output), (0, expected), "{said}");
    assert!(said.contains("`double` is left out of this call of `std::vec::Vec::push`"), "{said}");
    assert!(said.matches("warning").count() == 1 && said.contains("main.rs:16:"), "{said}");
    let calls = calls_in(&desk, "a.rs");
    let operator = calls.iter().find(|own| own["name"] == "std::ops::Add::add").unwrap();
    assert!(operator["reason"].as_str().unwrap().contains("an operator"));
}

#[test]
fn an_awaited_call_lasts_until_its_future_is_done() {
    let program = r#"
        use std::task::{Context, Waker};
        async fn fetch(key: &str) -> usize { println!("fetching"); key.len() }
        async fn both() -> usize { let later = fetch("later"); fetch("now").await + later.await }
        fn main() {
            let task = std::pin::pin!(both());
            println!("{:?}", task.poll(&mut Context::from_waker(Waker::noop())));
        }"#;
    let aspect = r#"
        #[pointcut(call("fetch"))] fn call() {}
        #[around(call)] async fn waits<F: Future>(proceed: F) -> F::Output { println!("waits"); proceed.await }
        #[around(call)] fn makes<R>(proceed: impl FnOnce() -> R) -> R { println!("makes"); proceed() }
        #[after(call)] fn done(result: &weave_runtime::Shown) { println!("{result:?}") }"#;
    let desk = package(2024, &[("src/main.rs", program), ("a.rs", aspect)]);
    assert_eq!(desk.woven("a.rs", "run"), "makes\n_\nwaits\nfetching\n3\nfetching\nReady(8)\n");
}

#[test]
fn a_resolver_that_is_missing_or_silent_is_an_error() {
    let aspect = r#"#[before(call("std::env::args"))] fn say() {}"#;
    let desk =
        package(2021, &[("src/main.rs", "fn main() { drop(std::env::args()) }"), ("a.rs", aspect)]);
    let with = |driver: &str, aspects: &str| {
        let mut weave = desk.weave(&format!("cargo --aspects {aspects} -- check --quiet"));
        crate::outcome(weave.env("WEAVE_CLIPPY_DRIVER", driver).spawn().unwrap())
    };
    for (driver, words) in
        [("no-such-driver", "rustup component add clippy"), ("true", "does not report a call")]
    {
        let (status, _, said) = with(driver, "a.rs");
        assert!(status != 0 && said.contains(words) && !said.contains("matches nothing"), "{said}");
    }
    std::fs::write(
        desk.path("b.rs"),
        aspect.replace(r#"call("std::env::args")"#, r#"within("main")"#),
    )
    .unwrap();
    assert_eq!(with("no-such-driver", "b.rs"), crate::printed(""));
}

#[test]
fn a_call_is_resolved_again_when_a_crate_that_it_uses_changes() {
    let aspect = r#"#[before(call("shop::b::f"))] fn say() { println!("b") }"#;
    let library = |module| {
        format!(
            "pub mod a {{ pub fn f() {{}} }} pub mod b {{ pub fn f() {{}} }} pub use {module}::f;"
        )
    };
    let desk = package(
        2021,
        &[
            ("src/main.rs", "fn main() { shop::f() }"),
            ("src/lib.rs", &library("a")),
            ("a.rs", aspect),
        ],
    );
    let (status, output, said) =
        desk.outcome("cargo --deny-warnings --aspects a.rs -- run --quiet");
    assert!(status == 1 && output.is_empty() && said.contains("no call fits this"), "{said}");
    std::fs::write(desk.path("src/lib.rs"), library("b")).unwrap();
    assert_eq!(desk.woven("a.rs", "run"), "b\n");
}

#[test]
fn an_edit_that_compiles_nothing_again_loses_no_call() {
    let aspect =
        r#"#[before(call("mem::drop"))] fn say() {} #[before(call("mem::forget"))] fn not() {}"#;
    let library = "pub fn f() { std::mem::forget(0u8..1) }";
    let program = "#[cfg(any())] mod other; fn main() { drop(0u8..1) }";
    let desk = package(
        2021,
        &[
            ("src/main.rs", program),
            ("src/lib.rs", library),
            ("src/other.rs", ""),
            ("a.rs", aspect),
        ],
    );
    desk.woven("a.rs", "check");
    std::fs::write(desk.path("src/other.rs"), "fn added() {}").unwrap();
    desk.woven("a.rs", "check");
}

#[test]
fn a_crate_that_an_aspect_depends_on_keeps_the_rules_and_can_have_no_advice() {
    let desk = Desk::with(&[
        (
            "Cargo.toml",
            &manifest(2024, "exclude = [\"tally\"]\n[dependencies]\nmodel.path = \"model\""),
        ),
        ("src/main.rs", "fn main() { drop(model::home()) }"),
        ("model/Cargo.toml", "package = { name = \"model\", edition = \"2024\" }"),
        ("model/src/lib.rs", "pub fn home() -> String { drop(0..1); String::new() }"),
        (
            "tally/Cargo.toml",
            "package = { name = \"tally\", edition = \"2024\" }\ndependencies.model.path = \"../model\"",
        ),
        ("tally/src/lib.rs", ""),
    ]);
    let with = |aspect: &str, command: &str| {
        std::fs::write(desk.path("tally/src/lib.rs"), aspect).unwrap();
        desk.outcome(command)
    };
    let run = "cargo --aspects tally -- run --quiet";

    let everywhere = r#"#[before(call("mem::drop"))] fn say() { print!("drop") }"#;
    let (status, output, said) = with(everywhere, run);
    assert_eq!((status, &*output), (101, ""));
    assert!(said.starts_with("error[cycle]") && said.contains("model/src/lib.rs:1:27"), "{said}");
    let (status, _, said) = with(everywhere, "explain --aspects tally");
    assert!(status == 1 && said.starts_with("error[cycle]"), "{said}");

    let outside = everywhere.replace("))]", r#") && !within("model::**"))]"#);
    assert_eq!(with(&outside, run), (0, "drop".into(), String::new()));

    for pointcut in [r#"call("String::new")"#, r#"execution("home")"#] {
        let rule = format!("#[declare_error({pointcut})] const RULE: &str = \"not so\";");
        let (status, _, said) = with(&rule, run);
        assert!(status == 101 && said.starts_with("error[rule]: not so"), "{said}");
    }
}
