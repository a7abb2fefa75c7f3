//! Random functions and calls do the same plain and woven, under every form of advice.

mod calls;
mod generate;

use crate::Desk;
use crate::cargo::manifest;
use generate::Function;
use serde_json::Value;
use std::collections::{BTreeSet, HashMap};

const FUNCTIONS_PER_CRATE: u64 = 1000;
const EDITIONS: [u32; 3] = [2018, 2021, 2024];
const ASPECTS: &str = "--aspects forms.rs guarded.rs calls.rs";

/// What `rustc` says where advice asks the impossible: a clone of what has none, a second use of
/// what the body moves, or of what the result borrows. Anything else would be a fault in a wrapper.
const SOUND_REFUSALS: [&str; 11] = [
    "Permit: Clone",
    "moved value: `value`",
    "moved value: `self",
    "cannot move out of `self",
    "cannot escape `FnMut`",
    "does not live long enough",
    "but it borrows `self`",
    "cannot borrow `value`",
    "cannot borrow `*self`",
    "cannot return value referencing",
    "only implements `FnOnce`",
];

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

#[test]
fn generated_functions_behave_as_plain_ones() {
    let (first, count) = (setting("WEAVE_SEED", 0), setting("WEAVE_FUNCTIONS", 180));
    let seeds = Vec::from_iter(first..first + count);
    let mut tally = Tally::default();
    for (seeds, edition) in seeds
        .chunks(FUNCTIONS_PER_CRATE.min(count.div_ceil(3)) as usize)
        .zip(EDITIONS.iter().cycle())
    {
        compare(seeds, *edition, &mut tally);
    }
    println!("{tally:?}");
    assert!(tally.applied > 4 * (tally.foreseen + tally.refused) && tally.refused > 0, "{tally:?}");
    assert!(tally.at_calls > 10 * tally.left_out_at_calls, "{tally:?}");
}

/// How often advice has applied, and how often it was left out: from the text, or after `rustc`.
#[derive(Debug, Default)]
struct Tally {
    applied: usize,
    foreseen: usize,
    refused: usize,
    at_calls: usize,
    left_out_at_calls: usize,
}

fn compare(seeds: &[u64], edition: u32, tally: &mut Tally) {
    let functions: Vec<Function> = seeds.iter().map(|&seed| generate::function(seed)).collect();
    let modules: String = functions.iter().map(|function| &*function.module).collect();
    let runs: String = seeds.iter().map(|seed| format!("case{seed}::run, ")).collect();
    let main = format!(
        "#![allow(warnings)]\n#[macro_use] mod support;\n{modules}fn main() {{ support::run_all(&[{runs}]) }}"
    );
    let rest = "[dependencies]\nmarks.path = \"marks\"\n[[bin]]\nname = \"shop\"\ntest = false\nbench = false\n[profile.dev]\ndebug = false\nincremental = false";
    let mut desk = Desk::with(&[
        ("Cargo.toml", &manifest(edition, rest)),
        (
            "marks/Cargo.toml",
            "package = { name = \"marks\", edition = \"2024\" }\nlib.proc-macro = true",
        ),
        ("marks/src/lib.rs", include_str!("package/marks/src/lib.rs")),
        ("src/main.rs", &main),
        ("src/support.rs", include_str!("package/src/support.rs")),
        ("calls.rs", include_str!("package/calls.rs")),
        ("forms.rs", include_str!("package/forms.rs")),
        ("guarded.rs", include_str!("package/guarded.rs")),
    ]);
    // A package that fails is kept, as the place to look.
    println!("edition {edition} in {}", desk.path("").display());
    desk.0.disable_cleanup(true);
    let plain = desk.plain("run");
    let (status, woven, said) = desk.outcome(&format!("cargo {ASPECTS} -- run --quiet"));
    let errors = said.find("error").map_or("", |first| &said[first..]);
    assert_eq!(status, 0, "in edition {edition}: {errors:.6000}");
    let is_at_a_function =
        |line: &&str| line.contains("`rustc` refuses") && !line.contains("refuses it here");
    let mut causes = Vec::from_iter(said.lines().filter(is_at_a_function));
    causes.retain(|cause| !SOUND_REFUSALS.iter().any(|known| cause.contains(known)));
    assert!(causes.is_empty(), "{}", causes.join("\n"));
    let report: Value =
        serde_json::from_str(&desk.outcome(&format!("explain {ASPECTS} --json")).1).unwrap();
    // The path of a function, and of the callee in it, starts with the module of their case.
    let sites = report["sites"].as_array().unwrap().iter().map(|site| {
        let path = Vec::from_iter(site["name"].as_str().unwrap().split("::"));
        ((site["kind"].as_str().unwrap(), path[1], path[path.len() - 1]), site)
    });
    let sites: HashMap<_, &Value> = sites.collect();

    assert_eq!([plain.lines().count(), woven.lines().count()], [functions.len(); 2]);
    let mut differences = Vec::new();
    for (function, (plain, woven)) in functions.iter().zip(plain.lines().zip(woven.lines())) {
        let Function { module, name, advice, advice_at_call } = function;
        let (notes, ran) = woven.split_once("| ").unwrap();
        if format!("{notes}| ") != plain {
            differences.push(format!("{module}plain: {plain}\nwoven: {notes}\n"));
        }
        let case = module.split(' ').nth(1).unwrap();
        let (execution, call) =
            (sites[&("execution", case, &**name)], sites.get(&("call", case, "callee")));
        let listed = |site: &Value, key: &str| -> BTreeSet<String> {
            let all = site[key].as_array().unwrap().iter();
            all.map(|own| own["name"].as_str().unwrap().into()).collect()
        };
        let at_call = |key: &str| call.map(|own| listed(own, key)).unwrap_or_default();
        let names = |key: &str| &listed(execution, key) | &at_call(key);
        let is_modest = |own: &String| calls::MODEST.contains(&&**own);
        assert!(!at_call("absent").iter().any(is_modest), "{}\n{module}", call.unwrap()["absent"]);
        tally.at_calls += at_call("advice").len();
        tally.left_out_at_calls += at_call("absent").len();
        let (chain, skipped) = (names("advice"), names("absent"));
        assert_eq!(
            BTreeSet::from_iter(ran.split_whitespace().map(String::from)),
            chain,
            "`explain` is wrong about\n{module}"
        );
        assert_eq!(
            &chain | &skipped,
            BTreeSet::from_iter(advice.iter().chain(advice_at_call).map(|own| own.to_string())),
            "no reason is given for\n{module}"
        );
        let refused = said.matches(&format!("::{name}`")).count();
        tally.applied += listed(execution, "advice").len();
        tally.refused += refused;
        tally.foreseen += listed(execution, "absent").len() - refused;
    }
    assert!(differences.is_empty(), "in edition {edition}:\n{}", differences.join("\n"));
    desk.0.disable_cleanup(false);
}
