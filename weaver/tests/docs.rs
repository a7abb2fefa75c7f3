//! The programs and the output shown in the manual are real.
//!
//! A code block whose opening line has a file name after the language is that file. If the
//! repository has it, the block must be an excerpt of it; otherwise it is written to a scratch
//! folder. There the commands of each `console` block are run, and must print what follows them.
#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::Command;

fn check_page(root: &Path, page: &Path) -> usize {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(root.join("examples"), folder.path().join("examples")).unwrap();
    let text = fs::read_to_string(page).unwrap();
    let mut checked = 0;
    for block in text.split("```").skip(1).step_by(2) {
        let (opening, body) = block.split_once('\n').unwrap();
        match opening.split_once(' ') {
            Some((_, file)) if file.contains('/') => {
                let unindented =
                    |text: &str| text.lines().map(str::trim).collect::<Vec<_>>().join("\n");
                let whole = unindented(&fs::read_to_string(root.join(file)).unwrap());
                assert!(whole.contains(&unindented(body)), "{} misquotes {file}", page.display());
                checked += 1;
            }
            Some((_, file)) => fs::write(folder.path().join(file), body).unwrap(),
            None if opening == "console" => {
                for step in format!("\n{body}").split("\n$ ").skip(1) {
                    let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
                    let found = shell(command, folder.path());
                    assert_eq!(
                        found.trim_end(),
                        expected.trim_end(),
                        "`{command}` in {}",
                        page.display()
                    );
                    checked += 1;
                }
            }
            None => {}
        }
    }
    checked
}

fn shell(command: &str, folder: &Path) -> String {
    let bin = Path::new(env!("CARGO_BIN_EXE_weave")).parent().unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1; {command}")]).current_dir(folder);
    shell.env("CARGO_TARGET_DIR", folder.join("target"));
    shell.env("PATH", format!("{}:{}", bin.display(), std::env::var("PATH").unwrap()));
    String::from_utf8(shell.env("XDG_CACHE_HOME", folder.join("cache")).output().unwrap().stdout)
        .unwrap()
}

#[test]
fn the_manual_shows_what_weave_does() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    assert!(check_page(root, &root.join("README.md")) > 0);
    let files = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = files.filter(|file| file.extension().is_some_and(|extension| extension == "md"));
    assert!(pages.map(|page| check_page(root, &page)).sum::<usize>() > 0);
}
