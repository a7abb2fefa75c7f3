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
        (pascal("x := x + 1;".repeat(3000)), "x = 3000\n"),
        (pascal("after at(x) do y := y + 1;".repeat(200) + "x := 1"), "x = 1\ny = 200\n"),
        (objects(format!("{}1{}", "({ 1 + ".repeat(200), "})".repeat(200))), "201\n"),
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

#[test]
fn programs_past_a_limit_are_refused() {
    let doubling = repeated(40, |n| format!("pointcut p{} = p{n} or p{n};", n + 1));
    for (language, text, limit) in [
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
