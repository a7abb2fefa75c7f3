//! When the compiler, the cache, the disk or the user lets the command down.

#![cfg(unix)]

use crate::{ANSWER, Desk, outcome, printed};
use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

impl Desk {
    fn cached(&self) -> Vec<PathBuf> {
        fs::read_dir(self.path("cache/weave")).unwrap().map(|entry| entry.unwrap().path()).collect()
    }

    /// A script that stands for `rustc`. It is written by a process of its own, since one that this
    /// process had open could be busy in another test's child.
    fn compiler(&self, script: &str) -> PathBuf {
        let mut shell = self.command("sh", "-c");
        shell
            .args([r#"printf '#!/bin/sh\n%s\n' "$0" > rustc && chmod +x rustc"#, script])
            .status()
            .unwrap();
        self.path("rustc")
    }

    fn shell(&self, script: &str) -> (i32, String, String) {
        outcome(
            self.command("sh", "-c").args([script, env!("CARGO_BIN_EXE_weave")]).spawn().unwrap(),
        )
    }
}

#[test]
fn a_missing_old_or_failing_compiler_is_named() {
    let desk = Desk::with(&[ANSWER]);
    for (script, part) in [
        (None, "install Rust's rustc"),
        (Some("echo release: 1.9.0"), "is Rust 1.9.0, but woven code needs 1."),
        (Some("echo no toolchain >&2; exit 1"), "does not work: no toolchain"),
        (
            Some("[ $1 = -vV ] || { echo No space left on device >&2; exit 1; }"),
            "No space left on device",
        ),
    ] {
        let rustc = script.map_or(desk.path("nothing"), |script| desk.compiler(script));
        let (status, _, said) =
            outcome(desk.weave("run a.apas").env("RUSTC", rustc).spawn().unwrap());
        assert!(status == 2 && said.contains(part), "{status}: {said}");
    }
    assert_eq!(desk.cached(), [] as [PathBuf; 0]);
}

#[test]
fn the_cache_is_private_mends_itself_and_can_be_cleared() {
    let desk = Desk::with(&[ANSWER]);
    fs::create_dir_all(desk.path("cache/weave")).unwrap();
    fs::set_permissions(desk.path("cache/weave"), PermissionsExt::from_mode(0o777)).unwrap();
    assert_eq!(desk.outcome("run a.apas"), printed("x = 42\n"));
    assert_eq!(fs::metadata(desk.path("cache/weave")).unwrap().permissions().mode() & 0o777, 0o700);

    let [entry] = &desk.cached()[..] else { panic!("{:?}", desk.cached()) };
    let mut bytes = fs::read(entry).unwrap();
    bytes[4096..65536].fill(0);
    fs::write(entry, bytes).unwrap();
    assert_eq!(desk.outcome("run a.apas"), printed("x = 42\n"));

    let hash = "ab".repeat(16);
    let mine = ["notes.txt", "build-plans/list", &hash, &format!("{hash}.bak")];
    let mine = mine.map(|name| desk.path("cache/weave").join(name));
    fs::create_dir(desk.path("cache/weave/build-plans")).unwrap();
    mine.iter().for_each(|path| fs::write(path, "mine").unwrap());
    let long_ago = SystemTime::now() - Duration::from_secs(7200);
    File::open(desk.path("cache/weave/build-plans")).unwrap().set_modified(long_ago).unwrap();
    assert_eq!(desk.outcome("clean"), printed("removed 1 compiled program\n"));
    assert!(desk.cached().len() == 4 && mine.iter().all(|path| path.exists()));
}

#[test]
fn a_cache_that_another_user_owns_is_not_used() {
    for owned in ["cache", "cache/weave"] {
        let desk = Desk::with(&[ANSWER]);
        fs::create_dir_all(desk.path("cache/weave")).unwrap();
        if std::os::unix::fs::chown(desk.path(owned), Some(54321), None).is_err() {
            return println!("skipped: only root can give a folder away");
        }
        assert_eq!(desk.outcome("run a.apas"), printed("x = 42\n"));
        assert_eq!(desk.cached(), [] as [PathBuf; 0]);
    }
}

#[test]
fn an_interrupted_build_and_old_entries_are_cleared_away() {
    let desk = Desk::with(&[ANSWER]);
    // Ctrl-C signals the whole group.
    let rustc = desk.compiler("[ $1 = -vV ] || kill -INT 0");
    let interrupted =
        desk.weave("run a.apas").env("RUSTC", rustc).process_group(0).output().unwrap();
    assert!(
        interrupted.status.signal() == Some(2) || interrupted.status.code() == Some(2),
        "{interrupted:?}"
    );

    let [older, newer] = ["0", "1"].map(|digit| desk.path("cache/weave").join(digit.repeat(32)));
    for entry in [&older, &newer] {
        File::create(entry).unwrap().set_len(200 << 20).unwrap();
    }
    for item in desk.cached().into_iter().filter(|item| *item != newer) {
        File::open(item)
            .unwrap()
            .set_modified(SystemTime::now() - Duration::from_secs(7200))
            .unwrap();
    }
    assert_eq!(desk.outcome("run a.apas"), printed("x = 42\n"));
    assert!(desk.cached().len() == 2 && newer.exists(), "{:?}", desk.cached());
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported_and_leaves_the_old_output() {
    let desk = Desk::with(&[ANSWER, ("a.rs", "old")]);
    for command in ["build a.apas", "eval a.apas", "run a.apas", "explain a.apas"] {
        let (status, _, said) = desk.shell(&format!("$0 {command} > /dev/full"));
        assert!(status == 2 && said.contains("No space left"), "{command} gives {status}: {said}");
    }
    let (status, _, said) = desk.shell("trap '' XFSZ; ulimit -f 1; $0 build a.apas -o a.rs");
    assert!(status == 2 && said.contains("cannot write `a.rs`"), "{status}: {said}");
    assert_eq!(
        (desk.read("a.rs").as_str(), fs::read_dir(desk.path("")).unwrap().count()),
        ("old", 3)
    );
}

#[test]
fn deep_and_long_programs_fit_in_8_gigabytes_of_address_space() {
    let deep = "fun down n = if n = 0 then 0 else 1 + down (n - 1) val x = [down 100000]\n";
    let long = format!(
        "{deep}{}val _ = print (Int.toString (hd x))",
        "val x = [hd x + 1]\n".repeat(10_000)
    );
    let desk = Desk::with(&[("MY PROGRAM.SML", &long), ("nested.apas", &"begin ".repeat(200_000))]);
    let limited = |command| desk.shell(&format!("ulimit -v 8000000; $0 {command}"));
    assert_eq!(limited("eval 'MY PROGRAM.SML'"), printed("110000"));
    assert_eq!(limited("run 'MY PROGRAM.SML'"), printed("110000"));
    assert!(limited("check nested.apas").2.contains("error[limit]"));
}

#[test]
fn code_for_another_runtime_does_not_compile() {
    let desk = Desk::with(&[ANSWER]);
    desk.outcome("build a.apas --project demo");
    let stale = desk.read("demo/src/main.rs").replace("INTERFACE == ", "INTERFACE == 10");
    fs::write(desk.path("demo/src/main.rs"), stale).unwrap();
    let (status, _, said) = outcome(
        desk.command(env!("CARGO"), "check --offline --manifest-path demo/Cargo.toml")
            .spawn()
            .unwrap(),
    );
    assert!(status != 0 && said.contains("for another weave-runtime: weave it again"), "{said}");
}
