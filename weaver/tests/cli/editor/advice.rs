//! Lenses, the hover on a site, and the woven Rust: in the languages and in ordinary Rust.

use super::*;
use std::fs;

const SUM: (&str, &str) = ("sum.apas", "total := 1;\ncount := 2;\ntotal := total + count");
const WATCH: (&str, &str) = ("watch.apas", "after setter and at(total) do writeln(@value)");

impl Editor {
    fn lenses(&mut self, name: &str) -> Vec<String> {
        let lens = |own: &Value| {
            let line = own["range"]["start"]["line"].as_u64().unwrap() + 1;
            format!("{line} {}", own["command"]["title"].as_str().unwrap())
        };
        items(&self.ask_of("codeLens", name)).map(lens).collect()
    }

    fn execute(&mut self, command: &Value) -> Value {
        let params = json!({ "command": command["command"], "arguments": command["arguments"] });
        self.ask("workspace/executeCommand", params)
    }

    /// The place that the server has the editor open.
    fn opened(&mut self) -> Value {
        let params = self.wait_for(|own| own["method"] == "window/showDocument")["params"].take();
        json!({ "uri": params["uri"], "range": params["selection"] })
    }

    /// The lines of Rust that are shown for a place.
    fn rust_at(&mut self, name: &str, marked: &str) -> String {
        let position = &self.place(name, marked)["position"];
        let actions = self.actions(name, &json!({ "start": position, "end": position }));
        let action = items(&actions).find(|own| own["title"] == "Show the woven Rust").unwrap();
        let place = self.execute(&action["command"]);
        assert_eq!(self.opened(), place);
        let rust = fs::read_to_string(&place["uri"].as_str().unwrap()["file://".len()..]).unwrap();
        rust[extent(&rust, &place["range"])].trim().into()
    }
}

#[test]
fn a_site_and_its_advice_lead_to_each_other() {
    let (mut editor, _desk) = editing(&[SUM, WATCH]);
    editor.open(SUM.0);
    let title = "assignment to `total`: static · after after_setter";
    assert_eq!(editor.lenses(SUM.0), [format!("1 {title}"), format!("3 {title}")]);
    assert_eq!(editor.lenses(WATCH.0), ["1 after_setter reaches 2 sites: sum.apas:1, sum.apas:3"]);

    let lens = editor.ask_of("codeLens", SUM.0)[0].take();
    editor.execute(&lens["command"]);
    let advice = editor.opened();
    assert_eq!(editor.shown(&advice), "watch.apas:1 after setter and at(total)");
    assert_eq!(editor.ask_at("implementation", SUM.0, "to‸tal"), json!([advice]));

    let lens = editor.ask_of("codeLens", WATCH.0)[0].take();
    editor.execute(&lens["command"]);
    let question = editor.wait_for(|own| own["method"] == "window/showMessageRequest");
    editor.send(json!({ "id": question["id"], "result": question["params"]["actions"][1] }));
    let site = editor.opened();
    assert_eq!(editor.shown(&site), "sum.apas:3 total");

    editor.execute(&lens["command"]);
    let question = editor.wait_for(|own| own["method"] == "window/showMessageRequest");
    editor.send(
        json!({ "id": question["id"], "error": { "code": -32601, "message": "cannot ask" } }),
    );
    let told = editor.wait_for(|own| own["method"] == "window/showMessage");
    assert!(told["params"]["message"].as_str().unwrap().starts_with("There are 2 places"));
}

#[test]
fn a_file_that_is_listed_from_elsewhere_has_its_lenses() {
    let manifest = "[[program]]\nfiles = [\"../sum.apas\", \"watch.apas\"]";
    let (mut editor, _desk) =
        editing(&[SUM, ("app/watch.apas", WATCH.1), ("app/weave.toml", manifest)]);
    editor.open("app/watch.apas");
    editor.open(SUM.0);
    assert_eq!(editor.lenses(SUM.0).len(), 2);
}

