//! `weave equiv`: its statuses and its files. `tests/routes` has the search.

use crate::{Desk, outcome};
use std::io::Write;

const OLD: (&str, &str) = ("old.tiny", "structure M = struct fun f n = n > 40 end");
const NEW: (&str, &str) = ("new.tiny", "structure M = struct fun f n = n >= 40 end");

#[test]
fn a_witness_shows_its_difference_in_compiled_programs() {
    let desk = Desk::with(&[OLD, NEW, ("w.tiny", "(* an earlier witness *)")]);
    let (status, account, _) = desk.outcome("equiv old.tiny new.tiny --module M --witness w.tiny");
    assert!(
        status == 4 && account.contains("M.f 40") && account.contains("in w.tiny"),
        "{account}"
    );
    assert_eq!(desk.outcome("run old.tiny w.tiny").1, "M.f gives false\n");
    assert_eq!(desk.outcome("run new.tiny w.tiny").1, "M.f gives true\n");

    let (status, witness, account) = desk.outcome("equiv old.tiny new.tiny --module M --witness -");
    assert_eq!((status, witness), (4, desk.read("w.tiny")));
    assert!(account.starts_with("`M` differs"));
}

#[test]
fn no_difference_writes_no_witness_and_depends_only_on_seed_and_budget() {
    let desk = Desk::with(&[OLD]);
    let search = |seed| {
        desk.outcome(&format!(
            "equiv old.tiny old.tiny --module M --witness w.tiny --budget 300 --seed {seed}"
        ))
    };
    let (status, account, error) = search(1);
    assert!(
        status == 0 && account.contains("a search, not a proof") && error.is_empty(),
        "{account}{error}"
    );
    assert!(!desk.path("w.tiny").exists());
    assert_eq!(search(1).1, account);
    assert_ne!(search(2).1.replace("seed 2", "seed 1"), account);
}

#[test]
fn a_run_that_does_not_end_is_undecided() {
    let endless = "structure M = struct fun f n = if n = 2 then f n else n > 40 end";
    let stuck = "val _ = while true do ()\nstructure M = struct fun f n = n > 40 end";
    let desk = Desk::with(&[OLD, ("endless.tiny", endless), ("stuck.tiny", stuck)]);
    let (status, account, _) = desk.outcome("equiv old.tiny endless.tiny --module M --budget 20");
    assert!(
        status == 0 && account.starts_with("Undecided") && account.contains("only one"),
        "{account}"
    );
    let (status, account, _) = desk.outcome("equiv old.tiny stuck.tiny --module M");
    assert!(status == 0 && account.starts_with("Undecided"), "{account}");
}

#[test]
fn one_program_can_come_through_a_pipe() {
    let desk = Desk::with(&[NEW]);
    let mut child = desk.weave("equiv - new.tiny --module M").spawn().unwrap();
    child.stdin.take().unwrap().write_all(OLD.1.as_bytes()).unwrap();
    assert_eq!(outcome(child).0, 4);
}

#[test]
fn what_cannot_be_compared_has_its_status() {
    let failing = ("failing.tiny", "structure M = struct val n = 1 div 0 end");
    let doubling = (0..40).map(|n| format!("signature S{} = sig a : S{n} b : S{n} end\n", n + 1));
    let huge = format!(
        "signature S0 = sig end\n{}structure M = functor(X : S40) => X",
        doubling.collect::<String>()
    );
    let desk = Desk::with(&[OLD, NEW, failing, ("huge.tiny", &huge), ("a.aml", "")]);
    for (arguments, status, words) in [
        ("old.tiny new.tiny --module N", 2, "`old.tiny` has no structure `N`"),
        ("old.tiny new.tiny --module M.f", 2, "no structure `M.f`"),
        ("old.tiny a.aml --module M", 2, "only TinyAspect"),
        ("old.tiny new.tiny --module M --witness ./new.tiny", 2, "will not overwrite"),
        ("old.tiny new.tiny --module M --witness a.aml", 2, "will not overwrite"),
        ("old.tiny new.tiny --module M --budget 0", 2, "--budget"),
        ("old.tiny failing.tiny --module M", 1, "different-signatures"),
        ("huge.tiny huge.tiny --module M", 1, "error[limit]"),
        ("failing.tiny failing.tiny --module M", 3, "Div at failing.tiny:1:"),
    ] {
        let found = desk.outcome(&format!("equiv {arguments}"));
        assert!(found.0 == status && found.2.contains(words), "{arguments}: {found:?}");
    }
    assert_eq!(desk.read(NEW.0), NEW.1);
}
