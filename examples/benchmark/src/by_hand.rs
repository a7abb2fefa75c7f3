//! The workloads as a Rust programmer would write them, with the advice tangled in.

use std::cell::Cell;
use std::hint::black_box;
use std::rc::Rc;

fn scramble(value: i64) -> i64 {
    (value * 75 + 74) % 65537
}

pub fn paths(side: i64) -> i64 {
    // As in woven code, a base case costs no call.
    #[inline(always)]
    fn count(across: i64, down: i64, edges: &mut i64) -> i64 {
        if across == 0 {
            *edges += 1;
        }
        if across == 0 || down == 0 { 1 } else { branch(across, down, edges) }
    }
    fn branch(across: i64, down: i64, edges: &mut i64) -> i64 {
        count(across - 1, down, edges) + count(across, down - 1, edges)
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

pub fn sandbox(rounds: i64) -> i64 {
    let lookup = |key: i64, is_in_plugin: bool| match key {
        _ if key.rem_euclid(4) == 1 && is_in_plugin => 0,
        _ if key.rem_euclid(16) == 0 => key + 1,
        _ => (key * 75 + 74).rem_euclid(65537),
    };
    let plugin = |key| lookup(key + 1, true) + lookup(key + 2, true);
    (1..=rounds)
        .rev()
        .fold(1, |total, left| (lookup(total, false) + plugin(total + left)).rem_euclid(65537))
}

pub fn terms(rounds: i64) -> i64 {
    #[derive(Clone)]
    enum Term {
        Number(i64),
        X,
        Sum(Rc<(Term, Term)>),
        Product(Rc<(Term, Term)>),
    }
    fn derive(term: &Term) -> Term {
        let product = |a, b| Term::Product(Rc::new((a, b)));
        match term {
            Term::Number(_) => Term::Number(0),
            Term::X => Term::Number(1),
            Term::Sum(both) => Term::Sum(Rc::new((derive(&both.0), derive(&both.1)))),
            Term::Product(both) => {
                let (a, b) = &**both;
                Term::Sum(Rc::new((product(derive(a), b.clone()), product(a.clone(), derive(b)))))
            }
        }
    }
    fn value(term: &Term) -> i64 {
        match term {
            Term::Number(n) => *n,
            Term::X => 3,
            Term::Sum(both) => value(&both.0) + value(&both.1),
            Term::Product(both) => value(&both.0) * value(&both.1),
        }
    }
    let factor = |n| Term::Sum(Rc::new((Term::X, Term::Number(n))));
    let power =
        |n| (1..=n).fold(Term::Number(1), |rest, n| Term::Product(Rc::new((factor(n), rest))));
    (1..=rounds).rev().fold(0, |total, left| (total + value(&derive(&power(left % 8)))) % 65537)
}

pub fn search(rounds: i64) -> i64 {
    struct Node {
        key: i64,
        children: [Option<Box<Node>>; 2],
    }
    fn insert(mut place: &mut Option<Box<Node>>, key: i64) {
        while let Some(node) = place {
            place = &mut node.children[usize::from(key >= node.key)];
        }
        *place = Some(Box::new(Node { key, children: [None, None] }));
    }
    fn depths(tree: &Option<Box<Node>>, depth: i64) -> i64 {
        let Some(node) = tree else { return 0 };
        depth + depths(&node.children[0], depth + 1) + depths(&node.children[1], depth + 1)
    }
    let (mut key, mut total) = (1, 0);
    for _ in 0..rounds {
        let mut root = None;
        insert(&mut root, 32768);
        for _ in 0..500 {
            key = scramble(key);
            insert(&mut root, key);
        }
        total += depths(&root, 0);
    }
    total
}

pub fn retries(rounds: i64) -> i64 {
    enum Handler<'a> {
        Cache(Cell<(i64, i64)>),
        Clock { ticks: &'a Cell<i64>, spent: &'a Cell<i64> },
        Retry,
    }
    fn fetch(key: i64, handlers: &[Handler<'_>]) -> i64 {
        let Some((newest, rest)) = handlers.split_last() else { return scramble(key) };
        match newest {
            Handler::Cache(known) => {
                if known.get().0 != key {
                    known.set((key, fetch(key, rest)));
                }
                known.get().1
            }
            Handler::Clock { ticks, spent } => {
                let start = ticks.replace(ticks.get() + 1);
                let value = fetch(key, rest);
                spent.set(spent.get() + ticks.get() - start);
                value
            }
            Handler::Retry => match fetch(key, rest) {
                value if value % 32 == 0 => fetch(key, rest) + 1,
                value => value,
            },
        }
    }
    let (ticks, spent) = (&Cell::new(0), &Cell::new(0));
    let clock = || Handler::Clock { ticks, spent };
    let group = |_| [Handler::Retry, clock(), Handler::Cache(Cell::new((-1, 0))), clock()];
    let handlers: Vec<_> = (0..=rounds % 2).flat_map(group).collect();
    let step =
        |total: i64, left: i64| (total + fetch((left / 2 + total % 2) % 65537, &handlers)) % 65537;
    (1..=rounds).rev().fold(0, step) + spent.get()
}

pub fn stages(rounds: i64) -> i64 {
    fn pass(x: i64, stages: &[i64]) -> i64 {
        match stages {
            [] => x + 1,
            [rest @ .., 0] => pass(x + 7, rest),
            [rest @ .., 1] => pass(x, rest) * 3,
            [.., 2] if x > 60000 => x,
            [rest @ .., 2] => pass(x, rest),
            [rest @ .., 3] => pass(x / 2, rest),
            [rest @ .., _] => pass(x, rest) + x % 5,
        }
    }
    let (mut x, mut stages) = (1, Vec::new());
    for left in (1..=rounds).rev() {
        stages.clear();
        let mut plan = left % 7776;
        while plan > 0 {
            stages.retain(|&stage| stage != plan % 6);
            stages.extend(Some(plan % 6).filter(|&stage| stage < 5));
            plan /= 6;
        }
        x = (0..16).fold(x + left % 1000, |x, _| pass(x, &stages) % 65537);
    }
    x
}
