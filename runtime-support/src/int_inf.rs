//! Integers of any size. The runtime can depend on no crate, so they are written out here.

use super::{trimmed, Error, ErrorKind, Magnitude, Outcome, Place, Sketch, Str, Trace};
use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;
use std::str::FromStr;

/// Standard ML's `IntInf.int`. A host makes one with `From<i64>` or `parse`, and reads one with
/// `TryInto<i64>` or `Display`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct IntInf(Form);

/// Only what does not fit in the first form has the second, with whether it is negative.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Small(i64),
    Large(bool, Rc<Vec<u64>>),
}

// Only generated code and the interpreter call these.
#[doc(hidden)]
impl IntInf {
    fn signed(is_negative: bool, digits: Vec<u64>) -> Self {
        let low = i128::from(digits.first().copied().unwrap_or(0));
        match i64::try_from(if is_negative { -low } else { low }) {
            Ok(small) if digits.len() <= 1 => small.into(),
            _ => IntInf(Form::Large(is_negative, digits.into())),
        }
    }

    fn is_negative(&self) -> bool {
        matches!(self.0, Form::Small(..=-1) | Form::Large(true, _))
    }

    fn with_magnitude<T>(&self, work: impl FnOnce(Magnitude<'_>) -> T) -> T {
        match &self.0 {
            Form::Small(small) => work(Magnitude::of(&[small.unsigned_abs()])),
            Form::Large(_, digits) => work(Magnitude(digits)),
        }
    }

    fn with_both<T>(&self, other: &Self, work: impl FnOnce(Magnitude, Magnitude) -> T) -> T {
        self.with_magnitude(|a| other.with_magnitude(|b| work(a, b)))
    }

    #[inline]
    fn in_one_word(&self, other: &Self, work: fn(i64, i64) -> Option<i64>) -> Option<Self> {
        match (&self.0, &other.0) {
            (&Form::Small(a), &Form::Small(b)) => work(a, b).map(IntInf::from),
            _ => None,
        }
    }

    /// The sum with the magnitude of `other`, under this sign.
    fn sum(&self, is_negative: bool, other: &Self) -> Self {
        self.with_both(other, |a, b| match self.is_negative() == is_negative {
            true => IntInf::signed(is_negative, a.plus(b)),
            false if a.compare(b).is_lt() => IntInf::signed(is_negative, b.minus(a)),
            false => IntInf::signed(!is_negative, a.minus(b)),
        })
    }

    #[inline]
    pub fn plus(&self, other: &Self) -> Self {
        self.in_one_word(other, i64::checked_add)
            .unwrap_or_else(|| self.sum(other.is_negative(), other))
    }

    #[inline]
    pub fn minus(&self, other: &Self) -> Self {
        self.in_one_word(other, i64::checked_sub)
            .unwrap_or_else(|| self.sum(!other.is_negative(), other))
    }

    #[inline]
    pub fn times(&self, other: &Self) -> Self {
        self.in_one_word(other, i64::checked_mul).unwrap_or_else(|| {
            let product = self.with_both(other, |a, b| a.times(b));
            IntInf::signed(self.is_negative() != other.is_negative(), product)
        })
    }

    pub fn negated(&self) -> Self {
        IntInf::from(0).minus(self)
    }

    /// No divisor here may be zero.
    fn quot_rem(&self, divisor: &Self) -> (Self, Self) {
        if let Some(quotient) = self.in_one_word(divisor, i64::checked_div) {
            let remainder = self.minus(&quotient.times(divisor));
            return (quotient, remainder);
        }
        let (quotient, remainder) = self.with_both(divisor, |a, b| a.divided_by(b));
        (
            IntInf::signed(self.is_negative() != divisor.is_negative(), quotient),
            IntInf::signed(self.is_negative(), remainder),
        )
    }

    fn div_mod(&self, divisor: &Self) -> (Self, Self) {
        let (quotient, remainder) = self.quot_rem(divisor);
        match remainder == 0.into() || remainder.is_negative() == divisor.is_negative() {
            true => (quotient, remainder),
            false => (quotient.minus(&1.into()), remainder.plus(divisor)),
        }
    }

    pub fn quotient(&self, divisor: &Self) -> Self {
        self.quot_rem(divisor).0
    }

    pub fn remainder(&self, divisor: &Self) -> Self {
        self.quot_rem(divisor).1
    }

    pub fn floor_div(&self, divisor: &Self) -> Self {
        self.div_mod(divisor).0
    }

    pub fn floor_rem(&self, divisor: &Self) -> Self {
        self.div_mod(divisor).1
    }

    /// `~1 - self`, which has the other value of each bit.
    fn inverted(&self) -> Self {
        IntInf::from(-1).minus(self)
    }

    /// Combines the two's complements, which go on for ever in the bit of the sign.
    fn bitwise(&self, other: &Self, combine: fn(u64, u64) -> u64) -> Self {
        let fill = |n: &Self| if n.is_negative() { u64::MAX } else { 0 };
        let natural = |n: &Self| if n.is_negative() { n.inverted() } else { n.clone() };
        let own = combine(fill(self), fill(other));
        let digits = natural(self).with_both(&natural(other), |a, b| {
            let digit = |n: Magnitude, at| n.0.get(at).copied().unwrap_or(0);
            let each = |at| combine(digit(a, at) ^ fill(self), digit(b, at) ^ fill(other)) ^ own;
            trimmed((0..a.0.len().max(b.0.len())).map(each).collect())
        });
        let result = IntInf::signed(false, digits);
        if own == 0 {
            result
        } else {
            result.inverted()
        }
    }

    pub fn and(&self, other: &Self) -> Self {
        self.bitwise(other, |a, b| a & b)
    }

    pub fn or(&self, other: &Self) -> Self {
        self.bitwise(other, |a, b| a | b)
    }

    pub fn xor(&self, other: &Self) -> Self {
        self.bitwise(other, |a, b| a ^ b)
    }

    pub fn shifted_left(&self, bits: i64) -> Self {
        IntInf::signed(self.is_negative(), self.with_magnitude(|n| n.shifted_up(bits as usize)))
    }

    /// Rounds toward minus infinity.
    pub fn shifted_right(&self, bits: i64) -> Self {
        match self.is_negative() {
            true => self.inverted().shifted_right(bits).inverted(),
            false => IntInf::signed(false, self.with_magnitude(|n| n.shifted_down(bits as usize))),
        }
    }

    /// The position of the highest bit of a positive integer.
    pub fn highest_bit(&self) -> i64 {
        self.with_magnitude(|n| {
            n.0.last().map_or(0, |top| 64 * (n.0.len() as i64 - 1) + i64::from(top.ilog2()))
        })
    }

    pub fn from_word(word: u64) -> Self {
        IntInf::signed(false, trimmed(vec![word]))
    }

    /// The lowest bits of the two's complement.
    pub fn to_word(&self) -> u64 {
        let low = self.with_magnitude(|n| n.0.first().copied().unwrap_or(0));
        if self.is_negative() {
            low.wrapping_neg()
        } else {
            low
        }
    }

    /// The same integer, or `Overflow`.
    pub fn to_int(&self, place: Place) -> Outcome<i64> {
        self.try_into().map_err(|_| Error::at(ErrorKind::Overflow, place))
    }

    /// A literal, in decimal.
    pub fn literal(text: &str) -> Self {
        text.parse().expect("a literal has only digits")
    }

    /// As Standard ML writes it, in a base from 2 to 16.
    pub fn digits(&self, base: i64) -> Str {
        let base = base as u64;
        let width = u64::MAX.ilog(base);
        let mut text = Vec::new();
        let mut rest = self.with_magnitude(|n| n.0.to_vec());
        while !rest.is_empty() {
            let (quotient, piece) = Magnitude(&rest).divided_by(Magnitude(&[base.pow(width)]));
            let piece = piece.first().copied().unwrap_or(0);
            let digit = |place| b"0123456789ABCDEF"[(piece / base.pow(place) % base) as usize];
            text.extend((0..width).map(digit));
            rest = quotient;
        }
        text.resize(text.iter().rposition(|&digit| digit != b'0').map_or(1, |at| at + 1), b'0');
        text.extend(self.is_negative().then_some(b'~'));
        Str::Built(text.into_iter().rev().collect())
    }
}

impl From<i64> for IntInf {
    #[inline]
    fn from(small: i64) -> Self {
        IntInf(Form::Small(small))
    }
}

impl TryFrom<&IntInf> for i64 {
    type Error = std::num::IntErrorKind;

