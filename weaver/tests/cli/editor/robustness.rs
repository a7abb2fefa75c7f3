//! The server carries on, whatever it is sent.

use super::*;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use weaver::Language;

fn programs_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let inside = |path: PathBuf| match path.is_dir() && !path.ends_with("target") {
        true => programs_under(&path),
        false => Vec::from_iter(Language::of_file(&path).map(|_| path)),
    };
    paths.flat_map(inside).collect()
}

/// Types each example in its folder. `WEAVE_PREFIX_STEP=1` sends every prefix, and not one in so many.
#[test]
fn prefixes_of_each_example_get_an_answer() {
    let step = std::env::var("WEAVE_PREFIX_STEP").map_or(211, |own| own.parse().unwrap());
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().join("examples");
    let examples = programs_under(&root);
    assert!(
        Language::ALL
            .iter()
            .all(|&own| examples.iter().any(|path| Language::of_file(path) == Some(own)))
    );
    for path in examples {
        let (mut editor, name) =
            (Editor::at(path.parent().unwrap()), path.file_name().unwrap().to_str().unwrap());
        let text = editor.text(name);
        editor.open(name);
        let ends = text.char_indices().enumerate().filter(|(number, _)| number % step == 0);
        for prefix in ends.map(|(_, (end, _))| &text[..end]).chain([&*text]) {
            editor.edit(name, prefix);
            let place = editor.place(name, &format!("{prefix}‸"));
            let features =
                ["hover", "definition", "documentSymbol", "codeLens", "semanticTokens/full"];
            for id in
                features.map(|own| editor.start(&format!("textDocument/{own}"), place.clone()))
            {
                assert_eq!(editor.response(id).get("error"), None, "{prefix}");
            }
            // A check that panics is told of in a message.
            assert!(
                editor.unread.iter().all(|own| own["method"] != "window/showMessage"),
                "{prefix}"
            );
        }
    }
}

#[test]
fn bad_messages_are_refused_and_the_server_goes_on() {
    let (mut editor, _desk) = editing(&[("a.apas", "x := 1")]);
    editor.send_text("{ not JSON");
    for misframed in
        ["Content-Length: 99999999999999\r\n\r\n{}", "Content-Length: 3\r\n\r\n{\"a\":1}"]
    {
        editor.server.stdin.as_ref().unwrap().write_all(misframed.as_bytes()).unwrap();
    }
    editor.notify("textDocument/didOpen", json!({ "textDocument": 3 }));
    editor.notify("textDocument/didChange", json!({ "textDocument": { "uri": "file:///none.sml", "version": 2 }, "contentChanges": [] }));
    editor.send(json!({ "id": 999, "result": null }));
    editor.open("a.apas");
    let mut refusal = |method, params| {
        let id = editor.start(method, params);
        editor.response(id)["error"]["code"].take()
    };
    assert_eq!(refusal("textDocument/rename", json!({})), -32601);
    assert_eq!(refusal("textDocument/hover", json!({ "position": "here" })), -32602);
    assert_eq!(refusal("workspace/executeCommand", json!({ "command": "weave.showRust" })), -32602);
    assert_eq!(refusal("initialize", json!({ "capabilities": {} })), -32600);

    let far = json!({ "line": 4_000_000_000_u32, "character": 4_000_000_000_u32 });
    let nowhere = json!({ "textDocument": { "uri": "file:///none.sml" }, "position": far });
    assert_eq!(editor.ask("textDocument/hover", nowhere), Value::Null);
    editor.change(
        "a.apas",
        json!({ "range": { "start": far, "end": far }, "text": " +" }),
        "x := 1 +",
    );
    assert_eq!(codes(&editor.diagnostics_of_latest("a.apas")), ["1 syntax"]);

    editor.ask("shutdown", Value::Null);
    editor.notify("exit", Value::Null);
    assert!(editor.server.wait().unwrap().success());
}

#[test]
fn half_a_surrogate_pair_takes_up_its_column() {
    let (mut editor, _desk) = editing(&[]);
    let document =
        json!({ "uri": editor.uri("a.apas"), "languageId": "", "version": 1, "text": "TEXT" });
    let open = json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } });
    let text = r"{\ud83d \ud83d\ude00 \ude00 \\ud83d} x := true";
    editor.send_text(&open.to_string().replace("TEXT", text));
    assert_eq!(editor.published("a.apas")[0]["range"]["start"]["character"], 21);
}

#[test]
fn an_open_file_outlives_its_folder() {
    let (mut editor, desk) = editing(&[("gone/a.sml", "val a = 1"), ("gone/b.sml", "val b = a")]);
    assert_eq!(editor.open("gone/b.sml"), json!([]));
    fs::remove_dir_all(desk.path("gone")).unwrap();
    assert_eq!(codes(&editor.edit("gone/b.sml", "val c = a")), ["1 unknown-name"]);
}

/// Here a check cannot end at all, as Cargo waits for a manifest that is a pipe.
#[cfg(unix)]
#[test]
fn a_slow_check_holds_up_neither_typing_nor_other_programs() {
    let (mut editor, desk) = editing(&[
        ("Cargo.toml", "[workspace]\nmembers = [\"slow\"]\n"),
        ("weave.toml", "aspects = [\"log.rs\"]"),
        ("slow/src/lib.rs", ""),
        ("log.rs", ""),
        ("a.apas", "x := 1"),
    ]);
    assert!(desk.command("mkfifo", "slow/Cargo.toml").status().unwrap().success());
    let document =
        json!({ "uri": editor.uri("log.rs"), "languageId": "rust", "version": 1, "text": "" });
    editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
    let pipe = fs::OpenOptions::new().write(true).open(desk.path("slow/Cargo.toml")).unwrap();

    let [cancelled, outdated] = [(); 2]
        .map(|()| editor.start("textDocument/codeLens", json!({ "textDocument": document })));
    editor.notify("$/cancelRequest", json!({ "id": cancelled }));
    assert_eq!(editor.response(cancelled)["error"]["code"], -32800);
    fs::remove_file(desk.path("slow/Cargo.toml")).unwrap();
    fs::write(desk.path("slow/Cargo.toml"), "[package]\nname = \"slow\"\n").unwrap();
    editor.notify(
        "textDocument/didChange",
        json!({ "textDocument": document, "contentChanges": [{ "text": "fn" }] }),
    );
    assert_eq!(editor.response(outdated)["error"]["code"], -32801);
    assert_eq!(codes(&editor.published("log.rs")), ["1 syntax"]);
    assert_eq!(editor.open("a.apas"), json!([]));
    drop(pipe);
}
