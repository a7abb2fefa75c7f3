//! `weave explain`, `weave eval --trace` and `--deny-residual`.

use crate::Desk;
use serde_json::{Value, json};
use std::fs;

const LOOP: (&str, &str) = (
    "a.ptol",
    "void evtype E {} void evtype F {}
class A { void h(thunk void t) { invoke(t) } when E do h; }
int i = 0; while (i < 2) { register(new A()); i = i + 1; }
event E { print(1) };
event F { print(2) };",
);

fn report(desk: &Desk, arguments: &str) -> Value {
    let (status, json, said) = desk.outcome(&format!("explain --json {arguments}"));
    assert_eq!(status, 0, "{said}");
    serde_json::from_str(&json).unwrap()
}

/// Each case is the advice, the line of the site, and a part of the answer.
fn assert_absences(file: &str, text: &str, cases: &[(&str, usize, &str)]) {
    let desk = Desk::with(&[(file, text)]);
    for (advice, line, reason) in cases {
        let (_, answer, said) =
            desk.outcome(&format!("explain {file} --at {file}:{line} --advice {advice}"));
        assert!(answer.contains(reason), "no {reason} for {advice} in\n{answer}{said}");
    }
}

#[test]
fn pascal_advice_is_absent_for_a_part_of_its_pointcut() {
    let text = "x := 1;\ny := 1 div 1;\nafter at('z*') or getter do skip;\nbefore setter and not at(x) do skip;\nafter not setter do skip";
    assert_absences(
        "a.apas",
        text,
        &[
            ("after_z", 1, "the name `x` does not fit `z*` (a.apas:3:7)"),
            ("after_z", 1, "this assignment is no read (a.apas:3:19)"),
            (
                "before_setter",
                1,
                "the pointcut excludes this assignment (a.apas:4:19): `not at(x)`",
            ),
            ("a.apas:5", 2, "only if it mentions `division`"),
        ],
    );
}

#[test]
fn a_binding_is_absent_for_its_pointcut_or_its_registration() {
    let text = "void evtype E {} void evtype F {} void evtype G {}
        class A { void h(thunk void t) {} when E do h; void g(thunk void t) {} when E && cflow(G) do g; }
        class B { void h(thunk void t) {} when E do h; void unused() { event E {} } }
        event E {};
        register(new A()); event F {};";
    assert_absences(
        "a.ptol",
        text,
        &[
            ("A.h", 5, "`F` is not `E`, and does not extend it"),
            ("A.h", 4, "the event comes before the registration (a.ptol:5:9)"),
            ("A.g", 4, "no event of the program can begin the `cflow`"),
            ("B", 4, "no `B` is ever registered"),
            ("A.h", 3, "the program never runs this code"),
        ],
    );
}

#[test]
fn a_partial_method_is_absent_for_its_class_or_its_layer() {
    let text = "class A { int f() { 0 } int g() { 0 } } class B extends A { int f() { 1 } } class C { int f() { 2 } }
        layer L { class A { int f() { proceed() } } } layer M { class A { int f() { 3 } } } layer N { class A { int f() { 4 } } }
        new A().f();
        ensure L new B().f();
        ensure L new C().f();
        ensure L ensure M new A().f();
        new A().g()";
    assert_absences(
        "a.cfj",
        text,
        &[
            ("L", 3, "the layer `L` is not active here"),
            ("L", 4, "the receiver's class overrides `A.f` (a.cfj:1:65)"),
            ("L", 5, "the receiver is never of the class `A`"),
            ("L.A.f", 6, "`M.A.f` comes first, and never proceeds"),
            ("N", 6, "the layer `N` is never activated"),
            ("L", 7, "the name `g` does not fit `f`"),
        ],
    );
}

#[test]
fn tinyaspect_advice_is_absent_behind_a_signature_or_before_its_declaration() {
    let text = "structure M = struct fun f (n : int) = n
          fun g (n : int) = f n end :> sig f : int -> int g : int -> int end
        val a = M.f 1
        around call(M.f) n = proceed n
        val b = M.g 1
        val h = M.g around call(h) n = proceed n val c = h (M.f 1)
        val k = h around call(k) n = proceed n val d = k 1";
    assert_absences(
        "a.tiny",
        text,
        &[
            (
                "around_M_f",
                2,
                "a signature gives `M.f` a new label, and this call is behind it, out of the advice's sight (a.tiny:2:44)",
            ),
            ("around_M_f", 3, "the call never runs after the advice is declared"),
            ("around_M_f", 5, "the advice is on `M.f`"),
            (
                "around_h",
                7,
                "it runs one step later: this call goes on to `h`, at a site of its own (a.tiny:7:13)",
            ),
            ("around_h", 5, "the advice is on `h`, a second label"),
        ],
    );
}

