//! One mistake gives one message, and a syntax error hides no other mistake.

use crate::case::Case;
use crate::damaged::pieces;
use crate::setting;
use fastrand::Rng;
use weaver::{Error, Language, Options, Sources};

const SYNTAX: [&str; 3] = ["syntax", "invalid-token", "unsupported"];

/// The file, the line and the code of each diagnostic.
fn diagnostics(language: Language, sources: &Sources) -> Vec<(usize, usize, String)> {
    let all = match weaver::weave(language, sources, Options::default()) {
        Ok(woven) => woven.warnings().to_vec(),
        Err(Error::Rejected(all)) => all,
        Err(other) => panic!("{other}"),
    };
    all.iter().map(|own| (own.file(), own.location(sources).line, own.code().into())).collect()
}

/// A line that must draw a message ends in `~` and its code.
fn check(language: Language, programs: &[&str]) {
    for program in programs {
        let lines = || program.lines().map(|line| line.rsplit_once(" ~").unwrap_or((line, "")));
        let mut sources = Sources::new();
        sources.add("a", Vec::from_iter(lines().map(|(text, _)| text)).join("\n"));
        let marked = lines().zip(1..).filter(|((_, code), _)| !code.is_empty());
        let expected = Vec::from_iter(marked.map(|((_, code), line)| (0, line, code.into())));
        assert_eq!(diagnostics(language, &sources), expected, "in\n{program}");
    }
}

#[test]
fn pascal_carries_on() {
    check(
        Language::Pascal,
        &[
            "x := ; ~syntax\ny := true ~type-mismatch",
            "pointcut Big = setter and; ~syntax\nafter big do skip;\nafter small do skip ~unknown-name",
            "write('open); ~invalid-token\nx := true ~type-mismatch",
            "total := 1 +; ~syntax\ntotals := 1;\nx := total",
            "after setter do\n  write(@name);\n  write(@old);\nend; ~syntax\nx := true ~type-mismatch",
        ],
    );
}

#[test]
fn standard_ml_carries_on() {
    check(
        Language::AspectMl,
        &[
            "val a = 1 + \"1\" ~type-mismatch\nval b = 1 + ) ~syntax\nval c = b ^ d ~unknown-name",
            // A broken declaration hides an earlier meaning of its name, and only of that.
            "val x = 1\nfun length x = if ) ~syntax\nval a = length 1\nval b = x ^ \"\" ~type-mismatch",
            "fun f x = ) ~syntax\nfun square x = f x * f x;\nval a = square 1.0 + 1.0",
            "datatype 'a t = A | B of 'a * ) ~syntax\nfun f (A, A) = 1 | f (B x, _) = x\ndatatype 'a u = U of 'a t\nval _ = fn (a : int t, b : string t) => (U a, U b)",
            "structure S : sig type t val f : t -> t val g : int end = struct\n  type t = int * ) ~syntax\n  fun f x = x\n  val g = 1\n  val h = g ^ \"\" ~type-mismatch\nend\nval a = S.f (1, 2)\nval b = S.g ^ \"\" ~type-mismatch",
            "fun f x =\n  let\n    val y = x + ) ~syntax\n    val z = 1 ^ \"\" ~type-mismatch\n  in y end",
            "structure S = struct\n  fun f x = let val y = 1 in y\n  fun g x = x ~syntax\n  val h = 1 ^ \"\" ~type-mismatch\nend",
            "fun f x = g\n  val y = x\n  in y end ~syntax\nval a = 1 ^ \"\" ~type-mismatch",
            "functor F (X : sig end) = ) ~syntax\nsignature S = sig val ) end ~syntax\nstructure A : S = F (struct end)\nval a = A.x",
            "fun[r,r] f (x : int) = ) ~syntax\nval a = advice before <| [$f] as _(x) |> @ _ = ()",
            "val a : int = abs if true ) ~syntax\nval b = 1 ^ \"\" ~type-mismatch",
            "val a = b ~unknown-name\nval c = b + ) ~syntax\nval = 1 ~syntax\nval d = e ~unknown-name",
            "structure R : sig val ) end = struct val size = 2 end ~syntax\nopen R\nval x = size + 1\nval y = 1 ^ \"\" ~type-mismatch",
            "structure S : sig val ) end = struct datatype t = A | B of int end ~syntax\nopen S\nval n : int = (fn B n => n) (B 1)\nfun f (A, A) = 1",
            "val a = 1 ^ \"\" ~type-mismatch\n(* open ~invalid-token",
            "structure A = struct\n  val x = 1 ^ \"\" ~type-mismatch\n  val y = 2\nval z = A.y + 1\nval w = 1 ^ \"\" ~type-mismatch\nval v = 1 ~syntax",
        ],
    );
}

