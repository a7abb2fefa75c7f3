//! Advice is to run at a call on each line that ends in `// @`, and on no other.
#![allow(warnings)]

use std::cell::RefCell;
use std::fmt::Debug;
use std::mem::swap as exchange;
use std::panic::{Location, catch_unwind};
use std::rc::Rc;
use std::sync::{Arc, LazyLock, Mutex};
use store::prelude::*;

macro_rules! twice {
    ($value:expr) => {
        ($value, $value)
    };
}

macro_rules! shown {
    ($value:expr) => {
        (stringify!($value), $value)
    };
}

macro_rules! first {
    ($list:expr) => {
        $list.first().unwrap()
    };
}

macro_rules! apart {
    ($list:ident.$method:ident()) => {
        ("apart", $list.$method())
    };
    ($other:expr) => {
        ("whole", $other)
    };
}

struct Noisy(&'static str);

impl Drop for Noisy {
    fn drop(&mut self) {
        println!("~{}", self.0)
    }
}

struct Slot(Option<u8>, Noisy);

impl std::ops::Deref for Slot {
    type Target = Option<u8>;

    fn deref(&self) -> &Option<u8> {
        &self.0
    }
}

struct Shelf(Vec<String>);

impl Shelf {
    fn top(&self) -> &str {
        &self.0[0]
    }

    fn restock(&mut self) -> &str {
        self.0.push("new".into()); // @
        self.top() // @
    }

    fn fill(&mut self, count: usize) {
        self.0.resize(count, String::new())
    }
}

static LAZY: LazyLock<u8> = LazyLock::new(|| Some(1).unwrap()); // @
const FIXED: u8 = Some(2).unwrap();

#[track_caller]
fn passes_on(value: Option<u8>) -> u8 {
    value.unwrap()
}

fn names() {
    let (mut a, mut b) = (1, 2);
    exchange(&mut a, &mut b); // @
    let lock = Arc::new(Mutex::new(Vec::new()));
    lock.lock().unwrap().push(a); // @
    let sized: &dyn Measured = &open(3); // @
    println!("{:?}", (sized.size(), Measured::size(&open(4)))); // @
    println!("{:?}", store::made_by_a_macro()); // @
    println!("{:?}", (*LAZY, FIXED, Rc::clone(&Rc::new(b)))); // @
}

fn forms() {
    let mut shelf = Shelf(Vec::new());
    println!("{}", shelf.restock());
    let held = &mut shelf;
    Shelf::fill(held, held.0.len() + 1); // @
    let mut lengths = vec![0];
    lengths.push(lengths.len()); // @
    println!("{:?}", (Slot(Some(5), Noisy("slot")).unwrap(), println!("still held"))); // @
    let text: &str = Some(&shelf.0[0]).unwrap(); // @
    let number: u8 = "7".parse().unwrap(); // @
    let boxed = |own: &String| own.len();
    println!("{text} {number} {}", boxed(&Some(Box::new(String::new())).unwrap())); // @
    let mut bytes = [0; 2];
    let mut rest = &mut bytes[..];
    std::io::Write::write_all(&mut rest, b"a").ok(); // @
    use std::io::Write;
    rest.write_all(b"b").ok(); // @
    let sum = (1..4).try_fold(0, |sum: u8, next| sum.checked_add(next)); // @
    println!("{bytes:?} {sum:?} {:?}", Some(&1).cloned()); // @
}

fn apply<R>(function: impl Fn(&str) -> R, text: &str) -> R {
    function(text)
}

fn closures() {
    let length = apply(|text| text.len(), "abc"); // @
    let boxed: Box<dyn Fn(&str) -> usize> = Box::new(|text| text.len()); // @
    println!("{length} {}", boxed("ab"));
    store::send(); // @
}

fn macros() {
    let list = vec![Some(1).unwrap(); 2]; // @
    println!("{:?}", matches!(Some(2), Some(own) if own == Some(2).unwrap())); // @
    println!("{:?}", twice!(Some(3).unwrap())); // @
    println!("{:?} {}", shown!(Some(4).unwrap()), first!(list));
    println!("{:?}", apart!(list.clone()));
    println!("{:?}", [Some(5)].map(Option::unwrap));
}

fn panics() {
    std::panic::set_hook(Box::new(|panic| {
        println!("{:?} at {}", panic.payload().downcast_ref::<&str>(), panic.location().unwrap().line()) // @
    }));
    let _ = catch_unwind(|| {
        assert!(Some(1).unwrap() == 2) // @
    });
    let _ = catch_unwind(|| {
        None::<u8>
            .unwrap() // @
    });
    let _ = catch_unwind(|| passes_on(None));
}

fn main() {
    names();
    forms();
    closures();
    macros();
    panics();
    let Some(_) = None::<u8> else {
        std::process::exit(0); // @
    };
}