#[test]
fn aspectml_advice_is_absent_for_its_list_a_right_or_a_signature() {
    let text = "fun[r,n] f (n : int) = n
        fun[n,n] g (n : int) = n
        structure M : sig val h : int -> int end = struct fun[r,n] h (n : int) = n end
        fun[r,n] early (n : int) = n
        val watch = advice before <| [$f, $early] as _ (n) |> @ _ = print (Int.toString n)
        val idle = advice before <| [$f] as _ (_) |> @ _ = ()
        val _ = early 1 val _ = watch >> f (g (M.h 1))";
    assert_absences(
        "a.aml",
        text,
        &[
            ("watch", 2, "the list of the advice never holds the pair of `g` (a.aml:5:38)"),
            ("watch", 2, "`g` grants no right to read the argument"),
            ("watch", 3, "a signature hides that pair (a.aml:3:23)"),
            ("watch", 4, "the function never runs after the installation"),
            ("idle", 1, "the advice is never installed"),
        ],
    );
}

#[test]
fn narrowing_to_what_is_not_there_says_so() {
    let desk = Desk::with(&[LOOP]);
    let said = |arguments: &str| desk.outcome(&format!("explain a.ptol {arguments}"));
    assert_eq!(
        said("--advice A.j"),
        (2, String::new(), "error: the program has no advice `A.j`; did you mean `A.h`?\n".into())
    );
    assert_eq!(
        said("--at other.ptol:1").2,
        "error: the program has no file `other.ptol`; it has `a.ptol`\n"
    );
    assert_eq!(said("--at ./a.ptol:4:2"), crate::printed("no site starts at ./a.ptol:4:2\n"));
    assert_eq!(said("--at 4").0, 2);
    assert_eq!(report(&desk, "a.ptol --at a.ptol:5")["sites"][0]["name"], "F");
    assert_eq!(report(&desk, "a.ptol --advice h")["sites"].as_array().unwrap().len(), 1);
}

#[test]
fn a_position_selects_the_file_that_fits_it_best() {
    let desk = Desk::with(&[("main.apas", "x := 1"), ("old/main.apas", "y := 1")]);
    for (at, name) in [("main.apas", "x"), ("old/main.apas", "y"), ("/far/old/main.apas", "y")] {
        let report = report(&desk, &format!("main.apas old/main.apas --at {at}:1"));
        let names: Vec<_> =
            report["sites"].as_array().unwrap().iter().map(|site| &site["name"]).collect();
        assert_eq!(names, [name], "at {at}");
    }
}

