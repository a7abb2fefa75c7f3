//! The workloads as a Rust programmer would write them, with the advice tangled in.

use std::cell::Cell;
use std::hint::black_box;

fn scramble(value: i64) -> i64 {
    (value * 75 + 74) % 65537
}

pub fn paths(side: i64) -> i64 {
    fn count(across: i64, down: i64, edges: &mut i64) -> i64 {
        if across == 0 {
            *edges += 1;
        }
        if across == 0 || down == 0 {
            1
        } else {
            count(across - 1, down, edges) + count(across, down - 1, edges)
        }
    }
    let mut edges = 0;
    count(side, side, &mut edges) + edges
}

pub fn hailstones(starts: i64) -> i64 {
    let (mut steps, mut peak) = (0, 0);
    for mut n in (1..=starts).rev() {
        (steps, peak) = (steps + 1, peak.max(n));
        while n > 1 {
            n = if n % 2 == 0 { n / 2 } else { 3 * n + 1 };
            (steps, peak) = (steps + 1, peak.max(n));
        }
    }
    steps + peak
}

pub fn meter(rounds: i64) -> i64 {
    let (mut value, mut highest, mut drift) = (1, 0, 0);
    let mut sample = |raw, offset: Option<i64>| {
        if let Some(offset) = offset {
            drift += raw + offset;
        }
        let value = scramble(raw);
        highest = highest.max(value);
        value
    };
    for _ in 0..rounds {
        value = sample(value, Some(7));
        value = sample(value, None);
    }
    value + highest + drift
}

trait Handler {
    fn check(&self, bid: i64, rest: &[&dyn Handler]) -> i64;
}

struct Filter {
    limit: i64,
    vetoes: Cell<i64>,
}

impl Handler for Filter {
    fn check(&self, bid: i64, rest: &[&dyn Handler]) -> i64 {
        if bid > self.limit {
            self.vetoes.set(self.vetoes.get() + 1);
            return 0;
        }
        offer(bid, rest)
    }
}

fn offer(bid: i64, handlers: &[&dyn Handler]) -> i64 {
    handlers.split_last().map_or(bid, |(newest, rest)| newest.check(bid, rest))
}

pub fn filters(rounds: i64) -> i64 {
    let filter = |rank| Filter { limit: 65000 - 500 * rank, vetoes: Cell::new(0) };
    let filters: Vec<Filter> = (1..=rounds % 2 + 4).rev().map(filter).collect();
    let handlers: Vec<&dyn Handler> = black_box(filters.iter().map(|filter| filter as _).collect());
    let (mut bid, mut accepted) = (1, 0);
    for _ in 0..rounds {
        bid = scramble(bid);
        accepted += offer(bid, &handlers);
    }
    accepted + filters[filters.len() - 1].vetoes.get()
}

pub fn tariff(rounds: i64) -> i64 {
    let price = |units: i64| {
        let net = units.max(100) * 3;
        net + net / 5
    };
    let mut total = 0;
    for left in (1..=rounds).rev() {
        let units = left % 1024;
        total += if units < 256 { price(units) / 2 } else { price(units) };
    }
    total
}

pub fn quota(rounds: i64) -> i64 {
    let mut spent = 0;
    for left in (1..=rounds).rev() {
        let units = (left % 1024).min(900);
        spent += units * units + 1;
    }
    spent
}
