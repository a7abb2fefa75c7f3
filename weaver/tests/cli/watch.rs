//! `--watch`.

use crate::Desk;
use std::fs;
use std::io::{BufRead, BufReader, Lines, Read, Write};
use std::process::{Child, ChildStderr};

struct Watching {
    process: Child,
    said: Lines<BufReader<ChildStderr>>,
}

impl Watching {
    fn start(desk: &Desk, arguments: &str, input: &str) -> Watching {
        let mut process = desk.weave(arguments).spawn().unwrap();
        process.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        Watching { said: BufReader::new(process.stderr.take().unwrap()).lines(), process }
    }

    /// What is said up to the end of the next run.
    fn next_run(&mut self) -> String {
        let lines = self.said.by_ref().map(Result::unwrap);
        lines.take_while(|line| !line.ends_with("waiting for a change")).collect()
    }

    /// Gives all the output, which ends only when no run is left.
    fn stop(mut self, desk: &Desk) -> String {
        desk.command("kill", &self.process.id().to_string()).status().unwrap();
        let mut output = String::new();
        self.process.stdout.take().unwrap().read_to_string(&mut output).unwrap();
        assert_eq!(self.process.wait().unwrap().code(), Some(143));
        output
    }
}

#[test]
fn each_change_is_checked_even_after_a_mistake_or_a_missing_file() {
    let desk = Desk::with(&[("a.apas", "x := true")]);
    let mut watching = Watching::start(&desk, "check --watch a.apas", "");
    assert!(watching.next_run().starts_with("error[type-mismatch]"));
    fs::remove_file(desk.path("a.apas")).unwrap();
    assert!(watching.next_run().contains("cannot read `a.apas`"));
    fs::write(desk.path("new"), "x := 1").unwrap();
    fs::rename(desk.path("new"), desk.path("a.apas")).unwrap();
    assert_eq!(watching.next_run(), "note: `a.apas` has changed");
    watching.stop(&desk);
}

#[test]
fn each_run_has_the_whole_input() {
    for command in ["eval", "run"] {
        let desk = Desk::with(&[("a.apas", "read(x)")]);
        let mut watching = Watching::start(&desk, &format!("{command} a.apas --watch"), "7");
        watching.next_run();
        fs::write(desk.path("a.apas"), "read(yy)").unwrap();
        watching.next_run();
        assert_eq!(watching.stop(&desk), "x = 7\nyy = 7\n");
    }
}

#[test]
fn a_run_that_does_not_end_is_stopped_by_a_change_and_by_a_signal() {
    let endless = |word| {
        format!("val _ = TextIO.output (TextIO.stdErr, \"{word}\\n\") val _ = while true do ()")
    };
    let desk = Desk::with(&[("a.sml", &endless("first"))]);
    let mut watching = Watching::start(&desk, "eval --watch a.sml", "");
    assert_eq!(watching.said.next().unwrap().unwrap(), "first");
    fs::write(desk.path("a.sml"), endless("second")).unwrap();
    assert!(watching.said.any(|line| line.unwrap() == "second"));
    watching.stop(&desk);
}

#[test]
fn the_page_of_a_workspace_follows_its_modules() {
    let desk = Desk::with(&[
        ("Cargo.toml", "[package]\nname = \"shop\"\nedition = \"2024\"\n"),
        ("src/lib.rs", "mod till;"),
        ("src/till.rs", "fn pay() {}"),
        ("log.rs", "#[before(execution(\"**\"))]\nfn log() {}"),
    ]);
    let mut watching =
        Watching::start(&desk, "explain --watch --html page.html --aspects log.rs", "");
    watching.next_run();
    assert!(!desk.read("page.html").contains("refund"));
    fs::write(desk.path("src/till.rs"), "mod back;").unwrap();
    watching.next_run();
    fs::create_dir(desk.path("src/till")).unwrap();
    fs::write(desk.path("src/till/back.rs"), "fn refund() {}").unwrap();
    watching.next_run();
    assert!(desk.read("page.html").contains("refund"));
    watching.stop(&desk);
}

#[test]
fn what_cannot_be_watched_is_refused() {
    let desk = Desk::with(&[crate::ANSWER]);
    for (arguments, word) in [
        ("check --watch --lang pascal -", "standard input"),
        ("explain --watch a.apas", "--html"),
        ("run --watch a.txt", "language"),
    ] {
        let (status, _, said) = desk.outcome(arguments);
        assert!(status == 2 && said.contains(word), "{said}");
    }
}
