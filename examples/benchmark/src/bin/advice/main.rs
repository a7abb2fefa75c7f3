//! One form of a small calculator, for an instruction counter to run. `docs/performance.md` has the
//! method and the figures.

use std::cell::Cell;
use std::hint::black_box;
use weave_macros::woven;

weave_macros::aspects!("src/bin/advice/proceed.rs", "src/bin/advice/count.rs");

thread_local! {
    static CALLS: Cell<u64> = const { Cell::new(0) };
}

fn count() {
    CALLS.set(CALLS.get() + 1)
}

/// Small methods, recursion, `?`, a borrow from `&mut self`, a trait object and an iterator. Each
/// function starts with the statement that is given, if any.
macro_rules! calculator {
    ($(#[$weaving:meta])* $name:ident $(, $first:expr)?) => {
        $(#[$weaving])*
        mod $name {
            trait Formula {
                fn value(&self, x: u64) -> u64;
            }

            struct Number(Option<u64>);
            struct Operation(u8, Box<dyn Formula>, Box<dyn Formula>);
            struct Reader<'a>(&'a [u8]);

            impl Formula for Number {
                fn value(&self, x: u64) -> u64 {
                    $($first;)?
                    self.0.unwrap_or(x)
                }
            }

            impl Formula for Operation {
                fn value(&self, x: u64) -> u64 {
                    $($first;)?
                    let (left, right) = (self.1.value(x), self.2.value(x));
                    if self.0 == b'+' { left.wrapping_add(right) } else { left.wrapping_mul(right) }
                }
            }

            impl Reader<'_> {
                fn next(&mut self) -> Option<&u8> {
                    $($first;)?
                    self.0.split_off_first()
                }

                fn formula(&mut self) -> Option<Box<dyn Formula>> {
                    $($first;)?
                    Some(match *self.next()? {
                        sign @ (b'+' | b'*') => Box::new(Operation(sign, self.formula()?, self.formula()?)),
                        b'x' => Box::new(Number(None)),
                        digit => Box::new(Number(Some(u64::from(digit - b'0')))),
                    })
                }
            }

            fn paths(steps: u64) -> u64 {
                $($first;)?
                if steps < 2 { 1 } else { paths(steps - 1) + paths(steps - 2) }
            }

            fn inputs(round: u64) -> impl Iterator<Item = u64> {
                $($first;)?
                (0..8).map(move |step| paths(step) + round)
            }

            pub fn run(text: &str, rounds: u64) -> Option<u64> {
                $($first;)?
                (0..rounds).try_fold(0, |sum, round| {
                    let formula = Reader(text.as_bytes()).formula()?;
                    Some(inputs(round).fold(sum, |sum, x| sum ^ formula.value(x)))
                })
            }
        }
    };
}

calculator!(plain);
calculator!(
    #[woven("src/bin/advice/proceed.rs")]
    proceeding
);
calculator!(counted_by_hand, crate::count());
calculator!(
    #[woven("src/bin/advice/count.rs")]
    counted
);

fn main() -> Result<(), &'static str> {
    let run = match std::env::args().nth(1).as_deref() {
        Some("plain") => plain::run,
        Some("proceeding") => proceeding::run,
        Some("counted-by-hand") => counted_by_hand::run,
        Some("counted") => counted::run,
        _ => return Err("name a form: plain, proceeding, counted-by-hand or counted"),
    };
    let sum = run(black_box("+*x+3x*+x7*2+x1"), black_box(50_000));
    println!("{sum:?} from {} counted calls", CALLS.get());
    Ok(())
}
