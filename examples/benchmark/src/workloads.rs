//! Each workload in three forms. Every one takes a size and gives a checksum.

use crate::by_hand;

pub type Form = fn(i64) -> i64;

pub struct Workload {
    pub name: &'static str,
    pub language: &'static str,
    pub size: i64,
    /// By hand, woven, and woven with `--no-static`.
    pub forms: [Form; 3],
}

macro_rules! woven {
    ($($input:tt)*) => {{
        mod program {
            weave_macros::include_woven!(#![no_result] $($input)*);
        }
        |size| {
            let mut output = Vec::new();
            program::run(size.to_string().as_bytes(), &mut output).expect("the workload runs");
            String::from_utf8_lossy(&output).trim().parse().expect("it prints a checksum")
        }
    }};
}

macro_rules! workload {
    ($name:ident, $language:literal, $path:literal, $size:literal) => {
        Workload { name: stringify!($name), language: $language, size: $size, forms: [by_hand::$name, woven!($path), woven!(#![no_static] $path)] }
    };
}

pub const ALL: [Workload; 11] = [
    workload!(hailstones, "Aspect Pascal", "workloads/hailstones.apas", 300_000),
    workload!(paths, "TinyAspect", "workloads/paths.tiny", 14),
    workload!(quota, "AspectML", "workloads/quota.aml", 50_000_000),
    workload!(sandbox, "AspectML", "workloads/sandbox.aml", 5_000_000),
    workload!(terms, "AspectML", "workloads/terms.sml", 200_000),
    workload!(meter, "Ptolemy", "workloads/meter.ptol", 10_000_000),
    workload!(filters, "Ptolemy", "workloads/filters.ptol", 10_000_000),
    workload!(retries, "Ptolemy", "workloads/retries.ptol", 5_000_000),
    workload!(search, "Ptolemy", "workloads/search.ptol", 1_500),
    workload!(tariff, "ContextFJ", "workloads/tariff.cfj", 30_000_000),
    workload!(stages, "ContextFJ", "workloads/stages.cfj", 300_000),
];

#[test]
fn the_three_forms_agree() {
    for Workload { name, size, forms, .. } in ALL {
        let [by_hand, woven, tabled] = forms.map(|form| form(size.min(5000) / 2));
        assert_eq!([woven, tabled], [by_hand; 2], "{name}");
    }
}
