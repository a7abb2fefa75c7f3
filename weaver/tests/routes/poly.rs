//! The result of a `.sml` program is what Poly/ML prints for it, and is never taken from weave.

use crate::case::Case;
use std::fs;
use std::process::Command;

pub fn is_standard_ml(case: &Case) -> bool {
    case.files.iter().all(|(name, _)| name.ends_with(".sml"))
}

/// The stored result. With `POLY` set to the path of `poly`, that writes it first.
pub fn expected(case: &Case) -> String {
    let path = case.companion("result");
    if let Some(poly) = std::env::var_os("POLY") {
        let ran =
            Command::new(poly).arg("--script").arg(path.with_extension("sml")).output().unwrap();
        let printed = String::from_utf8(ran.stdout).unwrap();
        assert!(ran.status.success(), "{printed}");
        // Its compiler's warnings go to standard output too.
        fs::write(
            &path,
            printed
                .split_inclusive('\n')
                .filter(|line| !line.contains(": warning: "))
                .collect::<String>(),
        )
        .unwrap();
    }
    fs::read_to_string(path).unwrap()
}
