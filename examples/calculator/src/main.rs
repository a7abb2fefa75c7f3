//! A small calculator, for an instruction counter to run. It has small methods, recursion, `?`, a borrow
//! from `&mut self`, a trait object and an iterator.

use std::cell::Cell;
use std::hint::black_box;

thread_local! {
    static CALLS: Cell<u64> = const { Cell::new(0) };
}

#[allow(dead_code, reason = "only some forms count")]
fn count() {
    CALLS.set(CALLS.get() + 1)
}

trait Formula {
    fn value(&self, x: u64) -> u64;
}

struct Number(Option<u64>);
struct Operation(u8, Box<dyn Formula>, Box<dyn Formula>);
struct Reader<'a>(&'a [u8]);

impl Formula for Number {
    fn value(&self, x: u64) -> u64 {
        #[cfg(feature = "counted-by-hand")]
        count();
        self.0.unwrap_or(x)
    }
}

impl Formula for Operation {
    fn value(&self, x: u64) -> u64 {
        #[cfg(feature = "counted-by-hand")]
        count();
        let (left, right) = (self.1.value(x), self.2.value(x));
        if self.0 == b'+' { left.wrapping_add(right) } else { left.wrapping_mul(right) }
    }
}

impl Reader<'_> {
    fn next(&mut self) -> Option<&u8> {
        #[cfg(feature = "counted-by-hand")]
        count();
        self.0.split_off_first()
    }

    fn formula(&mut self) -> Option<Box<dyn Formula>> {
        #[cfg(feature = "counted-by-hand")]
        count();
        Some(match *self.next()? {
            sign @ (b'+' | b'*') => Box::new(Operation(sign, self.formula()?, self.formula()?)),
            b'x' => Box::new(Number(None)),
            digit => Box::new(Number(Some(u64::from(digit - b'0')))),
        })
    }
}

fn paths(steps: u64) -> u64 {
    #[cfg(feature = "counted-by-hand")]
    count();
    if steps < 2 { 1 } else { paths(steps - 1) + paths(steps - 2) }
}

fn inputs(round: u64) -> impl Iterator<Item = u64> {
    #[cfg(feature = "counted-by-hand")]
    count();
    (0..8).map(move |step| paths(step) + round)
}

fn run(text: &str, rounds: u64) -> Option<u64> {
    #[cfg(feature = "counted-by-hand")]
    count();
    (0..rounds).try_fold(0, |sum, round| {
        let formula = Reader(text.as_bytes()).formula()?;
        Some(inputs(round).fold(sum, |sum, x| sum ^ formula.value(x)))
    })
}

fn main() {
    let sum = run(black_box("+*x+3x*+x7*2+x1"), black_box(50_000));
    println!("{sum:?} from {} counted calls", CALLS.get());
}
