//! The same programs through every route: the interpreter, the woven Rust, the woven Rust without
//! static resolution, that for a host, and the woven Pascal. `docs/contributing.md` says how to add cases and to run more.

mod case;
mod compile;
mod damaged;
mod equiv;
mod explained;
mod generate;
mod interface;
mod limits;
mod moves;
mod poly;
mod recovery;
mod resolution;
mod saved;

use case::Case;
use snapbox::{Assert, Data};
use std::collections::BTreeSet;
use std::path::Path;
use weaver::{Language, Layout, Options};

/// Only a share of the cases is compiled for a host too, to save time.
const HOSTED_ONE_IN: usize = 4;

fn assert_snapshot(actual: &str, path: &Path) {
    let assert = Assert::new().action_env("SNAPSHOTS").normalize_paths(false);
    assert.eq(actual, Data::read_from(path, None).raw());
}

/// Checks that every route gives each case one result, and returns those results.
fn agreed_results(name: &str, cases: &[Case]) -> Vec<String> {
    let results: Vec<String> = cases.iter().map(Case::interpret).collect();
    let mut no_static = Options::default();
    no_static.no_static = true;

    let mut builds = Vec::new();
    for (index, (case, expected)) in cases.iter().zip(&results).enumerate() {
        if let Some(hosted) = case.hosted().filter(|_| index % HOSTED_ONE_IN == 0) {
            builds.push((case, expected, "hosted", hosted.rust(Options::default())));
        }
        if let Some(pascal) = case.as_plain_pascal() {
            let without_place = |result: &str| {
                result
                    .rsplit_once(" at ")
                    .filter(|_| result.contains("error: "))
                    .map_or(result, |(kept, _)| kept)
                    .to_owned()
            };
            let found = without_added_variables(&pascal.interpret(), expected);
            assert_eq!(
                without_place(&found),
                without_place(expected),
                "the Pascal route (left) differs on {case}\n{pascal}"
            );
        }
        let (woven, tabled) = (case.rust(Options::default()), case.rust(no_static));
        if tabled != woven {
            builds.push((case, expected, "--no-static", tabled));
        }
        builds.push((case, expected, "compiled", woven));
    }
    let programs: Vec<_> =
        builds.iter().map(|(case, _, _, rust)| (rust.as_str(), case.input.as_str())).collect();
    for ((case, expected, route, _), found) in builds.iter().zip(compile::run_all(name, &programs))
    {
        assert_eq!(
            &&case::comparable(found),
            expected,
            "the {route} route (left) differs on {case}"
        );
    }
    results
}

/// Drops the lines of the variables that only the woven Pascal has.
fn without_added_variables(result: &str, expected: &str) -> String {
    let is_added = |line: &&str| {
        let name = line.split_once(" = ").map_or("", |(name, _)| name);
        name.contains(|c: char| c.is_ascii_digit())
            && name.chars().all(|c| c.is_alphanumeric() || c == '_')
            && !expected.lines().any(|own| own.starts_with(&format!("{name} = ")))
    };
    result.split_inclusive('\n').filter(|line| !is_added(line)).collect()
}

/// Tests start in the order of their names, and this one is the longest.
#[test]
fn all_programs_give_their_results() {
    let cases = Case::all_in("tests/programs");
    for (case, result) in cases.iter().zip(agreed_results("programs", &cases)) {
        match poly::is_standard_ml(case) {
            true => assert_eq!(result, poly::expected(case), "Poly/ML (right) differs on {case}"),
            false => assert_snapshot(&result, &case.companion("result")),
        }
    }
}

#[test]
fn examples_give_their_results() {
    let cases = Case::all_in("../examples");
    for (case, result) in cases.iter().zip(agreed_results("examples", &cases)) {
        assert_snapshot(&result, &case.companion("result"));
    }
}

#[test]
fn examples_weave_without_warnings_to_their_snapshots() {
    for case in Case::all_in("../examples") {
        let sources = case.sources();
        let woven = weaver::weave(case.language, &sources, Options::default()).unwrap();
        assert!(woven.warnings().is_empty(), "{case} draws {:?}", woven.warnings());
        assert_snapshot(&woven.rust(Layout::Module).unwrap(), &case.companion("woven.rs"));
        assert_snapshot(&case.explain(), &case.companion("explained"));
    }
}

#[test]
#[ignore = "needs clippy"]
fn clippy_passes_the_examples() {
    compile::lint(&Vec::from_iter(
        Case::all_in("../examples").iter().map(|case| case.rust(Options::default())),
    ));
}

