//! Rust that a release of weave wove, and that users may have committed, against today's runtime.
//!
//! Each folder holds what one release made of the programs beside it. It is never woven again.

use std::convert::Infallible;
use std::io::{empty, sink};

#[rustfmt::skip]
#[path = "interface-1"]
mod first {
    pub mod aspectml;
    pub mod contextfj;
    pub mod pascal;
    pub mod ptolemy;
    pub mod tinyaspect;
}

#[test]
fn aspect_pascal_still_runs() {
    let mut output = Vec::new();
    first::pascal::run(&b"7"[..], &mut output).unwrap();
    assert_eq!(output, b"total: 0 -> 19\ndivisions = 2\nn = 7\ntotal = 19\n");

    let error = first::pascal::run(&b"9223372036854775807"[..], sink()).unwrap_err();
    assert_eq!(error.kind(), weave_runtime::ErrorKind::Overflow);
}

#[test]
fn tinyaspect_still_calls_its_host() {
    struct Lengths(Vec<usize>);
    impl first::tinyaspect::Host for Lengths {
        type Error = Infallible;

        fn record(&mut self, _: &str, numbers: &[i64]) -> Result<(), Infallible> {
            self.0.push(numbers.len());
            Ok(())
        }
    }
    let mut program = first::tinyaspect::Program::new(Lengths(vec![]), empty(), sink()).unwrap();
    assert_eq!(program.sum(&[4]).unwrap(), 4);
    assert_eq!(program.host().0, [2, 1, 0, 1, 0]);
}

#[test]
fn aspectml_still_installs_advice_and_raises() {
    let mut program = first::aspectml::Program::new(empty(), sink()).unwrap();
    assert_eq!(program.share(0).unwrap_err().exception(), Some("Div"));
    program.watch().unwrap();
    assert_eq!((program.share(0).unwrap(), program.share(4).unwrap()), (0, 25));
    assert_eq!(program.share(-1).unwrap_err().exception(), Some("Fail"));
    assert_eq!(program.report().unwrap(), "calls:3");
}

#[test]
fn ptolemy_still_runs_its_table_of_handlers() {
    let mut output = Vec::new();
    first::ptolemy::run(empty(), &mut output).unwrap();
    assert_eq!(output, b"5 false\nnew Fee(3, \"\", false, null)\n");
}

#[test]
fn contextfj_still_follows_the_layers_of_its_host() {
    let mut shop = first::contextfj::Program::new(empty(), sink()).unwrap();
    let item = first::contextfj::Item::new(&mut shop, 500, None).unwrap();
    assert_eq!(shop.with_sale(|shop| shop.with_tax(|shop| item.price(shop))).unwrap(), 260);
    assert_eq!(shop.with_tax(|shop| shop.with_sale(|shop| item.price(shop))).unwrap(), 255);
}
