//! The time from an edit to its diagnostics, through a real `weave lsp`.
//!
//! `cargo bench --bench editor` types into a program of 2,000 lines in each language. After `--`, it
//! takes files of your own.

#[allow(dead_code)]
#[path = "../tests/cli/editor/client.rs"]
mod client;

use client::Editor;
use std::path::Path;
use std::time::{Duration, Instant};
use std::{env, fs};

const LINES: usize = 2_000;
const ROUNDS: usize = 50;

/// For each language: its extension, a first part, a part that is repeated with its number for `#`,
/// a repeated last part, and a line to type.
const PROGRAMS: [[&str; 5]; 5] = [
    [
        "apas",
        "after setter and at('total*') do changes := changes + 1;\n",
        "count# := 0;\nwhile count# < 10 do\nbegin\n  count# := count# + 1;\n  total# := total# + count# div 2\nend;\n",
        "",
        "typed := 1 + 2;",
    ],
    [
        "tiny",
        "",
        "structure M# = struct\n  fun step x = if x > 2 then step (x - 1) + 1 else x\nend\naround call(M#.step) x =\n  proceed (x + #)\nval _ = print (Int.toString (M#.step 3))\n",
        "",
        "val typed = 1 + 2",
    ],
    [
        "aml",
        "",
        "datatype t# = Leaf# | Node# of t# * int\nfun size# Leaf# = 0\n  | size# (Node# (rest, n)) = n + size# rest\nfun[r,r] sum# (all : int list) = foldl op+ (size# (Node# (Leaf#, 1))) all\nval log# = advice before <| [$sum#] as p(all) |> @ s = print (Int.toString (length all))\nval _ = log# >> sum# [1, #]\n",
        "",
        "val typed = 1 + 2",
    ],
    [
        "ptol",
        "",
        "int evtype Step# { int n; }\nclass Worker# {\n  int run(int n) { event Step# { n + # } }\n  int watch(thunk int next, int n) { invoke(next) + n }\n  when Step# do watch;\n}\n",
        "println(register(new Worker#()).run(1));\n",
        "int typed() { 1 + 2 }",
    ],
    [
        "cfj",
        "",
        "class Item# {\n  int cents;\n  int price(int n) { cents * n + # }\n}\nlayer Sale# { class Item# {\n  int price(int n) { proceed(n) / 2 } } }\n",
        "println(with Sale# new Item#(4).price(2));\n",
        "int typed() { 1 + 2 }",
    ],
];

fn main() {
    let folder = tempfile::tempdir().expect("there is a folder for temporary files");
    println!(
        "| program | lines | with a syntax error | checked and woven | slowest |\n| --- | --- | --- | --- | --- |"
    );
    let own = Vec::from_iter(env::args().skip(1).filter(|word| word != "--bench"));
    for [extension, first, repeated, last, line] in PROGRAMS {
        let copies = LINES.div_ceil(repeated.lines().count() + last.lines().count());
        let all =
            |part: &str| String::from_iter((0..copies).map(|n| part.replace('#', &n.to_string())));
        if own.is_empty() {
            let text = [first, &all(repeated), &all(last)].concat();
            measure(folder.path(), &format!("generated.{extension}"), &text, line);
        }
        let language = weaver::Language::of_file(format!("a.{extension}"));
        for path in
            own.iter().map(Path::new).filter(|path| weaver::Language::of_file(path) == language)
        {
            let text = fs::read_to_string(path).expect("the program can be read");
            measure(
                folder.path(),
                &path.file_name().unwrap_or_default().to_string_lossy(),
                &text,
                line,
            );
        }
    }
}

/// Puts half of `line` before the program and then all of it, by turns.
fn measure(folder: &Path, name: &str, text: &str, line: &str) {
    let mut editor = Editor::at(folder);
    editor.open_as(name, "", text);
    let mut time = |line: &str, errors: usize| {
        let start = Instant::now();
        let diagnostics = editor.edit(name, &format!("{line}\n{text}"));
        let elapsed = start.elapsed();
        let found = diagnostics.as_array().into_iter().flatten().filter(|own| own["severity"] == 1);
        assert_eq!(found.count(), errors, "{name}: {diagnostics}");
        elapsed
    };
    let (broken, whole): (Vec<_>, Vec<_>) =
        (0..ROUNDS).map(|_| (time(&line.replace("+ 2", "+ *"), 1), time(line, 0))).collect();
    let slowest = broken.iter().chain(&whole).max().copied().unwrap_or_default().as_millis();
    let median = |mut times: Vec<Duration>| times.select_nth_unstable(ROUNDS / 2).1.as_millis();
    println!(
        "| {name} | {} | {} ms | {} ms | {slowest} ms |",
        text.lines().count(),
        median(broken),
        median(whole)
    );
}
