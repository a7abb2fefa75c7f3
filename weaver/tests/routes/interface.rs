//! `weave interface` says how to seal a structure without breaking the aspects that there are.

use crate::agreed_results;
use crate::case::Case;
use weaver::{Language, Options};

const BODY: &str = r#"
  structure Cell = struct fun bump r = r := !r + 1 end
  structure Make = functor(F : sig end -> sig n : int end) => F (struct end)
  val visits = ref 0
  fun fib n = (Cell.bump visits; if n < 2 then n else fib (n - 1) + fib (n - 2))
  fun square n = n * n
  fun ** (a, b) = if b = 0 then 1 else a * ** (a, b - 1)
  fun unused x = x
  val fib_calls = "taken"
  pointcut squares = call(square)
"#;

const ASPECTS: &str = r#"
structure Log = functor(X : sig calls : pc(int -> int) end) => struct
  around X.calls n = (print ("[" ^ Int.toString n ^ "]"); proceed n)
end
structure FibLog = Log (struct pointcut calls = call(Math.fib) end)
around call(Math.square) n = (print "square "; proceed n)
structure SquareLog = Log (struct pointcut calls = Math.squares end)
around call(Math.Cell.bump) r = (print "."; proceed r)
around call(Math.** ) pair = (print "*"; proceed pair)
val _ = print (Int.toString (Math.fib 3 + Math.square 4 + Math.** (2, 2)) ^ "\n")
"#;

fn case(text: String) -> Case {
    Case::new(Language::TinyAspect, "math", text, String::new())
}

#[test]
fn a_structure_sealed_with_its_interface_keeps_its_aspects() {
    let open = format!("structure Math = struct {BODY} end {ASPECTS}");
    let sources = case(open.clone()).sources();
    let interface = weaver::weave(Language::TinyAspect, &sources, Options::default())
        .unwrap()
        .interface("Math")
        .unwrap();
    let (_, instructions) = interface.split_once("(* Before sealing").unwrap();
    let added: Vec<&str> =
        instructions.lines().filter(|line| line.starts_with("  pointcut ")).collect();
    assert_eq!(added.len(), 4, "{interface}");

    // Each line says where a `call(...)` stands, and which pointcut takes its place.
    let mut lines: Vec<String> = open.lines().map(str::to_owned).collect();
    for change in instructions.lines().filter_map(|line| line.strip_prefix("  math.tiny:")) {
        let [line, column, pointcut] = change.split(':').collect::<Vec<_>>()[..] else {
            panic!("{change}")
        };
        let line = &mut lines[line.parse::<usize>().unwrap() - 1];
        let start = column.parse::<usize>().unwrap() - 1;
        line.replace_range(start..=start + line[start..].find(')').unwrap(), pointcut);
    }
    let seal = |aspects: &str| {
        case(format!(
            "{interface} structure Math :> MATH_INTERFACE = struct {BODY} {} end {aspects}",
            added.join("\n")
        ))
    };
    let repointed = lines[BODY.lines().count() + 1..].join("\n");

    let results = agreed_results("interface", &[case(open), seal(&repointed), seal(ASPECTS)]);
    assert_eq!(results[0], "[3].[2].[1].[0].[1].[4]square ***22\n");
    assert_eq!(results[1], results[0]);
    assert_eq!(
        results[2], "[3]square [4]*22\n",
        "sealing hides the internal calls from aspects that are left as they were"
    );
}

/// What `weave interface` says to write in place of the one `call` in `text`.
fn replacement(text: &str, module: &str) -> Option<String> {
    let sources = case(text.into()).sources();
    let woven = weaver::weave(Language::TinyAspect, &sources, Options::default()).unwrap();
    let interface = woven.interface(module).unwrap();
    let change = interface.lines().find(|line| line.starts_with("  math.tiny:"))?;
    Some(change.split_once(": ").unwrap().1.into())
}

#[test]
fn a_pointcut_is_exported_just_when_sealing_would_hide_a_call() {
    let recursive = "structure M = struct fun f (n : int) : int = f n end";
    let cases = [
        ("structure M = struct fun f (n : int) = n end around call(M.f) n = n val _ = M.f 1".into(), "M", None),
        (
            "structure M = struct fun f (n : int) = n structure Later = functor(X : sig end) => struct val _ = f 1 end end
             around call(M.f) n = n structure L = M.Later (struct end)".into(),
            "M",
            Some("M.f_calls"),
        ),
        (
            "structure M = struct structure S = struct fun f (n : int) = n end structure T = S end
             around call(M.T.f) n = n val _ = M.S.f 1".into(),
            "M",
            Some("M.S_f_calls"),
        ),
        (format!("structure Outer = struct {recursive} around call(M.f) n = n end"), "Outer.M", Some("M.f_calls")),
        (
            format!("{recursive} structure T = (functor(X : sig f : int -> int end) => struct around call(X.f) n = n end) M"),
            "M",
            Some("X.f_calls, once the parameter's signature and every argument have that"),
        ),
    ];
    for (text, module, expected) in cases {
        assert_eq!(replacement(&text, module).as_deref(), expected, "{text}");
    }
}
