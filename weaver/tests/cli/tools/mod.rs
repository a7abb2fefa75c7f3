//! `weave profile` and `weave trace`.

use crate::browser::Browser;
use crate::cargo::package;
use crate::{Desk, outcome};
use serde_json::Value;
use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::os::unix::process::{CommandExt, ExitStatusExt};

/// Unoptimised, since that builds sooner.
const RUN: &str = "run -q --profile dev";

fn shop() -> Desk {
    package(
        2024,
        &[("src/main.rs", include_str!("program.rs")), ("src/lib.rs", include_str!("library.rs"))],
    )
}

impl Desk {
    /// One figure of each function in `p.json`, but for the allocator's.
    fn figures(&self, key: &str) -> BTreeMap<String, u64> {
        let report: Value = serde_json::from_str(&self.read("p.json")).unwrap();
        let figure = |own: &Value| {
            (own["path"].as_str().unwrap().replace("shop::", ""), own[key].as_u64().unwrap())
        };
        report["functions"]
            .as_array()
            .unwrap()
            .iter()
            .map(figure)
            .filter(|(path, _)| !path.starts_with("Heap"))
            .collect()
    }

    fn counts(&self) -> String {
        Vec::from_iter(self.figures("calls").iter().map(|(path, calls)| format!("{path} {calls}")))
            .join(", ")
    }
}

