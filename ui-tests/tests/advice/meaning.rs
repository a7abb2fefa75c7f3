//! What advice does, and where it applies. The advice is in `rust/meaning.rs`.

use crate::support::{block_on, note, observe, pause, poll};
use weave_macros::woven;

fn notes(case: fn()) -> String {
    observe(case).0.join(" ")
}

#[woven("rust/meaning.rs", path = "crate::meaning::order")]
mod order {
    pub fn pay(name: &str, amount: u64) -> u64 {
        super::note((name, amount));
        amount
    }
}

#[test]
fn around_advice_encloses_before_and_after_and_each_runs_in_written_order() {
    assert_eq!(
        notes(|| note(order::pay("ann", 900))),
        "around 1 around 2 (before 1, 500) (before 2, ANN) (ANN, 1000) after 1 (after 2, 1000, 1001) 1001"
    );
    assert_eq!(notes(|| note(order::pay("", 1))), "around 1 around 2 0");
}

#[woven("rust/meaning.rs", path = "crate::meaning")]
mod choice {
    pub trait Shape {
        fn area(&self) {}
    }
    pub struct Square;
    pub struct Circle;
    impl Shape for Square {
        fn area(&self) {}
    }
    impl Shape for Circle {}
    impl Circle {
        #[inline(always)]
        pub fn area(&self) {}
    }

    #[cold]
    pub fn open() {}
    #[cold]
    pub(super) fn rare() {}
    pub(super) async fn soon() {}
    pub(super) fn usual() {}
}

#[test]
fn pointcuts_choose_by_type_trait_attribute_and_kind() {
    use choice::*;
    assert_eq!(
        notes(|| (Square.area(), Shape::area(&Circle), Circle.area()).0),
        "(area, crate::meaning::choice::Square::area, true, true) (area, crate::meaning::choice::Circle::area, true, true)"
    );
    assert_eq!(notes(|| (open(), rare(), block_on(soon()), usual()).0), "rare soon");
}

#[woven("rust/meaning.rs", path = "crate::meaning")]
mod again {
    use super::{note, pause};

    #[derive(Clone, Debug)]
    pub struct Line(pub u8);

    impl Line {
        pub fn send(&mut self, mut words: Vec<u8>, log: &mut String) -> Result<Vec<u8>, ()> {
            self.0 += 1;
            log.push('.');
            words.push(self.0);
            if self.0 < 2 { Err(()) } else { Ok(words) }
        }

        pub fn close(mut self, (step, _): (u8, String)) -> Result<(), Self> {
            self.0 += step;
            note(self.0);
            Err(self)
        }

        pub fn lend(&mut self) -> Result<&mut u8, ()> {
            self.0 += 1;
            Err(())
        }

        pub async fn later(&mut self, word: String) -> Result<String, ()> {
            pause().await;
            self.0 += 1;
            if self.0 < 2 { Err(()) } else { Ok(word) }
        }
    }

    pub async fn owned(word: String) {
        note(word)
    }
}

#[test]
fn a_repeated_proceed_has_fresh_values_and_the_same_borrows() {
    use again::Line;
    let (mut line, mut log) = (Line(0), String::new());
    assert_eq!((line.send(vec![9], &mut log), &*log), (Ok(vec![9, 2]), ".."));
    assert_eq!(notes(|| drop(Line(1).close((2, String::new())))), "3 3");
    assert_eq!((line.lend().is_err(), line.0), (true, 3), "a borrowed result is not retried");
    assert_eq!(block_on(Line(0).later("a".into())), Ok("a".into()));
    assert_eq!(notes(|| block_on(again::owned("b".into()))), "b b");
}

#[woven("rust/meaning.rs", path = "crate::meaning")]
mod flow {
    pub fn leaf(name: &str) {
        let _ = name;
    }

    pub fn middle(name: &str) {
        leaf(name)
    }

    pub fn api(work: fn()) {
        work()
    }

    pub async fn api_later(name: &str) {
        super::pause().await;
        leaf(name);
        super::pause().await;
        leaf(name)
    }
}

#[test]
fn a_flow_ends_with_its_function_even_by_a_panic() {
    use flow::*;
    assert_eq!(
        notes(|| (leaf("a"), middle("b"), api(|| leaf("c")), api(|| middle("d")), leaf("e")).0),
        "c d!"
    );
    assert_eq!(notes(|| api(|| (api(|| ()), leaf("a")).0)), "a");
    let unwinding = || {
        assert!(
            std::panic::catch_unwind(|| api(|| std::panic::resume_unwind(Box::new(())))).is_err()
        );
        leaf("outside")
    };
    assert_eq!(notes(unwinding), "");
}

#[test]
fn a_flow_follows_its_task_and_not_the_thread() {
    let mut task = Box::pin(flow::api_later("task"));
    assert!(poll(task.as_mut()).is_pending() && poll(task.as_mut()).is_pending());
    assert_eq!(notes(|| flow::leaf("between polls")), "task");
    let elsewhere = std::thread::spawn(move || {
        block_on(task);
        notes(|| flow::leaf("after it"))
    });
    assert_eq!(elsewhere.join().unwrap(), "task");
}

#[woven("rust/meaning.rs", path = "crate::meaning")]
pub mod reentry {
    pub fn label() -> u8 {
        7
    }

    #[weave_macros::woven("rust/meaning.rs", path = "crate::meaning::reentry")]
    pub fn outer() -> u8 {
        label()
    }
}

#[test]
fn advice_can_keep_out_of_what_it_calls_but_not_of_what_it_proceeds_to() {
    assert_eq!(notes(|| note(reentry::outer())), "(outer, 7) (label, 7) 7");
}

macro_rules! made_by_a_macro {
    ($name:ident, $parameter:ident) => {
        struct Made(u64);

        #[woven("rust/around.rs", path = "crate::cases")]
        impl Made {
            fn $name(&mut self, mut $parameter: u64) -> &mut u64 {
                $parameter += self.0;
                self.0 = $parameter;
                &mut self.0
            }
        }
    };
}

made_by_a_macro!(add, amount);

#[test]
fn woven_works_inside_a_macro() {
    assert_eq!(observe(|| note(Made(1).add(2))), (vec!["3".into()], 1));
}
