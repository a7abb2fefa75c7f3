//! Natural numbers of any size, as their digits in base 2^64, lowest first. The last is never zero.

use std::cmp::Ordering;

/// Below this many digits, the school method of multiplying is faster than Karatsuba's.
const KARATSUBA: usize = 40;

/// A natural number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Magnitude<'a>(pub &'a [u64]);

/// Drops the zeros at the high end.
pub fn trimmed(mut digits: Vec<u64>) -> Vec<u64> {
    digits.truncate(Magnitude::of(&digits).0.len());
    digits
}

/// Adds to `sum`, which must have room for the carry.
fn add_to(sum: &mut [u64], term: &[u64]) {
    let (low, high) = sum.split_at_mut(term.len());
    let mut carry = 0;
    for (digit, &other) in low.iter_mut().zip(term) {
        let wide = u128::from(*digit) + u128::from(other) + carry;
        (*digit, carry) = (wide as u64, wide >> 64);
    }
    for digit in high {
        if carry == 0 {
            break;
        }
        *digit = digit.wrapping_add(1);
        carry = u128::from(*digit == 0);
    }
}

/// Takes `factor` times `term` from `whole`, and tells whether that went below zero.
fn take_from(whole: &mut [u64], term: &[u64], factor: u64) -> bool {
    let (low, high) = whole.split_at_mut(term.len());
    let mut owed = 0;
    for (digit, &other) in low.iter_mut().zip(term) {
        let wide = u128::from(other) * u128::from(factor) + u128::from(owed);
        let (rest, borrows) = digit.overflowing_sub(wide as u64);
        (*digit, owed) = (rest, (wide >> 64) as u64 + u64::from(borrows));
    }
    for digit in high {
        let (rest, borrows) = digit.overflowing_sub(owed);
        (*digit, owed) = (rest, u64::from(borrows));
    }
    owed != 0
}

impl<'a> Magnitude<'a> {
    /// The number with these digits, which may end in zeros.
    pub fn of(digits: &'a [u64]) -> Self {
        Magnitude(&digits[..digits.iter().rposition(|&digit| digit != 0).map_or(0, |at| at + 1)])
    }

    /// Which is the larger.
    pub fn compare(self, other: Magnitude<'_>) -> Ordering {
        let by_digits = || self.0.iter().rev().cmp(other.0.iter().rev());
        self.0.len().cmp(&other.0.len()).then_with(by_digits)
    }

    /// The sum.
    pub fn plus(self, other: Magnitude<'_>) -> Vec<u64> {
        let (long, short) =
            if self.0.len() < other.0.len() { (other.0, self.0) } else { (self.0, other.0) };
        let mut sum = [long, &[0]].concat();
        add_to(&mut sum, short);
        trimmed(sum)
    }

    /// The difference from one that is no larger.
    pub fn minus(self, other: Magnitude<'_>) -> Vec<u64> {
        let mut rest = self.0.to_vec();
        take_from(&mut rest, other.0, 1);
        trimmed(rest)
    }

    /// The product.
    pub fn times(self, other: Magnitude<'_>) -> Vec<u64> {
        let (long, short) =
            if self.0.len() < other.0.len() { (other.0, self.0) } else { (self.0, other.0) };
        let mut product = vec![0; long.len() + short.len()];
        if short.len() < KARATSUBA {
            for (at, &factor) in short.iter().enumerate() {
                let mut carry = 0;
                for (digit, &other) in product[at..].iter_mut().zip(long) {
                    let wide = u128::from(other) * u128::from(factor) + u128::from(*digit) + carry;
                    (*digit, carry) = (wide as u64, wide >> 64);
                }
                product[at + long.len()] = carry as u64;
            }
        } else if long.len() >= 2 * short.len() {
            for (index, piece) in long.chunks(short.len()).enumerate() {
                let part = Magnitude::of(piece).times(Magnitude(short));
                add_to(&mut product[index * short.len()..], &part);
            }
        } else {
            let half = long.len() / 2;
            let [a, b, c, d] =
                [&long[..half], &long[half..], &short[..half], &short[half..]].map(Magnitude::of);
            let (low, high) = (a.times(c), b.times(d));
            let mut middle = Magnitude(&a.plus(b)).times(Magnitude(&c.plus(d)));
            take_from(&mut middle, &low, 1);
            take_from(&mut middle, &high, 1);
            add_to(&mut product, &low);
            add_to(&mut product[2 * half..], &high);
            add_to(&mut product[half..], Magnitude::of(&middle).0);
        }
        trimmed(product)
    }

    /// The quotient and the remainder, by algorithm D of Knuth's "Seminumerical Algorithms".
    pub fn divided_by(self, divisor: Magnitude<'_>) -> (Vec<u64>, Vec<u64>) {
        if self.compare(divisor).is_lt() {
            return (Vec::new(), self.0.to_vec());
        }
        // With its top bit set, the divisor's top digit gives a guess that is at most two too large.
        let length = divisor.0.len();
        let shift = divisor.0[length - 1].leading_zeros() as usize;
        let (divisor, mut rest) = (divisor.shifted_up(shift), self.shifted_up(shift));
        rest.resize(self.0.len() + 1, 0);
        let mut quotient = vec![0; rest.len() - length];
        for at in (0..quotient.len()).rev() {
            let window = &mut rest[at..=at + length];
            let top = u128::from(window[length]) << 64 | u128::from(window[length - 1]);
            let mut guess = (top / u128::from(divisor[length - 1])).min(u64::MAX.into()) as u64;
            if take_from(window, &divisor, guess) {
                while window[length] != 0 {
                    add_to(window, &divisor);
                    guess -= 1;
                }
            }
            quotient[at] = guess;
        }
        (trimmed(quotient), Magnitude::of(&rest).shifted_down(shift))
    }

    /// The product with a power of two.
    pub fn shifted_up(self, bits: usize) -> Vec<u64> {
        let mut shifted = vec![0; bits / 64];
        let mut carry = 0;
        shifted.extend(self.0.iter().chain(&[0]).map(|&digit| {
            let wide = u128::from(digit) << (bits % 64) | carry;
            carry = wide >> 64;
            wide as u64
        }));
        trimmed(shifted)
    }

    /// The quotient by a power of two.
    pub fn shifted_down(self, bits: usize) -> Vec<u64> {
        let kept = self.0.get(bits / 64..).unwrap_or_default();
        let pairs = kept.iter().zip(kept.iter().skip(1).chain(&[0]));
        let joined = pairs.map(|(&low, &high)| u128::from(high) << 64 | u128::from(low));
        trimmed(joined.map(|wide| (wide >> (bits % 64)) as u64).collect())
    }
}
