//! Programs that are large but within the stated limits work all the way; others are refused.

use crate::agreed_results;
use crate::case::Case;
use weaver::{Error, Language, Options};

fn case(language: Language, text: String) -> Case {
    Case::new(language, "large", text, String::new())
}

fn repeated(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

#[test]
fn large_programs_work() {
    let pascal = |text| case(Language::Pascal, text);
    let objects = |text| case(Language::Ptolemy, text);
    let tiny =
        |text| case(Language::TinyAspect, format!("fun show n = print (Int.toString n) {text}"));
    // Clauses that each test two fields of their own have a decision tree that doubles with each.
    let flags = |n: usize, other| {
        format!(
            "({})",
            (0..24)
                .map(|field| if field / 2 == n { "true" } else { other })
                .collect::<Vec<_>>()
                .join(", ")
        )
    };
    let event =
        "int evtype E {} class H { int h(thunk int next) { invoke(next) + 1 } when E do h; }";
    let (cases, expected): (Vec<Case>, Vec<&str>) = [
        (pascal(format!("x := {}1{}", "(1 + ".repeat(200), ")".repeat(200))), "x = 201\n"),
        (pascal(format!("x := 1; x := x{}", " + x".repeat(1999))), "x = 2000\n"),
        (
            pascal(format!(
                "x := 499; {} skip",
                repeated(500, |n| format!("if x = {n} then x := -{n} else "))
            )),
            "x = -499\n",
        ),
        (pascal("while x = 0 do ".repeat(595) + "x := 1"), "x = 1\n"),
        (pascal("x := x + 1;".repeat(10_000)), "x = 10000\n"),
// The parts of a long body hand over tuples, which no Pascal program has by itself.
(pascal(format!("a := 1; before division do writeln(@name); x := (a{}) div (a{})", " + a".repeat(299), " + a".repeat(1799))), "div\na = 1\nx = 0\n"),
(
    objects(format!(
        "class A {{ int n; }} A a = new A(0); String s = \"a\"; int x = 0; while (x < 2) {{ {} x = x + 1 }} s + a.n",
        repeated(600, |n| format!("A b{n} = new A(a.n + x); a = b{}; s = \"\" + x;", n - n % 3))
    )),
    "1200\n",
),
        (pascal("after at(x) do y := y + 1;".repeat(200) + "x := 1"), "x = 1\ny = 200\n"),
        (tiny(format!("val _ = show {}1{}", "(1 + ".repeat(200), ")".repeat(200))), "201"),
        (tiny(format!("val x = 1 val _ = show (x{})", " + x".repeat(1999))), "2000"),
        (tiny(format!("val _ = show (length [0{}])", ", 1".repeat(4999))), "5000"),
        (
            tiny(format!(
                "fun f x = {} 0 val _ = show (f 499)",
                repeated(500, |n| format!("if x = {n} then ~{n} else "))
            )),
            "~499",
        ),
        (
            tiny(format!(
                "fun f x = x fun g x = f x val _ = g 0 {} val _ = show (g 0)",
                "around call(f) x = proceed x + 1 ".repeat(200)
            )),
            "200",
        ),
        (
            case(
                Language::AspectMl,
                format!(
                    "fun[rw,n] f x = x + 0 val _ = {} print (Int.toString (f 0))",
                    "(advice before volatile <| [$f] as _(x) |> @ _ = x + 1) >> ".repeat(200)
                ),
            ),
            "200",
        ),
        (
            case(
                Language::AspectMl,
                format!(
                    "fun return x = x val _ = print {}\"a\"{}",
                    "(return ".repeat(200),
                    ")".repeat(200)
                ),
            ),
            "a",
        ),
        (
            case(
                Language::AspectMl,
                format!(
                    "fun f {} | f _ = \"none\" val _ = print (f {})",
                    (0..12)
                        .map(|n| format!("{} = Int.toString {n}", flags(n, "_")))
                        .collect::<Vec<_>>()
                        .join(" | f "),
                    flags(9, "false")
                ),
            ),
            "9",
        ),
        (objects(format!("{}1{}", "({ 1 + ".repeat(200), "})".repeat(200))), "201\n"),
        (
            case(
                Language::ContextFj,
                format!(
                    "class C {{ int m() {{ 0 }} }} {} {} new C().m()",
                    repeated(200, |n| format!(
                        "layer L{n} {{ class C {{ int m() {{ proceed() + 1 }} }} }}"
                    )),
                    repeated(200, |n| format!("ensure L{n} ")),
                ),
            ),
            "200\n",
        ),
        (objects(format!("int x = 1; x{}", " + x".repeat(1999))), "2000\n"),
        (
            objects(format!(
                "int x = 499; {} 0",
                repeated(500, |n| format!("if (x == {n}) -{n} else "))
            )),
            "-499\n",
        ),
        (objects(format!("{event} {} event E {{ 0 }}", "register(new H());".repeat(200))), "200\n"),
        (
            objects(format!(
                "{event} register(new H()); {}0{}",
                "event E {".repeat(100),
                "}".repeat(100)
            )),
            "100\n",
        ),
    ]
    .into_iter()
    .unzip();
    assert_eq!(agreed_results("large", &cases), expected);
}

/// `count` layers, each of which the input switches on or leaves off.
fn switchboard(count: usize) -> Case {
    let step = |n| {
        format!(
            "int step{n}() {{ if (readInt() == 1) ensure L{n} step{0}() else step{0}() }}\n",
            n + 1
        )
    };
    let layer = |n| format!("layer L{n} {{ class C {{ int sum() {{ proceed() * 2 + {n} }} }} }}\n");
    let (steps, layers) = (repeated(count, step), repeated(count, layer));
    let text = format!(
        "class C {{ int sum() {{ 0 }}\n{steps} int step{count}() {{ sum() }} }}\n{layers} new C().step0()"
    );
    Case::new(Language::ContextFj, "switchboard", text, "1 0 0 ".repeat(count))
}

#[test]
fn independent_layers_give_rust_of_linear_size() {
    let size = |count| switchboard(count).rust(Options::default()).lines().count();
    let first_twenty = size(40) - size(20);
    let next_twenty = size(60) - size(40);
    assert!(
        size(20) < 2000 && next_twenty <= first_twenty + first_twenty / 10,
        "{} {first_twenty} {next_twenty}",
        size(20)
    );
    assert!(switchboard(20).explain().contains("than the budget of 32 copies"));
    assert!(switchboard(5).explain().contains(" 0 residual"));

    let sum = (0..20).step_by(3).fold(0, |sum, layer| sum * 2 + layer);
    assert_eq!(agreed_results("switchboard", &[switchboard(20)]), [format!("{sum}\n")]);
}

#[test]
fn programs_past_a_limit_are_refused() {
    let doubling = repeated(40, |n| format!("pointcut p{} = p{n} or p{n};", n + 1));
    let functors =
        repeated(40, |n| format!("structure F{} = functor(X : sig end) => F{n} (F{n} X) ", n + 1));
    let pairs = repeated(40, |n| format!("val x{} = (x{n}, x{n}) ", n + 1));
    let signatures = |name| {
        repeated(40, |n| {
            format!("signature {name}{} = sig a : {name}{n} b : {name}{n} end ", n + 1)
        })
    };
    for (language, text, limit) in [
        (
            Language::TinyAspect,
            format!(
                "structure F0 = functor(X : sig end) => X {functors} structure M = F40 (struct end)"
            ),
            "1000000 steps",
        ),
        (Language::TinyAspect, format!("val x0 = 1 {pairs}"), "20000 parts"),
        (
            Language::AspectMl,
            format!(
                "fun f0 x = (x, x) {}",
                repeated(40, |n| format!("fun f{} x = f{n} (f{n} x) ", n + 1))
            ),
            "20000 parts",
        ),
        (
            Language::AspectMl,
            format!(
                "fun f0 x = () {} val _ = f40 1",
                repeated(40, |n| format!("fun f{} x = f{n} (x, x) ", n + 1))
            ),
            "20000 parts",
        ),
        (
            Language::AspectMl,
            format!(
                "fun f0 x = () {} val _ = f40 1",
                repeated(40, |n| format!("fun f{} x = (f{n} [x]; f{n} (SOME x)) ", n + 1))
            ),
            "copies of functions",
        ),
        (
            Language::AspectMl,
            format!(
                "functor F0 () = struct val x = 1 end {}",
                repeated(40, |n| format!(
                    "functor F{} () = struct structure A = F{n} () structure B = F{n} () end ",
                    n + 1
                ))
            ),
            "1000000 steps",
        ),
        (
            Language::AspectMl,
            format!(
                "signature S0 = sig end {}",
                repeated(40, |n| format!(
                    "signature S{} = sig structure A : S{n} structure B : S{n} end ",
                    n + 1
                ))
            ),
            "1000000 steps",
        ),
        (Language::AspectMl, format!("val x = {}", "return (".repeat(200_000)), "nested more than"),
        (
            Language::TinyAspect,
            format!(
                "signature S0 = sig end signature T0 = sig end {} {} structure F = functor(X : S40) => X :> T40",
                signatures("S"),
                signatures("T")
            ),
            "1000000 steps",
        ),
        (Language::TinyAspect, format!("val x = {}", "(".repeat(200_000)), "nested more than"),
        (Language::TinyAspect, format!("val x = {}", "[".repeat(200_000)), "nested more than"),
        (Language::TinyAspect, "structure M = struct ".repeat(200_000), "nested more than"),
        (Language::TinyAspect, format!("val x = 1{}", " :: 1".repeat(200_000)), "chains more than"),
        (Language::Pascal, format!("x := {}1", "(".repeat(200_000)), "nested more than"),
        (Language::Pascal, "begin ".repeat(200_000), "nested more than"),
        (Language::Pascal, format!("x := {}1", "-".repeat(200_000)), "nested more than"),
        (Language::Pascal, format!("x := 1{}", "+1".repeat(200_000)), "chains more than"),
        (Language::Pascal, format!("pointcut p0 = setter; {doubling}"), "5000 terms"),
        (Language::Ptolemy, "{".repeat(200_000), "nested more than"),
        (Language::Ptolemy, "(A) ".repeat(200_000), "nested more than"),
        (Language::Ptolemy, "x = ".repeat(200_000), "nested more than"),
        (Language::Ptolemy, format!("event {}", "E, ".repeat(200_000)), "nested more than"),
        (Language::Ptolemy, format!("x{}", ".f".repeat(200_000)), "chains more than"),
        (Language::Pascal, " ".repeat(17 << 20), "16 MiB"),
    ] {
        let sources = case(language, text).sources();
        let Err(Error::Rejected(errors)) = weaver::weave(language, &sources, Options::default())
        else {
            panic!("a program past `{limit}` is accepted")
        };
        assert_eq!((errors.len(), errors[0].code()), (1, "limit"));
        assert!(errors[0].render(&sources, false).contains(limit), "{}", errors[0].message());
    }
}
