//! `weave lsp`, driven over its protocol.

mod advice;
mod client;
mod names;
mod neovim;
mod programs;
mod robustness;

use crate::Desk;
use client::Editor;
use serde_json::{Value, json};

/// The folder must outlive the editor, and so comes last.
fn editing(files: &[(&str, &str)]) -> (Editor, Desk) {
    let desk = Desk::with(files);
    (Editor::at(desk.0.path()), desk)
}

/// The code of each diagnostic, with its line from 1.
fn codes(diagnostics: &Value) -> Vec<String> {
    let code = |own: &Value| {
        format!(
            "{} {}",
            own["range"]["start"]["line"].as_u64().unwrap() + 1,
            own["code"].as_str().unwrap()
        )
    };
    items(diagnostics).map(code).collect()
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

fn offset(text: &str, position: &Value) -> usize {
    let number = |key: &str| position[key].as_u64().unwrap() as usize;
    let start: usize = text.split_inclusive('\n').take(number("line")).map(str::len).sum();
    let before = Vec::from_iter(text[start..].encode_utf16().take(number("character")));
    start + String::from_utf16(&before).unwrap().len()
}

fn extent(text: &str, range: &Value) -> std::ops::Range<usize> {
    offset(text, &range["start"])..offset(text, &range["end"])
}

impl Editor {
    /// The parameters for the place that `marked` shows: an excerpt of the file, with a `‸` in it.
    fn place(&self, name: &str, marked: &str) -> Value {
        let text = self.text(name);
        let start = text.find(&marked.replace('‸', "")).unwrap_or_else(|| panic!("no `{marked}`"));
        let before = &text[..start + marked.find('‸').unwrap()];
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({ "line": before.matches('\n').count(), "character": character });
        json!({ "textDocument": { "uri": self.uri(name) }, "position": position })
    }

    fn ask_at(&mut self, feature: &str, name: &str, marked: &str) -> Value {
        self.ask(&format!("textDocument/{feature}"), self.place(name, marked))
    }

    fn ask_of(&mut self, feature: &str, name: &str) -> Value {
        self.ask(
            &format!("textDocument/{feature}"),
            json!({ "textDocument": { "uri": self.uri(name) } }),
        )
    }

    fn hover(&mut self, name: &str, marked: &str) -> String {
        self.ask_at("hover", name, marked)["contents"]["value"].as_str().unwrap_or_default().into()
    }

    fn actions(&mut self, name: &str, range: &Value) -> Value {
        let document = json!({ "uri": self.uri(name) });
        let params =
            json!({ "textDocument": document, "range": range, "context": { "diagnostics": [] } });
        self.ask("textDocument/codeAction", params)
    }

    /// A location as its file, its line from 1, and its text.
    fn shown(&self, location: &Value) -> String {
        let name = &location["uri"].as_str().unwrap()[self.uri("").len()..].replace("%20", " ");
        let (text, range) = (self.text(name), &location["range"]);
        format!(
            "{name}:{} {}",
            range["start"]["line"].as_u64().unwrap() + 1,
            &text[extent(&text, range)]
        )
    }

    /// The next diagnostics that are sent for a file.
    fn published(&mut self, name: &str) -> Value {
        let uri = self.uri(name);
        self.wait_for(|own| own["params"]["uri"] == uri)["params"]["diagnostics"].take()
    }
}

#[test]
fn a_diagnostic_has_its_place_in_utf16_and_its_related_places() {
    let (mut editor, _desk) = editing(&[
        ("my files/a.ptol", "class A {}"),
        ("my files/b.ptol", "\r\n/* 😀é */ class A {}\r\nnew B()"),
    ]);
    editor.open("my files/a.ptol");
    let diagnostics = editor.open("my files/b.ptol");
    assert_eq!(codes(&diagnostics), ["3 unknown-name"], "apart, there is one error and not two");

    let diagnostics =
        editor.edit("my files/b.ptol", "\r\n/* 😀é */ class B {} class B {}\r\nnew A()");
    let range =
        json!({ "start": { "line": 1, "character": 27 }, "end": { "line": 1, "character": 28 } });
    assert_eq!(codes(&diagnostics), ["2 duplicate-name"]);
    assert_eq!((&diagnostics[0]["range"], &diagnostics[0]["severity"]), (&range, &json!(1)));
    let related = &diagnostics[0]["relatedInformation"][0];
    assert_eq!(related["message"], "first declared here");
    assert_eq!(related["location"]["range"]["start"]["character"], 16);
}

#[test]
fn a_quick_fix_mends_what_its_help_describes() {
    let cases = [
        ("apas", "total := 1; x := «totl¦total»"),
        ("apas", "count := 1;\nafter setter and at(«cuont¦count») do skip"),
        ("apas", "count := 1;\nafter «count¦at(count)» do skip"),
        ("apas", "x := 1«¦;»\ny := 2"),
        ("apas", "«whlie¦while» x < 0 do skip"),
        ("apas", "if true then skip«;¦» else skip"),
        ("apas", "write(«“é”¦'é'»); x := 1"),
        ("apas", "x := 2 «–¦-» 1"),
        ("tiny", "structure M = struct val width = 1 end val x = M.«widht¦width»"),
        ("tiny", "fun f x = x + 1 around «f¦call(f)» x = 0 val y = f 1"),
        ("sml", "val x = List.«lenght¦length» [1]"),
        ("sml", "val x = «-¦~»1"),
        ("sml", "val x = «“it’s – so”¦\"it’s – so\"»"),
        ("cfj", "class Point { int width; } new Point(1).«widht¦width»"),
        ("cfj", "print(«'a'¦\"a\"»)"),
        ("cfj", "class Point {} new «Piont¦Point»()"),
        (
            "ptol",
            "int evtype E { int count; } class H { int h(thunk int next, int «cuont¦count») { 1 } when E do h; }
             register(new H()); int count = 1; event E { 2 }",
        ),
    ];
    let (mut editor, _desk) = editing(&[]);
    for (number, (extension, marked)) in cases.into_iter().enumerate() {
        let [before, old, new, after] = Vec::from_iter(marked.split(['«', '¦', '»']))[..] else {
            panic!()
        };
        let (name, mut text) = (format!("{number}/a.{extension}"), [before, old, after].concat());
        let diagnostics = editor.open_as(&name, "", &text);
        let actions = editor.actions(&name, &diagnostics[0]["range"]);
        let edit = &actions[0]["edit"]["changes"][editor.uri(&name)][0];
        assert_eq!(actions[0]["kind"], "quickfix", "{marked}: {diagnostics}");
        text.replace_range(extent(&text, &edit["range"]), edit["newText"].as_str().unwrap());
        assert_eq!(text, [before, new, after].concat());
        assert_eq!(editor.edit(&name, &text), json!([]), "{marked}");
    }
}

#[test]
fn a_string_that_is_left_open_has_no_quick_fix() {
    let (mut editor, _desk) = editing(&[]);
    let diagnostics = editor.open_as("a.sml", "", "val s = \"abc");
    assert_eq!(editor.actions("a.sml", &diagnostics[0]["range"]), json!([]));
}
