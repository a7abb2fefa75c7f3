//! What advice can ask for. The advice is in `rust/context.rs`. The tests of `weave cargo` run this
//! file too, without its `woven` lines.

use crate::support::{block_on, note, observe, pause, poll};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use weave_macros::woven;

fn notes(case: fn()) -> String {
    observe(case).0.join(" ")
}

#[woven("rust/context.rs")]
mod shown {
    use std::fmt::{self, Debug, Formatter};

    pub struct Secret;
    pub struct Mirror;

    pub fn show_all(word: &str, _key: Secret, (left, _): (u8, u8), _: u8) -> Option<usize> {
        Some(word.len() + usize::from(left))
    }

    pub fn show_generic<A: Debug, B>(seen: A, unseen: B) -> B {
        drop(seen);
        unseen
    }

    impl Mirror {
        pub async fn show_later(&self, #[cfg(false)] absent: u8, times: u8) -> u8 {
            times
        }
    }

    impl Debug for Mirror {
        fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
            f.write_str("mirror")
        }
    }
}

#[test]
fn a_value_is_shown_as_far_as_its_function_knows_it_to_be_debug() {
    let all = || _ = shown::show_all("tea", shown::Secret, (1, 2), 3);
    assert_eq!(notes(all), r"word=\tea\,_key=_,left=1 result=Some(4)");
    assert_eq!(notes(|| _ = shown::show_generic(1, 2)), "seen=1,unseen=_ result=_");
}

#[test]
fn advice_that_shows_self_on_its_own_fmt_comes_to_an_end() {
    let later = || _ = block_on(shown::Mirror.show_later(2));
    assert_eq!(notes(later), "fmt of _ self=mirror,times=2 result=2");
}

#[woven("rust/context.rs")]
pub mod till {
    use std::rc::Rc;

    pub struct Till {
        pub cents: u32,
    }

    impl Till {
        pub fn add_borrowed(&mut self) -> u32 {
            self.cents
        }
        pub fn add_owned(self) -> u32 {
            self.cents
        }
        pub fn add_boxed(self: Box<Self>) -> u32 {
            self.cents
        }
        pub fn add_nothing(&self) -> u32 {
            self.cents
        }
        pub fn count_shared(self: &Rc<Self>) {}
        pub async fn count_later(&mut self) {
            self.cents += 1
        }
        pub fn swap(self) -> u32 {
            self.cents
        }
        pub fn named_this(&self, this: u8) -> u8 {
            this
        }
    }
}

#[test]
fn this_is_the_receiver_however_it_is_held() {
    let new = || till::Till { cents: 1 };
    let added = [new().add_borrowed(), new().add_owned(), Box::new(new()).add_boxed()];
    assert_eq!((added, new().add_nothing(), new().swap()), ([101; 3], 1, 2));
    let counted = notes(|| {
        Rc::new(till::Till { cents: 1 }).count_shared();
        block_on(till::Till { cents: 1 }.count_later());
        till::Till { cents: 1 }.named_this(7);
    });
    assert_eq!(counted, "(audit, 1) (audit, 2) (this, 7)");
}

struct Key<T>(T);

#[woven("rust/context.rs")]
fn unpack(Key(id): Key<&str>, (_, count): (u8, u32)) -> (usize, u32) {
    (id.len(), count)
}

#[test]
fn a_name_inside_a_pattern_can_be_read_and_changed() {
    assert_eq!(notes(|| note(unpack(Key("ab"), (0, 5)))), "ab (2, 6)");
}

#[woven("rust/context.rs")]
mod labels {
    pub fn in_shift() {
        label_jar(String::new(), 2)
    }
    pub fn label_jar(jar: String, size: u8) {
        super::note((jar.into_bytes(), size))
    }
    pub async fn label_later() {}
}

#[test]
fn around_advice_sees_the_arguments_only_when_it_applies() {
    assert_eq!(notes(labels::in_shift), r"jar=\\,size=2 ([], 2)");
    assert_eq!(notes(|| labels::label_jar(String::new(), 1)), "([], 1)");
    assert_eq!(notes(|| block_on(labels::label_later())), env!("CARGO_CRATE_NAME"));
}

#[woven("rust/context.rs")]
mod held {
    pub fn in_shift() {
        held_open(None);
    }
    #[track_caller]
    pub fn held_open(door: Option<u32>) -> Option<u32> {
        super::note("body");
        Some(door? + std::panic::Location::caller().line())
    }
}

#[test]
fn during_advice_holds_its_guard_until_the_function_is_left() {
    assert_eq!(notes(held::in_shift), "enter body duty held_open");
    let placed = || assert_eq!(held::held_open(Some(0)), Some(line!()));
    assert_eq!(notes(placed), "enter body held_open");
}

#[woven("rust/context.rs")]
mod risks {
    pub struct Tidy;

    pub fn risk_it(fails: bool) {
        let _tidy = Tidy;
        assert!(!fails)
    }
    fn risk_nothing() {}
    pub async fn risk_later(fails: bool) {
        super::pause().await;
        assert!(!fails)
    }

    impl Drop for Tidy {
        fn drop(&mut self) {
            risk_nothing()
        }
    }
}

#[test]
fn on_panic_advice_runs_only_where_a_panic_leaves() {
    assert_eq!(notes(|| risks::risk_it(false)), "");
    assert_eq!(notes(|| _ = catch_unwind(|| risks::risk_it(true))), "(alarm, risk_it)");
    assert_eq!(
        notes(|| _ = catch_unwind(|| block_on(risks::risk_later(true)))),
        "(alarm, risk_later)"
    );
    let dropped_by_a_panic = || {
        let mut task = Box::pin(risks::risk_later(false));
        assert!(poll(task.as_mut()).is_pending());
        let _ = catch_unwind(AssertUnwindSafe(move || std::panic::panic_any(size_of_val(&task))));
    };
    assert_eq!(notes(dropped_by_a_panic), "");
}

mod aliases {
    pub type Outcome<T = (), E = String> = Result<T, E>;
    pub type Tries = u16;
    pub mod again {
        pub use super::Outcome as Verdict;
    }
}

#[woven("rust/context.rs")]
mod failures {
    use super::aliases::*;
    use std::io::Result as Io;

    pub fn fail_plain() -> core::result::Result<(), u8> {
        Err(1)
    }
    pub fn fail_renamed() -> Io<u8> {
        Ok(1)
    }
    pub fn fail_fmt() -> std::fmt::Result {
        Ok(())
    }
    pub fn fail_aliased(_tries: Tries) -> again::Verdict {
        Err(String::new())
    }
    pub fn fail_foreign() -> snapbox::assert::Result<()> {
        Ok(())
    }
    pub fn fail_never(_tries: u8) -> Option<u8> {
        None
    }
}

#[test]
fn types_match_through_imports_and_aliases() {
    let all = notes(|| {
        use failures::*;
        let _ = (
            fail_plain(),
            fail_renamed(),
            fail_fmt(),
            fail_aliased(3),
            fail_foreign(),
            fail_never(4),
        );
    });
    let expected = "(fail_plain, true) (fail_renamed, false) (fail_fmt, false) 3 (fail_aliased, true) (fail_foreign, false)";
    assert_eq!(all, expected);
}