#[test]
fn each_language_has_lenses() {
    let cases = [
        (
            "a.tiny",
            "fun f x = x + 1\naround call(f) x = proceed x\nval y = f 1",
            ["3 call of `f`: static · around around_f", "2 around_f reaches 1 site: a.tiny:3"],
        ),
        (
            "a.aml",
            "fun[r,n] f (x : int) = x\nval log = advice before <| [$f] as p(x) |> @ s = ()\nval _ = log >> f 1",
            ["1 entry of `f`: static · before log", "2 log reaches 1 site: a.aml:1"],
        ),
        (
            "a.ptol",
            "void evtype E {}\nclass H { void h() {} after E do h; }\nwhile (readInt() > 0) register(new H());\nevent E {}",
            ["4 event `E`: residual · after H.h", "2 H.h reaches 1 site: a.ptol:4"],
        ),
        (
            "a.cfj",
            "class C { int m() { 1 } }\nlayer L { class C { int m() { 2 } } }\nwith L new C().m()",
            ["3 call of `m`: static · around L.C.m", "2 L.C.m reaches 1 site: a.cfj:3"],
        ),
    ];
    let (mut editor, _desk) = editing(&[]);
    for (name, text, lenses) in cases {
        assert_eq!(editor.open_as(name, "", text), json!([]));
        assert_eq!(editor.lenses(name), lenses);
    }
}

#[test]
fn lenses_move_with_the_text_while_it_has_errors() {
    let (mut editor, _desk) = editing(&[SUM, WATCH]);
    editor.open(SUM.0);
    let lines =
        |editor: &mut Editor| String::from_iter(editor.lenses(SUM.0).iter().map(|own| &own[..1]));
    editor.edit(SUM.0, &SUM.1.replace("count := 2", "\n\ncount := "));
    assert_eq!(lines(&mut editor), "15");
    editor.edit(SUM.0, "count := 2;\ntotal := 1");
    assert_eq!(lines(&mut editor), "2");
}

#[test]
fn a_kept_lens_follows_its_advice_in_a_file_that_is_not_open() {
    let (mut editor, desk) = editing(&[SUM, WATCH]);
    editor.open(SUM.0);
    let line = |editor: &mut Editor| {
        let lenses = editor.ask_of("codeLens", SUM.0);
        lenses[0]["command"]["arguments"][2][0]["range"]["start"]["line"].as_u64().unwrap()
    };
    let before = line(&mut editor);
    fs::write(desk.path(WATCH.0), format!("\n\n{}", WATCH.1)).unwrap();
    editor.edit(SUM.0, &format!("{}; x :=", SUM.1));
    assert_eq!(line(&mut editor), before + 2);
}

#[test]
fn hover_on_a_site_says_what_explain_does() {
    let (mut editor, desk) = editing(&[SUM, WATCH]);
    editor.open(SUM.0);
    for (marked, at) in [("tota‸l := total", "3:1"), ("+ ‸count", "3:18")] {
        let (_, report, _) =
            desk.outcome(&format!("explain sum.apas watch.apas --at sum.apas:{at}"));
        assert!(report.contains('^'));
        assert!(editor.hover(SUM.0, marked).ends_with(&format!("```text\n{report}```")));
    }
}

#[test]
fn the_woven_rust_is_shown_at_a_site_at_advice_and_at_plain_code() {
    let (mut editor, _desk) = editing(&[SUM, WATCH]);
    editor.open(SUM.0);
    editor.open(WATCH.0);
    let site = editor.rust_at(SUM.0, "‸total := total");
    assert!(site.ends_with("program.count, \"sum.apas:3:16\")?)?;"), "{site}");
    assert!(editor.rust_at(WATCH.0, "‸after").contains("fn after_setter("));
    assert_eq!(editor.rust_at(SUM.0, "‸count := 2"), "program.count = 2;");
}

const SHOP: [(&str, &str); 5] = [
    ("Cargo.toml", "[package]\nname = \"shop\"\nedition = \"2024\"\n"),
    ("weave.toml", "aspects = [\"log.rs\"]\n\n[[program]]\nfiles = []\n"),
    ("src/main.rs", "mod till;\nfn main() {\n    till::pay();\n}\n"),
    ("src/till.rs", "pub fn pay() {}\n"),
    ("log.rs", "#[before(execution(\"crate::till::*\"))]\nfn log() {}\n"),
];

#[test]
fn ordinary_rust_has_lenses_from_unsaved_text_and_nothing_is_written() {
    let (mut editor, desk) = editing(&SHOP);
    assert_eq!(editor.open("src/till.rs"), json!([]));
    let title = |name| format!("execution of `crate::till::{name}`: static · before log");
    assert_eq!(editor.lenses("src/till.rs"), [format!("1 {}", title("pay"))]);
    assert!(editor.hover("src/till.rs", "‸pay").contains("before log (log.rs:"));
    assert!(editor.rust_at("src/till.rs", "‸pay").contains("log"));

    editor.edit("src/till.rs", "\npub fn pay() {}\nfn refund() {}");
    assert_eq!(
        editor.lenses("src/till.rs"),
        [format!("2 {}", title("pay")), format!("3 {}", title("refund"))]
    );
    assert_eq!(editor.lenses("log.rs"), ["2 log reaches 2 sites: till.rs:2, till.rs:3"]);

    editor.open("src/main.rs");
    assert_eq!(editor.hover("src/main.rs", "fn ‸main"), "");
    assert_eq!(editor.ask_of("semanticTokens/full", "src/main.rs"), Value::Null);
    assert!(!desk.path("target").exists() && !desk.path("Cargo.lock").exists());
}