#[test]
fn tinyaspect_carries_on() {
    check(
        Language::TinyAspect,
        &[
            "fun f x = ) ~syntax\naround call(f) x = proceed x\nval a = f 1 + true ~type-mismatch",
            "structure M :> sig f : int -> int g : int end = struct\n  fun f x = ) ~syntax\n  val g = 1\nend\nval a = M.g ^ \"\" ~type-mismatch",
            "structure M = functor(X : ) => X ~syntax\nstructure N = M(struct end)\naround N.p x = x",
            "val a Int.toString ) ~syntax\nval b = Int.toString true ~type-mismatch",
            "datatype t = A ~unsupported\nval a = A\nval b = c ~unknown-name",
        ],
    );
}

#[test]
fn ptolemy_carries_on() {
    check(
        Language::Ptolemy,
        &[
            "class A {\n  int f() { int x = ; x } ~syntax\n  int g() { true } ~type-mismatch\n}",
            "class A {\n  int x y; ~syntax\n  int f() { x + z } ~unknown-name\n}\nnew A(1, 2).f()",
            "class A {\n  int f() { if (true) { 1 }\n}\nclass B extends A {} ~syntax\nint g() { true } ~type-mismatch\nnew B().f()",
            "int evtype E { int n } ~syntax\nclass H { int h(thunk int next, int n) { n } when E do h; }\nint n = 1; event E { 2 }",
            "class A {\n  int f() { true } ~type-mismatch\n  int g() {\n}\nnew A().f() ~syntax",
            "class A { int f() { x } } ~unknown-name\nclass B {\n  int g() { x + ; } ~syntax\n  int\n} ~syntax\nnew C() ~unknown-name",
            "println(\"open); ~invalid-token\nprintln('a'); ~invalid-token\nprintln(x); ~unknown-name",
            "class A { A me() { this } }\nclass B extends A { B me( { this } } ~syntax\nB b = new B().me();",
            "class A { f() { 1 } } ~syntax\nnew A().f()",
            // A class that cannot be linked is passed over, with those below it.
            "class A extends Gone { int Gone; } ~unknown-name\nclass B extends A {}\nint g() { new B().x; true } ~type-mismatch",
        ],
    );
}

#[test]
fn contextfj_carries_on() {
    check(
        Language::ContextFj,
        &[
            "class A { int m( { 1 } } ~syntax\nlayer L { class A { int m() { proceed() } } }\nwithout L new A().m();\n1 + true ~type-mismatch",
            "class A {}\nlayer L requires Gone { class A { int m() { 1 } } } ~unknown-name\nwith L new A().m();\nnew A().n() ~unknown-name",
        ],
    );
}

/// A token is dropped, doubled or added, or a line is cut short. Where that makes a syntax error, a
/// mistake in a later file is always found, and other messages are rare: they are mostly for a name
/// that has been cut away.
#[test]
fn damage_hides_no_mistake_and_seldom_adds_one() {
    let cases = [Case::all_in("tests/programs"), Case::all_in("../examples")].concat();
    let mut rng = Rng::with_seed(setting("WEAVE_SEED", 0));
    let (mut broken, mut noisy) = (0, 0);
    for _ in 0..setting("WEAVE_DAMAGED", 200) * 3 {
        let mut case = cases[rng.usize(..cases.len())].clone();
        let file = rng.usize(..case.files.len());
        let mut all = pieces(&case.files[file].1);
        let at = rng.usize(..all.len());
        let line_end = (at..all.len()).find(|&own| all[own].contains('\n')).unwrap_or(all.len());
        match rng.usize(..4) {
            0 => drop(all.remove(at)),
            1 => drop(all.splice(at..at, [all[at], " "])),
            2 => {
                all.insert(at, ["( ", ") ", ", ", "{ ", "} ", " end ", "; ", "\""][rng.usize(..8)])
            }
            _ => drop(all.drain(at..line_end)),
        }
        case.files[file].1 = all.concat();
        let planted = match case.language {
            Language::Pascal => "planted := true",
            Language::TinyAspect | Language::AspectMl => "val planted : unit = 1",
            _ => "int planted() { true }",
        };
        case.files.push(("planted".into(), planted.into()));

        let (last, own): (Vec<_>, Vec<_>) = diagnostics(case.language, &case.sources())
            .into_iter()
            .partition(|(file, ..)| *file == case.files.len() - 1);
        let (syntax, others): (Vec<_>, Vec<_>) =
            own.iter().partition(|(.., code)| SYNTAX.contains(&&**code));
        if !syntax.is_empty() {
            assert_eq!(last.len(), 1, "the planted mistake is hidden in {case}");
            (broken, noisy) = (broken + 1, noisy + usize::from(!others.is_empty()));
        }
    }
    println!("{noisy} of {broken} programs with a syntax error have another kind of error too");
    assert!(broken > 0 && noisy * 20 <= broken, "{noisy} of {broken}");
}
