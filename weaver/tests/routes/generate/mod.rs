//! Seeded generators of valid programs that always end.

mod aspectml;
mod code;
mod contextfj;
mod ml;
mod numbers;
mod pascal;
mod ptolemy;
pub mod tinyaspect;
mod world;

use crate::case::Case;
use fastrand::Rng;
use weaver::Language;

pub fn program(language: Language, seed: u64) -> Case {
    let mut dice = Dice(Rng::with_seed(seed));
    let input = dice.joined(20..=60, " ", |dice| dice.0.i64(-3..10).to_string());
    let text = match language {
        Language::Pascal => pascal::program(&mut dice),
        Language::TinyAspect => tinyaspect::program(&mut dice),
        Language::AspectMl => aspectml::program(&mut dice),
        Language::Ptolemy => ptolemy::program(&mut dice),
        Language::ContextFj => contextfj::program(&mut dice),
        other => panic!("no generator writes {}", other.name()),
    };
    Case::new(language, &format!("seed-{seed}"), text, input)
}

struct Dice(Rng);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0.usize(..limit)
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn joined(
        &mut self,
        count: std::ops::RangeInclusive<usize>,
        separator: &str,
        mut piece: impl FnMut(&mut Dice) -> String,
    ) -> String {
        (0..self.0.usize(count)).map(|_| piece(self)).collect::<Vec<_>>().join(separator)
    }

    /// Mostly small, and now and then at the edge of overflow.
    fn integer(&mut self) -> i64 {
        if self.one_in(60) {
            self.pick(&[i64::MAX, 1 << 62, 3_000_000_000])
        } else {
            self.0.i64(0..10)
        }
    }
}