#[test]
fn half_typed_rust_keeps_its_lenses_and_draws_no_message() {
    let (mut editor, _desk) = editing(&SHOP);
    editor.open("log.rs");
    editor.open("src/till.rs");
    assert_eq!(editor.edit("src/till.rs", "fn new(\npub fn pay() {}\n"), json!([]));
    assert_eq!(
        editor.lenses("src/till.rs"),
        ["2 execution of `crate::till::pay`: static · before log"]
    );
    assert_eq!(editor.diagnostics_of_latest("log.rs"), json!([]));
}

#[test]
fn a_half_typed_manifest_keeps_the_lenses() {
    let (mut editor, _desk) = editing(&SHOP);
    editor.open("weave.toml");
    for (text, lenses) in [("aspects = [\"log.rs", 1), ("aspects = [\"lo\"]", 1), ("", 0)] {
        editor.edit("weave.toml", text);
        assert_eq!(editor.lenses("src/till.rs").len(), lenses, "{text}");
    }
}

#[test]
fn only_the_manifest_at_the_root_of_a_workspace_names_aspects() {
    let (mut editor, desk) = editing(&[
        ("Cargo.toml", "[workspace]\nmembers = [\"app\"]\n"),
        ("weave.toml", "aspects = [\"log.rs\"]"),
        ("log.rs", "#[before(execution(\"pay\"))]\nfn log() {}\n"),
        ("app/Cargo.toml", SHOP[0].1),
        ("app/weave.toml", "[[program]]\nfiles = []\n"),
        ("app/src/lib.rs", SHOP[3].1),
    ]);
    editor.open("app/src/lib.rs");
    assert_eq!(editor.lenses("app/src/lib.rs").len(), 1);

    fs::write(desk.path("app/weave.toml"), "aspects = [\"../log.rs\"]").unwrap();
    editor.open("app/weave.toml");
    let told = editor.wait_for(|own| own["method"] == "window/showMessage");
    assert!(told["params"]["message"].as_str().unwrap().contains("at the root of the workspace"));
}

#[test]
fn saved_rust_that_cannot_be_parsed_is_warned_of_and_the_rest_is_woven() {
    let (mut editor, desk) = editing(&SHOP);
    fs::write(desk.path("src/main.rs"), "mod till;\nmod old;").unwrap();
    fs::write(desk.path("src/old.rs"), "fn (").unwrap();
    assert_eq!(codes(&editor.open("src/old.rs")), ["1 unwoven-file"]);
    assert_eq!(editor.lenses("src/till.rs").len(), 1);
}

#[test]
fn an_aspect_file_has_weaves_diagnostics() {
    let (mut editor, _desk) = editing(&SHOP);
    editor.open("log.rs");
    let mut with =
        |pointcut| codes(&editor.edit("log.rs", &format!("#[before({pointcut})]\nfn log() {{}}")));
    assert_eq!(with("execution(\"crate::till::pya\")"), ["2 unmatched-advice"]);
    assert_eq!(with("execution("), ["1 syntax"]);
    assert_eq!(with("execution(\"pay\") && pubilc"), ["1 unknown-name"]);
}

#[test]
fn calls_have_lenses_once_a_build_has_found_them() {
    let (mut editor, desk) = editing(&SHOP);
    fs::write(desk.path("log.rs"), "#[before(call(\"crate::till::pay\"))]\nfn log() {}\n").unwrap();
    assert_eq!(editor.open("log.rs"), json!([]));
    assert_eq!(editor.lenses("log.rs"), ["2 log has calls that only a build finds"]);

    assert_eq!(desk.outcome("cargo -- check").0, 0);
    editor.open("src/main.rs");
    assert_eq!(editor.lenses("log.rs"), ["2 log reaches 1 site: main.rs:3"]);
    assert_eq!(editor.lenses("src/main.rs"), ["3 call of `crate::till::pay`: static · before log"]);
    editor.edit("src/main.rs", &format!("\n{}", SHOP[2].1));
    assert_eq!(editor.lenses("log.rs"), ["2 log has calls that only a build finds"]);
}
