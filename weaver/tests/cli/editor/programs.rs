//! Which files make a program.

use super::*;
use std::fs;

#[test]
fn the_files_of_a_folder_are_one_program_in_name_order_with_unsaved_text() {
    let (mut editor, desk) =
        editing(&[("2.sml", "val b = a + 1"), ("1.aml", "val a = 1"), ("0.tiny", "(")]);
    assert_eq!(editor.open("2.sml"), json!([]));
    let place = editor.ask_at("definition", "2.sml", "= ‸a");
    assert_eq!(editor.shown(&place), "1.aml:1 a");

    editor.open("1.aml");
    assert_eq!(editor.published("2.sml"), json!([]));
    editor.edit("1.aml", "val a = \"one\"");
    assert_eq!(codes(&editor.published("2.sml")), ["1 type-mismatch"]);
    editor
        .notify("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri("1.aml") } }));
    assert_eq!(editor.published("2.sml"), json!([]));

    fs::remove_file(desk.path("1.aml")).unwrap();
    let changes = json!([{ "uri": editor.uri("1.aml"), "type": 3 }]);
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
    assert_eq!(codes(&editor.published("2.sml")), ["1 unknown-name"]);
}

#[test]
fn files_that_check_only_apart_stay_apart_through_a_mistake() {
    let program = "class A { int m() { 1 } }\nnew A().m()";
    let (mut editor, _desk) = editing(&[("a.cfj", program), ("b.cfj", program), ("c.cfj", "1")]);
    assert_eq!(editor.open("b.cfj"), json!([]));
    for (old, new, code) in [
        ("{ 1 }", "{ true }", "1 type-mismatch"),
        (".m()", ".", "2 syntax"),
        (".m", ".n", "2 unknown-name"),
    ] {
        assert_eq!(codes(&editor.edit("b.cfj", &program.replace(old, new))), [code]);
    }
    let several = program.replace("{ 1 }", "{ x + y + z }");
    assert_eq!(codes(&editor.edit("b.cfj", &several)), ["1 unknown-name"; 3]);
}

#[test]
fn files_that_need_each_other_stay_together_through_a_mistake() {
    let (mut editor, _desk) =
        editing(&[("a.cfj", "class A {}"), ("b.cfj", "A a = new A();\na.x;\na.y;\na.z")]);
    assert_eq!(
        codes(&editor.open("b.cfj")),
        ["2 unknown-name", "3 unknown-name", "4 unknown-name"]
    );
}

#[test]
fn a_manifest_says_otherwise() {
    let manifest = "[[program]]\nfiles = [\"lib/z.sml\", \"app/a.sml\"]\n";
    let (mut editor, _desk) = editing(&[
        ("weave.toml", manifest),
        ("lib/z.sml", "val z = 1"),
        ("app/a.sml", "val a = z"),
        ("app/b.sml", "val b = a"),
    ]);
    assert_eq!(editor.open("app/a.sml"), json!([]));
    assert_eq!(codes(&editor.open("app/b.sml")), ["1 unknown-name"]);

    assert_eq!(editor.open("weave.toml"), json!([]));
    editor.edit("weave.toml", &format!("{manifest}[["));
    assert_eq!(editor.edit("app/a.sml", "val c = z"), json!([]), "the last list still holds");
    let mut with = |old, new| codes(&editor.edit("weave.toml", &manifest.replace(old, new)));
    assert_eq!(with("lib/z", "lib/y"), ["2 unknown-name"]);
    assert_eq!(with("a.sml", "a.cfj"), ["2 wrong-kind"]);
    assert_eq!(with("files", "file"), ["2 unknown-name"]);
    assert_eq!(with("[[program]]", "[program]"), ["1 type-mismatch"]);
}

#[test]
fn a_list_overrules_the_folder_of_a_file_outside_its_own() {
    let (mut editor, desk) = editing(&[
        ("app/weave.toml", "[[program]]\nfiles = [\"a.sml\", \"../lib/b.sml\"]"),
        ("app/a.sml", "val a = 1"),
        ("lib/b.sml", "val b = a ^ \"\""),
    ]);
    editor.open("app/a.sml");
    assert_eq!(codes(&editor.open("lib/b.sml")), ["1 type-mismatch"]);
    let place = editor.ask_at("definition", "lib/b.sml", "= ‸a");
    assert_eq!(editor.shown(&place), "app/a.sml:1 a");

    let document = json!({ "textDocument": { "uri": editor.uri("lib/b.sml") } });
    editor.notify("textDocument/didClose", document);
    editor.ask_of("codeLens", "app/a.sml");
    fs::remove_dir_all(desk.path("lib")).unwrap();
    let changes = json!([{ "uri": editor.uri("lib"), "type": 3 }]);
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
    assert_eq!(codes(&editor.published("app/weave.toml")), ["2 unknown-name"]);
}

#[test]
fn a_file_that_changes_during_the_first_check_of_its_program_counts() {
    let (mut editor, _desk) = editing(&[
        ("weave.toml", "[[program]]\nfiles = [\"lib/a.sml\", \"b.sml\"]"),
        ("lib/a.sml", "val a = 1"),
        ("b.sml", ""),
    ]);
    let text = "val b = a + 1\n".to_owned() + &"val _ = 1 + 2\n".repeat(500);
    let document =
        json!({ "uri": editor.uri("b.sml"), "languageId": "", "version": 1, "text": text });
    editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
    // Colours come at once, and by then the check has started.
    editor.ask_of("semanticTokens/full", "b.sml");
    editor.open_as("lib/a.sml", "", "val a = \"one\"");
    let uri = editor.uri("b.sml");
    let found = editor
        .wait_for(|own| own["params"]["uri"] == uri && own["params"]["diagnostics"] != json!([]));
    assert_eq!(codes(&found["params"]["diagnostics"]), ["1 type-mismatch"]);
}

#[cfg(unix)]
#[test]
fn unsaved_text_counts_through_a_link() {
    let (mut editor, desk) =
        editing(&[("real/lib.sml", "val f = 1"), ("app/main.sml", "val g = f")]);
    std::os::unix::fs::symlink("../real/lib.sml", desk.path("app/a.sml")).unwrap();
    assert_eq!(editor.open("app/main.sml"), json!([]));
    editor.open("real/lib.sml");
    editor.type_in("real/lib.sml", "val h = 1");
    let uri = editor.uri("app/main.sml");
    let found = editor
        .wait_for(|own| own["params"]["uri"] == uri && own["params"]["diagnostics"] != json!([]));
    assert_eq!(codes(&found["params"]["diagnostics"]), ["1 unknown-name"]);
}

#[test]
fn a_document_that_is_no_file_is_a_program_by_itself() {
    let (mut editor, _desk) = editing(&[]);
    assert_eq!(
        codes(&editor.open_as("untitled:Untitled-1", "aspectpascal", "x := true")),
        ["1 type-mismatch"]
    );
    editor.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": "untitled:Untitled-1" } }),
    );
    assert_eq!(editor.published("untitled:Untitled-1"), json!([]));
}

#[test]
fn diagnostics_go_with_the_last_open_file_of_their_program() {
    let (mut editor, _desk) = editing(&[("a.apas", "x := 1"), ("b.apas", "y := true")]);
    editor.open("a.apas");
    assert_eq!(codes(&editor.published("b.apas")), ["1 type-mismatch"]);
    editor.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": editor.uri("a.apas") } }),
    );
    assert_eq!(editor.published("b.apas"), json!([]));
}