    fn try_from(integer: &IntInf) -> Result<i64, Self::Error> {
        match integer.0 {
            Form::Small(small) => Ok(small),
            Form::Large(true, _) => Err(Self::Error::NegOverflow),
            Form::Large(false, _) => Err(Self::Error::PosOverflow),
        }
    }
}

/// Decimal digits, perhaps after a `-`.
impl FromStr for IntInf {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let digits = text.strip_prefix('-').unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return text.parse::<i64>().map(IntInf::from);
        }
        let magnitude = digits.as_bytes().chunks(18).fold(IntInf::from(0), |high, piece| {
            let low = piece.iter().fold(0, |low, digit| 10 * low + i64::from(digit - b'0'));
            high.times(&10_i64.pow(piece.len() as u32).into()).plus(&low.into())
        });
        Ok(if digits.len() < text.len() { magnitude.negated() } else { magnitude })
    }
}

impl fmt::Display for IntInf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad_integral(!self.is_negative(), "", self.digits(10).text().trim_start_matches('~'))
    }
}

impl fmt::Debug for IntInf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Sketch for IntInf {
    fn sketch_to(&self, _: usize) -> String {
        self.digits(10).text().into_owned()
    }
}

impl Ord for IntInf {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0, self.is_negative(), other.is_negative()) {
            (Form::Small(a), Form::Small(b), ..) => a.cmp(b),
            (.., false, false) => self.with_both(other, |a, b| a.compare(b)),
            (.., true, true) => self.with_both(other, |a, b| b.compare(a)),
            (.., ours, theirs) => theirs.cmp(&ours),
        }
    }
}

impl PartialOrd for IntInf {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Trace for IntInf {}
