//! Makes many small calls, and prints the nanoseconds that each takes.

use std::hint::black_box;
use std::time::Instant;

const ROUNDS: u32 = 7;
const TURNS: u64 = 1_000_000;
const CALLS_PER_TURN: u64 = 4;

#[cfg_attr(feature = "hotpath", hotpath::measure)]
#[inline(never)]
fn turn(seed: u64) -> u64 {
    mix(seed) ^ rotate(seed)
}

#[cfg_attr(feature = "hotpath", hotpath::measure)]
#[inline(never)]
fn mix(seed: u64) -> u64 {
    rotate(seed).wrapping_mul(31)
}

#[cfg_attr(feature = "hotpath", hotpath::measure)]
#[inline(never)]
fn rotate(seed: u64) -> u64 {
    black_box(seed).rotate_left(7)
}

#[cfg_attr(feature = "hotpath", hotpath::main)]
fn main() {
    let times = (0..ROUNDS).map(|_| {
        let start = Instant::now();
        black_box((0..TURNS).map(turn).fold(0, u64::wrapping_add));
        start.elapsed()
    });
    let best = times.min().unwrap_or_default();
    println!("{:.1} ns a call", best.as_nanos() as f64 / (TURNS * CALLS_PER_TURN) as f64);
}
