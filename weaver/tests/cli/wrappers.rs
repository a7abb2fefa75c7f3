//! What `weave cargo` does to a function's body: what others see of that, and what it costs.

use crate::Desk;
use crate::cargo::{manifest, package};

const PASS: (&str, &str) = (
    "pass.rs",
    r#"#[around(execution("crate::**"))] fn pass<R>(proceed: impl FnOnce() -> R) -> R { proceed() }"#,
);
const RETRY: (&str, &str) = (
    "retry.rs",
    r#"#[around(execution("Tank::*"))] fn retry<R>(mut proceed: impl FnMut() -> R) -> R { proceed(); proceed() }
    #[before(execution("Tank::*"))] fn say(site: &weave_runtime::Site) { print!("{} ", site.name) }"#,
);

#[test]
fn other_macros_get_the_signature_as_it_was_written() {
    let macros = r##"use proc_macro::TokenStream;
        #[proc_macro_attribute] pub fn route(_: TokenStream, item: TokenStream) -> TokenStream {
            let text = item.to_string();
            assert!(text.contains("Pair(left, _)") && text.contains("_: &str"), "{text}");
            text.replacen("#[path_segment]", "", 1).parse().unwrap()
        }
        #[proc_macro_attribute] pub fn add(word: TokenStream, item: TokenStream) -> TokenStream {
            word.into_iter().chain(item).collect()
        }"##;
    let main = "struct Pair(u8, u8);
        #[macros::route] fn handle(#[path_segment] Pair(left, _): Pair, _: &str) -> u8 { left }
        #[macros::add(const)] fn two() -> u8 { 2 }
        const TWO: u8 = two();
        fn main() { let pair = Pair(1, TWO); print!(\"{} {}\", { pair.1 }, handle(pair, \"\")) }";
    let desk = Desk::with(&[
        ("Cargo.toml", &manifest(2021, "[dependencies]\nmacros.path = \"macros\"")),
        (
            "macros/Cargo.toml",
            "package = { name = \"macros\", edition = \"2021\" }\nlib.proc-macro = true",
        ),
        ("macros/src/lib.rs", macros),
        ("src/main.rs", main),
        PASS,
    ]);
    assert_eq!(desk.woven("pass.rs", "run"), "2 1");
}

#[test]
fn each_call_of_proceed_has_a_fresh_self_by_that_name() {
    let main = r#"#[derive(Clone, Debug)] struct Tank(Vec<u8>);
        impl Tank {
            fn fill(mut self) { self.0.push(1); print!("{self:?} {} ", stringify!(self.0)) }
            fn spill(mut self) -> Vec<u8> { self.0.push(2); print!("{self:?} "); self.0 }
        }
        fn main() { Tank(vec![]).fill(); Tank(vec![]).spill(); }"#;
    let desk = package(2021, &[("src/main.rs", main), RETRY]);
    let expected = "fill Tank([1]) self.0 ".repeat(2) + &"spill Tank([2]) ".repeat(2);
    assert_eq!(desk.woven("retry.rs", "run"), expected);
}

#[test]
fn advice_that_rustc_refuses_is_left_out_and_explain_agrees() {
    let main = "#![allow(mismatched_lifetime_syntaxes)]
        use std::slice::Iter;
        struct Tank(Vec<u8>);
        impl Tank {
            fn sorted(&mut self) -> Iter<u8> { self.0.sort(); self.0.iter() }
            fn level(&mut self) -> usize { self.0.len() }
        }
        fn main() { let mut tank = Tank(vec![2, 1]); tank.level(); tank.sorted().count(); }";
    let desk = package(2021, &[("src/main.rs", main), RETRY]);
    let warning = "`retry` is left out of `crate::Tank::sorted`";
    // The second time, Cargo repeats what it was told.
    for _ in 0..2 {
        let (status, output, said) = desk.outcome("cargo --aspects retry.rs -- run --quiet");
        assert_eq!((status, &*output), (0, "level level sorted "), "{said}");
        assert!(
            said.contains(warning) && said.contains("src/main.rs:5:16") && !said.contains("error"),
            "{said}"
        );
    }
    let explain = || desk.outcome("explain --aspects retry.rs").1;
    assert!(explain().contains("because `rustc` refuses a `proceed` that can be called again"));

    let (status, _, said) = desk.outcome("cargo --deny-warnings --aspects retry.rs -- run --quiet");
    assert!(status == 101 && said.contains(&format!("error[left-alone]: {warning}")), "{said}");

    std::fs::write(desk.path("src/main.rs"), main.replace("&mut self) -> Iter", "&self) -> Iter"))
        .unwrap();
    assert!(!explain().contains("refuses"));
}

#[test]
fn a_future_that_must_be_send_stays_so_or_loses_its_advice() {
    let main = "async fn greet(name: &str, log: &mut String) { async {}.await; *log += name }
        async fn twice(log: &mut String) { greet(\"a\", log).await; greet(\"b\", log).await }
        fn run(task: impl Future + Send) {
            let _ = std::pin::pin!(task).poll(&mut std::task::Context::from_waker(std::task::Waker::noop()));
        }
        fn main() { let mut log = String::new(); run(twice(&mut log)); print!(\"{log}\") }";
    let advice = |generics: &str, ty: &str| {
        format!(
            "#[around(execution(\"greet\"))] async fn again{generics}(name: {ty}, mut proceed: impl AsyncFnMut({ty})) {{
                proceed(name).await;
                proceed(name).await
            }}"
        )
    };
    let (generic, borrowing) = (advice("<T: Copy>", "T"), advice("", "&str"));
    let desk = package(
        2024,
        &[("src/main.rs", main), ("generic.rs", &generic), ("borrowing.rs", &borrowing)],
    );
    assert_eq!(desk.woven("generic.rs", "run"), "aabb");
    let (status, output, said) = desk.outcome("cargo --aspects borrowing.rs -- run --quiet");
    assert!(
        status == 0 && output == "ab" && said.contains("`again` is left out of `crate::greet`"),
        "{said}"
    );
}

#[test]
fn places_are_those_of_the_plain_build() {
    let main = "const fn a() {} fn b() -> u32 { column!() } const fn c() -> u32 { column!() }
        fn d((x, _): (u32, u8)) -> u32 { let y = x * column!(); fn e() -> u32 { column!() }
        y + e() + g() + 名前() } fn 名前() -> u32 { column!() }
        fn g() -> u32 {
            #![allow(unused)]
            //! Wide.
            1000 * column!()
        } fn main() { a(); print!(\"{:?}\", (b(), c(), d((1, 2)), std::panic::Location::caller())) }";
    let desk = package(2021, &[("src/main.rs", main), PASS]);
    assert_eq!(desk.woven("pass.rs", "run"), desk.plain("run"));

    let said = |program: &str, command: &str| {
        let (_, _, said) = crate::outcome(desk.command(program, command).spawn().unwrap());
        said
    };
    let woven = || said(env!("CARGO_BIN_EXE_weave"), "cargo --aspects pass.rs -- check --quiet");
    std::fs::write(desk.path("src/main.rs"), "fn main() { let _: u8 = \"\"; }").unwrap();
    assert_eq!(woven(), said("cargo", "check --quiet"));

    let unused = "fn idle(_: u8) { let unread = 1; }\nfn main() {}";
    std::fs::write(desk.path("src/main.rs"), unused).unwrap();
    let warnings = woven();
    assert_eq!(
        warnings.matches("1 | fn idle(_: u8) { let unread = 1; }\n").count(),
        2,
        "{warnings}"
    );
    assert!(warnings.contains("src/main.rs:1:22") && !warnings.contains("weave"), "{warnings}");
}

#[test]
fn futures_grow_by_a_constant_at_each_level() {
    let aspects = r#"use std::future::Future;
        #[around(async)] async fn whole<R>(proceed: impl Future<Output = R>) -> R { proceed.await }
        #[around(async && cflow(async && public))] async fn inner<R>(proceed: impl AsyncFnOnce() -> R) -> R { proceed().await }"#;
    let chain: String = (1..=8)
        .map(|n| format!("pub async fn f{n}() -> usize {{ f{}().await }}\n", n - 1))
        .collect();
    let main = format!(
        "async fn f0() -> usize {{ let buffer = [0u8; 4096]; async {{}}.await; buffer.len() }}\n{chain}
        fn main() {{ print!(\"{{}}\", size_of_val(&f8())) }}"
    );
    let desk = package(2021, &[("src/main.rs", &main), ("time.rs", aspects)]);
    let size: usize = desk.woven("time.rs", "run").parse().unwrap();
    assert!((4096..2 * 4096).contains(&size), "{size}");
}

#[test]
fn advice_is_not_copied_for_each_copy_of_an_inlined_function() {
    let aspects = r#"#[around(execution("f*"))] fn watch<R>(proceed: impl FnOnce() -> R) -> R {
        for word in std::env::args() { println!("{word:?} {}", word.len()) }
        proceed()
    }"#;
    let chain: String = (1..=5)
        .map(|n| {
            format!("#[inline(always)] fn f{n}(n: u64) -> u64 {{ f{0}(f{0}(f{0}(n))) }}\n", n - 1)
        })
        .collect();
    let main = format!(
        "#[inline(always)] fn f0(n: u64) -> u64 {{ n + 1 }}\n{chain}fn main() {{ f5(0); }}"
    );
    let desk = package(2021, &[("src/main.rs", &main), ("watch.rs", aspects)]);
    desk.woven("watch.rs", "rustc --release -- --emit=llvm-ir=code.ll -Ccodegen-units=1");
    let copies = desk.read("code.ll").matches("3std3env4args(").count();
    assert!((1..50).contains(&copies), "{copies}");
}

#[test]
fn a_name_means_itself_before_its_namesake_with_an_underscore() {
    let aspects = r#"#[before(execution("cut"))] fn plain(width: &u8) { print!("{width} ") }
        #[before(execution("cut"))] fn marked(_width: &u8) { print!("{_width} ") }"#;
    let main = "fn cut(_width: u8, width: u8) -> u8 { width } fn main() { cut(1, 2); }";
    assert_eq!(
        package(2021, &[("src/main.rs", main), ("a.rs", aspects)]).woven("a.rs", "run"),
        "2 1 "
    );
}