#[test]
fn counts_are_exact_however_the_program_ends() {
    let desk = shop();
    let profile = |arguments: &str| {
        let (status, _, said) = desk.outcome(&format!("profile --json p.json -- {arguments}"));
        assert!(said.lines().count() < 50 && !said.contains("warning"), "{said}");
        (status, desk.counts())
    };
    let all =
        "Farewell::drop 20, leaf 20020, main 1, pause 3, ping 2501, placed 1, pong 2500, serve 1";
    assert_eq!(profile(&format!("{RUN} count")), (0, all.into()));
    assert_eq!(profile(&format!("{RUN} exit")), (7, "finish 1, leaf 1, main 1".into()));
    assert_eq!(profile(&format!("{RUN} panic")), (101, "fail 1, leaf 1, main 1".into()));
    assert_eq!(profile(&format!("{RUN} abort")), (134, "leaf 1, main 1".into()));
    assert_eq!(profile("test -q --profile dev"), (0, "leaf 3, twice 1".into()));

    // As Ctrl-C does, and then as a supervisor that knows only of weave does.
    for (target, signal) in [("-", 2), ("", 15)] {
        let mut weave = desk.weave(&format!("profile --json p.json -- {RUN} wait"));
        let mut server = weave.process_group(0).spawn().unwrap();
        BufReader::new(server.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
        let kill = format!("kill -{signal} {target}{}", server.id());
        assert!(desk.command("sh", "-c").arg(kill).status().unwrap().success());
        assert_eq!(server.wait().unwrap().signal(), Some(signal));
        assert_eq!(desk.figures("calls")["leaf"], 1);
    }
}

#[test]
fn time_goes_to_the_function_that_runs_and_to_each_caller_once() {
    let desk = shop();
    let (status, _, said) =
        desk.outcome(&format!("profile --json p.json --folded p.txt -- {RUN} time"));
    assert!(status == 0 && said.contains("shop::pong"), "{said}");
    let [own, total, blocked, waiting] =
        ["self_ns", "total_ns", "blocked_ns", "waiting_ns"].map(|key| desk.figures(key));
    assert!(own["spin"] > own["ping"] + own["pong"] && total["ping"] >= total["pong"], "{said}");
    assert!(total["pong"] > own["pong"] && total["ping"] <= total["main"], "{said}");
    assert!(blocked["nap"] > 0 && blocked["spin"] < own["spin"], "{said}");
    assert!(
        waiting["serve"] >= 100_000_000
            && total["serve"] < waiting["serve"]
            && waiting["main"] == 0,
        "{said}"
    );
    let stacks = desk.read("p.txt");
    assert!(stacks.contains("shop::main;shop::ping;shop::pong;shop::spin "), "{stacks}");
    assert!(stacks.contains("shop::main;shop::[&'static Vec<u8>, 2]::odd;shop::spin "), "{stacks}");
}

#[test]
fn counts_stay_exact_when_there_are_too_many_chains_to_keep() {
    let step = |n: u32| {
        let calls: String = (n + 1..18).map(|next| format!("f{next}();")).collect();
        format!("fn f{n}() {{ {calls} }}\n")
    };
    let main = (0..18).map(step).collect::<String>() + "fn main() { f0(); f0() }";
    let desk = package(2024, &[("src/main.rs", &main)]);
    let (_, _, said) = desk.outcome(&format!("profile --json p.json -- {RUN}"));
    let calls = desk.figures("calls");
    assert!(
        said.contains("too many chains") && (1..18).all(|n| calls[&format!("f{n}")] == 1 << n),
        "{said}"
    );
}

#[test]
fn a_profile_is_of_an_optimised_build_and_of_what_is_asked_for() {
    let desk = crate::programs::with_a_dependency(&[]);
    let (status, _, said) =
        desk.outcome("profile --json p.json --only parse --dependency outside -- run");
    assert!(status == 0 && said.contains("weave/release"), "{said}");
    assert_eq!(desk.counts(), "outside::inner::parse 1, parse 1");
    for (arguments, status, words) in [
        ("--json src/main.rs -- run", 2, "will not overwrite"),
        ("-- build", 2, "runs no program"),
        ("--only execution(parse) -- run", 1, "<command line>:1:18"),
        ("--json p.json -- run --bin other", 101, "no bin target"),
    ] {
        let found = desk.outcome(&format!("profile {arguments}"));
        assert!(found.0 == status && found.2.contains(words), "{arguments}: {found:?}");
    }
    assert_eq!(desk.counts(), "outside::inner::parse 1, parse 1");
}

#[test]
fn a_trace_shows_each_call_and_says_what_it_drops() {
    let desk = shop();
    let (status, _, said) = desk.outcome(&format!("trace --chrome t.json -- {RUN} trace"));
    let long = format!("shop::fail(text: \"{}a\\…)", "a\\n".repeat(19));
    let expected = [
        "shop::main()",
        "  shop::leaf(number: 1)",
        "  leaf -> 1",
        "  shop::serve(pauses: 1)",
        "    shop::pause()",
        "    pause was cancelled",
        "  serve was cancelled",
        &format!("  {long}"),
        "  fail panicked",
        "  shop::finish(status: 0)",
    ];
    let lines = Vec::from_iter(said.lines().filter_map(|line| line.strip_prefix("main | ")));
    assert_eq!((status, lines), (0, expected.to_vec()), "{said}");
    let timeline: Value = serde_json::from_str(&desk.read("t.json")).unwrap();
    let events = timeline["traceEvents"].as_array().unwrap().iter();
    assert_eq!(String::from_iter(events.map(|own| own["ph"].as_str().unwrap())), "MBBEbbeeBEBEE");

    let (_, _, said) = outcome(
        desk.weave(&format!("trace --limit 100 --only leaf -- {RUN} count")).spawn().unwrap(),
    );
    assert_eq!(said.matches("| shop::leaf(").count(), 100);
    assert!(
        said.contains("dropped 19,920 more")
            && said.contains("19,920  shop::leaf")
            && said.contains("--only"),
        "{said}"
    );
}

#[test]
#[ignore = "needs chromium"]
fn the_page_has_a_graph_that_zooms_and_a_table_that_sorts() {
    let desk = shop();
    assert_eq!(
        desk.outcome(&format!(
            "profile --only !execution(\"Heap::*\") --html p.html -- {RUN} time"
        ))
        .0,
        0
    );
    let mut page = Browser::open(&desk.path("p.html"));
    let odd = "shop::[&'static Vec<u8>; 2]::odd".to_owned();
    assert!(page.texts("td.name").contains(&odd));
    assert!(page.texts("#frames title").iter().any(|own| own.starts_with(&odd.replace(';', ","))));

    page.click("#by-calls button");
    assert_eq!(page.texts("tbody td:first-child")[..3], ["5", "5", "2"]);
    page.click("#by-path button");
    assert_eq!(page.texts("td.name")[0], odd);
    page.click("#filter");
    page.evaluate("document.execCommand('insertText', false, 'NG')");
    assert_eq!(page.texts("td.name"), ["shop::ping", "shop::pong"]);

    let frame =
        "[...document.querySelectorAll('#frames g')].find(own => own.textContent.includes('nap'))";
    page.evaluate(&format!("{frame}.id = 'nap'"));
    page.click("#nap rect");
    assert_eq!(
        page.evaluate(&format!("{frame}.querySelector('rect').getAttribute('width')")),
        "100.0000%"
    );
    assert_eq!(page.complaints, [] as [Value; 0]);
}
