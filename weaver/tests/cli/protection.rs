//! Seals and rights, as `[package.metadata.weave]` declares them.

use crate::Desk;
use crate::cargo::manifest;

fn with_a_vault(protection: &str, library: &str, files: &[(&str, &str)]) -> Desk {
    let vault = format!(
        "[package]\nname = \"vault\"\nedition = \"2021\"\n[package.metadata.weave]\n{protection}"
    );
    let own = manifest(2021, "exclude = [\"vault\"]\n[dependencies]\nvault.path = \"vault\"");
    let all = [("Cargo.toml", &*own), ("vault/Cargo.toml", &vault), ("vault/src/lib.rs", library)];
    Desk::with(&[&all, files].concat())
}

#[test]
fn advice_meets_a_sealed_module_only_from_outside() {
    let library = r#"
        pub fn open(n: u32) -> u32 { n }
        pub mod math {
            pub fn sum(n: u32) -> u32 { if n == 0 { crate::open(0) } else { step(n) + sum(n - 1) } }
            fn step(n: u32) -> u32 { hidden(n).pow(1) }
            fn hidden(n: u32) -> u32 { n }
            pub fn each(n: u32, visit: impl Fn(u32)) { visit(n); sum(0); }
            pub fn later(n: u32) -> impl FnOnce() -> u32 { move || sum(n) }
            pub fn apart(n: u32) { std::thread::spawn(move || sum(n)).join().unwrap(); }
            pub async fn wait(n: u32) -> u32 { if n > 0 { Box::pin(wait(n - 1)).await } else { sum(0) } }
            macro_rules! items { ($($item:item)*) => { $($item)* } }
            items! { pub fn unseen() { sum(0); } }
            pub fn fail(n: u32) { std::panic::resume_unwind(Box::new(n)) }
        }"#;
    let program = r#"
        use std::future::Future;
        use vault::math::{sum as total, *};
        fn main() {
            sum(2u32.pow(1));
            each(5, |_| assert!([0].iter().any(|&n| total(n) == 0)));
            unseen();
            later(0)();
            apart(0);
            let _ = std::pin::pin!(wait(1)).poll(&mut std::task::Context::from_waker(std::task::Waker::noop()));
            let _ = std::panic::catch_unwind(|| fail(9));
            sum(0);
        }"#;
    let aspect = r#"
        #[before(execution("vault::**"))]
        fn log(site: &weave_runtime::Site, n: &u32) { print!("{}({n}) ", site.name) }
        #[around(execution("vault::math::sum"))]
        fn wrap<R>(proceed: impl FnOnce() -> R) -> R { print!("> "); proceed() }
        #[before(call("u32::pow"))]
        fn power() { print!("pow ") }"#;
    let protection = "sealed = [\"crate::math\"]\npointcuts = [\"crate::math::step\"]";
    let desk = with_a_vault(protection, library, &[("src/main.rs", program), ("a.rs", aspect)]);
    assert_eq!(
        desk.woven("a.rs --dependency vault", "run"),
        "pow > sum(2) step(2) step(1) open(0) \
         each(5) > sum(0) open(0) open(0) open(0) \
         later(0) open(0) apart(0) open(0) wait(1) open(0) fail(9) > sum(0) open(0) "
    );
    let (_, report, _) = desk.outcome("explain --aspects a.rs --dependency vault");
    for reason in ["this function is private to", "this call is made by"] {
        let line = format!("{reason} a sealed module (vault/Cargo.toml:5:11): `\"crate::math\"`");
        assert!(report.contains(&line), "{report}");
    }
}

#[test]
fn advice_reads_and_replaces_only_what_it_has_a_right_to() {
    let names = ["n", "r", "w", "rw"];
    let library =
        names.map(|own| format!("pub fn {own}(secret: u8) -> u8 {{ secret }}\n")).concat();
    let rights = names.map(|own| format!("rights.\"crate::{own}\" = \"{own}, {own}\"\n")).concat();
    let program =
        "use vault::*; fn main() { n(1); println!(); r(1); println!(); w(1); println!(); rw(1); }";
    let aspect = r#"
        use weave_runtime::Shown;
        #[pointcut(call("vault::*"))] fn at() {}
        #[around(at)] fn time<R: Send>(proceed: impl FnOnce() -> R) -> R { print!("time "); proceed() }
        #[around(at)] fn peek<R>(proceed: impl FnOnce() -> R) -> R where R: std::fmt::Debug { print!("peek "); proceed() }
        #[around(at)] fn hand<T, R>(secret: T, proceed: impl FnOnce(T) -> R) -> R { print!("hand "); proceed(secret) }
        #[around(at)] fn know(proceed: impl FnOnce() -> u8) -> u8 { print!("know "); proceed() }
        #[before(at)] fn read(_secret: &u8) { print!("read ") }
        #[before(at)] fn raise(secret: &mut u8) { print!("raise "); *secret += 1 }
        #[before(at)] fn set(secret: &mut u8) { print!("set "); *secret = 7 }
        #[before(at)] fn list(arguments: &[Shown]) { print!("{arguments:?} ") }
        #[after(at)] fn show(result: &Shown) { print!("{result:?}") }"#;
    let desk = with_a_vault(&rights, &library, &[("src/main.rs", program), ("a.rs", aspect)]);
    let expected = "time [_] _\ntime peek read [1] 1\ntime set [_] _\ntime peek hand know read raise set [7] 7";
    assert_eq!(desk.woven("a.rs", "run"), expected);
    assert_eq!(
        desk.woven("a.rs --dependency vault --pointcut at=execution(\"vault::*\")", "run"),
        expected
    );
}

#[test]
fn a_call_has_the_rights_of_each_method_that_it_may_reach() {
    let library = r#"
        pub struct Safe;
        pub trait Check { fn check(&self, code: u8); }
        impl Safe { pub fn paint(&self, _colour: u8) {} }
        mod lock {
            impl crate::Safe { pub fn open(&self, _code: u8) {} }
            impl crate::Check for crate::Safe { fn check(&self, _code: u8) {} }
        }"#;
    let program = "use vault::*; fn main() { Safe.open(1); Safe.check(2); Safe.paint(3) }";
    let desk =
        with_a_vault("rights.\"crate::lock::**\" = \"n,r\"", library, &[("src/main.rs", program)]);
    let (_, _, trace) = desk.outcome("trace --only call(\"vault::**\") -- run --quiet");
    let calls =
        Vec::from_iter(trace.lines().filter_map(|line| line.strip_prefix("main | vault::")));
    let expected =
        ["Safe::open(self: _, 0: _)", "Check::check(self: _, 0: _)", "Safe::paint(self: _, 0: 3)"];
    assert_eq!(calls, expected, "{trace}");
}