#[test]
fn json_gives_the_cause_the_remedy_and_the_lines_of_rust() {
    let desk = Desk::with(&[LOOP]);
    let report = report(&desk, "a.ptol");
    let rust = desk.outcome("build a.ptol").1;
    let code = |item: &Value| {
        let [first, last]: [usize; 2] =
            serde_json::from_value(item["rust_lines"][0].clone()).unwrap();
        rust.lines().take(last).skip(first - 1).collect::<String>()
    };
    let [residual, unadvised] = [0, 1].map(|index| &report["sites"][index]);
    assert_eq!(
        residual["causes"],
        json!([{"message": "objects are registered in a loop", "file": "a.ptol", "line": 3, "column": 28}])
    );
    assert!(residual["help"][0].as_str().unwrap().starts_with("register each object once"));
    assert!(code(residual).contains("announce_e("), "{}", code(residual));
    assert_eq!(code(unadvised).trim(), r#"write!(program.io, "{}", 2)?;"#);
    assert!(code(&report["advice"][0]).trim().starts_with("fn h("));
    assert_eq!(desk.outcome("explain --rust a.ptol").1, rust);
}

#[test]
fn a_diff_renames_nothing_that_advice_shares_with_the_program() {
    // The advice reaches `twice` first, and at another type.
    let text = "fun twice f x = f (f x)
        fun[r,n] step (n : int) = n + 1
        fun later () = twice step 1
        fun much_later () = later ()
        val _ = (advice before <| [$step] as _ (_) |> @ _ = print (twice (fn s => s ^ s) \"a\")) >> step (much_later ())";
    let diff = Desk::with(&[("a.aml", text)]).outcome("explain --diff a.aml").1;
    let removed = diff
        .lines()
        .filter_map(|line| line.strip_prefix('-')?.trim().strip_prefix("fn ")?.split('(').next());
    for name in removed {
        assert!(diff.contains(&format!("+    fn {name}(")), "`{name}` is gone in\n{diff}");
    }
    assert!(
        diff.starts_with("--- plain.rs\n+++ woven.rs\n@@") && diff.contains("+    fn before_step("),
        "{diff}"
    );
    assert_eq!(Desk::with(&[crate::ANSWER]).outcome("explain --diff a.apas"), crate::printed(""));
}

#[test]
fn a_diff_of_one_piece_of_advice_leaves_the_others_woven() {
    let desk =
        Desk::with(&[("a.apas", "x := 1; y := 2; after at(x) do skip; after at(y) do skip")]);
    let diff = desk.outcome("explain --diff --advice after_y a.apas").1;
    let added: String = diff.lines().filter(|line| line.starts_with('+')).collect();
    assert!(added.contains("fn after_y") && !added.contains("after_x"), "{diff}");
}

#[test]
fn residual_sites_can_be_denied() {
    let desk = Desk::with(&[LOOP, crate::ANSWER]);
    let (status, rust, said) = desk.outcome("build --deny-residual a.ptol -o a.rs");
    assert_eq!((status, rust.as_str(), desk.path("a.rs").exists()), (1, "", false));
    for part in [
        "error[residual-site]",
        "a.ptol:4:1",
        "objects are registered in a loop",
        "help: register each",
    ] {
        assert!(said.contains(part), "no {part} in {said}");
    }
    assert_eq!(desk.outcome("check --deny-residual --no-static a.apas"), crate::printed(""));
}

#[test]
fn a_rust_file_stands_for_its_macros() {
    let host = r####"use weave_macros::tinyaspect as tiny;
macro_rules! rule { ($x:tt) => { weave_macros::pascal! { $x := 1 } } }
mod a { weave_macros::include_woven!(#![deny_residual] "a.ptol"); }
/* é */ mod b { weave_macros::pascal! {
    /// x := 0
    x := 1; // y := 2
    after setter do skip
} }
fn f() { mod c { tiny! { r#"fun f' (n : int) = n around call(f') n = 0 val x = f' 1"# } } }"####;
    let desk = Desk::with(&[LOOP, ("Cargo.toml", "")]);
    fs::create_dir(desk.path("src")).unwrap();
    fs::write(desk.path("src/lib.rs"), host.replace('\n', "\r\n")).unwrap();
    let report = report(&desk, "src/lib.rs");
    let titles: Vec<&Value> =
        report["programs"].as_array().unwrap().iter().map(|program| &program["title"]).collect();
    assert_eq!(
        titles,
        [
            "include_woven! at src/lib.rs:3:23",
            "pascal! at src/lib.rs:4:31",
            "tinyaspect! at src/lib.rs:9:18"
        ]
    );
    let brief = |site: &Value| {
        json!([site["program"], site["file"], site["line"], site["column"], site["resolution"]])
    };
    let sites: Value = report["sites"].as_array().unwrap().iter().map(brief).collect();
    let expected = json!([
        [0, "a.ptol", 4, 1, "residual"],
        [0, "a.ptol", 5, 1, "unadvised"],
        [1, "src/lib.rs", 6, 5, "static"],
        [2, "src/lib.rs", 9, 80, "static"]
    ]);
    assert_eq!(sites, expected);
    let line = [&report["programs"][1]["rust_offset"], &report["sites"][2]["rust_lines"][0][0]]
        .map(|number| number.as_u64().unwrap());
    let rust = desk.outcome("explain src/lib.rs --rust").1;
    assert!(
        rust.lines()
            .nth((line[0] + line[1] - 1) as usize)
            .unwrap()
            .contains("// lib.rs:6:5: advised")
    );

    for (form, part) in [
        ("", "x := 1; // y := 2"),
        ("--diff", "+++ woven.rs\tpascal! at"),
        ("--rust", "// lib.rs:6:5: advised"),
        ("--html -", "<!doctype html>"),
    ] {
        assert!(desk.outcome(&format!("explain src/lib.rs {form}")).1.contains(part), "no {part}");
    }
    for target in ["src/lib.rs", "a.ptol"] {
        assert!(
            desk.outcome(&format!("explain src/lib.rs --html {target}"))
                .2
                .contains("is a source file")
        );
    }
}

#[test]
fn a_rust_file_that_cannot_be_explained_says_where() {
    for (text, status, part) in [
        ("fn main() {}", 2, "`a.rs` has no macro with a program"),
        ("fn main() {\n  (", 1, "a.rs:2:3: this is not Rust"),
        ("pascal! { #![fast] x := 1 }", 1, "a.rs:1:14: a switch is `deny_residual`"),
        ("include_woven!(\"lost.apas\");", 2, "cannot read `lost.apas`"),
        ("include_woven!();", 1, "a.rs:1:1: no file is given"),
        ("mod m { pascal! { x := } }", 1, "a.rs:1:23"),
    ] {
        let (found, _, said) = Desk::with(&[("a.rs", text)]).outcome("explain a.rs");
        assert!(found == status && said.contains(part), "{text} gives {found}: {said}");
    }
    let said = Desk::with(&[("a.rs", "\n (")]).outcome("explain a.rs --message-format json").2;
    let error: Value = serde_json::from_str(&said).unwrap();
    assert!(error["file"] == "a.rs" && error["line"] == 2 && error["column"] == 2, "{said}");
}

#[test]
fn a_trace_has_one_form_in_every_language() {
    let cases = [
        (
            "a.apas",
            "before division do x := 1; y := 1 div 0",
            "division div(1, 0) at a.apas:1:35
  before before_division(@old = 0, @value = 0) at a.apas:1:1
    assignment x(0, 1) at a.apas:1:20
=> fails with DivisionByZero
error: DivisionByZero at a.apas:1:35
  |
1 | before division do x := 1; y := 1 div 0
  |                                   ^
",
        ),
        (
            "a.tiny",
            "fun f (a : int, b : int list) = a\naround call(f) (a, b) = proceed (~a, b)\nval x = f (1, [2])",
            "call f(1, [2]) at a.tiny:3:9
  around around_f(1, [2]) at a.tiny:2:1
    proceed(~1, [2]) at a.tiny:2:25
    => ~1
  => ~1
=> ~1
",
        ),
        (
            "a.aml",
            "fun[r,w] f (s : string) = SOME s\nval x = (advice before <| [$f] as _ (_) |> @ _ = return NONE to $f) >> f \"a\\n\"",
            "entry f(\"a\\n\") at a.aml:1:10
  before before_f(\"a\\n\") at a.aml:2:10
  => returns NONE to $f
=> returns NONE to $f
",
        ),
        (
            "a.ptol",
            "int evtype E { int n; } void evtype F {}\nclass A { int h(thunk int t, int n) { event F { invoke(t); }; 2 } when E do h; }\nregister(new A()); int n = 1; event E { n }",
            "event E(n = 1) at a.ptol:3:31
  around A.h(1) at a.ptol:2:67
    event F() at a.ptol:2:39
      proceed of A.h() at a.ptol:2:49
      => 1
  => 2
=> 2
",
        ),
        (
            "a.cfj",
            "class A { int n; A f(int m) { new A(m) } }\nlayer L { class A { A f(int m) { proceed(m + 1) } } }\nensure L new A(0).f(1)",
            "call f(1) at a.cfj:3:19
  around L.A.f(1) at a.cfj:2:23
    proceed(2) at a.cfj:2:34
    => new A(2)
  => new A(2)
=> new A(2)
",
        ),
    ];
    for (file, text, expected) in cases {
        let desk = Desk::with(&[(file, text)]);
        let (status, output, trace) = desk.outcome(&format!("eval --trace {file}"));
        assert_eq!(trace, expected);
        let untraced = desk.outcome(&format!("eval {file}"));
        assert_eq!((status, output), (untraced.0, untraced.1));
    }
}

#[test]
fn a_deep_trace_gives_its_depth_as_a_number() {
    let desk = Desk::with(&[(
        "a.tiny",
        "fun f (n : int) : int = if n = 0 then 0 else 1 + f (n - 1) val x = f 50",
    )]);
    let trace = desk.outcome("eval --trace a.tiny").2;
    assert!(trace.contains(&format!("\n{:80}[50] call f(0) at a.tiny:1:50\n", "")), "{trace}");
}