#[test]
fn standalone_output_compiles_in_every_edition() {
    // Between them, these need nearly all of the runtime.
    let ml = "datatype t = T of t list ref exception E of IntInf.int * real array
        val r = ref [] val _ = (r := [T r]; TextIO.output (TextIO.stdErr, Real.toString 1.0); raise E (1, Array.fromList []))";
    let ptolemy = "int evtype E {} class A { A a; int h(thunk int t) { a = this; 0 } when E do h; }
        while (readInt() > 0) { register(new A(null)); } event E { 1 }; new A(null)";
    let contextfj = "class A { int f(int n) { if (n > 0) { with L f(n - 1) + with M f(n - 1) } else 0 } }
        layer L { class A { int f(int n) { proceed(n) } } } layer M { class A { int f(int n) { proceed(n) } } } new A().f(2)";
    let mut no_static = Options::default();
    no_static.no_static = true;
    for (language, text) in
        [(Language::AspectMl, ml), (Language::Ptolemy, ptolemy), (Language::ContextFj, contextfj)]
    {
        let case = Case::new(language, "p", text.into(), String::new());
        let rust = case.woven(no_static, |woven| woven.rust(Layout::Standalone).unwrap());
        compile::check_standalone(&format!("standalone-{}", language.name()), &rust);
    }
}

#[test]
fn runs_do_what_explain_says() {
    let written: Vec<Case> =
        ["tests/programs", "../examples"].into_iter().flat_map(Case::all_in).collect();
    for &language in Language::ALL {
        let generated = generated(language);
        let cases = written.iter().filter(|case| case.language == language).chain(&generated);
        let seen: BTreeSet<String> = cases.flat_map(explained::check).collect();
        let has_tables = !matches!(language, Language::Pascal | Language::TinyAspect);
        assert_eq!(
            seen.len(),
            3 + usize::from(has_tables),
            "{} ran only {seen:?}",
            language.name()
        );
    }
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

fn generated(language: Language) -> Vec<Case> {
    let (first, count) = (setting("WEAVE_SEED", 0), setting("WEAVE_GENERATED", 20));
    (first..first + count).map(|seed| generate::program(language, seed)).collect()
}

/// Compares the routes on random programs, which between them must contain all of `features`.
/// Gives their text.
fn check_generated(language: Language, features: &[&str]) -> String {
    let cases = generated(language);
    let results = agreed_results(language.name(), &cases);

    let finished = results.iter().filter(|result| !result.contains("error: ")).count();
    assert!(finished * 2 >= cases.len(), "only {finished} of the programs run to their end");
    let seen: String = cases.iter().map(|case| format!("{case}{}", case.explain())).collect();
    for feature in features {
        assert!(seen.contains(feature), "no program has `{feature}`");
    }
    seen
}

#[test]
fn generated_pascal_agrees() {
    let forms = ["division", "@old", "@dividend", "@result :=", "in_advice", "if(", "*'"];
    check_generated(Language::Pascal, &[&forms[..], &[": static", ": guarded"]].concat());
    let cases = generated(Language::Pascal);
    let plain = cases.iter().filter_map(Case::as_plain_pascal).count();
    assert!(plain * 3 >= cases.len(), "only {plain} of the programs can be woven into Pascal");
}

#[test]
fn generated_tinyaspect_agrees() {
    let forms = ["val alias", "val stored", ":= proceed", ":> sig", "structure Twice", ": pc("];
    let seen =
        check_generated(Language::TinyAspect, &[&forms[..], &[": static", ": guarded"]].concat());
    assert!(!seen.contains(": residual"));
}

#[test]
fn generated_aspectml_agrees() {
    let forms = [
        "then raise",
        " and pong",
        "IntInf.int",
        "Real.real",
        "Array.sub",
        "stack then return",
        "to own",
        "let fun[rw,rw]",
        "scase stack",
        "let exception",
    ];
    let routes = [": static", ": guarded", "more than once", "is computed", "a local `fun[..]`"];
    check_generated(Language::AspectMl, &[&forms[..], &routes].concat());
}

#[test]
fn generated_ptolemy_agrees() {
    let forms = [
        "extends",
        "super.",
        "cflow(",
        "&& !",
        " || ",
        "unregister(",
        "thunk int t",
        "aspect ",
        "  before ",
        "  after ",
        "for (",
        "++)",
        " += ",
        " ? ",
        " instanceof ",
        "helper$(",
        "first$",
    ];
    let routes = [": static", ": guarded", "registered in a loop", "can come before"];
    let seen = check_generated(Language::Ptolemy, &[&forms[..], &routes].concat());

    // The text from one `event` to the next leaves a brace open all along if they are nested.
    let stays_open = |between: &str| {
        let mut braces = between.chars().filter(|c| "{}".contains(*c));
        braces
            .try_fold(0, |depth, c| {
                Some(if c == '{' { depth + 1 } else { depth - 1 }).filter(|&depth| depth > 0)
            })
            .is_some()
    };
    let nests = |line: &str| {
        line.rsplit("event E")
            .skip(1)
            .take(line.matches("event E").count().saturating_sub(1))
            .any(stays_open)
    };
    assert!(seen.lines().any(nests), "no program has an event in the body of another");
}

#[test]
fn generated_contextfj_agrees() {
    let forms = ["requires", "/* added */", "with L", "without L", "fuel - 1; (ensure"];
    let routes = [": static", "class of the receiver", "than the budget", "for `", "under L"];
    let seen = check_generated(Language::ContextFj, &[&forms[..], &routes].concat());
    // Each method is one line.
    assert!(seen.lines().any(|method| method.contains("super.") && method.contains("proceed(")));
}
