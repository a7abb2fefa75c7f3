//! The integers and strings that clients use: small ones, and those that the programs mention.

use fastrand::Rng;
use std::collections::{BTreeSet, HashSet};
use std::hash::Hash;
use std::rc::Rc;
use weave_base::source::Sources;
use weave_base::syntax::Kind;
use weave_base::syntax::lexer::{Lexeme, lexemes};
use weave_ml::tinyaspect;

const SMALL: [i64; 6] = [0, 1, 2, -1, 3, 4];
const EXTREME: [i64; 4] = [i64::MAX, i64::MIN, 1 << 62, 1 << 32];

pub struct Inputs {
    /// In the order that they are tried.
    pub ints: Vec<i64>,
    pub strings: Vec<Rc<[u8]>>,
    constants: Vec<i64>,
    /// Whether either program mentions `readInt`.
    pub is_read: bool,
}

impl Inputs {
    pub fn of(sources: &Sources) -> Inputs {
        let mut ints = [BTreeSet::new(), BTreeSet::new()];
        let mut strings = [BTreeSet::new(), BTreeSet::new()];
        let mut is_read = false;
        for (side, file) in sources.files().iter().enumerate() {
            for (text, lexeme) in lexemes(file.code(), &tinyaspect::LEXICON) {
                match lexeme {
                    Lexeme::Token(Kind::Integer(value)) => _ = ints[side].insert(value),
                    Lexeme::Token(Kind::Bytes(bytes)) => _ = strings[side].insert(bytes),
                    _ => is_read |= text == "readInt",
                }
            }
        }
        let constants = changed_first(&ints);
        let neighbours = |&n: &i64| [n, n.saturating_add(1), n.saturating_sub(1)];
        let near = constants.iter().flat_map(neighbours);
        let opposite = constants.iter().map(|n| n.saturating_neg());
        let ints = distinct(SMALL.into_iter().chain(near).chain(opposite).chain(EXTREME));

        let written = changed_first(&strings);
        let shorter = written.iter().filter_map(|text| Some(text.split_last()?.1.to_vec()));
        let longer = written.iter().map(|text| [text, &b"a"[..]].concat());
        let small = ["", "a", "b", "ab"].map(Vec::from);
        let strings = small.into_iter().chain(written.clone()).chain(shorter).chain(longer);
        Inputs { ints, strings: distinct(strings.map(Rc::from)), constants, is_read }
    }

    pub fn int(&self, rng: &mut Rng) -> i64 {
        let mut constant = || rng.choice(&self.constants).copied().unwrap_or(2);
        let (a, b) = (constant(), constant());
        match rng.u8(..40) {
            0..14 => rng.i64(-2..=9),
            14..24 => a.saturating_add(rng.i64(-1..=1)),
            24..30 => {
                let combined = [
                    a.checked_add(b),
                    a.checked_sub(b),
                    a.checked_mul(b),
                    a.checked_div(b),
                    a.checked_neg(),
                ];
                combined[rng.usize(..combined.len())].unwrap_or(a).saturating_add(rng.i64(-1..=1))
            }
            30..34 => rng.i64(a.min(0)..=a.max(0)),
            34..39 => {
                let bound = 1 << rng.u32(4..16);
                rng.i64(-bound / 4..bound)
            }
            _ if rng.bool() => EXTREME[rng.usize(..EXTREME.len())],
            _ => rng.i64(..) >> rng.u32(..48),
        }
    }

    pub fn string(&self, rng: &mut Rng) -> Rc<[u8]> {
        let mut known = || self.strings[rng.usize(..self.strings.len())].clone();
        let (a, b) = (known(), known());
        match rng.u8(..8) {
            0..5 => a,
            5 => [a, b].concat().into(),
            _ => (0..self.count(rng, 300)).map(|_| rng.u8(b' '..=b'~')).collect(),
        }
    }

    /// A length or a number of turns, such as one just past a capacity in the program.
    pub fn count(&self, rng: &mut Rng, most: i64) -> i64 {
        match rng.choice(&self.constants) {
            Some(&constant) if (1..most).contains(&constant) => constant + rng.i64(0..=1),
            _ => rng.i64(2..=12),
        }
    }
}

/// What only one of the programs has is likeliest to tell them apart.
fn changed_first<T: Ord + Clone>([a, b]: &[BTreeSet<T>; 2]) -> Vec<T> {
    a.symmetric_difference(b).chain(a.intersection(b)).cloned().collect()
}

fn distinct<T: Hash + Eq + Clone>(values: impl Iterator<Item = T>) -> Vec<T> {
    let mut seen = HashSet::new();
    values.filter(|value| seen.insert(value.clone())).collect()
}
