//! Advice on ordinary Rust, through the macros. `weaver/tests/cli` has the other door.
#![deny(warnings)]

mod context;
mod meaning;
#[path = "../../rust/support.rs"]
mod support;

weave_macros::aspects!(
    "rust/around.rs",
    "rust/beside.rs",
    "rust/stacked.rs",
    "rust/meaning.rs",
    "rust/context.rs"
);

/// A woven function behaves as before.
macro_rules! case {
    ($name:ident) => {
        #[test]
        fn $name() {
            let (expected, _) = support::observe(plain::$name::run);
            assert!(!expected.is_empty());
            for run in
                [around::cases::$name::run, beside::cases::$name::run, stacked::cases::$name::run]
            {
                let (notes, advised) = support::observe(run);
                assert_eq!(notes, expected);
                assert!(advised > 0);
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/cases.rs"));
