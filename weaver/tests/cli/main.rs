//! The `weave` command: its statuses, its files and its cache.

mod browser;
mod builds;
mod calls;
mod cargo;
mod editor;
mod equiv;
mod functions;
mod inspect;
mod page;
mod programs;
mod protection;
mod surroundings;
mod tools;
#[cfg(unix)]
mod watch;
mod wrappers;

use serde_json::{Value, json};
use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use tempfile::TempDir;

/// A folder to work in, with a cache of its own.
struct Desk(TempDir);

impl Desk {
    fn with(files: &[(&str, &str)]) -> Desk {
        let desk = Desk(TempDir::new().unwrap());
        for (name, text) in files {
            fs::create_dir_all(desk.path(name).parent().unwrap()).unwrap();
            fs::write(desk.path(name), text).unwrap();
        }
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, program: impl AsRef<Path>, arguments: &str) -> Command {
        let mut command = Command::new(program.as_ref());
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env("XDG_CACHE_HOME", self.path("cache")).env_remove("CARGO_TARGET_DIR");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn weave(&self, arguments: &str) -> Command {
        self.command(env!("CARGO_BIN_EXE_weave"), arguments)
    }

    fn outcome(&self, arguments: &str) -> (i32, String, String) {
        outcome(self.weave(arguments).spawn().unwrap())
    }
}

fn outcome(child: Child) -> (i32, String, String) {
    let Output { status, stdout, stderr } = child.wait_with_output().unwrap();
    (status.code().unwrap(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

fn printed(text: &str) -> (i32, String, String) {
    (0, text.into(), String::new())
}

const ANSWER: (&str, &str) = ("a.apas", "x := 6 * 7");

#[test]
fn a_failed_run_keeps_its_output_and_names_the_place() {
    let desk = Desk::with(&[("a.apas", "write('so far');\nx := 1 div y")]);
    for command in ["run", "run --release", "eval"] {
        let said = "error: DivisionByZero at ./a.apas:2:8\n  |\n2 | x := 1 div y\n  |        ^\n";
        let expected = (3, "so far".into(), said.into());
        assert_eq!(desk.outcome(&format!("{command} ./a.apas")), expected);
    }
}

#[test]
fn an_ml_program_has_its_arguments_its_files_and_its_status() {
    let program = r#"
        val () = print (String.concatWith "|" (CommandLine.name () :: CommandLine.arguments ()))
        val () = TextIO.output (TextIO.openAppend "log", "left open;")
        val () = TextIO.output (TextIO.stdErr, "warned")
        val () = OS.Process.exit OS.Process.failure handle _ => print "caught""#;
    let desk = Desk::with(&[("a.sml", program)]);
    for command in ["run", "eval"] {
        let outcome = desk.outcome(&format!("{command} a.sml -- --one b.sml"));
        assert_eq!(outcome, (1, "a.sml|--one|b.sml".into(), "warned".into()));
    }
    assert_eq!(desk.read("log"), "left open;left open;");
}

#[test]
fn two_dashes_can_still_stand_before_files() {
    let desk = Desk::with(&[ANSWER, ("-b.apas", "y := 1"), ("-c.sml", "print \"c\"")]);
    assert_eq!(desk.outcome("eval a.apas -- -b.apas"), printed("x = 42\ny = 1\n"));
    assert_eq!(desk.outcome("eval -- -c.sml"), printed("c"));
    assert_eq!(desk.outcome("eval").0, 2);
}

#[test]
fn the_part_of_the_basis_that_is_only_named_adds_no_rust() {
    let rust = |text| Desk::with(&[("a.sml", text)]).outcome("build a.sml --standalone").1;
    let plain = rust("val () = print \"hi\"");
    assert_eq!(
        plain,
        rust("val () = print \"hi\" structure All = struct open Real TextIO IntInf Array2 end")
    );
    assert!(plain.contains("mod io {") && !plain.contains("mod system {"));
}

#[test]
fn ml_recurses_a_million_deep() {
    let desk = Desk::with(&[(
        "a.sml",
        "fun f 0 = 0 | f n = 1 + f (n - 1); print (Int.toString (f 1000000))",
    )]);
    for command in ["run", "eval"] {
        assert_eq!(desk.outcome(&format!("{command} a.sml")), printed("1000000"));
    }
}

#[test]
fn a_program_with_an_extern_runs_only_in_a_host() {
    let desk = Desk::with(&[("a.cfj", "extern int now();\nnow()")]);
    for command in ["run", "eval", "build --standalone", "build --project out"] {
        let (status, output, error) = desk.outcome(&format!("{command} a.cfj"));
        assert_eq!((status, output.as_str()), (1, ""), "{command}");
        assert!(error.contains("error[needs-host]") && error.contains("a.cfj:1:12"), "{error}");
    }
    assert!(!desk.path("out").exists());
    assert_eq!(desk.outcome("check a.cfj"), printed(""));
    assert!(desk.outcome("build a.cfj").1.contains("pub trait Host"));
}

#[test]
fn wrong_usage_is_status_2_with_one_message() {
    let desk = Desk::with(&[
        ANSWER,
        ("a.txt", ""),
        ("a.tiny", "structure Math = struct end structure F = functor(X : sig end) => X"),
    ]);
    for (arguments, message) in [
        ("check missing.apas", "cannot read `missing.apas`"),
        ("check a.txt", "cannot tell the language of `a.txt`"),
        ("check -", "needs `--lang`"),
        ("check --lang cobol a.apas", "invalid value 'cobol'"),
        ("interface a.apas --module M", "only a TinyAspect structure"),
        ("interface a.tiny --module Maths", "no structure `Maths`; did you mean `Math`?"),
        ("interface a.tiny --module F", "`F` is a functor"),
        ("build a.apas --check", "required arguments"),
        ("build a.apas -o a.apas/out.rs", "cannot write `a.apas/out.rs`"),
    ] {
        let (status, _, said) = desk.outcome(arguments);
        assert!(status == 2 && said.contains(message), "{arguments}: {status} {said}");
    }
    let (status, _, said) =
        outcome(desk.weave("run a.apas").env("RUSTC", "no-such-rustc").spawn().unwrap());
    assert!(status == 2 && said.contains("cannot run `no-such-rustc`"), "{said}");
}

#[test]
fn flags_choose_the_language_the_result_and_the_strictness() {
    let desk = Desk::with(&[("A.APAS", "write(1); x := 2"), ("idle.apas", "after getter do skip")]);
    assert_eq!(desk.outcome("eval A.APAS"), printed("1\nx = 2\n"));
    assert_eq!(desk.outcome("eval --no-result A.APAS"), printed("1"));
    assert_eq!(desk.outcome("run --no-result A.APAS"), printed("1"));
    assert_eq!(desk.outcome("check A.APAS idle.apas").0, 0);
    assert_eq!(desk.outcome("check --deny-warnings A.APAS idle.apas").0, 1);
    assert!(desk.outcome("check --color always idle.apas").2.contains('\x1b'));
    assert!(!desk.outcome("check idle.apas").2.contains('\x1b'));
    assert!(desk.outcome("completions bash").1.contains("--deny-warnings"));

    let mut child = desk.weave("eval --lang pascal -").spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"y := 3").unwrap();
    assert_eq!(outcome(child), printed("y = 3\n"));
}

#[test]
fn a_program_of_several_files_has_one_language_and_one_main_body() {
    let desk =
        Desk::with(&[ANSWER, ("a.cfj", "class A {} 1"), ("b.fj", "class B extends A {}\n2")]);
    let (status, _, said) = desk.outcome("check a.apas a.cfj");
    assert!(status == 2 && said.contains("a program has one language"), "{said}");
    let (status, _, said) = desk.outcome("check a.cfj b.fj");
    assert!(status == 1 && said.contains("b.fj:2:1") && said.contains("a.cfj:1:12"), "{said}");
}

#[test]
fn explain_counts_sites_and_says_why_one_is_residual() {
    let program = "int evtype E {} class H { int h(thunk int t) { invoke(t) } when E do h; }
        class Idle { int never() { event E { 0 } } } register(new H()); register(new H()); event E { 0 }";
    let desk = Desk::with(&[("a.ptol", program)]);
    let text = desk.outcome("explain a.ptol").1;
    assert!(
        text.contains("reaches 1 site\n    a.ptol:2:92\n2 sites: 1 unadvised, 1 static"),
        "{text}"
    );
    let report: Value =
        serde_json::from_str(&desk.outcome("explain --json --no-static a.ptol").1).unwrap();
    let site = &report["sites"][1];
    assert_eq!(
        (&site["resolution"], &site["reason"]),
        (&json!("residual"), &json!("`--no-static` is given"))
    );
}

#[test]
fn diagnostics_come_as_json() {
    let desk = Desk::with(&[("a.apas", "x := 1;\nbefore seter do skip")]);
    let (status, _, said) = desk.outcome("check --message-format json a.apas");
    let error: Value = serde_json::from_str(&said).unwrap();
    assert_eq!(
        (status, &error["code"], &error["line"], &error["column"]),
        (1, &json!("unknown-name"), &json!(2), &json!(8))
    );
    assert_eq!(error["help"], json!(["did you mean `setter`?"]));
}

#[test]
fn advice_that_can_trigger_itself_has_no_woven_pascal() {
    let desk = Desk::with(&[ANSWER, ("b.apas", "before setter do sets := sets + 1")]);
    let (status, woven, said) = desk.outcome("build a.apas b.apas --emit pascal");
    assert!(status == 1 && woven.is_empty() && said.contains("error"), "{status} {said}");
}

#[test]
fn advice_in_a_module_without_a_client_draws_no_warning() {
    let module = "structure M = struct fun f n = n + 1  around call(f) n = proceed (n * 2) end";
    let desk = Desk::with(&[("m.tiny", module)]);
    assert_eq!(desk.outcome("check m.tiny"), (0, String::new(), String::new()));
}

#[test]
fn build_never_overwrites_a_source_or_a_foreign_project() {
    let desk =
        Desk::with(&[ANSWER, ("b.apas", "y := 1"), ("c.txt", "z := 1"), ("Cargo.toml", "mine")]);
    for arguments in [
        "a.apas -o ./a.apas",
        "a.apas -o b.apas",
        "a.apas --emit pascal -o a.apas",
        "--lang pascal c.txt -o c.txt",
        "a.apas --project .",
        "a.apas -o missing/../b.apas",
        "a.apas --project missing/..",
    ] {
        let (status, _, said) = desk.outcome(&format!("build {arguments}"));
        assert!(status == 2 && said.contains("will not overwrite"), "{arguments}: {said}");
    }
    assert_eq!(
        ["a.apas", "b.apas", "c.txt", "Cargo.toml"].map(|name| desk.read(name)),
        [ANSWER.1, "y := 1", "z := 1", "mine"]
    );
    assert!(!desk.path("src").exists());

    let mut from_input = desk.weave("build --lang pascal - -o c.txt");
    let status =
        outcome(from_input.stdin(fs::File::open(desk.path("c.txt")).unwrap()).spawn().unwrap()).0;
    assert_eq!((status, desk.read("c.txt")), (2, "z := 1".into()));
}

#[test]
#[cfg(unix)]
fn build_writes_through_links_and_to_standard_output() {
    let desk = Desk::with(&[ANSWER, ("log", "kept\n")]);
    let rust = desk.outcome("build a.apas").1;
    std::os::unix::fs::symlink("not-yet.rs", desk.path("link.rs")).unwrap();
    assert_eq!(desk.outcome("build a.apas -o link.rs"), printed(""));
    assert_eq!(desk.read("not-yet.rs"), rust);

    let log = fs::File::options().append(true).open(desk.path("log")).unwrap();
    assert!(desk.weave("build a.apas -o /dev/stdout").stdout(log).status().unwrap().success());
    assert_eq!(desk.read("log"), format!("kept\n{rust}"));
}

#[test]
fn build_check_tells_stale_output_and_writes_nothing() {
    let desk = Desk::with(&[ANSWER, ("bad.apas", "x :=")]);
    assert_eq!(desk.outcome("build a.apas -o out.rs --check").0, 1);
    assert!(!desk.path("out.rs").exists());
    assert_eq!(desk.outcome("build a.apas -o out.rs"), printed(""));
    assert_eq!(desk.outcome("build bad.apas -o out.rs").0, 1);
    assert_eq!(desk.outcome("build a.apas -o out.rs --check"), printed(""));
    assert_eq!(desk.outcome("build a.apas -o out.rs --check --no-result").0, 1);
    // The same bytes, wherever the source lies.
    assert_eq!(
        desk.outcome(&format!("build {}", desk.path("a.apas").display())).1,
        desk.read("out.rs")
    );
}

#[test]
fn standalone_output_needs_only_rustc() {
    let desk = Desk::with(&[ANSWER]);
    assert_eq!(desk.outcome("build a.apas --standalone -o main.rs"), printed(""));
    assert_eq!(
        outcome(desk.command("rustc", "--edition 2021 -D warnings main.rs").spawn().unwrap()),
        printed("")
    );
    assert_eq!(outcome(desk.command(desk.path("main"), "").spawn().unwrap()), printed("x = 42\n"));
}

#[test]
fn a_project_builds_offline_and_keeps_the_users_manifest() {
    let desk = Desk::with(&[ANSWER]);
    assert_eq!(desk.outcome("build a.apas --project demo"), printed(""));
    let manifest = desk.read("demo/Cargo.toml").replace("Woven by", "Mine, not");
    fs::write(desk.path("demo/Cargo.toml"), &manifest).unwrap();
    fs::write(desk.path("a.apas"), "x := 43").unwrap();
    assert_eq!(desk.outcome("build a.apas --project demo"), printed(""));
    assert_eq!(desk.read("demo/Cargo.toml"), manifest);
    let mut cargo =
        desk.command(env!("CARGO"), "run --quiet --offline --manifest-path demo/Cargo.toml");
    assert_eq!(outcome(cargo.spawn().unwrap()), printed("x = 43\n"));
}

#[test]
#[cfg(target_os = "linux")]
fn the_cache_is_keyed_by_content_and_flags_and_shared_safely() {
    let desk = Desk::with(&[ANSWER]);
    let entries = || {
        fs::read_dir(desk.path("cache/weave"))
            .unwrap()
            .map(|entry| entry.unwrap())
            .collect::<Vec<_>>()
    };
    for run in [(); 3].map(|()| desk.weave("run a.apas").spawn().unwrap()) {
        assert_eq!(outcome(run), printed("x = 42\n"));
    }
    // An entry that is built again is a new file.
    let inode = |entry: &fs::DirEntry| std::os::unix::fs::DirEntryExt::ino(entry);
    let written = || entries().iter().map(inode).collect::<Vec<_>>();
    let first = written();
    assert_eq!(desk.outcome("run a.apas"), printed("x = 42\n"));
    assert_eq!((first.len(), written()), (1, first));

    assert_eq!(desk.outcome("run --release a.apas"), printed("x = 42\n"));
    fs::write(desk.path("a.apas"), "x := 1").unwrap();
    assert_eq!(desk.outcome("run a.apas"), printed("x = 1\n"));
    assert_eq!(entries().len(), 3);

    entries().iter().for_each(|entry| fs::write(entry.path(), "").unwrap());
    assert_eq!(desk.outcome("run a.apas"), printed("x = 1\n"));
}

#[test]
fn run_works_without_a_cache() {
    let desk = Desk::with(&[ANSWER, ("cache", "a file where the folder should be")]);
    assert_eq!(desk.outcome("run a.apas"), printed("x = 42\n"));
}

#[test]
fn a_prompt_is_seen_before_the_read_blocks() {
    let desk = Desk::with(&[("a.apas", "write('n? '); read(n)")]);
    for command in ["run a.apas", "eval a.apas"] {
        let mut child = desk.weave(command).spawn().unwrap();
        let mut prompt = [0; 3];
        child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
        child.stdin.take().unwrap().write_all(b"5\n").unwrap();
        assert_eq!((&prompt, outcome(child)), (b"n? ", printed("\nn = 5\n")));
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let desk = Desk::with(&[("a.apas", "while true do writeln('y')")]);
    for command in ["run a.apas", "eval a.apas"] {
        let mut child = desk.weave(command).spawn().unwrap();
        let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
        assert_eq!((first.unwrap().unwrap(), outcome(child)), ("y".into(), printed("")));
    }
}
